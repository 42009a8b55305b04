// <filesystem>: paths, and the questions and changes that a test bench needs.
namespace std {

struct error_category {};
constexpr error_category generic_category() { return {}; }
constexpr error_category system_category() { return {}; }

struct error_code {
  int code;
  error_code(int value = 0, error_category = {}) : code(value) {}
  int value() const { return code; }
  void clear() { code = 0; }
  explicit operator bool() const { return code != 0; }
  bool operator==(errc other) const { return code == int(other); }
  string message() const { return string::__unknown_text(long(__unknown<__cause>("an error's message"))); }
};

error_code make_error_code(errc code) { return int(code); }

struct system_error : runtime_error {
  error_code error;
  template <class... Text> system_error(error_code given, const Text&...) : runtime_error(__unworded()), error(given) {}
  const error_code& code() const { return error; }
};

}  // namespace std

namespace std::filesystem {

// What a file may be named by.
struct __path_text {
  const char* text;
  __path_text(const char* name) : text(name) {}
  __path_text(const std::string& name) : text(name.c_str()) {}
  __path_text(string_view name) : text(std::string(name).c_str()) {}
  __path_text(const path& name) : text(name.c_str()) {}
  __path_text(const directory_entry& entry) : text(entry.path().c_str()) {}
};

class path {
  std::string text;

  size_t name_start() const { return text.rfind('/') + 1; }
  size_t extension_start() const {
    size_t dot = text.rfind('.');
    return dot == text.npos || dot <= name_start() || text.substr(name_start()) == ".." ? text.size() : dot;
  }

 public:
  static constexpr char preferred_separator = '/';

  path() {}
  path(const char* name) : text(name) {}
  path(const std::string& name) : text(name) {}
  path(string_view name) : text(name) {}

  const char* c_str() const { return text.c_str(); }
  const std::string& native() const { return text; }
  std::string string() const { return text; }
  std::string generic_string() const { return text; }
  operator std::string() const { return text; }

  bool empty() const { return text.empty(); }
  bool is_absolute() const { return text.starts_with('/'); }
  bool is_relative() const { return !is_absolute(); }
  path filename() const { return text.substr(name_start()); }
  path stem() const { return text.substr(name_start(), extension_start() - name_start()); }
  path extension() const { return text.substr(extension_start()); }
  path parent_path() const {
    size_t last = name_start() == 0 ? text.npos : text.find_last_not_of('/', name_start() - 1);
    return text.substr(0, last == text.npos ? size_t(is_absolute()) : last + 1);
  }
  bool has_filename() const { return name_start() < text.size(); }
  bool has_extension() const { return extension_start() < text.size(); }
  bool has_parent_path() const { return name_start() > 0; }

  path& operator/=(const path& other) {
    if (other.is_absolute()) text.clear();
    else if (has_filename()) text += '/';
    return *this += other;
  }
  path& operator+=(const path& other) { text += other.text; return *this; }
  path& append(const path& other) { return *this /= other; }
  path& concat(const path& other) { return *this += other; }
  path& make_preferred() { return *this; }
  path& remove_filename() { text.erase(name_start()); return *this; }
  path& replace_filename(const path& name) { return remove_filename() /= name; }
  path& replace_extension(const path& extension = path()) {
    text.erase(extension_start());
    if (!extension.empty() && extension.text[0] != '.') text += '.';
    return *this += extension;
  }

  // Separators sort before all else, and a run of them counts as one.
  std::string __sort_key() const {
    std::string key;
    for (char c : text) if (c != '/' || !key.ends_with(char(0))) key += c == '/' ? char(0) : c;
    return key;
  }
  bool operator==(const path& other) const { return __sort_key() == other.__sort_key(); }
  bool operator!=(const path& other) const { return !(*this == other); }
  bool operator<(const path& other) const { return is_absolute() != other.is_absolute() ? is_relative() : __sort_key() < other.__sort_key(); }
};
path operator/(const path& a, const path& b) { path joined = a; return joined /= b; }
ostream& operator<<(ostream& out, const path& name) { return out << quoted(name.native()); }

struct filesystem_error : runtime_error { using runtime_error::runtime_error; };

// A failure goes to the `error_code` if there is one, and is thrown if not.
bool __succeeds(long result, error_code& error) { return (error.code = result < 0 ? -result : 0) == 0; }
bool __succeeds(long result) {
  if (result < 0) throw filesystem_error("filesystem error");
  return true;
}

template <class... Error> int __status(__path_text name, Error&... error) { (error.clear(), ...); return __outside_status(name.text); }
template <class... Error> bool exists(__path_text name, Error&... error) { return __status(name, error...) != 0; }
template <class... Error> bool is_regular_file(__path_text name, Error&... error) { return __status(name, error...) == 1; }
template <class... Error> bool is_directory(__path_text name, Error&... error) { return __status(name, error...) == 2; }

template <class... Error> uintmax_t file_size(__path_text name, Error&... error) {
  int handle = __outside_open(name.text, __open_mode::read), kind = __outside_status(name.text);
  return __succeeds(__outside_is_known(kind) && kind == 2 ? -EISDIR : handle, error...) ? __outside_size(handle) : -1;
}

template <class... Error> bool create_directory(__path_text name, Error&... error) {
  int result = __outside_make_directory(name.text);
  return __succeeds(result == -EEXIST ? 0 : result, error...) && result == 0;
}
template <class... Error> bool create_directories(const path& name, Error&... error) {
  const std::string& text = name.native();
  for (size_t end = text.find('/', 1); end < text.size() - 1; end = text.find('/', end + 1)) __outside_make_directory(text.substr(0, end).c_str());
  return create_directory(name, error...);
}
template <class... Error> bool remove(__path_text name, Error&... error) {
  int result = __outside_move(name.text, "");
  return __succeeds(result == -ENOENT ? 0 : result, error...) && result == 0;
}
template <class... Error> void rename(__path_text name, __path_text target, Error&... error) {
  __succeeds(__outside_move(name.text, target.text), error...);
}

enum class copy_options { none, skip_existing, overwrite_existing, recursive = 8 };
constexpr copy_options operator|(copy_options a, copy_options b) { return copy_options(int(a) | int(b)); }
template <class... Error> bool copy_file(__path_text name, __path_text target, copy_options options, Error&... error) {
  bool is_taken = !(int(options) & int(copy_options::overwrite_existing)) && exists(target);
  if (is_taken) return __succeeds(int(options) & int(copy_options::skip_existing) ? 0 : -EEXIST, error...), false;
  ifstream in(name);
  ofstream out;
  if (in) out.open(target);
  if (out.is_open()) out << in.rdbuf();
  return __succeeds(out.is_open() ? 0 : -ENOENT, error...);
}
template <class... Error> bool copy_file(__path_text name, __path_text target, Error&... error) { return copy_file(name, target, copy_options::none, error...); }
template <class... Error> uintmax_t remove_all(const path& name, Error&... error) {
  uintmax_t count = 0;
  if (is_directory(name)) for (const directory_entry& entry : directory_iterator(name)) count += remove_all(entry.path());
  return count + remove(name, error...);
}
template <class... Options> void copy(const path& name, const path& target, Options&&... options) {
  if (!is_directory(name)) return void(copy_file(name, is_directory(target) ? target / name.filename() : target, options...));
  create_directory(target);
  for (const directory_entry& entry : directory_iterator(name)) filesystem::copy(entry.path(), target / entry.path().filename(), options...);
}
template <class... Error> void resize_file(__path_text name, uintmax_t bytes, Error&... error) { __succeeds(truncate(name.text, bytes) < 0 ? -errno : 0, error...); }
bool is_empty(const path& name) { return is_directory(name) ? directory_iterator(name).ended : file_size(name) == 0; }
path temp_directory_path() { return "/tmp"; }
path current_path() { return getcwd(nullptr, 0); }
path absolute(const path& name) { return current_path() / name; }

struct directory_entry {
  filesystem::path name;
  const filesystem::path& path() const { return name; }
  operator const filesystem::path&() const { return name; }
  bool exists() const { return filesystem::exists(name); }
  bool is_regular_file() const { return filesystem::is_regular_file(name); }
  bool is_directory() const { return filesystem::is_directory(name); }
  uintmax_t file_size() const { return filesystem::file_size(name); }
};

struct directory_iterator {
  path directory;
  __listing listing;
  directory_entry entry;
  bool ended = true;

  directory_iterator() {}
  template <class... Error> explicit directory_iterator(const path& name, Error&... error) : directory(name) {
    if (__succeeds(listing.read(name.c_str()) ? 0 : listing.bytes, error...)) ++*this;
  }
  const directory_entry& operator*() const { return entry; }
  const directory_entry* operator->() const { return &entry; }
  directory_iterator& operator++() {
    const char* name = listing.take();
    if (!(ended = !name)) entry.name = directory / name;
    return *this;
  }
  bool operator==(const directory_iterator& other) const { return ended == other.ended; }
  bool operator!=(const directory_iterator& other) const { return ended != other.ended; }
  directory_iterator begin() const { return *this; }
  directory_iterator end() const { return directory_iterator(); }
};

struct recursive_directory_iterator {
  // The folders that lead to the entry.
  vector<directory_iterator> open;
  recursive_directory_iterator() {}
  explicit recursive_directory_iterator(const path& name) { open.emplace_back(name), settle(); }
  void settle() { while (!open.empty() && open.back().ended) if (open.pop_back(); !open.empty()) ++open.back(); }
  const directory_entry& operator*() const { return *open.back(); }
  const directory_entry* operator->() const { return &**this; }
  recursive_directory_iterator& operator++() {
    if (open.back()->is_directory()) open.push_back(directory_iterator(open.back()->path()));
    else ++open.back();
    return settle(), *this;
  }
  bool operator==(const recursive_directory_iterator& other) const { return open.empty() == other.open.empty(); }
  recursive_directory_iterator begin() const { return *this; }
  recursive_directory_iterator end() const { return {}; }
};

}  // namespace std::filesystem

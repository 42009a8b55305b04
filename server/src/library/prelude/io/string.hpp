// <string>, <string_view> and <sstream>.
namespace std {

// What a string and a view have in common: all that only reads.
template <class Char> struct __text : __sequence<Char> {
  static constexpr size_t npos = size_t(-1);

  constexpr size_t length() const { return this->used; }

  constexpr int compare(string_view other) const {
    size_t shared = std::min(this->used, other.used), i = 0;
    while (i < shared && this->items[i] == other.items[i]) i++;
    return i < shared ? (unsigned char)this->items[i] - (unsigned char)other.items[i] : int(this->used) - int(other.used);
  }
  constexpr int compare(size_t start, size_t count, string_view other) const { return __part(start, count).compare(other); }
  constexpr string_view __part(size_t start, size_t count) const { return string_view(this->items + start, std::min(count, this->used - start)); }
  constexpr bool starts_with(string_view other) const { return compare(0, other.used, other) == 0; }
  constexpr bool ends_with(string_view other) const { return this->used >= other.used && compare(this->used - other.used, npos, other) == 0; }

  template <class Test> constexpr size_t __first(size_t start, Test test) const {
    for (size_t i = start; i < this->used; i++) if (test(i)) return i;
    return npos;
  }
  template <class Test> constexpr size_t __last(size_t start, Test test) const {
    for (size_t i = start < this->used ? start + 1 : this->used; i > 0; i--) if (test(i - 1)) return i - 1;
    return npos;
  }
  constexpr bool __has_at(size_t i, char c) const { return this->items[i] == c; }
  constexpr bool __has_at(size_t i, string_view part) const { return compare(i, part.used, part) == 0; }
  constexpr bool __is_among(size_t i, char c) const { return this->items[i] == c; }
  constexpr bool __is_among(size_t i, string_view set) const { return set.find(char(this->items[i])) != npos; }

  template <class T> constexpr size_t find(const T& part, size_t start = 0) const { return __first(start, [&](size_t i) { return __has_at(i, part); }); }
  constexpr size_t find(const char* part, size_t start, size_t count) const { return find(string_view(part, count), start); }
  template <class T> constexpr size_t rfind(const T& part, size_t start = npos) const { return __last(start, [&](size_t i) { return __has_at(i, part); }); }
  template <class T> constexpr bool contains(const T& part) const { return find(part) != npos; }
  template <class T> constexpr size_t find_first_of(const T& set, size_t start = 0) const {
    return __first(start, [&](size_t i) { return __is_among(i, set); });
  }
  template <class T> constexpr size_t find_first_not_of(const T& set, size_t start = 0) const {
    return __first(start, [&](size_t i) { return !__is_among(i, set); });
  }
  template <class T> constexpr size_t find_last_of(const T& set, size_t start = npos) const {
    return __last(start, [&](size_t i) { return __is_among(i, set); });
  }
  template <class T> constexpr size_t find_last_not_of(const T& set, size_t start = npos) const {
    return __last(start, [&](size_t i) { return !__is_among(i, set); });
  }

  constexpr bool operator==(string_view other) const { return this->used == other.used && compare(other) == 0; }
  constexpr bool operator!=(string_view other) const { return !(*this == other); }
  constexpr bool operator<(string_view other) const { return compare(other) < 0; }
  constexpr bool operator>(string_view other) const { return compare(other) > 0; }
};
template <class Char> constexpr bool operator==(const char* a, const __text<Char>& b) { return b == a; }
template <class Char> constexpr bool operator!=(const char* a, const __text<Char>& b) { return b != a; }

struct string_view : __text<const char> {
  constexpr string_view() {}
  constexpr string_view(const char* text, size_t count) { items = text; used = count; }
  constexpr string_view(const char* text) : string_view(text, strlen(text)) {}
  constexpr string_view(const __text<char>& text) : string_view(text.items, text.used) {}
  constexpr string_view substr(size_t start, size_t count = npos) const { return __part(start, count); }
  constexpr void remove_prefix(size_t count) { items += count; used -= count; }
  constexpr void remove_suffix(size_t count) { used -= count; }
};

class string : public __text<char> {
  size_t room = 0;

  // The storage is zeroed and has room for a closing zero.
  void start(const char* text, size_t count, size_t capacity) {
    items = __allocate<char>(capacity + 1, "heap", true);
    __copy(items, text, count);
    used = count;
    room = capacity;
  }

 public:
  string() { start("", 0, 0); }
  string(const char* text, size_t count) { start(text, count, count); }
  string(const char* text) : string(text, strlen(text)) {}
  string(const char* first, const char* last) : string(first, size_t(last - first)) {}
  template <__iterator It> requires (!is_convertible_v<It, const char*> && !__trait<It>("unknown"))
  string(It first, It last) : string() { for (; first != last; ++first) push_back(*first); }
  string(size_t count, char c) : string() { resize(count, c); }
  string(const string& other) { start(other.items, other.used, other.used); }
  string(const string& other, size_t start, size_t count = npos) : string(other.__part(start, count)) {}
  explicit string(string_view text) { start(text.items, text.used, text.used); }

  string& operator=(const string& other) { start(other.items, other.used, other.used); return *this; }
  string& operator=(const char* text) { return *this = string(text); }
  string& operator=(char c) { return *this = string(1, c); }
  template <class... Args> string& assign(const Args&... args) { return *this = string(args...); }

  const char* c_str() const { return items; }
  size_t capacity() const { return room; }
  void reserve(size_t count) { if (count > room) start(items, used, 2 * count); }
  void resize(size_t count, char c = 0) {
    reserve(count);
    if (count > used) __fill(items + used, c, count - used);
    items[used = count] = 0;
  }
  void clear() { resize(0); }
  void push_back(char c) { resize(used + 1, c); }
  void pop_back() { resize(used - 1); }

  string& operator+=(string_view text) {
    resize(used + text.used);
    __copy(items + used - text.used, text.items, text.used);
    return *this;
  }
  template <integral Char> string& operator+=(Char c) { push_back(c); return *this; }
  template <class... Args> string& append(const Args&... args) { return *this += string(args...); }
  string substr(size_t start = 0, size_t count = npos) const { return string(__part(start, count)); }
  string& replace(size_t start, size_t count, string_view text) {
    string rest = substr(start + std::min(count, used - start));
    resize(start);
    return (*this += text) += rest;
  }
  string& insert(size_t start, string_view text) { return replace(start, 0, text); }
  string& erase(size_t start = 0, size_t count = npos) { return replace(start, count, ""); }
  char* erase(const char* first, const char* last) { size_t start = first - items; return erase(start, size_t(last - first)).items + start; }

  template <class T> string operator+(const T& other) const { string sum = *this; sum += other; return sum; }
};
string operator+(const char* a, const string& b) { return string(a) + b; }
template <class Char, class... Rest> using basic_string = conditional_t<is_same_v<Char, char>, string, __unknown_type>;
string operator+(char a, const string& b) { return string(1, a) + b; }

template <class T> string to_string(T value) {
  if constexpr (is_floating_point_v<T>) {
    return __unknown<string>("`std::to_string`");
  } else {
    string text;
    unsigned long rest = value < 0 ? -long(value) : long(value);
    do text.push_back('0' + rest % 10); while (rest /= 10);
    if (value < 0) text.push_back('-');
    std::reverse(text.begin(), text.end());
    return text;
  }
}

template <class T> T __parse(const string& text, size_t* parsed, int base) {
  char* end;
  T value;
  if constexpr (is_floating_point_v<T>) value = strtod(text.items, &end);
  else value = strtol(text.items, &end, base);
  if (parsed) *parsed = end - text.items;
  return value;
}
int stoi(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<int>(text, parsed, base); }
long stol(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<long>(text, parsed, base); }
long long stoll(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<long>(text, parsed, base); }
unsigned long stoul(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<long>(text, parsed, base); }
unsigned long long stoull(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<long>(text, parsed, base); }
float stof(const string& text, size_t* parsed = nullptr) { return __parse<double>(text, parsed, 10); }
double stod(const string& text, size_t* parsed = nullptr) { return __parse<double>(text, parsed, 10); }

// Reads numbers and words from a string, as programs do with their arguments. What it formats, other than text and integers, is unknown.
class stringstream {
  string text;
  size_t position = 0;
  bool failed = false;

 public:
  stringstream() {}
  template <class... Mode> explicit stringstream(const string& contents, const Mode&...) : text(contents) {}
  string str() const { return text; }
  void str(const string& contents) { text = contents; position = 0; }
  void clear() { failed = false; }
  bool fail() const { return failed; }
  bool eof() const { return position >= text.size(); }
  bool good() const { return !failed && !eof(); }
  explicit operator bool() const { return !failed; }
  bool operator!() const { return failed; }

  template <class T> stringstream& operator<<(const T& value) {
    if constexpr (is_integral_v<T> && sizeof(T) > 1) text += to_string(value);
    else if constexpr (!__trait<T>("unknown") && (is_same_v<T, char> || is_convertible_v<const T&, string_view>)) text += value;
    else text = __unknown<string>("a string stream");
    return *this;
  }

  template <class T> stringstream& operator>>(T& target) {
    while (isspace(text[position])) position++;
    size_t length = 0;
    if constexpr (is_same_v<T, string>) {
      target = text.substr(position, text.find_first_of(" \t\n", position) - position);
      length = target.size();
    } else if constexpr (is_same_v<T, char>) {
      target = text[position];
      length = !eof();
    } else if constexpr (is_arithmetic_v<T>) {
      target = __parse<T>(text.substr(position), &length, 10);
    } else {
      __forget(&target, "a string stream");
      length = __unknown<size_t>("a string stream");
    }
    position += length;
    failed = failed || length == 0;
    return *this;
  }

  void __read_line(string& line, char delimiter) {
    failed = failed || eof();
    line = text.substr(position, text.find(delimiter, position) - position);
    position = std::min(position + line.size() + 1, text.size());
  }
};
using istringstream = stringstream;
using ostringstream = stringstream;

}  // namespace std

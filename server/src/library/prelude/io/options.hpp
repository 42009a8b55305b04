// cxxopts and Boost.Program_options. An option that is not given has its default, and one without a default is unknown.
namespace __options {

struct Value {
  std::string text, implicit_text = "true";
  double number = 0;
  bool is_text = false, has_default = false, is_flag = false, has_implicit = false;
  int times_given = 0;
  // Sets the variable that the option is bound to.
  void (*notify)(Value&) = nullptr;

  template <class T> T as() const {
    if (!has_default && !is_flag && times_given == 0) return __unknown<T>("an option without a default");
    if constexpr (std::is_same_v<T, bool>) return is_text ? text == "1" || text == "on" || text == "yes" || tolower(text[0]) == 't' : number != 0;
    else if constexpr (std::is_same_v<T, char>) return is_text ? text[0] : char(number);
    else if constexpr (std::is_integral_v<T>) return is_text ? T(strtoul(text.c_str(), nullptr, text.starts_with("0x") ? 16 : 10)) : T(number);
    else if constexpr (std::is_arithmetic_v<T>) return T(is_text ? strtod(text.c_str(), nullptr) : number);
    else if constexpr (std::is_same_v<T, std::string>) return text;
    else return __unknown<T>("an option");
  }

  void give(const char* word) {
    text = word;
    is_text = true;
    times_given++;
    if (notify) notify(*this);
  }
};

template <class T> struct Typed : Value {
  T* bound;
  static void store(Value& value) { *static_cast<Typed&>(value).bound = value.as<T>(); }
  explicit Typed(T* variable, bool flag) : bound(variable) {
    has_implicit = is_flag = flag;
    if (bound) notify = &store;
  }
  template <class Given, class... Shown> Typed* default_value(const Given& given, const Shown&...) {
    if constexpr (std::is_arithmetic_v<Given>) number = given;
    else if constexpr (std::is_convertible_v<const Given&, std::string>) text = given;
    else return this;
    is_text = !std::is_arithmetic_v<Given>;
    has_default = true;
    if (bound) *bound = as<T>();
    return this;
  }
  template <class Given, class... Shown> Typed* implicit_value(const Given& given, const Shown&...) {
    if constexpr (std::is_arithmetic_v<Given>) implicit_text = std::to_string(given);
    else implicit_text = given;
    has_implicit = true;
    return this;
  }
  Typed* required() {
    if (bound) __forget(bound, "an option without a default");
    return this;
  }
  Typed* multitoken() { return this; }
};

// The options of all parsers, under each of their names.
struct Named {
  std::string name;
  Value* value;
  Named* next;
};
Named* declared = nullptr;
std::vector<std::string> positional;

Value* find(std::string_view name) {
  Named* option = declared;
  while (option && option->name != name) option = option->next;
  return option ? option->value : nullptr;
}
Value& known(std::string_view name) {
  Value* value = find(name);
  if (!value) throw std::runtime_error("There is no such option.");
  return *value;
}

struct Adder {
  template <class Part> static void pick(Value*& value, const Part& part) {
    if constexpr (std::is_pointer_v<Part> && std::is_base_of_v<Value, std::remove_pointer_t<Part>>) value = part;
  }
  template <class... Parts> const Adder& operator()(std::string_view names, const Parts&... parts) const {
    Value* value = nullptr;
    (pick(value, parts), ...);
    if (!value) value = new Typed<bool>(nullptr, true);
    for (size_t start = 0, end; start < names.size(); start = names.find_first_not_of(", ", end)) {
      end = names.find(',', start);
      declared = new Named{std::string(names.substr(start, end - start)), value, declared};
    }
    return *this;
  }
};

// An option that is not declared is passed over, since a parser may have been told to allow it.
void read(int count, const char* const* arguments) {
  size_t operands = 0;
  bool options_ended = false;
  for (int i = 1; i < count; i++) {
    const char* word = arguments[i];
    if (options_ended || word[0] != '-' || word[1] == 0) {
      if (operands < positional.size()) known(positional[operands++]).give(word);
      continue;
    }
    bool is_long = word[1] == '-';
    options_ended = is_long && word[2] == 0;
    for (const char* rest = word + 1 + is_long; *rest != 0;) {
      size_t length = is_long ? strcspn(rest, "=") : 1;
      Value* value = find(std::string_view(rest, length));
      rest += length;
      if (!value) break;
      bool attached = *rest != 0 && (is_long || !value->is_flag);
      value->give(attached ? rest + is_long : value->has_implicit || i + 1 == count ? value->implicit_text.c_str() : arguments[++i]);
      if (attached) break;
    }
  }
}

template <bool CountsDefaults> struct Result {
  const Value& operator[](std::string_view name) const { return known(name); }
  const Value& at(std::string_view name) const { return known(name); }
  size_t count(std::string_view name) const {
    const Value* value = find(name);
    if (!value || value->times_given > 0) return value ? value->times_given : 0;
    return value->has_default ? CountsDefaults : value->is_flag ? 0 : __unknown<bool>("an option without a default");
  }
};

struct Parser {
  template <class... Args> Parser(const Args&...) {}
  template <class... Group> Adder add_options(const Group&...) const { return Adder(); }
  void parse_positional(std::string name) const { positional.push_back(name); }
  void parse_positional(std::initializer_list<const char*> names) const { for (const char* name : names) positional.push_back(name); }
  Result<false> parse(int count, const char* const* arguments) const { return read(count, arguments), Result<false>(); }
};

}  // namespace __options

namespace cxxopts {
using Options = __options::Parser;
using ParseResult = __options::Result<false>;
template <class T> __options::Typed<T>* value() { return new __options::Typed<T>(nullptr, std::is_same_v<T, bool>); }
template <class T> __options::Typed<T>* value(T& variable) { return new __options::Typed<T>(&variable, std::is_same_v<T, bool>); }
}  // namespace cxxopts

namespace boost::program_options {
using options_description = __options::Parser;
using variables_map = __options::Result<true>;
template <class T> __options::Typed<T>* value(T* variable = nullptr) { return new __options::Typed<T>(variable, false); }
__options::Typed<bool>* bool_switch(bool* variable = nullptr) { return (new __options::Typed<bool>(variable, true))->default_value(false); }

struct positional_options_description {
  positional_options_description& add(const char* name, int) { __options::positional.push_back(name); return *this; }
};
struct parsed_options {};
struct command_line_parser {
  int count;
  const char* const* arguments;
  command_line_parser(int count, const char* const* arguments) : count(count), arguments(arguments) {}
  command_line_parser& options(const options_description&) { return *this; }
  command_line_parser& positional(const positional_options_description&) { return *this; }
  command_line_parser& allow_unregistered() { return *this; }
  parsed_options run() const { return __options::read(count, arguments), parsed_options(); }
};
parsed_options parse_command_line(int count, const char* const* arguments, const options_description&) {
  return command_line_parser(count, arguments).run();
}
template <class Parsed> void store(const Parsed&, const variables_map&) {}
void notify(const variables_map&) {}
}  // namespace boost::program_options

// cxxopts and Boost.Program_options in the default run: every option has its default, and one without a default is unknown.
namespace __options {

struct Value {
  std::string text;
  double number = 0;
  bool is_text = false, has_default = false, is_flag = false;

  template <class T> T as() const {
    if (!has_default && !is_flag) return __unknown<T>("an option without a default");
    if constexpr (std::is_same_v<T, bool>) return is_text ? text == "true" || text == "1" : number != 0;
    else if constexpr (std::is_arithmetic_v<T>) return T(is_text ? strtod(text.c_str(), nullptr) : number);
    else if constexpr (std::is_same_v<T, std::string>) return text;
    else return __unknown<T>("an option");
  }
};

template <class T> struct Typed : Value {
  T* bound;
  explicit Typed(T* variable) : bound(variable) { is_flag = std::is_same_v<T, bool>; }
  template <class Given, class... Shown> Typed* default_value(const Given& given, const Shown&...) {
    if constexpr (std::is_arithmetic_v<Given>) number = given;
    else if constexpr (std::is_convertible_v<const Given&, std::string>) text = given;
    else return this;
    is_text = !std::is_arithmetic_v<Given>;
    has_default = true;
    if (bound) *bound = as<T>();
    return this;
  }
  template <class... Args> Typed* implicit_value(const Args&...) { return this; }
  Typed* required() {
    if (bound) __forget(bound, "an option without a default");
    return this;
  }
  Typed* multitoken() { return this; }
};

// The defaults of all parsers, by each of an option's names.
std::map<std::string, Value>& declared() {
  static std::map<std::string, Value> all;
  return all;
}

struct Adder {
  void add(const std::string& names, const Value& value) const {
    size_t comma = names.find(',');
    declared()[names.substr(0, comma)] = value;
    if (comma != std::string::npos) add(names.substr(names.find_first_not_of(' ', comma + 1)), value);
  }
  template <class Part> static void pick(Value& value, const Part& part) {
    if constexpr (std::is_pointer_v<Part> && std::is_base_of_v<Value, std::remove_pointer_t<Part>>) value = *part;
  }
  template <class... Parts> const Adder& operator()(const std::string& names, const Parts&... parts) const {
    Value value;
    value.is_flag = true;
    (pick(value, parts), ...);
    add(names, value);
    return *this;
  }
};

template <bool CountsDefaults> struct Result {
  const Value& operator[](const std::string& name) const { return declared()[name]; }
  const Value& at(const std::string& name) const { return declared()[name]; }
  size_t count(const std::string& name) const {
    const Value& value = declared()[name];
    return value.has_default ? CountsDefaults : value.is_flag ? 0 : __unknown<bool>("an option without a default");
  }
};

struct Parser {
  template <class... Args> Parser(const Args&...) {}
  template <class... Group> Adder add_options(const Group&...) const { return Adder(); }
  template <class... Args> Result<false> parse(const Args&...) const { return Result<false>(); }
};

}  // namespace __options

namespace cxxopts {
using Options = __options::Parser;
using ParseResult = __options::Result<false>;
template <class T> __options::Typed<T>* value() { return new __options::Typed<T>(nullptr); }
template <class T> __options::Typed<T>* value(T& variable) { return new __options::Typed<T>(&variable); }
}  // namespace cxxopts

namespace boost::program_options {
using options_description = __options::Parser;
using variables_map = __options::Result<true>;
template <class T> __options::Typed<T>* value(T* variable = nullptr) { return new __options::Typed<T>(variable); }
__options::Typed<bool>* bool_switch(bool* variable = nullptr) { return value(variable)->default_value(false); }
}  // namespace boost::program_options

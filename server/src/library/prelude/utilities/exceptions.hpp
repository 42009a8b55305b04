// <exception>, <stdexcept> and <typeinfo>.
namespace std {

struct exception {
  virtual ~exception() {}
  virtual const char* what() const { return "std::exception"; }
};

struct __unworded {};

struct __described_exception : exception {
  const char* description;
  explicit __described_exception(const string& text) : description((new string(text))->c_str()) {}
  // The standard library's own messages are not modelled.
  explicit __described_exception(__unworded) : description(__unknown<const char*>("an exception's text")) {}
  const char* what() const override { return description; }
};

struct logic_error : __described_exception { using __described_exception::__described_exception; };
struct domain_error : logic_error { using logic_error::logic_error; };
struct invalid_argument : logic_error { using logic_error::logic_error; };
struct length_error : logic_error { using logic_error::logic_error; };
struct out_of_range : logic_error { using logic_error::logic_error; };
struct runtime_error : __described_exception { using __described_exception::__described_exception; };
struct overflow_error : runtime_error { using runtime_error::runtime_error; };
struct range_error : runtime_error { using runtime_error::runtime_error; };
struct underflow_error : runtime_error { using runtime_error::runtime_error; };

struct bad_alloc : exception { const char* what() const override { return "std::bad_alloc"; } };
struct bad_cast : exception { const char* what() const override { return "std::bad_cast"; } };
struct bad_any_cast : bad_cast { const char* what() const override { return "bad any_cast"; } };
struct bad_function_call : exception { const char* what() const override { return "bad_function_call"; } };
struct bad_optional_access : exception { const char* what() const override { return "bad optional access"; } };
struct bad_variant_access : exception { const char* what() const override { return __unknown<const char*>("an exception's text"); } };
struct bad_weak_ptr : exception { const char* what() const override { return "bad_weak_ptr"; } };

// `kind` numbers the thrown type, and is 0 if there is no exception.
struct exception_ptr {
  int kind = 0;
  void* object = nullptr;
  constexpr exception_ptr() {}
  constexpr exception_ptr(nullptr_t) {}
  explicit operator bool() const { return kind != 0; }
  bool operator==(const exception_ptr& other) const { return object == other.object; }
};

// The exception whose handler is running. The elaborator sets it, and `throw;` reads it.
exception_ptr __handled_exception;

exception_ptr current_exception() { return __handled_exception; }
void rethrow_exception(exception_ptr exception) { __handled_exception = exception; throw; }
template <class E> exception_ptr make_exception_ptr(E exception) {
  try { throw exception; } catch (...) { return current_exception(); }
}

struct nested_exception {
  exception_ptr inner = current_exception();
  virtual ~nested_exception() {}
  exception_ptr nested_ptr() const { return inner; }
  void rethrow_nested() const { rethrow_exception(inner); }
};
template <class E> struct __with_nested : E, nested_exception { explicit __with_nested(const E& outer) : E(outer) {} };
template <class E> void throw_with_nested(E outer) { throw __with_nested<E>(outer); }
template <class E> void rethrow_if_nested(const E& outer) { if (auto* nested = dynamic_cast<const nested_exception*>(&outer)) nested->rethrow_nested(); }

// The elaborator makes one for each type that is asked about.
struct type_info {
  const char* mangled;
  const char* name() const { return mangled ? mangled : __unknown<const char*>("the name of a type"); }
  size_t hash_code() const { return __unknown<size_t>("the hash code of a type"); }
  constexpr bool operator==(const type_info& other) const { return this == &other; }
};

struct type_index {
  const type_info* type;
  type_index(const type_info& given) : type(&given) {}
  const char* name() const { return type->name(); }
  bool operator==(type_index other) const { return type == other.type; }
  bool operator<(type_index other) const { return type != other.type && strcmp(name(), other.name()) < 0; }
};

}  // namespace std

template <class T> T& __checked_cast(T* object) {
  if (!object) throw std::bad_cast();
  return *object;
}

// <functional>.
namespace std {

template <class T> struct reference_wrapper {
  using type = T;
  T* target;
  constexpr reference_wrapper(T& value) : target(&value) {}
  constexpr operator T&() const { return *target; }
  constexpr T* operator->() const { return target; }
  constexpr T& get() const { return *target; }
  template <class... Args> constexpr decltype(auto) operator()(Args&&... args) const { return (*target)(std::forward<Args>(args)...); }
};
template <class T> constexpr reference_wrapper<T> ref(T& value) { return reference_wrapper<T>(value); }
template <class T> constexpr reference_wrapper<const T> cref(const T& value) { return reference_wrapper<const T>(value); }

template <class F, class... Args> constexpr decltype(auto) invoke(F&& f, Args&&... args) { return f(std::forward<Args>(args)...); }
template <class F> constexpr F mem_fn(F f) { return f; }

// Copies of a function share one callable.
template <class Signature> class function;
template <class R, class... Args> class function<R(Args...)> {
  void* callable = nullptr;
  R (*caller)(void*, Args...) = nullptr;
  template <class F> static R call(void* callable, Args... args) { return static_cast<R>((*static_cast<F*>(callable))(std::forward<Args>(args)...)); }

 public:
  using result_type = R;
  function() {}
  function(nullptr_t) {}
  template <class F> requires (!is_same_v<F, function> && is_invocable_v<F&, Args...>)
  function(F f) : callable(__create<F>(std::move(f))), caller(&call<F>) {}
  R operator()(Args... args) const { return caller(callable, std::forward<Args>(args)...); }
  explicit operator bool() const { return callable != nullptr; }
  bool operator==(nullptr_t) const { return callable == nullptr; }
  bool operator!=(nullptr_t) const { return callable != nullptr; }
};

template <size_t I> struct __placeholder {};
namespace placeholders {
constexpr __placeholder<0> _1{};
constexpr __placeholder<1> _2{};
constexpr __placeholder<2> _3{};
constexpr __placeholder<3> _4{};
}  // namespace placeholders

template <class T, class Given> constexpr const T& __bound(const T& value, const Given&) { return value; }
template <size_t I, class Given> constexpr auto& __bound(const __placeholder<I>&, const Given& given) { return get<I>(given); }
template <class F, class... Bound> constexpr auto bind(F f, Bound... bound) {
  return [=](auto&&... given) mutable { return f(__bound(bound, tie(given...))...); };
}

template <class T = void> struct plus { template <class A, class B> constexpr auto operator()(A a, B b) const { return a + b; } };
template <class T = void> struct minus { template <class A, class B> constexpr auto operator()(A a, B b) const { return a - b; } };
template <class T = void> struct multiplies { template <class A, class B> constexpr auto operator()(A a, B b) const { return a * b; } };
template <class T = void> struct divides { template <class A, class B> constexpr auto operator()(A a, B b) const { return a / b; } };
template <class T = void> struct modulus { template <class A, class B> constexpr auto operator()(A a, B b) const { return a % b; } };
template <class T = void> struct bit_and { template <class A, class B> constexpr auto operator()(A a, B b) const { return a & b; } };
template <class T = void> struct bit_or { template <class A, class B> constexpr auto operator()(A a, B b) const { return a | b; } };
template <class T = void> struct bit_xor { template <class A, class B> constexpr auto operator()(A a, B b) const { return a ^ b; } };
template <class T = void> struct negate { template <class A> constexpr auto operator()(A a) const { return -a; } };
template <class T = void> struct logical_and { constexpr bool operator()(bool a, bool b) const { return a && b; } };
template <class T = void> struct logical_or { constexpr bool operator()(bool a, bool b) const { return a || b; } };

template <class T = void> struct less { template <class A, class B> constexpr bool operator()(const A& a, const B& b) const { return a < b; } };
template <class T = void> struct greater { template <class A, class B> constexpr bool operator()(const A& a, const B& b) const { return a > b; } };
template <class T = void> struct less_equal { template <class A, class B> constexpr bool operator()(const A& a, const B& b) const { return a <= b; } };
template <class T = void> struct greater_equal { template <class A, class B> constexpr bool operator()(const A& a, const B& b) const { return a >= b; } };
template <class T = void> struct equal_to { template <class A, class B> constexpr bool operator()(const A& a, const B& b) const { return a == b; } };
template <class T = void> struct not_equal_to { template <class A, class B> constexpr bool operator()(const A& a, const B& b) const { return a != b; } };
template <class T> struct hash { size_t operator()(const T&) const; };

}  // namespace std

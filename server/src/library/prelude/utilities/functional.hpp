// <functional>.
namespace std {

template <class T> struct reference_wrapper {
  using type = T;
  T* target;
  constexpr reference_wrapper(T& value) : target(&value) {}
  constexpr operator T&() const { return *target; }
  constexpr T* operator->() const { return target; }
  constexpr T& get() const { return *target; }
  template <class... Args> requires is_invocable_v<T&, Args...>
  constexpr decltype(auto) operator()(Args&&... args) const { return (*target)(std::forward<Args>(args)...); }
};
template <class T> constexpr reference_wrapper<T> ref(T& value) { return reference_wrapper<T>(value); }
template <class T> constexpr reference_wrapper<const T> cref(const T& value) { return reference_wrapper<const T>(value); }

template <class F, class... Args> constexpr decltype(auto) invoke(F&& f, Args&&... args) { return f(std::forward<Args>(args)...); }
template <class F> constexpr F mem_fn(F f) { return f; }

// An object of any type on the heap, which is copied and destroyed with its owner.
struct __boxed {
  void* object = nullptr;
  // Gives a copy of the object, or destroys it.
  void* (*manage)(void*, bool copies) = nullptr;
  template <class T> static void* manage_as(void* object, bool copies) {
    if (copies) return __create<T>(*static_cast<const T*>(object));
    __destroy_at(static_cast<T*>(object));
    return nullptr;
  }

  __boxed() {}
  template <class T> explicit __boxed(T* created) : object(created), manage(&manage_as<T>) {}
  __boxed(const __boxed& other) : object(other.object ? other.manage(other.object, true) : nullptr), manage(other.manage) {}
  __boxed(__boxed&& other) : object(std::exchange(other.object, nullptr)), manage(other.manage) {}
  ~__boxed() { if (object) manage(object, false); }
  __boxed& operator=(__boxed other) { std::swap(object, other.object); std::swap(manage, other.manage); return *this; }
};

template <class Signature> class function;
template <class R, class... Args> class function<R(Args...)> {
  __boxed callable;
  R (*caller)(void*, Args&&...) = nullptr;
  template <class F> static R call(void* callable, Args&&... args) { return static_cast<R>((*static_cast<F*>(callable))(std::forward<Args>(args)...)); }

 public:
  using result_type = R;
  function() {}
  function(nullptr_t) {}
  template <class F> requires (!is_same_v<F, function> && is_invocable_v<F&, Args...>)
  function(F f) : callable(__create<F>(std::move(f))), caller(&call<F>) {
    if constexpr (is_pointer_v<F> || is_member_pointer_v<F>) if (!f) callable.object = nullptr;
  }
  R operator()(Args... args) const {
    if (!callable.object) throw bad_function_call();
    return caller(callable.object, std::forward<Args>(args)...);
  }
  void swap(function& other) { std::swap(*this, other); }
  explicit operator bool() const { return callable.object != nullptr; }
  bool operator==(nullptr_t) const { return callable.object == nullptr; }
  bool operator!=(nullptr_t) const { return callable.object != nullptr; }
};

template <class Call> struct __call_signature;
template <class F, class R, class... Args, bool Safe> struct __call_signature<R (F::*)(Args...) const noexcept(Safe)> { using type = R(Args...); };
template <class F, class R, class... Args, bool Safe> struct __call_signature<R (F::*)(Args...) noexcept(Safe)> { using type = R(Args...); };
template <class R, class... Args> function(R (*)(Args...)) -> function<R(Args...)>;
template <class F> requires is_class_v<F> function(F) -> function<typename __call_signature<decltype(&F::operator())>::type>;

template <size_t I> struct __placeholder {};
namespace placeholders {
constexpr __placeholder<0> _1{};
constexpr __placeholder<1> _2{};
constexpr __placeholder<2> _3{};
constexpr __placeholder<3> _4{};
constexpr __placeholder<4> _5{};
constexpr __placeholder<5> _6{};
}  // namespace placeholders

template <class F, class... Bound> struct __binding;
template <class T, class Given> constexpr T& __bound(T& value, const Given&) { return value; }
template <class T, class Given> constexpr T& __bound(reference_wrapper<T>& value, const Given&) { return value.get(); }
template <size_t I, class Given> constexpr auto& __bound(__placeholder<I>&, const Given& given) { return get<I>(given); }
template <class Given, class... Parts> constexpr decltype(auto) __bound(__binding<Parts...>& inner, const Given& given) { return std::apply(inner, given); }

template <class F, class... Bound> struct __binding {
  mutable F f;
  mutable tuple<Bound...> bound;
  template <class... Given> constexpr decltype(auto) operator()(Given&&... given) const {
    return std::apply([&](auto&... each) -> decltype(auto) { return f(__bound(each, tie(given...))...); }, bound);
  }
};
template <class F, class... Bound> constexpr __binding<F, Bound...> bind(F f, Bound... bound) { return {std::move(f), tuple<Bound...>(std::move(bound)...)}; }
template <class F, class... Bound> constexpr auto bind_front(F f, Bound... bound) {
  return [=](auto&&... given) mutable -> decltype(auto) { return f(bound..., given...); };
}
template <class F> constexpr auto not_fn(F f) { return [=](auto&&... given) mutable { return !f(given...); }; }
struct identity { template <class T> constexpr T&& operator()(T&& value) const { return std::forward<T>(value); } };

// With a type, the operands are converted to it first.
template <class T = void> struct plus { constexpr T operator()(const T& a, const T& b) const { return a + b; } };
template <> struct plus<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a + b; } };
template <class T = void> struct minus { constexpr T operator()(const T& a, const T& b) const { return a - b; } };
template <> struct minus<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a - b; } };
template <class T = void> struct multiplies { constexpr T operator()(const T& a, const T& b) const { return a * b; } };
template <> struct multiplies<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a * b; } };
template <class T = void> struct divides { constexpr T operator()(const T& a, const T& b) const { return a / b; } };
template <> struct divides<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a / b; } };
template <class T = void> struct modulus { constexpr T operator()(const T& a, const T& b) const { return a % b; } };
template <> struct modulus<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a % b; } };
template <class T = void> struct bit_and { constexpr T operator()(const T& a, const T& b) const { return a & b; } };
template <> struct bit_and<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a & b; } };
template <class T = void> struct bit_or { constexpr T operator()(const T& a, const T& b) const { return a | b; } };
template <> struct bit_or<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a | b; } };
template <class T = void> struct bit_xor { constexpr T operator()(const T& a, const T& b) const { return a ^ b; } };
template <> struct bit_xor<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a ^ b; } };
template <class T = void> struct less { constexpr bool operator()(const T& a, const T& b) const { return a < b; } };
template <> struct less<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a < b; } };
template <class T = void> struct greater { constexpr bool operator()(const T& a, const T& b) const { return a > b; } };
template <> struct greater<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a > b; } };
template <class T = void> struct less_equal { constexpr bool operator()(const T& a, const T& b) const { return a <= b; } };
template <> struct less_equal<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a <= b; } };
template <class T = void> struct greater_equal { constexpr bool operator()(const T& a, const T& b) const { return a >= b; } };
template <> struct greater_equal<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a >= b; } };
template <class T = void> struct equal_to { constexpr bool operator()(const T& a, const T& b) const { return a == b; } };
template <> struct equal_to<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a == b; } };
template <class T = void> struct not_equal_to { constexpr bool operator()(const T& a, const T& b) const { return a != b; } };
template <> struct not_equal_to<void> { template <class A, class B> constexpr auto operator()(const A& a, const B& b) const { return a != b; } };
template <class T = void> struct negate { constexpr T operator()(const T& a) const { return -a; } };
template <> struct negate<void> { template <class A> constexpr auto operator()(const A& a) const { return -a; } };
template <class T = void> struct bit_not { constexpr T operator()(const T& a) const { return ~a; } };
template <> struct bit_not<void> { template <class A> constexpr auto operator()(const A& a) const { return ~a; } };
template <class T = void> struct logical_and { constexpr bool operator()(bool a, bool b) const { return a && b; } };
template <class T = void> struct logical_or { constexpr bool operator()(bool a, bool b) const { return a || b; } };
template <class T = void> struct logical_not { constexpr bool operator()(bool a) const { return !a; } };

}  // namespace std

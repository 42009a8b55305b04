// <utility>, <initializer_list> and <tuple>.
namespace std {

template <class T> constexpr remove_reference_t<T>&& move(T&& value) { return static_cast<remove_reference_t<T>&&>(value); }
template <class T> constexpr T&& forward(remove_reference_t<T>& value) { return static_cast<T&&>(value); }
template <class T> constexpr T&& forward(remove_reference_t<T>&& value) { return static_cast<T&&>(value); }
template <class T> constexpr conditional_t<__trait<T, T&&>("may_move"), T&&, const T&> move_if_noexcept(T& value) { return std::move(value); }
template <class T> constexpr const T& as_const(T& value) { return value; }
template <class T> constexpr T* addressof(T& value) { return &value; }
template <class T> constexpr underlying_type_t<T> to_underlying(T value) { return static_cast<underlying_type_t<T>>(value); }

template <class T> constexpr void swap(T& a, T& b) {
  if constexpr (is_array_v<T>) {
    for (size_t i = 0; i < extent_v<T>; i++) swap(a[i], b[i]);
  } else {
    T first = std::move(a);
    a = std::move(b);
    b = std::move(first);
  }
}

template <class T, class U = T> constexpr T exchange(T& target, U&& value) {
  T old = std::move(target);
  target = std::forward<U>(value);
  return old;
}

// In a namespace of their own, these operators are tried only on a `byte`.
namespace __bytes {
enum class byte : unsigned char {};
constexpr byte operator|(byte a, byte b) { return byte(int(a) | int(b)); }
constexpr byte operator&(byte a, byte b) { return byte(int(a) & int(b)); }
constexpr byte operator^(byte a, byte b) { return byte(int(a) ^ int(b)); }
constexpr byte operator~(byte a) { return byte(~int(a)); }
constexpr byte operator<<(byte a, int count) { return byte(int(a) << count); }
constexpr byte operator>>(byte a, int count) { return byte(int(a) >> count); }
constexpr byte& operator|=(byte& a, byte b) { return a = a | b; }
constexpr byte& operator&=(byte& a, byte b) { return a = a & b; }
constexpr byte& operator^=(byte& a, byte b) { return a = a ^ b; }
constexpr byte& operator<<=(byte& a, int count) { return a = a << count; }
constexpr byte& operator>>=(byte& a, int count) { return a = a >> count; }
}  // namespace __bytes
using __bytes::byte;

template <class A, class B> constexpr bool cmp_equal(A a, B b) { return __int128_t(a) == __int128_t(b); }
template <class A, class B> constexpr bool cmp_less(A a, B b) { return __int128_t(a) < __int128_t(b); }
template <class A, class B> constexpr bool cmp_greater(A a, B b) { return cmp_less(b, a); }

template <class A, class B> constexpr bool cmp_not_equal(A a, B b) { return !cmp_equal(a, b); }
template <class A, class B> constexpr bool cmp_less_equal(A a, B b) { return !cmp_less(b, a); }
template <class A, class B> constexpr bool cmp_greater_equal(A a, B b) { return !cmp_less(a, b); }
template <class Range, class T> constexpr bool in_range(T value) { return cmp_equal(Range(value), value); }

struct monostate {
  constexpr bool operator==(monostate) const { return true; }
  constexpr bool operator<(monostate) const { return false; }
};
struct piecewise_construct_t {};
constexpr piecewise_construct_t piecewise_construct{};
struct in_place_t {};
constexpr in_place_t in_place{};

template <class T, T... Values> struct integer_sequence {
  using value_type = T;
  static constexpr size_t size() { return sizeof...(Values); }
};
template <size_t... Values> using index_sequence = integer_sequence<size_t, Values...>;
template <class T, T N> using make_integer_sequence = __make_integer_seq<integer_sequence, T, N>;
template <size_t N> using make_index_sequence = __make_integer_seq<integer_sequence, size_t, N>;
template <class... Ts> using index_sequence_for = make_index_sequence<sizeof...(Ts)>;

template <class T> struct initializer_list {
  using value_type = T;
  const T* first;
  size_t count;
  constexpr size_t size() const { return count; }
  constexpr const T* begin() const { return first; }
  constexpr const T* end() const { return first + count; }
};

template <class A, class B> struct pair {
  using first_type = A;
  using second_type = B;
  A first;
  B second;
  constexpr pair() requires is_default_constructible_v<A> && is_default_constructible_v<B> : first(), second() {}
  template <class X = A, class Y = B> constexpr pair(X&& x, Y&& y) : first(std::forward<X>(x)), second(std::forward<Y>(y)) {}
  template <class X, class Y> constexpr pair(piecewise_construct_t, X x, Y y) : first(make_from_tuple<A>(std::move(x))), second(make_from_tuple<B>(std::move(y))) {}
  template <class X, class Y> constexpr pair(const pair<X, Y>& other) : first(other.first), second(other.second) {}
  template <class X, class Y> constexpr pair(pair<X, Y>&& other) : first(std::forward<X>(other.first)), second(std::forward<Y>(other.second)) {}
  template <class X, class Y> constexpr pair& operator=(const pair<X, Y>& other) { first = other.first; second = other.second; return *this; }
  template <class X, class Y> constexpr pair& operator=(pair<X, Y>&& other) { first = std::forward<X>(other.first); second = std::forward<Y>(other.second); return *this; }
  constexpr bool operator==(const pair& other) const { return first == other.first && second == other.second; }
  constexpr bool operator!=(const pair& other) const { return !(*this == other); }
  constexpr bool operator<(const pair& other) const { return first < other.first || (!(other.first < first) && second < other.second); }
  constexpr bool operator>(const pair& other) const { return other < *this; }
  constexpr bool operator<=(const pair& other) const { return !(other < *this); }
  constexpr bool operator>=(const pair& other) const { return !(*this < other); }
  constexpr void swap(pair& other) { std::swap(first, other.first); std::swap(second, other.second); }
};
template <class A, class B> pair(A, B) -> pair<A, B>;

// `make_pair` and `make_tuple` store a reference for `std::ref(x)`.
template <class T> struct __unwrapped { using type = T; };
template <class T> struct __unwrapped<reference_wrapper<T>> { using type = T&; };
template <class T> using __stored = typename __unwrapped<decay_t<T>>::type;

template <class A, class B> constexpr pair<__stored<A>, __stored<B>> make_pair(A&& a, B&& b) { return {std::forward<A>(a), std::forward<B>(b)}; }

// Members rather than bases, so that a tuple has a standard layout, as a pipe's payload must.
// Its constructors take values, which saves instances, unless an element could tell.
template <class... Ts> struct tuple {};

template <class T> struct tuple<T> {
  T head;
  constexpr tuple() requires is_default_constructible_v<T> : head() {}
  constexpr tuple(T value) requires (__trait<T>("relocatable")) : head(std::forward<T>(value)) {}
  template <class U = T> requires (!__trait<T>("relocatable") && is_constructible_v<T, U>) constexpr tuple(U&& value) : head(std::forward<U>(value)) {}
  template <class U> constexpr tuple(tuple<U>&& other) : head(std::forward<U>(other.head)) {}
  template <class U> constexpr tuple(const tuple<U>& other) : head(other.head) {}
  template <class U> constexpr tuple& operator=(const tuple<U>& other) { head = other.head; return *this; }
  template <class U> constexpr tuple& operator=(tuple<U>&& other) { head = std::forward<U>(other.head); return *this; }
};

template <class T, class Next, class... Rest> struct tuple<T, Next, Rest...> {
  // As in libstdc++, the last element comes first.
  [[no_unique_address]] tuple<Next, Rest...> tail;
  T head;
  constexpr tuple() requires is_default_constructible_v<T> && is_default_constructible_v<tuple<Next, Rest...>> : head(), tail() {}
  constexpr tuple(T value, Next next, Rest... rest) requires (__trait<tuple>("relocatable"))
      : head(std::forward<T>(value)), tail(std::forward<Next>(next), std::forward<Rest>(rest)...) {}
  constexpr tuple(const T& value, const Next& next, const Rest&... rest) requires (!__trait<tuple>("relocatable")) : head(value), tail(next, rest...) {}
  template <class U, class V, class... Us> requires (!__trait<tuple>("relocatable") && sizeof...(Us) == sizeof...(Rest))
  constexpr tuple(U&& value, V&& next, Us&&... rest) : head(std::forward<U>(value)), tail(std::forward<V>(next), std::forward<Us>(rest)...) {}
  template <class U, class... Us> constexpr tuple(tuple<U, Us...>&& other) : head(std::forward<U>(other.head)), tail(std::move(other.tail)) {}
  template <class A, class B> constexpr tuple(pair<A, B>&& other) : head(std::forward<A>(other.first)), tail(std::forward<B>(other.second)) {}
  template <class... Us> constexpr tuple(const tuple<Us...>& other) : head(other.head), tail(other.tail) {}
  constexpr void swap(tuple& other) { std::swap(*this, other); }
  template <class A, class B> constexpr tuple(const pair<A, B>& other) : head(other.first), tail(other.second) {}
  template <class... Us> constexpr tuple& operator=(const tuple<Us...>& other) { head = other.head; tail = other.tail; return *this; }
  template <class U, class... Us> constexpr tuple& operator=(tuple<U, Us...>&& other) { head = std::forward<U>(other.head); tail = std::move(other.tail); return *this; }
  template <class A, class B> constexpr tuple& operator=(const pair<A, B>& other) { head = other.first; tail.head = other.second; return *this; }
  template <class A, class B> constexpr tuple& operator=(pair<A, B>&& other) { head = std::forward<A>(other.first); tail.head = std::forward<B>(other.second); return *this; }
};
template <class... Ts> tuple(Ts...) -> tuple<Ts...>;

template <class... As, class... Bs> constexpr bool operator==(const tuple<As...>& a, const tuple<Bs...>& b) {
  if constexpr (sizeof...(As) == 0) return true;
  else if constexpr (sizeof...(As) == 1) return a.head == b.head;
  else return a.head == b.head && a.tail == b.tail;
}
template <class... As, class... Bs> constexpr bool operator!=(const tuple<As...>& a, const tuple<Bs...>& b) { return !(a == b); }
template <class... As, class... Bs> constexpr bool operator<(const tuple<As...>& a, const tuple<Bs...>& b) {
  if constexpr (sizeof...(As) == 0) return false;
  else if constexpr (sizeof...(As) == 1) return a.head < b.head;
  else return a.head < b.head || (!(b.head < a.head) && a.tail < b.tail);
}

template <class... As, class... Bs> constexpr bool operator>(const tuple<As...>& a, const tuple<Bs...>& b) { return b < a; }
template <class... As, class... Bs> constexpr bool operator<=(const tuple<As...>& a, const tuple<Bs...>& b) { return !(b < a); }
template <class... As, class... Bs> constexpr bool operator>=(const tuple<As...>& a, const tuple<Bs...>& b) { return !(a < b); }

template <class T> struct tuple_size;
template <class T> struct tuple_size<const T> : tuple_size<T> {};
template <class... Ts> struct tuple_size<tuple<Ts...>> : integral_constant<size_t, sizeof...(Ts)> {};
template <class A, class B> struct tuple_size<pair<A, B>> : integral_constant<size_t, 2> {};
template <class T> constexpr size_t tuple_size_v = tuple_size<T>::value;

template <size_t I, class T> struct tuple_element;
template <size_t I, class T> using tuple_element_t = typename tuple_element<I, T>::type;
template <size_t I, class T> struct tuple_element<I, const T> { using type = const tuple_element_t<I, T>; };
template <size_t I, class... Ts> struct tuple_element<I, tuple<Ts...>> { using type = __type_pack_element<I, Ts...>; };
template <size_t I, class A, class B> struct tuple_element<I, pair<A, B>> { using type = __type_pack_element<I, A, B>; };

// One overload serves constant, mutable and temporary tuples.
template <size_t I> struct __tuple_at {
  template <class Tuple> static constexpr auto& of(Tuple& values) { return __tuple_at<I - 1>::of(values.tail); }
};
template <> struct __tuple_at<0> {
  template <class Tuple> static constexpr auto& of(Tuple& values) { return values.head; }
};
template <size_t I, class... Ts> constexpr __type_pack_element<I, Ts...>& get(const tuple<Ts...>& values) {
  return __tuple_at<I>::of(const_cast<tuple<Ts...>&>(values));
}
template <size_t I, class... Ts> constexpr __type_pack_element<I, Ts...>&& get(tuple<Ts...>&& values) {
  return static_cast<__type_pack_element<I, Ts...>&&>(__tuple_at<I>::of(values));
}
template <size_t I, class A, class B> requires (I == 0) constexpr A& get(const pair<A, B>& values) { return const_cast<A&>(values.first); }
template <size_t I, class A, class B> requires (I == 1) constexpr B& get(const pair<A, B>& values) { return const_cast<B&>(values.second); }
template <class T, class... Ts> requires (sizeof...(Ts) > 0) constexpr T& get(const tuple<Ts...>& values) {
  if constexpr (is_same_v<T, __type_pack_element<0, Ts...>>) return const_cast<T&>(values.head);
  else return get<T>(values.tail);
}

template <class T, class A, class B> constexpr T& get(const pair<A, B>& values) { return get<is_same_v<T, A> ? 0 : 1>(values); }
template <size_t I, class A, class B> constexpr __type_pack_element<I, A, B>&& get(pair<A, B>&& values) { return static_cast<__type_pack_element<I, A, B>&&>(get<I>(values)); }
template <class T, class A, class B> constexpr T&& get(pair<A, B>&& values) { return static_cast<T&&>(get<T>(values)); }
template <class T, class... Ts> constexpr T&& get(tuple<Ts...>&& values) { return static_cast<T&&>(get<T>(values)); }

struct __ignored {
  template <class T> constexpr const __ignored& operator=(const T&) const { return *this; }
};
constexpr __ignored ignore{};

template <class... Ts> constexpr tuple<__stored<Ts>...> make_tuple(Ts&&... values) { return tuple<__stored<Ts>...>(std::forward<Ts>(values)...); }
template <class... Ts> constexpr tuple<Ts&...> tie(Ts&... targets) { return tuple<Ts&...>(targets...); }
template <class... Ts> constexpr tuple<Ts&&...> forward_as_tuple(Ts&&... values) { return tuple<Ts&&...>(std::forward<Ts>(values)...); }

template <class Tuple> using __indices_of = make_index_sequence<tuple_size_v<remove_cvref_t<Tuple>>>;

template <class F, class Tuple, size_t... I> constexpr decltype(auto) __apply(F& f, Tuple&& values, index_sequence<I...>) {
  return f(get<I>(std::forward<Tuple>(values))...);
}
template <class F, class Tuple> constexpr decltype(auto) apply(F&& f, Tuple&& values) { return __apply(f, std::forward<Tuple>(values), __indices_of<Tuple>{}); }

template <class T, class Tuple, size_t... I> constexpr T __make_from(Tuple&& values, index_sequence<I...>) { return T(get<I>(std::forward<Tuple>(values))...); }
template <class T, class Tuple> constexpr T make_from_tuple(Tuple&& values) { return __make_from<T>(std::forward<Tuple>(values), __indices_of<Tuple>{}); }

// It gathers references to the elements, so that each is copied or moved once. `Ts` are their types so far.
template <class... Ts> struct __gatherer {
  template <class Found> static constexpr tuple<Ts...> join(Found found) { return make_from_tuple<tuple<Ts...>>(std::move(found)); }
  template <class Found, class Next, class... Rest> static constexpr auto join(Found found, Next&& next, Rest&&... rest) {
    return add(__indices_of<Found>{}, __indices_of<Next>{}, std::move(found), std::forward<Next>(next), std::forward<Rest>(rest)...);
  }
  template <size_t... I, size_t... J, class Found, class Next, class... Rest>
  static constexpr auto add(index_sequence<I...>, index_sequence<J...>, Found found, Next&& next, Rest&&... rest) {
    return __gatherer<Ts..., tuple_element_t<J, remove_cvref_t<Next>>...>::join(
        forward_as_tuple(get<I>(std::move(found))..., get<J>(std::forward<Next>(next))...), std::forward<Rest>(rest)...);
  }
};
template <class... Tuples> constexpr auto tuple_cat(Tuples&&... all) { return __gatherer<>::join(tuple<>(), std::forward<Tuples>(all)...); }

template <class T> constexpr T to_integer(byte value) { return T(value); }

}  // namespace std

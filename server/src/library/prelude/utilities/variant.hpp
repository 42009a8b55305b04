// <variant>. Each alternative has a slot of its own.
namespace std {

template <class T, class... Ts> constexpr size_t __index_among() {
  size_t index = 0;
  (... || (is_same_v<T, Ts> || (index++, false)));
  return index;
}

template <class From, class To> constexpr bool __narrows() {
  if constexpr (!is_arithmetic_v<To> || is_same_v<From, To>) return false;
  else if constexpr (!is_arithmetic_v<From>) return is_same_v<To, bool>;
  else if constexpr (is_integral_v<From> != is_integral_v<To>) return true;
  else return numeric_limits<To>::digits < numeric_limits<From>::digits || (is_signed_v<From> && !is_signed_v<To>);
}
// A value goes to the alternative that overload resolution picks, among those that do not narrow it.
template <class From, size_t I, class... Ts> struct __alternatives { static integral_constant<size_t, I> pick(...); };
template <class From, size_t I, class T, class... Rest> struct __alternatives<From, I, T, Rest...> : __alternatives<From, I + 1, Rest...> {
  using __alternatives<From, I + 1, Rest...>::pick;
  static integral_constant<size_t, I> pick(conditional_t<__narrows<From, T>(), __alternatives, T>);
};
template <class From, class... Ts> constexpr size_t __index_for() {
  if constexpr ((is_same_v<From, Ts> || ...)) return __index_among<From, Ts...>();
  else return decltype(__alternatives<From, 0, Ts...>::pick(declval<From>()))::value;
}

constexpr size_t variant_npos = size_t(-1);
template <size_t I> struct in_place_index_t {};
template <class T> struct in_place_type_t {};
template <size_t I> constexpr in_place_index_t<I> in_place_index{};
template <class T> constexpr in_place_type_t<T> in_place_type{};

template <class... Ts> struct __slots {
  tuple<__slot<Ts>...> slots;
  size_t which = 0;
  template <size_t I, class... Args> constexpr auto& emplace(Args&&... args) {
    std::apply([](auto&... slot) { (slot.clear(), ...); }, slots);
    which = I;
    get<I>(slots).emplace_back(std::forward<Args>(args)...);
    return get<I>(slots).front();
  }
};

// For alternatives that are more than their bytes.
template <class... Ts> struct __owning_slots : __slots<Ts...> {
  __owning_slots() = default;
  __owning_slots(const __owning_slots&) = default;
  __owning_slots(__owning_slots&&) = default;
  __owning_slots& operator=(const __owning_slots& other) requires (is_copy_constructible_v<Ts> && ...) { return __assign_from(other), *this; }
  __owning_slots& operator=(__owning_slots&& other) { return __assign_from(std::move(other)), *this; }

  template <size_t I = 0, class Other> void __assign_from(Other&& other) {
    if constexpr (I + 1 < sizeof...(Ts)) if (other.which != I) return __assign_from<I + 1>(std::forward<Other>(other));
    if constexpr (is_reference_v<Other>) __assign<I>(std::as_const(get<I>(other.slots).front()));
    else __assign<I>(std::move(get<I>(other.slots).front()));
  }
  // A new value that may throw is made aside, so that the old one survives.
  template <size_t I, class U> void __assign(U&& value) {
    using T = __type_pack_element<I, Ts...>;
    if (this->which == I) get<I>(this->slots).front() = std::forward<U>(value);
    else if constexpr (__trait<T, U>("safely_moved") || !__trait<T, T>("safely_moved")) this->template emplace<I>(std::forward<U>(value));
    else this->template emplace<I>(T(std::forward<U>(value)));
  }
};

template <class... Ts> struct variant : conditional_t<(__trait<Ts>("copied_as_bytes") && ...), __slots<Ts...>, __owning_slots<Ts...>> {
  constexpr variant() { emplace<0>(); }
  template <class U, size_t I = __index_for<decay_t<U>, Ts...>()> requires (!is_same_v<decay_t<U>, variant> && I < sizeof...(Ts))
  constexpr variant(U&& value) { emplace<I>(std::forward<U>(value)); }
  template <size_t I, class... Args> constexpr variant(in_place_index_t<I>, Args&&... args) { emplace<I>(std::forward<Args>(args)...); }
  template <class T, class... Args> constexpr variant(in_place_type_t<T>, Args&&... args) { emplace<T>(std::forward<Args>(args)...); }
  template <class U, size_t I = __index_for<decay_t<U>, Ts...>()>
  requires (!is_same_v<decay_t<U>, variant> && I < sizeof...(Ts) && !(__trait<Ts>("copied_as_bytes") && ...))
  variant& operator=(U&& value) { return this->template __assign<I>(std::forward<U>(value)), *this; }
  constexpr size_t index() const { return which; }
  constexpr bool valueless_by_exception() const { return false; }
  template <size_t I = 0, class Test> constexpr bool __compare(const variant& other, Test test) const {
    if constexpr (I + 1 < sizeof...(Ts)) if (which != I) return __compare<I + 1>(other, test);
    return which != other.which ? test(which, other.which) : test(get<I>(slots).front(), get<I>(other.slots).front());
  }
  constexpr bool operator==(const variant& other) const { return __compare(other, equal_to<>()); }
  constexpr bool operator<(const variant& other) const { return __compare(other, less<>()); }
  constexpr bool operator>(const variant& other) const { return other < *this; }
  constexpr bool operator<=(const variant& other) const { return !(other < *this); }
  constexpr bool operator>=(const variant& other) const { return !(*this < other); }
  constexpr void swap(variant& other) { std::swap(*this, other); }
  using __slots<Ts...>::emplace;
  template <class T, class... Args> constexpr T& emplace(Args&&... args) { return emplace<__index_among<T, Ts...>()>(std::forward<Args>(args)...); }
};

template <class V> struct variant_size;
template <class... Ts> struct variant_size<variant<Ts...>> : integral_constant<size_t, sizeof...(Ts)> {};
template <class V> constexpr size_t variant_size_v = variant_size<remove_cv_t<V>>::value;
template <size_t I, class V> struct variant_alternative;
template <size_t I, class... Ts> struct variant_alternative<I, variant<Ts...>> { using type = __type_pack_element<I, Ts...>; };
template <size_t I, class V> using variant_alternative_t = typename variant_alternative<I, V>::type;

template <class T, class... Ts> constexpr bool holds_alternative(const variant<Ts...>& v) { return v.which == __index_among<T, Ts...>(); }
template <size_t I, class... Ts> constexpr auto& get(const variant<Ts...>& v) {
  if (v.which != I) throw bad_variant_access();
  return get<I>(v.slots).front();
}
template <class T, class... Ts> constexpr T& get(const variant<Ts...>& v) { return get<__index_among<T, Ts...>()>(v); }
template <size_t I, class... Ts> constexpr auto&& get(variant<Ts...>&& v) { return std::move(get<I>(v)); }
template <class T, class... Ts> constexpr T&& get(variant<Ts...>&& v) { return std::move(get<T>(v)); }
template <size_t I, class... Ts> constexpr auto* get_if(const variant<Ts...>* v) { return v && v->which == I ? &get<I>(v->slots).front() : nullptr; }
template <class T, class... Ts> constexpr T* get_if(const variant<Ts...>* v) { return get_if<__index_among<T, Ts...>()>(v); }

template <size_t I, class F, class... Ts> constexpr decltype(auto) __visit(F& f, const variant<Ts...>& v) {
  if constexpr (I + 1 < sizeof...(Ts)) {
    if (v.which != I) return __visit<I + 1>(f, v);
  }
  return f(get<I>(v.slots).front());
}
template <class F, class V, class... Rest> constexpr decltype(auto) visit(F&& f, V&& v, Rest&&... rest) {
  auto with_first = [&](auto& held) -> decltype(auto) {
    using Held = conditional_t<is_const_v<remove_reference_t<V>>, const remove_reference_t<decltype(held)>, remove_reference_t<decltype(held)>>;
    using First = conditional_t<is_reference_v<V>, Held&, Held&&>;
    if constexpr (sizeof...(Rest) == 0) return f(static_cast<First>(held));
    else return std::visit([&](auto&&... others) -> decltype(auto) { return f(static_cast<First>(held), std::forward<decltype(others)>(others)...); }, std::forward<Rest>(rest)...);
  };
  return __visit<0>(with_first, v);
}

}  // namespace std

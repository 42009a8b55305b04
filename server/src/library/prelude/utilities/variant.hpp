// <variant>. Each alternative has a slot of its own.
namespace std {

template <class T, class... Ts> constexpr size_t __index_among() {
  size_t index = 0;
  (... || (is_same_v<T, Ts> || (index++, false)));
  if (index < sizeof...(Ts)) return index;
  index = 0;
  (... || ((is_convertible_v<T, Ts> && is_integral_v<T> == is_integral_v<Ts> && !is_same_v<Ts, bool>) || (index++, false)));
  if (index < sizeof...(Ts)) return index;
  index = 0;
  (... || (is_convertible_v<T, Ts> || (index++, false)));
  return index;
}

template <size_t I> struct in_place_index_t {};
template <class T> struct in_place_type_t {};
template <size_t I> constexpr in_place_index_t<I> in_place_index{};
template <class T> constexpr in_place_type_t<T> in_place_type{};

template <class... Ts> struct variant {
  tuple<__slot<Ts>...> slots;
  size_t which = 0;

  constexpr variant() { emplace<0>(); }
  template <class U, size_t I = __index_among<decay_t<U>, Ts...>()> requires (!is_same_v<decay_t<U>, variant> && I < sizeof...(Ts))
  constexpr variant(U&& value) { emplace<I>(std::forward<U>(value)); }
  template <size_t I, class... Args> constexpr variant(in_place_index_t<I>, Args&&... args) { emplace<I>(std::forward<Args>(args)...); }
  template <class T, class... Args> constexpr variant(in_place_type_t<T>, Args&&... args) { emplace<T>(std::forward<Args>(args)...); }
  constexpr size_t index() const { return which; }
  constexpr bool valueless_by_exception() const { return false; }
  template <size_t I = 0, class Test> constexpr bool __compare(const variant& other, Test test) const {
    if constexpr (I + 1 < sizeof...(Ts)) if (which != I) return __compare<I + 1>(other, test);
    return which != other.which ? test(which, other.which) : test(get<I>(slots).front(), get<I>(other.slots).front());
  }
  constexpr bool operator==(const variant& other) const { return __compare(other, equal_to<>()); }
  constexpr bool operator<(const variant& other) const { return __compare(other, less<>()); }
  template <size_t I, class... Args> constexpr auto& emplace(Args&&... args) {
    std::apply([](auto&... slot) { (slot.clear(), ...); }, slots);
    which = I;
    get<I>(slots).emplace_back(std::forward<Args>(args)...);
    return get<I>(slots).front();
  }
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
template <size_t I, class... Ts> constexpr auto* get_if(const variant<Ts...>* v) { return v && v->which == I ? &get<I>(v->slots).front() : nullptr; }
template <class T, class... Ts> constexpr T* get_if(const variant<Ts...>* v) { return get_if<__index_among<T, Ts...>()>(v); }

template <size_t I, class F, class... Ts> constexpr decltype(auto) __visit(F& f, const variant<Ts...>& v) {
  if constexpr (I + 1 < sizeof...(Ts)) {
    if (v.which != I) return __visit<I + 1>(f, v);
  }
  return f(get<I>(v.slots).front());
}
template <class F, class V> constexpr decltype(auto) visit(F&& f, const V& v) { return __visit<0>(f, v); }
template <class F, class V, class W> constexpr decltype(auto) visit(F&& f, const V& v, const W& w) {
  return std::visit([&](auto& a) { return std::visit([&](auto& b) { return f(a, b); }, w); }, v);
}

}  // namespace std

// <compare>. The three kinds of ordering are one class.
namespace std {

struct __ordering {
  // 2 is unordered.
  signed char sign;
  static const __ordering less, equal, equivalent, greater, unordered;
  constexpr bool operator==(__ordering other) const { return sign == other.sign; }
  constexpr bool operator==(int) const { return sign == 0; }
  friend constexpr bool operator<(int, __ordering order) { return order > 0; }
  friend constexpr bool operator>(int, __ordering order) { return order < 0; }
  friend constexpr bool operator<=(int, __ordering order) { return order >= 0; }
  friend constexpr bool operator>=(int, __ordering order) { return order <= 0; }
  constexpr bool operator<(int) const { return sign < 0; }
  constexpr bool operator<=(int) const { return sign <= 0; }
  constexpr bool operator>(int) const { return sign == 1; }
  constexpr bool operator>=(int) const { return sign == 0 || sign == 1; }
};
constexpr __ordering __ordering::less{-1};
constexpr __ordering __ordering::equal{0};
constexpr __ordering __ordering::equivalent{0};
constexpr __ordering __ordering::greater{1};
constexpr __ordering __ordering::unordered{2};
using strong_ordering = __ordering;
using weak_ordering = __ordering;
using partial_ordering = __ordering;

constexpr bool is_eq(__ordering order) { return order == 0; }
constexpr bool is_neq(__ordering order) { return order != 0; }
constexpr bool is_lt(__ordering order) { return order < 0; }
constexpr bool is_lteq(__ordering order) { return order <= 0; }
constexpr bool is_gt(__ordering order) { return order > 0; }
constexpr bool is_gteq(__ordering order) { return order >= 0; }

// An order from `<` alone, which is all that many types have.
template <class A, class B> constexpr __ordering __rank(const A& a, const B& b) {
  if constexpr (is_arithmetic_v<A> && is_arithmetic_v<B>) return a <=> b;
  else return {(signed char)(a < b ? -1 : b < a)};
}

struct compare_three_way {
  template <class A, class B> constexpr __ordering operator()(const A& a, const B& b) const { return a <=> b; }
};

// The elaborator calls these three.
constexpr __ordering __reversed(__ordering order) { return order.sign == 2 ? order : __ordering{(signed char)-order.sign}; }
template <class A, class B> constexpr __ordering __order_of(const A& a, const B& b) {
  if constexpr (is_array_v<A>) return std::lexicographical_compare(begin(a), end(a), begin(b), end(b)) ? __ordering{-1} : __ordering{!std::equal(begin(a), end(a), b)};
  else return {(signed char)(a < b ? -1 : b < a ? 1 : a == b ? 0 : 2)};
}
constexpr __ordering __order_of_parts() { return {0}; }
template <class T, class... Rest> constexpr __ordering __order_of_parts(const T& a, const T& b, const Rest&... rest) {
  __ordering order = a <=> b;
  return order == 0 ? __order_of_parts(rest...) : order;
}

}  // namespace std

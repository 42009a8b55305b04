// <numeric>.
namespace std {

template <class A, class B> constexpr common_type_t<A, B> gcd(A first, B second) {
  common_type_t<A, B> a = first < 0 ? -first : first, b = second < 0 ? -second : second;
  while (b != 0) a = std::exchange(b, a % b);
  return a;
}
template <class A, class B> constexpr common_type_t<A, B> lcm(A a, B b) { return a == 0 || b == 0 ? 0 : (a < 0 ? -a : a) / gcd(a, b) * (b < 0 ? -b : b); }
template <class T> constexpr T midpoint(T a, T b) {
  if constexpr (is_integral_v<T>) return a > b ? a - T(make_unsigned_t<T>(size_t(a) - size_t(b)) / 2) : a + T(make_unsigned_t<T>(size_t(b) - size_t(a)) / 2);
  else if constexpr (is_pointer_v<T>) return a + (b - a) / 2;
  else return (a + b) / 2;
}

template <class It, class T> constexpr void iota(It first, It last, T value) {
  for (; first != last; ++first, ++value) *first = value;
}
template <class It, class T, class Sum = plus<>> constexpr T accumulate(It first, It last, T total, Sum sum = Sum()) {
  for (; first != last; ++first) total = sum(std::move(total), *first);
  return total;
}
template <class It, class Other, class T, class Sum = plus<>, class Product = multiplies<>>
constexpr T inner_product(It first, It last, Other other, T total, Sum sum = Sum(), Product product = Product()) {
  for (; first != last; ++first, ++other) total = sum(std::move(total), product(*first, *other));
  return total;
}

// libstdc++ adds four terms at a time, which floating-point sums show.
template <class It, class T, class Sum, class Term> constexpr T __reduce(It first, It last, T total, Sum& sum, Term term) {
  if constexpr (__random_access<It>) {
    while (last - first >= 4) {
      auto a = term(first++), b = term(first++), c = term(first++), d = term(first++);
      total = sum(total, T(sum(T(sum(a, b)), T(sum(c, d)))));
    }
  }
  while (first != last) total = sum(total, term(first++));
  return total;
}
template <class It, class T = iter_value_t<It>, class Sum = plus<>> constexpr T reduce(It first, It last, T total = T(), Sum sum = Sum()) {
  return __reduce(first, last, total, sum, [](It item) { return *item; });
}
template <class It, class T, class Sum, class F> constexpr T transform_reduce(It first, It last, T total, Sum sum, F f) {
  return __reduce(first, last, total, sum, [&](It item) { return f(*item); });
}
template <class It, class Other, class T, class Sum, class Product>
constexpr T transform_reduce(It first, It last, Other other, T total, Sum sum, Product product) {
  return __reduce(first, last, total, sum, [&](It item) { return product(*item, *other++); });
}
template <class It, class Other, class T> constexpr T transform_reduce(It first, It last, Other other, T total) {
  return std::transform_reduce(first, last, other, total, plus<>(), multiplies<>());
}

template <class It, class Out, class Sum, class T> constexpr Out inclusive_scan(It first, It last, Out out, Sum sum, T total) {
  for (; first != last; ++first, ++out) *out = total = sum(total, *first);
  return out;
}
template <class It, class Out, class Sum = plus<>> constexpr Out partial_sum(It first, It last, Out out, Sum sum = Sum()) {
  if (first == last) return out;
  iter_value_t<It> total = *first;
  *out = total;
  return std::inclusive_scan(++first, last, ++out, sum, total);
}
template <class It, class Out, class Sum = plus<>> constexpr Out inclusive_scan(It first, It last, Out out, Sum sum = Sum()) {
  return std::partial_sum(first, last, out, sum);
}
template <class It, class Out, class T, class Sum = plus<>> constexpr Out exclusive_scan(It first, It last, Out out, T total, Sum sum = Sum()) {
  for (; first != last; ++first, ++out) *out = std::exchange(total, sum(total, *first));
  return out;
}
template <class It, class Out, class Difference = minus<>> constexpr Out adjacent_difference(It first, It last, Out out, Difference difference = Difference()) {
  if (first == last) return out;
  iter_value_t<It> earlier = *first;
  for (*out = earlier; ++first != last;) {
    iter_value_t<It> value = *first;
    *++out = difference(value, earlier);
    earlier = value;
  }
  return ++out;
}

template <class It, class Out, class T, class Sum, class F> constexpr Out transform_exclusive_scan(It first, It last, Out out, T total, Sum sum, F f) {
  return std::exclusive_scan(first, last, out, total, [&](const T& sofar, auto&& item) { return sum(sofar, f(item)); });
}
template <class It, class Out, class Sum, class F, class T> constexpr Out transform_inclusive_scan(It first, It last, Out out, Sum sum, F f, T total) {
  return std::inclusive_scan(first, last, out, [&](const T& sofar, auto&& item) { return sum(sofar, f(item)); }, total);
}
template <class It, class Out, class Sum, class F> constexpr Out transform_inclusive_scan(It first, It last, Out out, Sum sum, F f) {
  if (first == last) return out;
  auto total = f(*first);
  *out = total;
  return std::transform_inclusive_scan(++first, last, ++out, sum, f, total);
}
// As libstdc++ computes it, for finite operands.
template <class T> constexpr T lerp(T a, T b, type_identity_t<T> share) {
  if ((a <= 0 && b >= 0) || (a >= 0 && b <= 0)) return share * b + (1 - share) * a;
  T between = a + share * (b - a);
  return share == 1 ? b : (share > 1) == (b > a) ? std::max(b, between) : std::min(b, between);
}

}  // namespace std

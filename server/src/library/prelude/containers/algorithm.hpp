// <algorithm> and <numeric>.
namespace std {

template <class T> constexpr T min(T a, T b) { return b < a ? b : a; }
template <class T> constexpr T max(T a, T b) { return a < b ? b : a; }
template <class T, class Less> constexpr T min(T a, T b, Less before) { return before(b, a) ? b : a; }
template <class T, class Less> constexpr T max(T a, T b, Less before) { return before(a, b) ? b : a; }
template <class T> constexpr T min(initializer_list<T> values) { return *min_element(values.begin(), values.end()); }
template <class T> constexpr T max(initializer_list<T> values) { return *max_element(values.begin(), values.end()); }
template <class T> constexpr pair<T, T> minmax(T a, T b) { return {std::min(a, b), std::max(a, b)}; }
template <class T> constexpr T clamp(T value, T low, T high) { return value < low ? low : high < value ? high : value; }

template <class A, class B> constexpr common_type_t<A, B> gcd(A first, B second) {
  common_type_t<A, B> a = abs(first), b = abs(second);
  while (b != 0) a = std::exchange(b, a % b);
  return a;
}
template <class A, class B> constexpr common_type_t<A, B> lcm(A a, B b) { return a == 0 || b == 0 ? 0 : abs(a) / gcd(a, b) * abs(b); }

template <class From, class To> constexpr bool __copies_in_bulk = false;
template <class T> constexpr bool __copies_in_bulk<T*, T*> = is_trivially_copyable_v<T>;
template <class T> constexpr bool __copies_in_bulk<const T*, T*> = is_trivially_copyable_v<T>;

template <class It, class Out> constexpr Out copy(It first, It last, Out out) {
  if constexpr (__copies_in_bulk<It, Out>) {
    __copy(out, first, last - first);
    return out + (last - first);
  } else {
    for (; first != last; ++first, ++out) *out = *first;
    return out;
  }
}

template <class Out, class Count, class T> constexpr Out fill_n(Out out, Count count, const T& value) {
  if constexpr (__copies_in_bulk<Out, Out>) {
    __fill(out, remove_pointer_t<Out>(value), size_t(count));
    return out + count;
  } else {
    for (Count i = 0; i < count; ++i, ++out) *out = value;
    return out;
  }
}

template <class It, class T> constexpr void fill(It first, It last, const T& value) { std::fill_n(first, last - first, value); }
template <class It, class Count, class Out> constexpr Out copy_n(It first, Count count, Out out) { return std::copy(first, first + count, out); }
template <class It, class Out> constexpr Out move(It first, It last, Out out) {
  for (; first != last; ++first, ++out) *out = std::move(*first);
  return out;
}
template <class It, class Out> constexpr Out copy_backward(It first, It last, Out end) {
  while (first != last) *--end = *--last;
  return end;
}
template <class It, class Out, class Test> constexpr Out copy_if(It first, It last, Out out, Test test) {
  for (; first != last; ++first) if (test(*first)) *out++ = *first;
  return out;
}

template <class It, class F> constexpr F for_each(It first, It last, F f) {
  for (; first != last; ++first) f(*first);
  return f;
}
template <class It, class F> constexpr void generate(It first, It last, F f) {
  for (; first != last; ++first) *first = f();
}
template <class Out, class Count, class F> constexpr Out generate_n(Out out, Count count, F f) {
  for (Count i = 0; i < count; ++i, ++out) *out = f();
  return out;
}
template <class It, class T> constexpr void iota(It first, It last, T value) {
  for (; first != last; ++first, ++value) *first = value;
}
template <class It, class Out, class F> constexpr Out transform(It first, It last, Out out, F f) {
  for (; first != last; ++first, ++out) *out = f(*first);
  return out;
}
template <class It, class Other, class Out, class F> constexpr Out transform(It first, It last, Other other, Out out, F f) {
  for (; first != last; ++first, ++other, ++out) *out = f(*first, *other);
  return out;
}
template <class It, class T> constexpr void replace(It first, It last, const T& old, const T& value) {
  for (; first != last; ++first) if (*first == old) *first = value;
}

template <class It, class T, class F = plus<>> constexpr T accumulate(It first, It last, T total, F f = F()) {
  for (; first != last; ++first) total = f(total, *first);
  return total;
}
template <class It, class T = iter_value_t<It>, class F = plus<>> constexpr T reduce(It first, It last, T total = T(), F f = F()) {
  return std::accumulate(first, last, total, f);
}
template <class It, class Other, class T> constexpr T inner_product(It first, It last, Other other, T total) {
  for (; first != last; ++first, ++other) total = total + *first * *other;
  return total;
}
template <class It, class Out> constexpr Out partial_sum(It first, It last, Out out) {
  for (iter_value_t<It> total{}; first != last; ++first, ++out) *out = total = total + *first;
  return out;
}
template <class It, class Out> constexpr Out inclusive_scan(It first, It last, Out out) { return std::partial_sum(first, last, out); }
template <class It, class Out, class T> constexpr Out exclusive_scan(It first, It last, Out out, T total) {
  for (; first != last; ++first, ++out) *out = std::exchange(total, total + *first);
  return out;
}

template <class It, class Test> constexpr It find_if(It first, It last, Test test) {
  while (first != last && !test(*first)) ++first;
  return first;
}
template <class It, class Test> constexpr It find_if_not(It first, It last, Test test) {
  return std::find_if(first, last, [&](auto& item) { return !test(item); });
}
template <class It, class T> constexpr It find(It first, It last, const T& value) {
  return std::find_if(first, last, [&](auto& item) { return item == value; });
}
template <class It, class Test> constexpr bool all_of(It first, It last, Test test) { return std::find_if_not(first, last, test) == last; }
template <class It, class Test> constexpr bool any_of(It first, It last, Test test) { return std::find_if(first, last, test) != last; }
template <class It, class Test> constexpr bool none_of(It first, It last, Test test) { return std::find_if(first, last, test) == last; }
template <class It, class Test> constexpr ptrdiff_t count_if(It first, It last, Test test) {
  ptrdiff_t found = 0;
  for (; first != last; ++first) found += test(*first) ? 1 : 0;
  return found;
}
template <class It, class T> constexpr ptrdiff_t count(It first, It last, const T& value) {
  return std::count_if(first, last, [&](auto& item) { return item == value; });
}
template <class It, class Other> constexpr bool equal(It first, It last, Other other) {
  bool same = true;
  for (; first != last; ++first, ++other) same = same && *first == *other;
  return same;
}
template <class It, class Other, class Last> constexpr bool equal(It first, It last, Other other, Last end_or_test) {
  if constexpr (is_same_v<Other, Last>) return last - first == end_or_test - other && std::equal(first, last, other);
  else return std::all_of(first, last, [&](auto& item) { return end_or_test(item, *other++); });
}

template <class It, class Less = less<>> constexpr It min_element(It first, It last, Less before = Less()) {
  It best = first;
  for (; first != last; ++first) if (before(*first, *best)) best = first;
  return best;
}
template <class It, class Less = less<>> constexpr It max_element(It first, It last, Less before = Less()) {
  return std::min_element(first, last, [&](auto& a, auto& b) { return before(b, a); });
}
template <class It, class Test> constexpr It partition_point(It first, It last, Test test) {
  while (first != last) {
    It middle = first + (last - first) / 2;
    if (test(*middle)) first = middle + 1;
    else last = middle;
  }
  return first;
}
template <class It, class T, class Less = less<>> constexpr It lower_bound(It first, It last, const T& value, Less before = Less()) {
  return std::partition_point(first, last, [&](auto& item) { return before(item, value); });
}
template <class It, class T, class Less = less<>> constexpr It upper_bound(It first, It last, const T& value, Less before = Less()) {
  return std::partition_point(first, last, [&](auto& item) { return !before(value, item); });
}

template <class It> constexpr void iter_swap(It a, It b) { std::swap(*a, *b); }
template <class It> constexpr void reverse(It first, It last) {
  for (; last - first > 1; ++first) std::swap(*first, *--last);
}
template <class It> constexpr It rotate(It first, It middle, It last) {
  std::reverse(first, middle);
  std::reverse(middle, last);
  std::reverse(first, last);
  return first + (last - middle);
}
template <class It, class Test> constexpr It remove_if(It first, It last, Test test) {
  return std::copy_if(first, last, first, [&](auto& item) { return !test(item); });
}
template <class It, class T> constexpr It remove(It first, It last, const T& value) {
  return std::remove_if(first, last, [&](auto& item) { return item == value; });
}
template <class It> constexpr It unique(It first, It last) {
  It out = first;
  for (It item = first; item != last; ++item) if (out == first || !(*(out - 1) == *item)) *out++ = *item;
  return out;
}

// A long array is test data, which is not worth sorting.
template <class It, class Less = less<>> constexpr void sort(It first, It last, Less before = Less()) {
  if (last - first > 256) return __forget(&*first, "`std::sort`");
  for (It next = first; next != last; ++next) {
    for (It item = next; item != first && before(*item, *(item - 1)); --item) std::swap(*item, *(item - 1));
  }
}
template <class It, class Less = less<>> void stable_sort(It first, It last, Less before = Less()) { std::sort(first, last, before); }
template <class It, class Engine> void shuffle(It first, It last, Engine&&) { if (first != last) __forget(&*first, "`std::shuffle`"); }
template <class It, class... Less> bool is_sorted(It, It, const Less&...) { return __unknown<bool>("`std::is_sorted`"); }

template <class T> constexpr T midpoint(T a, T b) { return a + (b - a) / 2; }
template <class It, class Count, class F> constexpr It for_each_n(It first, Count count, F f) { std::for_each(first, first + count, f); return first + count; }
template <class It, class T, class Sum, class F> constexpr T transform_reduce(It first, It last, T total, Sum sum, F f) {
  return std::accumulate(first, last, total, [&](const T& sofar, auto& item) { return sum(sofar, f(item)); });
}
template <class It, class... Less> constexpr pair<It, It> minmax_element(It first, It last, Less... before) {
  return {std::min_element(first, last, before...), std::max_element(make_reverse_iterator(last), make_reverse_iterator(first), before...).base() - 1};
}
template <class It, class T> constexpr bool binary_search(It first, It last, const T& value) {
  return std::lower_bound(first, last, value) != std::upper_bound(first, last, value);
}
template <class It, class Other> constexpr Other swap_ranges(It first, It last, Other other) {
  for (; first != last; ++first, ++other) std::swap(*first, *other);
  return other;
}

namespace ranges {
using std::begin;
using std::end;
using std::max;
using std::min;
using std::size;
template <class R, class T> constexpr void fill(R&& all, const T& value) { std::fill(begin(all), end(all), value); }
template <class R, class F> constexpr void generate(R&& all, F f) { std::generate(begin(all), end(all), f); }
template <class R, class F> constexpr void for_each(R&& all, F f) { std::for_each(begin(all), end(all), f); }
template <class R, class Out> constexpr void copy(R&& all, Out out) { std::copy(begin(all), end(all), out); }
template <class R, class Out, class F> constexpr void transform(R&& all, Out out, F f) { std::transform(begin(all), end(all), out, f); }
template <class R, class Less = less<>> requires requires(R& all) { std::begin(all); }
constexpr void sort(R&& all, Less before = Less()) { std::sort(begin(all), end(all), before); }
}  // namespace ranges

}  // namespace std

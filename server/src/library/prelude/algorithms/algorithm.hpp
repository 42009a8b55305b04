// The algorithms that search, copy and rearrange without needing an order.
namespace std {

// The elaborator drops such an argument.
struct __execution_policy {};
namespace execution {
constexpr __execution_policy seq{}, par{}, unseq{}, par_unseq{};
}

// A number is passed by value, so that the call is a plain selection in hardware. For a class the result must be the object itself.
template <class T> concept __by_value = is_arithmetic_v<T> || __trait<T>("number");
template <class T> requires __by_value<T> [[pipelens::chooses]] constexpr T min(T a, T b) { return b < a ? b : a; }
template <class T> requires __by_value<T> [[pipelens::chooses]] constexpr T max(T a, T b) { return a < b ? b : a; }
template <class T> requires (!__by_value<T>) constexpr const T& min(const T& a, const T& b) { return b < a ? b : a; }
template <class T> requires (!__by_value<T>) constexpr const T& max(const T& a, const T& b) { return a < b ? b : a; }
template <class T, class Less> constexpr const T& min(const T& a, const T& b, Less before) { return before(b, a) ? b : a; }
template <class T, class Less> constexpr const T& max(const T& a, const T& b, Less before) { return before(a, b) ? b : a; }
template <class T, class... Less> constexpr T min(initializer_list<T> values, Less... before) { return *min_element(values.begin(), values.end(), before...); }
template <class T, class... Less> constexpr T max(initializer_list<T> values, Less... before) { return *max_element(values.begin(), values.end(), before...); }
template <class T, class Less = less<>> constexpr pair<const T&, const T&> minmax(const T& a, const T& b, Less before = Less()) {
  bool swaps = before(b, a);
  return {swaps ? b : a, swaps ? a : b};
}
template <class T, class... Less> constexpr pair<T, T> minmax(initializer_list<T> values, Less... before) {
  auto ends = minmax_element(values.begin(), values.end(), before...);
  return {*ends.first, *ends.second};
}
template <class T> [[pipelens::chooses]] constexpr T clamp(T value, T low, T high) { return value < low ? low : high < value ? high : value; }
template <class T, class Less> constexpr const T& clamp(const T& value, const T& low, const T& high, Less before) {
  return before(value, low) ? low : before(high, value) ? high : value;
}

template <class From, class To> constexpr bool __copies_in_bulk = false;
template <class T> constexpr bool __copies_in_bulk<T*, T*> = __trait<T>("copied_as_bytes");
template <class T> constexpr bool __copies_in_bulk<const T*, T*> = __trait<T>("copied_as_bytes");

template <class It, class Out> constexpr Out copy(It first, It last, Out out) {
  if constexpr (__copies_in_bulk<It, Out>) {
    __copy(out, first, last - first);
    return out + (last - first);
  } else {
    for (; first != last; ++first, ++out) *out = *first;
    return out;
  }
}
template <class It, class Count, class Out> constexpr Out copy_n(It first, Count count, Out out) {
  if constexpr (__copies_in_bulk<It, Out>) return std::copy(first, first + (count > 0 ? count : 0), out);
  else {
    // A stream's iterator must not read past the last element.
    for (Count i = 0; i < count; ++out) {
      *out = *first;
      if (++i < count) ++first;
    }
    return out;
  }
}
template <class It, class Out> constexpr Out move(It first, It last, Out out) {
  if constexpr (__copies_in_bulk<It, Out>) return std::copy(first, last, out);
  else {
    for (; first != last; ++first, ++out) *out = std::move(*first);
    return out;
  }
}
template <class It, class Out> constexpr Out copy_backward(It first, It last, Out end) {
  while (first != last) *--end = *--last;
  return end;
}
template <class It, class Out> constexpr Out move_backward(It first, It last, Out end) {
  while (first != last) *--end = std::move(*--last);
  return end;
}
template <class It, class Out, class Test> constexpr Out copy_if(It first, It last, Out out, Test test) {
  for (; first != last; ++first) if (test(*first)) *out++ = *first;
  return out;
}

template <class Out, class Count, class T> constexpr Out fill_n(Out out, Count count, const T& value) {
  if constexpr (__copies_in_bulk<Out, Out>) {
    size_t length = count > 0 ? size_t(count) : 0;
    __fill(out, remove_pointer_t<Out>(value), length);
    return out + length;
  } else {
    for (Count i = 0; i < count; ++i, ++out) *out = value;
    return out;
  }
}
template <class It, class T> constexpr void fill(It first, It last, const T& value) {
  if constexpr (__copies_in_bulk<It, It>) __fill(first, remove_pointer_t<It>(value), last - first);
  else for (; first != last; ++first) *first = value;
}

template <class It, class F> constexpr F for_each(It first, It last, F f) {
  for (; first != last; ++first) f(*first);
  return f;
}
template <class It, class Count, class F> constexpr It for_each_n(It first, Count count, F f) {
  for (Count i = 0; i < count; ++i, ++first) f(*first);
  return first;
}
template <class It, class F> constexpr void generate(It first, It last, F f) {
  for (; first != last; ++first) *first = f();
}
template <class Out, class Count, class F> constexpr Out generate_n(Out out, Count count, F f) {
  for (Count i = 0; i < count; ++i, ++out) *out = f();
  return out;
}
template <class It, class Out, class F> constexpr Out transform(It first, It last, Out out, F f) {
  for (; first != last; ++first, ++out) *out = f(*first);
  return out;
}
template <class It, class Other, class Out, class F> constexpr Out transform(It first, It last, Other other, Out out, F f) {
  for (; first != last; ++first, ++other, ++out) *out = f(*first, *other);
  return out;
}

template <class T> struct __equals {
  const T& value;
  template <class U> constexpr bool operator()(U&& item) const { return item == value; }
};
template <class Test> struct __fails {
  Test& test;
  template <class U> constexpr bool operator()(U&& item) const { return !test(item); }
};

template <class It, class Test, class T> constexpr void replace_if(It first, It last, Test test, const T& value) {
  for (; first != last; ++first) if (test(*first)) *first = value;
}
template <class It, class T> constexpr void replace(It first, It last, const T& old, const T& value) { std::replace_if(first, last, __equals<T>{old}, value); }
template <class It, class Out, class Test, class T> constexpr Out replace_copy_if(It first, It last, Out out, Test test, const T& value) {
  for (; first != last; ++first, ++out) *out = test(*first) ? value : *first;
  return out;
}
template <class It, class Out, class T> constexpr Out replace_copy(It first, It last, Out out, const T& old, const T& value) {
  return std::replace_copy_if(first, last, out, __equals<T>{old}, value);
}

template <class It, class Test> constexpr It find_if(It first, It last, Test test) {
  while (first != last && !test(*first)) ++first;
  return first;
}
template <class It, class Test> constexpr It find_if_not(It first, It last, Test test) { return std::find_if(first, last, __fails<Test>{test}); }
template <class It, class T> constexpr It find(It first, It last, const T& value) { return std::find_if(first, last, __equals<T>{value}); }
template <class It, class Test> constexpr bool all_of(It first, It last, Test test) { return std::find_if_not(first, last, test) == last; }
template <class It, class Test> constexpr bool any_of(It first, It last, Test test) { return std::find_if(first, last, test) != last; }
template <class It, class Test> constexpr bool none_of(It first, It last, Test test) { return std::find_if(first, last, test) == last; }
template <class It, class Test> constexpr ptrdiff_t count_if(It first, It last, Test test) {
  ptrdiff_t found = 0;
  for (; first != last; ++first) found += test(*first) ? 1 : 0;
  return found;
}
template <class It, class T> constexpr ptrdiff_t count(It first, It last, const T& value) { return std::count_if(first, last, __equals<T>{value}); }

template <class It, class Other, class Same> constexpr pair<It, Other> mismatch(It first, It last, Other other, Other end, Same same) {
  while (first != last && other != end && same(*first, *other)) ++first, ++other;
  return {first, other};
}
template <class It, class Other, class Last = equal_to<>> constexpr pair<It, Other> mismatch(It first, It last, Other other, Last end_or_test = Last()) {
  if constexpr (is_same_v<Other, Last>) return std::mismatch(first, last, other, end_or_test, equal_to<>());
  else {
    while (first != last && end_or_test(*first, *other)) ++first, ++other;
    return {first, other};
  }
}
template <class It, class Other> constexpr bool equal(It first, It last, Other other) {
  bool same = true;
  for (; first != last; ++first, ++other) same = same && *first == *other;
  return same;
}
template <class It, class Other, class Same> constexpr bool equal(It first, It last, Other other, Other end, Same same) {
  return std::distance(first, last) == std::distance(other, end) && std::mismatch(first, last, other, same).first == last;
}
template <class It, class Other, class Last> constexpr bool equal(It first, It last, Other other, Last end_or_test) {
  if constexpr (is_same_v<Other, Last>) return std::distance(first, last) == std::distance(other, end_or_test) && std::equal(first, last, other);
  else return std::mismatch(first, last, other, end_or_test).first == last;
}
template <class It, class Other> constexpr bool is_permutation(It first, It last, Other other) {
  Other end = std::next(other, std::distance(first, last));
  return std::all_of(first, last, [&](auto&& item) { return std::count(first, last, item) == std::count(other, end, item); });
}
template <class It, class Other> constexpr bool is_permutation(It first, It last, Other other, Other end) {
  return std::distance(first, last) == std::distance(other, end) && std::is_permutation(first, last, other);
}

template <class It, class Same = equal_to<>> constexpr It adjacent_find(It first, It last, Same same = Same()) {
  if (first == last) return last;
  for (It second = std::next(first); second != last; ++first, ++second) if (same(*first, *second)) return first;
  return last;
}
template <class It, class Other, class Same = equal_to<>> constexpr It search(It first, It last, Other part, Other end, Same same = Same()) {
  while (first != last && std::mismatch(first, last, part, end, same).second != end) ++first;
  return first;
}
template <class It, class Other, class Same = equal_to<>> constexpr It find_end(It first, It last, Other part, Other end, Same same = Same()) {
  It found = last;
  for (; part != end && (first = std::search(first, last, part, end, same)) != last; ++first) found = first;
  return found;
}
template <class It, class Count, class T> constexpr It search_n(It first, It last, Count count, const T& value) {
  Count run = 0;
  for (It item = first; run < count; ++item) {
    if (item == last) return last;
    run = *item == value ? run + 1 : 0;
    if (run == 0) first = std::next(item);
  }
  return first;
}
template <class It, class Other, class Same = equal_to<>> constexpr It find_first_of(It first, It last, Other wanted, Other end, Same same = Same()) {
  return std::find_if(first, last, [&](auto&& item) { return std::any_of(wanted, end, [&](auto&& other) { return same(item, other); }); });
}

template <class A, class B> constexpr void iter_swap(A a, B b) { swap(*a, *b); }
template <class It, class Other> constexpr Other swap_ranges(It first, It last, Other other) {
  for (; first != last; ++first, ++other) std::iter_swap(first, other);
  return other;
}
template <class It> constexpr void reverse(It first, It last) {
  for (; first != last && first != --last; ++first) std::iter_swap(first, last);
}
template <class It, class Out> constexpr Out reverse_copy(It first, It last, Out out) {
  while (first != last) *out++ = *--last;
  return out;
}
template <class It> constexpr It rotate(It first, It middle, It last) {
  std::reverse(first, middle);
  std::reverse(middle, last);
  std::reverse(first, last);
  return std::next(first, std::distance(middle, last));
}
template <class It, class Out> constexpr Out rotate_copy(It first, It middle, It last, Out out) { return std::copy(first, middle, std::copy(middle, last, out)); }
template <class It> constexpr It shift_left(It first, It last, ptrdiff_t n) {
  return n == 0 ? last : n >= std::distance(first, last) ? first : std::move(std::next(first, n), last, first);
}
template <class It> constexpr It shift_right(It first, It last, ptrdiff_t n) {
  return n == 0 ? first : n >= std::distance(first, last) ? last : std::move_backward(first, std::prev(last, n), last);
}

template <class It, class Test> constexpr It remove_if(It first, It last, Test test) {
  It out = first;
  for (; first != last; ++first) {
    if (test(*first)) continue;
    if (out != first) *out = std::move(*first);
    ++out;
  }
  return out;
}
template <class It, class T> constexpr It remove(It first, It last, const T& value) { return std::remove_if(first, last, __equals<T>{value}); }
template <class It, class Out, class Test> constexpr Out remove_copy_if(It first, It last, Out out, Test test) {
  return std::copy_if(first, last, out, __fails<Test>{test});
}
template <class It, class Out, class T> constexpr Out remove_copy(It first, It last, Out out, const T& value) {
  return std::remove_copy_if(first, last, out, __equals<T>{value});
}
template <class It, class Same = equal_to<>> constexpr It unique(It first, It last, Same same = Same()) {
  if (first == last) return last;
  It kept = first;
  while (++first != last) if (!same(*kept, *first) && ++kept != first) *kept = std::move(*first);
  return ++kept;
}
template <class It, class Out, class Same = equal_to<>> constexpr Out unique_copy(It first, It last, Out out, Same same = Same()) {
  for (It kept = last; first != last; ++first) if (kept == last || !same(*kept, *first)) *out++ = *(kept = first);
  return out;
}

template <class It, class Test> constexpr It partition(It first, It last, Test test) {
  for (;; ++first) {
    while (first != last && test(*first)) ++first;
    if (first == last) return first;
    do --last;
    while (first != last && !test(*last));
    if (first == last) return first;
    std::iter_swap(first, last);
  }
}
template <class It, class Test> It stable_partition(It first, It last, Test test) {
  vector<iter_value_t<It>> rest;
  It middle = std::remove_if(first, last, [&](auto&& item) { return !test(item) && (rest.push_back(std::move(item)), true); });
  std::move(rest.begin(), rest.end(), middle);
  return middle;
}
template <class It, class Yes, class No, class Test> constexpr pair<Yes, No> partition_copy(It first, It last, Yes yes, No no, Test test) {
  for (; first != last; ++first) {
    if (test(*first)) *yes++ = *first;
    else *no++ = *first;
  }
  return {yes, no};
}
template <class It, class Test> constexpr bool is_partitioned(It first, It last, Test test) {
  return std::none_of(std::find_if_not(first, last, test), last, test);
}

// As in libstdc++, one random number picks two positions if the engine's range is wide enough.
template <class It, class Engine> void shuffle(It first, It last, Engine&& engine) {
  size_t count = last - first, done = 1;
  if (count == 0) return;
  auto below = [&](size_t bound) { return uniform_int_distribution<size_t>(0, bound - 1)(engine); };
  bool in_pairs = size_t(engine.max() - engine.min()) / count >= count;
  for (; done < count && (!in_pairs || (count - done) % 2 == 1); done++) std::iter_swap(first + done, first + below(done + 1));
  for (; done < count; done += 2) {
    size_t both = below((done + 1) * (done + 2));
    std::iter_swap(first + done, first + both / (done + 2));
    std::iter_swap(first + done + 1, first + both % (done + 2));
  }
}
// As in libstdc++, one random number decides on two elements while the engine's range is wide enough.
template <class It, class Out, class Engine> requires __bidirectional<It> Out sample(It first, It last, Out out, size_t wanted, Engine&& engine) {
  size_t left = std::distance(first, last);
  if (left == 0) return out;
  wanted = std::min(wanted, left);
  auto below = [&](size_t bound) { return uniform_int_distribution<size_t>(0, bound - 1)(engine); };
  auto decide = [&](size_t drawn) {
    if (drawn < wanted) *out++ = *first, wanted--;
    ++first, left--;
  };
  for (bool in_pairs = size_t(engine.max() - engine.min()) / left >= left; in_pairs && wanted > 0 && left >= 2;) {
    size_t both = below(left * (left - 1)), second = both % (left - 1);
    decide(both / (left - 1));
    decide(second);
  }
  while (wanted > 0) decide(below(left));
  return out;
}
template <class It> void random_shuffle(It first, It last) {
  for (ptrdiff_t i = 1; i < last - first; i++) std::iter_swap(first + i, first + rand() % (i + 1));
}

}  // namespace std

// The algorithms that need an order. Those that are not stable leave equal elements where libstdc++ leaves them.
namespace std {

template <class It, class Less = less<>> constexpr It min_element(It first, It last, Less before = Less()) {
  It best = first;
  if (first != last) while (++first != last) if (before(*first, *best)) best = first;
  return best;
}
template <class It, class Less = less<>> constexpr It max_element(It first, It last, Less before = Less()) {
  return std::min_element(first, last, [&](auto&& a, auto&& b) { return before(b, a); });
}
template <class It, class Less = less<>> constexpr pair<It, It> minmax_element(It first, It last, Less before = Less()) {
  return {std::min_element(first, last, before), std::min_element(first, last, [&](auto&& a, auto&& b) { return !before(a, b); })};
}
template <class It, class Other, class Less = less<>> constexpr bool lexicographical_compare(It first, It last, Other other, Other end, Less before = Less()) {
  for (; first != last && other != end; ++first, ++other) {
    if (before(*first, *other)) return true;
    if (before(*other, *first)) return false;
  }
  return other != end;
}
template <class It, class Less = less<>> constexpr It is_sorted_until(It first, It last, Less before = Less()) {
  first = std::adjacent_find(first, last, [&](auto&& a, auto&& b) { return before(b, a); });
  return first == last ? last : ++first;
}
template <class It, class Less = less<>> constexpr bool is_sorted(It first, It last, Less before = Less()) { return std::is_sorted_until(first, last, before) == last; }

template <class It, class Test> constexpr It partition_point(It first, It last, Test test) {
  for (ptrdiff_t count = std::distance(first, last); count > 0;) {
    It middle = std::next(first, count / 2);
    bool passes = test(*middle);
    if (passes) first = ++middle;
    count = passes ? count - count / 2 - 1 : count / 2;
  }
  return first;
}
template <class It, class T, class Less = less<>> constexpr It lower_bound(It first, It last, const T& value, Less before = Less()) {
  return std::partition_point(first, last, [&](auto&& item) { return before(item, value); });
}
template <class It, class T, class Less = less<>> constexpr It upper_bound(It first, It last, const T& value, Less before = Less()) {
  return std::partition_point(first, last, [&](auto&& item) { return !before(value, item); });
}
template <class It, class T, class Less = less<>> constexpr pair<It, It> equal_range(It first, It last, const T& value, Less before = Less()) {
  return {std::lower_bound(first, last, value, before), std::upper_bound(first, last, value, before)};
}
template <class It, class T, class Less = less<>> constexpr bool binary_search(It first, It last, const T& value, Less before = Less()) {
  first = std::lower_bound(first, last, value, before);
  return first != last && !before(value, *first);
}

template <class It, class T, class Less> constexpr void __sift_up(It heap, ptrdiff_t hole, ptrdiff_t top, T& value, Less& before) {
  for (; hole > top && before(heap[(hole - 1) / 2], value); hole = (hole - 1) / 2) heap[hole] = std::move(heap[(hole - 1) / 2]);
  heap[hole] = std::move(value);
}
// Moves the hole at `top` down to a leaf, and then lets the element at `source` rise from there.
template <class It, class Less> constexpr void __refill_heap(It heap, ptrdiff_t top, ptrdiff_t count, It source, Less& before) {
  iter_value_t<It> value = std::move(*source);
  if (source != heap + top) *source = std::move(heap[top]);
  ptrdiff_t hole = top;
  for (ptrdiff_t child = 2 * hole + 1; child < count; hole = child, child = 2 * hole + 1) {
    if (child + 1 < count && !before(heap[child + 1], heap[child])) child++;
    heap[hole] = std::move(heap[child]);
  }
  __sift_up(heap, hole, top, value, before);
}
template <class It, class Less = less<>> constexpr void push_heap(It first, It last, Less before = Less()) {
  iter_value_t<It> value = std::move(last[-1]);
  __sift_up(first, last - first - 1, 0, value, before);
}
template <class It, class Less = less<>> constexpr void pop_heap(It first, It last, Less before = Less()) {
  if (last - first > 1) __refill_heap(first, 0, last - first - 1, last - 1, before);
}
template <class It, class Less = less<>> constexpr void make_heap(It first, It last, Less before = Less()) {
  for (ptrdiff_t parent = (last - first) / 2 - 1; parent >= 0; parent--) __refill_heap(first, parent, last - first, first + parent, before);
}
template <class It, class Less = less<>> constexpr void sort_heap(It first, It last, Less before = Less()) {
  for (; last - first > 1; --last) std::pop_heap(first, last, before);
}
template <class It, class Less = less<>> constexpr bool is_heap(It first, It last, Less before = Less()) {
  for (ptrdiff_t child = 1; child < last - first; child++) if (before(first[(child - 1) / 2], first[child])) return false;
  return true;
}

template <class It, class Less> constexpr void __heap_of_least(It first, It middle, It last, Less& before) {
  std::make_heap(first, middle, before);
  for (It item = middle; item != last; ++item) if (before(*item, *first)) __refill_heap(first, 0, middle - first, item, before);
}
template <class It, class Less = less<>> constexpr void partial_sort(It first, It middle, It last, Less before = Less()) {
  __heap_of_least(first, middle, last, before);
  std::sort_heap(first, middle, before);
}

// From `guarded` on, some earlier element is known to be no greater.
template <class It, class Less> constexpr void __insertion_sort(It first, It guarded, It last, Less& before) {
  if (first == last) return;
  for (It item = first + 1; item != last; ++item) {
    bool is_least = item < guarded && before(*item, *first);
    iter_value_t<It> value = std::move(*item);
    It hole = item;
    for (; hole != first && (is_least || before(value, hole[-1])); --hole) *hole = std::move(hole[-1]);
    *hole = std::move(value);
  }
}

// Splits a range around the median of three of its elements, and gives the start of the upper part.
template <class It, class Less> constexpr It __split(It first, It last, Less& before) {
  It a = first + 1, b = first + (last - first) / 2, c = last - 1;
  std::iter_swap(first, before(*a, *b) ? (before(*b, *c) ? b : before(*a, *c) ? c : a) : before(*a, *c) ? a : before(*b, *c) ? c : b);
  for (It low = first + 1, end = last;; ++low) {
    while (low != end && before(*low, *first)) ++low;
    do --last;
    while (last != first && before(*first, *last));
    if (!(low < last)) return low;
    std::iter_swap(low, last);
  }
}

constexpr int __most_splits(ptrdiff_t count) {
  int splits = 0;
  for (; count > 1; count /= 2) splits += 2;
  return splits;
}

template <class It, class Less = less<>> constexpr void sort(It first, It last, Less before = Less()) {
  struct Part { ptrdiff_t start, end; int splits; };
  Part waiting[130] = {{0, last - first, __most_splits(last - first)}};
  for (int count = 1; count > 0;) {
    Part part = waiting[--count];
    if (part.end - part.start <= 16) continue;
    if (part.splits == 0) {
      std::partial_sort(first + part.start, first + part.end, first + part.end, before);
      continue;
    }
    ptrdiff_t cut = __split(first + part.start, first + part.end, before) - first;
    waiting[count++] = {part.start, cut, part.splits - 1};
    waiting[count++] = {cut, part.end, part.splits - 1};
  }
  __insertion_sort(first, last - first > 16 ? first + 16 : last, last, before);
}

template <class It, class Less = less<>> constexpr void nth_element(It first, It nth, It last, Less before = Less()) {
  if (nth == last) return;
  for (int splits = __most_splits(last - first); last - first > 3; splits--) {
    if (splits == 0) {
      __heap_of_least(first, nth + 1, last, before);
      return std::iter_swap(first, nth);
    }
    It cut = __split(first, last, before);
    if (cut <= nth) first = cut;
    else last = cut;
  }
  __insertion_sort(first, last, last, before);
}

template <class It, class Other, class Out, class Less = less<>> constexpr Out merge(It first, It last, Other other, Other end, Out out, Less before = Less()) {
  for (; first != last && other != end; ++out) {
    if (before(*other, *first)) *out = *other++;
    else *out = *first++;
  }
  return std::copy(other, end, std::copy(first, last, out));
}
template <class It, class Less> void __merge_through(vector<iter_value_t<It>>& spare, It first, It middle, It last, Less& before) {
  spare.assign(make_move_iterator(first), make_move_iterator(middle));
  for (auto item = spare.begin(); item != spare.end(); ++first) {
    if (middle != last && before(*middle, *item)) *first = std::move(*middle++);
    else *first = std::move(*item++);
  }
}
template <class It, class Less = less<>> void inplace_merge(It first, It middle, It last, Less before = Less()) {
  vector<iter_value_t<It>> spare;
  __merge_through(spare, first, middle, last, before);
}
template <class It, class Less = less<>> void stable_sort(It first, It last, Less before = Less()) {
  vector<iter_value_t<It>> spare;
  ptrdiff_t count = last - first;
  for (ptrdiff_t width = 1; width < count; width *= 2)
    for (ptrdiff_t start = 0; start + width < count; start += 2 * width)
      __merge_through(spare, first + start, first + start + width, first + std::min(start + 2 * width, count), before);
}

// Of two sorted ranges, keeps the elements that are only in the first, in both, or only in the second.
template <bool First, bool Both, bool Second, class It, class Other, class Out, class Less>
constexpr Out __combine_sets(It first, It last, Other other, Other end, Out out, Less before) {
  while (first != last || other != end) {
    bool only_first = other == end || (first != last && before(*first, *other));
    bool only_second = !only_first && (first == last || before(*other, *first));
    if (only_second && Second) *out++ = *other;
    else if (!only_second && (only_first ? First : Both)) *out++ = *first;
    if (!only_second) ++first;
    if (!only_first) ++other;
  }
  return out;
}
template <class It, class Other, class Out, class Less = less<>> constexpr Out set_union(It first, It last, Other other, Other end, Out out, Less before = Less()) {
  return __combine_sets<true, true, true>(first, last, other, end, out, before);
}
template <class It, class Other, class Out, class Less = less<>>
constexpr Out set_intersection(It first, It last, Other other, Other end, Out out, Less before = Less()) {
  return __combine_sets<false, true, false>(first, last, other, end, out, before);
}
template <class It, class Other, class Out, class Less = less<>>
constexpr Out set_difference(It first, It last, Other other, Other end, Out out, Less before = Less()) {
  return __combine_sets<true, false, false>(first, last, other, end, out, before);
}
template <class It, class Other, class Out, class Less = less<>>
constexpr Out set_symmetric_difference(It first, It last, Other other, Other end, Out out, Less before = Less()) {
  return __combine_sets<true, false, true>(first, last, other, end, out, before);
}
template <class It, class Other, class Less = less<>> constexpr bool includes(It first, It last, Other other, Other end, Less before = Less()) {
  for (; first != last && other != end && !before(*other, *first); ++first) if (!before(*first, *other)) ++other;
  return other == end;
}

template <class It, class Less = less<>> constexpr bool next_permutation(It first, It last, Less before = Less()) {
  auto back = make_reverse_iterator(last), front = make_reverse_iterator(first);
  auto pivot = std::is_sorted_until(back, front, before);
  if (pivot != front) std::iter_swap(pivot, std::upper_bound(back, pivot, *pivot, before));
  std::reverse(back, pivot);
  return pivot != front;
}
template <class It, class Less = less<>> constexpr bool prev_permutation(It first, It last, Less before = Less()) {
  return std::next_permutation(first, last, [&](auto&& a, auto&& b) { return before(b, a); });
}

template <class It, class Out, class Less = less<>> Out partial_sort_copy(It first, It last, Out out, Out end, Less before = Less()) {
  vector<iter_value_t<It>> all(first, last);
  auto middle = all.begin() + std::min<ptrdiff_t>(all.size(), end - out);
  std::partial_sort(all.begin(), middle, all.end(), before);
  return std::copy(all.begin(), middle, out);
}
template <class It, class Less = less<>> constexpr It is_heap_until(It first, It last, Less before = Less()) {
  for (ptrdiff_t i = 1; i < last - first; i++) if (before(first[(i - 1) / 2], first[i])) return first + i;
  return last;
}
template <class It, class Other> constexpr strong_ordering lexicographical_compare_three_way(It first, It last, Other other, Other end) {
  for (; first != last && other != end; ++first, ++other) if (auto order = *first <=> *other; order != 0) return order;
  return (first != last) <=> (other != end);
}

}  // namespace std

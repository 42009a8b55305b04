// How containers make and shift elements that could tell: each is copied, moved and destroyed as often as in libstdc++, and in that order.
namespace std {

// The elements that are made so far, which an exception destroys.
template <class It> struct __unfinished {
  It first, next;
  ~__unfinished() { for (; first != next; ++first) __destroy_at(&*first); }
  It keep() { return first = next; }
};

template <class T> struct __repeating {
  const T* value;
  const T& operator*() const { return *value; }
  __repeating& operator++() { return *this; }
};

template <class It> struct __moving {
  It at;
  auto&& operator*() const { return std::move(*at); }
  __moving& operator++() { ++at; return *this; }
};

template <class T> struct __moving_if_safe {
  T* at;
  decltype(auto) operator*() const { return std::move_if_noexcept(*at); }
  __moving_if_safe& operator++() { ++at; return *this; }
};

// Without a source, the elements get their default value. These two give the end of what they wrote.
template <class It, class... From> It __construct_n(It to, size_t count, From... from) {
  __unfinished<It> made{to, to};
  for (; count > 0; count--, ++made.next, (++from, ...)) __construct_at(&*made.next, *from...);
  return made.keep();
}
template <class It, class From> It __assign_n(It to, size_t count, From from) {
  for (; count > 0; count--, ++to, ++from) *to = *from;
  return to;
}
template <class From> From __skipping(From from, size_t count) {
  for (; count > 0; count--) ++from;
  return from;
}

// Inserts before `position`, with the raw storage that follows `end`.
template <class It, class From> void __insert_towards_end(It position, It end, size_t count, From from) {
  size_t after = end - position;
  if (after > count) {
    __construct_n(end, count, __moving<It>{end - count});
    std::move_backward(position, end - count, end);
  } else {
    __unfinished<It> made{end, __construct_n(end, count - after, __skipping(from, after))};
    __construct_n(made.next, after, __moving<It>{position});
    made.keep();
  }
  __assign_n(position, std::min(after, count), from);
}

// The same, with the raw storage before `begin`.
template <class It, class From> void __insert_towards_begin(It begin, It position, size_t count, From from) {
  size_t before = position - begin, moved = std::min(before, count);
  __unfinished<It> made{begin - count, __construct_n(begin - count, moved, __moving<It>{begin})};
  __construct_n(made.next, count - moved, from);
  made.keep();
  __assign_n(std::move(begin + moved, position, begin), moved, __skipping(from, count - moved));
}

// Assigns to the elements that a list or a deque has, and then adds or removes the rest.
template <class Container, class From> void __assign_elements(Container& all, size_t count, From from) {
  auto item = all.begin();
  for (; count > 0 && item != all.end(); count--, ++item, ++from) *item = *from;
  all.erase(item, all.end());
  for (; count > 0; count--, ++from) all.emplace_back(*from);
}

// It can tell an assignment from a new copy.
template <class T> constexpr bool __minds_assignment = !__trait<T>("relocatable") && is_copy_assignable_v<T>;

}  // namespace std

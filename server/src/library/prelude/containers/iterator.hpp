// <iterator>. The iterator of a contiguous container is a pointer.
namespace std {

struct input_iterator_tag {};
struct output_iterator_tag {};
struct forward_iterator_tag : input_iterator_tag {};
struct bidirectional_iterator_tag : forward_iterator_tag {};
struct random_access_iterator_tag : bidirectional_iterator_tag {};

template <class It> concept __random_access = requires(It a) { a - a; };
template <class It> concept __bidirectional = requires(It a) { --a; };

template <class It> struct __iterated { using type = remove_cvref_t<decltype(*declval<It>())>; };
template <class It> requires requires { typename It::value_type; } struct __iterated<It> { using type = typename It::value_type; };
template <class It> using iter_value_t = typename __iterated<It>::type;
template <class It> using iter_reference_t = decltype(*declval<It>());
template <class It> using iter_difference_t = ptrdiff_t;

template <class It> struct iterator_traits {
  using reference = iter_reference_t<It>;
  using value_type = iter_value_t<It>;
  using pointer = remove_reference_t<reference>*;
  using difference_type = ptrdiff_t;
  using iterator_category =
      conditional_t<__random_access<It>, random_access_iterator_tag, conditional_t<__bidirectional<It>, bidirectional_iterator_tag, forward_iterator_tag>>;
};

template <class Category, class T, class Distance = ptrdiff_t, class Pointer = T*, class Reference = T&> struct iterator {
  using iterator_category = Category;
  using value_type = T;
  using difference_type = Distance;
  using pointer = Pointer;
  using reference = Reference;
};

template <class T> constexpr ptrdiff_t distance(T* first, T* last) { return last - first; }
template <class It> constexpr ptrdiff_t distance(It first, It last) {
  if constexpr (__random_access<It>) return last - first;
  else {
    ptrdiff_t steps = 0;
    for (; first != last; ++first) steps++;
    return steps;
  }
}
template <class It> constexpr void advance(It& position, ptrdiff_t n) {
  if constexpr (__random_access<It>) position += n;
  else {
    for (; n > 0; n--) ++position;
    if constexpr (__bidirectional<It>) for (; n < 0; n++) --position;
  }
}
template <class T> constexpr T* next(T* position, ptrdiff_t n = 1) { return position + n; }
template <class It> constexpr It next(It position, ptrdiff_t n = 1) { std::advance(position, n); return position; }
template <class It> constexpr It prev(It position, ptrdiff_t n = 1) { return std::next(position, -n); }

// An iterator around another one, `at`, which it moves by `Step` per element.
template <class Self, class Position, int Step> struct __stepping_iterator {
  Position at;
  constexpr Position base() const { return at; }
  constexpr Self& operator+=(ptrdiff_t n) { std::advance(at, n * Step); return static_cast<Self&>(*this); }
  constexpr Self& operator-=(ptrdiff_t n) { return *this += -n; }
  constexpr Self& operator++() { return *this += 1; }
  constexpr Self& operator--() { return *this += -1; }
  constexpr Self operator++(int) { Self old = static_cast<Self&>(*this); *this += 1; return old; }
  constexpr Self operator--(int) { Self old = static_cast<Self&>(*this); *this += -1; return old; }
  constexpr Self operator+(ptrdiff_t n) const { Self moved = static_cast<const Self&>(*this); moved += n; return moved; }
  constexpr Self operator-(ptrdiff_t n) const { return *this + -n; }
  template <class P = Position> requires __random_access<P> constexpr ptrdiff_t operator-(const Self& other) const { return (at - other.at) * Step; }
  constexpr decltype(auto) operator[](ptrdiff_t n) const { return *(*this + n); }
  constexpr auto* operator->() const { return &*static_cast<const Self&>(*this); }
  constexpr bool operator==(const Self& other) const { return at == other.at; }
  constexpr bool operator!=(const Self& other) const { return at != other.at; }
  constexpr bool operator<(const Self& other) const { return *this - other < 0; }
  constexpr bool operator>(const Self& other) const { return *this - other > 0; }
  constexpr bool operator<=(const Self& other) const { return *this - other <= 0; }
  constexpr bool operator>=(const Self& other) const { return *this - other >= 0; }
};

template <class It> struct reverse_iterator : __stepping_iterator<reverse_iterator<It>, It, -1> {
  using value_type = iter_value_t<It>;
  constexpr explicit reverse_iterator(It position = It()) { this->at = position; }
  template <class Other> requires is_convertible_v<Other, It> constexpr reverse_iterator(const reverse_iterator<Other>& other) { this->at = other.at; }
  constexpr decltype(auto) operator*() const { It before = this->at; return *--before; }
};
template <class T> constexpr bool operator!=(reverse_iterator<T*> a, reverse_iterator<const T*> b) { return a.at != b.at; }
template <class It> constexpr reverse_iterator<It> make_reverse_iterator(It position) { return reverse_iterator<It>(position); }

template <class It> struct move_iterator : __stepping_iterator<move_iterator<It>, It, 1> {
  constexpr explicit move_iterator(It position = It()) { this->at = position; }
  constexpr iter_value_t<It>&& operator*() const { return std::move(*this->at); }
};
template <class It> constexpr move_iterator<It> make_move_iterator(It position) { return move_iterator<It>(position); }

template <class Self> struct __output_iterator {
  Self& operator*() { return static_cast<Self&>(*this); }
  Self& operator++() { return **this; }
  Self& operator++(int) { return **this; }
};
template <class Container> struct back_insert_iterator : __output_iterator<back_insert_iterator<Container>> {
  Container* container;
  explicit back_insert_iterator(Container& target) : container(&target) {}
  back_insert_iterator& operator=(const typename Container::value_type& value) { container->push_back(value); return *this; }
  back_insert_iterator& operator=(typename Container::value_type&& value) { container->push_back(std::move(value)); return *this; }
};
template <class Container> struct front_insert_iterator : __output_iterator<front_insert_iterator<Container>> {
  Container* container;
  explicit front_insert_iterator(Container& target) : container(&target) {}
  front_insert_iterator& operator=(const typename Container::value_type& value) { container->push_front(value); return *this; }
};
template <class Container> struct insert_iterator : __output_iterator<insert_iterator<Container>> {
  Container* container;
  typename Container::iterator position;
  insert_iterator(Container& target, typename Container::iterator at) : container(&target), position(at) {}
  insert_iterator& operator=(const typename Container::value_type& value) { position = std::next(container->insert(position, value)); return *this; }
};
template <class Container> back_insert_iterator<Container> back_inserter(Container& container) { return back_insert_iterator<Container>(container); }
template <class Container> front_insert_iterator<Container> front_inserter(Container& container) { return front_insert_iterator<Container>(container); }
template <class Container, class It> insert_iterator<Container> inserter(Container& container, It at) { return insert_iterator<Container>(container, at); }

template <class C> constexpr auto begin(C& c) -> decltype(c.begin()) { return c.begin(); }
template <class C> constexpr auto end(C& c) -> decltype(c.end()) { return c.end(); }
template <class C> constexpr auto data(C& c) -> decltype(c.data()) { return c.data(); }
template <class C> constexpr auto size(const C& c) -> decltype(c.size()) { return c.size(); }
template <class C> constexpr auto empty(const C& c) -> decltype(c.empty()) { return c.empty(); }
template <class T, size_t N> constexpr T* begin(T (&items)[N]) { return items; }
template <class T, size_t N> constexpr T* end(T (&items)[N]) { return items + N; }
template <class T, size_t N> constexpr T* data(T (&items)[N]) { return items; }
template <class T, size_t N> constexpr size_t size(const T (&items)[N]) { return N; }
template <class C> constexpr auto cbegin(const C& c) { return std::begin(c); }
template <class C> constexpr auto cend(const C& c) { return std::end(c); }
template <class C> constexpr auto rbegin(C& c) { return make_reverse_iterator(std::end(c)); }
template <class C> constexpr auto rend(C& c) { return make_reverse_iterator(std::begin(c)); }
template <class C> constexpr ptrdiff_t ssize(const C& c) { return std::size(c); }

// All that a container derives from `begin`, `end` and `size`.
template <class Self> struct __container {
  using size_type = size_t;
  using difference_type = ptrdiff_t;
  constexpr const Self& __self() const { return static_cast<const Self&>(*this); }
  constexpr bool empty() const { return __self().size() == 0; }
  constexpr auto cbegin() const { return __self().begin(); }
  constexpr auto cend() const { return __self().end(); }
  constexpr auto rbegin() const { return make_reverse_iterator(cend()); }
  constexpr auto rend() const { return make_reverse_iterator(cbegin()); }
  constexpr auto crbegin() const { return rbegin(); }
  constexpr auto crend() const { return rend(); }
  constexpr decltype(auto) front() const { return *cbegin(); }
  constexpr decltype(auto) back() const { return *--cend(); }
  constexpr bool operator==(const Self& other) const { return __self().size() == other.size() && std::equal(cbegin(), cend(), other.begin()); }
  constexpr bool operator<(const Self& other) const { return std::lexicographical_compare(cbegin(), cend(), other.begin(), other.end()); }
  constexpr bool operator>(const Self& other) const { return other < __self(); }
  constexpr bool operator<=(const Self& other) const { return !(other < __self()); }
  constexpr bool operator>=(const Self& other) const { return !(*this < other); }
};

}  // namespace std

// <iterator>. The iterator of a contiguous container is a pointer.
namespace std {

struct input_iterator_tag {};
struct output_iterator_tag {};
struct forward_iterator_tag : input_iterator_tag {};
struct bidirectional_iterator_tag : forward_iterator_tag {};
struct random_access_iterator_tag : bidirectional_iterator_tag {};

template <class It> struct iterator_traits {
  using reference = decltype(*declval<It>());
  using value_type = remove_cvref_t<reference>;
  using pointer = remove_reference_t<reference>*;
  using difference_type = ptrdiff_t;
  using iterator_category = random_access_iterator_tag;
};
template <class It> using iter_value_t = typename iterator_traits<It>::value_type;

// An iterator whose position is the pointer `at`, which moves by `Step` per element.
template <class Self, class Position, int Step> struct __stepping_iterator {
  Position at;
  constexpr Self& operator+=(ptrdiff_t n) { at += n * Step; return static_cast<Self&>(*this); }
  constexpr Self& operator-=(ptrdiff_t n) { return *this += -n; }
  constexpr Self& operator++() { return *this += 1; }
  constexpr Self& operator--() { return *this += -1; }
  constexpr Self operator++(int) { *this += 1; return *this - 1; }
  constexpr Self operator--(int) { *this += -1; return *this + 1; }
  constexpr Self operator+(ptrdiff_t n) const { return Self(at + n * Step); }
  constexpr Self operator-(ptrdiff_t n) const { return Self(at - n * Step); }
  constexpr ptrdiff_t operator-(const Self& other) const { return (at - other.at) * Step; }
  constexpr auto& operator[](ptrdiff_t n) const { return *(*this + n); }
  constexpr auto* operator->() const { return &*static_cast<const Self&>(*this); }
  constexpr bool operator==(const Self& other) const { return at == other.at; }
  constexpr bool operator!=(const Self& other) const { return at != other.at; }
  constexpr bool operator<(const Self& other) const { return *this - other < 0; }
};

template <class It> struct reverse_iterator : __stepping_iterator<reverse_iterator<It>, It, -1> {
  constexpr explicit reverse_iterator(It position = It()) { this->at = position; }
  constexpr auto& operator*() const { return *(this->at - 1); }
  constexpr It base() const { return this->at; }
};

template <class It> constexpr reverse_iterator<It> make_reverse_iterator(It position) { return reverse_iterator<It>(position); }

template <class Container> struct back_insert_iterator {
  Container* container;
  back_insert_iterator& operator*() { return *this; }
  back_insert_iterator& operator++() { return *this; }
  back_insert_iterator& operator++(int) { return *this; }
  back_insert_iterator& operator=(const typename Container::value_type& value) { container->push_back(value); return *this; }
};
template <class Container> back_insert_iterator<Container> back_inserter(Container& container) { return {&container}; }

template <class It> constexpr ptrdiff_t distance(It first, It last) { return last - first; }
template <class It> constexpr void advance(It& position, ptrdiff_t n) { position += n; }
template <class It> constexpr It next(It position, ptrdiff_t n = 1) { return position + n; }
template <class It> constexpr It prev(It position, ptrdiff_t n = 1) { return position - n; }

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
template <class C> constexpr ptrdiff_t ssize(const C& c) { return std::size(c); }

}  // namespace std

namespace std::ranges::views {
template <class T> struct __counting {
  T value;
  constexpr T operator*() const { return value; }
  constexpr void operator++() { ++value; }
  constexpr bool operator!=(__counting other) const { return value != other.value; }
};
template <class T> struct __iota {
  T first, last;
  constexpr __counting<T> begin() const { return {first}; }
  constexpr __counting<T> end() const { return {last}; }
  constexpr size_t size() const { return last - first; }
};
template <class T, class Bound> constexpr __iota<T> iota(T first, Bound last) { return {first, static_cast<T>(last)}; }
}  // namespace std::ranges::views
namespace std { namespace views = ranges::views; }

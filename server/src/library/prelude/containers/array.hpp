// <array> and <span>.
namespace std {

constexpr void __check_index(size_t index, size_t size) {
  if (index >= size) throw out_of_range(__unworded());
}

template <class T, size_t N> struct array {
  using value_type = T;
  using size_type = size_t;
  using reference = T&;
  using const_reference = const T&;
  using iterator = T*;
  using const_iterator = const T*;

  T elements[N];

  constexpr T& operator[](size_t i) { return elements[i]; }
  constexpr const T& operator[](size_t i) const { return elements[i]; }
  constexpr T& at(size_t i) { __check_index(i, N); return elements[i]; }
  constexpr const T& at(size_t i) const { __check_index(i, N); return elements[i]; }
  constexpr T& front() { return elements[0]; }
  constexpr const T& front() const { return elements[0]; }
  constexpr T& back() { return elements[N - 1]; }
  constexpr const T& back() const { return elements[N - 1]; }
  constexpr T* data() { return elements; }
  constexpr const T* data() const { return elements; }
  constexpr T* begin() { return elements; }
  constexpr const T* begin() const { return elements; }
  constexpr T* end() { return elements + N; }
  constexpr const T* end() const { return elements + N; }
  constexpr const T* cbegin() const { return elements; }
  constexpr const T* cend() const { return elements + N; }
  constexpr reverse_iterator<T*> rbegin() const { return reverse_iterator<T*>(const_cast<T*>(end())); }
  constexpr reverse_iterator<T*> rend() const { return reverse_iterator<T*>(const_cast<T*>(begin())); }
  // Static, so that a size is constant even if the array is not.
  static constexpr size_t size() { return N; }
  static constexpr size_t max_size() { return N; }
  static constexpr bool empty() { return N == 0; }
  constexpr auto crbegin() const { return make_reverse_iterator(end()); }
  constexpr auto crend() const { return make_reverse_iterator(begin()); }
  constexpr void fill(const T& value) { std::fill_n(begin(), N, value); }
  constexpr void swap(array& other) { std::swap(*this, other); }
  constexpr bool operator==(const array& other) const { return std::equal(begin(), end(), other.begin()); }
  constexpr bool operator!=(const array& other) const { return !(*this == other); }
  constexpr bool operator<(const array& other) const { return std::lexicographical_compare(begin(), end(), other.begin(), other.end()); }
  constexpr bool operator>(const array& other) const { return other < *this; }
  constexpr bool operator<=(const array& other) const { return !(other < *this); }
  constexpr bool operator>=(const array& other) const { return !(*this < other); }
};
template <class T> struct array<T, 0> {
  using value_type = T;
  using size_type = size_t;
  using reference = T&;
  using const_reference = const T&;
  using iterator = T*;
  using const_iterator = const T*;

  struct {} nothing;

  constexpr T* data() const { return nullptr; }
  constexpr T& operator[](size_t) const { return *data(); }
  constexpr T& at(size_t i) const { __check_index(i, 0); return *data(); }
  constexpr T& front() const { return *data(); }
  constexpr T& back() const { return *data(); }
  constexpr T* begin() const { return nullptr; }
  constexpr T* end() const { return nullptr; }
  constexpr const T* cbegin() const { return nullptr; }
  constexpr const T* cend() const { return nullptr; }
  constexpr auto rbegin() const { return make_reverse_iterator(end()); }
  constexpr auto rend() const { return rbegin(); }
  static constexpr size_t size() { return 0; }
  static constexpr size_t max_size() { return 0; }
  static constexpr bool empty() { return true; }
  constexpr void fill(const T&) {}
  constexpr void swap(array&) {}
  constexpr strong_ordering operator<=>(const array&) const { return strong_ordering::equal; }
  constexpr bool operator==(const array&) const { return true; }
};
template <class T, size_t N> constexpr array<remove_cv_t<T>, N> to_array(const T (&items)[N]) {
  array<remove_cv_t<T>, N> copy{};
  std::copy(items, items + N, copy.begin());
  return copy;
}
template <class T, class... Rest> array(T, Rest...) -> array<T, 1 + sizeof...(Rest)>;

template <class T, size_t N> struct tuple_size<array<T, N>> : integral_constant<size_t, N> {};
template <size_t I, class T, size_t N> struct tuple_element<I, array<T, N>> { using type = T; };
template <size_t I, class T, size_t N> constexpr T& get(const array<T, N>& values) { return const_cast<T&>(values.elements[I]); }
template <size_t I, class T, size_t N> constexpr T&& get(array<T, N>&& values) { return std::move(values.elements[I]); }

// The elements of a span, vector or string.
template <class T> struct __sequence {
  using value_type = remove_cv_t<T>;
  using size_type = size_t;
  using difference_type = ptrdiff_t;
  using reference = T&;
  using const_reference = const T&;
  using pointer = T*;
  using iterator = T*;
  using const_iterator = const T*;
  using const_pointer = const T*;
  using const_reverse_iterator = std::reverse_iterator<const T*>;
  using reverse_iterator = std::reverse_iterator<T*>;
  T* items = nullptr;
  size_t used = 0;

  constexpr size_t size() const { return used; }
  constexpr bool empty() const { return used == 0; }
  constexpr T& operator[](size_t i) const { return items[i]; }
  constexpr T& at(size_t i) const { __check_index(i, used); return items[i]; }
  constexpr T& front() const { return items[0]; }
  constexpr T& back() const { return items[used - 1]; }
  constexpr T* data() const { return items; }
  constexpr T* begin() const { return items; }
  constexpr T* end() const { return items + used; }
  constexpr T* cbegin() const { return items; }
  constexpr T* cend() const { return items + used; }
  constexpr auto rbegin() { return reverse_iterator(end()); }
  constexpr auto rend() { return reverse_iterator(begin()); }
  constexpr auto rbegin() const { return const_reverse_iterator(end()); }
  constexpr auto rend() const { return const_reverse_iterator(begin()); }
  constexpr auto crbegin() const { return rbegin(); }
  constexpr auto crend() const { return rend(); }
};

constexpr size_t dynamic_extent = size_t(-1);

template <class T, size_t Extent = dynamic_extent> struct span : __sequence<T> {
  static constexpr size_t extent = Extent;
  constexpr span() {}
  constexpr span(T* first, size_t count) { this->items = first; this->used = count; }
  constexpr span(T* first, T* last) : span(first, size_t(last - first)) {}
  template <class Container> requires requires(Container& c) { std::data(c); }
  constexpr span(Container&& container) : span(std::data(container), std::size(container)) {}
  constexpr auto rbegin() const { return make_reverse_iterator(this->end()); }
  constexpr auto rend() const { return make_reverse_iterator(this->begin()); }
  constexpr size_t size_bytes() const { return this->used * sizeof(T); }
  template <size_t Count> constexpr span<T> first() const { return first(Count); }
  template <size_t Count> constexpr span<T> last() const { return last(Count); }
  template <size_t Offset, size_t Count = dynamic_extent> constexpr span<T> subspan() const { return subspan(Offset, Count); }
  constexpr span<T> first(size_t count) const { return span<T>(this->items, count); }
  constexpr span<T> last(size_t count) const { return subspan(this->used - count); }
  constexpr span<T> subspan(size_t offset, size_t count = dynamic_extent) const {
    return span<T>(this->items + offset, std::min(count, this->used - offset));
  }
};
template <class Container> span(Container&& c) -> span<remove_pointer_t<decltype(std::data(c))>>;
template <class T, size_t N> span(T (&)[N]) -> span<T, N>;
template <class T, size_t N> span(array<T, N>&) -> span<T, N>;
template <class T> span(T*, size_t) -> span<T>;
template <class T> span(T*, T*) -> span<T>;
template <class T, size_t N> span<const byte> as_bytes(span<T, N> all) { return {reinterpret_cast<const byte*>(all.data()), all.size_bytes()}; }
template <class T, size_t N> span<byte> as_writable_bytes(span<T, N> all) { return {reinterpret_cast<byte*>(all.data()), all.size_bytes()}; }

}  // namespace std

// <vector>, <queue> and <stack>.
namespace std {

template <class It> concept __iterator = !is_arithmetic_v<It>;

template <class T, class Allocator = allocator<T>> class vector : public __sequence<T> {
  size_t room = 0;

  void grow(size_t count) { if (count > room) reserve(std::max(count, 2 * room)); }

  void destroy(T* first, T* last) {
    if constexpr (!is_trivially_destructible_v<T>) {
      for (; first != last; ++first) __destroy_at(first);
    }
  }

  // Shifts the elements from `position` on, and gives the start of the raw storage that this frees.
  T* open_gap(const T* position, size_t count) {
    size_t index = position == this->end() ? this->used : position - this->items;
    grow(this->used + count);
    __copy(this->items + index + count, this->items + index, this->used - index);
    this->used += count;
    return this->items + index;
  }

  static void construct_copies(T* to, size_t count, const T& value) {
    if constexpr (is_trivially_copyable_v<T>) __fill(to, value, count);
    else for (size_t i = 0; i < count; i++) __construct_at(to + i, value);
  }

  template <class It> static void construct_from(T* to, It first, size_t count) {
    if constexpr (__copies_in_bulk<It, T*>) __copy(to, first, count);
    else for (size_t i = 0; i < count; i++, ++first) __construct_at(to + i, *first);
  }

  // Starts afresh with `count` elements, yet to be constructed.
  T* start(size_t count, bool zeroed) {
    this->used = room = count;
    return this->items = __allocate_with<T>((Allocator*)nullptr, count, zeroed);
  }

  void take(vector& other) {
    this->items = other.items;
    this->used = other.used;
    room = other.room;
    other.used = other.room = 0;
  }

 public:
  using allocator_type = Allocator;

  // An argument of unknown type takes the first constructor that fits, so counts and values come before allocators.
  vector() {}
  explicit vector(size_t count) {
    start(count, true);
    if constexpr (!is_trivially_default_constructible_v<T>) {
      for (size_t i = 0; i < count; i++) __construct_at(this->items + i);
    }
  }
  vector(size_t count, const T& value) { construct_copies(start(count, false), count, value); }
  explicit vector(const Allocator&) {}
  vector(size_t count, const Allocator&) : vector(count) {}
  vector(size_t count, const T& value, const Allocator&) : vector(count, value) {}
  template <__iterator It> vector(It first, It last) { construct_from(start(last - first, false), first, last - first); }
  template <__iterator It> vector(It first, It last, const Allocator&) : vector(first, last) {}
  vector(initializer_list<T> values) { construct_from(start(values.count, false), values.first, values.count); }
  vector(const vector& other) { construct_from(start(other.used, false), other.items, other.used); }
  vector(vector&& other) { take(other); }
  ~vector() { destroy(this->begin(), this->end()); }

  vector& operator=(vector other) { clear(); take(other); return *this; }
  void assign(size_t count, const T& value) { *this = vector(count, value); }
  template <__iterator It> void assign(It first, It last) { *this = vector(first, last); }
  void assign(initializer_list<T> values) { *this = vector(values); }
  void swap(vector& other) { std::swap(*this, other); }

  size_t capacity() const { return room; }
  size_t max_size() const { return size_t(-1) / 2 / sizeof(T); }
  void shrink_to_fit() {}
  void clear() { destroy(this->begin(), this->end()); this->used = 0; }

  void reserve(size_t count) {
    if (count <= room) return;
    T* larger = __allocate_with<T>((Allocator*)nullptr, count, false);
    __copy(larger, this->items, this->used);
    this->items = larger;
    room = count;
  }

  template <class... Value> void resize(size_t count, const Value&... value) {
    grow(count);
    if (count < this->used) destroy(this->items + count, this->end());
    else if constexpr (sizeof...(Value) == 1 || is_trivial_v<T>) construct_copies(this->end(), count - this->used, T(value...));
    else for (size_t i = this->used; i < count; i++) __construct_at(this->items + i);
    this->used = count;
  }
  void resize(size_t count, const T& value) { resize<T>(count, value); }

  template <class... Args> T& emplace_back(Args&&... args) {
    grow(this->used + 1);
    __construct_at(this->items + this->used, std::forward<Args>(args)...);
    return this->items[this->used++];
  }
  void push_back(T value) { emplace_back(std::move(value)); }
  void pop_back() { destroy(this->end() - 1, this->end()); this->used--; }
  void __pop_front() { destroy(this->items, this->items + 1); this->items++; this->used--; room--; }

  template <class... Args> T* emplace(const T* position, Args&&... args) { return insert(position, T(std::forward<Args>(args)...)); }
  T* insert(const T* position, T value) { T* gap = open_gap(position, 1); __construct_at(gap, std::move(value)); return gap; }
  T* insert(const T* position, size_t count, T value) { T* gap = open_gap(position, count); construct_copies(gap, count, value); return gap; }
  template <__iterator It> T* insert(const T* position, It first, It last) {
    T* gap = open_gap(position, last - first);
    construct_from(gap, first, last - first);
    return gap;
  }
  T* insert(const T* position, initializer_list<T> values) { return insert(position, values.begin(), values.end()); }

  T* erase(const T* position) { return erase(position, position + 1); }
  T* erase(const T* first, const T* last) {
    T* gap = const_cast<T*>(first);
    destroy(gap, const_cast<T*>(last));
    __copy(gap, last, this->end() - last);
    this->used -= last - first;
    return gap;
  }

  bool operator==(const vector& other) const { return this->used == other.used && std::equal(this->begin(), this->end(), other.begin()); }
  bool operator!=(const vector& other) const { return !(*this == other); }
};
template <__iterator It> vector(It, It) -> vector<iter_value_t<It>>;

template <class T> struct __adaptor {
  using value_type = T;
  using size_type = size_t;
  vector<T> items;
  size_t size() const { return items.size(); }
  bool empty() const { return items.empty(); }
  void push(T value) { items.push_back(std::move(value)); }
  template <class... Args> void emplace(Args&&... args) { items.emplace_back(std::forward<Args>(args)...); }
};

template <class T, class Container = void> struct queue : __adaptor<T> {
  T& front() const { return this->items.front(); }
  T& back() const { return this->items.back(); }
  void pop() { this->items.__pop_front(); }
};

template <class T, class Container = void> struct stack : __adaptor<T> {
  T& top() const { return this->items.back(); }
  void pop() { this->items.pop_back(); }
};

template <class T, class Container = void, class Less = less<T>> struct priority_queue : stack<T> {
  Less before;
  priority_queue(Less order = Less()) : before(order) {}
  void push(T value) { this->items.insert(std::upper_bound(this->items.begin(), this->items.end(), value, before), value); }
  template <class... Args> void emplace(Args&&... args) { push(T(std::forward<Args>(args)...)); }
};

}  // namespace std

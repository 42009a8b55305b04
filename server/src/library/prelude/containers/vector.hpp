// <vector>.
namespace std {

template <class It> concept __iterator = !is_arithmetic_v<It>;

template <class T, class Allocator = allocator<T>> class vector : public __sequence<T> {
  size_t room = 0;

  void grow(size_t count) { if (count > room) reserve(std::max(count, 2 * this->used)); }

  void destroy(T* first, T* last) {
    if constexpr (!__trait<T>("idle_destructor")) {
      for (; first != last; ++first) __destroy_at(first);
    }
  }

  // Shifts the elements from `position` on as bytes, and gives the start of the raw storage that this frees.
  T* open_gap(const T* position, size_t count) {
    size_t index = position == this->end() ? this->used : position - this->items;
    grow(this->used + count);
    __copy(this->items + index + count, this->items + index, this->used - index);
    this->used += count;
    return this->items + index;
  }

  static void construct_copies(T* to, size_t count, const T& value) {
    if constexpr (__trait<T>("copied_as_bytes")) __fill(to, value, count);
    else if constexpr (__trait<T>("ends_visibly")) __construct_n(to, count, __repeating<T>{&value});
    else for (size_t i = 0; i < count; i++) __construct_at(to + i, value);
  }

  template <class It> static void construct_from(T* to, It first, size_t count) {
    if constexpr (__copies_in_bulk<It, T*>) __copy(to, first, count);
    else if constexpr (__trait<T>("ends_visibly")) __construct_n(to, count, first);
    else for (size_t i = 0; i < count; i++, ++first) __construct_at(to + i, *first);
  }

  static void construct_defaults(T* to, size_t count) {
    if constexpr (__trait<T>("ends_visibly")) __construct_n(to, count);
    else for (size_t i = 0; i < count; i++) __construct_at(to + i);
  }

  // The functions from here to `insert_from` are for elements that are not relocatable, since they could tell how they are moved.
  size_t room_for(size_t added) const { return this->used + std::max(this->used, added); }
  static T* storage(size_t count) { return __allocate_with<T>((Allocator*)nullptr, count, false); }

  void adopt(T* other, size_t count, size_t capacity) {
    this->items = other;
    this->used = count;
    room = capacity;
  }

  // Puts the elements around `added` new ones, which stand at `index` of the other storage. Only then are the old ones destroyed.
  void surround(T* other, size_t capacity, size_t index, size_t added) {
    __unfinished<T*> middle{other + index, other + index + added};
    __unfinished<T*> before{other, __construct_n(other, index, __moving_if_safe<T>{this->items})};
    __construct_n(middle.next, this->used - index, __moving_if_safe<T>{this->items + index});
    middle.keep(), before.keep();
    destroy(this->begin(), this->end());
    adopt(other, this->used + added, capacity);
  }

  // The same, but each is destroyed at once if no move can throw.
  void relocate(T* other, size_t capacity, size_t index, size_t added) {
    if constexpr (__trait<T, T&&>("safely_moved")) {
      for (size_t i = 0; i < this->used; __destroy_at(this->items + i++)) __construct_at(other + i + (i < index ? 0 : added), std::move(this->items[i]));
      adopt(other, this->used + added, capacity);
    } else surround(other, capacity, index, added);
  }

  // The arguments may be elements, so the new one is made before the others move.
  template <class... Args> T* grow_with(size_t index, Args&&... args) {
    T* larger = storage(room_for(1));
    __construct_at(larger + index, std::forward<Args>(args)...);
    relocate(larger, room_for(1), index, 1);
    return larger + index;
  }

  template <class From> void assign_from(size_t count, From from) {
    T* target = count > room ? storage(count) : this->items;
    size_t shared = count > room ? 0 : std::min(this->used, count);
    __construct_n(__assign_n(target, shared, from), count - shared, __skipping(from, shared));
    destroy(this->items + shared, this->end());
    adopt(target, count, std::max(count, room));
  }

  template <class From> T* insert_from(const T* position, size_t count, From from) {
    size_t index = position - this->items;
    if (this->used + count > room) {
      T* larger = storage(room_for(count));
      __unfinished<T*> made{larger, __construct_n(larger, index, __moving_if_safe<T>{this->items})};
      made.next = __construct_n(made.next, count, from);
      __construct_n(made.next, this->used - index, __moving_if_safe<T>{this->items + index});
      made.keep();
      destroy(this->begin(), this->end());
      adopt(larger, this->used + count, room_for(count));
    } else if (count > 0) {
      __insert_towards_end(this->items + index, this->end(), count, from);
      this->used += count;
    }
    return this->items + index;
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
    other.items = nullptr;
  }

 public:
  using allocator_type = Allocator;

  // An argument of unknown type takes the first constructor that fits, so counts and values come before allocators.
  vector() {}
  explicit vector(size_t count) {
    start(count, true);
    if constexpr (!__trait<T>("idle_constructor")) construct_defaults(this->items, count);
  }
  vector(size_t count, const T& value) { construct_copies(start(count, false), count, value); }
  explicit vector(const Allocator&) {}
  vector(size_t count, const Allocator&) : vector(count) {}
  vector(size_t count, const T& value, const Allocator&) : vector(count, value) {}
  template <__iterator It> vector(It first, It last) {
    if constexpr (__bidirectional<It>) construct_from(start(std::distance(first, last), false), first, std::distance(first, last));
    else {
      vector all;
      for (; first != last; ++first) all.emplace_back(*first);
      take(all);
    }
  }
  template <__iterator It> vector(It first, It last, const Allocator&) : vector(first, last) {}
  vector(initializer_list<T> values) { construct_from(start(values.count, false), values.first, values.count); }
  vector(const vector& other) { construct_from(start(other.used, false), other.items, other.used); }
  vector(vector&& other) { take(other); }
  ~vector() { destroy(this->begin(), this->end()); }

  // The elements stay where they are if they fit, since a kernel may hold a pointer to them.
  T* refill(size_t count) { clear(); reserve(count); this->used = count; return this->items; }
  vector& operator=(const vector& other) { if (this != &other) assign(other.begin(), other.end()); return *this; }
  vector& operator=(vector&& other) { clear(); take(other); return *this; }
  vector& operator=(initializer_list<T> values) { assign(values); return *this; }
  void assign(size_t count, const T& value) {
    if constexpr (__minds_assignment<T>) assign_from(count, __repeating<T>{&value});
    else {
      T copy = value;
      construct_copies(refill(count), count, copy);
    }
  }
  template <__iterator It> void assign(It first, It last) {
    if constexpr (!__bidirectional<It>) *this = vector(first, last);
    else if constexpr (__trait<T>("relocatable")) construct_from(refill(std::distance(first, last)), first, std::distance(first, last));
    else assign_from(std::distance(first, last), first);
  }
  void assign(initializer_list<T> values) { assign(values.begin(), values.end()); }
  void swap(vector& other) { std::swap(*this, other); }
  Allocator get_allocator() const { return __unknown<Allocator>("an allocator"); }

  size_t capacity() const { return room; }
  size_t max_size() const { return size_t(-1) / 2 / sizeof(T); }
  void shrink_to_fit() {
    if constexpr (__trait<T>("relocatable")) room = this->used;
    else if (room > this->used) surround(storage(this->used), this->used, this->used, 0);
  }
  void clear() { destroy(this->begin(), this->end()); this->used = 0; }

  void reserve(size_t count) {
    if (count <= room) return;
    T* larger = __allocate_with<T>((Allocator*)nullptr, count, false);
    if constexpr (__trait<T>("relocatable")) {
      __copy(larger, this->items, this->used);
      this->items = larger;
      room = count;
    } else relocate(larger, count, this->used, 0);
  }

  template <class... Value> void resize(size_t count, const Value&... value) {
    if constexpr (__trait<T>("relocatable")) grow(count);
    if (count < this->used) destroy(this->items + count, this->end());
    else if constexpr (__trait<T>("relocatable")) {
      if constexpr (sizeof...(Value) == 1 || (__trait<T>("copied_as_bytes") && __trait<T>("idle_constructor")))
        construct_copies(this->end(), count - this->used, T(value...));
      else construct_defaults(this->end(), count - this->used);
    } else if constexpr (sizeof...(Value) == 1) insert(this->end(), count - this->used, value...);
    else if (count <= room) construct_defaults(this->end(), count - this->used);
    else {
      size_t added = count - this->used;
      T* larger = storage(room_for(added));
      construct_defaults(larger + this->used, added);
      relocate(larger, room_for(added), this->used, added);
    }
    this->used = count;
  }
  void resize(size_t count, const T& value) { resize<T>(count, value); }

  template <class... Args> T& emplace_back(Args&&... args) {
    if constexpr (__trait<T>("relocatable")) grow(this->used + 1);
    else if (this->used == room) return *grow_with(this->used, std::forward<Args>(args)...);
    __construct_at(this->items + this->used, std::forward<Args>(args)...);
    return this->items[this->used++];
  }
  void push_back(const T& value) { emplace_back(value); }
  void push_back(T&& value) { emplace_back(std::move(value)); }
  void pop_back() { destroy(this->end() - 1, this->end()); this->used--; }

  template <class... Args> T* emplace(const T* position, Args&&... args) {
    if constexpr (!__trait<T>("relocatable")) {
      if (this->used == room) return grow_with(position - this->items, std::forward<Args>(args)...);
      if (position == this->end()) return &emplace_back(std::forward<Args>(args)...);
    }
    return insert(position, T(std::forward<Args>(args)...));
  }
  T* insert(const T* position, const T& value) { return emplace(position, value); }
  T* insert(const T* position, T&& value) {
    if constexpr (__trait<T>("relocatable")) {
      T taken = std::move(value);
      T* gap = open_gap(position, 1);
      __construct_at(gap, std::move(taken));
      return gap;
    } else if (this->used == room) return grow_with(position - this->items, std::move(value));
    else return insert_from(position, 1, __moving<T*>{&value});
  }
  T* insert(const T* position, size_t count, const T& value) {
    if constexpr (!__trait<T>("relocatable")) {
      size_t index = position - this->items;
      if (count == 0) return this->items + index;
      if (this->used + count > room) {
        T* larger = storage(room_for(count));
        construct_copies(larger + index, count, value);
        surround(larger, room_for(count), index, count);
        return larger + index;
      }
    }
    // The value may be an element.
    T copy = value;
    if constexpr (__trait<T>("relocatable")) {
      T* gap = open_gap(position, count);
      construct_copies(gap, count, copy);
      return gap;
    } else return insert_from(position, count, __repeating<T>{&copy});
  }
  template <__iterator It> T* insert(const T* position, It first, It last) {
    if constexpr (!__bidirectional<It>) {
      vector all(first, last);
      return insert(position, all.begin(), all.end());
    } else if constexpr (!__trait<T>("relocatable")) return insert_from(position, std::distance(first, last), first);
    else {
      size_t count = std::distance(first, last);
      T* gap = open_gap(position, count);
      construct_from(gap, first, count);
      return gap;
    }
  }
  T* insert(const T* position, initializer_list<T> values) { return insert(position, values.begin(), values.end()); }

  T* erase(const T* position) { return erase(position, position + 1); }
  T* erase(const T* first, const T* last) {
    T* gap = const_cast<T*>(first);
    if constexpr (__trait<T>("relocatable")) {
      destroy(gap, const_cast<T*>(last));
      __copy(gap, last, this->end() - last);
    } else if (first != last) destroy(std::move(const_cast<T*>(last), this->end(), gap), this->end());
    this->used -= last - first;
    return gap;
  }

  bool operator==(const vector& other) const { return this->used == other.used && std::equal(this->begin(), this->end(), other.begin()); }
  bool operator!=(const vector& other) const { return !(*this == other); }
  bool operator<(const vector& other) const { return std::lexicographical_compare(this->begin(), this->end(), other.begin(), other.end()); }
  bool operator>(const vector& other) const { return other < *this; }
  bool operator<=(const vector& other) const { return !(other < *this); }
  bool operator>=(const vector& other) const { return !(*this < other); }
};
template <__iterator It> vector(It, It) -> vector<iter_value_t<It>>;

template <class T, class A, class Test> size_t erase_if(vector<T, A>& all, Test test) {
  size_t before = all.size();
  all.erase(std::remove_if(all.begin(), all.end(), test), all.end());
  return before - all.size();
}
template <class T, class A, class U> size_t erase(vector<T, A>& all, const U& value) {
  return std::erase_if(all, [&](const T& item) { return item == value; });
}

// An element of a `vector<bool>` is a proxy, so a copy of it made with `auto` still refers to the element.
struct __flag_reference {
  unsigned char* flag;
  explicit __flag_reference(unsigned char* target) : flag(target) {}
  operator bool() const { return *flag; }
  const __flag_reference& operator=(bool value) const { *flag = value; return *this; }
  const __flag_reference& operator=(const __flag_reference& other) const { return *this = bool(other); }
  void flip() const { *flag = !*flag; }
};
void swap(__flag_reference a, __flag_reference b) { std::swap(*a.flag, *b.flag); }

struct __flag_iterator : __stepping_iterator<__flag_iterator, unsigned char*, 1> {
  using value_type = bool;
  explicit __flag_iterator(unsigned char* position = nullptr) { at = position; }
  __flag_reference operator*() const { return __flag_reference(at); }
};

template <class Allocator> class vector<bool, Allocator> : public __container<vector<bool, Allocator>> {
  vector<unsigned char> flags;

 public:
  using value_type = bool;
  using reference = __flag_reference;
  using const_reference = bool;
  using iterator = __flag_iterator;
  using const_iterator = iterator;

  vector() {}
  explicit vector(size_t count, bool value = false) : flags(count, value) {}
  template <__iterator It> vector(It first, It last) { for (; first != last; ++first) push_back(*first); }
  vector(initializer_list<bool> values) : vector(values.begin(), values.end()) {}

  size_t size() const { return flags.size(); }
  iterator begin() const { return iterator(flags.begin()); }
  iterator end() const { return iterator(flags.end()); }
  reference operator[](size_t i) { return reference(&flags[i]); }
  bool operator[](size_t i) const { return flags[i]; }
  reference at(size_t i) { return reference(&flags.at(i)); }
  bool at(size_t i) const { return flags.at(i); }
  void reserve(size_t count) { flags.reserve(count); }
  void resize(size_t count, bool value = false) { flags.resize(count, value); }
  void assign(size_t count, bool value) { flags.assign(count, value); }
  void clear() { flags.clear(); }
  void push_back(bool value) { flags.push_back(value); }
  void emplace_back(bool value) { push_back(value); }
  void pop_back() { flags.pop_back(); }
  iterator insert(iterator position, bool value) { return insert(position, 1, value); }
  iterator insert(iterator position, size_t count, bool value) { return iterator(flags.insert(position.at, count, value)); }
  template <__iterator It> iterator insert(iterator position, It first, It last) {
    vector added(first, last);
    return iterator(flags.insert(position.at, added.flags.begin(), added.flags.end()));
  }
  iterator erase(iterator position) { return erase(position, position + 1); }
  iterator erase(iterator first, iterator last) { return iterator(flags.erase(first.at, last.at)); }
  void flip() { for (unsigned char& flag : flags) flag = !flag; }
  void swap(vector& other) { flags.swap(other.flags); }
};

}  // namespace std

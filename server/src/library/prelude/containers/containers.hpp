// <deque>, <list>, <map>, <set> and their unordered forms. Each is a vector of pointers, so references to elements stay valid.
namespace std {

template <class T> struct __node_iterator : __stepping_iterator<__node_iterator<T>, T**, 1> {
  explicit __node_iterator(T** position = nullptr) { this->at = position; }
  T& operator*() const { return **this->at; }
};

template <class T> struct __nodes {
  using value_type = T;
  using size_type = size_t;
  using iterator = __node_iterator<T>;
  using const_iterator = iterator;

  vector<T*> nodes;

  __nodes() {}
  __nodes(const __nodes& other) { for (T* node : other.nodes) nodes.push_back(__create<T>(*node)); }
  __nodes(__nodes&& other) : nodes(std::move(other.nodes)) {}
  ~__nodes() { clear(); }
  __nodes& operator=(__nodes other) { nodes.swap(other.nodes); return *this; }

  size_t size() const { return nodes.size(); }
  bool empty() const { return nodes.empty(); }
  iterator begin() const { return iterator(nodes.begin()); }
  iterator end() const { return iterator(nodes.end()); }
  iterator cbegin() const { return begin(); }
  iterator cend() const { return end(); }
  reverse_iterator<iterator> rbegin() const { return reverse_iterator<iterator>(end()); }
  reverse_iterator<iterator> rend() const { return reverse_iterator<iterator>(begin()); }
  void swap(__nodes& other) { nodes.swap(other.nodes); }
  void clear() { destroy(begin(), end()); nodes.clear(); }
  iterator erase(iterator position) { return erase(position, position + 1); }
  iterator erase(iterator first, iterator last) { destroy(first, last); return iterator(nodes.erase(first.at, last.at)); }

  static void destroy(iterator first, iterator last) {
    if constexpr (!is_trivially_destructible_v<T>) {
      for (; first != last; ++first) __destroy_at(&*first);
    }
  }
};

template <class T, class Allocator = void> struct deque : __nodes<T> {
  using iterator = __node_iterator<T>;
  deque() {}
  explicit deque(size_t count, const T& value = T()) { resize(count, value); }
  template <__iterator It> deque(It first, It last) { for (; first != last; ++first) push_back(*first); }
  deque(initializer_list<T> values) : deque(values.begin(), values.end()) {}

  T& operator[](size_t i) const { return *this->nodes[i]; }
  T& at(size_t i) const { return *this->nodes[i]; }
  T& front() const { return *this->nodes.front(); }
  T& back() const { return *this->nodes.back(); }
  template <class... Args> iterator emplace(iterator position, Args&&... args) {
    return iterator(this->nodes.insert(position.at, __create<T>(std::forward<Args>(args)...)));
  }
  template <class... Args> T& emplace_back(Args&&... args) { return *this->nodes.emplace_back(__create<T>(std::forward<Args>(args)...)); }
  template <class... Args> T& emplace_front(Args&&... args) { return *emplace(this->begin(), std::forward<Args>(args)...); }
  iterator insert(iterator position, T value) { return emplace(position, std::move(value)); }
  void push_back(T value) { emplace_back(std::move(value)); }
  void push_front(T value) { emplace_front(std::move(value)); }
  void pop_back() { this->erase(this->end() - 1); }
  void pop_front() { this->destroy(this->begin(), this->begin() + 1); this->nodes.__pop_front(); }
  void resize(size_t count, const T& value = T()) {
    while (this->size() > count) pop_back();
    while (this->size() < count) push_back(value);
  }
};

template <class T, class Allocator = void> struct list : deque<T> { using deque<T>::deque; };

// An unordered container keeps the order of insertion, which `Less = void` asks for.
template <class Key, class T, class Less, bool Unique> struct __keyed : __nodes<T> {
  using key_type = Key;
  using iterator = __node_iterator<T>;
  using __nodes<T>::erase;

  __keyed() {}
  template <class It> __keyed(It first, It last) { insert(first, last); }
  __keyed(initializer_list<T> values) { insert(values.begin(), values.end()); }

  static const Key& key_of(const T& item) {
    if constexpr (is_same_v<Key, T>) return item;
    else return item.first;
  }

  bool holds(iterator position, const Key& key) const {
    if constexpr (is_void_v<Less>) return position != this->end() && key_of(*position) == key;
    else return position != this->end() && !Less()(key, key_of(*position));
  }

  iterator lower_bound(const Key& key) const {
    if constexpr (is_void_v<Less>) return std::find_if(this->begin(), this->end(), [&](const T& item) { return key_of(item) == key; });
    else return std::partition_point(this->begin(), this->end(), [&](const T& item) { return Less()(key_of(item), key); });
  }

  iterator upper_bound(const Key& key) const {
    iterator position = lower_bound(key);
    while (holds(position, key)) ++position;
    return position;
  }

  iterator find(const Key& key) const { iterator position = lower_bound(key); return holds(position, key) ? position : this->end(); }
  bool contains(const Key& key) const { return holds(lower_bound(key), key); }
  size_t count(const Key& key) const { return upper_bound(key) - lower_bound(key); }
  size_t erase(const Key& key) { size_t found = count(key); erase(lower_bound(key), upper_bound(key)); return found; }
  void reserve(size_t) {}

  pair<iterator, bool> insert(T value) {
    iterator position = Unique ? lower_bound(key_of(value)) : upper_bound(key_of(value));
    if (holds(position, key_of(value))) return {position, false};
    return {iterator(this->nodes.insert(position.at, __create<T>(std::move(value)))), true};
  }
  template <class It> void insert(It first, It last) { for (; first != last; ++first) insert(*first); }
  template <class... Args> pair<iterator, bool> emplace(Args&&... args) { return insert(T(std::forward<Args>(args)...)); }
};

template <class Key, class Value, class Less = less<Key>, class Allocator = void> struct map : __keyed<Key, pair<Key, Value>, Less, true> {
  using mapped_type = Value;
  using __keyed<Key, pair<Key, Value>, Less, true>::__keyed;
  Value& at(const Key& key) const { return this->lower_bound(key)->second; }
  Value& operator[](const Key& key) { return this->contains(key) ? at(key) : this->emplace(key, Value()).first->second; }
  template <class... Args> auto try_emplace(const Key& key, Args&&... args) { return this->emplace(key, Value(std::forward<Args>(args)...)); }
  void insert_or_assign(const Key& key, Value value) { (*this)[key] = std::move(value); }
};

template <class Key, class Less = less<Key>, class Allocator = void> using set = __keyed<Key, Key, Less, true>;
template <class Key, class Less = less<Key>, class Allocator = void> using multiset = __keyed<Key, Key, Less, false>;
template <class Key, class Value, class Less = less<Key>> using multimap = __keyed<Key, pair<Key, Value>, Less, false>;
template <class Key, class Value, class... Hashing> using unordered_map = map<Key, Value, void>;
template <class Key, class... Hashing> using unordered_set = __keyed<Key, Key, void, true>;
template <class Key, class... Hashing> using unordered_multiset = __keyed<Key, Key, void, false>;

}  // namespace std

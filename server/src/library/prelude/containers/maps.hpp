// <map>, <set> and their unordered forms, over an `Index` from ordered.hpp or hashed.hpp.
namespace std {

template <class Key, class Node> struct __node_handle {
  Node* node;
  explicit __node_handle(Node* taken = nullptr) : node(taken) {}
  __node_handle(__node_handle&& other) : node(std::exchange(other.node, nullptr)) {}
  ~__node_handle() { if (node) __destroy_at(&node->value); }
  __node_handle& operator=(__node_handle other) { std::swap(node, other.node); return *this; }
  bool empty() const { return !node; }
  explicit operator bool() const { return node; }
  auto& value() const { return node->value; }
  Key& key() const { return const_cast<Key&>(node->value.first); }
  auto& mapped() const { return node->value.second; }
};

template <class Key, class T, class Index, bool Unique> struct __keyed : Index {
  using key_type = Key;
  using iterator = typename Index::iterator;
  using Index::Index;

  __keyed() {}
  template <__iterator It, class... Options> __keyed(It first, It last, const Options&... options) : Index(options...) {
    if constexpr (!Unique) this->__expect(std::distance(first, last));
    insert(first, last);
  }
  template <class... Options> __keyed(initializer_list<T> values, const Options&... options) : __keyed(values.begin(), values.end(), options...) {}

  bool contains(const Key& key) const { return this->find(key) != this->end(); }
  size_t count(const Key& key) const {
    if constexpr (Unique) return contains(key);
    else return std::apply([](iterator first, iterator last) { return std::distance(first, last); }, this->equal_range(key));
  }

  template <class... Args> pair<iterator, bool> __emplace(Args&&... args) {
    auto* node = this->__make(std::forward<Args>(args)...);
    iterator twin = Unique ? this->find(__key_of<Key>(node->value)) : this->end();
    if (twin == this->end()) return {this->__add(node), true};
    __destroy_at(&node->value);
    return {twin, false};
  }
  template <class... Args> auto emplace(Args&&... args) {
    if constexpr (Unique) return __emplace(std::forward<Args>(args)...);
    else return __emplace(std::forward<Args>(args)...).first;
  }
  template <class... Args> iterator emplace_hint(iterator, Args&&... args) { return __emplace(std::forward<Args>(args)...).first; }
  // An insertion looks for the key first, and so copies nothing in vain.
  template <class U> pair<iterator, bool> __insert(U&& value) {
    iterator twin = Unique ? this->find(__key_of<Key>(value)) : this->end();
    if (twin != this->end()) return {twin, false};
    return {this->__add(this->__make(std::forward<U>(value))), true};
  }
  static auto __result(pair<iterator, bool> outcome) {
    if constexpr (Unique) return outcome;
    else return outcome.first;
  }
  auto insert(const T& value) { return __result(__insert(value)); }
  auto insert(T&& value) { return __result(__insert(std::move(value))); }
  template <class A, class B> requires (!is_same_v<Key, T>) auto insert(pair<A, B>&& value) { return emplace(std::move(value)); }
  template <class A, class B> requires (!is_same_v<Key, T>) auto insert(const pair<A, B>& value) { return emplace(value); }
  iterator insert(iterator, const T& value) { return __insert(value).first; }
  iterator insert(iterator, T&& value) { return __insert(std::move(value)).first; }
  template <__iterator It> void insert(It first, It last) {
    for (; first != last; ++first) {
      if constexpr (is_same_v<remove_cvref_t<decltype(*first)>, T>) __insert(*first);
      else __emplace(*first);
    }
  }
  void insert(initializer_list<T> values) { insert(values.begin(), values.end()); }

  using node_type = __node_handle<Key, typename Index::__element>;
  node_type extract(iterator position) { return this->__take_out(position), node_type(static_cast<typename Index::__element*>(position.at)); }
  node_type extract(const Key& key) { return contains(key) ? extract(this->find(key)) : node_type(); }
  template <class Node> void insert(__node_handle<Key, Node> handle) {
    if (handle && !(Unique && contains(__key_of<Key>(handle.value())))) this->__add(std::exchange(handle.node, nullptr));
  }
  template <class Other> void merge(Other&& other) {
    for (auto item = other.begin(); item != other.end();) {
      if (Unique && contains(__key_of<Key>(*item))) ++item;
      else insert(other.extract(item++));
    }
  }
  iterator erase(iterator position) { iterator next = this->__take_out(position); __destroy_at(&*position); return next; }
  iterator erase(iterator first, iterator last) { while (first != last) first = erase(first); return last; }
  size_t erase(const Key& key) {
    size_t before = this->used;
    auto range = this->equal_range(key);
    erase(range.first, range.second);
    return before - this->used;
  }
};

template <class Key, class T, class Index, bool Unique, class Test> size_t erase_if(__keyed<Key, T, Index, Unique>& all, Test test) {
  size_t before = all.size();
  for (auto item = all.begin(); item != all.end();) item = test(*item) ? all.erase(item) : std::next(item);
  return before - all.size();
}

template <class Key, class Value, class Index> struct __mapping : __keyed<Key, pair<const Key, Value>, Index, true> {
  using mapped_type = Value;
  using iterator = typename Index::iterator;
  using __keyed<Key, pair<const Key, Value>, Index, true>::__keyed;

  Value& at(const Key& key) const {
    iterator found = this->find(key);
    if (found == this->end()) throw out_of_range(__unworded());
    return found->second;
  }
  template <class Given, class... Args> pair<iterator, bool> __try_emplace(Given&& key, Args&&... args) {
    iterator found = this->find(key);
    if (found != this->end()) return {found, false};
    auto* node = __allocate<typename Index::__element>(1, "heap", false);
    __construct_at(&node->value.first, std::forward<Given>(key));
    if constexpr (__trait<Key>("ends_visibly")) {
      __unfinished<const Key*> made{&node->value.first, &node->value.first + 1};
      __construct_at(&node->value.second, std::forward<Args>(args)...);
      made.keep();
    } else __construct_at(&node->value.second, std::forward<Args>(args)...);
    return {this->__add(node), true};
  }
  template <class... Args> pair<iterator, bool> try_emplace(const Key& key, Args&&... args) { return __try_emplace(key, std::forward<Args>(args)...); }
  template <class... Args> pair<iterator, bool> try_emplace(Key&& key, Args&&... args) { return __try_emplace(std::move(key), std::forward<Args>(args)...); }
  Value& operator[](const Key& key) { return __try_emplace(key).first->second; }
  Value& operator[](Key&& key) { return __try_emplace(std::move(key)).first->second; }
  template <class Given = Key, class U = Value> pair<iterator, bool> insert_or_assign(Given&& key, U&& value) {
    auto result = try_emplace(std::forward<Given>(key), std::forward<U>(value));
    if (!result.second) result.first->second = std::forward<U>(value);
    return result;
  }
};

template <class Key, class Value, class Less = less<Key>, class Allocator = void>
struct map : __mapping<Key, Value, __ordered<Key, pair<const Key, Value>, Less>> {
  using __mapping<Key, Value, __ordered<Key, pair<const Key, Value>, Less>>::__mapping;
};
template <class Key, class Value, class Less = less<Key>, class Allocator = void>
struct multimap : __keyed<Key, pair<const Key, Value>, __ordered<Key, pair<const Key, Value>, Less>, false> {
  using mapped_type = Value;
  using __keyed<Key, pair<const Key, Value>, __ordered<Key, pair<const Key, Value>, Less>, false>::__keyed;
};
template <class Key, class Less = less<Key>, class Allocator = void> struct set : __keyed<Key, Key, __ordered<Key, Key, Less>, true> {
  using __keyed<Key, Key, __ordered<Key, Key, Less>, true>::__keyed;
};
template <class Key, class Less = less<Key>, class Allocator = void> struct multiset : __keyed<Key, Key, __ordered<Key, Key, Less>, false> {
  using __keyed<Key, Key, __ordered<Key, Key, Less>, false>::__keyed;
};
template <class Key> set(initializer_list<Key>) -> set<Key>;
template <__iterator It> set(It, It) -> set<iter_value_t<It>>;

template <class Key, class Value, class Hash = hash<Key>, class Same = equal_to<Key>, class Allocator = void>
struct unordered_map : __mapping<Key, Value, __hashed<Key, pair<const Key, Value>, Hash, Same, true>> {
  using __mapping<Key, Value, __hashed<Key, pair<const Key, Value>, Hash, Same, true>>::__mapping;
};
template <class Key, class Value, class Hash = hash<Key>, class Same = equal_to<Key>, class Allocator = void>
struct unordered_multimap : __keyed<Key, pair<const Key, Value>, __hashed<Key, pair<const Key, Value>, Hash, Same, false>, false> {
  using mapped_type = Value;
  using __keyed<Key, pair<const Key, Value>, __hashed<Key, pair<const Key, Value>, Hash, Same, false>, false>::__keyed;
};
template <class Key, class Hash = hash<Key>, class Same = equal_to<Key>, class Allocator = void>
struct unordered_set : __keyed<Key, Key, __hashed<Key, Key, Hash, Same, true>, true> {
  using __keyed<Key, Key, __hashed<Key, Key, Hash, Same, true>, true>::__keyed;
};
template <class Key, class Hash = hash<Key>, class Same = equal_to<Key>, class Allocator = void>
struct unordered_multiset : __keyed<Key, Key, __hashed<Key, Key, Hash, Same, false>, false> {
  using __keyed<Key, Key, __hashed<Key, Key, Hash, Same, false>, false>::__keyed;
};

}  // namespace std

// The index of <map> and <set>: a treap over the nodes of a ring, whose order is that of the keys.
namespace std {

struct __branch : __link {
  __branch *parent, *left, *right;
  unsigned rank;
};

struct __treap {
  __branch* root = nullptr;
  unsigned last_rank = 1;

  __branch*& pointer_to(__branch* node) { return !node->parent ? root : node->parent->left == node ? node->parent->left : node->parent->right; }

  void lift(__branch* node) {
    __branch* parent = node->parent;
    __branch*& outer = parent->left == node ? parent->left : parent->right;
    __branch*& inner = parent->left == node ? node->right : node->left;
    pointer_to(parent) = node;
    node->parent = parent->parent;
    outer = inner;
    if (inner) inner->parent = parent;
    inner = parent;
    parent->parent = node;
  }

  // The node is in the ring already, so one of its two neighbours has room for it.
  void add(__branch* node, __link* closing) {
    node->parent = node->left = node->right = nullptr;
    node->rank = last_rank = last_rank * 1664525u + 1013904223u;
    if (!root) root = node;
    else if (node->next != closing && !static_cast<__branch*>(node->next)->left) (node->parent = static_cast<__branch*>(node->next))->left = node;
    else (node->parent = static_cast<__branch*>(node->previous))->right = node;
    while (node->parent && node->parent->rank < node->rank) lift(node);
  }

  void remove(__branch* node) {
    while (node->left || node->right) lift(!node->right || (node->left && node->left->rank > node->right->rank) ? node->left : node->right);
    pointer_to(node) = nullptr;
  }
};

template <class Key, class T> constexpr const Key& __key_of(const T& item) {
  if constexpr (is_same_v<Key, T>) return item;
  else return item.first;
}

template <class Key, class T, class Less> struct __ordered : __ring<__branch, T> {
  using iterator = __ring_iterator<__branch, T>;
  using key_compare = Less;
  __treap tree;
  mutable Less before;

  __ordered() : before() {}
  explicit __ordered(const Less& order) : before(order) {}
  __ordered(const __ordered& other) : before(other.before) { for (const T& item : other) __put(this->__make(item), this->end()); }
  __ordered(__ordered&& other) : before(other.before) { swap(other); }
  ~__ordered() { if constexpr (__trait<T>("ends_visibly")) clear(); }
  __ordered& operator=(__ordered other) { swap(other); return *this; }
  void swap(__ordered& other) { this->__swap(other); std::swap(tree, other.tree); std::swap(before, other.before); }
  Less key_comp() const { return before; }

  template <class Test> iterator __first(Test test) const {
    iterator found = this->end();
    for (__branch* node = tree.root; node;) {
      bool holds = test(__key_of<Key>(*iterator{node}));
      if (holds) found.at = node;
      node = holds ? node->left : node->right;
    }
    return found;
  }
  iterator lower_bound(const Key& key) const { return __first([&](const Key& other) { return !before(other, key); }); }
  iterator upper_bound(const Key& key) const { return __first([&](const Key& other) { return before(key, other); }); }
  pair<iterator, iterator> equal_range(const Key& key) const { return {lower_bound(key), upper_bound(key)}; }
  iterator find(const Key& key) const {
    iterator found = lower_bound(key);
    return found == this->end() || before(key, __key_of<Key>(*found)) ? this->end() : found;
  }

  template <class Other> requires is_same_v<Less, less<>> iterator find(const Other& key) const {
    iterator found = __first([&](const Key& other) { return !before(other, key); });
    return found == this->end() || before(key, __key_of<Key>(*found)) ? this->end() : found;
  }
  iterator __put(__branch* node, iterator position) { position = this->__attach(node, position); tree.add(node, this->closing); return position; }
  iterator __add(__node<__branch, T>* node) { return __put(node, upper_bound(__key_of<Key>(node->value))); }
  iterator __take_out(iterator position) { tree.remove(static_cast<__branch*>(position.at)); return this->__detach(position); }
  void __expect(size_t) {}
  // As in libstdc++, the greatest goes first.
  void clear() { while (this->used > 0) this->__remove(--this->end()); tree.root = nullptr; }
};

}  // namespace std

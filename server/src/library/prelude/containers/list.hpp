// <list> and <forward_list>, and the ring of nodes that also keeps the order of maps and sets.
namespace std {

struct __link {
  __link *previous, *next;
  void put_before(__link* other) { previous = other->previous; next = other; previous->next = this; other->previous = this; }
  void unlink() { previous->next = next; next->previous = previous; }
};

template <class Link, class T> struct __node : Link { T value; };

template <class Link, class T> struct __ring_iterator {
  using value_type = T;
  __link* at = nullptr;
  T& operator*() const { return static_cast<__node<Link, T>*>(at)->value; }
  T* operator->() const { return &**this; }
  __ring_iterator& operator++() { at = at->next; return *this; }
  __ring_iterator& operator--() { at = at->previous; return *this; }
  __ring_iterator operator++(int) { at = at->next; return {at->previous}; }
  __ring_iterator operator--(int) { at = at->previous; return {at->next}; }
  bool operator==(const __ring_iterator& other) const { return at == other.at; }
  bool operator!=(const __ring_iterator& other) const { return at != other.at; }
};

// The link that closes the ring is allocated too, so that nothing points into the container itself.
template <class Link, class T> struct __ring : __container<__ring<Link, T>> {
  using value_type = T;
  using reference = T&;
  using const_reference = const T&;
  using iterator = __ring_iterator<Link, T>;
  using const_iterator = iterator;
  using reverse_iterator = std::reverse_iterator<iterator>;
  using const_reverse_iterator = reverse_iterator;
  using __element = __node<Link, T>;

  __link* closing = __allocate<__link>(1, "heap", false);
  size_t used = 0;

  __ring() { closing->previous = closing->next = closing; }
  __ring(const __ring&) = delete;
  ~__ring() { if constexpr (!__trait<T>("idle_destructor")) __clear(); }

  size_t size() const { return used; }
  iterator begin() const { return {closing->next}; }
  iterator end() const { return {closing}; }

  template <class... Args> static __node<Link, T>* __make(Args&&... args) {
    auto* node = __allocate<__node<Link, T>>(1, "heap", false);
    __construct_at(&node->value, std::forward<Args>(args)...);
    return node;
  }
  iterator __attach(__link* node, iterator position) { node->put_before(position.at); used++; return {node}; }
  iterator __detach(iterator position) { position.at->unlink(); used--; return ++position; }
  iterator __remove(iterator position) { iterator next = __detach(position); __destroy_at(&*position); return next; }
  void __clear() { while (used > 0) __remove(begin()); }
  void __swap(__ring& other) { std::swap(closing, other.closing); std::swap(used, other.used); }
};

template <class T, class Allocator = void> struct list : __ring<__link, T> {
  using iterator = __ring_iterator<__link, T>;

  list() {}
  explicit list(size_t count) { resize(count); }
  list(size_t count, const T& value) { resize(count, value); }
  template <__iterator It> list(It first, It last) { for (; first != last; ++first) emplace_back(*first); }
  list(initializer_list<T> values) : list(values.begin(), values.end()) {}
  list(const list& other) : list(other.begin(), other.end()) {}
  list(list&& other) { swap(other); }
  list& operator=(const list& other) { if (this != &other) assign(other.begin(), other.end()); return *this; }
  list& operator=(list&& other) { list(std::move(other)).swap(*this); return *this; }
  list& operator=(initializer_list<T> values) { assign(values); return *this; }
  void assign(size_t count, const T& value) {
    if constexpr (__minds_assignment<T>) __assign_elements(*this, count, __repeating<T>{&value});
    else *this = list(count, value);
  }
  template <__iterator It> void assign(It first, It last) {
    if constexpr (__minds_assignment<T> && __bidirectional<It>) __assign_elements(*this, std::distance(first, last), first);
    else *this = list(first, last);
  }
  void assign(initializer_list<T> values) { assign(values.begin(), values.end()); }
  void swap(list& other) { this->__swap(other); }

  template <class... Args> iterator emplace(iterator position, Args&&... args) { return this->__attach(this->__make(std::forward<Args>(args)...), position); }
  template <class... Args> T& emplace_back(Args&&... args) { return *emplace(this->end(), std::forward<Args>(args)...); }
  template <class... Args> T& emplace_front(Args&&... args) { return *emplace(this->begin(), std::forward<Args>(args)...); }
  template <class U = T> void push_back(U&& value) { emplace_back(std::forward<U>(value)); }
  template <class U = T> void push_front(U&& value) { emplace_front(std::forward<U>(value)); }
  template <class U = T> iterator insert(iterator position, U&& value) { return emplace(position, std::forward<U>(value)); }
  iterator insert(iterator position, initializer_list<T> values) { return insert(position, values.begin(), values.end()); }
  iterator insert(iterator position, size_t count, const T& value) { return __insert_all(position, list(count, value)); }
  template <__iterator It> iterator insert(iterator position, It first, It last) { return __insert_all(position, list(first, last)); }
  iterator __insert_all(iterator position, list&& added) {
    iterator before = std::prev(position);
    splice(position, added);
    return ++before;
  }

  iterator erase(iterator position) { return this->__remove(position); }
  iterator erase(iterator first, iterator last) { while (first != last) first = erase(first); return last; }
  void pop_back() { erase(--this->end()); }
  void pop_front() { erase(this->begin()); }
  void clear() { this->__clear(); }
  template <class... Value> void resize(size_t count, const Value&... value) {
    while (this->used > count) pop_back();
    while (this->used < count) emplace_back(value...);
  }

  template <class List> void splice(iterator position, List&& other, iterator one) {
    if (position == one) return;
    one.at->unlink();
    other.used--;
    this->__attach(one.at, position);
  }
  template <class List> void splice(iterator position, List&& other, iterator first, iterator last) { while (first != last) splice(position, other, first++); }
  template <class List> void splice(iterator position, List&& other) { splice(position, other, other.begin(), other.end()); }

  template <class Test> size_t remove_if(Test test) {
    // They are destroyed last, since the test may refer to one.
    list removed;
    for (iterator item = this->begin(); item != this->end();) if (iterator one = item++; test(*one)) removed.splice(removed.end(), *this, one);
    return removed.size();
  }
  size_t remove(const T& value) { return remove_if([&](const T& item) { return item == value; }); }
  template <class Same = equal_to<>> size_t unique(Same same = Same()) {
    T* kept = nullptr;
    return remove_if([&](T& item) { return (kept && same(*kept, item)) || (kept = &item, false); });
  }
  void reverse() { for (iterator item = this->begin(); item != this->end();) splice(this->begin(), *this, item++); }
  template <class Less = less<>> void sort(Less before = Less()) {
    vector<iterator> order;
    for (iterator item = this->begin(); item != this->end(); ++item) order.push_back(item);
    std::stable_sort(order.begin(), order.end(), [&](iterator a, iterator b) { return before(*a, *b); });
    for (iterator item : order) splice(this->end(), *this, item);
  }
  template <class List, class Less = less<>> void merge(List&& other, Less before = Less()) {
    for (iterator item = this->begin(); !other.empty();) {
      if (item == this->end() || before(other.front(), *item)) splice(item, other, other.begin());
      else ++item;
    }
  }
};
template <class T, class A, class Test> size_t erase_if(list<T, A>& all, Test test) { return all.remove_if(test); }
template <class T, class A, class U> size_t erase(list<T, A>& all, const U& value) { return all.remove(value); }

template <class T, class Allocator = void> struct forward_list : list<T> {
  using iterator = __ring_iterator<__link, T>;
  using list<T>::list;
  iterator before_begin() const { return this->end(); }
  template <class... Args> iterator emplace_after(iterator position, Args&&... args) { return this->emplace(++position, std::forward<Args>(args)...); }
  template <class U = T> iterator insert_after(iterator position, U&& value) { return emplace_after(position, std::forward<U>(value)); }
  iterator erase_after(iterator position) { return this->erase(++position); }
};

}  // namespace std

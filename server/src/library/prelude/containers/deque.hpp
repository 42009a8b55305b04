// <deque>, <queue> and <stack>.
namespace std {

template <class T> struct __deque_iterator : __stepping_iterator<__deque_iterator<T>, T**, 1> {
  explicit __deque_iterator(T** position = nullptr) { this->at = position; }
  T& operator*() const { return **this->at; }
};

// The elements are allocated one by one, so references to them stay valid. Those that were removed are used again.
template <class T, class Allocator = void> class deque : public __container<deque<T, Allocator>> {
  // The first `skipped` are room for more elements at the front.
  vector<T*> slots;
  size_t skipped = 0;
  vector<T*> spare;

  template <class... Args> T* make(Args&&... args) {
    if (spare.empty()) return __create<T>(std::forward<Args>(args)...);
    T* element = spare.back();
    spare.pop_back();
    __construct_at(element, std::forward<Args>(args)...);
    return element;
  }
  void discard(T* element) { __destroy_at(element); spare.push_back(element); }

  // Elements that could tell are shifted towards the nearer end, and not just their pointers.
  template <class From> __deque_iterator<T> insert_from(size_t index, size_t count, From from) {
    if (count == 0) return begin() + index;
    bool is_front = index == 0 || index < size() / 2;
    vector<T*> all(slots.begin() + skipped, slots.end());
    T** added = all.insert(is_front ? all.begin() : all.end(), count, nullptr);
    for (size_t i = 0; i < count; i++) added[i] = __allocate<T>(1, "heap", false);
    iterator first(all.begin());
    if (is_front) __insert_towards_begin(first + count, first + count + index, count, from);
    else __insert_towards_end(first + index, first + size(), count, from);
    slots.swap(all);
    skipped = 0;
    return first + index;
  }

 public:
  using value_type = T;
  using reference = T&;
  using const_reference = const T&;
  using iterator = __deque_iterator<T>;
  using const_iterator = iterator;

  deque() {}
  // They delegate, so that the destructor runs if an element throws.
  explicit deque(size_t count) : deque() { resize(count); }
  deque(size_t count, const T& value) : deque() { resize(count, value); }
  template <__iterator It> deque(It first, It last) : deque() { for (; first != last; ++first) emplace_back(*first); }
  deque(initializer_list<T> values) : deque(values.begin(), values.end()) {}
  deque(const deque& other) : deque(other.begin(), other.end()) {}
  deque(deque&& other) { swap(other); }
  ~deque() { if constexpr (!__trait<T>("idle_destructor")) for (T& element : *this) __destroy_at(&element); }
  deque& operator=(const deque& other) { if (this != &other) assign(other.begin(), other.end()); return *this; }
  deque& operator=(deque&& other) { deque(std::move(other)).swap(*this); return *this; }
  deque& operator=(initializer_list<T> values) { assign(values); return *this; }
  void assign(size_t count, const T& value) {
    if constexpr (__minds_assignment<T>) __assign_elements(*this, count, __repeating<T>{&value});
    else *this = deque(count, value);
  }
  template <__iterator It> void assign(It first, It last) {
    if constexpr (__minds_assignment<T> && __bidirectional<It>) __assign_elements(*this, std::distance(first, last), first);
    else *this = deque(first, last);
  }
  void assign(initializer_list<T> values) { assign(values.begin(), values.end()); }
  void swap(deque& other) { slots.swap(other.slots); std::swap(skipped, other.skipped); }

  size_t size() const { return slots.size() - skipped; }
  iterator begin() const { return iterator(slots.begin() + skipped); }
  iterator end() const { return iterator(slots.end()); }
  T& operator[](size_t i) const { return *slots[skipped + i]; }
  T& at(size_t i) const { __check_index(i, size()); return (*this)[i]; }
  T& front() const { return *slots[skipped]; }
  T& back() const { return *slots.back(); }

  template <class... Args> T& emplace_back(Args&&... args) {
    if (slots.size() == slots.capacity() && skipped > size()) slots.erase(slots.begin(), slots.begin() + std::exchange(skipped, 0));
    return *slots.emplace_back(make(std::forward<Args>(args)...));
  }
  template <class... Args> T& emplace_front(Args&&... args) {
    if (skipped == 0) {
      skipped = slots.size() + 1;
      slots.insert(slots.begin(), skipped, nullptr);
    }
    return *(slots[--skipped] = make(std::forward<Args>(args)...));
  }
  template <class... Args> iterator emplace(iterator position, Args&&... args) {
    if constexpr (!__trait<T>("relocatable")) {
      if (position != begin() && position != end()) {
        T made(std::forward<Args>(args)...);
        return insert_from(position - begin(), 1, __moving<T*>{&made});
      }
    }
    return iterator(slots.insert(position.at, make(std::forward<Args>(args)...)));
  }
  template <class U = T> void push_back(U&& value) { emplace_back(std::forward<U>(value)); }
  template <class U = T> void push_front(U&& value) { emplace_front(std::forward<U>(value)); }
  template <class U = T> iterator insert(iterator position, U&& value) { return emplace(position, std::forward<U>(value)); }
  iterator insert(iterator position, initializer_list<T> values) { return insert(position, values.begin(), values.end()); }
  iterator insert(iterator position, size_t count, const T& value) {
    if constexpr (!__trait<T>("relocatable")) {
      if (position != begin() && position != end()) {
        T copy = value;
        return insert_from(position - begin(), count, __repeating<T>{&copy});
      }
    }
    return __splice(position, deque(count, value));
  }
  template <__iterator It> iterator insert(iterator position, It first, It last) {
    if constexpr (__trait<T>("relocatable") || !__bidirectional<It>) return __splice(position, deque(first, last));
    else return insert_from(position - begin(), std::distance(first, last), first);
  }
  iterator __splice(iterator position, deque&& added) {
    iterator start(slots.insert(position.at, added.slots.begin(), added.slots.end()));
    added.slots.clear();
    return start;
  }

  void pop_back() { discard(slots.back()); slots.pop_back(); }
  void pop_front() { discard(slots[skipped++]); }
  iterator erase(iterator position) { return erase(position, position + 1); }
  iterator erase(iterator first, iterator last) {
    if constexpr (!__trait<T>("relocatable")) {
      size_t index = first - begin(), count = last - first;
      if (count == 0) return last;
      if (index < (size() - (count == 1 ? 0 : count)) / 2) __drop(begin(), std::move_backward(begin(), first, last));
      else __drop(std::move(last, end(), first), end());
      return begin() + index;
    } else return __drop(first, last);
  }
  iterator __drop(iterator first, iterator last) {
    for (T** slot = first.at; slot != last.at; ++slot) discard(*slot);
    if (first != begin()) return iterator(slots.erase(first.at, last.at));
    skipped += last - first;
    return last;
  }
  void clear() { __drop(begin(), end()); }
  template <class... Value> void resize(size_t count, const Value&... value) {
    while (size() > count) pop_back();
    while (size() < count) emplace_back(value...);
  }
  void shrink_to_fit() {}
};

template <class Container> struct __adaptor {
  using container_type = Container;
  using value_type = typename Container::value_type;
  using size_type = size_t;
  Container c;
  __adaptor() {}
  explicit __adaptor(Container elements) : c(std::move(elements)) {}
  size_t size() const { return c.size(); }
  bool empty() const { return c.empty(); }
  template <class U = value_type> void push(U&& value) { c.emplace_back(std::forward<U>(value)); }
  template <class... Args> void emplace(Args&&... args) { c.emplace_back(std::forward<Args>(args)...); }
  void swap(__adaptor& other) { c.swap(other.c); }
  bool operator==(const __adaptor& other) const { return c == other.c; }
};

template <class T, class Container = deque<T>> struct queue : __adaptor<Container> {
  using __adaptor<Container>::__adaptor;
  T& front() const { return this->c.front(); }
  T& back() const { return this->c.back(); }
  void pop() { this->c.pop_front(); }
};

template <class T, class Container = deque<T>> struct stack : __adaptor<Container> {
  using __adaptor<Container>::__adaptor;
  T& top() const { return this->c.back(); }
  void pop() { this->c.pop_back(); }
};

template <class T, class Container = vector<T>, class Less = less<T>> struct priority_queue : __adaptor<Container> {
  Less comp;
  priority_queue() : comp() {}
  explicit priority_queue(Less order, Container elements = Container()) : __adaptor<Container>(std::move(elements)), comp(order) {
    std::make_heap(this->c.begin(), this->c.end(), comp);
  }
  template <__iterator It> priority_queue(It first, It last, Less order = Less()) : priority_queue(order, Container(first, last)) {}
  const T& top() const { return this->c.front(); }
  template <class U = T> void push(U&& value) { emplace(std::forward<U>(value)); }
  template <class... Args> void emplace(Args&&... args) {
    this->c.emplace_back(std::forward<Args>(args)...);
    std::push_heap(this->c.begin(), this->c.end(), comp);
  }
  void pop() { std::pop_heap(this->c.begin(), this->c.end(), comp); this->c.pop_back(); }
};

}  // namespace std

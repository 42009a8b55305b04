// <memory>.
namespace std {

template <class T, class... Args> T* __create(Args&&... args) {
  T* object = __allocate<T>(1, "heap", false);
  __construct_at(object, std::forward<Args>(args)...);
  return object;
}

// The allocator's type picks the kind of memory: `sycl::usm_allocator` has an overload of its own.
template <class T> T* __allocate_with(const void*, size_t count, bool zeroed) {
  return zeroed ? __allocate<T>(count, "heap", true) : __allocate<T>(count, "heap", false);
}

template <class T> struct allocator {
  using value_type = T;
  T* allocate(size_t count) const { return __allocate<T>(count, "heap", false); }
  void deallocate(T*, size_t) const {}
};

template <class T, class... Args> T* construct_at(T* place, Args&&... args) { __construct_at(place, std::forward<Args>(args)...); return place; }
template <class T> void destroy_at(T* place) { __destroy_at(place); }
template <class T> void destroy(T* first, T* last) { for (; first != last; ++first) __destroy_at(first); }
template <class T> T* destroy_n(T* first, size_t count) { std::destroy(first, first + count); return first + count; }
template <class It, class T> T* uninitialized_copy(It first, It last, T* out) {
  if constexpr (__trait<T>("ends_visibly")) {
    __unfinished<T*> made{out, out};
    for (; first != last; ++first, ++made.next) __construct_at(made.next, *first);
    return made.keep();
  } else for (; first != last; ++first) __construct_at(out++, *first);
  return out;
}
template <class T, class U> T* uninitialized_fill_n(T* out, size_t count, const U& value) { return __construct_n(out, count, __repeating<U>{&value}); }
template <class T, class U> void uninitialized_fill(T* first, T* last, const U& value) { std::uninitialized_fill_n(first, last - first, value); }
template <class T> T* uninitialized_value_construct_n(T* out, size_t count) { return __construct_n(out, count); }
template <class It, class T> T* uninitialized_move(It first, It last, T* out) { return std::uninitialized_copy(make_move_iterator(first), make_move_iterator(last), out); }
template <class It, class T> T* uninitialized_copy_n(It first, size_t count, T* out) { return std::uninitialized_copy(first, std::next(first, count), out); }
template <class Allocator> struct allocator_traits {
  using value_type = typename Allocator::value_type;
  using pointer = value_type*;
  using size_type = size_t;
  static pointer allocate(Allocator& source, size_t count) { return source.allocate(count); }
  static void deallocate(Allocator& source, pointer block, size_t count) { source.deallocate(block, count); }
  template <class T, class... Args> static void construct(Allocator&, T* place, Args&&... args) { __construct_at(place, std::forward<Args>(args)...); }
  template <class T> static void destroy(Allocator&, T* place) { __destroy_at(place); }
};
void* align(size_t alignment, size_t bytes, void*& start, size_t& room) {
  size_t skipped = -uintptr_t(start) % alignment;
  return skipped + bytes > room ? nullptr : (room -= skipped, start = (char*)start + skipped);
}
template <size_t Alignment, class T> constexpr T* assume_aligned(T* pointer) { return pointer; }
template <class T> constexpr T* launder(T* pointer) { return pointer; }
template <class T> constexpr T* to_address(T* pointer) { return pointer; }
enum class align_val_t : size_t {};
struct nothrow_t {};
constexpr nothrow_t nothrow{};

// Shared ownership: the last owner to go calls `Ending::end`.
template <class Ending> struct __shared {
  struct State { long owners; Ending ending; };
  State* state = nullptr;

  __shared() {}
  explicit __shared(const Ending& ending) : state(__allocate<State>(1, "heap", false)) { state->owners = 1; state->ending = ending; }
  __shared(const __shared& other) : state(other.state) { if (state) state->owners++; }
  ~__shared() { leave(); }
  __shared& operator=(const __shared& other) {
    if (other.state) other.state->owners++;
    leave();
    state = other.state;
    return *this;
  }
  void leave() { if (state && --state->owners == 0) state->ending.end(); }
};

template <class T> struct default_delete {
  default_delete() {}
  template <class U> default_delete(default_delete<U>) {}
  template <class U> void operator()(U* object) const {
    if constexpr (is_array_v<T>) delete[] object;
    else delete object;
  }
};

template <class T> struct __smart_pointer {
  using element_type = T;
  T* object = nullptr;
  T* get() const { return object; }
  auto& operator*() const { return *object; }
  T* operator->() const { return object; }
  auto& operator[](size_t i) const { return object[i]; }
  explicit operator bool() const { return object != nullptr; }
  bool operator==(nullptr_t) const { return object == nullptr; }
  bool operator!=(nullptr_t) const { return object != nullptr; }
  template <class U> bool operator==(const __smart_pointer<U>& other) const { return object == other.object; }
  template <class U> bool operator!=(const __smart_pointer<U>& other) const { return object != other.object; }
  template <class U> bool operator<(const __smart_pointer<U>& other) const { return object < other.object; }
  template <class U> bool operator>(const __smart_pointer<U>& other) const { return object > other.object; }
  template <class U> bool operator<=(const __smart_pointer<U>& other) const { return object <= other.object; }
  template <class U> bool operator>=(const __smart_pointer<U>& other) const { return object >= other.object; }
};

template <class T, class Deleter = default_delete<T>> struct unique_ptr : __smart_pointer<remove_extent_t<T>> {
  using pointer = remove_extent_t<T>*;
  [[no_unique_address]] Deleter deleter;
  unique_ptr() {}
  unique_ptr(nullptr_t) {}
  explicit unique_ptr(pointer target) { this->object = target; }
  unique_ptr(pointer target, Deleter given) : deleter(given) { this->object = target; }
  unique_ptr(const unique_ptr&) = delete;
  unique_ptr(unique_ptr&& other) : deleter(other.deleter) { this->object = other.release(); }
  template <class U, class D> unique_ptr(unique_ptr<U, D>&& other) : deleter(other.deleter) { this->object = other.release(); }
  ~unique_ptr() { reset(); }
  unique_ptr& operator=(unique_ptr other) { reset(other.release()); deleter = other.deleter; return *this; }
  Deleter& get_deleter() { return deleter; }
  pointer release() { return std::exchange(this->object, nullptr); }
  void reset(pointer target = nullptr) {
    if constexpr (is_same_v<Deleter, default_delete<T>> && __trait<remove_extent_t<T>>("idle_destructor")) this->object = target;
    else if (pointer old = std::exchange(this->object, target)) deleter(old);
  }
  void swap(unique_ptr& other) { std::swap(this->object, other.object); std::swap(deleter, other.deleter); }
};

// A call to make later. It is absent where it would do nothing.
struct __postponed {
  void* call;
  void (*run)(void*);
  template <class F> static void run_as(void* call) { (*static_cast<F*>(call))(); }
  template <class F> static __postponed of(F f) { return {__create<F>(std::move(f)), &run_as<F>}; }
  template <class T, class F> static __postponed of(T* object, F f) { return of([object, f]() mutable { f(object); }); }
  void end() { if (call) run(call); }
};

template <class T> struct shared_ptr : __smart_pointer<remove_extent_t<T>> {
  __shared<__postponed> owners;

  template <class U> static __postponed deletion_of(U* target) {
    if constexpr (__trait<U>("idle_destructor")) return {nullptr, nullptr};
    else return __postponed::of(target, default_delete<T>());
  }
  template <class U> void adopt(U* target) {
    this->object = target;
    if constexpr (requires { target->__weak_this; }) if (target) target->__weak_this = shared_ptr<U>(*this, target);
  }

  shared_ptr() {}
  shared_ptr(nullptr_t) {}
  template <class U> explicit shared_ptr(U* target) : owners(deletion_of(target)) { adopt(target); }
  template <class U, class Deleter> shared_ptr(U* target, Deleter deleter) : owners(__postponed::of(target, deleter)) { adopt(target); }
  template <class U> shared_ptr(const shared_ptr<U>& other, remove_extent_t<T>* target) : owners(other.owners) { this->object = target; }
  shared_ptr(const shared_ptr& other) : shared_ptr(other, other.object) {}
  shared_ptr(shared_ptr&& other) { swap(other); }
  template <class U> requires is_convertible_v<remove_extent_t<U>*, remove_extent_t<T>*> shared_ptr(const shared_ptr<U>& other) : shared_ptr(other, other.object) {}
  template <class U> requires is_convertible_v<remove_extent_t<U>*, remove_extent_t<T>*> shared_ptr(shared_ptr<U>&& other) : shared_ptr(other, other.object) { other.reset(); }
  template <class U, class D> shared_ptr(unique_ptr<U, D>&& other) { if (other) reset(other.release(), other.deleter); }
  shared_ptr& operator=(shared_ptr other) { swap(other); return *this; }
  void swap(shared_ptr& other) { std::swap(this->object, other.object); std::swap(owners.state, other.owners.state); }
  template <class... Args> void reset(Args... args) { *this = shared_ptr(args...); }
  long use_count() const { return owners.state ? owners.state->owners : 0; }
  bool unique() const { return use_count() == 1; }
};

// Memory is never freed, so the count of owners can be read for ever.
template <class T> struct weak_ptr {
  remove_extent_t<T>* object = nullptr;
  __shared<__postponed>::State* state = nullptr;
  weak_ptr() {}
  template <class U> weak_ptr(const shared_ptr<U>& owner) : object(owner.object), state(owner.owners.state) {}
  long use_count() const { return state ? state->owners : 0; }
  bool expired() const { return use_count() == 0; }
  void reset() { *this = weak_ptr(); }
  shared_ptr<T> lock() const {
    shared_ptr<T> owner;
    if (expired()) return owner;
    state->owners++;
    owner.owners.state = state;
    owner.object = object;
    return owner;
  }
};

template <class T> weak_ptr(shared_ptr<T>) -> weak_ptr<T>;

template <class T> struct enable_shared_from_this {
  weak_ptr<T> __weak_this;
  weak_ptr<T> weak_from_this() const { return __weak_this; }
  shared_ptr<T> shared_from_this() const {
    if (__weak_this.expired()) throw bad_weak_ptr();
    return __weak_this.lock();
  }
};

template <class T, class... Args> remove_extent_t<T>* __make(Args&&... args) {
  if constexpr (is_array_v<T>) return new remove_extent_t<T>[size_t(args...)]();
  else return __create<T>(std::forward<Args>(args)...);
}
template <class T, class... Args> unique_ptr<T> make_unique(Args&&... args) { return unique_ptr<T>(__make<T>(std::forward<Args>(args)...)); }
template <class T> unique_ptr<T> make_unique_for_overwrite(size_t count) { return unique_ptr<T>(new remove_extent_t<T>[count]); }
template <class T, class... Args> shared_ptr<T> make_shared(Args&&... args) { return shared_ptr<T>(__make<T>(std::forward<Args>(args)...)); }

template <class T, class U> shared_ptr<T> static_pointer_cast(const shared_ptr<U>& other) { return shared_ptr<T>(other, static_cast<T*>(other.object)); }
template <class T, class U> shared_ptr<T> const_pointer_cast(const shared_ptr<U>& other) { return shared_ptr<T>(other, const_cast<T*>(other.object)); }
template <class T, class U> shared_ptr<T> reinterpret_pointer_cast(const shared_ptr<U>& other) { return shared_ptr<T>(other, reinterpret_cast<T*>(other.object)); }
template <class T, class U> shared_ptr<T> dynamic_pointer_cast(const shared_ptr<U>& other) {
  T* found = dynamic_cast<T*>(other.object);
  return found ? shared_ptr<T>(other, found) : shared_ptr<T>();
}

}  // namespace std

template <class... Options> void* operator new(size_t bytes, Options...) { return __allocate<unsigned char>(bytes, "heap", false); }
template <class... Options> void* operator new[](size_t bytes, Options...) { return __allocate<unsigned char>(bytes, "heap", false); }
template <class... Options> void operator delete(void*, Options...) {}
template <class... Options> void operator delete[](void*, Options...) {}
void* operator new(size_t bytes, std::align_val_t) { return __allocate_aligned(bytes); }
void* operator new[](size_t bytes, std::align_val_t) { return __allocate_aligned(bytes); }

// <memory> and <optional>.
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
  template <class U> void operator()(U* object) const {
    if constexpr (!is_array_v<T> && !is_trivially_destructible_v<U>) __destroy_at(object);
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
  bool operator==(const __smart_pointer& other) const { return object == other.object; }
  bool operator!=(const __smart_pointer& other) const { return object != other.object; }
};

// A deleter of the user's is not called: its job is to free memory, which is never freed.
template <class T, class Deleter = default_delete<T>> struct unique_ptr : __smart_pointer<remove_extent_t<T>> {
  using pointer = remove_extent_t<T>*;
  unique_ptr() {}
  unique_ptr(nullptr_t) {}
  template <class... Deleters> explicit unique_ptr(pointer target, const Deleters&...) { this->object = target; }
  unique_ptr(const unique_ptr&) = delete;
  unique_ptr(unique_ptr&& other) { this->object = other.release(); }
  template <class U, class D> unique_ptr(unique_ptr<U, D>&& other) { this->object = other.release(); }
  ~unique_ptr() { reset(); }
  unique_ptr& operator=(unique_ptr other) { reset(other.release()); return *this; }
  pointer release() { return std::exchange(this->object, nullptr); }
  void reset(pointer target = nullptr) {
    if constexpr (!is_array_v<T> && !is_void_v<T> && !is_trivially_destructible_v<T>) {
      if (this->object) __destroy_at(this->object);
    }
    this->object = target;
  }
  void swap(unique_ptr& other) { std::swap(this->object, other.object); }
};

struct __deletion {
  void* object;
  void (*destroy)(void*);
  template <class T> static void destroy_as(void* object) { __destroy_at(static_cast<T*>(object)); }
  template <class T> static __deletion of(T* object) {
    if constexpr (is_void_v<T> || is_trivially_destructible_v<T>) return {nullptr, nullptr};
    else return {const_cast<remove_cv_t<T>*>(object), &destroy_as<remove_cv_t<T>>};
  }
  void end() { if (object) destroy(object); }
};

template <class T> struct shared_ptr : __smart_pointer<remove_extent_t<T>> {
  __shared<__deletion> owners;
  shared_ptr() {}
  shared_ptr(nullptr_t) {}
  template <class U, class... Deleters> explicit shared_ptr(U* target, const Deleters&...) : owners(__deletion::of(target)) { this->object = target; }
  template <class U> shared_ptr(const shared_ptr<U>& other) : owners(other.owners) { this->object = other.object; }
  template <class U, class D> shared_ptr(unique_ptr<U, D>&& other) : shared_ptr(other.release()) {}
  template <class... Args> void reset(Args... args) { *this = shared_ptr(args...); }
  long use_count() const { return owners.state ? owners.state->owners : 0; }
};

template <class T, class... Args> remove_extent_t<T>* __make(Args&&... args) {
  if constexpr (is_array_v<T>) return new remove_extent_t<T>[size_t(args...)]();
  else return __create<T>(std::forward<Args>(args)...);
}
template <class T, class... Args> unique_ptr<T> make_unique(Args&&... args) { return unique_ptr<T>(__make<T>(std::forward<Args>(args)...)); }
template <class T, class... Args> shared_ptr<T> make_shared(Args&&... args) { return shared_ptr<T>(__make<T>(std::forward<Args>(args)...)); }

template <class T> struct enable_shared_from_this {};
template <class T, class U> shared_ptr<T> static_pointer_cast(const shared_ptr<U>& other) {
  shared_ptr<T> cast;
  cast.owners = other.owners;
  cast.object = static_cast<T*>(other.object);
  return cast;
}

// A plain value is stored in place, so that an optional can travel through a pipe.
template <class T, bool InPlace = is_trivially_copyable_v<T>> struct __slot {
  union { T held; };
  bool engaged = false;
  constexpr __slot() {}
  constexpr bool empty() const { return !engaged; }
  constexpr T& front() const { return const_cast<T&>(held); }
  constexpr void clear() { engaged = false; }
  template <class... Args> constexpr void emplace_back(Args&&... args) { __construct_at(&held, std::forward<Args>(args)...); engaged = true; }
};
template <class T> struct __slot<T, false> : vector<T> {};

struct nullopt_t { constexpr explicit nullopt_t(int) {} };
constexpr nullopt_t nullopt{0};

template <class T> struct optional {
  using value_type = T;
  __slot<T> slot;
  constexpr optional() {}
  constexpr optional(nullopt_t) {}
  template <class U = T> requires (!is_same_v<decay_t<U>, optional> && !is_same_v<decay_t<U>, nullopt_t> && is_convertible_v<U, T>)
  constexpr optional(U&& value) { slot.emplace_back(std::forward<U>(value)); }
  template <class... Args> constexpr optional(in_place_t, Args&&... args) { slot.emplace_back(std::forward<Args>(args)...); }
  constexpr bool has_value() const { return !slot.empty(); }
  constexpr explicit operator bool() const { return !slot.empty(); }
  constexpr T& value() const { return slot.front(); }
  constexpr T& operator*() const { return slot.front(); }
  constexpr T* operator->() const { return &slot.front(); }
  template <class U> constexpr T value_or(const U& other) const { return has_value() ? value() : T(other); }
  constexpr void reset() { slot.clear(); }
  template <class... Args> constexpr T& emplace(Args&&... args) { reset(); slot.emplace_back(std::forward<Args>(args)...); return value(); }
  constexpr bool operator==(nullopt_t) const { return !has_value(); }
  constexpr bool operator==(const T& other) const { return has_value() && value() == other; }
  constexpr bool operator==(const optional& other) const { return other.has_value() ? *this == *other : !has_value(); }
  template <class U> constexpr bool operator!=(const U& other) const { return !(*this == other); }
};
template <class T> optional(T) -> optional<T>;
template <class T> constexpr optional<T> make_optional(T value) { return optional<T>(std::move(value)); }

}  // namespace std

// What the slot of a virtual destructor holds.
template <class Derived, class Base> void __destroy_derived(Base* object) { static_cast<Derived*>(object)->~Derived(); }

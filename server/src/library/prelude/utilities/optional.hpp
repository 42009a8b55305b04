// <optional> and <any>.
namespace std {

// A plain value is stored in place, so that an optional can travel through a pipe.
template <class T, bool InPlace = __trait<T>("copied_as_bytes")> struct __slot {
  union { T held; };
  bool engaged = false;
  constexpr __slot() {}
  constexpr bool empty() const { return !engaged; }
  constexpr T& front() const { return const_cast<T&>(held); }
  constexpr void clear() { engaged = false; }
  template <class... Args> constexpr void emplace_back(Args&&... args) { __construct_at(&held, std::forward<Args>(args)...); engaged = true; }
};
template <class T> struct __slot<T, false> {
  T* held = nullptr;
  __slot() {}
  __slot(const __slot& other) requires is_copy_constructible_v<T> { if (other.held) emplace_back(std::as_const(*other.held)); }
  __slot(__slot&& other) { if (other.held) emplace_back(std::move(*other.held)); }
  ~__slot() { clear(); }
  __slot& operator=(const __slot& other) requires is_copy_constructible_v<T> { return other.held ? assign(std::as_const(*other.held)) : clear(), *this; }
  __slot& operator=(__slot&& other) { return other.held ? assign(std::move(*other.held)) : clear(), *this; }
  template <class U> void assign(U&& value) {
    if (held) *held = std::forward<U>(value);
    else emplace_back(std::forward<U>(value));
  }
  bool empty() const { return !held; }
  T& front() const { return *held; }
  void clear() { if (held) __destroy_at(std::exchange(held, nullptr)); }
  template <class... Args> void emplace_back(Args&&... args) { held = __create<T>(std::forward<Args>(args)...); }
};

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
  template <class U> requires (!is_same_v<U, T> && !is_convertible_v<optional<U>, T>) constexpr optional(const optional<U>& other) { if (other) emplace(*other); }
  template <class U = T> requires (!__trait<T>("copied_as_bytes") && !is_same_v<decay_t<U>, optional> && is_constructible_v<T, U> && is_assignable_v<T&, U>)
  optional& operator=(U&& value) { slot.assign(std::forward<U>(value)); return *this; }
  constexpr void swap(optional& other) {
    if (has_value() && other.has_value()) std::swap(**this, *other);
    else if (has_value()) other.emplace(std::move(**this)), reset();
    else if (other.has_value()) emplace(std::move(*other)), other.reset();
  }
  constexpr bool has_value() const { return !slot.empty(); }
  constexpr explicit operator bool() const { return !slot.empty(); }
  constexpr T&& value() && { return std::move(value()); }
  constexpr T&& operator*() && { return std::move(slot.front()); }
  constexpr T& value() const& {
    if (slot.empty()) throw bad_optional_access();
    return slot.front();
  }
  constexpr T& operator*() const& { return slot.front(); }
  constexpr T* operator->() const { return &slot.front(); }
  template <class U> constexpr T value_or(U&& other) const& { return has_value() ? T(std::as_const(**this)) : T(std::forward<U>(other)); }
  template <class U> constexpr T value_or(U&& other) && { return has_value() ? T(std::move(**this)) : T(std::forward<U>(other)); }
  constexpr void reset() { slot.clear(); }
  template <class... Args> constexpr T& emplace(Args&&... args) { reset(); slot.emplace_back(std::forward<Args>(args)...); return **this; }
  constexpr bool operator==(nullopt_t) const { return !has_value(); }
  template <class U> constexpr bool operator==(const U& other) const { return has_value() && **this == other; }
  template <class U> constexpr bool operator==(const optional<U>& other) const { return other.has_value() ? *this == *other : !has_value(); }
  constexpr strong_ordering operator<=>(nullopt_t) const { return has_value() <=> false; }
  template <class U> constexpr strong_ordering operator<=>(const U& other) const { return has_value() ? __rank(**this, other) : strong_ordering::less; }
  template <class U> constexpr strong_ordering operator<=>(const optional<U>& other) const { return other.has_value() ? *this <=> *other : *this <=> nullopt; }
};
template <class T> optional(T) -> optional<T>;
template <class T> constexpr optional<decay_t<T>> make_optional(T&& value) { return optional<decay_t<T>>(std::forward<T>(value)); }

template <class T, class... Args> requires (sizeof...(Args) != 1) constexpr optional<T> make_optional(Args&&... args) {
  return optional<T>(in_place, std::forward<Args>(args)...);
}

struct any {
  __boxed box;
  const type_info* held = nullptr;
  any() {}
  template <class T> requires (!is_same_v<decay_t<T>, any>) any(T&& value) { emplace<decay_t<T>>(std::forward<T>(value)); }
  template <class T, class... Args> T& emplace(Args&&... args) {
    box = __boxed(__create<T>(std::forward<Args>(args)...));
    held = &typeid(T);
    return *static_cast<T*>(box.object);
  }
  bool has_value() const { return box.object != nullptr; }
  const type_info& type() const { return has_value() ? *held : typeid(void); }
  void reset() { box = __boxed(); }
};
template <class T, class... Args> any make_any(Args&&... args) { return any(T(std::forward<Args>(args)...)); }
template <class T> T* any_cast(const any* value) { return value && value->type() == typeid(T) ? static_cast<T*>(value->box.object) : nullptr; }
template <class T> T any_cast(const any& value) {
  auto* found = any_cast<remove_cvref_t<T>>(&value);
  if (!found) throw bad_any_cast();
  return static_cast<T>(*found);
}

}  // namespace std

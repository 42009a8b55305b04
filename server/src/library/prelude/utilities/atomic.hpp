// <atomic>. A thread runs until it blocks or polls, so plain accesses are atomic.
namespace std {

using memory_order = sycl::memory_order;
constexpr memory_order memory_order_relaxed = memory_order::relaxed, memory_order_consume = memory_order::acquire;
constexpr memory_order memory_order_acquire = memory_order::acquire, memory_order_release = memory_order::release;
constexpr memory_order memory_order_acq_rel = memory_order::acq_rel, memory_order_seq_cst = memory_order::seq_cst;
void atomic_thread_fence(memory_order) {}

// `Stored` is `T` in an atomic, and `T&` in an atomic reference.
template <class T, class Stored> struct __atomic {
  using value_type = T;
  using difference_type = conditional_t<is_pointer_v<T>, ptrdiff_t, T>;
  mutable Stored value;
  template <class... Order> T load(Order...) const { return value; }
  template <class... Order> void store(T next, Order...) const { value = next; }
  template <class... Order> T exchange(T next, Order...) const { T old = value; value = next; return old; }
  template <class... Order> T fetch_add(difference_type by, Order...) const { return exchange(value + by); }
  template <class... Order> T fetch_sub(difference_type by, Order...) const { return exchange(value - by); }
  template <class... Order> T fetch_and(T by, Order...) const { return exchange(value & by); }
  template <class... Order> T fetch_or(T by, Order...) const { return exchange(value | by); }
  template <class... Order> T fetch_xor(T by, Order...) const { return exchange(value ^ by); }
  template <class... Order> T fetch_min(T other, Order...) const { return exchange(other < value ? other : value); }
  template <class... Order> T fetch_max(T other, Order...) const { return exchange(other > value ? other : value); }
  template <class... Order> bool compare_exchange_strong(T& expected, T next, Order...) const {
    bool matches = value == expected;
    expected = exchange(matches ? next : value);
    return matches;
  }
  template <class... Order> bool compare_exchange_weak(T& expected, T next, Order...) const { return compare_exchange_strong(expected, next); }
  template <class... Order> void wait(T old, Order...) const { while (value == old) {} }
  void notify_one() const {}
  void notify_all() const {}
  operator T() const { return value; }
  T operator++() const { return ++value; }
  T operator--() const { return --value; }
  T operator++(int) const { return value++; }
  T operator--(int) const { return value--; }
  T operator+=(difference_type by) const { return value += by; }
  T operator-=(difference_type by) const { return value -= by; }
  T operator&=(T by) const { return value &= by; }
  T operator|=(T by) const { return value |= by; }
  T operator^=(T by) const { return value ^= by; }
};

template <class T> struct atomic : __atomic<T, T> {
  constexpr atomic(T initial = T()) : __atomic<T, T>{initial} {}
  atomic(const atomic&) = delete;
  atomic& operator=(const atomic&) = delete;
  T operator=(T next) { return this->value = next; }
};
template <class T> struct atomic_ref : __atomic<T, T&> {
  explicit atomic_ref(T& target) : __atomic<T, T&>{target} {}
  T operator=(T next) const { return this->value = next; }
};
struct atomic_flag {
  bool value;
  constexpr atomic_flag(bool set = false) : value(set) {}
  template <class... Order> bool test(Order...) const { return value; }
  // A loop that spins on it stores to it, so it has to give way itself.
  template <class... Order> bool test_and_set(Order...) { return this_thread::yield(), std::exchange(value, true); }
  template <class... Order> void clear(Order...) { value = false; }
};
template <class T> T atomic_load(const atomic<T>* source) { return source->load(); }
template <class T> void atomic_store(atomic<T>* target, type_identity_t<T> next) { target->store(next); }
template <class T> T atomic_fetch_add(atomic<T>* target, type_identity_t<T> by) { return target->fetch_add(by); }
template <class T> T atomic_fetch_sub(atomic<T>* target, type_identity_t<T> by) { return target->fetch_sub(by); }
using atomic_bool = atomic<bool>;
using atomic_int = atomic<int>;
using atomic_uint = atomic<unsigned>;
using atomic_size_t = atomic<size_t>;
using atomic_long = atomic<long>;
using atomic_ulong = atomic<unsigned long>;
using atomic_llong = atomic<long long>;
using atomic_ullong = atomic<unsigned long long>;
using atomic_int32_t = atomic<int32_t>;
using atomic_uint32_t = atomic<uint32_t>;
using atomic_int64_t = atomic<int64_t>;
using atomic_uint64_t = atomic<uint64_t>;

}  // namespace std

constexpr bool ATOMIC_FLAG_INIT = false;
constexpr int __ATOMIC_RELAXED = 0, __ATOMIC_ACQUIRE = 2, __ATOMIC_RELEASE = 3, __ATOMIC_ACQ_REL = 4, __ATOMIC_SEQ_CST = 5;
template <class T> T __atomic_load_n(const T* source, int) { return *source; }
template <class T, class U> void __atomic_store_n(T* target, U next, int) { *target = next; }
template <class T, class U> T __atomic_fetch_add(T* target, U by, int) { return std::exchange(*target, T(*target + by)); }
template <class T, class U> T __sync_fetch_and_add(T* target, U by) { return __atomic_fetch_add(target, by, 0); }

// <thread>, <future>, <mutex> and <atomic>. A thread runs until it blocks or polls.
namespace std {

// Threads share one copy of a `thread_local` variable, so neither the new one nor the others can rely on it.
template <class F, class... Args> void __run_thread(F f, Args... args) {
  __forget_thread_locals();
  f(std::move(args)...);
  __forget_thread_locals();
}

template <class F, class... Args> int __start_thread(F f, Args... args) {
  int command = __command(0);
  __spawn(command, &__run_thread<F, Args...>, std::move(f), std::move(args)...);
  __submit(command);
  return command;
}

class thread {
  int command = 0;

 public:
  thread() {}
  template <class F, class... Args> requires (!is_base_of_v<thread, decay_t<F>>)
  explicit thread(F&& f, Args&&... args) : command(__start_thread(std::forward<F>(f), std::forward<Args>(args)...)) {}
  thread(thread&& other) : command(std::exchange(other.command, 0)) {}
  thread& operator=(thread&& other) { command = std::exchange(other.command, 0); return *this; }
  bool joinable() const { return command != 0; }
  void join() { __wait(command); command = 0; }
  void detach() { command = 0; }
  static unsigned hardware_concurrency();
};

struct jthread : thread {
  using thread::thread;
  jthread(jthread&& other) = default;
  ~jthread() { join(); }
};

namespace this_thread {
template <class Duration> void sleep_for(const Duration&) {}
template <class Time> void sleep_until(const Time&) {}
void yield() {}
}  // namespace this_thread

enum class launch { async = 1, deferred = 2 };

template <class T> struct future {
  jthread worker;
  T* result = nullptr;
  bool* kept = nullptr;  // of a promise
  exception_ptr* thrown = nullptr;
  __postponed deferred = {};  // the work that `wait` is to do
  bool valid() const { return worker.joinable() || kept || deferred.call; }
  void wait() {
    std::exchange(deferred, {}).end();
    worker.join();
    while (kept && !*kept) {}
  }
  T get() {
    wait();
    if (thrown && *thrown) rethrow_exception(*thrown);
    if constexpr (!is_void_v<T>) return std::move(*result);
  }
};

template <class T> struct promise {
  bool* kept = __allocate<bool>(1, "heap", true);
  T* result = __allocate<T>(1, "heap", false);
  future<T> get_future() { return future<T>{jthread(), result, kept}; }
  void set_value(T value) { __construct_at(result, std::move(value)); *kept = true; }
};
template <> struct promise<void> {
  bool* kept = __allocate<bool>(1, "heap", true);
  future<void> get_future() { return future<void>{jthread(), nullptr, kept}; }
  void set_value() { *kept = true; }
};

template <class F, class... Args> auto async(launch policy, F f, Args... args) {
  using T = invoke_result_t<F, Args...>;
  T* result = nullptr;
  if constexpr (!is_void_v<T>) result = __allocate<T>(1, "heap", false);
  exception_ptr* thrown = new exception_ptr;
  auto work = [=]() mutable {
    try {
      if constexpr (is_void_v<T>) f(std::move(args)...);
      else __construct_at(result, f(std::move(args)...));
    } catch (...) {
      *thrown = current_exception();
    }
  };
  if (policy == launch::deferred) return future<T>{jthread(), result, nullptr, thrown, __postponed::of(work)};
  return future<T>{jthread(work), result, nullptr, thrown};
}
template <class F, class... Args> requires (!is_same_v<F, launch>) auto async(F f, Args... args) { return async(launch::async, f, args...); }

struct mutex {
  bool held = false;
  void lock() { while (held) {} held = true; }
  void unlock() { held = false; }
  bool try_lock() { return !std::exchange(held, true); }
};
// Threads have no identity here, so this one keeps none of them out.
struct recursive_mutex {
  void lock() {}
  void unlock() {}
  bool try_lock() { return __unknown<bool>("a recursive mutex"); }
};

struct adopt_lock_t {};
struct defer_lock_t {};
constexpr adopt_lock_t adopt_lock{};
constexpr defer_lock_t defer_lock{};
template <class... Mutexes> void lock(Mutexes&... all) { (all.lock(), ...); }

template <class Mutex = mutex> struct unique_lock {
  Mutex* target;
  bool owned;
  explicit unique_lock(Mutex& given) : target(&given) { lock(); }
  unique_lock(Mutex& given, adopt_lock_t) : target(&given), owned(true) {}
  unique_lock(Mutex& given, defer_lock_t) : target(&given), owned(false) {}
  unique_lock(unique_lock&& other) : target(other.target), owned(std::exchange(other.owned, false)) {}
  ~unique_lock() { if (owned) unlock(); }
  void lock() { target->lock(); owned = true; }
  void unlock() { target->unlock(); owned = false; }
  bool try_lock() { return owned = target->try_lock(); }
  bool owns_lock() const { return owned; }
};
template <class Mutex = mutex> struct lock_guard : unique_lock<Mutex> {
  template <class... Tag> explicit lock_guard(Mutex& given, Tag... tag) : unique_lock<Mutex>(given, tag...) {}
};
template <class... Mutexes> struct scoped_lock {
  tuple<Mutexes&...> all;
  explicit scoped_lock(Mutexes&... given) : all(given...) { std::lock(given...); }
  ~scoped_lock() { std::apply([](auto&... each) { (each.unlock(), ...); }, all); }
};

struct once_flag { bool done = false; };
template <class F, class... Args> void call_once(once_flag& flag, F&& f, Args&&... args) {
  if (!std::exchange(flag.done, true)) f(std::forward<Args>(args)...);
}

struct condition_variable {
  // A wait may always wake for no reason, so every notice wakes every thread.
  size_t notices = 0;
  void notify_one() { notices++; }
  void notify_all() { notices++; }
  template <class Lock> void wait(Lock& lock) {
    size_t before = notices;
    lock.unlock();
    while (notices == before) {}
    lock.lock();
  }
  template <class Lock, class Ready> void wait(Lock& lock, Ready ready) { while (!ready()) wait(lock); }
};
using condition_variable_any = condition_variable;

using memory_order = sycl::memory_order;
constexpr memory_order memory_order_relaxed = memory_order::relaxed, memory_order_consume = memory_order::acquire;
constexpr memory_order memory_order_acquire = memory_order::acquire, memory_order_release = memory_order::release;
constexpr memory_order memory_order_acq_rel = memory_order::acq_rel, memory_order_seq_cst = memory_order::seq_cst;
void atomic_thread_fence(memory_order) {}

// `Stored` is `T` in an atomic, and `T&` in an atomic reference.
template <class T, class Stored> struct __atomic {
  using value_type = T;
  mutable Stored value;
  template <class... Order> T load(Order...) const { return value; }
  template <class... Order> void store(T next, Order...) const { value = next; }
  template <class... Order> T exchange(T next, Order...) const { T old = value; value = next; return old; }
  template <class... Order> T fetch_add(T by, Order...) const { return exchange(value + by); }
  template <class... Order> T fetch_sub(T by, Order...) const { return exchange(value - by); }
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
  operator T() const { return value; }
  T operator++() const { return ++value; }
  T operator--() const { return --value; }
  T operator++(int) const { return value++; }
  T operator--(int) const { return value--; }
  T operator+=(T by) const { return value += by; }
  T operator-=(T by) const { return value -= by; }
  T operator&=(T by) const { return value &= by; }
  T operator|=(T by) const { return value |= by; }
  T operator^=(T by) const { return value ^= by; }
};

template <class T> struct atomic : __atomic<T, T> {
  constexpr atomic(T initial = T()) : __atomic<T, T>{initial} {}
  T operator=(T next) { return this->value = next; }
};
using atomic_bool = atomic<bool>;
using atomic_int = atomic<int>;
using atomic_uint = atomic<unsigned>;
using atomic_size_t = atomic<size_t>;

}  // namespace std

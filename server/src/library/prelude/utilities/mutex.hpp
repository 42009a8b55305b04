// <mutex>, <condition_variable>, <semaphore>, <latch> and <barrier>. To wait is to poll memory, which lets the other threads run.
namespace std {

struct mutex {
  bool held = false;
  mutex() = default;
  mutex(const mutex&) = delete;
  mutex& operator=(const mutex&) = delete;
  void lock() { while (held) {} held = true; }
  void unlock() { held = false; }
  bool try_lock() { return !std::exchange(held, true); }
};
struct timed_mutex : mutex {};
struct recursive_mutex {
  int owner = 0, depth = 0;
  recursive_mutex() = default;
  recursive_mutex(const recursive_mutex&) = delete;
  recursive_mutex& operator=(const recursive_mutex&) = delete;
  bool try_lock() {
    int self = __thread_id();
    return (depth == 0 || owner == self) && (owner = self, ++depth);
  }
  void lock() {
    if (try_lock()) return;
    while (depth > 0) {}
    try_lock();
  }
  void unlock() { depth--; }
};
struct shared_mutex {
  // -1 while it is held for writing.
  int readers = 0;
  shared_mutex() = default;
  shared_mutex(const shared_mutex&) = delete;
  shared_mutex& operator=(const shared_mutex&) = delete;
  bool try_lock() { return readers == 0 && (readers = -1); }
  bool try_lock_shared() { return readers >= 0 && ++readers; }
  void lock() { while (readers != 0) {} readers = -1; }
  void lock_shared() { while (readers < 0) {} readers++; }
  void unlock() { readers = 0; }
  void unlock_shared() { readers--; }
};

struct try_to_lock_t {};
constexpr try_to_lock_t try_to_lock{};
struct adopt_lock_t {};
struct defer_lock_t {};
constexpr adopt_lock_t adopt_lock{};
constexpr defer_lock_t defer_lock{};
template <class... Mutexes> void lock(Mutexes&... all) { (all.lock(), ...); }

template <class Mutex = mutex> struct unique_lock {
  Mutex* target;
  bool owned;
  unique_lock() : target(nullptr), owned(false) {}
  explicit unique_lock(Mutex& given) : target(&given) { lock(); }
  unique_lock(Mutex& given, adopt_lock_t) : target(&given), owned(true) {}
  unique_lock(Mutex& given, defer_lock_t) : target(&given), owned(false) {}
  unique_lock(Mutex& given, try_to_lock_t) : target(&given) { try_lock(); }
  unique_lock(unique_lock&& other) : target(other.target), owned(std::exchange(other.owned, false)) {}
  unique_lock& operator=(unique_lock&& other) {
    if (owned) unlock();
    target = other.target;
    owned = std::exchange(other.owned, false);
    return *this;
  }
  ~unique_lock() { if (owned) unlock(); }
  void lock() { target->lock(); owned = true; }
  void unlock() { target->unlock(); owned = false; }
  bool try_lock() { return owned = target->try_lock(); }
  bool owns_lock() const { return owned; }
  explicit operator bool() const { return owned; }
};
template <class Mutex = mutex> struct lock_guard : unique_lock<Mutex> {
  template <class... Tag> explicit lock_guard(Mutex& given, Tag... tag) : unique_lock<Mutex>(given, tag...) {}
  lock_guard(const lock_guard&) = delete;
  lock_guard& operator=(const lock_guard&) = delete;
};
template <class Mutex = shared_mutex> struct shared_lock {
  Mutex* target;
  bool owned;
  explicit shared_lock(Mutex& given) : target(&given) { lock(); }
  shared_lock(shared_lock&& other) : target(other.target), owned(std::exchange(other.owned, false)) {}
  ~shared_lock() { if (owned) unlock(); }
  void lock() { target->lock_shared(); owned = true; }
  void unlock() { target->unlock_shared(); owned = false; }
};
template <class... Mutexes> struct scoped_lock {
  tuple<Mutexes&...> all;
  explicit scoped_lock(Mutexes&... given) : all(given...) { std::lock(given...); }
  scoped_lock(const scoped_lock&) = delete;
  scoped_lock& operator=(const scoped_lock&) = delete;
  ~scoped_lock() { std::apply([](auto&... each) { (each.unlock(), ...); }, all); }
};

struct once_flag { bool done = false; };
template <class F, class... Args> void call_once(once_flag& flag, F&& f, Args&&... args) {
  if (!std::exchange(flag.done, true)) f(std::forward<Args>(args)...);
}

struct condition_variable {
  // A wait may always wake for no reason, so every notice wakes every thread.
  size_t notices = 0;
  condition_variable() = default;
  condition_variable(const condition_variable&) = delete;
  condition_variable& operator=(const condition_variable&) = delete;
  void notify_one() { notices++; }
  void notify_all() { notices++; }
  template <class Lock> void wait(Lock& lock) {
    size_t before = notices;
    lock.unlock();
    while (notices == before) {}
    lock.lock();
  }
  template <class Lock, class Ready> void wait(Lock& lock, Ready ready) { while (!ready()) wait(lock); }
  // The host takes no time, so whether a wait times out is not known.
  template <class Lock, class Time, class Ready> bool wait_for(Lock& lock, const Time&, Ready ready) {
    if (!ready() && __unknown<bool>("a timeout")) return false;
    return wait(lock, ready), true;
  }
  template <class Lock, class Time, class Ready> bool wait_until(Lock& lock, const Time& time, Ready ready) { return wait_for(lock, time, ready); }
};
using condition_variable_any = condition_variable;

template <ptrdiff_t Most = 0x7FFFFFFF> struct counting_semaphore {
  ptrdiff_t count;
  explicit counting_semaphore(ptrdiff_t initial) : count(initial) {}
  void release(ptrdiff_t added = 1) { count += added; }
  void acquire() { while (count == 0) {} count--; }
  bool try_acquire() { return count > 0 && count--; }
};
using binary_semaphore = counting_semaphore<1>;

struct latch {
  ptrdiff_t left;
  explicit latch(ptrdiff_t expected) : left(expected) {}
  void count_down(ptrdiff_t count = 1) { left -= count; }
  bool try_wait() const { return left == 0; }
  void wait() const { while (left > 0) {} }
  void arrive_and_wait(ptrdiff_t count = 1) { count_down(count); wait(); }
};

struct __no_completion { void operator()() const {} };
template <class Completion = __no_completion> struct barrier {
  ptrdiff_t expected, left, phase = 0;
  Completion complete;
  explicit barrier(ptrdiff_t count, Completion completion = Completion()) : expected(count), left(count), complete(completion) {}
  ptrdiff_t arrive() {
    if (--left > 0) return phase;
    complete();
    left = expected;
    return phase++;
  }
  void wait(ptrdiff_t arrival) const { while (phase == arrival) {} }
  void arrive_and_wait() { wait(arrive()); }
  void arrive_and_drop() { expected--; arrive(); }
};

}  // namespace std

namespace __c {

struct pthread_mutex_t { bool held; };
struct pthread_cond_t { size_t notices; };
constexpr pthread_mutex_t PTHREAD_MUTEX_INITIALIZER{};
constexpr pthread_cond_t PTHREAD_COND_INITIALIZER{};
int pthread_mutex_init(pthread_mutex_t* mutex, nullptr_t) { return mutex->held = false; }
int pthread_mutex_lock(pthread_mutex_t* mutex) { while (mutex->held) {} mutex->held = true; return 0; }
int pthread_mutex_unlock(pthread_mutex_t* mutex) { return mutex->held = false; }
int pthread_mutex_destroy(pthread_mutex_t*) { return 0; }
int pthread_cond_init(pthread_cond_t* condition, nullptr_t) { return condition->notices = 0; }
int pthread_cond_broadcast(pthread_cond_t* condition) { condition->notices++; return 0; }
int pthread_cond_signal(pthread_cond_t* condition) { return pthread_cond_broadcast(condition); }
int pthread_cond_wait(pthread_cond_t* condition, pthread_mutex_t* mutex) {
  size_t before = condition->notices;
  pthread_mutex_unlock(mutex);
  while (condition->notices == before) {}
  return pthread_mutex_lock(mutex);
}
int pthread_cond_destroy(pthread_cond_t*) { return 0; }

struct sem_t { unsigned count; };
int sem_init(sem_t* semaphore, int, unsigned count) { semaphore->count = count; return 0; }
int sem_post(sem_t* semaphore) { semaphore->count++; return 0; }
int sem_wait(sem_t* semaphore) { while (semaphore->count == 0) {} semaphore->count--; return 0; }
int sem_destroy(sem_t*) { return 0; }

}  // namespace __c

// <thread> and <future>. A thread runs until it blocks or polls.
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
  struct id {
    int number = 0;
    bool operator==(id other) const { return number == other.number; }
  };
  thread() {}
  template <class F, class... Args> requires (!is_base_of_v<thread, decay_t<F>>)
  explicit thread(F&& f, Args&&... args) : command(__start_thread(std::forward<F>(f), std::forward<Args>(args)...)) {}
  thread(thread&& other) : command(std::exchange(other.command, 0)) {}
  thread& operator=(thread&& other) { command = std::exchange(other.command, 0); return *this; }
  bool joinable() const { return command != 0; }
  void swap(thread& other) { std::swap(command, other.command); }
  void join() { __wait(command); command = 0; }
  bool __has_ended() const { return __is_complete(command); }
  void detach() { command = 0; }
  static unsigned hardware_concurrency();
};

struct __joining : thread {
  using thread::thread;
  __joining(__joining&& other) = default;
  __joining& operator=(__joining&& other) = default;
  ~__joining() { join(); }
};

struct stop_token {
  const bool* stopped = nullptr;
  bool stop_requested() const { return stopped && *stopped; }
};
struct stop_source {
  bool* stopped = __allocate<bool>(1, "heap", true);
  stop_token get_token() const { return {stopped}; }
  bool stop_requested() const { return *stopped; }
  bool request_stop() { return !std::exchange(*stopped, true); }
};

class jthread : stop_source, public thread {
  template <class F, class... Args> thread start(F&& f, Args&&... args) {
    if constexpr (is_invocable_v<decay_t<F>, stop_token, decay_t<Args>...>) return thread(std::forward<F>(f), get_token(), std::forward<Args>(args)...);
    else return thread(std::forward<F>(f), std::forward<Args>(args)...);
  }
  void finish() { if (joinable()) request_stop(), join(); }

 public:
  jthread() {}
  template <class F, class... Args> requires (!is_same_v<decay_t<F>, jthread>)
  explicit jthread(F&& f, Args&&... args) : thread(start(std::forward<F>(f), std::forward<Args>(args)...)) {}
  jthread(jthread&& other) = default;
  jthread& operator=(jthread&& other) {
    finish();
    stopped = other.stopped;
    thread::operator=(std::move(other));
    return *this;
  }
  ~jthread() { finish(); }
  stop_token get_stop_token() const { return get_token(); }
  stop_source get_stop_source() const { return {stopped}; }
};

namespace this_thread {
template <class Duration> void sleep_for(const Duration&) {}
template <class Time> void sleep_until(const Time&) {}
// Asking for an event takes time, in which the other threads run.
void yield() { __is_complete(0); }
thread::id get_id() { return {__thread_id()}; }
}  // namespace this_thread

enum class launch { async = 1, deferred = 2 };
enum class future_status { ready, timeout, deferred };

template <class T> struct future {
  __joining worker;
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
  // The host takes no time, so whether a wait times out is not known.
  template <class Time> future_status wait_for(const Time&) {
    if (deferred.call) return future_status::deferred;
    if (!(kept ? *kept : worker.__has_ended()) && __unknown<bool>("a timeout")) return future_status::timeout;
    return wait(), future_status::ready;
  }
  void __settle() {
    wait();
    if (thrown && *thrown) rethrow_exception(*thrown);
  }
  T get() {
    __settle();
    kept = nullptr;
    if constexpr (!is_void_v<T>) return std::move(*result);
  }
  shared_future<T> share() { return std::move(*this); }
};

template <class T> struct shared_future {
  shared_ptr<future<T>> source;
  shared_future() {}
  shared_future(future<T>&& given) : source(make_shared<future<T>>(std::move(given))) {}
  bool valid() const { return bool(source); }
  void wait() const { source->wait(); }
  decltype(auto) get() const {
    source->__settle();
    if constexpr (!is_void_v<T>) return std::as_const(*source->result);
  }
};

template <class T> struct promise {
  bool* kept = __allocate<bool>(1, "heap", true);
  T* result = (T*)__allocate<conditional_t<is_void_v<T>, char, T>>(1, "heap", false);
  exception_ptr* thrown = new exception_ptr;
  promise() = default;
  promise(promise&&) = default;
  promise& operator=(promise&&) = default;
  future<T> get_future() { return future<T>{__joining(), result, kept, thrown}; }
  template <class Value = T> void set_value(Value&& value) { __construct_at(result, std::forward<Value>(value)); *kept = true; }
  void set_value() { *kept = true; }
  void set_exception(exception_ptr exception) { *thrown = exception; *kept = true; }
};

template <class Signature> struct packaged_task;
template <class R, class... Args> struct packaged_task<R(Args...)> : promise<R> {
  function<R(Args...)> work;
  packaged_task() {}
  template <class F> explicit packaged_task(F f) : work(std::move(f)) {}
  void operator()(Args... args) {
    try {
      if constexpr (is_void_v<R>) work(std::forward<Args>(args)...), this->set_value();
      else this->set_value(work(std::forward<Args>(args)...));
    } catch (...) { this->set_exception(current_exception()); }
  }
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
  if (policy == launch::deferred) return future<T>{__joining(), result, nullptr, thrown, __postponed::of(work)};
  return future<T>{__joining(work), result, nullptr, thrown};
}
template <class F, class... Args> requires (!is_same_v<F, launch>) auto async(F f, Args... args) { return async(launch::async, f, args...); }

}  // namespace std

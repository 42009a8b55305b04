// Events, command groups and queues.
namespace sycl {

struct __dependence;

struct event {
  int command = 0;
  bool is_timed = false, uses_buffers = false;
  const __dependence* dependences = nullptr;
  event() {}
  event(int handle, bool timed, bool buffers, const __dependence* after) : command(handle), is_timed(timed), uses_buffers(buffers), dependences(after) {}
  std::vector<event> get_wait_list() const;
  void wait() const { __wait(command); }
  void wait_and_throw() const { __wait(command); }
  static void wait(const std::vector<event>& all) { for (const event& each : all) each.wait(); }
  static void wait_and_throw(const std::vector<event>& all) { wait(all); }
  template <class Query> uint64_t get_profiling_info() const {
    if constexpr (!std::is_same_v<Query, info::event_profiling::command_submit>) __wait(command);
    if (!is_timed) throw exception(errc::invalid);
    return __unknown<uint64_t>("profiling");
  }
  template <class Query> info::event_command_status get_info() const {
    return __is_complete(command) ? info::event_command_status::complete : info::event_command_status::running;
  }
  bool operator==(const event& other) const { return command == other.command; }
  bool operator!=(const event& other) const { return command != other.command; }
};

// The events that a command was told to wait for, the latest first.
struct __dependence { event on; const __dependence* earlier; };

inline std::vector<event> event::get_wait_list() const {
  // For a buffer, the runtime adds commands of its own, such as an allocation, and drops those that it has cleared away.
  if (uses_buffers) return __unknown<std::vector<event>>("the wait list of a command that has an accessor");
  std::vector<event> all;
  for (const __dependence* each = dependences; each; each = each->earlier) all.insert(all.begin(), each->on);
  return all;
}

// The type of an argument in braces, where events are expected.
using __events = std::initializer_list<event>;

template <class T, class Operation> struct reducer {
  T* target;
  Operation operation;
  void combine(const T& value) { *target = operation(*target, value); }
  void operator+=(const T& value) { combine(value); }
  void operator*=(const T& value) { combine(value); }
  void operator&=(const T& value) { combine(value); }
  void operator|=(const T& value) { combine(value); }
  void operator^=(const T& value) { combine(value); }
  void operator++() { combine(T(1)); }
  void operator++(int) { combine(T(1)); }
};
template <class T> constexpr bool __is_reducer = false;
template <class T, class Operation> constexpr bool __is_reducer<reducer<T, Operation>> = true;

template <class T, class Operation> reducer<T, Operation> reduction(T* target, Operation operation) { return {target, operation}; }
template <class T, class Operation> reducer<T, Operation> reduction(T* target, std::type_identity_t<T>, Operation operation) {
  return {target, operation};
}
template <class T, class A, class Operation> reducer<T, Operation> reduction(buffer<T, 1, A>& target, handler& h, Operation operation) {
  return {target.get_access(h).first, operation};
}

using std::bit_and;
using std::bit_or;
using std::bit_xor;
using std::logical_and;
using std::logical_or;
using std::multiplies;
using std::plus;
template <class T = void> struct minimum { template <class U> U operator()(U a, U b) const { return b < a ? b : a; } };
template <class T = void> struct maximum { template <class U> U operator()(U a, U b) const { return a < b ? b : a; } };

template <class T, class U> constexpr T __identity(plus<U>) { return T(); }
template <class T, class U> constexpr T __identity(bit_or<U>) { return T(); }
template <class T, class U> constexpr T __identity(bit_xor<U>) { return T(); }
template <class T, class U> constexpr T __identity(logical_or<U>) { return false; }
template <class T, class U> constexpr T __identity(logical_and<U>) { return true; }
template <class T, class U> constexpr T __identity(multiplies<U>) { return T(1); }
template <class T, class U> constexpr T __identity(bit_and<U>) { return T(~T()); }
template <class T, class U> constexpr T __identity(minimum<U>) {
  return std::is_integral_v<T> ? std::numeric_limits<T>::max() : std::numeric_limits<T>::infinity();
}
template <class T, class U> constexpr T __identity(maximum<U>) {
  return std::is_integral_v<T> ? std::numeric_limits<T>::lowest() : -std::numeric_limits<T>::infinity();
}
template <class Operation, class T> struct known_identity { static constexpr T value = __identity<T>(Operation()); };
template <class Operation, class T> constexpr T known_identity_v = known_identity<Operation, T>::value;

// The entry points of kernels. Work-items run one after another, as the rounds of one loop.
template <class F> void __run_single(F f) {
  if constexpr (__trait<F>("takes_argument")) f(kernel_handler());
  else f();
}

template <class F, int D, class... Reducers> void __run_range(F f, range<D> extent, Reducers... reducers) {
  size_t count = extent.size();
  for (size_t n = 0; n < count; n++) f(item<D>{__nth(n, extent), extent}, reducers...);
}

template <class F, int D, class... Reducers> void __run_nd_range(F f, range<D> groups, range<D> local, Reducers... reducers) {
  size_t each = local.size(), count = groups.size() * each;
  for (size_t n = 0; n < count; n++) f(nd_item<D>{{__nth(n / each, groups), __nth(n % each, local), groups, local}}, reducers...);
}

template <class F, int D> void __run_groups(F f, range<D> groups, range<D> local) {
  size_t count = groups.size();
  for (size_t n = 0; n < count; n++) f(group<D>{{__nth(n, groups), id<D>(), groups, local}});
}

template <class F> void __run_host_task(F f) {
  if constexpr (std::is_invocable_v<F&>) f();
  else f(__unknown<__unknown_type>("an interop handle"));
}

template <class T> void __fill_elements(T* to, T value, size_t count) { __fill(to, value, count); }

// The memory that an argument of a copy stands for.
template <class T> auto __memory_of(T&& place) {
  using Plain = std::remove_cvref_t<T>;
  if constexpr (requires { place.__memory(); }) return place.__memory();
  else if constexpr (std::is_class_v<Plain>) return place.get();
  else return &*place;
}

// The properties that a functor gives its kernel.
template <class F> struct __kernel_properties { using type = void; };
template <class F> requires requires(F& f) { f.get(ext::oneapi::experimental::properties_tag()); }
struct __kernel_properties<F> { using type = decltype(std::declval<F&>().get(ext::oneapi::experimental::properties_tag())); };

// The latest barrier of each queue that has had one. Every later command of that queue waits for it.
struct __barrier { int queue, command; __barrier* next; };
inline __barrier* __barriers = nullptr;

inline __barrier* __barrier_of(int queue) {
  __barrier* found = __barriers;
  while (found && found->queue != queue) found = found->next;
  return found;
}

class handler {
  bool has_action = false;
  // A command group holds one kernel, copy, host task or barrier. The first stands if the group itself catches this.
  void claim() {
    if (has_action) throw exception(errc::runtime);
    has_action = true;
  }

  template <class Name, class F, int D, class... Reducers> void launch(const F& f, const range<D>& extent, const Reducers&... reducers) {
    claim();
    __launch<Name, F>("nd-range", command, &__run_range<F, D, Reducers...>, f, extent, reducers...);
  }
  template <class Name, class F, int D, class... Reducers> void launch(const F& f, const nd_range<D>& extent, const Reducers&... reducers) {
    if (extent.global % extent.local != 0) throw exception(errc::nd_range);
    claim();
    __launch<Name, F>("nd-range", command, &__run_nd_range<F, D, Reducers...>, f, extent.get_group_range(), extent.local, reducers...);
  }
  template <class Name, class F, class... Reducers> void launch(const F& f, size_t count, const Reducers&... reducers) {
    launch<Name>(f, range<1>(count), reducers...);
  }

  template <class To, class From> void copy_bytes(To* to, const From* from, size_t bytes) {
    claim();
    __spawn(command, &__copy_bytes<To, From>, to, from, bytes);
  }

 public:
  int command, queue_handle;
  const __dependence* dependences = nullptr;
  // The runtime times a host task itself, on any queue.
  bool is_host_task = false;
  bool is_barrier = false;
  mutable bool uses_buffers = false;
  // To the scheduler, a queue is also a buffer: each command reads it, and a barrier writes it and so waits for them all.
  explicit handler(int on) : command(__command(on)), queue_handle(on) {
    if (__barriers) if (__barrier* latest = __barrier_of(on)) __depend(command, latest->command);
    __access(command, on, false);
  }
  void hold_later_commands() const {
    if (__barrier* latest = __barrier_of(queue_handle)) latest->command = command;
    else __barriers = new __barrier{queue_handle, command, __barriers};
  }

  // An argument that is no event, such as a list of properties, adds no dependence.
  template <class After = __events> void depends_on(const After& after) {
    if constexpr (std::is_same_v<After, event>) {
      __depend(command, after.command);
      dependences = new __dependence{after, dependences};
    } else if constexpr (requires { after.begin()->command; }) {
      for (const event& each : after) depends_on(each);
    }
  }
  template <class Accessor> void require(const Accessor& accessor) { accessor.__join(*this); }
  void ext_oneapi_barrier() { claim(); __access(command, queue_handle, true); is_barrier = true; }
  template <class After = __events> void ext_oneapi_barrier(const After& after) { claim(); depends_on(after); is_barrier = true; }
  template <class... After> void barrier(const After&... after) { ext_oneapi_barrier(after...); }

  template <class Name = void, class F> void single_task(const F& f) { single_task<Name>(0, f); }
  template <class Name = void, class Properties, class F> void single_task(const Properties&, const F& f) {
    claim();
    __launch<Name, F, Properties, typename __kernel_properties<F>::type>("single-task", command, &__run_single<F>, f);
  }

  template <class Name = void, class Extent = range<1>, class F> void parallel_for(const Extent& extent, const F& f) { launch<Name>(f, extent); }

  template <class Name = void, size_t D, class F> void parallel_for(const size_t (&sizes)[D], const F& f) { launch<Name>(f, __range_of(sizes)); }
  // Between the range and the kernel stand events, properties and reductions.
  template <class Name = void, class Extent = range<1>, class Extra = __events, class F>
  void parallel_for(const Extent& extent, const Extra& extra, const F& f) {
    depends_on(extra);
    if constexpr (__is_reducer<Extra>) launch<Name>(f, extent, extra);
    else launch<Name>(f, extent);
  }
  template <class Name = void, class Extent = range<1>, class Extra = __events, class Next, class F>
  void parallel_for(const Extent& extent, const Extra& extra, const Next& next, const F& f) {
    depends_on(extra);
    if constexpr (__is_reducer<Extra>) launch<Name>(f, extent, extra, next);
    else parallel_for<Name>(extent, next, f);
  }

  template <class Name = void, int D, class F> void parallel_for_work_group(range<D> groups, range<D> local, const F& f) {
    claim();
    __launch<Name, F>("nd-range", command, &__run_groups<F, D>, f, groups, local);
  }
  template <class Name = void, int D, class F> void parallel_for_work_group(range<D> groups, const F& f) {
    parallel_for_work_group<Name>(groups, range<D>() + 1, f);
  }

  template <class F> void host_task(F f) { claim(); is_host_task = true; __spawn(command, &__run_host_task<F>, f); }

  template <class To, class From> void memcpy(To&& to, From&& from, size_t bytes) { copy_bytes(__memory_of(to), __memory_of(from), bytes); }
  template <class T = void, class From, class To> void copy(From&& from, To&& to, size_t count) {
    memcpy(to, from, count * sizeof(*__memory_of(to)));
  }
  // Without a count, one side is an accessor or a device global, which knows its size.
  template <class To, class From> void memcpy(To&& to, From&& from) {
    if constexpr (requires { from.byte_size(); }) memcpy(to, from, from.byte_size());
    else memcpy(to, from, to.byte_size());
  }
  template <class From, class To> void copy(From&& from, To&& to) { memcpy(to, from); }

  template <class To> void memset(To&& to, int byte, size_t bytes) {
    auto* target = __memory_of(to);
    claim();
    __spawn(command, &__set_bytes<std::remove_pointer_t<decltype(target)>>, target, byte, bytes);
  }
  template <class T, class To> void fill(To&& to, const T& value, size_t count) {
    using Given = std::remove_pointer_t<decltype(__memory_of(to))>;
    using Element = std::conditional_t<std::is_void_v<Given>, T, Given>;
    claim();
    __spawn(command, &__fill_elements<Element>, (Element*)__memory_of(to), Element(value), count);
  }
  template <class T, class Accessor> void fill(const Accessor& to, const T& value) { fill(to, value, to.size()); }

  template <class... Args> void prefetch(const Args&...) { claim(); }
  template <class... Args> void mem_advise(const Args&...) { claim(); }
  template <class... Args> void update_host(const Args&...) { claim(); }
  template <auto& Id, class T> void set_specialization_constant(const T&) {}
  template <class... Args> void use_kernel_bundle(const Args&...) {}
};

class [[pipelens::queue]] queue {
  int handle;
  bool ordered, timed;

  struct Wishes { bool order, profiling; };
  static Wishes wishes(const property_list& list) { return {list.in_order, list.profiling}; }
  explicit queue(Wishes given) : handle(__queue(given.order)), ordered(given.order), timed(given.profiling) {}

  template <class After> handler begin(const After& after) const {
    handler h(handle);
    h.depends_on(after);
    return h;
  }
  event finish(const handler& h) const {
    // Not before now, since a group that throws is never submitted.
    if (h.is_barrier) h.hold_later_commands();
    __submit(h.command);
    return event(h.command, timed || h.is_host_task, h.uses_buffers, h.dependences);
  }

 public:
  queue() : queue(Wishes{}) {}
  template <class First, class... Rest> requires (!std::is_base_of_v<queue, First>)
  explicit queue(const First& first, const Rest&... rest) : queue(wishes(property_list(first, rest...))) {}
  template <class A> queue(const A&, const __braced_list& list) : queue(wishes(list)) {}
  template <class A, class B> queue(const A&, const B&, const __braced_list& list) : queue(wishes(list)) {}
  template <class A, class B, class C> queue(const A&, const B&, const C&, const __braced_list& list) : queue(wishes(list)) {}

  device get_device() const { return device(); }
  context get_context() const { return context(); }
  template <class Query> __unknown_type get_info() const;
  template <class Property> bool has_property() const { return std::is_same_v<Property, property::queue::in_order> ? ordered : std::is_same_v<Property, property::queue::enable_profiling> && timed; }
  bool is_in_order() const { return ordered; }
  bool is_host() const { return false; }
  bool operator==(const queue& other) const { return handle == other.handle; }
  bool operator!=(const queue& other) const { return handle != other.handle; }

  void wait() const { __wait_queue(handle); }
  void wait_and_throw() const { __wait_queue(handle); }
  void throw_asynchronous() const {}

  template <class F, class... Fallback> event submit(F&& group, const Fallback&...) const {
    handler h(handle);
    group(h);
    return finish(h);
  }

  template <class Name = void, class F> event single_task(const F& f) const {
    if constexpr (!__trait<F>("takes_argument"))
      static_assert(std::is_void_v<decltype(f())> || __trait<decltype(f())>("unknown"), "kernel-restriction: A kernel cannot return a value: store it through a pointer.");
    handler h(handle);
    h.single_task<Name>(f);
    return finish(h);
  }
  template <class Name = void, class After = __events, class Next, class... Rest>
  event single_task(const After& after, const Next& next, const Rest&... rest) const {
    handler h = begin(after);
    if constexpr (sizeof...(Rest) == 0) h.single_task<Name>(after, next);
    else h.single_task<Name>(next, rest...);
    return finish(h);
  }

  template <class Name = void, class Extent = range<1>, class Next = __events, class... Rest>
  event parallel_for(const Extent& extent, const Next& next, const Rest&... rest) const {
    handler h(handle);
    h.parallel_for<Name>(extent, next, rest...);
    return finish(h);
  }

  template <class Name = void, size_t D, class Next = __events, class... Rest>
  event parallel_for(const size_t (&sizes)[D], const Next& next, const Rest&... rest) const {
    return parallel_for<Name>(__range_of(sizes), next, rest...);
  }
  template <class To, class From> event memcpy(To&& to, From&& from) const { return submit([&](handler& h) { h.memcpy(to, from); }); }
  template <class From, class To> event copy(From&& from, To&& to) const { return memcpy(to, from); }

  template <class To, class From, class After = __events> event memcpy(To&& to, From&& from, size_t bytes, const After& after = After()) const {
    handler h = begin(after);
    h.memcpy(to, from, bytes);
    return finish(h);
  }
  template <class T = void, class From, class To, class After = __events>
  event copy(From&& from, To&& to, size_t count, const After& after = After()) const {
    return memcpy(to, from, count * sizeof(*__memory_of(to)), after);
  }

  // With a device global on one side, an offset into it may follow the size.
  template <class T = void, class From, class To, std::integral Offset, class After = __events>
  event copy(From&& from, To&& to, size_t count, Offset offset, const After& after = After()) const {
    if constexpr (requires { to.byte_size(); }) return copy(from, __memory_of(to) + offset, count, after);
    else return copy(__memory_of(from) + offset, to, count, after);
  }
  template <class To, class From, std::integral Offset, class After = __events>
  event memcpy(To&& to, From&& from, size_t bytes, Offset offset, const After& after = After()) const {
    if constexpr (requires { to.byte_size(); }) return memcpy(__memory_of(to) + offset / sizeof(*__memory_of(to)), from, bytes, after);
    else return memcpy(to, __memory_of(from) + offset / sizeof(*__memory_of(from)), bytes, after);
  }

  template <class To, class After = __events> event memset(To&& to, int byte, size_t bytes, const After& after = After()) const {
    handler h = begin(after);
    h.memset(to, byte, bytes);
    return finish(h);
  }
  template <class T, class To, class After = __events> event fill(To&& to, const T& value, size_t count, const After& after = After()) const {
    handler h = begin(after);
    h.fill(to, value, count);
    return finish(h);
  }
  template <class After = __events> event prefetch(const void*, size_t, const After& after = After()) const { return finish(begin(after)); }
  template <class After = __events> event mem_advise(const void*, size_t, int, const After& after = After()) const { return finish(begin(after)); }
  event ext_oneapi_submit_barrier() const { return submit([](handler& h) { h.ext_oneapi_barrier(); }); }
  template <class After = __events> event ext_oneapi_submit_barrier(const After& after) const {
    return submit([&](handler& h) { h.ext_oneapi_barrier(after); });
  }
  template <class... After> event submit_barrier(const After&... after) const { return ext_oneapi_submit_barrier(after...); }
  bool ext_oneapi_empty() const { return __unknown<bool>("whether a queue is empty"); }
};

}  // namespace sycl

// Helpers that come with the vendor's toolkit or samples, and that designs include without holding a copy.
// They are reached through a using-directive, so a definition in the user's code always wins.
namespace __sample_tools {

template <class Id, class T, size_t Capacity, size_t... Sizes> struct PipeArray {
  template <size_t... Indices> struct StructId;
  template <size_t... Indices> using PipeAt = sycl::ext::intel::pipe<StructId<Indices...>, T, Capacity>;
  static constexpr size_t GetNumDims() { return sizeof...(Sizes); }
  template <size_t Dimension> static constexpr size_t GetDimSize() { return std::array<size_t, sizeof...(Sizes)>{Sizes...}[Dimension]; }
  template <class... Flag> static void write(const T& word, Flag&... flag) { broadcast(std::index_sequence<>(), word, flag...); }

  template <size_t... Chosen, class... Flag> static void broadcast(std::index_sequence<Chosen...>, const T& word, Flag&... flag) {
    if constexpr (sizeof...(Chosen) == sizeof...(Sizes)) PipeAt<Chosen...>::write(word, flag...);
    else UnrolledLoop<GetDimSize<sizeof...(Chosen)>()>([&](auto next) { broadcast(std::index_sequence<Chosen..., next>(), word, flag...); });
  }
};

template <class Id, class T, class... Pipes> struct PipeDuplicator {
  static void write(const T& word) { (Pipes::write(word), ...); }
  static void write(const T& word, bool& all) {
    bool one;
    all = true;
    ((Pipes::write(word, one), all &= one), ...);
  }
};

template <class T, T First, int Step, class F, size_t... I> constexpr void __unroll(F& f, std::index_sequence<I...>) {
  (f(std::integral_constant<T, T(First + Step * I)>()), ...);
}
template <class T, T... Values, class F> constexpr void UnrolledLoop(std::integer_sequence<T, Values...>, F&& f) {
  (f(std::integral_constant<T, Values>()), ...);
}
template <class T, T First, T End, class F> constexpr void UnrolledLoop(F&& f) {
  __unroll<T, First, (First < End ? 1 : -1)>(f, std::make_index_sequence<(First < End ? End - First : First - End)>());
}
template <class T, T Count, class F> constexpr void UnrolledLoop(F&& f) { UnrolledLoop<T, 0, Count>(f); }
template <size_t First, size_t End, class F> constexpr void UnrolledLoop(F&& f) { UnrolledLoop<size_t, First, End>(f); }
template <size_t Count, class F> constexpr void UnrolledLoop(F&& f) { UnrolledLoop<size_t, 0, Count>(f); }

template <class T> constexpr T Abs(T x) { return std::abs(x); }
template <class T> constexpr T Min(T a, T b) { return std::min(a, b); }
template <class T> constexpr T Max(T a, T b) { return std::max(a, b); }
template <class T> constexpr T Pow2(T n) { return T(1) << Abs(n); }
template <class T> constexpr bool IsPow2(T n) { return std::has_single_bit(size_t(Abs(n))); }
template <class T> constexpr T Log2(T n) { return n < 2 ? 0 : std::bit_width(size_t(n)) - 1; }
template <class T> constexpr T CeilLog2(T n) { return n == 1 ? 0 : Log2(n - 1) + 1; }
template <unsigned Largest> constexpr unsigned BitsForMaxValue() { return CeilLog2(Largest + 1); }
template <class T> constexpr T RoundUpToMultiple(T n, T step) { return step == 0 ? n : (n + step - 1) / step * step; }

}  // namespace __sample_tools

namespace fpga_tools {
using namespace __sample_tools;
}

// A run is one process.
namespace __mpi {
constexpr int MPI_SUCCESS = 0;
template <class... Args> int MPI_Init(const Args&...) { return 0; }
template <class Group> int MPI_Comm_rank(const Group&, int* rank) { return *rank = 0; }
template <class Group> int MPI_Comm_size(const Group&, int* size) { *size = 1; return 0; }
template <class... Args> int MPI_Bcast(const Args&...) { return 0; }
template <class Group> int MPI_Barrier(const Group&) { return 0; }
template <class Group> int MPI_Abort(const Group&, int) { __exit(true); }
int MPI_Finalize() { return 0; }
}  // namespace __mpi
using namespace __mpi;

// Binding a function calls nothing.
namespace __bindings {
struct module_ {
  template <class... Args> module_(const Args&...) {}
  template <class... Args> module_& def(const Args&...) { return *this; }
  template <class... Args> module_& def_static(const Args&...) { return *this; }
  template <class... Args> module_& def_readwrite(const Args&...) { return *this; }
  template <class... Args> module_& def_readonly(const Args&...) { return *this; }
};
using module = module_;
template <class... Types> using class_ = module_;
}  // namespace __bindings

namespace pybind11 {
using namespace __bindings;
}

// Output is declared so that the values which it prints stay known.
namespace fmt {
using std::format;
template <class... Values> void print(const Values&...) {}
template <class... Values> void println(const Values&...) {}
}  // namespace fmt

namespace spdlog {
template <class... Values> void debug(const Values&...) {}
template <class... Values> void info(const Values&...) {}
template <class... Values> void warn(const Values&...) {}
template <class... Values> void error(const Values&...) {}
}  // namespace spdlog

// What the vendor's migration tool writes for CUDA's default stream. Its order and profiling depend on macros, so it is taken to allow the most.
namespace __migrated {
struct device_ext : sycl::device {
  sycl::queue unordered{sycl::property::queue::enable_profiling()};
  sycl::queue ordered{sycl::property::queue::in_order(), sycl::property::queue::enable_profiling()};
  sycl::queue& default_queue() { return unordered; }
  sycl::queue& out_of_order_queue() { return unordered; }
  sycl::queue& in_order_queue() { return ordered; }
  void queues_wait_and_throw() { unordered.wait(); ordered.wait(); }
};
device_ext& get_current_device() {
  static device_ext device;
  return device;
}
sycl::queue& get_default_queue() { return get_current_device().default_queue(); }
sycl::queue& get_out_of_order_queue() { return get_current_device().out_of_order_queue(); }
sycl::queue& get_in_order_queue() { return get_current_device().in_order_queue(); }
}  // namespace __migrated

namespace dpct {
using namespace __migrated;
}

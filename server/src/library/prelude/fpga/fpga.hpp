// The FPGA extensions other than pipes, under Intel's names and Altera's.
namespace sycl::ext {

namespace __fpga {

struct fpga_selector : device_selector {};
struct fpga_emulator_selector : device_selector {};
struct fpga_simulator_selector : device_selector {};
constexpr device_selector fpga_selector_v{}, fpga_emulator_selector_v{}, fpga_simulator_selector_v{};

using sycl::device_ptr;
using sycl::host_ptr;
template <int Location> constexpr __property buffer_location{};

template <class T> constexpr T fpga_reg(T value) { return value; }
template <int Depth = 1, class F> void fpga_loop_fuse(F f) { f(); }
template <int Depth = 1, class F> void fpga_loop_fuse_independent(F f) { f(); }

enum class Preference { DSP, Softlogic, Compiler_default };
enum class Propagate { On, Off };
template <Preference = Preference::DSP, Propagate = Propagate::On, class F> void math_dsp_control(F f) { f(); }

template <bool On> struct burst_coalesce {};
template <int Bytes> struct cache {};
template <bool On> struct statically_coalesce {};
template <bool On> struct prefetch {};

template <class... Style> struct lsu {
  template <class Pointer, class... Latency> static auto load(Pointer from, Latency...) { return *from; }
  template <class Pointer, class T, class... Latency> static void store(Pointer to, T value, Latency...) { *to = value; }
};

}  // namespace __fpga

namespace __fpga_experimental {

using __fpga::burst_coalesce;
using __fpga::cache;
using __fpga::lsu;
using __fpga::prefetch;
using __fpga::statically_coalesce;

namespace property::usm {
using buffer_location = __property;
}

// Tasks.
struct balanced_key {};
struct invocation_capacity_key {};
struct response_capacity_key {};
constexpr property_value<balanced_key> balanced{};
template <unsigned Calls> constexpr property_value<invocation_capacity_key, Calls> invocation_capacity{};
template <unsigned Results> constexpr property_value<response_capacity_key, Results> response_capacity{};
// Its options are a property list, or in older releases the two capacities.
template <class> concept __type_or_value = true;
template <auto& F, __type_or_value... Options> class [[pipelens::task]] task_sequence {};

// Kernel interfaces.
struct pipelined_key {};
struct streaming_interface_key {};
struct register_map_interface_key {};
struct fpga_cluster_key {};
enum class streaming_interface_options_enum { accept_downstream_stall, remove_downstream_stall };
enum class register_map_interface_options_enum { do_not_wait_for_done_write, wait_for_done_write };
enum class fpga_cluster_options_enum { stall_free, stall_enable };

template <int Interval = -1> constexpr property_value<pipelined_key, Interval> pipelined{};
template <streaming_interface_options_enum Option = streaming_interface_options_enum::accept_downstream_stall>
constexpr property_value<streaming_interface_key, Option> streaming_interface{};
constexpr auto streaming_interface_accept_downstream_stall = streaming_interface<>;
constexpr auto streaming_interface_remove_downstream_stall = streaming_interface<streaming_interface_options_enum::remove_downstream_stall>;
template <register_map_interface_options_enum Option = register_map_interface_options_enum::do_not_wait_for_done_write>
constexpr property_value<register_map_interface_key, Option> register_map_interface{};
constexpr auto register_map_interface_do_not_wait_for_done_write = register_map_interface<>;
constexpr auto register_map_interface_wait_for_done_write = register_map_interface<register_map_interface_options_enum::wait_for_done_write>;
template <fpga_cluster_options_enum Option> constexpr property_value<fpga_cluster_key, Option> fpga_cluster{};
constexpr auto stall_free_clusters = fpga_cluster<fpga_cluster_options_enum::stall_free>;
constexpr auto stall_enable_clusters = fpga_cluster<fpga_cluster_options_enum::stall_enable>;

// Kernel arguments.
struct conduit_key {};
struct register_map_key {};
struct stable_key {};
struct buffer_location_key {};
struct awidth_key {};
struct dwidth_key {};
struct latency_key {};
struct maxburst_key {};
struct read_write_mode_key {};
struct wait_request_key {};
enum class read_write_mode_enum { read, write, read_write };

constexpr property_value<conduit_key> conduit{};
constexpr property_value<register_map_key> register_map{};
constexpr property_value<stable_key> stable{};
template <int Location> constexpr property_value<buffer_location_key, Location> buffer_location{};
template <int Bits> constexpr property_value<awidth_key, Bits> awidth{};
template <int Bits> constexpr property_value<dwidth_key, Bits> dwidth{};
template <int Cycles> constexpr property_value<latency_key, Cycles> latency{};
template <int Words> constexpr property_value<maxburst_key, Words> maxburst{};
template <read_write_mode_enum Mode> constexpr property_value<read_write_mode_key, Mode> read_write_mode{};
constexpr auto read_write_mode_read = read_write_mode<read_write_mode_enum::read>;
constexpr auto read_write_mode_write = read_write_mode<read_write_mode_enum::write>;
constexpr auto read_write_mode_readwrite = read_write_mode<read_write_mode_enum::read_write>;
template <bool On> constexpr property_value<wait_request_key, On> wait_request{};
constexpr auto wait_request_requested = wait_request<true>;
constexpr auto wait_request_not_requested = wait_request<false>;

// On-chip storage as a type. Its properties are not read.
template <class T> struct __storage {
  T value;
  constexpr __storage() : value() {}
  template <class... Values> constexpr __storage(const Values&... values) : value{values...} {}
  constexpr T& get() { return value; }
  constexpr const T& get() const { return value; }
  constexpr operator T&() { return value; }
  constexpr operator const T&() const { return value; }
  template <class Index> constexpr auto& operator[](Index i) { return value[i]; }
  template <class Index> constexpr auto& operator[](Index i) const { return value[i]; }
};
template <class T, class Properties = empty_properties_t> struct fpga_mem : __storage<T> { using __storage<T>::__storage; };
template <class T> struct fpga_datapath : __storage<T> { using __storage<T>::__storage; };

}  // namespace __fpga_experimental

namespace intel {
using namespace __fpga;
namespace experimental {
using namespace __fpga_experimental;
}
}  // namespace intel

namespace altera {
using namespace __fpga;
namespace experimental {
using namespace __fpga_experimental;
}
}  // namespace altera

}  // namespace sycl::ext

namespace sycl {
namespace INTEL = ext::intel;
namespace intel = ext::intel;
}  // namespace sycl

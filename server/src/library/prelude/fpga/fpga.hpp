// The FPGA extensions other than pipes, under Intel's names and Altera's.
namespace sycl::ext {

namespace __fpga {

struct fpga_selector : device_selector {};
struct fpga_emulator_selector : device_selector {};
struct fpga_simulator_selector : device_selector {};
constexpr device_selector fpga_selector_v{}, fpga_emulator_selector_v{}, fpga_simulator_selector_v{};

using sycl::device_ptr;
using sycl::host_ptr;
template <class T> using raw_device_ptr = device_ptr<T, access::decorated::no>;
template <class T> using decorated_device_ptr = device_ptr<T, access::decorated::yes>;
template <class T> using raw_host_ptr = host_ptr<T, access::decorated::no>;
template <class T> using decorated_host_ptr = host_ptr<T, access::decorated::yes>;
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

template <class Style> constexpr int __cache_bytes = 0;
template <int Bytes> constexpr int __cache_bytes<cache<Bytes>> = Bytes;

template <class... Style> struct lsu {
  static constexpr bool __bursts = (false || ... || std::is_same_v<Style, burst_coalesce<true>>);
  static constexpr bool __prefetches = (false || ... || std::is_same_v<Style, prefetch<true>>);
  static constexpr int __cached = (0 + ... + __cache_bytes<Style>);

  template <class Pointer, class... Latency> static auto load(Pointer from, Latency...) {
    static_assert(!std::is_pointer_v<Pointer>, "An LSU takes a multi_ptr, not a plain pointer.");
    static_assert(__cached >= 0, "The size of an LSU's cache cannot be negative.");
    static_assert(__cached == 0 || __bursts, "An LSU with a cache needs burst_coalesce<true>.");
    static_assert(!__prefetches || !__bursts, "An LSU cannot both prefetch and coalesce bursts.");
    // A statement of its own, from whose call chain the timing model reads the style.
    auto loaded = *from;
    return loaded;
  }
  template <class Pointer, class T, class... Latency> static void store(Pointer to, T value, Latency...) {
    static_assert(!std::is_pointer_v<Pointer>, "An LSU takes a multi_ptr, not a plain pointer.");
    static_assert(__cached == 0 && !__prefetches, "An LSU that stores can have neither a cache nor a prefetcher.");
    *to = value;
  }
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

// On-chip storage as a type.
struct resource_key {};
struct num_banks_key {};
struct stride_size_key {};
struct word_size_key {};
struct bi_directional_ports_key {};
struct clock_2x_key {};
struct ram_stitching_key {};
struct max_private_copies_key {};
struct num_replicates_key {};
enum class resource_enum { mlab, block_ram };
enum class ram_stitching_enum { min_ram, max_fmax };

template <resource_enum Resource> constexpr property_value<resource_key, Resource> resource{};
constexpr auto resource_mlab = resource<resource_enum::mlab>;
constexpr auto resource_block_ram = resource<resource_enum::block_ram>;
template <size_t Banks> constexpr property_value<num_banks_key, Banks> num_banks{};
template <size_t Elements> constexpr property_value<stride_size_key, Elements> stride_size{};
template <size_t Elements> constexpr property_value<word_size_key, Elements> word_size{};
template <bool On> constexpr property_value<bi_directional_ports_key, On> bi_directional_ports{};
constexpr auto bi_directional_ports_true = bi_directional_ports<true>;
constexpr auto bi_directional_ports_false = bi_directional_ports<false>;
template <bool On> constexpr property_value<clock_2x_key, On> clock_2x{};
constexpr auto clock_2x_true = clock_2x<true>;
constexpr auto clock_2x_false = clock_2x<false>;
template <ram_stitching_enum Goal> constexpr property_value<ram_stitching_key, Goal> ram_stitching{};
constexpr auto ram_stitching_min_ram = ram_stitching<ram_stitching_enum::min_ram>;
constexpr auto ram_stitching_max_fmax = ram_stitching<ram_stitching_enum::max_fmax>;
template <size_t Copies> constexpr property_value<max_private_copies_key, Copies> max_private_copies{};
template <size_t Replicates> constexpr property_value<num_replicates_key, Replicates> num_replicates{};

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
template <class T, class Properties = empty_properties_t> struct fpga_mem : __storage<T> {
  using __storage<T>::__storage;
  template <class Key> static constexpr bool has_property() { return Properties::template has_property<Key>(); }
  template <class Key> static constexpr auto get_property() { return Properties::template get_property<Key>(); }
};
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

// Devices, selectors and property lists. There is one device, and it can do everything.
namespace cl {
namespace sycl = ::sycl;
}

namespace sycl {

using __c::cl_char;
using __c::cl_short;
using __c::cl_uchar;
using __c::cl_ushort;
using __c::cl_double;
using __c::cl_float;
using __c::cl_int;
using __c::cl_long;
using __c::cl_uint;
using __c::cl_ulong;
using __c::uchar;
using __c::uint;
using __c::ulong;
using __c::ushort;
using std::span;
using byte = uint8_t;
namespace opencl = ::__c;
using string_class = std::string;
template <class T> using vector_class = std::vector<T>;
template <class T> struct is_device_copyable : std::bool_constant<__trait<T>("copied_as_bytes")> {};
template <class T> constexpr bool is_device_copyable_v = is_device_copyable<T>::value;

enum class aspect {
  cpu, gpu, accelerator, custom, emulated, host_debuggable, fp16, fp64, atomic64, image, online_compiler, online_linker, queue_profiling,
  usm_device_allocations, usm_host_allocations, usm_shared_allocations, usm_system_allocations, usm_atomic_host_allocations,
  usm_atomic_shared_allocations
};

namespace info {
enum class device_type { cpu, gpu, accelerator, custom, automatic, host, all };
enum class event_command_status { submitted, running, complete };

namespace device {
struct __capability { static bool answer() { return true; } };
using usm_device_allocations = __capability;
using usm_host_allocations = __capability;
using usm_shared_allocations = __capability;
using queue_profiling = __capability;
using is_available = __capability;
struct device_type { static info::device_type answer() { return info::device_type::accelerator; } };
}  // namespace device

namespace event {
struct command_execution_status {};
}

namespace event_profiling {
struct command_submit {};
struct command_start {};
struct command_end {};
}  // namespace event_profiling
}  // namespace info

enum class errc : unsigned {
  success, runtime, kernel, accessor, nd_range, event, kernel_argument, build, invalid, memory_allocation, platform, profiling,
  feature_not_supported, kernel_not_supported, backend_mismatch
};
struct __error_code : std::error_code {
  __error_code(errc which) { code = int(which); }
  bool operator==(errc other) const { return code == int(other); }
  bool operator!=(errc other) const { return code != int(other); }
};
inline __error_code make_error_code(errc which) { return which; }

struct exception : std::exception {
  __error_code error;
  template <class... Text> exception(__error_code which, const Text&...) : error(which) {}
  const __error_code& code() const { return error; }
  const char* what() const override { return __unknown<const char*>("the text of a SYCL exception"); }
};

// The members of a device, platform or context.
struct __runtime_object {
  template <class... Args> __runtime_object(const Args&...) {}
  bool has(aspect which) const { return which != aspect::cpu && which != aspect::gpu; }
  bool has_extension(const std::string&) const { return true; }
  bool is_accelerator() const { return true; }
  bool is_cpu() const { return false; }
  bool is_gpu() const { return false; }
  bool is_host() const { return false; }
  platform get_platform() const { return platform(); }
  template <class... Type> static std::vector<device> get_devices(Type...) { return std::vector<device>(1); }
  static std::vector<platform> get_platforms() { return std::vector<platform>(1); }
  template <class Query> auto get_info() const {
    if constexpr (requires { Query::answer(); }) return Query::answer();
    else return __unknown<__unknown_type>("a query of the device");
  }
};
struct device : __runtime_object { template <class... Args> explicit device(const Args&...) {} };
struct platform : __runtime_object { template <class... Args> explicit platform(const Args&...) {} };
struct context : __runtime_object { template <class... Args> explicit context(const Args&...) {} };

struct device_selector {
  device select_device() const { return device(); }
  int operator()(const device&) const { return 1; }
};
struct default_selector : device_selector {};
struct host_selector : device_selector {};
struct cpu_selector : device_selector {};
struct gpu_selector : device_selector {};
struct accelerator_selector : device_selector {};
constexpr device_selector default_selector_v{}, cpu_selector_v{}, gpu_selector_v{}, accelerator_selector_v{};

struct __property { template <class... Args> constexpr __property(const Args&...) {} };

namespace property {
namespace queue {
struct in_order {};
struct enable_profiling {};
}  // namespace queue
namespace buffer {
using use_host_ptr = __property;
using mem_channel = __property;
using context_bound = __property;
using use_mutex = __property;
}  // namespace buffer
struct no_init {};
using noinit = no_init;
}  // namespace property
constexpr property::no_init no_init{}, noinit{};

// Of all the properties that a list can hold, only these change a run.
struct property_list {
  bool in_order, profiling;
  template <class... Properties> property_list(const Properties&... all)
      : in_order((false || ... || std::is_same_v<Properties, property::queue::in_order>)),
        profiling((false || ... || std::is_same_v<Properties, property::queue::enable_profiling>)) {
    if constexpr ((false || ... || std::is_same_v<Properties, property_list>)) (take_over(all), ...);
  }
  template <class T> void take_over(const T& other) {
    if constexpr (std::is_same_v<T, property_list>) in_order |= other.in_order, profiling |= other.profiling;
  }
  template <class Property> bool has_property() const {
    if constexpr (std::is_same_v<Property, property::queue::in_order>) return in_order;
    else if constexpr (std::is_same_v<Property, property::queue::enable_profiling>) return profiling;
    else return __unknown<bool>("whether a list has a property");
  }
};

// A parameter for a list in braces. Any other argument is a better match for a template.
struct __braced_list : property_list { using property_list::property_list; };

template <class T> struct specialization_id { template <class... Args> constexpr explicit specialization_id(const Args&...) {} };
struct kernel_handler {
  template <auto& Id> auto get_specialization_constant() const { return value_of(Id); }
  template <class T> static T value_of(const specialization_id<T>&) { return __unknown<T>("a specialisation constant"); }
};

struct stream {
  template <class... Args> stream(const Args&...) {}
  template <class T> static void print(const T&);
  template <class T> const stream& operator<<(const T& value) const { print(value); return *this; }
};

}  // namespace sycl

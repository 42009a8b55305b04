// `sycl::ext::oneapi`: compile-time properties, annotated pointers and device globals.
namespace sycl {
namespace ONEAPI = ext::oneapi;
}

namespace sycl::ext::oneapi {

using sycl::atomic_fence;
using sycl::atomic_ref;
using sycl::memory_order;
using sycl::memory_scope;
template <class... Properties> struct accessor_property_list { accessor_property_list(Properties...) {} };
constexpr __no_alias no_alias{};
constexpr __property no_offset{};

// Where barriers are run, one allocation serves the group. Elsewhere each work-item gets its own, whose contents are unknown.
template <class T, class Group> local_ptr<T> group_local_memory_for_overwrite(const Group&) { return __allocate<T>(1, "buffer", false); }
template <class T, class Group, class... Args> local_ptr<T> group_local_memory(const Group& group, const Args&... initial) {
  struct Holder { T value; };
  local_ptr<T> memory = group_local_memory_for_overwrite<T>(group);
  if (group.leader()) *(Holder*)memory.get() = Holder{{initial...}};
  return memory;
}

namespace experimental {

template <class... Values> int printf(const char*, const Values&...);
using oneapi::bfloat16;

// The elaborator reads a property from the name of its key and from these values.
template <class Key, auto... Values> struct property_value {
  using key_t = Key;
  static constexpr auto value = (Values, ...);
  template <auto... Others> constexpr bool operator==(property_value<Key, Others...>) const { return ((Values == Others) && ...); }
  template <auto... Others> constexpr bool operator!=(property_value<Key, Others...> other) const { return !(*this == other); }
};

template <class Key, class... Values> struct __find_property { using type = void; };
template <class Key, class First, class... Rest> struct __find_property<Key, First, Rest...>
    : std::conditional_t<std::is_same_v<Key, typename First::key_t>, std::type_identity<First>, __find_property<Key, Rest...>> {};

template <class... Values> constexpr bool __keys_differ = true;
template <class First, class... Rest> constexpr bool __keys_differ<First, Rest...> =
    std::is_void_v<typename __find_property<typename First::key_t, Rest...>::type> && __keys_differ<Rest...>;

template <class... Values> struct properties {
  constexpr properties() {}
  template <class... Given> constexpr properties(Given...) { static_assert(__keys_differ<Values...>, "This list has one property twice."); }
  static constexpr bool __is_distinct = __keys_differ<Values...>;
  template <class... Keys> static constexpr bool __has_any = (false || ... || !std::is_void_v<typename __find_property<Keys, Values...>::type>);
  template <class Key> static constexpr bool has_property() { return !std::is_void_v<typename __find_property<Key, Values...>::type>; }
  template <class Key> static constexpr auto get_property() { return typename __find_property<Key, Values...>::type{}; }
};
template <class... Values> properties(Values...) -> properties<Values...>;
using empty_properties_t = properties<>;
struct properties_tag {};
template <class T> struct is_property_list : std::false_type {};
template <class... Values> struct is_property_list<properties<Values...>> : std::true_type {};
template <class T> constexpr bool is_property_list_v = is_property_list<T>::value;

struct alignment_key {};
struct device_image_scope_key {};
struct host_access_key {};
struct init_mode_key {};
struct implement_in_csr_key {};
struct work_group_size_key {};
struct work_group_size_hint_key {};
struct sub_group_size_key {};
struct device_has_key {};
struct usm_kind_key {};
enum class host_access_enum { read, write, read_write, none };
enum class init_mode_enum { reprogram, reset };

template <int Bytes> constexpr property_value<alignment_key, Bytes> alignment{};
constexpr property_value<device_image_scope_key> device_image_scope{};
template <host_access_enum Access> constexpr property_value<host_access_key, Access> host_access{};
constexpr auto host_access_read = host_access<host_access_enum::read>;
constexpr auto host_access_write = host_access<host_access_enum::write>;
constexpr auto host_access_read_write = host_access<host_access_enum::read_write>;
constexpr auto host_access_none = host_access<host_access_enum::none>;
template <init_mode_enum Mode> constexpr property_value<init_mode_key, Mode> init_mode{};
constexpr auto init_mode_reprogram = init_mode<init_mode_enum::reprogram>;
constexpr auto init_mode_reset = init_mode<init_mode_enum::reset>;
template <bool On> constexpr property_value<implement_in_csr_key, On> implement_in_csr{};
constexpr auto implement_in_csr_on = implement_in_csr<true>;
constexpr auto implement_in_csr_off = implement_in_csr<false>;
template <size_t... Sizes> constexpr property_value<work_group_size_key, Sizes...> work_group_size{};
template <usm::alloc Kind> constexpr property_value<usm_kind_key, Kind> usm_kind{};
constexpr auto usm_kind_host = usm_kind<usm::alloc::host>;
constexpr auto usm_kind_device = usm_kind<usm::alloc::device>;
constexpr auto usm_kind_shared = usm_kind<usm::alloc::shared>;
template <size_t... Sizes> constexpr property_value<work_group_size_hint_key, Sizes...> work_group_size_hint{};
template <unsigned Size> constexpr property_value<sub_group_size_key, Size> sub_group_size{};
template <aspect... Aspects> constexpr property_value<device_has_key, Aspects...> device_has{};

// Not a public interface, but helpers that allocate annotated memory rely on it.
namespace detail {
template <class... Values> using properties_t = properties<Values...>;
template <class A, class B> struct __merged;
template <class... As, class... Bs> struct __merged<properties<As...>, properties<Bs...>> { using type = properties<As..., Bs...>; };
template <class A, class B> using merged_properties_t = typename __merged<A, B>::type;
template <class List> struct HasAlign : std::bool_constant<List::template has_property<alignment_key>()> {};
template <class List> struct GetAlignFromPropList : std::integral_constant<size_t, 0> {};
template <class List> requires HasAlign<List>::value
struct GetAlignFromPropList<List> : std::integral_constant<size_t, List::template get_property<alignment_key>().value> {};
}  // namespace detail

// The properties of a kernel argument, with what the vendor's headers ask of them.
template <class List, bool IsPointer> struct __interface {
  template <class... Keys> static constexpr bool __has = List::template __has_any<Keys...>;
  static constexpr bool __shapes_bus = __has<
      __fpga_experimental::awidth_key, __fpga_experimental::dwidth_key, __fpga_experimental::latency_key, __fpga_experimental::maxburst_key,
      __fpga_experimental::read_write_mode_key, __fpga_experimental::wait_request_key>;
  static_assert(List::__is_distinct, "This list has one property twice.");
  static_assert(!__has<__fpga_experimental::conduit_key> || !__has<__fpga_experimental::register_map_key>,
                "An argument cannot be both a conduit and in the register_map.");
  static_assert(!__has<__fpga_experimental::pipelined_key, __fpga_experimental::streaming_interface_key, __fpga_experimental::register_map_interface_key>,
                "A property of kernels cannot stand on an argument.");
  static_assert(IsPointer || !(__shapes_bus || __has<__fpga_experimental::buffer_location_key, alignment_key>),
                "Only a pointer can have a buffer_location, an alignment or the properties of a bus.");
  static_assert(!IsPointer || !__shapes_bus || __has<__fpga_experimental::buffer_location_key>,
                "awidth, dwidth, latency, maxburst, read_write_mode and wait_request need a buffer_location beside them.");
  template <class Key> static constexpr bool has_property() { return List::template has_property<Key>(); }
  template <class Key> static constexpr auto get_property() { return List::template get_property<Key>(); }
};

template <class T, class Properties = empty_properties_t> using annotated_ref = T&;

template <class T, class Properties = empty_properties_t> struct annotated_ptr : __pointer<annotated_ptr<T, Properties>, T>, __interface<Properties, true> {
  annotated_ptr() = default;
  template <class... Given> annotated_ptr(T* target, const Given&...) { this->address = target; }
  template <class Other, class U> annotated_ptr(const __pointer<Other, U>& other) { this->address = other.address; }
};
template <class T, class... Values> annotated_ptr(T*, Values...) -> annotated_ptr<T, properties<Values...>>;
template <class T, class... Values> annotated_ptr(T*, properties<Values...>) -> annotated_ptr<T, properties<Values...>>;

template <class T, class Properties = empty_properties_t> struct annotated_arg : __interface<Properties, false> {
  T value;
  annotated_arg() = default;
  template <class... Given> annotated_arg(const T& initial, const Given&...) : value(initial) {}
  operator T() const { return value; }
  template <class Index> decltype(auto) operator[](Index i) const { return value[i]; }
};
template <class T, class Properties> struct annotated_arg<T*, Properties> : __pointer<annotated_arg<T*, Properties>, T>, __interface<Properties, true> {
  annotated_arg() = default;
  template <class... Given> annotated_arg(T* target, const Given&...) { this->address = target; }
  template <class Other, class U> annotated_arg(const __pointer<Other, U>& other) { this->address = other.address; }
};
template <class T, class... Values> annotated_arg(T, properties<Values...>) -> annotated_arg<T, properties<Values...>>;
template <class T> annotated_arg(T) -> annotated_arg<T>;

template <class T = void, class P = empty_properties_t, class... Rest> annotated_ptr<T, P> malloc_host_annotated(size_t count, const Rest&...) {
  return malloc_host<T>(count);
}
template <class T = void, class P = empty_properties_t, class... Rest> annotated_ptr<T, P> malloc_device_annotated(size_t count, const Rest&...) {
  return malloc_device<T>(count);
}
template <class T = void, class P = empty_properties_t, class... Rest> annotated_ptr<T, P> malloc_shared_annotated(size_t count, const Rest&...) {
  return malloc_shared<T>(count);
}
template <class T = void, class P = empty_properties_t, class... Rest> annotated_ptr<T, P> malloc_annotated(size_t count, const Rest&...) {
  return malloc_shared<T>(count);
}
template <class T = void, class P = empty_properties_t, class... Rest>
annotated_ptr<T, P> aligned_alloc_host_annotated(size_t, size_t count, const Rest&...) { return malloc_host<T>(count); }
template <class T = void, class P = empty_properties_t, class... Rest>
annotated_ptr<T, P> aligned_alloc_device_annotated(size_t, size_t count, const Rest&...) { return malloc_device<T>(count); }
template <class T = void, class P = empty_properties_t, class... Rest>
annotated_ptr<T, P> aligned_alloc_shared_annotated(size_t, size_t count, const Rest&...) { return malloc_shared<T>(count); }
template <class T = void, class P = empty_properties_t, class... Rest>
annotated_ptr<T, P> aligned_alloc_annotated(size_t, size_t count, const Rest&...) { return malloc_shared<T>(count); }
using sycl::free;

// Launches as free functions, on a queue or a handler.
template <class F> void submit(const queue& q, F&& group) { q.submit(group); }
template <class F> event submit_with_event(const queue& q, F&& group) { return q.submit(group); }
template <class Name = void, class On, class F> void single_task(On&& on, const F& f) { on.template single_task<Name>(f); }
template <class Name = void, class On, class Extent, class F> void parallel_for(On&& on, const Extent& extent, const F& f) {
  on.template parallel_for<Name>(extent, f);
}
template <class Name = void, class On, class Extent, class F> void nd_launch(On&& on, const Extent& extent, const F& f) {
  on.template parallel_for<Name>(extent, f);
}

template <class T, class Properties = empty_properties_t> class [[pipelens::device_global]] device_global {
 public:
  using element_type = std::remove_extent_t<T>;
  static_assert(!__trait<T>("own_destructor"), "kernel-restriction: A device_global cannot hold a type with a destructor.");

  T value;

  template <class Key> static constexpr bool has_property() { return Properties::template has_property<Key>(); }
  template <class Key> static constexpr auto get_property() { return Properties::template get_property<Key>(); }
  T& get() { return value; }
  const T& get() const { return value; }
  operator T&() { return value; }
  operator const T&() const { return value; }
  device_global& operator=(const T& next) { value = next; return *this; }
  template <class U> T& operator+=(const U& other) { return value += other; }
  template <class U> T& operator-=(const U& other) { return value -= other; }
  template <class U> T& operator*=(const U& other) { return value *= other; }
  template <class U> T& operator&=(const U& other) { return value &= other; }
  template <class U> T& operator|=(const U& other) { return value |= other; }
  template <class U> T& operator^=(const U& other) { return value ^= other; }
  T& operator++() { return ++value; }
  T& operator--() { return --value; }
  auto operator++(int) { return value++; }
  auto operator--(int) { return value--; }
  template <class Index> auto& operator[](Index i) { return value[i]; }
  template <class Index> auto& operator[](Index i) const { return value[i]; }
  T& operator->() { return value; }
  template <access::decorated = access::decorated::no> global_ptr<T> get_multi_ptr() { return &value; }
  std::remove_all_extents_t<T>* __memory() const { return (std::remove_all_extents_t<T>*)&value; }
  static constexpr size_t byte_size() { return sizeof(T); }
};

}  // namespace experimental
}  // namespace sycl::ext::oneapi

// Pipes, their properties and streaming payloads. The elaborator supplies `read` and `write`.
namespace sycl::ext {

// What Intel's and Altera's `experimental` namespaces share.
namespace __fpga_experimental {

using oneapi::experimental::empty_properties_t;
using oneapi::experimental::property_value;

struct ready_latency_key {};
struct bits_per_symbol_key {};
struct uses_valid_key {};
struct uses_ready_key {};
struct first_symbol_in_high_order_bits_key {};
struct protocol_key {};
struct latency_anchor_id_key {};
struct latency_constraint_key {};
enum class protocol_name { avalon_streaming, avalon_streaming_uses_ready, avalon_mm, avalon_mm_uses_ready, axi_streaming };
enum class latency_control_type { none, exact, max, min };

template <int Cycles> constexpr property_value<ready_latency_key, Cycles> ready_latency{};
template <int Bits> constexpr property_value<bits_per_symbol_key, Bits> bits_per_symbol{};
template <bool On> constexpr property_value<uses_valid_key, On> uses_valid{};
template <bool On> constexpr property_value<uses_ready_key, On> uses_ready{};
template <bool On> constexpr property_value<first_symbol_in_high_order_bits_key, On> first_symbol_in_high_order_bits{};
template <protocol_name Name> constexpr property_value<protocol_key, Name> protocol{};
template <int Anchor> constexpr property_value<latency_anchor_id_key, Anchor> latency_anchor_id{};
template <int Anchor, latency_control_type Type, int Cycles>
constexpr property_value<latency_constraint_key, Anchor, Type, Cycles> latency_constraint{};

constexpr auto uses_valid_on = uses_valid<true>;
constexpr auto uses_valid_off = uses_valid<false>;
constexpr auto uses_ready_on = uses_ready<true>;
constexpr auto uses_ready_off = uses_ready<false>;
constexpr auto first_symbol_in_high_order_bits_on = first_symbol_in_high_order_bits<true>;
constexpr auto first_symbol_in_high_order_bits_off = first_symbol_in_high_order_bits<false>;
constexpr auto protocol_avalon_streaming = protocol<protocol_name::avalon_streaming>;
constexpr auto protocol_avalon_streaming_uses_ready = protocol<protocol_name::avalon_streaming_uses_ready>;
constexpr auto protocol_avalon_mm = protocol<protocol_name::avalon_mm>;
constexpr auto protocol_avalon_mm_uses_ready = protocol<protocol_name::avalon_mm_uses_ready>;
constexpr auto protocol_axi_streaming = protocol<protocol_name::axi_streaming>;

// Each form has only the signals that it uses, so that its width is true.
template <class T, bool UsesPackets = false, bool UsesEmpty = false> struct StreamingBeat {
  T data;
  StreamingBeat() = default;
  StreamingBeat(const T& payload) : data(payload) {}
};
template <class T> struct StreamingBeat<T, true, false> {
  T data;
  bool sop, eop;
  StreamingBeat() = default;
  StreamingBeat(const T& payload, bool start = false, bool end = false) : data(payload), sop(start), eop(end) {}
};
template <class T, bool UsesPackets> struct StreamingBeat<T, UsesPackets, true> {
  T data;
  bool sop, eop;
  int empty;
  StreamingBeat() = default;
  StreamingBeat(const T& payload, bool start = false, bool end = false, int unused = 0) : data(payload), sop(start), eop(end), empty(unused) {}
};

template <class T, class User = bool, bool UsesLast = false, bool UsesUser = false> struct StreamingBeatAxi {
  T tdata;
  bool tlast;
  User tuser;
  StreamingBeatAxi() = default;
  StreamingBeatAxi(const T& payload, bool last = false, User user = User()) : tdata(payload), tlast(last), tuser(user) {}
};

}  // namespace __fpga_experimental

template <class T, auto Capacity> struct __pipe {
  using value_type = T;
  static constexpr auto min_capacity = Capacity;
};

namespace intel {
template <class Name, class T, int32_t Capacity = 0> class [[pipelens::pipe("intel")]] pipe : public __pipe<T, Capacity> {};

template <class Name, class T, size_t Capacity = 0>
class [[pipelens::pipe("io-read")]] kernel_readable_io_pipe : public __pipe<T, Capacity> {};

template <class Name, class T, size_t Capacity = 0>
class [[pipelens::pipe("io-write")]] kernel_writeable_io_pipe : public __pipe<T, Capacity> {};

namespace experimental {
template <class Name, class T, int32_t Capacity = 0, class Properties = empty_properties_t, class = void>
class [[pipelens::pipe("experimental")]] pipe : public __pipe<T, Capacity> {};
}  // namespace experimental

namespace prototype {
namespace internal {
enum class protocol_name { AVALON_STREAMING, AVALON_STREAMING_USES_READY, AVALON_MM, AVALON_MM_USES_READY };
}

template <class Name, class T, int32_t Capacity = 0, int32_t ReadyLatency = 0, int32_t BitsPerSymbol = 1, bool UsesValid = true,
          bool FirstSymbolInHighOrderBits = false, internal::protocol_name Protocol = internal::protocol_name::AVALON_STREAMING_USES_READY>
class [[pipelens::pipe("prototype")]] pipe : public __pipe<T, Capacity> {};
}  // namespace prototype
}  // namespace intel

namespace altera {
namespace experimental {
template <class Name, class T, int32_t Capacity = 0, class Properties = empty_properties_t, class = void>
class [[pipelens::pipe("altera")]] pipe : public __pipe<T, Capacity> {};
}  // namespace experimental

using experimental::pipe;
using intel::kernel_readable_io_pipe;
using intel::kernel_writeable_io_pipe;
}  // namespace altera

}  // namespace sycl::ext

namespace sycl {
using ext::intel::pipe;
}

template <class Pipe> struct __pipe_functions {
  using T = typename Pipe::value_type;
  static T read() { return Pipe::read(); }
  static T read(bool& succeeded) { return Pipe::read(succeeded); }
  static void write(const T& word) { Pipe::write(word); }
  static void write(const T& word, bool& succeeded) { Pipe::write(word, succeeded); }
};

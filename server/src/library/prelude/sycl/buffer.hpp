// Buffers and accessors. A buffer over host memory works on that memory, so nothing needs copying back.
namespace sycl {

namespace access {
enum class mode { read, write, read_write, discard_write, discard_read_write, atomic };
enum class target { device, global_buffer = 0, constant_buffer, local, host_buffer, host_task };
enum class placeholder { false_t, true_t };
enum class fence_space { local_space, global_space, global_and_local };
}  // namespace access
using access_mode = access::mode;
using access::target;

template <access_mode Mode> struct mode_tag_t {};
constexpr mode_tag_t<access_mode::read> read_only{}, read_only_host_task{}, read_constant{};
constexpr mode_tag_t<access_mode::write> write_only{}, write_only_host_task{};
constexpr mode_tag_t<access_mode::read_write> read_write{}, read_write_host_task{};

template <class T, class... Tags> constexpr access_mode __mode_for =
    (std::is_const_v<T> || ... || std::is_same_v<Tags, mode_tag_t<access_mode::read>>) ? access_mode::read
    : (false || ... || std::is_same_v<Tags, mode_tag_t<access_mode::write>>) ? access_mode::write
    : access_mode::read_write;

template <class T> struct __buffer_ending {
  int handle;
  T* items;
  size_t count;
  // The runtime waits only for a buffer that was given host memory. It frees any other once its commands have ended.
  bool waits;
  T* final_data = nullptr;
  bool writes_back = true, was_redirected = false, was_written = false;
  void end() {
    if (!waits) return;
    __wait_buffer(handle);
    if (final_data && final_data != items && writes_back) __copy(final_data, items, count);
    // A device may work in the host's memory itself, or in a copy.
    if (was_written && (!writes_back || (was_redirected && final_data != items))) __forget(items, "a buffer that is not written back");
  }
};

template <class T> using buffer_allocator = std::allocator<T>;

template <class T, int D = 1, class Allocator = buffer_allocator<std::remove_const_t<T>>> class buffer {
  using Element = std::remove_const_t<T>;

  static Element* fresh(size_t count) { return __allocate<Element>(count, "buffer", false); }
  template <class It> static Element* copy_of(It first, size_t count) {
    Element* copy = fresh(count);
    std::copy_n(first, count, copy);
    return copy;
  }

 public:
  using value_type = T;
  using reference = T&;
  using const_reference = const T&;

  Element* items;
  range<D> extent;
  int handle;
  std::__shared<__buffer_ending<Element>> owners;

  bool is_part = false;

  struct Storage { Element* items; bool is_hosts; };
  buffer(Storage storage, const range<D>& size)
      : items(storage.items), extent(size), handle(__buffer()), owners(__buffer_ending<Element>{handle, items, size.size(), storage.is_hosts}) {}
  buffer(Element* host, const range<D>& size, const property_list& = {}) : buffer(Storage{host, true}, size) {}
  buffer(const Element* host, const range<D>& size, const property_list& = {}) : buffer(copy_of(host, size.size()), size) {}
  buffer(const range<D>& size, const property_list& = {}) : buffer(Storage{fresh(size.size()), false}, size) {}
  buffer(const std::__smart_pointer<Element>& host, const range<D>& size, const property_list& = {}) : buffer(host.get(), size) {}
  template <class Container> requires requires(Container& c) { std::data(c); }
  buffer(Container& host, const property_list& = {}) : buffer(std::data(host), range<D>(std::size(host))) {}
  template <class It> requires requires(It i) { *i; }
  buffer(It first, It last, const property_list& = {}) : buffer(Storage{copy_of(first, last - first), false}, range<D>(last - first)) {}
  // The runtime orders the commands on all parts of one buffer as if each used the whole.
  buffer(const buffer& whole, const id<D>& offset, const range<D>& size)
      : items(whole.items + __linear(offset, whole.extent)), extent(size), handle(whole.handle), owners(whole.owners), is_part(true) {}

  range<D> get_range() const { return extent; }
  size_t size() const { return extent.size(); }
  size_t get_count() const { return extent.size(); }
  size_t byte_size() const { return extent.size() * sizeof(T); }
  size_t get_size() const { return byte_size(); }
  bool is_sub_buffer() const { return is_part; }
  void set_write_back(bool wanted = true) const { owners.state->ending.writes_back = wanted; }
  void set_final_data(Element* target = nullptr) const {
    auto& ending = owners.state->ending;
    ending.final_data = target;
    ending.was_redirected = true;
    if (target) ending.waits = true;
  }
  void set_final_data(const std::__smart_pointer<Element>& target) const { set_final_data(target.get()); }
  bool operator==(const buffer& other) const { return handle == other.handle; }
  bool operator!=(const buffer& other) const { return handle != other.handle; }

  template <access_mode Mode = access_mode::read_write, target Target = target::device, class... Options>
  auto get_access(const Options&... options) const {
    if constexpr ((false || ... || std::is_same_v<Options, handler>)) {
      return accessor<T, D, (Mode == access_mode::read_write ? __mode_for<T, Options...> : Mode), Target>(*this, options...);
    } else {
      return accessor<T, D, Mode, target::host_buffer>(*this, options...);
    }
  }
  template <class... Options> host_accessor<T, D, __mode_for<T, Options...>> get_host_access(const Options&... options) const {
    return host_accessor<T, D, __mode_for<T, Options...>>(*this, options...);
  }

  // The same buffer to the scheduler. Its contents are unknown unless the element type stays.
  template <class U, int E = D> buffer<U, E> reinterpret() const { return reinterpret<U, E>(extent * sizeof(T) / sizeof(U)); }
  template <class U, int E = D> buffer<U, E> reinterpret(const range<E>& size) const {
    buffer<U, E> other(size);
    if constexpr (std::is_same_v<U, T>) other.items = items;
    other.handle = handle;
    return other;
  }
};
template <class T, int D> buffer(T*, const range<D>&, const property_list& = {}) -> buffer<std::remove_const_t<T>, D>;
template <class T, std::integral Count> buffer(T*, Count, const property_list& = {}) -> buffer<std::remove_const_t<T>, 1>;
template <class T> buffer(T*, T*, const property_list& = {}) -> buffer<std::remove_const_t<T>, 1>;
template <class Container> requires requires(Container& c) { c.data(); }
buffer(Container&, const property_list& = {}) -> buffer<typename Container::value_type, 1>;

template <class T> struct __plane {
  T* first;
  size_t width;
  T* operator[](size_t row) const { return first + row * width; }
};

// The elements that an accessor of any kind reaches.
template <class T, int D> struct __elements {
  using value_type = T;
  using reference = T&;
  using const_reference = const T&;
  using iterator = T*;

  T* first;
  range<D> shape, extent;
  id<D> offset;

  template <class Buffer, class... Options> void __open(const Buffer& source, const Options&... options) {
    first = source.items;
    shape = extent = source.extent;
    (narrow(options), ...);
  }
  template <class Option> void narrow(const Option& option) {
    if constexpr (std::is_same_v<Option, range<D>> || std::is_integral_v<Option>) {
      extent = option;
    } else if constexpr (std::is_same_v<Option, id<D>>) {
      offset = option;
      first += __linear(offset, shape);
    }
  }

  T& operator[](size_t i) const requires (D == 1) { return first[i]; }
  T* operator[](size_t i) const requires (D == 2) { return first + i * shape.at[1]; }
  __plane<T> operator[](size_t i) const requires (D == 3) { return {first + i * shape.at[1] * shape.at[2], shape.at[2]}; }
  T& operator[](const id<D>& i) const { return first[__linear(i, shape)]; }
  T& operator[](const item<D>& i) const { return first[__linear(i.index, shape)]; }

  range<D> get_range() const { return extent; }
  id<D> get_offset() const { return offset; }
  size_t size() const { return extent.size(); }
  size_t get_count() const { return extent.size(); }
  size_t byte_size() const { return extent.size() * sizeof(T); }
  size_t get_size() const { return byte_size(); }
  bool empty() const { return size() == 0; }
  const T* cbegin() const { return first; }
  const T* cend() const { return first + size(); }
  T* begin() const { return first; }
  T* end() const { return first + size(); }
  T* __memory() const { return first; }
  global_ptr<T> get_pointer() const { return global_ptr<T>(first - __linear(offset, shape)); }
  template <access::decorated = access::decorated::no> global_ptr<T> get_multi_ptr() const { return get_pointer(); }
};

// An accessor of no dimensions is one value.
template <class T> struct __elements<T, 0> {
  T* first;
  template <class Buffer, class... Options> void __open(const Buffer& source, const Options&...) { first = source.items; }
  operator T&() const { return *first; }
  global_ptr<T> get_pointer() const { return first; }
};

// The timing model reads `no_alias` from this base of an accessor.
struct __no_alias : __property {};
template <class Properties> struct __aliasing {};

template <class T, int D = 1, access_mode Mode = __mode_for<T>, target Target = target::device,
          access::placeholder Placeholder = access::placeholder::false_t, class Properties = void>
struct accessor : __elements<T, D>, __aliasing<Properties> {
  int buffer_handle;
  accessor() {}
  template <class U, int E, class A, class... Options> accessor(const buffer<U, E, A>& source, const Options&... options) : buffer_handle(source.handle) {
    this->__open(source, options...);
    if constexpr (Mode != access_mode::read) source.owners.state->ending.was_written = true;
    (__join(options), ...);
  }
  template <class U, class A> accessor(const buffer<U, D, A>& source, const handler& h, mode_tag_t<Mode>, const __braced_list&) : accessor(source, h) {}
  template <class U, access_mode M, target G, access::placeholder P, class Q>
  accessor(const accessor<U, D, M, G, P, Q>& other) : buffer_handle(other.buffer_handle) {
    this->first = other.first;
    this->shape = other.shape;
    this->extent = other.extent;
    this->offset = other.offset;
  }
  template <class Option> void __join(const Option& option) const {
    if constexpr (std::is_same_v<Option, handler>) {
      __access(option.command, buffer_handle, Mode != access_mode::read);
      option.uses_buffers = true;
    }
  }
};
template <class Option> constexpr bool __promises_no_alias = false;
template <class... Ps> constexpr bool __promises_no_alias<ext::oneapi::accessor_property_list<Ps...>> = (std::is_same_v<Ps, __no_alias> || ...);
template <class T, int D, class A, class... Options>
accessor(const buffer<T, D, A>&, const Options&...) -> accessor<T, D, __mode_for<T, Options...>, target::device, access::placeholder::false_t,
                                                                std::conditional_t<(__promises_no_alias<Options> || ...), __no_alias, void>>;

struct __hold_ending {
  int hold;
  void end() { __release(hold); }
};

template <class T, int D = 1, access_mode Mode = __mode_for<T>> struct host_accessor : __elements<T, D> {
  std::__shared<__hold_ending> owners;
  host_accessor() {}
  template <class U, int E, class A, class... Options>
  host_accessor(const buffer<U, E, A>& source, const Options&... options) : owners(__hold_ending{__hold(source.handle, Mode != access_mode::read)}) {
    this->__open(source, options...);
  }
  T* get_pointer() const { return this->first - __linear(this->offset, this->shape); }
};
template <class T, int D, class A, class... Options>
host_accessor(const buffer<T, D, A>&, const Options&...) -> host_accessor<T, D, __mode_for<T, Options...>>;

template <class T, int D = 1> struct local_accessor : __elements<T, D> {
  local_accessor() {}
  local_accessor(const handler&) { this->first = __allocate<T>(1, "buffer", false); }
  local_accessor(const range<(D > 0 ? D : 1)>& size, const handler&, const property_list& = {}) {
    this->first = __allocate<T>(size.size(), "buffer", false);
    this->shape = this->extent = size;
  }
};

template <class T, int D, access_mode Mode, access::placeholder Placeholder, class Properties>
struct accessor<T, D, Mode, target::host_buffer, Placeholder, Properties> : host_accessor<T, D, Mode> {
  using host_accessor<T, D, Mode>::host_accessor;
};

template <class T, int D, access_mode Mode, access::placeholder Placeholder, class Properties>
struct accessor<T, D, Mode, target::local, Placeholder, Properties> : local_accessor<T, D> {
  using local_accessor<T, D>::local_accessor;
};

}  // namespace sycl

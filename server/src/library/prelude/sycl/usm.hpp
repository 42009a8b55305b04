// Unified shared memory, pointer wrappers and atomics.
namespace sycl {

namespace usm {
enum class alloc { host, device, shared, unknown };
}

// Without an element type, the count is in bytes.
template <class T> using __unit = std::conditional_t<std::is_void_v<T>, unsigned char, T>;

template <class T = void, class... Where> T* malloc_host(size_t count, const Where&...) { return __allocate<__unit<T>>(count, "host", false); }
template <class T = void, class... Where> T* malloc_device(size_t count, const Where&...) { return __allocate<__unit<T>>(count, "device", false); }
template <class T = void, class... Where> T* malloc_shared(size_t count, const Where&...) { return __allocate<__unit<T>>(count, "shared", false); }
template <class T = void, class... Where> T* aligned_alloc_host(size_t, size_t count, const Where&...) { return malloc_host<T>(count); }
template <class T = void, class... Where> T* aligned_alloc_device(size_t, size_t count, const Where&...) { return malloc_device<T>(count); }
template <class T = void, class... Where> T* aligned_alloc_shared(size_t, size_t count, const Where&...) { return malloc_shared<T>(count); }

// A kind that is chosen at run time counts as shared, which serves both sides.
template <class T = void, class... Rest> T* malloc(size_t count, const queue&, const Rest&...) { return malloc_shared<T>(count); }
template <class T = void, class... Rest> T* malloc(size_t count, const device&, const Rest&...) { return malloc_shared<T>(count); }
template <class T = void, class Where, class... Rest> T* aligned_alloc(size_t, size_t count, const Where&, const Rest&...) { return malloc_shared<T>(count); }
usm::alloc get_pointer_type(const void*, const context&);
device get_pointer_device(const void*, const context&) { return device(); }
template <class Pointer, class Where> void free(const Pointer&, const Where&) {}

template <class T, usm::alloc Kind, size_t Alignment = 0> struct usm_allocator {
  using value_type = T;
  template <class... Where> usm_allocator(const queue&, const Where&...) {}
  usm_allocator(const context&, const device&) {}
  T* allocate(size_t count) const { return __allocate_with<T>(this, count, false); }
  void deallocate(T*, size_t) const {}
};

template <class T, class U, usm::alloc Kind, size_t Alignment> T* __allocate_with(const usm_allocator<U, Kind, Alignment>*, size_t count, bool) {
  if constexpr (Kind == usm::alloc::host) return __allocate<T>(count, "host", true);
  else return __allocate<T>(count, "shared", true);
}

// What every wrapper of a pointer does.
template <class Self, class T> struct __pointer {
  using element_type = T;
  using value_type = T;
  using difference_type = ptrdiff_t;

  T* address;

  T* get() const { return address; }
  T* get_raw() const { return address; }
  T* get_decorated() const { return address; }
  operator T*() const { return address; }
  T* operator->() const { return address; }
  auto& operator*() const { return *address; }
  template <class Index> auto& operator[](Index i) const { return address[i]; }
  template <class Index> Self operator+(Index n) const { return Self(address + n); }
  template <class Index> requires (!std::is_same_v<Index, Self>) Self operator-(Index n) const { return Self(address - n); }
  ptrdiff_t operator-(const Self& other) const { return address - other.address; }
  template <class Index> Self& operator+=(Index n) { address += n; return static_cast<Self&>(*this); }
  template <class Index> Self& operator-=(Index n) { address -= n; return static_cast<Self&>(*this); }
  Self& operator++() { return *this += 1; }
  Self& operator--() { return *this -= 1; }
  Self operator++(int) { return Self(address++); }
  Self operator--(int) { return Self(address--); }
  void prefetch(size_t) const {}
};

namespace access {
enum class address_space {
  global_space, local_space, constant_space, private_space, generic_space, ext_intel_global_device_space, ext_intel_global_host_space
};
enum class decorated { no, yes, legacy };
}  // namespace access

template <class T, access::address_space Space = access::address_space::global_space, access::decorated Decorated = access::decorated::legacy>
struct multi_ptr : __pointer<multi_ptr<T, Space, Decorated>, T> {
  multi_ptr() { this->address = nullptr; }
  multi_ptr(T* target) { this->address = target; }
  template <class Other, class U> multi_ptr(const __pointer<Other, U>& other) { this->address = (T*)other.address; }
  template <class U, int D> multi_ptr(const __elements<U, D>& accessor) { this->address = accessor.get_pointer().address; }
};

template <class T, access::decorated D = access::decorated::legacy> using global_ptr = multi_ptr<T, access::address_space::global_space, D>;
template <class T, access::decorated D = access::decorated::legacy> using local_ptr = multi_ptr<T, access::address_space::local_space, D>;
template <class T, access::decorated D = access::decorated::legacy> using private_ptr = multi_ptr<T, access::address_space::private_space, D>;
template <class T> using constant_ptr = multi_ptr<T, access::address_space::constant_space>;
template <class T> using raw_global_ptr = global_ptr<T, access::decorated::no>;
template <class T> using decorated_global_ptr = global_ptr<T, access::decorated::yes>;
template <class T, access::decorated D = access::decorated::legacy>
using device_ptr = multi_ptr<T, access::address_space::ext_intel_global_device_space, D>;
template <class T, access::decorated D = access::decorated::legacy>
using host_ptr = multi_ptr<T, access::address_space::ext_intel_global_host_space, D>;

template <access::address_space Space, access::decorated D, class T> multi_ptr<T, Space, D> address_space_cast(T* target) { return target; }
template <class T, access::address_space Space, access::decorated D = access::decorated::legacy>
multi_ptr<T, Space, D> make_ptr(T* target) { return target; }

template <class T, auto... Ordering> struct atomic_ref : std::__atomic<T, T&> {
  explicit atomic_ref(T& target) : std::__atomic<T, T&>{target} {}
  T operator=(T next) const { return this->value = next; }
};

// SYCL 1.2.1's, which refers to memory as `atomic_ref` does.
template <class T, access::address_space Space = access::address_space::global_space> struct atomic : std::__atomic<T, T&> {
  template <class Other> atomic(const __pointer<Other, T>& target) : std::__atomic<T, T&>{*target.address} {}
};

}  // namespace sycl

// Just enough of SYCL for clangd to read a design. The real headers would take it far longer.
#pragma once
#include <array>
#include <cstddef>
#include <exception>
#include <iostream>
#include <string>
#include <vector>

namespace sycl {
enum class memory_order { relaxed, acquire, release, acq_rel, seq_cst };
enum class memory_scope { work_item, sub_group, work_group, device, system };
void atomic_fence(memory_order, memory_scope);

struct exception : std::exception {
  std::error_code code() const;
};
using exception_list = std::vector<std::exception_ptr>;

namespace info {
namespace device { struct name { using type = std::string; }; }
namespace event_profiling { struct command_start; struct command_end; }
}
namespace property::queue { struct enable_profiling {}; struct in_order {}; }
struct property_list { template <class... Properties> property_list(Properties...); };
enum class aspect { usm_device_allocations, usm_host_allocations, usm_shared_allocations };
struct device {
  template <class Info> typename Info::type get_info() const;
  bool has(aspect) const;
};
struct event {
  void wait() const;
  template <class Info> unsigned long get_profiling_info() const;
};
struct handler {
  template <class Name = void, class Kernel> void single_task(Kernel kernel) { kernel(); }
  void depends_on(event);
};
struct queue {
  template <class... Arguments> queue(Arguments...);
  template <class Group> event submit(Group group) { handler h; group(h); return {}; }
  template <class Name = void, class Kernel> event single_task(Kernel kernel) { kernel(); return {}; }
  event memcpy(void *, const void *, std::size_t);
  device get_device() const;
  void wait();
};

template <class T, int Dimensions = 1> struct buffer {
  template <class... Arguments> buffer(Arguments...);
  std::size_t size() const;
};
template <class T> buffer(std::vector<T>) -> buffer<T>;
template <class T> struct accessor {
  template <class... Arguments> accessor(buffer<T> &, Arguments...);
  T &operator[](std::size_t) const;
};
inline constexpr int read_only = 0, write_only = 1, read_write = 2, no_init = 3;

template <class T> T *malloc_device(std::size_t, const queue &);
template <class T> T *malloc_host(std::size_t, const queue &);
template <class T> T *malloc_shared(std::size_t, const queue &);
void free(void *, const queue &);

namespace ext::intel {
inline constexpr int fpga_selector_v = 0, fpga_emulator_selector_v = 1, fpga_simulator_selector_v = 2;
template <class Name, class T, int Capacity = 0, class Properties = void> struct pipe {
  template <class... Arguments> static T read(Arguments &&...);
  template <class... Arguments> static void write(Arguments &&...);
};
namespace experimental { using intel::pipe; }
}
using ext::intel::pipe;
}

#include "check.hpp"

using namespace cl::sycl;

struct First {
  accessor<int, 1, access::mode::write> out;
  void operator()() const { out[0] = 1; }
};

struct Cell { int count; float weight; };

void Buffers(queue& q) {
  std::array<int, 6> cells{};
  const std::vector<int> twos(6, 2);
  {
    buffer target(cells.data(), range{6}, {property::buffer::use_host_ptr()});
    buffer source(twos);
    buffer<int> sized{8};
    buffer<int, 2> grid{{2, 4}};
    CHECK(sized.size() == 8 && grid.get_range()[1] == 4);
    q.submit([&](auto& h) { h.single_task(First{accessor(target, h, write_only)}); });
    q.submit([&](handler& h) {
      auto to = target.get_access<access::mode::discard_write, access::target::global_buffer>(h);
      auto from = source.get_access<access::mode::read>(h);
      accessor<int, 1, access::mode::read_write, access::target::local> scratch(range<1>(4), h);
      h.single_task<class Pointers>([=] {
        scratch[0] = from[0];
        to.get_pointer()[1] = scratch[0];
        *(to.get_multi_ptr<access::decorated::no>() + 2) = 3;
        device_ptr<int> wrapped(to);
        wrapped[3] = 4;
      });
    });
    accessor<int, 1, access::mode::read_write, access::target::device, access::placeholder::true_t> later(target);
    q.submit([&](handler& h) {
      h.require(later);
      h.parallel_for<class Later>(range<1>{2}, [=](size_t i) { later[i + 4] = i + 5; });
    });
  }
  CHECK(cells == std::array<int, 6>{1, 2, 3, 4, 5, 6});

  int final_data[2] = {};
  {
    buffer<int> own(2);
    own.set_final_data(final_data);
    host_accessor(own, write_only)[1] = 4;
  }
  CHECK(final_data[1] == 4);
}

void Copies(queue& q) {
  Cell host[3] = {{1, 2}, {3, 4}, {5, 6}};
  Cell* cells = malloc<Cell>(3, q, usm::alloc::shared);
  q.memcpy((void*)cells, (const void*)host, sizeof host).wait();
  q.memset(cells, 0, sizeof(Cell)).wait();
  CHECK(cells[0].count == 0 && cells[2].count == 5);

  int ones[4] = {1, 1, 1, 1}, twos[4] = {2, 2, 2, 2};
  memcpy((char*)ones, (char*)twos, 2 * sizeof(int));
  CHECK(ones[1] == 2 && ones[2] == 1);

  int* total = nullptr;
  posix_memalign((void**)&total, 64, sizeof(int));
  *total = 0;
  q.parallel_for<class Count>(nd_range<1>(8, 4), [=](nd_item<1> work) {
    atomic_ref<int, memory_order::relaxed, memory_scope::device> counter(*total);
    counter += work.get_local_id(0);
    group_barrier(work.get_group());
  }).wait();
  CHECK(*total == 12);
}

void Run() {
  INTEL::fpga_emulator_selector selector;
  auto q = std::make_unique<queue>(selector, [](exception_list) {}, property_list{property::queue::enable_profiling()});
  CHECK(q->get_device().get_info<info::device::usm_host_allocations>());
  Buffers(*q);
  Copies(*q);
}

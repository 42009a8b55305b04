#include "check.hpp"

using namespace sycl;

void Run() {
  queue q(ext::intel::fpga_selector_v, [](exception_list) {}, property::queue::enable_profiling{});
  std::vector<int> in{1, 2, 3, 4, 5, 6}, out(6);
  {
    buffer source(in);
    buffer<int, 1> target(out.data(), range<1>(out.size()));
    CHECK(source.size() == 6 && target.byte_size() == 24);
    q.submit([&](handler& h) {
      accessor from(source, h, read_only);
      accessor to(target, h, write_only, no_init);
      h.parallel_for<class Twice>(range(6), [=](id<1> i) { to[i] = 2 * from[i]; });
    });
    q.submit([&](handler& h) {
      auto part = target.get_access<access::mode::read_write>(h, range<1>(2), id<1>(3));
      h.single_task<class Part>([=] { part[0] += part.size(); });
    });
    host_accessor seen(target, read_only);
    CHECK(seen[2] == 6 && seen[3] == 10);
  }
  CHECK(out[5] == 12);

  buffer<int, 2> grid(range<2>(2, 3));
  q.submit([&](handler& h) {
    accessor cells{grid, h};
    h.parallel_for<class Grid>(grid.get_range(), [=](item<2> at) { cells[at] = at[0] * 10 + at[1]; });
  });
  CHECK(grid.get_host_access()[1][2] == 12 && grid.get_access<access::mode::read>()[id<2>(1, 0)] == 10);

  buffer<int, 3> cube(range<3>{2, 2, 4});
  q.submit([&](handler& h) {
    accessor cells(cube, h, write_only);
    h.parallel_for<class Cube>(nd_range<3>({2, 2, 4}, {1, 2, 2}), [=](nd_item<3> at) {
      cells[at.get_global_id()] = at.get_group_linear_id() * 100 + at.get_global_linear_id();
    });
  });
  CHECK(host_accessor(cube)[1][0][3] == 311);

  int last[6];
  buffer copied(in.begin(), in.end());
  q.submit([&](handler& h) { h.fill(accessor(copied, h, range<1>(2), write_only), 9); });
  q.submit([&](handler& h) { h.copy(accessor(copied, h, read_only), last); }).wait();
  CHECK(last[1] == 9 && last[2] == 3 && in[1] == 2);
}

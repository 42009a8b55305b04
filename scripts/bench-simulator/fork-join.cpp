// A source feeds two workers, whose results one sink joins. fork-join.v is the same network.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

#include "common.hpp"

template <int I> class LinkId;
template <int I> using Link = sycl::ext::intel::pipe<LinkId<I>, int, 16>;
template <int I> class Stage;

template <int I, class Work> void Launch(sycl::queue &q, Work work) {
  q.single_task<Stage<I>>([=] {
    Noise noise(I);
    for (int moved = 0; moved < WORDS;) {
      if (noise.Idle()) continue;
      work();
      moved++;
    }
  });
}

int main() {
  sycl::queue q;
  Launch<0>(q, [] { Link<0>::write(0); Link<1>::write(0); });
  Launch<1>(q, [] { Link<2>::write(Link<0>::read()); });
  Launch<2>(q, [] { Link<3>::write(Link<1>::read()); });
  Launch<3>(q, [] { Link<2>::read(); Link<3>::read(); });
  q.wait();
}

// Its state does not repeat for billions of cycles, so the simulation goes on to its cap.
#include <sycl/sycl.hpp>

using Noise = sycl::ext::intel::pipe<class NoiseId, unsigned, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([=] {
    unsigned state = 1;
    for (long i = 0; i < 100000000000; i++) {
      state = state * 1664525u + 1013904223u;
      if (state >> 31) Noise::write(state);
    }
    Noise::write(0);
  });
  q.single_task<class Sink>([=] {
    while (Noise::read() != 0) {}
  });
  q.wait();
}

/** A small design with many kinds of construct, for the tests that cut and mutate it. */
export const DESIGN = `#define LANES 4
namespace demo {
template <int N> class LinkId;
template <int N> using Link = sycl::ext::intel::pipe<LinkId<N>, ac_int<8, false>, (N > 1 ? 2 : 4)>;
enum class Mode : char { Copy, Sum = 1 << 2 };
template <class T> concept Small = requires(T t) { { t + 1 } -> std::same_as<T>; } && sizeof(T) <= 4;

template <class In, class Out, int... Taps>
struct Filter : Base<Filter<In, Out, Taps...>> {
  Filter(int n) : count{n}, mode(Mode::Sum) {}
  [[intel::kernel_args_restrict]] void operator()() const {
    [[intel::fpga_register]] int window[LANES] = {0, 1, 2, 3};
    for (int i = 0; i < count && i > -1; i++) {
#pragma unroll 2
      for (auto &w : window) w = (int)In::read() * (Taps + ...);
      switch (mode) {
        case Mode::Copy:
          Out::write(window[0]);
          break;
        default:
          do { Out::write(static_cast<char>(i >> 1)); } while (false);
      }
    }
  }

 private:
  int count : 16;
  Mode mode;
};
}

int main() {
  sycl::queue q{sycl::property_list{}};
  try {
    q.submit([&](sycl::handler &h) {
      h.single_task<class Source>([=]() [[intel::max_global_work_dim(0)]] {
        if constexpr (LANES > 2) demo::Link<0>::write('a');
        else return;
      });
    });
    q.single_task(demo::Filter<demo::Link<0>, demo::Link<1>, 1, 2>{8}).wait();
  } catch (const sycl::exception &e) {
    std::cerr << "failed: " << e.what() << new int[2]{};
  }
  return 0;
}
`;

#include <sycl/sycl.hpp>
#include <sycl/ext/intel/fpga_extensions.hpp>
namespace config {
constexpr int kWidth = 4;
constexpr int twice(int n) { return 2 * n; }
constexpr int kDepth = twice(kWidth) + 1;
enum Size { kSmall = kWidth, kLarge = kDepth * 2 };
}
using config::kDepth;
namespace cfg = config;
typedef short Sample;
struct Word { Sample parts[cfg::kWidth]; int sum() const; };
int Word::sum() const { return parts[0] + parts[1]; }
template <class T> struct Banks { static constexpr int kCount = 1; };
template <> struct Banks<Word> { static constexpr int kCount = 2; };
template <class T, int N> struct Banks<T[N]> { static constexpr int kCount = N; };
template <class Id, class T, int Depth> struct Lanes {
  template <int I> struct Tag;
  template <int I> using At = sycl::ext::intel::pipe<Tag<I>, T, Depth>;
};
using Words = sycl::ext::intel::pipe<class WordsId, Word, kDepth>;
using Sums = sycl::ext::intel::pipe<class SumsId, int, 8>;
using Halves = Lanes<class HalvesId, int, config::kLarge>;
class CountsId;
using Counts = sycl::pipe<CountsId, unsigned>;
template <class P> struct CapacityOf;
template <class Id, class T, int N> struct CapacityOf<sycl::ext::intel::pipe<Id, T, N>> { static constexpr int kValue = N; };
int rounds = config::kSmall;
int weigh(Word word) { return word.sum(); }
int weigh(int word) { return word; }
auto limit() { return kDepth + 7; }
int helper(int n) { Halves::At<1>::write(n); return n; }
template <class In, class Out, int Count> struct Stage {
  void operator()() const {
    [[intel::numbanks(Banks<typename In::value_type>::kCount)]] int held[In::min_capacity + 8];
    for (int i = 0; i < Count; i++) Out::write(held[i % 8] = weigh(In::read()) + held[(i + 3) % 8]);
  }
};
template <class Out> void count(sycl::queue& q) { q.single_task([] { for (int i = 0; i < limit(); i++) Out::write(i); }); }
template <class In> void drain(sycl::queue& q) { q.single_task([] { for (int i = 0; i < limit(); i++) In::read(); }); }
template <class In> void relay(sycl::queue& q);
void produce(sycl::queue& q) {
  using Local = sycl::ext::intel::pipe<CountsId, int, 2>;
  int n = rounds;
  q.single_task<class Source>([=] {
    sycl::ext::intel::experimental::task_sequence<helper> task;
    task.async(1);
    for (int i = 0; i < n; i++) Words::write(Word{});
  });
  count<Local>(q);
  drain<Local>(q);
}
template <class In> void relay(sycl::queue& q) {
  q.single_task([] {
    [[intel::fpga_memory]] int line[CapacityOf<In>::kValue + 1];
    for (int i = 0; i < 4; i++) Halves::At<0>::write(line[i] = In::read());
  });
}
int main() {
  sycl::queue q;
  produce(q);
  q.single_task(Stage<Words, Sums, 4>{});
  relay<Sums>(q);
  count<Counts>(q);
  drain<Counts>(q);
  drain<Halves::At<0>>(q);
  drain<Halves::At<1>>(q);
  q.wait();
}

// A detector's front end. It reads samples from a text file, keeps a window around each pulse, and codes the windows
// as runs of equal levels. Every pipe but the first carries a number of words that only the data tells.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

#include <fstream>
#include <iostream>
#include <vector>

constexpr int kEnd = -1;
constexpr int kThreshold = 80;
constexpr int kHistory = 4;
constexpr int kTail = 12;

using Samples = sycl::ext::intel::pipe<class SamplesId, int, 1024>;
using Windows = sycl::ext::intel::pipe<class WindowsId, int, 1024>;
using Runs = sycl::ext::intel::pipe<class RunsId, int, 1024>;

int main(int argc, char** argv) {
  std::ifstream file(argc > 1 ? argv[1] : "samples.txt");
  if (!file) {
    std::cerr << "Cannot open the samples.\n";
    return 1;
  }
  std::vector<int> parsed;
  for (int sample; file >> sample;) parsed.push_back(sample);

#ifdef FPGA_EMULATOR
  sycl::queue q(sycl::ext::intel::fpga_emulator_selector_v);
#else
  sycl::queue q(sycl::ext::intel::fpga_selector_v);
#endif
  int count = parsed.size();
  int* samples = sycl::malloc_shared<int>(count, q);
  int* words = sycl::malloc_shared<int>(2, q);
  std::copy(parsed.begin(), parsed.end(), samples);

  q.single_task<class Feed>([=] {
    for (int i = 0; i < count; i++) Samples::write(samples[i]);
  });

  q.single_task<class Trigger>([=] {
    int history[kHistory] = {}, baseline = 0, open = 0, kept = 0;
    for (int i = 0; i < count; i++) {
      int sample = Samples::read(), oldest = history[0];
#pragma unroll
      for (int j = 0; j + 1 < kHistory; j++) history[j] = history[j + 1];
      history[kHistory - 1] = sample;
      if (sample - baseline / 64 > kThreshold) open = kHistory + kTail;
      baseline += sample - baseline / 64;
      if (open == 0) continue;
      Windows::write(oldest);
      open--;
      kept++;
    }
    Windows::write(kEnd);
    words[0] = kept + 1;
  });

  q.single_task<class Code>([=] {
    int level = 0, length = 0, sample;
    do {
      sample = Windows::read();
      if (sample == kEnd || sample / 32 != level || length == 255) {
        if (length > 0) Runs::write(level << 8 | length);
        level = sample / 32;
        length = 0;
      }
      length++;
    } while (sample != kEnd);
    Runs::write(kEnd);
  });

  q.single_task<class Store>([=] {
    int stored = 1;
    while (Runs::read() != kEnd) stored++;
    words[1] = stored;
  });
  q.wait();
  std::cout << count << " " << words[0] << " " << words[1] << "\n";
}

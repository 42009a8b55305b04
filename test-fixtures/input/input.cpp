// A run-length decoder, whose rate depends on its data: the longer the runs, the longer Load waits for Expand.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

#include <fstream>
#include <vector>

struct Run {
  int length;
  int level;
};

using Runs = sycl::ext::intel::pipe<class RunsId, Run, 8>;
using Levels = sycl::ext::intel::pipe<class LevelsId, int, 8>;

int main(int argc, char** argv) {
  std::ifstream file(argc > 1 ? argv[1] : "noisy.txt");
  if (!file) return 1;
  std::vector<Run> parsed;
  int total = 0;
  for (Run run; file >> run.length >> run.level; total += run.length) parsed.push_back(run);

  sycl::queue q;
  int count = parsed.size();
  Run* runs = sycl::malloc_shared<Run>(count, q);
  int* levels = sycl::malloc_shared<int>(total, q);
  for (int i = 0; i < count; i++) runs[i] = parsed[i];

  q.single_task<class Load>([=] {
    for (int i = 0; i < count; i++) Runs::write(runs[i]);
  });

  q.single_task<class Expand>([=] {
    Run run{0, 0};
    for (int i = 0; i < total; i++) {
      if (run.length == 0) run = Runs::read();
      Levels::write(run.level);
      run.length--;
    }
  });

  q.single_task<class Store>([=] {
    for (int i = 0; i < total; i++) levels[i] = Levels::read();
  });

  q.wait();
  sycl::free(runs, q);
  sycl::free(levels, q);
}

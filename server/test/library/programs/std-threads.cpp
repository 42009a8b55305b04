#include "check.hpp"

void Run() {
  std::promise<int> promised;
  std::future<int> answer = promised.get_future();
  std::thread keeper([&] { promised.set_value(42); });
  CHECK(answer.get() == 42);
  keeper.join();

  std::mutex mutex;
  std::condition_variable changed;
  bool ready = false;
  int total = 0;
  std::thread adder([&] {
    std::lock_guard<std::mutex> guard(mutex);
    for (int i : std::views::iota(1, 5)) total += i;
    ready = true;
    changed.notify_one();
  });
  std::unique_lock<std::mutex> lock(mutex);
  changed.wait(lock, [&] { return ready; });
  CHECK(total == 10);
  adder.join();
}

#include "cases.hpp"
using namespace std;

CASE(recursive_mutex_keeps_others_out) {
  recursive_mutex lock;
  int n = 3;
  lock.lock();
  thread other([&] { lock_guard held(lock); n *= 2; });
  lock.lock(), this_thread::yield(), lock.unlock();
  n++;
  lock.unlock(), other.join();
  SEE(n);
}

CASE(waits) {
  int n = 0;
  latch counted(1);
  binary_semaphore signal(0);
  barrier both(2);
  jthread other([&] { n = 1, counted.count_down(), signal.acquire(), n *= 5, both.arrive_and_wait(); });
  counted.wait(), n++, signal.release(), both.arrive_and_wait();
  SEE(n);
}

CASE(stops_and_tasks) {
  int n = 0;
  { jthread worker([&](stop_token stop) { while (!stop.stop_requested()) this_thread::yield(); n = 2; }); }
  packaged_task<int(int)> task([](int a) { return a + 1; });
  shared_future<int> result = task.get_future();
  task(n);
  SEE(result.get() * result.get());
}

CASE(durations) {
  using namespace chrono;
  duration<double, milli> short_one = 1500us;
  SEE_ALL(vector<long>{duration_cast<milliseconds>(seconds(2)).count(), (1s + 500ms).count(), long(short_one.count() * 10), 2s > 1999ms, 2 * 1min / 3s});
}

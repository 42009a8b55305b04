// A program is a list of CASEs, each of which shows numbers with SEE. A compiler and PipeLens must see the same ones.
#ifdef NATIVE
#include <bits/stdc++.h>
#include <execution>
void See(long line, long value) { std::printf("%ld %ld\n", line, value); }
void Finish() {}
#else
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>
using Seen = sycl::ext::intel::pipe<class SeenId, long>;
#ifndef COUNTED
void See(long line, long value) { Seen::write(line); Seen::write(value); }
void Finish() {}
#else
// The numbers decide how many words the pipe carries, so the simulator has to compute them all.
unsigned long digest = 0;
void See(long, long value) { digest = digest * 31 + value; }
void Finish() {
  sycl::queue q;
  int words = digest % 9973 + 1;
  q.single_task<class Tell>([=] { for (int i = 0; i < words; i++) Seen::write(i); });
  q.single_task<class Hear>([=] { for (int i = 0; i < words; i++) Seen::read(); });
  q.wait();
}
#endif
#endif

void (*cases[200])();
int case_count;
struct Listed { Listed(void (*run)()) { cases[case_count++] = run; } };

#define CASE(name) void name(); Listed listed_##name(name); void name()
#define SEE(...) See(__LINE__, (long)(__VA_ARGS__))
#define SEE_ALL(...) for (const auto& each : __VA_ARGS__) SEE(each)

// The number of arguments picks the case.
int main(int argc, char**) {
  cases[argc - 1]();
  Finish();
}

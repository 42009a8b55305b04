// A program defines `void Run()` and calls SAY in it, which adds a line to its transcript. With -DNATIVE the transcript
// is printed; without, it goes through the pipe `Transcript`. A real number is said as its bits.
#include <bits/stdc++.h>
#include <dirent.h>
#include <fcntl.h>
#include <getopt.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef NATIVE
void Put(char c) { std::putchar(c); }
#else
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

char said[1 << 16];
int said_count = 0;
void Put(char c) { said[said_count++] = c; }
#endif

void PutDigits(unsigned long value, int base) {
  char digits[24];
  int count = 0;
  do digits[count++] = "0123456789abcdef"[value % base]; while (value /= base);
  while (count > 0) Put(digits[--count]);
}

void PutText(const char* text, unsigned long count) {
  Put('"');
  for (unsigned long i = 0; i < count; i++) {
    if (text[i] >= ' ') Put(text[i]);
    else Put('\\'), PutDigits((unsigned char)text[i], 16);
  }
  Put('"');
}

template <class T> void Say(const T& value) {
  Put(' ');
  if constexpr (std::is_floating_point_v<T>) {
    double real = value;
    unsigned long bits;
    std::memcpy(&bits, &real, sizeof bits);
    Put('#');
    PutDigits(real != real ? 1 : bits, 16);
  } else if constexpr (std::is_integral_v<T>) {
    if (value < 0) Put('-');
    PutDigits(value < 0 ? 0 - (unsigned long)value : value, 10);
  } else {
    std::string_view text = value;
    PutText(text.data(), text.size());
  }
}

// Each of up to 12 values is said before the next is evaluated.
#define SAY_1(value) Say(value);
#define SAY_2(value, ...) Say(value); __VA_OPT__(SAY_1(__VA_ARGS__))
#define SAY_3(value, ...) Say(value); __VA_OPT__(SAY_2(__VA_ARGS__))
#define SAY_4(value, ...) Say(value); __VA_OPT__(SAY_3(__VA_ARGS__))
#define SAY_5(value, ...) Say(value); __VA_OPT__(SAY_4(__VA_ARGS__))
#define SAY_6(value, ...) Say(value); __VA_OPT__(SAY_5(__VA_ARGS__))
#define SAY_7(value, ...) Say(value); __VA_OPT__(SAY_6(__VA_ARGS__))
#define SAY_8(value, ...) Say(value); __VA_OPT__(SAY_7(__VA_ARGS__))
#define SAY_9(value, ...) Say(value); __VA_OPT__(SAY_8(__VA_ARGS__))
#define SAY_10(value, ...) Say(value); __VA_OPT__(SAY_9(__VA_ARGS__))
#define SAY_11(value, ...) Say(value); __VA_OPT__(SAY_10(__VA_ARGS__))
#define SAY_12(value, ...) Say(value); __VA_OPT__(SAY_11(__VA_ARGS__))
#define SAY(...) do { PutDigits(__LINE__, 10); Put(':'); SAY_12(__VA_ARGS__) Put('\n'); } while (false)

void Run();

#ifdef NATIVE
int main() { Run(); }
#else
using Transcript = sycl::ext::intel::pipe<class TranscriptId, unsigned char, 16>;

int main() {
  Run();
  sycl::queue q;
  int count = said_count;
  char* text = sycl::malloc_shared<char>(count, q);
  std::copy_n(said, count, text);
  q.single_task<class Tell>([=] { for (int i = 0; i < count; i++) Transcript::write(text[i]); });
  q.single_task<class Hear>([=] { for (int i = 0; i < count; i++) Transcript::read(); });
  q.wait();
}
#endif

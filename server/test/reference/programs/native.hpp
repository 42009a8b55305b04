// What a generated program needs of SYCL, for g++. Kernels run one after the other, and a pipe holds any number of words.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <deque>

#if __has_include(<ac_fixed.h>)
#include <ac_fixed.h>
#endif

namespace sycl {
using half = _Float16;
using std::bit_cast;

struct queue {
  template <class Name, class Kernel> void single_task(Kernel kernel) { kernel(); }
  void wait() {}
};

template <class T> T* malloc_shared(size_t count, queue&) { return new T[count]; }

namespace ext::intel {
template <class Id, class Word, int> struct pipe {
  static inline std::deque<Word> words;
  static void write(const Word& word) { words.push_back(word); }
  static Word read() {
    Word word = words.front();
    words.pop_front();
    return word;
  }
};
}  // namespace ext::intel
}  // namespace sycl

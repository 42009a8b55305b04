// Keeps generated programs clear of what C++ leaves undefined, and of the bits of a NaN, which vary.
using u64 = unsigned long long;

template <class T> T tame(T x) { return x != x ? T(1.5f) : x; }
template <class T> T nonzero(T x) { return x == 0 ? T(1) : x; }
template <class A, class B> auto quotient(A a, B b) { return a / (b == 0 || b == B(-1) ? B(3) : b); }
template <class A, class B> auto modulo(A a, B b) { return a % (b == 0 || b == B(-1) ? B(3) : b); }
template <class A, class B> auto left(A a, B b) { return a << (int(b) & (sizeof(+a) * 8 - 1)); }
template <class A, class B> auto right(A a, B b) { return a >> (unsigned(b) & (sizeof(+a) * 8 - 1)); }
template <class To, class From> To whole(From x) { return x > -2e9 && x < 2e9 ? To(int(x)) : x > -9e18 && x < 9e18 ? To((long long)x) : To(7); }
template <class T> double moderate(T x) { return x > -1e15 && x < 1e15 ? double(x) : 0.75; }

template <class To, class From> To copied(From x) {
  To result;
  std::memcpy(&result, &x, sizeof result);
  return result;
}

struct Link { short weights[3]; int* at; long total; };
struct Derived : Link { int* spare; };
inline void addTo(int& sum, int term) { sum += term; }
inline void flip(int& word, int bits) { word ^= bits; }
inline int* either(bool isFirst, int* first, void* second) { return isFirst ? first : static_cast<int*>(second); }
inline Link advanced(Link link, int step) {
  link.total += link.weights[step & 1] * *link.at;
  return link;
}

// Turns a word into a number of writes, so that a run that only counts must still compute it.
template <class Ticks> struct Counted {
  static void write(u64 word) {
    for (unsigned count = word * 0x9e3779b97f4a7c15ull >> 58; count > 0; count--) Ticks::write(true);
  }
};

template <class Out, class T> void send(T x) {
  Out::write(u64(x));
  if constexpr (sizeof(T) > 8) Out::write(u64(x >> 64));
}

template <class Out, class T> void sendFloat(T x) {
  Out::write(sycl::bit_cast<u64>(double(tame(x))));
  if constexpr (sizeof(T) > 8) Out::write(sycl::bit_cast<u64>(double(tame(x - double(x)))));
}

// An ac_int or an ac_fixed: its type, then its bits.
template <class Out, class T> void sendBits(T x) {
  Out::write(T::width * 100000 + (T::i_width + 1000) * 10 + T::sign);
  for (int at = 0; at < T::width; at += 64) Out::write(x.template slc<64>(at).to_uint64());
}

// `rand`, `random` and the `drand48` family, with glibc's sequences.
namespace __c {

// Each word is the sum of those 3 and 31 before it.
struct __additive_generator {
  unsigned words[31];
  int oldest;
  bool seeded;

  unsigned step() {
    unsigned word = words[oldest] += words[oldest < 3 ? oldest + 28 : oldest - 3];
    oldest = oldest == 30 ? 0 : oldest + 1;
    return word >> 1;
  }

  void seed(unsigned value) {
    long word = value == 0 ? 1 : int(value);
    for (int i = 0; i < 31; i++) {
      words[i] = word;
      word = word * 16807 % 2147483647;
      word += word < 0 ? 2147483647 : 0;
    }
    oldest = 3;
    seeded = true;
    for (int i = 0; i < 310; i++) step();
  }
} __rand_state;

int rand() {
  if (!__rand_state.seeded) __rand_state.seed(1);
  return __rand_state.step();
}
long random() { return rand(); }
void srand(unsigned seed) { __rand_state.seed(__outside_seed(seed)); }
void srandom(unsigned seed) { srand(seed); }

int rand_r(unsigned* seed) {
  unsigned state = __outside_seed(*seed), result = 0;
  for (int part = 0; part < 3; part++) {
    state = state * 1103515245 + 12345;
    result = result << 10 ^ (state >> 16 & (part == 0 ? 2047 : 1023));
  }
  *seed = state;
  return result;
}

unsigned long __rand48_state = 0;
unsigned long __next_rand48() { return __rand48_state = (__rand48_state * 0x5DEECE66Dul + 11) & 0xFFFFFFFFFFFFul; }
void srand48(long seed) { __rand48_state = (__outside_seed(seed) & 0xFFFFFFFFl) << 16 | 0x330E; }
double drand48() { return __next_rand48() / 281474976710656.0; }
long lrand48() { return __next_rand48() >> 17; }
long mrand48() { return int(__next_rand48() >> 16); }

}  // namespace __c

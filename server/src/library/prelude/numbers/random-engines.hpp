// The engines of <random>, as the standard defines them. A seed that is not known becomes a fixed one.
namespace std {

struct random_device {
  using result_type = unsigned;
  template <class... Token> explicit random_device(const Token&...) {}
  static constexpr unsigned min() { return 0; }
  static constexpr unsigned max() { return ~0u; }
  unsigned operator()() const { return __unknown<unsigned>("`std::random_device`"); }
};

struct seed_seq {
  using result_type = unsigned;
  vector<unsigned> seeds;

  seed_seq() {}
  template <class It> seed_seq(It first, It last) { for (; first != last; ++first) seeds.push_back(__outside_seed(*first)); }
  template <class T> seed_seq(initializer_list<T> values) : seed_seq(values.begin(), values.end()) {}
  size_t size() const { return seeds.size(); }

  template <class It> void generate(It words, It last) const {
    size_t n = last - words, s = seeds.size(), rounds = std::max(s + 1, n);
    if (n == 0) return;
    size_t t = n >= 623 ? 11 : n >= 68 ? 7 : n >= 39 ? 5 : n >= 7 ? 3 : (n - 1) / 2, p = (n - t) / 2, q = p + t;
    for (size_t k = 0; k < n; k++) words[k] = 0x8b8b8b8bu;
    for (size_t k = 0; k < rounds + n; k++) {
      unsigned here = words[k % n], ahead = words[(k + p) % n], behind = words[(k + n - 1) % n];
      bool adds = k < rounds;
      unsigned mixed = adds ? here ^ ahead ^ behind : here + ahead + behind;
      unsigned first = (adds ? 1664525u : 1566083941u) * (mixed ^ mixed >> 27);
      unsigned second = !adds ? first - k % n : k == 0 ? first + s : first + k % n + (k <= s ? seeds[k - 1] : 0);
      words[(k + p) % n] = unsigned(adds ? ahead + first : ahead ^ first);
      words[(k + q) % n] = unsigned(adds ? words[(k + q) % n] + second : words[(k + q) % n] ^ second);
      words[k % n] = second;
    }
  }
};

constexpr unsigned long __low_bits(size_t count) { return count >= 64 ? ~0ul : (1ul << count) - 1; }

// Fills `count` numbers of `Bits` bits from a seed sequence, after `Skipped` words.
template <size_t Count, size_t Bits, size_t Skipped = 0, class T> void __seed_numbers(T* numbers, const seed_seq& sequence) {
  constexpr size_t parts = (Bits + 31) / 32;
  unsigned words[Skipped + Count * parts];
  sequence.generate(words, words + Skipped + Count * parts);
  for (size_t i = 0; i < Count; i++) numbers[i] = words[Skipped + i * parts] | (parts == 1 ? 0 : (unsigned long)words[Skipped + i * parts + parts - 1] << 32);
}

template <class Self> struct __engine {
  void discard(unsigned long long count) { for (; count > 0; count--) static_cast<Self&>(*this)(); }
};

template <class T, T A, T C, T M> struct linear_congruential_engine : __engine<linear_congruential_engine<T, A, C, M>> {
  using result_type = T;
  static constexpr T multiplier = A, increment = C, modulus = M, default_seed = 1;
  T state;

  explicit linear_congruential_engine(T value = default_seed) { seed(value); }
  explicit linear_congruential_engine(const seed_seq& sequence) { seed(sequence); }
  static constexpr T min() { return C == 0; }
  static constexpr T max() { return M - 1; }

  void seed(T value = default_seed) {
    state = __outside_seed(value);
    if constexpr (M != 0) state %= M;
    if (C == 0 && state == 0) state = 1;
  }
  void seed(const seed_seq& sequence) {
    __seed_numbers<1, (M == 0 ? 8 * sizeof(T) : bit_width(size_t(M)) - 1), 3>(&state, sequence);
    seed(state);
  }

  T operator()() {
    if constexpr (M == 0) return state = A * state + C;
    else if constexpr (M <= 1ul << 32) return state = ((unsigned long)A * state + C) % M;
    else return state = T((__uint128_t(A) * state + C) % M);
  }
};

template <class T, size_t W, size_t N, size_t M, size_t R, T A, size_t U, T D, size_t S, T B, size_t Shift, T C, size_t L, T F>
struct mersenne_twister_engine : __engine<mersenne_twister_engine<T, W, N, M, R, A, U, D, S, B, Shift, C, L, F>> {
  using result_type = T;
  static constexpr size_t word_size = W, state_size = N;
  static constexpr T default_seed = 5489;
  T words[N];
  size_t oldest;

  explicit mersenne_twister_engine(T value = default_seed) { seed(value); }
  explicit mersenne_twister_engine(const seed_seq& sequence) { seed(sequence); }
  static constexpr T min() { return 0; }
  static constexpr T max() { return __low_bits(W); }

  void seed(T value = default_seed) {
    words[oldest = 0] = __outside_seed(value) & max();
    for (size_t i = 1; i < N; i++) words[i] = (F * (words[i - 1] ^ words[i - 1] >> (W - 2)) + i) & max();
  }
  void seed(const seed_seq& sequence) {
    __seed_numbers<N, W>(words, sequence);
    oldest = 0;
  }

  T operator()() {
    constexpr T low = __low_bits(R);
    size_t next = oldest + 1 == N ? 0 : oldest + 1;
    T joined = words[oldest] & ~low | words[next] & low;
    T word = words[oldest] = words[oldest + M < N ? oldest + M : oldest + M - N] ^ joined >> 1 ^ (joined & 1 ? A : 0);
    oldest = next;
    word ^= word >> U & D;
    word ^= word << S & B;
    word ^= word << Shift & C;
    return word ^ word >> L;
  }
};

template <class T, size_t W, size_t S, size_t R> struct subtract_with_carry_engine : __engine<subtract_with_carry_engine<T, W, S, R>> {
  using result_type = T;
  static constexpr T default_seed = 19780503;
  T words[R];
  size_t oldest;
  bool borrow;

  explicit subtract_with_carry_engine(T value = default_seed) { seed(value); }
  explicit subtract_with_carry_engine(const seed_seq& sequence) { seed(sequence); }
  static constexpr T min() { return 0; }
  static constexpr T max() { return __low_bits(W); }

  void start() {
    for (T& word : words) word &= max();
    oldest = 0;
    borrow = words[R - 1] == 0;
  }
  void seed(T value = default_seed) {
    linear_congruential_engine<T, 40014, 0, 2147483563> source(value == 0 ? default_seed : value);
    for (T& word : words) {
      word = source();
      if constexpr (W > 32) word += source() << 32;
    }
    start();
  }
  void seed(const seed_seq& sequence) { __seed_numbers<R, W>(words, sequence); start(); }

  T operator()() {
    T recent = words[oldest >= S ? oldest - S : oldest + R - S], taken = words[oldest] + borrow;
    borrow = recent < taken;
    T word = words[oldest] = (recent - taken) & max();
    oldest = oldest + 1 == R ? 0 : oldest + 1;
    return word;
  }
};

template <class Base, size_t Block, size_t Used> struct discard_block_engine : __engine<discard_block_engine<Base, Block, Used>> {
  using result_type = typename Base::result_type;
  Base base;
  size_t given = 0;

  discard_block_engine() {}
  explicit discard_block_engine(result_type value) : base(value) {}
  explicit discard_block_engine(const seed_seq& sequence) : base(sequence) {}
  static constexpr result_type min() { return Base::min(); }
  static constexpr result_type max() { return Base::max(); }
  template <class... Seed> void seed(const Seed&... value) { base.seed(value...); given = 0; }

  result_type operator()() {
    if (given == Used) base.discard(Block - std::exchange(given, 0));
    given++;
    return base();
  }
};

using minstd_rand0 = linear_congruential_engine<uint_fast32_t, 16807, 0, 2147483647>;
using minstd_rand = linear_congruential_engine<uint_fast32_t, 48271, 0, 2147483647>;
using default_random_engine = minstd_rand0;
using mt19937 = mersenne_twister_engine<uint_fast32_t, 32, 624, 397, 31, 0x9908b0df, 11, 0xffffffff, 7, 0x9d2c5680, 15, 0xefc60000, 18, 1812433253>;
using mt19937_64 = mersenne_twister_engine<uint_fast64_t, 64, 312, 156, 31, 0xb5026f5aa96619e9, 29, 0x5555555555555555, 17, 0x71d67fffeda60000,
                                           37, 0xfff7eee000000000, 43, 6364136223846793005>;
using ranlux24_base = subtract_with_carry_engine<uint_fast32_t, 24, 10, 24>;
using ranlux48_base = subtract_with_carry_engine<uint_fast64_t, 48, 5, 12>;
using ranlux24 = discard_block_engine<ranlux24_base, 223, 23>;
using ranlux48 = discard_block_engine<ranlux48_base, 389, 11>;

}  // namespace std

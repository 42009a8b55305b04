// The distributions of <random>. The standard leaves their methods open; these give the numbers that libstdc++ 12 gives.
namespace std {

// Drawing from such an engine gives one unknown value, where a loop that rejects some would guess.
template <class Engine> constexpr bool __is_unpredictable = __trait<Engine>("unknown") || is_same_v<remove_cv_t<Engine>, random_device>;

// A number from 0 to `most`. Each of `Levels` widens what the engine gives by one more draw.
template <int Levels, class Engine> unsigned long __draw_up_to(Engine& engine, unsigned long most) {
  constexpr unsigned long range = Engine::max() - Engine::min();
  unsigned long count = most + 1;
  if (most == range) return engine() - Engine::min();
  if constexpr (Levels > 0 && range != ~0ul) {
    while (most > range) {
      unsigned long high = (range + 1) * __draw_up_to<Levels - 1>(engine, most / (range + 1)), sum = high + (engine() - Engine::min());
      if (sum <= most && sum >= high) return sum;
    }
  }
  if constexpr (range == ~0ul || range == ~0u) {
    // Lemire's method: the high half of a product, unless the low half lies among the few that would bias it.
    using Word = conditional_t<range == ~0u, unsigned, unsigned long>;
    using Product = conditional_t<range == ~0u, unsigned long, __uint128_t>;
    Product product;
    do product = Product(engine()) * Product(count);
    while (Word(product) < count && Word(product) < Word(-count) % Word(count));
    return (unsigned long)(product >> 8 * sizeof(Word));
  } else {
    unsigned long share = range / count, drawn;
    do drawn = engine() - Engine::min();
    while (drawn >= share * count);
    return drawn / share;
  }
}

template <class Real, size_t Bits, class Engine> Real generate_canonical(Engine& engine) {
  if constexpr (__is_unpredictable<Engine>) {
    return __unknown<Real>("a random number");
  } else {
    constexpr unsigned long range = Engine::max() - Engine::min();
    constexpr size_t digits = sizeof(Real) == 4 ? 24 : sizeof(Real) == 8 ? 53 : 64, wanted = Bits < digits ? Bits : digits;
    constexpr size_t per_draw = range == ~0ul ? 64 : bit_width(range + 1) - 1;
    Real sum = 0, scale = 1;
    for (size_t bits = 0; bits < wanted || bits == 0; bits += per_draw) {
      sum += Real(engine() - Engine::min()) * scale;
      scale *= range == ~0ul ? Real(18446744073709551616.0) : Real(range + 1);
    }
    Real fraction = sum / scale;
    return fraction < 1 ? fraction : 1 - Real(0.5) / Real(1ul << (digits - 1));
  }
}
template <class Real, class Engine> Real __unit(Engine& engine) { return generate_canonical<Real, 64>(engine); }

// `Self::draw` gives a number. A distribution is its own `param_type`.
template <class Self, class T> struct __distribution {
  using result_type = T;
  using param_type = Self;
  template <class Engine> T operator()(Engine&& engine) {
    if constexpr (__is_unpredictable<remove_reference_t<Engine>>) return __unknown<T>("a random number");
    else return static_cast<Self&>(*this).draw(engine);
  }
  template <class Engine> T operator()(Engine&& engine, Self parameters) { return parameters(engine); }
  Self param() const { return static_cast<const Self&>(*this); }
  void param(const Self& parameters) { static_cast<Self&>(*this) = parameters; }
  void reset() {}
};

template <class T, class Engine> T __unmodelled_draw(Engine& engine) {
  __forget(&engine, "a random distribution that PipeLens does not model");
  return __unknown<T>("a random distribution that PipeLens does not model");
}

template <class T = int> struct uniform_int_distribution : __distribution<uniform_int_distribution<T>, T> {
  T low, high;
  explicit uniform_int_distribution(T a = 0, T b = numeric_limits<T>::max()) : low(a), high(b) {}
  T a() const { return low; }
  T b() const { return high; }
  T min() const { return low; }
  T max() const { return high; }
  template <class Engine> T draw(Engine& engine) {
    constexpr unsigned long range = Engine::max() - Engine::min();
    constexpr int levels = range >= __low_bits(8 * sizeof(T)) ? 0 : 8 * sizeof(T) / std::max(1, int(bit_width(range)) - 1);
    return T(low + __draw_up_to<levels>(engine, (unsigned long)high - (unsigned long)low));
  }
};

// Those of two real parameters.
template <class Self, class T> struct __real_distribution : __distribution<Self, T> {
  T first, second;
  __real_distribution(T a, T b) : first(a), second(b) {}
  T a() const { return first; }
  T b() const { return second; }
};

template <class T = double> struct uniform_real_distribution : __real_distribution<uniform_real_distribution<T>, T> {
  explicit uniform_real_distribution(T a = 0, T b = 1) : __real_distribution<uniform_real_distribution, T>(a, b) {}
  T min() const { return this->first; }
  T max() const { return this->second; }
  template <class Engine> T draw(Engine& engine) { return __unit<T>(engine) * (this->second - this->first) + this->first; }
};

template <class T = double> struct cauchy_distribution : __real_distribution<cauchy_distribution<T>, T> {
  explicit cauchy_distribution(T a = 0, T b = 1) : __real_distribution<cauchy_distribution, T>(a, b) {}
  template <class Engine> T draw(Engine& engine) {
    T unit;
    do unit = __unit<T>(engine); while (unit == T(0.5));
    return this->first + this->second * std::tan(T(3.141592653589793) * unit);
  }
};

template <class T = double> struct weibull_distribution : __real_distribution<weibull_distribution<T>, T> {
  explicit weibull_distribution(T a = 1, T b = 1) : __real_distribution<weibull_distribution, T>(a, b) {}
  template <class Engine> T draw(Engine& engine) { return this->second * std::pow(-std::log(1 - __unit<T>(engine)), 1 / this->first); }
};

template <class T = double> struct extreme_value_distribution : __real_distribution<extreme_value_distribution<T>, T> {
  explicit extreme_value_distribution(T a = 0, T b = 1) : __real_distribution<extreme_value_distribution, T>(a, b) {}
  template <class Engine> T draw(Engine& engine) { return this->first - this->second * std::log(-std::log(1 - __unit<T>(engine))); }
};

// Marsaglia's polar method, which gives two numbers at a time.
template <class T = double> struct normal_distribution : __real_distribution<normal_distribution<T>, T> {
  T spare = 0;
  bool has_spare = false;
  explicit normal_distribution(T mean = 0, T deviation = 1) : __real_distribution<normal_distribution, T>(mean, deviation) {}
  T mean() const { return this->first; }
  T stddev() const { return this->second; }
  void reset() { has_spare = false; }
  void param(const normal_distribution& other) { this->first = other.first; this->second = other.second; }
  normal_distribution param() const { return normal_distribution(mean(), stddev()); }

  template <class Engine> T operator()(Engine&& engine) { return __distribution<normal_distribution, T>::operator()(engine); }
  template <class Engine> T operator()(Engine&& engine, const normal_distribution& other) { return standard(engine) * other.second + other.first; }
  template <class Engine> T draw(Engine& engine) { return (*this)(engine, *this); }
  template <class Engine> T standard(Engine& engine) {
    if (!(has_spare = !has_spare)) return spare;
    T x, y, square;
    do {
      x = 2 * __unit<T>(engine) - 1;
      y = 2 * __unit<T>(engine) - 1;
      square = x * x + y * y;
    } while (square > 1 || square == 0);
    T scale = std::sqrt(-2 * std::log(square) / square);
    spare = x * scale;
    return y * scale;
  }
};

template <class T = double> struct lognormal_distribution : __real_distribution<lognormal_distribution<T>, T> {
  normal_distribution<T> normal;
  explicit lognormal_distribution(T m = 0, T s = 1) : __real_distribution<lognormal_distribution, T>(m, s) {}
  void reset() { normal.reset(); }
  template <class Engine> T draw(Engine& engine) { return std::exp(this->second * normal(engine) + this->first); }
};

// The method of Marsaglia and Tsang.
template <class T = double> struct gamma_distribution : __real_distribution<gamma_distribution<T>, T> {
  normal_distribution<T> normal;
  explicit gamma_distribution(T alpha = 1, T beta = 1) : __real_distribution<gamma_distribution, T>(alpha, beta) {}
  void reset() { normal.reset(); }
  template <class Engine> T draw(Engine& engine) {
    T alpha = this->first, d = (alpha < 1 ? alpha + 1 : alpha) - T(1) / 3, c = 1 / std::sqrt(9 * d), x, v, unit;
    do {
      do v = 1 + c * (x = normal(engine)); while (v <= 0);
      v = v * v * v;
      unit = __unit<T>(engine);
    } while (unit > 1 - 0.0331 * x * x * x * x && std::log(unit) > 0.5 * x * x + d * (1.0 - v + std::log(v)));
    if (alpha >= 1) return d * v * this->second;
    do unit = __unit<T>(engine); while (unit == 0);
    return std::pow(unit, 1 / alpha) * d * v * this->second;
  }
};

template <class T = double> struct exponential_distribution : __distribution<exponential_distribution<T>, T> {
  T rate;
  explicit exponential_distribution(T lambda = 1) : rate(lambda) {}
  T lambda() const { return rate; }
  template <class Engine> T draw(Engine& engine) { return -std::log(1 - __unit<T>(engine)) / rate; }
};

struct bernoulli_distribution : __distribution<bernoulli_distribution, bool> {
  double chance;
  explicit bernoulli_distribution(double p = 0.5) : chance(p) {}
  double p() const { return chance; }
  template <class Engine> bool draw(Engine& engine) { return __unit<double>(engine) < chance; }
};

template <class T = int> struct geometric_distribution : __distribution<geometric_distribution<T>, T> {
  double chance;
  explicit geometric_distribution(double p = 0.5) : chance(p) {}
  double p() const { return chance; }
  template <class Engine> T draw(Engine& engine) {
    double failures;
    do failures = std::floor(std::log(1 - __unit<double>(engine)) / std::log(1 - chance));
    while (failures >= numeric_limits<T>::max() + 0.5);
    return T(failures);
  }
};

template <class T = int> struct discrete_distribution : __distribution<discrete_distribution<T>, T> {
  vector<double> bounds;
  discrete_distribution() {}
  discrete_distribution(initializer_list<double> weights) : discrete_distribution(weights.begin(), weights.end()) {}
  template <class It> discrete_distribution(It first, It last) : bounds(first, last) {
    double total = 0, sum = 0;
    for (double weight : bounds) total += weight;
    for (double& bound : bounds) bound = sum += bound / total;
  }
  template <class Engine> T draw(Engine& engine) {
    return bounds.size() < 2 ? 0 : std::lower_bound(bounds.begin(), bounds.end() - 1, __unit<double>(engine)) - bounds.begin();
  }
};

template <class T = int> struct poisson_distribution : __distribution<poisson_distribution<T>, T> {
  double expected;
  explicit poisson_distribution(double mean = 1) : expected(mean) {}
  double mean() const { return expected; }
  template <class Engine> T draw(Engine& engine) {
    if (expected >= 12) return __unmodelled_draw<T>(engine);
    T events = 0;
    for (double product = __unit<double>(engine), least = std::exp(-expected); product > least; events++) product *= __unit<double>(engine);
    return events;
  }
};

template <class T = int> struct binomial_distribution : __distribution<binomial_distribution<T>, T> {
  T trials;
  double chance;
  explicit binomial_distribution(T t = 1, double p = 0.5) : trials(t), chance(p) {}
  T t() const { return trials; }
  double p() const { return chance; }
  // It counts the rarer outcome, by the waiting times between its events.
  template <class Engine> T draw(Engine& engine) {
    double rarer = chance <= 0.5 ? chance : 1 - chance, limit = -std::log(1 - rarer), waited = 0;
    if (trials * rarer >= 8) return __unmodelled_draw<T>(engine);
    T events = 0;
    while (events < trials && (waited += -std::log(1 - __unit<double>(engine)) / (trials - events)) <= limit) events++;
    return chance <= 0.5 ? events : trials - events;
  }
};

}  // namespace std

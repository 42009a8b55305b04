#include "say.hpp"

template <class Engine, class Distribution> void Draw(Engine& engine, Distribution distribution) {
  SAY(distribution(engine), distribution(engine), distribution(engine), engine());
}

template <class Engine> void Try() {
  Engine engine, seeded(42);
  std::seed_seq sequence{1, 2, 3};
  SAY(engine(), engine(), seeded(), Engine(0)(), Engine(sequence)(), (engine.discard(700), engine()));
  Draw(engine, std::uniform_int_distribution<int>(-5, 100));
  Draw(engine, std::uniform_int_distribution<unsigned>());
  Draw(engine, std::uniform_int_distribution<long>(-3, 1l << 60));
  Draw(engine, std::uniform_int_distribution<unsigned long>());
  Draw(engine, std::uniform_real_distribution<float>(-1, 1));
  Draw(engine, std::uniform_real_distribution<>(0, 10));
  Draw(engine, std::bernoulli_distribution(0.4));
}

void Run() {
  SAY(rand(), rand(), (srand(7), rand()), (srand(0), random()), (srand(4000000000u), rand()));
  unsigned state = 5;
  SAY(rand_r(&state), state, drand48(), (srand48(9), drand48()), lrand48(), mrand48());
  Try<std::default_random_engine>();
  Try<std::minstd_rand>();
  Try<std::mt19937>();
  Try<std::mt19937_64>();
  Try<std::ranlux24>();
  Try<std::ranlux48_base>();
  std::mt19937 engine{3};
  Draw(engine, std::normal_distribution<float>(1, 2));
  Draw(engine, std::normal_distribution<>());
  Draw(engine, std::exponential_distribution<float>(2));
  Draw(engine, std::lognormal_distribution<float>(0, 0.5));
  Draw(engine, std::gamma_distribution<float>(0.5, 2));
  Draw(engine, std::cauchy_distribution<float>());
  Draw(engine, std::weibull_distribution<float>(2, 3));
  Draw(engine, std::extreme_value_distribution<float>());
  Draw(engine, std::geometric_distribution<>(0.1));
  Draw(engine, std::poisson_distribution<>(4));
  Draw(engine, std::binomial_distribution<>(20, 0.7));
  Draw(engine, std::discrete_distribution<>({1, 5, 2}));
  int order[] = {0, 1, 2, 3, 4, 5};
  std::shuffle(order, order + 6, engine);
  SAY(order[0], order[1], order[2], order[3], order[4]);
  std::uniform_int_distribution<> any;
  SAY(any(engine, std::uniform_int_distribution<>::param_type(1, 6)));
}

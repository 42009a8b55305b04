#include "check.hpp"

int destroyed = 0;
struct Shape {
  virtual int Sides() const { return 0; }
  virtual ~Shape() { destroyed++; }
};
struct Square : Shape {
  int Sides() const override { return 4; }
};

int Add(int a, int b) { return a + b; }
std::tuple<int, bool> Divide(int a, int b) { return {a / b, a % b == 0}; }
std::optional<int> Half(int x) {
  if (x % 2 != 0) return std::nullopt;
  return x / 2;
}

void Run() {
  auto [quotient, exact] = Divide(9, 2);
  CHECK(quotient == 4 && !exact);
  std::tie(quotient, std::ignore) = Divide(20, 2);
  CHECK(quotient == 10);
  auto joined = std::tuple_cat(std::make_tuple(1, 2), std::make_tuple(3.5));
  std::get<0>(joined) = 7;
  CHECK(std::get<0>(joined) == 7 && std::get<double>(joined) == 3.5 && std::apply(Add, std::make_pair(2, 3)) == 5);
  CHECK(std::make_tuple(1, 2) < std::make_tuple(1, 3) && std::pair(1, 2) == std::pair(1, 2));

  CHECK(Half(8).value() == 4 && !Half(3) && Half(3).value_or(-1) == -1);
  std::optional<std::string> name;
  name = "pipe";
  CHECK(name && name->size() == 4);

  std::function<int(int, int)> operation = Add;
  CHECK(operation(1, 2) == 3);
  operation = [quotient](int a, int b) { return a * b + quotient; };
  CHECK(operation(2, 3) == 16 && std::invoke(Add, 4, 4) == 8 && std::bind(Add, 10, std::placeholders::_1)(5) == 15);

  {
    std::unique_ptr<Shape> shape = std::make_unique<Square>();
    auto numbers = std::make_unique<int[]>(4);
    numbers[1] = shape->Sides();
    CHECK(numbers[0] == 0 && numbers[1] == 4);
    std::shared_ptr<Shape> first = std::make_shared<Square>();
    {
      auto second = first;
      CHECK(first.use_count() == 2);
    }
    CHECK(destroyed == 0);
  }
  CHECK(destroyed == 2);

  std::atomic<int> counter{1};
  int plain = 0;
  std::thread worker([&](int& out, int by) { counter += by; out = 3; }, std::ref(plain), 4);
  worker.join();
  CHECK(counter.load() == 5 && plain == 3 && std::async(std::launch::async, Add, 2, 2).get() == 4);
}

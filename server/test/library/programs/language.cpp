#include "check.hpp"

struct Point { int x, y; int Shifted(int by) { return x + by; } int Height() const { return y; } };
template <int Point::*Member> int Read(const Point& point) { return point.*Member; }
template <class Callable> struct Arity : Arity<decltype(&Callable::operator())> {};
template <class C, class R, class... Args> struct Arity<R (C::*)(Args...) const> { static constexpr int value = sizeof...(Args); };

void MemberPointers() {
  Point point{1, 2}, *address = &point;
  int Point::*member = &Point::y;
  address->*member = 5;
  int (Point::*shifted)(int) = &Point::Shifted;
  int (Point::*height)() const = &Point::Height;
  auto add = [](int a, int b) { return a + b; };
  CHECK(point.*member == 5 && Read<&Point::x>(point) == 1 && Read<&Point::y>(point) == 5);
  CHECK((point.*shifted)(3) == 4 && (address->*height)() == 5 && Arity<decltype(add)>::value == 2);
}

int destroyed = 0;
struct Shape { virtual ~Shape() = default; virtual int Scale(int) { return 1; } virtual int Scale(float) { return 2; } };
struct Square : Shape { ~Square() override { destroyed++; } int Scale(int) override { return 3; } int Scale(float) override { return 4; } };

void Virtuals() {
  Shape* shape = new Square;
  CHECK(shape->Scale(1) == 3 && shape->Scale(1.0f) == 4);
  delete shape;
  delete new Shape;
  { std::unique_ptr<Shape> owner = std::make_unique<Square>(); }
  CHECK(destroyed == 2);
}

struct Guard { ~Guard() { destroyed++; } bool Holds() const { return true; } };

void Jumps() {
  int rounds = 0, sum = 0;
outer:
  rounds++;
inner:
  if (++sum % 3 != 0) goto inner;
  if (rounds == 4) goto done;
  goto outer;
done:
  CHECK(rounds == 4 && sum == 12);
  switch (sum) { case 1 ... 9: sum = 1; break; case 10 ... 19: sum = 2; break; default: sum = 3; }
  CHECK(sum == 2);
  destroyed = 0;
  bool both = sum == 2 && Guard().Holds(), neither = sum == 3 && Guard().Holds();
  CHECK(both && !neither && destroyed == 1);
}

int counters[2] = {3, 4}, scale = 1;
template <int& Variable> int Twice() { return 2 * Variable; }
template <int* Items> int Second() { return Items[1]; }
template <size_t N> size_t Length(const char (&)[N]) { return N; }
template <size_t N> size_t Count(const int (&)[N]) { return N; }
template <class... Ts> auto Later(Ts... values) { return [... kept = values] { return (kept + ...); }; }
constexpr unsigned long long operator""_KiB(unsigned long long count) { return count * 1024; }

void Declarations(int length) {
  Point* points = (Point*)malloc(3 * sizeof *points);
  points[2].y = 7;
  std::function<int(int)> factorial = [&](int n) { return n == 0 ? 1 : n * factorial(n - 1); };
  int ones[length];
  for (int i = 0; i < length; i++) ones[i] = 1;
  unsigned __int128 wide = 1;
  scale = 6;
  CHECK(points[2].y == 7 && factorial(4) == 24 && std::accumulate(ones, ones + length, 0) == 3000 && (wide << 100 >> 99) == 2);
  CHECK(Twice<scale>() == 12 && Second<counters>() == 4 && Length("abc") == 4 && Count({1, 2}) == 2 && Later(1, 2)() == 3 && 4_KiB == 4096);
}

void Run() {
  MemberPointers();
  Virtuals();
  Jumps();
  Declarations(3000);
}

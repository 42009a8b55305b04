#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

CHECK(0x10 + 010 + 0b11 + 1'000 == 1027 && 0x1p4 == 16.0 && 1e3f == 1000 && 'a' == 97);
CHECK(std::is_same_v<decltype(4000000000), long> && std::is_same_v<decltype(0xFFFFFFFF), unsigned> && std::is_same_v<decltype(1ull), unsigned long long>);
CHECK(-7 / 2 == -3 && -7 % 2 == -1 && (-8 >> 1) == -4 && !(-1 < 1u) && 0u - 1 == 4294967295u);
CHECK(uint8_t(300) == 44 && int8_t(200) == -56 && uint64_t(-1) / 2 == 9223372036854775807ull && int(2.9) == 2 && bool(256));
CHECK(sizeof(long) == 8 && sizeof("abc") == 4 && alignof(short) == 2 && std::numeric_limits<int16_t>::max() == 32767);

using Index = int;
constexpr int kThree = 3;
CHECK((Index) - kThree * 2 == -6 && (kThree) - 1 == 2 && 2 * (Index) - 1.5 == -2 && (Index)(2.5) == 2);

struct Padded { char a; int b; short c; };
struct Bits { unsigned low : 3; unsigned high : 5; };
struct alignas(16) Aligned { int a; };
constexpr unsigned WrapBits() { Bits bits{7, 1}; bits.low += 2; return bits.low; }
CHECK(sizeof(Padded) == 12 && WrapBits() == 1);
CHECK(sizeof(Bits) == 4);
CHECK(sizeof(Aligned) == 16);

enum Colour { kRed, kGreen = 5, kBlue, kMix = kGreen + kBlue };
enum class Step { kFirst = 2, kSecond };
constexpr Step operator++(Step step) { return Step(int(step) + 1); }
CHECK(kMix == 11 && Colour::kBlue == 6 && ++Step::kFirst == Step::kSecond && static_cast<int>(Step::kSecond) == 3);

constexpr int Classify(int x) {
  int result = 0;
  switch (x) {
    case 0:
    case 1: result += 1; [[fallthrough]];
    case 2: result += 10; break;
    default: result += 100;
    case 3: { result += 1000; break; }
    case 4: return -1;
  }
  return result;
}
CHECK(Classify(1) == 11 && Classify(2) == 10 && Classify(3) == 1000 && Classify(4) == -1 && Classify(9) == 1100);

constexpr int Loops() {
  int total = 0;
  for (int i = 0, j = 9; i < j; i++, j--) { if (i == 1) continue; if (i == 4) break; total += i * j; }
  int n = 3;
  do total++; while (--n);
  while (int left = 40 - total) total += left > 0 ? 1 : -1;
  for (int x : {1, 2, 3}) total += x;
  int row[] = {10, 20};
  for (auto &x : row) x++;
  if (int sum = row[0] + row[1]; sum > 0) total += sum;
  return total;
}
CHECK(Loops() == 78);

constexpr int ShortCircuits() {
  int calls = 0;
  auto count = [&](bool result) { calls++; return result; };
  (void)(count(false) && count(true));
  (void)(count(true) || count(true));
  int a = 0, b = 0;
  (calls == 2 ? a : b) = 5;
  int old = calls++;
  return 100 * a + 10 * old + calls;
}
CHECK(ShortCircuits() == 523);

constexpr int Pointers() {
  int grid[2][3] = {1, 2, 3, {4, 5, 6}};
  int *p = grid[1];
  int *q = p + 2;
  *p++ = 7;
  int &r = *q;
  r *= 2;
  return grid[1][0] + grid[1][2] + int(q - p) + (p < q) + (p != nullptr);
}
CHECK(Pointers() == 22);

constexpr int Lambdas() {
  int base = 1;
  auto byValue = [=] { return base; };
  auto byReference = [&] { return base; };
  auto counter = [n = 10]() mutable { return ++n; };
  auto nested = [&](auto k) { return [&](auto j) { return base * k * j; }(2); };
  auto typed = []<class T, int N>(std::integral_constant<T, N>) { return N; };
  auto recursive = [](auto self, int n) -> int { return n ? n + self(self, n - 1) : 0; };
  int (*plain)(int) = [](int x) { return -x; };
  base = 2;
  counter();
  return byValue() + byReference() + counter() + nested(3) + typed(std::integral_constant<int, 4>{}) + recursive(recursive, 3) + plain(1);
}
CHECK(Lambdas() == 36);

template <class F, int... I> constexpr void Each(F f, std::integer_sequence<int, I...>) { (f(std::integral_constant<int, I>{}), ...); }
constexpr int LateCaptures() {
  int even = 0, odd = 0;
  Each([&](auto i) { if constexpr (i % 2) odd += i; else even += i; }, std::make_integer_sequence<int, 5>{});
  return 10 * even + odd;
}
CHECK(LateCaptures() == 64);

template <class... Ts> constexpr int CapturedPack(Ts... xs) { return [=] { return (xs + ...); }() + [xs...] { return sizeof...(xs); }(); }
CHECK(CapturedPack(1, 2, 3) == 9);

struct Point { int x = 1, y = 2, z = x + y; };
constexpr int Bindings() {
  auto [a, b] = std::pair{3, 4};
  Point point{.y = 5};
  auto &[x, y, z] = point;
  x = 7;
  int pair[2] = {8, 9};
  auto [first, second] = pair;
  return a + b + point.x + y + second + first;
}
CHECK(Bindings() == 36);
CHECK(Point{.y = 5}.z == 6);

constexpr auto kTable = [] { std::array<int, 8> table{}; for (int i = 0; i < 8; i++) table[i] = i * i; return table; }();
CHECK(kTable[7] == 49 && std::max({1, 9, 3}) == 9 && std::min(kTable[2], 5) == 4);

constexpr int Length(const char *text) { return *text ? 1 + Length(text + 1) : 0; }
constexpr char kName[] = "pipe";
CHECK(Length("hello") == 5 && sizeof(kName) == 5 && Length(kName) == 4);

int variable;
int &Reference();
decltype(auto) Same() { return variable; }
CHECK(std::is_same_v<decltype((variable)), int &> && std::is_same_v<decltype(kThree), const int> && std::is_same_v<decltype(Reference()), int &>);
CHECK(std::is_same_v<decltype(Same()), int>);
CHECK(std::is_same_v<decltype(true ? 1 : 2.0), double> && std::is_same_v<decltype('a' + 'b'), int> && std::is_same_v<decltype(Point::x), int>);

constexpr auto kCostly = [] { std::array<int, 4> sums{}; for (int i = 0; i < 20000; i++) sums[i % 4] += i; return sums; }();
CHECK(kCostly[1] - kCostly[0] == 5000);

#define LARGER(a, b) ({ auto left = (a); auto right = (b); left > right ? left : right; })
constexpr int StatementExpression() { int n = 1; return LARGER(n++, 0) + n; }
CHECK(StatementExpression() == 3);

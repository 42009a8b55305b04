#include "check.hpp"

void Run() {
  std::vector<int> numbers(6), other(6);
  std::iota(numbers.begin(), numbers.end(), 1);
  CHECK(std::accumulate(numbers.begin(), numbers.end(), 0) == 21);
  CHECK(std::accumulate(numbers.begin(), numbers.end(), 1, std::multiplies<int>()) == 720);
  std::transform(numbers.begin(), numbers.end(), other.begin(), [](int x) { return x * x; });
  CHECK(*std::max_element(other.begin(), other.end()) == 36);
  CHECK(std::count_if(other.begin(), other.end(), [](int x) { return x % 2 == 0; }) == 3);
  CHECK(std::find(other.begin(), other.end(), 16) - other.begin() == 3);
  CHECK(std::lower_bound(other.begin(), other.end(), 10) - other.begin() == 3);
  std::fill(other.begin(), other.end(), 4);
  std::copy_n(numbers.begin(), 2, other.begin());
  CHECK(other[1] == 2 && other[2] == 4 && !std::equal(numbers.begin(), numbers.end(), other.begin()));
  int next = 10;
  std::generate(other.begin(), other.end(), [&] { return next++; });
  std::reverse(other.begin(), other.end());
  CHECK(other[0] == 15);
  std::copy(numbers.begin(), numbers.end(), std::back_inserter(other));
  CHECK(other.size() == 12);
  other.erase(std::remove_if(other.begin(), other.end(), [](int x) { return x > 3; }), other.end());
  CHECK(other.size() == 3);

  int raw[4] = {4, 3, 2, 1}, target[4];
  std::swap(raw[0], raw[3]);
  std::memcpy(target, raw, sizeof(raw));
  CHECK(target[0] == 1 && std::size(raw) == 4 && *(std::end(target) - 1) == 4);
  memset(target, 0xff, sizeof(target));
  CHECK(target[2] == -1);
  int* heap = (int*)malloc(8 * sizeof(int));
  memset(heap, 0, 8 * sizeof(int));
  heap[7] = 5;
  CHECK(heap[6] + heap[7] == 5);
  free(heap);

  CHECK(std::ceil(10 / 4.0) == 3 && floor(2.7f) == 2 && std::pow(2, 10) == 1024 && int(log2(64)) == 6 && std::abs(-3) == 3);
  std::complex<float> z(3, 4);
  CHECK(std::abs(z) == 5 && (z * std::conj(z)).real() == 25 && (2.0f * z).imag() == 8);
  std::bitset<70> bits(5);
  bits[69] = true;
  CHECK(bits.count() == 3 && bits.test(2) && !bits[1]);

  std::vector<int> mixed{2, 9, 4};
  sort(mixed.begin(), mixed.end(), std::greater<int>());
  CHECK(mixed == std::vector<int>{9, 4, 2} && std::popcount(unsigned(mixed[0])) == 2);
}

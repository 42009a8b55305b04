#include "check.hpp"

// The condition must be a constant: it is a template argument.
#define CONSTANT(...) CHECK(std::bool_constant<(__VA_ARGS__)>::value)

struct Base {};
struct Derived : Base { int x; };
struct Owning { ~Owning() {} };
enum class Small : unsigned char { one = 1 };

template <class T, class = void> struct HasSize : std::false_type {};
template <class T> struct HasSize<T, std::void_t<decltype(std::declval<T>().size())>> : std::true_type {};
template <class T> constexpr std::enable_if_t<std::is_integral_v<T>, int> Kind(T) { return 1; }
template <class T> constexpr typename std::enable_if<std::is_floating_point<T>::value, int>::type Kind(T) { return 2; }
template <std::unsigned_integral T> constexpr bool Unsigned(T) { return true; }
template <class T> constexpr bool Unsigned(T) { return false; }
template <size_t... I> constexpr size_t Sum(std::index_sequence<I...>) { return (0 + ... + I); }

constexpr std::array<int, 4> Squares() {
  std::array<int, 4> squares{};
  for (size_t i = 0; i < squares.size(); i++) squares[i] = i * i;
  return squares;
}

void Run() {
  CONSTANT(std::is_same_v<std::remove_cvref_t<const int&>, int>);
  CONSTANT(std::is_same_v<std::decay_t<int[3]>, int*>);
  CONSTANT(std::is_same_v<std::remove_pointer_t<const char*>, const char>);
  CONSTANT(std::is_same_v<std::remove_all_extents_t<int[2][3]>, int>);
  CONSTANT(std::is_same_v<std::conditional_t<false, int, long>, long>);
  CONSTANT(std::is_same_v<std::common_type_t<char, int, double>, double>);
  CONSTANT(std::is_same_v<std::make_unsigned_t<short>, uint16_t>);
  CONSTANT(std::is_same_v<std::underlying_type_t<Small>, unsigned char>);
  CONSTANT(std::is_same_v<std::invoke_result_t<std::plus<>, int, long>, long>);
  CONSTANT(std::is_same_v<std::tuple_element_t<1, std::tuple<int, char>>, char>);
  CONSTANT(std::extent_v<int[2][3], 1> == 3 && std::rank_v<int[2][3]> == 2);
  CONSTANT(std::is_base_of_v<Base, Derived> && !std::is_base_of_v<Derived, Base>);
  CONSTANT(std::is_convertible_v<int, double> && !std::is_convertible_v<Base, int>);
  CONSTANT(std::is_signed_v<float> && std::is_unsigned_v<size_t> && !std::is_unsigned_v<Base>);
  CONSTANT(std::is_trivially_copyable_v<std::array<int, 2>> && !std::is_trivially_copyable_v<Owning>);
  CONSTANT(!std::is_trivially_copyable_v<std::string> && !std::is_trivially_copyable_v<std::vector<int>>);
  CONSTANT(std::is_invocable_r_v<bool, std::less<int>, int, int> && !std::is_invocable_v<Base>);
  CONSTANT(std::conjunction_v<std::true_type, std::is_pointer<int*>> && !std::disjunction_v<std::is_const<int>>);
  CONSTANT(std::semiregular<Derived> && std::same_as<int, int32_t>);
  CONSTANT(HasSize<std::vector<int>>::value && !HasSize<int>::value);
  CONSTANT(Kind(1) == 1 && Kind(1.0) == 2 && Unsigned(1u) && !Unsigned(1));
  CONSTANT(Sum(std::make_index_sequence<5>{}) == 10 && std::index_sequence_for<int, int>::size() == 2);
  CONSTANT(std::numeric_limits<int>::max() == 2147483647 && std::numeric_limits<short>::min() == -32768);
  CONSTANT(std::numeric_limits<uint64_t>::max() == ~0ul && std::numeric_limits<unsigned char>::digits == 8);
  CONSTANT(std::numeric_limits<float>::max() > 3.4e38f && std::numeric_limits<double>::epsilon() < 2.3e-16);
  CONSTANT(std::bit_width(255u) == 8 && std::bit_ceil(33u) == 64 && std::bit_floor(33u) == 32);
  CONSTANT(std::popcount(0xf0f0u) == 8 && std::countl_zero(uint8_t(3)) == 6 && std::countr_zero(8u) == 3);
  CONSTANT(std::max(3, 4) == 4 && std::min({5, 2, 7}) == 2 && std::clamp(9, 0, 4) == 4);
  CONSTANT(std::gcd(12, 18) == 6 && std::lcm(4, 6) == 12);
  CONSTANT(Squares()[3] == 9 && std::get<2>(Squares()) == 4 && std::tuple_size_v<std::array<int, 4>> == 4);
  CONSTANT(std::get<1>(std::make_tuple(1, 2)) == 2 && std::make_pair(1, 2).second == 2);
  CONSTANT(sizeof(std::array<short, 5>) == 10 && sizeof(std::complex<float>) == 8);
}

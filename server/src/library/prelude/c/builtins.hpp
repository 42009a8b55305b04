// The compiler's built-in functions, and the POSIX calls that test benches make.
constexpr long __builtin_expect(long value, long) { return value; }
constexpr void __builtin_assume(bool) {}
constexpr void __builtin_unreachable() {}
template <class T, class... Alignment> constexpr T* __builtin_assume_aligned(T* pointer, Alignment...) { return pointer; }
template <class T> constexpr T __builtin_intel_fpga_reg(T value) { return value; }
template <class To, class From> To* __builtin_memcpy(To* to, const From* from, size_t bytes) { return memcpy(to, from, bytes); }
constexpr int __builtin_clz(unsigned x) { return std::countl_zero(x); }
constexpr int __builtin_clzl(unsigned long x) { return std::countl_zero(x); }
constexpr int __builtin_clzll(unsigned long long x) { return std::countl_zero(x); }
constexpr int __builtin_ctz(unsigned x) { return std::countr_zero(x); }
constexpr int __builtin_ctzl(unsigned long x) { return std::countr_zero(x); }
constexpr int __builtin_ctzll(unsigned long long x) { return std::countr_zero(x); }
constexpr int __builtin_popcount(unsigned x) { return std::popcount(x); }
constexpr int __builtin_popcountl(unsigned long x) { return std::popcount(x); }
constexpr int __builtin_popcountll(unsigned long long x) { return std::popcount(x); }
constexpr int __builtin_parity(unsigned x) { return std::popcount(x) & 1; }
constexpr int __builtin_parityl(unsigned long x) { return std::popcount(x) & 1; }
constexpr int __builtin_parityll(unsigned long long x) { return std::popcount(x) & 1; }
constexpr int __builtin_ffs(int x) { return x == 0 ? 0 : std::countr_zero(x) + 1; }
constexpr int __builtin_ffsl(long x) { return x == 0 ? 0 : std::countr_zero(x) + 1; }
constexpr int __builtin_ffsll(long long x) { return __builtin_ffsl(x); }
constexpr uint16_t __builtin_bswap16(uint16_t x) { return std::byteswap(x); }
constexpr uint32_t __builtin_bswap32(uint32_t x) { return std::byteswap(x); }
constexpr uint64_t __builtin_bswap64(uint64_t x) { return std::byteswap(x); }

// Wide enough for the exact product of any two built-in integers.
using __exact_integer = __bits_type<257, true>;
template <class T> constexpr bool __overflows(__exact_integer exact, T* result) { return (*result = T(exact)) != exact; }
template <class A, class B, class T> constexpr bool __builtin_add_overflow(A a, B b, T* result) { return __overflows(__exact_integer(a) + b, result); }
template <class A, class B, class T> constexpr bool __builtin_sub_overflow(A a, B b, T* result) { return __overflows(__exact_integer(a) - b, result); }
template <class A, class B, class T> constexpr bool __builtin_mul_overflow(A a, B b, T* result) { return __overflows(__exact_integer(a) * b, result); }

namespace __c {

constexpr uint16_t htons(uint16_t x) { return __builtin_bswap16(x); }
constexpr uint16_t ntohs(uint16_t x) { return __builtin_bswap16(x); }
constexpr uint32_t htonl(uint32_t x) { return __builtin_bswap32(x); }
constexpr uint32_t ntohl(uint32_t x) { return __builtin_bswap32(x); }

using pthread_t = int;
template <class Attributes> int pthread_create(pthread_t* thread, Attributes, void* (*start)(void*), void* argument) {
  *thread = std::__start_thread(start, argument);
  return 0;
}
int pthread_join(pthread_t thread, void** result) {
  __wait(thread);
  if (result) __forget(result, "a thread's result");
  return 0;
}

}  // namespace __c

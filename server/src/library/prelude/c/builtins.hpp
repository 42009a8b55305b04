// The compiler's built-in functions, and the POSIX calls that test benches make.
constexpr long __builtin_expect(long value, long) { return value; }
constexpr void __builtin_assume(bool) {}
constexpr void __builtin_unreachable() {}
template <class T, class... Alignment> constexpr T* __builtin_assume_aligned(T* pointer, Alignment...) { return pointer; }
template <class T> constexpr T __builtin_intel_fpga_reg(T value) { return value; }
template <class To, class From> To* __builtin_memcpy(To* to, const From* from, size_t bytes) { return memcpy(to, from, bytes); }
constexpr int __builtin_abs(int x) { return abs(x); }
constexpr size_t __builtin_strlen(const char* text) { return strlen(text); }
template <class T> T* __builtin_memset(T* to, int byte, size_t bytes) { return memset(to, byte, bytes); }
void __builtin_trap() { __exit(true); }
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

constexpr uint16_t bswap_16(uint16_t x) { return std::byteswap(x); }
constexpr uint32_t bswap_32(uint32_t x) { return std::byteswap(x); }
constexpr uint64_t bswap_64(uint64_t x) { return std::byteswap(x); }
constexpr uint16_t htobe16(uint16_t x) { return std::byteswap(x); }
constexpr uint32_t htobe32(uint32_t x) { return std::byteswap(x); }
constexpr uint64_t htobe64(uint64_t x) { return std::byteswap(x); }
constexpr uint16_t be16toh(uint16_t x) { return std::byteswap(x); }
constexpr uint32_t be32toh(uint32_t x) { return std::byteswap(x); }
constexpr uint64_t be64toh(uint64_t x) { return std::byteswap(x); }
constexpr uint16_t htole16(uint16_t x) { return x; }
constexpr uint32_t htole32(uint32_t x) { return x; }
constexpr uint64_t htole64(uint64_t x) { return x; }
constexpr uint16_t le16toh(uint16_t x) { return x; }
constexpr uint32_t le32toh(uint32_t x) { return x; }
constexpr uint64_t le64toh(uint64_t x) { return x; }
constexpr int ffs(int x) { return __builtin_ffs(x); }
constexpr int getpagesize() { return 4096; }

constexpr int FE_TONEAREST = 0, FE_DOWNWARD = 0x400, FE_UPWARD = 0x800, FE_TOWARDZERO = 0xC00;
int fesetround(int mode) {
  if (mode != FE_TONEAREST) __unsupported("Floating-point results are rounded to nearest, whatever `fesetround` asks for.");
  return 0;
}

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

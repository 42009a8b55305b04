// The types of the C library, the process and its memory. The library's names are visible both globally and in `std`.
namespace __c {

using size_t = unsigned long;
using ssize_t = long;
using ptrdiff_t = long;
using intptr_t = long;
using uintptr_t = unsigned long;
using intmax_t = long;
using uintmax_t = unsigned long;
using time_t = long;
using clock_t = long;
using off_t = long;
using mode_t = unsigned;
using nullptr_t = decltype(nullptr);
using wchar_t = __wide_character<32, true>;
using char8_t = unsigned char;
using char16_t = __wide_character<16, false>;
using char32_t = __wide_character<32, false>;

using int8_t = signed char;
using int16_t = short;
using int32_t = int;
using int64_t = long;
using uint8_t = unsigned char;
using uint16_t = unsigned short;
using uint32_t = unsigned int;
using uint64_t = unsigned long;
using int_least8_t = int8_t;
using int_least16_t = int16_t;
using int_least32_t = int32_t;
using int_least64_t = int64_t;
using uint_least8_t = uint8_t;
using uint_least16_t = uint16_t;
using uint_least32_t = uint32_t;
using uint_least64_t = uint64_t;
using int_fast8_t = int8_t;
using int_fast16_t = long;
using int_fast32_t = long;
using int_fast64_t = long;
using uint_fast8_t = uint8_t;
using uint_fast16_t = unsigned long;
using uint_fast32_t = unsigned long;
using uint_fast64_t = unsigned long;
using __int128_t = __bits_type<128, true>;
using __uint128_t = __bits_type<128, false>;

using uchar = unsigned char;
using ushort = unsigned short;
using uint = unsigned int;
using ulong = unsigned long;
using u_char = unsigned char;
using u_int = unsigned int;
using cl_char = int8_t;
using cl_uchar = uint8_t;
using cl_short = int16_t;
using cl_ushort = uint16_t;
using cl_int = int32_t;
using cl_uint = uint32_t;
using cl_long = int64_t;
using cl_ulong = uint64_t;
using cl_float = float;
using cl_double = double;

// The elaborator registers the destructors of statics here too, and calls `__run_exit_handlers` where the program ends.
struct __exit_handler {
  void (*run)();
  __exit_handler* earlier;
};
__exit_handler* __last_exit_handler = nullptr;
int atexit(void (*run)()) {
  __last_exit_handler = new __exit_handler{run, __last_exit_handler};
  return 0;
}
void __run_exit_handlers() {
  while (__exit_handler* handler = __last_exit_handler) {
    __last_exit_handler = handler->earlier;
    handler->run();
  }
}
void exit(int status) { __exit(status != 0, "orderly"); }
void _Exit(int status) { __exit(status != 0); }
void quick_exit(int status) { __exit(status != 0); }
void abort() { __exit(true); }

// The default run has an empty environment. The run says so only if something depends on it.
struct __variable {
  char *name, *value;
  __variable* earlier;
};
__variable* __last_variable = nullptr;
// Set by `setenv`, so that a program without that has no search.
__variable* (*__find_variable)(const char*) = nullptr;
char* getenv(const char* name) {
  __variable* set = __find_variable ? __find_variable(name) : nullptr;
  return set ? set->value : __outside_environment(name) ? (char*)name : nullptr;
}
void __set_variable(const char* name, char* value) {
  __last_variable = new __variable{strdup(name), value, __last_variable};
  __find_variable = [](const char* sought) {
    __variable* each = __last_variable;
    while (each && strcmp(each->name, sought) != 0) each = each->earlier;
    return each;
  };
}
int setenv(const char* name, const char* value, int replaces) {
  if (replaces || !getenv(name)) __set_variable(name, strdup(value));
  return 0;
}
int unsetenv(const char* name) { return __set_variable(name, nullptr), 0; }
int putenv(const char* setting) {
  size_t length = strcspn(setting, "=");
  return __set_variable(strndup(setting, length), setting[length] ? (char*)setting + length + 1 : nullptr), 0;
}
unsigned sleep(unsigned) { return 0; }
int usleep(unsigned) { return 0; }

int errno = 0;
constexpr int ENOENT = 2, EINTR = 4, EIO = 5, EBADF = 9, EAGAIN = 11, ENOMEM = 12, EACCES = 13, EEXIST = 17, ENOTDIR = 20, EISDIR = 21;
constexpr int EINVAL = 22, EMFILE = 24, EDOM = 33, ERANGE = 34, ENOTEMPTY = 39;

void* malloc(size_t bytes) { return __allocate<unsigned char>(bytes, "heap", false); }
void* calloc(size_t count, size_t size) { return __allocate<unsigned char>(count * size, "heap", true); }
void* aligned_alloc(size_t, size_t bytes) { return __allocate_aligned(bytes); }
void* memalign(size_t, size_t bytes) { return __allocate_aligned(bytes); }
void* _mm_malloc(size_t bytes, size_t) { return __allocate_aligned(bytes); }
void* _aligned_malloc(size_t bytes, size_t) { return __allocate_aligned(bytes); }
void* alloca(size_t bytes) { return __allocate<unsigned char>(bytes, "heap", false); }
template <class T> void free(T) {}
template <class T> void _mm_free(T) {}
template <class T> void _aligned_free(T) {}
int posix_memalign(void** block, size_t, size_t bytes) { *block = aligned_alloc(0, bytes); return 0; }
void* realloc(void* block, size_t bytes) {
  unsigned char* moved = __allocate<unsigned char>(bytes, "heap", false);
  size_t held = block ? __outside_extent(block) : 0;
  __copy(moved, (unsigned char*)block, held < bytes ? held : bytes);
  return moved;
}

}  // namespace __c

using namespace __c;

namespace std {
using namespace __c;
void terminate() { __exit(true); }
}  // namespace std

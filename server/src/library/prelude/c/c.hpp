// The C library. Its names are visible both globally and in `std`.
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
using nullptr_t = decltype(nullptr);
using wchar_t = int;
using char8_t = unsigned char;
using char16_t = unsigned short;
using char32_t = unsigned int;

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

void exit(int status) { __exit(status != 0); }
void _Exit(int status) { __exit(status != 0); }
void quick_exit(int status) { __exit(status != 0); }
void abort() { __exit(true); }

// The default run has an empty environment.
char* getenv(const char*) { return nullptr; }
int rand();
long random();
double drand48();
void srand(unsigned) {}
void srand48(long) {}
time_t time(time_t*);
clock_t clock();
unsigned sleep(unsigned) { return 0; }
int usleep(unsigned) { return 0; }

void* malloc(size_t bytes) { return __allocate<unsigned char>(bytes, "heap", false); }
void* calloc(size_t count, size_t size) { return __allocate<unsigned char>(count * size, "heap", true); }
void* aligned_alloc(size_t, size_t bytes) { return __allocate<unsigned char>(bytes, "heap", false); }
void* memalign(size_t, size_t bytes) { return __allocate<unsigned char>(bytes, "heap", false); }
void* _mm_malloc(size_t bytes, size_t) { return __allocate<unsigned char>(bytes, "heap", false); }
void* _aligned_malloc(size_t bytes, size_t) { return __allocate<unsigned char>(bytes, "heap", false); }
void* alloca(size_t bytes) { return __allocate<unsigned char>(bytes, "heap", false); }
template <class T> void free(T) {}
template <class T> void _mm_free(T) {}
template <class T> void _aligned_free(T) {}
int posix_memalign(void** block, size_t, size_t bytes) { *block = malloc(bytes); return 0; }

// One small value to or from the elements that hold its bits.
template <class To, class From> void __copy_bits(To* to, const From* from, size_t bytes) {
  constexpr size_t whole = sizeof(To) > sizeof(From) ? sizeof(To) : sizeof(From);
  if constexpr (!__trait<To, From>("plain_bits")) {
    __forget(to, "a copy between different types");
  } else if (bytes != whole || whole % sizeof(To) != 0 || whole % sizeof(From) != 0) {
    __forget(to, "a copy between different types");
  } else if constexpr (sizeof(To) == sizeof(From)) {
    *to = __reinterpret<To>(*from);
  } else {
    std::array<From, whole / sizeof(From)> source;
    __copy(source.data(), from, source.size());
    auto target = __reinterpret<std::array<To, whole / sizeof(To)>>(source);
    __copy(to, target.data(), target.size());
  }
}

// Memory holds typed values and no bytes, so only whole elements can be copied.
template <class To, class From> void __copy_bytes(To* to, const From* from, size_t bytes) {
  using Target = std::remove_cv_t<std::remove_all_extents_t<To>>;
  using Source = std::remove_cv_t<std::remove_all_extents_t<From>>;
  using Element = std::conditional_t<std::is_void_v<Target>, Source, Target>;
  if constexpr (std::is_void_v<Element>) {
    __forget(to, "a copy between different types");
  } else if constexpr (!std::is_void_v<Source> && !std::is_same_v<Source, Element>) {
    __copy_bits((Element*)to, (const Source*)from, bytes);
  } else if (bytes % sizeof(Element) == 0) {
    __copy((Element*)to, (const Element*)from, bytes / sizeof(Element));
  } else {
    __forget(to, "a copy of part of a value");
  }
}

template <class T> void __set_bytes(T* to, int byte, size_t bytes) {
  using Element = std::remove_all_extents_t<T>;
  if constexpr (std::is_void_v<Element>) {
    __forget(to, "`memset`");
  } else if constexpr (std::is_integral_v<Element>) {
    __fill((Element*)to, Element(0x0101010101010101ul * (unsigned char)byte), bytes / sizeof(Element));
  } else if constexpr (__trait<Element>("trivially_constructible")) {
    if (byte == 0) __fill((Element*)to, Element(), bytes / sizeof(Element));
    else __forget(to, "`memset`");
  } else {
    __forget(to, "`memset`");
  }
}

template <class To, class From> To* memcpy(To* to, const From* from, size_t bytes) { __copy_bytes(to, from, bytes); return to; }
template <class To, class From> To* memmove(To* to, const From* from, size_t bytes) { __copy_bytes(to, from, bytes); return to; }
template <class T> T* memset(T* to, int byte, size_t bytes) { __set_bytes(to, byte, bytes); return to; }
template <class T> void bzero(T* to, size_t bytes) { __set_bytes(to, 0, bytes); }
int memcmp(const void*, const void*, size_t);

constexpr int isdigit(int c) { return c >= '0' && c <= '9'; }
constexpr int islower(int c) { return c >= 'a' && c <= 'z'; }
constexpr int isupper(int c) { return c >= 'A' && c <= 'Z'; }
constexpr int isalpha(int c) { return islower(c) || isupper(c); }
constexpr int isalnum(int c) { return isalpha(c) || isdigit(c); }
constexpr int isspace(int c) { return c == ' ' || (c >= 9 && c <= 13); }
constexpr int tolower(int c) { return isupper(c) ? c + 32 : c; }
constexpr int toupper(int c) { return islower(c) ? c - 32 : c; }

constexpr size_t strlen(const char* text) {
  size_t length = 0;
  while (text[length] != 0) length++;
  return length;
}

constexpr int strncmp(const char* a, const char* b, size_t limit) {
  size_t i = 0;
  while (i < limit && a[i] != 0 && a[i] == b[i]) i++;
  return i == limit ? 0 : (unsigned char)a[i] - (unsigned char)b[i];
}

constexpr int strcmp(const char* a, const char* b) { return strncmp(a, b, size_t(-1)); }
constexpr int strcasecmp(const char* a, const char* b) {
  for (; *a != 0 && tolower(*a) == tolower(*b); a++) b++;
  return tolower(*a) - tolower(*b);
}

char* strdup(const char* text) { return strcpy(__allocate<char>(strlen(text) + 1, "heap", false), text); }
char* strcpy(char* to, const char* from) { __copy(to, from, strlen(from) + 1); return to; }
char* strcat(char* to, const char* from) { strcpy(to + strlen(to), from); return to; }
char* strncpy(char* to, const char* from, size_t limit) { __copy(to, from, std::min(strlen(from) + 1, limit)); return to; }

char* strchr(const char* text, int c) {
  while (*text != 0 && *text != c) text++;
  return *text == c ? (char*)text : nullptr;
}

char* strstr(const char* text, const char* part) {
  size_t length = strlen(part);
  while (*text != 0 && strncmp(text, part, length) != 0) text++;
  return *text != 0 || length == 0 ? (char*)text : nullptr;
}

// Moves past spaces and a sign, and gives the sign.
int __read_sign(const char*& text) {
  while (isspace(*text)) text++;
  int sign = *text == '-' ? -1 : 1;
  if (*text == '-' || *text == '+') text++;
  return sign;
}

constexpr int __digit_value(int c) { return isdigit(c) ? c - '0' : isalpha(c) ? tolower(c) - 'a' + 10 : 36; }

long strtol(const char* text, char** end, int base) {
  int sign = __read_sign(text);
  if ((base == 0 || base == 16) && text[0] == '0' && tolower(text[1]) == 'x') {
    base = 16;
    text += 2;
  }
  if (base == 0) base = *text == '0' ? 8 : 10;
  long value = 0;
  for (; __digit_value(*text) < base; text++) value = value * base + __digit_value(*text);
  if (end) *end = (char*)text;
  return sign * value;
}

double strtod(const char* text, char** end) {
  int sign = __read_sign(text);
  double digits = 0;
  long exponent = 0;
  for (; isdigit(*text); text++) digits = digits * 10 + (*text - '0');
  if (*text == '.') {
    for (text++; isdigit(*text); text++, exponent--) digits = digits * 10 + (*text - '0');
  }
  if (end) *end = (char*)text;
  if (tolower(*text) == 'e') exponent += strtol(text + 1, end, 10);
  return sign * (exponent < 0 ? digits / __math("pow", 10.0, double(-exponent)) : digits * __math("pow", 10.0, double(exponent)));
}

long long strtoll(const char* text, char** end, int base) { return strtol(text, end, base); }
unsigned long strtoul(const char* text, char** end, int base) { return strtol(text, end, base); }
unsigned long long strtoull(const char* text, char** end, int base) { return strtol(text, end, base); }
float strtof(const char* text, char** end) { return strtod(text, end); }
int atoi(const char* text) { return strtol(text, nullptr, 10); }
long atol(const char* text) { return strtol(text, nullptr, 10); }
long long atoll(const char* text) { return strtol(text, nullptr, 10); }
double atof(const char* text) { return strtod(text, nullptr); }

// Reads the text before a `%` and the conversion after it. Widths and scan sets are not followed.
template <class T> bool __scan(const char*& text, const char*& format, T* target) {
  for (; *format != '%'; format++) {
    if (!isspace(*format) && (*format == 0 || *text++ != *format)) return false;
    while (isspace(*format) && isspace(*text)) text++;
  }
  do format++; while (*format == 'l' || *format == 'h' || *format == 'z');
  char letter = *format++;
  char* end = (char*)text;
  T value;
  if constexpr (std::is_floating_point_v<T>) value = strtod(text, &end);
  else if constexpr (std::is_integral_v<T> && sizeof(T) > 1) value = strtol(text, &end, letter == 'x' ? 16 : letter == 'i' ? 0 : 10);
  else letter = 0;
  if (!isalpha(letter)) {
    __forget(target, "`sscanf`");
    return __unknown<bool>("`sscanf`");
  }
  if (end != text) *target = value;
  return std::exchange(text, end) != end;
}
template <class... Targets> int sscanf(const char* text, const char* format, Targets*... targets) {
  int count = 0;
  (... && (__scan(text, format, targets) && ++count));
  return count;
}

// Options must come first, each in an argument of its own.
char* optarg = nullptr;
int optind = 1, opterr = 1, optopt = 0;

int getopt(int count, char* const* arguments, const char* letters) {
  if (optind >= count || arguments[optind][0] != '-' || arguments[optind][1] == 0) return -1;
  char* given = arguments[optind++];
  const char* known = strchr(letters, optopt = given[1]);
  if (!known) return '?';
  if (known[1] == ':') optarg = given[2] != 0 ? given + 2 : optind < count ? arguments[optind++] : nullptr;
  return known[1] == ':' && !optarg ? '?' : optopt;
}

struct option { const char* name; int has_arg; int* flag; int val; };
constexpr int no_argument = 0, required_argument = 1, optional_argument = 2;

int getopt_long(int count, char* const* arguments, const char* letters, const option* options, int* index) {
  if (optind >= count || strncmp(arguments[optind], "--", 2) != 0) return getopt(count, arguments, letters);
  char* given = arguments[optind++] + 2;
  for (const option* each = options; each->name; each++) {
    size_t length = strlen(each->name);
    if (strncmp(given, each->name, length) != 0 || (given[length] != 0 && given[length] != '=')) continue;
    optarg = given[length] == '=' ? given + length + 1 : each->has_arg == required_argument && optind < count ? arguments[optind++] : nullptr;
    if (index) *index = each - options;
    if (each->flag) *each->flag = each->val;
    return each->flag ? 0 : each->val;
  }
  return '?';
}

// Output is declared so that the values which it prints stay known.
struct FILE { int descriptor; };
FILE* fopen(const char*, const char*) { return __allocate<FILE>(1, "heap", true); }
int fclose(FILE*) { return 0; }
int fflush(FILE*) { return 0; }
int ferror(FILE*) { return 0; }
int fseek(FILE*, long, int) { return 0; }
void rewind(FILE*) {}
int puts(const char*) { return 0; }
int putchar(int c) { return c; }
void perror(const char*) {}
template <class... Values> int printf(const Values&...) { return 0; }
template <class... Values> int fprintf(const Values&...) { return 0; }
template <class... Values> int sprintf(char* text, const Values&...) { __forget(text, "`sprintf`"); return __unknown<int>("`sprintf`"); }
template <class... Values> int snprintf(char* text, const Values&... values) { return sprintf(text, values...); }
size_t fwrite(const void*, size_t, size_t count, FILE*) { return count; }
template <class T> size_t fread(T* to, size_t, size_t, FILE*) { __forget(to, "a file"); return __unknown<size_t>("a file"); }

}  // namespace __c

using namespace __c;

namespace std {
using namespace __c;
void terminate() { __exit(true); }
}  // namespace std

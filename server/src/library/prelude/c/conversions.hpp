// Numbers from text and to text in C: the `strtol` family, `sscanf` and `snprintf`. `execute/outside/numbers` does the work.
namespace __c {

template <class T, class... Types> constexpr bool __is_one_of = (std::is_same_v<T, Types> || ...);
template <class T> constexpr bool __is_character = __is_one_of<T, char, signed char, unsigned char>;
template <class T> constexpr bool __is_plain_integer =
    __is_one_of<T, int, unsigned, long, unsigned long, bool, short, unsigned short, long long, unsigned long long, wchar_t, char16_t, char32_t> || __is_character<T>;

template <class T> constexpr int __number_code =
    sizeof(T) + 32 * std::is_signed_v<T> + 64 * std::is_floating_point_v<T> + 128 * std::is_same_v<T, bool>;

struct __dialect { static constexpr int strtol = 0, stream = 1, from_chars = 2; };
// A scan gives the bytes that it took, times `unit`, plus these bits.
struct __scanned { static constexpr long invalid = 1, out_of_range = 2, met_end = 4, counts = 8, starved = 16, unit = 32; };

// A length of -1 means that the text ends with a zero.
template <class T> long __scan_number(const char* text, long length, int dialect, int base, T& target) {
  if constexpr (sizeof(T) > 8) {
    target = __unknown<T>("a number of more than 64 bits that is read from text");
    return __unknown<long>("a number of more than 64 bits that is read from text");
  } else {
    return __outside_scan_number(text, length, dialect, base, __number_code<T>, &target);
  }
}

template <class T> T __convert_text(const char* text, char** end, int base) {
  T value = 0;
  long scanned = __scan_number(text, -1, __dialect::strtol, base, value);
  if (end) *end = (char*)text + scanned / __scanned::unit;
  errno = scanned & __scanned::out_of_range ? ERANGE : errno;
  return value;
}

long strtol(const char* text, char** end, int base) { return __convert_text<long>(text, end, base); }
long long strtoll(const char* text, char** end, int base) { return strtol(text, end, base); }
intmax_t strtoimax(const char* text, char** end, int base) { return strtol(text, end, base); }
unsigned long strtoul(const char* text, char** end, int base) { return __convert_text<unsigned long>(text, end, base); }
unsigned long long strtoull(const char* text, char** end, int base) { return strtoul(text, end, base); }
uintmax_t strtoumax(const char* text, char** end, int base) { return strtoul(text, end, base); }
float strtof(const char* text, char** end) { return __convert_text<float>(text, end, 0); }
double strtod(const char* text, char** end) { return __convert_text<double>(text, end, 0); }
long double strtold(const char* text, char** end) { return __convert_text<long double>(text, end, 0); }
int atoi(const char* text) { return strtol(text, nullptr, 10); }
long atol(const char* text) { return strtol(text, nullptr, 10); }
long long atoll(const char* text) { return strtol(text, nullptr, 10); }
double atof(const char* text) { return strtod(text, nullptr); }

// One call of `scanf`, over text in memory or over a file.
template <class Source> struct __scanner {
  Source& source;
  const char* format;
  int index = 0, count = 0;
  long taken = 0;
  bool failed = false;

  // `bytes` is 0 for text, whose length only the input tells.
  void take(void* target, long bytes) {
    if (failed) return;
    long scanned = source.scan(format, index++, taken, target, bytes);
    taken += scanned / __scanned::unit;
    count = scanned & __scanned::starved && count == 0 ? -1 : count + bool(scanned & __scanned::counts);
    if (__outside_is_known(scanned)) failed = scanned & __scanned::invalid;
  }
};

template <class T> constexpr long __scan_target_bytes = sizeof(T) == 1 ? 0 : sizeof(T);
template <> constexpr long __scan_target_bytes<void> = 0;

template <class Source, class... Targets> int __scan(Source& source, const char* format, Targets*... targets) {
  __scanner<Source> scanner{source, format};
  (scanner.take(targets, __scan_target_bytes<Targets>), ...);
  scanner.take(nullptr, 0);
  return scanner.count;
}

struct __scanned_text {
  const char* text;
  long scan(const char* format, int index, long taken, void* target, long bytes) {
    return __outside_scan_format(text + taken, -1, format, index, taken, target, bytes);
  }
};

template <class... Targets> int sscanf(const char* text, const char* format, Targets*... targets) {
  __scanned_text source{text};
  return __scan(source, format, targets...);
}

// A double, if that holds the value.
template <class T> double __printable_real(T value) {
  if constexpr (sizeof(T) <= 8) return double(value);
  else return double(value) == value ? double(value) : __unknown<double>("a `long double` that is turned into text");
}

// One call of `printf`. A capacity of -1 is no limit.
struct __printer {
  char* target;
  long capacity;
  const char* format;
  long length = 0;
  int index = 0, second_last = 0, last = 0;

  void print(long integer, double real, const void* text) {
    length = __outside_print_format(target, capacity, length, format, index++, integer, real, text, second_last, last);
    second_last = last;
    last = int(integer);
  }

  template <class T> void take(T value) {
    if constexpr (std::is_pointer_v<T>) print(long(__unknown<__cause>("an address")), 0, value);
    else if constexpr (__is_plain_integer<T> || std::is_enum_v<T>) print(long(value), __unknown<double>("a wrong format"), "");
    else if constexpr (__is_one_of<T, float, double, long double>) print(long(__unknown<__cause>("a wrong format")), __printable_real(value), "");
    else print(long(__unknown<__cause>("a wrong format")), __unknown<double>("a wrong format"), __unknown<char*>("a wrong format"));
  }
};

template <class... Values> int snprintf(char* target, size_t capacity, const char* format, Values... values) {
  __printer printer{target, long(capacity), format};
  (printer.take(values), ...);
  printer.print(0, 0, "");
  return printer.length;
}
template <class... Values> int sprintf(char* target, const char* format, Values... values) {
  return snprintf(target, size_t(-1), format, values...);
}

}  // namespace __c

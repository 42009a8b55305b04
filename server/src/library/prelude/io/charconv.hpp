// <charconv>, `to_string` and the `stoi` family.
namespace std {

string __number_text(int code, long integer, double real) {
  // The largest double has 309 digits before its point.
  char digits[320];
  long length = __outside_print_number(digits, sizeof digits, code, integer, real, ios_base::fixed, 0, 6, ' ');
  return __outside_is_known(length) ? string(digits, length) : string::__unknown_text(length);
}

template <class T> requires is_arithmetic_v<T> || is_enum_v<T> string to_string(T value) {
  if constexpr (is_floating_point_v<T>) return __number_text(__number_code<double>, 0, __printable_real(value));
  else if constexpr (is_unsigned_v<T>) return __number_text(__number_code<unsigned long>, long(value), 0);
  else return __number_text(__number_code<long>, long(value), 0);
}
string to_string(long value) { return __number_text(__number_code<long>, value, 0); }

// Text that is not known is taken to be a number.
template <class T> T __parse(const string& text, size_t* parsed, int base, const char* name) {
  T value = 0;
  long scanned = __scan_number(text.items, text.used, __dialect::strtol, base, value);
  if (__outside_is_known(scanned)) {
    if (scanned & __scanned::invalid) throw invalid_argument(name);
    if (scanned & __scanned::out_of_range) throw out_of_range(name);
  }
  if (parsed) *parsed = scanned / __scanned::unit;
  return value;
}
int stoi(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<int>(text, parsed, base, "stoi"); }
long stol(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<long>(text, parsed, base, "stol"); }
long long stoll(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<long>(text, parsed, base, "stoll"); }
unsigned long stoul(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<size_t>(text, parsed, base, "stoul"); }
unsigned long long stoull(const string& text, size_t* parsed = nullptr, int base = 10) { return __parse<size_t>(text, parsed, base, "stoull"); }
float stof(const string& text, size_t* parsed = nullptr) { return __parse<float>(text, parsed, 0, "stof"); }
double stod(const string& text, size_t* parsed = nullptr) { return __parse<double>(text, parsed, 0, "stod"); }
long double stold(const string& text, size_t* parsed = nullptr) { return __parse<long double>(text, parsed, 0, "stold"); }

enum class errc { no_such_file_or_directory = 2, file_exists = 17, invalid_argument = 22, result_out_of_range = 34, value_too_large = 75 };
enum class chars_format { scientific = 1, fixed = 2, general = 3, hex = 4 };
struct from_chars_result { const char* ptr; errc ec; };
struct to_chars_result { char* ptr; errc ec; };

template <class T> from_chars_result from_chars(const char* first, const char* last, T& value, int base = 10) {
  long scanned = __scan_number(first, last - first, __dialect::from_chars, base, value);
  errc fault = scanned & __scanned::invalid ? errc::invalid_argument : scanned & __scanned::out_of_range ? errc::result_out_of_range : errc();
  return {first + scanned / __scanned::unit, fault};
}
template <class T> from_chars_result from_chars(const char* first, const char* last, T& value, chars_format format) {
  return from_chars(first, last, value, int(format));
}

template <integral T> to_chars_result to_chars(char* first, char* last, T value, int base = 10) {
  char digits[65];
  char* start = digits + sizeof digits;
  unsigned long rest = value < 0 ? 0 - (unsigned long)value : value;
  do *--start = "0123456789abcdefghijklmnopqrstuvwxyz"[rest % base]; while (rest /= base);
  if (value < 0) *--start = '-';
  long length = digits + sizeof digits - start;
  if (length > last - first) return {last, errc::value_too_large};
  __copy(first, start, length);
  return {first + length, errc()};
}

// With this flag, the fewest digits that read back the same; with a precision of -1 too, in the shorter notation.
constexpr int __shortest_digits = 65536;

template <class T> to_chars_result __real_to_chars(char* first, char* last, T value, chars_format format, int flags, int precision) {
  flags |= format == chars_format::fixed ? ios_base::fixed : format == chars_format::scientific ? ios_base::scientific : 0;
  double real = sizeof(T) > 8 || format == chars_format::hex ? __unknown<double>("this form of `to_chars`") : double(value);
  long length = __outside_print_number(first, last - first, __number_code<T>, 0, real, flags, 0, precision, ' ');
  return {length > last - first ? last : first + length, length > last - first ? errc::value_too_large : errc()};
}
template <floating_point T> to_chars_result to_chars(char* first, char* last, T value) {
  return __real_to_chars(first, last, value, chars_format::general, __shortest_digits, -1);
}
template <floating_point T> to_chars_result to_chars(char* first, char* last, T value, chars_format format) {
  return __real_to_chars(first, last, value, format, __shortest_digits, 0);
}
template <floating_point T> to_chars_result to_chars(char* first, char* last, T value, chars_format format, int precision) {
  return __real_to_chars(first, last, value, format, 0, precision);
}

}  // namespace std

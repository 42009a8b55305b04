// <ostream>, and the console.
namespace std {

template <class T> concept __insertable =
    is_arithmetic_v<T> || is_array_v<T> || (is_pointer_v<T> && !is_function_v<remove_pointer_t<T>>) ||
    __is_one_of<T, string, string_view> || is_base_of_v<__manipulator, T>;

template <class Stream> void __insert_text(Stream& out, const char* text, long count) {
  if (out.__width > 0 && __outside_is_known(count) && count < out.__width) {
    char* padded = __allocate<char>(out.__width, "heap", false);
    __fill(padded, out.__fill, out.__width);
    __copy(padded + ((out.__flags & ios_base::adjustfield) == ios_base::left ? 0 : out.__width - count), text, count);
    text = padded;
    count = out.__width;
  }
  out.write(text, count);
  out.__width = 0;
}

template <class Stream> void __insert_number(Stream& out, int code, long integer, double real) {
  char digits[64];
  char* text = digits;
  long length = __outside_print_number(text, sizeof digits, code, integer, real, out.__flags, out.__width, out.__precision, out.__fill);
  if (__outside_is_known(length) && length > sizeof digits) {
    text = __allocate<char>(length, "heap", false);
    __outside_print_number(text, length, code, integer, real, out.__flags, out.__width, out.__precision, out.__fill);
  }
  out.write(text, length);
  out.__width = 0;
}

template <class Stream> void __insert_rest(Stream& out, __channel& in) {
  if (!in.known()) return void(out.write("", in.cause));
  if (in.peek() < 0) out.setstate(ios_base::failbit);
  for (; in.peek() >= 0; in.next = in.filled) out.write(in.bytes + in.next, in.filled - in.next);
}

template <class Stream, class T> void __insert(Stream& out, const T& value) {
  if constexpr (__is_character<T>) __insert_text(out, (const char*)&value, 1);
  else if constexpr (__is_plain_integer<T>) __insert_number(out, __number_code<T>, value, 0);
  else if constexpr (__is_one_of<T, float, double, long double, sycl::half>) __insert_number(out, __number_code<double>, 0, __printable_real(value));
  else if constexpr (is_base_of_v<__manipulator, T>) value(out);
  else if constexpr (__is_one_of<T, string, string_view>) __insert_text(out, value.items, value.used);
  else if constexpr (is_arithmetic_v<T> || is_class_v<T>) out.write("", long(__unknown<__cause>("a value that PipeLens does not turn into text")));
  else if constexpr (__is_character<remove_cv_t<remove_pointer_t<decay_t<T>>>>) __insert_text(out, (const char*)value, strlen((const char*)value));
  else if constexpr (is_convertible_v<T, streambuf*>) __insert_rest(out, value->__bytes);
  else out.write("", long(__unknown<__cause>("an address that is turned into text")));
}

struct ostream : ios {
  ostream() = default;
  explicit ostream(streambuf* buffer) : ios(buffer) {}

  void __skip_write() { if (bad()) setstate(failbit); }
  ostream& write(const char* text, long count) {
    if (!__bytes().opaque && !good()) __skip_write();
    else if (!__bytes().write(text, count)) setstate(badbit);
    return *this;
  }
  ostream& put(char c) { return write(&c, 1); }
  ostream& flush() {
    if (!good()) __skip_write();
    else if (__bytes().sync() == -1) setstate(badbit);
    return *this;
  }
  template <__insertable T> ostream& operator<<(const T& value) { __insert(*this, value); return *this; }

  long tellp() {
    __channel& bytes = __bytes();
    if (!bytes.known()) return bytes.cause;
    return fail() ? -1 : bytes.file >= 0 ? bytes.tell() : bytes.mode == 0 ? __unknown<long>("the console") : bytes.put;
  }
  ostream& seekp(long offset, int whence = beg) {
    __channel& bytes = __bytes();
    if (!bytes.known() || fail()) return *this;
    long place = offset + (whence == beg ? 0 : whence == cur ? bytes.put : bytes.filled);
    if (bytes.file >= 0 ? !bytes.seek(offset, whence) : place < 0 || place > bytes.filled) setstate(failbit);
    else bytes.put = place;
    return *this;
  }
};

// Any other value. Its conversion makes this the last choice, after every `operator<<` of the program's own.
struct __printed {
  const char* text = nullptr;
  long length = 0, integer = 0;
  double real = 0;
  int code = 0;

  template <class T> requires (!is_function_v<T>) __printed(const T& value) {
    if constexpr (is_enum_v<T>) {
      code = __number_code<decltype(+underlying_type_t<T>())>;
      integer = long(value);
    } else if constexpr (is_base_of_v<string, T>) {
      text = value.items;
      length = value.used;
    } else if constexpr (requires { value.operator int(); }) {
      code = __number_code<int>;
      integer = value.operator int();
    } else {
      length = long(__unknown<__cause>("a value that PipeLens does not turn into text"));
    }
  }
};

[[pipelens::last_resort]] ostream& operator<<(ostream& out, __printed value) {
  if (value.code != 0) __insert_number(out, value.code, value.integer, value.real);
  else __insert_text(out, value.text, value.length);
  return out;
}
ostream& operator<<(ostream& out, ostream& (*manipulator)(ostream&)) { return manipulator(out); }

template <class T> requires is_class_v<T> && (!__insertable<T>) ostream& operator<<(ostream&& out, const T& value) { return out << value; }

ostream& operator<<(ostream& out, same_as<nullptr_t> auto) { return out << "nullptr"; }
template <class T> ostream& operator<<(ostream& out, const complex<T>& z) {
  ostringstream text;
  text.flags(out.flags()), text.precision(out.precision());
  text << '(' << z.real() << ',' << z.imag() << ')';
  return out << text.str();
}
template <size_t N> ostream& operator<<(ostream& out, const bitset<N>& bits) {
  char digits[N];
  for (size_t i = 0; i < N; i++) digits[i] = '0' + bits.test(N - 1 - i);
  return out << string_view(digits, N);
}

// What is printed here is not even formatted. Through an `ostream&` it is, and then dropped.
struct __console : ostream {
  template <class T> __console& operator<<(const T&) { return *this; }
  __console& operator<<(const char*) { return *this; }
  __console& operator<<(ostream& (*manipulator)(ostream&)) { return manipulator(*this), *this; }
  __console& write(const char*, long) { return *this; }
  template <class Locale> void imbue(const Locale&) {}
  __console& put(char) { return *this; }
  __console& flush() { return *this; }

  streambuf* rdbuf() { return &__own; }
  streambuf* rdbuf(streambuf* buffer) {
    if (buffer) buffer->__bytes.write("", long(__unknown<__cause>("console output that is sent to another stream")));
    return &__own;
  }
};
__console cout, cerr, clog;

template <class T, class... Rest> struct ostream_iterator {
  ostream* out;
  const char* separator;
  ostream_iterator(ostream& stream, const char* separator = "") : out(&stream), separator(separator) {}
  ostream_iterator& operator*() { return *this; }
  ostream_iterator& operator++() { return *this; }
  ostream_iterator& operator++(int) { return *this; }
  ostream_iterator& operator=(const T& value) { *out << value << separator; return *this; }
};

template <class Char> struct ostreambuf_iterator {
  streambuf* out;
  ostreambuf_iterator(ostream& stream) : out(stream.rdbuf()) {}
  ostreambuf_iterator(streambuf* buffer) : out(buffer) {}
  ostreambuf_iterator& operator*() { return *this; }
  ostreambuf_iterator& operator++() { return *this; }
  ostreambuf_iterator& operator++(int) { return *this; }
  ostreambuf_iterator& operator=(char c) { out->sputc(c); return *this; }
};

template <class... Values> string format(const Values&...) { return string::__unknown_text(long(__unknown<__cause>("`format`"))); }

}  // namespace std

// <istream>. A read of unknown content makes its target and the stream's state unknown, and so guesses nothing itself.
namespace std {

// It derives from `ostream` so that `iostream` needs no virtual base.
struct istream : ostream {
  long __count = 0;

  istream() = default;
  explicit istream(streambuf* buffer) : ostream(buffer) {}

  // Each call of these is compiled anew, so they call as little as they can.
  void __finish(int state) {
    __channel& in = __bytes();
    if (in.opaque) __ran_out = (__count = in.cause) != 0;
    else if (state != goodbit) setstate(state);
  }

  // Whether there is known content to read. If it is unknown, so is the target.
  bool __start(void* target, long bytes) {
    if (!__bytes().known()) __outside_obscure(target, bytes, __bytes().cause);
    else if (good()) return true;
    return __finish(failbit), false;
  }

  bool __start_word(void* target, long bytes) {
    if (!__start(target, bytes)) return false;
    return !(__flags & skipws) || __bytes().skip_spaces() || (__finish(eofbit | failbit), false);
  }

  istream& __obscure_if_unknown(string& target) {
    if (__bytes().opaque) target.__obscure(__bytes().cause);
    return *this;
  }

  // After a read that took all there was in the window.
  int __end_state() { return __bytes().next == __bytes().filled ? eofbit : goodbit; }

  template <class T> istream& __extract(T& target) {
    if (!__start_word(&target, sizeof(T))) return *this;
    __channel& in = __bytes();
    int field = __flags & basefield;
    if constexpr (sizeof(T) > 1 && sizeof(T) <= 8) {
      if (field == dec && in.take_plain_number(target)) return *this;
    }
    int base = is_floating_point_v<T> ? 0 : is_same_v<T, bool> && __flags & boolalpha ? -1 : field == hex ? 16 : field == oct ? 8 : field == 0 ? 0 : 10;
    long scanned;
    do scanned = __scan_number(in.bytes + in.next, in.filled - in.next, __dialect::stream, base, target);
    while (!in.accept(scanned));
    __finish((scanned & (__scanned::invalid | __scanned::out_of_range) ? failbit : 0) | (scanned & __scanned::met_end ? eofbit : 0));
    return *this;
  }

  istream& __take_byte(void* target) {
    int c = __bytes().take();
    if (c >= 0) *(char*)target = c;
    else __finish(eofbit | failbit);
    return *this;
  }

  istream& __extract_word(char* target, long capacity) {
    if (!__start_word(target, capacity)) return *this;
    long limit = __width > 0 && (capacity < 0 || __width < capacity) ? __width - 1 : capacity < 0 ? __no_limit : capacity - 1;
    long length = __bytes().word_length(limit);
    __bytes().take_text(target, length);
    __width = 0;
    __finish((length < limit ? __end_state() : goodbit) | (length == 0 ? failbit : goodbit));
    return *this;
  }

  template <class T> requires __is_plain_integer<T> || __is_one_of<T, float, double, long double> istream& operator>>(T& target) {
    if constexpr (__is_character<T>) return __start_word(&target, 1) ? __take_byte(&target) : *this;
    else return __extract(target);
  }
  istream& operator>>(sycl::half& target) {
    float value = target;
    __extract(value);
    target = value;
    return *this;
  }
  template <class T> requires __is_one_of<decay_t<T>, char*, unsigned char*> istream& operator>>(T&& target) {
    return __extract_word((char*)target, is_array_v<remove_reference_t<T>> ? long(sizeof target) : -1);
  }
  istream& operator>>(string& target) {
    if (!__start_word(nullptr, 0)) return __obscure_if_unknown(target);
    __channel& in = __bytes();
    long limit = __width > 0 ? __width : __no_limit, length = in.word_length(limit);
    target.assign(in.bytes + in.next, length);
    in.next += length;
    __width = 0;
    __finish((length < limit ? __end_state() : goodbit) | (length == 0 ? failbit : goodbit));
    return *this;
  }
  istream& operator>>(streambuf* target) {
    ostream out(target);
    __insert_rest(out, __bytes());
    __finish(eofbit | out.rdstate());
    return *this;
  }
  istream& operator>>(__set_flags flags) { return flags(*this); }
  istream& operator>>(__set_width width) { width(*this); return *this; }
  istream& operator>>(istream& (*manipulator)(istream&)) { return manipulator(*this); }

  struct sentry {
    bool is_ready;
    explicit sentry(istream& in, bool keeps_spaces = false) { keeps_spaces ? in.__start(nullptr, 0) : in.__start_word(nullptr, 0), is_ready = in.good(); }
    explicit operator bool() const { return is_ready; }
  };

  long gcount() const { return __count; }

  istream& get(char& target) {
    __count = 0;
    if (__start(&target, 1)) __count = __take_byte(&target).good();
    return *this;
  }
  int get() {
    char c = 0;
    return get(c) ? (unsigned char)c : -1;
  }
  int peek() {
    __count = 0;
    int c = -1;
    if (__start(&c, sizeof c) && (c = __bytes().peek()) < 0) __finish(eofbit);
    return c;
  }

  // Stores what comes before the delimiter, and a closing zero.
  bool __read_until(char* target, long capacity, char delimiter) {
    __count = 0;
    if (capacity > 0) *target = 0;
    if (!__start(target, capacity)) return false;
    __count = __bytes().run_before((unsigned char)delimiter, capacity - 1);
    if (capacity > 0) __bytes().take_text(target, __count);
    return true;
  }
  istream& get(char* target, long capacity, char delimiter = '\n') {
    if (__read_until(target, capacity, delimiter)) __finish((__bytes().peek() < 0 ? eofbit : goodbit) | (__count == 0 ? failbit : goodbit));
    return *this;
  }
  istream& getline(char* target, long capacity, char delimiter = '\n') {
    if (!__read_until(target, capacity, delimiter)) return *this;
    int c = __bytes().peek();
    if (c == (unsigned char)delimiter) __count += __bytes().take() >= 0;
    else __finish(c >= 0 ? failbit : __count == 0 ? eofbit | failbit : eofbit);
    return *this;
  }

  istream& read(char* target, long count) {
    __count = 0;
    if (!__outside_is_known(count)) __bytes().obscure(count);
    if (!__start(target, count)) return *this;
    __count = __bytes().read_known(target, count);
    __finish(__count < count ? eofbit | failbit : goodbit);
    return *this;
  }
  long readsome(char* target, long count) { return read(target, std::min(count, rdbuf()->in_avail())).__count; }

  istream& ignore(long count = 1, int delimiter = -1) {
    __count = 0;
    if (!__outside_is_known(count)) __bytes().obscure(count);
    if (!__start(nullptr, 0)) return *this;
    for (int c = -2; __count < count && c != delimiter; __count++) {
      if ((c = __bytes().take()) < 0) return __finish(eofbit), *this;
    }
    return *this;
  }

  // What moves back leaves the end behind.
  bool __start_back() {
    __state &= ~eofbit;
    if (!__bytes().known()) return false;
    return good() || (setstate(failbit), false);
  }
  istream& unget() {
    __count = 0;
    if (__start_back() && !__bytes().step_back()) setstate(badbit);
    return *this;
  }
  istream& putback(char c) {
    __channel& in = __bytes();
    if (unget().__bytes().opaque || fail() || in.bytes[in.next] == c) return *this;
    if (in.file >= 0 || in.mode & __open_mode::write) in.bytes[in.next] = c;
    else in.next++, setstate(badbit);
    return *this;
  }

  long tellg() {
    if (!__bytes().known()) return __bytes().cause;
    if (!good()) setstate(failbit);
    return good() && __bytes().mode != 0 ? __bytes().origin + __bytes().next : -1;
  }
  istream& seekg(long offset, int whence = beg) {
    if (__start_back() && (__bytes().mode == 0 || !__bytes().seek(offset, whence))) setstate(failbit);
    return *this;
  }
  int sync() { return 0; }
};

struct iostream : istream { using istream::istream; };

istream cin(&__standard_input.buffer);

struct __skip_spaces {
  istream& operator()(istream& in) const {
    if (in.__start(nullptr, 0) && !in.__bytes().skip_spaces()) in.__finish(ios_base::eofbit);
    return in;
  }
};
constexpr __skip_spaces ws{};
istream& operator>>(istream& in, __skip_spaces skip) { return skip(in); }

template <class T> requires (is_class_v<T> || is_enum_v<T>) && (!is_same_v<T, string>) istream& operator>>(istream&& in, T& target) { return in >> target; }

template <class T> istream& operator>>(istream& in, complex<T>& z) {
  T real = 0, imaginary = 0;
  char mark = 0;
  if ((in >> ws).peek() != '(') in >> real;
  else if (in >> mark >> real >> mark && mark == ',') in >> imaginary >> mark;
  if (mark != 0 && mark != ')') in.setstate(ios_base::failbit);
  if (in) z = complex<T>(real, imaginary);
  return in;
}
template <size_t N> istream& operator>>(istream& in, bitset<N>& bits) {
  if (!in.__start_word(&bits, sizeof bits)) return in;
  string digits;
  while (digits.size() < N && (in.peek() | 1) == '1') digits += char(in.get());
  if (digits.empty()) in.setstate(ios_base::failbit);
  else bits = bitset<N>(digits);
  return in;
}

template <class Text> struct __quoted {
  Text text;
  char quote, escape;
};
__quoted<string&> quoted(string& text, char quote = '"', char escape = '\\') { return {text, quote, escape}; }
__quoted<string_view> quoted(string_view text, char quote = '"', char escape = '\\') { return {text, quote, escape}; }

template <class Text> ostream& operator<<(ostream& out, const __quoted<Text>& given) {
  string text(1, given.quote);
  for (char c : given.text) (c == given.quote || c == given.escape ? text += given.escape : text) += c;
  return out << (text += given.quote);
}

istream& operator>>(istream& in, const __quoted<string&>& given) {
  char c;
  if (!in.__start_word(nullptr, 0)) return in.__obscure_if_unknown(given.text);
  if (in.peek() != given.quote) return in >> given.text;
  given.text.clear();
  for (in.get(); in.get(c) && c != given.quote && (c != given.escape || in.get(c));) given.text += c;
  return in;
}

istream& getline(istream& stream, string& line, char delimiter = '\n') {
  if (!stream.__start(nullptr, 0)) return stream.__obscure_if_unknown(line);
  __channel& in = stream.__bytes();
  long length = in.run_before((unsigned char)delimiter, __no_limit);
  line.assign(in.bytes + in.next, length);
  in.next += length;
  if (in.next < in.filled) in.next++;
  else stream.__finish(length == 0 ? ios_base::eofbit | ios_base::failbit : ios_base::eofbit);
  return stream;
}
istream& getline(istream&& stream, string& line, char delimiter = '\n') { return getline(stream, line, delimiter); }
ssize_t getline(char** line, size_t* capacity, FILE* file) { return __c::getline(line, capacity, file); }

template <class T, class... Rest> struct istream_iterator {
  using iterator_category = input_iterator_tag;
  using value_type = T;
  using difference_type = ptrdiff_t;
  istream* in = nullptr;
  bool ended = true;
  T value = T();

  istream_iterator() {}
  istream_iterator(istream& stream) : in(&stream) { ++*this; }
  const T& operator*() const { return value; }
  const T* operator->() const { return &value; }
  istream_iterator& operator++() { ended = !(*in >> value); return *this; }
  istream_iterator operator++(int) { istream_iterator old = *this; ++*this; return old; }
  bool operator==(const istream_iterator& other) const { return ended == other.ended; }
  bool operator!=(const istream_iterator& other) const { return ended != other.ended; }
};

template <class Char, class... Rest> struct istreambuf_iterator {
  using iterator_category = input_iterator_tag;
  using value_type = char;
  using difference_type = ptrdiff_t;
  streambuf* in = nullptr;

  struct Taken {
    char c;
    char operator*() const { return c; }
  };

  istreambuf_iterator() {}
  istreambuf_iterator(istream& stream) : in(stream.rdbuf()) {}
  istreambuf_iterator(streambuf* buffer) : in(buffer) {}
  bool ended() const { return !in || in->sgetc() < 0; }
  char operator*() const { return in->sgetc(); }
  istreambuf_iterator& operator++() { in->sbumpc(); return *this; }
  Taken operator++(int) { return {char(in->sbumpc())}; }
  bool operator==(const istreambuf_iterator& other) const { return ended() == other.ended(); }
  bool operator!=(const istreambuf_iterator& other) const { return ended() != other.ended(); }
};

}  // namespace std

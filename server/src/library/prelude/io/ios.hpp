// <ios> and <iomanip>. A stream's state is in plain fields, and nothing is virtual, so that unused work is easy to slice away.
namespace std {

struct ios_base {
  using fmtflags = int;
  using iostate = int;
  using openmode = int;
  using seekdir = int;
  static constexpr int boolalpha = 1, dec = 2, fixed = 4, hex = 8, internal = 16, left = 32, oct = 64, right = 128, scientific = 256;
  static constexpr int showbase = 512, showpoint = 1024, showpos = 2048, skipws = 4096, unitbuf = 8192, uppercase = 16384;
  static constexpr int adjustfield = 176, basefield = 74, floatfield = 260;
  static constexpr int goodbit = 0, badbit = 1, eofbit = 2, failbit = 4;
  static constexpr int app = 1, ate = 2, binary = 4, in = 8, out = 16, trunc = 32;
  static constexpr int beg = 0, cur = 1, end = 2;

  struct failure : runtime_error { using runtime_error::runtime_error; };

  int __flags = dec | skipws;
  char __fill = ' ';
  long __width = 0, __precision = 6;

  int flags() const { return __flags; }
  int flags(int all) { return std::exchange(__flags, all); }
  int setf(int set) { return flags(__flags | set); }
  int setf(int set, int field) { return flags(__flags & ~field | set & field); }
  void unsetf(int cleared) { __flags &= ~cleared; }
  long width() const { return __width; }
  long width(long columns) { return std::exchange(__width, columns); }
  long precision() const { return __precision; }
  long precision(long digits) { return std::exchange(__precision, digits); }
  char fill() const { return __fill; }
  char fill(char c) { return std::exchange(__fill, c); }
  static bool sync_with_stdio(bool = true) { return true; }
};

struct __classic_locale {};
struct locale {
  template <class... Parts> locale(const Parts&...) {}
  static __classic_locale classic() { return {}; }
};

struct ios : ios_base {
  using char_type = char;
  using int_type = int;
  using pos_type = long;
  using off_type = long;
  using traits_type = char_traits<char>;

  streambuf __own{-1, 0};
  streambuf* __shared = nullptr;
  int __state = goodbit;
  // Unknown after a read of unknown content, and else false. A run may put a number in the place of an `int`, but not of a flag.
  bool __ran_out = false;
  int __exceptions = goodbit;
  // Set by `exceptions`, so that a program which never calls that has no `throw` for its streams.
  void (*__check_state)(ios&) = nullptr;

  __channel& __bytes() const { return __shared ? __shared->__bytes : const_cast<__channel&>(__own.__bytes); }

  int rdstate() const { return __state | __ran_out * (eofbit | failbit); }
  bool good() const { return __state == goodbit && !__ran_out; }
  bool eof() const { return __state & eofbit || __ran_out; }
  bool fail() const { return __state & (failbit | badbit) || __ran_out; }
  bool bad() const { return __state & badbit; }
  explicit operator bool() const { return !fail(); }
  bool operator!() const { return fail(); }

  void clear(int state = goodbit) {
    __state = __ran_out = false;
    setstate(state);
  }
  void setstate(int state) {
    __state |= state;
    if (__check_state) __check_state(*this);
  }

  static void __throw_if_asked(ios& stream) { if (stream.__state & stream.__exceptions) throw failure("basic_ios::clear: iostream error"); }
  int exceptions() const { return __exceptions; }
  void exceptions(int states) {
    __exceptions = states;
    __check_state = &__throw_if_asked;
    setstate(goodbit);
  }

  streambuf* rdbuf() const { return __shared ? __shared : const_cast<streambuf*>(&__own); }
  streambuf* rdbuf(streambuf* buffer) {
    streambuf* old = rdbuf();
    __shared = buffer;
    clear(buffer ? goodbit : badbit);
    return old;
  }
  void init(streambuf* buffer) { rdbuf(buffer); }

  ios() = default;
  ios(ios&&) = default;
  ios& operator=(ios&&) = default;
  explicit ios(streambuf* buffer) : __shared(buffer), __state(buffer ? goodbit : badbit) {}

  ios& copyfmt(const ios& other) { static_cast<ios_base&>(*this) = other; return *this; }
  ostream* tie(ostream* = nullptr) const { return nullptr; }
  template <class Locale> void imbue(const Locale&) {
    if constexpr (!is_same_v<Locale, __classic_locale>) __bytes().obscure(long(__unknown<__cause>("a stream with a locale of its own")));
  }
  char widen(char c) const { return c; }
  char narrow(char c, char) const { return c; }
};

// Manipulators are values and not functions, so that naming one takes no function's address.
struct __manipulator {};

struct __set_flags : __manipulator {
  int set, field;
  constexpr __set_flags(int set, int field) : set(set), field(field) {}
  template <class Stream> Stream& operator()(Stream& stream) const { stream.setf(set, field); return stream; }
};
struct __set_width : __manipulator {
  long columns;
  void operator()(ios_base& stream) const { stream.__width = columns; }
};
struct __set_precision : __manipulator {
  long digits;
  void operator()(ios_base& stream) const { stream.__precision = digits; }
};
struct __set_fill : __manipulator {
  char fill;
  void operator()(ios_base& stream) const { stream.__fill = fill; }
};

// `endl`, `ends` and `flush`. A logging class may take them as functions.
template <int Byte> struct __put_byte : __manipulator {
  using Function = ostream& (*)(ostream&);
  template <class Stream> Stream& operator()(Stream& stream) const {
    if constexpr (Byte >= 0) stream.put(Byte);
    if constexpr (Byte != 0) stream.flush();
    return stream;
  }
  static ostream& call(ostream& stream) { return __put_byte()(stream); }
  operator Function() const { return &call; }
};
constexpr __put_byte<'\n'> endl{};
constexpr __put_byte<0> ends{};
constexpr __put_byte<-1> flush{};

constexpr __set_flags dec{ios_base::dec, ios_base::basefield}, hex{ios_base::hex, ios_base::basefield}, oct{ios_base::oct, ios_base::basefield};
constexpr __set_flags left{ios_base::left, ios_base::adjustfield}, right{ios_base::right, ios_base::adjustfield};
constexpr __set_flags internal{ios_base::internal, ios_base::adjustfield};
constexpr __set_flags fixed{ios_base::fixed, ios_base::floatfield}, scientific{ios_base::scientific, ios_base::floatfield};
constexpr __set_flags hexfloat{ios_base::floatfield, ios_base::floatfield}, defaultfloat{0, ios_base::floatfield};
constexpr __set_flags boolalpha{-1, ios_base::boolalpha}, noboolalpha{0, ios_base::boolalpha};
constexpr __set_flags showbase{-1, ios_base::showbase}, noshowbase{0, ios_base::showbase};
constexpr __set_flags showpoint{-1, ios_base::showpoint}, noshowpoint{0, ios_base::showpoint};
constexpr __set_flags showpos{-1, ios_base::showpos}, noshowpos{0, ios_base::showpos};
constexpr __set_flags skipws{-1, ios_base::skipws}, noskipws{0, ios_base::skipws};
constexpr __set_flags unitbuf{-1, ios_base::unitbuf}, nounitbuf{0, ios_base::unitbuf};
constexpr __set_flags uppercase{-1, ios_base::uppercase}, nouppercase{0, ios_base::uppercase};

__set_width setw(int columns) { return {{}, columns}; }
__set_precision setprecision(int digits) { return {{}, digits}; }
__set_fill setfill(char fill) { return {{}, fill}; }
__set_flags setiosflags(int flags) { return __set_flags(-1, flags); }
__set_flags resetiosflags(int flags) { return __set_flags(0, flags); }
__set_flags setbase(int base) { return base == 16 ? hex : base == 8 ? oct : base == 10 ? dec : resetiosflags(ios_base::basefield); }

}  // namespace std

// What comes from outside the program: files, clocks and random numbers. These declarations keep their arguments known.
// `cout` and `cin` are left undeclared, and so are unknown.
namespace std {

// A file opens. Once something has been read from it, its state is unknown.
struct __file {
  static constexpr int goodbit = 0, badbit = 1, eofbit = 2, failbit = 4;
  static constexpr int app = 1, ate = 2, binary = 4, in = 8, out = 16, trunc = 32;
  bool was_read = false;
  template <class... Args> __file(const Args&...) {}
  template <class... Args> void open(const Args&...) { was_read = false; }
  void close() {}
  bool is_open() const { return true; }
  bool eof() const { return was_read && __unknown<bool>("a file"); }
  bool good() const { return !eof(); }
  bool fail() const { return eof(); }
  bool bad() const { return false; }
  int rdstate() const { return eof() ? eofbit : goodbit; }
  explicit operator bool() const { return !eof(); }
  bool operator!() const { return eof(); }

  template <class T> __file& read(T* to, long) { was_read = true; __forget(to, "a file"); return *this; }
  template <class T> __file& operator>>(T&& to) { was_read = true; __forget(&to, "a file"); return *this; }
  __file& operator>>(char* to) { return read(to, 0); }
  template <class... Args> __file& getline(char* to, const Args&...) { return read(to, 0); }
  __file& get(char& to) { return *this >> to; }
  int get() { was_read = true; return peek(); }
  template <class... Args> __file& ignore(const Args&...) { was_read = true; return *this; }
  int peek() const { return __unknown<int>("a file"); }
  long tellg() const { return __unknown<long>("a file"); }
  long gcount() const { return __unknown<long>("a file"); }
  template <class... Args> __file& seekg(const Args&...) { return *this; }

  template <class T> __file& operator<<(const T&) { return *this; }
  template <class... Args> __file& write(const Args&...) { return *this; }
  __file& put(char) { return *this; }
  __file& flush() { return *this; }
  template <class... Args> void clear(const Args&...) {}
  template <class... Args> void exceptions(const Args&...) {}
  template <class... Args> void precision(const Args&...) {}
  template <class... Args> void setf(const Args&...) {}
};
struct ifstream : __file { using __file::__file; };
struct ofstream : __file { using __file::__file; };
struct fstream : __file { using __file::__file; };

template <class Stream> Stream& getline(Stream& in, string& line, char delimiter = '\n') {
  if constexpr (is_same_v<Stream, stringstream>) in.__read_line(line, delimiter);
  else in >> line;
  return in;
}

template <class... Values> string format(const Values&...);
__unknown_type setw(int);
__unknown_type setprecision(int);
__unknown_type setfill(char);

namespace filesystem {
template <class Path> bool exists(const Path&) { return true; }
template <class Path> bool is_regular_file(const Path&) { return true; }
}  // namespace filesystem

namespace chrono {
template <class Count, class Period = void> struct duration {
  template <class... Args> duration(const Args&...) {}
  Count count() const { return __unknown<Count>("a clock"); }
};
using nanoseconds = duration<long>;
using microseconds = duration<long>;
using milliseconds = duration<long>;
using seconds = duration<long>;
}  // namespace chrono

template <class T> struct __random {
  using result_type = T;
  template <class... Args> __random(const Args&...) {}
  template <class... Engine> T operator()(const Engine&...) const { return __unknown<T>("a random number"); }
  template <class... Args> void seed(const Args&...) {}
};
using random_device = __random<unsigned>;
using default_random_engine = __random<unsigned long>;
using minstd_rand = __random<unsigned long>;
using mt19937 = __random<unsigned long>;
using mt19937_64 = __random<unsigned long>;
using bernoulli_distribution = __random<bool>;
template <class T = int> struct uniform_int_distribution : __random<T> { uniform_int_distribution(T = 0, T = 0) {} };
template <class T = int> struct binomial_distribution : __random<T> { binomial_distribution(T = 0, double = 0) {} };
template <class T = double> struct uniform_real_distribution : __random<T> { uniform_real_distribution(T = 0, T = 0) {} };
template <class T = double> struct normal_distribution : __random<T> { normal_distribution(T = 0, T = 0) {} };

}  // namespace std

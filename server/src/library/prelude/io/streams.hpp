// <fstream> and <sstream>.
namespace std {

// `Implied` is added to every mode.
template <class Base, int Implied, int Default> struct __file_stream : Base {
  __file_stream() = default;
  explicit __file_stream(const filesystem::__path_text& path, int mode = Default) { open(path, mode); }
  void open(const filesystem::__path_text& path, int mode = Default) {
    if (this->__own.open(path, mode | Implied)) this->clear();
    else this->setstate(ios_base::failbit);
  }
  bool is_open() const { return this->__own.is_open(); }
  void close() { if (!this->__own.close()) this->setstate(ios_base::failbit); }
  void swap(__file_stream& other) { std::swap(*this, other); }
  filebuf* rdbuf() { return (filebuf*)&this->__own; }
};

struct ifstream : __file_stream<istream, ios_base::in, ios_base::in> { using __file_stream::__file_stream; };
struct fstream : __file_stream<iostream, 0, ios_base::in | ios_base::out> { using __file_stream::__file_stream; };

// It shares no code with streams in memory, so what is written here decides nothing unless the file is read.
struct ofstream : __file_stream<ostream, ios_base::out, ios_base::out> {
  using __file_stream::__file_stream;
  ofstream& write(const char* text, long count) {
    if (good()) __own.__bytes.write_file(text, count);
    return *this;
  }
  ofstream& put(char c) { return write(&c, 1); }
  ofstream& flush() { return *this; }
  template <__insertable T> ofstream& operator<<(const T& value) { __insert(*this, value); return *this; }
};

template <class Base, int Implied, int Default> struct __string_stream : Base {
  __string_stream() : __string_stream(Default) {}
  explicit __string_stream(const string& text, int mode = Default) : __string_stream(mode) { str(text); }
  explicit __string_stream(int mode) { this->__own.__bytes.mode = streambuf::__text_mode(mode | Implied); }
  string str() const { return this->__own.str(); }
  void str(const string& text) { this->__own.str(text); }
  string_view view() const { return str(); }
  void swap(__string_stream& other) { std::swap(*this, other); }
  stringbuf* rdbuf() { return (stringbuf*)&this->__own; }
};

struct istringstream : __string_stream<istream, ios_base::in, ios_base::in> { using __string_stream::__string_stream; };

struct ostringstream : __string_stream<ostream, ios_base::out, ios_base::out> {
  using __string_stream::__string_stream;
  template <__insertable T> ostringstream& operator<<(const T& value) { __insert(*this, value); return *this; }
};

struct stringstream : __string_stream<iostream, 0, ios_base::in | ios_base::out> {
  using __string_stream::__string_stream;
  template <__insertable T> stringstream& operator<<(const T& value) { __insert(*this, value); return *this; }
};

template <class Char, class Narrow> using __if_narrow = conditional_t<is_same_v<Char, char>, Narrow, __unknown_type>;
template <class Char, class... Rest> using basic_ios = __if_narrow<Char, ios>;
template <class Char, class... Rest> using basic_streambuf = __if_narrow<Char, streambuf>;
template <class Char, class... Rest> using basic_istream = __if_narrow<Char, istream>;
template <class Char, class... Rest> using basic_ostream = __if_narrow<Char, ostream>;
template <class Char, class... Rest> using basic_ifstream = __if_narrow<Char, ifstream>;
template <class Char, class... Rest> using basic_ofstream = __if_narrow<Char, ofstream>;
template <class Char, class... Rest> using basic_stringstream = __if_narrow<Char, stringstream>;

}  // namespace std

// <fstream> and <sstream>.
namespace std {

// `Implied` is added to every mode.
template <class Base, int Implied, int Default> struct __file_stream : Base {
  __file_stream() { this->__own.__bytes.needs_file = true; }
  explicit __file_stream(const filesystem::__path_text& path, int mode = Default) : __file_stream() { open(path, mode); }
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
    if (!good()) __skip_write();
    else if (is_open()) __own.__bytes.write_file(text, count);
    else if (count != 0) setstate(badbit);
    return *this;
  }
  ofstream& put(char c) { return write(&c, 1); }
  ofstream& flush() { return __skip_write(), *this; }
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

// Only the instances for `char` are modelled, as plain classes. A template over `Char` and `Traits` is deduced from them all the same.
template <class Plain, class Written, class Arguments> struct __plain_instance;
template <class Narrow, class... Written>
using __if_narrow = __pattern_or<__plain_instance<Narrow, void(Written...), void(char, char_traits<char>, allocator<char>)>,
                                 conditional_t<is_same_v<__type_pack_element<0, Written...>, char>, Narrow, __unknown_type>>;
template <class... Written> using basic_ios = __if_narrow<ios, Written...>;
template <class... Written> using basic_streambuf = __if_narrow<streambuf, Written...>;
template <class... Written> using basic_filebuf = __if_narrow<filebuf, Written...>;
template <class... Written> using basic_stringbuf = __if_narrow<stringbuf, Written...>;
template <class... Written> using basic_istream = __if_narrow<istream, Written...>;
template <class... Written> using basic_ostream = __if_narrow<ostream, Written...>;
template <class... Written> using basic_iostream = __if_narrow<iostream, Written...>;
template <class... Written> using basic_ifstream = __if_narrow<ifstream, Written...>;
template <class... Written> using basic_ofstream = __if_narrow<ofstream, Written...>;
template <class... Written> using basic_fstream = __if_narrow<fstream, Written...>;
template <class... Written> using basic_istringstream = __if_narrow<istringstream, Written...>;
template <class... Written> using basic_ostringstream = __if_narrow<ostringstream, Written...>;
template <class... Written> using basic_stringstream = __if_narrow<stringstream, Written...>;

}  // namespace std

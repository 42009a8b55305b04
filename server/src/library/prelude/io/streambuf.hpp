// <streambuf>. Nothing is virtual, since few programs derive from it: the elaborator calls `__attach` for each class that does.
namespace std {

using streamsize = long;
using streamoff = long;
using streampos = long;

struct streambuf {
  using char_type = char;
  using int_type = int;
  using pos_type = long;
  using off_type = long;
  using traits_type = char_traits<char>;

  __channel __bytes;

  constexpr streambuf(int file, int mode) : __bytes{file, mode} {}
  streambuf() {}

  template <class Self> static void __attach(Self& self) {
    self.__bytes.own = new __own_buffer{&__serve<Self>, &self};
    if constexpr (!is_same_v<decltype(&Self::xsgetn), decltype(&streambuf::xsgetn)>) self.__bytes.obscure(long(__unknown<__cause>("`xsgetn`")));
  }
  template <class Self> static long __serve(__own_buffer& own, __own_buffer::Request request, const char* text, long count) {
    Self& self = *static_cast<Self*>(own.object);
    if (request == own.write) return self.xsputn(text, count);
    if (request == own.overflow) return self.overflow((unsigned char)*text);
    if (request == own.sync) return self.sync();
    while (self.__bytes.filled - self.__bytes.next < count) if (!__refill(self)) return false;
    return true;
  }
  // What is not yet taken stays in front of the new bytes, since a scan looks at a whole word at once.
  template <class Self> static bool __refill(Self& self) {
    string held(self.gptr(), self.egptr());
    self.__bytes.next = self.__bytes.filled;
    bool goes_on = self.underflow() >= 0;
    if (goes_on && self.gptr() == self.egptr()) held += char(self.uflow());
    if (held.empty()) return goes_on;
    held += string_view(self.gptr(), self.egptr());
    self.setg(held.begin(), held.begin(), held.end());
    return goes_on;
  }

  char* eback() const { return __bytes.bytes; }
  char* gptr() const { return __bytes.bytes + __bytes.next; }
  char* egptr() const { return __bytes.bytes + __bytes.filled; }
  void gbump(int count) { __bytes.next += count; }
  void setg(char* start, char* next, char* end) {
    __bytes.mode = __open_mode::read;
    __bytes.bytes = start;
    __bytes.next = next - start;
    __bytes.filled = end - start;
  }
  char* pbase() const { return __bytes.own->put_start; }
  char* pptr() const { return __bytes.own->put_next; }
  char* epptr() const { return __bytes.own->put_end; }
  void pbump(int count) { __bytes.own->put_next += count; }
  void setp(char* start, char* end) {
    __bytes.own->put_start = __bytes.own->put_next = start;
    __bytes.own->put_end = end;
  }
  int underflow() { return -1; }
  int uflow() { return sbumpc(); }
  int overflow(int = -1) { return -1; }
  int sync() { return 0; }
  long xsgetn(char* target, long count) { return sgetn(target, count); }
  long xsputn(const char* text, long count) {
    if (__bytes.file >= 0) __bytes.write_file(text, count);
    else if (__bytes.mode & __open_mode::write) __bytes.store(text, count);
    else for (long i = 0; i < count; i++) {
      if (pptr() != epptr()) *__bytes.own->put_next++ = text[i];
      else if (__bytes.own->ask(__own_buffer::overflow, text + i, 1) < 0) return i;
    }
    return count;
  }

  int sgetc() { return __bytes.known() ? __bytes.peek() : int(__bytes.cause); }
  int sbumpc() { return __bytes.known() ? __bytes.take() : int(__bytes.cause); }
  int snextc() { return sbumpc(), sgetc(); }
  long sgetn(char* target, long count) { return __bytes.read(target, count); }
  long in_avail() { return __bytes.size() - __bytes.tell(); }
  int sputc(char c) { return __bytes.write(&c, 1) ? (unsigned char)c : -1; }
  long sputn(const char* text, long count) {
    if (__bytes.own) return __bytes.own->ask(__own_buffer::write, text, count);
    return __bytes.write(text, count) ? count : 0;
  }
  long pubseekoff(long offset, int whence, int = 0) { return __bytes.seek(offset, whence) ? __bytes.tell() : -1; }
  long pubseekpos(long place, int = 0) { return pubseekoff(place, 0); }
  int pubsync() { return __bytes.sync(); }
  streambuf* pubsetbuf(char*, long) {
    if (__bytes.file < 0 && __bytes.mode != 0) __bytes.obscure(long(__unknown<__cause>("`pubsetbuf`")));
    return this;
  }

  // Those of `filebuf` and `stringbuf`.
  bool is_open() const { return __bytes.file >= 0; }
  streambuf* open(const filesystem::__path_text& path, int mode) {
    bool appends = mode & ios_base::app, reads = mode & ios_base::in, writes = mode & ios_base::out || appends;
    bool empties = mode & ios_base::trunc || (writes && !reads && !appends);
    if (is_open() || (!reads && !writes) || (empties && (appends || !writes))) return nullptr;
    int how = reads * __open_mode::read | writes * __open_mode::write | appends * __open_mode::append;
    if (!__bytes.open(path.text, how | empties * __open_mode::truncate | (empties || appends) * __open_mode::create)) return nullptr;
    if (mode & ios_base::ate || appends) __bytes.origin = __outside_size(__bytes.file);
    return this;
  }
  streambuf* close() {
    bool was_open = is_open();
    __bytes.reset();
    return was_open ? this : nullptr;
  }
  string str() const { return __bytes.opaque ? string::__unknown_text(__bytes.cause) : string(__bytes.bytes, __bytes.filled); }
  void str(string_view text) { __bytes.hold(text.items, text.used); }

  static constexpr int __text_mode(int mode) {
    return (mode & ios_base::in ? __open_mode::read : 0) | (mode & ios_base::out ? __open_mode::write : 0) |
           (mode & (ios_base::ate | ios_base::app) ? __open_mode::append : 0);
  }
};

struct filebuf : streambuf { filebuf() : streambuf(-1, 0) { __bytes.needs_file = true; } };

struct stringbuf : streambuf {
  explicit stringbuf(int mode = ios_base::in | ios_base::out) : streambuf(-1, __text_mode(mode)) {}
  explicit stringbuf(string_view text, int mode = ios_base::in | ios_base::out) : stringbuf(mode) { str(text); }
};

}  // namespace std

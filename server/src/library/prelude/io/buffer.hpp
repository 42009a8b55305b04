// The bytes behind every stream and `FILE`: a text in memory, or a window on a file.
namespace __c {

struct __open_mode { static constexpr int read = 1, write = 2, create = 4, truncate = 8, exclusive = 16, append = 32; };
constexpr long __no_limit = 0x7FFFFFFFFFFFFFFF;

// The type of an unknown that stands for a length. An unknown integer would be taken for a size, and guessed where it is made.
using __cause = double;

// Gives a negative result of the system as -1, and keeps its cause in `errno`.
long __system_result(long result) {
  errno = result < 0 ? -result : errno;
  return result < 0 ? -1 : result;
}

// What a stream buffer of the program's own adds. `streambuf.hpp` has its functions.
struct __own_buffer {
  enum Request { write, overflow, fill, sync };
  long (*serve)(__own_buffer&, Request, const char* text, long count);
  void* object;
  char *put_start, *put_next, *put_end;
  long ask(Request request, const char* text, long count) { return serve(*this, request, text, count); }
};

struct __channel {
  static constexpr long window_bytes = 16384;

  // The handle of a file, or -1.
  int file = -1;
  int mode = 0;
  char* bytes = nullptr;
  long next = 0, filled = 0, room = 0;
  // Where `bytes` starts in the file.
  long origin = 0;
  // Where a text is written next. A file's place is kept outside, so that writing to one changes nothing here.
  long put = 0;
  bool examined = false;
  // Neither the content nor its length is known. `cause` is then an unknown value, whose origin says why.
  bool opaque = false;
  long cause = 0;
  __own_buffer* own = nullptr;
  // It belongs to a file stream. Any other channel without a mode is the console, which takes all that it is given.
  bool needs_file = false;

  void reset() { *this = __channel{.own = own, .needs_file = needs_file}; }
  bool refuses_writes() const { return !(mode & __open_mode::write) && (mode != 0 || needs_file); }

  void obscure(long unknown) {
    opaque = true;
    origin = cause = unknown;
  }

  bool open(const char* path, int how) {
    reset();
    file = __system_result(__outside_open(path, how));
    mode = file < 0 ? 0 : how;
    return file >= 0;
  }

  void hold(const char* text, long count) {
    next = filled = put = 0;
    opaque = false;
    store(text, count);
    if (!(mode & __open_mode::append)) put = 0;
  }

  void examine() {
    examined = true;
    long written = mode & __open_mode::write ? __outside_end_writes(file) : -1, size = __outside_size(file);
    if (!__outside_is_known(written + size)) obscure(size + written);
    else if (written >= 0) move_window(written);
  }

  // To be asked before each read or seek.
  bool known() {
    if (file >= 0 && (!examined || mode & __open_mode::write)) examine();
    return !opaque;
  }

  void move_window(long offset) {
    origin = offset;
    next = filled = 0;
  }

  void reserve(long count) {
    if (count <= room) return;
    char* larger = __allocate<char>(room = 2 * count, "heap", false);
    __copy(larger, bytes, filled);
    bytes = larger;
  }

  // Reads on, and keeps what is not yet taken. False at the end.
  bool more() {
    if (file < 0) return own && own->ask(own->fill, nullptr, filled - next + 1);
    if (!(mode & __open_mode::read) || opaque) return false;
    __copy(bytes, bytes + next, filled -= next);
    origin += next;
    next = 0;
    reserve(filled + window_bytes / 2);
    long count = __outside_read(file, origin + filled, bytes + filled, room - filled);
    if (!__outside_is_known(count)) return obscure(count), false;
    filled += count;
    return count > 0;
  }

  int peek() { return next < filled || more() ? (unsigned char)bytes[next] : -1; }
  int take() { return next < filled || more() ? (unsigned char)bytes[next++] : -1; }

  bool step_back() {
    if (next > 0) return next--, true;
    if (file < 0 || origin == 0) return false;
    move_window(origin - 1);
    return more();
  }

  // False at the end.
  bool skip_spaces() {
    for (; next < filled || more(); next++) if (!isspace(bytes[next])) return true;
    return false;
  }

  // Stores bytes of the window, and a closing zero.
  void take_text(char* target, long count) {
    __copy(target, bytes + next, count);
    target[count] = 0;
    next += count;
  }

  // Gives the number of bytes that it stored.
  long read(char* target, long count) {
    if (known() && !__outside_is_known(count)) obscure(count);
    return opaque ? (__outside_obscure(target, count, cause), cause) : read_known(target, count);
  }

  long read_known(char* target, long count) {
    if (own) own->ask(own->fill, nullptr, count);
    else if (next == filled && count < window_bytes) more();
    long held = count < filled - next ? count : filled - next;
    if (held <= 0 && (file < 0 || count <= 0)) return 0;
    __copy(target, bytes + next, held);
    next += held;
    if (held == count || file < 0 || !(mode & __open_mode::read)) return held;
    long rest = __outside_read(file, origin + next, target + held, count - held);
    if (__outside_is_known(rest)) move_window(origin + next + rest);
    else obscure(rest);
    return held + rest;
  }

  // How many bytes come before the next `delimiter` or the end, but at most `limit`. They are then all in the window.
  long run_before(int delimiter, long limit) {
    long count = 0;
    while (count < limit && (next + count < filled || more()) && (unsigned char)bytes[next + count] != delimiter) count++;
    return count;
  }

  long word_length(long limit) {
    long count = 0;
    while (count < limit && (next + count < filled || more()) && !isspace(bytes[next + count])) count++;
    return count;
  }

  // Takes a short decimal number that ends within the window, as most do, without the cost of a scan.
  template <class T> bool take_plain_number(T& target) {
    constexpr long most_digits = 15;
    bool negative = next < filled && bytes[next] == '-';
    long at = next + negative, digits = 0, count = 0, scale = 0;
    for (; at < filled && count <= most_digits; at++) {
      if (unsigned digit = bytes[at] - '0'; digit < 10) digits = 10 * digits + digit, count++, scale *= 10;
      else if (std::is_floating_point_v<T> && bytes[at] == '.' && scale == 0) scale = 1;
      else break;
    }
    if (at == filled || count == 0 || count > most_digits) return false;
    if constexpr (std::is_floating_point_v<T>) {
      // The quotient of two exact numbers is rounded once. To round it again to a float is wrong only from a tie.
      double value = double(digits) / double(scale == 0 ? 1 : scale);
      if ((bytes[at] | 32) == 'e' || (std::bit_cast<long>(value) & 0x1FFFFFFF) == 0x10000000) return false;
      target = negative ? -value : value;
    } else {
      if (T(digits) != digits || (negative && std::is_unsigned_v<T>)) return false;
      target = negative ? -digits : digits;
    }
    next = at;
    return true;
  }

  // Takes what a scan took. A scan that met the window's end is made again once there is more.
  bool accept(long scanned) {
    if (!__outside_is_known(scanned)) return opaque || (obscure(scanned), true);
    if (scanned & __scanned::met_end && more()) return false;
    next += scanned / __scanned::unit;
    return true;
  }

  long scan(const char* format, int index, long taken, void* target, long target_bytes) {
    long scanned;
    do scanned = __outside_scan_format(bytes + next, opaque ? cause : filled - next, format, index, taken, target, target_bytes);
    while (!accept(scanned));
    return scanned;
  }

  long size() { return file >= 0 ? __outside_size(file) : opaque ? cause : filled; }
  long tell() { return known() ? origin + next : cause; }

  // `whence` is 0 for the start, 1 for here and 2 for the end.
  bool seek(long offset, int whence) {
    if (known() && !__outside_is_known(offset)) obscure(offset);
    if (opaque) return true;
    long place = offset + (whence == 0 ? 0 : whence == 1 ? origin + next : size());
    if (place >= origin && place <= origin + filled && (file < 0 || !(mode & __open_mode::write))) next = place - origin;
    else if (place >= 0 && file >= 0) move_window(place);
    else return false;
    return true;
  }

  void store(const char* text, long count) {
    if (opaque) return;
    if (!__outside_is_known(count)) return obscure(count);
    if (!__outside_are_known(text, count)) {
      long sum = 0;
      for (long i = 0; i < count; i++) sum += text[i];
      return obscure(sum);
    }
    reserve(put + count);
    __copy(bytes + put, text, count);
    put += count;
    if (put > filled) filled = put;
  }

  void write_file(const void* source, long count) { __outside_write(file, origin + next, source, count); }

  // False if some of it was not taken.
  bool write(const char* text, long count) {
    if (own) return own->ask(own->write, text, count) == count;
    if (refuses_writes()) return count == 0;
    if (file >= 0) write_file(text, count);
    else if (mode & __open_mode::write) store(text, count);
    return true;
  }
  int sync() { return own ? own->ask(own->sync, nullptr, 0) : 0; }
};

}  // namespace __c

// <cstdio>. What goes to the console is not even formatted.
namespace __c {

struct FILE {
  std::streambuf buffer{-1, 0};
  // Unknown after a read of unknown content.
  bool at_end = false;
  bool failed = false;

  __channel& bytes() { return buffer.__bytes; }

  // A write to a file that is open only for reading fails.
  bool write(const void* source, long count) {
    if (bytes().refuses_writes()) return failed = failed || count != 0, false;
    bytes().write_file(source, count);
    return true;
  }

  // Ends a read, which `whole` says got all that it asked for.
  void finish(bool whole) {
    if (bytes().opaque) at_end = bytes().cause != 0;
    else if (!(bytes().mode & __open_mode::read)) failed = true;
    else at_end = at_end || !whole;
  }
};

// A type of its own, so that a call which names `stdout` or `stderr` is seen to do nothing.
struct __console_file : FILE {};

FILE __standard_input{std::streambuf(0, __open_mode::read)};
__console_file __standard_output, __standard_error;
FILE* stdin = &__standard_input;
__console_file* stdout = &__standard_output;
__console_file* stderr = &__standard_error;

FILE* freopen(const char* path, const char* mode, FILE* file) {
  int how = *mode == 'r' ? __open_mode::read : __open_mode::write | __open_mode::create | (*mode == 'a' ? __open_mode::append : __open_mode::truncate);
  if (strchr(mode, '+')) how |= __open_mode::read | __open_mode::write;
  if (strchr(mode, 'x')) how |= __open_mode::exclusive;
  file->at_end = file->failed = false;
  if (!file->bytes().open(path, how)) return nullptr;
  if (*mode == 'a' && !(how & __open_mode::read)) file->bytes().origin = __outside_size(file->bytes().file);
  return file;
}
// What is then printed to it is still dropped, so the file's content is not known.
FILE* freopen(const char* path, const char* mode, __console_file* console) {
  FILE* file = freopen(path, mode, (FILE*)console);
  if (file) file->bytes().write_file(path, long(__unknown<__cause>("console output that is sent to a file")));
  return file;
}
FILE* fopen(const char* path, const char* mode) { return freopen(path, mode, __allocate<FILE>(1, "heap", true)); }
int __temporary_files = 0;
FILE* tmpfile() {
  char name[32];
  snprintf(name, sizeof name, "/(temporary file %d)", ++__temporary_files);
  return fopen(name, "w+");
}
int fclose(FILE*) { return 0; }
int fflush(FILE*) { return 0; }
int setvbuf(FILE*, char*, int, size_t) { return 0; }
void setbuf(FILE*, char*) {}
constexpr int _IOFBF = 0, _IOLBF = 1, _IONBF = 2;

int feof(FILE* file) { return file->at_end; }
int ferror(FILE* file) { return file->failed; }
void clearerr(FILE* file) { file->at_end = file->failed = false; }

long ftell(FILE* file) { return file->bytes().tell(); }
int fseek(FILE* file, long offset, int whence) {
  if (!file->bytes().seek(offset, whence)) return __system_result(-EINVAL);
  return file->at_end = false;
}
long ftello(FILE* file) { return ftell(file); }
int fseeko(FILE* file, long offset, int whence) { return fseek(file, offset, whence); }
void rewind(FILE* file) { fseek(file, 0, 0); clearerr(file); }

size_t fread(void* target, size_t size, size_t count, FILE* file) {
  size_t read = file->bytes().read((char*)target, size * count);
  file->finish(read == size * count);
  return size == 0 ? 0 : read / size;
}

int fgetc(FILE* file) {
  int c = file->buffer.sbumpc();
  file->finish(c >= 0);
  return c;
}
int getc(FILE* file) { return fgetc(file); }
int getchar() { return fgetc(stdin); }

int ungetc(int c, FILE* file) {
  __channel& in = file->bytes();
  if (!in.known()) return c;
  if (c < 0) return -1;
  if (in.step_back()) in.bytes[in.next] = c;
  else in.obscure(long(__unknown<__cause>("`ungetc` at the start of a file")));
  file->at_end = false;
  return (unsigned char)c;
}

// The length of the next line with its delimiter, which is then in the window.
long __line_length(FILE* file, int delimiter, long limit) {
  __channel& in = file->bytes();
  long length = in.run_before(delimiter, limit);
  bool delimited = length < limit && in.next + length < in.filled;
  file->finish(delimited || length == limit);
  return length + delimited;
}

char* fgets(char* line, int capacity, FILE* file) {
  __channel& in = file->bytes();
  if (!in.known()) {
    __outside_obscure(line, capacity, in.cause);
    file->finish(false);
    // The pointer stays known, at the cost of the one guess that the caller would make.
    if (file->at_end) return nullptr;
    return line;
  }
  long length = __line_length(file, '\n', capacity - 1);
  if (length == 0 && capacity != 1) return nullptr;
  in.take_text(line, length);
  return line;
}

ssize_t getdelim(char** line, size_t* capacity, int delimiter, FILE* file) {
  __channel& in = file->bytes();
  long length = in.known() ? __line_length(file, delimiter, __no_limit) : 119;
  if (!*line || *capacity <= length) *line = __allocate<char>(*capacity = length < 120 ? 120 : 2 * length, "heap", true);
  long read = in.read(*line, length);
  (*line)[length] = 0;
  if (in.opaque) file->finish(false);
  return read == 0 ? -1 : read;
}
ssize_t getline(char** line, size_t* capacity, FILE* file) { return getdelim(line, capacity, '\n', file); }

struct __scanned_file {
  FILE* file;
  long scan(const char* format, int index, long taken, void* target, long bytes) {
    long scanned = file->bytes().scan(format, index, taken, target, bytes);
    file->finish(!(scanned & __scanned::met_end));
    return scanned;
  }
};

template <class... Targets> int fscanf(FILE* file, const char* format, Targets*... targets) {
  __scanned_file source{file};
  file->bytes().known();
  return __scan(source, format, targets...);
}
template <class... Targets> int scanf(const char* format, Targets*... targets) { return fscanf(stdin, format, targets...); }

size_t fwrite(const void* source, size_t size, size_t count, FILE* file) {
  return file->write(source, size * count) ? count : 0;
}
int fputc(int c, FILE* file) { return file->write(&c, 1) ? (unsigned char)c : -1; }
int putc(int c, FILE* file) { return fputc(c, file); }
int fputs(const char* text, FILE* file) { return file->write(text, strlen(text)) ? 1 : -1; }

template <class... Values> int fprintf(FILE* file, const char* format, Values... values) {
  if (file->bytes().file < 0) return __unknown<int>("the result of `fprintf`");
  if (file->bytes().refuses_writes()) return file->failed = true, -1;
  char line[256];
  char* text = line;
  int length = snprintf(line, sizeof line, format, values...);
  if (__outside_is_known(length) && length >= sizeof line) sprintf(text = __allocate<char>(length + 1, "heap", false), format, values...);
  file->bytes().write_file(text, length);
  return length;
}

template <class... Values> int printf(const Values&...) { return __unknown<int>("the result of `printf`"); }
template <class... Values> int fprintf(__console_file*, const char*, const Values&...) { return __unknown<int>("the result of `fprintf`"); }
int fputs(const char*, __console_file*) { return 1; }
int puts(const char*) { return 1; }
int putchar(int c) { return (unsigned char)c; }
void perror(const char*) {}

int remove(const char* path) { return __system_result(__outside_move(path, "")); }
int rename(const char* path, const char* target) { return __system_result(__outside_move(path, target)); }

}  // namespace __c

namespace std {
// Beside the algorithm of that name.
int remove(const char* path) { return __c::remove(path); }
}  // namespace std

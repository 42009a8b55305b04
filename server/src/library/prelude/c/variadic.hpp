// <cstdarg>. A caller puts each further argument in a slot of its own, and leaves the address of the first here.
void* __variadic_arguments;

namespace __c {

struct va_list {
  // A slot fits any number.
  struct Slot { alignas(16) unsigned char bytes[16]; }* next;
};

template <class... Values> int vprintf(const Values&...) { return __unknown<int>("the result of `vprintf`"); }
int vfprintf(__console_file*, const char*, va_list) { return __unknown<int>("the result of `vfprintf`"); }

// The format tells which type each argument has.
int vsnprintf(char* target, size_t capacity, const char* format, va_list list) {
  __printer printer{target, long(capacity), format};
  for (const char* at = format; (at = strchr(at, '%')); at++) {
    bool is_long = false, is_extended = false;
    while (*++at != 0 && strchr("+-#'. 0123456789*hlzjtL", *at)) {
      if (*at == '*') printer.take(*(int*)list.next++);
      is_long = is_long || strchr("lzjt", *at);
      is_extended = *at == 'L';
    }
    if (*at == 0) break;
    if (*at == '%') continue;
    void* argument = list.next++;
    if (*at == 's' || *at == 'p') printer.take(*(const char**)argument);
    else if (strchr("aAeEfFgG", *at)) is_extended ? printer.take(*(long double*)argument) : printer.take(*(double*)argument);
    else is_long ? printer.take(*(long*)argument) : printer.take(*(int*)argument);
  }
  printer.print(0, 0, "");
  return printer.length;
}
int vsprintf(char* target, const char* format, va_list list) { return vsnprintf(target, size_t(-1), format, list); }

}  // namespace __c

void __start_arguments(va_list& list) { list.next = static_cast<va_list::Slot*>(__variadic_arguments); }
void* __next_argument(va_list& list) { return list.next++; }

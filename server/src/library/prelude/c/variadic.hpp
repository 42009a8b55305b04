// <cstdarg>. A caller puts each further argument in a slot of its own, and leaves the address of the first here.
void* __variadic_arguments;

namespace __c {

struct va_list {
  // A slot fits any number.
  struct Slot { alignas(16) unsigned char bytes[16]; }* next;
};

template <class... Values> int vprintf(const Values&...) { return __unknown<int>("the result of `vprintf`"); }
int vfprintf(__console_file*, const char*, va_list) { return __unknown<int>("the result of `vfprintf`"); }

}  // namespace __c

void __start_arguments(va_list& list) { list.next = static_cast<va_list::Slot*>(__variadic_arguments); }
void* __next_argument(va_list& list) { return list.next++; }

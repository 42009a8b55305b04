// <cstring> and <cctype>.
namespace __c {

// Whole elements are copied as such, so that the analyses of kernels see which ones.
template <class To, class From> void __copy_bytes(To* to, const From* from, size_t bytes) {
  using Target = std::remove_cv_t<std::remove_all_extents_t<To>>;
  using Source = std::remove_cv_t<std::remove_all_extents_t<From>>;
  using Element = std::conditional_t<std::is_void_v<Target>, Source, Target>;
  if constexpr (std::is_void_v<Element> || __trait<Element>("unknown")) {
    __copy((unsigned char*)to, (const unsigned char*)from, bytes);
  } else {
    size_t rest = bytes % sizeof(Element);
    __copy((Element*)to, (const Element*)from, bytes / sizeof(Element));
    if constexpr (sizeof(Element) > 1) __copy((unsigned char*)to + (bytes - rest), (const unsigned char*)from + (bytes - rest), rest);
  }
}

template <class T> void __set_bytes(T* to, int byte, size_t bytes) { __fill((unsigned char*)to, (unsigned char)byte, bytes); }

template <class To, class From> To* memcpy(To* to, const From* from, size_t bytes) { __copy_bytes(to, from, bytes); return to; }
void* memmove(void* to, const void* from, size_t bytes) { __copy((unsigned char*)to, (const unsigned char*)from, bytes); return to; }
template <class T> T* memset(T* to, int byte, size_t bytes) { __set_bytes(to, byte, bytes); return to; }
template <class T> void bzero(T* to, size_t bytes) { __set_bytes(to, 0, bytes); }

// Unknown bytes give one unknown result, and not a guess for each.
int memcmp(const void* first, const void* second, size_t bytes) {
  const unsigned char *a = (const unsigned char*)first, *b = (const unsigned char*)second;
  int difference = 0;
  for (size_t i = 0; i < bytes; i++) difference = difference != 0 ? difference : a[i] - b[i];
  return difference;
}

void* memchr(const void* block, int byte, size_t bytes) {
  for (unsigned char* at = (unsigned char*)block; bytes > 0; bytes--, at++) if (*at == (unsigned char)byte) return at;
  return nullptr;
}

// The values are the bits of glibc's table, which a program may count or print.
constexpr int isdigit(int c) { return unsigned(c - '0') < 10; }
constexpr int islower(int c) { return (unsigned(c - 'a') < 26) << 9; }
constexpr int isupper(int c) { return (unsigned(c - 'A') < 26) << 8; }
constexpr int isalpha(int c) { return (unsigned((c | 32) - 'a') < 26) << 10; }
constexpr int isalnum(int c) { return (isalpha(c) || isdigit(c)) << 3; }
constexpr int isxdigit(int c) { return (isdigit(c) || unsigned((c | 32) - 'a') < 6) << 12; }
constexpr int isspace(int c) { return (c == ' ' || unsigned(c - 9) < 5) << 13; }
constexpr int isblank(int c) { return c == ' ' || c == 9; }
constexpr int iscntrl(int c) { return (unsigned(c) < 32 || c == 127) << 1; }
constexpr int isprint(int c) { return (unsigned(c - 32) < 95) << 14; }
constexpr int isgraph(int c) { return (unsigned(c - 33) < 94) << 15; }
constexpr int ispunct(int c) { return (isgraph(c) && !isalnum(c)) << 2; }
constexpr int isascii(int c) { return unsigned(c) < 128; }
constexpr int tolower(int c) { return isupper(c) ? c + 32 : c; }
constexpr int toupper(int c) { return islower(c) ? c - 32 : c; }

constexpr size_t strlen(const char* text) {
  size_t length = 0;
  while (text[length] != 0) length++;
  return length;
}

constexpr size_t strnlen(const char* text, size_t limit) {
  size_t length = 0;
  while (length < limit && text[length] != 0) length++;
  return length;
}

constexpr int strncmp(const char* a, const char* b, size_t limit) {
  size_t i = 0;
  while (i < limit && a[i] != 0 && a[i] == b[i]) i++;
  return i == limit ? 0 : (unsigned char)a[i] - (unsigned char)b[i];
}

constexpr int strncasecmp(const char* a, const char* b, size_t limit) {
  size_t i = 0;
  while (i < limit && a[i] != 0 && tolower(a[i]) == tolower(b[i])) i++;
  return i == limit ? 0 : tolower((unsigned char)a[i]) - tolower((unsigned char)b[i]);
}

constexpr int strcmp(const char* a, const char* b) { return strncmp(a, b, size_t(-1)); }
constexpr int strcasecmp(const char* a, const char* b) { return strncasecmp(a, b, size_t(-1)); }

char* strcpy(char* to, const char* from) { __copy(to, from, strlen(from) + 1); return to; }
char* stpcpy(char* to, const char* from) { return strcpy(to, from) + strlen(from); }
char* strcat(char* to, const char* from) { strcpy(to + strlen(to), from); return to; }

char* strncpy(char* to, const char* from, size_t limit) {
  size_t length = strnlen(from, limit);
  __copy(to, from, length);
  __fill(to + length, 0, limit - length);
  return to;
}

char* strncat(char* to, const char* from, size_t limit) {
  size_t start = strlen(to), length = strnlen(from, limit);
  __copy(to + start, from, length);
  to[start + length] = 0;
  return to;
}

char* strndup(const char* text, size_t limit) { return strncat(__allocate<char>(strnlen(text, limit) + 1, "heap", true), text, limit); }
char* strdup(const char* text) { return strndup(text, size_t(-1)); }

char* strchr(const char* text, int c) {
  while (*text != 0 && *text != char(c)) text++;
  return *text == char(c) ? (char*)text : nullptr;
}

char* strrchr(const char* text, int c) {
  for (size_t i = strlen(text) + 1; i > 0; i--) if (text[i - 1] == char(c)) return (char*)text + i - 1;
  return nullptr;
}

char* strstr(const char* text, const char* part) {
  size_t length = strlen(part);
  while (*text != 0 && strncmp(text, part, length) != 0) text++;
  return *text != 0 || length == 0 ? (char*)text : nullptr;
}

size_t __span(const char* text, const char* set, bool among) {
  size_t length = 0;
  while (text[length] != 0 && (strchr(set, text[length]) != nullptr) == among) length++;
  return length;
}
size_t strspn(const char* text, const char* set) { return __span(text, set, true); }
size_t strcspn(const char* text, const char* set) { return __span(text, set, false); }

char* strpbrk(const char* text, const char* set) {
  text += strcspn(text, set);
  return *text != 0 ? (char*)text : nullptr;
}

char* strsep(char** rest, const char* separators) {
  char* field = *rest;
  if (field && (*rest = strpbrk(field, separators))) *(*rest)++ = 0;
  return field;
}

char* strtok_r(char* text, const char* separators, char** rest) {
  if (text) *rest = text;
  if (*rest) *rest += strspn(*rest, separators);
  return *rest && **rest != 0 ? strsep(rest, separators) : nullptr;
}

char* __token_rest = nullptr;
char* strtok(char* text, const char* separators) { return strtok_r(text, separators, &__token_rest); }

char* strerror(int);

// It is stable, as glibc's is.
void qsort(void* items, size_t count, size_t size, int (*compare)(const void*, const void*)) {
  unsigned char *first = (unsigned char*)items, *copy = __allocate<unsigned char>(count * size, "heap", false);
  for (size_t run = 1; run < count; run *= 2) {
    __copy(copy, first, count * size);
    for (size_t start = 0; start + run < count; start += 2 * run) {
      size_t left = start, middle = start + run, right = middle, end = std::min(middle + run, count);
      for (size_t to = start; left < middle; to++) {
        bool takes_right = right < end && compare(copy + left * size, copy + right * size) > 0;
        __copy(first + to * size, copy + (takes_right ? right++ : left++) * size, size);
      }
    }
  }
}

void* bsearch(const void* key, const void* items, size_t count, size_t size, int (*compare)(const void*, const void*)) {
  for (size_t low = 0, high = count; low < high;) {
    size_t middle = (low + high) / 2;
    unsigned char* item = (unsigned char*)items + middle * size;
    int order = compare(key, item);
    if (order == 0) return item;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return nullptr;
}
size_t wcslen(const wchar_t* text) {
  size_t length = 0;
  while (text[length] != 0) length++;
  return length;
}

}  // namespace __c

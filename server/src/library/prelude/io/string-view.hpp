// <string_view>, and all of <string> that only reads.
namespace std {

template <class Char> struct char_traits {
  using char_type = Char;
  using int_type = int;
  static constexpr int eof() { return -1; }
  static constexpr int not_eof(int c) { return c == -1 ? 0 : c; }
  static constexpr int to_int_type(char c) { return (unsigned char)c; }
  static constexpr char to_char_type(int c) { return c; }
  static constexpr bool eq_int_type(int a, int b) { return a == b; }
  static constexpr size_t length(const char* text) { return strlen(text); }
};

template <class Char> struct __text : __sequence<Char> {
  using traits_type = char_traits<char>;
  static constexpr size_t npos = size_t(-1);

  constexpr size_t length() const { return this->used; }
  constexpr size_t max_size() const { return npos / 4; }
  constexpr Char& at(size_t i) const {
    if (i >= this->used) throw out_of_range("basic_string::at");
    return this->items[i];
  }

  // How many of `count` characters there are from `start` on.
  constexpr size_t __extent(size_t start, size_t count) const {
    if (start > this->used) throw out_of_range("basic_string");
    return count < this->used - start ? count : this->used - start;
  }
  constexpr string_view __part(size_t start, size_t count) const { return string_view(this->items + start, __extent(start, count)); }
  size_t copy(char* target, size_t count, size_t start = 0) const {
    __copy(target, this->items + start, count = __extent(start, count));
    return count;
  }

  constexpr bool __has_at(size_t start, string_view part) const {
    size_t i = 0;
    while (i < part.used && this->items[start + i] == part.items[i]) i++;
    return i == part.used;
  }

  constexpr int compare(string_view other) const {
    size_t shared = this->used < other.used ? this->used : other.used, i = 0;
    while (i < shared && this->items[i] == other.items[i]) i++;
    return i < shared ? (unsigned char)this->items[i] - (unsigned char)other.items[i] : int(this->used - other.used);
  }
  constexpr int compare(size_t start, size_t count, string_view other) const { return __part(start, count).compare(other); }
  constexpr int compare(size_t start, size_t count, const char* other, size_t length) const { return compare(start, count, string_view(other, length)); }
  constexpr int compare(size_t start, size_t count, string_view other, size_t from, size_t length) const {
    return compare(start, count, other.__part(from, length));
  }

  constexpr bool starts_with(string_view part) const { return this->used >= part.used && __has_at(0, part); }
  constexpr bool ends_with(string_view part) const { return this->used >= part.used && __has_at(this->used - part.used, part); }
  constexpr bool starts_with(char c) const { return this->used > 0 && this->front() == c; }
  constexpr bool ends_with(char c) const { return this->used > 0 && this->back() == c; }
  template <class T> constexpr bool contains(const T& part) const { return find(part) != npos; }

  constexpr size_t find(string_view part, size_t start = 0) const {
    for (size_t i = start; i <= this->used && part.used <= this->used - i; i++) if (__has_at(i, part)) return i;
    return npos;
  }
  constexpr size_t rfind(string_view part, size_t start = npos) const {
    if (part.used > this->used) return npos;
    for (size_t i = std::min(start, this->used - part.used); i != npos; i--) if (__has_at(i, part)) return i;
    return npos;
  }
  constexpr size_t find(char c, size_t start = 0) const { return __first(c, start, true); }
  constexpr size_t rfind(char c, size_t start = npos) const { return __last(c, start, true); }
  constexpr size_t find(const char* part, size_t start, size_t count) const { return find(string_view(part, count), start); }
  constexpr size_t rfind(const char* part, size_t start, size_t count) const { return rfind(string_view(part, count), start); }

  static constexpr bool __is_among(char c, char only) { return c == only; }
  static constexpr bool __is_among(char c, string_view set) { return set.find(c) != npos; }
  template <class Set> constexpr size_t __first(Set set, size_t start, bool among) const {
    for (size_t i = start; i < this->used; i++) if (__is_among(this->items[i], set) == among) return i;
    return npos;
  }
  template <class Set> constexpr size_t __last(Set set, size_t start, bool among) const {
    for (size_t i = start < this->used ? start : this->used - 1; i != npos; i--) if (__is_among(this->items[i], set) == among) return i;
    return npos;
  }
  constexpr size_t find_first_of(string_view set, size_t start = 0) const { return __first(set, start, true); }
  constexpr size_t find_first_of(char c, size_t start = 0) const { return __first(c, start, true); }
  constexpr size_t find_first_of(const char* set, size_t start, size_t count) const { return __first(string_view(set, count), start, true); }
  constexpr size_t find_first_not_of(string_view set, size_t start = 0) const { return __first(set, start, false); }
  constexpr size_t find_first_not_of(char c, size_t start = 0) const { return __first(c, start, false); }
  constexpr size_t find_last_of(string_view set, size_t start = npos) const { return __last(set, start, true); }
  constexpr size_t find_last_of(char c, size_t start = npos) const { return __last(c, start, true); }
  constexpr size_t find_last_not_of(string_view set, size_t start = npos) const { return __last(set, start, false); }
  constexpr size_t find_last_not_of(char c, size_t start = npos) const { return __last(c, start, false); }

  constexpr bool operator==(string_view other) const { return this->used == other.used && __has_at(0, other); }
  constexpr bool operator!=(string_view other) const { return !(*this == other); }
  constexpr bool operator<(string_view other) const { return compare(other) < 0; }
  constexpr bool operator>(string_view other) const { return compare(other) > 0; }
  constexpr bool operator<=(string_view other) const { return compare(other) <= 0; }
  constexpr bool operator>=(string_view other) const { return compare(other) >= 0; }
};
template <class Char> constexpr bool operator==(const char* a, const __text<Char>& b) { return b == a; }
template <class Char> constexpr bool operator!=(const char* a, const __text<Char>& b) { return b != a; }
template <class Char> constexpr bool operator<(const char* a, const __text<Char>& b) { return b > a; }
template <class Char> constexpr bool operator>(const char* a, const __text<Char>& b) { return b < a; }

template <class Char> constexpr bool operator<=(const char* a, const __text<Char>& b) { return b >= a; }
template <class Char> constexpr bool operator>=(const char* a, const __text<Char>& b) { return b <= a; }

struct string_view : __text<const char> {
  constexpr string_view() {}
  constexpr string_view(const char* text, size_t count) { items = text; used = count; }
  constexpr string_view(const char* text) : string_view(text, strlen(text)) {}
  constexpr string_view(const __text<char>& text) : string_view(text.items, text.used) {}
  template <class It> requires is_pointer_v<It> constexpr string_view(It first, It last) : string_view(first, size_t(last - first)) {}
  constexpr string_view substr(size_t start = 0, size_t count = npos) const { return __part(start, count); }
  constexpr void remove_prefix(size_t count) { items += count; used -= count; }
  constexpr void remove_suffix(size_t count) { used -= count; }
  constexpr void swap(string_view& other) { std::swap(*this, other); }
};
template <class... Written> using basic_string_view = __if_narrow<string_view, Written...>;

inline namespace literals {
inline namespace string_view_literals {
constexpr string_view operator""sv(const char* text, size_t count) { return string_view(text, count); }
}
}

}  // namespace std

// <string>.
namespace std {

// Iterators are pointers, and a literal 0 must not be taken for one.
template <class It> concept __text_iterator = is_pointer_v<It>;

class string : public __text<char> {
  // The storage has one byte more, for the closing zero.
  size_t room = 0;

  void start(const char* text, size_t count, size_t capacity) {
    // As much as the real one holds without the heap.
    room = capacity < 15 ? 15 : capacity;
    items = __allocate<char>(room + 1, "heap", true);
    __copy(items, text, count);
    used = count;
  }

 public:
  // Its length and its characters are unknown for the reason that `cause` is, but it still has storage of its own.
  void __obscure(long cause) {
    start("", 0, 255);
    __outside_obscure(items, room, cause);
    used = cause;
  }
  static string __unknown_text(long cause) {
    string text;
    text.__obscure(cause);
    return text;
  }

  string() { start("", 0, 0); }
  string(const char* text, size_t count) { start(text, count, count); }
  string(const char* text) : string(text, strlen(text)) {}
  string(const char* first, const char* last) : string(first, size_t(last - first)) {}
  template <__iterator It> requires (!is_convertible_v<It, const char*> && !__trait<It>("unknown"))
  string(It first, It last) : string() { for (; first != last; ++first) push_back(*first); }
  string(size_t count, char c) : string() { resize(count, c); }
  string(const string& other) { start(other.items, other.used, other.used); }
  string(string&& other) : string() { swap(other); }
  string(const string& other, size_t start, size_t count = npos) : string(other.__part(start, count)) {}
  template <same_as<string_view> View> string(View text, size_t start, size_t count) : string(text.substr(start, count)) {}
  string(initializer_list<char> characters) : string(characters.begin(), characters.size()) {}
  explicit string(string_view text) { start(text.items, text.used, text.used); }

  string& operator=(const string& other) { return assign(other.items, other.used); }
  string& operator=(string&& other) { swap(other); other.clear(); return *this; }
  string& operator=(const char* text) { return assign(text, strlen(text)); }
  string& operator=(char c) { return assign(&c, 1); }
  template <same_as<string_view> View> string& operator=(View text) { return assign(text.items, text.used); }

  string& assign(const char* text, size_t count) {
    reserve(count);
    __copy(items, text, count);
    items[used = count] = 0;
    return *this;
  }
  template <class... Args> string& assign(const Args&... args) { return *this = string(args...); }

  void swap(string& other) {
    std::swap(items, other.items);
    std::swap(used, other.used);
    std::swap(room, other.room);
  }

  const char* c_str() const { return items; }
  size_t capacity() const { return room; }
  void shrink_to_fit() {}
  void reserve(size_t count) { if (count > room) start(items, used, count < 2 * room ? 2 * room : count); }
  void resize(size_t count, char c = 0) {
    reserve(count);
    __fill(items + used, c, count > used ? count - used : 0);
    items[used = count] = 0;
  }
  void clear() { items[used = 0] = 0; }
  void push_back(char c) {
    reserve(used + 1);
    items[used] = c;
    items[++used] = 0;
  }
  void pop_back() { items[--used] = 0; }

  string& operator+=(string_view text) {
    reserve(used + text.used);
    __copy(items + used, text.items, text.used);
    items[used += text.used] = 0;
    return *this;
  }
  template <integral Char> string& operator+=(Char c) { push_back(c); return *this; }
  string& operator+=(initializer_list<char> characters) { return *this += string(characters); }
  string& append(string_view text) { return *this += text; }
  template <class First, class... Rest> requires (sizeof...(Rest) > 0) string& append(const First& first, const Rest&... rest) {
    return *this += string(first, rest...);
  }
  string substr(size_t start = 0, size_t count = npos) const { return string(items + start, __extent(start, count)); }

  string& erase(size_t start = 0, size_t count = npos) {
    count = __extent(start, count);
    __copy(items + start, items + start + count, used - start - count + 1);
    used -= count;
    return *this;
  }
  template <__text_iterator It, __text_iterator End> char* erase(It first, End last) {
    erase(size_t(first - items), size_t(last - first));
    return (char*)first;
  }
  template <__text_iterator It> char* erase(It position) { return erase(position, position + 1); }

  // The new text is copied first, since it may be a part of this string.
  template <class... Args> string& replace(size_t start, size_t count, const Args&... args) {
    string text(args...);
    erase(start, count).reserve(used + text.used);
    __copy(items + start + text.used, items + start, used - start + 1);
    __copy(items + start, text.items, text.used);
    used += text.used;
    return *this;
  }
  template <__text_iterator It, __text_iterator End, class... Args> string& replace(It first, End last, const Args&... args) {
    return replace(size_t(first - items), size_t(last - first), args...);
  }
  template <class... Args> string& insert(size_t start, const Args&... args) { return replace(start, size_t(0), args...); }
  template <__text_iterator It, class... Args> char* insert(It position, const Args&... args) {
    size_t start = position - items;
    if constexpr (sizeof...(Args) == 1) insert(start, size_t(1), args...);
    else insert(start, args...);
    return items + start;
  }

  template <class T> requires is_integral_v<T> || is_convertible_v<const T&, string_view> string operator+(const T& other) const {
    string sum = *this;
    sum += other;
    return sum;
  }
};
string operator+(const char* a, const string& b) { return string(a) + b; }
string operator+(char a, const string& b) { return string(1, a) + b; }
template <class Test> size_t erase_if(string& text, Test test) {
  size_t before = text.size();
  text.erase(std::remove_if(text.begin(), text.end(), test), text.end());
  return before - text.size();
}
size_t erase(string& text, char c) { return std::erase_if(text, __equals<char>{c}); }

template <class... Written> using basic_string = __if_narrow<string, Written...>;

inline namespace literals {
inline namespace string_literals {
string operator""s(const char* text, size_t count) { return string(text, count); }
}
}

}  // namespace std

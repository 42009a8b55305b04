// <valarray>, without its comparisons, masks and indirect arrays. Each operation gives a new array.
namespace std {

struct slice {
  size_t first, count, step;
  slice(size_t start, size_t size, size_t stride) : first(start), count(size), step(stride) {}
};

template <class T> struct slice_array {
  T* items;
  slice part;
  template <class U> void operator=(const U& other) const { for (size_t i = 0; i < part.count; i++) items[i * part.step] = __element(other, i); }
};

template <class T> constexpr bool __is_valarray = false;
template <class T> constexpr bool __is_valarray<valarray<T>> = true;
template <class T> auto __element(const T& value, size_t i) {
  if constexpr (__is_valarray<T>) return value[i];
  else return value;
}

template <class T> struct valarray : __sequence<T> {
  valarray() {}
  explicit valarray(size_t count) { resize(count); }
  valarray(const T& value, size_t count) { resize(count, value); }
  valarray(const T* first, size_t count) : valarray(count) { std::copy_n(first, count, this->items); }
  valarray(initializer_list<T> values) : valarray(values.begin(), values.size()) {}
  valarray(const valarray& other) : valarray(other.items, other.used) {}
  valarray(const slice_array<T>& other) : valarray(other.part.count) { for (size_t i = 0; i < this->used; i++) this->items[i] = other.items[i * other.part.step]; }
  valarray& operator=(valarray other) { this->items = other.items; this->used = other.used; return *this; }
  valarray& operator=(const T& value) { std::fill_n(this->items, this->used, value); return *this; }
  void resize(size_t count, T value = T()) { this->items = __allocate<T>(count, "heap", false); this->used = count; *this = value; }

  T& operator[](size_t i) const { return this->items[i]; }
  slice_array<T> operator[](slice part) const { return {this->items + part.first, part}; }
  T sum() const { return std::accumulate(this->begin(), this->end(), T()); }
  T min() const { return *std::min_element(this->begin(), this->end()); }
  T max() const { return *std::max_element(this->begin(), this->end()); }
  template <class F> valarray apply(F f) const { return valarray(*this).__update(T(), [&](T& item, T) { item = f(item); }); }
  valarray operator-() const { return apply(negate<T>()); }
  valarray shift(int n) const {
    valarray shifted(this->used);
    for (size_t i = 0; i < this->used; i++) if (i + n < this->used) shifted[i] = this->items[i + n];
    return shifted;
  }
  valarray cshift(int n) const {
    valarray turned = *this;
    long count = this->used;
    if (count > 0) std::rotate(turned.begin(), turned.begin() + (n % count + count) % count, turned.end());
    return turned;
  }

  template <class U, class F> valarray& __update(const U& other, F f) {
    for (size_t i = 0; i < this->used; i++) f(this->items[i], __element(other, i));
    return *this;
  }
  template <class U> valarray& operator+=(const U& other) { return __update(other, [](T& a, const T& b) { a += b; }); }
  template <class U> valarray& operator-=(const U& other) { return __update(other, [](T& a, const T& b) { a -= b; }); }
  template <class U> valarray& operator*=(const U& other) { return __update(other, [](T& a, const T& b) { a *= b; }); }
  template <class U> valarray& operator/=(const U& other) { return __update(other, [](T& a, const T& b) { a /= b; }); }
  template <class U> valarray& operator%=(const U& other) { return __update(other, [](T& a, const T& b) { a %= b; }); }
  template <class U> valarray& operator&=(const U& other) { return __update(other, [](T& a, const T& b) { a &= b; }); }
  template <class U> valarray& operator|=(const U& other) { return __update(other, [](T& a, const T& b) { a |= b; }); }
  template <class U> valarray& operator^=(const U& other) { return __update(other, [](T& a, const T& b) { a ^= b; }); }
  template <class U> valarray& operator<<=(const U& other) { return __update(other, [](T& a, const T& b) { a <<= b; }); }
  template <class U> valarray& operator>>=(const U& other) { return __update(other, [](T& a, const T& b) { a >>= b; }); }
  friend valarray operator+(valarray a, const valarray& b) { return a += b; }
  friend valarray operator+(valarray a, const T& b) { return a += b; }
  friend valarray operator+(const T& a, const valarray& b) { return valarray(a, b.size()) += b; }
  friend valarray operator-(valarray a, const valarray& b) { return a -= b; }
  friend valarray operator-(valarray a, const T& b) { return a -= b; }
  friend valarray operator-(const T& a, const valarray& b) { return valarray(a, b.size()) -= b; }
  friend valarray operator*(valarray a, const valarray& b) { return a *= b; }
  friend valarray operator*(valarray a, const T& b) { return a *= b; }
  friend valarray operator*(const T& a, const valarray& b) { return valarray(a, b.size()) *= b; }
  friend valarray operator/(valarray a, const valarray& b) { return a /= b; }
  friend valarray operator/(valarray a, const T& b) { return a /= b; }
  friend valarray operator/(const T& a, const valarray& b) { return valarray(a, b.size()) /= b; }
  friend valarray operator%(valarray a, const valarray& b) { return a %= b; }
  friend valarray operator%(valarray a, const T& b) { return a %= b; }
  friend valarray operator%(const T& a, const valarray& b) { return valarray(a, b.size()) %= b; }
};

}  // namespace std

// `std::complex` and `ac_complex`. A result's parts have the types that the arithmetic gives, as `ac_complex` needs.
namespace __maths {

template <template <class> class Complex, class T> struct __complex {
  using value_type = T;
  using element_type = T;
  T _r, _i;

  template <class U> static constexpr Complex<U> of(U real, U imaginary) { return Complex<U>(real, imaginary); }
  constexpr Complex<T>& become(const Complex<T>& other) { _r = other._r; _i = other._i; return static_cast<Complex<T>&>(*this); }

  constexpr T& real() { return _r; }
  constexpr T& imag() { return _i; }
  constexpr const T& real() const { return _r; }
  constexpr const T& imag() const { return _i; }
  constexpr Complex<T> conj() const { return Complex<T>(_r, -_i); }
  constexpr auto mag_sqr() const { return _r * _r + _i * _i; }
  template <class U> constexpr auto __plainly_over(const Complex<U>& z) const {
    auto scale = z.mag_sqr();
    return Complex<decltype(_r / z._r)>((_r * z._r + _i * z._i) / scale, (_i * z._r - _r * z._i) / scale);
  }

  constexpr auto operator-() const { return of(-_r, -_i); }
  template <class U> constexpr auto operator+(const Complex<U>& z) const { return of(_r + z._r, _i + z._i); }
  template <class U> constexpr auto operator-(const Complex<U>& z) const { return of(_r - z._r, _i - z._i); }
  template <class U> constexpr auto operator*(const Complex<U>& z) const { return Complex<decltype(_r * z._r - _i * z._i)>(_r * z._r - _i * z._i, _r * z._i + _i * z._r); }
  template <class U> constexpr auto operator/(const Complex<U>& z) const { return static_cast<const Complex<T>&>(*this).__over(z); }
  template <class U> constexpr auto operator+(const U& x) const { return Complex<decltype(_r + x)>(_r + x, _i); }
  template <class U> constexpr auto operator-(const U& x) const { return Complex<decltype(_r - x)>(_r - x, _i); }
  template <class U> constexpr auto operator*(const U& x) const { return of(_r * x, _i * x); }
  template <class U> constexpr auto operator/(const U& x) const { return of(_r / x, _i / x); }
  template <class U> constexpr Complex<T>& operator+=(const U& other) { return become(*this + other); }
  template <class U> constexpr Complex<T>& operator-=(const U& other) { return become(*this - other); }
  template <class U> constexpr Complex<T>& operator*=(const U& other) { return become(*this * other); }
  template <class U> constexpr Complex<T>& operator/=(const U& other) { return become(*this / other); }
  constexpr bool operator==(const Complex<T>& z) const { return _r == z._r && _i == z._i; }
  constexpr bool operator!=(const Complex<T>& z) const { return _r != z._r || _i != z._i; }

  friend constexpr auto operator+(const T& x, const Complex<T>& z) { return z + x; }
  friend constexpr auto operator-(const T& x, const Complex<T>& z) { return -z + x; }
  friend constexpr auto operator*(const T& x, const Complex<T>& z) { return z * x; }
  friend constexpr auto operator/(const T& x, const Complex<T>& z) { return Complex<T>(x) / z; }
};

template <class T> constexpr T real(std::complex<T> z) { return z._r; }
template <class T> constexpr T imag(std::complex<T> z) { return z._i; }
template <class T> constexpr T norm(std::complex<T> z) { return z.mag_sqr(); }
template <class T> constexpr T abs(std::complex<T> z) { return hypot(z._r, z._i); }
template <class T> constexpr T arg(std::complex<T> z) { return atan2(z._i, z._r); }
template <class T> constexpr std::complex<T> conj(std::complex<T> z) { return z.conj(); }
template <class T> constexpr std::complex<T> polar(T length, T angle) { return {length * cos(angle), length * sin(angle)}; }
template <class T> constexpr std::complex<T> exp(std::complex<T> z) { return polar(exp(z._r), z._i); }

}  // namespace __maths

namespace std {
template <class T> struct complex : __complex<complex, T> {
  using __complex<complex, T>::real;
  using __complex<complex, T>::imag;
  constexpr complex(T r = T(), T i = T()) { this->_r = r; this->_i = i; }
  template <class U> constexpr complex(const complex<U>& z) : complex(T(z._r), T(z._i)) {}
  constexpr void real(T r) { this->_r = r; }
  constexpr void imag(T i) { this->_i = i; }

  // As GCC divides: a `float` in `double`, and a wider type by the ratio of the divisor's parts.
  constexpr complex __over(const complex& z) const {
    T a = this->_r, b = this->_i, c = z._r, d = z._i;
    if constexpr (is_same_v<T, float>) return complex<double>(a, b).__plainly_over(complex<double>(c, d));
    else if constexpr (!is_floating_point_v<T>) return this->__plainly_over(z);
    else if (fabs(c) < fabs(d)) return {(a * (c / d) + b) / (c * (c / d) + d), (b * (c / d) - a) / (c * (c / d) + d)};
    else return {(b * (d / c) + a) / (d * (d / c) + c), (b - a * (d / c)) / (d * (d / c) + c)};
  }
};
}  // namespace std

template <class T> struct ac_complex : __complex<ac_complex, T> {
  ac_complex() = default;
  constexpr ac_complex(T r, T i = T(0)) { this->_r = r; this->_i = i; }
  template <class U> constexpr ac_complex(const ac_complex<U>& z) : ac_complex(T(z._r), T(z._i)) {}
  template <class U> constexpr auto __over(const ac_complex<U>& z) const { return this->__plainly_over(z); }
  constexpr auto conj() const { return ac_complex<decltype(-this->_i)>(this->_r, -this->_i); }
  constexpr ac_complex<ac_int<2, true>> sign_conj() const { return {(this->_r > 0) - (this->_r < 0), (this->_i < 0) - (this->_i > 0)}; }
  constexpr T& r() { return this->_r; }
  constexpr T& i() { return this->_i; }
  constexpr const T& r() const { return this->_r; }
  constexpr const T& i() const { return this->_i; }
  constexpr void set_r(T r) { this->_r = r; }
  constexpr void set_i(T i) { this->_i = i; }
};

namespace std {
inline namespace literals {
inline namespace complex_literals {
template <class T> constexpr complex<double> operator""i(T imaginary) { return {0, double(imaginary)}; }
template <class T> constexpr complex<float> operator""if(T imaginary) { return {0, float(imaginary)}; }
}
}
}  // namespace std

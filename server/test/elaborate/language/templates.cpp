#include <array>
#include <concepts>
#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

template <int N> struct Factorial { static constexpr int value = N * Factorial<N - 1>::value; };
template <> struct Factorial<0> { static constexpr int value = 1; };
CHECK(Factorial<6>::value == 720);

template <class T> struct Kind { enum { value = 0 }; };
template <class T> struct Kind<T *> { enum { value = 1 }; };
template <class T> struct Kind<const T *> { enum { value = 2 }; };
template <class T, std::size_t N> struct Kind<T[N]> { enum { value = 10 + N }; };
template <class R, class... A> struct Kind<R(A...)> { enum { value = 20 + sizeof...(A) }; };
template <template <class...> class L, class... Ts> struct Kind<L<Ts...>> { enum { value = 30 + sizeof...(Ts) }; };
template <class... Ts> struct List {};
CHECK(Kind<int>::value == 0 && Kind<int *>::value == 1 && Kind<const int *>::value == 2);
CHECK(Kind<char[4]>::value == 14 && Kind<int(char, long)>::value == 22 && Kind<List<int, int, int>>::value == 33);

template <class... Ts> struct Count;
template <> struct Count<> : std::integral_constant<int, 0> {};
template <class T, class... Rest> struct Count<T, Rest...> : std::integral_constant<int, 1 + Count<Rest...>::value> {};
CHECK(Count<int, char, void>::value == 3 && Count<int>{} == 1 && Count<>()() == 0);

template <int... N> constexpr int kLeft = (100 - ... - N);
template <int... N> constexpr int kRight = (N - ... - 100);
template <bool... B> constexpr bool kAll = (B && ...);
CHECK(kLeft<1, 2, 3> == 94 && kRight<1, 2, 3> == -98 && kAll<> && !kAll<true, false>);

template <class T> constexpr int kWidth = 8 * sizeof(T);
template <> constexpr int kWidth<bool> = 1;
template <class T> constexpr int kWidth<T *> = 48;
CHECK(kWidth<short> == 16 && kWidth<bool> == 1 && kWidth<char *> == 48);

template <class T, class = void> struct HasSize : std::false_type {};
template <class T> struct HasSize<T, std::void_t<decltype(std::declval<T>().size())>> : std::true_type {};
struct Plain {};
CHECK(HasSize<std::array<int, 2>>::value && !HasSize<int>::value && !HasSize<Plain>::value);

template <class T, std::enable_if_t<std::is_integral_v<T>, int> = 0> constexpr int Sort(T) { return 1; }
template <class T, std::enable_if_t<!std::is_integral_v<T>, int> = 0> constexpr int Sort(T) { return 2; }
template <class T> constexpr typename std::enable_if<(sizeof(T) > 4), int>::type Wide(T) { return 1; }
constexpr int Wide(...) { return 0; }
CHECK(Sort(1) == 1 && Sort(1.0) == 2 && Wide(1L) == 1 && Wide('c') == 0);

template <class T> constexpr auto Probe(T t, int) -> decltype(t.depth, 1) { return 1; }
template <class T> constexpr int Probe(T, long) { return 0; }
struct Deep { int depth = 0; };
CHECK(Probe(Deep{}, 0) == 1 && Probe(Plain{}, 0) == 0);

template <class T> constexpr int Order(T) { return 0; }
template <class T> constexpr int Order(T *) { return 1; }
template <class T> constexpr int Order(List<T>) { return 2; }
template <class T, class... Ts> constexpr int Order(List<T, Ts...>) { return 3; }
constexpr int Order(char) { return 4; }
CHECK(Order(1) == 0 && Order((int *)nullptr) == 1 && Order(List<int>{}) == 2 && Order(List<int, int>{}) == 3 && Order('c') == 4);

constexpr int Sum() { return 0; }
template <class T, class... Ts> constexpr int Sum(T first, Ts... rest) { return first + Sum(rest...); }
template <class T> constexpr int Last(T only) { return only; }
template <class T, class... Ts> constexpr int Last(T, Ts... rest) { return Last(rest...); }
CHECK(Sum(1, 2L, 'a') == 100 && Last(1, 2, 3) == 3);

template <int N> constexpr int Special() { return N; }
template <> constexpr int Special<3>() { return -3; }
template <class T> constexpr int ByType(T) { return 0; }
template <> constexpr int ByType(double) { return 1; }
CHECK(Special<2>() == 2 && Special<3>() == -3 && ByType(1) == 0 && ByType(1.0) == 1);

template <class T, int N = 4> struct Outer {
  template <int M> struct Inner { static constexpr int value = N * M; };
  template <class U> static constexpr int Size();
  constexpr int Twice() const;
  static const int kLater;
  struct Nested;
  T item{};
};
template <class U, int K> template <class V> constexpr int Outer<U, K>::Size() { return K * sizeof(V); }
template <class U, int K> constexpr int Outer<U, K>::Twice() const { return 2 * K + item; }
template <class U, int K> struct Outer<U, K>::Nested { static constexpr int value = K + 1; };
template <class O> constexpr int kInner = O::template Inner<3>::value;
CHECK(kInner<Outer<int>> == 12 && Outer<int, 2>::Size<long>() == 16 && Outer<char, 5>{}.Twice() == 10 && Outer<int>::Nested::value == 5);

template <class T, class U = T *, int N = sizeof(U)> struct Defaults;
template <class T, class U, int N> struct Defaults { static constexpr int value = N; };
CHECK(Defaults<char>::value == 8 && std::is_same_v<Defaults<int>, Defaults<int, int *, 8>>);

template <auto V> struct Auto { using type = decltype(V); };
enum class Mode : unsigned char { kOff, kOn = 7 };
CHECK(std::is_same_v<Auto<'c'>::type, char> && std::is_same_v<Auto<Mode::kOn>::type, Mode> && !std::is_same_v<Auto<1>, Auto<1L>>);

struct Shape { int rows, columns; };
template <Shape S> constexpr int kArea = S.rows * S.columns;
CHECK(kArea<Shape{3, 4}> == 12);

constexpr int Triple(int x) { return 3 * x; }
template <int (*F)(int)> constexpr int Apply(int x) { return F(x); }
template <auto &F> constexpr int ApplyRef(int x) { return F(x); }
CHECK(Apply<Triple>(2) == 6 && Apply<&Triple>(3) == 9 && ApplyRef<Triple>(4) == 12);

template <class T, std::size_t N> constexpr std::size_t Length(const T (&)[N]) { return N; }
constexpr int kPrimes[] = {2, 3, 5, 7, 11};
template <class T> constexpr bool IsLvalue(T &&) { return std::is_lvalue_reference_v<T>; }
CHECK(Length(kPrimes) == 5 && IsLvalue(kPrimes[0]) && !IsLvalue(1));

template <std::size_t... I> constexpr auto Squares(std::index_sequence<I...>) { return std::array<int, sizeof...(I)>{int(I * I)...}; }
CHECK(Squares(std::make_index_sequence<5>{})[4] == 16);

template <class T> struct Box { T value; constexpr Box(T v) : value(v) {} };
template <class A, class B> struct Both { A a; B b; };
template <class T> struct Guided { constexpr Guided(int) {} };
Guided(int) -> Guided<long>;
CHECK(std::is_same_v<decltype(Box(1.0)), Box<double>> && Both{1, 'c'}.b == 'c' && std::is_same_v<decltype(Guided(1)), Guided<long>>);

template <class... Fs> struct Overloaded : Fs... { using Fs::operator()...; };
template <class... Fs> Overloaded(Fs...) -> Overloaded<Fs...>;
constexpr auto kVisit = Overloaded{[](int) { return 1; }, [](double) { return 2; }};
CHECK(kVisit(0) == 1 && kVisit(0.5) == 2);

template <class Derived> struct Crtp { constexpr int Get() const { return static_cast<const Derived *>(this)->n; } };
struct Leaf : Crtp<Leaf> { int n = 9; };
template <class T> constexpr int ThroughBase(const Crtp<T> &base) { return base.Get(); }
CHECK(ThroughBase(Leaf{}) == 9);

template <class T> concept Small = sizeof(T) <= 2;
template <class T> concept Addable = requires(T a) { a + a; { a - a } -> std::convertible_to<int>; };
template <class T> concept Typed = requires { typename T::type; };
constexpr int Pick(Small auto) { return 1; }
constexpr int Pick(auto) { return 0; }
template <Addable T> constexpr int Add(T) { return 1; }
template <class T> constexpr int Add(T) { return 0; }
template <int N> constexpr int Down() requires(N == 0) { return 0; }
template <int N> constexpr int Down() requires(N > 0) { return 1 + Down<N - 1>(); }
template <class T> struct Sized { static constexpr int value = 0; };
template <Small T> struct Sized<T> { static constexpr int value = 1; };
CHECK(Pick('c') == 1 && Pick(1) == 0 && Add(1) == 1 && Add(Plain{}) == 0 && Down<5>() == 5);
CHECK(Typed<std::true_type> && !Typed<Plain> && Sized<char>::value == 1 && Sized<int>::value == 0);

template <template <int> class F, int... N> constexpr int kTotal = (F<N>::value + ...);
template <int N> using Next = std::integral_constant<int, N + 1>;
CHECK(kTotal<Factorial, 2, 3> == 8 && kTotal<Next, 1, 2> == 5);

template <class A, class B> struct Zip;
template <int... A, int... B> struct Zip<std::integer_sequence<int, A...>, std::integer_sequence<int, B...>> { static constexpr int value = ((A * B) + ...); };
CHECK(Zip<std::integer_sequence<int, 1, 2>, std::integer_sequence<int, 3, 4>>::value == 11);
CHECK(std::is_same_v<std::tuple_element_t<1, std::tuple<int, char>>, char> && std::get<1>(std::make_tuple(1, 5)) == 5);

template <class T> constexpr int Alike(T, T) { return 1; }
template <class T> constexpr int Alike(const List<T> &, const List<T> &) { return 2; }
constexpr int AlikeLists() { List<int> list; return Alike(list, list); }
CHECK(AlikeLists() == 2 && Alike(1, 1) == 1);

template <int Index, class T> struct Slot { T value; };
template <class Indices, class... Ts> struct Flat;
template <int... Indices, class... Ts> struct Flat<std::integer_sequence<int, Indices...>, Ts...> : Slot<Indices, Ts>... {
  constexpr Flat(Ts... values) : Slot<Indices, Ts>{values}... {}
};
template <int Index, class T> constexpr T SlotAt(const Slot<Index, T> &slot) { return slot.value; }
CHECK(SlotAt<1>(Flat<std::integer_sequence<int, 0, 1>, int, char>(1, 2)) == 2);

template <int Stage> struct Step { constexpr int Cost() const { return 1; } };
template <> constexpr int Step<0>::Cost() const { return 9; }
CHECK(Step<0>().Cost() == 9 && Step<1>().Cost() == 1);

template <int I, int N> constexpr std::enable_if_t < I<N, int> Below() { return N - I; }
CHECK(Below<1, 4>() == 3);

template <class T> struct Scaled { T value; constexpr Scaled(T given) : value(2 * given) {} };
template <class T> constexpr T AddScaled(T plain, Scaled<std::type_identity_t<T>> scaled) { return plain + scaled.value; }
CHECK(AddScaled(1, 3) == 7);

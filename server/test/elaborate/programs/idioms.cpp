#include "cases.hpp"

struct Scope { std::function<void()> leave; ~Scope() { leave(); } };
template <class F> struct Finally { F f; ~Finally() { f(); } };
template <class F> Finally(F) -> Finally<F>;
int Leaves(int& n) { Finally guard{[&] { n *= 2; }}; n += 1; return n; }
struct Single { static Single& Get() { static Single one; return one; } int n = 3; };
struct Builder { int total = 0; Builder& Add(int x) { total = total * 10 + x; return *this; } Builder Copy() const { return *this; } };
struct Machine { int n = 0; std::function<int()> step = [this] { return ++n; }; };

CASE(guards_and_builders) {
  int n = 1;
  { Scope scope{[&] { n += 10; }}; n *= 3; }
  SEE(n); SEE(Leaves(n)); SEE(n); Single::Get().n++; SEE(Single::Get().n);
  int i = 1; SEE(Builder().Add(i++).Add(i++).Copy().Add(i).total);
  auto machine = Machine(); machine.step(); SEE(machine.n);
  Builder all[2]; i = 0; all[i].Add(++i); SEE(all[0].total);
}

struct Buffer {
  int* data; size_t size;
  explicit Buffer(size_t n) : data(new int[n]()), size(n) {}
  Buffer(const Buffer& o) : Buffer(o.size) { std::memcpy(data, o.data, size * sizeof(int)); }
  Buffer(Buffer&& o) noexcept : data(std::exchange(o.data, nullptr)), size(std::exchange(o.size, 0)) {}
  Buffer& operator=(Buffer o) { std::swap(data, o.data); std::swap(size, o.size); return *this; }
  ~Buffer() { delete[] data; }
  int& operator[](size_t i) { return data[i]; }
};
Buffer Pick(bool first) { Buffer a(1), b(2); if (first) return a; return b; }
const Buffer& Same(const Buffer& b) { return b; }
Buffer Copied(Buffer& b) { return b; }
struct Pimpl { struct Impl; std::unique_ptr<Impl> impl; Pimpl(); ~Pimpl(); int Get(); };
struct Pimpl::Impl { int n = 8; };
Pimpl::Pimpl() : impl(std::make_unique<Impl>()) {}
Pimpl::~Pimpl() = default;
int Pimpl::Get() { return impl->n; }
struct Tree { int value; std::vector<Tree> children; int Sum() const { int s = value; for (auto& c : children) s += c.Sum(); return s; } };
struct Chain { int value; std::unique_ptr<Chain> next; };
struct Trie { std::map<char, Trie> next; int words = 0; };

CASE(ownership) {
  Buffer a(3), b = a; b[0] = 4; a = b; b[0] = 5; a = a; SEE(a[0]);
  Buffer c = std::move(a); SEE(a.size); SEE(Pick(false).size); Buffer d = Same(c), e = Copied(c); d[0]++; e[0]++; SEE(c[0]);
  SEE(Pimpl().Get());
  Tree tree{1, {{2, {}}, {3, {{4, {}}}}}}, copy = tree; copy.children[1].value = 0; SEE(tree.Sum());
  std::unique_ptr<Chain> head; for (int i = 0; i < 3; i++) head.reset(new Chain{i, std::move(head)});
  head = std::move(head->next); SEE(head->value);
  Trie trie; for (std::string word : {"ab", "ac", "b"}) { Trie* at = &trie; for (char ch : word) at = &at->next[ch]; at->words++; }
  SEE(trie.next['a'].next.size());
}

enum class Flag : unsigned { none, a = 1, b = 2 };
constexpr Flag operator|(Flag x, Flag y) { return Flag(unsigned(x) | unsigned(y)); }
enum Color { red, green = 5, blue, count };
Color& operator++(Color& c) { return c = Color(c + 1); }
struct Tagged { enum { number, text } kind; union { int n; char s[8]; }; };
struct Message { int length; char body[]; };
#pragma pack(push, 2)
struct Wire { char kind; uint32_t address; };
#pragma pack(pop)
typedef struct { uint8_t kind; uint16_t length; } __attribute__((packed)) Packed;
struct Trailing { char c; long l; } __attribute__((packed));
struct Aligned { char c; alignas(16) char d; alignas(double) char e; };
typedef int AlignedInt __attribute__((aligned(16)));
struct WithAligned { char c; AlignedInt n; };
enum __attribute__((packed)) Tiny { tiny = 1 };
struct Empty {};
struct Squeezed { [[no_unique_address]] Empty empty; int n; };

CASE(records) {
  SEE(Flag::a | Flag::b); Color c = green; SEE(++c); SEE(count);
  Tagged t{Tagged::text, {}}; std::strcpy(t.s, "ab"); SEE(t.n);
  Message* m = (Message*)std::malloc(sizeof(Message) + 4); m->body[3] = 7; SEE(sizeof(Message)); SEE(m->body[3]);
  unsigned char bytes[] = {1, 0, 2, 3, 0, 0}; SEE(reinterpret_cast<Wire*>(bytes)->address); SEE(reinterpret_cast<Packed*>(bytes + 1)->length);
  SEE(sizeof(Wire)); SEE(sizeof(Packed)); SEE(sizeof(Trailing)); SEE(offsetof(Aligned, e)); SEE(sizeof(Squeezed)); SEE(sizeof(Empty[3]));
  union { int whole; char part; }; whole = 0x141; SEE(part);
}
CASE(attributes_on_aliases_and_enumerations) { SEE(sizeof(WithAligned)); SEE(sizeof(Tiny)); }
CASE(sizes_of_library_types) {
  SEE(sizeof(std::vector<int>)); SEE(sizeof(std::unique_ptr<int>)); SEE(sizeof(std::shared_ptr<int>)); SEE(sizeof(std::optional<short>)); SEE(sizeof(std::pair<char, int>));
  SEE(sizeof(std::array<short, 3>)); SEE(sizeof(std::complex<float>)); SEE(sizeof(std::span<int>)); SEE(sizeof(std::string_view));
  SEE(sizeof(std::bitset<3>)); SEE(sizeof(std::tuple<char, char, int>)); SEE(sizeof(std::tuple<int, char, char>)); SEE(sizeof(std::tuple<char, int, char>));
}

constexpr auto MakeTable() { std::array<int, 5> t{}; std::iota(t.begin(), t.end(), 1); std::sort(t.rbegin(), t.rend()); return t; }
struct Literal { constexpr virtual int Get() const { return 1; } };
struct Other : Literal { constexpr int Get() const override { return 2; } };
constexpr Other other;
constexpr int Grown() { std::vector<int> v; for (int i = 0; i < 5; i++) v.push_back(i); return v.size(); }

CASE(constants) {
  std::array<int, MakeTable()[0]> sized; SEE(sized.size());
  SEE(std::integral_constant<int, static_cast<const Literal&>(other).Get()>::value);
  constexpr int grown = Grown(); SEE(grown);
  const int fixed = 4; int copy = fixed; const int snapshot = copy; copy++; SEE(snapshot);
  volatile int shaky = 1; shaky = shaky + 1; SEE(shaky);
}

int Apply(int (&f)(int), int x) { return f(x); }
int Twice(int x) { return 2 * x; }
int (*Choose(int))(int) { return Twice; }
int Rows(int grid[][3]) { return grid[1][0] + sizeof(grid); }
int& Slot(int* all, int i) { return all[i]; }

CASE(functions_and_arrays) {
  int grid[2][3] = {{1}, {4}}, (*row)[3] = grid;
  SEE(Apply(Twice, 2)); SEE(Choose(0)(3)); SEE(Rows(grid)); SEE((++row)[0][0]); Slot(grid[0], 2) += 5; SEE(*(&grid[0][0] + 2));
  int* p = grid[0]; *p++ = 7; *p++ += 2; SEE(p - grid[0]); SEE(grid[0][1]); int x = 1, y; x = y = x + 1; (x += 2) *= 3; ++++x; SEE(x + y);
  SEE(({ int t = 3; t * t; })); const char* words[] = {"a", "bc", nullptr}; int n = 0; for (auto w = words; *w; ++w) n += std::strlen(*w); SEE(n);

}

CASE(futures) {
  auto failing = std::async(std::launch::async, []() -> int { throw 3; });
  try { failing.get(); } catch (int n) { SEE(n); }
}

CASE(condition_variables) {
  std::mutex mutex; std::condition_variable changed; std::queue<int> jobs; bool done = false; int total = 0;
  std::thread worker([&] {
    for (std::unique_lock lock(mutex);;) {
      changed.wait(lock, [&] { return done || !jobs.empty(); });
      if (jobs.empty()) return;
      total += jobs.front(); jobs.pop(); changed.notify_all();
    }
  });
  for (int i = 1; i < 4; i++) { std::unique_lock<std::mutex> lock(mutex); jobs.push(i); changed.notify_one(); while (!jobs.empty()) changed.wait(lock); }
  { std::scoped_lock lock(mutex); done = true; }
  changed.notify_all(); worker.join();
  std::lock_guard guard(mutex);
  SEE(total);
}

CASE(deferred_work) { int n = 1; auto later = std::async(std::launch::deferred, [&] { return n; }); n = 2; SEE(later.get()); }

template <bool Safe> struct Element {
  static inline int copies, moves, assignments;
  int n;
  Element(int n) : n(n) {}
  Element(const Element& o) : n(o.n) { copies++; }
  Element(Element&& o) noexcept(Safe) : n(std::exchange(o.n, 0)) { moves++; }
  Element& operator=(Element&& o) { assignments++; n = o.n; return *this; }
};
template <class T> void Grow() {
  std::vector<T> all;
  for (int i = 1; i < 5; i++) all.emplace_back(i);
  all.push_back(all[0]); all.erase(all.begin() + 1);
  SEE(T::copies); SEE(T::moves); SEE(T::assignments); SEE(all.back().n); SEE(std::is_nothrow_move_constructible_v<T>);
}
struct Sealed final {};

CASE(noexcept_decides_between_moving_and_copying) {
  Grow<Element<true>>(); Grow<Element<false>>();
  SEE(noexcept(Twice(1))); SEE(noexcept(1 + 2)); SEE(std::is_nothrow_default_constructible_v<int>); SEE(std::is_final_v<Sealed>); SEE(std::is_final_v<Empty>);
}

int width = 3;
int area = width * width;
int Doubled() { width = 10; return 2 * area; }
int doubled = Doubled();
int perimeter = 4 * width;
struct Limits { static inline int most = doubled + 1; static int least; };
int Limits::least = Limits::most - perimeter;
std::string title = "abc";
size_t title_length = title.size();

CASE(globals_start_in_order) { SEE(Limits::least); SEE(title_length); SEE(perimeter); SEE(doubled); }

CASE(execution_policies) {
  std::vector<int> v{3, 1, 2};
  std::sort(std::execution::seq, v.begin(), v.end());
  SEE(v[0]); SEE(std::reduce(std::execution::seq, v.begin(), v.end(), 4));
  std::map<int, Buffer> buffers; buffers.emplace(std::piecewise_construct, std::forward_as_tuple(1), std::forward_as_tuple(5)); SEE(buffers.at(1).size);
}

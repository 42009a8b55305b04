#include "cases.hpp"

struct Counted {
  static inline int alive = 0;
  int value;
  Counted(int v = 0) : value(v) { alive++; }
  Counted(const Counted& other) : value(other.value) { alive++; }
  Counted& operator=(const Counted&) = default;
  ~Counted() { alive--; }
  int Plus(int x) const { return value + x; }
};
void Bump(int& x, int by) { x += by; }

CASE(functions) {
  std::function<int()> next = [n = 0]() mutable { return ++n; };
  next();
  auto copy = next;
  copy(); copy();
  SEE(next()); SEE(copy());
  auto moved = std::move(copy); SEE(bool(copy));
  { std::function<int(int)> holder = [c = Counted(4)](int x) { return c.Plus(x); }; auto again = holder; SEE(Counted::alive); SEE(again(1)); }
  SEE(Counted::alive);
  int total = 0;
  std::bind(Bump, total, 5)(); std::bind(Bump, std::ref(total), std::placeholders::_2)(0, 7); SEE(total);
  SEE(std::bind(&Counted::Plus, Counted(3), std::bind(std::multiplies<int>(), std::placeholders::_1, 2))(4));
  std::function<int(int)> factorial = [&](int n) { return n < 2 ? 1 : n * factorial(n - 1); };
  SEE(factorial(5)); SEE(std::invoke(&Counted::value, Counted(8))); SEE(std::mem_fn(&Counted::Plus)(Counted(1), 2));
}

auto Keeper(std::vector<int> items) { return [=](int i) { return items[i]; }; }

CASE(captures_are_copies) {
  std::vector<int> v{1, 2};
  std::string text = "ab";
  auto sum = [=] { return v[0] + v[1] + text[0]; };
  auto grow = [v]() mutable { v[0] += 10; v.push_back(0); return v[0] + v.size(); };
  v[0] = 100; text[0] = 'z';
  auto twin = grow;
  SEE(sum()); SEE(grow()); SEE(grow()); SEE(twin()); SEE(v[0]); SEE(Keeper(v)(1));
  auto owner = std::make_unique<Counted>(6);
  { auto taker = [p = std::move(owner)] { return p->value; }; SEE(owner == nullptr); SEE(taker()); }
  SEE(Counted::alive);
  auto shared = std::make_shared<int>(1);
  { auto outer = [shared] { return [=] { return shared.use_count(); }; }; SEE(outer()()); }
  SEE(shared.use_count());
}

struct Node : std::enable_shared_from_this<Node> { Counted counted; std::weak_ptr<Node> parent; virtual ~Node() {} };
struct Leaf : Node { int weight = 3; };

CASE(smart_pointers) {
  int closed = 0;
  { std::unique_ptr<int, std::function<void(int*)>> handle(new int(4), [&](int* p) { closed += *p; delete p; }); }
  { std::shared_ptr<int> handle(new int(5), [&](int* p) { closed += *p; }); auto second = handle; }
  SEE(closed);
  { auto many = std::make_unique<Counted[]>(3); SEE(Counted::alive); }
  SEE(Counted::alive);
  std::shared_ptr<Node> root = std::make_shared<Leaf>();
  std::weak_ptr<Node> watcher = root;
  SEE(root.use_count()); SEE(root->shared_from_this().use_count()); SEE(std::dynamic_pointer_cast<Leaf>(root)->weight);
  auto taken = std::move(root); SEE(root == nullptr); SEE(watcher.lock().use_count());
  taken.reset(); SEE(watcher.expired()); SEE(Counted::alive);
}

template <class... F> struct Overloaded : F... { using F::operator()...; };
template <class... F> Overloaded(F...) -> Overloaded<F...>;

CASE(vocabulary_types) {
  std::optional<std::vector<int>> list = std::vector<int>{1};
  auto other = list; other->push_back(2); auto taken = std::move(other);
  SEE(list->size()); SEE(other.has_value()); SEE(std::optional<int>() < 3); list = std::nullopt; SEE(list.value_or(*taken).size());
  std::variant<int, std::string, double> v = "text";
  auto kind = Overloaded{[](int) { return 1ul; }, [](const std::string& s) { return s.size(); }, [](auto) { return 9ul; }};
  SEE(std::visit(kind, v)); v = 2.f; SEE(std::visit(kind, v)); SEE(v == decltype(v)(2.0));
  std::any any = 5; auto again = any; std::any_cast<int&>(again)++;
  SEE(std::any_cast<int>(any)); SEE(std::any_cast<long>(&any) == nullptr); any = Counted(2); SEE(Counted::alive); any.reset(); SEE(Counted::alive);
  int a = 1, b = 2, c = 3, d = 4;
  std::tie(a, b) = std::make_tuple(b, a + b); SEE(a * 10 + b);
  std::tie(a, b) = std::tie(c, d); SEE(a * 10 + b);
  std::pair<int&, int> held{a, 0}; held = std::pair<int&, int>{b, 1}; SEE(a);
  SEE(std::tuple(1, 2.5) >= std::tuple(1, 2)); SEE(std::to_integer<int>(std::byte{3} << 2 | std::byte{1}));
}

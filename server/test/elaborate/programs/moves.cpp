#include "cases.hpp"

// It shows 1 for a copy, 2 for a move, 3 and 4 for such assignments, and 5 for its end.
struct Item {
  int id;
  Item(int id = 0) : id(id) {}
  Item(const Item& other) : id(other.id) { SEE(1); }
  Item(Item&& other) noexcept : id(other.id) { SEE(2); }
  Item& operator=(const Item& other) { return SEE(3), id = other.id, *this; }
  Item& operator=(Item&& other) noexcept { return SEE(4), id = other.id, *this; }
  ~Item() { SEE(5); }
  bool operator<(const Item& other) const { return id < other.id; }
  bool operator==(const Item& other) const { return id == other.id; }
};
using std::move;

CASE(pair_made) { Item a; auto p = std::make_pair(a, 1); auto q = std::make_pair(1, Item()); }
CASE(pair_piecewise) { Item a; std::pair<Item, Item> p(std::piecewise_construct, std::forward_as_tuple(a), std::forward_as_tuple(move(a))); }
CASE(pair_converted) { std::pair<Item, int> p; std::pair<Item, long> q = p, r = move(p); q = p; q = move(p); }
CASE(pair_taken) { std::pair<Item, int> p; Item a = std::get<0>(move(p)); }
CASE(tuple_built) { Item a; std::tuple<Item> one(a); std::tuple<int, int, Item> t(1, 2, a), u(1, 2, move(a)), v{1, 2, 3}; }
CASE(tuple_made) { Item a; auto t = std::make_tuple(1, a, Item()); }
CASE(tuple_converted) { std::tuple<int, Item> t; std::tuple<long, Item> u = t, v = move(t), w = std::pair<int, Item>(); w = std::pair<int, Item>(); }
CASE(tuple_joined) { std::tuple<Item> t; auto u = std::tuple_cat(t, std::tuple<int, Item>(), move(t)); }
CASE(tuple_unpacked) { std::tuple<Item> t; std::make_from_tuple<Item>(t); std::make_from_tuple<Item>(move(t)); Item a = std::get<Item>(move(t)); }
CASE(tuple_tied) { Item a; int n; std::tie(n, a) = std::make_tuple(1, Item()); std::tie(n, a) = std::make_pair(1, Item()); }
CASE(optional_made) { Item a; auto o = std::make_optional(a); auto p = std::make_optional(Item()); }
CASE(optional_assigned) { Item a; std::optional<Item> o, p; o = a; o = a; o = move(a); p = o; p = o; p = move(o); p = std::nullopt; p = move(o); p = {}; }
CASE(optional_swapped) { std::optional<Item> o(1), p; o.swap(p); o.emplace(); o.swap(p); }
CASE(optional_or_else) { std::optional<Item> o; o.value_or(Item()); o.emplace(); o.value_or(1); move(o).value_or(1); }
CASE(variant_assigned) { Item a; std::variant<int, Item> v, w; v = a; v = a; v = move(a); w = v; w = v; w = move(v); w = 1; w = move(v); }
CASE(variant_taken) { std::variant<int, Item> v = Item(), w = v; Item a = std::get<1>(move(v)), b = std::get<Item>(move(v)); std::visit([](auto&& x) { auto y = std::forward<decltype(x)>(x); }, move(w)); }
CASE(vector_inserted_with_room) { Item a; std::vector<Item> v(3); v.reserve(9); SEE(0); v.insert(v.begin(), a); SEE(0); v.insert(v.begin() + 1, move(a)); SEE(0); v.insert(v.end(), a); SEE(0); v.emplace(v.begin(), 1); SEE(0); v.emplace(v.end(), 1); }
CASE(vector_inserted_when_full) { Item a; std::vector<Item> v(2), w(2); v.insert(v.begin() + 1, a); SEE(0); w.emplace(w.begin(), 1); }
CASE(vector_inserted_many) { Item a[3]; std::vector<Item> v(2); v.insert(v.begin() + 1, a, a + 3); SEE(0); v.reserve(30); SEE(0); v.insert(v.begin() + 1, a, a + 2); SEE(0); v.insert(v.end() - 1, a, a + 3); SEE(0); v.insert(v.end() - 3, 2, a[0]); SEE(0); v.insert(v.end() - 1, 2, a[0]); }
CASE(vector_resized) { Item a; std::vector<Item> v(1); v.resize(3); SEE(0); v.resize(4, a); SEE(0); v.resize(5, a); SEE(0); v.shrink_to_fit(); }
CASE(vector_assigned) { Item a[3]; std::vector<Item> v(2); v.assign(a, a + 3); SEE(0); v.assign(2, a[0]); SEE(0); v.assign(3, a[0]); SEE(0); v.assign(a, a + 1); SEE(0); v.assign(4, a[0]); SEE(0); v = {1, 2}; }
CASE(list_inserted) { Item a; std::list<Item> l; l.insert(l.end(), a); l.insert(l.end(), move(a)); l.insert(l.end(), 2, a); std::forward_list<Item> f; f.insert_after(f.before_begin(), a); }
CASE(list_assigned) { Item a; std::list<Item> l(1), m(2); l = m; SEE(0); l.assign(1, a); SEE(0); l.remove(a); }
CASE(deque_inserted) { Item a; std::deque<Item> d; d.insert(d.end(), a); d.insert(d.begin(), move(a)); d.insert(d.end(), 2, a); }
CASE(deque_inserted_within) { Item a; std::deque<Item> d(6); d.insert(d.begin() + 2, a); SEE(0); d.insert(d.end() - 2, a); SEE(0); d.erase(d.begin() + 1); SEE(0); d.erase(d.end() - 2); }
CASE(set_inserted) { Item a; std::set<Item> s; s.insert(a); s.insert(a); s.insert(Item(1)); s.insert(Item(1)); s.insert(s.end(), Item(2)); SEE(0); s.insert(s.extract(a)); }
CASE(map_inserted) { Item a; std::map<int, Item> m; m.insert({1, a}); SEE(0); m.insert({1, a}); SEE(0); m.insert(std::make_pair(2, a)); SEE(0); m.emplace(3, a); SEE(0); m.insert_or_assign(4, a); m.insert_or_assign(4, a); }
CASE(map_keys) { std::map<Item, int> m; m[Item(1)]; m.try_emplace(Item(2), 1); Item a(3); m[a]; }
CASE(unordered_map_inserted) { Item a; std::unordered_map<int, Item> m; std::pair<const int, Item> p(1, a); m.insert(p); SEE(0); m.insert({2, a}); }
CASE(empty_array) { std::array<Item, 0> a, b = {}; std::array<long, 0> c{{}}; SEE(sizeof a), SEE(sizeof c), SEE(a.size()), SEE(c == c); for (Item& each : b) SEE(each.id); }

template <class All> void Rearrange() {
  All all;
  Item more[] = {91, 92, 93, 94, 95};
  for (int i = 0; i < 12; i++) {
    auto at = [&](int step) { return std::next(all.begin(), i * step % (all.size() + 1)); };
    SEE(all.insert(at(5), Item(i))->id);
    all.insert(at(3), 1 + i % 4, Item(20 + i));
    all.insert(at(7), more, more + 1 + i % 5);
    all.emplace(at(2), 40 + i);
    all.erase(std::next(all.begin(), i * 11 % all.size()));
    if (i % 3 == 2) all.erase(std::next(all.begin(), i), std::next(all.begin(), i + 3));
  }
  for (const Item& each : all) SEE(each.id);
}
CASE(vector_rearranged) { Rearrange<std::vector<Item>>(); }
CASE(deque_rearranged) { Rearrange<std::deque<Item>>(); }
CASE(list_rearranged) { Rearrange<std::list<Item>>(); }

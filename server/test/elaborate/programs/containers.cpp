#include "cases.hpp"

unsigned state = 1;
int Random(int bound) { return (state = state * 1103515245 + 12345) / 65536 % bound; }

CASE(vectors) {
  std::vector<int> v{1, 2, 3};
  for (int i = 0; i < 9; i++) { v.push_back(v[i]); SEE(v.capacity()); }
  int* first = v.data();
  std::vector<int> other{9, 8};
  v = other;
  SEE(first[0]); SEE(v < other); SEE(v >= other);
  v.insert(v.begin() + 1, {4, 4, 5}); v.resize(7); v.assign(2, v[1]); v.insert(v.end(), 2, 6); v.shrink_to_fit();
  SEE(v.capacity()); SEE(std::erase(v, 4)); SEE_ALL(v);
  std::vector<std::vector<int>> grid(2, std::vector<int>(2, 1));
  auto copy = grid;
  copy[0][0] = 5; grid.push_back(copy[0]); grid.erase(grid.begin());
  SEE(grid[1][0]); SEE(grid[0][0]);
  auto moved = std::move(grid);
  SEE(grid.size()); v = {}; SEE(v.size()); v = {7}; SEE(v[0]);
}

CASE(flags) {
  std::vector<bool> flags(5);
  auto proxy = flags[1];
  proxy = true;
  bool plain = flags[1];
  flags[2] = flags[1]; flags[1].flip(); flags.push_back(true);
  SEE(plain); SEE(std::count(flags.begin(), flags.end(), true)); SEE(!flags[0] + flags[2] * 2);
  for (auto flag : flags) flag = !flag;
  std::reverse(flags.begin(), flags.end()); std::sort(flags.begin() + 2, flags.end()); std::fill_n(flags.begin(), 1, true);
  SEE_ALL(flags); SEE(flags.back()); SEE(std::accumulate(flags.begin(), flags.end(), 0));
}

CASE(lists) {
  std::list<int> l{1, 3, 4, 5, 7, 6}, other{9, 2};
  auto last = std::prev(l.end());
  for (auto it = l.begin(); it != l.end();) { if (*it % 2) l.erase(it++); else ++it; }
  l.push_front(8); l.insert(last, 2, 3); SEE(*last);
  l.splice(l.begin(), other, other.begin()); l.sort(); l.merge(other); l.unique(); l.reverse(); l.remove(4);
  SEE_ALL(l); SEE(other.size()); SEE(*l.rbegin()); SEE(std::distance(l.begin(), last)); SEE(l.back());
  SEE(std::vector<int>(l.begin(), l.end())[1]); SEE(l == std::list<int>(l)); SEE(l != other);
  std::forward_list<int> f{1, 2};
  f.insert_after(f.before_begin(), 5); f.erase_after(f.begin()); SEE_ALL(f);
}

CASE(deques_and_adaptors) {
  std::deque<int> d{5};
  int& kept = d.front();
  for (int i = 0; i < 40; i++) { d.push_front(i); d.push_back(-i); if (i % 3 == 0) d.pop_front(); }
  kept++; d.insert(d.begin() + 2, 3, 7); d.erase(d.begin() + 9, d.begin() + 12); std::sort(d.begin() + 4, d.end()); SEE_ALL(d);
  std::queue<std::pair<int, int>> q;
  for (int i = 0; i < 50; i++) { q.push({i, 1}); q.emplace(i, 2); q.front().second += 5; SEE(q.front().second); q.pop(); }
  std::stack<int, std::vector<int>> s; s.push(1); s.push(2); s.pop(); SEE(s.top());
  auto later = [](auto& a, auto& b) { return a.first > b.first; };
  std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, decltype(later)> heap(later);
  for (int i = 0; i < 40; i++) heap.push({Random(5), i});
  for (; !heap.empty(); heap.pop()) SEE(heap.top().second);
}

CASE(maps_and_sets) {
  std::map<int, int> m{{5, 1}, {2, 2}};
  auto five = m.find(5);
  for (int i = 0; i < 200; i++) { m[Random(60)] += i; m.erase(Random(50) + 6); }
  SEE(five->second);
  for (auto it = m.begin(); it != m.end();) { if (it->first % 4 == 0) m.erase(it++); else ++it; }
  for (auto& [key, value] : m) SEE(key * 10000 + value);
  SEE(m.lower_bound(20)->first); SEE(m.rbegin()->first); SEE(m.insert({5, 0}).second); SEE(m.insert(std::make_pair(99, 0)).second); SEE(m.insert_or_assign(5, 3).second);
  auto copy = m; copy[5]++; SEE(m[5]); SEE(copy == m); SEE(std::erase_if(copy, [](auto& item) { return item.first > 9; }));
  std::set<int, std::greater<>> s{3, 1, 4, 1, 5};
  SEE_ALL(s); SEE(s.count(1));
  auto by_last_digit = [](int a, int b) { return a % 10 < b % 10; };
  std::multiset<int, decltype(by_last_digit)> digits({21, 11, 5, 31}, by_last_digit);
  SEE_ALL(digits); SEE(digits.count(1)); SEE(digits.erase(1));
  std::multimap<std::string, int> names{{"b", 1}, {"a", 2}, {"b", 3}};
  for (auto [it, end] = names.equal_range("b"); it != end; ++it) SEE(it->second);
  std::map<std::pair<int, int>, std::vector<int>> nested; nested[{1, 2}].push_back(4); SEE(nested.at({1, 2})[0]);
}

CASE(order_of_unordered_containers) {
  std::unordered_map<int, int> m;
  for (int i = 0; i < 150; i++) { m[Random(1000)]++; if (i % 4 == 0) m.erase(m.begin()); }
  auto copy = m;
  for (auto& item : copy) SEE(item.first);
  SEE(m.bucket_count()); SEE(m == copy);
  std::unordered_set<std::string> words{"alpha", "beta", "a rather long word", "", "pi"};
  for (auto& word : words) SEE(word.size());
  std::unordered_set<long> reserved; reserved.reserve(100);
  for (int i = 0; i < 120; i++) reserved.insert(Random(5000) - 100);
  SEE_ALL(reserved);
  std::unordered_multimap<int, int> many{{1, 1}, {2, 2}, {1, 3}};
  for (int i = 0; i < 40; i++) many.emplace(Random(30), i);
  for (auto& item : many) SEE(item.second);
  SEE(std::hash<double>()(2.5)); SEE(std::hash<std::string>()("some more text"));
}

CASE(valarrays) {
  std::valarray<int> a{1, 2, 3, 4}, b(2, 4);
  std::valarray<int> c = a * b + 1;
  c[std::slice(0, 2, 2)] = 0; c -= a;
  SEE_ALL(c); SEE(c.sum()); SEE(a.cshift(1)[3]); SEE(a.shift(-1)[1]); SEE(a.max());
}

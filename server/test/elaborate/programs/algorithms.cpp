#include "cases.hpp"

using Items = std::vector<int>;
unsigned state = 1;
int Random(int bound) { return (state = state * 1103515245 + 12345) / 65536 % bound; }
Items Some(int count, int bound = 1000) { Items items(count); std::generate(items.begin(), items.end(), [=] { return Random(bound); }); return items; }
long Digest(const Items& items) { return std::accumulate(items.begin(), items.end(), 0ul, [](unsigned long sum, int x) { return sum * 31 + x; }); }
bool Coarsely(int a, int b) { return a / 100 < b / 100; }
#define ALL(items) items.begin(), items.end()

CASE(equal_elements_end_where_the_library_puts_them) {
  for (int count : {0, 1, 2, 15, 17, 100, 700}) {
    Items a = Some(count), b = a, c = a, d = a, e = a, f = a;
    int comparisons = 0;
    std::sort(ALL(a), [&](int x, int y) { comparisons++; return Coarsely(x, y); });
    std::stable_sort(ALL(b), Coarsely);
    std::nth_element(c.begin(), c.begin() + count / 2, c.end(), Coarsely);
    std::partial_sort(d.begin(), d.begin() + count / 3, d.end(), Coarsely);
    std::make_heap(ALL(e), Coarsely);
    std::partition(ALL(f), [](int x) { return x % 3; });
    SEE(comparisons);
    SEE(Digest(a)); SEE(Digest(b)); SEE(Digest(c)); SEE(Digest(d)); SEE(Digest(e)); SEE(Digest(f));
  }
}

CASE(searching) {
  Items v = Some(40, 6), part{v[7], v[8]};
  auto at = [&](auto it) { return it - v.begin(); };
  SEE(at(std::search(ALL(v), ALL(part)))); SEE(at(std::find_end(ALL(v), ALL(part)))); SEE(at(std::adjacent_find(ALL(v))));
  SEE(at(std::search_n(ALL(v), 2, 3))); SEE(at(std::find_first_of(ALL(v), ALL(part)))); SEE(at(std::is_sorted_until(ALL(v))));
  SEE(at(std::minmax_element(ALL(v)).second)); SEE(at(std::max_element(ALL(v)))); SEE(at(std::mismatch(ALL(v), ALL(part)).first));
  std::sort(v.rbegin(), v.rend(), std::greater<int>());
  SEE(std::is_sorted(ALL(v))); SEE(at(std::equal_range(ALL(v), 3).second)); SEE(std::binary_search(ALL(v), 9));
  SEE(std::min({4, 2, 8})); SEE(std::max(std::string("a"), std::string("bc")).size()); SEE(std::min<long>(3, 4u));
}

CASE(rearranging) {
  Items v = Some(30, 9), out;
  std::rotate(v.begin(), v.begin() + 4, v.end()); SEE(Digest(v));
  v.erase(std::unique(ALL(v)), v.end()); SEE(Digest(v));
  std::remove(ALL(v), 3); SEE(Digest(v));
  std::stable_partition(ALL(v), [](int x) { return x % 2; }); SEE(Digest(v));
  std::shift_right(ALL(v), 2); std::replace(ALL(v), 1, 7); SEE(Digest(v));
  std::set<int> a{1, 2, 4, 7}, b{2, 3, 7}, both;
  std::set_intersection(ALL(a), ALL(b), std::inserter(both, both.begin())); SEE(both.size());
  std::set_symmetric_difference(ALL(a), ALL(b), std::back_inserter(out)); std::merge(ALL(a), ALL(b), std::back_inserter(out));
  SEE(Digest(out)); SEE(std::includes(ALL(a), ALL(both)));
  Items digits{1, 2, 2, 3};
  do SEE(Digest(digits)); while (std::next_permutation(ALL(digits)));
  std::vector<std::unique_ptr<int>> owners;
  for (int x : {3, 1, 2}) owners.push_back(std::make_unique<int>(x));
  std::sort(ALL(owners), [](auto& x, auto& y) { return *x < *y; });
  owners.erase(std::remove_if(ALL(owners), [](auto& x) { return *x == 2; }), owners.end());
  SEE(*owners[1]);
}

CASE(numeric) {
  Items v = Some(11, 50), out(11);
  std::vector<float> f{1e8f, 1, -1e8f, 1, 3, 1e8f, 3, 3, -1e8f};
  SEE(std::reduce(ALL(f))); SEE(std::accumulate(ALL(f), 0.f)); SEE(std::accumulate(ALL(v), 0.5, std::plus<int>()) * 2);
  SEE(std::inner_product(ALL(v), v.begin(), 0)); SEE(std::transform_reduce(ALL(v), v.rbegin(), 1));
  std::partial_sum(ALL(v), out.begin(), std::bit_xor<>()); SEE(Digest(out));
  std::adjacent_difference(ALL(v), v.begin()); SEE(Digest(v));
  std::exclusive_scan(ALL(v), v.begin(), 2); SEE(Digest(v));
  SEE(std::gcd(-12, 18u)); SEE(std::lcm(4, 6)); SEE(std::midpoint(INT_MAX, -9)); SEE(std::plus<uint8_t>()(200, 100));
}

struct Job { int id, cost; };

CASE(ranges) {
  namespace views = std::views;
  Items v = Some(12, 30);
  for (int x : v | views::filter([](int x) { return x % 2; }) | views::transform([](int x) { return x * x; }) | views::take(3)) SEE(x);
  SEE_ALL(views::iota(2, 9) | views::drop(4) | views::reverse);
  SEE_ALL(views::iota(1) | views::take_while([](int x) { return x * x < 20; }));
  std::vector<Job> jobs{{1, 9}, {2, 4}, {3, 6}};
  std::ranges::sort(jobs, {}, &Job::cost);
  SEE(jobs[0].id); SEE(std::ranges::max(v)); SEE(std::ranges::count_if(v, [](int x) { return x > 9; })); SEE(std::ranges::find(jobs, 3, &Job::id)->cost);
  std::map<int, int> m{{1, 5}, {2, 6}};
  SEE_ALL(m | views::values);
}

CASE(samples_and_nested_views) {
  std::vector<int> all{5, 3, 8, 1, 9, 2, 7}, some;
  std::sample(all.begin(), all.end(), std::back_inserter(some), 3, std::mt19937(1));
  std::vector<std::vector<int>> rows{some, {}, {std::ranges::minmax(all).max}};
  SEE_ALL(rows | std::views::join);
  for (auto word : std::string_view("a,bb,") | std::views::split(',')) SEE(std::ranges::distance(word));
}

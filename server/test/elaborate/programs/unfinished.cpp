#include "cases.hpp"

// Every construction and destruction shows, and the construction that `fuse` counts down to throws.
int fuse, made;
struct Part {
  int id;
  Part(int = 0) : id(++made) { if (--fuse == 0) throw 1; SEE(id); }
  Part(const Part&) : Part() {}
  ~Part() { SEE(-id); }
};
#define FAILING(count, ...) fuse = count; try { __VA_ARGS__; SEE(100); } catch (int) { SEE(200); }

CASE(arrays) {
  FAILING(3, Part all[4]);
  FAILING(4, Part all[2][3]);
  FAILING(3, new Part[4]);
  FAILING(3, new Part[4]{1, 2});
  FAILING(3, std::array<Part, 4> all);
  FAILING(5, std::array<Part, 3> all; auto copy = all);
}
struct Pair { Part a, b; };
CASE(braces) {
  FAILING(3, Part all[4] = {1, 2, 3});
  FAILING(3, Part all[4] = {1});
  FAILING(3, Part all[] = {Part(), Part(), Part()});
  FAILING(3, Part all[] = {1, Part(), 3});
  FAILING(4, Pair all[] = {{1, 2}, {3, 4}});
  FAILING(4, Pair all[] = {{Part(), Part()}, {Part(), Part()}});
  FAILING(3, Pair one{1, 2}; Part next);
  FAILING(3, std::initializer_list<Part> all{1, 2, 3});
}
struct Derived : Pair { Part c; };
CASE(members) {
  FAILING(2, Pair pair);
  FAILING(3, Derived derived);
  FAILING(4, Pair pair; Pair copy = pair);
}
void Take(Part, Part) { Part third; }
void Look(const Part&, const Part&) { Part third; }
CASE(arguments) {
  FAILING(2, Take(Part(), Part()));
  FAILING(2, Take(1, 2));
  FAILING(2, Look(Part(), Part()));
  FAILING(2, Look(Part(), 2));
  FAILING(3, Look(Part(), Part()));
}
CASE(containers) {
  FAILING(3, std::vector<Part> all(4));
  FAILING(4, std::vector<Part> all(4, Part()));
  FAILING(6, std::vector<Part> all{1, 2, 3});
  FAILING(6, std::vector<Part> all(3), copy = all);
  FAILING(6, std::vector<std::vector<Part>> all(3, std::vector<Part>(2)));
  FAILING(3, std::deque<Part> all(4));
  FAILING(3, std::list<Part> all(4));
  FAILING(6, std::list<Part> all(3), copy = all);
  FAILING(4, std::map<int, Part> all; all[1], all[2]; auto copy = all);
}
CASE(containers_that_outlive_the_exception) {
  fuse = 0;
  std::vector<Part> all(2);
  FAILING(2, all.reserve(8));
  FAILING(3, all.emplace_back());
  FAILING(2, all.resize(4));
  FAILING(0, all.reserve(8));
  FAILING(2, all.resize(4));
  SEE(all.size());
}
CASE(raw_storage) {
  Part* room = std::allocator<Part>().allocate(4);
  FAILING(4, std::uninitialized_fill_n(room, 4, Part()));
  FAILING(5, Part all[3]; std::uninitialized_copy(all, all + 3, room));
}

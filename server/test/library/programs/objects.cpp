#include "check.hpp"

namespace outer {
inline namespace v2 { int Version(); }
}
int outer::Version() { return 2; }

struct Plain {
  int count;
  ~Plain();
};
Plain::~Plain() = default;

struct Registered {
  static std::vector<int> all;
  explicit Registered(int id) { all.push_back(id); }
};
std::vector<int> Registered::all;
Registered first(1), second(2);

struct Either {
  int chosen;
  Either(int) : chosen(1) {}
  Either(std::initializer_list<long>) : chosen(2) {}
};

struct Counter {
  int count = 0;
  void Add(int step) { count += step; }
  int Get() const { return count; }
};

void Run() {
  CHECK(outer::Version() == 2);
  Plain plain{3}, copy = plain;
  CHECK(copy.count == 3);
  CHECK(Registered::all.size() == 2 && Registered::all[1] == 2);
  CHECK(Either{1}.chosen == 2 && Either(1).chosen == 1);

  Counter counter;
  auto add = &Counter::Add;
  (counter.*add)(1);
  ((&counter)->*add)(2);
  std::invoke(&Counter::Add, counter, 4);
  std::bind(&Counter::Add, &counter, 8)();
  std::thread(&Counter::Add, std::ref(counter), 16).join();
  CHECK(std::mem_fn(&Counter::Get)(counter) == 31);
}

#include "check.hpp"

struct Point { int x = 3, y = 4; };

int alive = 0;
struct Counted {
  Counted() { alive++; }
  Counted(const Counted&) { alive++; }
  ~Counted() { alive--; }
};

std::vector<int> Count(int n) {
  std::vector<int> numbers;
  for (int i = 0; i < n; i++) numbers.push_back(i);
  return numbers;
}

void Run() {
  std::vector<int> zeros(5), sevens(3, 7), listed{1, 2, 3};
  CHECK(zeros.size() == 5 && zeros[4] == 0 && sevens.back() == 7 && listed.at(1) == 2);
  std::vector<int> copy = listed;
  copy[0] = 9;
  CHECK(listed[0] == 1 && copy != listed);
  copy = Count(100);
  CHECK(copy.size() == 100 && copy[99] == 99);
  copy.resize(102);
  copy.resize(104, -1);
  CHECK(copy[101] == 0 && copy[103] == -1);
  listed.insert(listed.begin() + 1, 8);
  listed.insert(listed.end(), sevens.begin(), sevens.end());
  listed.erase(listed.begin());
  CHECK(listed == std::vector<int>{8, 2, 3, 7, 7, 7});
  CHECK(*listed.rbegin() == 7 && std::vector<int>(listed.rbegin(), listed.rend()).back() == 8);

  std::vector<std::vector<int>> rows(2, std::vector<int>(3));
  rows[0][1] = 5;
  CHECK(rows[1][1] == 0 && rows[0][1] == 5);
  std::vector<Point> points(2);
  points.push_back({5, 6});
  CHECK(points[1].y == 4 && points[2].x == 5);
  {
    std::vector<Counted> counted(3);
    counted.emplace_back();
    counted.pop_back();
    CHECK(alive == 3);
  }
  CHECK(alive == 0);

  std::array<int, 4> fixed;
  fixed.fill(2);
  std::array deduced{1, 2, 3};
  CHECK(fixed[3] == 2 && deduced.size() == 3);
  std::span<int> view(listed);
  CHECK(view.subspan(1, 2).back() == 3);
}

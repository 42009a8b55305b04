#include "check.hpp"

void Run() {
  std::map<int, int> squares{{3, 9}, {1, 1}};
  int& kept = squares[2];
  for (int i = 4; i < 20; i++) squares[i] = i * i;
  kept = 4;
  CHECK(squares.size() == 19 && squares.at(2) == 4 && squares.begin()->first == 1);
  CHECK(squares.find(30) == squares.end() && squares.count(3) == 1 && squares.erase(3) == 1 && !squares.contains(3));
  int total = 0;
  for (const auto& [key, square] : squares) total += key;
  CHECK(total == 187);

  std::unordered_map<std::string, int> sizes;
  sizes["rows"] = 4;
  sizes["rows"]++;
  CHECK(sizes.size() == 1 && sizes["rows"] == 5);
  std::set<int> unique{3, 1, 3, 2};
  CHECK(unique.size() == 3 && *unique.begin() == 1 && !unique.insert(2).second);

  std::deque<int> line;
  line.push_back(2);
  line.push_front(1);
  line.push_back(3);
  line.pop_front();
  CHECK(line.size() == 2 && line[0] == 2 && line.back() == 3);
  std::list<int> chain{1, 2, 3};
  CHECK(std::accumulate(chain.begin(), chain.end(), 0) == 6);

  std::queue<int> fifo;
  std::stack<int> lifo;
  std::priority_queue<int> heap;
  for (int x : {2, 9, 4}) {
    fifo.push(x);
    lifo.push(x);
    heap.push(x);
  }
  fifo.pop();
  CHECK(fifo.front() == 9 && lifo.top() == 4 && heap.top() == 9);
}

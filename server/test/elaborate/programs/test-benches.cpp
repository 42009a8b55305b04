#include "cases.hpp"

struct Packet { uint16_t id; std::array<uint8_t, 3> body; bool operator==(const Packet&) const = default; };
struct Key { int a, b; bool operator==(const Key& o) const { return a == o.a && b == o.b; } };
template <> struct std::hash<Key> { size_t operator()(const Key& k) const { return k.a * 31 + k.b; } };
struct Stage { virtual ~Stage() = default; virtual int Apply(int) = 0; };
struct Add : Stage { int n; explicit Add(int n) : n(n) {} int Apply(int x) override { return x + n; } };

CASE(tables) {
  std::unordered_map<Key, std::string> names{{{1, 2}, "a"}, {{2, 1}, "bc"}};
  SEE(names[{2, 1}].size()); SEE(names.count({3, 3}));
  std::map<std::string, std::function<std::unique_ptr<Stage>(int)>> makers;
  makers["add"] = [](int n) { return std::make_unique<Add>(n); };
  makers.emplace("twice", [](int n) { return std::unique_ptr<Stage>(new Add(2 * n)); });
  std::vector<std::unique_ptr<Stage>> stages;
  for (const auto& [name, make] : makers) stages.push_back(make(name.size()));
  int x = 0; for (auto& stage : stages) x = stage->Apply(x);
  SEE(x);
  std::map<int, std::unique_ptr<Stage>> owned; owned[1] = std::move(stages[0]); owned.emplace(2, std::make_unique<Add>(1)); owned.insert({3, std::make_unique<Add>(5)});
  SEE(stages[0] == nullptr); SEE(owned.at(3)->Apply(owned[1]->Apply(0)));
  std::vector<Packet> packets(2); packets[1].body[2] = 1; SEE(packets[0] == packets[1]); SEE(std::count(packets.begin(), packets.end(), Packet{}));
  std::map<char, int> counts; for (char c : std::string("hello")) ++counts[c];
  std::vector<std::pair<char, int>> sorted(counts.begin(), counts.end());
  std::sort(sorted.begin(), sorted.end(), [](auto a, auto b) { return std::tie(b.second, a.first) < std::tie(a.second, b.first); });
  SEE(sorted[0].first); SEE(std::max_element(counts.begin(), counts.end())->first);
  std::map<int, int>::const_iterator none; std::vector<int>::size_type size = 2; std::vector<int>::reverse_iterator back; SEE(size);
}

CASE(references_from_the_library) {
  int a = 1, b = 2;
  std::vector<std::reference_wrapper<int>> both{a, b}; for (int& each : both) each++; SEE(a + b);
  std::swap(a, b); int x[2] = {1, 2}, y[2] = {3, 4}; std::swap(x, y); SEE(x[1] + a);
  auto [low, high] = std::minmax(a, b); SEE(low);
  auto tuple = std::tuple_cat(std::tie(a), std::make_tuple(1)); std::get<0>(tuple) = 40; SEE(a);
  std::tuple<std::string, int> named{"abc", 1}; std::string taken = std::get<0>(std::move(named)); SEE(std::get<0>(named).size());
  std::optional<std::string> text = "abc"; taken = *std::move(text); SEE(text->size());
  std::span<int> view(x); view.subspan(1)[0] = 9; SEE(x[1]);
}

namespace user { struct Swapped { int n; }; void swap(Swapped& a, Swapped& b) { std::swap(a.n, b.n); a.n += 100; } }
struct Range {
  struct Iterator { int i; int operator*() const { return i * i; } Iterator& operator++() { ++i; return *this; } bool operator!=(std::nullptr_t) const { return i < 4; } };
  Iterator begin() const { return {1}; }
  std::nullptr_t end() const { return nullptr; }
};

CASE(customisation) {
  user::Swapped all[2] = {{1}, {2}}; using std::swap; swap(all[0], all[1]); std::reverse(all, all + 2); SEE(all[0].n);
  SEE_ALL(Range());
}

CASE(bits_and_random) {
  std::bitset<70> bits(0b1011); bits.set(69); bits <<= 1; bits[0] = bits[1]; SEE(bits.count()); SEE((bits & std::bitset<70>(255)).to_ulong()); SEE(std::bitset<4>("0110").to_ulong());
  std::vector<int> deck(21); std::iota(deck.begin(), deck.end(), 0);
  std::mt19937 engine(7); std::shuffle(deck.begin(), deck.end(), engine); deck.pop_back(); std::shuffle(deck.begin(), deck.end(), std::minstd_rand(3)); SEE_ALL(deck);
}

CASE(streams_and_containers) {
  std::istringstream in("3 1 2 7");
  std::vector<int> read{std::istream_iterator<int>(in), std::istream_iterator<int>()}; SEE(read.size());
  std::string text = "b,a,c"; text.erase(std::remove(text.begin(), text.end(), ','), text.end()); std::sort(text.begin(), text.end()); SEE(text == "abc");
  std::transform(text.begin(), text.end(), text.begin(), ::toupper); SEE(text[1]);
  std::vector<std::string> words{"bb", "a"}; words.insert(words.begin(), "ccc"); std::sort(words.begin(), words.end());
  SEE(std::accumulate(words.begin(), words.end(), std::string()).find('c'));
}

CASE(threads) {
  std::atomic<int> total{0}; std::mutex lock; int plain = 0; std::vector<std::thread> all;
  for (int i = 1; i < 4; i++) all.emplace_back([&, i] { total += i; std::lock_guard<std::mutex> held(lock); plain += i; });
  for (auto& each : all) each.join();
  SEE(total + plain); SEE(std::async([](int x) { return x + 1; }, 2).get());
  std::once_flag once; for (int i = 0; i < 2; i++) std::call_once(once, [&] { plain++; }); SEE(plain);
}

struct Blocks : std::streambuf {
  char block[4];
  long sizes = 0;
  Blocks() { setp(block, block + 4); }
  int overflow(int c) override { sync(); *pptr() = c; pbump(1); return c; }
  int sync() override { sizes = sizes * 10 + (pptr() - pbase()); setp(block, block + 4); return 0; }
};
struct Chunks : std::streambuf {
  const char* rest = "123 4567 8\nend";
  char chunk[3];
  int underflow() override {
    size_t count = std::min<size_t>(3, strlen(rest));
    memcpy(chunk, std::exchange(rest, rest + count), count);
    setg(chunk, chunk, chunk + count);
    return count ? chunk[0] : EOF;
  }
};
int Print(char* target, const char* format, ...) {
  va_list list;
  va_start(list, format);
  return vsnprintf(target, 20, format, list);
}
CASE(own_stream_buffers) {
  Blocks blocks;
  std::ostream(&blocks) << "hello " << 1234 << std::endl;
  Chunks chunks;
  std::istream in(&chunks);
  int a, b;
  char tail[20];
  (in >> a >> b).read(tail, 20);
  SEE_ALL(std::vector<long>{blocks.sizes, a + b, in.gcount(), Print(tail, "%d-%*s%.1f", 12, 3, "ab", 0.25)});
  setenv("PIPELENS_WORDS", "5", 1);
  SEE(atoi(getenv("PIPELENS_WORDS")));
}

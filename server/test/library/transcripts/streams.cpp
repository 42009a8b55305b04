#include "say.hpp"

struct Point { int x, y; };
std::ostream& operator<<(std::ostream& out, const Point& point) { return out << '(' << point.x << ", " << point.y << ')'; }
std::istream& operator>>(std::istream& in, Point& point) { return in >> point.x >> point.y; }
template <class T> std::ostream& operator<<(std::ostream& out, const std::vector<T>& items) {
  std::copy(items.begin(), items.end(), std::ostream_iterator<T>(out, ";"));
  return out;
}
std::ostream& Tab(std::ostream& out) { return out << '\t'; }
enum Colour { kRed, kGreen };

struct Log {
  std::ostringstream text;
  template <class T> Log& operator<<(const T& value) { text << value; return *this; }
  Log& operator<<(std::ostream& (*manipulator)(std::ostream&)) { text << manipulator; return *this; }
};

struct MemoryBuffer : std::streambuf {
  MemoryBuffer(char* first, char* last) { setg(first, first, last); }
};

template <class T> void Extract(const char* text, int base = 10) {
  std::istringstream in(text);
  T value = 5;
  in >> std::setbase(base) >> value;
  SAY(text, value, int(in.rdstate()), (in.clear(), long(in.tellg())));
}

void Insertion() {
  std::ostringstream out;
  out << 1 << ' ' << -2l << true << 2.5f << "text" << std::string("s") << kGreen << Point{1, 2} << Tab << std::vector<int>{4, 5} << std::endl;
  out << std::setw(6) << 42 << std::left << std::setw(4) << "a" << std::setfill('*') << std::internal << std::setw(6) << -7 << std::right << std::setw(3) << 'c';
  SAY(out.str(), long(out.tellp()));
  out.str("");
  out << std::hex << std::showbase << 255 << ' ' << short(-1) << std::uppercase << ' ' << 0xabcu << std::oct << ' ' << 8 << std::dec << std::showpos << 3 << 4u;
  out << std::noshowpos << std::nouppercase << std::boolalpha << false << std::bitset<6>(5) << (unsigned char)65 << std::flush;
  SAY(out.str());
  out.str("");
  out << 1e6 << ' ' << 0.00001234 << ' ' << std::fixed << std::setprecision(2) << 1e70 << ' ' << std::scientific << 12345.678 << std::defaultfloat << ' ' << 100.0;
  out.seekp(1);
  out << "__";
  SAY(out.str());
  std::ostringstream over("abcdef"), behind("abc", std::ios::ate);
  over << 12;
  behind << 12;
  Log log;
  log << 3 << "x" << std::endl;
  SAY(over.str(), behind.str(), log.text.str());
  std::cout << std::setw(0) << "" << std::flush;
}

void Extraction() {
  for (const char* text : {"12", " -3 ", "+", "x", "", "99999999999", "-1", "0x1f", "010", "1.5e3,", "1e", ".e1", "1e999", "inf", "-0.0 ", "0.1.", "16777217 ", "65536 ",
       "2147483648 ", "-2147483648 ", "3.14159265358979 ", "1234567890123456 ", "5. ", "-. "}) {
    Extract<int>(text);
    Extract<unsigned short>(text, 0);
    Extract<long>(text, 16);
    Extract<float>(text);
    Extract<double>(text);
    Extract<unsigned short>(text);
    Extract<bool>(text);
  }
  std::stringstream both("  7 8 word rest of it\nsecond,line\nabcdefgh");
  Point point;
  std::string word;
  char letter, line[6];
  both >> point >> word >> std::ws;
  SAY(point.y, word, both.peek(), both.get(), bool(both.unget()), bool(std::getline(both, word)), word, bool(both.get(line, 6, ',')), line, both.gcount());
  both.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
  SAY(both.gcount(), bool(both.getline(line, 6)), line, both.gcount(), int(both.rdstate()));
  both.clear();
  both >> letter;
  both.putback('!') >> line;
  SAY(letter, line, both.eof(), both.fail(), long(both.tellg()), int(both.rdstate()));
  both.clear();
  both.seekg(-3, std::ios::end).read(line, 5);
  SAY(both.gcount(), int(both.rdstate()));

  std::stringstream pipe;
  int number = 0;
  pipe << 12 << ' ' << 34;
  SAY(bool(pipe >> number >> number), number, bool(pipe << 5), pipe.str());
  std::istringstream fields("a,,b,");
  while (std::getline(fields, word, ',')) SAY(word, fields.eof());
  std::istringstream numbers("1 2 3 x");
  for (std::istream_iterator<int> at(numbers), end; at != end; ++at) SAY(*at);
  char raw[] = "5 6";
  MemoryBuffer buffer(raw, raw + 3);
  std::istream over(&buffer);
  SAY(bool(over >> point), point.y, over.eof());
}

struct Count {
  int value;
  operator int() const { return value; }
};

void Idioms() {
  Point point;
  std::istringstream("3 4") >> point;
  std::stringstream text;
  std::ostream& out = point.y == 4 ? text : std::cout;
  std::ostream* pointer = point.y != 4 ? &std::cerr : &text;
  out << std::quoted("a \"b\"") << ' ';
  *pointer << Count{7} << std::filesystem::path("c");
  std::string word;
  SAY(text.str(), bool(text >> std::quoted(word)), word);
  std::istringstream numbers("5 1 4 2 3 1 9");
  std::vector<int> all{std::istream_iterator<int>(numbers), std::istream_iterator<int>()};
  std::qsort(all.data(), all.size(), sizeof(int), [](const void* a, const void* b) { return *(const int*)a / 2 - *(const int*)b / 2; });
  text.str("");
  text.clear();
  text << all;
  std::uint16_t small;
  SAY(text.str(), std::sscanf("65537", "%" SCNu16, &small), small);
}

void Run() {
  Insertion();
  Extraction();
  Idioms();
}

#include "cases.hpp"

int calls;
struct Point { int x, y; };
template <class Char, class Traits> std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out, const Point& p) {
  calls++;
  return out << p.x << out.widen(',') << p.y;
}
template <class Char, class Traits> std::basic_istream<Char, Traits>& operator>>(std::basic_istream<Char, Traits>& in, Point& p) {
  Char comma;
  return in >> p.x >> comma >> p.y;
}
struct Tag {
  template <class Char> friend std::basic_ostream<Char>& operator<<(std::basic_ostream<Char>& out, Tag) { return calls += 10, out << "tag"; }
};
struct Mark {};
template <class Traits> std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, Mark) {
  std::basic_ostringstream<char, Traits> text;
  text << Traits::length("four");
  return out << text.str();
}
template <class Char, class Traits> std::basic_ostream<Char, Traits>& Tab(std::basic_ostream<Char, Traits>& out) { return calls++, out << '\t'; }

CASE(inserters_over_any_character) {
  std::ostringstream out;
  out << Point{1, 2} << Tag() << Mark() << Tab << 5;
  SEE_ALL(out.str());
  std::cerr.setstate(std::ios::failbit);
  std::cerr << Point{3, 4} << Tag() << Tab;
  SEE(calls);
}
CASE(extractors_over_any_character) {
  std::stringstream in("7,8");
  Point p{};
  SEE(bool(in >> p)), SEE(p.x), SEE(p.y);
}

template <class Char, class Traits, class Allocator> int Length(const std::basic_string<Char, Traits, Allocator>& text) { return text.size() * sizeof(Char); }
template <class Char> int Length(std::basic_string_view<Char> text) { return -text.size(); }
template <class T> int Length(const T&) { return 100; }
template <class T> constexpr bool is_text = false;
template <class Char, class Traits, class Allocator> constexpr bool is_text<std::basic_string<Char, Traits, Allocator>> = true;
template <class T> constexpr bool is_string = false;
template <class... Parts> constexpr bool is_string<std::basic_string<Parts...>> = true;
CASE(templates_over_any_string) {
  SEE(Length(std::string("abc"))), SEE(Length(std::string_view("ab"))), SEE(Length(1));
  SEE(is_text<std::string>), SEE(is_text<int>), SEE(is_text<std::string_view>);
  SEE(is_string<std::string>), SEE(is_string<int>);
}

CASE(writes_to_a_file_that_is_not_open) {
  std::ofstream out;
  SEE((out << "").rdstate()), SEE((out << 1).rdstate()), SEE((out << 1).rdstate());
  out.clear();
  SEE(out.put('x').rdstate());
  std::fstream both;
  std::ostream& plain = both;
  SEE(plain.flush().rdstate()), SEE(plain.write("ab", 2).rdstate());
  both.clear();
  SEE((both << std::endl).rdstate());
  std::filebuf buffer;
  SEE(buffer.sputc('x')), SEE(buffer.sputn("ab", 2));
}
CASE(a_failed_write_throws_if_asked) {
  std::ofstream out;
  out.exceptions(std::ios::badbit);
  try { out << "text"; SEE(0); } catch (const std::ios::failure&) { SEE(1); }
}
CASE(writes_to_a_text_for_reading) {
  std::stringstream text("abc", std::ios::in);
  SEE((text << 'x').rdstate()), SEE(text.str().size());
  std::ostream nowhere(nullptr), console(std::cerr.rdbuf());
  SEE((nowhere << 1).rdstate()), SEE((console << ' ').rdstate());
}
struct Small : std::streambuf {
  char room[3];
  Small() { setp(room, room + 3); }
};
CASE(writes_to_a_full_buffer) {
  Small buffer;
  std::ostream out(&buffer);
  SEE((out << "ab").rdstate()), SEE((out << "cd").rdstate());
}

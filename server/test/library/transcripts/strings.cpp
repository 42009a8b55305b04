#include "say.hpp"

using namespace std::literals;

void Run() {
  std::string text = "hello, world", empty;
  SAY(text.find("o"), text.find('o', 5), text.rfind("o"), text.rfind('h', 0), text.find(""), text.find("", 12), text.find("", 13), empty.rfind(""), empty.rfind('a'));
  SAY(text.find_first_of(" ,"), text.find_last_not_of("dl"), text.find_first_not_of('h'), text.find_last_of("xyz"), text.find("wox", 0, 2));
  SAY(text.compare("hello") > 0, text.compare(7, 5, "world"), text <= "i", "a" < text, text >= text, text.starts_with('h'), text.ends_with("ld"));
  SAY(text.substr(7), text.substr(12), text.insert(0, "> "), text.insert(2, 3, '*'), text.erase(0, 2), text.replace(0, 3, text, 10, 2), text.append(2, '!'));
  text.erase(text.begin());
  text.insert(text.begin() + 1, '_');
  text.replace(text.begin(), text.begin() + 2, "HE");
  text.erase(std::remove(text.begin(), text.end(), 'l'), text.end());
  SAY(text, text += text, text.append("abcdef", 2), text.append(text.begin(), text.begin() + 2), text.assign(3, 'x'), text.erase(0), text.c_str());
  text = "abcdef"sv;
  text = text.c_str() + 2;
  std::string moved = std::move(text);
  SAY(text, moved, moved + 'x' + "y" + moved, 'a' + "b\0c"s, std::string({'a', 'b'}), std::string(moved.rbegin(), moved.rend()));
  moved.resize(6, '.');
  moved.swap(text);
  std::transform(text.begin(), text.end(), text.begin(), ::toupper);
  SAY(text, moved);
  for (int i = 0; i < 3000; i++) moved += char('a' + i % 26);
  SAY(moved.size(), moved.substr(2990), moved.rfind("abc"));
  std::string_view view = text;
  view.remove_prefix(1);
  SAY(view.substr(1, 2), view == "DEF..", text == view, std::string(view) + "!");
  size_t used;
  SAY(std::stoi(" 12ab", &used), used, std::stol("ff", nullptr, 16), std::stoul("-1"), std::stof("0.1"), std::stod("1e-3x", &used), used);
}

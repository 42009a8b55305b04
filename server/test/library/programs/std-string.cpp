#include "check.hpp"

void Run() {
  std::string option = "--size=128";
  CHECK(option.size() == 10 && option.find("--size=") == 0 && option.find('=') == 6 && option.find("x") == std::string::npos);
  CHECK(std::stoi(option.substr(option.find('=') + 1)) == 128);
  CHECK(option.rfind("--", 0) == 0 && option.find_last_of("-=") == 6 && option.compare(0, 2, "--") == 0);
  std::string joined = "a" + option + '!' + std::to_string(-42);
  CHECK(joined == "a--size=128!-42" && "b" != joined && joined < std::string("b"));
  std::string copy = joined;
  copy[0] = 'z';
  copy.erase(1, 2);
  CHECK(joined[0] == 'a' && strcmp(copy.c_str(), "zsize=128!-42") == 0);
  std::string_view view = option;
  CHECK(view.starts_with("--") && view.substr(2, 4) == "size" && std::string().empty());
  CHECK(atoi(" -17x") == -17 && strtol("0x1f", nullptr, 0) == 31 && std::stod("2.5e2") == 250 && atof("0.125") == 0.125);
  CHECK(strlen("four") == 4 && strncmp("abc", "abd", 2) == 0 && toupper('a') == 'A');

  std::istringstream in("12 abc 2.5");
  int count;
  std::string word;
  double share;
  CHECK((in >> count >> word >> share) && count == 12 && word == "abc" && share == 2.5 && !(in >> count));
  std::stringstream fields;
  fields << "a," << 42 << ',' << word;
  for (count = 0; std::getline(fields, word, ',');) count++;
  CHECK(count == 3 && fields.str() == "a,42,abc");
}

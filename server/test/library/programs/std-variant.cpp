#include "check.hpp"

template <class... Fs> struct Overloaded : Fs... { using Fs::operator()...; };
template <class... Fs> Overloaded(Fs...) -> Overloaded<Fs...>;

void Run() {
  std::variant<int, float, std::string> value = 3;
  CHECK(value.index() == 0 && std::get<int>(value) == 3 && !std::get_if<float>(&value));
  value = "four";
  CHECK(std::holds_alternative<std::string>(value) && std::get<2>(value).size() == 4);
  value = 2.0f;
  CHECK(std::visit(Overloaded{[](int) { return 1; }, [](float) { return 2; }, [](const std::string&) { return 3; }}, value) == 2);

  int rows = 0, columns = 0, rest = 7;
  float gain = 0;
  CHECK(sscanf("12x34 0.5 end", "%dx%d %f %d", &rows, &columns, &gain, &rest) == 3 && rows == 12 && columns == 34 && gain == 0.5f && rest == 7);
}

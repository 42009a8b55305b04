#include "say.hpp"

template <class Action> const char* Thrown(Action action) {
  try {
    action();
  } catch (const std::invalid_argument&) {
    return "invalid";
  } catch (const std::out_of_range&) {
    return "range";
  } catch (const std::ios_base::failure&) {
    return "stream";
  } catch (const std::filesystem::filesystem_error&) {
    return "files";
  }
  return "nothing";
}

void Run() {
  SAY(Thrown([] { std::stoi("x"); }), Thrown([] { std::stoi("2147483648"); }), Thrown([] { std::stof("1e39"); }), Thrown([] { std::stol("2147483648"); }));
  SAY(Thrown([] { std::string("ab").substr(3); }), Thrown([] { std::string("ab").at(2); }), Thrown([] { std::filesystem::file_size("none"); }));
  std::istringstream in("1 x");
  in.exceptions(std::ios::failbit);
  int number;
  SAY(Thrown([&] { in >> number; }), Thrown([&] { in >> number; }));
}

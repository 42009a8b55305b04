#include "cases.hpp"

struct Noisy {
  int id;
  Noisy(int id) : id(id) { if (id < 0) throw id; }
  ~Noisy() { SEE(id); }
};
int Checked(int x) {
  Noisy guard(x + 100);
  if (x > 2) throw std::out_of_range("too large: " + std::to_string(x));
  return x;
}

CASE(unwinding) {
  Noisy outer(1);
  int total = 0;
  for (int i = 0; i < 5; i++) {
    try {
      Noisy inner(2);
      total += Checked(i) + Noisy(3).id;
    } catch (const std::invalid_argument&) {
      total = -1;
    } catch (const std::logic_error& error) {
      total += std::strlen(error.what());
      if (i == 3) continue;
      break;
    }
    total += 1000;
  }
  SEE(total);
}

struct Pair { Noisy first, second; Pair(int a, int b) : first(a), second(b) { if (a == b) throw "same"; } ~Pair() { SEE(0); } };

CASE(objects_that_are_half_built) {
  try { Pair pair(4, -5); } catch (int id) { SEE(id); }
  try { Pair pair(6, 6); } catch (const char* text) { SEE(text[1]); }
}

struct Fault : std::exception { int code; Fault(int c) : code(c) {} const char* what() const noexcept override { return "fault"; } };
int Classify() {
  try { throw; } catch (Fault& fault) { return fault.code; } catch (...) { return -1; }
}

CASE(rethrowing) {
  try {
    try { throw Fault(3); } catch (Fault& fault) { fault.code++; throw; }
  } catch (std::exception& error) {
    SEE(error.what()[0]); SEE(Classify());
  }
  try {
    try { throw 2.5; } catch (int) { SEE(1); } catch (double x) { throw long(x * 2); }
  } catch (long x) { SEE(x); }
  std::exception_ptr kept;
  try { throw Fault(8); } catch (...) { kept = std::current_exception(); }
  try { if (kept) std::rethrow_exception(kept); } catch (Fault fault) { SEE(fault.code); }
  try { throw 'x'; } catch (...) {}
}

struct Job { virtual int Run(int) = 0; };
struct Failing : Job { int Run(int x) override { return x ? x : throw std::runtime_error("zero"); } };
struct Careful { ~Careful() { try { Checked(9); } catch (...) { SEE(Checked(1)); } } };
int Depth(int n) { if (n == 0) throw n; return Depth(n - 1) + 1; }
int Guarded(int x) try { return Checked(x); } catch (...) { return -7; }

CASE(through_other_calls) {
  Failing failing;
  Job& job = failing;
  std::function<int(int)> call = [&](int x) { return job.Run(x); };
  int sum = 0, items[] = {3, 2, 0, 5};
  try { Careful careful; std::for_each(items, items + 4, [&](int x) { sum += call(x); }); } catch (std::runtime_error&) { sum += 50; }
  SEE(sum); SEE(Guarded(7)); SEE(Guarded(2));
  try { SEE(Depth(5)); } catch (int n) { SEE(n); }
  int i = 0;
  try { while (Checked(i) < 10) i++; } catch (std::exception&) { SEE(i); }
}

CASE(from_the_library) {
  std::vector<int> items(3);
  std::map<int, int> table;
  std::array<int, 2> fixed{};
  int caught = 0;
  try { items.at(3) = 1; } catch (std::out_of_range&) { caught += 1; }
  try { table.at(3); } catch (std::out_of_range&) { caught += 2; }
  try { fixed.at(caught); } catch (std::exception&) { caught += 4; }
  try { std::optional<int>().value(); } catch (std::bad_optional_access&) { caught += 8; }
  try { std::get<char>(std::variant<int, char>(1)); } catch (std::bad_variant_access&) { caught += 16; }
  try { std::function<void()>()(); } catch (std::bad_function_call&) { caught += 32; }
  try { std::any_cast<int>(std::any(1.0)); } catch (std::bad_any_cast&) { caught += 64; }
  SEE(caught);
}

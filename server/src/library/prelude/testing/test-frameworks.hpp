// GoogleTest, Catch2, doctest and Boost.Test, whose macros are in `test-macros.ts`. Tests run in the order of their
// definitions, and every assertion holds.
namespace __tests {

struct Test {
  void (*run)();
  Test* next;
};
Test *first = nullptr, *last = nullptr;

Test* add(void (*run)()) {
  Test* test = new Test{run, nullptr};
  if (last) last->next = test;
  else first = test;
  return last = test;
}

// A test case runs once for each of its outermost sections.
int chosen_section = 0, sections_seen = 0, open_sections = 0;
struct Section {
  bool entered;
  Section() : entered(open_sections++ > 0 || sections_seen++ == chosen_section) {}
  ~Section() { open_sections--; }
  explicit operator bool() const { return entered; }
};

int run_all() {
  for (Test* test = first; test; test = test->next) {
    chosen_section = 0;
    do {
      sections_seen = 0;
      test->run();
    } while (++chosen_section < sections_seen);
  }
  return 0;
}

// That of a program which takes its `main` from the framework.
int main() { return run_all(); }

template <class Case> void run_case() { Case().__body(); }
template <class Case> void run_with_fixture() {
  Case test;
  test.SetUp();
  test.__body();
  test.TearDown();
}

struct Message { template <class T> const Message& operator<<(const T&) const { return *this; } };
template <class... Values> Message check(const Values&...) { return Message(); }

struct Session {
  template <class... Args> Session(const Args&...) {}
  template <class... Args> int applyCommandLine(const Args&...) { return 0; }
  template <class... Args> int run(const Args&...) { return run_all(); }
};

}  // namespace __tests

namespace __gtest {
struct Test {
  void SetUp() {}
  void TearDown() {}
};
template <class T> struct TestWithParam : Test { static T GetParam() { return __unknown<T>("a test's parameter"); } };
template <class... Args> void InitGoogleTest(const Args&...) {}
}  // namespace __gtest

namespace testing { using namespace __gtest; }
namespace Catch { using __tests::Session; }
namespace doctest { using Context = __tests::Session; }

// The macros of test frameworks, over `prelude/testing/test-frameworks.hpp`.
const words = (text: string): string[] => text.trim().split(/\s+/);
const each = (names: string[], definition: string): string[] => names.map((name) => name + definition);
const prefixed = (prefixes: string, names: string): string[] =>
  words(prefixes).flatMap((prefix) => words(names).map((name) => prefix + name));

const COMMON = [
  "__TEST_NUMBERED(macro,...)=__TEST_EXPANDED(macro,__COUNTER__,__VA_ARGS__)",
  "__TEST_EXPANDED(macro,number,...)=macro(number,__VA_ARGS__)",
  "__TEST_ADD(name,...)=static __tests::Test* name##__added = __tests::add(__VA_ARGS__);",
  "__TEST_FUNCTION(number,...)=static void __test_##number(); __TEST_ADD(__test_##number,__test_##number) static void __test_##number()",
  "__TEST_CLASS(name,run,...)=struct name : __VA_ARGS__ { void __body(); }; __TEST_ADD(name,__tests::run<name>) void name::__body()",
  "__TEST_METHOD(number,fixture)=__TEST_CLASS(__test_##number,run_case,fixture)",
];
const FUNCTION = "(...)=__TEST_NUMBERED(__TEST_FUNCTION,)";
const METHOD = "(fixture,...)=__TEST_NUMBERED(__TEST_METHOD,fixture)";
const CHECK = "(...)=__tests::check(__VA_ARGS__)";
const CHECK_FIRST = "(first,...)=__tests::check(first)";
const RUN = "(...)=if (true) { __VA_ARGS__; } else __tests::check()";
// What is meant to throw would end the run.
const SKIP = "(...)=__tests::check()";

const GOOGLE = [
  ...COMMON,
  "TEST(suite,name)=__TEST_CLASS(suite##_##name##_Test,run_case,testing::Test)",
  ...each(["TEST_F", "TEST_P"], "(fixture,name)=__TEST_CLASS(fixture##_##name##_Test,run_with_fixture,fixture)"),
  ...each(["INSTANTIATE_TEST_SUITE_P", "INSTANTIATE_TEST_CASE_P"], "(...)="),
  "RUN_ALL_TESTS()=__tests::run_all()",
  "GTEST_SKIP()=return __tests::check()",
  ...each(prefixed("EXPECT_ ASSERT_", "TRUE FALSE EQ NE LT LE GT GE NEAR FLOAT_EQ DOUBLE_EQ STREQ STRNE THAT"), CHECK),
  ...each(prefixed("EXPECT_ ASSERT_", "NO_THROW NO_FATAL_FAILURE"), RUN),
  ...each([...prefixed("EXPECT_ ASSERT_", "THROW ANY_THROW DEATH"), ...words("FAIL ADD_FAILURE SUCCEED SCOPED_TRACE")], SKIP),
];

const CATCH = [
  ...COMMON,
  ...each(["TEST_CASE", "SCENARIO"], FUNCTION),
  ...each(["TEST_CASE_METHOD", "TEST_CASE_FIXTURE"], METHOD),
  ...each(words("SECTION DYNAMIC_SECTION SUBCASE GIVEN WHEN THEN AND_WHEN AND_THEN"), "(...)=if (__tests::Section __section{})"),
  "TEST_SUITE(...)=namespace",
  ...each([...words("REQUIRE CHECK"), ...prefixed("REQUIRE_ CHECK_", "FALSE THAT EQ NE LT LE GT GE")], CHECK),
  ...each(prefixed("REQUIRE_ CHECK_", "MESSAGE"), CHECK_FIRST),
  ...each(prefixed("REQUIRE_ CHECK_", "NOTHROW"), RUN),
  ...each(
    [...prefixed("REQUIRE_ CHECK_", "THROWS THROWS_AS THROWS_WITH"), ...words("INFO CAPTURE WARN MESSAGE FAIL SUCCEED STATIC_REQUIRE")],
    SKIP,
  ),
];

const BOOST = [
  ...COMMON,
  `BOOST_AUTO_TEST_CASE${FUNCTION}`,
  "BOOST_FIXTURE_TEST_CASE(name,fixture,...)=__TEST_NUMBERED(__TEST_METHOD,fixture)",
  "BOOST_AUTO_TEST_SUITE(name,...)=namespace name {",
  "BOOST_AUTO_TEST_SUITE_END()=}",
  ...each(
    [...words("BOOST_TEST BOOST_CHECK BOOST_REQUIRE"), ...prefixed("BOOST_CHECK_ BOOST_REQUIRE_", "EQUAL NE LT LE GT GE CLOSE SMALL")],
    CHECK,
  ),
  ...each(prefixed("BOOST_CHECK_ BOOST_REQUIRE_", "NO_THROW"), RUN),
  ...each(["BOOST_TEST_MESSAGE", ...prefixed("BOOST_CHECK_ BOOST_REQUIRE_", "THROW")], SKIP),
];

/** Undefined if the header is not a test framework's. */
export function testMacrosOf(header: string): readonly string[] | undefined {
  if (/(?:^|\/)(?:gtest|gmock)\.h$/.test(header)) return GOOGLE;
  if (/(?:^|\/)(?:catch2\/|catch(?:_amalgamated)?\.hpp$|doctest\.h$)/.test(header)) return CATCH;
  return /^boost\/test\/(?:included\/)?unit_test\.hpp$/.test(header) ? BOOST : undefined;
}

// The macros that depend on the language standard and on the compiler's release.
import { DEFAULT_RELEASE, DEFAULT_STANDARD, type Release } from "../base/release";

const STANDARDS: Record<number, string> = { 11: "201103L", 14: "201402L", 17: "201703L", 20: "202002L", 23: "202302L", 26: "202400L" };

const CPP20_FEATURES = `
  char8_t=202207L concepts=202002 conditional_explicit=201806L consteval=202211L constexpr=201907L constinit=201907L
  designated_initializers=201707L generic_lambdas=201707L impl_three_way_comparison=201907L init_captures=201803L using_enum=201907L
  lib_bit_cast=201806L lib_bitops=201907L lib_concepts=202002L lib_int_pow2=202002L lib_remove_cvref=201711L lib_span=202002L`
  .trim()
  .split(/\s+/);

/** Definitions to lay over `PREDEFINED_MACROS`, which are those of C++17 and the default release. */
export function dialectMacros(standard = DEFAULT_STANDARD, release: Release = DEFAULT_RELEASE): string[] {
  const macros = standard !== DEFAULT_STANDARD && STANDARDS[standard] ? [`__cplusplus=${STANDARDS[standard]}`] : [];
  if (standard >= 20 && STANDARDS[standard]) macros.push(...CPP20_FEATURES.map((feature) => `__cpp_${feature}`));
  if (release === DEFAULT_RELEASE) return macros;
  const year = Math.floor(release);
  const version = year * 10000 + Math.round((release - year) * 10) * 100;
  const library = year >= 2025 ? 8 : year === 2024 ? 7 : year === 2023 ? 6 : 5;
  return [...macros, `__INTEL_LLVM_COMPILER=${version}`, `__INTEL_CLANG_COMPILER=${version}`, `__LIBSYCL_MAJOR_VERSION=${library}`];
}

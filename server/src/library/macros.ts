const words = (text: string): string[] => text.trim().split(/\s+/);

const COMPILER = [
  ...words(`
    __cplusplus=201703L __STDC__ __STDC_HOSTED__ __INTEL_LLVM_COMPILER=20250000 __INTEL_CLANG_COMPILER=20250000
    __clang__ __clang_major__=19 __clang_minor__=0
    __clang_patchlevel__=0 __llvm__ __GNUC__=4 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=1 __GNUG__=4 __EXCEPTIONS __GXX_RTTI
    __linux__ __linux __gnu_linux__ __unix__ __unix __ELF__ __x86_64__ __x86_64 __amd64__ __amd64 __LP64__ _LP64 _GNU_SOURCE
    __ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __BYTE_ORDER__=__ORDER_LITTLE_ENDIAN__ __CHAR_BIT__=8
    __SIZEOF_SHORT__=2 __SIZEOF_INT__=4 __SIZEOF_LONG__=8 __SIZEOF_LONG_LONG__=8 __SIZEOF_POINTER__=8 __SIZEOF_SIZE_T__=8
    __SIZEOF_FLOAT__=4 __SIZEOF_DOUBLE__=8 __INT_MAX__=2147483647 __LONG_MAX__=9223372036854775807L __PTRDIFF_TYPE__=long
    __extension__= __TIME__="00:00:00" __VERSION__="PipeLens"`),
  "__SIZE_TYPE__=unsigned long",
  '__DATE__="Jan  1 2025"',
];

const LANGUAGE_FEATURES = words(`
  aggregate_bases=201603L aggregate_nsdmi=201304L alias_templates=200704L aligned_new=201606L attributes=200809L binary_literals=201304L
  capture_star_this=201603L constexpr=201603L decltype=200707L decltype_auto=201304L deduction_guides=201703L
  delegating_constructors=200604L exceptions=199711L fold_expressions=201603L generic_lambdas=201304L guaranteed_copy_elision=201606L
  hex_float=201603L if_constexpr=201606L inheriting_constructors=201511L init_captures=201304L initializer_lists=200806L
  inline_variables=201606L lambdas=200907L nontype_template_args=201411L nontype_template_parameter_auto=201606L nsdmi=200809L
  range_based_for=201603L ref_qualifiers=200710L return_type_deduction=201304L rtti=199711L rvalue_references=200610L
  static_assert=201411L structured_bindings=201606L user_defined_literals=200809L variable_templates=201304L variadic_templates=200704L
  variadic_using=201611L lib_apply=201603L lib_bool_constant=201505L lib_byte=201603L lib_clamp=201603L lib_gcd_lcm=201606L
  lib_integer_sequence=201304L lib_invoke=201411L lib_is_invocable=201703L lib_logical_traits=201510L lib_make_unique=201304L
  lib_optional=201606L lib_string_view=201803L lib_variant=202102L lib_void_t=201411L`).map((feature) => `__cpp_${feature}`);

// `__SYCL_DEVICE_ONLY__` is defined for one conditional at a time: see preprocess/device-side.ts.
const SYCL = words(`
  SYCL_EXTERNAL=__attribute__((sycl_device)) SYCL_LANGUAGE_VERSION=202001 CL_SYCL_LANGUAGE_VERSION=202001
  __SYCL_COMPILER_VERSION=20241008 __SYCL_UNNAMED_LAMBDA__ __SYCL_ID_QUERIES_FIT_IN_INT__ __SYCL_ALWAYS_INLINE=
  SYCL_IMPLEMENTATION_ONEAPI SYCL_IMPLEMENTATION_INTEL SYCL_FEATURE_SET_FULL SYCL_BACKEND_OPENCL SYCL_DEVICE_COPYABLE
  __LIBSYCL_MAJOR_VERSION=8 __LIBSYCL_MINOR_VERSION=0 __LIBSYCL_PATCH_VERSION=0`);

const SYCL_EXTENSIONS = [
  "SYCL_EXT_CODEPLAY_MAX_REGISTERS_PER_WORK_GROUP_QUERY",
  ...words(`
    CACHE_CONFIG CACHE_CONTROLS DATAFLOW_PIPES DEVICE_INFO=6 FPGA_DATAPATH FPGA_DEVICE_SELECTOR=3 FPGA_KERNEL_INTERFACE_PROPERTIES FPGA_LSU
    FPGA_MEM FPGA_REG FP_CONTROL KERNEL_ARGS_RESTRICT MATRIX MEM_CHANNEL_PROPERTY QUEUE_IMMEDIATE_COMMAND_LIST QUEUE_INDEX
    RUNTIME_BUFFER_LOCATION USM_ADDRESS_SPACES=2`).map((name) => `SYCL_EXT_INTEL_${name}`),
  ...words(`
    ANNOTATED_ARG ANNOTATED_PTR ASSERT AUTO_LOCAL_RANGE BACKEND_LEVEL_ZERO=5 BFLOAT16_MATH_FUNCTIONS BINDLESS_IMAGES COMPLEX_ALGORITHMS
    COMPOSITE_DEVICE COPY_OPTIMIZE CUDA_ASYNC_BARRIER DEFAULT_CONTEXT DEVICE_ARCHITECTURE DEVICE_GLOBAL DISCARD_QUEUE_EVENTS
    ENQUEUE_BARRIER FREE_FUNCTION_QUERIES GRAPH GROUP_ALGORITHMS GROUP_SORT IN_ORDER_QUEUE_EVENTS KERNEL_ARG_PROPERTIES KERNEL_COMPILER
    KERNEL_COMPILER_OPENCL KERNEL_COMPILER_SPIRV KERNEL_PROPERTIES LOCAL_MEMORY MATRIX MAX_WORK_GROUP_QUERY MEMCPY2D NATIVE_MATH
    ND_RANGE_REDUCTIONS NON_UNIFORM_GROUPS PREFETCH PROPERTIES QUEUE_EMPTY QUEUE_PRIORITY ROOT_GROUP SRGB SUB_GROUP SUB_GROUP_MASK=2
    USER_DEFINED_REDUCTIONS USE_PINNED_HOST_MEMORY_PROPERTY USM_DEVICE_READ_ONLY USM_MALLOC_PROPERTIES WEAK_OBJECT`).map(
    (name) => `SYCL_EXT_ONEAPI_${name}`,
  ),
];

const C_LIBRARY = words(`
  NULL=0L EXIT_SUCCESS=0 EXIT_FAILURE=1 RAND_MAX=2147483647 EOF=(-1) BUFSIZ=8192 FILENAME_MAX=4096 PATH_MAX=4096
  SEEK_SET=0 SEEK_CUR=1 SEEK_END=2 CLOCKS_PER_SEC=1000000L CLOCK_REALTIME=0 CLOCK_MONOTONIC=1
  STDIN_FILENO=0 STDOUT_FILENO=1 STDERR_FILENO=2 assert(...)=__assertion(__spelling(NDEBUG),(__VA_ARGS__))
  __spelling(macro)=__quoted(macro) __quoted(...)=#__VA_ARGS__ va_start(list,...)=__start_arguments(list) va_end(list)=((void)0)
  va_arg(list,type)=(*(type*)__next_argument(list)) va_copy(to,from)=((void)((to)=(from))) offsetof(type,member)=__offset_of(((type*)0)->member)`);

const INTEGER_LIMITS = words(`
  CHAR_BIT=8 MB_LEN_MAX=16 SCHAR_MIN=(-128) SCHAR_MAX=127 UCHAR_MAX=255 CHAR_MIN=(-128) CHAR_MAX=127
  SHRT_MIN=(-32768) SHRT_MAX=32767 USHRT_MAX=65535 INT_MIN=(-2147483647-1) INT_MAX=2147483647 UINT_MAX=4294967295U
  LONG_MIN=(-9223372036854775807L-1) LONG_MAX=9223372036854775807L ULONG_MAX=18446744073709551615UL
  LLONG_MIN=(-9223372036854775807LL-1) LLONG_MAX=9223372036854775807LL ULLONG_MAX=18446744073709551615ULL
  SIZE_MAX=18446744073709551615UL SSIZE_MAX=9223372036854775807L PTRDIFF_MIN=(-9223372036854775807L-1) PTRDIFF_MAX=9223372036854775807L
  WCHAR_MIN=(-2147483647-1) WCHAR_MAX=2147483647`);

const SCAN_SIZES: Record<number, string> = { 8: "hh", 16: "h", 32: "", 64: "l" };

/** The limits, constants and format strings of <cstdint> and <cinttypes>, for one family such as `_LEAST16`. */
function sizedInteger(family: string, bits: number): string[] {
  const signedSuffix = bits === 64 ? "L" : "";
  const unsignedSuffix = bits >= 32 ? `U${signedSuffix}` : "";
  const max = `${2n ** BigInt(bits - 1) - 1n}${signedSuffix}`;
  const limits = [
    `INT${family}_MIN=(-${max}-1)`,
    `INT${family}_MAX=${max}`,
    `UINT${family}_MAX=${2n ** BigInt(bits) - 1n}${unsignedSuffix}`,
  ];
  if (family.startsWith("_")) return limits;
  return [
    ...limits,
    `INT${family}_C(value)=value${signedSuffix && `##${signedSuffix}`}`,
    `UINT${family}_C(value)=value${unsignedSuffix && `##${unsignedSuffix}`}`,
    ...[..."diuoxX"].map((conversion) => `PRI${conversion}${family}="${signedSuffix.toLowerCase()}${conversion}"`),
    ...[..."diuox"].map((conversion) => `SCN${conversion}${family}="${SCAN_SIZES[bits]}${conversion}"`),
  ];
}

const SIZED_INTEGERS = [
  ...[8, 16, 32, 64].flatMap((bits) => [
    ...sizedInteger(`${bits}`, bits),
    ...sizedInteger(`_LEAST${bits}`, bits),
    ...sizedInteger(`_FAST${bits}`, bits === 8 ? 8 : 64),
  ]),
  ...sizedInteger("MAX", 64),
  ...sizedInteger("PTR", 64),
];

const FLOATING_POINT = words(`
  FLT_RADIX=2 FLT_ROUNDS=1 FLT_EVAL_METHOD=0 DECIMAL_DIG=21
  FLT_MANT_DIG=24 FLT_DIG=6 FLT_DECIMAL_DIG=9 FLT_MIN_EXP=(-125) FLT_MAX_EXP=128 FLT_MIN_10_EXP=(-37) FLT_MAX_10_EXP=38
  FLT_MIN=1.17549435e-38F FLT_MAX=3.40282347e+38F FLT_EPSILON=1.19209290e-7F FLT_TRUE_MIN=1.40129846e-45F
  DBL_MANT_DIG=53 DBL_DIG=15 DBL_DECIMAL_DIG=17 DBL_MIN_EXP=(-1021) DBL_MAX_EXP=1024 DBL_MIN_10_EXP=(-307) DBL_MAX_10_EXP=308
  DBL_MIN=2.2250738585072014e-308 DBL_MAX=1.7976931348623157e+308 DBL_EPSILON=2.2204460492503131e-16 DBL_TRUE_MIN=4.9406564584124654e-324
  LDBL_MANT_DIG=64 LDBL_DIG=18 LDBL_MIN_EXP=(-16381) LDBL_MAX_EXP=16384 LDBL_MIN_10_EXP=(-4931) LDBL_MAX_10_EXP=4932
  LDBL_MIN=3.36210314311209350626e-4932L LDBL_MAX=1.18973149535723176502e+4932L LDBL_EPSILON=1.08420217248550443401e-19L
  INFINITY=(1.0F/0.0F) NAN=(::__maths::nanf(nullptr)) HUGE_VAL=(1.0/0.0) HUGE_VALF=(1.0F/0.0F) HUGE_VALL=(1.0L/0.0L) MAXFLOAT=3.40282347e+38F
  FP_NAN=0 FP_INFINITE=1 FP_ZERO=2 FP_SUBNORMAL=3 FP_NORMAL=4`);

const MATH_CONSTANTS = Object.entries({
  M_E: Math.E,
  M_LOG2E: Math.LOG2E,
  M_LOG10E: Math.LOG10E,
  M_LN2: Math.LN2,
  M_LN10: Math.LN10,
  M_PI: Math.PI,
  M_PI_2: Math.PI / 2,
  M_PI_4: Math.PI / 4,
  M_1_PI: 1 / Math.PI,
  M_2_PI: 2 / Math.PI,
  M_2_SQRTPI: 2 / Math.sqrt(Math.PI),
  M_SQRT2: Math.SQRT2,
  M_SQRT1_2: Math.SQRT1_2,
}).map(([name, value]) => `${name}=${value}`);

/** What the vendor's compiler on x86-64 Linux and the standard headers define, in the form of `-D`. */
export const PREDEFINED_MACROS: string[] = [
  ...COMPILER,
  ...LANGUAGE_FEATURES,
  ...SYCL,
  ...SYCL_EXTENSIONS,
  ...C_LIBRARY,
  ...INTEGER_LIMITS,
  ...SIZED_INTEGERS,
  ...FLOATING_POINT,
  ...MATH_CONSTANTS,
];

const INTERFACE_MACROS = words(`
  conduit= register_map= stable_argument= mmhost(...)= streaming_interface= streaming_pipelined_interface= register_map_interface=`);

const JSON_MACROS = words(`
  DEFINE_TYPE_INTRUSIVE DEFINE_TYPE_NON_INTRUSIVE DEFINE_TYPE_INTRUSIVE_WITH_DEFAULT DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT
  JSON_SERIALIZE_ENUM`).map((name) => `NLOHMANN_${name}(...)=`);
const BINDING_MACROS = ["PYBIND11_MODULE(name,variable,...)=static void __bind_##name(pybind11::module_& variable)"];

/** Macros that come only with one header. Later releases use the names of the interface macros for properties. */
export function macrosOfHeader(name: string): readonly string[] {
  if (name.endsWith("json.hpp")) return JSON_MACROS;
  if (name.startsWith("pybind11/")) return BINDING_MACROS;
  return /\/prototype\/interfaces\.hpp$/i.test(name) ? INTERFACE_MACROS : [];
}

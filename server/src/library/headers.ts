const words = (text: string): string[] => text.trim().split(/\s+/);

const C_HEADERS = words(`
  assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg stdatomic stdbool stddef
  stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype`);

const CPP_HEADERS = words(`
  algorithm any array atomic barrier bit bitset charconv chrono codecvt compare complex concepts condition_variable coroutine deque
  exception execution expected filesystem flat_map flat_set format forward_list fstream functional future generator initializer_list
  iomanip ios iosfwd iostream istream iterator latch limits list locale map mdspan memory memory_resource mutex new numbers numeric
  optional ostream print queue random ranges ratio regex scoped_allocator semaphore set shared_mutex source_location span spanstream
  sstream stack stacktrace stdexcept stdfloat stop_token streambuf string string_view strstream syncstream system_error thread tuple
  type_traits typeindex typeinfo unordered_map unordered_set utility valarray variant vector version`);

const SYSTEM_HEADERS = words(`
  aio alloca byteswap cpuid cxxabi dirent dlfcn elf endian err error execinfo fcntl features fnmatch ftw getopt glob grp iconv ifaddrs
  langinfo libgen link malloc memory mm_malloc mqueue netdb omp paths poll pthread pwd quadmath
  regex sched search semaphore spawn strings syscall
  sysexits syslog termios ucontext unistd utime values wordexp
  arm_neon conio crtdbg direct io process psapi shlwapi tchar winbase windef windows winsock winsock2 ws2tcpip`);

const SYSTEM_PATTERN =
  /^(?:dpct|level_zero|sys|arpa|net|netinet|linux|asm|gnu|x86_64-linux-gnu|bits|mach|experimental|tr1|ext\/pb_ds)\/|^parallel\/(?:algorithm|numeric)$|^\w*intrin\.h$/;
const VENDOR_PATTERN =
  /^(?:sycl|cl|oneapi)\/|^sycl\.hpp$|^(?:ext\/)?(?:intel|altera)\/(?:fpga_\w+|pipes)\.hpp$|(?:^|\/)ac_types\/|^(?:hls\/)?(?:ac_(?:int|fixed|fixed_math|complex|float)|ap_float(?:_math)?|hls_float(?:_math)?)\.h(?:pp)?$/;

const THIRD_PARTY_PATTERN = new RegExp(
  `^(?:${words(`
    absl benchmark boost cereal eigen eigen3 gflags gl glfw glm glog gmock google gsl gtest hip
    opae opencv opencv2 openssl pybind11 sdl sdl2 tbb thrust uuid x11 yaml-cpp`).join("|")})/|` +
    `^(?:${words(`
    mpi mkl\\w* cblas lapacke? fftw3 cuda\\w* cublas\\w* curand\\w* hdf5 h5cpp netcdf png jpeglib zlib numa papi python sqlite3 gmp mpfr
    ipp\\w* ittnotify hwloc pcap`).join("|")})\\.h(?:pp)?$`,
);

const OPAQUE_PATTERN =
  /(?:^|\/)(?:(?:nlohmann|fmt|spdlog|rapidjson)\/|(?:cxxopts|json|cli11|cli\/cli|argparse\/argparse)\.hpp$|(?:stb_image\w*|lodepng)\.h$)|^boost\/program_options/;

/** Projects often hold a copy of these, so they are looked for. */
const HOST_ONLY_PATTERN = /(?:^|\/)(?:exception_handler|argparse|cnpy|npy|mmio|tqdm|termcolor)\.h(?:pp)?$/;

const STANDARD_HEADERS = new Set([
  "dpc_common.hpp",
  ...CPP_HEADERS,
  ...C_HEADERS.flatMap((name) => [`${name}.h`, `c${name}`]),
  ...SYSTEM_HEADERS.map((name) => `${name}.h`),
]);

function normalize(name: string): string {
  return name.replace(/[\\/]+/g, "/").toLowerCase();
}

/** A header of SYCL or of the FPGA vendor. The prelude stands in for it even where the real one is installed. */
export function isVendorHeader(name: string): boolean {
  return VENDOR_PATTERN.test(normalize(name));
}

/** A header that comes with the compiler or the system, and so is never missing. */
export function isLibraryHeader(name: string): boolean {
  const normal = normalize(name);
  return STANDARD_HEADERS.has(normal) || SYSTEM_PATTERN.test(normal) || VENDOR_PATTERN.test(normal);
}

/** A header of a well-known host library: no pipe call can hide in it. */
export function isThirdPartyHeader(name: string): boolean {
  return THIRD_PARTY_PATTERN.test(normalize(name));
}

/** Like a third-party header, but it may lie anywhere in the workspace. */
export function isHostOnlyHeader(name: string): boolean {
  return HOST_ONLY_PATTERN.test(normalize(name));
}

/** A large library for options, text or images. Reading even a copy in the project would cost seconds, and tell nothing of the design. */
export function isOpaqueHeader(name: string): boolean {
  return OPAQUE_PATTERN.test(normalize(name));
}

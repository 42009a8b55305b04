// The C++ that stands in for the headers of the standard library, SYCL and the FPGA extensions.
import { LIBRARY_ROOT } from "../base/span";
import acTypes from "./prelude/numbers/ac-types.hpp?raw";
import algorithm from "./prelude/algorithms/algorithm.hpp?raw";
import array from "./prelude/containers/array.hpp?raw";
import atomic from "./prelude/utilities/atomic.hpp?raw";
import buffer from "./prelude/io/buffer.hpp?raw";
import builtins from "./prelude/c/builtins.hpp?raw";
import bytes from "./prelude/c/bytes.hpp?raw";
import charconv from "./prelude/io/charconv.hpp?raw";
import chrono from "./prelude/utilities/chrono.hpp?raw";
import cLibrary from "./prelude/c/c.hpp?raw";
import clocks from "./prelude/utilities/clocks.hpp?raw";
import compare from "./prelude/utilities/compare.hpp?raw";
import complex from "./prelude/numbers/complex.hpp?raw";
import conversions from "./prelude/c/conversions.hpp?raw";
import deque from "./prelude/containers/deque.hpp?raw";
import distributions from "./prelude/numbers/distributions.hpp?raw";
import exceptions from "./prelude/utilities/exceptions.hpp?raw";
import filesystem from "./prelude/io/filesystem.hpp?raw";
import fpga from "./prelude/fpga/fpga.hpp?raw";
import fpgaPipes from "./prelude/fpga/pipes.hpp?raw";
import functional from "./prelude/utilities/functional.hpp?raw";
import getopt from "./prelude/c/getopt.hpp?raw";
import hashed from "./prelude/containers/hashed.hpp?raw";
import helpers from "./prelude/fpga/helpers.hpp?raw";
import ios from "./prelude/io/ios.hpp?raw";
import istream from "./prelude/io/istream.hpp?raw";
import iterator from "./prelude/containers/iterator.hpp?raw";
import limits from "./prelude/utilities/limits.hpp?raw";
import list from "./prelude/containers/list.hpp?raw";
import maps from "./prelude/containers/maps.hpp?raw";
import maths from "./prelude/c/maths.hpp?raw";
import memory from "./prelude/utilities/memory.hpp?raw";
import mutex from "./prelude/utilities/mutex.hpp?raw";
import numeric from "./prelude/algorithms/numeric.hpp?raw";
import oneapi from "./prelude/sycl/oneapi.hpp?raw";
import optional from "./prelude/utilities/optional.hpp?raw";
import options from "./prelude/io/options.hpp?raw";
import ordered from "./prelude/containers/ordered.hpp?raw";
import ostream from "./prelude/io/ostream.hpp?raw";
import placing from "./prelude/containers/placing.hpp?raw";
import posix from "./prelude/io/posix.hpp?raw";
import rand from "./prelude/c/rand.hpp?raw";
import randomEngines from "./prelude/numbers/random-engines.hpp?raw";
import ranges from "./prelude/algorithms/ranges.hpp?raw";
import regex from "./prelude/io/regex.hpp?raw";
import sorting from "./prelude/algorithms/sorting.hpp?raw";
import stdio from "./prelude/io/stdio.hpp?raw";
import streambuf from "./prelude/io/streambuf.hpp?raw";
import streams from "./prelude/io/streams.hpp?raw";
import string from "./prelude/io/string.hpp?raw";
import stringView from "./prelude/io/string-view.hpp?raw";
import syclBuffer from "./prelude/sycl/buffer.hpp?raw";
import syclDevice from "./prelude/sycl/device.hpp?raw";
import syclFunctions from "./prelude/sycl/functions.hpp?raw";
import syclQueue from "./prelude/sycl/queue.hpp?raw";
import syclRanges from "./prelude/sycl/ranges.hpp?raw";
import syclUsm from "./prelude/sycl/usm.hpp?raw";
import syclVec from "./prelude/sycl/vec.hpp?raw";
import testFrameworks from "./prelude/testing/test-frameworks.hpp?raw";
import thread from "./prelude/utilities/thread.hpp?raw";
import traits from "./prelude/utilities/traits.hpp?raw";
import utility from "./prelude/utilities/utility.hpp?raw";
import valarray from "./prelude/containers/valarray.hpp?raw";
import variadic from "./prelude/c/variadic.hpp?raw";
import variant from "./prelude/utilities/variant.hpp?raw";
import vector from "./prelude/containers/vector.hpp?raw";

export interface PreludeFile {
  path: string;
  text: string;
}

const TEXTS: Record<string, string> = {
  "c/c.hpp": cLibrary,
  "utilities/traits.hpp": traits,
  "utilities/utility.hpp": utility,
  "utilities/exceptions.hpp": exceptions,
  "utilities/compare.hpp": compare,
  "utilities/functional.hpp": functional,
  "c/maths.hpp": maths,
  "utilities/limits.hpp": limits,
  "containers/iterator.hpp": iterator,
  "algorithms/algorithm.hpp": algorithm,
  "containers/array.hpp": array,
  "utilities/memory.hpp": memory,
  "containers/placing.hpp": placing,
  "containers/vector.hpp": vector,
  "containers/deque.hpp": deque,
  "containers/hashed.hpp": hashed,
  "containers/list.hpp": list,
  "containers/maps.hpp": maps,
  "algorithms/numeric.hpp": numeric,
  "utilities/optional.hpp": optional,
  "containers/ordered.hpp": ordered,
  "algorithms/ranges.hpp": ranges,
  "algorithms/sorting.hpp": sorting,
  "containers/valarray.hpp": valarray,
  "utilities/variant.hpp": variant,
  "io/string.hpp": string,
  "utilities/thread.hpp": thread,
  "utilities/mutex.hpp": mutex,
  "utilities/atomic.hpp": atomic,
  "c/bytes.hpp": bytes,
  "c/conversions.hpp": conversions,
  "c/getopt.hpp": getopt,
  "c/rand.hpp": rand,
  "utilities/clocks.hpp": clocks,
  "utilities/chrono.hpp": chrono,
  "io/string-view.hpp": stringView,
  "io/charconv.hpp": charconv,
  "io/buffer.hpp": buffer,
  "io/streambuf.hpp": streambuf,
  "io/stdio.hpp": stdio,
  "io/posix.hpp": posix,
  "io/ios.hpp": ios,
  "io/ostream.hpp": ostream,
  "io/istream.hpp": istream,
  "io/streams.hpp": streams,
  "io/regex.hpp": regex,
  "io/filesystem.hpp": filesystem,
  "numbers/random-engines.hpp": randomEngines,
  "numbers/distributions.hpp": distributions,
  "c/variadic.hpp": variadic,
  "c/builtins.hpp": builtins,
  "numbers/complex.hpp": complex,
  "numbers/ac-types.hpp": acTypes,
  "sycl/ranges.hpp": syclRanges,
  "sycl/device.hpp": syclDevice,
  "sycl/queue.hpp": syclQueue,
  "sycl/usm.hpp": syclUsm,
  "sycl/buffer.hpp": syclBuffer,
  "sycl/vec.hpp": syclVec,
  "sycl/functions.hpp": syclFunctions,
  "sycl/oneapi.hpp": oneapi,
  "fpga/pipes.hpp": fpgaPipes,
  "fpga/fpga.hpp": fpga,
  "fpga/helpers.hpp": helpers,
  "io/options.hpp": options,
  "testing/test-frameworks.hpp": testFrameworks,
};

/** They are read as one unit, in this order. */
export const PRELUDE_FILES: PreludeFile[] = Object.entries(TEXTS).map(([name, text]) => ({ path: LIBRARY_ROOT + name, text }));

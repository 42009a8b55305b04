// The C++ that stands in for the headers of the standard library, SYCL and the FPGA extensions.
import { LIBRARY_ROOT } from "../base/span";
import acTypes from "./prelude/ac-types.hpp?raw";
import algorithm from "./prelude/algorithm.hpp?raw";
import array from "./prelude/array.hpp?raw";
import builtins from "./prelude/builtins.hpp?raw";
import cLibrary from "./prelude/c.hpp?raw";
import complex from "./prelude/complex.hpp?raw";
import containers from "./prelude/containers.hpp?raw";
import fpga from "./prelude/fpga.hpp?raw";
import fpgaPipes from "./prelude/fpga-pipes.hpp?raw";
import functional from "./prelude/functional.hpp?raw";
import helpers from "./prelude/helpers.hpp?raw";
import iterator from "./prelude/iterator.hpp?raw";
import limits from "./prelude/limits.hpp?raw";
import maths from "./prelude/maths.hpp?raw";
import memory from "./prelude/memory.hpp?raw";
import oneapi from "./prelude/oneapi.hpp?raw";
import options from "./prelude/options.hpp?raw";
import outside from "./prelude/outside.hpp?raw";
import string from "./prelude/string.hpp?raw";
import syclBuffer from "./prelude/sycl-buffer.hpp?raw";
import syclDevice from "./prelude/sycl-device.hpp?raw";
import syclQueue from "./prelude/sycl-queue.hpp?raw";
import syclRanges from "./prelude/sycl-ranges.hpp?raw";
import syclUsm from "./prelude/sycl-usm.hpp?raw";
import syclVec from "./prelude/sycl-vec.hpp?raw";
import testFrameworks from "./prelude/test-frameworks.hpp?raw";
import thread from "./prelude/thread.hpp?raw";
import traits from "./prelude/traits.hpp?raw";
import utility from "./prelude/utility.hpp?raw";
import variant from "./prelude/variant.hpp?raw";
import vector from "./prelude/vector.hpp?raw";

export interface PreludeFile {
  path: string;
  text: string;
}

const TEXTS: Record<string, string> = {
  "c.hpp": cLibrary,
  "traits.hpp": traits,
  "utility.hpp": utility,
  "functional.hpp": functional,
  "maths.hpp": maths,
  "limits.hpp": limits,
  "iterator.hpp": iterator,
  "algorithm.hpp": algorithm,
  "array.hpp": array,
  "memory.hpp": memory,
  "vector.hpp": vector,
  "containers.hpp": containers,
  "variant.hpp": variant,
  "string.hpp": string,
  "thread.hpp": thread,
  "outside.hpp": outside,
  "builtins.hpp": builtins,
  "complex.hpp": complex,
  "ac-types.hpp": acTypes,
  "sycl-ranges.hpp": syclRanges,
  "sycl-device.hpp": syclDevice,
  "sycl-queue.hpp": syclQueue,
  "sycl-usm.hpp": syclUsm,
  "sycl-buffer.hpp": syclBuffer,
  "sycl-vec.hpp": syclVec,
  "oneapi.hpp": oneapi,
  "fpga-pipes.hpp": fpgaPipes,
  "fpga.hpp": fpga,
  "helpers.hpp": helpers,
  "options.hpp": options,
  "test-frameworks.hpp": testFrameworks,
};

/** They are read as one unit, in this order. */
export const PRELUDE_FILES: PreludeFile[] = Object.entries(TEXTS).map(([name, text]) => ({ path: LIBRARY_ROOT + name, text }));

// Builds the design of a program that has one kernel, from that kernel's body.
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { elaborateSource } from "./front-end";

/** The kernel can use `data`, `floats` and `doubles` in shared memory, a run-time `n`, and the pipes `In` and `Out`. */
export function oneKernel(body, declarations = "") {
  return `#include <sycl/sycl.hpp>
#include <sycl/ext/intel/fpga_extensions.hpp>
using In = sycl::ext::intel::pipe<class InId, int, 4>;
using Out = sycl::ext::intel::pipe<class OutId, int, 4>;
${declarations}
int main(int n, char **) {
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(4096, q);
  float *floats = sycl::malloc_shared<float>(4096, q);
  double *doubles = sycl::malloc_shared<double>(4096, q);
  q.single_task<class Kernel>([=]() [[intel::kernel_args_restrict]] {
${body}
  }).wait();
}
`;
}

export async function designOfKernel(body, declarations = "") {
  return buildDesign(await elaborateSource(oneKernel(body, declarations)), NEVER_CANCELLED);
}

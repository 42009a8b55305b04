import { defineRule } from "../rule";
import { refusalsFor } from "./refusals";

function example(properties: string): string {
  return `namespace intel = sycl::ext::intel::experimental;
namespace oneapi = sycl::ext::oneapi::experimental;

struct Clear {
  oneapi::annotated_arg<int *, decltype(oneapi::properties{${properties}})> data;
  void operator()() const { data[0] = 0; }
};

int main() {
  sycl::queue q;
  q.single_task(Clear{sycl::malloc_shared<int>(1, q)}).wait();
}`;
}

export const kernelProperty = defineRule({
  id: "kernel-property",
  severity: "error",
  stage: "static",
  summary: "A kernel, an argument or a load-store unit has properties that the vendor's headers refuse.",
  why:
    "A list may name each property once. The properties of a bus need a `buffer_location` and a pointer, and an argument is either a " +
    "`conduit` or in the `register_map`. An `lsu` takes a `multi_ptr`; its cache needs a burst coalescer, which excludes a prefetcher, " +
    "and a store can have neither cache nor prefetcher.",
  bad: example("intel::dwidth<32>"),
  good: example("intel::buffer_location<1>, intel::dwidth<32>"),
  check: (context) => refusalsFor(context, "kernel-property"),
});

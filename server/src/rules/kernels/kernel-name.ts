import { defineRule } from "../rule";
import { refusalsFor } from "./refusals";

function example(declaration: string, name: string): string {
  return `${declaration}

template <int Value> void Launch(sycl::queue &q, int *data) {
  q.single_task<${name}>([=] { data[Value] = Value; });
}

int main() {
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(2, q);
  Launch<0>(q, data);
  Launch<1>(q, data);
  q.wait();
}`;
}

export const kernelName = defineRule({
  id: "kernel-name",
  severity: "error",
  stage: "static",
  restsOnNesting: true,
  summary: "Two kernels have one name, or a name is a type that cannot be one.",
  why:
    "The host finds a kernel by its name, which the compiler declares ahead of the file. So a name may not be, or have as a template " +
    "argument, a class that a function or another class declares on its own, or an enum without a fixed underlying type. Each instance of " +
    "a template that launches a lambda is a kernel of its own.",
  bad: example("class Store;", "Store"),
  good: example("template <int Value> class Store;", "Store<Value>"),
  check: (context) => refusalsFor(context, "kernel-name"),
});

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
  summary: "Two kernels have the same name, or a kernel is named by a type that cannot serve as a name.",
  why:
    "The host finds a kernel by its name, which the compiler declares before the file's own code. So neither the name nor its " +
    "template arguments may be a class that has its own declaration inside a function or another class, or an enum without a fixed " +
    "underlying type. Each instance of a template that launches a lambda is a kernel of its own.",
  bad: example("class Store;", "Store"),
  good: example("template <int Value> class Store;", "Store<Value>"),
  check: (context) => refusalsFor(context, "kernel-name"),
});

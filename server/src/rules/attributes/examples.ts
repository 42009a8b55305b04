/** A whole program whose one kernel has this body, for a rule's examples. */
export function kernelExample(body: string, declarations = ""): string {
  const indented = body.replaceAll(/^(?=.)/gm, "    ");
  return `${declarations && `${declarations}\n\n`}int main() {
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(256, q);
  q.single_task<class Kernel>([=] {
${indented}
  }).wait();
}`;
}

/** The host sends 64 words to one kernel. */
export function testBenchExample(first: "launch" | "input", capacity: number): string {
  const input = "for (int i = 0; i < 64; i++) In::write(q, i);";
  const launch = "q.single_task<class Sum>([] { for (int i = 0; i < 64; i++) In::read(); });";
  return `using In = sycl::ext::intel::experimental::pipe<class InId, int, ${capacity}>;

int main() {
  sycl::queue q;
  ${(first === "launch" ? [launch, input] : [input, launch]).join("\n  ")}
  q.wait();
}`;
}

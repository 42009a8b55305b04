/** A writer and a reader on one pipe. `between` stands between their launches. */
export function pair(capacity: number, written: number, reader: string, between = ""): string {
  return `using Data = sycl::ext::intel::pipe<class DataId, int, ${capacity}>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { for (int i = 0; i < ${written}; i++) Data::write(i); });${between && `\n  ${between}`}
  q.single_task<class Sink>([] {
    ${reader}
  });
  q.wait();
}`;
}

export function reads(count: number): string {
  return `for (int i = 0; i < ${count}; i++) Data::read();`;
}

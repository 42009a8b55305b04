// Random trees of kernels and tasks, which always end. Some poll, and some sources drop the words that find no room.

function randomFrom(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (bound: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 8) % bound;
  };
  return { below, pick: <T>(items: T[]) => items[below(items.length)] };
}

export interface Stage {
  /** The stage that feeds it; the first has none. */
  from?: number;
  capacity: number;
  ii: number;
  polls: boolean;
  isTask: boolean;
  /** It passes on the first `passes` of each `period` words. */
  period: number;
  passes: number;
  /** Its writer does not wait for room. */
  isLossy: boolean;
}

export function randomStages(seed: number, { lossy = false } = {}): Stage[] {
  const { below, pick } = randomFrom(seed);
  return Array.from({ length: 2 + below(5) }, (_, index) => {
    const period = pick([1, 1, 4, 32]);
    return {
      from: index === 0 ? undefined : pick([index - 1, index - 1, below(index)]),
      capacity: pick([1, 2, 8, 40]),
      ii: pick([1, 1, 2, 3, 5, 8]),
      polls: below(3) === 0,
      isTask: below(3) === 0,
      period,
      passes: Math.max(1, period >> below(3)),
      isLossy: lossy && below(3) === 0,
    };
  });
}

/** Each stage is the function `S<index>`, with its loop on a line of its own. A negative word ends a stream. */
export function stagesSource(stages: Stage[], words = 2000): string {
  const pipes = stages
    .slice(1)
    .map(({ capacity }, index) => `using P${index + 1} = sycl::ext::intel::pipe<class Id${index + 1}, int, ${capacity}>;`);
  const functions = stages.map(({ from, ii, polls, period, passes }, index) => {
    const outputs = stages.flatMap((stage, at) => (stage.from === index ? [{ ...stage, name: `P${at}` }] : []));
    const take =
      from === undefined ? `word = n < ${words} ? n : -1;` : polls ? `word = P${index}::read(valid);` : `word = P${index}::read();`;
    const send = outputs.map(({ name, isLossy }) =>
      isLossy ? `{ bool sent; ${name}::write(word, sent); if (!sent) lost++; }` : `${name}::write(word);`,
    );
    return `int S${index}() {
  int n = 0, lost = 0;
  bool done = false;
  [[intel::initiation_interval(${ii})]] while (!done) {
    int word;
    bool valid = true;
    ${take}
    if (valid) {
      done = word < 0;
      if (!done && n % ${period} < ${passes}) { ${send.join(" ")} }
      n++;
    }
  }
  ${outputs.map(({ name }) => `${name}::write(-1);`).join(" ")}
  return lost;
}`;
  });
  const launches = stages.map(({ isTask }, index) => {
    const body = isTask
      ? `sycl::ext::intel::experimental::task_sequence<S${index}> task; task.async(); out[${index}] = task.get();`
      : `out[${index}] = S${index}();`;
    return `  q.single_task<class K${index}>([=] { ${body} });`;
  });
  return [
    ...pipes,
    ...functions,
    "int main() {",
    "  sycl::queue q;",
    "  int *out = sycl::malloc_shared<int>(8, q);",
    ...launches,
    "  q.wait();",
    "}",
  ].join("\n");
}

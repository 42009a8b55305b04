// Compiles a small design and runs it. `P<N, Capacity>` is a pipe between kernels, and `H<N, Capacity>` one that the host may use.
import { endOf, startOf } from "../../src/base/offsets";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { DEFAULT_RUN_OPTIONS, type RunOptions } from "../../src/simulate/run";
import { createSimulator } from "../../src/simulate/simulator";
import { elaborateSource } from "../support/front-end";

const HEADER = `#include <sycl/sycl.hpp>
template <int N> class Id;
template <int N, int Capacity = 4, class T = int> using P = sycl::ext::intel::pipe<Id<N>, T, Capacity>;
template <int N, int Capacity = 4, class T = int> using H = sycl::ext::intel::experimental::pipe<Id<N>, T, Capacity>;
`;

/** A `main` with a queue `q`, which it waits for at the end. */
export const inMain = (body: string, declarations = "") =>
  `${declarations}\nint main(int argc, char** argv) {\nsycl::queue q;\n${body}\nq.wait();\n}`;

export const kernel = (name: string, body: string) => `q.single_task<class ${name}>([=] {\n${body}\n});\n`;

export async function compile(source: string) {
  const text = HEADER + source;
  const design = buildDesign(await elaborateSource(text), NEVER_CANCELLED);
  const simulator = createSimulator(design, NEVER_CANCELLED);
  const pipe = (n: number) => design.pipes.find(({ definition }) => definition.id === `Id<${n}>`)!;
  const run = (options: Partial<RunOptions> = {}) => {
    // Rates are exact to the cycle in pipelines without depth. reference/pipelines.test.ts covers their latency.
    const result = simulator.run({
      ...DEFAULT_RUN_OPTIONS,
      checkpoint: NEVER_CANCELLED,
      probesEarly: true,
      ideal: { latency: true },
      ...options,
    });
    return {
      ...result,
      raw: result,
      pipe: (n: number) => result.traffic.get(pipe(n))!,
      kernel: (name: string) => result.kernels.get(design.kernels.find((each) => each.name === name)!)!,
      blocking: result.assumptions.filter((assumption) => assumption.blocksVerdicts).map(({ message }) => message),
      waiting: result.waits.map((wait) => {
        const what =
          wait.kind === "pipe"
            ? `${wait.polling ? "polls" : wait.direction} ${wait.pipe.definition.id}`
            : `${wait.kind} ${wait.on.map(nameOf)}`;
        return `${nameOf(wait.side)}: ${what}`;
      }),
    };
  };
  return { design, simulator, pipe, run, textAt: (span) => text.slice(startOf(span), endOf(span)) };
}

const nameOf = (side: { name: string } | "host") => (side === "host" ? side : side.name);

export async function simulate(source: string, options: Partial<RunOptions> = {}) {
  return (await compile(source)).run(options);
}

import { expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { DEFAULT_TARGET } from "../../src/design/target/target";
import { scheduleOf } from "../../src/schedule/schedule";
import { DEFAULT_RUN_OPTIONS } from "../../src/simulate/run";
import { createSimulator } from "../../src/simulate/simulator";
import { elaborateSource } from "../support/front-end";
import { networkSource, randomNetwork } from "./networks";
import { interpretPipelines } from "./pipelines";

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 20) }, (_, index) => index + 1);

/** Three quarters of 1,024 MB/s at 480 MHz are 1.6 bytes a cycle, so a stream of floats takes 2.5 cycles for each. */
const TARGET = { ...DEFAULT_TARGET, board: { name: "narrow", peakMBps: 1024, launchMicroseconds: 0 } };
const STREAM_INTERVAL = 2.5;

/** Writes pass no, one or two square roots, and one kernel streams from global memory. */
function deepened(source: string, streaming: number): string {
  const roots = (pipe) => ["i", "sycl::sqrt(float(sum))", "sycl::sqrt(sycl::sqrt(float(sum)))"][pipe % 3];
  return source
    .replace(/P(\d+)::write\(i\)/g, (_, pipe) => `P${pipe}::write(${roots(pipe)})`)
    .replace("sycl::queue q;", "$& float *data = sycl::malloc_device<float>(9999, q);")
    .replace(new RegExp(`(class K${streaming}>\\()\\[\\]([^]*?i\\+\\+\\) \\{)`), "$1[=]$2 data[i] = 1;");
}

test("compiled code agrees with the reference on stages, drains and a stream through global memory", async () => {
  const seen = { completed: 0, deadlock: 0, staged: 0 };
  for (const seed of SEEDS) {
    const network = randomNetwork(4000 + seed);
    const streaming = seed % network.kernels.length;
    const source = deepened(networkSource(network), streaming);
    const design = buildDesign(await elaborateSource(source), NEVER_CANCELLED, undefined, TARGET);
    const schedule = scheduleOf(design);
    const pipelines = design.kernels.map((kernel, at) => ({
      interval: Math.max(network.kernels[at].ii, at === streaming ? STREAM_INTERVAL : 1),
      stages: kernel.flat.pipeCalls.map((call) => schedule.stages.get(call)),
      drain: schedule.loops.get([...kernel.flat.loops.keys()][0]).drainCycles + schedule.kernels.get(kernel).latency,
    }));
    const expected = interpretPipelines(network, pipelines);
    const run = createSimulator(design, NEVER_CANCELLED).run({ ...DEFAULT_RUN_OPTIONS, checkpoint: NEVER_CANCELLED });
    expect(run.outcome, source).toBe(expected.outcome);
    seen[expected.outcome]++;
    if (expected.outcome !== "completed") continue;
    seen.staged += Number(pipelines.some(({ stages }) => stages.some((stage) => stage > 14)));
    const stalls = (pipe, direction) =>
      run.calls.find(({ call }) => call.pipe.name === `P${pipe}` && call.direction === direction).stalledCycles;
    const measured = expected.pipes.map((_, pipe) => ({ write: stalls(pipe, "write"), read: stalls(pipe, "read") }));
    expect([run.cycles, measured], source).toEqual([expected.cycles, expected.pipes.map((pipe) => pipe.stalls)]);
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});

import { describe, expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { StepBudget } from "../../src/design/flatten/effort";
import { HardwareBuilder } from "../../src/design/hardware";
import { SharingBuilder } from "../../src/design/likeness/sharing-builder";
import { LikeKernels } from "../../src/design/likeness/like-kernels";
import { findHazards } from "../../src/design/probe/hazards";
import { designOf } from "./support";

/** Three instances of a stage between two pipes. */
const stages = (body, declarations = "") => `
template <int I> class Id;
template <int I> using Link = sycl::ext::intel::pipe<Id<I>, int, 4 + I>;
${declarations}
template <int I> struct Stage {
  int *data;
  void operator()() const { using In = Link<I>; using Out = Link<I + 1>; ${body} }
};
int main() {
  sycl::queue q;
  int *data = sycl::malloc_device<int>(64, q);
  q.single_task(Stage<0>{data}); q.single_task(Stage<1>{data}); q.single_task(Stage<2>{data});
}`;

/** Says which kernels got a copy, once each has been held against hardware that was built for it alone. */
async function copiedIn(text) {
  const { kernels, target, program } = await designOf(text);
  const definitions = kernels.map(({ definition }) => definition);
  const sharing = new SharingBuilder(definitions, target, program.comments, [], NEVER_CANCELLED);
  const alone = new HardwareBuilder(target, program.comments, [], NEVER_CANCELLED, new StepBudget());
  return definitions.map((definition) => {
    const { hazards, ...hardware } = sharing.build(definition, false);
    const own = alone.build(definition, false);
    expect(hardware).toEqual(own);
    expect(hardware.flat.pipeCalls.every(({ pipe }, index) => pipe === own.flat.pipeCalls[index].pipe)).toBe(true);
    expect(hardware.flat.locals.every(({ type }, index) => type === own.flat.locals[index].type)).toBe(true);
    if (hazards) expect(hazards).toEqual(findHazards(own.flat, own.memories));
    return hazards !== undefined;
  });
}

const LOOP = "for (int i = 0; i < 100; i++)";

describe("like kernels share their hardware", () => {
  test.each([
    ["a plain stage", `${LOOP} Out::write(In::read());`],
    ["a reason that names a pipe", `${LOOP} { Out::write(In::read()); Out::write(In::read()); }`],
    ["a memory, and an index outside it", `int table[512]; ${LOOP} table[In::read()] += i; Out::write(table[512]);`],
    ["a broken promise", `int a[512]; [[intel::ivdep]] ${LOOP} a[i + 1] = a[i] + In::read(); Out::write(a[In::read()]);`],
    ["a class of its own", `struct Pair { int a, b; } pairs[64]; Pair *p = pairs + In::read(); p->a = 1; Out::write(pairs[3].a);`],
    ["a global table", `${LOOP} Out::write(TABLE[In::read()].value);`, "struct Row { int value; }; const Row TABLE[2] = {{1}, {2}};"],
    ["a constant of each instance", `static constexpr int TAPS[3] = {1, 2, 3}; ${LOOP} Out::write(TAPS[In::read()]);`],
    ["an unrolled loop", `int sum = 0;\n#pragma unroll\nfor (int t = 0; t < 8; t++) sum += data[t] * In::read(); Out::write(sum);`],
  ])("with %s", async (_, body, declarations?: string) => {
    expect(await copiedIn(stages(body, declarations))).toEqual([true, true, true]);
  });
});

describe("a kernel gets its own hardware if it differs in", () => {
  const unit = "template <bool B> using Unit = sycl::ext::intel::lsu<sycl::ext::intel::prefetch<B>>;";
  test.each([
    ["a constant", `${LOOP} Out::write(In::read() / (I == 2 ? 7 : 8));`],
    ["an attribute", `[[intel::initiation_interval(I == 2 ? 2 : 3)]] ${LOOP} Out::write(In::read());`],
    ["which calls share a pipe", `${LOOP} { Out::write(In::read()); Link<I == 2 ? 3 : 9 + I>::write(i); }`],
    ["a global", `${LOOP} Out::write(Count<I / 2>::value++);`, "template <int N> struct Count { static inline int value; };"],
    ["a load-store unit", `${LOOP} Out::write(Unit<I == 2>::load(sycl::device_ptr<int>(data) + i));`, unit],
  ])("%s", async (_, body, declarations?: string) => {
    expect(await copiedIn(stages(body, declarations))).toEqual([true, true, false]);
  });
});

test("work that looks at what like kernels differ in is not shared", async () => {
  const definitions = (await designOf(stages("Out::write(In::read());"))).kernels.map(({ definition }) => definition);
  const ask = (workOn) => new LikeKernels(definitions, NEVER_CANCELLED).workFor(definitions[1], { workOn, serves: () => true });
  expect(ask(({ name, kind }) => `${name} is a ${kind}`)).toBe("Stage<1> is a single-task");
  expect(ask(({ entry }) => entry.name)).toBeUndefined();
});

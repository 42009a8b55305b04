// A random program: a source kernel sends structs to a sink kernel, and both tell what they compute through pipes of words.
// In every other program the host computes too, and the source tells of that first.
import { readFileSync } from "node:fs";
import { type Random, seededRandom } from "../../support/random";
import { Expressions, type Family, PLAIN_INTEGERS, type Slot } from "./expressions";

export interface GeneratedProgram {
  seed: number;
  usesAcTypes: boolean;
  /** A namespace `program<seed>` with `run(int one)`, and the pipes `SourceWords` and `SinkWords`. */
  text: string;
}

export const HELPERS = readFileSync("server/test/reference/programs/helpers.hpp", "utf8");

const SIDES = ["Host", "Source", "Sink"];
const SENDERS = { integer: "send", float: "sendFloat", wide: "sendBits", fixed: "sendBits" };

type Field = Omit<Slot, "place"> & { name: string; suffix: string; length?: number };

function fieldsOf({ below, pick, chance }: Random): Field[] {
  return Array.from({ length: 3 + below(5) }, (_, index) => {
    const name = `f${index}`;
    if (chance(0.2)) return { name, family: "float", type: pick(["float", "double"]), suffix: "" };
    const [type, bits] = pick([
      ["int", 32],
      ["unsigned", 32],
      ["long", 64],
      ["u64", 64],
      ["unsigned char", 8],
      ["short", 16],
    ] as const);
    if (chance(0.4)) return { name, family: "integer", type, suffix: ` : ${1 + below(Math.min(bits, 32))}` };
    const length = chance(0.3) ? 2 + below(3) : undefined;
    return { name, family: "integer", type: pick(PLAIN_INTEGERS), suffix: length ? `[${length}]` : "", length };
  });
}

class BodyWriter {
  private readonly expressions: Expressions;
  private readonly slots: Slot[] = [];
  private readonly counters: string[] = [];
  private isChoosingIndex = false;

  constructor(
    private readonly random: Random,
    private readonly families: Family[],
    private readonly fields: Field[],
    private readonly name: string,
  ) {
    this.expressions = new Expressions(random, families, this.slots);
  }

  private index(length: number | string): string {
    if (this.isChoosingIndex || this.random.chance(0.3)) return `${this.random.below(64)}u % ${length}`;
    this.isChoosingIndex = true;
    const index = `unsigned(${this.expressions.of("integer", 0)}) % ${length}`;
    this.isChoosingIndex = false;
    return index;
  }

  /** `one` comes from `argc`, so that nothing can be folded before the run. */
  declarations(): string[] {
    const { expressions, random, slots } = this;
    const lines = this.families.flatMap((family) =>
      Array.from({ length: 3 }, () => {
        const [name, type] = [`v${slots.length}`, expressions.type(family)];
        const line = `${type} ${name} = ${expressions.literal(family)} * one;`;
        slots.push({ family, type, place: () => name });
        return line;
      }),
    );
    lines.push(
      "Packet packet, other;",
      "std::memset(&packet, one, sizeof packet);",
      `std::memset(&other, ${random.below(256)}, sizeof other);`,
    );
    lines.push("Packet* chosen = &packet;", "Overlay overlay;", `overlay.whole = ${random.bits(64)}ull * one;`);
    for (const { name, family, type, length } of this.fields) {
      slots.push({
        family,
        type,
        place: () => `${random.pick(["packet.", "other.", "chosen->"])}${name}${length ? `[${this.index(length)}]` : ""}`,
      });
    }
    const overlaid = () =>
      random.pick(["whole", `halves[${this.index(2)}]`, `bytes[${this.index(8)}]`, "parts.low", "parts.middle", "parts.high"]);
    slots.push({ family: "integer", type: "u64", place: () => `overlay.${overlaid()}` });
    slots.push({ family: "float", type: "float", place: () => `overlay.reals[${this.index(2)}]` });
    slots.push({
      family: "integer",
      type: "unsigned char",
      place: () => `reinterpret_cast<unsigned char*>(chosen)[${this.index("sizeof(Packet)")}]`,
    });
    lines.push("int table[8] = {1, one, 3}, single = 5 * one, *cursor = table;", `int* heap = shared + ${8 * SIDES.indexOf(this.name)};`);
    lines.push("Link link = {{2, 3, 4}, &single, one};", "Derived derived = {link, table + 1};", "void (*update)(int&, int) = addTo;");
    const element = () => `${random.pick(["table", "cursor", "heap"])}[${this.index(4)}]`;
    const linked = () =>
      random.pick(["single", "(*link.at)", "(*derived.at)", "(*derived.spare)", "link.total", `derived.weights[${this.index(3)}]`]);
    for (const place of [element, element, linked, linked]) slots.push({ family: "integer", type: "int", place });
    return lines;
  }

  /** Statements that move data through pointers, which the slice must follow. */
  private indirect(): string {
    const { pick, below } = this.random;
    const value = () => `int(${this.expressions.of("integer", 1)})`;
    // Four elements follow each of these.
    const row = () => pick(["table", `table + ${this.index(5)}`, "heap", `&heap[${this.index(5)}]`, "cursor"]);
    const one = () => pick(["&single", "link.at", "derived.spare", row()]);
    return pick([
      () => `cursor = ${row()};`,
      () => `${pick(["link.at", "derived.at", "derived.spare"])} = either(${this.expressions.condition(0)}, ${one()}, ${one()});`,
      () => `${pick(["link.at", "derived.spare"])} = (int*)((u64)(${row()}) + ${4 * below(4)});`,
      () => `update = ${this.expressions.condition(0)} ? addTo : flip;`,
      // SYCL has no calls through pointers in a kernel.
      () => `${this.name === "Host" ? "update" : pick(["flip", "addTo"])}(*(${one()}), ${value()});`,
      () =>
        pick([
          `link = advanced(derived, ${value()});`,
          "static_cast<Link&>(derived) = link;",
          "std::memcpy(&link, &derived, sizeof link);",
        ]),
      () => `std::swap(${pick(["link.at, derived.spare", `*(${one()}), *(${one()})`])});`,
      () => `std::memmove((char*)(${row()}) + ${this.index(8)}, ${pick([row(), "&overlay", "link.weights"])}, ${this.index(7)});`,
      () => `std::memset(${pick([row(), "&overlay", "derived.weights"])}, ${value()}, ${pick([this.index(7), 6])});`,
      () => `std::fill_n(${row()}, ${this.index(5)}, ${value()});`,
      () => `[&](int term) { for (int& word : table) word += term ^ single; }(${value()});`,
    ])();
  }

  /** A loop that only counts, which a run may do in one step. */
  private countingLoop(): string {
    const { pick, below } = this.random;
    const type = pick(["int", "unsigned", "long", "short", "unsigned char"]);
    const [low, high, stride] = [`int(${this.index(20)})`, `int(${this.index(200)})`, 1 + below(5)];
    const head = pick([
      `k = low; k ${pick(["<", "<="])} high; k += ${stride}`,
      `k = high + 9; k > low + 5; k -= ${stride}`,
      "k = 0; k != high; k++",
    ]);
    const body = pick([
      `v${below(3)} += ${this.expressions.literal("integer")};`,
      `v${below(3)} -= single;`,
      `v${below(3)} = k * 3;`,
      "single += k;",
    ]);
    return `{ int low = ${low}, high = ${high}; for (${type} ${head}) ${body} }`;
  }

  private assignment(): string {
    const { pick, chance } = this.random;
    const { family, place } = pick(this.slots);
    const value = this.expressions.of(family, 1 + this.random.below(family === "wide" || family === "fixed" ? 2 : 3));
    if (family === "float") return `${place()} = tame(${value});`;
    if (chance(0.1)) return `${place()}${pick(["++", "--"])};`;
    return `${place()} ${chance(0.5) ? "=" : pick(["+=", "-=", "*=", "^=", "|="])} ${value};`;
  }

  private send(family: Family, value: string): string {
    return `${SENDERS[family]}<${this.random.chance(0.06) ? `Counted<${this.name}Ticks>` : `${this.name}Words`}>(${value});`;
  }

  private loop(depth: number): string {
    const counter = `i${this.counters.length}`;
    const rounds = `1 + unsigned(${this.expressions.of("integer", 0)}) % 4`;
    this.counters.push(counter);
    const body = this.block(depth - 1);
    this.counters.pop();
    if (this.random.chance(0.7)) return `for (unsigned ${counter} = ${rounds}; ${counter} > 0; ${counter}--) {\n${body}\n}`;
    return `{ unsigned ${counter} = ${rounds}; do {\n${body}\n} while (--${counter} > 0); }`;
  }

  private statement(depth: number): string {
    const { expressions, random } = this;
    const family = random.pick(this.families);
    const simple = [
      ...new Array(6).fill(() => this.assignment()),
      ...new Array(4).fill(() => this.send(family, expressions.of(family, 2))),
      ...new Array(4).fill(() => this.indirect()),
      () => this.countingLoop(),
      () => `chosen = ${expressions.condition(0)} ? &packet : &other;`,
      () =>
        random.pick([
          "std::memmove(&other, chosen, sizeof(Packet));",
          "std::memcpy(&overlay, chosen, std::min(sizeof overlay, sizeof(Packet)));",
        ]),
      ...(this.counters.length > 0 ? [() => `if (${expressions.condition(1)}) ${random.pick(["break", "continue"])};`] : []),
    ];
    const nested = [
      () => `if (${expressions.condition(1)}) {\n${this.block(depth - 1)}\n} else {\n${this.block(depth - 1)}\n}`,
      () => this.loop(depth),
      () =>
        `switch (${this.index(4)}) {\ncase 0: ${this.assignment()}\ncase 1: ${this.assignment()} break;\ndefault: ${this.assignment()}\n}`,
    ];
    return random.pick(depth > 0 ? [...simple, ...nested] : simple)();
  }

  block(depth: number): string {
    return Array.from({ length: 2 + 2 * depth + this.random.below(3) }, () => this.statement(depth)).join("\n");
  }

  /** The last value of everything that a statement could change. */
  results(): string[] {
    return this.slots.map(({ family, place }) => this.send(family, family === "integer" ? `+${place()}` : place()));
  }
}

export function generateProgram(seed: number): GeneratedProgram {
  const random = seededRandom(seed);
  const usesAcTypes = seed % 3 === 0;
  const families: Family[] = usesAcTypes ? ["integer", "float", "wide", "fixed"] : ["integer", "float"];
  const fields = fieldsOf(random);
  const rounds = 1 + random.below(3);
  const body = (name: string, exchange: string): string => {
    const writer = new BodyWriter(random, families, fields, name);
    const lines = [
      ...writer.declarations(),
      `for (int round = 0; round < ${rounds} * one; round++) {`,
      exchange,
      writer.block(2),
      "}",
      ...writer.results(),
    ];
    return lines.join("\n");
  };
  const received = fields.map(({ name, length }) =>
    length ? `std::copy_n(got.${name}, ${length}, other.${name});` : `other.${name} = got.${name};`,
  );
  const text = `namespace program${seed} {
struct ${random.chance(0.2) ? "__attribute__((packed)) " : ""}Packet { ${fields.map(({ type, name, suffix }) => `${type} ${name}${suffix};`).join(" ")} };
union Overlay { u64 whole; unsigned halves[2]; unsigned char bytes[8]; float reals[2]; struct { int low : 11; u64 middle : 30; int high : 9; } parts; };
class PacketsId; class SourceWordsId; class SinkWordsId; class SourceTicksId; class SinkTicksId;
using Packets = sycl::ext::intel::pipe<PacketsId, Packet, ${random.below(4)}>;
using SourceWords = sycl::ext::intel::pipe<SourceWordsId, u64, 100000>;
using SinkWords = sycl::ext::intel::pipe<SinkWordsId, u64, 100000>;
using SourceTicks = sycl::ext::intel::pipe<SourceTicksId, bool, 1000000>;
using SinkTicks = sycl::ext::intel::pipe<SinkTicksId, bool, 1000000>;
struct HostWords { static inline u64* words; static inline int count; static void write(u64 word) { words[count++] = word; } };
struct HostTicks { static inline int count; static void write(bool) { count++; } };

void run(int one) {
sycl::queue q;
int* shared = sycl::malloc_shared<int>(24, q);
for (int i = 0; i < 24; i++) shared[i] = i * i;
u64* logged = HostWords::words = sycl::malloc_shared<u64>(100000, q);
{
${seed % 2 === 0 ? body("Host", "") : ""}
}
int words = HostWords::count, ticks = HostTicks::count;
q.single_task<class Source>([=] {
for (int i = 0; i < words; i++) SourceWords::write(logged[i]);
for (int i = 0; i < ticks; i++) SourceTicks::write(true);
${body("Source", "Packets::write(*chosen);")}
});
q.single_task<class Sink>([=] {
${body("Sink", `Packet got = Packets::read();\n${received.join(" ")}`)}
});
q.wait();
}
}
`;
  return { seed, usesAcTypes, text };
}

/** The program as a design of its own. */
export function designOf({ seed, text }: GeneratedProgram): string {
  const includes = ["sycl/sycl.hpp", "sycl/ext/intel/fpga_extensions.hpp", "sycl/ext/intel/ac_types/ac_fixed.hpp"];
  return `${includes.map((header) => `#include <${header}>\n`).join("")}${HELPERS}\n${text}\nint main(int argc, char**) { program${seed}::run(argc); }\n`;
}

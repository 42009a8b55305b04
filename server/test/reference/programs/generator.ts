// A random program: a source kernel sends structs to a sink kernel, and both tell what they compute through pipes of words.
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

class KernelWriter {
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
    return lines;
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
  const kernel = (name: string, exchange: string): string => {
    const writer = new KernelWriter(random, families, fields, name);
    const lines = [
      ...writer.declarations(),
      `for (int round = 0; round < ${rounds} * one; round++) {`,
      exchange,
      writer.block(2),
      "}",
      ...writer.results(),
    ];
    return `q.single_task<class ${name}>([=] {\n${lines.join("\n")}\n});`;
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

void run(int one) {
sycl::queue q;
${kernel("Source", "Packets::write(*chosen);")}
${kernel("Sink", `Packet got = Packets::read();\n${received.join(" ")}`)}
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

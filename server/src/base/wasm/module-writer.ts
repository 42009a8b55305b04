// Assembles a module. It imports its memory as `env.memory`, and each function as `env.NAME`.
import { bytesOf, type Code, END, type Kind, KIND_BYTES, unsignedLeb } from "./code";
import type { FunctionWriter } from "./function-writer";
import { i32, instructions } from "./instructions";

export interface FunctionType {
  parameters: readonly Kind[];
  results: readonly Kind[];
}

export interface Global {
  kind: Kind;
  get: Code;
  set(value: Code): Code;
}

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { custom: 0, type: 1, import: 2, function: 3, table: 4, global: 6, export: 7, element: 9, code: 10 };
const EXTERNAL = { function: 0, memory: 2, global: 3 };
const FUNCTION_REFERENCE = 0x70;
/** A hint of one byte. */
const UNLIKELY = [1, 0];

const vector = (items: readonly Code[]): Code => [unsignedLeb(items.length), items];
const nameOf = (text: string): Code => vector([...new TextEncoder().encode(text)]);
const kindsOf = (kinds: readonly Kind[]): Code => vector(kinds.map((kind) => KIND_BYTES[kind]));

function sized(parts: Uint8Array[]): Uint8Array[] {
  return [Uint8Array.from(unsignedLeb(parts.reduce((sum, part) => sum + part.length, 0))), ...parts];
}

function joined(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export class ModuleWriter {
  private readonly typeIndices = new Map<string, number>();
  private readonly types: Code[] = [];
  private readonly imports: Code[] = [];
  private readonly functions: { type: number; body?: Uint8Array; seldom: number[] }[] = [];
  private readonly globals: Code[] = [];
  private readonly exports: Code[] = [];
  private readonly tableSlots = new Map<number, number>();

  /** For `callIndirect`. */
  typeIndex({ parameters, results }: FunctionType): number {
    const key = `${parameters.join()}>${results.join()}`;
    let index = this.typeIndices.get(key);
    if (index === undefined) this.typeIndices.set(key, (index = this.types.push([0x60, kindsOf(parameters), kindsOf(results)]) - 1));
    return index;
  }

  /** Gives the index for `call`. */
  importFunction(name: string, type: FunctionType): number {
    if (this.functions.length > 0) throw new Error(`${name} is imported after a function was declared.`);
    return this.imports.push([nameOf("env"), nameOf(name), EXTERNAL.function, unsignedLeb(this.typeIndex(type))]) - 1;
  }

  /** Gives the index for `call`, so that a function can be called before it is defined. */
  declareFunction(type: FunctionType): number {
    return this.imports.length + this.functions.push({ type: this.typeIndex(type), seldom: [] }) - 1;
  }

  defineFunction(index: number, writer: FunctionWriter): void {
    const own = this.functions[index - this.imports.length];
    own.body = bytesOf(writer.body(), own.seldom);
  }

  get largestFunctionBytes(): number {
    return this.functions.reduce((most, { body }) => Math.max(most, body?.length ?? 0), 0);
  }

  exportFunction(name: string, index: number): void {
    this.exports.push([nameOf(name), EXTERNAL.function, unsignedLeb(index)]);
  }

  /** The function's place in the table. Slot 0 stays empty, for the null pointer. */
  tableSlot(functionIndex: number): number {
    let slot = this.tableSlots.get(functionIndex);
    if (slot === undefined) this.tableSlots.set(functionIndex, (slot = this.tableSlots.size + 1));
    return slot;
  }

  /** A mutable global. */
  global(kind: Kind, initial = 0, exportedAs?: string): Global {
    const index = unsignedLeb(this.globals.push([KIND_BYTES[kind], 1, instructions[kind].const(initial), END]) - 1);
    if (exportedAs) this.exports.push([nameOf(exportedAs), EXTERNAL.global, index]);
    return { kind, get: [0x23, index], set: (value) => [value, 0x24, index] };
  }

  encode(): Uint8Array<ArrayBuffer> {
    const section = (id: number, items: Code[]): Uint8Array[] => [Uint8Array.of(id), ...sized([bytesOf(vector(items))])];
    const declarations = this.functions.map(({ type }) => unsignedLeb(type));
    const bodies = this.functions.flatMap(({ body }, index) => {
      if (!body) throw new Error(`Function ${index + this.imports.length} is declared but not defined.`);
      return sized([body]);
    });
    const hints = this.functions.flatMap(({ seldom }, index): Code[] =>
      seldom.length > 0 ? [[unsignedLeb(index + this.imports.length), vector(seldom.map((at) => [unsignedLeb(at), UNLIKELY]))]] : [],
    );
    return joined([
      Uint8Array.from(HEADER),
      ...section(SECTIONS.type, this.types),
      ...section(SECTIONS.import, [...this.imports, [nameOf("env"), nameOf("memory"), EXTERNAL.memory, 0, 0]]),
      ...section(SECTIONS.function, declarations),
      ...section(SECTIONS.table, [[FUNCTION_REFERENCE, 0, unsignedLeb(this.tableSlots.size + 1)]]),
      ...section(SECTIONS.global, this.globals),
      ...section(SECTIONS.export, this.exports),
      ...section(SECTIONS.element, [[0, i32.const(1), END, vector([...this.tableSlots.keys()].map(unsignedLeb))]]),
      Uint8Array.of(SECTIONS.custom),
      ...sized([bytesOf([nameOf("metadata.code.branch_hint"), vector(hints)])]),
      Uint8Array.of(SECTIONS.code),
      ...sized([Uint8Array.from(unsignedLeb(this.functions.length)), ...bodies]),
    ]);
  }
}

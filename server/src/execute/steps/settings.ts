// The `pipelens: assume` comments that settle a variable or a branch.
import { isPortSetting, type DirectiveComment } from "../../base/comment";
import { endOf, spanKey, startOf, type TextRange } from "../../base/offsets";
import { type Span, startsIn } from "../../base/span";
import type { Design } from "../../design/model";
import type { Statement, Variable } from "../../ir/code";
import type { Scalar } from "../../ir/operations/operation";
import { typedOperation, valueOf } from "../../ir/operations/table";
import { DOUBLE, type Type } from "../../ir/types";
import { forEachExpression, forEachStatement, rootOf, targetOf } from "../../ir/walk";
import type { Assumption } from "./model";
import { fieldStart } from "./shape";

export interface Pin {
  cell: number;
  slot: number;
  /** The fields that lead from the variable to the number. */
  path: number[];
  value: Scalar;
}

const ASSUME = /^pipelens\s*:\s*assume\b\s*(.*)$/s;
const IGNORED = "This comment is ignored";
const SETTING = /^([\p{L}\p{N}_.]+)\s*=\s*(\S+)$/u;

function numberFrom(text: string): number {
  const digits = text.replace(/['_]/g, "");
  if (digits === "true" || digits === "false") return Number(digits === "true");
  return digits.endsWith("%") ? Number(digits.slice(0, -1)) / 100 : Number(digits);
}

/** Follows `.a.b` from a type to a number. */
function locate(type: Type, path: string[]): (Omit<Pin, "value"> & { type: Type }) | undefined {
  if (path.length === 0) return type.kind === "int" || type.kind === "float" ? { cell: 0, slot: 0, path: [], type } : undefined;
  const index = type.kind === "record" ? type.fields.findIndex((field) => field.name === path[0]) : -1;
  const inner = type.kind === "record" && index >= 0 ? locate(type.fields[index].type, path.slice(1)) : undefined;
  if (!inner || type.kind !== "record" || type.union) return undefined;
  const start = fieldStart(type, index);
  return { cell: start.cells + inner.cell, slot: start.slots + inner.slot, path: [index, ...inner.path], type: inner.type };
}

function fits(value: number, type: Type): boolean {
  if (type.kind !== "int" || type.fixed) return true;
  const limit = 2 ** (type.signed ? type.bits - 1 : type.bits);
  return Number.isSafeInteger(value) && value < limit && value >= (type.signed ? -limit : 0);
}

function variablesIn(statement: Statement): Variable[] {
  const found: Variable[] = statement.kind === "declare" ? [statement.variable] : [];
  const target = targetOf(statement);
  const places = target ? [target] : [];
  forEachExpression(statement, (expression) => {
    if (expression.kind === "load" || expression.kind === "address") places.push(expression.place);
  });
  for (const root of places.map(rootOf)) if (root.kind === "variable") found.push(root.variable);
  return found;
}

export class Settings {
  /** What the user settled, and the comments that settle nothing. */
  readonly notes: Assumption[] = [];
  private readonly pins = new Map<string, Pin[]>();
  private readonly probabilities: { line: TextRange; value: number }[] = [];

  constructor(private readonly design: Design) {
    const seen = new Set<string>();
    for (const comment of design.program.comments) {
      const text = ASSUME.exec(comment.text)?.[1];
      if (text === undefined || seen.has(spanKey(comment.span))) continue;
      seen.add(spanKey(comment.span));
      for (const setting of text.split(",")) {
        const message = this.apply(setting.trim(), comment);
        if (message) this.notes.push({ span: comment.span, message, blocksVerdicts: false, settled: !message.startsWith(IGNORED) });
      }
    }
  }

  get hasPins(): boolean {
    return this.pins.size > 0;
  }

  pinsOf(variable: Variable): readonly Pin[] | undefined {
    return this.pins.size === 0 ? undefined : this.pins.get(`${variable.name} ${spanKey(variable.span)}`);
  }

  probabilityAt(span: Span): number | undefined {
    return this.probabilities.find(({ line }) => startsIn(span, line))?.value;
  }

  private apply(setting: string, { appliesTo: line }: DirectiveComment): string | undefined {
    const [, name, text] = SETTING.exec(setting) ?? [];
    if (name?.toLowerCase() === "ii" || isPortSetting(setting)) return undefined; // The schedule holds these.
    const value = text === undefined ? NaN : numberFrom(text);
    if (!Number.isFinite(value)) return `${IGNORED}. Write \`pipelens: assume NAME = NUMBER\`.`;
    if (name === "probability") return this.setProbability(value, line);

    const [variableName, ...path] = name.split(".");
    const variable = this.variableNamed(variableName, line, path);
    const leaf = variable && locate(variable.type, path);
    if (!variable || !leaf) return `${IGNORED}: this file has no number called ${name}.`;
    const held = fits(value, leaf.type) ? valueOf(typedOperation("convert", leaf.type, DOUBLE), [value]) : undefined;
    if (held === undefined) return `${IGNORED}: ${name} cannot hold ${text}.`;
    const key = `${variable.name} ${spanKey(variable.span)}`;
    this.pins.set(key, [...(this.pins.get(key) ?? []), { ...leaf, value: held }]);
    return `${name} is ${text}, as this comment says.`;
  }

  private setProbability(value: number, line: TextRange): string {
    if (value < 0 || value > 1) return `${IGNORED}: a probability lies between 0 and 1.`;
    let found = false;
    this.forEachUserStatement((statement) => (found ||= statement.kind === "if" && startsIn(statement.span, line)));
    if (!found) return `${IGNORED}: a probability belongs on the line of an \`if\`, or just above it.`;
    this.probabilities.push({ line, value });
    return `Where its data is unknown, the branch is taken with probability ${value}, as this comment says.`;
  }

  /** One that the line mentions, else the nearest that is declared above it, else the nearest below. */
  private variableNamed(name: string, line: TextRange, path: string[]): Variable | undefined {
    const { globals, routines } = this.design.program;
    const matches = (variable: Variable): boolean => variable.name === name && locate(variable.type, path) !== undefined;
    const declared = [...globals, ...routines.flatMap((routine) => routine.parameters)];
    let mentioned: Variable | undefined;
    this.forEachUserStatement((statement) => {
      if (statement.kind === "declare") declared.push(statement.variable);
      if (startsIn(statement.span, line)) mentioned ??= variablesIn(statement).find(matches);
    });
    const inFile = declared.filter((variable) => matches(variable) && variable.span.file === line.file);
    inFile.sort((a, b) => startOf(a.span) - startOf(b.span));
    return mentioned ?? inFile.findLast((variable) => startOf(variable.span) <= endOf(line)) ?? inFile[0];
  }

  private forEachUserStatement(visit: (statement: Statement) => void): void {
    for (const routine of this.design.program.routines) if (!routine.library) forEachStatement(routine.body, visit);
  }
}

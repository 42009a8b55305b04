// Runs a design that ends on nearby values of its arguments and input, to see whether the two ends of each pipe still agree.
import type { DirectiveComment } from "../../base/comment";
import { codeOf, type Sources, spelling } from "../../base/source-text";
import { rangeOf, spanKey, startOf, type TextRange } from "../../base/offsets";
import type { SpanOrRange } from "../../base/span";
import type { Design, Pipe } from "../../design/model";
import type { Expression, Routine, Statement, Variable } from "../../ir/code";
import { bodiesOf, forEachStatement } from "../../ir/walk";
import type { Run, RunOptions, Simulator } from "../run";
import { createSimulator } from "../simulator";
import { hangs } from "./hang";
import type { Mismatch } from "./model";
import { awaitedBy } from "./waits";

/** In the unit of `Run.work`. */
const BUDGET = 600_000_000;
const LEAST_TRIAL_WORK = 50_000_000;
const MOST_INPUTS = 4;
/** What a run takes a count to be that it does not know. */
const GUESSED_COUNT = 256;

const PARSES_NUMBER = /\b(ato[il]+|sto[iul]+|strtou?l+)\s*\(/;
const NAMED_GUESS = /pipelens: assume ([\w.]+) = NUMBER/;
const ASSUMED_NUMBER = /([\w.]+)(\s*=\s*)(\d+)(?=\s*(,|$))/g;

/** A number that the user chooses when the program is run. */
interface Input {
  name: string;
  value: number;
  with(value: number): { programArguments?: string[]; comments?: DirectiveComment[] };
}

function givenArguments(given: string[]): Input[] {
  return given.flatMap((word, index) => {
    const [, option = "", digits] = /^(-[^=]*=)?(\d{1,9})$/.exec(word) ?? [];
    const name = option.slice(0, -1) || (given[index - 1]?.startsWith("-") ? given[index - 1] : `argument ${index + 1}`);
    return digits
      ? [{ name, value: Number(digits), with: (value: number) => ({ programArguments: given.with(index, option + value) }) }]
      : [];
  });
}

/** The constant that a variable has unless an argument replaces it. */
function defaultOf(variable: Variable, routine: Routine): number | undefined {
  const values = new Map<Variable, Expression[]>();
  forEachStatement(routine.body, (statement) => {
    const target = assigned(statement);
    if (target && "value" in statement && statement.value) values.set(target, [...(values.get(target) ?? []), statement.value]);
  });
  const constants = (value: Expression): number[] => {
    if (value.kind === "constant") return [Number(value.value)];
    if (value.kind === "convert") return constants(value.operand);
    if (value.kind === "select") return [value.whenTrue, value.whenFalse].flatMap(constants);
    if (value.kind !== "load" || value.place.kind !== "variable") return [];
    const sources = values.get(value.place.variable) ?? [];
    values.delete(value.place.variable);
    return sources.flatMap(constants);
  };
  return [...(variable.initial ? [variable.initial] : []), ...(values.get(variable) ?? [])].flatMap(constants).at(0);
}

function assigned(statement: Statement): Variable | undefined {
  if (statement.kind === "declare") return statement.variable;
  return statement.kind === "assign" && statement.target.kind === "variable" ? statement.target.variable : undefined;
}

function lineOf(span: SpanOrRange, { textOf }: Sources): TextRange {
  const { file, start } = rangeOf(span);
  const text = textOf(file);
  const end = text.indexOf("\n", start);
  return { file, start: text.lastIndexOf("\n", start) + 1, end: end < 0 ? text.length : end };
}

/** The numbers that `main` parses from a position of `argv`, or after an option that it tests for. */
function defaultArguments({ program: { main } }: Design, sources: Sources): Input[] {
  const argv = main?.parameters.at(1)?.name;
  if (!main || !argv) return [];
  const positional: { name: string; value: number }[] = [];
  const inputs: Input[] = [];
  /** The spellings of each position: `argv[1]`, and the strings that are made from it. */
  const positions = new Map<string, number>();
  const positionIn = (text: string): number | undefined => {
    const direct = new RegExp(String.raw`\b${argv}\s*\[\s*([1-9])\s*\]`).exec(text)?.[1];
    return direct ? Number(direct) : text.match(/\w+/g)?.flatMap((word) => positions.get(word) ?? [])[0];
  };
  const visit = (statement: Statement, option: string | undefined): void => {
    const variable = assigned(statement);
    const rest = variable?.name ? spelling({ ...lineOf(statement.span, sources), start: startOf(statement.span) }, sources) : "";
    const [text] = codeOf(rest).split(";");
    const value = variable?.type.kind === "int" && PARSES_NUMBER.test(text) ? defaultOf(variable, main) : undefined;
    const position = positionIn(text);
    if (value !== undefined && option) {
      const words = (tried: number): string[] => (option.endsWith("=") ? [option + tried] : [option, String(tried)]);
      inputs.push({ name: variable!.name, value, with: (tried) => ({ programArguments: words(tried) }) });
    } else if (position && value !== undefined) positional[position - 1] = { name: variable!.name, value };
    else if (position && variable!.type.kind !== "int") positions.set(variable!.name, position);
    if (
      statement.kind === "call" &&
      !statement.callee.library &&
      new RegExp(String.raw`\b${argv}\s*[,)]`).test(spelling(statement.span, sources))
    ) {
      // A function that parses them is taken to fill its parameters in order.
      const defaults = statement.arguments.flatMap((item) => {
        const target = item.kind === "address" && item.place.kind === "variable" && item.place.variable;
        return (target && target.type.kind === "int" ? defaultOf(target, main) : undefined) ?? [];
      });
      defaults.forEach((usual, index) => (positional[index] ??= { name: `argument ${index + 1}`, value: usual }));
    }
    const tested = statement.kind === "if" ? /"(--?[\w-]+=?)"/.exec(spelling(lineOf(statement.span, sources), sources))?.[1] : undefined;
    bodiesOf(statement).forEach((body, index) => body.forEach((inner) => visit(inner, (index === 0 && tested) || option)));
  };
  for (const statement of main.body) visit(statement, undefined);
  const gap = Array.from(positional).findIndex((each) => !each);
  const known = gap < 0 ? positional : positional.slice(0, gap);
  const defaults = known.map(({ value }) => String(value));
  return [
    ...known.map((each, index) => ({ ...each, with: (value: number) => ({ programArguments: defaults.with(index, String(value)) }) })),
    ...inputs,
  ];
}

/** Those that a comment settles, and those that the run had to guess. */
function assumedInputs({ program: { comments } }: Design, run: Run, sources: Sources): Input[] {
  const commented = comments.flatMap((comment, index) =>
    [...(/^pipelens\s*:\s*assume\b/.test(comment.text) ? comment.text.matchAll(ASSUMED_NUMBER) : [])]
      .filter(([, name]) => !/^(ii|probability|rate)$/i.test(name))
      .map(({ 0: whole, 1: name, 2: sign, 3: digits }): Input => {
        const changed = (value: number): DirectiveComment => ({ ...comment, text: comment.text.replace(whole, name + sign + value) });
        return { name, value: Number(digits), with: (value) => ({ comments: comments.with(index, changed(value)) }) };
      }),
  );
  const guessed = run.assumptions.flatMap(({ span, message, settled }): Input[] => {
    const line = spelling(span, sources) ? lineOf(span, sources) : undefined;
    const name = settled ? undefined : NAMED_GUESS.exec(message)?.[1];
    if (!line || !name) return [];
    return [
      {
        name,
        value: GUESSED_COUNT,
        with: (value) => ({ comments: [...comments, { text: `pipelens: assume ${name} = ${value}`, span, appliesTo: line }] }),
      },
    ];
  });
  return [...commented, ...guessed];
}

/** The pipe whose ends disagree on the count. A ring of waits is a matter of room, or of order. */
function disagreement(run: Run): Pipe | undefined {
  if (!hangs(run)) return run.outcome === "completed" ? [...run.traffic].find(([, { leftover }]) => leftover > 0)?.[0] : undefined;
  const calls = run.waits.filter((wait) => wait.kind === "pipe");
  const isOver = (wait: (typeof calls)[number]): boolean =>
    awaitedBy(wait).every((side) => side !== "host" && run.kernels.get(side)?.finished);
  return (calls.find(isOver) ?? calls.find((wait) => wait.direction === "read" && awaitedBy(wait).includes("host")))?.pipe;
}

/** The numbers that are worth varying. */
export function variableInputs(design: Design, run: Run, { programArguments: given }: RunOptions, sources: Sources): Input[] {
  if (run.outcome !== "completed" || design.pipes.length === 0 || run.work >= BUDGET || disagreement(run)) return [];
  const inputs = [
    ...(given.length > 0 ? givenArguments(given) : defaultArguments(design, sources)),
    ...assumedInputs(design, run, sources),
  ];
  return inputs.filter(({ value }) => value > 0).slice(0, MOST_INPUTS);
}

/** `compileWork` is what a simulator for other comments costs. */
export function findMismatches(
  design: Design,
  simulator: Simulator,
  run: Run,
  options: RunOptions,
  sources: Sources,
  compileWork: number,
): Mismatch[] {
  const { programArguments: given, checkpoint } = options;
  const known = new Set(run.assumptions.map(({ span }) => spanKey(span)));
  const mismatches = new Map<Pipe, Mismatch>();
  let budget = BUDGET;
  for (const input of variableInputs(design, run, options, sources)) {
    for (const value of [input.value + 1, input.value - 1].filter((each) => each > 0)) {
      const { programArguments = given, comments } = input.with(value);
      if (comments) budget -= compileWork;
      if (budget <= run.work) return [...mismatches.values()];
      const varied = comments ? createSimulator({ ...design, program: { ...design.program, comments } }, checkpoint) : simulator;
      const maxWork = Math.min(budget, Math.max(LEAST_TRIAL_WORK, 4 * run.work));
      const trial = varied.run({ ...options, programArguments, maxWork, maxCycles: undefined, timelineSlices: 0 });
      budget -= trial.work;
      // A new assumption may be a check of the program's own, which would have refused the value.
      const isSure = trial.assumptions.every(
        ({ span, blocksVerdicts, settled }) => settled || (!blocksVerdicts && known.has(spanKey(span))),
      );
      const pipe = isSure ? disagreement(trial) : undefined;
      if (!pipe || mismatches.has(pipe)) continue;
      const { writes, reads } = trial.traffic.get(pipe)!;
      mismatches.set(pipe, { pipe, input: input.name, usual: input.value, value, writes, reads, hangs: hangs(trial) });
      break;
    }
  }
  return [...mismatches.values()];
}

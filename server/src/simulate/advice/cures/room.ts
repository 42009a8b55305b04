// The cures that let more words be under way: room in pipes, and credits in a feedback loop.
import { listed, withCommas } from "../../../base/english";
import { codeOf, isIdentifier, occurrencesOf, spelling, type TextEdit } from "../../../base/source-text";
import { rangeOf, spanKey, startOf, type TextRange } from "../../../base/offsets";
import type { Span } from "../../../base/span";
import type { Kernel, Pipe } from "../../../design/model";
import { digitsAfter, planResizing } from "../../../design/resize";
import type { Expression, Statement, Variable } from "../../../ir/code";
import { forEachStatement, forEachSubexpression } from "../../../ir/walk";
import type { Advice, Constraint } from "../model";
import { declaredCapacity } from "../search";
import type { Change, Cure, CureContext } from "./model";

const GROWTHS = [2, 4, 8, 16, 32, 64];
const MOST_CREDITS = 1024;
const MOST_LIMITS = 3;

export function capacityCure({ design, run, sources }: CureContext, advice: Advice): Cure[] {
  const capacities = new Map(
    [...advice.pipes].flatMap(([pipe, { fullThroughput = 0 }]): [Pipe, number][] =>
      fullThroughput > declaredCapacity(pipe) ? [[pipe, fullThroughput]] : [],
    ),
  );
  const [pipe] = capacities.keys();
  const kernel = pipe && [...pipe.readers, ...pipe.writers].find((side) => side !== "host");
  if (!kernel || run.outcome !== "completed") return [];
  const { edits, unwritable } = planResizing(design.pipes, capacities, sources);
  const raises = [...capacities].map(([{ name }, capacity]) => `${withCommas(capacity)} words in ${name}`);
  const change = {
    what: `room for ${listed(raises.length > 4 ? [...raises.slice(0, 3), `more in ${raises.length - 3} other pipes`] : raises)}`,
    advice: "A burst then no longer stalls its writer. Room costs memory.",
    capacities,
    edits: unwritable.length === 0 ? edits : undefined,
  };
  return [{ kind: "capacity", kernel, at: pipe.definition.span, changes: [change] }];
}

function withoutConversions(expression: Expression): Expression {
  return expression.kind === "convert" ? withoutConversions(expression.operand) : expression;
}

function variableIn(expression: Expression): Variable | undefined {
  const plain = withoutConversions(expression);
  return plain.kind === "load" && plain.place.kind === "variable" ? plain.place.variable : undefined;
}

/** The constants that may limit a kernel's words in flight, each with the statement that has it. */
function limitsOf(kernel: Kernel, ring: Pipe[]): { value: number; span: Span }[] {
  const steps = new Map<Variable, Set<string>>();
  forEachStatement(kernel.flat.body, (statement) => {
    if (statement.kind !== "assign" || statement.target.kind !== "variable") return;
    const { variable } = statement.target;
    if (!steps.has(variable)) steps.set(variable, new Set());
    forEachSubexpression(statement.value, (part) => part.kind === "arithmetic" && steps.get(variable)!.add(part.operator));
  });
  const goesBothWays = (variable: Variable | undefined): boolean =>
    !!variable && ["+", "-"].every((step) => steps.get(variable)?.has(step));
  const isBalance = (expression: Expression): boolean => {
    const plain = withoutConversions(expression);
    return (plain.kind === "arithmetic" && plain.operator === "-") || goesBothWays(variableIn(plain));
  };
  const onlyPrimes = (statement: Statement): boolean => {
    const calls: Statement[] = [];
    forEachStatement([statement], (each) => each.kind === "pipe" && calls.push(each));
    const [call] = calls;
    return (
      calls.length === 1 && call.kind === "pipe" && call.direction === "write" && ring.some(({ definition }) => definition === call.pipe)
    );
  };
  const limits: { value: number; span: Span }[] = [];
  const offer = (expression: Expression, span: Span): void => {
    const plain = withoutConversions(expression);
    if (plain.kind === "constant" && plain.value >= 1 && plain.value < MOST_CREDITS) limits.push({ value: Number(plain.value), span });
  };
  forEachStatement(kernel.flat.body, (statement) => {
    if (statement.kind === "declare" && statement.value && goesBothWays(statement.variable)) offer(statement.value, statement.span);
    if (statement.kind !== "if" && statement.kind !== "loop") return;
    const span = statement.kind === "loop" ? statement.head : statement.span;
    forEachSubexpression(statement.condition, (part) => {
      if (part.kind === "compare" && (isBalance(part.left) || (statement.kind === "loop" && onlyPrimes(statement))))
        offer(part.right, span);
    });
  });
  return limits;
}

/** The digits that give a limit its value: in its line, or in the definition of a constant that the line names. */
function digitsOf(
  { value, span }: { value: number; span: Span },
  { sources }: CureContext,
): { digits: TextRange; name?: string } | undefined {
  const line = codeOf(spelling({ ...rangeOf(span), end: startOf(span) + 200 }, sources)).split("\n")[0];
  for (const found of line.matchAll(/([<>=]\s*)([\w:]+)/g)) {
    const [token, start] = [found[2].split("::").at(-1)!, startOf(span) + found.index + found[1].length];
    const definitions = isIdentifier(token) ? occurrencesOf(token, sources).flatMap((name) => digitsAfter(name, sources) ?? []) : [];
    const [digits] = isIdentifier(token) ? definitions : [{ file: span.file, start, end: start + token.length }];
    if (digits && definitions.length <= 1 && Number(spelling(digits, sources)) === value)
      return { digits, name: isIdentifier(token) ? token : undefined };
  }
  return undefined;
}

export function creditsCure(context: CureContext, { side, pipes }: Constraint): Cure[] {
  const { design, sources } = context;
  const kernels = [...new Set([side, ...pipes.flatMap(({ writers }) => writers)])].filter((each) => each !== "host");
  const limits = kernels.flatMap((kernel) => limitsOf(kernel, pipes).map((limit) => ({ kernel, ...limit, ...digitsOf(limit, context) })));
  const written = new Map(limits.flatMap((limit) => (limit.digits ? [[spanKey(limit.digits), { ...limit, digits: limit.digits }]] : [])));
  return [...written.values()].slice(0, MOST_LIMITS).map(({ kernel, value, span, digits, name }) => {
    const changes = GROWTHS.map((growth) => value * growth)
      .filter((credits) => credits <= MOST_CREDITS)
      .map((credits): Change => {
        // A pipe that the same constant sizes grows with it.
        const small = pipes.filter(
          (pipe) =>
            declaredCapacity(pipe) < credits &&
            !pipe.definition.capacitySpans.some((each) => name && new RegExp(`\\b${name}\\b`).test(spelling(each, sources))),
        );
        const room: TextEdit[] = planResizing(design.pipes, new Map(small.map((pipe) => [pipe, credits])), sources).edits;
        return {
          what: `${withCommas(credits)} credits in place of ${withCommas(value)}${name ? ` (${name})` : ""}`,
          advice: `It waits for each word to come round through ${listed(pipes.map((pipe) => pipe.name))}. Whatever holds the words in flight needs room for as many.`,
          edits: [{ span: digits, text: String(credits) }, ...room],
        };
      });
    return {
      kind: "credits",
      kernel,
      at: { ...rangeOf(span), end: startOf(span) + spelling(span, sources).split(/\r?\n/)[0].length },
      changes,
    };
  });
}

import { distinctBy } from "../../../base/collections";
import { endOf, rangeOf, startOf } from "../../../base/offsets";
import { codeOf, type Sources, spelling } from "../../../base/source-text";
import type { Span } from "../../../base/span";
import type { Pipe, PipeUse } from "../../../design/model";
import { defineRule, type Finding } from "../../rule";
import { notesOn, oncePerPlace } from "../wording";

interface Alias {
  name: string;
  span: Span;
}

const LONGEST_DECLARATION = 1000;
const MOST_ROUTES = 32;

const example = (rightId: string): string => `using Left = sycl::ext::intel::pipe<class LeftId, int, 4>;
using Right = sycl::ext::intel::pipe<class ${rightId}, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Left::write(1); Right::write(2); });
  q.single_task<class Sink>([] { Right::read(); Left::read(); });
  q.wait();
}`;

/** `using B = A` says that they are one pipe, and so does an alias that chooses among others. */
function declaresPipe(span: Span, { textOf }: Sources): boolean {
  const { file, start, end } = rangeOf(span);
  const text = textOf(file);
  const before = codeOf(text.slice(Math.max(0, start - LONGEST_DECLARATION), start)).split(/[;{}]/);
  const [after] = codeOf(text.slice(end, end + LONGEST_DECLARATION)).split(";");
  const declaration = /^\s*=/.test(after) ? after : before.at(-1)!;
  return /pipe\w*\s*</i.test(declaration) && !/\bconditional/.test(declaration);
}

/** The aliases by which a call may reach its pipe: its own, else those given to the templates around it. */
function aliasesOf({ call, via, side }: PipeUse, aliases: Alias[], sources: Sources): Alias[] {
  const named = (text: string): Alias[] => {
    if (!aliases.some(({ name }) => text.includes(name))) return [];
    const identifiers = new Set(codeOf(text).match(/\w+/g));
    return aliases.filter(({ name }) => identifiers.has(name));
  };
  const places = [call.span];
  for (let caller = via; caller; caller = caller.caller) places.push(caller.span);
  const texts = places.map((span) => spelling(span, sources).split("(")[0]);
  if (side !== "host") texts.push(lineAround(side.definition.span, sources));
  for (const text of texts) {
    const found = named(text);
    if (found.length > 0) return found;
  }
  return [];
}

function lineAround(span: Span, sources: Sources): string {
  if (spelling(span, sources) === "") return "";
  const text = sources.textOf(span.file);
  return text.slice(text.lastIndexOf("\n", startOf(span)) + 1, endOf(span));
}

/** Two calls in one direction, each through an alias of its own. */
function findRivals(pipe: Pipe, aliases: Alias[], sources: Sources): { use: PipeUse; alias: Alias }[] | undefined {
  for (const direction of ["write", "read"]) {
    const uses = pipe.uses.filter(({ call }) => call.direction === direction);
    const all = uses.map((use) => ({
      use,
      qualifier: spelling(use.call.span, sources).split("(")[0],
      choices: aliasesOf(use, aliases, sources),
    }));
    const routes = distinctBy(all, ({ qualifier, choices }) => `${qualifier} ${choices.map(({ name }) => name)}`).slice(0, MOST_ROUTES);
    for (const [index, one] of routes.entries()) {
      for (const other of routes.slice(index + 1)) {
        // One template parameter stands for one alias, however many the template is given.
        if (one.qualifier === other.qualifier && one.choices.some((alias) => other.choices.includes(alias))) continue;
        const pairs = one.choices.flatMap((alias) => other.choices.filter((rival) => rival !== alias).map((rival) => [alias, rival]));
        if (pairs.length === 0) continue;
        const rivals = [one, other].map(({ use }, side) => ({ use, alias: pairs[0][side] }));
        return rivals.sort((a, b) => aliases.indexOf(a.alias) - aliases.indexOf(b.alias));
      }
    }
  }
  return undefined;
}

/** `declares` remembers `declaresPipe`: the instances of a template share their aliases. */
function findingFor(pipe: Pipe, sources: Sources, declares: Map<Span, boolean>): Finding[] {
  if (pipe.definition.aliasSpans.length < 2) return [];
  for (const span of pipe.definition.aliasSpans) if (!declares.has(span)) declares.set(span, declaresPipe(span, sources));
  const declared = pipe.definition.aliasSpans.filter((span) => declares.get(span));
  const inOrder = declared.toSorted((a, b) => (a.file === b.file ? startOf(a) - startOf(b) : 0));
  const aliases = distinctBy(
    inOrder.map((span) => ({ name: spelling(span, sources), span })),
    ({ name }) => name,
  );
  const [first, second] = (aliases.length > 1 && findRivals(pipe, aliases, sources)) || [];
  if (!first) return [];
  const done = first.use.call.direction === "write" ? "written" : "read";
  return [
    {
      at: second.alias.span,
      message:
        `${second.alias.name} and ${first.alias.name} are ${done} as two pipes, but they are one: both have the name type ` +
        `${pipe.definition.id}, so their words mix. Give ${second.alias.name} a name type of its own.`,
      related: [{ at: first.alias.span, message: `${first.alias.name} is declared here` }, ...notesOn(first.use), ...notesOn(second.use)],
      // With two kernels at one end there is an error too, and this note of its cause must not give way to it.
      pipes: pipe.writers.length > 1 || pipe.readers.length > 1 ? [] : [pipe],
    },
  ];
}

export const pipeAliasDuplicate = defineRule({
  id: "pipe-alias-duplicate",
  severity: "warning",
  stage: "wiring",
  summary: "Two aliases that are used as separate pipes name one pipe.",
  why:
    "A pipe is its type, whatever its alias is called. A copied declaration that keeps the name type sends two streams down one " +
    "pipe. An alias for each end of one pipe is left alone, and so is an alias of an alias.",
  bad: example("LeftId"),
  good: example("RightId"),
  check(context) {
    const declares = new Map<Span, boolean>();
    return oncePerPlace(context.design.pipes.flatMap((pipe) => findingFor(pipe, context, declares)));
  },
});

// Turns the changes of a what-if into edits of the source, and checks that the edited source is the design that was tried.
import { groupBy, maxBy } from "../base/collections";
import { withCommas } from "../base/english";
import { editedTexts, type Sources, spelling, type TextEdit } from "../base/source-text";
import { endOf, rangeOf, spanKey } from "../base/offsets";
import { setLoopAttribute } from "../design/attribute-edits";
import { findAttribute } from "../design/datapath/attributes";
import type { Design, Pipe } from "../design/model";
import { planResizing } from "../design/resize";
import type { LoopTiming } from "../design/timing/model";
import type { Loop } from "../ir/code";
import type { EditPreview, Writing } from "../report/changes";
import { sourceLoopsOf } from "../report/loops";
import type { Locator } from "../report/places";
import type { Changes } from "../report/protocol";
import { listOf } from "../rules/connections/wording";
import type { Rebuilder } from "../simulate/advice/cures/suggest";
import { type Outcome, wordsThatDiffer } from "../simulate/advice/words";
import type { Run } from "../simulate/run";

export interface Trial {
  capacities: Map<Pipe, number>;
  intervals: Map<Loop, number>;
}

export interface Plan {
  edits: TextEdit[];
  /** The part of the what-if that the edits write. */
  written: Trial;
  /** What each pipe that the edits reach will hold. */
  capacities: Map<Pipe, number>;
  skipped: string[];
  warnings: string[];
}

/** The written design may take this much more or less time than the what-if without a word of it. */
const SAME_CYCLES = 0.02;

/** The changes must name the design's pipes and loops. */
export function trialOf(design: Design, changes: Changes): Trial {
  const pipes = new Map(design.pipes.map((pipe) => [pipe.name, pipe]));
  const loops = new Map(sourceLoopsOf(design).map(({ id, copies }) => [id, copies]));
  return {
    capacities: new Map(changes.capacities.map(({ pipe, capacity }) => [pipes.get(pipe)!, capacity])),
    intervals: new Map(changes.intervals.flatMap(({ loop, ii }) => loops.get(loop)!.map((copy) => [copy, ii]))),
  };
}

function planCapacities(design: Design, wanted: Trial["capacities"], sources: Sources): Plan {
  const { edits, capacities, unwritable } = planResizing(design.pipes, wanted, sources);
  const changed = [...wanted].filter(([pipe, capacity]) => capacity !== pipe.definition.capacity);
  const skipped = changed.flatMap(([pipe]) => {
    if (unwritable.includes(pipe)) return `The capacity of ${pipe.name} is not written in a place that PipeLens can edit.`;
    return capacities.has(pipe) ? [] : `${pipe.name} shares its capacity with other pipes, which need ${pipe.definition.capacity}.`;
  });
  const fellows = [
    ...groupBy(
      [...capacities].filter(([pipe, capacity]) => wanted.get(pipe) !== capacity),
      ([, capacity]) => capacity,
    ),
  ];
  const warnings = fellows.map(
    ([capacity, pipes]) => `The same text gives ${listOf(pipes.map(([{ name }]) => name))} a capacity of ${capacity} too.`,
  );
  const written = { capacities: new Map(changed.filter(([pipe]) => capacities.has(pipe))), intervals: new Map() };
  return { edits, written, capacities, skipped, warnings };
}

/** An attribute can raise an II, but it lowers only one that an attribute has set. */
function obstacleTo({ ii: now, cause, reason }: LoopTiming, ii: number): string | undefined {
  if (cause === "assumed") return "a pipelens comment sets it";
  return cause === "not-pipelined" || (ii < now && cause !== "attribute") ? reason : undefined;
}

export function planWriting(design: Design, { capacities, intervals }: Trial, sources: Sources, locator: Locator): Plan {
  const plan = planCapacities(design, capacities, sources);
  const changed = [...intervals].filter(([loop, ii]) => design.timings.get(loop)!.ii !== ii);
  for (const copies of groupBy(changed, ([loop]) => spanKey(loop.head)).values()) {
    const [loop, ii] = maxBy(copies, ([, tried]) => tried);
    const old = findAttribute(loop.attributes, "initiation_interval");
    const argument = old?.arguments.at(0)?.span;
    const edit =
      argument && spelling(argument, sources)
        ? { span: argument, text: String(ii) }
        : setLoopAttribute(loop, `initiation_interval(${ii})`, old, sources);
    const obstacle = obstacleTo(design.timings.get(loop)!, ii) ?? (edit ? undefined : "a macro writes the loop");
    if (obstacle) {
      const kernel = design.kernels.find(({ flat }) => flat.loops.has(loop))!;
      plan.skipped.push(`No attribute gives II ${ii} to the loop of ${kernel.name} at line ${locator.place(loop.head).line}: ${obstacle}.`);
      continue;
    }
    plan.edits.push(edit!);
    for (const [copy, tried] of copies) plan.written.intervals.set(copy, tried);
  }
  return plan;
}

/** Each line that the edits change, as it is and as it will be. */
function previewsOf(edits: TextEdit[], sources: Sources, locator: Locator): EditPreview[] {
  return [...groupBy(edits, ({ span }) => `${span.file}:${locator.place(span).line}`).values()].map((inLine) => {
    const { file, start } = rangeOf(inLine[0].span);
    const text = sources.textOf(file);
    const first = start - locator.place(inLine[0].span).column + 1;
    const last = Math.max(...inLine.map(({ span }) => endOf(span)));
    const end = last + text.slice(last).search(/[\r\n]|$/);
    const edited = editedTexts(inLine, sources).get(file)!;
    const [before, after] = [text.slice(first, end), edited.slice(first, end + edited.length - text.length)];
    return { ...locator.place(inLine[0].span), before: before.trim(), after: after.trim() };
  });
}

export function describeWriting({ edits, skipped, warnings }: Plan, sources: Sources, locator: Locator): Writing {
  return {
    edits: edits.map(({ span, text }) => ({ ...locator.place(span), text })),
    previews: previewsOf(edits, sources, locator),
    skipped,
    warnings,
  };
}

function wiringOf({ pipes, kernels }: Design): string[] {
  const positions = new Map<unknown, number>(kernels.map((kernel, index) => [kernel, index]));
  return pipes.map(({ writers, readers }) =>
    [writers, readers].map((end) => end.map((side) => positions.get(side) ?? "host")).join(" to "),
  );
}

function differenceInPipes(design: Design, edited: Design, plan: Plan): string | undefined {
  if (wiringOf(design).join() !== wiringOf(edited).join())
    return edited.pipes.length === design.pipes.length
      ? "its pipes would be connected in another way"
      : `it would have ${edited.pipes.length} ${edited.pipes.length === 1 ? "pipe" : "pipes"}, not ${design.pipes.length}`;
  const expected = (pipe: Pipe): number => plan.capacities.get(pipe) ?? pipe.definition.capacity;
  const index = design.pipes.findIndex((pipe, at) => edited.pipes[at].definition.capacity !== expected(pipe));
  return index < 0
    ? undefined
    : `${design.pipes[index].name} would hold ${edited.pipes[index].definition.capacity} words, not ${expected(design.pipes[index])}`;
}

function differenceInWords(tried: Outcome, written: Outcome): string | undefined {
  if (tried.run.capped || written.run.capped) return undefined;
  if (tried.run.outcome !== written.run.outcome)
    return `its run would end as ${written.run.outcome}, and the what-if's as ${tried.run.outcome}`;
  const [found] = wordsThatDiffer(tried, written);
  return found && `${found.pipe.name} would move ${withCommas(found.after)} words, and in the what-if it moves ${withCommas(found.before)}`;
}

export interface Verifier {
  rebuilder: Rebuilder;
  /** The design as it is, with the changes. */
  runWhatIf(trial: Trial): Run;
  run(edited: Design): Run;
}

/** The plan, without its edits if the edited source differs from the what-if. */
export function verified(plan: Plan, design: Design, { rebuilder, runWhatIf, run }: Verifier): Plan {
  if (plan.edits.length === 0) return plan;
  const refuse = (why: string): Plan => ({
    ...plan,
    edits: [],
    warnings: [],
    skipped: [`Nothing was written: after the edit ${why}`.replace(/\.?$/, ".")],
  });
  const edited = rebuilder.build(plan.edits);
  if (!edited) return refuse("a part of the source could not be analysed");
  const inPipes = differenceInPipes(design, edited, plan);
  if (inPipes) return refuse(inPipes);
  const fault = rebuilder.newFault(edited);
  if (fault) return refuse(`there would be a new fault. ${fault}`);
  const [tried, written] = [runWhatIf(plan.written), run(rebuilder.withReport(edited))];
  const inWords = differenceInWords({ design, run: tried }, { design: edited, run: written });
  if (inWords) return refuse(inWords);
  const drifts = written.outcome === "completed" && !tried.capped && Math.abs(written.cycles - tried.cycles) > SAME_CYCLES * tried.cycles;
  const drift = `As written it takes about ${withCommas(written.cycles)} cycles, and the what-if took ${withCommas(tried.cycles)}.`;
  return drifts ? { ...plan, warnings: [...plan.warnings, drift] } : plan;
}

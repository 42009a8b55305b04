// Turns a slice into the program that the machine runs. A function is handed to the engine only when it is first called.
import type { Checkpoint } from "../../base/cancellation";
import { userSpan } from "../../design/sites";
import { isPort } from "../../design/ports";
import type { Procedure, Step } from "../code/model";
import { jumpsOutOf } from "../code/steps";
import { Arena } from "../machine/arena";
import type { LaneCode } from "../machine/lane-layout";
import type { CompiledProgram, Entry, Unit } from "../machine/program";
import type { Assumption } from "../run";
import type { Slice } from "../slice/slice";
import { assembleLane } from "./lane/assemble";
import { Tables } from "./tables";
import { keptFields } from "./write-pipes";
import { writeUnit, type Source } from "./write-unit";

type Factory = (links: unknown[], arena: Arena) => Entry;

/** The engine does not optimise a function much longer than this. */
const LONGEST_OPTIMISED_SOURCE = 80_000;
const UNOPTIMISED_SLOWNESS = 12;
/** Of writing a source and handing it to the engine. */
const WORK_PER_CHARACTER = 250;

export interface Compilation {
  program: CompiledProgram;
  /** One for each unit. */
  sources: Source[];
}

function isEndless(steps: Step[]): boolean {
  return steps.some((step) => {
    if (step.kind === "block") return isEndless(step.body);
    return step.kind === "loop" && step.condition.op === "constant" && step.condition.value === 1 && !jumpsOutOf([step], step);
  });
}

function newUnit(procedure: Procedure, index: number): Unit {
  const { kernel, parameters, results, body } = procedure;
  const nothing: Entry = () => true;
  return {
    index,
    kernel,
    endless: isEndless(body),
    frameSize: 0,
    slowness: 1,
    clocks: new Set(),
    storages: [],
    parameterCount: parameters.length,
    resultCount: results.length,
    plain: nothing,
    watched: nothing,
    anchored: nothing,
  };
}

function standingAssumptions({ design, lowering, assumedChecks }: Slice): Assumption[] {
  const assumptions = [...lowering.settings.notes];
  const { channels, entries } = lowering.code;
  if (!design.program.main) {
    const names = entries.map(({ routine }) => routine.name);
    const manner = names.length > 1 ? "are taken to run side by side" : "is taken to be called";
    const message = `There is no main. ${names.join(", ")} ${manner}, once.`;
    if (entries.length > 0) assumptions.push({ span: entries[0].origin.span, message, blocksVerdicts: true });
  }
  for (const { pipe, end } of channels) {
    const { span, capacityKnown } = pipe.definition;
    const [missing, supply] = end === "source" ? ["writer", "a word"] : ["reader", "room"];
    const message = `${pipe.name} has no ${missing} here. It is taken to always have ${supply}.`;
    if (end !== "inside" && !isPort(pipe, design)) assumptions.push({ span, message, blocksVerdicts: true });
    if (!capacityKnown)
      assumptions.push({ span, message: `The capacity of ${pipe.name} is unknown. It is taken to be one word.`, blocksVerdicts: true });
  }
  const withPipes = new Set(design.pipes.flatMap((pipe) => [...pipe.writers, ...pipe.readers]));
  for (const { kernel, fence, via } of design.fences) {
    if (!fence.barrier || kernel.definition.kind !== "nd-range" || !withPipes.has(kernel)) continue;
    const message = "This barrier is not simulated: each work-item is taken to run to its end before the next starts.";
    assumptions.push({ span: userSpan(fence.span, via), message, blocksVerdicts: true });
  }
  for (const { origin } of assumedChecks) {
    assumptions.push({
      span: origin.span,
      message: "The kernels' results are taken to be what this check expects.",
      blocksVerdicts: false,
    });
  }
  return assumptions;
}

export function compile(slice: Slice, checkpoint: Checkpoint): Compilation {
  const { code, integers, argumentList, argumentText } = slice.lowering;
  const tables = new Tables(slice);
  // Copies of one function mostly have the same source.
  const factories = new Map<string, Factory>();
  const instantiate = ({ text, links }: Source): Entry => {
    let factory = factories.get(text);
    if (!factory) factories.set(text, (factory = new Function("links", "arena", text) as Factory));
    return factory(links, program.arena);
  };

  slice.procedures.forEach((procedure, index) => tables.units.set(procedure, newUnit(procedure, index)));
  let variantWork = 0;
  const sources = [...tables.units].map(([procedure, unit]) => {
    checkpoint();
    const source = writeUnit(tables, procedure, unit, "plain");
    unit.plain = (...call) => (unit.plain = instantiate(source))(...call);
    for (const variant of ["watched", "anchored"] as const) {
      const written = slice.resumable.has(procedure) ? variant : "plain";
      unit[variant] = (...call) => (unit[variant] = instantiate(writeUnit(tables, procedure, unit, written)))(...call);
    }
    if (source.text.length > LONGEST_OPTIMISED_SOURCE) {
      unit.slowness = UNOPTIMISED_SLOWNESS;
      variantWork += WORK_PER_CHARACTER * source.text.length;
      // What the anchored variant gains, it gains from the optimiser.
      unit.anchored = (...call) => unit.plain(...call);
    }
    return source;
  });
  const unitOf = (procedure: Procedure): Unit => tables.units.get(procedure) as Unit;
  let lane: { code: LaneCode | undefined } | undefined;
  const program: CompiledProgram = {
    design: slice.design,
    units: [...tables.units.values()],
    start: unitOf(code.start),
    entries: code.entries.map(unitOf),
    channels: code.channels,
    widths: code.channels.map((channel) => keptFields(channel).length),
    stops: tables.stops.items,
    calls: tables.calls.items,
    loops: tables.loops.items,
    guesses: tables.guesses.items,
    arena: new Arena(code.channels.length, tables.counterCount),
    passedCount: tables.passedCount,
    variantWork,
    lane: () => (lane ??= { code: assembleLane(tables) }).code,
    globals: tables.globals.items,
    argumentList,
    argumentText,
    integers,
    assumptions: standingAssumptions(slice),
  };
  return { program, sources };
}

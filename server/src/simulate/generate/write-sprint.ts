// The innermost loop of a kernel as a function of its own, made for one run: see `Lane`. It does whole rounds only,
// while all the pipes that a round may call are ready, so it needs no way to stop in the middle of one.
import type { Procedure, Step, StepOf } from "../code/model";
import { controlsOf, forEachStep, resultsOf, someStep } from "../code/steps";
import { forEachRegister, someValue } from "../code/values";
import { canAnchor } from "../machine/arena";
import { FRAME_HEADER, type Unit } from "../machine/program";
import { isCheap, workOf } from "./effects";
import { LoopClock } from "./loop-clock";
import { neededPayload, Registers } from "./registers";
import { Scope } from "./scope";
import type { Tables } from "./tables";
import { PipeWriter } from "./write-pipes";
import { PredicatedWriter } from "./write-predicated";
import { declarations, type Source } from "./write-unit";
import { ValueWriter } from "./write-values";

const HEAVIEST_ROUND = 40;

/** Absent if the loop is not that simple. The source also takes the process, as `P`. */
export function writeSprint(tables: Tables, procedure: Procedure, unit: Unit, loop: StepOf<"loop">): Source | undefined {
  const scope = new Scope(tables, procedure, unit, new Registers(procedure, tables.slice), "anchored");
  const clock = LoopClock.plan(scope, procedure.body).get(loop);
  const work = Math.ceil(2 + workOf(loop.body));
  const calls: StepOf<"pipe">[] = [];
  forEachStep(loop.body, (step) => step.kind === "pipe" && calls.push(step));
  if (!clock || loop.bodyFirst || loop.test.length > 0 || work > HEAVIEST_ROUND || calls.length === 0) return undefined;
  const usesLocals = (step: Step): boolean =>
    [...controlsOf(step), ...neededPayload(step)].some((value) => someValue(value, (part) => part.op === "storage"));
  if (someStep([loop], usesLocals) || !isCheap(loop.condition)) return undefined;
  if (someStep(loop.body, (step) => step.kind === "loop") || !calls.every((call) => canAnchor(call.channel) && clock.separates(call)))
    return undefined;

  const pipes = new PipeWriter(scope, true);
  const count = clock.countRound();
  const body = new PredicatedWriter(scope, pipes, clock).write(loop);
  if (body === undefined || !clock.boundedRounds) return undefined;
  const values = new ValueWriter(scope, loop);
  const goesOn = scope.registers.isCertain(loop.condition) ? values.test(loop.condition) : `${values.fixed(loop.condition)}===1`;
  const ready = calls.map((call) => `!(${pipes.unready(call)})`).join("&&");
  const round = `${count}${body}${clock.endRound()}`;
  for (const call of calls) pipes.countWords(call);

  const [used, written] = [new Set<string | undefined>(), new Set<string | undefined>()];
  forEachStep([loop], (step) => {
    for (const value of [...controlsOf(step), ...neededPayload(step)])
      forEachRegister(value, (register) => used.add(scope.nameOf(register)));
    for (const register of resultsOf(step)) written.add(scope.nameOf(register));
  });
  const cells = scope.frame.map((cell, index) => ({ ...cell, at: `S[${FRAME_HEADER + index}]` }));
  const restore = cells
    .filter(({ name }) => used.has(name) || written.has(name))
    .map(({ name, at, coercion }) => `${name}=${at}${coercion};`);
  const save = cells.filter(({ name }) => written.has(name)).map(({ name, at }) => `${at}=${name};`);
  const { links, variables } = declarations(scope);
  // The engine takes what is looked up outside the function as constant.
  const text = `${links}const M=P.machine,S=P.stack,F=M.fifos,T=M.intervals,G=M.guesses,Y=M.memory,X=M.arithmetic,tracing=M.tracing;
    ${scope.lookups.join("")}
    return function(){${variables}${scope.prologue.join("")}
    const H=M.horizon;let t=P.time,pc=0;${restore.join("")}
    while(${ready}&&t<H&&${goesOn}){${round}}
    ${save.join("")}P.time=t;${scope.epilogue.join("")}
    return ${clock.boundedRounds}*${work}|0;};`;
  return { text, links: scope.links };
}

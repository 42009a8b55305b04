// Keeps the elaboration of one program between edits, and redoes only what each edit reaches.
// The result is that of a fresh elaboration. Wherever that is in doubt, there is a fresh elaboration.
import { Cancelled, type Checkpoint } from "../../base/cancellation";
import { LIMITS } from "../../base/limits";
import type { Program } from "../../ir/program";
import type { TranslationUnit } from "../../syntax/ast";
import { type Context, newFrame } from "../core/context";
import { Findings } from "../core/findings";
import { Trace } from "../core/memo";
import { Resizing } from "../core/resizing";
import { createContext } from "../create-context";
import { elaborateDeclared, type ElaborationInput } from "../elaborate";
import { type Impact, Untraceable } from "./impact";
import { KeptDeclarations } from "./kept-declarations";
import { hasLostAny } from "./losses";

/** Each round leaves behind the instances that only the old bodies needed. Past either number, a fresh start clears them. */
const MOST_ROUNDS = 64;
const MOST_ADDED_INSTANCES = 4_000;

/** A round that is cancelled loses all that was kept, so one that is short, as most are, is finished. */
const CHECKPOINTS_PAST_CANCELLATION = 2_000;

interface Kept {
  cx: Context;
  library: TranslationUnit;
  declarations: KeptDeclarations;
  freshInstances: number;
}

function instancesIn(cx: Context): number {
  return cx.instanceCount + cx.definitions.size;
}

function isWorthKeeping({ cx, freshInstances }: Kept): boolean {
  const isWorn = cx.round >= MOST_ROUNDS || instancesIn(cx) > freshInstances + MOST_ADDED_INSTANCES;
  return !cx.isStale && !isWorn && cx.evaluationSteps < LIMITS.constantEvaluationSteps;
}

function impactOf(declarations: KeptDeclarations, units: TranslationUnit[]): Impact | undefined {
  try {
    return declarations.update(units);
  } catch (error) {
    if (error instanceof Untraceable) return undefined;
    throw error;
  }
}

function answersHold(cx: Context): boolean {
  cx.designWords = undefined;
  return [...cx.answers].every(([question, answers]) =>
    [...answers].every(([declaration, answer]) => question(cx, declaration) === answer),
  );
}

function patiently(checkpoint: Checkpoint): Checkpoint {
  let ignored = 0;
  return () => {
    try {
      checkpoint();
    } catch (error) {
      if (!(error instanceof Cancelled) || ++ignored > CHECKPOINTS_PAST_CANCELLATION) throw error;
    }
  };
}

export class RevisableElaboration {
  /** How many edits the latest program has been revised for. It is 0 after a fresh elaboration. */
  round: number = 0;
  private kept?: Kept;

  /** The program given before is no longer valid, since the two share their parts. */
  programFor(input: ElaborationInput): Program {
    let { kept } = this;
    // A round that throws leaves its work half done.
    this.kept = undefined;
    let program = kept && this.revise(kept, input);
    if (!kept || !program) [kept, program] = this.startAfresh(input);
    this.round = kept.cx.round;
    if (isWorthKeeping(kept)) this.kept = kept;
    return program;
  }

  private startAfresh(input: ElaborationInput): [Kept, Program] {
    const cx = createContext(input.entry, input.checkpoint, input.onUnknown);
    cx.trace = new Trace(cx.round);
    cx.resizing = new Resizing(cx.pipes);
    const { library, units } = input;
    const declarations = new KeptDeclarations(cx, library, units);
    const program = elaborateDeclared(cx, declarations.declared, input);
    return [{ cx, library, declarations, freshInstances: instancesIn(cx) }, program];
  }

  private revise({ cx, library, declarations }: Kept, input: ElaborationInput): Program | undefined {
    if (input.entry !== cx.unit || input.library !== library) return undefined;
    cx.checkpoint = patiently(input.checkpoint);
    const earlier = cx.found;
    cx.found = new Findings();
    cx.frame = newFrame("code");
    cx.trace = new Trace(++cx.round);
    const impact = impactOf(declarations, input.units);
    if (!impact || !answersHold(cx)) return undefined;
    const program = elaborateDeclared(cx, declarations.declared, input);
    return cx.isStale || hasLostAny(earlier, impact, cx, program) ? undefined : program;
  }
}

import type { Release } from "../base/release";
import type { SpanOrRange } from "../base/span";
import type { Design, Pipe } from "../design/model";
import type { Advice, HangVerdict } from "../simulate/advice/model";
import type { Run, RunOptions } from "../simulate/run";

export type Severity = "error" | "warning" | "info";

export interface Edit {
  span: SpanOrRange;
  text: string;
}

export interface Fix {
  title: string;
  edits: Edit[];
}

export interface Finding {
  at: SpanOrRange;
  /** Names things as the user does, says what will happen, and what to do. */
  message: string;
  /** A `party` is as much at fault as `at`, and may be what the user has just typed. */
  related?: { at: SpanOrRange; message: string; party?: true }[];
  /** The cure first. */
  fixes?: Fix[];
  /** Lowers the rule's level for a vendor rule that is unconfirmed. */
  severity?: Severity;
  /** The pipes concerned: findings of later stages about them follow from this one, and are dropped. */
  pipes?: Pipe[];
  /** The front end refuses this one, though its rule is `backEndOnly`. */
  frontEnd?: boolean;
}

export interface RuleContext {
  design: Design;
  /** Every file of the design. */
  files: readonly string[];
  textOf(file: string): string;
  /** The compiler that the user names. Without one, what only some releases refuse is a warning. */
  release?: Release;
  /** The C++ standard that the build names, as 20. */
  standard?: number;
  /** Leaves an `analysis-incomplete` note on what a static rule did not check, because of its work cap. */
  skip(at: SpanOrRange, message: string): void;
  /** Absent until there is a run, and if a connection error makes one meaningless. */
  simulation?: { run: Run; options: RunOptions; hang?: HangVerdict; advice?: Advice };
}

export interface Rule {
  id: string;
  severity: Severity;
  /**
   * `connection` errors and warnings stop the simulation and silence `wiring` findings on their pipes;
   * `wiring` warnings (a missing end) silence the `run` findings that would follow; `static` rules stand alone.
   */
  stage: "connection" | "wiring" | "static" | "run";
  /** Only the hardware back end refuses what it finds: the emulator runs it. */
  backEndOnly?: boolean;
  /** Its findings depend on which function or kernel holds a statement. That is so of every `connection` rule. */
  restsOnNesting?: boolean;
  summary: string;
  why: string;
  /** Whole C++ files but for the SYCL `#include`s. The first must be reported, and the second must not. */
  bad: string;
  good: string;
  /** A pipelens.json that both examples need. */
  projectFile?: string;
  check(context: RuleContext): Iterable<Finding>;
  /** For a rule of an earlier stage: what only a run shows. */
  checkRun?(context: RuleContext): Iterable<Finding>;
}

export function defineRule(rule: Rule): Rule {
  return rule;
}

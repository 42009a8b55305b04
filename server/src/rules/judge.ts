// Runs the rules stage by stage, and keeps one diagnostic for each cause.
import type { Problem } from "../base/problem";
import type { Release } from "../base/release";
import type { Design, Pipe } from "../design/model";
import { analysisIncomplete, findingsOf } from "./analysis-incomplete";
import type { Finding, Rule, RuleContext, Severity } from "./rule";
import { IgnoreComments, type RuleLevels } from "./suppression";
import { runInconclusive } from "./runs/run-inconclusive";

/** A finding that is to be shown. */
export interface Verdict extends Finding {
  rule: string;
  severity: Severity;
}

/** Runs one rule, so that its failure costs no other. */
export type RuleGuard = (rule: Rule, work: () => void) => void;

export interface JudgeOptions {
  rules: readonly Rule[];
  levels: RuleLevels;
  files?: readonly string[];
  textOf(file: string): string;
  release?: Release;
  standard?: number;
  /** No target of its build makes hardware of this design. */
  emulatorOnly?: boolean;
}

/** A finding at the level that its rule gives it, before the user's settings apply. */
type Raised = Finding & { rule: string; severity: Severity; emulatorRunsIt?: boolean };

const HARDWARE_ONLY = " Only a hardware build refuses this, and this design is built for the emulator alone.";

function isFault(finding: Raised): boolean {
  return finding.severity !== "info";
}

function stopsRun(finding: Raised): boolean {
  return isFault(finding) && !finding.emulatorRunsIt;
}

function touches(finding: Finding, pipes: ReadonlySet<Pipe>): boolean {
  return finding.pipes?.some((pipe) => pipes.has(pipe)) ?? false;
}

function levelOf(levels: RuleLevels, finding: Raised): Severity | "off" {
  return Object.hasOwn(levels, finding.rule) ? levels[finding.rule] : finding.severity;
}

/** The notes for problems that arose before there was a design. */
export function judgeProblems(problems: readonly Problem[], levels: RuleLevels): Verdict[] {
  return findingsOf(problems).flatMap((finding) => {
    const raised = { ...finding, rule: analysisIncomplete.id, severity: analysisIncomplete.severity };
    const severity = levelOf(levels, raised);
    return severity === "off" ? [] : [{ ...raised, severity }];
  });
}

export class Judge {
  /** What the source alone shows. */
  readonly statics: Verdict[];
  /** False if a connection fault makes a run meaningless. One that the user has waived does not stop it. */
  readonly mayRun: boolean;
  private readonly comments: IgnoreComments;
  /** The pipes whose fault is reported already. */
  private readonly faultyPipes = new Set<Pipe>();
  private readonly skipped: Problem[] = [];
  private readonly context: RuleContext;

  constructor(
    private readonly design: Design,
    private readonly options: JudgeOptions,
    guard: RuleGuard,
  ) {
    this.comments = new IgnoreComments(design.program.comments, new Set(options.rules.map((rule) => rule.id)));
    const skip: RuleContext["skip"] = (span, message) => this.skipped.push({ kind: "limit", message, span, hidesDesign: false });
    const { files = [], textOf, release, standard } = options;
    this.context = { design, files, textOf, release, standard, skip };
    const stage = (name: Rule["stage"]): Raised[] => this.raise(name, this.context, guard);

    const connections = stage("connection");
    this.rememberFaults(connections);
    const wiring = stage("wiring").filter((finding) => !touches(finding, this.faultyPipes));
    this.rememberFaults(wiring);
    this.mayRun = this.shown(connections.filter(stopsRun)).length === 0;
    this.statics = this.shown([...connections, ...wiring, ...stage("static")]);
  }

  judgeRun(simulation: NonNullable<RuleContext["simulation"]>, guard: RuleGuard): Verdict[] {
    const { run } = simulation;
    const hangs = run.outcome === "deadlock" || run.outcome === "livelock";
    const isGuessed = run.assumptions.some((assumption) => assumption.blocksVerdicts);
    // A run is only said to hang if that depends on no guess. A fault is about counts, and advice about rates.
    const isCertain = (finding: Raised): boolean => {
      const guessed = isFault(finding) ? run.guessed.pipes : run.guessed.rates;
      const stands = !isGuessed || (hangs && isFault(finding)) || (finding.pipes !== undefined && !touches(finding, guessed));
      return this.design.complete && stands;
    };
    const hangsOnKnownFault = run.waits.some((wait) => wait.kind === "pipe" && this.faultyPipes.has(wait.pipe));
    const findings = this.raise("run", { ...this.context, simulation }, guard)
      .filter((finding) => !touches(finding, this.faultyPipes))
      .filter((finding) => !isFault(finding) || (isCertain(finding) && !hangsOnKnownFault));
    // Not even a raised level may rest on a guess, but for the rule that says so.
    return findings.flatMap((finding) =>
      this.shown([finding]).map((verdict): Verdict =>
        isCertain(finding) || finding.rule === runInconclusive.id ? verdict : { ...verdict, severity: "info" },
      ),
    );
  }

  /** Applies levels and waivers to what was found outside the rule's own `check`. */
  judgeFindings(rule: Rule, findings: readonly Finding[]): Verdict[] {
    return findings.flatMap((finding) =>
      // One that was lowered for want of a verdict stays so.
      this.shown([{ ...finding, rule: rule.id, severity: rule.severity }]).map((verdict) => ({
        ...verdict,
        severity: finding.severity ?? verdict.severity,
      })),
    );
  }

  /** The `analysis-incomplete` notes, with those for problems that the design does not list. */
  notes(laterProblems: readonly Problem[]): Verdict[] {
    const problems = [...this.design.problems, ...this.comments.problems, ...this.skipped, ...laterProblems];
    const wanted = problems.filter((problem) => !this.comments.ignores(analysisIncomplete.id, problem.span));
    return judgeProblems(wanted, this.options.levels);
  }

  private raise(stage: Rule["stage"], context: RuleContext, guard: RuleGuard): Raised[] {
    const raised: Raised[] = [];
    for (const rule of this.options.rules) {
      const check = rule.stage === stage ? "check" : stage === "run" ? "checkRun" : undefined;
      if (!check || !rule[check] || rule === analysisIncomplete) continue;
      guard(rule, () => {
        for (const finding of rule[check]!(context)) if (!this.restsOnRepair(rule, finding)) raised.push(this.graded(rule, finding));
      });
    }
    return raised;
  }

  /** Where brackets do not balance, the parser has guessed where each function and kernel ends. */
  private restsOnRepair({ stage, restsOnNesting }: Rule, { at, related = [] }: Finding): boolean {
    const concerns = (file: string): boolean => at.file === file || related.some((place) => place.at.file === file);
    return (
      (restsOnNesting ?? stage === "connection") && this.design.problems.some(({ unbalanced, span }) => unbalanced && concerns(span.file))
    );
  }

  private graded(rule: Rule, finding: Finding): Raised {
    const raised = { ...finding, rule: rule.id, severity: finding.severity ?? rule.severity };
    if (!this.options.emulatorOnly || !rule.backEndOnly || finding.frontEnd || raised.severity !== "error") return raised;
    return { ...raised, severity: "warning", message: finding.message + HARDWARE_ONLY, emulatorRunsIt: true };
  }

  private rememberFaults(findings: Raised[]): void {
    for (const finding of findings.filter(stopsRun)) for (const pipe of finding.pipes ?? []) this.faultyPipes.add(pipe);
  }

  private shown(findings: Raised[]): Verdict[] {
    return findings.flatMap((finding) => {
      const severity = levelOf(this.options.levels, finding);
      return severity === "off" || this.comments.ignores(finding.rule, finding.at) ? [] : [{ ...finding, severity }];
    });
  }
}

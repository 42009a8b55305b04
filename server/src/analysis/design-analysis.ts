import type { Checkpoint } from "../base/cancellation";
import { releaseOf } from "../base/release";
import type { Sources } from "../base/source-text";
import { buildDesign } from "../design/build";
import type { Design } from "../design/model";
import { withVendorReport } from "../design/reported/apply";
import type { Program } from "../ir/program";
import type { IncludeSource } from "../preprocess/unit";
import type { ProgramSpec } from "../project/model";
import type { TriedDesign, Writing } from "../report/changes";
import { describeDesign, emptyDesign } from "../report/design";
import { describeVerdicts } from "../report/diagnostics";
import { Locator } from "../report/places";
import type { Changes } from "../report/protocol";
import type { Design as DesignReport, Report } from "../report/report";
import { withShortMessages } from "../report/short-names";
import type { RunResults } from "../report/simulation";
import { describeSuggestions } from "../report/suggestions";
import { budgetExceeded } from "../rules/budget-exceeded";
import { Judge, judgeProblems, type RuleGuard, type Verdict } from "../rules/judge";
import { RULES } from "../rules/registry";
import type { RuleLevels } from "../rules/suppression";
import { checkBudgets } from "./budgets";
import { type FaultListener, Faults } from "./faults";
import type { Compilation, FrontEnd } from "./front-end";
import { inputOf } from "./input";
import { type HardwareFiles, hardwareSetupOf } from "./hardware-setup";
import type { KeptWork } from "./kept-work";
import { type AnalysisOptions, designSettingsOf, runSettingsOf, type Step } from "./options";
import { type RebuildSteps, TextRebuilder } from "./rebuilder";
import type { RunCache } from "./run-cache";
import { isCutShort, Simulation } from "./simulation";
import { describeWriting, planWriting, trialOf } from "./write-changes";

const PARTS: Partial<Record<Step, string>> = { advice: "The advice on capacities", suggestions: "The search for suggestions" };

/** What outlives the analysis of one design. */
export interface Session {
  frontEnd: FrontEnd;
  files: IncludeSource & HardwareFiles & { textOf(path: string): string | undefined };
  /** The editor's workspace folders. */
  roots?: readonly string[];
  /** For a session that sees a design again after each edit. */
  runs?: RunCache;
  /** Likewise, but it serves one design only. */
  kept?: KeptWork;
  onFault?: FaultListener;
  /** Called once a design is compiled for the simulator. */
  beforeRuns?(): void;
}

/**
 * The analysis of one program as it stood when this was made, which does the static step. The later steps are
 * taken one at a time, and one that is cancelled can be taken again. No failure but cancellation escapes.
 */
export class DesignAnalysis {
  /** Undefined once all is known. */
  nextStep: Step | undefined;
  private readonly faults: Faults;
  private readonly compilation: Compilation;
  private readonly locator: Locator;
  private readonly levels: RuleLevels;
  private readonly design?: Design;
  private readonly judge?: Judge;
  private simulation?: Simulation;
  private results?: RunResults;
  private runVerdicts: Verdict[] = [];

  constructor(
    private readonly session: Session,
    private readonly spec: ProgramSpec,
    private readonly options: AnalysisOptions,
    checkpoint: Checkpoint,
  ) {
    this.faults = new Faults(spec.entry, session.onFault);
    this.levels = { ...spec.settings.rules, ...options.rules };
    const release = releaseOf(designSettingsOf(options, spec.settings).compilerVersion);
    this.compilation = session.frontEnd.compile(this.forRelease(), session.files, this.faults, checkpoint, session.kept);
    const { program, texts } = this.compilation;
    const textOf = (file: string): string => texts.get(file) ?? session.files.textOf(file) ?? "";
    this.locator = new Locator(spec.entry, textOf);
    this.design = program && this.faults.attempt("The analysis of this design", () => this.build(program, checkpoint));
    const standard = spec.units.find((unit) => unit.standard)?.standard;
    const judging = { rules: RULES, levels: this.levels, files: this.files, textOf, release, standard, emulatorOnly: spec.emulatorOnly };
    this.judge = this.design && new Judge(this.design, judging, this.guard(checkpoint));
    // What is left of a design that a limit cut short may still be huge, and its run would mean little.
    const isCutShort = this.design?.problems.some(({ kind, hidesDesign }) => kind === "limit" && hidesDesign);
    if (options.simulate && this.judge?.mayRun && this.design?.kernels.length && !isCutShort)
      this.nextStep = options.interactive || options.quick ? "estimate" : "run";
  }

  /** The source files that the results depend on, and the data files, present or not. */
  get files(): string[] {
    const data = this.results?.run.probes?.flatMap(({ entry }) => entry.tried) ?? [];
    return [...new Set([...this.spec.units.map((unit) => unit.path), ...this.compilation.texts.keys(), ...data])];
  }

  private get sources(): Sources {
    return { files: this.files, textOf: this.locator.textOf };
  }

  advance(checkpoint: Checkpoint): void {
    const step = this.nextStep;
    if (!step) return;
    const results = this.faults.attempt(PARTS[step] ?? "The simulation", () => {
      const simulation = this.simulate(checkpoint);
      if (step === "advice") return simulation.advise(this.results!, checkpoint);
      if (step === "suggestions") return simulation.suggest(this.results!, this.sources, this.rebuilder(checkpoint), checkpoint);
      return simulation.run(step === "estimate" ? "quick" : "full", checkpoint);
    });
    if (results) {
      this.runVerdicts = this.judge!.judgeRun(results, this.guard(checkpoint));
      this.results = results;
    }
    this.nextStep = results && this.stepAfter(results);
  }

  report(): Report {
    const { design, spec, locator } = this;
    const described =
      design && this.faults.attempt("The description of this design", () => describeDesign(spec, design, locator, this.results));
    const verdicts = this.judge
      ? [...this.judge.statics, ...this.runVerdicts, ...this.judge.notes(this.faults.problems)]
      : judgeProblems([...this.faults.problems, ...this.compilation.problems], this.levels);
    if (described) verdicts.push(...this.judgeBudgets(described, verdicts));
    const report: Report = {
      schemaVersion: 1,
      diagnostics: describeVerdicts(verdicts, locator),
      designs: [described ? { ...described, ...describeSuggestions(this.results?.suggestions, locator) } : emptyDesign(spec)],
    };
    return withShortMessages(report, report.designs[0]);
  }

  /** The design as it would run with the changes, which must name its pipes and loops. Undefined if it cannot run. */
  whatIf(changes: Changes, checkpoint: Checkpoint): TriedDesign | undefined {
    const { design, sources, locator } = this;
    if (!design || !this.judge?.mayRun) return undefined;
    const described = describeDesign(this.spec, design, locator, this.simulate(checkpoint).whatIf(changes, this.trialEffort, checkpoint));
    const writing = describeWriting(planWriting(design, trialOf(design, changes), sources, locator), sources, locator);
    return withShortMessages({ ...described, writing }, described);
  }

  /** The edits that write the changes. There are none if the edited source would differ from the what-if. */
  write(changes: Changes, checkpoint: Checkpoint): Writing | undefined {
    const { design, sources, locator } = this;
    if (!design || !this.judge?.mayRun) return undefined;
    const plan = planWriting(design, trialOf(design, changes), sources, locator);
    return describeWriting(
      this.simulate(checkpoint).verify(plan, this.rebuilder(checkpoint), this.trialEffort, checkpoint),
      sources,
      locator,
    );
  }

  private judgeBudgets(design: DesignReport, others: readonly Verdict[]): Verdict[] {
    const { budgets } = this.spec.settings;
    if (!budgets || !this.judge) return [];
    const runIsOver = this.options.simulate && this.nextStep !== "estimate" && this.nextStep !== "run";
    const hasError = others.some(({ severity }) => severity === "error");
    return this.judge.judgeFindings(budgetExceeded, checkBudgets(budgets, { design, textOf: this.locator.textOf, runIsOver, hasError }));
  }

  private build(program: Program, checkpoint: Checkpoint): Design {
    const { spec, session, options, compilation } = this;
    const { target, sources, problems } = hardwareSetupOf(spec, designSettingsOf(options, spec.settings), session.files, compilation.texts);
    const design = buildDesign(program, checkpoint, session.kept?.hardware, target);
    design.problems.push(...problems);
    return sources ? withVendorReport(design, sources) : design;
  }

  private stepAfter(results: RunResults): Step | undefined {
    const { run, hang, options, advice, suggestions } = results;
    if (this.options.quick) return undefined;
    if (isCutShort({ run, hang }) && options.effort === "quick") return "run";
    if (!this.options.advice || suggestions) return undefined;
    if (!advice) return "advice";
    return this.faults.attempt(PARTS.suggestions!, () => this.simulation!.hasTrials(results, this.sources)) ? "suggestions" : undefined;
  }

  /** Two runs are comparable only if both end, or both stop at the same cap. */
  private get trialEffort(): RunResults["options"]["effort"] {
    return this.results?.run.capped ? this.results.options.effort : "full";
  }

  private rebuilder(checkpoint: Checkpoint): TextRebuilder {
    const { session, spec, levels, sources } = this;
    const steps: RebuildSteps = {
      build: (files) => {
        const { program } = session.frontEnd.scratch.compile(this.forRelease(), files, new Faults(spec.entry, session.onFault), checkpoint);
        return program && buildDesign(program, checkpoint, undefined, this.design!.target);
      },
      withReport: (design, edited) => {
        const texts = new Map(edited.files.map((file) => [file, edited.textOf(file)]));
        const { sources: reported } = hardwareSetupOf(spec, designSettingsOf(this.options, spec.settings), session.files, texts);
        return reported ? withVendorReport(design, reported) : design;
      },
      judge: (design, edited) => new Judge(design, { rules: RULES, levels, ...edited }, this.guard(checkpoint)).statics,
    };
    return new TextRebuilder({ design: this.design!, statics: this.judge!.statics, sources, files: session.files }, steps);
  }

  private simulate(checkpoint: Checkpoint): Simulation {
    const { options, faults } = this;
    const settings = {
      ...runSettingsOf(options, this.spec.settings, this.design!),
      input: inputOf(this.spec, options, this.session.roots),
    };
    const setup = { design: this.design!, settings, advised: options.advice, faults, cache: this.session.runs };
    this.simulation ??= new Simulation(setup, checkpoint);
    this.session.beforeRuns?.();
    return this.simulation;
  }

  /** The program with the compiler release that the user names, which decides its macros. */
  private forRelease(): ProgramSpec {
    const { spec } = this;
    return { ...spec, settings: { ...spec.settings, compilerVersion: designSettingsOf(this.options, spec.settings).compilerVersion } };
  }

  private guard(checkpoint: Checkpoint): RuleGuard {
    return (rule, work) => {
      checkpoint();
      this.faults.attempt(`The rule ${rule.id}`, work);
    };
  }
}

// Holds a design's report against the budgets of its project file.
import { maxBy } from "../base/collections";
import { withCommas } from "../base/english";
import { lineStartsOf } from "../base/lines";
import type { TextRange } from "../base/offsets";
import { closestWord } from "../base/spelling";
import type { Budget, Limit } from "../project/budgets";
import type { Design, Kernel, Loop, Pipe, Place } from "../report/report";
import { isHang, verdictOf } from "../report/verdict";
import type { Finding } from "../rules/rule";

export interface BudgetContext {
  design: Design;
  textOf(file: string): string;
  /** False while a longer run is to come, or if none is wanted. */
  runIsOver: boolean;
  /** An error that is reported already explains why there is no run to measure. */
  hasError: boolean;
}

interface Measure {
  value: number | undefined;
  at?: Place;
  /** The start of a message. */
  fact(figure: string): string;
  cause?: string;
}

function percent(share: number): string {
  return `${Number((share * 100).toPrecision(3))}%`;
}

function rate(value: number): string {
  return value >= 1000 ? withCommas(Math.round(value)) : String(Number(value.toPrecision(4)));
}

function spell(limit: Limit, value: number): string {
  return limit.endsWith("Stall") ? percent(value) : rate(value);
}

/** Whether a name fits a pattern in which `*` stands for any text. */
function fits(name: string, pattern: string): boolean {
  const [first, ...parts] = pattern.split("*");
  const last = parts.pop();
  if (last === undefined) return name === first;
  let at = first.length;
  for (const part of parts) {
    at = name.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && name.length - last.length >= at;
}

class BudgetCheck {
  private readonly lineStarts = new Map<string, number[]>();
  private readonly design: Design;

  constructor(private readonly context: BudgetContext) {
    this.design = context.design;
  }

  findings(budget: Budget): Finding[] {
    const absent = this.absentSubject(budget);
    if (absent) return this.absence(budget, absent);
    const { limit, value: allowed, span } = budget;
    const isOver = ({ value }: Measure): boolean => value !== undefined && (limit.startsWith("min") ? value < allowed : value > allowed);
    const measures = this.measures(budget);
    if (limit !== "maxII") {
      const verdict = verdictOf(this.design);
      if (!this.context.runIsOver) return [];
      // A run that was cut short has still taken its cycles.
      const isLowerBound = limit === "maxCycles" && verdict === "inconclusive" && !this.design.simulation!.guessed && measures.some(isOver);
      if (verdict !== "completed" && !isLowerBound) return this.unmeasured(budget);
    }
    if (measures.some(({ value }) => value === undefined))
      return [{ at: span, severity: "info", message: `${limit} was not checked, since the run gives no such figure.` }];
    return measures.filter(isOver).map(({ value, at, fact, cause }) => ({
      at: at ? this.spanOf(at) : span,
      message: `${fact(spell(limit, value!))}, and its budget is ${spell(limit, allowed)}.${cause ? ` ${cause}` : ""}`,
      related: at ? [{ at: span, message: "The budget is set here" }] : [],
    }));
  }

  private unmeasured({ limit, span }: Budget): Finding[] {
    if (this.context.hasError) return [];
    if (isHang(verdictOf(this.design))) return [{ at: span, message: `${this.design.name} misses its ${limit}, since it hangs.` }];
    const message = `${limit} was not checked, since the run of ${this.design.name} has no verdict. --require-verdict fails such a run.`;
    return [{ at: span, severity: "info", message }];
  }

  private absence({ span }: Budget, absent: string): Finding[] {
    const { simulation, missingHeaders, name } = this.design;
    // What was skipped may hold it.
    const severity = simulation?.guessed || missingHeaders.length > 0 ? "info" : undefined;
    return [{ at: span, severity, message: `This budget cannot be met: ${name} has ${absent}` }];
  }

  private absentSubject(budget: Budget): string | undefined {
    const named = (kind: string, pattern: string, all: { name: string }[]): string => {
      const closest = closestWord(
        pattern,
        all.map(({ name }) => name),
      );
      return `no ${kind} "${pattern}". ${closest ? `Did you mean ${closest}?` : 'A budget for one design of several goes under "designs".'}`;
    };
    if (budget.pipe && this.pipes(budget).length === 0) return named("pipe", budget.pipe, this.design.pipes);
    if (budget.kernel && this.kernels(budget).length === 0) return named("kernel", budget.kernel, this.design.kernels);
    if (budget.loop && this.loops(budget).length === 0) return `no loop at "${budget.loop}"${budget.kernel ? ` in ${budget.kernel}` : ""}.`;
    return undefined;
  }

  private kernels({ kernel = "*" }: Budget): Kernel[] {
    return this.design.kernels.filter(({ name, shortName = name }) => fits(name, kernel) || fits(shortName, kernel));
  }

  private pipes({ pipe = "*" }: Budget): Pipe[] {
    return this.design.pipes.filter(({ name, id }) => fits(name, pipe) || fits(id, pipe));
  }

  private loops(budget: Budget): Loop[] {
    const { loop: text } = budget;
    const kernels = new Set(this.kernels(budget).map(({ name }) => name));
    const squeezed = (code: string): string => code.replace(/\s/g, "");
    const isNamed = ({ file, line, id }: Loop): boolean => {
      if (text === undefined || text === id || `/${file.replaceAll("\\", "/")}:${line}`.endsWith(`/${text}`)) return true;
      const starts = this.startsOf(file);
      return squeezed(this.context.textOf(file).slice(starts[line - 1], starts[line])).includes(squeezed(text));
    };
    return this.design.loops.filter((loop) => kernels.has(loop.kernel) && isNamed(loop));
  }

  private measures(budget: Budget): Measure[] {
    const { limit } = budget;
    if (limit === "maxCycles") return this.cycles(budget);
    if (limit !== "maxII") return this.pipes(budget).flatMap((pipe) => this.traffic(pipe, limit));
    return this.loops(budget).map((loop) => ({
      value: loop.ii,
      at: loop,
      fact: (ii) => `This loop of ${loop.kernel} has an II of ${ii}`,
      cause: loop.reason && `Cause: ${loop.reason.replace(/\.$/, "")}.`,
    }));
  }

  private cycles(budget: Budget): Measure[] {
    const { simulation, name, kernels } = this.design;
    const takes = simulation?.outcome === "completed" ? "takes about" : "takes more than";
    if (budget.kernel)
      return this.kernels(budget).map((kernel) => ({
        value: kernel.activity?.cycles ?? 0,
        at: kernel.place,
        fact: (cycles) => `${kernel.name} ${takes} ${cycles} cycles`,
      }));
    const longest = kernels.length > 0 ? maxBy(kernels, ({ activity }) => activity?.cycles ?? 0) : undefined;
    const { bottleneck, cycles } = simulation ?? {};
    return [
      {
        value: cycles,
        at: bottleneck ?? longest?.place,
        fact: (figure) => `${name} ${takes} ${figure} cycles`,
        cause: bottleneck?.message,
      },
    ];
  }

  private traffic({ name, place: at, traffic }: Pipe, limit: Limit): Measure[] {
    const cause = this.design.simulation?.bottleneck?.message;
    const stall = (side: "writer" | "reader"): Measure => ({
      value: traffic?.[`${side}Stall`] ?? 0,
      at,
      fact: (share) => `The ${side} of ${name} stalls ${share} of its time`,
      cause,
    });
    if (limit === "maxStall") return [maxBy([stall("writer"), stall("reader")], ({ value }) => value!)];
    if (limit.endsWith("Stall")) return [stall(limit === "maxWriterStall" ? "writer" : "reader")];
    if (limit === "minBytesPerSecond")
      return [{ value: traffic?.bytesPerSecond, at, fact: (bytes) => `${name} carries ${bytes} bytes a second`, cause }];
    const words = Math.max(traffic?.writes ?? 0, traffic?.reads ?? 0);
    return [
      { value: words / (this.design.simulation?.cycles || 1), at, fact: (figure) => `${name} carries ${figure} words a cycle`, cause },
    ];
  }

  private startsOf(file: string): number[] {
    let starts = this.lineStarts.get(file);
    if (!starts) this.lineStarts.set(file, (starts = lineStartsOf(this.context.textOf(file))));
    return starts;
  }

  private spanOf({ file, line, column, endLine, endColumn }: Place): TextRange {
    const starts = this.startsOf(file);
    return { file, start: starts[line - 1] + column - 1, end: starts[endLine - 1] + endColumn - 1 };
  }
}

export function checkBudgets(budgets: readonly Budget[], context: BudgetContext): Finding[] {
  const check = new BudgetCheck(context);
  return budgets.flatMap((budget) => check.findings(budget));
}

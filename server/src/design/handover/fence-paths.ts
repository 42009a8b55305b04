// Whether fences stand on every path from a store to a pipe write, or from a pipe read to a load.
import type { Fence, PipeCall, Statement } from "../../ir/code";
import { outlineOf } from "../flow/outline";
import { reach } from "../flow/reach";
import type { Budget } from "../flow/walker";
import type { HandoverEnd, Kernel } from "../model";
import type { Access } from "./accesses";

export type FenceDuty = "release" | "acquire";

/** An argument that is not constant gets the benefit of the doubt. */
export function hasOrderFor({ order }: Fence, duty: FenceDuty): boolean {
  return order === undefined || order === duty || order === "acq_rel" || order === "seq_cst";
}

export function spansKernels({ scope, barrier }: Fence): boolean {
  return scope === undefined ? !barrier : scope === "device" || scope === "system";
}

function fulfils(statement: Statement, duty: FenceDuty): statement is Fence {
  return statement.kind === "fence" && hasOrderFor(statement, duty) && spansKernels(statement);
}

export class FencePaths {
  private readonly searches = new Map<Statement, Map<string, Set<Statement>>>();

  constructor(private readonly budget: Budget) {}

  /** All that can run after a statement. */
  after(kernel: Kernel, from: Statement): Set<Statement> {
    return this.search(kernel, from, "all", () => false);
  }

  /** Absent if the write cannot follow the store, or the load the read. */
  end(kernel: Kernel, access: Access, call: PipeCall): HandoverEnd | undefined {
    const duty = call.direction === "write" ? "release" : "acquire";
    // Of several calls in a row, the first write and the last read are the ones to mend.
    const supersedes = (statement: Statement): boolean => statement.kind === "pipe" && statement.pipe === call.pipe && !statement.flag;
    const [from, to] = duty === "release" ? [access.statement, call] : [call, access.statement];
    const search = (name: string, stopsAt: (statement: Statement) => boolean): Set<Statement> =>
      this.search(kernel, from, `${duty} ${name} ${call.pipe.name}`, (statement) => supersedes(statement) || stopsAt(statement));
    if (!this.after(kernel, from).has(to) || !search("all", () => false).has(to)) return undefined;
    const unfenced = search("sound", (statement) => fulfils(statement, duty));
    const between = [...unfenced].filter(
      (statement): statement is Fence => statement.kind === "fence" && this.after(kernel, statement).has(to),
    );
    const end: HandoverEnd = { kernel, access, call, fences: between.filter((fence) => fulfils(fence, duty)) };
    if (!unfenced.has(to)) return end;
    const isFlawed = (statement: Statement): boolean => statement.kind === "fence" && !statement.barrier && !fulfils(statement, duty);
    const bare = search("any", (statement) => isFlawed(statement) || fulfils(statement, duty));
    return { ...end, flawedFences: bare.has(to) ? [] : between.filter((fence) => isFlawed(fence) && bare.has(fence)) };
  }

  private search(kernel: Kernel, from: Statement, name: string, stopsAt: (statement: Statement) => boolean): Set<Statement> {
    if (!this.searches.has(from)) this.searches.set(from, new Map());
    const known = this.searches.get(from)!;
    if (!known.has(name)) known.set(name, reach(outlineOf(kernel.flat.body), { from, stopsAt }, this.budget));
    return known.get(name)!;
  }
}

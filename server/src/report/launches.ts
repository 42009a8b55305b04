import type { Design } from "../design/model";
import type { Routine, Statement } from "../ir/code";
import type { KernelDefinition } from "../ir/program";
import { forEachExpression, forEachStatement } from "../ir/walk";

interface Uses {
  callees: Routine[];
  kernels: KernelDefinition[];
}

/** Most bodies outlive an edit. */
const scans = new WeakMap<Statement[], Uses>();

function usesOf(routine: Routine): Uses {
  const known = scans.get(routine.body);
  if (known) return known;
  const uses: Uses = { callees: [], kernels: [] };
  scans.set(routine.body, uses);
  forEachStatement(routine.body, (statement) => {
    if (statement.kind === "call" || statement.kind === "spawn") uses.callees.push(statement.callee);
    if (statement.kind === "launch") uses.kernels.push(statement.kernel);
    forEachExpression(statement, (expression) => {
      if (expression.kind === "function") uses.callees.push(expression.function);
    });
  });
  return uses;
}

/** For each kernel, the chains of calls by which the host reaches a launch of it. A loop counts once. */
export function countLaunchSites(design: Design): Map<KernelDefinition, number> {
  const visited = new Map<Routine, Uses>();
  const calleesFirst: Routine[] = [];
  const visit = (routine: Routine): void => {
    if (visited.has(routine)) return;
    const uses = usesOf(routine);
    visited.set(routine, uses);
    uses.callees.forEach(visit);
    calleesFirst.push(routine);
  };
  const entries = [design.program.startup, ...design.hostEntries];
  entries.forEach(visit);

  const chains = new Map(entries.map((entry) => [entry, 1]));
  const sites = new Map<KernelDefinition, number>();
  for (const routine of calleesFirst.reverse()) {
    const count = chains.get(routine) ?? 0;
    const { callees, kernels } = visited.get(routine)!;
    for (const callee of callees) chains.set(callee, (chains.get(callee) ?? 0) + count);
    for (const kernel of kernels) sites.set(kernel, (sites.get(kernel) ?? 0) + count);
  }
  return sites;
}

import { listed } from "../../../base/english";
import { inLibrary, type Span } from "../../../base/span";
import { findAttribute } from "../../../design/datapath/attributes";
import { userSpan } from "../../../design/sites";
import type { Design, Kernel } from "../../../design/model";
import type { Routine, Statement, Variable } from "../../../ir/code";
import { forEachExpression, forEachStatement, rootOf, targetOf } from "../../../ir/walk";
import { defineRule, type Finding, type RuleContext } from "../../rule";
import { removal } from "../edits";

/** The first place where some code names each variable. */
type Mentions = Map<Variable, Span>;

function noteMentions(body: readonly Statement[], mentions: Mentions, onCall?: (callee: Routine) => void): void {
  forEachStatement(body, (statement) => {
    const places = [targetOf(statement)];
    forEachExpression(statement, (expression) => {
      if (expression.kind === "load" || expression.kind === "address") places.push(expression.place);
    });
    for (const root of places.flatMap((place) => (place ? [rootOf(place)] : []))) {
      if (root.kind !== "variable" || !root.variable.deviceGlobal || mentions.has(root.variable)) continue;
      mentions.set(root.variable, userSpan(statement.span, statement.via));
    }
    if (statement.kind === "call" || statement.kind === "spawn") onCall?.(statement.callee);
  });
}

/** A task is part of the kernel that holds it. */
function mentionsByUser(design: Design): Map<string, Mentions> {
  const users = new Map<string, Mentions>();
  const outermost = (kernel: Kernel): Kernel => (kernel.parent ? outermost(kernel.parent) : kernel);
  for (const kernel of design.kernels) {
    const { name } = outermost(kernel);
    const mentions = users.get(name) ?? new Map();
    users.set(name, mentions);
    noteMentions(kernel.flat.body, mentions);
  }
  const onHost: Mentions = new Map();
  const routines = new Set(design.hostEntries);
  for (const routine of routines) noteMentions(routine.body, onHost, (callee) => routines.add(callee));
  return users.set("the host", onHost);
}

function* check(context: RuleContext): Generator<Finding> {
  let users: Map<string, Mentions> | undefined;
  for (const global of context.design.program.globals) {
    const attribute = global.deviceGlobal ? findAttribute(global.attributes, "fpga_register") : undefined;
    if (!attribute) continue;
    users ??= mentionsByUser(context.design);
    const uses = [...users].flatMap(([user, mentions]) =>
      mentions.has(global) ? [{ user, at: mentions.get(global) ?? global.span }] : [],
    );
    if (uses.length < 2 && uses[0]?.user !== "the host") continue;
    const names = listed(uses.map(({ user }) => user));
    yield {
      at: attribute.span,
      message:
        `fpga_register builds ${global.name} into a single kernel, out of reach of the host and of other kernels, but it is used by ${names}. ` +
        "Remove the attribute.",
      related: uses.filter(({ at }) => !inLibrary(at)).map(({ user, at }) => ({ at, message: `Used here by ${user}` })),
      fixes: removal(context, attribute),
    };
  }
}

function counter(attribute: string): string {
  return `${attribute}sycl::ext::oneapi::experimental::device_global<int> counter;

int main() {
  sycl::queue q;
  q.single_task<class Reset>([] { counter.get() = 0; }).wait();
  q.single_task<class Count>([] { counter.get()++; }).wait();
}`;
}

export const deviceGlobalRegister = defineRule({
  id: "device-global-register",
  severity: "error",
  stage: "static",
  backEndOnly: true,
  summary: "A device_global in registers is used by two kernels, or by the host.",
  why: "With `fpga_register`, a `device_global` becomes part of one kernel's datapath, where nothing else can reach it.",
  bad: counter("[[intel::fpga_register]] "),
  good: counter(""),
  check,
});

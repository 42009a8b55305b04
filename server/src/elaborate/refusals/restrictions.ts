// What SYCL forbids in the code that a kernel reaches.
import { distinctByPlace, inLibrary, type Span } from "../../base/span";
import type { KernelDefinition } from "../../ir/program";
import type { Refusal } from "../../ir/refusals";
import type { Context } from "../core/context";
import type { Definition } from "../core/model";
import { conductOf, type Offence } from "./conduct";

const MOST_CALLS_SHOWN = 8;

/** SYCL allows anything in the initialiser of a constexpr variable, so a later release may mend this. */
const IN_CONSTEXPR = { confirmedUpTo: 2024.2, cure: "Move the constant out of the function." };

interface Visit {
  definition: Definition;
  /** Where its caller calls it. */
  call: Span;
  next: number;
}

function refusalOf(kernel: KernelDefinition, path: readonly Visit[], { span, deed, cure, ...doubts }: Offence): Refusal {
  const called = path.slice(1).filter(({ definition, call }) => !definition.routine.library && !inLibrary(call));
  const names = called.map(({ definition }) => definition.routine.name.replace(/<.{40,}>/, "<…>"));
  const shown = names.length > 3 ? [names[0], "...", names.at(-1)] : names;
  const chain = shown.length > 0 ? `, through ${shown.join(" → ")},` : "";
  const calls = called
    .slice(-MOST_CALLS_SHOWN)
    .map(({ definition, call }) => ({ at: call, message: `${definition.routine.name} is called here` }));
  const consequence = doubts.confirmedUpTo
    ? `Release ${doubts.confirmedUpTo} refuses that, even for a constexpr variable`
    : `SYCL forbids that, ${doubts.passesFrontEnd ? "though the front end lets it pass" : "so it will not compile"}`;
  return {
    rule: "kernel-restriction",
    span,
    message: `The kernel ${kernel.name}${chain} ${deed}. ${consequence}. ${cure}`,
    related: [...calls.reverse(), { at: kernel.span, message: `${kernel.name} is launched here` }],
    ...doubts,
  };
}

function followCalls(cx: Context, kernels: readonly KernelDefinition[], intoConstexpr: boolean, found: Map<Span, Refusal>): void {
  const isOpen = new Map<Definition, boolean>();
  for (const kernel of kernels) {
    const path: Visit[] = [];
    const refuse = (offence: Offence): void => {
      if (!found.has(offence.span))
        found.set(offence.span, refusalOf(kernel, path, intoConstexpr ? { ...offence, ...IN_CONSTEXPR } : offence));
    };
    const enter = (definition: Definition | undefined, call: Span): void => {
      if (!definition || isOpen.has(definition)) return;
      isOpen.set(definition, true);
      path.push({ definition, call, next: 0 });
      conductOf(definition.routine)?.offences.forEach(refuse);
    };
    enter(cx.definitions.get(kernel.entry), kernel.span);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const call = conductOf(top.definition.routine)?.calls[top.next++];
      if (!call) isOpen.set(path.pop()!.definition, false);
      else if (call.folded === "constexpr" && !intoConstexpr) continue;
      else if (!isOpen.get(call.callee)) enter(call.callee, call.span);
      else if (!call.callee.routine.library && !inLibrary(call.span)) {
        const cure = "Write it as a loop, or recurse over a template argument.";
        refuse({ span: call.span, deed: `calls ${call.callee.routine.name} recursively`, cure });
      }
    }
  }
}

/** Each place once, for the first kernel that reaches it. */
export function findRestrictions(cx: Context, kernels: readonly KernelDefinition[]): Refusal[] {
  const found = new Map<Span, Refusal>();
  for (const intoConstexpr of [false, true]) followCalls(cx, kernels, intoConstexpr, found);
  return distinctByPlace(found.values(), ({ span }) => span);
}

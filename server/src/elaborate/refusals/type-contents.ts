import type { Argument } from "../core/model";

/** Whether a template argument, or any that it is made of, passes the test. */
export function holdsAny(argument: Argument, test: (part: Argument) => boolean): boolean {
  if (test(argument)) return true;
  if ("target" in argument) return holdsAny(argument.target, test);
  if (argument.kind === "array") return holdsAny(argument.element, test);
  const parts = argument.kind === "class" ? argument.arguments : argument.kind === "pack" ? argument.items : [];
  return parts.some((part) => holdsAny(part, test));
}

export function holdsUnknown(argument: Argument): boolean {
  return holdsAny(argument, ({ kind }) => kind === "unknown");
}

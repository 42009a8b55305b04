// Labels in which like kernels differ are hidden from the work that they share, so it cannot come to depend on one.
import type { Routine } from "../../ir/code";

/** Ends the shared work. Each kernel then gets its own. */
export class NotShareable extends Error {}

const withHiddenNames = new WeakSet<object>();

export function hide(owner: object, field: string): void {
  if (field === "name") withHiddenNames.add(owner);
  Object.defineProperty(owner, field, {
    enumerable: true,
    get() {
      throw new NotShareable(`Like kernels differ in a ${field}.`);
    },
  });
}

/** The name of a member of `lsu<...>`, which says what load-store unit is asked for. It is part of a kernel's content, so never hidden. */
export function loadStoreMemberName(routine: Routine): string | undefined {
  return routine.library && !withHiddenNames.has(routine) && /\blsu</.test(routine.name) ? routine.name : undefined;
}

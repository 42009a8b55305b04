import { limitReached } from "../base/limits";

/** Abandons one reading of a statement or declaration. It is no Error, because readings fail often and stack traces are dear. */
export class Failure {
  constructor(
    readonly kind: "syntax" | "limit",
    readonly message: string,
  ) {}
}

export function fail(message: string = "It is not valid C++, or not yet complete"): never {
  throw new Failure("syntax", message);
}

export function failTooDeep(): never {
  throw new Failure("limit", limitReached("nestingDepth"));
}

export function attempt<T>(reading: () => T): T | Failure {
  try {
    return reading();
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

/** The result of a reading that need not exist. A limit still ends the whole statement. */
export function optional<T>(reading: () => T): T | undefined {
  const result = attempt(reading);
  if (!(result instanceof Failure)) return result;
  if (result.kind === "limit") throw result;
  return undefined;
}

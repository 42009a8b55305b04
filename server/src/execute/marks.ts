// A mark is a byte beside a value. Zero says that the value is known; any other says where the unknown comes from.

export interface Cause {
  /** Completes "It comes from ...". */
  why: string;
  /** A sentence that says how to settle it. */
  remedy?: string;
  /** What the program must be given for that. */
  cure?: "stdin" | "file" | "arguments";
}

export const UNWRITTEN = 1;
export const OUT_OF_BOUNDS = 2;
export const NO_MEMORY = 3;
export const ANY_CAUSE = 4;

const MOST_MARKS = 256;

export class Marks {
  private readonly causes: Cause[] = [
    { why: "" },
    { why: "memory that nothing has written" },
    { why: "an access outside its array" },
    { why: "an allocation past the 1 GB of memory that the simulator keeps" },
    { why: "unknown data" },
  ];
  private readonly marks = new Map<string, number>();

  markOf({ why, remedy, cure }: Cause): number {
    const key = `${why}\n${remedy}`;
    let mark = this.marks.get(key);
    if (mark === undefined)
      this.marks.set(key, (mark = this.causes.length < MOST_MARKS ? this.causes.push({ why, remedy, cure }) - 1 : ANY_CAUSE));
    return mark;
  }

  causeOf(mark: number): Cause {
    return this.causes[mark] ?? this.causes[ANY_CAUSE];
  }
}

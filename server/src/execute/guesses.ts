// The values that a run takes where it has none, and the list of what it assumed.
import { spanKey } from "../base/offsets";
import type { Cause, Marks } from "./marks";
import type { Assumption, Cure, Origin, Procedure, Slot, Step } from "./steps/model";

export const ASSUMED_SIZE = 256;
/** A loop whose exit test is unknown ends after this many rounds. */
const ASSUMED_ROUNDS = 16;

const SETTLE_NUMBER = "Settle it with `// pipelens: assume NAME = NUMBER`.";
const SETTLE_BRANCH = "Settle it with `// pipelens: assume probability = 0.25` on the `if`.";
const BRANCH_CURE: Cure = { kind: "comment", text: "pipelens: assume probability = 0.25" };

/** A place where the run may need a value that it does not have. */
export interface Guess {
  kind: "size" | "branch" | "preferred-branch" | "trip-count" | "exit" | "end-of-input" | "stay" | "check" | "callee" | "gap";
  step: Step;
  origin: Origin;
  blocksVerdicts: boolean;
  probability?: number;
  /** The slots in which the guess replaces the unknown. */
  keptIn?: readonly Slot[];
  /** Of the variable that is guessed. */
  name?: string;
}

interface Use {
  count: number;
  /** Of the first unknown that it met. */
  mark: number;
  /** Which sequence its random choices come from. */
  stream?: number;
  size?: number;
  varied?: boolean;
}

/** A number in [0, 1) that depends on nothing but its arguments. */
function noise(stream: number, index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(stream + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

function describe({ kind, name }: Guess, { count, size, varied }: Use, { why, remedy }: Cause): string {
  switch (kind) {
    case "size": {
      const taken = `${size}${varied ? `, then values from 1 to ${size}` : ""}`;
      const settle = SETTLE_NUMBER.replace("NAME", () => name ?? "NAME");
      return `This number comes from ${why} and decides a trip count. It is taken to be ${taken}. ${settle}${remedy ? ` ${remedy}` : ""}`;
    }
    case "branch":
      return `This condition depends on ${why}. It is taken to hold half the time, at random. ${remedy ?? SETTLE_BRANCH}`;
    case "preferred-branch":
      return `This condition depends on ${why}. The run takes the way that leads to launches and pipe calls. ${remedy ?? SETTLE_BRANCH}`;
    case "trip-count":
      return `This loop's trip count is unknown: it depends on ${why}. It is taken to be ${ASSUMED_SIZE}. ${remedy ?? SETTLE_NUMBER}`;
    case "exit":
      if (count === 1) return "This loop is taken to run at least once.";
      return `The end of this loop depends on ${why}. It is taken to end after ${ASSUMED_ROUNDS} rounds.${remedy ? ` ${remedy}` : ""}`;
    case "end-of-input":
      return `The end of the input depends on ${why}. It is taken to come after ${ASSUMED_ROUNDS} records.${remedy ? ` ${remedy}` : ""}`;
    case "stay":
      return `Data from ${why} could end this loop early. It is taken to run its full count. ${remedy ?? SETTLE_BRANCH}`;
    case "check":
      return `This check depends on ${why}. It is taken to pass.`;
    case "callee":
      return `The function that is called here depends on ${why}. The first that it could be is taken.`;
    case "gap":
      return `The run skips this code, which may launch a kernel or call a pipe: ${why}`;
  }
}

function cureOf({ kind, step, name }: Guess, { size }: Use, { cure }: Cause): Cure | undefined {
  if (cure) return { kind: cure };
  if (name || kind === "size") return { kind: "comment", text: `pipelens: assume ${name ?? "NAME"} = ${size}` };
  if (kind === "trip-count") return { kind: "comment", text: `pipelens: assume NAME = ${ASSUMED_SIZE}` };
  return step.kind === "if" && (kind === "branch" || kind === "preferred-branch" || kind === "stay") ? BRANCH_CURE : undefined;
}

export class Guesses {
  /** Counts the draws that make the run differ from one period to the next. */
  draws = 0;
  /** Counts those of them that block verdicts. */
  inventions = 0;
  /** Whether any guess blocks verdicts. */
  isGuessed = false;
  /** Counts every guess. */
  total = 0;
  /** Whether a check has ended the program. */
  checkFailed = false;
  private readonly uses = new Map<Guess, Use>();
  private readonly streamCounts = new Map<Procedure, number>();
  private readonly approximated = new Map<string, { step: Step; assumption: Assumption }>();
  private readonly notes = new Map<Step, Assumption>();

  constructor(
    private readonly marks: Marks,
    private readonly waivesChecks: boolean,
  ) {}

  /** Notes that a guess was needed, and passes its value on. */
  use(guess: Guess, mark: number, value: number): number {
    this.useOf(guess, mark).count++;
    this.total++;
    this.isGuessed ||= guess.blocksVerdicts && guess.probability === undefined && guess.kind !== "exit";
    return value;
  }

  /** An input gives a new value each time; a question about the same unknown must get the same answer. */
  size(guess: Guess, mark: number, size: number, varies: boolean): number {
    const use = this.useOf(guess, mark);
    use.size = size;
    if (use.count === 0 || !varies) return this.use(guess, mark, size);
    use.varied = true;
    return 1 + Math.floor(this.draw(guess, mark) * size);
  }

  branch(guess: Guess, mark: number): number {
    return this.draw(guess, mark) < (guess.probability ?? 0.5) ? 1 : 0;
  }

  /** Whether a loop goes on after `rounds` unknown tests. */
  continues(guess: Guess, mark: number, rounds: number): number {
    return this.use(guess, mark, rounds < (guess.kind === "exit" ? ASSUMED_ROUNDS : ASSUMED_SIZE) ? 1 : 0);
  }

  /** Whether a function that reads a record finds one more. */
  findsRecord(guess: Guess, mark: number): boolean {
    return this.use(guess, mark, this.useOf(guess, mark).count % (ASSUMED_ROUNDS + 1)) < ASSUMED_ROUNDS;
  }

  /** A check fails on known values. Says whether the program acts on that. */
  fails(check: Step): boolean {
    if (!this.waivesChecks) return (this.checkFailed = true);
    this.note(check, "This check would end the program before it launches anything. It is taken to pass.", { kind: "arguments" });
    return false;
  }

  /** A guess that no unknown value asked for. */
  note(step: Step, message: string, cure?: Cure): void {
    this.total++;
    this.isGuessed = true;
    if (!this.notes.has(step)) this.notes.set(step, { span: step.origin.span, message, blocksVerdicts: true, cure });
  }

  /** The run depends on a function of <cmath> that no standard fixes to the last bit. Each is listed once. */
  approximate(step: Step, name: string): void {
    const message = `The run depends on ${name}(), whose last bit may differ between libraries and the hardware.`;
    if (!this.approximated.has(name))
      this.approximated.set(name, { step, assumption: { span: step.origin.span, message, blocksVerdicts: false } });
  }

  /** What was assumed at each step, in the order of first use. */
  assumptions(): { step: Step; keptIn?: readonly Slot[]; assumption: Assumption }[] {
    const made = [...this.uses].filter(([{ probability }]) => probability === undefined);
    return [
      ...[...this.notes].map(([step, assumption]) => ({ step, assumption })),
      ...this.approximated.values(),
      ...made.map(([guess, use]) => {
        const cause = this.marks.causeOf(use.mark);
        const blocksVerdicts = guess.blocksVerdicts && (guess.kind !== "exit" || use.count > 1);
        const assumption = {
          span: guess.origin.span,
          message: describe(guess, use, cause),
          blocksVerdicts,
          cure: cureOf(guess, use, cause),
        };
        return { step: guess.step, keptIn: guess.keptIn, assumption };
      }),
    ];
  }

  private useOf(guess: Guess, mark: number): Use {
    let use = this.uses.get(guess);
    if (!use) this.uses.set(guess, (use = { count: 0, mark }));
    return use;
  }

  /** The first random choice in each kernel draws the same sequence, so a writer and a reader with the same guard agree. */
  private draw(guess: Guess, mark: number): number {
    const use = this.useOf(guess, mark);
    if (use.stream === undefined) {
      use.stream = this.streamCounts.get(guess.step.owner) ?? 0;
      this.streamCounts.set(guess.step.owner, use.stream + 1);
    }
    this.draws++;
    if (guess.blocksVerdicts && guess.probability === undefined) this.inventions++;
    return this.use(guess, mark, noise(use.stream, use.count));
  }
}

/** Copies of one function make the same assumption. One that blocks verdicts stands for them all. */
export function distinctAssumptions(all: readonly Assumption[]): Assumption[] {
  const distinct = new Map<string, Assumption>();
  for (const assumption of all) {
    const key = `${spanKey(assumption.span)} ${assumption.message}`;
    if (!distinct.get(key)?.blocksVerdicts) distinct.set(key, assumption);
  }
  return [...distinct.values()];
}

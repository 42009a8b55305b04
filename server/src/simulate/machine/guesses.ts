// The values that a run takes where it has none, and the list of what it assumed.
import { spanKey } from "../../base/span";
import type { Procedure } from "../code/model";
import type { Assumption } from "../run";
import type { Guess } from "./program";

export const ASSUMED_SIZE = 256;
/** A loop whose exit test is unknown ends after this many rounds. */
export const ASSUMED_ROUNDS = 16;

const SETTLE_NUMBER = "Settle it with `// pipelens: assume NAME = NUMBER`.";
const SETTLE_BRANCH = "Settle it with `// pipelens: assume probability = 0.25` on the `if`.";

/** A number in [0, 1) that depends on nothing but its arguments. */
function noise(stream: number, index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(stream + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

function describe({ kind, why }: Guess, uses: number, size: string): string {
  switch (kind) {
    case "size":
      return `This number comes from ${why} and decides a trip count. It is taken to be ${size}. ${SETTLE_NUMBER}`;
    case "branch":
      return `This condition depends on unknown data. It is taken to hold half the time, at random. ${SETTLE_BRANCH}`;
    case "preferred-branch":
      return `This condition is unknown. The run takes the way that leads to launches and pipe calls. ${SETTLE_BRANCH}`;
    case "trip-count":
      return `This loop's trip count is unknown. It is taken to be ${ASSUMED_SIZE}. ${SETTLE_NUMBER}`;
    case "exit":
      return uses > 1
        ? `Unknown data ends this loop. It is taken to end after ${ASSUMED_ROUNDS} rounds.`
        : "This loop is taken to run at least once.";
    case "stay":
      return `Unknown data could end this loop early. It is taken to run its full count. ${SETTLE_BRANCH}`;
    case "long-loop":
      return "This loop of the host's is too long to follow. It is taken to end, and what it computes is unknown.";
    case "check":
      return "This check depends on unknown data. It is taken to pass.";
    case "callee":
      return "The function that is called here is unknown. The first that it could be is taken.";
    case "gap":
      return `The run skips this code, which may launch a kernel or call a pipe: ${why}`;
  }
}

export class Guesses {
  /** Counts the draws that make the run differ from one period to the next. */
  draws = 0;
  /** Counts those of them that block verdicts. */
  inventions = 0;
  /** Counts every guess. */
  total = 0;
  /** Whether a check has ended the program. */
  checkFailed = false;
  private readonly uses: Float64Array;
  private readonly streams: Int32Array;
  private readonly streamCounts = new Map<Procedure, number>();
  private readonly sizes: Float64Array;
  private readonly varied: Uint8Array;
  private readonly extra: Assumption[] = [];
  private readonly waived = new Set<number>();

  constructor(
    private readonly guesses: readonly Guess[],
    private readonly waivesChecks: boolean,
  ) {
    this.uses = new Float64Array(guesses.length);
    this.streams = new Int32Array(guesses.length);
    this.sizes = new Float64Array(guesses.length);
    this.varied = new Uint8Array(guesses.length);
  }

  /** Notes that a guess was needed, and passes its value on. */
  use(index: number, value: number): number {
    this.uses[index]++;
    this.total++;
    return value;
  }

  /** An input gives a new value each time; a question about the same unknown must get the same answer. */
  size(index: number, size: number, varies: boolean): number {
    const first = this.uses[index] === 0;
    if (first) this.sizes[index] = size;
    else if (varies) this.varied[index] = 1;
    return first || !varies ? this.use(index, size) : 1 + Math.floor(this.draw(index) * size);
  }

  branch(index: number): number {
    return this.draw(index) < (this.guesses[index].probability ?? 0.5) ? 1 : 0;
  }

  /** Whether a loop goes on after `rounds` unknown tests. */
  continues(index: number, rounds: number): number {
    return this.use(index, rounds < (this.guesses[index].kind === "exit" ? ASSUMED_ROUNDS : ASSUMED_SIZE) ? 1 : 0);
  }

  /** A check fails on known values. Says whether the program acts on that. */
  fails(index: number): boolean {
    if (this.waivesChecks) this.waived.add(index);
    else this.checkFailed = true;
    return !this.waivesChecks;
  }

  note(assumption: Assumption): void {
    this.total++;
    if (!this.extra.some(({ span }) => span === assumption.span)) this.extra.push(assumption);
  }

  assumptions(fixed: readonly Assumption[]): Assumption[] {
    const all = [...fixed, ...this.extra];
    this.guesses.forEach((guess, index) => {
      const { span } = guess.origin;
      const uses = this.uses[index];
      if (this.waived.has(index)) {
        all.push({
          span,
          message: "This check would end the program before it launches anything. It is taken to pass.",
          blocksVerdicts: true,
        });
      } else if (uses > 0 && guess.probability === undefined) {
        const blocksVerdicts = guess.blocksVerdicts && (guess.kind !== "exit" || uses > 1);
        const size = `${this.sizes[index]}${this.varied[index] ? `, then values from 1 to ${this.sizes[index]}` : ""}`;
        all.push({ span, message: describe(guess, uses, size), blocksVerdicts });
      }
    });
    const distinct = new Map<string, Assumption>();
    for (const assumption of all) {
      const key = `${spanKey(assumption.span)} ${assumption.message}`;
      if (!distinct.get(key)?.blocksVerdicts) distinct.set(key, assumption);
    }
    return [...distinct.values()];
  }

  /** The first random choice in each kernel draws the same sequence, so a writer and a reader with the same guard agree. */
  private draw(index: number): number {
    const count = this.uses[index];
    const { owner, probability, blocksVerdicts } = this.guesses[index];
    if (count === 0) {
      this.streams[index] = this.streamCounts.get(owner) ?? 0;
      this.streamCounts.set(owner, this.streams[index] + 1);
    }
    this.draws++;
    if (blocksVerdicts && probability === undefined) this.inventions++;
    return this.use(index, noise(this.streams[index], count));
  }
}

// What a build file computes by means that PipeLens does not follow. Each such part leaves a mark in the text that it would
// have given. Marks travel through variables like any other character, so only those that reach a compiler's arguments count.
import type { Problem } from "../../base/problem";
import type { SourceText } from "../../preprocess/unit";
import { problemAt } from "../problems";

/** A problem of a build file. With `macro`, it concerns only a design that names that macro. */
export interface BuildProblem extends Problem {
  macro?: string;
}

export interface BuildPlace {
  source: SourceText;
  start: number;
  end: number;
}

interface Skip {
  place: BuildPlace;
  /** Such as "`execute_process` is not run". */
  cause: string;
  /** `text` stands for unknown characters; `choice` says that another branch might have given another value. */
  kind: "text" | "choice";
  /** Conditions on it are no guess. */
  isAssumed?: boolean;
}

/** Unicode's private use area. */
const FIRST_MARK = 0xe000;
const MOST_MARKS = 0x1000;
const MARKS = /[\ue000-\uefff]/g;
/** Whatever its operand, such an option defines no macro. A header that a wrong `-I` loses has a note of its own. */
const HARMLESS_OPTION = /^-(?:[ILlOogm]|W[^p]|isystem|iquote|Xs|f|reuse-exe)/;

/** Whether typed text could define a macro, name a source or choose a language version once it is expanded. */
export function couldChangeFlags(text: string): boolean {
  return text.split(/[\s;"]+/).some((word) => word !== "" && (word.includes("$") || !HARMLESS_OPTION.test(word)));
}

export class Skips {
  private readonly skips: Skip[] = [];
  private readonly marks = new Map<string, string>();

  /** The mark that stands for the unknown text. */
  text(place: BuildPlace, cause: string): string {
    return this.markOf({ place, cause, kind: "text" });
  }

  /** A tool's version. As a machine is taken to have what a build asks for, it passes every test for a least version. */
  newestVersion(place: BuildPlace, cause: string): string {
    return `99.9.9${this.markOf({ place, cause, kind: "text", isAssumed: true })}`;
  }

  /** The mark for values that a condition on `tested` chooses. Empty if `tested` is known. */
  choiceOn(tested: string): string {
    const skip = this.within(tested).find(({ isAssumed }) => !isAssumed);
    return skip ? this.markOf({ ...skip, kind: "choice" }) : "";
  }

  marksIn(text: string): string {
    return this.skips.length > 0 ? [...new Set(text.match(MARKS))].join("") : "";
  }

  plain(text: string): string {
    return this.skips.length > 0 ? text.replace(MARKS, (mark) => (this.within(mark).length > 0 ? "" : mark)) : text;
  }

  /** A compiler's arguments without marks, and the notes on those that could have changed what it compiles. */
  settle(words: readonly string[]): { words: string[]; problems: BuildProblem[] } {
    const problems = new Map<string, BuildProblem>();
    words.forEach((typed, index) => {
      const word = /^-[DILo]$/.test(words[index - 1] ?? "") ? words[index - 1] + typed : typed;
      for (const { place, cause, kind } of this.within(word)) {
        if (kind === "text" && HARMLESS_OPTION.test(word)) continue;
        const [, macro, quote] = (kind === "text" && /^-D(\w+)=(")?/.exec(word)) || [];
        const loss = macro === undefined ? "the compiler's flags are a guess" : `the value of ${macro} is a guess`;
        const fault = `${cause}, so ${loss}. A compile_commands.json would settle it.`;
        // A string, such as a version, sizes nothing.
        const problem = { ...problemAt(place.source, place.start, place.end, fault, quote === undefined), macro };
        problems.set(problem.message, problem);
      }
    });
    return { words: words.flatMap((word) => (word === "" ? [word] : this.plain(word) || [])), problems: [...problems.values()] };
  }

  private within(text: string): Skip[] {
    return [...this.marksIn(text)].flatMap((mark) => this.skips[mark.charCodeAt(0) - FIRST_MARK] ?? []);
  }

  private markOf(skip: Skip): string {
    const key = [skip.place.source.path, skip.place.start, skip.kind, skip.cause].join();
    let mark = this.marks.get(key);
    if (mark === undefined) {
      if (this.skips.length < MOST_MARKS) this.skips.push(skip);
      this.marks.set(key, (mark = String.fromCharCode(FIRST_MARK + this.skips.length - 1)));
    }
    return mark;
  }
}

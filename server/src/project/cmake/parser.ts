import type { Problem } from "../../base/problem";
import type { SourceText } from "../../preprocess/unit";
import { problemAt } from "../problems";

export interface Argument {
  text: string;
  quoting: "none" | "quotes" | "brackets";
}

export interface Command {
  /** In lower case. */
  name: string;
  arguments: Argument[];
  source: SourceText;
  start: number;
  /** For `if`, `foreach`, `while`, `function`, `macro` and `block`. */
  body: Command[];
  /** The `elseif` and `else` of an `if`, each with its body. */
  branches: Command[];
}

const BLOCKS = new Set(["if", "foreach", "while", "function", "macro", "block"]);
const COMMAND_START = /([A-Za-z_]\w*)[ \t\u00a0]*\(/y;
const BRACKET_START = /\[(=*)\[/y;
const SPACE = /\s*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const MOST_FAULTS = 5;

/** Parses a CMake file into nested commands. After a fault it goes on at the next line. */
export function parseCMake(source: SourceText): { commands: Command[]; problems: Problem[] } {
  return new Parser(source).parse();
}

class Parser {
  private readonly text: string;
  private readonly problems: Problem[] = [];
  private at = 0;

  constructor(private readonly source: SourceText) {
    this.text = source.text;
  }

  parse(): { commands: Command[]; problems: Problem[] } {
    const commands: Command[] = [];
    const open: Command[] = [];
    for (this.skipBlank(); this.at < this.text.length && this.problems.length < MOST_FAULTS; this.skipBlank()) {
      const start = this.at;
      const command = this.command();
      if (typeof command === "string") {
        // What follows a broken command is often the rest of it.
        if (this.problems.length === 0 || !command.startsWith("a command")) this.fault(start, `${command}, so it was skipped.`);
        this.at = start;
        this.match(REST_OF_LINE);
        continue;
      }
      const { name } = command;
      const parent = open.at(-1);
      if (name.startsWith("end") && BLOCKS.has(name.slice(3))) {
        if (parent?.name === name.slice(3)) open.pop();
        else this.fault(start, `this ${name}() closes no ${name.slice(3)}(), so it was skipped.`);
      } else if (name === "else" || name === "elseif") {
        if (parent?.name === "if") parent.branches.push(command);
        else this.fault(start, `this ${name}() follows no if(), so it was skipped.`);
      } else {
        ((parent?.branches.at(-1) ?? parent)?.body ?? commands).push(command);
        if (BLOCKS.has(name)) open.push(command);
      }
    }
    const unclosed = open.at(-1);
    if (unclosed) this.fault(unclosed.start, `this ${unclosed.name}() has no end${unclosed.name}(), so it reaches to the end of the file.`);
    return { commands, problems: this.problems };
  }

  private fault(start: number, message: string): void {
    REST_OF_LINE.lastIndex = start;
    REST_OF_LINE.test(this.text);
    this.problems.push(problemAt(this.source, start, REST_OF_LINE.lastIndex, message));
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private skipBlank(): void {
    for (this.match(SPACE); this.text[this.at] === "#"; this.match(SPACE)) {
      const start = this.at++;
      if (this.bracketed() !== undefined) continue;
      if (this.at === this.text.length && this.text[start + 1] === "[") this.fault(start, "this comment is never closed.");
      this.match(REST_OF_LINE);
    }
  }

  private bracketed(): string | undefined {
    const opening = this.match(BRACKET_START);
    if (!opening) return undefined;
    const start = this.at;
    const end = this.text.indexOf(`]${opening[1]}]`, start);
    this.at = end < 0 ? this.text.length : end + opening[0].length;
    return end < 0 ? undefined : this.text.slice(start, end).replace(/^\r?\n/, "");
  }

  /** A string says what is wrong. */
  private command(): Command | string {
    const start = this.at;
    const name = this.match(COMMAND_START)?.[1].toLowerCase();
    if (name === undefined) return "a command such as set(...) was expected here";
    const found: Argument[] = [];
    let depth = 0;
    for (this.skipBlank(); this.at < this.text.length; this.skipBlank()) {
      const character = this.text[this.at];
      if (character === "(" || character === ")") {
        this.at++;
        if (character === ")" && depth === 0) return { name, arguments: found, source: this.source, start, body: [], branches: [] };
        depth += character === "(" ? 1 : -1;
        found.push({ text: character, quoting: "none" });
        continue;
      }
      const bracketed = this.bracketed();
      const argument = bracketed === undefined ? this.argument() : { text: bracketed, quoting: "brackets" as const };
      if (!argument) return `${name}() has a quotation that is never closed`;
      found.push(argument);
    }
    return `${name}() lacks its closing )`;
  }

  private argument(): Argument | undefined {
    const { text } = this;
    const start = this.at;
    const isQuoted = text[start] === '"';
    // An unquoted argument may hold quotes too, as in -DNAME="a b".
    let inQuotes = false;
    for (; this.at < text.length; this.at++) {
      const character = text[this.at];
      if (character === "\\") this.at++;
      else if (character === '"') {
        inQuotes = !inQuotes;
        if (isQuoted && !inQuotes) return { text: text.slice(start + 1, this.at++), quoting: "quotes" };
      } else if (!inQuotes && /[\s()#]/.test(character)) break;
    }
    return inQuotes ? undefined : { text: text.slice(start, this.at), quoting: "none" };
  }
}

import { type Checkpoint, NEVER_CANCELLED } from "../base/cancellation";
import type { DirectiveComment } from "../base/comment";
import { lineAt, lineStartsOf } from "../base/lines";
import type { Problem } from "../base/problem";
import { spanKey, type TextRange } from "../base/offsets";
import { evaluateInteger } from "./condition";
import { Expander, type ExpansionHost, type ExpansionStream, supplyOf } from "./expander";
import type { DirectiveHandler } from "./file-reader";
import { type Directive, lex } from "./lexer";
import { type Macro, parseMacro } from "./macro";
import { type ComputedMacro, MacroTable, type PredefinedMacros } from "./macro-table";
import { Packing, packPragma } from "./packing";
import { expandCondition, isDefined } from "./queries";
import { makeToken, type PpToken, quote, SPACE_BEFORE, spanOf, spell, unquote } from "./token";
import type { SourceText } from "./unit";
import { DEVICE_MACRO, deviceSideMacro, lineStartOf } from "./device-side";

/** The file that is being read. */
export interface OpenFile {
  readonly source: SourceText;
  readonly identity: string;
  /** What `#line` has made of the file's name and line numbers. */
  presumedName?: string;
  lineShift?: number;
}

export interface Includer {
  current(): OpenFile;
  includeOnlyOnce(): void;
  hasHeader(name: string, angled: boolean): boolean;
}

const LOOP_PRAGMAS = new Set([
  "unroll",
  "nounroll",
  "ivdep",
  "ii",
  "loop_coalesce",
  "loop_fuse",
  "nofusion",
  "max_concurrency",
  "max_interleaving",
  "speculated_iterations",
  "disable_loop_pipelining",
  "clang loop",
]);
const IGNORED_DIRECTIVES = new Set(["", "warning", "ident", "sccs", "assert", "unassert"]);
const PROBLEMS_PER_KIND = 200;

const parsedDefinitions = new WeakMap<Directive, Macro | string>();
const lineStarts = new WeakMap<SourceText, number[]>();

/** The macros of one unit, and the directives that read and change them. */
export class Directives implements DirectiveHandler, ExpansionHost {
  readonly macros: MacroTable;
  readonly expander = new Expander(this);
  readonly packing = new Packing();
  readonly comments = new Set<DirectiveComment>();
  readonly problems = new Map<string, Problem>();
  /** Counts what makes a result depend on more than the text and the macros, or has an effect that reading the directives alone would miss. */
  irregularities = 0;
  private readonly problemCounts = new Map<string, number>();
  private readonly pushedMacros = new Map<string, (Macro | ComputedMacro | undefined)[]>();
  private counter = 0;

  constructor(
    predefined: PredefinedMacros,
    private readonly includer: Includer,
    readonly checkpoint: Checkpoint,
  ) {
    this.macros = new MacroTable(predefined);
    const compute = (name: string, kind: PpToken["kind"], text: (use: PpToken) => string): void => {
      this.macros.set(name, (use) => makeToken(kind, text(use), use, use.flags & SPACE_BEFORE));
    };
    const fileName = (): string => includer.current().presumedName ?? includer.current().source.path;
    compute("__LINE__", "number", (use) => String(this.lineAt(use.end - 1) + (includer.current().lineShift ?? 0)));
    compute("__COUNTER__", "number", () => {
      this.irregularities++;
      return String(this.counter++);
    });
    compute("__FILE__", "string", () => quote(fileName()));
    compute("__FILE_NAME__", "string", () => quote(fileName().split(/[\\/]/).at(-1) ?? ""));
  }

  comment(comment: DirectiveComment): void {
    this.comments.add(comment);
  }

  report(problem: Problem): void {
    this.irregularities++;
    const kind = `${problem.kind} ${problem.hidesDesign}`;
    const count = this.problemCounts.get(kind) ?? 0;
    const key = spanKey(problem.span) + problem.message;
    if (count >= PROBLEMS_PER_KIND || this.problems.has(key)) return;
    this.problemCounts.set(kind, count + 1);
    this.problems.set(key, problem);
  }

  holds(directive: Directive): boolean {
    const { source } = this.includer.current();
    const testsSide = !this.macros.has(DEVICE_MACRO) && directive.operands.some(({ text }) => text === DEVICE_MACRO);
    const deviceSide = testsSide ? this.macros.get(deviceSideMacro(source.path, lineStartOf(source.text, directive.span))) : undefined;
    if (!deviceSide) return this.evaluate(directive);
    this.macros.set(DEVICE_MACRO, deviceSide);
    const holds = this.evaluate(directive);
    this.macros.set(DEVICE_MACRO, undefined);
    return holds;
  }

  private evaluate({ name, operands, span }: Directive): boolean {
    let result: boolean | bigint | string;
    if (name === "if" || name === "elif") {
      const hasHeader = (header: string, angled: boolean): boolean => {
        this.irregularities++;
        return this.includer.hasHeader(header, angled);
      };
      result = evaluateInteger(expandCondition(operands, this.expander, hasHeader));
    } else {
      result = operands.length === 0 ? "it names no macro" : isDefined(operands[0].text, this.expander) !== name.endsWith("ndef");
    }
    if (typeof result !== "string") return Boolean(result);
    this.report({
      kind: "syntax",
      message: `This #${name} cannot be evaluated, since ${result}. It was taken as false.`,
      span,
      hidesDesign: true,
    });
    return false;
  }

  execute(directive: Directive): PpToken | undefined {
    const { name, operands, span } = directive;
    if (name === "pragma") return this.pragma(operands, span);
    if (name === "define") this.define(directive);
    else if (name === "undef") this.macros.set(operands[0]?.text, undefined);
    else if (name === "line")
      this.renumber(
        this.expander.expand(supplyOf(operands)).map((token) => token.text),
        span,
      );
    else if (/^\d+$/.test(name)) this.renumber([name, operands[0]?.text], span);
    else if (name === "error") {
      const message = `A compiler would stop here with these macros: #error ${spell(operands).slice(0, 300)}`.trim();
      this.report({ kind: "syntax", message, span, hidesDesign: false, stopsBuild: true });
    } else if (!IGNORED_DIRECTIVES.has(name)) {
      this.report({
        kind: "syntax",
        message: `#${name.slice(0, 40)} is not a directive, so this line was skipped.`,
        span,
        hidesDesign: false,
      });
    }
    return undefined;
  }

  /** For `Expander.expand`: carries out `_Pragma("...")`. */
  readonly pragmaOperator = (token: PpToken, stream: ExpansionStream, output: PpToken[]): boolean => {
    if (token.text !== "_Pragma") return false;
    const read: PpToken[] = [];
    for (const wanted of ["(", "string", ")"]) {
      const next = stream.next();
      if (next) read.push(next);
      if ((wanted === "string" ? next?.kind : next?.text) === wanted) continue;
      stream.putBack(read);
      return false;
    }
    const span = spanOf(token, read[2]);
    const [item] = lex({ path: span.file, text: unquote(read[1].text) }, NEVER_CANCELLED).items;
    const words = item?.kind === "text" ? item.tokens.map((word) => makeToken(word.kind, word.text, span, word.flags)) : [];
    const pragma = this.pragma(words, span);
    if (pragma) output.push(pragma);
    else this.irregularities++;
    return true;
  };

  private define(directive: Directive): void {
    const macro = parsedDefinitions.get(directive) ?? parseMacro(directive.operands);
    parsedDefinitions.set(directive, macro);
    if (typeof macro !== "string") this.macros.set(macro.name, macro);
    else this.report({ kind: "syntax", message: `This #define was skipped, since ${macro}.`, span: directive.span, hidesDesign: false });
  }

  private pragma(tokens: readonly PpToken[], span: TextRange): PpToken | undefined {
    const words = tokens[0]?.text === "GCC" ? tokens.slice(1) : tokens;
    const nameLength = words[0]?.text === "clang" ? 2 : 1;
    const name = spell(words.slice(0, nameLength));
    if (LOOP_PRAGMAS.has(name) || (name === "omp" && tokens[1]?.text === "section")) {
      const operands = spell(this.expander.expand(supplyOf(words.slice(nameLength))));
      return makeToken("pragma", `${name} ${operands}`.trim(), span, SPACE_BEFORE);
    }
    if (name === "pack") {
      this.irregularities++;
      this.packing.isChanging = true;
      return packPragma(spell(this.expander.expand(supplyOf(words.slice(1)))), words[0]);
    }
    if (name === "once") this.includer.includeOnlyOnce();
    if ((name === "push_macro" || name === "pop_macro") && words[2]?.kind === "string") {
      this.irregularities++;
      const macro = unquote(words[2].text);
      const stack = this.pushedMacros.get(macro) ?? [];
      this.pushedMacros.set(macro, stack);
      if (name === "push_macro") stack.push(this.macros.get(macro));
      else if (stack.length > 0) this.macros.set(macro, stack.pop());
    }
    return undefined;
  }

  private renumber([line, name]: (string | undefined)[], span: TextRange): void {
    const file = this.includer.current();
    if (/^\d{1,10}$/.test(line ?? "")) file.lineShift = Number(line) - this.lineAt(span.end - 1) - 1;
    if (name?.startsWith('"')) file.presumedName = unquote(name);
  }

  private lineAt(offset: number): number {
    const { source } = this.includer.current();
    let starts = lineStarts.get(source);
    if (!starts) lineStarts.set(source, (starts = lineStartsOf(source.text)));
    return lineAt(starts, offset);
  }
}

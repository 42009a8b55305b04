// Tells template brackets from comparisons. C++ does so by looking names up; here the surrounding tokens decide.
import { LIMITS } from "../../base/limits";
import type { Range, TokenStream } from "./stream";
import { ASSIGNMENTS, BUILTIN_TYPE_WORDS, CAST_WORDS, CLASS_KEYS, isCloser, LITERAL_WORDS, STATEMENT_WORDS, TYPE_WORDS } from "./words";

const COMPARISON = -1;
/** No `>` follows at all, so none follows for an enclosing `<` either. */
const UNCLOSED = -2;
const RETRIES = 4;

/** With one of these between them, `a < b` and `c > d` make sense as two comparisons. */
const JOINERS = new Set(["&&", "||", "?", ":", "==", "!=", "&", "|", "^"]);
const PREFIX_OR_INFIX = new Set(["(", "+", "-", "*", "&"]);
const PREFIX_ONLY = new Set(["!", "~", "++", "--", "sizeof", ...LITERAL_WORDS]);
const AFTER_VARIABLE = new Set([...ASSIGNMENTS, "++", "--", ".", "->", "[", "==", "!=", "<=", ">=", "+", "-", "/", "%"]);
const AFTER_DECLARED_VARIABLE = new Set([",", ";", ")", ">", "=", ":"]);

/** Formatters put spaces around the brackets of these when the condition holds a `<`. */
const CONDITIONAL_TEMPLATES = ["enable_if", "enable_if_t", "conditional", "conditional_t"];

export class Angles {
  private readonly closers = new Map<number, number>();
  /** The other reading of each `<` that could have gone either way. */
  private readonly alternatives = new Map<number, number>();
  private readonly tooDeep: number[] = [];
  private usage?: { templates: Set<string>; values: Set<string> };
  /** The names whose use elsewhere in the stream has decided a reading. */
  private readonly consulted = new Set<string>();

  constructor(private readonly stream: TokenStream) {}

  /** The index after the template arguments that open at `open`, or `open` itself if none do. */
  skip(open: number): number {
    if (this.stream.text(open) !== "<") return open;
    const closer = this.closer(open, 0);
    return closer < 0 ? open : closer + 1;
  }

  /** Takes the other reading of each doubtful `<` in the range. False if there is none. */
  reconsider({ start, end }: Range): boolean {
    let changed = false;
    for (let index = start; index < end && this.alternatives.size > 0; index++) {
      const alternative = this.alternatives.get(index);
      if (alternative === undefined) continue;
      this.closers.set(index, alternative);
      this.alternatives.delete(index);
      changed = true;
    }
    return changed;
  }

  reachedLimitIn({ start, end }: Range): boolean {
    return this.tooDeep.some((open) => start <= open && open < end);
  }

  private closer(open: number, depth: number): number {
    let closer = this.closers.get(open);
    if (closer === undefined) {
      if (depth > LIMITS.nestingDepth) this.tooDeep.push(open);
      closer = depth > LIMITS.nestingDepth ? UNCLOSED : this.decide(open, depth);
      this.closers.set(open, closer);
    }
    return closer;
  }

  private decide(open: number, depth: number, retries: number = 0): number {
    const { stream } = this;
    const isHead = stream.text(open - 1) === "template" || stream.text(open - 1) === "]";
    let joined = false;
    let listed = false;
    let index = open + 1;
    for (; index < stream.length; index = stream.after(index)) {
      const text = stream.texts[index];
      if (text === ">") {
        const certain = isHead || stream.text(open - 2) === "template" || CAST_WORDS.has(stream.text(open - 1));
        return certain || this.startsWithType(open) ? index : this.judge(open, index, depth > 0, joined, listed);
      }
      if (text === ";" || isCloser(text) || STATEMENT_WORDS.has(text)) break;
      if (ASSIGNMENTS.has(text) && !isHead) return COMPARISON;
      if (text === "<" && (stream.isIdentifier(index - 1) || stream.texts[index - 1] === "template")) {
        const inner = this.closer(index, depth + 1);
        if (inner === UNCLOSED) break;
        if (inner >= 0) index = inner;
      } else if (text === ",") listed = true;
      else if (JOINERS.has(text)) joined = true;
    }
    const mayRetry = retries < RETRIES && (!stream.hasSpaceBefore(open) || CONDITIONAL_TEMPLATES.includes(stream.text(open - 1)));
    return mayRetry && this.releaseCloser(open, index) ? this.decide(open, depth, retries + 1) : UNCLOSED;
  }

  /** In `conditional_t<N<8, A, B>`, the value `N` has taken the `>` of the template around it. */
  private releaseCloser(open: number, end: number): boolean {
    const { stream } = this;
    for (let index = open + 1; index < end; index = stream.after(index)) {
      if (stream.texts[index] !== "<" || (this.closers.get(index) ?? UNCLOSED) < 0 || this.isUsedAsTemplate(index) !== false) continue;
      if (this.isUsedAsTemplate(open) === false) return false;
      for (let outer = open + 1; outer < index; outer++) if (this.closers.get(outer) !== COMPARISON) this.closers.delete(outer);
      this.closers.set(index, COMPARISON);
      return true;
    }
    return false;
  }

  private startsWithType(open: number): boolean {
    const first = this.stream.text(open + 1);
    const isConversion = BUILTIN_TYPE_WORDS.has(first) && ["(", "{"].includes(this.stream.text(open + 2));
    return first === ">" || (TYPE_WORDS.has(first) && !isConversion);
  }

  private judge(open: number, close: number, nested: boolean, joined: boolean, listed: boolean): number {
    const { stream } = this;
    const next = stream.text(close + 1);
    if (stream.isLiteral(close + 1) || PREFIX_ONLY.has(next)) return COMPARISON;
    if (!nested && stream.shifts.has(close)) return COMPARISON;
    const operandMayFollow =
      PREFIX_OR_INFIX.has(next) || stream.isIdentifier(close + 1) || (BUILTIN_TYPE_WORDS.has(next) && stream.text(close + 2) === "(");
    const tight = !stream.hasSpaceBefore(open) && !stream.hasSpaceBefore(close);
    const spaced = stream.hasSpaceBefore(open) && stream.hasSpaceBefore(open + 1);
    let isTemplate: boolean;
    if (operandMayFollow && (joined || (listed && !nested))) {
      // Nobody writes two comparisons as `a<b && c> d` or as `a<b, c>(d)`.
      const isObvious = tight && (stream.hasSpaceBefore(close + 1) || (!joined && next === "("));
      isTemplate = isObvious || (this.isUsedAsTemplate(open) ?? (joined ? !stream.hasSpaceBefore(close) : !spaced));
    } else if (nested && spaced && !stream.hasSpaceBefore(close)) {
      // In `conditional_t<N < 8, A, B>` the only `>` is the outer name's.
      isTemplate = this.isUsedAsTemplate(open) ?? false;
    } else return close;
    this.alternatives.set(open, isTemplate ? COMPARISON : close);
    return isTemplate ? close : COMPARISON;
  }

  /** Goes by the other uses of the name before the `<`. Undefined if there are none, or they disagree. */
  private isUsedAsTemplate(open: number): boolean | undefined {
    const { asTemplate, asValue } = this.usesOf(this.stream.text(open - 1));
    return asTemplate === asValue ? undefined : asTemplate;
  }

  isUsedAsValue(name: string): boolean {
    return this.usesOf(name).asValue;
  }

  /** Whether what was read from an earlier text would be read the same way in this one. If so, this one answers for both. */
  upholds(earlier: Angles): boolean {
    return [...earlier.consulted].every((name) => {
      const [then, now] = [earlier.usesOf(name), this.usesOf(name)];
      return then.asTemplate === now.asTemplate && then.asValue === now.asValue;
    });
  }

  private usesOf(name: string): { asTemplate: boolean; asValue: boolean } {
    const { templates, values } = (this.usage ??= this.collectUsage());
    this.consulted.add(name);
    return { asTemplate: templates.has(name), asValue: values.has(name) };
  }

  private collectUsage(): { templates: Set<string>; values: Set<string> } {
    const { stream } = this;
    const templates = new Set(CONDITIONAL_TEMPLATES);
    const values = new Set<string>();
    let afterTemplateHead = false;
    for (let index = 0; index < stream.length; index++) {
      const text = stream.texts[index];
      if (text === "template") afterTemplateHead = true;
      else if (text === ";" || text === "{") afterTemplateHead = false;
      if (!stream.isIdentifier(index)) continue;
      const previous = stream.text(index - 1);
      const next = stream.text(index + 1);
      const followsType = BUILTIN_TYPE_WORDS.has(previous) || previous === "auto" || stream.isIdentifier(index - 1);
      if (next === "<") {
        if (previous === "template" || this.startsWithType(index + 1)) templates.add(text);
      } else if (next === "(" || CLASS_KEYS.has(previous) || previous === "using" || previous === "concept") {
        if (afterTemplateHead && (followsType || stream.text(index - 2) === ">")) templates.add(text);
        if (next === "(" && followsType) afterTemplateHead = false;
      } else if (afterTemplateHead && next === "=" && this.declaresVariableTemplate(index)) {
        templates.add(text);
        afterTemplateHead = false;
      } else if (previous !== "typename" && (AFTER_VARIABLE.has(next) || (followsType && AFTER_DECLARED_VARIABLE.has(next)))) {
        values.add(text);
      }
    }
    return { templates, values };
  }

  private declaresVariableTemplate(name: number): boolean {
    return [2, 3, 4].some((distance) => this.stream.text(name - distance) === "constexpr");
  }
}

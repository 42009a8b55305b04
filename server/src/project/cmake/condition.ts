import path from "node:path";
import type { Argument } from "./parser";
import type { State } from "./state";

const FALSE_CONSTANT = /^(?:|0|OFF|NO|FALSE|N|IGNORE|NOTFOUND|.*-NOTFOUND)$/i;
const TRUE_CONSTANT = /^(?:ON|YES|TRUE|Y)$/i;
const COMPARISON = /^(STR|VERSION_|PATH_)?(EQUAL|LESS|GREATER|LESS_EQUAL|GREATER_EQUAL)$/;

export function isTrue(value: string | undefined): boolean {
  return value !== undefined && !FALSE_CONSTANT.test(value);
}

/** The truth of the evaluated arguments of an `if` or a `while`, and a mark of `Skips` if that is a guess. */
export function evaluateCondition(state: State, words: readonly Argument[]): { holds: boolean; doubt: string } {
  const { skips } = state;
  const tested = words.map(({ text, quoting }) => text + (quoting === "none" ? skips.marksIn(state.peek(text) ?? "") : ""));
  const plain = words.map((word) => ({ ...word, text: skips.plain(word.text) }));
  return { holds: new Condition(state, plain).either(), doubt: skips.choiceOn(tested.join("")) };
}

class Condition {
  private at = 0;

  constructor(
    private readonly state: State,
    private readonly words: readonly Argument[],
  ) {}

  /** AND and OR have the same precedence, and neither skips its right side. */
  either(): boolean {
    let holds = this.negation();
    for (;;) {
      if (this.accept("AND")) holds = this.negation() && holds;
      else if (this.accept("OR")) holds = this.negation() || holds;
      else return holds;
    }
  }

  private negation(): boolean {
    return this.state.budget.nested(() => (this.accept("NOT") ? !this.negation() : this.test()));
  }

  private test(): boolean {
    if (this.accept("(")) {
      const holds = this.either();
      this.accept(")");
      return holds;
    }
    // An operand that expanded to nothing leaves its operator first.
    if (this.at >= this.words.length || [")", "AND", "OR"].includes(this.keyword())) return false;
    const unary = this.unary(this.keyword(), this.words[this.at + 1]?.text ?? "");
    if (unary !== undefined) {
      this.at += 2;
      return unary;
    }
    const left = this.words[this.at++];
    const binary = this.at + 1 < this.words.length ? this.binary(left, this.keyword(), this.words[this.at + 1]) : undefined;
    if (binary !== undefined) {
      this.at += 2;
      return binary;
    }
    if (TRUE_CONSTANT.test(left.text)) return true;
    if (!Number.isNaN(Number(left.text))) return Number(left.text) !== 0;
    return left.quoting === "none" && isTrue(left.text) && isTrue(this.state.skips.plain(this.state.get(left.text) ?? ""));
  }

  private unary(operator: string, operand: string): boolean | undefined {
    const { state } = this;
    switch (operator) {
      case "DEFINED":
        if (operand.startsWith("ENV{")) return state.environment.has(operand.slice(4, -1));
        return operand.startsWith("CACHE{") ? state.cache.has(operand.slice(6, -1)) : state.get(operand) !== undefined;
      case "TARGET":
        return state.targets.has(operand);
      case "COMMAND":
        return state.definedCommands.has(operand.toLowerCase()) || state.builtInCommands.has(operand.toLowerCase());
      case "POLICY":
        return true;
      case "IS_SYMLINK":
      case "TEST":
        return false;
      case "IS_ABSOLUTE":
        return path.isAbsolute(operand);
      case "EXISTS":
        return operand !== "" && state.store.kind(path.resolve(state.sourcePath(operand))) !== "missing";
      case "IS_DIRECTORY":
        return operand !== "" && state.store.kind(path.resolve(state.sourcePath(operand))) === "directory";
      default:
        return undefined;
    }
  }

  private binary(left: Argument, operator: string, right: Argument): boolean | undefined {
    if (operator === "MATCHES") return this.state.match(right.text, this.value(left)) !== undefined;
    if (operator === "IN_LIST") return this.state.list(right.text).includes(this.value(left));
    const [, kind, relation] = COMPARISON.exec(operator) ?? [];
    if (relation === undefined) return undefined;
    const [a, b] = [this.value(left), this.value(right)];
    const order = kind === "VERSION_" ? compareVersions(a, b) : kind ? Number(a > b) - Number(a < b) : parseFloat(a) - parseFloat(b);
    return order === 0
      ? relation.endsWith("EQUAL")
      : (order < 0 && relation.startsWith("LESS")) || (order > 0 && relation.startsWith("GREATER"));
  }

  private value({ text, quoting }: Argument): string {
    return this.state.skips.plain((quoting === "none" ? this.state.get(text) : undefined) ?? text);
  }

  private keyword(): string {
    return this.words[this.at]?.quoting === "none" ? this.words[this.at].text : "";
  }

  private accept(keyword: string): boolean {
    if (this.keyword() !== keyword) return false;
    this.at++;
    return true;
  }
}

export function compareVersions(first: string, second: string): number {
  const [a, b] = [first, second].map((version) => version.split(".", 4).map((part) => parseInt(part) || 0));
  return [0, 1, 2, 3].map((index) => (a[index] ?? 0) - (b[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
}

// The only file that touches tree-sitter. Each tree is copied to plain data and freed at once.
import { setFlagsFromString } from "node:v8";
import { Language, Parser, type TreeCursor } from "web-tree-sitter";
import { LIMITS } from "../base/limits";
import { fail, failTooDeep } from "./failure";

export interface ParserBinaries {
  /** web-tree-sitter.wasm */
  runtime: Uint8Array;
  /** tree-sitter-cpp.wasm */
  grammar: Uint8Array;
}

/** A named node. It covers the words `first` to `last` of a text whose words are separated by single spaces. */
export interface Node {
  readonly type: string;
  readonly field: string | null;
  readonly first: number;
  readonly last: number;
  readonly children: readonly Node[];
}

type Outcome = Node | "invalid" | "too deep";

/** Of each of the cache's two generations. */
const CACHED_CHARACTERS = 120_000;

export class Grammar {
  /** How many texts have gone through tree-sitter. */
  parseCount: number = 0;
  private recent = new Map<string, Outcome>();
  private older = new Map<string, Outcome>();
  private recentCharacters: number = 0;
  private readonly namedTypes = new Map<number, string | undefined>();

  private constructor(private readonly parser: Parser) {}

  static async load(binaries: ParserBinaries): Promise<Grammar> {
    // V8 would spend longer optimising the grammar's huge lexer than all parsing takes, and a process cannot exit until it is done.
    setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
    await Parser.init({ wasmBinary: binaries.runtime, locateFile: (name: string) => name });
    return new Grammar(new Parser().setLanguage(await Language.load(binaries.grammar)));
  }

  /** Parses one declaration or statement. */
  parse(text: string): Node {
    let outcome = this.recent.get(text);
    if (outcome === undefined) {
      outcome = this.older.get(text) ?? this.parseAfresh(text);
      this.remember(text, outcome);
    }
    if (outcome === "invalid") fail();
    if (outcome === "too deep") failTooDeep();
    return outcome;
  }

  private remember(text: string, outcome: Outcome): void {
    if (this.recentCharacters > CACHED_CHARACTERS) {
      this.older = this.recent;
      this.recent = new Map();
      this.recentCharacters = 0;
    }
    this.recent.set(text, outcome);
    this.recentCharacters += text.length;
  }

  private parseAfresh(text: string): Outcome {
    this.parseCount++;
    // tree-sitter's own error recovery is slow on long texts, and its result would not be used.
    const tree = this.parser.parse(text, null, { progressCallback: (state) => state.hasError });
    if (!tree) {
      this.parser.reset();
      return "invalid";
    }
    const cursor = tree.walk();
    try {
      if (tree.rootNode.hasError) return "invalid";
      const items = this.copyChildren(cursor, wordIndexes(text), 0);
      if (!items) return "too deep";
      return items.length === 1 ? items[0] : "invalid";
    } finally {
      cursor.delete();
      tree.delete();
    }
  }

  private copyChildren(cursor: TreeCursor, words: number[], depth: number): Node[] | undefined {
    if (depth > 2 * LIMITS.nestingDepth) return undefined;
    const nodes: Node[] = [];
    if (!cursor.gotoFirstChild()) return nodes;
    do {
      const type = this.namedType(cursor);
      if (type === undefined) continue;
      const field = cursor.currentFieldName;
      const first = words[cursor.startIndex];
      if (ONE_WORD_TYPES.has(type)) {
        nodes.push({ type, field, first, last: first, children: NO_CHILDREN });
        continue;
      }
      const last = words[cursor.endIndex - 1];
      const children = this.copyChildren(cursor, words, depth + 1);
      if (!children) return undefined;
      nodes.push({ type, field, first, last, children });
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
    return nodes;
  }

  private namedType(cursor: TreeCursor): string | undefined {
    const id = cursor.nodeTypeId;
    if (!this.namedTypes.has(id)) this.namedTypes.set(id, cursor.nodeIsNamed ? cursor.nodeType : undefined);
    return this.namedTypes.get(id);
  }
}

const NO_CHILDREN: readonly Node[] = [];
const ONE_WORD_TYPES = new Set(["identifier", "type_identifier", "primitive_type", "type_qualifier", "storage_class_specifier"]);

function wordIndexes(text: string): number[] {
  const words: number[] = [];
  for (let offset = 0, word = 0; offset < text.length; offset++) {
    words.push(word);
    if (text[offset] === " ") word++;
  }
  return words;
}

export function child(node: Node, field: string): Node | undefined {
  return node.children.find((candidate) => candidate.field === field);
}

export function requiredChild(node: Node, field: string): Node {
  return child(node, field) ?? fail();
}

export function childOfType(node: Node, type: string): Node | undefined {
  return node.children.find((candidate) => candidate.type === type);
}

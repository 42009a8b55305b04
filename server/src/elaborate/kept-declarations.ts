// The declarations of a kept elaboration. A function, variable or class may come and go as long as no code has asked for its name.
import { groupBy } from "../base/collections";
import type * as ast from "../syntax/ast";
import type { Context } from "./core/context";
import { type Journal, journaled, newJournal, recall } from "./core/journal";
import { lastId } from "./core/scope";
import { functionKey } from "./names/declare";
import { declareLibrary, declarePlaced, type Placed, placeUnits } from "./names/units";

function idOf(declaration: ast.Declaration): string | undefined {
  if (declaration.kind === "deductionGuide") return idOf(declaration.function);
  return "templates" in declaration ? lastId(declaration.name) : undefined;
}

/** The one name that it adds to its scope, if it does nothing else. */
function soleNameOf(declaration: ast.Declaration): string | undefined {
  if (declaration.kind !== "function" && declaration.kind !== "variable" && declaration.kind !== "class") return undefined;
  const [first, ...rest] = declaration.name.parts;
  const isPlain = rest.length === 0 && !first.arguments && (declaration.kind !== "function" || functionKey(declaration) === first.id);
  return isPlain ? first.id : undefined;
}

function isSame(old: Placed, next: Placed): boolean {
  const [was, is] = [old.declaration, next.declaration];
  const isSameNamespace = was.kind === "namespace" && is.kind === "namespace" && was.name === is.name && was.inline === is.inline;
  return old.scope === next.scope && old.unit === next.unit && old.isInternal === next.isInternal && (was === is || isSameNamespace);
}

/** Splits off those that the other list lacks. A namespace counts as the same in any parse. */
function split(list: Placed[], other: Placed[]): { shared: Placed[]; own: Placed[] } {
  const known = new Set(other.map(({ declaration }) => declaration));
  const groups = groupBy(list, ({ declaration }) => declaration.kind === "namespace" || known.has(declaration));
  return { shared: groups.get(true) ?? [], own: groups.get(false) ?? [] };
}

export class KeptDeclarations {
  /** The user's, each in the reading that was declared. */
  declared: Placed[] = [];
  private written: Placed[] = [];
  private readonly unitPaths: string[];
  private readonly soughtNames = new Set<string>();
  private readonly journal: Journal | undefined;

  constructor(
    private readonly cx: Context,
    library: ast.TranslationUnit,
    units: ast.TranslationUnit[],
  ) {
    cx.soughtNames = this.soughtNames;
    this.unitPaths = units.map(({ path }) => path);
    this.journal = newJournal(cx);
    journaled(cx, this.journal, () => declareLibrary(cx, library));
    this.declare(placeUnits(cx, units), new Map());
  }

  /** False if the change may give any name another meaning. The elaboration is then of no more use. */
  update(units: ast.TranslationUnit[]): boolean {
    if (units.length !== this.unitPaths.length || units.some(({ path }, index) => path !== this.unitPaths[index])) return false;
    const next = placeUnits(this.cx, units);
    const { shared: before, own: removed } = split(this.written, next);
    const { shared: after, own: added } = split(next, this.written);
    if (before.length !== after.length || !before.every((placed, index) => isSame(placed, after[index]))) return false;
    const staying = new Set(removed.length + added.length > 0 ? after.map(({ declaration }) => idOf(declaration)) : []);
    const isUnnoticed = ({ declaration, scope }: Placed, entities: number): boolean => {
      const id = soleNameOf(declaration);
      return id !== undefined && !this.soughtNames.has(id) && !staying.has(id) && (scope.names.get(id)?.length ?? 0) === entities;
    };
    if (!removed.every((placed) => isUnnoticed(placed, 1))) return false;
    for (const { declaration, scope } of removed) scope.names.delete(soleNameOf(declaration)!);
    if (!added.every((placed) => isUnnoticed(placed, 0))) return false;
    const readings = new Map(this.written.map((placed, index) => [placed, this.declared[index]]));
    recall(this.cx, this.journal);
    this.declare(next, new Map(after.map((placed, index) => [placed, readings.get(before[index])!])));
    return true;
  }

  private declare(written: Placed[], known: Map<Placed, Placed>): void {
    const { cx } = this;
    this.written = written;
    this.declared = journaled(cx, this.journal, () => written.map((placed) => known.get(placed) ?? declarePlaced(cx, placed)));
    cx.userDeclarations = this.declared.map(({ declaration }) => declaration);
  }
}

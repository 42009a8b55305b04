// The declarations of a kept elaboration. After an edit, the names that it reaches are taken out and declared anew.
import { groupBy } from "../../base/collections";
import type * as ast from "../../syntax/ast";
import type { Context } from "../core/context";
import { Memo } from "../core/memo";
import type { Scope } from "../core/model";
import { Reads } from "../core/reads";
import { lastId } from "../core/scope";
import { openNamespace, specializationKey } from "../names/declare";
import { declareLibrary, declarePlaced, type Placed, placeUnits } from "../names/units";
import { undefine } from "../statements/functions";
import { Impact, Untraceable } from "./impact";

interface Declared {
  written: Placed;
  /** It may be the other reading of what is written. */
  reading: Memo<Placed>;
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

function namesByScope(global: Scope): Map<Scope, Set<string>> {
  const found = new Map([[global, new Set(global.names.keys())]]);
  for (const scope of found.keys()) {
    for (const [entity] of scope.names.values())
      if (entity.kind === "namespace") found.set(entity.scope, new Set(entity.scope.names.keys()));
  }
  return found;
}

function scopesOf(written: Placed[]): Set<Scope> {
  return new Set(
    written.flatMap(({ declaration, scope }) =>
      declaration.kind === "namespace" ? [scope, openNamespace(scope, declaration.name, declaration.inline)] : scope,
    ),
  );
}

/** `void Alias::run() {}` belongs to a class that does not bear its name. */
function mayBeOwnedByAlias({ declaration }: Placed, all: Placed[]): boolean {
  const qualifiers = "templates" in declaration ? declaration.name.parts.slice(0, -1).map(({ id }) => id) : [];
  return qualifiers.some((id) =>
    all.some(({ declaration: other }) =>
      other.kind === "alias" ? other.name.parts[0].id === id : other.kind === "namespaceAlias" && other.name === id,
    ),
  );
}

export class KeptDeclarations {
  private items: Declared[] = [];
  private readonly unitPaths: string[];
  private readonly library = new Memo<void>();
  private readonly libraryNames: Map<Scope, Set<string>>;

  constructor(
    private readonly cx: Context,
    library: ast.TranslationUnit,
    units: ast.TranslationUnit[],
  ) {
    cx.reads = new Reads();
    this.unitPaths = units.map(({ path }) => path);
    this.library.use(cx, declareLibrary, library);
    this.libraryNames = namesByScope(cx.global);
    this.declare(placeUnits(cx, units), new Map());
  }

  /** The user's, each in the reading that was declared. */
  get declared(): Placed[] {
    return this.items.map(({ reading }) => reading.result!);
  }

  /** Takes back all that the edit reaches, and declares its names anew. Throws `Untraceable`, after which the elaboration is of no more use. */
  update(units: ast.TranslationUnit[]): Impact {
    const next = this.place(units);
    const earlier = this.items.map(({ written }) => written);
    const { shared: before, own: removed } = split(earlier, next);
    const { shared: after, own: added } = split(next, earlier);
    if (before.length !== after.length || !before.every((placed, index) => isSame(placed, after[index]))) throw new Untraceable();
    if ([...removed, ...added].some((placed) => mayBeOwnedByAlias(placed, [...removed, ...next]))) throw new Untraceable();
    const impact = new Impact(this.cx, next);
    impact.follow(removed, added);
    impact.definitions.forEach(undefine);
    this.cx.resizing?.startRound((place) => impact.covers(place));
    const itemOf = new Map(this.items.map((item) => [item.written, item]));
    const known = new Map(after.map((placed, index) => [placed, itemOf.get(before[index])!]));
    for (const placed of impact.declarations) known.delete(placed);
    this.withdraw(impact.names, scopesOf([...removed, ...next]), new Set(known.values()));
    this.library.recall(this.cx);
    this.declare(next, known);
    return impact;
  }

  /** What a unit can see depends on the files that it holds. */
  private place(units: ast.TranslationUnit[]): Placed[] {
    const { cx } = this;
    if (units.length !== this.unitPaths.length || units.some(({ path }, index) => path !== this.unitPaths[index])) throw new Untraceable();
    const earlier = cx.unitsOfFile;
    cx.unitsOfFile = new Map();
    const placed = placeUnits(cx, units);
    for (const [file, holders] of cx.unitsOfFile)
      if ([...(earlier.get(file) ?? holders)].join() !== [...holders].join()) throw new Untraceable();
    return placed;
  }

  private withdraw(names: ReadonlySet<string>, scopes: Set<Scope>, staying: Set<Declared>): void {
    for (const scope of scopes) {
      for (const id of names) {
        // The prelude's own entity may have been replaced, extended or specialised.
        const isShared = this.libraryNames.get(scope)?.has(id) || scope.names.get(id)?.some(({ kind }) => kind === "namespace");
        if (isShared) throw new Untraceable();
        scope.names.delete(id);
        scope.names.delete(specializationKey(id));
      }
    }
    const { outOfLine, outOfLineEntities } = this.cx;
    for (const { declaration } of this.items.flatMap((item) => (staying.has(item) ? [] : item.reading.result!))) {
      if (!("templates" in declaration)) continue;
      if (declaration.kind === "function") outOfLineEntities.delete(declaration);
      const id = lastId(declaration.name);
      const others = outOfLine.get(id)?.filter((other) => other.declaration !== declaration) ?? [];
      if (others.length > 0) outOfLine.set(id, others);
      else outOfLine.delete(id);
    }
  }

  private declare(written: Placed[], known: Map<Placed, Declared>): void {
    const { cx } = this;
    this.items = written.map((placed) => {
      const reading = known.get(placed)?.reading ?? new Memo();
      reading.use(cx, declarePlaced, placed);
      return { written: placed, reading };
    });
    cx.userDeclarations = this.declared.map(({ declaration }) => declaration);
  }
}

// Follows an edit through what was read, to the declarations and the function bodies that it reaches.
// A declaration that is reached is declared anew. Every cache hangs on an entity or is keyed by one, so none can go stale.
import { groupBy } from "../../base/collections";
import { contains, inLibrary, type Span } from "../../base/span";
import type * as ast from "../../syntax/ast";
import { LazyBody, spansIn } from "../../syntax/lazy-body";
import type { Context } from "../core/context";
import type { Definition } from "../core/model";
import type { Placed } from "../names/units";
import { addSpans, namesGivenBy, tagsIn } from "./parts";

/** The edit reaches something that cannot be taken back. */
export class Untraceable {}

/** A function outside any other. What is nested in its body is made anew with it. */
function isOutermost({ source, instance }: Definition): boolean {
  const { body, span } = instance.entity.declaration;
  return source !== undefined && body instanceof LazyBody && !inLibrary(span);
}

export class Impact {
  /** The names whose meaning may have changed. */
  readonly names = new Set<string>();
  /** Those of the present text that are to be declared, for the first time or anew. */
  readonly declarations = new Set<Placed>();
  /** Those whose bodies are to be elaborated again. */
  readonly definitions = new Set<Definition>();
  private readonly namespaces: ReadonlySet<string>;
  /** Of the declarations that were removed, and of the bodies that were edited. */
  private readonly gone = new Set<Span>();
  private readonly redone = new Set<Span>();
  /** Of each function body. */
  private instances: Definition[][] = [];
  private readonly present: Placed[];
  private declaring?: Map<string, Placed[]>;

  constructor(
    private readonly cx: Context,
    written: Placed[],
  ) {
    this.namespaces = new Set(written.flatMap(({ declaration }) => (declaration.kind === "namespace" ? declaration.name : [])));
    this.present = written.filter(({ declaration }) => declaration.kind !== "namespace");
  }

  /** Throws `Untraceable`. */
  follow(removed: Placed[], added: Placed[]): void {
    for (const { declaration } of removed) addSpans(declaration, this.gone);
    const kept = [...this.cx.definitions.values()].filter((each) => isOutermost(each) && !this.gone.has(each.routine.span));
    this.instances = [...groupBy(kept, ({ source }) => source).values()];
    const edited = this.instances.filter(([{ source, instance }]) => source !== instance.entity.declaration.body!.parse());
    for (const [{ source }] of edited) for (const span of spansIn(source!)) this.gone.add(span);
    this.forgetWhatIsGone();
    for (const { declaration } of removed) this.addNamesOf(declaration);
    for (const placed of added) this.addDeclaration(placed);
    for (const instances of edited) this.addBody(instances);
    for (const id of this.names) {
      for (const placed of this.declarersOf(id)) this.addDeclaration(placed);
      const readers = this.cx.reads!.take(id);
      if (!readers) throw new Untraceable();
      for (const span of readers) this.addReader(span);
    }
  }

  /** Whether all that was worked out from this place is gone, or is being worked out again. */
  covers(span: Span): boolean {
    return this.gone.has(span) || [...this.redone].some((outer) => contains(outer, span));
  }

  /** What stood in an older text must not be taken for what now stands at its offsets. */
  private forgetWhatIsGone(): void {
    const { reads, definitions, answers } = this.cx;
    reads!.forget((place) => this.gone.has(place));
    for (const [routine, { instance }] of definitions) if (this.gone.has(instance.entity.declaration.span)) definitions.delete(routine);
    for (const known of answers.values())
      for (const declaration of known.keys()) if (this.gone.has(declaration.span)) known.delete(declaration);
  }

  private addReader(span: Span): void {
    const bodies = this.instances.filter(([{ source }]) => contains(source!.span, span) && spansIn(source!).includes(span));
    if (bodies.length === 0) return this.addDeclarationsAt(span);
    for (const instances of bodies) this.addBody(instances);
  }

  private addBody(instances: Definition[]): void {
    for (const definition of instances) this.definitions.add(definition);
    this.redone.add(instances[0].source!.span);
    // Its callers hold what they saw in it, so to them it is another function.
    if (instances.some(({ isExposed }) => isExposed)) this.addDeclarationsAt(instances[0].routine.span);
  }

  /** One macro can write several declarations at one place. */
  private addDeclarationsAt(span: Span): void {
    const holders = this.present.filter(({ declaration }) => contains(declaration.span, span));
    if (holders.length === 0) throw new Untraceable();
    for (const placed of holders) this.addDeclaration(placed);
  }

  private addDeclaration(placed: Placed): void {
    if (this.declarations.has(placed)) return;
    this.declarations.add(placed);
    this.redone.add(placed.declaration.span);
    this.addNamesOf(placed.declaration);
  }

  private addNamesOf(declaration: ast.Declaration): void {
    if (declaration.kind === "usingNamespace") throw new Untraceable();
    for (const id of [...namesGivenBy(declaration, this.namespaces), ...tagsIn(declaration)]) this.names.add(id);
  }

  private declarersOf(id: string): Placed[] {
    if (!this.declaring) {
      const pairs = this.present.flatMap((placed) => namesGivenBy(placed.declaration, this.namespaces).map((name) => ({ name, placed })));
      this.declaring = new Map([...groupBy(pairs, ({ name }) => name)].map(([name, group]) => [name, group.map(({ placed }) => placed)]));
    }
    return this.declaring.get(id) ?? [];
  }
}

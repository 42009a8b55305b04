// Elaborates one header's share of a program: the instances of its code, all that they call, and the code that leads to them.
import { inLibrary } from "../base/span";
import type { Routine } from "../ir/code";
import type * as ast from "../syntax/ast";
import type { Context } from "./core/context";
import type { Argument, Definition } from "./core/model";
import { lastId } from "./core/scope";
import { Reach } from "./reach";

function mentions(declaration: ast.Declaration, word: string): boolean {
  if (declaration.kind === "function") return declaration.body?.mentions(word) ?? false;
  return declaration.kind === "class" && (declaration.members ?? []).some((member) => mentions(member, word));
}

/** The header's own names, and those of the functions and classes that lead to them, judged by the words in their bodies. */
function wordsLeadingTo(cx: Context, file: string): Set<string> {
  const named = cx.userDeclarations.filter((declaration) => "templates" in declaration);
  const words = new Set(named.filter(({ span }) => span.file === file).map(({ name }) => lastId(name)));
  let others = named.filter(({ span }) => span.file !== file);
  for (const word of words) {
    cx.checkpoint();
    others = others.filter((declaration) => !(mentions(declaration, word) && words.add(lastId(declaration.name))));
  }
  return words;
}

/** What it misses has its turn with the whole program. */
export function elaborateFor(cx: Context, roots: Iterable<Routine>, file: string): void {
  const words = wordsLeadingTo(cx, file);
  const carries = (item: Argument): boolean =>
    item.kind === "pack"
      ? item.items.some(carries)
      : item.kind === "class" && (item.closure !== undefined || words.has(item.name) || item.arguments.some(carries));
  const leads = ({ routine, instance: { entity, arguments: items } }: Definition): boolean =>
    inLibrary(routine.span) || words.has(lastId(entity.declaration.name)) || [entity.owner ?? [], items].flat().some(carries);
  const approach = new Reach(cx, leads);
  for (const root of roots) approach.add(root);
  approach.run();
  const own = new Reach(cx);
  for (const routine of approach.routines) if (routine.span.file === file) own.add(routine);
  own.run();
}

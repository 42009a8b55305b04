// Finds what the user calls each pipe, and where its capacity is written.
import { distinctByPlace, inLibrary, pointAfter, type Span } from "../../base/span";
import { describe, describeArguments } from "../core/describe";
import type { Found } from "../core/findings";
import type { AliasUse, ClassType, Mention, Scope } from "../core/model";
import { lastId } from "../core/scope";
import { shortNames, uniqueName } from "./short-names";

const LONGEST_QUALIFIED = 32;

interface Naming {
  name: string;
  /** The alias that the user would hover. */
  use: AliasUse;
  /** Lower is better. */
  cost: number;
}

function isPlain({ arguments: items, scope }: AliasUse): boolean {
  return !items && !scope.class;
}

function naming(use: AliasUse, aliases: Found["aliases"]): Naming {
  const own = lastId(use.declaration.name) + (use.arguments ? describeArguments(use.arguments) : "");
  const owner = use.scope.class;
  if (!owner) return { name: own, use, cost: use.arguments ? 1 : 0 };
  const ownerAlias = aliases.get(owner)?.find(isPlain) ?? aliases.get(owner)?.find(({ scope }) => !scope.class);
  if (ownerAlias) return { name: `${naming(ownerAlias, aliases).name}::${own}`, use: use.arguments ? ownerAlias : use, cost: 2 };
  const qualified = `${describe(owner)}::${own}`;
  const isNested = owner.outer.class !== undefined;
  return { name: qualified.length <= LONGEST_QUALIFIED ? qualified : own, use, cost: isNested || own === "type" ? 4 : 3 };
}

/** Where each mention of an instance gives an argument. One that is only a template parameter is followed to where that was given. */
function argumentSpans(first: Mention, index: number, mentions: Found["mentions"], followed = new Map<Mention, Span[]>()): Span[] {
  const known = followed.get(first);
  if (known) return known;
  followed.set(first, []);
  const spans = (mentions.get(first) ?? [first]).flatMap((mention) => {
    const outer = mention.scope.binding?.mention;
    if (inLibrary(mention.span)) return outer ? argumentSpans(outer, index, mentions, followed) : [];
    const node = mention.arguments[index];
    const previous = mention.arguments.at(-1);
    if (mention.arguments.slice(0, index + 1).some(({ expand }) => expand)) return [];
    if (!node) return previous && mention.arguments.length === index ? [pointAfter(previous.span)] : [];
    const id = node.expression?.kind === "name" && node.expression.name.parts.length === 1 ? lastId(node.expression.name) : "";
    let scope: Scope | undefined = mention.scope;
    while (scope && !scope.names.has(id)) scope = scope.parent;
    const position = scope?.binding?.parameters.findIndex(({ name }) => name === id) ?? -1;
    const given = scope?.binding?.mention;
    // A template that names itself with its own parameter gives nothing new.
    if (given === first) return [];
    const further = given && position >= 0 ? argumentSpans(given, position, mentions, followed) : [];
    return further.length > 0 ? further : [node.span];
  });
  followed.set(first, spans);
  return spans;
}

/** `sycl::pipe` is an alias in the prelude, so the mention that the user wrote lies one step out. */
function userMention(mention: Mention | undefined): Mention | undefined {
  return mention && inLibrary(mention.span) ? userMention(mention.scope.binding?.mention) : mention;
}

export function namePipes({ pipes, aliases, mentions }: Found): void {
  const namingsOf = (type: ClassType): Naming[] => (aliases.get(type) ?? []).map((use) => naming(use, aliases));
  const namings = new Map([...pipes.keys()].map((type) => [type, namingsOf(type).sort((a, b) => a.cost - b.cost)]));
  const holders = new Map<string, number>();
  for (const candidates of namings.values()) {
    for (const name of new Set(candidates.map((candidate) => candidate.name))) holders.set(name, (holders.get(name) ?? 0) + 1);
  }
  const taken = new Map<string, number>();
  const ids = shortNames([...pipes.keys()].map((type) => type.arguments[0]));
  for (const [index, [type, { pipe, firstCall }]] of [...pipes].entries()) {
    const candidates = namings.get(type) ?? [];
    const unique = candidates.find(({ name, cost }) => holders.get(name) === 1 && cost < 4);
    const best = unique ?? candidates[0];
    pipe.name = uniqueName(unique?.name ?? (best && best.cost < 4 ? `${best.name} (${ids[index]})` : ids[index]), taken);
    const mention = userMention(type.mention);
    pipe.span = best?.use.declaration.name.span ?? mention?.span ?? firstCall;
    pipe.declarationSpan = best?.use.declaration.span ?? pipe.span;
    pipe.aliasSpans = [...new Set(candidates.map(({ use }) => use.declaration.name.span))];
    pipe.capacitySpans = type.mention ? distinctByPlace(argumentSpans(type.mention, 2, mentions), (span) => span) : [];
  }
}

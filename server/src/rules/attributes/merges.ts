import { spanKey } from "../../base/span";
import { findAttribute, stringsOf } from "../../design/datapath/attributes";
import type { Attribute, AttributeSite } from "../../ir/attributes";
import type { Program } from "../../ir/program";

/** Absent unless the `merge` attribute is legal and known. */
export function mergeKey(attributes: readonly Attribute[]): string | undefined {
  const [key, direction] = stringsOf(findAttribute(attributes, "merge"));
  return direction === "width" || direction === "depth" ? key : undefined;
}

/** A neighbour whose own `merge` is faulty or unknown may be the partner. */
export function mayHavePartner(program: Program, site: AttributeSite): boolean {
  const [key] = stringsOf(findAttribute(site.attributes, "merge"));
  return program.attributeSites.some((other) => {
    if (other.owner !== site.owner || !findAttribute(other.attributes, "merge")) return false;
    const isSame = other.name === site.name && spanKey(other.span) === spanKey(site.span);
    return !isSame && (mergeKey(other.attributes) ?? key) === key;
  });
}

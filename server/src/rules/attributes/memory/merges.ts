import { isSameSpan } from "../../../base/span";
import { findAttribute, stringsOf } from "../../../design/datapath/attributes";
import type { Design } from "../../../design/model";
import type { Attribute, AttributeSite } from "../../../ir/attributes";

/** Absent unless the `merge` attribute is legal and known. */
export function mergeKey(attributes: readonly Attribute[]): string | undefined {
  const [key, direction] = stringsOf(findAttribute(attributes, "merge"));
  return direction === "width" || direction === "depth" ? key : undefined;
}

/** Empty for a declaration that no kernel reaches. */
function kernelsOf({ memories }: Design, site: AttributeSite): string[] {
  return memories
    .filter(({ attributes }) => attributes.some((attribute) => site.attributes.includes(attribute)))
    .map(({ kernel }) => kernel);
}

/** A neighbour whose own `merge` is faulty or unknown may be the partner. */
export function mayHavePartner(design: Design, site: AttributeSite): boolean {
  const [key] = stringsOf(findAttribute(site.attributes, "merge"));
  const kernels = kernelsOf(design, site);
  return design.program.attributeSites.some((other) => {
    if (other.owner !== site.owner || !findAttribute(other.attributes, "merge")) return false;
    const isSame = other.name === site.name && isSameSpan(other.span, site.span);
    if (isSame || (mergeKey(other.attributes) ?? key) !== key) return false;
    // The lambdas of one function have one owner.
    const others = kernelsOf(design, other);
    return kernels.length === 0 || others.length === 0 || others.some((kernel) => kernels.includes(kernel));
  });
}

// Reads the attributes that the vendor's compiler obeys. Of a repeated one the first counts.
import type { Attribute } from "../../ir/attributes";

const MEMORY_ATTRIBUTE_NAMES = new Set([
  "fpga_register",
  "fpga_memory",
  "numbanks",
  "bankwidth",
  "bank_bits",
  "singlepump",
  "doublepump",
  "max_replicates",
  "private_copies",
  "simple_dual_port",
  "merge",
  "force_pow2_depth",
]);

/** The name under which the compiler obeys an attribute, if it is in the vendor's namespace. */
export function vendorName(attribute: Attribute): string | undefined {
  if (attribute.syntax !== "standard" || attribute.namespace !== "intel") return undefined;
  return attribute.name === "ii" ? "initiation_interval" : attribute.name;
}

export function isMemoryAttribute(attribute: Attribute): boolean {
  return MEMORY_ATTRIBUTE_NAMES.has(vendorName(attribute) ?? "");
}

export function findAttribute(attributes: readonly Attribute[], name: string): Attribute | undefined {
  return attributes.find((attribute) => vendorName(attribute) === name);
}

export function integersOf(attribute: Attribute | undefined): number[] {
  return attribute?.arguments.flatMap((argument) => (argument.kind === "integer" ? [argument.value] : [])) ?? [];
}

export function stringsOf(attribute: Attribute | undefined): string[] {
  return attribute?.arguments.flatMap((argument) => (argument.kind === "string" ? [argument.value] : [])) ?? [];
}

/** An attribute's number, unless it is absent, unknown or below `least`. */
export function statedInteger(attributes: readonly Attribute[], name: string, least: number): number | undefined {
  const [value] = integersOf(findAttribute(attributes, name));
  return value >= least ? value : undefined;
}

/** The factor that `#pragma unroll` asks for: `Infinity` without a count. */
export function requestedUnroll(attributes: readonly Attribute[]): number {
  const pragma = attributes.find(({ name }) => name === "unroll" || name === "loop_unroll");
  if (!pragma) return 1;
  return pragma.arguments.length === 0 ? Infinity : Math.max(1, integersOf(pragma)[0] ?? 1);
}

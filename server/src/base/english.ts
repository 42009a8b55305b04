// Numbers and lists in messages. `Intl` would do, but its first use costs as much as parsing a small design.

/** A whole number, as in 1,234,567. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** As in "a, b and c". */
export function listed(items: Iterable<string>, conjunction: "and" | "or" = "and"): string {
  const all = [...items];
  return all.length < 2 ? all.join("") : `${all.slice(0, -1).join(", ")} ${conjunction} ${all.at(-1)}`;
}

// Figures and names: as hovers and the command line word them, and in the shorter forms that a picture needs.
import { count } from "../../server/src/render/format";
import type { Place } from "../../server/src/report/report";

export { count, decimal, NOTABLE_SHARE, percent, plural } from "../../server/src/render/format";

/** Short enough for a node: 9,999, then 12.3k and 4.1M. */
export function compact(value: number): string {
  return value < 10_000 ? count(value) : value.toLocaleString("en-US", { notation: "compact", maximumFractionDigits: 1 }).replace("K", "k");
}

export function fileAndLine(place: Place): string {
  return `${place.file.split(/[\\/]/).pop()}:${place.line}`;
}

/** Cuts from the middle, because the names of an array differ at their ends. */
export function shorten(name: string, length: number): string {
  const letters = [...name];
  if (letters.length <= length) return name;
  const tail = Math.floor((length - 1) / 2);
  return `${letters.slice(0, length - 1 - tail).join("")}…${letters.slice(-tail).join("")}`;
}

// Figures and names as the view and the status bar write them.
import type { Place } from "../../server/src/report/report";

export function whole(value: number): string {
  return Math.round(value).toLocaleString("en-US");
}

/** Short enough for a node: 9,999, then 12.3k and 4.1M. */
export function compact(value: number): string {
  return value < 10_000 ? whole(value) : value.toLocaleString("en-US", { notation: "compact", maximumFractionDigits: 1 }).replace("K", "k");
}

export function occupancy(words: number): string {
  return words < 100 ? String(Number(words.toFixed(1))) : compact(words);
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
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

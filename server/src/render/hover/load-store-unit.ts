import type { LoadStoreUnit } from "../../report/report";
import { count, plural } from "../format";
import { code, instanceTable, list, paragraphs } from "./markdown";

const MOST_IN_FULL = 2;

const PATTERNS: Record<LoadStoreUnit["pattern"], string> = {
  contiguous: "Its addresses follow each other, so it uses whole bursts",
  strided: "Its addresses are a stride apart, so it uses only a part of each word that it moves",
  random: "Its addresses come from data, so each access is a burst of its own",
  invariant: "Its address stays the same",
};

function styleOf({ style, modifiers }: LoadStoreUnit): string {
  return [style, ...modifiers].join(", ");
}

function describe(unit: LoadStoreUnit): string {
  const { kernel, direction, bits, latency, pattern, reported } = unit;
  return paragraphs(
    `**Global ${direction}** in ${code(kernel)} · ${styleOf(unit)} (${reported ? "reported" : "estimated"})`,
    list([`${plural(bits, "bit")} wide, with a scheduled latency of ${plural(latency, "cycle")}`, PATTERNS[pattern]]),
  );
}

/** `units` are those of one access in the source. */
export function loadStoreUnitHover(units: LoadStoreUnit[]): string {
  if (units.length <= MOST_IN_FULL) return paragraphs(...units.map(describe));
  const rows = units.map((unit) => [code(unit.kernel), unit.direction, styleOf(unit), count(unit.bits), count(unit.latency)]);
  return paragraphs(describe(units[0]), instanceTable(["Kernel", "Access", "Style", "Bits", "Latency"], rows));
}

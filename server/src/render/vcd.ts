// A timeline as a value change dump. One unit of time is one cycle.
import type { Timeline } from "../report/report";
import { plural } from "./format";

interface Signal {
  code: string;
  values: number[];
}

const FIRST_CODE = "!".charCodeAt(0);
const CODE_COUNT = 94;

function codeOf(index: number): string {
  const digit = String.fromCharCode(FIRST_CODE + (index % CODE_COUNT));
  return index < CODE_COUNT ? digit : digit + codeOf(Math.floor(index / CODE_COUNT) - 1);
}

/** A dump holds only ASCII, so any other letter is written as its code point: `Größe` is `Gr_u00f6_u00df_e`. */
function asAscii(name: string): string {
  const escaped = (letter: string): string => `_u${letter.codePointAt(0)!.toString(16).padStart(4, "0")}_`;
  return name.replace(/[^\0-\x7f]/gu, escaped).replace(/(?<=_u[\da-f]{4,})__u/g, "_u");
}

/** Viewers give spaces, dots, brackets and `$` a meaning of their own. */
function identifierOf(name: string, taken: Set<string>): string {
  const plain = asAscii(name).replace(/\W+/g, "_").replace(/_$/, "") || "unnamed";
  let identifier = plain;
  for (let copy = 2; taken.has(identifier); copy++) identifier = `${plain}_${copy}`;
  taken.add(identifier);
  return identifier;
}

export function renderVcd(timeline: Timeline, cycles: number, version: string): string {
  const signals: Signal[] = [];
  const declare = (name: string, values: number[]): string => {
    const code = codeOf(signals.length);
    signals.push({ code, values });
    return `$var real 64 ${code} ${name} $end`;
  };
  const scope = (name: string, lines: string[]): string[] => [`$scope module ${name} $end`, ...lines, "$upscope $end"];
  const group = (title: string, members: { name: string; series: Record<string, number[]> }[]): string[] => {
    const taken = new Set<string>();
    const scopes = members.map(({ name, series }) =>
      scope(
        identifierOf(name, taken),
        Object.entries(series).map((entry) => declare(...entry)),
      ),
    );
    return members.length > 0 ? scope(title, scopes.flat()) : [];
  };

  const pipes = timeline.pipes.map(({ name, occupancy, writerStall, readerStall }) => ({
    name,
    series: { occupancy, writer_stall: writerStall, reader_stall: readerStall },
  }));
  const lines = [
    `$version PipeLens ${version} $end`,
    `$comment 1 ns is one estimated cycle. Each value is a mean over ${plural(timeline.cyclesPerSlice, "cycle")}. $end`,
    "$timescale 1 ns $end",
    ...group("pipes", pipes),
    ...group(
      "kernels",
      timeline.kernels.map(({ name, ...series }) => ({ name, series })),
    ),
    "$enddefinitions $end",
  ];

  const stamp = (cycle: number): string => `#${BigInt(Math.round(cycle))}`;
  const slices = signals.reduce((most, { values }) => Math.max(most, values.length), 1);
  let lastChange = 0;
  for (let slice = 0; slice < slices; slice++) {
    const changed = signals.filter(({ values }) => slice === 0 || (values[slice] ?? 0) !== (values[slice - 1] ?? 0));
    if (changed.length === 0) continue;
    lastChange = slice * timeline.cyclesPerSlice;
    const changes = changed.map(({ code, values }) => `r${values[slice] ?? 0} ${code}`).join("\n");
    lines.push(stamp(lastChange), slice === 0 ? `$dumpvars\n${changes}\n$end` : changes);
  }
  if (cycles > lastChange) lines.push(stamp(cycles));
  return `${lines.join("\n")}\n`;
}

// Turns the lists and ranges on a sweep's command line into its points.
import { withCommas } from "../../base/english";
import { type GivenOption, GivenOptions, type OptionName } from "../options";
import { UsageError } from "../usage";

export const MOST_POINTS = 4096;

const NAMED: OptionName[] = ["define", "set"];
const VARIABLE: OptionName[] = [
  ...NAMED,
  "arg",
  "stdin",
  "device",
  "board",
  "target",
  "target-mhz",
  "clock",
  "compiler-version",
  "host-buffering",
  "host-call-cycles",
];

/** Looks like a range, and not like a path or the `...` of a macro. */
const RANGE_LIKE = /^(?!\.\.$)-?[\w.]*\.\.(?![\\/])[-\w:*.]*$/;
const RANGE = /^(-?\d+)\.\.(-?\d+)(?::([x*])?(\d+))?$/;

export interface Point {
  /** The value of each axis. */
  parameters: Record<string, string>;
  options: GivenOptions;
}

interface Axis {
  name: string;
  /** What stands before each value in the option, such as `N=`. */
  prefix: string;
  values: string[];
  isVaried: boolean;
}

/** A comma in brackets, as in `ac_int<8,false>`, or after a backslash, is part of its value. */
function splitList(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const [part] of text.matchAll(/\\,|<<|\w<(?!<)|[^]/g)) {
    if (/^\w<$|^[([{]$/.test(part)) depth++;
    else if (/^[>)\]}]$/.test(part)) depth = Math.max(0, depth - 1);
    if (part === "," && depth === 0) items.push("");
    else items[items.length - 1] += part === "\\," ? "," : part;
  }
  return items;
}

function expandRange(text: string, axis: string): string[] {
  const refusal = (cause: string): UsageError => new UsageError(`The range "${text}" of ${axis} ${cause}.`);
  const match = RANGE.exec(text);
  if (!match) throw refusal("must be of whole numbers: FROM..TO, FROM..TO:STEP or FROM..TO:xFACTOR, as in 1..8, 0..64:16 or 1..64:x2");
  const [from, to, step] = [match[1], match[2], match[4] ?? 1].map(BigInt);
  const multiplies = match[3] !== undefined;
  if (from > to) throw refusal("is empty, since it ends below its start");
  if (multiplies ? step < 2 || from < 1 : step < 1)
    throw refusal(`never ends: ${multiplies ? "it needs a start from 1 and a factor from 2" : "its step must be 1 or more"}`);
  const values: string[] = [];
  for (let value = from; value <= to; value = multiplies ? value * step : value + step) {
    if (values.push(String(value)) > MOST_POINTS) throw refusal(`has more than ${withCommas(MOST_POINTS)} values`);
  }
  return values;
}

function axisOf({ name: option, value }: GivenOption, argumentNumber: number): Axis {
  // An argument may be `--size=1,2`.
  const prefix = (NAMED.includes(option) ? /^[^=]*=?/ : /^(?:-[-\w]+=)?/).exec(value)![0];
  const name = NAMED.includes(option) ? prefix.split(/[=:(]/)[0] : option === "arg" ? `arg${argumentNumber}` : option;
  if (!VARIABLE.includes(option)) return { name, prefix: "", values: [value], isVaried: false };
  const items = splitList(value.slice(prefix.length));
  if (items.length > 1 && items.includes("")) throw new UsageError(`The list "${value}" of ${name} has an empty item.`);
  const isRange = (item: string): boolean => RANGE_LIKE.test(item);
  const values = [...new Set(items.flatMap((item) => (isRange(item) ? expandRange(item, name) : [item])))];
  return { name, prefix, values, isVaried: items.length > 1 || items.some(isRange) };
}

/** Every combination, with the last axis changing fastest. */
export function pointsOf({ paths, options }: GivenOptions): Point[] {
  let argumentCount = 0;
  const axes = options.map((option) => axisOf(option, option.name === "arg" ? ++argumentCount : 0));
  const varied = axes.filter(({ isVaried }) => isVaried);
  if (varied.length === 0)
    throw new UsageError(
      "A sweep needs a list or a range, as in -D LANES=1,2,4, --set DEPTH=8..64:x2, --arg 100,1000 or --device arria10,agilex7.",
    );
  const repeated = varied.find((axis) => axes.some((other) => other !== axis && other.name === axis.name));
  if (repeated) throw new UsageError(`${repeated.name} is given twice. Put all its values in one list.`);
  const total = varied.reduce((product, { values }) => product * values.length, 1);
  if (total > MOST_POINTS) throw new UsageError(`The sweep has ${withCommas(total)} points, and the limit is ${withCommas(MOST_POINTS)}.`);
  const combinations = axes.reduce<string[][]>(
    (sofar, { values }) => sofar.flatMap((chosen) => values.map((value) => [...chosen, value])),
    [[]],
  );
  return combinations.map((chosen) => ({
    parameters: Object.fromEntries(varied.map((axis) => [axis.name, chosen[axes.indexOf(axis)]])),
    options: new GivenOptions(
      paths,
      options.map(({ name }, index) => ({ name, value: axes[index].prefix + chosen[index] })),
    ),
  }));
}

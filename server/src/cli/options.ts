// The options of all commands, and their values as they were typed.
import { parseArgs } from "node:util";
import { listed, withCommas } from "../base/english";
import { closestWord } from "../base/spelling";
import { UsageError } from "./usage";

const VALUED = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;

const OPTIONS = {
  include: { ...VALUED, short: "I" },
  define: { ...VALUED, short: "D" },
  undefine: { ...VALUED, short: "U" },
  set: VALUED,
  "working-directory": VALUED,
  stdin: VALUED,
  device: VALUED,
  board: VALUED,
  "target-mhz": VALUED,
  clock: VALUED,
  "vendor-report": VALUED,
  "compiler-version": VALUED,
  format: VALUED,
  output: { ...VALUED, short: "o" },
  target: VALUED,
  design: VALUED,
  arg: VALUED,
  "host-buffering": VALUED,
  "host-call-cycles": VALUED,
  "max-cycles": VALUED,
  slices: VALUED,
  "no-simulate": SWITCH,
  quick: SWITCH,
  "no-advice": SWITCH,
  "fail-on": VALUED,
  "require-verdict": SWITCH,
  baseline: VALUED,
  tolerance: VALUED,
  jobs: { ...VALUED, short: "j" },
  shard: VALUED,
  pipe: VALUED,
} as const;

export type OptionName = keyof typeof OPTIONS;

export interface GivenOption {
  name: OptionName;
  value: string;
}

export class GivenOptions {
  constructor(
    readonly paths: readonly string[],
    readonly options: readonly GivenOption[],
  ) {}

  static parse(args: string[]): GivenOptions {
    const paths: string[] = [];
    const options: GivenOption[] = [];
    // Not strict, so that the messages are ours and `--arg` can take a value that starts with a dash.
    for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") paths.push(token.value);
      if (token.kind !== "option") continue;
      const { name, rawName, value, inlineValue, index } = token;
      if (!Object.hasOwn(OPTIONS, name)) {
        const closest = closestWord(name, Object.keys(OPTIONS));
        throw new UsageError(`There is no option ${args[index].split("=")[0]}.${closest ? ` Did you mean --${closest}?` : ""}`);
      }
      const takesValue = OPTIONS[name as OptionName].type === "string";
      const lacksValue = name === "arg" ? value === undefined : !value || (!inlineValue && /^-\D/.test(value));
      if (takesValue && lacksValue) throw new UsageError(`${rawName} needs a value.`);
      if (!takesValue && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
      options.push({ name: name as OptionName, value: value ?? "" });
    }
    return new GivenOptions(paths, options);
  }

  all(name: OptionName): string[] | undefined {
    const values = this.options.filter((option) => option.name === name).map(({ value }) => value);
    return values.length > 0 ? values : undefined;
  }

  last(name: OptionName): string | undefined {
    return this.all(name)?.at(-1);
  }

  choice<Choice extends string>(name: OptionName, choices: readonly Choice[]): Choice | undefined {
    const value = this.last(name);
    if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
    throw new UsageError(`--${name} must be ${listed(choices, "or")}, not "${value}".`);
  }

  integer(name: OptionName, least: number, most: number = Number.MAX_SAFE_INTEGER): number | undefined {
    const text = this.last(name);
    if (text === undefined) return undefined;
    const value = /^\d+(e\d+)?$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new UsageError(`--${name} must be a whole number from ${least} to ${withCommas(most)}, not "${text}".`);
  }

  /** An option that would be ignored must not let the user believe in its effect. */
  refuse(command: string, isForeign: (name: OptionName) => boolean): void {
    const foreign = this.options.find(({ name }) => isForeign(name));
    if (foreign) throw new UsageError(`--${foreign.name} is not an option of ${command}.`);
  }
}

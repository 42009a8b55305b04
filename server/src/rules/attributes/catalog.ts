// Every attribute that the vendor's FPGA compiler knows: the rules check against it, and the editor explains from it.

export type Parameter =
  /** `usual` replaces a value that is too small, where the least would be an odd choice. */
  | { kind: "integer"; least: number; usual?: number; most?: number; powerOfTwo?: boolean }
  /** Any string, unless there are choices. */
  | { kind: "string"; choices?: string[] }
  /** An argument of `ivdep`. */
  | { kind: "length-or-array" }
  | { kind: "any" };

export interface Signature {
  parameters: Parameter[];
  /** How many of the parameters must be given. */
  required: number;
  /** The last parameter may be repeated. */
  variadic?: boolean;
}

export interface AttributeInfo extends Signature {
  /** Written `[[intel::name]]`, or `#pragma name` if `pragma` is set. */
  name: string;
  appliesTo: "memory" | "loop" | "function";
  /** A loop attribute that may also stand on a function or kernel. */
  alsoOnFunctions?: boolean;
  pragma?: boolean;
  /** Written `[[sycl::name]]`. */
  namespace?: "sycl";
  /** A function attribute that may not follow a lambda's parameters. */
  notOnLambdas?: boolean;
  summary: string;
  /** A phrase that completes "It takes ...". */
  legalValues: string;
  /** Whole argument lists, as typed between the parentheses. Empty if it takes none. */
  argumentSuggestions: string[];
}

type Arguments = Pick<AttributeInfo, "parameters" | "required" | "variadic" | "legalValues" | "argumentSuggestions">;

const NO_ARGUMENTS: Arguments = { parameters: [], required: 0, legalValues: "no arguments", argumentSuggestions: [] };
const UNCHECKED: Arguments = { ...NO_ARGUMENTS, parameters: [{ kind: "any" }], variadic: true };

function atLeast(least: number, suggestions: number[]): Arguments {
  return {
    parameters: [{ kind: "integer", least }],
    required: 1,
    legalValues: `an integer constant of ${least} or more`,
    argumentSuggestions: suggestions.map(String),
  };
}

function upTo(most: number): Arguments {
  return {
    parameters: [{ kind: "integer", least: 0, most }],
    required: 1,
    legalValues: most === 1 ? "0 or 1" : `an integer constant from 0 to ${most}`,
    argumentSuggestions: Array.from({ length: most + 1 }, (_, value) => String(value)),
  };
}

function powerOfTwo(suggestions: number[]): Arguments {
  return {
    ...atLeast(1, suggestions),
    parameters: [{ kind: "integer", least: 1, powerOfTwo: true }],
    legalValues: "a constant power of two",
  };
}

function optional(given: Arguments): Arguments {
  return { ...given, required: 0, legalValues: `no argument, or ${given.legalValues}` };
}

function memory(name: string, takes: Arguments, summary: string): AttributeInfo {
  return { name, appliesTo: "memory", summary, ...takes };
}

function loop(name: string, takes: Arguments, summary: string): AttributeInfo {
  return { name, appliesTo: "loop", summary, ...takes };
}

function loopOrFunction(name: string, takes: Arguments, summary: string): AttributeInfo {
  return { ...loop(name, takes, summary), alsoOnFunctions: true };
}

function onFunction(name: string, takes: Arguments, summary: string): AttributeInfo {
  return { name, appliesTo: "function", summary, ...takes };
}

const MEMORY_ATTRIBUTES: AttributeInfo[] = [
  memory("fpga_register", NO_ARGUMENTS, "Keeps the variable in flip-flops, not in RAM: every element can be used in every cycle."),
  memory(
    "fpga_memory",
    {
      parameters: [{ kind: "string", choices: ["MLAB", "BLOCK_RAM"] }],
      required: 0,
      legalValues: 'no argument, "MLAB" or "BLOCK_RAM"',
      argumentSuggestions: ['"MLAB"', '"BLOCK_RAM"'],
    },
    "Puts the variable in on-chip RAM: small MLABs, large blocks, or whichever the compiler prefers.",
  ),
  memory(
    "numbanks",
    powerOfTwo([1, 2, 4, 8, 16]),
    "Splits the memory into this many banks. Accesses to different banks never compete for a port.",
  ),
  memory(
    "bankwidth",
    powerOfTwo([4, 8, 16, 32, 64]),
    "Sets the width of a bank in bytes. Neighbours within one word can move in one access.",
  ),
  memory(
    "bank_bits",
    {
      ...atLeast(0, []),
      variadic: true,
      legalValues: "consecutive bit positions of 0 or more",
      argumentSuggestions: ["0", "1, 0", "2, 1, 0"],
    },
    "Names the bits of the word address that select the bank: n bits give 2^n banks.",
  ),
  memory("singlepump", NO_ARGUMENTS, "Runs the RAM at the kernel's clock, which gives each replicate two ports."),
  memory("doublepump", NO_ARGUMENTS, "Runs the RAM at twice the kernel's clock: four ports for each replicate, perhaps at a lower fMAX."),
  memory("max_replicates", atLeast(1, [1, 2, 4]), "Limits the copies of each bank that are made to serve reads in the same cycle."),
  memory(
    "private_copies",
    atLeast(0, [0, 1, 2, 4]),
    "Gives an array that is declared in a loop this many copies, so that as many iterations can overlap. 0 lets the compiler choose.",
  ),
  memory("simple_dual_port", NO_ARGUMENTS, "Makes each port only read or only write, which can save RAM blocks."),
  memory(
    "merge",
    {
      parameters: [{ kind: "string" }, { kind: "string", choices: ["width", "depth"] }],
      required: 2,
      legalValues: 'a key in quotes, then "width" or "depth"',
      argumentSuggestions: ['"key", "width"', '"key", "depth"'],
    },
    "Puts the variables of one scope that have the same key into one memory, side by side (width) or one after another (depth).",
  ),
  memory("force_pow2_depth", upTo(1), "1 rounds the depth up to a power of two, for simpler addressing; 0 keeps it exact, to save RAM."),
];

const LOOP_ATTRIBUTES: AttributeInfo[] = [
  loopOrFunction(
    "initiation_interval",
    atLeast(1, [1, 2, 4]),
    "Starts an iteration every this many cycles (the II). The compile fails if that cannot be reached.",
  ),
  loop(
    "ivdep",
    {
      parameters: [{ kind: "length-or-array" }, { kind: "length-or-array" }],
      required: 0,
      legalValues: "no argument, a safe length of 0 or more, an array, or both in either order",
      argumentSuggestions: ["2", "8", "16"],
    },
    "Promises that no iteration depends on another through memory, or on none closer than the safe length. A false promise gives wrong results.",
  ),
  loop(
    "loop_coalesce",
    optional(atLeast(1, [2, 3])),
    "Flattens this many levels of a loop nest into one loop; all of them without an argument.",
  ),
  loopOrFunction("max_concurrency", atLeast(0, [0, 1, 2, 4]), "Limits the iterations that are in flight at once. 0 sets no limit."),
  loop(
    "max_interleaving",
    { ...upTo(1), parameters: [{ kind: "integer", least: 0 }] },
    "0 lets iterations of the outer loop fill the idle cycles of this one; 1 forbids that, which saves area.",
  ),
  loop(
    "speculated_iterations",
    atLeast(0, [0, 1, 2, 4]),
    "Starts this many iterations before the exit test is known. That hides a slow test, but each run of the loop pays for them.",
  ),
  loop(
    "max_reinvocation_delay",
    { ...atLeast(1, [1]), legalValues: "an integer constant of 1 or more; only 1 is supported" },
    "Limits the cycles from the last iteration of one run of the loop to the first of the next. 1 leaves no gap.",
  ),
  loopOrFunction("disable_loop_pipelining", NO_ARGUMENTS, "Lets each iteration finish before the next starts: slower, but smaller."),
  loop("enable_loop_pipelining", NO_ARGUMENTS, "Pipelines the loop, so that its iterations overlap."),
  loop("nofusion", NO_ARGUMENTS, "Keeps the compiler from fusing this loop with its neighbours."),
  loop("loop_count", atLeast(0, []), "Tells the compiler how many iterations to expect."),
  loop("loop_count_min", atLeast(0, []), "Tells the compiler the fewest iterations to expect."),
  loop("loop_count_max", atLeast(0, []), "Tells the compiler the most iterations to expect."),
  loop("loop_count_avg", atLeast(0, []), "Tells the compiler how many iterations to expect on average."),
  {
    ...loop(
      "unroll",
      { ...optional(atLeast(0, [2, 4, 8])), parameters: [{ kind: "integer", least: 0, usual: 1, most: 2 ** 31 - 1 }] },
      "Copies the loop's body this many times, so that the copies run in one cycle; fully without a count.",
    ),
    pragma: true,
  },
];

const FUNCTION_ATTRIBUTES: AttributeInfo[] = [
  onFunction(
    "loop_fuse",
    optional(atLeast(0, [1, 2])),
    "Fuses the function's adjacent loops, down to this nesting depth, where that is safe.",
  ),
  onFunction(
    "loop_fuse_independent",
    optional(atLeast(0, [1, 2])),
    "Like loop_fuse, but promises that the loops do not depend on one another.",
  ),
  onFunction("kernel_args_restrict", NO_ARGUMENTS, "Promises that the kernel's pointers and accessors never overlap."),
  onFunction(
    "use_stall_enable_clusters",
    NO_ARGUMENTS,
    "Builds clusters that stall as a whole: less area and latency, perhaps a lower fMAX.",
  ),
  onFunction("scheduler_target_fmax_mhz", atLeast(0, [240, 480]), "Sets the clock, in MHz, that the kernel is scheduled for."),
  onFunction("num_simd_work_items", atLeast(1, [2, 4, 8, 16]), "Runs this many work-items of an ND-range kernel side by side."),
  onFunction(
    "max_work_group_size",
    {
      parameters: Array.from({ length: 3 }, (): Parameter => ({ kind: "integer", least: 1 })),
      required: 3,
      legalValues: "three integer constants of 1 or more",
      argumentSuggestions: ["1, 1, 64"],
    },
    "Bounds the size of a work-group in each dimension.",
  ),
  onFunction("max_global_work_dim", upTo(3), "Bounds the dimensions of the kernel's range. 0 drops the work-item logic."),
  onFunction(
    "no_global_work_offset",
    { ...optional(upTo(1)), parameters: [{ kind: "integer", least: -Infinity }] },
    "Promises that the kernel is launched without an offset.",
  ),
  onFunction("reqd_sub_group_size", atLeast(1, [8, 16]), "Requires this sub-group size."),
  onFunction("sub_group_size", atLeast(1, [8, 16]), "Requires this sub-group size, like reqd_sub_group_size."),
  onFunction(
    "named_sub_group_size",
    { ...UNCHECKED, legalValues: "automatic or primary", argumentSuggestions: ["automatic", "primary"] },
    "Chooses the sub-group size by name.",
  ),
  onFunction("sycl_explicit_simd", NO_ARGUMENTS, "Marks an explicit SIMD function, for GPUs."),
  onFunction("sycl_esimd_vectorize", atLeast(1, [8, 16, 32]), "Vectorises an explicit SIMD function by this width, for GPUs."),
  {
    ...onFunction(
      "reqd_work_group_size",
      {
        parameters: Array.from({ length: 3 }, (): Parameter => ({ kind: "integer", least: 1 })),
        required: 1,
        legalValues: "one to three integer constants of 1 or more",
        argumentSuggestions: ["1, 1, 64"],
      },
      "Fixes the size of a work-group in each dimension.",
    ),
    namespace: "sycl",
  },
  ...[
    onFunction("device_indirectly_callable", NO_ARGUMENTS, "Lets device code call the function through a pointer."),
    onFunction("min_work_groups_per_cu", atLeast(0, []), "Asks for at least this many work-groups on each compute unit, for GPUs."),
    onFunction("max_work_groups_per_mp", atLeast(0, []), "Allows at most this many work-groups on each multiprocessor, for GPUs."),
    onFunction("prefer_dsp", NO_ARGUMENTS, "Asks for DSP blocks for the function's arithmetic. math_dsp_control sets it."),
    onFunction(
      "prefer_softlogic",
      NO_ARGUMENTS,
      "Asks for logic, not DSP blocks, for the function's arithmetic. math_dsp_control sets it.",
    ),
    onFunction("propagate_dsp_preference", NO_ARGUMENTS, "Extends the choice of DSP blocks or logic to the functions that this one calls."),
  ].map((info) => ({ ...info, notOnLambdas: true })),
];

export const ATTRIBUTES: AttributeInfo[] = [...MEMORY_ATTRIBUTES, ...LOOP_ATTRIBUTES, ...FUNCTION_ATTRIBUTES];

const byName = new Map(ATTRIBUTES.map((info) => [info.name, info]));

export function attributeNamed(name: string): AttributeInfo | undefined {
  return byName.get(name);
}

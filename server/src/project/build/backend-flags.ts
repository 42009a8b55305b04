// The -Xs options, which the compiler's driver hands to its FPGA back end.

export interface BackendFlags {
  /** From `-Xstarget` or `-Xsboard`: a family, a part number or a board. */
  target?: string;
  /** From `-Xsclock`. */
  targetMhz?: number;
}

const MEGAHERTZ: Record<string, number> = { hz: 1e-6, khz: 1e-3, mhz: 1, ghz: 1e3 };
const MICROSECONDS: Record<string, number> = { s: 1e6, ms: 1e3, us: 1, ns: 1e-3, ps: 1e-6 };

/** A frequency or a period. */
function megahertzOf(text: string): number | undefined {
  const [, digits, suffix = ""] = /^(\d*\.?\d+) ?([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  const unit = suffix || "mhz";
  const value = Object.hasOwn(MEGAHERTZ, unit) ? Number(digits) * MEGAHERTZ[unit] : 1 / (Number(digits) * MICROSECONDS[unit]);
  return value >= 1 && value <= 10_000 ? Math.round(100 * value) / 100 : undefined;
}

/** The last of each counts. */
export function backendFlagsOf(options: readonly string[]): BackendFlags {
  const flags: BackendFlags = {};
  const words = options.flatMap((option) => option.split(/[\s;]+/));
  words.forEach((word, at) => {
    const [, name, value] = /^-(?:Xs)?(target|board|clock)=["']?([^"']+)/.exec(word) ?? [];
    if (!name || !(word.startsWith("-Xs") || words.slice(0, at).some((earlier) => /^-Xs(ycl-target-backend.*)?$/.test(earlier)))) return;
    if (name === "clock") flags.targetMhz = megahertzOf(value);
    else flags.target = value;
  });
  return flags;
}

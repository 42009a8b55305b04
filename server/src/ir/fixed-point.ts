// The rounding and overflow modes of `ac_fixed`, on a number that is counted in quanta.
import type { FloatType, Rounding } from "./types";

export function rounded(value: number, mode: Rounding = "truncate"): number {
  const below = Math.floor(value);
  if (mode === "truncate") return below;
  if (mode === "truncate-to-zero") return Math.trunc(value);
  if (value - below !== 0.5) return Math.round(value);
  const isEven = below % 2 === 0;
  const goesUp = {
    "tie-up": true,
    "tie-down": false,
    "tie-to-zero": value < 0,
    "tie-away": value > 0,
    "tie-to-even": !isEven,
    "tie-to-odd": isEven,
  };
  return below + Number(goesUp[mode]);
}

/** Wrapping is left to the caller. */
export function limited(value: number, bits: number, { signed, overflow = "wrap" }: NonNullable<FloatType["fixed"]>): number {
  if (overflow === "wrap") return value;
  const end = 2 ** (bits - Number(signed));
  // Past 53 bits, `end - 1` would round up to a number that wraps.
  const most = end - Math.max(1, end * Number.EPSILON);
  const least = !signed ? 0 : overflow === "saturate-symmetric" ? -most : -end;
  if (overflow === "zero") return value < least || value > most ? 0 : value;
  return Math.min(Math.max(value, least), most);
}

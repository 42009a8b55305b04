// Elementary functions of a `double`, correctly rounded, as glibc's nearly always are.
// JavaScript's own miss the last bit far more often, so they only give the edge cases and a first guess.
import { powerOfTwo } from "./float-format";

/** An unevaluated sum, which carries about 106 bits. */
type Pair = readonly [high: number, low: number];

const ONE: Pair = [1, 0];
const LN2: Pair = [0.6931471805599453, 2.3190468138462996e-17];
const LOG2_E: Pair = [1.4426950408889634, 2.0355273740931033e-17];
const HALF_PI = [1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33];
/** Past this, three parts of pi are too few to reduce an angle. */
const LARGEST_ANGLE = 2 ** 40;
const SPLITTER = 2 ** 27 + 1;

/** What `a + b` loses to rounding. */
function sumError(a: number, b: number): number {
  const share = a + b - a;
  return a - (a + b - share) + (b - share);
}

function productError(a: number, b: number): number {
  const a1 = SPLITTER * a - (SPLITTER * a - a);
  const b1 = SPLITTER * b - (SPLITTER * b - b);
  return a1 * b1 - a * b + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

const exactSum = (a: number, b: number): Pair => [a + b, sumError(a, b)];
const exactProduct = (a: number, b: number): Pair => [a * b, productError(a, b)];
const add = (a: Pair, b: Pair): Pair => exactSum(a[0] + b[0], sumError(a[0], b[0]) + a[1] + b[1]);
const multiply = (a: Pair, b: Pair): Pair => exactSum(a[0] * b[0], productError(a[0], b[0]) + a[0] * b[1] + a[1] * b[0]);
const negated = (a: Pair): Pair => [-a[0], -a[1]];
const times = (a: Pair, factor: number): Pair => multiply(a, [factor, 0]);

function divide(a: Pair, b: Pair): Pair {
  const quotient = a[0] / b[0];
  return exactSum(quotient, add(a, times(b, -quotient))[0] / b[0]);
}

const INVERSE_FACTORIALS = [ONE];
for (let n = 1; n <= 23; n++) INVERSE_FACTORIALS.push(divide(INVERSE_FACTORIALS[n - 1], [n, 0]));

/** The sum of `x ** k / (first + k * stride)!`. */
function series(x: Pair, first: number, stride: number, terms: number): Pair {
  let sum = INVERSE_FACTORIALS[first + (terms - 1) * stride];
  for (let k = terms - 2; k >= 0; k--) sum = add(multiply(sum, x), INVERSE_FACTORIALS[first + k * stride]);
  return sum;
}

/** `exp(x) - 1` in full, and slowly, for `x` up to half of `ln 2`. */
const expm1BySeries = (x: number): Pair => times(series([x, 0], 1, 1, 18), x);

const STEPS = 512;
/** `exp(k / STEPS) - 1`, from `k = -STEPS` on, as far as they were needed. */
const expm1AtSteps = new Array<Pair | undefined>(2 * STEPS).fill(undefined);

/** `exp(x) - 1` to about 74 bits, for `x` up to half of `ln 2`. */
function smallExpm1(x: Pair): Pair {
  const steps = Math.round(x[0] * STEPS);
  const near = steps / STEPS;
  const known = (expm1AtSteps[steps + STEPS] ??= expm1BySeries(near));
  const r = x[0] - near;
  const square = exactProduct(r, r);
  const tail = square[0] * r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720 + r / 5040))));
  const head = exactSum(r, square[0] / 2);
  const rest = exactSum(head[0], head[1] + square[1] / 2 + tail + x[1] * (1 + head[0]));
  return add(add(known, rest), multiply(known, rest));
}

function expOf(x: Pair): number {
  const twos = Math.round(x[0] * LOG2_E[0]);
  return add(ONE, smallExpm1(add(x, times(LN2, -twos))))[0] * powerOfTwo(twos >> 1) * powerOfTwo(twos - (twos >> 1));
}

/** `log(k / STEPS)`, as far as they were needed. */
const logAtSteps = new Array<Pair | undefined>(2 * STEPS).fill(undefined);

function logByNewton(x: number): Pair {
  const guess = Math.log(x);
  return exactSum(guess, add([x - 1, 0], negated(expm1BySeries(guess)))[0] / x);
}

/** The logarithm of `x / 2 ** twos`, which must lie within a factor of the root of 2 of 1. */
function logOfRest(x: number, twos: number): Pair {
  const rest = x * powerOfTwo(-(twos >> 1)) * powerOfTwo((twos >> 1) - twos);
  const steps = Math.round(rest * STEPS);
  const near = steps / STEPS;
  const known = (logAtSteps[steps] ??= logByNewton(near));
  const r = (rest - near) / near;
  const rError = (rest - near - r * near - productError(r, near)) / near;
  const half = (-r * r) / 2;
  const tail = r * r * r * (1 / 3 - r * (1 / 4 - r * (1 / 5 - r * (1 / 6 - r * (1 / 7 - r / 8)))));
  const low = sumError(r, half) - productError(r, r) / 2 + tail + rError * (1 - r);
  return exactSum(known[0] + (r + half), sumError(known[0], r + half) + known[1] + low);
}

function logOf(x: number): Pair {
  const twos = Math.round(Math.log2(x));
  return add(times(LN2, twos), logOfRest(x, twos));
}

function sineAndCosine(x: number): [Pair, Pair] {
  const quarters = Math.round(x / HALF_PI[0]);
  const rest = HALF_PI.reduce<Pair>((sofar, part) => add(sofar, exactProduct(-quarters, part)), [x, 0]);
  const square = negated(multiply(rest, rest));
  const [sine, cosine] = [multiply(rest, series(square, 1, 2, 12)), series(square, 0, 2, 12)];
  const cycle = [sine, cosine, negated(sine), negated(cosine)];
  const phase = ((quarters % 4) + 4) % 4;
  return [cycle[phase], cycle[(phase + 1) % 4]];
}

/** Far enough from the ends of the range for the products of pairs. */
const isOrdinary = (x: number): boolean => Math.abs(x) > 1e-140 && Math.abs(x) < 1e140;
const isNormal = (x: number): boolean => Math.abs(x) > 2.3e-308 && Math.abs(x) < Infinity;

function refined(rough: (x: number) => number, exact: (x: number, guess: number) => number): (x: number) => number {
  return (x) => {
    const guess = rough(x);
    return isNormal(guess) ? exact(x, guess) : guess;
  };
}

function circular(rough: (x: number) => number, pick: (sine: Pair, cosine: Pair) => Pair): (x: number) => number {
  return (x) => (isOrdinary(x) && Math.abs(x) < LARGEST_ANGLE ? pick(...sineAndCosine(x))[0] : rough(x));
}

function atan2(y: number, x: number): number {
  const guess = Math.atan2(y, x);
  if (!isOrdinary(x) || !isOrdinary(y)) return guess;
  const [sine, cosine] = sineAndCosine(guess);
  return guess + add(times(cosine, y), times(sine, -x))[0] / (x * cosine[0] + y * sine[0]);
}

function pow(x: number, y: number): number {
  if (x === 1 || (x === -1 && Math.abs(y) === Infinity)) return 1;
  if (y === 2) return x * x;
  const guess = x ** y;
  return isNormal(guess) && isOrdinary(y) ? Math.sign(guess) * expOf(times(logOf(Math.abs(x)), y)) : guess;
}

function hypot(x: number, y: number): number {
  const guess = Math.hypot(x, y);
  if (!isOrdinary(guess)) return guess;
  return guess + add(add(exactProduct(x, x), exactProduct(y, y)), exactProduct(-guess, guess))[0] / (2 * guess);
}

export const ELEMENTARY: Record<string, (x: number, y: number) => number> = {
  exp: refined(Math.exp, (x) => expOf([x, 0])),
  exp2: (x) => pow(2, x),
  exp10: (x) => pow(10, x),
  log: refined(Math.log, (x) => logOf(x)[0]),
  log2: refined(Math.log2, (x, guess) => add([Math.round(guess), 0], multiply(logOfRest(x, Math.round(guess)), LOG2_E))[0]),
  sin: circular(Math.sin, (sine) => sine),
  cos: circular(Math.cos, (_sine, cosine) => cosine),
  tan: circular(Math.tan, divide),
  asin: refined(Math.asin, (x, guess) => {
    const [sine, cosine] = sineAndCosine(guess);
    return Math.abs(x) === 1 ? guess : guess + add([x, 0], negated(sine))[0] / cosine[0];
  }),
  acos: refined(Math.acos, (x, guess) => {
    const [sine, cosine] = sineAndCosine(guess);
    return x === -1 ? guess : guess + add(cosine, [-x, 0])[0] / sine[0];
  }),
  atan: (x) => atan2(x, 1),
  atan2,
  pow,
  hypot,
};

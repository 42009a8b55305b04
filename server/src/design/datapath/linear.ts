import type { Linear, Signal } from "./model";

export const ZERO: Linear = { terms: [], constant: 0 };

export function constantForm(constant: number): Linear {
  return { terms: ZERO.terms, constant };
}

export function formOf(signal: Signal): Linear {
  return signal.linear ?? { terms: [{ signal, factor: 1 }], constant: 0 };
}

export function constantOf(form: Linear | undefined): number | undefined {
  return form?.terms.length === 0 ? form.constant : undefined;
}

/** `left + right * scale`. */
export function addScaled(left: Linear, right: Linear, scale: number): Linear {
  const constant = left.constant + right.constant * scale;
  if (right.terms.length === 0 || scale === 0) return { terms: left.terms, constant };
  if (left.terms.length === 0 && scale === 1) return { terms: right.terms, constant };
  const terms: Linear["terms"][number][] = [];
  let next = 0;
  for (const { signal, factor } of right.terms) {
    while (next < left.terms.length && left.terms[next].signal.id < signal.id) terms.push(left.terms[next++]);
    const sum = factor * scale + (left.terms[next]?.signal === signal ? left.terms[next++].factor : 0);
    if (sum !== 0) terms.push({ signal, factor: sum });
  }
  while (next < left.terms.length) terms.push(left.terms[next++]);
  return { terms, constant };
}

export function factorOf(form: Linear, signal: Signal): number {
  return form.terms.find((term) => term.signal === signal)?.factor ?? 0;
}

export function termsKey(terms: Linear["terms"]): string {
  let key = "";
  for (const { signal, factor } of terms) key += `${signal.id}*${factor} `;
  return key;
}

export function formKey(form: Linear): string {
  return termsKey(form.terms) + form.constant;
}

/** Replaces each loop variable that has a constant step by its loop's counter, which shows strides and alignment. */
export function overCounters(form: Linear): Linear {
  if (!form.terms.some(({ signal }) => signal.notes?.progression)) return form;
  let result = constantForm(form.constant);
  for (const { signal, factor } of form.terms) {
    const progression = signal.notes?.progression;
    result = addScaled(result, progression ? overCounters(progression) : formOf(signal), factor);
  }
  return result;
}

export function modulo(value: number, modulus: number): number {
  return value - Math.floor(value / modulus) * modulus;
}

export function powerOfTwoAtLeast(value: number): number {
  return value <= 1 ? 1 : 2 ** Math.ceil(Math.log2(value));
}

export function isPowerOfTwo(value: number): boolean {
  return value >= 1 && powerOfTwoAtLeast(value) === value;
}

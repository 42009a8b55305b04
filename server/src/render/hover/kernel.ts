import type { Kernel } from "../../report/report";
import { code, paragraphs, wholeCode } from "./markdown";

/** For those of `names` that are short for a longer one. */
export function wholeNames(kernels: Kernel[], names: string[]): string {
  const named = kernels.filter(({ name }) => names.includes(name));
  return paragraphs(...named.map(({ name, fullName }) => fullName && `${code(name)} is ${wholeCode(fullName)}`));
}

// Pairs the kernels of a report with those of a design.
import type { Kernel } from "../model";

function plain(name: string): string {
  return name.replace(/\b(const|class|struct) |\(anonymous namespace\)::|\w+::|\s|(?<=\d)[ul]+\b/g, "");
}

/** Old compilers give mangled names, and new ones may put the enclosing function before a name. */
export function isNameOf(kernel: Kernel, reported: string | undefined): boolean {
  if (reported === undefined) return false;
  const own = plain(kernel.name);
  if (reported.startsWith("_Z")) return reported.includes(`${own.length}${own}`);
  return plain(reported) === own || reported.endsWith(`::${kernel.name}`);
}

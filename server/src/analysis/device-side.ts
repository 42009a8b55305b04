// Chooses the side of each conditional on `__SYCL_DEVICE_ONLY__`: the device's where kernels depend on it, else the host's.
import { endOf, rangeOf, startOf, type TextRange } from "../base/offsets";
import type { Problem } from "../base/problem";
import { contains, type Span } from "../base/span";
import { sidesOf } from "../elaborate/refusals/sides";
import type { Program } from "../ir/program";
import { DEVICE_MACRO, deviceSideMacro } from "../preprocess/device-side";

interface Conditional {
  /** The line that tests the macro. */
  span: TextRange;
  /** From there to its `#endif`. */
  body: string;
}

const TEST = new RegExp(`^[ \\t]*#[ \\t]*(?:el)?if.*\\b${DEVICE_MACRO}\\b.*`, "gm");
/** A macro, a variable or a function, with the text that it stands for. */
const DEFINITION =
  /^[ \t]*#[ \t]*define[ \t]+(\w+)((?:.*\\\r?\n)*.*)|\b(\w+)(?:\[[^\]]*\])?\s*=(?!=)([^;{]*)|[\w>*&][ \t*&]+(\w+)\s*\([^;{}]*\)\s*\{/gm;
/** Such a macro only names an address space, or the like. */
const DECORATION = /^\s*(?:__attribute__\s*\(\(.*\)\))?\s*$/;

const PIPE_CALL = /::\s*(?:read|write)\s*\(/;

function conditionalsIn(texts: ReadonlyMap<string, string>): Conditional[] {
  return [...texts].flatMap(([file, text]) =>
    (text.includes(DEVICE_MACRO) ? [...text.matchAll(TEST)] : []).map(({ 0: line, index: start }) => {
      const rest = text.slice(start + line.length);
      let depth = 1;
      const end = [...rest.matchAll(/^[ \t]*#[ \t]*(?:(if)|endif)/gm)].find(([, opens]) => (depth += opens ? 1 : -1) === 0);
      return { span: { file, start, end: start + line.length }, body: rest.slice(0, end?.index) };
    }),
  );
}

function definitionsIn(text: string): { name: string; value: string }[] {
  return [...text.matchAll(DEFINITION)].map(([, macro, body, variable, value, routine]) => ({
    name: macro ?? variable ?? routine,
    value: body ?? value ?? "{",
  }));
}

function wordsIn(text: string): string[] {
  return text.match(/\w+/g) ?? [];
}

/** The macros to define for the next reading, and notes on the conditionals that the host and a kernel both depend on. */
export function chooseSides(program: Program, texts: ReadonlyMap<string, string>): { macros: string[]; problems: Problem[] } {
  const chosen = { macros: [] as string[], problems: [] as Problem[] };
  const conditionals = conditionalsIn(texts).filter(
    ({ body }) => /[;{(]/.test(body.replace(/^[ \t]*#.*/gm, "")) || definitionsIn(body).some(({ value }) => !DECORATION.test(value)),
  );
  if (conditionals.length === 0) return chosen;
  const { device, host } = sidesOf(program);
  const functions = [...device, ...host].sort((a, b) => endOf(a) - startOf(a) - (endOf(b) - startOf(b)));
  const textOf = (span: Span): string => texts.get(span.file)?.slice(startOf(span), endOf(span)) ?? "";
  const kernelOnly = [...device].filter((span) => !host.has(span));
  const withoutKernels = (span: Span): string =>
    kernelOnly.filter((inner) => contains(span, inner)).reduce((text, inner) => text.replace(textOf(inner), ""), textOf(span));
  const outsideFunctions = [...texts].map(([file, text]) =>
    functions.reduceRight((rest, span) => (span.file === file ? rest.replace(textOf(span), "") : rest), text),
  );
  const definitions = outsideFunctions.flatMap(definitionsIn);
  /** The names in this code, and those in the macros and constants that it names. */
  const namedBy = (code: string[]): Set<string> => {
    const names = new Set(code.flatMap(wordsIn));
    for (let size = 0; size < names.size;) {
      size = names.size;
      for (const { name, value } of definitions) if (names.has(name)) for (const word of wordsIn(value)) names.add(word);
    }
    return names;
  };
  const [inKernels, onHost] = [namedBy([...device].map(textOf)), namedBy([...host].map(withoutKernels))];
  for (const { span, body } of conditionals) {
    const around = functions.find((each) => contains(each, span));
    const defined = definitionsIn(body).map(({ name }) => name);
    const holdsKernel = kernelOnly
      .map(rangeOf)
      .some((each) => each.file === span.file && each.start > span.start && each.end < span.end + body.length);
    if (around ? !device.has(around) : !defined.some((name) => inKernels.has(name)) || (holdsKernel && defined.includes("main"))) continue;
    const isShared = around ? host.has(around) : defined.some((name) => onHost.has(name));
    // On the host, a kernel's pipe call would be an error.
    const takesDevice = !(isShared && around && PIPE_CALL.test(body));
    if (takesDevice) chosen.macros.push(deviceSideMacro(span.file, span.start));
    // What only prints, asserts or throws changes no value.
    const changesValues = /\breturn\b|[^=!<>]=[^=]|#\s*define\s+\w+\s+\(?\d/.test(body.replace(/"(?:\\.|[^"\\])*"/g, ""));
    if (!isShared || (takesDevice && !changesValues)) continue;
    const message = `Both the host and a kernel use this code. It is read with ${DEVICE_MACRO} ${takesDevice ? "defined" : "undefined"}, so what the ${takesDevice ? "host" : "kernel"} does with it is a guess.`;
    chosen.problems.push({ kind: "unsupported", message, span, hidesDesign: true });
  }
  return chosen;
}

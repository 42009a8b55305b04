import type { SourceText } from "../../preprocess/unit";

/** What a glance at a file shows, without its macros. `certain` means outside any `#if` but the include guard. */
export interface Outline {
  includes: { name: string; angled: boolean; certain: boolean }[];
  main: "certain" | "possible" | "none";
  usesSycl: boolean;
  declaresPipes: boolean;
}

const COMMENT_OR_LITERAL =
  /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|#[ \t\u00a0]*include[ \t\u00a0]*["<][^">\r\n]*[">]|\bR"([^\s()\\]{0,16})\([^]*?(?:\)\1"|$)|"[^"\\\r\n]*(?:\\.[^"\\\r\n]*){0,1000}"?|'(?:[^'\\\r\n]|\\.)'/g;
const LANDMARK =
  /#[ \t\u00a0]*(?:include\w*[ \t\u00a0]*(["<])([^">\r\n]+)|(ifndef\s+(\w+)\s+#\s*define\s+\4\b)|(if)|(endif))|\b(?:int|auto|void|int32_t)\s+(?:main|wmain|_tmain)\s*\((?:[^;{()]|\([^()]{0,99}\)){0,300}\)[^;{]{0,80}\{/g;
const SYCL_HEADER = /(?:^|[\\/])sycl(?:[\\/]|\.hpp$)|fpga_extensions|^dpct[\\/]/i;
const SYCL_CODE =
  /\bsycl\s*::|\bnamespace\s+sycl\b|\bSYCL_EXTERNAL\b|\b(?:intel|INTEL|intelfpga|altera)\s*::|\bsingle_task\b|\b(?:device_global|task_sequence|PipeArray)\s*<|\bpipe\s*<\s*(?:class\b|struct\b|\w+\s*,)/;
const SYCL_WORD = /sycl|intel(?:fpga)?\s*::|altera|single_task|device_global|task_sequence|pipe(?:array)?\s*<|fpga_extensions|dpct/i;

const GLANCED_AT_EACH_END = 2 ** 20;
const MOST_INCLUDES = 1000;

const outlines = new WeakMap<SourceText, Outline>();

/** The text without comments, and with every literal made empty. */
export function codeOf(source: SourceText): string {
  const { text } = source;
  // Includes stand near the top and `main` near the end, so the middle of a huge file can be passed over.
  return (text.length > 2 * GLANCED_AT_EACH_END ? `${text.slice(0, GLANCED_AT_EACH_END)}\n${text.slice(-GLANCED_AT_EACH_END)}` : text)
    .replace(/\\[ \t]*(?:\r\n?|\n)/g, "")
    .replace(COMMENT_OR_LITERAL, (match: string) => (match[0] === "#" ? match : match[0] === "/" ? " " : '""'));
}

/** As `usesSycl` of its outline, but most files are settled by a search of their raw text. */
export function mentionsSycl(source: SourceText): boolean {
  return SYCL_WORD.test(source.text) && outlineOf(source).usesSycl;
}

export function outlineOf(source: SourceText): Outline {
  let outline = outlines.get(source);
  if (outline) return outline;
  const code = codeOf(source);
  outline = { includes: [], main: "none", usesSycl: SYCL_CODE.test(code), declaresPipes: /\b(?:\w*pipe|PipeArray)\s*</.test(code) };
  let depth = 0;
  let guards = 0;
  for (const [, mark, name, guard, , opening, closing] of code.matchAll(LANDMARK)) {
    const certain = depth <= guards;
    if (name !== undefined) {
      if (outline.includes.length < MOST_INCLUDES) outline.includes.push({ name: name.trim(), angled: mark === "<", certain });
      outline.usesSycl ||= SYCL_HEADER.test(name);
    } else if (guard ?? opening) {
      if (guard && depth === 0) guards = 1;
      depth++;
    } else if (closing) {
      if (--depth <= 0) depth = guards = 0;
    } else if (outline.main !== "certain") {
      outline.main = certain ? "certain" : "possible";
    }
  }
  outlines.set(source, outline);
  return outline;
}

import { PREDEFINED_MACROS } from "../../src/library/macros";
import { Preprocessor } from "../../src/preprocess/preprocessor";

/** Preprocesses `main.cpp` of a set of files in memory. `<vector>` is the one library header. */
export function preprocess(given, { defines = [], forcedIncludes = [], preprocessor = new Preprocessor(PREDEFINED_MACROS) } = {}) {
  const files = typeof given === "string" ? { "main.cpp": given } : given;
  const read = (path) =>
    path in files ? { kind: "file", source: { path, text: files[path] } } : { kind: path === "vector" ? "library" : "missing" };
  const unit = preprocessor.run({ path: "main.cpp", includeDirectories: [], defines, forcedIncludes }, { read, include: read });
  const tokens = unit.runs.flat();
  return {
    ...unit,
    tokens,
    text: tokens.map((token) => token.text).join(" "),
    typed: (span) => files[span.file].slice(span.start, span.end),
  };
}

/** A small seeded generator, so that a failure can be repeated. */
export function randomSource(seed) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = (choices) => choices[below(choices.length)];
  const mutate = (text, pieces) => {
    const at = below(text.length + 1);
    return text.slice(0, at) + (below(3) > 0 ? pick(pieces) : "") + text.slice(at + (below(2) ? below(8) : 0));
  };
  return { below, pick, mutate, times: (most, make) => Array.from({ length: below(most + 1) }, make) };
}

import { readFileSync } from "node:fs";

/** A span as `FILE:LINE`, also one in the prelude. */
export function where(span) {
  const { file, start } = span.toJSON?.() ?? span;
  const path = file.replace("<library>/", "server/src/library/prelude/");
  try {
    return `${path}:${readFileSync(path, "utf8").slice(0, start).split("\n").length}`;
  } catch {
    return path;
  }
}

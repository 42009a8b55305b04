import path from "node:path";
import type { FileStore } from "../files/store";
import type { Budget } from "./budget";

/** The paths that match an absolute pattern with `*`, `?` and `[...]`. With `recursive`, its last part matches at any depth. */
export function glob(store: FileStore, pattern: string, recursive: boolean, budget: Budget): string[] {
  const { root } = path.parse(pattern);
  const parts = pattern.slice(root.length).split(/[\\/]/);
  const list = (folder: string): ReturnType<FileStore["list"]> => {
    const entries = store.list(folder);
    budget.spend(50 + entries.length);
    return entries;
  };
  let found = [root];
  for (const [index, part] of parts.entries()) {
    const descends = recursive && index === parts.length - 1;
    if (descends) {
      for (const folder of found) {
        for (const { name, kind } of list(folder)) if (kind === "directory" && !name.startsWith(".")) found.push(path.join(folder, name));
      }
    }
    if (!descends && !/[*?[]/.test(part)) {
      found = found.map((folder) => path.join(folder, part));
      continue;
    }
    const children = found.flatMap((folder) => list(folder).map(({ name }) => path.join(folder, name)));
    const expression = toExpression(part);
    found = budget.matching(() => children.filter((child) => path.basename(child) === part || expression.test(path.basename(child))));
  }
  return found.filter((file) => store.kind(file) !== "missing").sort();
}

function toExpression(part: string): RegExp {
  const body = part.replace(/\[!?[\w.]+\]|\[!?(?:0-9|a-z|A-Z)+\]|\*+|[^\w]/g, (piece) => {
    if (piece[0] === "*") return ".*";
    return piece === "?" ? "." : piece.length > 1 ? piece.replace("[!", "[^") : `\\${piece}`;
  });
  return new RegExp(`^${body}$`);
}

import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

const ROOT = path.resolve("test-fixtures/cases");

/** The designs in test-fixtures/cases. `tagged("flags")` gives the rest of each line that starts with `// flags: `. */
export const CASES = readdirSync(ROOT, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".cpp"))
  .sort()
  .map((name) => {
    const file = path.join(ROOT, name);
    const text = readFileSync(file, "utf8");
    const tagged = (tag: string) => [...text.matchAll(new RegExp(`^// ${tag}: (.*)`, "gm"))].map((match) => match[1]);
    return { name, file, text, tagged, flags: tagged("flags").flatMap((flags) => flags.split(" ")) };
  });

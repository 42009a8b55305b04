// Gets each section of a report from whichever file holds it. The JavaScript files are parsed as data, and never run.
import fs from "node:fs";
import path from "node:path";
import { decode } from "../files/decode";
import { readDirectory, statusOf } from "../files/disk";
import { unzipped } from "./zip";

/** Its message completes "The vendor's report was not used: ". */
export class BrokenReport extends Error {}

/** A report embeds every header that was compiled, so it is larger than any source. */
const MOST_BYTES = 256 * 2 ** 20;
const DATA_FOLDERS = ["resources", "lib", "."];
const SCRIPTS = ["product_data.js", "quartus_data.js", "report_data.js", "viewer_data.js"];

/** `rows` come from a section with one node on each line. */
export type Section = { whole: unknown } | { rows: unknown[] };

/** JSON, but for `\'`, octal escapes, stray backslashes and raw control characters. */
function parseLeniently(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const mended = text.replace(/\\([0-3][0-7]{2}|[^])/g, (escape, code: string) => {
      if (code.length === 3) return `\\u${parseInt(code, 8).toString(16).padStart(4, "0")}`;
      return code === "'" ? code : '"\\/bfnrtu'.includes(code) ? escape : `\\${escape}`;
    });
    // eslint-disable-next-line no-control-regex
    return JSON.parse(mended.replace(/[\x00-\x1f]/g, " "));
  }
}

function parseRows(text: string): Section {
  return { rows: text.split("\n").flatMap((line) => (line.trim() ? parseLeniently(line) : [])) };
}

function bytesOf(file: string): Buffer | undefined {
  const { kind } = statusOf(file);
  if (kind === "missing") return undefined;
  if (kind !== "file") throw new Error("it is not a regular file");
  const { size } = fs.statSync(file);
  if (size > MOST_BYTES) throw new Error(`it has more than ${MOST_BYTES / 2 ** 20} MB`);
  return size === 0 ? Buffer.alloc(0) : fs.readFileSync(file);
}

function textIn(bytes: Buffer | undefined): string | undefined {
  return bytes && (decode(bytes) ?? bytes.toString("utf8"));
}

export class Sections {
  private readonly scripts = new Map<string, string | undefined>();
  private readonly dataFolders: string[];

  constructor(private readonly folder: string) {
    this.dataFolders = DATA_FOLDERS.map((name) => path.join(folder, name));
  }

  /** Absent if no file has it. */
  get(name: string): Section | undefined {
    for (const [file, read] of this.placesOf(name)) {
      try {
        const section = read(file);
        if (section) return section;
      } catch (error) {
        const cause = error instanceof SyntaxError ? `its ${name} data is cut short or is no JSON` : (error as Error).message;
        throw new BrokenReport(`${path.relative(this.folder, file)} cannot be read, since ${cause}`);
      }
    }
    return undefined;
  }

  private *placesOf(name: string): Generator<[string, (file: string) => Section | undefined]> {
    const parsing = (parse: (text: string) => Section, text: string | undefined): Section | undefined =>
      text?.trim() ? parse(text) : undefined;
    for (const folder of this.dataFolders.flatMap((data) => [path.join(data, "json"), data])) {
      yield [path.join(folder, `${name}.ndjson`), (file) => parsing(parseRows, textIn(bytesOf(file)))];
      yield [path.join(folder, `${name}.json`), (file) => parsing((text) => ({ whole: parseLeniently(text) }), textIn(bytesOf(file)))];
    }
    for (const folder of this.dataFolders) {
      for (const script of [`${name}.js`, ...SCRIPTS]) yield [path.join(folder, script), (file) => this.variable(file, name)];
    }
    for (const archive of readDirectory(this.folder).filter((entry) => entry.name.endsWith(".zip"))) {
      yield [
        path.join(this.folder, archive.name),
        (file) => parsing(parseRows, textIn(unzipped(bytesOf(file)!, `${name}.ndjson`, MOST_BYTES))),
      ];
    }
  }

  private variable(file: string, name: string): Section | undefined {
    if (!this.scripts.has(file)) this.scripts.set(file, textIn(bytesOf(file)));
    const script = this.scripts.get(file) ?? "";
    const head = new RegExp(`(?:^|[\\r\\n])var ${name}(ND)?JSON\\s*=`).exec(script);
    if (!head) return undefined;
    const start = head.index + head[0].length;
    const end = script.indexOf("\nvar ", start);
    let text = script.slice(start, end < 0 ? undefined : end).trimEnd();
    while (text.endsWith(";")) text = text.slice(0, -1);
    const value = parseLeniently(text);
    return head[1] && Array.isArray(value) ? { rows: value } : { whole: value };
  }
}

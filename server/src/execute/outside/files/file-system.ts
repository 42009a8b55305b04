// The files that one run sees: those on disk, under the ones that the program has written, moved or removed in memory.
import { posix } from "node:path";
import type { InputEntry, InputFiles } from "../../../base/input-files";
import { Content } from "./content";
import type { UnknownInput } from "../model";
import { quoted } from "../text";

/** The bits of `open`'s mode, as the prelude's `buffer.hpp` has them. */
const MODE = { read: 1, write: 2, create: 4, truncate: 8, exclusive: 16, append: 32 };
const ERRNO = { noEntry: 2, exists: 17, notDirectory: 20, isDirectory: 21, notEmpty: 39 };

export const STANDARD_INPUT = 0;
const FIRST_HANDLE = 3;
/** A look at the disk costs about as much as moving this many bytes. */
const PROBE_WORK = 20_000;

const GIVE_DIRECTORY = "If it lies elsewhere, set the working directory (`--working-directory`, or the setting `workingDirectory`).";
const GIVE_STDIN = "Name a file to read as standard input (`--stdin`, or the setting `stdin`).";
const NO_STANDARD_INPUT: UnknownInput = { why: "standard input", remedy: GIVE_STDIN, cure: "stdin" };
const GIVE_ARGUMENTS = "If an argument names it, give the program's arguments.";

/** No working directory helps a program that was never told the file's name. */
function absenceOf(path: string): { missing: string; cause: UnknownInput } {
  if (path === "")
    return {
      missing: "A file is sought by an empty name",
      cause: { why: "a file without a name", remedy: GIVE_ARGUMENTS, cure: "arguments" },
    };
  return {
    missing: `${quoted(path)} was not found`,
    cause: { why: `the absent file ${quoted(path)}`, remedy: GIVE_DIRECTORY, cure: "file" },
  };
}

type Node = Content | "directory" | "absent";

export interface OpenFile {
  content: Content;
  appends?: boolean;
  /** Where the run of writes that is under way has got to. */
  writing?: { offset: number | undefined };
}

function keyOf(path: string): string {
  return posix.normalize(path).replace(/(?<=.)\/$/, "");
}

export class FileSystem {
  /** The absolute paths of the files on disk that the program opened for reading. */
  readonly inputs = new Set<string>();
  readonly probes = new Map<string, InputEntry>();
  /** The paths that did not open for reading, or were not there when the program looked. */
  readonly absent = new Set<string>();
  /** What the disk has cost so far, in bytes. */
  work = 0;
  private readonly nodes = new Map<string, Node>();
  /** Two spellings of one file on disk share its content. */
  private readonly onDisk = new Map<string, Content>();
  private readonly handles = new Map<number, OpenFile>();
  private nextHandle = FIRST_HANDLE;

  constructor(
    private readonly files: InputFiles,
    private readonly absentFilesOpen: boolean,
    private readonly note: (message: string, cure: UnknownInput["cure"]) => void,
  ) {}

  /** An unknown path is a file that opens, of unknown content. */
  open(path: string | undefined, mode: number): number {
    if (path === undefined) return this.handleFor(Content.ofUnknown({ why: "a file whose name is not known", inherited: true }));
    const key = keyOf(path);
    if (key === "/dev/stdin") return STANDARD_INPUT;
    if (key === "/dev/null" || key === "/dev/stdout" || key === "/dev/stderr") return this.handleFor(new Content());
    const creates = (mode & MODE.create) !== 0;
    let node = creates ? this.nodeAt(path, false) : this.expectedAt(path);
    if (node === "directory") return mode & MODE.write ? -ERRNO.isDirectory : this.handleFor(new Content());
    if (node === "absent" && (!creates || path === "")) return -ERRNO.noEntry;
    const refusal = node === "absent" ? this.folderError(path) : 0;
    if (refusal) return -refusal;
    if (node === "absent") this.nodes.set(key, (node = new Content()));
    else if (mode & MODE.exclusive) return -ERRNO.exists;
    if (mode & MODE.truncate) node.truncate();
    if (mode & MODE.read) this.noteInput(node);
    node.writable ||= (mode & MODE.write) !== 0;
    return this.handleFor(node, (mode & MODE.append) !== 0);
  }

  fileOf(handle: number): OpenFile | undefined {
    if (handle === STANDARD_INPUT && !this.handles.has(handle)) this.handles.set(handle, { content: this.standardInput() });
    return this.handles.get(handle);
  }

  status(path: string): number {
    const node = this.expectedAt(path);
    return node === "absent" ? 0 : node === "directory" ? 2 : 1;
  }

  /** The names in a directory; minus `errno`; or why they are not known. */
  list(path: string): string[] | number | UnknownInput {
    const node = this.expectedAt(path);
    if (node === "absent") return -ERRNO.noEntry;
    return node === "directory" ? this.namesIn(path) : (node.unknown ?? -ERRNO.notDirectory);
  }

  /** The first place where a relative path is tried. It need not exist. */
  workingDirectory(): string {
    return this.probe(".").tried[0] ?? "/";
  }

  makeDirectory(path: string): number {
    if (this.nodeAt(path, false) !== "absent") return -ERRNO.exists;
    const refusal = this.folderError(path);
    if (refusal) return -refusal;
    this.nodes.set(keyOf(path), "directory");
    return 0;
  }

  /** An empty target removes. */
  move(path: string, target: string): number {
    const node = this.nodeAt(path, false);
    if (node === "absent") return -ERRNO.noEntry;
    const names = node === "directory" ? this.namesIn(path) : [];
    if (target === "" && names.length > 0) return -ERRNO.notEmpty;
    if (target !== "" && keyOf(target).startsWith(`${keyOf(path)}/`)) return -ERRNO.notEmpty;
    for (const name of names) this.move(`${path}/${name}`, `${target}/${name}`);
    this.nodes.set(keyOf(path), "absent");
    if (target !== "") this.nodes.set(keyOf(target), node);
    return 0;
  }

  /** Why nothing can be created at a path, as `errno`; or 0. */
  private folderError(path: string): number {
    const folder = posix.dirname(keyOf(path));
    // The working directory need not exist, and a folder that may not be looked at is taken to.
    if (/^[./]+$/.test(folder) || folder === this.workingDirectory()) return 0;
    if (!this.nodes.has(folder) && this.probe(folder).kind === "refused") return 0;
    const node = this.nodeAt(folder, false);
    if (node !== "absent") return node === "directory" || node.unknown ? 0 : ERRNO.notDirectory;
    if (this.nodes.has(folder)) return ERRNO.noEntry;
    this.absent.add(folder);
    const outcome = this.absentFilesOpen ? "The program gives up without it, so it is taken to exist" : "Nothing can be created in it";
    this.note(`The folder ${quoted(folder)} was not found. ${outcome}. ${GIVE_DIRECTORY}`, "file");
    return this.absentFilesOpen ? 0 : ERRNO.noEntry;
  }

  private namesIn(path: string): string[] {
    const entry = this.probe(path);
    this.work += PROBE_WORK + this.nodes.size;
    const names = new Set(entry.kind === "directory" ? this.files.list(entry.path) : []);
    const directory = keyOf(path);
    for (const [key, node] of this.nodes) {
      if (key === directory || posix.dirname(key) !== directory) continue;
      if (node === "absent") names.delete(posix.basename(key));
      else names.add(posix.basename(key));
    }
    return [...names].sort();
  }

  private noteInput(content: Content): Content {
    if (content.path !== undefined) this.inputs.add(content.path);
    return content;
  }

  private handleFor(content: Content, appends = false): number {
    this.handles.set(this.nextHandle, { content, appends });
    return this.nextHandle++;
  }

  private probe(path: string): InputEntry {
    let entry = this.probes.get(path);
    if (entry) return entry;
    this.probes.set(path, (entry = this.files.find(path)));
    this.work += PROBE_WORK;
    return entry;
  }

  /** What is at a path where the program looks for something. */
  private expectedAt(path: string): Node {
    const node = this.nodeAt(path, true);
    if (node !== "absent" || this.nodes.has(keyOf(path))) return node;
    this.absent.add(path);
    const { cause, missing } = absenceOf(path);
    const outcome = this.absentFilesOpen
      ? ". The program gives up without it, so it opens with unknown content."
      : ", so the program runs without it.";
    this.note(`${missing}${outcome} ${cause.remedy}`, cause.cure);
    return this.absentFilesOpen ? Content.ofUnknown(cause) : node;
  }

  private nodeAt(path: string, reading: boolean): Node {
    const own = this.nodes.get(keyOf(path));
    if (own) return own;
    const entry = this.probe(path);
    if (entry.kind === "absent" || entry.kind === "directory") return entry.kind;
    if (entry.kind === "file") return this.fileOnDisk(entry.path, entry.bytes, path);
    if (reading) this.note(`${quoted(path)} ${entry.reason}, so it is not read and its content is unknown. ${entry.remedy}`, "file");
    const refused = Content.ofUnknown({ why: `the unread file ${quoted(path)}`, remedy: entry.remedy, cure: "file" });
    if (!reading) this.nodes.set(keyOf(path), refused);
    return refused;
  }

  private fileOnDisk(path: string, bytes: number, spelling: string): Content {
    let content = this.onDisk.get(path);
    if (content) return content;
    content = new Content(bytes, () => {
      const read = this.files.read(path);
      this.work += read?.length ?? 0;
      return read ?? { why: `the unreadable file ${quoted(spelling)}`, remedy: "Check its permissions." };
    });
    content.path = path;
    this.onDisk.set(path, content);
    return content;
  }

  private standardInput(): Content {
    const path = this.files.standardInput;
    if (path === undefined) return Content.ofUnknown(NO_STANDARD_INPUT);
    const node = this.nodeAt(path, true);
    if (node instanceof Content) return this.noteInput(node);
    this.note(
      `Standard input is unknown, since ${quoted(path)} ${node === "absent" ? "was not found" : "is a directory"}. ${GIVE_STDIN}`,
      "stdin",
    );
    return Content.ofUnknown(NO_STANDARD_INPUT);
  }
}

import { LIMITS } from "../../base/limits";
import type { IncludeResult } from "../../preprocess/unit";
import { BoundedMap } from "./bounded-map";
import {
  type DirectoryEntry,
  type FileKind,
  NOT_REGULAR,
  readDirectory,
  readText,
  realPathOf,
  type Status,
  statusOf,
  TOO_LARGE,
} from "./disk";
import { isBuildFile } from "./paths";

const CACHED_CHARACTERS = 48 * 2 ** 20;
const CACHED_DIRECTORY_ENTRIES = 300_000;
const CACHED_RESULTS = 2000;
/** A file this fresh may change again without changing its stamp. */
const CLOCK_TICK_MS = 2000;
/** A result that took this many looks at the disk is trusted for a while, so that typing stays quick in a large tree. */
const COSTLY_LOOKS = 1500;
const TRUSTED_MS = 10_000;

interface Snapshot<Value> {
  value: Value;
  stamp: string;
  epoch: number;
  settled: boolean;
}

interface Derived {
  value: unknown;
  epoch: number;
  /** Each says whether something that the value was made from is still so. Absent if that was not recorded. */
  checks: (() => boolean)[] | undefined;
  trustedUntil: number;
  generation: number;
}

const MISSING: IncludeResult = { kind: "missing" };

/** The disk with unsaved text laid over it. Between two calls of `refresh`, a path is looked at only once. */
export class FileStore {
  private readonly overlays = new Map<string, IncludeResult>();
  private overlayByIdentity: Map<string, string> | undefined;
  private readonly generated = new BoundedMap<IncludeResult>(CACHED_RESULTS);
  /** Generated files whose copies on disk do not count. */
  private readonly stale = new Set<string>();
  private readonly statuses = new Map<string, Status>();
  private readonly identities = new Map<string, string>();
  private readonly texts = new BoundedMap<Snapshot<IncludeResult>>(CACHED_CHARACTERS);
  private readonly listings = new BoundedMap<Snapshot<DirectoryEntry[]>>(CACHED_DIRECTORY_ENTRIES);
  private readonly derived = new BoundedMap<Derived>(CACHED_RESULTS);
  private recording: Map<string, () => boolean> | undefined;
  private epoch = 0;
  /** Counts the changes that are known to have happened, after which nothing is taken on trust. */
  private generation = 0;
  private looks = 0;

  refresh(somethingChanged: boolean): void {
    this.epoch++;
    if (somethingChanged) this.generation++;
    this.statuses.clear();
    this.identities.clear();
    this.overlayByIdentity = undefined;
  }

  setOverlay(file: string, text: string | undefined): void {
    const earlier = this.overlays.get(file);
    if (earlier?.kind === "file" && earlier.source.text === text) return;
    if (text === undefined) this.overlays.delete(file);
    else if (text.length > LIMITS.fileBytes) this.overlays.set(file, { kind: "refused", reason: TOO_LARGE });
    else this.overlays.set(file, { kind: "file", source: { path: file, text }, identity: realPathOf(file) ?? file });
    this.refresh(isBuildFile(file));
  }

  /** A header that the build would write. It stands in until the real one exists, or even then if that is stale. */
  setGenerated(file: string, text: string, isStaleOnDisk = false): void {
    if (isStaleOnDisk) this.stale.add(file);
    else this.stale.delete(file);
    const earlier = this.generated.get(file);
    if (earlier?.kind !== "file" || earlier.source.text !== text) this.generated.set(file, { kind: "file", source: { path: file, text } });
  }

  /** The same for all paths that lead to one file. */
  identity(file: string): string {
    let identity = this.identities.get(file);
    if (identity === undefined) this.identities.set(file, (identity = realPathOf(file) ?? file));
    return identity;
  }

  /** The path under which the editor has this file open, if that differs through a link or by letter case. */
  openPath(file: string): string {
    if (this.overlays.size === 0 || this.overlays.has(file)) return file;
    this.overlayByIdentity ??= new Map([...this.overlays.keys()].map((open) => [this.identity(open), open]));
    return this.overlayByIdentity.get(this.identity(file)) ?? file;
  }

  kind(file: string): FileKind {
    return this.observe("kind", file, () => (this.overlays.has(file) ? "file" : this.status(file).kind));
  }

  read(file: string): IncludeResult {
    return this.observe("read", file, () => this.overlays.get(file) ?? this.readFromDisk(file));
  }

  text(file: string): string | undefined {
    const result = this.read(file);
    return result.kind === "file" ? result.source.text : undefined;
  }

  list(directory: string): readonly DirectoryEntry[] {
    const same = (a: DirectoryEntry[], b: DirectoryEntry[]): boolean =>
      a.length === b.length && a.every((entry, index) => entry.name === b[index].name && entry.kind === b[index].kind);
    return this.observe("list", directory, () =>
      this.snapshot(
        this.listings,
        directory,
        () => readDirectory(directory),
        same,
        (entries) => entries.length + 5,
      ),
    );
  }

  /** Keeps what `compute` returns until a file that it looked at changes. It must not call `memo` or `cached`. */
  memo<Value>(key: string, compute: () => Value): Value {
    return this.derive(key, compute, true);
  }

  /** Keeps what `compute` returns until the next refresh, or for a few seconds if it looked at a great many files. */
  cached<Value>(key: string, compute: () => Value): Value {
    return this.derive(key, compute, false);
  }

  private derive<Value>(key: string, compute: () => Value, record: boolean): Value {
    let entry = this.derived.get(key);
    if (entry && (entry.epoch === this.epoch || (entry.generation === this.generation && Date.now() < entry.trustedUntil))) {
      return entry.value as Value;
    }
    const looksBefore = this.looks;
    if (!entry?.checks?.every((holds) => holds())) {
      const outer = this.recording;
      const recording = (this.recording = record ? new Map<string, () => boolean>() : undefined);
      try {
        entry = { value: compute(), checks: recording && [...recording.values()], epoch: 0, generation: 0, trustedUntil: 0 };
      } finally {
        this.recording = outer;
      }
    }
    const isCostly = (entry.checks?.length ?? this.looks - looksBefore) > COSTLY_LOOKS;
    this.derived.set(key, {
      ...entry,
      epoch: this.epoch,
      generation: this.generation,
      trustedUntil: isCostly ? Date.now() + TRUSTED_MS : 0,
    });
    return entry.value as Value;
  }

  private observe<Value>(aspect: string, file: string, look: () => Value): Value {
    const value = look();
    this.recording?.set(aspect + file, () => look() === value);
    return value;
  }

  private status(file: string): Status {
    let status = this.statuses.get(file);
    if (!status) {
      this.looks++;
      this.statuses.set(file, (status = statusOf(file)));
    }
    return status;
  }

  private readFromDisk(file: string): IncludeResult {
    const { kind } = this.status(file);
    if (kind === "missing" || kind === "directory" || this.stale.has(file)) return this.generated.get(file) ?? MISSING;
    const open = this.overlays.get(this.openPath(file));
    const load = (): IncludeResult => {
      const content = kind === "special" ? { reason: NOT_REGULAR } : readText(file);
      if ("reason" in content) return { kind: "refused", reason: content.reason };
      return { kind: "file", source: { path: file, text: content.text }, identity: this.identity(file) };
    };
    if (open) return open.kind === "file" ? { ...open, source: { path: file, text: open.source.text } } : open;
    const same = (a: IncludeResult, b: IncludeResult): boolean =>
      a.kind === "file" && b.kind === "file" && a.source.text === b.source.text && a.identity === b.identity;
    return this.snapshot(this.texts, file, load, same, (result) => 500 + (result.kind === "file" ? result.source.text.length : 0));
  }

  /** A value that has not changed stays the same object, which is what later caches go by. */
  private snapshot<Value>(
    cache: BoundedMap<Snapshot<Value>>,
    file: string,
    load: () => Value,
    same: (a: Value, b: Value) => boolean,
    weigh: (value: Value) => number,
  ): Value {
    const { stamp, modified } = this.status(file);
    const earlier = cache.get(file);
    if (earlier?.stamp === stamp && (earlier.settled || earlier.epoch === this.epoch)) return earlier.value;
    const settled = Math.abs(Date.now() - modified) > CLOCK_TICK_MS;
    const loaded = load();
    const value = earlier && same(earlier.value, loaded) ? earlier.value : loaded;
    cache.set(file, { value, stamp, epoch: this.epoch, settled }, weigh(value));
    return value;
  }
}

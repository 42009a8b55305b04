// Saves a translation unit as bytes that load far faster than its source parses. The build does so with the prelude.
// The bytes are a series of JSON chunks. Bodies, deferred declarations and bulky fields are chunks of their own, decoded on first use.
import type { Declaration, DeclarationList, DeferredDeclarations, FunctionBody, Statement, TranslationUnit } from "./ast";
import { Body } from "./body";
import { LazyBody } from "./lazy-body";

/** The offsets of a chunk's first byte and of the byte after its last. */
type Address = [start: number, end: number];
type Path = (string | number)[];

/** Something that a chunk leaves out of the object at `path`. */
type Link = { path: Path } & ({ key: string; field: Address } | { body: Address; identifiers: Address } | DeferredLink);

/** Each name has a chunk of declarations, at the same index. */
interface DeferredLink {
  names: readonly string[];
  groups: Address[];
}

interface Chunk {
  value: unknown;
  links: Link[];
}

/** The last bytes hold the offset of the unit's own chunk. */
const TRAILER_BYTES = 4;

/** Fields that are not needed to declare a name. */
const BULKY_FIELDS = new Set(["members", "bases", "parameters", "type", "initializer", "requires", "condition"]);

function isBulky(owner: object, key: string, field: unknown): boolean {
  return "templates" in owner && BULKY_FIELDS.has(key) && !(Array.isArray(field) && field.length === 0);
}

export function saveUnit(unit: TranslationUnit): Uint8Array {
  const chunks: Buffer[] = [];
  let length = 0;

  function write(value: unknown): Address {
    const links: Link[] = [];
    const chunk: Chunk = { value: withoutLinked(value, [], links), links };
    const bytes = Buffer.from(JSON.stringify(chunk));
    chunks.push(bytes);
    length += bytes.length;
    return [length - bytes.length, length];
  }

  function writeDeferred({ names, declarationsOf }: DeferredDeclarations): DeferredLink {
    return { names, groups: names.map((name) => write(declarationsOf(name))) };
  }

  function withoutLinked(value: unknown, path: Path, links: Link[]): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((element, index) => withoutLinked(element, [...path, index], links));
    const copy: Record<string, unknown> = {};
    for (const [key, field] of Object.entries(value)) {
      if (isBulky(value, key, field)) links.push({ path, key, field: write(field) });
      else if (key === "deferred") links.push({ path, ...writeDeferred(field) });
      else if (field instanceof Body || field instanceof LazyBody)
        links.push({ path, body: write(field.parse()), identifiers: write([...field.identifiers()]) });
      else copy[key] = withoutLinked(field, [...path, key], links);
    }
    return copy;
  }

  const trailer = Buffer.alloc(TRAILER_BYTES);
  trailer.writeUInt32LE(write(unit)[0]);
  return Buffer.concat([...chunks, trailer]);
}

/** A design needs little of the prelude, so its bytes may stay on disk until they are asked for. */
export interface Snapshot {
  readonly length: number;
  subarray(start: number, end: number): Uint8Array;
}

export function loadUnit(snapshot: Snapshot): TranslationUnit {
  function bytesAt(start: number, end: number): Buffer {
    const { buffer, byteOffset, byteLength } = snapshot.subarray(start, end);
    return Buffer.from(buffer, byteOffset, byteLength);
  }

  function read<T>([start, end]: Address): T {
    const { value, links } = JSON.parse(bytesAt(start, end).toString()) as Chunk;
    for (const link of links) {
      const owner = link.path.reduce((node, key) => (node as Record<string, unknown>)[key], value) as Partial<DeclarationList> & {
        body?: FunctionBody;
      };
      if ("key" in link) Object.defineProperty(owner, link.key, { enumerable: true, get: once(() => read(link.field)) });
      else if ("groups" in link) owner.deferred = readDeferred(link);
      else
        owner.body = new Body(
          () => read<string[]>(link.identifiers),
          once(() => read<Statement>(link.body)),
        );
    }
    return value as T;
  }

  function readDeferred({ names, groups }: DeferredLink): DeferredDeclarations {
    const decoded: Declaration[][] = [];
    const groupAt = (index: number): Declaration[] => (decoded[index] ??= read(groups[index]));
    return { names, declarationsOf: (name) => groupAt(names.indexOf(name)) };
  }

  const end = snapshot.length - TRAILER_BYTES;
  return read([bytesAt(end, snapshot.length).readUInt32LE(), end]);
}

function once<T>(compute: () => T): () => T {
  let result: T | undefined;
  return () => (result ??= compute());
}

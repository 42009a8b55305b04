import { HOST, type Design, type Pipe, type Place } from "../../../server/src/report/report";
import type { Cursor } from "../messages";

/** By name, so that it outlives an edit. A side is a kernel or the host. An array, or a template's source, gives several names. */
export interface Selection {
  kind: "side" | "pipe";
  names: string[];
}

export function overlaps(a: Selection | undefined, b: Selection | undefined): boolean {
  return a !== undefined && a.kind === b?.kind && a.names.some((name) => b.names.includes(name));
}

/** Without the names that the design no longer has. */
export function validSelection(design: Design, selection: Selection | undefined): Selection | undefined {
  if (!selection) return undefined;
  const known = new Set(
    selection.kind === "pipe" ? design.pipes.map(({ name }) => name) : [HOST, ...design.kernels.map(({ name }) => name)],
  );
  const names = selection.names.filter((name) => known.has(name));
  return names.length > 0 ? { ...selection, names } : undefined;
}

export function holds(place: Place, at: Cursor): boolean {
  if (place.file !== at.file || at.line < place.line || at.line > place.endLine) return false;
  return (at.line > place.line || at.column >= place.column) && (at.line < place.endLine || at.column <= place.endColumn);
}

/** The call under the cursor; else the pipe that is called or declared on its line; else the kernel around it. */
export function selectionAt(design: Design, cursor: Cursor): Selection | undefined {
  const onLine = (place: Place): boolean => place.file === cursor.file && place.line === cursor.line;
  const inside = (place: Place): boolean => holds(place, cursor);
  const size = (place: Place): number => (place.endLine - place.line) * 1000 + place.endColumn - place.column;

  // In `Out::write(In::read())` the innermost call counts.
  const innermost = Math.min(...design.pipes.flatMap((pipe) => callSites(pipe).filter(inside).map(size)));
  const candidates: Selection[] = [
    select(
      "pipe",
      design.pipes.filter((pipe) => callSites(pipe).some((call) => inside(call) && size(call) === innermost)),
    ),
    select(
      "side",
      design.kernels.filter((kernel) => inside(kernel.place) && onLine(kernel.place)),
    ),
    select(
      "pipe",
      design.pipes.filter((pipe) => [pipe.place, ...pipe.aliases, ...callSites(pipe)].some(onLine)),
    ),
    select(
      "side",
      design.kernels.filter((kernel) => onLine(kernel.place) || inside(kernel.body)),
    ),
    { kind: "side", names: [...new Set(design.loops.filter(onLine).map((loop) => loop.kernel))] },
  ];
  return candidates.find(({ names }) => names.length > 0);
}

function callSites(pipe: Pipe): Place[] {
  return pipe.calls.flatMap((call) => [call, ...(call.wrappers ?? [])]);
}

export function select(kind: Selection["kind"], items: { name: string }[]): Selection {
  return { kind, names: items.map(({ name }) => name) };
}

/** Where a click on the selection leads. */
export function sourceOf(design: Design, { kind, names }: Selection): Place | undefined {
  if (kind === "pipe") return design.pipes.find(({ name }) => name === names[0])?.place;
  if (names[0] === HOST) return design.pipes.flatMap((pipe) => pipe.calls).find((call) => call.side === HOST);
  return design.kernels.find(({ name }) => name === names[0])?.body;
}

/** The files that hold a part of the design. */
export function filesOf(design: Design): Set<string> {
  const places = [
    ...design.kernels.flatMap((kernel) => [kernel.place, kernel.body]),
    ...design.pipes.flatMap((pipe) => [pipe.place, ...pipe.aliases, ...callSites(pipe)]),
    ...design.loops,
    ...design.missingHeaders,
  ];
  return new Set([design.entry, ...places.map((place) => place.file)]);
}

/** The kernels, or else the pipes, whose names are the text, or else hold it. Case and spaces do not count. */
export function findByName({ kernels, pipes }: Design, text: string): Selection | undefined {
  const plain = (name: string): string => name.replace(/\s+/g, "").toLowerCase();
  const wanted = plain(text);
  const tests = [({ name }: { name: string }) => plain(name) === wanted, ({ name }: { name: string }) => plain(name).includes(wanted)];
  const found = tests.flatMap((test) => [select("side", kernels.filter(test)), select("pipe", pipes.filter(test))]);
  return wanted ? found.find(({ names }) => names.length > 0) : undefined;
}

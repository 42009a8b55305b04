// Small hand-built reports for the view's tests.

export function place(line, column = 1, endColumn = column + 10, endLine = line) {
  return { file: "/designs/main.cpp", line, column, endLine, endColumn };
}

export function kernel(name, fields = {}) {
  return { name, kind: "single-task", launches: 1, place: place(900), body: place(900), ...fields };
}

/** `ends` is "Writer > Reader"; either may be empty. */
export function pipe(name, ends, fields = {}) {
  const [writers, readers] = ends.split(">").map((side) =>
    side
      .split(" & ")
      .map((each) => each.trim())
      .filter(Boolean),
  );
  return {
    name,
    id: name,
    dataType: "int",
    bits: 32,
    capacity: 8,
    kind: "kernel",
    writers,
    readers,
    place: place(800),
    aliases: [],
    calls: [],
    ...fields,
  };
}

export function link(name, writer, reader, fields = {}) {
  return pipe(name, ">", { writers: [writer], readers: [reader], ...fields });
}

export function traffic(fields = {}) {
  return { writes: 100, reads: 100, peakOccupancy: 1, meanOccupancy: 1, writerStall: 0, readerStall: 0, histogram: [], ...fields };
}

export function wait(side, on, pipeName?) {
  return { ...place(1), message: `${side} waits.`, side, on, pipe: pipeName };
}

export function hung(waits) {
  return { simulation: { outcome: "deadlock", cycles: 9, assumptions: [], waits } };
}

export function completed(cycles, fields = {}) {
  return { simulation: { outcome: "completed", cycles, assumptions: [], ...fields } };
}

/** It has every kernel that its pipes name. */
export function design(pipes, fields = {}) {
  const sides = new Set(pipes.flatMap(({ writers, readers }) => [...writers, ...readers]));
  const kernels = [...sides].filter((side) => side !== "host").map((name) => kernel(name));
  return {
    entry: "/designs/main.cpp",
    name: "main.cpp",
    target: "hardware",
    kernels,
    pipes,
    memories: [],
    loops: [],
    fences: [],
    missingHeaders: [],
    ...fields,
  };
}

/** A source that feeds `count` lanes, each `depth` kernels long, into one sink. */
export function lanes(count, depth = 1) {
  const name = (lane, stage) => (stage < 0 ? "Source" : stage === depth ? "Sink" : `Lane<${lane}, ${stage}>`);
  const stages = Array.from({ length: depth + 1 }, (_, stage) => stage);
  const pipesOf = (lane) => stages.map((stage) => link(`Link<${lane}, ${stage}>`, name(lane, stage - 1), name(lane, stage)));
  return design(Array.from({ length: count }, (_, lane) => pipesOf(lane)).flat());
}

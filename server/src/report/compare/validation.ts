// Checks what comparisons read of a report that comes from a file. Other fields may be anything.

/** A name that ends in `?` may be absent. A list gives the shape of its items, and a set the strings that are allowed. */
type Shape = "string" | "number" | Set<string> | [Shape] | { [field: string]: Shape };

const PLACE = { file: "string", line: "number", column: "number", "fingerprint?": "string" } as const;
const NOTE = { ...PLACE, message: "string" } as const;

const REPORT: Shape = {
  diagnostics: [{ ...NOTE, rule: "string", severity: new Set(["error", "warning", "info"]) }],
  designs: [
    {
      entry: "string",
      name: "string",
      "device?": "string",
      "buildStop?": NOTE,
      kernels: [
        {
          name: "string",
          "shortName?": "string",
          launches: "number",
          "activity?": { cycles: "number", starvedCycles: "number", blockedCycles: "number" },
        },
      ],
      pipes: [
        {
          name: "string",
          id: "string",
          bits: "number",
          capacity: "number",
          writers: ["string"],
          readers: ["string"],
          "traffic?": { writerStall: "number", readerStall: "number" },
        },
      ],
      loops: [{ ...PLACE, kernel: "string", ii: "number", reason: "string", "iterations?": "number", "expectedII?": "number" }],
      memories: [{ bits: "number", "replicates?": "number", "privateCopies?": "number" }],
      "simulation?": {
        outcome: new Set(["completed", "deadlock", "livelock", "inconclusive"]),
        cycles: "number",
        assumptions: [NOTE],
        "stopReason?": "string",
        "waits?": [NOTE],
        "bottleneck?": { ...NOTE, side: "string" },
      },
    },
  ],
};

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function* faultsOf(value: unknown, shape: Shape, where: string): Generator<string> {
  if (value === undefined) {
    yield `${where} is missing`;
  } else if (typeof shape === "string") {
    if (typeof value !== shape) yield `${where} is not a ${shape}`;
  } else if (shape instanceof Set) {
    if (!shape.has(value as string)) yield `${where} is not one of ${[...shape].join(", ")}`;
  } else if (Array.isArray(shape)) {
    if (!Array.isArray(value)) yield `${where} is not a list`;
    else for (const [index, item] of value.entries()) yield* faultsOf(item, shape[0], `${where}[${index}]`);
  } else if (!isObject(value)) {
    yield `${where} is not an object`;
  } else {
    for (const [field, inner] of Object.entries(shape)) {
      const name = field.replace("?", "");
      if (name === field || value[name] !== undefined) yield* faultsOf(value[name], inner, where ? `${where}.${name}` : name);
    }
  }
}

/** Why this is not a report, if it is not. */
export function faultOfReport(value: unknown): string | undefined {
  if (!isObject(value)) return "it does not hold a JSON object";
  if ("runs" in value) return "it is a SARIF log";
  if ("points" in value) return "it is the table of a sweep";
  if (value.schemaVersion === undefined) return "it has no schemaVersion";
  if (value.schemaVersion !== 1)
    return `its schemaVersion is ${JSON.stringify(value.schemaVersion).slice(0, 20)}, and this release reads 1`;
  return faultsOf(value, REPORT, "").next().value;
}

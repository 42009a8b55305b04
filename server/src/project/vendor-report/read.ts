// Reads the figures of one reports folder.
import path from "node:path";
import { groupBy } from "../../base/collections";
import type { ReportedAccess, ReportedKernel, ReportedLoop, ReportedMemory, ReportedPipe, VendorReport } from "../../base/vendor-report";
import { readText } from "../files/disk";
import { headOf, nodesOf, numberOf, placeOf, recordsIn, rootOf, tableOf, textOf, type Fields, type Node } from "./nodes";
import { BrokenReport, Sections, type Section } from "./sections";

const BLOCK = /\S*\.B\d+$/;
const PATH_STEP = /^([\d.]+) clock cycles? (.*?)(?: Operation)?(?: \(.*)?$/;
const LONGEST_TEXT = 120;

const nameOf = ({ fields }: Node): string => textOf(fields.name);
const blockOf = (node: Node): string | undefined =>
  /\.B\d+$/.test(nameOf(node)) ? BLOCK.exec(nameOf(node).slice(-LONGEST_TEXT))?.[0] : undefined;
const ofType = (nodes: Node[], type: string): Node[] => nodes.filter(({ fields }) => fields.type === type);

function pathOf(details: Fields[]): ReportedLoop["path"] {
  const steps = details.find(({ text }) => textOf(text).startsWith("Most critical loop feedback path"))?.details;
  return recordsIn(steps).flatMap(({ text }) => {
    const [, cycles, operation] = PATH_STEP.exec(textOf(text).slice(0, LONGEST_TEXT)) ?? [];
    return operation ? [{ operation, cycles: numberOf(cycles) ?? 0 }] : [];
  });
}

/** Unnamed kernels share the names of their blocks, so only a block that is the one of its name gives its calls. */
function pipeCallsOf(blocks: Node[] | undefined, instructions: Map<Node | undefined, Node[]>): ReportedLoop["pipeCalls"] {
  if (blocks?.length !== 1) return [];
  return (instructions.get(blocks[0]) ?? []).flatMap((node) => {
    const direction = /Pipe (Read|Write)$/.exec(nameOf(node))?.[1];
    const stage = numberOf(tableOf(node)["Start Cycle"]);
    return direction && stage !== undefined ? [{ direction: direction === "Read" ? "read" : "write", stage }] : [];
  });
}

function loopsOf(rows: Node[], kernels: Map<Node, ReportedKernel>, attributes: Node[], system: Node[]): ReportedLoop[] {
  const keyOf = (node: Node): string => `${blockOf(node)} ${placeOf(node)?.line}`;
  const schedules = groupBy(ofType(attributes, "loop"), keyOf);
  const blocks = groupBy(ofType(system, "bb"), blockOf);
  const instructions = groupBy(ofType(system, "inst"), ({ parent }) => parent);
  return rows.flatMap((row) => {
    // A fused loop has no line of its own: its figures hold for each loop that went into it.
    const node = nameOf(row) === "Fused subloop" && row.parent ? row.parent : row;
    const [place, kernel] = [placeOf(row), kernels.get(rootOf(row))];
    if (!place || !kernel || !node.parent || !blockOf(node)) return [];
    const [pipelined, ii, speculated] = Array.isArray(node.fields.data) ? node.fields.data : [];
    const details = recordsIn(node.fields.details);
    const { lt, af, mi } = schedules.get(keyOf(node))?.[0].fields ?? {};
    return {
      kernel,
      place,
      ii: pipelined === "Yes" ? numberOf(ii) || undefined : undefined,
      speculated: numberOf(speculated),
      latency: numberOf(lt),
      mhz: numberOf(af),
      interleaving: numberOf(mi),
      bottleneck:
        textOf(details.find(({ type }) => type === "brief")?.text)
          .slice(0, LONGEST_TEXT)
          .trim() || undefined,
      path: pathOf(details),
      pipeCalls: pipeCallsOf(blocks.get(blockOf(node)), instructions),
    };
  });
}

function memoriesOf(nodes: Node[]): ReportedMemory[] {
  return [...ofType(nodes, "memsys"), ...ofType(nodes, "romsys")].flatMap((node) => {
    const table = tableOf(node);
    const [banks, width, depth] = ["Number of banks", "Bank width (word size)", "Bank depth"].map((key) =>
      numberOf(table[key] ?? table[key.split(" (")[0]]),
    );
    if (!banks || !width || !depth) return [];
    const usage = textOf(table["Memory Usage"]);
    const count = numberOf(usage);
    return {
      kernel: nameOf(rootOf(node)),
      name: nameOf(node),
      banks,
      bankWidth: /bits/.test(textOf(table["Bank width (word size)"] ?? table["Bank width"])) ? width / 8 : width,
      depth,
      replicates: numberOf(table["Number of replicates"]) ?? 1,
      privateCopies: numberOf(table["Number of private copies"]) ?? 1,
      doublePumped: /double/i.test(textOf(table["Pump configuration"])),
      blocks: count === undefined ? undefined : { count, type: usage.includes("MLAB") ? "MLAB" : "M20K" },
    };
  });
}

/** The pipes, and the accesses to global memory. */
function connectionsOf(section: Section | undefined, nodes: Node[]): Pick<VendorReport, "pipes" | "accesses"> {
  const byId = new Map(nodes.map((node) => [node.fields.id, node]));
  const links = recordsIn(headOf(section).links);
  const [outgoing, incoming] = [groupBy(links, ({ from }) => from), groupBy(links, ({ to }) => to)];
  const sourcesOf = ({ fields }: Node): Node[] => incoming.get(fields.id)?.flatMap(({ from }) => byId.get(from) ?? []) ?? [];
  const targetsOf = ({ fields }: Node): Node[] => outgoing.get(fields.id)?.flatMap(({ to }) => byId.get(to) ?? []) ?? [];
  const kernelAt = ([end]: Node[]): string | undefined => end && nameOf(rootOf(end));

  const pipes = ofType(nodes, "pipe").flatMap((node): ReportedPipe[] => {
    const [bits, depth] = [numberOf(tableOf(node).Width), numberOf(tableOf(node).Depth)];
    return bits && depth !== undefined ? [{ writer: kernelAt(sourcesOf(node)), reader: kernelAt(targetsOf(node)), bits, depth }] : [];
  });
  const accesses = ofType(nodes, "inst").flatMap((node): ReportedAccess[] => {
    const direction = nameOf(node).toLowerCase();
    const { Type, Width, Latency } = tableOf(node);
    const [place, bits, latency] = [placeOf(node), numberOf(Width), numberOf(Latency)];
    if ((direction !== "load" && direction !== "store") || !place || !bits || latency === undefined) return [];
    const isGlobal = [...sourcesOf(node), ...targetsOf(node)].some((other) => nameOf(rootOf(other)) === "Global Memory");
    return isGlobal ? [{ kernel: nameOf(rootOf(node)), place, direction, style: textOf(Type), bits, latency }] : [];
  });
  return { pipes, accesses };
}

function fittedClockOf(sections: Sections, folder: string): number | undefined {
  const [summary] = recordsIn(recordsIn(headOf(sections.get("quartus")).quartusFitClockSummary)[0]?.nodes);
  const stated = numberOf(summary?.["kernel clock"] ?? summary?.clock);
  if (stated) return stated;
  const log = readText(path.join(folder, "..", "acl_quartus_report.txt"));
  return "text" in log ? numberOf(/Actual clock freq: *(\S+)/.exec(log.text)?.[1]) || undefined : undefined;
}

function sourcesOf(section: Section | undefined): Map<string, string> {
  const files = recordsIn(section && ("rows" in section ? section.rows : section.whole));
  return new Map(
    files.flatMap(({ absName, path: file, content }) => (typeof content === "string" ? [[textOf(absName ?? file), content]] : [])),
  );
}

/** Throws `BrokenReport`. */
export function readVendorReport(folder: string): VendorReport {
  const sections = new Sections(folder);
  const [info] = recordsIn(recordsIn(headOf(sections.get("info")).compileInfo)[0]?.nodes);
  const product = textOf(info?.product).slice(0, LONGEST_TEXT);
  if (product && !/sycl|oneapi|dpc/i.test(product)) throw new BrokenReport(`it was made by the ${product} compiler, not from SYCL`);
  const loopSection = sections.get("loops");
  if (!loopSection) throw new BrokenReport("it has no loop analysis: there is no loops.json, loops.ndjson or report_data.js in it");
  const rows = nodesOf(loopSection);
  const heads = rows.filter((row) => !row.parent && /^(Kernel|Task): /.test(nameOf(row)));
  const kernels = new Map(heads.map((row) => [row, { name: nameOf(row).replace(/^\w+: /, ""), place: placeOf(row) }]));
  if (kernels.size === 0) throw new BrokenReport("its loop analysis lists no kernel");

  const attributes = nodesOf(sections.get("loop_attr"));
  const systemSection = sections.get("mav");
  const system = nodesOf(systemSection);
  const bandwidths = ofType(nodesOf(sections.get("gmv")), "memsys").map(
    (node) => numberOf(tableOf(node)["Maximum bandwidth the BSP can deliver"]) ?? 0,
  );
  return {
    folder,
    compiler: /^[\d.]+/.exec(textOf(info?.version))?.[0],
    family: textOf(info?.family).slice(0, LONGEST_TEXT),
    targetMHz: numberOf(attributes[0]?.fields.fmax) || undefined,
    fittedMHz: fittedClockOf(sections, folder),
    peakMBps: bandwidths.reduce((sum, bandwidth) => sum + bandwidth, 0) || undefined,
    kernels: [...kernels.values()],
    loops: loopsOf(rows, kernels, attributes, system),
    memories: memoriesOf(nodesOf(sections.get("new_lmv"))),
    ...connectionsOf(systemSection, system),
    sources: sourcesOf(sections.get("file")),
  };
}

import { distinctBy, groupBy } from "../../base/collections";
import type { Memory } from "../../report/report";
import { count, plural } from "../format";
import { code, instanceTable, list, paragraphs, prose, table } from "./markdown";

const MOST_BANKS = 8;
const MOST_ELEMENTS = 6;
const MOST_IN_FULL = 3;

/** In a few words, for a hint or a row. */
export function memorySummary(memory: Memory): string {
  const { banks = 1, replicates = 1, blocks, blockType } = memory;
  if (memory.storage === "register") return "registers";
  const layout = plural(banks, "bank") + (replicates > 1 ? ` × ${count(replicates)} replicates` : "");
  return [layout, blocks !== undefined && blockType && plural(blocks, blockType), memory.stallFree === false && "arbitrated"]
    .filter(Boolean)
    .join(" · ");
}

function bankTable({ banks = 1, placement = [] }: Memory): string | undefined {
  if (banks < 2 || placement.length === 0) return undefined;
  const byBank = [...groupBy(placement, ({ bank }) => bank)].sort(([a], [b]) => a - b).slice(0, MOST_BANKS);
  const rows = byBank.map(([bank, elements]) => [
    String(bank),
    elements
      .slice(0, MOST_ELEMENTS)
      .map(({ element }) => code(element))
      .join(" "),
  ]);
  return table(["Bank", "First elements"], byBank.length < banks ? [...rows, ["…", ""]] : rows);
}

function accessLine({ reads = 0, writes = 0, stallFree, arbitration }: Memory): string {
  const accesses = `The busiest bank has ${plural(reads, "read")} and ${plural(writes, "write")} in a cycle`;
  if (stallFree !== false) return `${accesses}: **stall-free**.`;
  const cost = arbitration && arbitration.cycles > 1 ? `, so an iteration takes ${plural(arbitration.cycles, "cycle")}` : "";
  return `${accesses}: **arbitrated**${cost}.${arbitration?.cure ? ` ${prose(arbitration.cure)}` : ""}`;
}

function describe(memory: Memory): string {
  const {
    banks = 1,
    bankWidth,
    depth,
    bankBits = [],
    replicates = 1,
    privateCopies = 1,
    ports = 2,
    blocks,
    blockType,
    mergedWith = [],
  } = memory;
  const origin = memory.reported ? "(reported)" : "(inferred)";
  const source = (field: string): string => (memory.stated.includes(field) ? "(stated)" : origin);
  const storage = memory.storage === "register" ? "registers" : "on-chip RAM";
  const title = `**${code(memory.name)}** in ${code(memory.kernel)} · ${plural(memory.bits, "bit")} · ${storage} ${source("storage")}`;
  if (memory.storage === "register" || bankWidth === undefined) return title;
  const shape = `${plural(bankWidth, "byte")} wide ${source("bankWidth")} and ${plural(depth ?? 0, "word")} deep`;
  return paragraphs(
    title,
    list([
      `${plural(banks, "bank")} ${source("banks")}, ${shape}`,
      bankBits.length > 0 && `Bank-select bits: ${bankBits.join(", ")} ${source("bankBits")}`,
      `${memory.doublePumped ? "Double" : "Single"}-pumped ${source("doublePumped")}: ${plural(ports, "port")} on each replicate`,
      `${plural(replicates, "replicate")} of each bank ${origin}`,
      `${plural(privateCopies, "private copy", "private copies")} ${source("privateCopies")}`,
      mergedWith.length > 0 && `Merged with ${mergedWith.map(code).join(", ")} (stated)`,
      blocks !== undefined &&
        blockType &&
        `${memory.reported ? "In" : "About"} ${plural(blocks, blockType)}; the block type is ${source("blockType").slice(1, -1)}`,
    ]),
    accessLine(memory),
    bankTable(memory),
  );
}

/** `memories` are the instances of one declaration, or the members of one object. */
export function memoryHover(memories: Memory[]): string {
  const worstFirst = memories.toSorted((a, b) => Number(b.stallFree === false) - Number(a.stallFree === false));
  const inFull = distinctBy(worstFirst, (memory) => memory.name).slice(0, MOST_IN_FULL);
  const rows = worstFirst.map((memory) => [code(memory.name), code(memory.kernel), memorySummary(memory)]);
  return paragraphs(...inFull.map(describe), memories.length > inFull.length && instanceTable(["Memory", "Kernel", "Layout"], rows));
}

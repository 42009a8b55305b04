// Reads a board support package's board_spec.xml.
import { boardNamed, LAUNCH_MICROSECONDS, type Board } from "./boards";
import { deviceNamed } from "./devices";

const LONGEST_TAG = 2000;

function tagsNamed(xml: string, name: string): Record<string, string | undefined>[] {
  return [...xml.matchAll(new RegExp(`<${name}\\s([^<>]{0,${LONGEST_TAG}})>`, "g"))].map(([, attributes]) =>
    Object.fromEntries(
      [...attributes.matchAll(/(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)].map(([, key, double, single]) => [key, double ?? single]),
    ),
  );
}

function withoutComments(xml: string): string {
  const [first, ...rest] = xml.split("<!--");
  return first + rest.map((part) => (part.includes("-->") ? part.slice(part.indexOf("-->") + 3) : "")).join("");
}

/** The board, or why the text describes none. A board that PipeLens knows by its name keeps its measured latencies. */
export function boardOfSpec(text: string): Board | string {
  const xml = withoutComments(text);
  const [board] = tagsNamed(xml, "board");
  if (!board) return "it has no <board> element";
  if (!xml.includes("</board>")) return "it is cut short: </board> is missing";
  const memories = tagsNamed(xml, "global_mem");
  const memory =
    memories.find((each) => each.default === "1") ?? memories.find((each) => !/host/.test(each.allocation_type ?? "")) ?? memories[0];
  const peakMBps = Number(memory?.max_bandwidth);
  if (!(peakMBps > 0 && Number.isFinite(peakMBps))) return "it has no <global_mem> with a max_bandwidth";
  const name = board.name ?? "board";
  const known = boardNamed(name);
  const device = deviceNamed(tagsNamed(xml, "device")[0]?.device_model ?? "")?.name ?? known?.device;
  return { launchMicroseconds: LAUNCH_MICROSECONDS, ...known, name, device, peakMBps };
}

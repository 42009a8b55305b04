import { distinctBy } from "../../base/collections";
import type { Fence } from "../../report/report";
import { code, list, paragraphs } from "./markdown";

const MOST_INSTANCES = 8;

function describe({ kernel, order, scope, publishes, acquires, pairsWith }: Fence): string {
  const names = (allocations: string[]): string => allocations.map(code).join(", ");
  const partners = pairsWith.map((other) => `${code(other.kernel)} at ${code(`${other.file.split(/[\\/]/).at(-1)}:${other.line}`)}`);
  const handsOver = publishes.length + acquires.length > 0;
  return paragraphs(
    `**Fence** in ${code(kernel)} · ${order ? code(order) : "unknown order"} · ${scope ? `${code(scope)} scope` : "unknown scope"}`,
    list([
      publishes.length > 0 && `Publishes ${names(publishes)}: the stores before it reach the kernel that reads the next pipe write`,
      acquires.length > 0 && `Acquires ${names(acquires)}: the loads after it see what was stored before the word was written`,
      partners.length > 0 && `Pairs with the fence of ${partners.join(", and of ")}`,
      handsOver && partners.length === 0 && "Pairs with no fence: the other kernel needs one too",
      !handsOver && "It publishes and acquires no memory that a pipe hands over",
      !handsOver && order !== "relaxed" && "It still keeps the pipe calls on its two sides in order",
    ]),
  );
}

/** `fences` are the instances of one fence. */
export function fenceHover(fences: Fence[]): string {
  const instances = distinctBy(fences.map(describe), (text) => text);
  const rest = instances.length - MOST_INSTANCES;
  return paragraphs(...instances.slice(0, MOST_INSTANCES), rest > 0 && `It has ${rest} more instances.`);
}

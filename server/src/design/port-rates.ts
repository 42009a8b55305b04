// The comments that give the rate of the world outside a port: `pipelens: assume port-rate = 0.5`, or `back-pressure = 25%`.
import { isPortSetting, type DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import { spanKey, type TextRange } from "../base/offsets";
import { startsIn } from "../base/span";
import { bitsOf } from "../ir/layout";
import type { Pipe } from "./model";
import { userSpan } from "./sites";

const ASSUME = /^pipelens\s*:\s*assume\b(.*)$/s;
const SETTING = /^([\w-]+)\s*=\s*(\d*\.?\d+)\s*(%|[kMG]B\/s|)$/;
const BYTES_PER_SECOND: Record<string, number> = { "kB/s": 1e3, "MB/s": 1e6, "GB/s": 1e9 };
/** In cycles between two words. A run counts parts of a cycle in 32 bits. */
const LONGEST_INTERVAL = 8e6;

function isNamedOn(pipe: Pipe, line: TextRange): boolean {
  const { declarationSpan, aliasSpans } = pipe.definition;
  const spans = [declarationSpan, ...aliasSpans, ...pipe.uses.map(({ call, via }) => userSpan(call.span, via))];
  return spans.some((span) => startsIn(span, line));
}

function isPort({ kind, writers, readers }: Pipe): boolean {
  return kind !== "kernel" || writers.length === 0 || readers.length === 0;
}

/** The words that it moves in a cycle, or how to write the setting. */
function rateOf(setting: string, pipe: Pipe, clockMHz: number): number | string {
  const [, name, digits, unit] = SETTING.exec(setting) ?? [];
  const value = Number(digits) / (unit === "%" ? 100 : 1);
  if (setting.startsWith("back-pressure")) {
    const isShare = name !== undefined && !(unit in BYTES_PER_SECOND) && value < 1;
    return isShare
      ? 1 - value
      : "back-pressure is the share of cycles in which the other end is not ready, from 0 to below 1, such as 0.25 or 25%";
  }
  const bytes = Math.max(1, Math.ceil(bitsOf(pipe.definition.payload) / 8));
  const rate = unit in BYTES_PER_SECOND ? Math.min(1, (value * BYTES_PER_SECOND[unit]) / (bytes * clockMHz * 1e6)) : value;
  return rate > 0 && rate <= 1 ? rate : "port-rate is in words per cycle, above 0 and at most 1, or has a unit, such as 400 MB/s";
}

/** The cycles between two words at each port that has such a comment. Comments that cannot apply are added to `problems`. */
export function portIntervalsOf(
  pipes: readonly Pipe[],
  comments: readonly DirectiveComment[],
  clockMHz: number,
  problems: Problem[],
): Map<Pipe, number> {
  const intervals = new Map<Pipe, number>();
  for (const { text, span, appliesTo } of new Map(comments.map((comment) => [spanKey(comment.span), comment])).values()) {
    const ignore = (why: string): void =>
      void problems.push({ kind: "project", message: `This comment is ignored: ${why}.`, span, hidesDesign: false });
    for (const setting of (ASSUME.exec(text)?.[1] ?? "")
      .split(",")
      .map((each) => each.trim())
      .filter(isPortSetting)) {
      const ports = pipes.filter((pipe) => isPort(pipe) && isNamedOn(pipe, appliesTo));
      if (ports.length === 0) ignore("it belongs on the declaration or a call of a host pipe, an I/O pipe or a port");
      for (const port of ports) {
        const rate = rateOf(setting, port, clockMHz);
        if (typeof rate === "string") {
          ignore(rate);
          break;
        }
        intervals.set(port, Math.min(LONGEST_INTERVAL, Math.max(1 / rate, intervals.get(port) ?? 1)));
      }
    }
  }
  return intervals;
}

import { withCommas } from "../../base/english";
import { capitalized, nameOf, notesOn, oncePerPlace, pathTo, spanOf } from "../connections/wording";
import { defineRule, type Finding } from "../rule";
import { pair, reads } from "./examples";
import { words } from "./room";
import { tellEarlyEnd } from "./story";
import { WaitChains } from "./wait-chain";

export const pipeLeftover = defineRule({
  id: "pipe-leftover",
  severity: "warning",
  stage: "run",
  summary: "Words remain in a pipe when the program ends.",
  why: "The two ends disagree on the count. A pipe keeps its words from one launch to the next, so a later launch would read these first.",
  bad: pair(4, 100, reads(97)),
  good: pair(4, 100, reads(100)),
  check({ design, simulation }) {
    if (simulation?.run.outcome !== "completed") return [];
    const chains = new WaitChains(design, simulation.run, []);
    return oncePerPlace(
      design.pipes.flatMap((pipe): Finding[] => {
        const traffic = simulation.run.traffic.get(pipe);
        const [write, read] = (["write", "read"] as const).map((direction) => pipe.uses.find(({ call }) => call.direction === direction));
        if (!traffic?.leftover || !write || !read) return [];
        const end = chains.earlyEnd(read.side);
        const early = end?.unread === pipe && tellEarlyEnd(end);
        const message = early
          ? `${early.cause}, and nothing reads ${traffic.leftover === 1 ? "it" : "them"}. ${early.cure}.`
          : `${capitalized(write.side)} writes ${words(traffic.writes)} to ${pipe.name}, but ${nameOf(read.side)} reads ` +
            `${withCommas(traffic.reads)}, so ${words(traffic.leftover)} ${traffic.leftover === 1 ? "is" : "are"} left at the end. Make the two counts agree.`;
        return [{ at: spanOf(write), message, related: [...pathTo(write), ...notesOn(read)], pipes: [pipe] }];
      }),
    );
  },
});

import { defineRule } from "../rule";
import { pair, reads } from "./examples";
import { tellHang } from "./story";

export const deadlock = defineRule({
  id: "deadlock",
  severity: "error",
  stage: "run",
  summary: "The program hangs, however much room its pipes have.",
  why: "A blocking read waits until a word comes. If the word is never written, or its writer waits in turn, the host waits for ever.",
  bad: pair(4, 100, reads(101)),
  good: pair(4, 100, reads(100)),
  check(context) {
    const { simulation } = context;
    return simulation?.run.outcome === "deadlock" && simulation.hang?.curable === false
      ? [tellHang(context, simulation.run, simulation.hang)]
      : [];
  },
});

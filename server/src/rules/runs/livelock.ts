import { defineRule } from "../rule";
import { pair } from "./examples";
import { tellHang } from "./story";

const POLL = `for (int received = 0; received < 10;) {
      bool valid;
      Data::read(valid);
      if (valid) received++;
    }`;

export const livelock = defineRule({
  id: "livelock",
  severity: "warning",
  stage: "run",
  summary: "Polling that can never succeed keeps the program from ending.",
  why: "A non-blocking call never stalls, but a loop that repeats it until it succeeds hangs just the same if it never can.",
  bad: pair(4, 9, POLL),
  good: pair(4, 10, POLL),
  check(context) {
    const { simulation } = context;
    return simulation?.run.outcome === "livelock" && simulation.hang ? [tellHang(context, simulation.run, simulation.hang)] : [];
  },
});

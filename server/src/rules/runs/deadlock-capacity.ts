import { defineRule } from "../rule";
import { pair, reads } from "./examples";
import { tellHang } from "./story";

export const deadlockCapacity = defineRule({
  id: "deadlock-capacity",
  severity: "warning",
  stage: "run",
  summary: "The program hangs at the declared capacities, and more room would cure it.",
  why:
    "A blocking write waits while its pipe is full. The emulator ignores capacities, so it hides this hang; the compiler may add room, " +
    "so hardware may or may not show it.",
  bad: pair(4, 100, reads(100), "q.wait();"),
  good: pair(100, 100, reads(100), "q.wait();"),
  check(context) {
    const { simulation } = context;
    const hang = simulation?.hang;
    return simulation?.run.outcome === "deadlock" && hang && hang.curable !== false ? [tellHang(context, simulation.run, hang)] : [];
  },
});

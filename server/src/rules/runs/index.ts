import type { Rule } from "../rule";
import { deadlock } from "./deadlock";
import { deadlockCapacity } from "./deadlock-capacity";
import { livelock } from "./livelock";
import { pipeCountMismatch } from "./pipe-count-mismatch";
import { pipeLeftover } from "./pipe-leftover";
import { pipeUndersized } from "./pipe-undersized";
import { runInconclusive } from "./run-inconclusive";

export const RUN_RULES: readonly Rule[] = [
  deadlock,
  deadlockCapacity,
  livelock,
  pipeLeftover,
  pipeCountMismatch,
  pipeUndersized,
  runInconclusive,
];

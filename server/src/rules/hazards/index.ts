import type { Rule } from "../rule";
import { arrayOutOfBounds } from "./array-out-of-bounds";
import { ivdepViolated } from "./ivdep-violated";
import { launchRace } from "./launch-race";
import { memoryOversized } from "./memory-oversized";

export const HAZARD_RULES: Rule[] = [arrayOutOfBounds, ivdepViolated, launchRace, memoryOversized];

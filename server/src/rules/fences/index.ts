import type { Rule } from "../rule";
import { fenceMissing } from "./fence-missing";
import { fenceOrder } from "./fence-order";
import { fenceScope } from "./fence-scope";
import { fenceScopeSystem } from "./fence-scope-system";
import { pipeOrder } from "./pipe-order";

export const FENCE_RULES: Rule[] = [fenceMissing, fenceOrder, fenceScope, fenceScopeSystem, pipeOrder];

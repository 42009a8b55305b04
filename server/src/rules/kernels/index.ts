import type { Rule } from "../rule";
import { kernelAttribute } from "./kernel-attribute";
import { kernelName } from "./kernel-name";
import { kernelProperty } from "./kernel-property";
import { kernelRestriction } from "./kernel-restriction";
import { staticAssertion } from "./static-assertion";

export const KERNEL_RULES: Rule[] = [kernelRestriction, kernelName, kernelAttribute, kernelProperty, staticAssertion];

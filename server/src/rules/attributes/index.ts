import type { Rule } from "../rule";
import { attributeUnknown } from "./attribute-unknown";
import { deviceGlobalRegister } from "./device-global-register";
import { loopAttribute } from "./loop-attribute";
import { memoryArbitration } from "./memory-arbitration";
import { memoryAttributeArgument } from "./memory-attribute-argument";
import { memoryAttributeConflict } from "./memory-attribute-conflict";
import { memoryAttributeDuplicate } from "./memory-attribute-duplicate";
import { memoryAttributeIgnored } from "./memory-attribute-ignored";
import { memoryAttributeOverridden } from "./memory-attribute-overridden";
import { memoryAttributePlacement } from "./memory-attribute-placement";
import { memoryMerge } from "./memory-merge";

export const ATTRIBUTE_RULES: Rule[] = [
  memoryAttributeArgument,
  memoryAttributeConflict,
  memoryAttributePlacement,
  memoryAttributeDuplicate,
  memoryAttributeIgnored,
  memoryAttributeOverridden,
  memoryMerge,
  memoryArbitration,
  deviceGlobalRegister,
  loopAttribute,
  attributeUnknown,
];

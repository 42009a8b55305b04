import type { Rule } from "../rule";
import { attributeUnknown } from "./names/attribute-unknown";
import { deviceGlobalRegister } from "./memory/device-global-register";
import { loopAttribute } from "./loops/loop-attribute";
import { memoryArbitration } from "./memory/memory-arbitration";
import { memoryAttributeArgument } from "./memory/memory-attribute-argument";
import { memoryAttributeConflict } from "./memory/memory-attribute-conflict";
import { memoryAttributeDuplicate } from "./memory/memory-attribute-duplicate";
import { memoryAttributeIgnored } from "./memory/memory-attribute-ignored";
import { memoryAttributeOverridden } from "./memory/memory-attribute-overridden";
import { memoryAttributePlacement } from "./memory/memory-attribute-placement";
import { memoryMerge } from "./memory/memory-merge";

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

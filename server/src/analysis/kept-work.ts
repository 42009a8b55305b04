import { HardwareCache } from "../design/hardware-cache";
import { RevisableElaboration } from "../elaborate/revision/revision";
import type { TranslationUnit } from "../syntax/ast";

/** What one analysis of a design leaves for the next, after an edit. The next one revises it in place, which ends the earlier one. */
export class KeptWork {
  /** By the path of the unit. */
  readonly trees = new Map<string, TranslationUnit>();
  readonly elaboration = new RevisableElaboration();
  readonly hardware = new HardwareCache();
}

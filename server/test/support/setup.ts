import { expect } from "vitest";
import { Anchor, spanKey } from "../../src/base/offsets";

// An anchor's offsets are private, so any two in one file would otherwise count as equal.
expect.addEqualityTesters([(a, b) => (a instanceof Anchor && b instanceof Anchor ? spanKey(a) === spanKey(b) : undefined)]);

// What a memory's attributes fix. An argument that is illegal or unknown fixes nothing.
import type { Attribute } from "../../ir/attributes";
import { findAttribute, integersOf, statedInteger, stringsOf } from "../datapath/attributes";
import { isPowerOfTwo } from "../datapath/linear";
import type { Device } from "../target/devices";

export interface Constraints {
  width?: number;
  banks?: number;
  lowBit?: number;
  doublePumped?: boolean;
  prefersDoublePumping?: boolean;
  maxReplicates?: number;
  simpleDualPort?: boolean;
  powerOfTwoDepth?: boolean;
  blockType?: "M20K" | "MLAB";
}

const HIGHEST_BANK_BIT = 40;

function powerOfTwo(attributes: readonly Attribute[], name: string): number | undefined {
  const value = statedInteger(attributes, name, 1);
  return value !== undefined && isPowerOfTwo(value) ? value : undefined;
}

export function constraintsOf(attributes: readonly Attribute[], device: Device): Constraints {
  const has = (name: string): boolean => findAttribute(attributes, name) !== undefined;
  const bits = integersOf(findAttribute(attributes, "bank_bits"));
  const hasBits = bits.length > 0 && bits.length <= HIGHEST_BANK_BIT && bits.every((bit) => bit >= 0 && bit <= HIGHEST_BANK_BIT);
  const [kind] = stringsOf(findAttribute(attributes, "fpga_memory"));
  return {
    width: powerOfTwo(attributes, "bankwidth"),
    banks: hasBits ? 2 ** bits.length : powerOfTwo(attributes, "numbanks"),
    lowBit: hasBits ? Math.min(...bits) : undefined,
    doublePumped: has("singlepump") ? false : has("doublepump") ? true : undefined,
    prefersDoublePumping: device.doublePumps,
    maxReplicates: statedInteger(attributes, "max_replicates", 1),
    simpleDualPort: has("simple_dual_port"),
    powerOfTwoDepth: statedInteger(attributes, "force_pow2_depth", 0) !== 0,
    blockType: kind === "MLAB" ? "MLAB" : kind === "BLOCK_RAM" ? "M20K" : undefined,
  };
}

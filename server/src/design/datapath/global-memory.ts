// Addresses as linear forms in bytes, and the loads and stores that leave the kernel.
import type { Expression, Place } from "../../ir/code";
import { layoutOf } from "../../ir/layout";
import { userSpan } from "../sites";
import { addScaled, constantForm, formKey, formOf } from "./linear";
import type { GlobalAccess, Linear, Resource, Signal } from "./model";
import { isWithin } from "./paths";
import { shapeOf } from "./shape";
import type { Signals } from "./signals";
import type { Survey } from "./survey";
import type { Cursor } from "./values";

/** All memory behind pointers that may overlap. */
export const ALIASED_MEMORY: Resource = {};

function baseOf(pointer: Signal): Signal {
  return pointer.notes?.base ?? pointer;
}

export class GlobalMemory {
  /** By address, the values that were loaded or stored, and that no other store has followed. */
  private readonly known = new Map<string, Pick<GlobalAccess, "signal" | "region" | "point">>();
  private readonly locations = new Map<string, Resource>();
  /** A pointer that cannot be followed may lead to one of the kernel's own variables. */
  private readonly hasEscapes: boolean;

  constructor(
    private readonly survey: Survey,
    private readonly signals: Signals,
    private readonly cursor: Cursor,
    private readonly scalar: (expression: Expression) => Signal,
  ) {
    this.hasEscapes = survey.map.storages.some((storage) => storage.escapes);
  }

  offset(pointer: Signal, bytes: Linear): Signal {
    const moved = this.signals.ofForm(addScaled(formOf(pointer), bytes, 1));
    if (moved !== pointer && moved.inputs.length > 0) (moved.notes ??= {}).base = baseOf(pointer);
    return moved;
  }

  addressOf(place: Place): Signal {
    switch (place.kind) {
      case "deref":
        return this.scalar(place.pointer);
      case "variable":
        return this.signals.given();
      case "element":
        return this.offset(
          this.addressOf(place.base),
          addScaled(constantForm(0), formOf(this.scalar(place.index)), layoutOf(place.type).bytes),
        );
      case "field":
        return this.offset(this.addressOf(place.base), constantForm(shapeOf(place.base.type).fields[place.index]?.byte ?? 0));
      case "enclosing":
        return this.offset(this.addressOf(place.base), constantForm(-(shapeOf(place.type).fields[place.index]?.byte ?? 0)));
    }
  }

  /** A load, or with `stored` a store. */
  access(place: Place, stored?: Signal): Signal {
    const { region, point, via } = this.cursor;
    const pointer = this.addressOf(place);
    const address = formOf(pointer);
    const { bytes } = layoutOf(place.type);
    const key = `${formKey(address)} ${bytes}`;
    const earlier = this.known.get(key);
    if (!stored && earlier?.region === region && isWithin(point.branch, earlier.point.branch)) return earlier.signal;

    const inputs = [pointer];
    if (stored) inputs.push(stored);
    if (point.branch) inputs.push(point.branch.guard);
    const signal = this.signals.data(inputs);
    const base = baseOf(pointer);
    const argument = base.notes?.argument;
    const resource = this.resourceOf(base);
    (stored ? region.writes : region.reads).add(resource);
    if (argument ? argument.onChip : this.hasEscapes) return signal;

    const span = userSpan(place.span, via);
    const access = { writes: stored !== undefined, base, resource, address, bytes, signal, region, point, span, via };
    region.globalAccesses.push(access);
    if (stored) this.known.clear();
    this.known.set(key, { signal: stored ?? signal, region, point });
    return signal;
  }

  private resourceOf(base: Signal): Resource {
    const argument = base.notes?.argument;
    if (this.survey.restricted || argument?.unaliased || argument?.onChip) return base;
    return argument?.location === undefined ? ALIASED_MEMORY : this.location(argument.location);
  }

  private location(name: string): Resource {
    if (!this.locations.has(name)) this.locations.set(name, {});
    return this.locations.get(name)!;
  }
}

// Reads property lists such as `decltype(properties(ready_latency<2>))`.
import type { PipeProperty } from "../../ir/program";
import { enumeratorName } from "../core/describe";
import type { Argument } from "../core/model";
import { flatten, isType, numberIn, unqualified } from "../core/types";

export function propertyValue(argument: Argument | undefined): PipeProperty["value"] {
  if (argument?.kind !== "value" || argument.value.kind !== "constant") return undefined;
  return argument.type.kind === "enum"
    ? enumeratorName(argument.type.scope.names, argument.value.value)?.toLowerCase()
    : numberIn(argument);
}

export function propertiesIn(argument: Argument | undefined): PipeProperty[] {
  const type = argument && isType(argument) ? unqualified(argument) : undefined;
  if (type?.kind !== "class") return [];
  const items = flatten(type.arguments);
  if (type.name !== "property_value") return items.flatMap(propertiesIn);
  return items[0].kind === "class" ? [{ name: items[0].name.replace(/_key$/, ""), value: propertyValue(items[1]) }] : [];
}

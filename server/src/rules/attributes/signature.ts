// Holds an attribute's arguments against its entry in the catalog.
import { spelling } from "../../base/source-text";
import { isPowerOfTwo, powerOfTwoAtLeast } from "../../design/datapath/linear";
import type { AttributeArgument } from "../../ir/attributes";
import type { RuleContext } from "../rule";
import type { Parameter } from "./catalog";
import { isWrittenOut, replacement, rewriting } from "./edits";
import type { KnownAttribute, SiteFinding } from "./sites";
import { closestWord } from "../../base/spelling";

interface Fault {
  /** Completes "..., but this is". */
  found: string;
  /** Legal values, the likeliest first. */
  cures: string[];
}

function integerFault(
  value: number,
  { least, usual, most = Infinity, powerOfTwo }: Extract<Parameter, { kind: "integer" }>,
): Fault | undefined {
  if (value < least || value > most) return { found: String(value), cures: [String(value < least ? (usual ?? least) : most)] };
  if (!powerOfTwo || isPowerOfTwo(value)) return undefined;
  const above = powerOfTwoAtLeast(value);
  return { found: String(value), cures: [String(above), String(above / 2)] };
}

function faultOf(argument: AttributeArgument, parameter: Parameter): Fault | undefined {
  if (argument.kind === "unknown" || parameter.kind === "any") return undefined;
  if (parameter.kind === "string") {
    const choices = parameter.choices ?? [];
    if (argument.kind === "string" && (choices.length === 0 || choices.includes(argument.value))) return undefined;
    const closest = argument.kind === "string" ? closestWord(argument.value, choices) : undefined;
    const found = argument.kind === "string" ? JSON.stringify(argument.value) : "not a string literal";
    return { found, cures: (closest ? [closest] : choices).map((choice) => `"${choice}"`) };
  }
  if (argument.kind === "string") return { found: "a string", cures: [] };
  if (argument.kind === "not-constant" && parameter.kind === "length-or-array")
    return { found: "neither an integer constant nor the name of an array", cures: [] };
  if (argument.kind === "integer")
    return integerFault(argument.value, parameter.kind === "integer" ? parameter : { kind: "integer", least: 0 });
  return parameter.kind === "integer" ? { found: "not an integer constant", cures: [] } : undefined;
}

export function* argumentFaults(context: RuleContext, { attribute, info }: KnownAttribute): Generator<SiteFinding> {
  const { parameters, required, variadic } = info;
  const count = attribute.arguments.length;
  const takes = `${info.name} takes ${info.legalValues}`;
  if (count < required || (count > parameters.length && !variadic)) {
    // An argument that is not known may be a pack or a macro that stands for several.
    if (attribute.arguments.some((argument) => argument.kind === "unknown")) return;
    // The compiler reads no further than an array and a length.
    if (info.name === "ivdep")
      return yield { at: attribute.span, severity: "warning", message: `${takes}. The compiler ignores the rest.` };
    const fixes = parameters.length === 0 ? rewriting(context, attribute, attribute.name) : [];
    yield { at: attribute.span, message: `${takes}, but has ${count === 0 ? "none" : count} here, so it will not compile.`, fixes };
    return;
  }
  for (const [at, argument] of attribute.arguments.entries()) {
    const fault = faultOf(argument, parameters[Math.min(at, parameters.length - 1)]);
    if (!fault) continue;
    const advice = fault.cures.length > 0 ? ` Use ${fault.cures.join(" or ")}.` : "";
    const cures = isWrittenOut(context, attribute) ? fault.cures : [];
    // An argument of a pragma has the span of its whole line.
    const prefix = spelling(argument.span, context).startsWith("#") ? `#pragma ${info.name} ` : "";
    yield {
      at: argument.span,
      message: `${takes}, but this is ${fault.found}, so it will not compile.${advice}`,
      fixes: cures.map((cure) => replacement(`Use ${cure}`, argument.span, prefix + cure)),
      fixesDependOnValues: true,
    };
  }
}

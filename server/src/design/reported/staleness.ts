// Which of a kernel's reported figures an edit has overtaken.
import { endOf, rangeOf, startOf, type TextRange } from "../../base/offsets";
import type { SpanOrRange } from "../../base/span";
import type { Loop, Routine, Statement } from "../../ir/code";
import { forEachStatement } from "../../ir/walk";
import type { Kernel } from "../model";
import type { ReportedSources } from "./sources";

export interface Edits {
  /** Any change to its code may change its memories. */
  any: boolean;
  loops: Set<Loop>;
}

/** An attribute or a pragma outside the loops may act on any of them. */
const DIRECTIVE = /\[\[|#pragma|restrict/;
const COMMON_WORDS = new Set(
  "auto bool char const constexpr double else float for if int long return short size_t std sycl unsigned while".split(" "),
);

function namesIn(code: string): string[] {
  return code.match(/\b[A-Za-z_]\w*/g)?.filter((word) => !COMMON_WORDS.has(word)) ?? [];
}

/** With the pragmas above it. */
function extentOf({ span, attributes }: Loop): TextRange {
  const starts = attributes.flatMap((attribute) =>
    attribute.span.file === span.file && endOf(attribute.span) <= endOf(span) ? [startOf(attribute.span)] : [],
  );
  return { ...rangeOf(span), start: Math.min(startOf(span), ...starts) };
}

/** From its name to its last statement. */
function textOf({ span, body }: Routine): TextRange {
  return {
    ...rangeOf(span),
    end: body.reduce((end, statement) => (statement.span.file === span.file ? Math.max(end, endOf(statement.span)) : end), endOf(span)),
  };
}

function calleesOf(statements: Statement[]): Set<Routine> {
  const routines = new Set<Routine>();
  forEachStatement(statements, ({ via }) => {
    for (let call = via; call; call = call.caller) if (!call.callee.library) routines.add(call.callee);
  });
  return routines;
}

export function editsIn({ definition, flat }: Kernel, sources: ReportedSources): Edits {
  if (!sources.hasEdits) return { any: false, loops: new Set() };
  const loops = [...flat.loops.keys()];
  const extents = loops.map(extentOf);
  const calledIn = loops.map((loop) => {
    const around = calleesOf([{ ...loop, test: [], body: [], step: [] }]);
    return [...calleesOf([loop])].filter((routine) => !around.has(routine));
  });
  const inLoops = new Set(calledIn.flat());
  const around = [...calleesOf(flat.body)].filter((routine) => !inLoops.has(routine));
  const outside = [definition.bodySpan, ...around.map(textOf)].flatMap((span) => sources.editsIn(span, extents)).join("\n");
  const names = new Set(namesIn(outside));
  const isOvertaken = (span: SpanOrRange): boolean =>
    sources.isEdited(span) || namesIn(sources.textOf(span)).some((name) => names.has(name));
  const stale = DIRECTIVE.test(outside) ? loops : loops.filter((_, at) => [extents[at], ...calledIn[at].map(textOf)].some(isOvertaken));
  return { any: outside !== "" || stale.length > 0, loops: new Set(stale) };
}

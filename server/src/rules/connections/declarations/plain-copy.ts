import { NEVER_CANCELLED } from "../../../base/cancellation";
import { contains, type Span } from "../../../base/span";
import { Flattener } from "../../../design/flatten/flatten";
import type { Routine, Statement } from "../../../ir/code";
import type { Program } from "../../../ir/program";
import { forEachStatement, rootOf } from "../../../ir/walk";

const INERT: Statement["kind"][] = ["declare", "loop", "block", "break", "if", "copy"];

function copiesMembers(routine: Routine): boolean {
  let copies = false;
  let doesMore = false;
  forEachStatement(new Flattener([], NEVER_CANCELLED).flatten(routine).body, (statement) => {
    if (statement.kind !== "assign") {
      copies ||= statement.kind === "copy";
      doesMore ||= !INERT.includes(statement.kind);
      return;
    }
    const target = rootOf(statement.target);
    if (target.kind === "variable" && target.variable.storage !== "global") return;
    if (target.kind === "deref" && statement.value.kind === "load" && rootOf(statement.value.place).kind === "deref") copies = true;
    else doesMore = true;
  });
  return copies && !doesMore;
}

/** Whether the function named at `name` is a copy constructor or assignment that the program runs, and that only copies members. */
export function onlyCopies(program: Program, name: Span): boolean {
  const takesItsOwnClass = ({ parameters }: Routine): boolean => parameters.length === 2 && parameters[0].type === parameters[1].type;
  const instances = program.routines.filter((routine) => contains(routine.span, name) && takesItsOwnClass(routine));
  return instances.length > 0 && instances.every(copiesMembers);
}

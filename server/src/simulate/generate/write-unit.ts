// One procedure as the source of a JavaScript function: see `Scope` for the names in it.
import type { Procedure } from "../code/model";
import { read } from "../code/values";
import { FRAME_HEADER, type Unit, type Variant } from "../machine/program";
import { workOf } from "./effects";
import { Registers } from "./registers";
import { Scope } from "./scope";
import type { Tables } from "./tables";
import { StepWriter } from "./write-steps";
import { ValueWriter } from "./write-values";

export interface Source {
  /** The body of a function that takes `links` and `arena`, and returns the unit's entry. */
  text: string;
  links: unknown[];
}

const MACHINE_PARTS = {
  A: "passed",
  F: "fifos",
  T: "intervals",
  G: "guesses",
  Y: "memory",
  X: "arithmetic",
  H: "horizon",
  tracing: "tracing",
};
const CALL_WORK = 10;

function declare(keyword: string, declarations: string[]): string {
  return declarations.length > 0 ? `${keyword} ${declarations.join()};` : "";
}

/** What goes before the function, and at its start. Ask for it once the body is written. */
function declarations(scope: Scope): { links: string; variables: string } {
  const links = [
    "C=arena.counters",
    "W=arena.writeTimes",
    "R=arena.readTimes",
    ...scope.links.map((_, index) => `k${index}=links[${index}]`),
  ];
  const temporaries = Array.from({ length: scope.temporaryCount }, (_, index) => `u${index}`);
  const variables = ["x", ...temporaries, ...scope.transients, ...scope.frame.map(({ name }) => name)].map((name) => `${name}=0`);
  return { links: `"use strict";${declare("const", links)}`, variables: declare("let", ["f", ...variables]) };
}

function resumableBody(scope: Scope, arrive: string, body: string, work: number): string {
  const { frame, prologue, epilogue, unit } = scope;
  const restore = frame.map(({ name, coercion }, index) => `${name}=S[fp+${FRAME_HEADER + index}]${coercion};`);
  const save = frame.map(({ name }, index) => `S[fp+${FRAME_HEADER + index}]=${name};`);
  return `let S=P.stack,t=P.time,fuel=P.fuel|0,pc=0;
    if(fresh===true){${scope.procedure.kernel ? "" : `M.enter(depth,${work});`}if(S.length<fp+frameSize)P.growStack(fp+frameSize);${arrive}}
    else{pc=S[fp]|0;${restore.join("")}}
    ${prologue.join("")}
    body:{${body}}
    ${epilogue.join("")}P.time=t;P.fuel=fuel;
    if(pc===0)return true;
    S=P.stack;S[fp]=pc;S[fp+1]=${scope.link(unit.index)};${save.join("")}return false;`;
}

export function writeUnit(tables: Tables, procedure: Procedure, unit: Unit, variant: Variant): Source {
  const scope = new Scope(tables, procedure, unit, new Registers(procedure, tables.slice), variant);
  const writer = new ValueWriter(scope, procedure.body[0]);
  const arrive = procedure.parameters.map((parameter, index) => writer.receive(parameter, `A[${index}]`)).join("");
  const steps = new StepWriter(scope).list(procedure.body).code;
  const results = procedure.results.map((register, index) =>
    scope.nameOf(register) ? `A[${index}]=${writer.fixed(read(register))};` : "",
  );
  const work = Math.ceil(CALL_WORK + workOf(procedure.body));
  const body = `${steps}\n${results.join("")}`;
  unit.frameSize = FRAME_HEADER + scope.frame.length;
  tables.passedCount = Math.max(tables.passedCount, procedure.parameters.length, procedure.results.length);

  const locals = unit.storages.length > 0 ? `const L=M.localsOf(P,${scope.link(unit)},depth);` : "";
  const main = scope.resumable ? resumableBody(scope, arrive, body, work) : `M.enter(depth,${work});${arrive}${body}return true;`;
  const parts = Object.entries(MACHINE_PARTS).filter(([name]) => new RegExp(`\\b${name}\\b`).test(main));
  const { links, variables } = declarations(scope);
  // The parentheses make the engine compile it at once, and not parse it twice.
  const text = `${links}
    return(function(P,fp,depth,fresh){
    ${declare("const", ["M=P.machine", `frameSize=${unit.frameSize}`, ...parts.map(([name, part]) => `${name}=M.${part}`)])}${locals}
    ${variables}
    ${main}});`;
  return { text, links: scope.links };
}

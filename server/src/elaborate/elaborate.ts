// From the syntax of a program's units to its IR.
import type { Checkpoint } from "../base/cancellation";
import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import { NOWHERE, type Span } from "../base/span";
import type { Routine } from "../ir/code";
import type { Program } from "../ir/program";
import { VOID } from "../ir/types";
import type { TranslationUnit } from "../syntax/ast";
import { writeForgottenGlobals } from "./calls/forgotten-globals";
import { noteUndefinedFunctions } from "./calls/unknown";
import { withUnusedSites } from "./constants/written-attributes";
import type { Context } from "./core/context";
import { distinctProblems } from "./core/findings";
import { createContext } from "./create-context";
import { elaborateFor } from "./focus";
import { declareLibrary, declarePlaced, type Placed, placeUnits } from "./names/units";
import { layOut } from "./objects/layout";
import { Reach } from "./reach";
import { findFailedAssertions } from "./refusals/assertions";
import { findRefusals } from "./refusals/refusals";
import { frameworkMain, rootsOf } from "./roots";
import { orderedStartup } from "./startup-order";
import { guarded } from "./statements/recovery";
import { nameKernels } from "./sycl/kernels";
import { namePipes } from "./sycl/pipe-names";

export interface ElaborationInput {
  entry: string;
  units: TranslationUnit[];
  library: TranslationUnit;
  comments: DirectiveComment[];
  /** Those of earlier stages. The units' own are added here. */
  problems: Problem[];
  checkpoint: Checkpoint;
  /** Leaves out the functions that have nothing to do with this header. */
  focus?: string;
  onUnknown?: (message: string, span: Span) => void;
}

export function elaborate(input: ElaborationInput): Program {
  const cx = createContext(input.entry, input.checkpoint, input.onUnknown);
  declareLibrary(cx, input.library);
  const declared = placeUnits(cx, input.units).map((placed) => declarePlaced(cx, placed));
  cx.userDeclarations = declared.map(({ declaration }) => declaration);
  return elaborateDeclared(cx, declared, input);
}

/** Elaborates what the user's declarations need, as far as `cx` does not hold it yet. */
export function elaborateDeclared(cx: Context, placed: Placed[], input: ElaborationInput): Program {
  const { found } = cx;
  const roots = new Set<Routine>();
  const lacksHeaders = input.problems.some(({ kind }) => kind === "missing-header");
  cx.isStale ||= cx.round > 0 && lacksHeaders !== cx.lacksHeaders;
  cx.lacksHeaders = lacksHeaders;
  for (const item of placed) {
    cx.unit = item.unit;
    guarded(cx, item.declaration.span, () => rootsOf(cx, item).forEach((root) => roots.add(root)));
  }
  cx.unit = input.entry;
  const main =
    [...roots].find((root) => root.name === "main" && cx.definitions.get(root)?.instance.entity.scope === cx.global) ?? frameworkMain(cx);
  if (input.focus) elaborateFor(cx, main ? [main, ...roots] : roots, input.focus);
  const reach = new Reach(cx, ({ state }) => !input.focus || state === "done");
  // What `main` reaches goes first, so that a limit is not used up on code that never runs.
  for (const group of [main ? [main] : [], roots]) {
    for (const root of group) reach.add(root);
    reach.run();
  }
  guarded(cx, main?.span ?? NOWHERE, () => reach.addExitHandlers(main));
  guarded(cx, main?.span ?? NOWHERE, () => reach.addUnwinding(main));
  writeForgottenGlobals(cx, [...reach.globals]);
  for (const type of found.pendingLayouts) guarded(cx, type.span, () => layOut(cx, type));
  const failedAssertions = findFailedAssertions(cx, placed);
  cx.resizing?.endKeptWork();
  namePipes(found);
  noteUndefinedFunctions(
    cx,
    input.units.map(({ path }) => path),
  );
  nameKernels([...reach.kernels]);
  const refusals = findRefusals(cx, failedAssertions, [...reach.kernels]);
  const body = orderedStartup(found, placed);
  const startup: Routine = {
    name: "the initialisers of globals",
    parameters: [],
    result: VOID,
    body,
    attributes: [],
    library: false,
    span: NOWHERE,
  };
  if (main) roots.delete(main);
  return {
    entry: input.entry,
    main,
    startup,
    roots: [...roots],
    routines: [startup, ...reach.routines],
    globals: [...reach.globals],
    attributeSites: withUnusedSites(found.attributeSites, cx.userDeclarations),
    refusals,
    comments: input.comments,
    problems: [...new Set([...input.problems, ...input.units.flatMap((unit) => unit.problems), ...distinctProblems(found)])],
  };
}

// Rewrites the functions that a caught exception passes through. `throw` stores the exception in a global, which is tested
// after each call that may throw; the code then destroys its objects, and leaves for the handlers of a `try` or for its caller.
import { NOWHERE, type Span } from "../../base/span";
import type { Expression, Place, Routine, Statement } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { forEachExpression, forEachStatement, rootOf } from "../../ir/walk";
import { convert } from "../calls/conversions";
import { functionsIn } from "../calls/forgotten-globals";
import { type Context, emit, emitInto, inFrame, newFrame } from "../core/context";
import type { Cleanup, CppType } from "../core/model";
import { simpleName } from "../core/scope";
import { constOf, decayed, pointerTo, referenceTo } from "../core/types";
import { elaborateValue } from "../expressions/expression";
import { allocate } from "../expressions/intrinsics";
import { constructInto } from "../objects/initialization";
import { lower } from "../objects/layout";
import { destroy, destroyElements, fullExpression } from "../objects/lifetime";
import { noticesRelocation } from "../objects/properties";
import { contents, declareTemporary, lvalue, newVariable, placeOf, store } from "../objects/values";
import { guarded } from "../statements/recovery";
import { type Callees, calleesOf, catches, forEachReached, inUnitOf } from "./caught";
import {
  type Handler,
  handlerBranches,
  pendingCleanups,
  type ThrowSite,
  throwSites,
  type TryBlock,
  tryBlocks,
  waitingValues,
} from "./sites";

const [KIND, OBJECT] = [0, 1];

interface Position {
  routine: Routine;
  /** The innermost `try` whose body this is in. */
  block?: TryBlock;
  /** In a handler: its exception. */
  handled?: Place;
  /** The elements and arguments that have been made since `block` began, and not yet taken. */
  waiting?: Cleanup[];
}

/** Without those that a statement takes, or binds a reference to. */
function stillWaiting(values: Cleanup[], statement: Statement): Cleanup[] {
  if (values.length === 0) return values;
  const taken = new Set<Place>();
  forEachStatement([statement], (inner) =>
    forEachExpression(inner, (part) => {
      if (part.kind === "load" || part.kind === "address") taken.add(rootOf(part.place));
    }),
  );
  return values.filter(({ place }) => !taken.has(place));
}

function part(exception: Place, index: number): Expression {
  return fold.load(fold.field(exception, index, exception.span));
}

function isSet(exception: Place): Expression {
  return fold.compare("!=", part(exception, KIND), fold.zero(ir.INT));
}

export class Unwinding {
  /** An exception's kind is the position of its type here, from 1. */
  private readonly types: CppType[];
  private readonly handled: Place;
  private readonly inFlight: Place;
  private readonly throwing = new Set<Routine>();
  private readonly underTry = new Set<Routine>();
  /** For each `try` that an exception may reach: the one that has. */
  private readonly arrived = new Map<TryBlock, Place>();
  private readonly entered = new Set<TryBlock>();
  /** An exception may outlive its handler, so none is destroyed. */
  private mayBeKept = false;

  constructor(
    private readonly cx: Context,
    private readonly caught: ReadonlyMap<Statement, CppType>,
    private readonly callees: Callees,
  ) {
    this.types = [...new Set(caught.values())];
    const name = { ...simpleName(NOWHERE, "std", "__handled_exception"), global: true };
    this.handled = placeOf(cx, elaborateValue(cx, { kind: "name", name, span: NOWHERE }, cx.global));
    this.inFlight = fold.variablePlace(newVariable("(exception in flight)", this.handled.type, "global", NOWHERE), NOWHERE);
  }

  /** Gives the functions that it changed. */
  rewriteAll(routines: Routine[], blocks: Iterable<TryBlock>): Routine[] {
    for (const block of blocks) for (const routine of forEachReached(block.body, this.callees, () => {})) this.underTry.add(routine);
    const keepers = ["current_exception", "make_exception_ptr", "async"];
    this.mayBeKept = functionsIn(this.cx.userDeclarations).some(({ body }) => keepers.some((word) => body?.mentions(word)));
    const mayThrow = ({ body }: Routine): boolean => {
      let found = false;
      forEachStatement(body, (statement) => (found ||= this.throws(statement)));
      return found;
    };
    for (let before = -1; before < this.throwing.size;) {
      before = this.throwing.size;
      for (const routine of this.underTry) if (!this.throwing.has(routine) && mayThrow(routine)) this.throwing.add(routine);
    }
    const changed = routines.filter(mayThrow);
    for (const routine of changed) {
      const frame = newFrame("code", this.cx.definitions.get(routine));
      routine.body = inFrame(this.cx, frame, () => this.rewritten(routine.body, { routine }));
    }
    return changed;
  }

  private throws(statement: Statement): boolean {
    if (statement.kind !== "exit") return calleesOf(statement, this.callees).some((callee) => this.throwing.has(callee));
    const site = throwSites.get(statement);
    return site !== undefined && (!site.operand || this.caught.has(statement));
  }

  private emitted(write: () => void): Statement[] {
    const statements: Statement[] = [];
    emitInto(this.cx, statements, write);
    return statements;
  }

  private when(condition: Expression, span: Span, write: () => void): void {
    if (condition !== fold.FALSE) emit(this.cx, { kind: "if", condition, then: this.emitted(write), else: [], span });
  }

  private rewritten(statements: Statement[], at: Position): Statement[] {
    return this.emitted(() => this.rewriteEach(statements, at));
  }

  private rewriteEach(statements: Statement[], at: Position): void {
    let waiting = at.waiting ?? [];
    for (const statement of statements) {
      waiting = stillWaiting(waiting, statement);
      this.rewrite(statement, { ...at, waiting });
      const made = waitingValues.get(statement);
      if (made) waiting = [...waiting.filter(({ place }) => place !== made.place), made];
    }
  }

  private rewrite(statement: Statement, at: Position): void {
    const { cx } = this;
    const { span } = statement;
    const inner = (statements: Statement[]): Statement[] => this.rewritten(statements, at);
    const [block, branch, site] = [tryBlocks.get(statement), handlerBranches.get(statement), throwSites.get(statement)];
    const exception = branch && this.arrived.get(branch.block);
    if (block) return this.tryBlock(block, at, span);
    if (branch && exception) return this.handler(branch.block, branch.handler, { ...at, handled: exception }, span);
    if (statement.kind === "if") return emit(cx, { ...statement, then: inner(statement.then), else: inner(statement.else) });
    if (statement.kind === "block") return emit(cx, { ...statement, body: inner(statement.body) });
    if (statement.kind === "loop")
      return emit(cx, { ...statement, test: inner(statement.test), body: inner(statement.body), step: inner(statement.step) });
    if (!this.throws(statement)) return emit(cx, statement);
    const leave = (): void => this.leave(pendingCleanups.get(statement) ?? [], at, span);
    if (!site) {
      emit(cx, statement);
      return this.when(isSet(this.inFlight), span, leave);
    }
    const type = this.caught.get(statement);
    if (type) this.raise(site, type, span);
    else store(cx, this.inFlight, fold.load(at.handled ?? this.handled), span);
    if (!type) this.when(fold.unary("!", isSet(this.inFlight)), span, () => emit(cx, { kind: "exit", failure: true, span }));
    leave();
  }

  private raise(site: ThrowSite, type: CppType, span: Span): void {
    const { cx } = this;
    const { out } = cx.frame;
    const build = (): Expression => {
      const operands = site.operand ? [cx.operand(site.operand, site.scope)] : [];
      const object = contents(cx, allocate(cx, type, fold.constant(1n, ir.SIZE), "heap", false, span));
      constructInto(cx, type, fold.deref(object, span), { operands, style: "copy", span });
      return object;
    };
    const write = (): void => {
      const elements = [
        fold.constant(this.types.indexOf(type) + 1, ir.INT),
        fold.convert(fullExpression(cx, build), ir.pointerTo(ir.VOID)),
      ];
      store(cx, this.inFlight, { kind: "aggregate", elements, type: this.inFlight.type }, span);
    };
    inUnitOf(cx, site, () => inFrame(cx, site.frame, () => emitInto(cx, out, () => guarded(cx, span, write))));
  }

  /** Destructors run with no exception in flight, since they test for one after their own calls. */
  private leave(pending: Cleanup[], { routine, block, waiting = [] }: Position, span: Span): void {
    const { cx } = this;
    if (!block && !this.throwing.has(routine)) return emit(cx, { kind: "exit", failure: true, span });
    const owned = pending.slice(block?.pending.length ?? 0);
    const dying = [...owned, ...waiting.filter(({ place }) => !owned.some((other) => other.place === place))].reverse();
    if (dying.length > 0) {
      const exception = this.taken(span);
      for (const { type, place, count } of dying) {
        if (count) destroyElements(cx, type, fold.address(place), count, place.span);
        else destroy(cx, type, place, place.span);
      }
      store(cx, this.inFlight, fold.load(exception), span);
    }
    if (!block) return emit(cx, { kind: "return", value: routine.result === ir.VOID ? undefined : fold.zero(routine.result), span });
    this.entered.add(block);
    emit(cx, { kind: "break", label: block.label, span });
  }

  private objectIn(exception: Place, type: CppType): Place {
    return fold.deref(fold.convert(part(exception, OBJECT), lower(this.cx, pointerTo(type))), exception.span);
  }

  private taken(span: Span): Place {
    const exception = declareTemporary(this.cx, this.inFlight.type, span, fold.load(this.inFlight));
    store(this.cx, this.inFlight, fold.zero(this.inFlight.type), span);
    return exception;
  }

  /** The types that go to this handler, or to none. */
  private typesFor(block: TryBlock, handler: Handler | undefined): CppType[] {
    return this.types.filter((type) => block.handlers.find((each) => catches(this.cx, each, type)) === handler);
  }

  private isOneOf(exception: Place, types: CppType[]): Expression {
    const tests = types.map((type) => fold.compare("==", part(exception, KIND), fold.constant(this.types.indexOf(type) + 1, ir.INT)));
    return tests.reduce((sofar, test) => fold.logical("||", sofar, test), fold.FALSE);
  }

  private tryBlock(block: TryBlock, at: Position, span: Span): void {
    emit(this.cx, { kind: "block", label: block.label, body: this.rewritten(block.body, { ...at, block, waiting: [] }), span });
    if (!this.entered.has(block)) return;
    this.when(this.isOneOf(this.inFlight, this.typesFor(block, undefined)), span, () => this.leave(block.pending, at, span));
    this.arrived.set(block, this.taken(span));
  }

  private handler(block: TryBlock, handler: Handler, at: Position & { handled: Place }, span: Span): void {
    const { cx } = this;
    const { type: declared, caught, body } = handler;
    const types = this.typesFor(block, handler);
    const then = this.emitted(() => {
      const outer = declareTemporary(cx, this.handled.type, span, fold.load(this.handled));
      store(cx, this.handled, fold.load(at.handled), span);
      if (caught) emit(cx, body[0]);
      for (const type of caught && declared ? types : []) {
        const object = lvalue(type, this.objectIn(at.handled, type), span);
        this.when(this.isOneOf(at.handled, [type]), span, () => {
          const bound = convert(cx, object, referenceTo(constOf(cx, decayed(declared ?? type))));
          if (caught) store(cx, fold.variablePlace(caught, span), bound, span);
        });
      }
      this.rewriteEach(body.slice(caught ? 1 : 0), at);
      store(cx, this.handled, fold.load(outer), span);
      for (const type of this.mayBeKept ? [] : types.filter((each) => noticesRelocation(cx, each)))
        this.when(this.isOneOf(at.handled, [type]), span, () => destroy(cx, type, this.objectIn(at.handled, type), span));
    });
    emit(cx, { kind: "if", condition: this.isOneOf(at.handled, types), then, else: [], span });
  }
}

// Gives the labels of a block their meaning. A jump forwards leaves a block of the IR; one backwards starts a loop's next round.
import type { Expression, Label, Statement } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { type Context, emit, emitInto } from "../core/context";
import { declareTemporary } from "../objects/values";
import { jump, withTarget } from "./jumps";

type LabelNode = Extract<ast.Statement, { kind: "label" }>;

function jumpsTo(label: string, node: ast.Statement | undefined): boolean {
  const any = (nodes: (ast.Statement | undefined)[]): boolean => nodes.some((inner) => jumpsTo(label, inner));
  switch (node?.kind) {
    case "goto":
      return node.label === label;
    case "block":
      return any(node.statements);
    case "if":
      return any([node.then, node.else]);
    case "switch":
      return node.cases.some(({ statements }) => any(statements));
    default:
      return node !== undefined && "body" in node && jumpsTo(label, node.body);
  }
}

/** `start` runs first, where every label lies ahead; `passed` runs at each label. */
function inOrder(
  cx: Context,
  nodes: ast.Statement[],
  run: (node: ast.Statement) => void,
  start?: () => void,
  passed?: (label: LabelNode) => void,
): void {
  const index = nodes.findLastIndex(({ kind }) => kind === "label");
  const label = nodes[index];
  if (label?.kind === "label") {
    withTarget(cx, `goto ${label.label}`, "goto", label.span, () => inOrder(cx, nodes.slice(0, index), run, start, passed));
    passed?.(label);
  } else start?.();
  for (const node of nodes.slice(index + 1)) run(node);
}

/** The statements become the body of a loop, each of whose rounds starts with a jump to the label that the last one chose. */
function withJumpsBack(cx: Context, nodes: ast.Statement[], labels: LabelNode[], run: (node: ast.Statement) => void): void {
  const [{ span }] = labels;
  const { targets, cleanups } = cx.frame;
  const numberOf = (label: LabelNode): Expression => fold.constant(labels.indexOf(label) + 1, ir.INT);
  const chosen = declareTemporary(cx, ir.INT, span, fold.zero(ir.INT));
  const again: Label = { purpose: "continue" };
  const done: Label = { purpose: "break" };
  const resume = (): void => {
    for (const label of labels) {
      const then: Statement[] = [];
      emitInto(cx, then, () => jump(cx, `goto ${label.label}`, span));
      emit(cx, { kind: "if", condition: fold.compare("==", fold.load(chosen), numberOf(label)), then, else: [], span });
    }
  };
  const passed = (label: LabelNode): void => {
    const before: Statement = { kind: "assign", target: chosen, value: numberOf(label), span };
    if (labels.includes(label)) targets.set(`goto ${label.label}`, { label: again, depth: cleanups.length, used: true, before });
  };
  const round: Statement[] = [];
  emitInto(cx, round, () => inOrder(cx, nodes, run, resume, passed));
  for (const { label } of labels) targets.delete(`goto ${label}`);
  round.push({ kind: "break", label: done, span });
  const body: Statement[] = [{ kind: "block", label: again, body: round, span }];
  const loop: Statement = {
    kind: "loop",
    test: [],
    condition: fold.TRUE,
    body,
    step: [],
    bodyFirst: false,
    attributes: [],
    head: span,
    span,
  };
  emit(cx, { kind: "block", label: done, body: [loop], span });
}

export function withLabels(cx: Context, nodes: ast.Statement[], run: (node: ast.Statement) => void): void {
  if (!nodes.some(({ kind }) => kind === "label")) return nodes.forEach((node) => run(node));
  const returnedTo = nodes.filter(
    (node, index): node is LabelNode => node.kind === "label" && nodes.slice(index).some((later) => jumpsTo(node.label, later)),
  );
  if (returnedTo.length > 0) withJumpsBack(cx, nodes, returnedTo, run);
  else inOrder(cx, nodes, run);
}

// Moves a loop whose rounds are all alike to its last round.
import type { Code } from "../../base/wasm/code";
import { call, i32, i64, returning, select, when } from "../../base/wasm/instructions";
import type { ComparisonOperator } from "../../ir/code";
import { integerOf, resized } from "../../ir/operations/registers";
import { LONG, type Type } from "../../ir/types";
import type { UniformLoop } from "../slice/uniform-loops";
import type { Step } from "../steps/model";
import { read } from "../steps/values";
import type { Assembly } from "./assembly";
import { roundsOf, type Writers } from "./timekeeper";
import { sum } from "./watches";
import type { Written } from "./write-values";

const [ZERO, ONE] = [i64.const(0), i64.const(1)];

/** Takes the counter, its stride, its bound and its range. Gives 1 unless the counter gets there within that range. */
function roundCounter(assembly: Assembly, operator: ComparisonOperator): number {
  return assembly.helper(`rounds ${operator}`, { parameters: ["i64", "i64", "i64", "i64", "i64"], results: ["i64"] }, (writer) => {
    const [first, stride, bound, least, most] = writer.parameters.map((local) => local.get);
    const [distance, step, rounds] = [writer.local("i64"), writer.local("i64"), writer.local("i64")];
    const giveUp = (condition: Code): void => writer.emit(when(condition, returning(ONE)));
    const isOutside = (value: Code): Code => i32.or(i64.lt_s(value, least), i64.gt_s(value, most));
    const rises = operator === "!=" ? i64.gt_s(stride, ZERO) : i32.const(Number(operator.startsWith("<")));
    giveUp(i32.or(i32.or(isOutside(first), isOutside(bound)), i32.const(Number(operator === "=="))));
    writer.emit(
      distance.set(select(rises, i64.sub(bound, first), i64.sub(first, bound))),
      step.set(select(rises, stride, i64.sub(ZERO, stride))),
    );
    if (operator === "<=" || operator === ">=") writer.emit(distance.set(i64.add(distance.get, ONE)));
    giveUp(i32.or(i64.le_s(step.get, ZERO), i64.le_s(distance.get, step.get)));
    if (operator === "!=") giveUp(i64.ne(i64.rem_s(distance.get, step.get), ZERO));
    const divided = i64.div_s(i64.add(distance.get, i64.sub(step.get, ONE)), step.get);
    writer.emit(rounds.set(when(i64.eq(step.get, ONE), distance.get, divided, "i64")));
    giveUp(isOutside(i64.add(first, i64.mul(rounds.get, stride))));
    writer.emit(rounds.get);
  });
}

export function skipToLastRound(
  { scope, values }: Writers,
  loop: Step,
  { inductions, counter, operator, bound, range }: UniformLoop,
): void {
  const { writer, assembly } = scope;
  const rounds = roundsOf(scope, loop);
  let mark: Code | undefined;
  const widened = (written: Written, type: Type): Code => {
    mark = scope.either(mark, written.mark);
    return writer.hold("i64", resized(writer, written.registers, integerOf(type), LONG)[0]);
  };
  const strides = inductions.map(({ stride, factor }) =>
    writer.hold("i64", i64.mul(widened(values.fixed(stride), stride.type), i64.const(factor))),
  );
  const [first, last] = [values.read(counter.register), values.write(bound)];
  values.watches?.fix(sum(first.terms, last.terms, -1));
  const operands = [
    widened(first, counter.register.type),
    strides[inductions.indexOf(counter)],
    widened(last, bound.type),
    ...range.map(i64.const),
  ];
  const count = call(roundCounter(assembly, operator), ...operands);
  writer.emit(rounds.set(mark === undefined ? count : when(mark, ONE, count, "i64")));
  inductions.forEach(({ register }, index) => {
    const now = values.write(read(register));
    const moved = i64.add(
      resized(writer, now.registers, integerOf(register.type), LONG)[0],
      i64.mul(i64.sub(rounds.get, ONE), strides[index]),
    );
    values.assign(register, { ...now, registers: resized(writer, [moved], LONG, integerOf(register.type)) });
  });
}

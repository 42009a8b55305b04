import { endOf, startOf } from "../../src/base/offsets";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { preprocessStandalone } from "../../src/preprocess/preprocessor";
import { loadTestParser } from "../support/parser";
import { allNodes, printDeclarations, printStatement } from "./print";

export const parser = await loadTestParser();

export const preprocess = (text, path = "/test.cpp") => preprocessStandalone([{ path, text }]);
export const parse = (text, path) => parser.parse(preprocess(text, path), NEVER_CANCELLED);

/** The problems of a unit, and the broken statements of its bodies. */
export const faults = (unit) => [...unit.problems, ...allNodes(unit.declarations).filter((node) => node.kind === "broken")];
export const typed = (text, { span }) => text.slice(startOf(span), endOf(span));

function parseCleanly(text) {
  const unit = parse(text);
  const [fault] = faults(unit);
  if (fault) throw new Error(fault.message);
  return unit;
}

export const declarations = (text) => printDeclarations(parseCleanly(text).declarations);
export const statements = (text) => printStatement(parseCleanly(`void f() {\n${text}\n}`).declarations[0].body.parse()).slice(2, -2);
export const expression = (text) => statements(`return ${text};`).slice("return ".length, -1);

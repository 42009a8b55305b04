import type { Span } from "../base/span";

/** An attribute as written, with its arguments evaluated for one instantiation. */
export interface Attribute {
  syntax: "standard" | "gnu" | "pragma";
  namespace: string;
  name: string;
  arguments: AttributeArgument[];
  span: Span;
  nameSpan: Span;
  /** The whole `[[...]]`. */
  listSpan: Span;
  /** Where a `[[...]]` stands, if not in the usual place: on a type, after a lambda's parameters, or where C++ allows none. */
  position?: "type" | "lambda" | "after-specifier" | "before-pragma";
}

export type AttributeArgument = { span: Span } & (
  | { kind: "integer"; value: number }
  | { kind: "string"; value: string }
  /** An array or pointer, as in `ivdep(table)`. */
  | { kind: "variable"; name: string }
  /** Certainly not an integer constant. */
  | { kind: "not-constant" }
  /** PipeLens could not tell. */
  | { kind: "unknown" }
);

/** One declaration or statement with attributes, in one instantiation. */
export interface AttributeSite {
  subject:
    | "local"
    | "const-local"
    | "static"
    | "member"
    | "parameter"
    | "global"
    | "const-global"
    | "device-global"
    | "function"
    | "type"
    | "loop"
    | "statement";
  name: string;
  /** The same array as on the variable, field, function or loop. */
  attributes: Attribute[];
  span: Span;
  /** The instantiation that it stands in, such as `Filter<8>::operator()`. */
  owner: string;
  /** Nothing instantiates or uses it, so only its literal arguments are known. */
  isUnused?: boolean;
}

// The C++ that the elaborator reasons about: types, template arguments, declared entities and scopes.
import type { Span } from "../../base/span";
import type { Expression, Label, Place, Routine, Statement } from "../../ir/code";
import type { RecordType } from "../../ir/types";
import type * as ast from "../../syntax/ast";
import type { FirstUse, Memo } from "./memo";

/** Types and template arguments are canonical: `===` compares them, and `id` stands for them in keys. */
export interface Canonical {
  id: number;
  /** It holds a placeholder, so it is a pattern to deduce against. */
  dependent: boolean;
  derived?: Partial<Record<"pointer" | "lvalue" | "rvalue" | "const", CppType>>;
}

export type NumberType = Canonical & { kind: "int" | "float"; name: string; bits: number; signed: boolean };
export interface FunctionMarks {
  /** A placeholder in a pattern such as `void() noexcept(B)`. */
  noexcept?: true | Placeholder;
  /** It is what a pointer to a member points at, and takes the object's address first. */
  member?: "data" | "function";
}
export type FunctionType = Canonical & FunctionMarks & { kind: "function"; result: CppType; parameters: CppType[] };
export type Placeholder = Canonical & { kind: "placeholder"; parameter?: ast.TemplateParameter };
export type EnumType = Canonical & {
  kind: "enum";
  name: string;
  scoped: boolean;
  declaration: ast.EnumDeclaration;
  underlying: NumberType;
  scope: Scope;
};

export type CppType =
  | NumberType
  | FunctionType
  | Placeholder
  | EnumType
  | ClassType
  | (Canonical &
      (
        | { kind: "void" | "nullptr" }
        /** It keeps its spelling, if it has one, so that two undeclared names stay two types. */
        | { kind: "unknown"; name: string }
        /** `qualifiers` has the bit `CONST`, the bit `VOLATILE`, or both. */
        | { kind: "const"; target: CppType; qualifiers: number }
        | { kind: "pointer"; target: CppType }
        | { kind: "reference"; target: CppType; rvalue: boolean }
        | { kind: "array"; element: CppType; length?: number | Placeholder }
        /** A class template with dependent arguments. */
        | { kind: "pattern"; template: Template | Placeholder; arguments: Argument[] }
        /** A dependent type or value from which nothing can be deduced. */
        | { kind: "opaque" }
        /** A class template whose arguments its initialiser decides. */
        | { kind: "deduced"; template: Template }
      ));

export type ValueArgument = Canonical & { kind: "value"; type: CppType; value: Expression; function?: FunctionInstance };
export type Pack = Canonical & { kind: "pack"; items: Argument[]; holdsTypes: boolean };
export type Argument = CppType | ValueArgument | Template | Pack | (Canonical & { kind: "expansion"; pattern: Argument });

/** The template arguments as the user wrote them. */
export interface Mention {
  arguments: ast.TemplateArgument[];
  scope: Scope;
  span: Span;
}

export interface AliasUse {
  declaration: ast.AliasDeclaration;
  scope: Scope;
  arguments?: Argument[];
}

export interface ClassType extends Canonical {
  kind: "class";
  name: string;
  outer: Scope;
  span: Span;
  /** Of a class that is no template instance. */
  definition?: ast.ClassDeclaration;
  template?: Template;
  /** One per template parameter. */
  arguments: Argument[];
  /** They have been deduced from, or written into a name. */
  areArgumentsRead: boolean;
  mention?: Mention;
  /** The first alias of it, which is the name of an unnamed class. */
  alias?: string;
  closure?: Closure;
  /** Its result is undefined if it has no definition. */
  body: Memo<ClassBody | undefined>;
  record?: RecordType;
  layout: Memo<ClassLayout>;
}

export interface ClassBody {
  scope: Scope;
  declaration?: ast.ClassDeclaration;
  /** The direct bases. The first `plainBases` are not virtual, and are the first fields of the class. */
  bases: ClassType[];
  plainBases: number;
  /** The direct bases that are private or protected. */
  hiddenBases?: ClassType[];
  /** Direct or not, in the order in which they are constructed. */
  virtualBases: ClassType[];
  /** It has virtual functions or virtual bases, and so a pointer to a virtual table. */
  isDynamic: boolean;
  hasUnknownBase: boolean;
  slots?: Slot[];
  /** The `[[pipelens::...]]` attribute that gives a prelude class a built-in meaning. */
  role?: ast.Attribute;
}

/** One function in a virtual table. It takes `this` as the class that introduced it. */
export type Slot = { owner: ClassType } & (
  | { kind: "function"; id: string; signature: string; result: CppType | undefined; entity: FunctionEntity }
  | { kind: "destructor" }
  /** Finds a virtual base. */
  | { kind: "base"; base: ClassType }
  /** Serves `dynamic_cast` and `typeid`. */
  | { kind: "identity" }
);

/** An object of class `whole`, or one of its bases at any depth. `path` holds the indices of the fields that lead there. */
export interface Subobject {
  whole: ClassType;
  type: ClassType;
  path: number[];
}

export interface FieldInfo {
  name: string;
  type: CppType;
  role: "base" | "virtualBase" | "member" | "capture" | "table";
  declaration?: ast.VariableDeclaration;
}

export interface ClassLayout {
  /** In the order of the IR record's fields. */
  fields: FieldInfo[];
  finished: boolean;
}

export interface Closure {
  /** Where the lambda expression was evaluated. */
  frame: Frame;
  round: number;
  captureDefault?: "=" | "&";
  captures: ast.Capture[];
  fieldOf: Map<Local, number>;
  /** The elements of the closure's initialiser. A generic lambda adds to them as it is instantiated. */
  initializers: Expression[];
  /** The fields that need a constructor to be copied. They are all captured at once, where the lambda stands. */
  owned: number[];
  /** The captures that its body refers to. An owned one may be there for a namesake alone. */
  used: Set<string>;
  function: ast.FunctionDeclaration;
}

export type TemplateDeclaration = ast.ClassDeclaration | ast.AliasDeclaration | ast.VariableDeclaration | ast.ConceptDeclaration;

export interface Template extends Canonical {
  kind: "template";
  name: string;
  declaration: TemplateDeclaration;
  /** With the defaults of every declaration. */
  parameters: ast.TemplateParameter[];
  scope: Scope;
  specializations: Specialization[];
  guides: FunctionEntity[];
  instances: Map<string, Memo<TemplateInstance>>;
}

export interface TemplateInstance {
  meaning: Meaning;
  mention?: FirstUse<Mention | undefined>;
  /** The mention that its type or its scope holds. */
  held?: Mention;
}

export interface Specialization {
  declaration: ast.ClassDeclaration | ast.VariableDeclaration;
  scope: Scope;
  patterns?: Argument[];
}

export interface FunctionEntity {
  kind: "function";
  declaration: ast.FunctionDeclaration;
  scope: Scope;
  /** The class that it is a member of; not for a friend. */
  owner?: ClassType;
  patterns?: Argument[];
  /** Without an instance where substitution failed. */
  instances?: Map<string, Memo<FunctionInstance | undefined>>;
}

export interface FunctionInstance {
  entity: FunctionEntity;
  arguments: Argument[];
  /** Binds its template parameters. */
  scope: Scope;
  /** With packs expanded. */
  parameters: { type: CppType; declaration: ast.Parameter }[];
  /** May hold `auto`. */
  result: CppType;
  definition?: Definition | null;
  /** A constructor of a class with virtual bases has one copy for each larger object that it builds a part of. */
  builds?: { part: Subobject; original: FunctionInstance };
}

export interface Definition {
  /** The instance of the declaration that has the body. */
  instance: FunctionInstance;
  routine: Routine;
  state: "waiting" | "active" | "done";
  /** Absent until `auto` is deduced. */
  result?: CppType;
  /** The user's call that first needed it. */
  origin: Span;
  firstUse?: FirstUse<Span>;
  /** How many template instances lead to it. */
  depth: number;
  /** The body that was elaborated. */
  source?: ast.Statement;
  /** Writes the routine. */
  code: Memo<void>;
  /** A caller has looked into its code: to inline it, to evaluate it, or for its result's type. */
  isExposed: boolean;
}

export interface Global {
  kind: "global";
  declaration: ast.VariableDeclaration;
  scope: Scope;
  local?: Memo<Local>;
}

export interface Local {
  kind: "local";
  name: string;
  value: CppValue;
  declaredType: CppType;
  /** An array whose length is no constant, held as a pointer. */
  variableLength?: boolean;
  /** Absent if lambdas use it without a capture: it is static or constant. */
  frame?: Frame;
}

export interface EnumEntity {
  kind: "enumeration";
  declaration: ast.EnumDeclaration;
  scope: Scope;
  type?: EnumType;
  /** The declaration that `type` was made from. A definition may replace one without enumerators. */
  resolved?: ast.EnumDeclaration;
}

export type FieldEntity = { kind: "field"; owner: ClassType; name: string };
export type BuiltinMethod = { kind: "builtinMethod"; owner: ClassType; name: string };
export type Namespace = { kind: "namespace"; scope: Scope };
export type Bound = { kind: "argument"; argument: Argument };
export type LocalPack = { kind: "localPack"; items: Local[] };

export type Entity =
  | Namespace
  | Bound
  | FunctionEntity
  | Global
  | Local
  | LocalPack
  | FieldEntity
  | BuiltinMethod
  | EnumEntity
  | { kind: "enumerator"; name: string; of: EnumEntity }
  | { kind: "alias"; declaration: ast.AliasDeclaration; scope: Scope; type?: Memo<CppType> }
  | { kind: "using"; target: ast.Name; scope: Scope; entities?: Entity[] };

/** `builtin` is a pipe's own method, which `using` has put among the functions of a derived class. */
export type Overloads = { kind: "functions"; functions: FunctionEntity[]; explicit?: Argument[]; builtin?: BuiltinMethod };

/** What a name stands for. An unknown name is an unknown type. */
export type Meaning = Namespace | Bound | Global | Local | LocalPack | FieldEntity | BuiltinMethod | Overloads;

export interface Scope {
  kind: "namespace" | "class" | "parameters" | "block";
  name: string;
  parent?: Scope;
  names: Map<string, Entity[]>;
  /** Of `using namespace`; a name is replaced by its scope on first use. */
  directives?: (ast.Name | Scope | undefined)[];
  inlineNamespaces?: Scope[];
  class?: ClassType;
  /** A class's members become entities when they are first looked up. */
  members?: ReadonlyMap<string, ast.Declaration[]>;
  /** For the parameters of a class or alias template. */
  binding?: { parameters: ast.TemplateParameter[]; mention?: Mention };
}

/** An elaborated expression. Its type is never a reference. */
export type CppValue = { kind: "value"; type: CppType; span: Span } & (
  { category: "lvalue" | "xvalue"; place: Place } | { category: "prvalue"; expression: Expression }
);

export interface Braces {
  kind: "braces";
  elements: Operand[];
  designators: (string | undefined)[];
  span: Span;
  /** As in `T x({1, 2})`: one argument of a constructor, not the list of them. */
  inParentheses?: boolean;
}

/** An argument or initialiser, whose meaning may depend on its target. */
export type Operand = CppValue | Braces | (Overloads & { span: Span });

export interface Cleanup {
  place: Place;
  type: CppType;
  /** A part of an object under construction, which only an exception destroys. */
  onlyIfThrown?: boolean;
  /** `place` is the first of this many elements. */
  count?: Expression;
}

export interface JumpTarget {
  label: Label;
  /** How many cleanups were pending where it lies. */
  depth: number;
  used: boolean;
  /** Runs before each jump. */
  before?: Statement;
}

/** The function whose code is being written. */
export interface Frame {
  /** Code written in the last two modes is thrown away. */
  mode: "code" | "constant" | "unevaluated";
  out: Statement[];
  definition?: Definition;
  /** In a lambda: the closure object. */
  self?: CppValue;
  cleanups: Cleanup[];
  temporaries: Cleanup[];
  targets: Map<string, JumpTarget>;
  /** Of an unevaluated operand: where it is written, which decides the members that it may use. */
  scope?: Scope;
  /** In the operand of `noexcept`: the functions that it calls. */
  invoked?: FunctionInstance[];
}

export type InitStyle = "copy" | "direct";

export interface Candidate {
  instance: FunctionInstance;
  /** Of the object, then of each argument; lower is better. */
  ranks: { rank: number; binding?: number }[];
}

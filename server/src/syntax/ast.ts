// The lowered syntax tree. It knows no types, so where C++ needs them to parse, it keeps both readings.
import type { Problem } from "../base/problem";
import type { Span } from "../base/span";

/** Declarations that nothing needs until their name is looked up. */
export interface DeferredDeclarations {
  names: readonly string[];
  /** Gives the same objects each time. */
  declarationsOf(name: string): Declaration[];
}

export interface DeclarationList {
  declarations: Declaration[];
  /** Only the prelude has these, beside `declarations`. */
  deferred?: DeferredDeclarations;
}

export interface TranslationUnit extends DeclarationList {
  path: string;
  /** Broken syntax outside function bodies. Within one it is a `broken` statement. */
  problems: Problem[];
}

export interface NamePart {
  /** An identifier, `~Name`, `operator+`, `operator()`, or `operator` alone for a conversion. */
  id: string;
  arguments?: TemplateArgument[];
  /** For `decltype(x)::`, with an empty id. */
  decltype?: Expression;
}

export interface Name {
  global: boolean;
  parts: NamePart[];
  span: Span;
}

/** Has both readings wherever both are possible: `N`, `A::b<1>`, `f(x)`, `a[2]`. */
export interface TemplateArgument {
  type?: TypeNode;
  expression?: Expression;
  /** Followed by `...`. */
  expand: boolean;
  span: Span;
}

export type BuiltinName =
  | "void"
  | "bool"
  | "char"
  | "signed char"
  | "unsigned char"
  | "wchar_t"
  | "char16_t"
  | "char32_t"
  | "short"
  | "unsigned short"
  | "int"
  | "unsigned int"
  | "long"
  | "unsigned long"
  | "long long"
  | "unsigned long long"
  | "float"
  | "double"
  | "long double";

export type NumberName = Exclude<BuiltinName, "void">;

/** Declarators are folded in: `int *a[4]` is an array of pointers. `restrict` is dropped. */
export type TypeNode =
  | { kind: "builtin"; name: BuiltinName }
  /** Library names such as `size_t` are named types too. `elaborated` is for `class X`, which may declare X. */
  | { kind: "named"; name: Name; elaborated: boolean }
  | { kind: "auto"; decltype: boolean; constraint?: Name }
  | { kind: "decltype"; expression: Expression }
  /** `volatile` too: `alone`, or `too` beside `const`. */
  | { kind: "const"; inner: TypeNode; volatile?: "alone" | "too" }
  | { kind: "pointer"; inner: TypeNode }
  | { kind: "memberPointer"; inner: TypeNode; owner: Name }
  | { kind: "reference"; inner: TypeNode; rvalue: boolean }
  | { kind: "array"; inner: TypeNode; length?: Expression }
  | { kind: "function"; result: TypeNode; parameters: Parameter[]; variadic: boolean; constMember?: true; noexcept?: Expression | true }
  | { kind: "unknown" };

export interface Parameter {
  name?: string;
  type: TypeNode;
  pack: boolean;
  defaultValue?: Expression;
  attributes: Attribute[];
  span: Span;
}

/** `#pragma unroll 4` is the attribute `unroll` with the syntax `pragma`, on the statement that follows. */
export interface Attribute {
  syntax: "standard" | "gnu" | "pragma";
  /** Also from `[[using intel: ...]]`. Empty if there is none. */
  namespace: string;
  name: string;
  /** Absent if there are no parentheses. `alignas(x)` is the standard attribute `alignas`. */
  arguments?: Expression[];
  /** Namespace, name and arguments. */
  span: Span;
  /** Namespace and name. */
  nameSpan: Span;
  /** The whole `[[...]]`. */
  listSpan: Span;
  /** Where a `[[...]]` stands, if not in the usual place: on a type, after a lambda's parameters, or where C++ allows none. */
  position?: "type" | "lambda" | "after-specifier" | "before-pragma";
}

export type Expression = ExpressionShape & { span: Span };

export type ExpressionShape =
  /** As typed, with its suffix. */
  | { kind: "number"; text: string }
  /** `type` is absent for `char`. */
  | { kind: "character"; value: number; type?: NumberName }
  /** Escapes decoded, neighbours joined. Each character stands for one byte, in UTF-8. */
  | { kind: "string"; value: string }
  | { kind: "wideString"; units: number[]; type: NumberName }
  | { kind: "boolean"; value: boolean }
  | { kind: "nullptr" }
  | { kind: "this" }
  | { kind: "name"; name: Name }
  | { kind: "parenthesized"; inner: Expression }
  | { kind: "unary"; operator: "+" | "-" | "!" | "~" | "*" | "&" | "++" | "--"; operand: Expression }
  | { kind: "postfix"; operator: "++" | "--"; operand: Expression }
  /** Assignments and the comma too. `(name) - x`, and likewise with `+`, `*` and `&`, is always binary. */
  | { kind: "binary"; operator: string; left: Expression; right: Expression }
  /** A long row of operators of one precedence, which group to the left. */
  | { kind: "chain"; first: Expression; links: { operator: string; operand: Expression }[] }
  | { kind: "conditional"; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  /** `Name(x)` and `(Name)(x)` are calls, whatever the name means. */
  | { kind: "call"; callee: Expression; arguments: Expression[] }
  | { kind: "member"; object: Expression; arrow: boolean; name: Name }
  | { kind: "subscript"; object: Expression; index: Expression }
  | { kind: "cast"; style: "c" | "static" | "reinterpret" | "const" | "dynamic"; type: TypeNode; operand: Expression }
  /** `T{...}`, `int(x)`, `typename A::B(x)`, `decltype(x)(8)`. */
  | { kind: "construct"; type: TypeNode; arguments: Expression[]; braced: boolean }
  | { kind: "braces"; elements: Expression[] }
  | { kind: "designated"; field: string; value: Expression }
  /** `pattern...` in a list of arguments or elements. */
  | { kind: "expansion"; pattern: Expression }
  /** The side of the `...` that is empty is absent. */
  | { kind: "fold"; operator: string; left?: Expression; right?: Expression }
  | { kind: "sizeof" | "alignof" | "typeid"; operand: TemplateArgument }
  | { kind: "sizeofPack"; name: string }
  | { kind: "new"; type: TypeNode; count?: Expression; placement?: Expression; initializer?: Initializer }
  | { kind: "delete"; operand: Expression; array: boolean }
  | { kind: "throw"; operand?: Expression }
  | { kind: "lambda"; captureDefault?: "=" | "&"; captures: Capture[]; function: FunctionDeclaration }
  /** GNU's `({ ...; value; })`. */
  | { kind: "statements"; block: Statement }
  | { kind: "requires"; parameters: Parameter[]; requirements: Requirement[] }
  | { kind: "noexcept"; operand: Expression }
  /** Valid C++ whose value PipeLens does not know, such as that of inline assembly. */
  | { kind: "unknown" };

export interface Capture {
  /** A variable, `this` or `*this`. */
  name: string;
  byReference: boolean;
  /** `...name = pattern` */
  pack?: true;
  initializer?: Expression;
}

export type Requirement =
  | { kind: "expression"; expression: Expression; constraint?: Name }
  | { kind: "type"; type: TypeNode }
  | { kind: "nested"; condition: Expression };

/** `= x` and `= {x}` have one argument; `(a, b)` and `{a, b}` have theirs. */
export interface Initializer {
  style: "equals" | "parentheses" | "braces";
  arguments: Expression[];
}

export type Statement = StatementShape & { span: Span; attributes?: Attribute[] };

export type Condition = Expression | VariableDeclaration;

export type StatementShape =
  | { kind: "block"; statements: Statement[] }
  | { kind: "expression"; expression: Expression }
  /**
   * In a function, `T x(a, b);` is always a variable. `otherwise` is the reading as an expression,
   * where there is one: `a * b;`, `f(x);`, `a & b;`.
   */
  | { kind: "declaration"; declarations: Declaration[]; otherwise?: Expression }
  | { kind: "if"; constexpr: boolean; init?: Statement; condition: Condition; then: Statement; else?: Statement }
  /** `while` too. `head` runs from the keyword to the closing parenthesis. */
  | { kind: "for"; init?: Statement; condition?: Condition; step?: Expression; body: Statement; head: Span }
  | { kind: "do"; body: Statement; condition: Expression; head: Span }
  | { kind: "rangeFor"; init?: Statement; variable: VariableDeclaration; range: Expression; body: Statement; head: Span }
  /** A case without a value is `default`. `last` ends a GNU range: `case 1 ... 5`. */
  | { kind: "switch"; init?: Statement; condition: Condition; cases: { value?: Expression; last?: Expression; statements: Statement[] }[] }
  | { kind: "return"; value?: Expression }
  | { kind: "break" | "continue" }
  | { kind: "goto"; label: string }
  /** The labelled statement follows as a sibling. */
  | { kind: "label"; label: string }
  | { kind: "try"; body: Statement; handlers: { parameter?: Parameter; body: Statement }[] }
  | { kind: "broken"; message: string };

export type TemplateParameter = { name?: string; pack: boolean; defaultValue?: TemplateArgument } & (
  | { kind: "type" }
  /** `Concept<X> T` cannot be told from `Type<X> value`, so it is a value parameter too. */
  | { kind: "value"; type: TypeNode }
  | { kind: "template" }
);

export interface TemplateHead {
  parameters: TemplateParameter[];
  requires?: Expression;
}

interface Declared {
  /** Outermost first. More than one only for a member template defined outside its class template. */
  templates: TemplateHead[];
  attributes: Attribute[];
  span: Span;
  /** Of a member that is not public. The prelude's members have none. */
  access?: Access;
}

export type Access = "private" | "protected";

/** Parsed on first use, because most bodies in most headers are never needed. */
export interface FunctionBody {
  identifiers(): ReadonlySet<string>;
  /** `::name` asks for a call with a qualifier. */
  mentions(identifier: string): boolean;
  /** False only if it holds no `[[...]]`. It does not parse the body. */
  mayHaveAttributes(): boolean;
  /** A `block`, the same one until the body is edited. That of a function-try-block holds one `try`. */
  parse(): Statement;
}

export interface FunctionDeclaration extends Declared {
  kind: "function";
  /** Has arguments in an explicit specialisation. A lambda's is `operator()`. */
  name: Name;
  /** The trailing type if there is one; `auto` for a lambda without; the target of a conversion; absent for constructors and destructors. */
  result?: TypeNode;
  parameters: Parameter[];
  variadic: boolean;
  /** `const` is for member functions, and for lambdas that are not `mutable`. `consteval` counts as `constexpr`. */
  specifiers: ("static" | "constexpr" | "virtual" | "explicit" | "friend" | "inline" | "const" | "default" | "delete" | "pure")[];
  /** A member function that is only for lvalues, or only for rvalues. */
  objectCategory?: "&" | "&&";
  /** A member function that is also for `volatile` objects. */
  volatile?: true;
  /** The condition of `noexcept`, or true if it has none. */
  noexcept?: Expression | true;
  requires?: Expression;
  memberInitializers: { name: Name; initializer: Initializer; expand: boolean }[];
  body?: FunctionBody;
  /** Outside functions `T x(a, b);` may be a variable, if `a` is no type. */
  otherwise?: VariableDeclaration;
}

/** One per declarator. Data members too. */
export interface VariableDeclaration extends Declared {
  kind: "variable";
  name: Name;
  /** The names of a structured binding; `name` then has an empty id. */
  bindings?: string[];
  type: TypeNode;
  specifiers: ("static" | "constexpr" | "extern" | "inline" | "mutable")[];
  initializer?: Initializer;
  bitWidth?: Expression;
}

/**
 * In `struct S {...} s;` the class comes first, then the variable. An unnamed class or enum gets an id
 * that starts with `(`; if nothing is declared with an unnamed class, it is `anonymous`.
 */
export interface ClassDeclaration extends Declared {
  kind: "class";
  /** Has arguments in a specialisation. */
  name: Name;
  union: boolean;
  anonymous: boolean;
  /** A `hidden` base is private or protected. */
  bases: { type: TypeNode; expand: boolean; virtual: boolean; hidden: boolean }[];
  /** Absent in a forward declaration. */
  members?: Declaration[];
  /** Data members have more than one level of access, so the layout is not standard. */
  mixedAccess: boolean;
  /** Some data member is not public. */
  hidesData: boolean;
  /** The last identifier in the name of each friend class. */
  friends?: string[];
  final?: true;
}

export interface EnumDeclaration extends Declared {
  kind: "enum";
  name: Name;
  scoped: boolean;
  underlying?: TypeNode;
  enumerators: { name: string; value?: Expression }[];
}

/** `using` and `typedef`. */
export interface AliasDeclaration extends Declared {
  kind: "alias";
  name: Name;
  type: TypeNode;
}

export interface ConceptDeclaration extends Declared {
  kind: "concept";
  name: Name;
  condition: Expression;
}

export interface AssertionDeclaration {
  kind: "assertion";
  condition: Expression;
  message: string;
  span: Span;
}

/** `extern "C"` blocks are flattened. */
export type Declaration =
  | AssertionDeclaration
  | FunctionDeclaration
  | VariableDeclaration
  | ClassDeclaration
  | EnumDeclaration
  | AliasDeclaration
  | ConceptDeclaration
  /** `a::b` is two nested namespaces. An unnamed one has an empty name. */
  | ({ kind: "namespace"; name: string; inline: boolean; span: Span } & DeclarationList)
  | { kind: "namespaceAlias"; name: string; target: Name; span: Span }
  /** `using enum E` too. */
  | { kind: "usingNamespace"; target: Name; span: Span }
  | { kind: "using"; target: Name; span: Span; access?: Access }
  /** The function's name is the class template's, and its result is the deduced type. */
  | { kind: "deductionGuide"; function: FunctionDeclaration; span: Span }
  /** `template void f<1>(int);` or `template class C<1>;`. */
  | { kind: "instantiation"; declaration: FunctionDeclaration | ClassDeclaration; span: Span };

import { type Code, END, isLeaf, type Kind, KIND_BYTES, unsignedLeb } from "./code";

export interface Local {
  kind: Kind;
  get: Code;
  set(value: Code): Code;
  tee(value: Code): Code;
}

/** Every function has the first few, so they are shared. */
const SHARED_LOCALS = 64;
const sharedLocals: Record<Kind, (Local | undefined)[]> = { i32: [], i64: [], f32: [], f64: [] };

const localAt = (index: number, kind: Kind): Local =>
  index < SHARED_LOCALS ? (sharedLocals[kind][index] ??= newLocal(index, kind)) : newLocal(index, kind);

function newLocal(index: number, kind: Kind): Local {
  const name = unsignedLeb(index);
  const [set, tee] = [{ bytes: [0x21, ...name] }, { bytes: [0x22, ...name] }];
  return { kind, get: { bytes: [0x20, ...name] }, set: (value) => [value, set], tee: (value) => [value, tee] };
}

/** The locals and the statements of one function. */
export class FunctionWriter {
  readonly parameters: Local[];
  private readonly kinds: Kind[] = [];
  private statements: Code[] = [];
  private readonly busy: Local[] = [];
  private readonly idle: Record<Kind, Local[]> = { i32: [], i64: [], f32: [], f64: [] };

  constructor(parameters: readonly Kind[] = []) {
    this.parameters = parameters.map((kind, index) => localAt(index, kind));
  }

  /** An engine takes at most 50,000. */
  get localCount(): number {
    return this.parameters.length + this.kinds.length;
  }

  local(kind: Kind): Local {
    return localAt(this.parameters.length + this.kinds.push(kind) - 1, kind);
  }

  /** A local that is used again after the enclosing `withTemporaries`. It does not start at zero. */
  temporary(kind: Kind): Local {
    const local = this.idle[kind].pop() ?? this.local(kind);
    this.busy.push(local);
    return local;
  }

  withTemporaries<Result>(write: () => Result): Result {
    const mark = this.busy.length;
    const result = write();
    while (this.busy.length > mark) {
      const local = this.busy.pop() as Local;
      this.idle[local.kind].push(local);
    }
    return result;
  }

  emit(...code: Code[]): void {
    this.statements.push(code.length === 1 ? code[0] : code);
  }

  /** Gives what `write` emits, for the body of a block, and leaves it out of the function. */
  capture(write: () => void): Code {
    const outer = this.statements;
    const inner = (this.statements = []);
    write();
    this.statements = outer;
    return inner;
  }

  /** Code that can be repeated. A constant or a local stays as it is; other code is evaluated now, into a temporary. */
  hold(kind: Kind, code: Code): Code {
    if (isLeaf(code)) return code;
    const local = this.temporary(kind);
    this.emit(local.set(code));
    return local.get;
  }

  /** Evaluates all values before it sets any local, since a value may read them. */
  assign(locals: readonly Local[], values: readonly Code[]): void {
    this.emit(values, locals.map((local) => local.set([])).reverse());
  }

  /** The function's entry in the code section, without its size. */
  body(): Code {
    return [unsignedLeb(this.kinds.length), this.kinds.map((kind) => [1, KIND_BYTES[kind]]), this.statements, END];
  }
}

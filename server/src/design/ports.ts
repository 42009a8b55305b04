// Tells the ports of an IP component from the pipes whose other end was forgotten.
import type { Design, Kernel, Pipe, Side } from "./model";
import { hasHandshake, isRegister } from "./protocol";

type Wiring = Pick<Design, "kernels" | "pipes" | "complete">;

const forgottenInputs = new WeakMap<Pipe[], Set<Pipe>>();

export function topKernelOf(kernel: Kernel): Kernel {
  return kernel.parent ? topKernelOf(kernel.parent) : kernel;
}

/** For each kernel, one that stands for all the kernels that pipes and tasks join it to. */
function componentsOf({ pipes }: Wiring): (kernel: Kernel) => Kernel {
  const leaders = new Map<Kernel, Kernel>();
  const leaderOf = (kernel: Kernel): Kernel => {
    let leader = topKernelOf(kernel);
    for (let next = leaders.get(leader); next; next = leaders.get(leader)) leader = next;
    return leader;
  };
  for (const pipe of pipes) {
    const [first, ...others] = new Set(kernelsAt(pipe).map(leaderOf));
    for (const other of others) leaders.set(other, first);
  }
  return leaderOf;
}

function kernelsAt({ writers, readers }: Pipe): Kernel[] {
  return [...writers, ...readers].filter((side: Side) => side !== "host");
}

/** A task that is given the pipe as a template argument, and never calls it, was meant to be its other end. */
function isHandedToIdleTask(pipe: Pipe, { kernels }: Wiring): boolean {
  const mention = `pipe<${pipe.definition.id},`;
  const holdsReader = (task: Kernel): boolean => pipe.readers.some((reader) => reader !== "host" && isWithin(reader, task));
  return kernels.some((task) => task.parent && task.definition.name.includes(mention) && !holdsReader(task));
}

function isWithin(kernel: Kernel | undefined, ancestor: Kernel): boolean {
  return kernel !== undefined && (kernel === ancestor || isWithin(kernel.parent, ancestor));
}

function findForgottenInputs(design: Wiring): Set<Pipe> {
  const unwritten = design.pipes.filter((pipe) => pipe.kind === "kernel" && pipe.writers.length === 0 && hasHandshake(pipe));
  if (!design.complete || unwritten.length === 0) return new Set();
  const componentOf = componentsOf(design);
  const driven = design.pipes.filter(({ kind }) => kind === "host-to-kernel" || kind === "kernel-to-host");
  const componentsAt = (pipes: Pipe[]): Set<Kernel> => new Set(pipes.flatMap(kernelsAt).map(componentOf));
  // A host that only sets registers is a driver, and leaves the streams to the rest of the system.
  const [withHost, withTestBench] = [componentsAt(driven), componentsAt(driven.filter((pipe) => !isRegister(pipe)))];
  const hasDrivenFellow = (pipe: Pipe): boolean =>
    kernelsAt(pipe).some((kernel) => (isRegister(pipe) ? withHost : withTestBench).has(componentOf(kernel)));
  return new Set(unwritten.filter((pipe) => hasDrivenFellow(pipe) || isHandedToIdleTask(pipe, design)));
}

/**
 * Whether an end that no code holds lies outside by design. An input does not if the host drives the other pipes of its
 * component, or if the program treats it as internal.
 */
export function isPort(pipe: Pipe, design: Wiring): boolean {
  if (pipe.definition.pipeClass === "intel") return false;
  let forgotten = forgottenInputs.get(design.pipes);
  if (!forgotten) forgottenInputs.set(design.pipes, (forgotten = findForgottenInputs(design)));
  return !forgotten.has(pipe);
}

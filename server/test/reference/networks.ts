// Random networks of kernels, as plain data and as C++.

export interface Call {
  pipe: number;
  direction: "read" | "write";
  blocking: boolean;
  /** It is made in the iterations whose number, modulo `period`, lies in [from, to). */
  period: number;
  from: number;
  to: number;
  /** It is made only while the kernel's sum is odd, so that the words themselves steer the run. */
  steered: boolean;
}

export interface Network {
  capacities: number[];
  kernels: { iterations: number; ii: number; calls: Call[] }[];
}

function randomFrom(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (bound: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 8) % bound;
  };
  return { below, pick: <T>(items: T[]) => items[below(items.length)] };
}

/** Both ends of a blocking pipe move the same number of words, at different rates and in bursts. Some networks hang. */
export function randomNetwork(seed: number, { polling = false, length = 48 } = {}): Network {
  const { below, pick } = randomFrom(seed);
  const paces = Array.from({ length: 2 + below(4) }, () => pick([1, 2, 3, 4]));
  const network: Network = {
    capacities: [],
    kernels: paces.map((pace) => ({ iterations: length * pace, ii: pick([1, 1, 2, 3, 5]), calls: [] })),
  };
  const connect = (writer: number, reader: number) => {
    const pipe = network.capacities.push(pick([1, 2, 3, 8, 20])) - 1;
    const share = 1 + below(Math.min(paces[writer], paces[reader]));
    const blocking = !polling || below(2) === 0;
    for (const [kernel, direction] of [
      [writer, "write"],
      [reader, "read"],
    ] as const) {
      const burst = pick([1, 1, 2, 8]);
      const period = paces[kernel] * burst;
      const from = below(period - share * burst + 1);
      network.kernels[kernel].calls.push({
        pipe,
        direction,
        blocking,
        period,
        from,
        to: from + share * burst,
        steered: !blocking && below(3) === 0,
      });
    }
  };
  for (let kernel = 1; kernel < paces.length; kernel++) connect(below(kernel), kernel);
  for (let extra = below(3); extra > 0; extra--) {
    const [first, second] = [below(paces.length - 1), paces.length - 1];
    if (below(4) === 0) connect(second, first);
    else connect(first, second);
  }
  // The timing model leaves open which of two polls in one cycle goes first, so polling kernels read before they write.
  const order = (call: Call) => (polling ? Number(call.direction === "write") : below(100));
  for (const kernel of network.kernels)
    kernel.calls = kernel.calls
      .map((call) => ({ call, rank: order(call) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ call }) => call);
  return network;
}

/** Each pipe becomes several side by side. */
export function widened({ capacities, kernels }: Network, copies: number): Network {
  const each = <T>(make: (copy: number) => T) => Array.from({ length: copies }, (_, copy) => make(copy));
  return {
    capacities: capacities.flatMap((capacity) => each((copy) => capacity + (copy % 3))),
    kernels: kernels.map((kernel) => ({
      ...kernel,
      calls: kernel.calls.flatMap((call) => each((copy) => ({ ...call, pipe: call.pipe * copies + copy }))),
    })),
  };
}

function callText({ pipe, direction, blocking, period, from, to, steered }: Call): string {
  const condition = `i % ${period} >= ${from} && i % ${period} < ${to}${steered ? " && sum % 2 == 1" : ""}`;
  if (blocking) return `if (${condition}) ${direction === "read" ? `sum += P${pipe}::read();` : `P${pipe}::write(i);`}`;
  const action =
    direction === "read" ? `unsigned char word = P${pipe}::read(ok); if (ok) sum += word;` : `P${pipe}::write(i, ok); if (ok) sum++;`;
  return `if (${condition}) { bool ok; ${action} }`;
}

export function networkSource({ capacities, kernels }: Network): string {
  const pipes = capacities.map((capacity, pipe) => `using P${pipe} = sycl::ext::intel::pipe<class Id${pipe}, unsigned char, ${capacity}>;`);
  const launches = kernels.map(
    ({ iterations, ii, calls }, kernel) => `
    q.single_task<class K${kernel}>([] {
      unsigned char sum = 1;
      [[intel::initiation_interval(${ii})]]
      for (int i = 0; i < ${iterations}; i++) {
        ${calls.map(callText).join("\n        ")}
      }
    });`,
  );
  return `${pipes.join("\n")}\nint main() {\n  sycl::queue q;${launches.join("")}\n  q.wait();\n}\n`;
}

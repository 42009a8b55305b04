// What completion offers besides attributes and rules. `snippet` is in the protocol's snippet syntax.

export interface Term {
  name: string;
  summary: string;
  snippet?: string;
}

export const MEMORY_ORDERS: Term[] = [
  { name: "seq_cst", summary: "Releases and acquires. Right on both sides of a hand-over." },
  { name: "release", summary: "For the writer: between its stores and its pipe write." },
  { name: "acquire", summary: "For the reader: between its pipe read and its loads." },
  { name: "acq_rel", summary: "Releases and acquires, and keeps calls on different pipes in order." },
  { name: "relaxed", summary: "Orders nothing." },
];

/** Without `system`, which the vendor's compiler rejects. */
export const MEMORY_SCOPES: Term[] = [
  { name: "device", summary: "The widest scope that is supported, and the only one that spans kernels." },
  { name: "work_group", summary: "Within one work-group: too narrow for a hand-over between kernels." },
  { name: "sub_group", summary: "Within one sub-group: too narrow for a hand-over between kernels." },
  { name: "work_item", summary: "Within one work-item: too narrow for a hand-over between kernels." },
];

/** `only` names the one vendor namespace that has it. */
export const PIPE_PROPERTIES: (Term & { only?: "intel" | "altera" })[] = [
  { name: "ready_latency", snippet: "ready_latency<${1:0}>", summary: "Cycles from ready to the word that it admits: 0 or more." },
  {
    name: "bits_per_symbol",
    snippet: "bits_per_symbol<${1:8}>",
    summary: "The width of a symbol. It must divide the width of the payload.",
  },
  { name: "uses_valid", snippet: "uses_valid<${1:true}>", summary: "False drops the valid signal: the kernel's reads always succeed." },
  {
    name: "uses_ready",
    snippet: "uses_ready<${1:true}>",
    only: "altera",
    summary: "False drops the ready signal: the kernel's writes never stall.",
  },
  {
    name: "first_symbol_in_high_order_bits",
    snippet: "first_symbol_in_high_order_bits<${1:true}>",
    summary: "Whether the first symbol of a word lies in its most significant bits.",
  },
  { name: "protocol_avalon_streaming", summary: "An Avalon streaming interface." },
  {
    name: "protocol_avalon_streaming_uses_ready",
    only: "intel",
    summary: "An Avalon streaming interface with a ready signal: the default.",
  },
  { name: "protocol_avalon_mm", summary: "One memory-mapped register. The capacity is ignored." },
  { name: "protocol_avalon_mm_uses_ready", only: "intel", summary: "One memory-mapped register, with a ready signal." },
  { name: "protocol_axi_streaming", only: "altera", summary: "An AXI streaming interface." },
];

/** What may follow `// pipelens:`. */
export const ASSUMPTIONS: Term[] = [
  {
    name: "assume NAME = VALUE",
    snippet: "assume ${1:n} = ${2:4096}",
    summary: "Settles a value that PipeLens cannot work out, such as a trip count.",
  },
  { name: "assume probability", snippet: "assume probability = ${1:0.5}", summary: "Settles how often the branch on this line is taken." },
  { name: "assume ii", snippet: "assume ii = ${1:1}", summary: "Sets the II of the loop on this line, say from the vendor's report." },
];

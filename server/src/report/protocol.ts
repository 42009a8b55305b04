// The messages between the language server and the VS Code client, beyond standard LSP.
import type { Design, Diagnostic, Edit } from "./report";

/** Server to client, whenever what is known of an open document changes. */
export const RESULTS_NOTIFICATION = "pipelens/results";

export interface ResultsParams {
  uri: string;
  /** The version of the document that the results describe. */
  version: number;
  /** `analysing` has no designs: earlier ones are stale. `idle` is for a file that has nothing to do with SYCL. */
  phase: "idle" | "analysing" | "simulating" | "advising" | "done" | "failed";
  /** The design in use. */
  design?: Design;
  diagnostics: Diagnostic[];
  /** Every design that holds the document. */
  choices: { entry: string; name: string }[];
  /** The program's arguments, if any were given. */
  arguments?: { words: readonly string[]; from: "settings" | "pipelens.json" };
  /** The cause of a failure. */
  message?: string;
}

/** Client to server: show this design for the document, now or whenever it is opened. */
export const CHOOSE_DESIGN_NOTIFICATION = "pipelens/chooseDesign";

export interface ChooseDesignParams {
  uri: string;
  entry: string;
  name: string;
}

export interface Changes {
  capacities: { pipe: string; capacity: number }[];
  intervals: { loop: string; ii: number }[];
}

export interface ChangesParams {
  uri: string;
  changes: Changes;
}

/** `ChangesParams` to the `Design` as simulated with the changes, or null if there is no current design. */
export const WHAT_IF_REQUEST = "pipelens/whatIf";

/** `ChangesParams` to `SourceEdits`. */
export const EDITS_REQUEST = "pipelens/edits";

export interface SourceEdits {
  edits: Edit[];
  /** Changes that cannot be written, each with its reason. */
  skipped: string[];
}

/** The command of the code lens over a kernel. Its arguments are the document's URI and the kernel's name. */
export const SHOW_GRAPH_COMMAND = "pipelens.showGraph";

/** A client that has that command lists it in its capabilities, under `experimental`. */
export interface ExperimentalCapabilities {
  commands?: { commands?: string[] };
}

/** The lens of any other client has this command, with the same arguments. The server runs it, and shows a message. */
export const DESCRIBE_KERNEL_COMMAND = "pipelens.describeKernel";

/** The `pipelens` section of the editor's settings. */
export interface Settings {
  /** Here and below, `auto` or null leaves the choice to the project file. Any other value overrides it. */
  target: "auto" | "hardware" | "emulator" | "simulator";
  includePaths: string[];
  defines: string[];
  undefines: string[];
  /** Variables of CMake or Make. */
  set: Record<string, string>;
  /** Here and below, an empty string or 0 leaves the choice to the project file and the build. */
  compilerVersion: string;
  device: string;
  board: string;
  targetMhz: number;
  clock: number;
  vendorReport: string;
  /** Path of `compile_commands.json`, or empty to look for one. */
  compileCommands: string;
  rules: Record<string, "error" | "warning" | "info" | "off">;
  simulation: {
    enabled: boolean;
    advice: boolean;
    hostBuffering: "auto" | "unbounded" | "declared";
    hostCallCycles: number | null;
    arguments: string[] | null;
    workingDirectory: string;
    stdin: string;
  };
  hints: { pipes: boolean; stalls: boolean; loops: boolean; memories: boolean; kernelLens: boolean; hotCalls: boolean };
}

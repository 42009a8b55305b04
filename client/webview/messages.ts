// The messages between the extension and the dataflow view.
import type { Changes, ResultsParams } from "../../server/src/report/protocol";
import type { Design, Diagnostic, Place } from "../../server/src/report/report";

/** What there is to show for a document. */
export interface Snapshot {
  phase: ResultsParams["phase"];
  design?: Design;
  diagnostics: Diagnostic[];
  /** The design is from before the latest edit. */
  stale: boolean;
  /** The cause of a failure. */
  message?: string;
}

export interface Cursor {
  file: string;
  line: number;
  column: number;
}

export type ToView =
  | { type: "show"; snapshot: Snapshot }
  | { type: "cursor"; cursor: Cursor }
  | { type: "selectKernel"; name: string }
  | { type: "sizePipes" }
  | { type: "tried"; request: number; design?: Design; error?: string }
  | { type: "written" };

export type FromView =
  | { type: "ready" }
  | { type: "reveal"; place: Place }
  | { type: "try"; request: number; changes: Changes }
  | { type: "write"; changes: Changes }
  | { type: "export"; name: string; svg: string };

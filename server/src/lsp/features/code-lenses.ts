import type { CodeLens } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { kernelLens } from "../../render/hints";
import { groupBy } from "../../base/collections";
import { listed } from "../../base/english";
import { printable } from "../../render/format";
import type { Design, Kernel } from "../../report/report";
import type { View } from "./view";

/** What a lens shows in an editor that has no dataflow view. */
export function describeKernel(design: Design | undefined, name: string): string {
  const kernel = design?.kernels.find((candidate) => candidate.name === name);
  if (!design || !kernel) return `The text has no current analysis with the kernel ${printable(name)}.`;
  const calls = (verb: string, end: "readers" | "writers"): string[] => {
    const pipes = design.pipes.filter((pipe) => pipe[end].includes(name)).map((pipe) => printable(pipe.name));
    return pipes.length > 0 ? [`It ${verb} ${listed(pipes)}.`] : [];
  };
  const { bottleneck } = design.simulation ?? {};
  const limit = bottleneck?.side === name ? [bottleneck.message] : [];
  return [
    `${kernelLens(design, [kernel], "not simulated").title}.`,
    ...calls("reads", "readers"),
    ...calls("writes", "writers"),
    ...limit,
  ].join(" ");
}

export class CodeLenses {
  /** The lenses that each document last had, and its text then. */
  private readonly latest = new WeakMap<TextDocument, { text: string; lenses: { line: number; kernel: string }[] }>();

  constructor(private readonly command: () => string) {}

  of({ document, design, file, phase }: View): CodeLens[] {
    // A functor in another file still gets a lens at its launch.
    const lineOf = ({ body, place }: Kernel): number | undefined => [body, place].find((candidate) => candidate.file === file)?.line;
    const status = phase === "simulating" ? "simulating…" : "show the dataflow";
    const lenses = [...groupBy(design.kernels, lineOf)].flatMap(([line, kernels]) => {
      if (line === undefined) return [];
      const { title, kernel } = kernelLens(design, kernels, status);
      return { line: line - 1, title, kernel: kernel.name };
    });
    lenses.sort((a, b) => a.line - b.line);
    this.latest.set(document, { text: document.getText(), lenses });
    return lenses.map(({ line, title, kernel }) => this.lensAt(line, title, document.uri, kernel));
  }

  /** For a slow analysis. They hold the places of the old lenses, so that no line jumps, and none of their figures. */
  placeholders(document: TextDocument): CodeLens[] {
    const { text = "", lenses = [] } = this.latest.get(document) ?? {};
    const [before, after] = [text, document.getText()].map((whole) => whole.split(/\r\n?|\n/));
    const firstChange = before.findIndex((line, index) => line !== after[index]);
    return lenses.flatMap(({ line, kernel }) => {
      const moved = firstChange < 0 || line < firstChange ? line : line + after.length - before.length;
      return moved >= 0 && moved < after.length ? this.lensAt(moved, "analysing…", document.uri, kernel) : [];
    });
  }

  private lensAt(line: number, title: string, uri: string, kernel: string): CodeLens {
    const start = { line, character: 0 };
    return { range: { start, end: start }, command: { title, command: this.command(), arguments: [uri, kernel] } };
  }
}

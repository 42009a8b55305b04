// A false static_assert is plain C++, so clangd reports it too. Where it does, PipeLens' own error would only repeat it.
import type { Diagnostic, Uri } from "vscode";

type Show = (uri: Uri, diagnostics: Diagnostic[]) => void;

function isOurAssertion({ source, code }: Diagnostic): boolean {
  return source === "pipelens" && (typeof code === "object" ? code.value : code) === "static-assertion";
}

function isClangsAssertion({ source, code }: Diagnostic): boolean {
  return source === "clang" && typeof code === "string" && code.startsWith("static_assert");
}

/** Hides PipeLens' error on an assertion for as long as clangd has one on its line. Either server may answer first. */
export class RepeatedAssertions {
  /** Only the files in which an assertion fails. */
  private readonly files = new Map<string, { ours: Diagnostic[]; show: Show; shown?: Diagnostic[] }>();

  /** `allIn` gives what every extension shows in a file. */
  constructor(private readonly allIn: (uri: Uri) => Diagnostic[]) {}

  receive(uri: Uri, ours: Diagnostic[], show: Show): void {
    if (ours.some(isOurAssertion)) {
      this.files.set(uri.toString(), { ours, show });
      this.refresh(uri);
    } else {
      this.files.delete(uri.toString());
      show(uri, ours);
    }
  }

  refresh(uri: Uri): void {
    const file = this.files.get(uri.toString());
    if (!file) return;
    const lines = new Set(this.allIn(uri).flatMap((other) => (isClangsAssertion(other) ? other.range.start.line : [])));
    const shown = file.ours.filter((ours) => !(isOurAssertion(ours) && lines.has(ours.range.start.line)));
    // Showing diagnostics leads to another refresh.
    if (file.shown?.length === shown.length && file.shown.every((each, index) => each === shown[index])) return;
    file.shown = shown;
    file.show(uri, shown);
  }

  clear(): void {
    this.files.clear();
  }
}

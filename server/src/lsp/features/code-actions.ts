import { type CodeAction, CodeActionKind, type Range, TextEdit, type WorkspaceEdit } from "vscode-languageserver";
import { isBuildFile } from "../../project/files/paths";
import { distinctBy, groupBy } from "../../base/collections";
import { atEveryParty } from "../../report/diagnostics";
import type { Diagnostic, Edit } from "../../report/report";
import { IGNORE_DIRECTIVE } from "../../rules/suppression";
import { overlaps, rangeOf } from "../protocol/locations";
import { editorDiagnostic } from "../protocol/publisher";
import { lineText, type View } from "./view";

/** The comment goes on a line of its own, above the diagnostic. */
function ignoreEdit({ document }: View, { file, line, endLine, endColumn, rule }: Diagnostic): Edit | undefined {
  const concernsWholeFile = endLine === 1 && endColumn === 1;
  const continuesLine = line > 1 && lineText(document, line - 2).endsWith("\\");
  if (concernsWholeFile || continuesLine || isBuildFile(file)) return undefined;
  const indent = /^[ \t]*/.exec(lineText(document, line - 1))![0];
  return { file, line, column: 1, endLine: line, endColumn: 1, text: `${indent}// ${IGNORE_DIRECTIVE} ${rule}\n` };
}

function workspaceEdit({ document, file, uriOf }: View, edits: Edit[], versioned: boolean): WorkspaceEdit {
  const lineBreak = document.getText().includes("\r\n") ? "\r\n" : "\n";
  const textEdit = (edit: Edit): TextEdit =>
    TextEdit.replace(rangeOf(edit), edit.file === file ? edit.text.replace(/\r?\n/g, lineBreak) : edit.text);
  const documentChanges = [...groupBy(edits, (edit) => edit.file)].map(([edited, inFile]) => ({
    textDocument: { uri: uriOf(edited), version: edited === file ? document.version : null },
    edits: inFile.map(textEdit),
  }));
  return versioned
    ? { documentChanges }
    : { changes: Object.fromEntries(documentChanges.map((change) => [change.textDocument.uri, change.edits])) };
}

/** Every cure comes before any comment that only silences. With `versioned`, the editor refuses a fix for an older text. */
export function codeActionsIn(view: View, range: Range, versioned: boolean): CodeAction[] {
  const isHere = (diagnostic: Diagnostic): boolean => diagnostic.file === view.file && overlaps(rangeOf(diagnostic), range);
  const here = view.diagnostics.filter((diagnostic) => atEveryParty(diagnostic).some(isHere));
  const action = (diagnostic: Diagnostic, title: string, edits: Edit[], isPreferred: boolean): CodeAction => ({
    title,
    kind: CodeActionKind.QuickFix,
    isPreferred,
    diagnostics: [editorDiagnostic(diagnostic, view.uriOf)],
    edit: workspaceEdit(view, edits, versioned),
  });
  const cures = here.flatMap((diagnostic) =>
    (diagnostic.fixes ?? []).map(({ title, edits }, index) => action(diagnostic, title, edits, index === 0)),
  );
  const comments = [...groupBy(here.filter(isHere), ({ rule, line }) => `${rule} ${line}`).values()].flatMap(([diagnostic]) => {
    const edit = ignoreEdit(view, diagnostic);
    return edit ? action(diagnostic, `Ignore ${diagnostic.rule} on this line`, [edit], false) : [];
  });
  // A suggestion has no squiggle, so its whole line offers it. One for room is the fix of a diagnostic already.
  const suggested = (view.design.suggestions ?? []).filter(
    ({ kind, file, line, endLine }) =>
      kind !== "capacity" && file === view.file && line <= range.end.line + 1 && range.start.line < endLine,
  );
  const suggestions = distinctBy(
    suggested.flatMap(({ fixes = [] }) => fixes),
    ({ edits }) => JSON.stringify(edits),
  ).map(({ title, edits }): CodeAction => ({ title, kind: CodeActionKind.QuickFix, edit: workspaceEdit(view, edits, versioned) }));
  return [...cures, ...suggestions, ...comments];
}

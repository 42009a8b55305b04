import * as vscode from "vscode";
import type { EditPreview, Writing } from "../../server/src/report/changes";
import type { ChangesParams } from "../../server/src/report/protocol";
import { rangeOf, reveal, uriOf } from "./places";
import type { Results } from "./results";
import type { Server } from "./server";

/** Writes a what-if to the source as one edit, which one Undo takes back. Returns whether anything was written. */
export async function writeChanges(params: ChangesParams, server: Server, results: Results): Promise<boolean> {
  let hasChanged = false;
  const watch = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    hasChanged ||= document.uri.scheme !== "output" && contentChanges.length > 0;
  });
  const isCurrent = (): boolean => {
    if (!hasChanged && results.get(params.uri)?.stale === false) return true;
    void vscode.window.showWarningMessage("PipeLens wrote nothing, because the source has changed meanwhile. Try again.");
    return false;
  };
  try {
    const writing = await server.edits(params);
    return isCurrent() && (await isAgreed(writing)) && isCurrent() && (await apply(writing));
  } finally {
    watch.dispose();
  }
}

function describePreview({ file, line, before, after }: EditPreview): string {
  return `${vscode.workspace.asRelativePath(uriOf(file))}:${line}\n− ${before}\n+ ${after}`;
}

/** The view has shown the lines already, so only what comes on top of them is worth a question. */
async function isAgreed({ edits, previews, skipped, warnings }: Writing): Promise<boolean> {
  // A modal's detail is plain text; a notification would turn names that look like links into links.
  if (edits.length === 0) {
    if (skipped.length > 0) void vscode.window.showWarningMessage("PipeLens wrote nothing.", { modal: true, detail: skipped.join("\n") });
    return false;
  }
  if (skipped.length + warnings.length > 0) {
    const detail = [...warnings, ...skipped, ...previews.map(describePreview)].join("\n\n");
    const title = skipped.length > 0 ? "PipeLens cannot write every change. Write the others?" : "Write these changes?";
    return (await vscode.window.showWarningMessage(title, { modal: true, detail }, "Write")) !== undefined;
  }
  return true;
}

async function apply({ edits }: Writing): Promise<boolean> {
  const workspaceEdit = new vscode.WorkspaceEdit();
  for (const edit of edits) workspaceEdit.replace(uriOf(edit.file), rangeOf(edit), edit.text);
  if (!(await vscode.workspace.applyEdit(workspaceEdit))) return false;
  // The focus goes with it, so that Undo reaches the edit.
  await reveal(edits[0], false);
  return true;
}

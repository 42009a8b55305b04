import * as vscode from "vscode";
import type { ChangesParams } from "../../server/src/report/protocol";
import { rangeOf, reveal, uriOf } from "./places";
import type { Results } from "./results";
import type { Server } from "./server";

/** Writes a what-if to the source as one edit, which one Undo takes back. Returns whether anything was written. */
export async function writeChanges(params: ChangesParams, server: Server, results: Results): Promise<boolean> {
  const { edits, skipped } = await server.edits(params);
  if (results.get(params.uri)?.stale !== false) {
    void vscode.window.showWarningMessage("PipeLens wrote nothing, because the source has changed meanwhile. Try again.");
    return false;
  }
  if (skipped.length > 0) {
    // A modal's detail is plain text; a notification would turn names that look like links into links.
    void vscode.window.showWarningMessage("PipeLens could not write every change.", { modal: true, detail: skipped.join("\n") });
  }
  if (edits.length === 0) return false;

  const workspaceEdit = new vscode.WorkspaceEdit();
  for (const edit of edits) workspaceEdit.replace(uriOf(edit.file), rangeOf(edit), edit.text);
  if (!(await vscode.workspace.applyEdit(workspaceEdit))) return false;
  // The focus goes with it, so that Undo reaches the edit.
  await reveal(edits[0], false);
  return true;
}

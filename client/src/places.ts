// Between the report's places and the editor's documents.
import path from "node:path";
import * as vscode from "vscode";
import type { Place } from "../../server/src/report/report";

const FLASH_MS = 700;

export function openDocument(uri: string): vscode.TextDocument | undefined {
  const wanted = vscode.Uri.parse(uri).toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === wanted);
}

/** A document that is no file, such as an untitled one, goes by its URI. */
export function uriOf(file: string): vscode.Uri {
  return path.isAbsolute(file) ? vscode.Uri.file(file) : vscode.Uri.parse(file);
}

export function rangeOf(place: Place): vscode.Range {
  return new vscode.Range(place.line - 1, place.column - 1, place.endLine - 1, place.endColumn - 1);
}

/** Shows a place in the editor that has its file already, or else in a group that holds text, never over the graph. */
export async function reveal(place: Place, preserveFocus: boolean): Promise<vscode.TextEditor> {
  const uri = uriOf(place.file);
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const home = editors.find((editor) => editor.document.uri.toString() === uri.toString()) ?? editors[0];
  // A preview would take the place of the document that the graph belongs to.
  const editor = await vscode.window.showTextDocument(uri, {
    viewColumn: home?.viewColumn ?? vscode.ViewColumn.Beside,
    preserveFocus,
    preview: false,
  });
  const { start } = rangeOf(place);
  editor.selection = new vscode.Selection(start, start);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);

  // An editor without the focus draws no cursor.
  const flash = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.symbolHighlightBackground"),
  });
  editor.setDecorations(flash, [editor.selection]);
  setTimeout(() => flash.dispose(), FLASH_MS);
  return editor;
}

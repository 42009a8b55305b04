// Between the report's places and the editor's documents.
import path from "node:path";
import * as vscode from "vscode";
import type { Place } from "../../server/src/report/report";

export function openDocument(uri: string): vscode.TextDocument | undefined {
  const wanted = vscode.Uri.parse(uri).toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === wanted);
}

export function uriOf(file: string): vscode.Uri {
  const untitled = vscode.workspace.textDocuments.find((document) => document.isUntitled && path.basename(file) === document.fileName);
  return untitled?.uri ?? vscode.Uri.file(file);
}

export function rangeOf(place: Place): vscode.Range {
  return new vscode.Range(place.line - 1, place.column - 1, place.endLine - 1, place.endColumn - 1);
}

/** Shows a place in the editor that has its file already, or else in a group that holds text, never over the graph. */
export async function reveal(place: Place, preserveFocus: boolean): Promise<vscode.TextEditor> {
  const uri = uriOf(place.file);
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const home = editors.find((editor) => editor.document.uri.toString() === uri.toString()) ?? editors[0];
  const { start } = rangeOf(place);
  const selection = new vscode.Range(start, start);
  return vscode.window.showTextDocument(uri, { viewColumn: home?.viewColumn ?? vscode.ViewColumn.Beside, selection, preserveFocus });
}

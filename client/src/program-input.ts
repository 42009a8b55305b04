// Asks for what a program runs on: its arguments, its standard input and the folder of its data.
import path from "node:path";
import { applyEdits, modify } from "jsonc-parser/lib/esm/main.js";
import * as vscode from "vscode";
import { splitCommand } from "../../server/src/project/build/command-line";
import type { DocumentResults } from "./document-results";
import { uriOf } from "./places";
import { saveSetting, settingPath } from "./settings";
import { commandLineOf } from "./status-text";

const NO_FOLDER = "Save the file first: its input is kept with its folder.";

/** Input belongs to one project, so it never goes into the User settings. Outside the open folders it goes beside the entry. */
async function saveInput(entry: vscode.Uri, name: string, value: unknown): Promise<void> {
  if (vscode.workspace.getWorkspaceFolder(entry)) return saveSetting(entry, `simulation.${name}`, value);
  if (entry.scheme !== "file") return void vscode.window.showInformationMessage(NO_FOLDER);
  const file = vscode.Uri.joinPath(entry, "..", "pipelens.json");
  const saved = await vscode.workspace.fs.readFile(file).then(
    (bytes) => Buffer.from(bytes).toString(),
    (error: vscode.FileSystemError) => (error.code === "FileNotFound" ? '{\n  "version": 1\n}\n' : Promise.reject(error)),
  );
  const edits = modify(saved, [name], value, { formattingOptions: { insertSpaces: true, tabSize: 2 } });
  await vscode.workspace.fs.writeFile(file, Buffer.from(applyEdits(saved, edits)));
}

function entryOf({ uri, design }: DocumentResults): vscode.Uri {
  return design ? uriOf(design.entry) : vscode.Uri.parse(uri);
}

export async function askForArguments(results: DocumentResults): Promise<void> {
  const given = results.arguments;
  const typed = await vscode.window.showInputBox({
    title: `The arguments of ${results.design?.name ?? "the program"}`,
    prompt: "Write them as on a command line, without the program's name. They are saved for this folder only.",
    value: commandLineOf(given?.words ?? []),
  });
  if (typed === undefined) return;
  const words = splitCommand(typed, false);
  // An empty list is kept only where it has the project file's arguments to override.
  await saveInput(entryOf(results), "arguments", words.length > 0 || given?.from === "pipelens.json" ? words : undefined);
}

async function askForPath(results: DocumentResults, name: string, options: vscode.OpenDialogOptions): Promise<void> {
  const entry = entryOf(results);
  const home = vscode.Uri.joinPath(entry, "..");
  const [chosen] = (await vscode.window.showOpenDialog({ ...options, defaultUri: entry.scheme === "file" ? home : undefined })) ?? [];
  if (!chosen) return;
  const written = vscode.workspace.getWorkspaceFolder(entry)
    ? settingPath(entry, chosen)
    : path.relative(home.fsPath, chosen.fsPath) || ".";
  await saveInput(entry, name, written);
}

export function askForStandardInput(results: DocumentResults): Promise<void> {
  return askForPath(results, "stdin", { openLabel: "Use as standard input" });
}

export function askForWorkingDirectory(results: DocumentResults): Promise<void> {
  return askForPath(results, "workingDirectory", { canSelectFolders: true, canSelectFiles: false, openLabel: "Run in this folder" });
}

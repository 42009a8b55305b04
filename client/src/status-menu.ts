// What a click on the status-bar item offers.
import * as vscode from "vscode";
import { SHOW_GRAPH_COMMAND, type Settings } from "../../server/src/report/protocol";
import type { Design, Note } from "../../server/src/report/report";
import { fileAndLine } from "../webview/format";
import type { DocumentResults } from "./document-results";
import { reveal } from "./places";
import type { Server } from "./server";
import { withoutIcons } from "./status-text";

interface Action extends vscode.QuickPickItem {
  run?: () => unknown;
}

export const NO_DESIGN = "PipeLens knows of no SYCL design that holds this file.";

export async function showStatusMenu(results: DocumentResults | undefined): Promise<void> {
  const actions = [
    ...(results?.design ? designActions(results, results.design) : []),
    separator("Server"),
    command("$(output) Show log", "pipelens.showLog"),
    command("$(debug-restart) Restart server", "pipelens.restart"),
  ];
  const placeHolder = results?.message ?? (results?.design ? "Switch the design or target, or settle what PipeLens assumed" : NO_DESIGN);
  const action = await vscode.window.showQuickPick(actions, { title: "PipeLens", placeHolder, matchOnDetail: true });
  await action?.run?.();
}

export async function chooseDesign(results: DocumentResults | undefined, server: Server): Promise<void> {
  if (!results?.design) return void vscode.window.showInformationMessage(NO_DESIGN);
  const { uri, design, choices } = results;
  const items = choices.map((choice) => ({
    label: withoutIcons(choice.name),
    description: choice.entry === design.entry && choice.name === design.name ? "in use" : undefined,
    detail: withoutIcons(vscode.workspace.asRelativePath(choice.entry)),
    choice,
  }));
  const picked = await vscode.window.showQuickPick(items, { placeHolder: "The design to show for this file", matchOnDetail: true });
  if (picked) await server.chooseDesign({ uri, ...picked.choice });
}

export async function chooseTarget(): Promise<void> {
  const current = vscode.workspace.getConfiguration("pipelens").get("target");
  const targets: Settings["target"][] = ["hardware", "emulator", "simulator"];
  const items = targets.map((label) => ({ label, description: `FPGA_${label.toUpperCase()}${label === current ? " · in use" : ""}` }));
  const picked = await vscode.window.showQuickPick(items, { placeHolder: "The build target to analyse" });
  if (picked) await saveSetting("target", picked.label);
}

function designActions(results: DocumentResults, design: Design): Action[] {
  const others = results.choices.length - 1;
  const assumptions = design.simulation?.assumptions ?? [];
  return [
    command("$(type-hierarchy-sub) Show dataflow graph", SHOW_GRAPH_COMMAND),
    command(`$(package) Design: ${withoutIcons(design.name)}`, "pipelens.chooseDesign", others > 0 ? `${others} more to choose from` : ""),
    command(`$(circuit-board) Target: ${design.target}`, "pipelens.chooseTarget", "hardware, emulator or simulator"),
    separator("Missing headers"),
    ...design.missingHeaders.map((note) => noteAction("warning", note, "Choose the folder that holds it", addIncludeFolder)),
    separator("Assumptions"),
    ...assumptions.map((note) =>
      noteAction("question", note, "Go there, and settle it with a pipelens comment", () => reveal(note, false)),
    ),
    ...(assumptions.length > 0
      ? [{ label: "$(terminal) Give the program's arguments", run: () => openSetting("simulation.arguments") }]
      : []),
  ];
}

/** A row has room for two short lines: the note, and under it the way to settle it, which is its last sentence if it has several. */
function noteAction(icon: string, note: Note, cure: string, run: () => unknown): Action {
  const sentences = withoutIcons(note.message)
    .replaceAll("`", "")
    .split(/(?<=\.) /);
  const detail = sentences.length > 1 ? sentences.pop() : cure;
  return { label: `$(${icon}) ${withoutIcons(fileAndLine(note))}`, description: sentences.join(" "), detail, run };
}

function command(label: string, name: string, description?: string): Action {
  return { label, description, run: () => vscode.commands.executeCommand(name) };
}

function separator(label: string): Action {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

async function addIncludeFolder(): Promise<void> {
  const [folder] =
    (await vscode.window.showOpenDialog({ canSelectFolders: true, canSelectFiles: false, openLabel: "Add include folder" })) ?? [];
  if (!folder) return;
  const known = vscode.workspace.getConfiguration("pipelens").get<string[]>("includePaths", []);
  const path = vscode.workspace.workspaceFolders?.length === 1 ? vscode.workspace.asRelativePath(folder) : folder.fsPath;
  await saveSetting("includePaths", [...new Set([...known, path])]);
}

function openSetting(name: string): Thenable<unknown> {
  return vscode.commands.executeCommand("workbench.action.openSettings", `pipelens.${name}`);
}

function saveSetting(name: string, value: unknown): Thenable<void> {
  const scope = vscode.workspace.workspaceFolders?.length ? vscode.ConfigurationTarget.Workspace : vscode.ConfigurationTarget.Global;
  return vscode.workspace.getConfiguration("pipelens").update(name, value, scope);
}

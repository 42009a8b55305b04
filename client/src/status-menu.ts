// What a click on the status-bar item offers.
import * as vscode from "vscode";
import { clockOf, platformOf } from "../../server/src/render/units";
import { SHOW_GRAPH_COMMAND, type Settings } from "../../server/src/report/protocol";
import type { Assumption, Design, Hardware, Note } from "../../server/src/report/report";
import { fileAndLine } from "../webview/format";
import type { DocumentResults } from "./document-results";
import { reveal } from "./places";
import { askForArguments, askForStandardInput, askForWorkingDirectory } from "./program-input";
import type { Server } from "./server";
import { saveSetting, settingFor, settingPath } from "./settings";
import { commandLineOf, withoutIcons } from "./status-text";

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
  const placeHolder =
    results?.message ?? (results?.design ? "Switch the design or target, give input, or settle what PipeLens assumed" : NO_DESIGN);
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

export async function chooseTarget(results: DocumentResults | undefined): Promise<void> {
  const document = results && vscode.Uri.parse(results.uri);
  const setting = settingFor<Settings["target"]>(document, "target");
  const inUse = results?.design?.target ?? setting;
  const targets: Settings["target"][] = ["hardware", "emulator", "simulator"];
  const items = [
    ...targets.map((label) => ({ label, description: `FPGA_${label.toUpperCase()}${label === inUse ? " · in use" : ""}` })),
    ...(setting === "auto" ? [] : [{ label: "auto", description: "Leave it to pipelens.json and the build files" }]),
  ];
  const picked = await vscode.window.showQuickPick(items, { placeHolder: "The build target to analyse" });
  if (picked) await saveSetting(document, "target", picked.label);
}

function designActions(results: DocumentResults, design: Design): Action[] {
  const others = results.choices.length - 1;
  const { assumptions = [], inputs = [] } = design.simulation ?? {};
  const given = results.arguments;
  const addFolder = (): Promise<void> => addIncludeFolder(vscode.Uri.parse(results.uri));
  return [
    command("$(type-hierarchy-sub) Show dataflow graph", SHOW_GRAPH_COMMAND),
    command(`$(package) Design: ${withoutIcons(design.name)}`, "pipelens.chooseDesign", others > 0 ? `${others} more to choose from` : ""),
    command(`$(circuit-board) Target: ${design.target}`, "pipelens.chooseTarget", "hardware, emulator or simulator"),
    ...(design.hardware ? [hardwareAction(design.hardware)] : []),
    separator("Input"),
    {
      label: `$(terminal) Arguments: ${withoutIcons(commandLineOf(given?.words ?? [])) || "none"}`,
      description: given && `from ${given.from === "settings" ? "your settings" : given.from}`,
      run: () => askForArguments(results),
    },
    ...inputs.map((file) => ({
      label: `$(file) Reads ${withoutIcons(vscode.workspace.asRelativePath(file))}`,
      run: () => vscode.commands.executeCommand("vscode.open", vscode.Uri.file(file)),
    })),
    separator("Missing headers"),
    ...design.missingHeaders.map((note) => noteAction("warning", note, "Choose the folder that holds it", addFolder)),
    separator("Assumptions"),
    ...assumptions.filter(({ settled }) => !settled).map((note) => assumptionAction(note, results)),
    separator("Settled"),
    ...assumptions.filter(({ settled }) => settled).map((note) => noteAction("check", note, undefined, () => reveal(note, false))),
  ];
}

function hardwareAction(hardware: Hardware): Action {
  const settings = ["device", "board", "targetMhz", "clock", "vendorReport"].map((name) => `pipelens.${name}`);
  return {
    label: `$(chip) Device: ${withoutIcons(platformOf(hardware))}`,
    description: clockOf(hardware),
    run: () => vscode.commands.executeCommand("workbench.action.openWorkspaceSettings", { query: `@id:${settings.join(",")}` }),
  };
}

function assumptionAction(note: Assumption, results: DocumentResults): Action {
  const offer = (cure: string, run: () => unknown): Action => noteAction("question", note, cure, run);
  const { cure } = note;
  switch (cure?.kind) {
    case "comment":
      return offer(`Insert // ${withoutIcons(cure.text)}`, () => insertComment(note, cure.text));
    case "arguments":
      return offer("Give the program's arguments", () => askForArguments(results));
    case "stdin":
      return offer("Choose a file as standard input", () => askForStandardInput(results));
    case "file":
      return offer("Choose the folder that the program runs in", () => askForWorkingDirectory(results));
    default:
      return offer("Go there", () => reveal(note, false));
  }
}

/** On a line of its own above the place, with what the user is to fill in selected. */
async function insertComment(place: Note, comment: string): Promise<void> {
  const editor = await reveal(place, false);
  const line = editor.document.lineAt(place.line - 1);
  const assigned = /([\w.]+)\s*=\s*$/.exec(line.text.slice(0, place.column - 1))?.[1];
  const text = comment.replace(/\bNAME\b/, assigned ?? "NAME");
  const snippet = new vscode.SnippetString().appendText("// ");
  text.split(/(\bNAME\b|(?<== ).*)/).forEach((part, index) => (index % 2 ? snippet.appendPlaceholder(part) : snippet.appendText(part)));
  await editor.insertSnippet(snippet.appendText("\n"), new vscode.Position(line.lineNumber, line.firstNonWhitespaceCharacterIndex));
}

/** A row has two lines. What a click does stands beside the place, so that the note has the second to itself. */
function noteAction(icon: string, note: Note, description: string | undefined, run: () => unknown): Action {
  const detail = withoutIcons(note.message).replaceAll("`", "");
  return { label: `$(${icon}) ${withoutIcons(fileAndLine(note))}`, description, detail, run };
}

function command(label: string, name: string, description?: string): Action {
  return { label, description, run: () => vscode.commands.executeCommand(name) };
}

function separator(label: string): Action {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

async function addIncludeFolder(document: vscode.Uri): Promise<void> {
  const [folder] =
    (await vscode.window.showOpenDialog({ canSelectFolders: true, canSelectFiles: false, openLabel: "Add include folder" })) ?? [];
  if (!folder) return;
  const known = settingFor<string[]>(document, "includePaths") ?? [];
  await saveSetting(document, "includePaths", [...new Set([...known, settingPath(document, folder)])]);
}

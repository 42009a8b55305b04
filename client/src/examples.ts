import * as vscode from "vscode";

const EXAMPLES = [
  { label: "stall", description: "One slow loop holds up a pipeline" },
  { label: "hang", description: "A bypass that is too shallow" },
  { label: "host-pipe", description: "Two kernels read one host pipe" },
  { label: "fence", description: "Memory handed over without a fence" },
  { label: "receiver", description: "A larger design, made by templates" },
];

/** Opens a fresh copy of an example, so that the user can edit and save it. */
export async function openExample(context: vscode.ExtensionContext, name?: string): Promise<void> {
  const example = EXAMPLES.find(({ label }) => label === name) ?? (await vscode.window.showQuickPick(EXAMPLES));
  if (!example) return;
  const inFolder = (root: vscode.Uri, folder: string): vscode.Uri =>
    vscode.Uri.joinPath(root, folder, example.label, `${example.label}.cpp`);
  // The storage folder has a scheme of its own in some hosts; the server reads files.
  const copy = inFolder(vscode.Uri.file(context.globalStorageUri.fsPath), "examples");
  await vscode.workspace.fs.writeFile(copy, await vscode.workspace.fs.readFile(inFolder(context.extensionUri, "test-fixtures")));
  // Only the walkthrough names an example, and its steps should stay in sight.
  await vscode.window.showTextDocument(copy, { preview: false, viewColumn: name ? vscode.ViewColumn.Beside : undefined });
}

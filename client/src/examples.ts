import path from "node:path";
import * as vscode from "vscode";

const EXAMPLES = [
  { label: "stall", description: "One slow loop holds up a pipeline" },
  { label: "hang", description: "A bypass that is too shallow" },
  { label: "host-pipe", description: "Two kernels read one host pipe" },
  { label: "fence", description: "Memory handed over without a fence" },
  { label: "receiver", description: "A larger design, made by templates" },
];

const KEEP = "Keep My Edits";
const REPLACE = "Start Afresh";

/** False if the user calls it off. Edits that they saved in an earlier copy go only if they say so. */
async function prepareCopy(original: vscode.Uri, copy: vscode.Uri): Promise<boolean> {
  const { fs } = vscode.workspace;
  const fresh = await fs.readFile(original);
  const saved = await fs.readFile(copy).then(Buffer.from, () => undefined);
  if (saved?.equals(fresh)) return true;
  const question = `You have edited the example ${path.basename(copy.fsPath)}.`;
  const answer = saved ? await vscode.window.showWarningMessage(question, { modal: true }, KEEP, REPLACE) : REPLACE;
  if (answer === REPLACE) await fs.writeFile(copy, fresh);
  return answer !== undefined;
}

/** Opens a copy of an example, so that the user can edit and save it. */
export async function openExample(context: vscode.ExtensionContext, name?: string): Promise<void> {
  const example = EXAMPLES.find(({ label }) => label === name) ?? (await vscode.window.showQuickPick(EXAMPLES));
  if (!example) return;
  const inFolder = (root: vscode.Uri, folder: string): vscode.Uri =>
    vscode.Uri.joinPath(root, folder, example.label, `${example.label}.cpp`);
  // The storage folder has a scheme of its own in some hosts; the server reads files.
  const copy = inFolder(vscode.Uri.file(context.globalStorageUri.fsPath), "examples");
  if (!(await prepareCopy(inFolder(context.extensionUri, "test-fixtures"), copy))) return;
  // The walkthrough ticks a step by this, since all its steps have one command.
  await vscode.commands.executeCommand("setContext", `pipelens.opened.${example.label}`, true);
  // Only the walkthrough names an example, and its steps should stay in sight.
  await vscode.window.showTextDocument(copy, { preview: false, viewColumn: name ? vscode.ViewColumn.Beside : undefined });
}

import * as vscode from "vscode";

const EXAMPLES = [
  { label: "stall", description: "One slow loop holds up a pipeline" },
  { label: "hang", description: "A bypass that is too shallow" },
  { label: "host-pipe", description: "Two kernels read one host pipe" },
  { label: "fence", description: "Memory handed over without a fence" },
  { label: "input", description: "A decoder whose rate depends on its data" },
  { label: "suggestion", description: "A slow loop, and the attribute that cures it" },
  { label: "receiver", description: "A larger design, made by templates" },
];

/** It holds the arguments that the user gave an example. */
const PROJECT_FILE = "pipelens.json";
const KEEP = "Keep My Edits";
const REPLACE = "Start Afresh";

async function filesIn(folder: vscode.Uri): Promise<Map<string, Buffer>> {
  const { fs } = vscode.workspace;
  const entries = await fs.readDirectory(folder).then(undefined, () => []);
  const names = entries.filter(([, type]) => type === vscode.FileType.File).map(([name]) => name);
  const read = async (name: string): Promise<[string, Buffer]> => [name, Buffer.from(await fs.readFile(vscode.Uri.joinPath(folder, name)))];
  return new Map(await Promise.all(names.map(read)));
}

/** False if the user calls it off. Edits that they saved in an earlier copy go only if they say so. */
async function prepareCopy(original: vscode.Uri, copy: vscode.Uri): Promise<boolean> {
  const { fs } = vscode.workspace;
  const [fresh, saved] = await Promise.all([filesIn(original), filesIn(copy)]);
  const edited = [...saved]
    .filter(([name, bytes]) => name === PROJECT_FILE || fresh.get(name)?.equals(bytes) === false)
    .map(([name]) => name);
  const question = `You have changed ${edited.join(" and ")} in this example.`;
  const answer = edited.length > 0 ? await vscode.window.showWarningMessage(question, { modal: true }, KEEP, REPLACE) : KEEP;
  if (answer === undefined) return false;
  if (answer === REPLACE && saved.has(PROJECT_FILE)) await fs.delete(vscode.Uri.joinPath(copy, PROJECT_FILE));
  for (const [name, bytes] of fresh) if (answer === REPLACE || !saved.has(name)) await fs.writeFile(vscode.Uri.joinPath(copy, name), bytes);
  return true;
}

/** Opens a copy of an example, so that the user can edit and save it. */
export async function openExample(context: vscode.ExtensionContext, name?: string): Promise<void> {
  const example = EXAMPLES.find(({ label }) => label === name) ?? (await vscode.window.showQuickPick(EXAMPLES));
  if (!example) return;
  const inFolder = (root: vscode.Uri, folder: string): vscode.Uri => vscode.Uri.joinPath(root, folder, example.label);
  // The storage folder has a scheme of its own in some hosts; the server reads files.
  const copy = inFolder(vscode.Uri.file(context.globalStorageUri.fsPath), "examples");
  if (!(await prepareCopy(inFolder(context.extensionUri, "test-fixtures"), copy))) return;
  // The walkthrough ticks a step by this, since all its steps have one command.
  await vscode.commands.executeCommand("setContext", `pipelens.opened.${example.label}`, true);
  // Only the walkthrough names an example, and its steps should stay in sight.
  await vscode.window.showTextDocument(vscode.Uri.joinPath(copy, `${example.label}.cpp`), {
    preview: false,
    viewColumn: name ? vscode.ViewColumn.Beside : undefined,
  });
}

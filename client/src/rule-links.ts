// The link of a diagnostic opens its rule's page as a preview, where VS Code would show the Markdown's source.
import * as vscode from "vscode";

export const EXPLAIN_RULE_COMMAND = "pipelens.explainRule";

export function linkToPreview(diagnostic: vscode.Diagnostic): void {
  if (typeof diagnostic.code !== "object") return;
  const target = vscode.Uri.from({ scheme: "command", path: EXPLAIN_RULE_COMMAND, query: JSON.stringify([diagnostic.code.value]) });
  diagnostic.code = { value: diagnostic.code.value, target };
}

export async function explainRule(extensionUri: vscode.Uri, rule: unknown): Promise<void> {
  if (typeof rule !== "string" || !/^[a-z-]+$/.test(rule)) return;
  const page = vscode.Uri.joinPath(extensionUri, "dist", "rules", `${rule}.md`);
  // The built-in Markdown extension may be switched off.
  await vscode.commands.executeCommand("markdown.showPreviewToSide", page).then(undefined, () => vscode.window.showTextDocument(page));
}

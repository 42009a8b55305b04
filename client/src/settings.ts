// Reads and writes the `pipelens` settings. One that is set overrides the project file, even at its default value.
import * as vscode from "vscode";

/** `path` leads to a setting or to a group of them. */
function explicitPart(configuration: vscode.WorkspaceConfiguration, path: string, names: ReadonlySet<string>): unknown {
  const value = configuration.get<object>(path);
  if (!names.has(path)) return Object.fromEntries(Object.keys(value ?? {}).flatMap((key) => entryOf(configuration, path, key, names)));
  const { globalValue, workspaceValue, workspaceFolderValue } = configuration.inspect(path) ?? {};
  return [globalValue, workspaceValue, workspaceFolderValue].some((given) => given !== undefined) ? value : undefined;
}

function entryOf(
  configuration: vscode.WorkspaceConfiguration,
  group: string,
  key: string,
  names: ReadonlySet<string>,
): [string, unknown][] {
  const path = `${group}.${key}`;
  const isKnown = [...names].some((name) => name === path || name.startsWith(`${path}.`));
  const value = isKnown ? explicitPart(configuration, path, names) : undefined;
  return value === undefined ? [] : [[key, value]];
}

/** The section without the defaults, which VS Code fills in. */
export function explicitSettings(extension: vscode.Extension<unknown>, scope: vscode.Uri | undefined): unknown {
  const groups: { properties: object }[] = extension.packageJSON.contributes.configuration;
  const names = new Set(groups.flatMap(({ properties }) => Object.keys(properties)));
  return JSON.parse(JSON.stringify(explicitPart(vscode.workspace.getConfiguration(undefined, scope), "pipelens", names)));
}

export function settingFor<Value>(document: vscode.Uri | undefined, name: string): Value | undefined {
  return vscode.workspace.getConfiguration("pipelens", document).get<Value>(name);
}

/** For the document's own folder, as far as there is one. `undefined` takes the setting away. */
export function saveSetting(document: vscode.Uri | undefined, name: string, value: unknown): Thenable<void> {
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const hasFolder = document !== undefined && vscode.workspace.getWorkspaceFolder(document) !== undefined;
  const scope = hasFolder ? WorkspaceFolder : vscode.workspace.workspaceFolders?.length ? Workspace : Global;
  return vscode.workspace.getConfiguration("pipelens", document).update(name, value, scope);
}

/** As it is best written in the settings of the document's folder. */
export function settingPath(document: vscode.Uri, file: vscode.Uri): string {
  const folder = vscode.workspace.getWorkspaceFolder(document);
  if (!folder || folder !== vscode.workspace.getWorkspaceFolder(file)) return file.fsPath;
  return file.path === folder.uri.path ? "." : vscode.workspace.asRelativePath(file, false);
}

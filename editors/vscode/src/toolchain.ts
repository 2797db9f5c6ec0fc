// The command that sets the toolchain.

import * as vscode from "vscode";

import { SECTION } from "./protocol";

const CHOICES = [
  { label: "Choose a folder…", detail: "An install prefix, or a checkout of the compiler. It need not be built." },
  { label: "Find cfa on PATH", detail: "The default.", value: "" },
  { label: "None", detail: "Operators and the C library only.", value: "none" },
];

export async function selectToolchain(): Promise<void> {
  const choice = await vscode.window.showQuickPick(CHOICES, { title: "Where are Cforall's headers?" });
  const value = choice && (choice.value ?? (await chooseFolder()));
  if (value === undefined) {
    return;
  }
  const settings = vscode.workspace.getConfiguration(SECTION, vscode.window.activeTextEditor?.document);
  await settings.update("toolchain", value, targetInForce(settings));
}

async function chooseFolder(): Promise<string | undefined> {
  const options = { canSelectFiles: false, canSelectFolders: true, openLabel: "Use as Toolchain" };
  return (await vscode.window.showOpenDialog(options))?.[0]?.fsPath;
}

/** A value written anywhere else would be overridden. */
function targetInForce(settings: vscode.WorkspaceConfiguration): vscode.ConfigurationTarget {
  const values = settings.inspect("toolchain");
  if (values?.workspaceFolderValue !== undefined) {
    return vscode.ConfigurationTarget.WorkspaceFolder;
  }
  return values?.workspaceValue === undefined ? vscode.ConfigurationTarget.Global : vscode.ConfigurationTarget.Workspace;
}

// The command that chooses which file's `#include` the active header is read through.

import * as path from "node:path";

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import { SECTION, type Status, statusRequest } from "./protocol";
import type { Server } from "./server";
import { withoutIcons } from "./text";

type Includers = Record<string, string>;

interface Choice extends vscode.QuickPickItem {
  /** The header's entry in the setting. Without one, the server chooses. */
  value?: string;
}

export async function selectIncluder(server: Server): Promise<void> {
  const header: vscode.Uri | undefined = vscode.window.activeTextEditor?.document.uri;
  const client: LanguageClient | undefined = await server.required();
  if (!header || !client) {
    return;
  }
  const status: Status | null = await client.sendRequest(statusRequest, { textDocument: { uri: header.toString() } });
  if (status?.includer === undefined) {
    void vscode.window.showInformationMessage("This file is not a header.");
    return;
  }
  const folder: vscode.WorkspaceFolder | undefined = vscode.workspace.getWorkspaceFolder(header);
  const mark = (includer: string | null): string => (includer === status.includer ? "in use" : "");
  const choices: Choice[] = [
    ...(status.includers ?? []).map((includer: string): Choice => {
      const value: string = spelling(includer, folder);
      return { label: withoutIcons(value), description: mark(includer), value };
    }),
    { label: "None", description: mark(null), detail: "Read the header on its own.", value: "" },
    { label: "Choose automatically", detail: "The default." },
  ];
  const title = "Which file's #include is this header read through?";
  const choice: Choice | undefined = await vscode.window.showQuickPick(choices, { title });
  if (choice) {
    await record(header, folder, choice.value);
  }
}

/** Writes to the folder's settings, or to the user's for a header outside the workspace. */
async function record(
  header: vscode.Uri,
  folder: vscode.WorkspaceFolder | undefined,
  includer: string | undefined,
): Promise<void> {
  const settings: vscode.WorkspaceConfiguration = vscode.workspace.getConfiguration(SECTION, header);
  const old: Includers = settings.inspect<Includers>("includers")?.[folder ? "workspaceFolderValue" : "globalValue"] ?? {};
  const key: string = spelling(header.fsPath, folder);
  const entries: [string, string][] = Object.entries(old).filter(([known]): boolean => spelling(known, folder) !== key);
  if (includer !== undefined) {
    entries.push([key, includer]);
  }
  const { Global, WorkspaceFolder } = vscode.ConfigurationTarget;
  const value: Includers | undefined = entries.length > 0 ? Object.fromEntries(entries) : undefined;
  await settings.update("includers", value, folder ? WorkspaceFolder : Global);
}

/** A path relative to the folder if it is inside, so that the setting can be shared. */
function spelling(file: string, folder: vscode.WorkspaceFolder | undefined): string {
  if (!folder) {
    return file;
  }
  const relative: string = path.relative(folder.uri.fsPath, path.resolve(folder.uri.fsPath, file));
  const parts: string[] = relative.split(path.sep);
  return parts[0] === ".." || path.isAbsolute(relative) ? file : parts.join("/");
}

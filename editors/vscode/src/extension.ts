// Wires the server, the status item, the tree and the commands together.

import * as vscode from "vscode";

import { selectIncluder } from "./includer";
import { writeCompileCommands } from "./make";
import { showLocations, switchSourceHeader } from "./navigation";
import { type Account, type ExplainParams, explainRequest, SECTION, SHOW_LOCATIONS } from "./protocol";
import { Server } from "./server";
import { StatusItem } from "./status";
import { selectToolchain } from "./toolchain";
import { AccountTree } from "./tree";

let active: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const tree = new AccountTree(
    async (params: ExplainParams): Promise<Account[]> =>
      (await server.running())?.sendRequest(explainRequest, params) ?? [],
  );
  const server: Server = new Server(context, (params) => explain(server, tree, params));
  const status = new StatusItem(server);
  const updateStatus = () => status.update();
  active = server;

  context.subscriptions.push(
    tree,
    status,
    server.onDidChange(updateStatus),
    vscode.window.onDidChangeActiveTextEditor(updateStatus),
    // Whether a file is fully checked changes with its diagnostics.
    vscode.languages.onDidChangeDiagnostics(async ({ uris }: vscode.DiagnosticChangeEvent): Promise<void> => {
      const shown: string | undefined = vscode.window.activeTextEditor?.document.uri.toString();
      if (uris.some((uri: vscode.Uri): boolean => uri.toString() === shown)) {
        await status.update();
      }
    }),
    // This is also how a change of a document's language is announced.
    vscode.workspace.onDidOpenTextDocument(updateStatus),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration(`${SECTION}.server.path`)) {
        await server.restart();
      }
    }),
    vscode.commands.registerCommand("cfa-analyzer.explain", () => explain(server, tree, selection())),
    vscode.commands.registerCommand("cfa-analyzer.switchSourceHeader", (): Promise<void> => switchSourceHeader(server)),
    vscode.commands.registerCommand("cfa-analyzer.selectIncluder", (): Promise<void> => selectIncluder(server)),
    vscode.commands.registerCommand("cfa-analyzer.compileCommands", (): Promise<void> => writeCompileCommands(server)),
    vscode.commands.registerCommand(SHOW_LOCATIONS, showLocations.bind(undefined, server)),
    vscode.commands.registerCommand("cfa-analyzer.selectToolchain", selectToolchain),
    vscode.commands.registerCommand("cfa-analyzer.restart", () => server.restart()),
    vscode.commands.registerCommand("cfa-analyzer.showLog", () => {
      server.log.show();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await active?.stop();
}

function selection(): ExplainParams | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    return undefined;
  }
  const position = ({ line, character }: vscode.Position) => ({ line, character });
  const range = { start: position(editor.selection.start), end: position(editor.selection.end) };
  return { textDocument: { uri: editor.document.uri.toString() }, range };
}

async function explain(server: Server, tree: AccountTree, params: ExplainParams | undefined): Promise<void> {
  const client = await server.required();
  if (!client) {
    return;
  }
  const accounts = params ? await client.sendRequest(explainRequest, params) : [];
  if (!params || accounts.length === 0) {
    void vscode.window.showInformationMessage("There is no call, operator or overloaded name here.");
    return;
  }
  await tree.show(params, accounts);
}

// The "Resolution" view. It asks for its account again after an edit, so that its rows and their places stay true.

import { isDeepStrictEqual } from "node:util";

import * as vscode from "vscode";
import type { Location } from "vscode-languageclient/node";

import { Anchor } from "./anchor";
import type { Account, ExplainParams } from "./protocol";
import { accountRow, type Row } from "./rows";

const VIEW = "cfa-analyzer.account";
/** The milliseconds without an edit after which the account is asked for again. */
const PAUSE = 150;

export class AccountTree implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private roots: Row[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this, showCollapseAll: true });
  private anchor: Anchor | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners: vscode.Disposable[] = [
    vscode.workspace.onDidChangeTextDocument((event: vscode.TextDocumentChangeEvent): void => {
      this.anchor?.follow(event);
      // The server's log is a document too, and each request may add to it.
      if (event.document.uri.scheme !== "output") {
        this.refreshSoon();
      }
    }),
    // A header that changes on disk makes the client fetch the diagnostics again.
    vscode.languages.onDidChangeDiagnostics(this.refreshSoon.bind(this)),
    this.view.onDidChangeVisibility(this.refreshSoon.bind(this)),
  ];

  constructor(private readonly ask: (params: ExplainParams) => Promise<Account[]>) {}

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout((): void => void this.refresh(), PAUSE);
  }

  private async refresh(): Promise<void> {
    const params: ExplainParams | undefined = this.anchor?.params;
    if (params && this.view.visible) {
      const accounts: Account[] = await this.ask(params).catch((): Account[] => []);
      if (params === this.anchor?.params) {
        this.fill(accounts);
      }
    }
  }

  private fill(accounts: Account[]): void {
    const roots: Row[] = accounts
      .map(accountRow)
      .map((row: Row): Row => (accounts.length === 1 ? { ...row, expanded: true } : row));
    if (!isDeepStrictEqual(roots, this.roots)) {
      this.roots = roots;
      this.changed.fire();
    }
  }

  async show(params: ExplainParams, accounts: Account[]): Promise<void> {
    this.anchor = await Anchor.at(params);
    this.fill(accounts);
    await vscode.commands.executeCommand("setContext", "cfa-analyzer.hasAccount", true);
    await vscode.commands.executeCommand(`${VIEW}.focus`);
  }

  getChildren(row?: Row): Row[] {
    return row ? (row.children ?? []) : this.roots;
  }

  /** Plain strings, never Markdown, so that source text stays text. */
  getTreeItem({ label, description = "", icon, location, children = [], expanded }: Row): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const item = new vscode.TreeItem(label, children.length === 0 ? None : expanded ? Expanded : Collapsed);
    item.description = description;
    item.tooltip = `${label}\n${description}`.trim();
    if (icon !== undefined) {
      item.iconPath = new vscode.ThemeIcon(icon);
    }
    if (location) {
      item.command = open(location);
    }
    return item;
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.view, ...this.listeners).dispose();
  }
}

function open({ uri, range: { start, end } }: Location): vscode.Command {
  const selection = new vscode.Range(start.line, start.character, end.line, end.character);
  return { command: "vscode.open", title: "Go to Declaration", arguments: [vscode.Uri.parse(uri), { selection }] };
}

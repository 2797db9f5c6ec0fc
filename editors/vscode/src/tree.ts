// The "Resolution" view.

import * as vscode from "vscode";
import type { Location } from "vscode-languageclient/node";

import type { Account } from "./protocol";
import { accountRow, type Row } from "./rows";

const VIEW = "cfa-analyzer.account";

export class AccountTree implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private roots: Row[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this, showCollapseAll: true });

  async show(accounts: Account[]): Promise<void> {
    this.roots = accounts.map((account) => ({ ...accountRow(account), expanded: accounts.length === 1 }));
    this.changed.fire();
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
    this.view.dispose();
  }
}

function open({ uri, range: { start, end } }: Location): vscode.Command {
  const selection = new vscode.Range(start.line, start.character, end.line, end.character);
  return { command: "vscode.open", title: "Go to Declaration", arguments: [vscode.Uri.parse(uri), { selection }] };
}

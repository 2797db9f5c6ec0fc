// The status bar: the toolchain, rules and includer that the active file is read with, and whether it is fully checked.

import * as path from "node:path";

import * as vscode from "vscode";

import { LANGUAGES, type Status, statusRequest } from "./protocol";
import type { Server } from "./server";
import { withoutIcons } from "./text";

const NO_TOOLCHAIN =
  "No Cforall toolchain is in use, so headers such as <fstream.hfa> are not found.\n" +
  "Click to choose an installation or a checkout of the compiler, or put cfa on PATH.";

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right);
  private readonly includer: vscode.StatusBarItem = vscode.window.createStatusBarItem(
    "includer",
    vscode.StatusBarAlignment.Right,
  );
  private updates = 0;

  constructor(private readonly server: Server) {
    this.item.name = "Cforall Toolchain";
    this.includer.name = "Cforall Includer";
    this.includer.command = "cfa-analyzer.selectIncluder";
  }

  async update(): Promise<void> {
    const update = ++this.updates;
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !LANGUAGES.includes(document.languageId)) {
      this.item.hide();
      this.includer.hide();
      return;
    }
    const client = await this.server.running();
    const textDocument = { uri: document.uri.toString() };
    const status = await client?.sendRequest(statusRequest, { textDocument }).catch(() => undefined);
    if (update !== this.updates) {
      return;
    }
    this.showIncluder(status?.includer);
    if (status === null) {
      this.item.hide();
    } else if (status) {
      this.showStatus(status);
    } else {
      this.show("$(error) Cforall: server stopped", "Click to see the log.", "cfa-analyzer.showLog");
    }
  }

  private showStatus({ toolchain, rules, flagFile, incomplete = [] }: Status): void {
    const name = toolchain ? withoutIcons(shortName(toolchain)) : "no toolchain";
    const tooltip = [
      toolchain ? `Toolchain (${toolchain.kind}): ${toolchain.path}` : NO_TOOLCHAIN,
      ...(flagFile === null ? [] : [`Flags: ${flagFile}`]),
      ...incomplete.map((reason: string): string => `Not fully checked: ${reason}`),
    ];
    const isWhole: boolean = incomplete.length === 0;
    const icon: string = toolchain && isWhole ? "" : "$(warning) ";
    const text = `${icon}Cforall: ${name} · ${rules} rules${isWhole ? "" : " · not fully checked"}`;
    this.show(text, tooltip.join("\n"), "cfa-analyzer.selectToolchain");
  }

  private showIncluder(includer: Status["includer"]): void {
    if (includer === undefined) {
      this.includer.hide();
      return;
    }
    const how: string = includer === null ? "on its own" : `as ${includer} sees it`;
    this.includer.text = includer === null ? "Stands alone" : `Included by ${withoutIcons(path.basename(includer))}`;
    this.includer.tooltip = `This header is read ${how}.\nClick to choose another includer.`;
    this.includer.show();
  }

  private show(text: string, tooltip: string, command: string): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.command = command;
    this.item.show();
  }

  dispose(): void {
    this.item.dispose();
    this.includer.dispose();
  }
}

/** Every checkout's library is called libcfa, so the folder above it says more. */
function shortName({ kind, path: folder }: NonNullable<Status["toolchain"]>): string {
  return path.basename(kind === "checkout" ? path.dirname(folder) : folder) || folder;
}

// A range in a document that follows the text through edits.

import * as vscode from "vscode";

import type { ExplainParams } from "./protocol";

export class Anchor {
  private constructor(
    public params: ExplainParams,
    private start: number,
    private end: number,
  ) {}

  static async at(params: ExplainParams): Promise<Anchor> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(params.textDocument.uri));
    const offset = ({ line, character }: { line: number; character: number }): number =>
      document.offsetAt(new vscode.Position(line, character));
    return new Anchor(params, offset(params.range.start), offset(params.range.end));
  }

  follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document.uri.toString() !== this.params.textDocument.uri) {
      return;
    }
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      // An offset in the replaced text stays in its replacement.
      const moved = (offset: number): number =>
        offset >= rangeOffset + rangeLength
          ? offset + text.length - rangeLength
          : Math.min(offset, rangeOffset + text.length);
      [this.start, this.end] = [moved(this.start), moved(this.end)];
    }
    const position = (offset: number): { line: number; character: number } => {
      const { line, character } = document.positionAt(offset);
      return { line, character };
    };
    this.params = { ...this.params, range: { start: position(this.start), end: position(this.end) } };
  }
}

// Tells the server of the open files in other languages, since a Cforall file may include any of them.
// The client's document selector would also claim their hovers, diagnostics and other features.

import * as vscode from "vscode";
import {
  type ClientCapabilities,
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  type FeatureState,
  type LanguageClient,
  type StaticFeature,
} from "vscode-languageclient/node";

import { EXPERIMENTAL_CAPABILITIES, LANGUAGES } from "./protocol";

export class OtherBuffers implements StaticFeature {
  private listeners: vscode.Disposable[] = [];

  constructor(private readonly client: LanguageClient) {}

  fillClientCapabilities(capabilities: ClientCapabilities): void {
    capabilities.experimental = EXPERIMENTAL_CAPABILITIES;
  }

  /** The client calls this each time that the server starts. */
  initialize(): void {
    const { client } = this;
    const convert = client.code2ProtocolConverter;
    const synchronized = new Set<vscode.TextDocument>();
    const report = (error: unknown): void => {
      client.error("Cannot tell the server of an open file", error, false);
    };
    const open = (document: vscode.TextDocument): void => {
      if (document.uri.scheme === "file" && !LANGUAGES.includes(document.languageId)) {
        synchronized.add(document);
        const params = convert.asOpenTextDocumentParams(document);
        client.sendNotification(DidOpenTextDocumentNotification.type, params).catch(report);
      }
    };
    const change = (event: vscode.TextDocumentChangeEvent): void => {
      if (synchronized.has(event.document) && event.contentChanges.length > 0) {
        const params = convert.asChangeTextDocumentParams(event, event.document.uri, event.document.version);
        client.sendNotification(DidChangeTextDocumentNotification.type, params).catch(report);
      }
    };
    const close = (document: vscode.TextDocument): void => {
      if (synchronized.delete(document)) {
        const params = convert.asCloseTextDocumentParams(document);
        client.sendNotification(DidCloseTextDocumentNotification.type, params).catch(report);
      }
    };
    vscode.workspace.textDocuments.forEach(open);
    this.listeners = [
      vscode.workspace.onDidOpenTextDocument(open),
      vscode.workspace.onDidChangeTextDocument(change),
      vscode.workspace.onDidCloseTextDocument(close),
    ];
  }

  getState(): FeatureState {
    return { kind: "static" };
  }

  clear(): void {
    vscode.Disposable.from(...this.listeners.splice(0)).dispose();
  }
}

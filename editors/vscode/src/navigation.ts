// The commands that lead to other places.

import * as vscode from "vscode";
import type { LanguageClient, Location, Position } from "vscode-languageclient/node";

import { switchRequest } from "./protocol";
import type { Server } from "./server";

export async function switchSourceHeader(server: Server): Promise<void> {
  const document: vscode.TextDocument | undefined = vscode.window.activeTextEditor?.document;
  const client: LanguageClient | undefined = await server.required();
  if (!document || !client) {
    return;
  }
  const other: string | null = await client.sendRequest(switchRequest, { uri: document.uri.toString() });
  if (other === null) {
    void vscode.window.showInformationMessage("This file has no matching source file or header.");
  } else {
    await vscode.window.showTextDocument(vscode.Uri.parse(other));
  }
}

/** Lists locations in a peek view at a position, as for references. */
export async function showLocations(server: Server, uri: string, at: Position, locations: Location[]): Promise<void> {
  const client: LanguageClient | undefined = await server.required();
  if (client) {
    const convert: LanguageClient["protocol2CodeConverter"] = client.protocol2CodeConverter;
    const listed: vscode.Location[] = await convert.asReferences(locations);
    await vscode.commands.executeCommand("editor.action.showReferences", convert.asUri(uri), convert.asPosition(at), listed);
  }
}

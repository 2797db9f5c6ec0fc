// Starts and restarts the language server.

import { homedir } from "node:os";
import * as path from "node:path";

import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";

import { OtherBuffers } from "./buffers";
import { type ExplainParams, LANGUAGES, OPEN_ACCOUNT, SECTION } from "./protocol";

export class Server {
  readonly log = vscode.window.createOutputChannel(SECTION, { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the server starts, stops or asks for its settings. A request sent then sees the new settings. */
  readonly onDidChange = this.changed.event;
  private client: LanguageClient | undefined;
  /** Starts and stops wait for each other, so that two servers never run at once. */
  private turn = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly explain: (params: ExplainParams) => Promise<void>,
  ) {}

  /** The client once it has started, or `undefined` if the server is not running. */
  async running(): Promise<LanguageClient | undefined> {
    await this.turn;
    return this.client?.state === State.Running ? this.client : undefined;
  }

  /** Like `running`, for a command: it tells the user if the server is not running. */
  async required(): Promise<LanguageClient | undefined> {
    const client: LanguageClient | undefined = await this.running();
    if (!client) {
      void vscode.window.showErrorMessage("The Cforall server is not running. “Cforall: Show Log” says why.");
    }
    return client;
  }

  restart(): Promise<void> {
    this.turn = this.stop().then(() => this.start());
    return this.turn;
  }

  stop(): Promise<void> {
    this.turn = this.turn.then(async () => {
      const client = this.client;
      this.client = undefined;
      if (client?.isRunning()) {
        await client.dispose().catch((error: unknown) => {
          this.log.warn(`The server did not stop: ${String(error)}`);
        });
      }
    });
    return this.turn;
  }

  private async start(): Promise<void> {
    const command = this.program();
    this.log.info(`Starting ${command}`);
    this.client = new LanguageClient(
      SECTION,
      SECTION,
      // Not the workspace, where a program's bare name would be looked for first on Windows.
      { command, options: { cwd: this.context.extensionPath } },
      {
        documentSelector: LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
        outputChannel: this.log,
        middleware: {
          // Other editors get the account as a text file; here it is a tree.
          executeCommand: (name, args, next): unknown =>
            name === OPEN_ACCOUNT ? this.explain(args[0] as ExplainParams) : next(name, args),
          workspace: {
            configuration: (params, token, next) => {
              this.changed.fire();
              return next(params, token);
            },
          },
        },
      },
    );
    this.client.registerFeature(new OtherBuffers(this.client));
    this.client.onDidChangeState(() => {
      this.changed.fire();
    });
    // The client shows the failure to the user itself.
    await this.client.start().catch(() => {
      this.log.error(`Cannot start ${command}. The setting ${SECTION}.server.path names the program.`);
    });
  }

  /** In an untrusted workspace VS Code withholds the workspace's value, because package.json restricts it. */
  program(): string {
    const chosen = vscode.workspace.getConfiguration(SECTION).get("server.path");
    if (typeof chosen !== "string" || chosen === "") {
      return this.context.asAbsolutePath(process.platform === "win32" ? "dist/cfa-analyzer.exe" : "dist/cfa-analyzer");
    }
    if (chosen.startsWith("~/")) {
      return path.join(homedir(), chosen.slice(2));
    }
    const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
    return folder && path.basename(chosen) !== chosen ? path.resolve(folder.uri.fsPath, chosen) : chosen;
  }
}

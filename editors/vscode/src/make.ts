// The command that runs `cfa-analyzer compile-commands`. That runs make, and so whatever the Makefile names.

import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { text } from "node:stream/consumers";

import * as vscode from "vscode";

import type { Server } from "./server";
import { withoutLinks } from "./text";

const MAKEFILES: string[] = ["GNUmakefile", "makefile", "Makefile"];

interface Outcome {
  succeeded: boolean;
  cancelled: boolean;
  stdout: string;
  stderr: string;
}

export async function writeCompileCommands(server: Server): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    const message = "This command runs make, so it needs a trusted workspace.";
    await offer(vscode.window.showWarningMessage(message, "Manage Workspace Trust"), "workbench.trust.manage");
    return;
  }
  const folder: string | undefined = await makeFolder();
  if (folder === undefined) {
    return;
  }
  const options: vscode.ProgressOptions = {
    location: vscode.ProgressLocation.Notification,
    title: "Reading the Makefile",
    cancellable: true,
  };
  const outcome: Outcome = await vscode.window.withProgress(
    options,
    (_: unknown, token: vscode.CancellationToken): Promise<Outcome> => run(server.program(), folder, token),
  );
  server.log.info(`compile-commands in ${folder}\n${outcome.stderr}${outcome.stdout}`);
  if (outcome.succeeded) {
    void vscode.window.showInformationMessage(withoutLinks(outcome.stdout.trim()));
  } else if (!outcome.cancelled) {
    const reason: string = /^error: (.*)/m.exec(outcome.stderr)?.[1] ?? "the log may say why";
    const message: string = withoutLinks(`Cannot write compile_commands.json: ${reason}`);
    await offer(vscode.window.showErrorMessage(message, "Show Log"), "cfa-analyzer.showLog");
  }
}

/** Runs a command if the user presses a notification's button. */
async function offer(pressed: Thenable<string | undefined>, command: string): Promise<void> {
  if ((await pressed) !== undefined) {
    await vscode.commands.executeCommand(command);
  }
}

/** The outermost folder with a Makefile on the way to the active file, or else the workspace folder itself. */
async function makeFolder(): Promise<string | undefined> {
  const file: vscode.Uri | undefined = vscode.window.activeTextEditor?.document.uri;
  const holder: vscode.WorkspaceFolder | undefined = file && vscode.workspace.getWorkspaceFolder(file);
  if (file && holder) {
    const root: string = holder.uri.fsPath;
    const parts: string[] = path.relative(root, file.fsPath).split(path.sep);
    const way: string[] = parts.map((_: string, depth: number): string => path.join(root, ...parts.slice(0, depth)));
    return way.find(hasMakefile) ?? root;
  }
  const folders: readonly vscode.WorkspaceFolder[] = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) {
    void vscode.window.showInformationMessage("Open the folder that holds the Makefile first.");
  }
  return (folders.length > 1 ? await vscode.window.showWorkspaceFolderPick() : folders[0])?.uri.fsPath;
}

function hasMakefile(folder: string): boolean {
  return MAKEFILES.some((name: string): boolean => existsSync(path.join(folder, name)));
}

async function run(program: string, cwd: string, token: vscode.CancellationToken): Promise<Outcome> {
  // In a process group of its own, so that cancelling ends make too.
  const detached: boolean = process.platform !== "win32";
  const child: ChildProcessWithoutNullStreams = spawn(program, ["compile-commands"], { cwd, detached });
  const listener: vscode.Disposable = token.onCancellationRequested((): void => {
    if (child.pid !== undefined) {
      process.kill(detached ? -child.pid : child.pid, "SIGINT");
    }
  });
  try {
    child.stdin.end();
    const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    return { succeeded: child.exitCode === 0, cancelled: token.isCancellationRequested, stdout, stderr };
  } catch (error: unknown) {
    return { succeeded: false, cancelled: false, stdout: "", stderr: `error: ${String(error)}` };
  } finally {
    listener.dispose();
  }
}

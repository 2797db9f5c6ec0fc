// Real VS Code with the packed extension installed: code-server, seen through headless Chromium.

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { TestContext } from "node:test";
import { setTimeout } from "node:timers/promises";

import { chromium, type Locator, type Page } from "playwright-core";

const HERE = import.meta.dirname;
const CODE_SERVER = path.join(HERE, "node_modules/code-server/out/node/entry.js");
const PATIENCE = 90_000;

const USER_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.acceptSuggestionOnEnter": "off",
  "editor.experimental.asyncTokenization": false,
  "editor.minimap.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "cfa-analyzer.toolchain": "none",
};

export interface Project {
  /** By path. The first is opened. One that starts with `#!` can be run. */
  files: Record<string, string>;
  trusted: boolean;
  /** The manifest of another extension to install. */
  neighbour?: object;
}

export class Workbench {
  readonly page: Page;
  readonly folder: string;

  private constructor(page: Page, folder: string) {
    this.page = page;
    this.folder = folder;
  }

  /** Everything that it starts ends with the test. */
  static async open(test: TestContext, project: Project): Promise<Workbench> {
    const home = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "cfa-vscode-")));
    const folder = path.join(home, "project");
    const server = startCodeServer(home, project);
    const browser = launchChromium();
    test.after(async () => {
      await stop(server);
      fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
      await (await browser).close();
    });
    const [host, started] = await Promise.all([listeningAddress(server.stdout), browser]);
    const page = await started.newPage({ viewport: { width: 1100, height: 760 } });
    page.setDefaultTimeout(PATIENCE);
    const file = `vscode-remote://${host}${folder}/${Object.keys(project.files)[0] ?? ""}`;
    const query = new URLSearchParams({ folder, payload: JSON.stringify([["openFile", file]]) });
    await page.goto(`http://${host}/?${query.toString()}`);
    return new Workbench(page, folder);
  }

  /** Waits until something that matches the selector, and holds the text, is in sight. */
  async see(selector: string, text: string | RegExp = ""): Promise<Locator> {
    const found = this.page.locator(`${selector}:visible`, { hasText: text }).first();
    try {
      await found.waitFor();
    } catch (error) {
      await this.screenshot("failure");
      throw error;
    }
    return found;
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await (await this.see(".quick-input-box input")).fill(`>${title}`);
    await this.pick(title);
  }

  async pick(label: string): Promise<void> {
    await (await this.see(".quick-input-list .monaco-list-row", label)).click();
  }

  async switchTo(file: string): Promise<void> {
    await this.page.keyboard.press("Control+p");
    await (await this.see(".quick-input-box input")).fill(file);
    await this.pick(file);
    await this.see(".tab.active", file);
  }

  /** Waits until a file of the project exists and passes a test, and returns its text. */
  async read(file: string, isReady: (text: string) => boolean): Promise<string> {
    const whole: string = path.join(this.folder, file);
    const text = (): string => (fs.existsSync(whole) ? fs.readFileSync(whole, "utf8") : "");
    for (const end: number = Date.now() + PATIENCE; Date.now() < end && !isReady(text()); ) {
      await setTimeout(100);
    }
    return text();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page.keyboard.press("Control+g");
    await (await this.see(".quick-input-box input")).fill(`:${String(line)}:${String(column)}`);
    await this.pick(`line ${String(line)}`);
    await this.seeCursorOn(line);
  }

  async seeCursorOn(line: number): Promise<void> {
    await this.see(".statusbar-item", `Ln ${String(line)},`);
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: path.join(HERE, "screenshots", `${name}.png`), animations: "disabled" });
  }
}

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

function startCodeServer(home: string, { files, trusted, neighbour }: Project) {
  for (const [name, text] of Object.entries(files)) {
    write(path.join(home, "project", name), text);
  }
  write(path.join(home, "data/User/settings.json"), JSON.stringify(USER_SETTINGS));
  if (neighbour) {
    write(path.join(home, "extensions/neighbour/package.json"), JSON.stringify(neighbour));
  }
  const env = { HOME: home, PATH: process.env.PATH, EXTENSIONS_GALLERY: "{}" };
  const common = [CODE_SERVER, `--user-data-dir=${home}/data`, `--extensions-dir=${home}/extensions`];
  execFileSync(process.execPath, [...common, "--install-extension", path.join(HERE, "../cfa-analyzer.vsix")], { env });
  const serve = ["--bind-addr=127.0.0.1:0", "--auth=none"];
  const disabled = ["telemetry", "update-check", "proxy", ...(trusted ? ["workspace-trust"] : [])];
  const args = [...common, ...serve, ...disabled.map((feature) => `--disable-${feature}`)];
  return spawn(process.execPath, args, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
}

async function listeningAddress(output: Readable): Promise<string> {
  for await (const line of createInterface(output)) {
    const host = /listening on http:\/\/([\d.:]+)/.exec(line)?.[1];
    if (host !== undefined) {
      output.resume();
      return host;
    }
  }
  throw new Error("code-server ended before it listened");
}

/** By its process group, which holds the extension host and our server too. */
async function stop(server: ChildProcess): Promise<void> {
  if (server.pid !== undefined && server.exitCode === null) {
    process.kill(-server.pid, "SIGKILL");
    await once(server, "exit");
  }
}

async function launchChromium() {
  const onPath = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((file) => fs.existsSync(file));
  if (executablePath === undefined) {
    throw new Error("put chromium on PATH, or name it in CHROMIUM");
  }
  const disabled = ["background-networking", "component-update", "sync", "quic"].map((it) => `--disable-${it}`);
  const args = [...disabled, "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath, args });
}

// Packs the extension with a server: vsix.mjs [--target PLATFORM] [--server PROGRAM] [--out FILE]
// By default it builds the server for this machine, and writes cfa-analyzer.vsix.

import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, rmSync } from "node:fs";
import * as path from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

/** The path of the built program, wherever Cargo's settings put it. */
function buildServer() {
  const args = ["build", "--release", "--locked", "--bin=cfa-analyzer", "--message-format=json-render-diagnostics"];
  const log = execFileSync("cargo", args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: 1e8 });
  const messages = log.trim().split("\n").map((line) => JSON.parse(line));
  return messages.findLast((message) => message.executable).executable;
}

function refuse(reason) {
  process.stderr.write(`error: ${reason}\n`);
  process.exit(2);
}

const host = `${process.platform}-${process.arch}`;
const options = { target: { type: "string" }, server: { type: "string" }, out: { type: "string" } };
const { target = host, server: given = process.env.CFA_ANALYZER, out } = parseArgs({ options }).values;
const isForWindows = target.startsWith("win32-");
if (target !== host && given === undefined) {
  refuse(`--server must name a program that was built for ${target}`);
}
if (process.platform === "win32" && !isForWindows) {
  refuse(`a package for ${target} cannot be made on Windows, where its program would lose the right to be run`);
}

// npm runs a script in its package's folder, and INIT_CWD is where the user ran npm.
const start = process.env.INIT_CWD ?? process.cwd();
process.chdir(path.dirname(import.meta.dirname));
const server = given === undefined ? buildServer() : path.resolve(start, given);
rmSync("dist", { recursive: true, force: true });
await build({
  absWorkingDir: process.cwd(),
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
const bundled = isForWindows ? "dist/cfa-analyzer.exe" : "dist/cfa-analyzer";
copyFileSync(server, bundled);
// A program that was downloaded from another job may have lost its mode.
chmodSync(bundled, 0o755);
await createVSIX({
  packagePath: out === undefined ? "cfa-analyzer.vsix" : path.resolve(start, out),
  target,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});

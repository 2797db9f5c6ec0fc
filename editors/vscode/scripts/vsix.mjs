// Builds the server for this machine, and packs it with the extension as cfa-analyzer.vsix.

import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";
import * as path from "node:path";
import process from "node:process";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

/** The path of the built program, wherever Cargo's settings put it. */
function buildServer() {
  const args = ["build", "--release", "--locked", "--bin=cfa-analyzer", "--message-format=json-render-diagnostics"];
  const log = execFileSync("cargo", args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: 1e8 });
  const messages = log.trim().split("\n").map((line) => JSON.parse(line));
  return messages.findLast((message) => message.executable).executable;
}

process.chdir(path.dirname(import.meta.dirname));
const server = process.env.CFA_ANALYZER ?? buildServer();
rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
copyFileSync(server, path.join("dist", path.basename(server)));
await createVSIX({
  packagePath: "cfa-analyzer.vsix",
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});

// The status item, the commands, workspace trust, and life beside another extension.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { Workbench } from "./workbench.ts";

const SERVER = path.join(import.meta.dirname, "../dist/cfa-analyzer");

/** A project whose settings name a program of its own, which notes each start beside itself. */
const FILES = {
  "a.hfa": "void draw( void );\n",
  "server.sh": `#!/bin/sh\necho started >> "$0.log"\nexec '${SERVER}'\n`,
  Makefile: "$(shell touch made)\nall:\n",
  "tools/include/cfa/stdlib.hfa": "",
  ".vscode/settings.json": JSON.stringify({
    "cfa-analyzer.server.path": "./server.sh",
    "cfa-analyzer.toolchain": "tools",
    "cfa-analyzer.rules": "proposal",
  }),
};

/** Claims headers as the highlighting extension cfa-tools does. */
const HIGHLIGHTER = {
  name: "highlighter",
  publisher: "test",
  version: "1.0.0",
  engines: { vscode: "*" },
  contributes: { languages: [{ id: "cfa-header", aliases: ["CFA Header"], extensions: [".hfa"] }] },
};

test("the status item follows the settings, and the commands work", async (context) => {
  const code = await Workbench.open(context, { files: FILES, trusted: true, neighbour: HIGHLIGHTER });
  await code.see(".statusbar-item", "CFA Header");
  await (await code.see(".statusbar-item", "Cforall: tools · proposal rules")).click();
  await code.pick("None");
  await code.see(".statusbar-item", "Cforall: no toolchain · proposal rules");

  const starts = () => readFileSync(path.join(code.folder, "server.sh.log"), "utf8");
  assert.equal(starts(), "started\n");
  await code.command("Cforall: Restart Server");
  await code.command("Cforall: Explain Resolution");
  await code.see(".notification-toast", "There is no call");
  assert.equal(starts(), "started\nstarted\n");

  await code.command("Cforall: Show Log");
  await code.see(".panel .view-line", "server.sh");
  await code.screenshot("log");
});

test("the status item says when a file is not fully checked", async (context) => {
  const code = await Workbench.open(context, { files: { ...FILES, "a.hfa": "#include <gone.hfa>\n" }, trusted: true });
  await code.see(".statusbar-item", "Cforall: tools · proposal rules · not fully checked");
});

test("an untrusted workspace cannot name the program to run, nor have its Makefile run", async (context) => {
  const code = await Workbench.open(context, { files: FILES, trusted: false });
  await code.see(".statusbar-item", "Restricted Mode");
  await code.see(".statusbar-item", "Cforall: tools · proposal rules");
  await code.command("Cforall: Write compile_commands.json");
  await code.see(".notification-toast", "needs a trusted workspace");
  assert.ok(!existsSync(path.join(code.folder, "server.sh.log")) && !existsSync(path.join(code.folder, "made")));
});

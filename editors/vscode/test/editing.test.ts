// Answers that must follow edits, saved or not.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { test, type TestContext } from "node:test";
import { setTimeout } from "node:timers/promises";

import { Workbench } from "./workbench.ts";

const MAIN = '#include "mix.h"\nvoid f( void ) { mix( 1 ); stir(); }\n';

async function switchTo(code: Workbench, file: string): Promise<void> {
  await code.page.keyboard.press("Control+p");
  await (await code.see(".quick-input-box input")).fill(file);
  await code.pick(file);
  await code.see(".tab.active", file);
}

async function rename(code: Workbench, name: string): Promise<void> {
  await code.command("Rename Symbol");
  await (await code.see(".rename-box input")).fill(name);
  await code.page.keyboard.press("Enter");
}

test("an unsaved C header reaches its includer, and a rename edits it in place", async (context: TestContext) => {
  const files = { "main.cfa": MAIN, "mix.h": "void mix( int );\n" };
  const code: Workbench = await Workbench.open(context, { files, trusted: true });
  await code.see(".squiggly-error");
  await switchTo(code, "mix.h");
  await (await code.see(".view-line", /mix\(\sint/)).click();
  await code.goTo(1, 1);
  await code.page.keyboard.insertText("void stir( void );\n");
  await code.see(".tab.dirty", "mix.h");
  await switchTo(code, "main.cfa");
  await code.see("[id='status.problems']", /^\s*0\s+0\s*$/);

  await code.goTo(2, 19);
  await rename(code, "blend");
  await code.see(".view-line", /blend\(\s1/);
  // VS Code saves the files of a rename.
  const header = (): string => readFileSync(path.join(code.folder, "mix.h"), "utf8");
  for (let tries = 0; tries < 300 && !header().includes("blend"); tries++) {
    await setTimeout(100);
  }
  assert.equal(header(), "void stir( void );\nvoid blend( int );\n");
});

test("the tree follows an edit, and a rename asks about doubtful edits", async (context: TestContext) => {
  const text = "void mix( int );\nvoid mix( double );\nvoid f( void ) {\n  mix( 1 );\n#if 0\n  mix( 2 );\n#endif\n}\n";
  const code: Workbench = await Workbench.open(context, { files: { "a.cfa": text }, trusted: true });
  await code.see(".statusbar-item", "Cforall: no toolchain");
  await code.goTo(4, 4);
  await code.command("Cforall: Explain Resolution");
  await code.see(".panel .monaco-list-row", /lost · a\.cfa:2/);
  await (await code.see(".view-line", /mix\(\sint/)).click();
  await code.goTo(1, 1);
  await code.page.keyboard.insertText("\n\n\n");
  await (await code.see(".panel .monaco-list-row", /lost · a\.cfa:5/)).click();
  await code.seeCursorOn(5);

  const odd = "void mix( int );\n/* caf\xc3\xa9 \xe9 */ void g( void ) { mix( 3 ); }\n";
  writeFileSync(path.join(code.folder, "odd.cfa"), odd, "latin1");
  await code.goTo(7, 4);
  await rename(code, "blend");
  await code.see(".panel .monaco-list-row", /mixblend\(\s2/);
  await code.see(".panel .monaco-list-row", /\{\smixblend\(\s3/);
  await code.screenshot("rename");
});

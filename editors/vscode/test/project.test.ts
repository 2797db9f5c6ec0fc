// A project of several files: its Makefile, a header's includer, errors in closed files, and what an edit changes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test, type TestContext } from "node:test";

import { Workbench } from "./workbench.ts";

/** The header needs its includer's `cup` and `SIZE`. In pot.cfa, only the Makefile defines `SIZE`. */
const FILES: Record<string, string> = {
  "pot.hfa": "struct pot { cup cups[SIZE]; };\nvoid boil( pot & );\n",
  "pot.cfa": 'typedef int cup;\n#include "pot.hfa"\nvoid boil( pot & full ) {}\n',
  "stove.cfa": '#define SIZE 2\ntypedef int cup;\n#include "pot.hfa"\nvoid cook( pot & full ) { boil( full ); }\n',
  Makefile: "all: pot.o stove.o\npot.o: FLAGS = -DSIZE=4\n%.o: %.cfa\n\tcfa $(FLAGS) -c $< -o $@\n",
};

async function seeErrors(code: Workbench, count: number): Promise<void> {
  await code.see("[id='status.problems']", new RegExp(`^\\s*${String(count)}\\s+0\\s*$`));
}

test("flags from the Makefile, a header's includer, and errors in closed files", async (context: TestContext) => {
  const code: Workbench = await Workbench.open(context, { files: FILES, trusted: true });
  const { keyboard } = code.page;
  await code.see(".statusbar-item", "Included by pot.cfa");
  await code.see(".squiggly-error");
  await code.command("Cforall: Write compile_commands.json");
  await code.see(".notification-toast", "2 entries");
  await seeErrors(code, 0);

  await (await code.see(".statusbar-item", "Included by pot.cfa")).click();
  await code.pick("None");
  await code.see(".squiggly-error");
  await (await code.see(".statusbar-item", "Stands alone")).click();
  await code.pick("stove.cfa");
  await code.see(".statusbar-item", "Included by stove.cfa");
  const settings: string = await code.read(".vscode/settings.json", (text: string): boolean => text.includes("stove"));
  assert.deepEqual(JSON.parse(settings), { "cfa-analyzer.includers": { "pot.hfa": "stove.cfa" } });
  await seeErrors(code, 0);

  await code.goTo(2, 17);
  await keyboard.insertText(", int minutes");
  await code.command("View: Focus Problems");
  await code.see(".panel .monaco-list-row", "stove.cfa");
  await seeErrors(code, 1);
  await code.switchTo("stove.cfa");
  await code.see(".squiggly-error");
  await seeErrors(code, 1);
  await code.command("View: Close Editor");
  await code.switchTo("pot.hfa");
  await seeErrors(code, 1);
  await code.command("File: Revert File");
  await seeErrors(code, 0);

  await keyboard.press("Alt+o");
  await code.see(".tab.active", "pot.cfa");
});

test("a click on a lens lists the calls that a new overload takes", async (context: TestContext) => {
  const files: Record<string, string> = { "a.cfa": "void scale( double );\n\nvoid f( void ) { scale( 21 ); }\n" };
  const code: Workbench = await Workbench.open(context, { files, trusted: true });
  const author: string[] = ["-c", "user.name=Test", "-c", "user.email="];
  for (const args of [["init", "-q"], ["add", "."], [...author, "commit", "-qm", "Start"]]) {
    execFileSync("git", args, { cwd: code.folder });
  }
  await code.see(".statusbar-item", "Cforall: no toolchain");
  await code.goTo(2, 1);
  await code.page.keyboard.insertText("void scale( int );");
  await (await code.see(".codelens-decoration a", "takes 1 call")).click();
  await code.see(".peekview-widget .monaco-list-row", "21");
  await code.screenshot("lens");
});

// Answers that must follow edits, saved or not.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import * as path from "node:path";
import { test, type TestContext } from "node:test";

import { Workbench } from "./workbench.ts";

const MAIN = '#include "mix.h"\nvoid f( void ) { mix( 1 ); stir(); }\n';

async function rename(code: Workbench, name: string): Promise<void> {
  await code.command("Rename Symbol");
  await (await code.see(".rename-box input")).fill(name);
  await code.page.keyboard.press("Enter");
}

test("an unsaved C header reaches its includer, and a rename edits it in place", async (context: TestContext) => {
  const files = { "main.cfa": MAIN, "mix.h": "void mix( int );\n" };
  const code: Workbench = await Workbench.open(context, { files, trusted: true });
  await code.see(".squiggly-error");
  await code.switchTo("mix.h");
  await (await code.see(".view-line", /mix\(\sint/)).click();
  await code.goTo(1, 1);
  await code.page.keyboard.insertText("void stir( void );\n");
  await code.see(".tab.dirty", "mix.h");
  await code.switchTo("main.cfa");
  await code.see("[id='status.problems']", /^\s*0\s+0\s*$/);

  await code.goTo(2, 19);
  await rename(code, "blend");
  await code.see(".view-line", /blend\(\s1/);
  // VS Code saves the files of a rename.
  const header: string = await code.read("mix.h", (text: string): boolean => text.includes("blend"));
  assert.equal(header, "void stir( void );\nvoid blend( int );\n");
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

const TYPED = `/**
 * Counts down.
 */
forall( T )
void count( int n ) {
    if ( n > 9 )
        n = 9;
    switch ( n ) {
    case 1:
        if ( n ) {
            n = 0;
        } else
            n = 2;
        break;
    default:
        n = 3;
    }
    /* Done. */
}`;

test("typed code is indented, and comments are continued and closed", async (context: TestContext) => {
  const code: Workbench = await Workbench.open(context, { files: { "a.cfa": "" }, trusted: true });
  const { keyboard } = code.page;
  await code.see(".statusbar-item", "Cforall: no toolchain");
  await (await code.see(".view-lines")).click();
  // No space that starts a line is typed, nor any star of a comment's margin, nor the end of a comment.
  const keys: string =
    "/**↵Counts down.↓↵forall( T )↵void count( int n ) {↵if ( n > 9 )↵n = 9;↵switch ( n ) {↵case 1:↵if ( n ) {↵" +
    "n = 0;↓ else↵n = 2;↵break;↵default:↵n = 3;↓↵/* Done.";
  for (const piece of keys.split(/([↵↓])/)) {
    for (const key of { "↵": ["Enter"], "↓": ["ArrowDown", "End"] }[piece] ?? [...piece.split(""), "Escape"]) {
      // VS Code applies no rule to a line that it has yet to tokenize, which it does when it is idle.
      await code.page.evaluate((): Promise<IdleDeadline> => new Promise((resolve) => requestIdleCallback(resolve)));
      await keyboard.press(key);
    }
  }
  await keyboard.press("Control+s");
  assert.equal(await code.read("a.cfa", (text: string): boolean => text !== ""), TYPED);
});

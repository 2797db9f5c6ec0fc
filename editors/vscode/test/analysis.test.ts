// The main job, as a user sees it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { test, type TestContext } from "node:test";

import type { Locator } from "playwright-core";

import { Workbench } from "./workbench.ts";

const SHAPES = readFileSync(path.join(import.meta.dirname, "../../../tests/examples/shapes.cfa"), "utf8");

function lineOf(code: string): number {
  return SHAPES.split("\n").findIndex((line) => line.includes(code)) + 1;
}

test("hover, definition, the account and an underline", async (context) => {
  const code = await Workbench.open(context, { files: { "shapes.cfa": SHAPES }, trusted: true });
  const { keyboard } = code.page;
  await code.see(".statusbar-item", "Cforall: no toolchain");

  await code.goTo(lineOf("paint( 9L )"), 4);
  await code.command("Show or Focus Hover");
  const hover = await code.see(".monaco-hover", "13 safe");
  assert.match(await hover.innerText(), /void\spaint\(\sdouble\sshade\s\)[^]*Chosen from 3 overloads[^]*Next best/);
  await code.screenshot("hover");
  await hover.getByRole("link", { name: "int shade" }).click();
  await code.seeCursorOn(lineOf("void paint( int shade )"));

  await code.goTo(lineOf("paint( 9L )"), 4);
  await keyboard.press("F12");
  await code.seeCursorOn(lineOf("void paint( double shade )"));

  await code.goTo(lineOf("paint( 9L )"), 4);
  await code.command("Cforall: Explain Resolution");
  const loser = await code.see(".panel .monaco-list-row", /void paint\( int shade \)\s*lost/);
  await code.see(".panel .monaco-list-row", "narrows long → int, and 1 unsafe outranks any safe cost");
  await code.screenshot("account");
  await loser.click();
  await code.seeCursorOn(lineOf("void paint( int shade )"));

  await code.goTo(lineOf("larger( sun, moon )"), 23);
  await code.command("Quick Fix");
  await code.see(".action-widget .monaco-list-row", "Explain resolution");
  await keyboard.press("Enter");
  await code.see(".panel .monaco-list-row", "T = circle");

  assert.equal(await code.page.locator(".squiggly-error").count(), 0);
  await code.goTo(lineOf("paint( 9L )"), 2);
  await keyboard.press("Control+Enter");
  await keyboard.type("count_of( sun );");
  await code.goTo(lineOf("paint( 9L )") + 1, 4);
  await code.see(".squiggly-error");
  await code.command("Show or Focus Hover");
  await code.see(".monaco-hover", "cfa-analyzer(ambiguous)");
  await code.screenshot("ambiguous");
});

test("a warning, its fix and an inlay hint", async (context) => {
  const text = [
    "unsigned long bits( unsigned long n );",
    "double bits( double x );",
    ...Array<string>(8).fill(""),
    "int measure( unsigned long count ) {",
    "    double entropy = bits( count );",
    "    return entropy;",
    "}",
  ].join("\n");
  const code = await Workbench.open(context, { files: { "bits.cfa": text }, trusted: true });
  await code.see(".squiggly-warning");
  await code.see(".view-line", /entropy\s*→\sint/);
  await code.goTo(12, 23);
  await code.command("Show or Focus Hover");
  await code.see(".monaco-hover", "cfa-analyzer(lossy-overload)");
  await code.screenshot("warning");
  await code.page.keyboard.press("Escape");

  await code.command("Quick Fix");
  await code.see(".action-widget .monaco-list-row", "(return double)");
  await code.screenshot("fix");
  await code.page.keyboard.press("Enter");
  await code.see(".view-line", /=\s\(return\sdouble\)bits/);
  await code.page.locator(".squiggly-warning").waitFor({ state: "detached" });
});

test("source text stays text in the hover and the tree", async (context) => {
  const markup = "$(error) **a** <b>b</b> [c](d)";
  const text = `// ${markup}\nvoid say( const char * );\nvoid f( void ) { say( "${markup}" ); }\n`;
  const code = await Workbench.open(context, { files: { "a.cfa": text }, trusted: true });
  await code.see(".statusbar-item", "Cforall: no toolchain");
  await code.goTo(3, 19);
  await code.command("Show or Focus Hover");
  const shown = await (await code.see(".monaco-hover", "Cost")).innerText();
  assert.equal(shown.split(markup).length - 1, 2, `the argument and the comment are in: ${shown}`);
  await code.page.keyboard.press("Escape");
  await code.command("Cforall: Explain Resolution");
  await code.see(".panel .monaco-list-row", `say( "${markup}" )`);
});

test("the runner-up of a long call is in sight, and no row of the tree is cut off", async (context: TestContext) => {
  const needs: string[] = ["weigh", "measure", "polish", "package", "label", "deliver"].map(
    (verb: string): string => `void ${verb}_each_parcel( T, const char * reason );`,
  );
  const text: string = [
    "void f( void );",
    ...needs.map((need: string): string => need.replace("T,", "int,")),
    `forall( T | { ${needs.join(" ")} } ) void ship( T parcel, double weight, double height, double width );`,
    `forall( T | { ${needs.join(" ")} } ) void ship( T parcel, short weight, short height, short width );`,
    ...Array<string>(12).fill(""),
    "void g( int n ) { ship( n, n, n, n ); }",
  ].join("\n");
  const code: Workbench = await Workbench.open(context, { files: { "a.cfa": text }, trusted: true });
  await code.see(".statusbar-item", "Cforall: no toolchain");
  await code.goTo(22, 20);
  await code.command("Show or Focus Hover");
  const hover: Locator = await code.see(".monaco-hover", "Next best");
  const bottom = async (part: Locator): Promise<number> => {
    const box = await part.boundingBox();
    assert.ok(box);
    return box.y + box.height;
  };
  assert.ok((await bottom(hover.locator("p", { hasText: "Next best" }))) <= (await bottom(hover)));
  await code.page.keyboard.press("Escape");

  await code.command("Cforall: Explain Resolution");
  await code.see(".panel .monaco-list-row", "Cost");
  await code.command("View: Toggle Maximized Panel");
  await code.see(".panel .monaco-list-row", "chosen · a.cfa:8");
  await code.screenshot("long");
  const cut: (string | null)[] = await code.page
    .locator(".panel .monaco-list-row .monaco-icon-label-container")
    .evaluateAll((rows: Element[]): (string | null)[] =>
      rows.filter((row: Element): boolean => row.scrollWidth > row.clientWidth).map((row: Element) => row.textContent),
    );
  assert.deepEqual(cut, []);
});

// The TextMate grammar, run by VS Code's own tokenizer.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(readFileSync(new URL(import.meta.resolve("vscode-oniguruma/release/onig.wasm"))));
const source = readFileSync(new URL("../syntaxes/cforall.tmLanguage.json", import.meta.url), "utf8");
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: () => Promise.resolve(textmate.parseRawGrammar(source, "grammar.json")),
}).loadGrammar("source.cforall");

/** The pieces of the text whose innermost scope starts with `scope`. */
function pieces(text: string, scope: string): string[] {
  assert.ok(grammar);
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const matching = tokens.filter((token) => token.scopes.at(-1)?.startsWith(scope));
    return matching.map((token) => line.slice(token.startIndex, token.endIndex));
  });
}

test("operator names are names, and a conditional is not one", () => {
  const names = ["?+?", "?<<=?", "?{}", "^?{}", "?{safe}", "?[?]", "?()", "-?", "?++", "?\\?", "?`km"];
  assert.deepEqual(pieces(names.map((name) => `T ${name}( T );`).join("\n"), "entity.name.function"), names);
  assert.deepEqual(pieces("x = i++ ? a : b; y = c?++i:-i;", "entity.name.function"), []);
});

test("a keyword is a plain name after backquotes or before a dollar", () => {
  assert.deepEqual(pieces("forall( T ) thread$ * ``coroutine;", "storage.type"), ["forall"]);
  assert.deepEqual(pieces("coroutine fib { int n; }; trait summable;", "entity.name.type"), ["fib", "summable"]);
});

test("numbers keep their underscores and suffixes", () => {
  assert.deepEqual(pieces("1_000L + .5e-3f + x1 + t.0 + 3`km", "constant.numeric"), ["1_000L", ".5e-3f", "0", "3"]);
});

test("a half-typed string or a comment ends with its line, unless it is spliced", () => {
  assert.deepEqual(pieces("f( \"oops\nreturn; // a \\\nif\nwhile 'x\nfor", "keyword.control"), ["return", "while", "for"]);
  assert.deepEqual(pieces("#include <fstream.hfa>\n#error can't\nint", "string"), ["<fstream.hfa>", " can't"]);
});

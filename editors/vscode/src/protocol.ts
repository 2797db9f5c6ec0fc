// The server's own requests. docs/editors.md describes them.

import { type Location, type Range, RequestType, type TextDocumentIdentifier } from "vscode-languageclient/node";

export const SECTION = "cfa-analyzer";

/** Ours, and those that other extensions give to the same files. */
export const LANGUAGES = ["cfa", "cfa-header", "cforall"];

/** The command of the server's "Explain resolution" code action. Its argument is an `ExplainParams`. */
export const OPEN_ACCOUNT = "cfa-analyzer.openAccount";

/** The command of the server's code lenses. Its arguments are a URI, a position and the locations to list. */
export const SHOW_LOCATIONS = "cfa-analyzer.showLocations";

/** Tells the server which of our commands it may name, and that it hears of every open file. */
export const EXPERIMENTAL_CAPABILITIES = { selectsToolchain: true, showsLocations: true, synchronizesAllFiles: true };

export const switchRequest = new RequestType<TextDocumentIdentifier, string | null, void>(
  "textDocument/switchSourceHeader",
);
export const explainRequest = new RequestType<ExplainParams, Account[], void>("cfa-analyzer/explain");
export const statusRequest = new RequestType<StatusParams, Status | null, void>("cfa-analyzer/status");

export interface StatusParams {
  textDocument: TextDocumentIdentifier;
}

export interface Status {
  toolchain: { kind: "installed" | "checkout"; path: string } | null;
  rules: string;
  flagFile: string | null;
  /** Why the file is not fully checked. It is absent if the file is. */
  incomplete?: string[];
  /** The file that a header is read through, or `null` if it stands alone. Only a header has this. */
  includer?: string | null;
  /** The files that include a header. */
  includers?: string[];
}

export interface ExplainParams {
  textDocument: TextDocumentIdentifier;
  range: Range;
}

export interface Account {
  focus: Location | null;
  text: string;
  type: string | null;
  choice: Choice | null;
  candidates: Candidate[];
  folded: { reason: string; count: number }[];
  operands: Account[];
}

export interface Choice {
  declaration: Declaration;
  cost: Cost;
  arguments: Argument[];
  bindings: { variable: string; type: string }[];
  witnesses: Witness[];
}

export interface Argument {
  text: string;
  conversion: { type: string; location: Location | null }[];
  cost: Cost;
}

export interface Candidate {
  declaration: Declaration;
  standing: "chosen" | "tied" | "lost" | "hidden" | "rejected";
  cost: Cost | null;
  reason: string;
}

export interface Witness {
  assertion: string;
  impliedBy: string | null;
  declaration: Declaration;
  witnesses: Witness[];
}

export interface Declaration {
  signature: string;
  author: "written" | "built-in" | "generated";
  location: Location | null;
}

export interface Cost {
  tuple: number[];
  summary: string;
}

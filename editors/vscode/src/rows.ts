// Lays out the account of a resolution as the rows of a tree.

import type { Location } from "vscode-languageclient/node";

import type { Account, Argument, Candidate, Choice, Cost, Declaration, Witness } from "./protocol";
import { withoutBackquotes, wrap } from "./text";

/** A tree cuts off what does not fit and does not tell its width. This many characters fit a small window's panel. */
const WIDTH = 80;

/** All of it is plain text. */
export interface Row {
  label: string;
  description?: string;
  icon?: string;
  /** Where a click goes. */
  location?: Location | null;
  children?: Row[];
  expanded?: boolean;
}

const STANDING_ICONS: Record<Candidate["standing"], string> = {
  chosen: "check",
  tied: "warning",
  lost: "circle-outline",
  hidden: "eye-closed",
  rejected: "close",
};

export function accountRow(account: Account): Row {
  const { choice } = account;
  const folded: Row[] = account.folded.flatMap(({ count, reason }): Row[] =>
    lines(`${String(count)} more: ${withoutBackquotes(reason)}`),
  );
  const candidates = group("Candidates", [...account.candidates.map(candidateRow), ...folded]);
  return fitted({
    label: account.text,
    description: choice ? (account.type ?? "") : "does not resolve",
    icon: choice ? "symbol-method" : "error",
    location: choice?.declaration.location ?? account.focus,
    children: [
      ...(choice ? choiceRows(choice) : []),
      ...candidates,
      ...group("Operands", account.operands.map(accountRow)),
    ],
  });
}

function choiceRows(choice: Choice): Row[] {
  return [
    ...lines(costText(choice.cost)),
    ...group("Arguments", choice.arguments.map(argumentRow)),
    ...choice.bindings.map(
      ({ variable, type }): Row => fitted({ label: `${variable} = ${type}`, icon: "symbol-type-parameter" }),
    ),
    ...group("Assertions", witnessRows(choice.witnesses)),
  ];
}

function argumentRow({ text, conversion, cost }: Argument): Row {
  const userDefined = conversion.filter((step) => step.location !== null);
  return fitted({
    label: text,
    expanded: true,
    description: `${conversion.map((step) => step.type).join(" → ")} · ${cost.summary}`,
    children: userDefined.map(({ type, location }) => ({ label: `→ ${type}`, location })),
  });
}

/** The witnesses that a plain type variable brings are folded into one row. */
function witnessRows(witnesses: Witness[]): Row[] {
  const impliedBy = (variable: string | null) => witnesses.filter((it) => it.impliedBy === variable).map(witnessRow);
  const variables = new Set(witnesses.flatMap((witness) => witness.impliedBy ?? []));
  const implied = [...variables].map((variable) => ({
    label: `Constructors, destructor and assignment of ${variable}`,
    children: impliedBy(variable),
  }));
  return [...impliedBy(null), ...implied];
}

function witnessRow({ assertion, declaration, witnesses }: Witness): Row {
  const by = declaration.signature === assertion ? "" : `by ${declaration.signature} · `;
  return fitted({
    label: assertion,
    description: by + origin(declaration),
    icon: "symbol-interface",
    location: declaration.location,
    children: witnessRows(witnesses),
  });
}

function candidateRow({ declaration, standing, cost, reason }: Candidate): Row {
  return fitted({
    label: declaration.signature,
    description: `${standing} · ${origin(declaration)}`,
    icon: STANDING_ICONS[standing],
    location: declaration.location,
    // The winner's cost is shown above the candidates.
    children: [...lines(withoutBackquotes(reason)), ...(cost && standing !== "chosen" ? lines(costText(cost)) : [])],
    expanded: true,
  });
}

function lines(text: string): Row[] {
  return wrap(text, WIDTH).map((label: string): Row => ({ label }));
}

/** Moves what does not fit a row into its first children, and opens it. */
function fitted(row: Row): Row {
  const { label, description = "", location = null, children = [] } = row;
  if (label.length + description.length <= WIDTH) {
    return row;
  }
  const [first = "", ...rest] = wrap(label, WIDTH);
  const overflow: Row[] = [
    ...rest.map((line: string): Row => ({ label: line, location })),
    ...wrap(description, WIDTH).map((line: string): Row => ({ label: "", description: line, location })),
  ];
  return { ...row, label: first, description: "", children: [...overflow, ...children], expanded: true };
}

function group(label: string, children: Row[]): Row[] {
  return children.length === 0 ? [] : [{ label, children, expanded: true }];
}

function costText({ tuple, summary }: Cost): string {
  return `Cost (${tuple.join(", ")}): ${summary}`;
}

function origin({ author, location }: Declaration): string {
  if (author !== "written" || location === null) {
    return author === "generated" ? "generated" : "built in";
  }
  const name = decodeURIComponent(location.uri.slice(location.uri.lastIndexOf("/") + 1));
  return `${name}:${String(location.range.start.line + 1)}`;
}

// Prepares text for the parts of VS Code that show it. Names and code from a project must stay plain text there.

/** The status bar and the quick pick read `$(name)` as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

/** A notification reads `[label](target)` as a link, which may run a command. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}

/** Removes the backquotes around code. Cforall's own always stand just before a name, as in ``3`km``, and stay. */
export function withoutBackquotes(sentence: string): string {
  return sentence.replaceAll(/`(.+?)`(?![\p{L}\p{N}_`])/gu, "$1");
}

/** Breaks text into lines of at most `width` characters, at spaces where there are any. */
export function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${String(width - 1)}}(?=\\s|$)|\\S{${String(width)}}`, "gu")) ?? [];
}

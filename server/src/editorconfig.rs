//! The style of indentation that .editorconfig files ask for.

use std::path::Path;

use cfa_ide::format::Options;
use cfa_ide::{Unreadable, read_text};
use ec4rs::property::{FinalNewline, IndentSize, IndentStyle, TabWidth, TrimTrailingWs};
use ec4rs::{ConfigParser, Properties, PropertiesSource};

/// The options for a file, whose path is absolute. `defaults` has those that no .editorconfig sets.
pub fn options(file: &Path, defaults: Options) -> Result<Options, String> {
    let mut properties = properties(file)?;
    properties.use_fallbacks();
    let uses_tabs = properties.get::<IndentStyle>().ok().map(|style| style == IndentStyle::Tabs);
    let tab_width = properties.get().ok().map(|TabWidth::Value(width)| width).or(defaults.tab_width);
    Ok(Options {
        uses_tabs: uses_tabs.or(defaults.uses_tabs),
        indent_size: match properties.get() {
            Ok(IndentSize::Value(size)) => Some(size),
            Ok(IndentSize::UseTabWidth) => tab_width,
            Err(_) => defaults.indent_size,
        },
        tab_width,
        trims_lines: properties.get().ok().map(|TrimTrailingWs::Value(it)| it).or(defaults.trims_lines),
        ends_with_newline: properties.get().ok().map(|FinalNewline::Value(it)| it).or(defaults.ends_with_newline),
        ..defaults
    })
}

/// The library's own search would wait on a pipe, and fail on a comment in Latin-1.
fn properties(file: &Path) -> Result<Properties, String> {
    let mut parsers = Vec::new();
    for folder in file.ancestors().skip(1) {
        let path = folder.join(".editorconfig");
        let text = match read_text(&path) {
            Err(Unreadable::Missing) => continue,
            other => other.map_err(|reason| format!("cannot read {}: {reason}", path.display()))?,
        };
        // The specification allows an empty value, and the library does not.
        let lines = text.split('\n').map(|line| if line.trim_end().ends_with('=') { "" } else { line });
        let text = std::io::Cursor::new(lines.collect::<Vec<_>>().join("\n"));
        let parser = ConfigParser::new(text).map_err(|error| format!("{}: {error}", path.display()))?;
        let is_root = parser.is_root;
        parsers.push((folder, path, parser));
        if is_root {
            break;
        }
    }
    let mut properties = Properties::new();
    for (folder, path, mut parser) in parsers.into_iter().rev() {
        let applied = parser.apply_to(&mut properties, file.strip_prefix(folder).unwrap_or(file));
        applied.map_err(|error| format!("{}:{}: {error}", path.display(), parser.line_no()))?;
    }
    Ok(properties)
}

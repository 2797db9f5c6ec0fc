//! The files and folders that can complete an `#include`.

use std::path::Path;

use cfa_base::{Db, SourceFile};
use cfa_syntax::{TextRange, TextSize};

use super::{Completion, CompletionKind, Completions};

const HEADER_ENDINGS: [&str; 4] = ["hfa", "h", "ifa", "inc"];

/// Completes the name of an include, or returns `None` anywhere else. `line` is the text before the cursor.
pub(super) fn complete(db: &dyn Db, file: SourceFile, line: &str, offset: TextSize) -> Option<Completions> {
    let operand = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?;
    let operand = operand.strip_prefix("_next").unwrap_or(operand).trim_start();
    let typed = operand.strip_prefix(['<', '"']).filter(|typed| !typed.contains(['>', '"']))?;
    let (subfolder, prefix) = typed.rsplit_once('/').unwrap_or(("", typed));

    let (config, own) = (file.config(db), file.path(db));
    let quoted = own.and_then(Path::parent).into_iter().chain(config.quote_folders.iter().map(|it| it.as_path()));
    let folders =
        quoted.filter(|_| operand.starts_with('"')).chain(config.include_folders.iter().map(|it| it.as_path()));
    let mut found: Vec<(usize, Completion)> = Vec::new();
    for (folder, position) in folders.zip(0..) {
        for path in folder.join(subfolder).read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
            let Some(name) = path.file_name().and_then(|name| name.to_str()) else { continue };
            let is_header = path.extension().is_some_and(|ending| HEADER_ENDINGS.iter().any(|known| ending == *known));
            let (label, kind) = match is_header {
                _ if !name.starts_with(prefix) || name.starts_with('.') || Some(&*path) == own => continue,
                true => (name.to_owned(), CompletionKind::File),
                false if path.is_dir() => (format!("{name}/"), CompletionKind::Folder),
                false => continue,
            };
            found.push((position, Completion { label, kind, detail: None }));
        }
    }
    found.sort_by(|(_, a), (_, b)| a.label.cmp(&b.label));
    found.dedup_by(|(_, a), (_, b)| a.label == b.label);
    found.sort_by_key(|&(position, _)| position);
    Some(Completions::best(TextRange::new(offset - TextSize::of(prefix), offset), found.into_iter().map(|(_, it)| it)))
}

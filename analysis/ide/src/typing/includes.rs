//! The files and folders that can complete an `#include`.

use std::path::Path;

use cfa_base::{Db, SourceFile};
use cfa_syntax::{TextRange, TextSize};

use super::ranking::{Fuzzy, Likeness};
use super::{Completion, CompletionKind};
use crate::Edit;

const HEADER_ENDINGS: [&str; 4] = ["hfa", "h", "ifa", "inc"];

/// Completes the name of an include, or returns `None` anywhere else. The cursor is between `line` and `rest`.
pub(super) fn complete(
    db: &dyn Db,
    file: SourceFile,
    line: &str,
    rest: &str,
    offset: TextSize,
) -> Option<Vec<Completion>> {
    let operand =
        line.trim_start_matches('\u{feff}').trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?;
    let operand = operand.strip_prefix("_next").unwrap_or(operand).trim_start();
    let typed = operand.strip_prefix(['<', '"']).filter(|typed| !typed.contains(['>', '"']))?;
    let (subfolder, prefix) = typed.rsplit_once('/').unwrap_or(("", typed));
    let closer = if operand.starts_with('"') { '"' } else { '>' };
    // An entry replaces the rest of the old name too, and a file also the closer, which it brings itself.
    let name = rest.split([closer, ' ', '\t', '\n', '\r']).next().unwrap_or_default();
    let old_file = rest.get(..=name.len()).filter(|it| it.ends_with(closer)).unwrap_or_default();
    let old_folder = old_file.split_inclusive('/').next().unwrap_or_default().trim_end_matches(closer);
    let replacing = |old: &str| TextRange::new(offset - TextSize::of(prefix), offset + TextSize::of(old));

    let (config, own) = (file.config(db), file.path(db));
    let quoted = own.and_then(Path::parent).into_iter().chain(config.quote_folders.iter().map(|it| it.as_path()));
    let folders = quoted.filter(|_| closer == '"').chain(config.include_folders.iter().map(|it| it.as_path()));
    let (mut fuzzy, mut found) = (Fuzzy::new(prefix)?, Vec::new());
    for (folder, position) in folders.zip(0..) {
        for path in folder.join(subfolder).read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
            let Some(name) = path.file_name().and_then(|name| name.to_str()) else { continue };
            let Some((likeness, _)) = fuzzy.compare(name).filter(|it| it.0 != Likeness::Scattered) else { continue };
            let is_header = path.extension().is_some_and(|ending| HEADER_ENDINGS.iter().any(|known| ending == *known));
            let (label, kind, text, old) = match is_header {
                _ if name.starts_with('.') || Some(&*path) == own => continue,
                true => (name.to_owned(), CompletionKind::File, format!("{name}{closer}"), old_file),
                false if path.is_dir() => (format!("{name}/"), CompletionKind::Folder, format!("{name}/"), old_folder),
                false => continue,
            };
            // Between a library's brackets, Cforall's headers are wanted more often than C's.
            let is_of_c = closer == '>' && !name.ends_with(".hfa");
            found.push((
                (likeness, is_of_c, position),
                Completion::new(label, kind, Edit { range: replacing(old), text }),
            ));
        }
    }
    found.sort_by(|(_, a), (_, b)| a.label.cmp(&b.label));
    found.dedup_by(|(_, a), (_, b)| a.label == b.label);
    found.sort_by_key(|&(rank, _)| rank);
    Some(found.into_iter().map(|(_, it)| it).collect())
}

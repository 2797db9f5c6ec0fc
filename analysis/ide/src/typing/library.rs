//! The names of headers that are not included yet.

use cfa_hir::header_unit;

use rustc_hash::FxHashSet;

use super::caret::Caret;
use super::suggestions::{Nearness, Offer, Suggestion};

use crate::errors::headers::{self, Export, ExportKind};
use crate::navigation::Names;

pub(super) fn exports<'db>(caret: &Caret<'db>, is_wanted: fn(ExportKind) -> bool) -> Vec<Suggestion<'db>> {
    let view = caret.names.view;
    let included = included_headers(caret.names);
    let suggestion = |export: &'db Export| {
        let word = export.name.as_str().trim_start_matches("?`");
        let order = export.preference as u32;
        Suggestion { order, ..Suggestion::new(word, Offer::Export(export), Nearness::Unincluded) }
    };
    let all = headers::exports(view.db, view.file);
    all.filter(|export| is_wanted(export.kind) && !included.contains(&*export.header)).map(suggestion).collect()
}

/// The file's own name, and each header that it reads, as the `#include` spells it.
fn included_headers(names: Names<'_>) -> FxHashSet<&str> {
    let view = names.view;
    let sources = view.unit.headers.iter().map(|&header| &header_unit(view.db, header).source);
    let sites = sources.chain([&view.unit.source]).flat_map(|it| &it.records.includes).map(|include| include.site);
    let spelled = sites.filter_map(|site| names.source(site.file).get(std::ops::Range::from(site.range)));
    let own = view.file.path(view.db).and_then(|path| path.file_name()?.to_str());
    spelled.map(|name| name.trim_matches(['<', '>', '"'])).chain(own).collect()
}

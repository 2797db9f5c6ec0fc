//! The step of `check` that stands for the linker.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cfa_ide::{
    AnalysisHost, Diagnostic, FileId, FilePath, FileRange, ObjectFile, Related, SourceTree, Spot, read_text,
    undefined_functions,
};
use rustc_hash::FxHashSet;

use crate::project::real_path;

/// The warnings, each with its file in `host`. `root_of` gives the folder of a file's project.
pub fn warnings(
    mut objects: Vec<Arc<ObjectFile>>,
    host: &AnalysisHost,
    root_of: impl FnMut(&Path) -> PathBuf,
) -> Vec<(FileId, Diagnostic)> {
    let suspects = undefined_functions(&objects);
    if suspects.is_empty() {
        return Vec::new();
    }
    // The command line may name only a part of the project, and the rest may hold the definition.
    let roots: FxHashSet<PathBuf> = suspects.iter().map(|it| it.user.get()).map(root_of).collect();
    let mut known: FxHashSet<FilePath> = objects.iter().map(|object| object.path()).collect();
    for found in roots.iter().flat_map(|root| SourceTree::read(root, None).files) {
        if found.extension().is_some_and(|ending| ending == "cfa")
            && let path = FilePath::new(&real_path(&found))
            && known.insert(path)
            && let Ok(text) = read_text(path.get())
        {
            objects.push(Arc::new(ObjectFile::unread(path, text.into())));
        }
    }
    let site = |Spot { path, range }| FileRange { file: host.file(path.get()), range };
    let warnings = undefined_functions(&objects).into_iter().flat_map(|undefined| undefined.warnings());
    let placed = warnings.map(|warning| {
        let related =
            warning.related.iter().map(|&(spot, message)| Related { site: site(spot), message: message.into() });
        (site(warning.spot).file, Diagnostic { related: related.collect(), ..warning.diagnostic() })
    });
    placed.collect()
}

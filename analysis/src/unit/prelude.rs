//! What is read before every file: the prelude, then the predefined macros and forced includes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use cfa_syntax::preprocessor::{Changes, Found};
use cfa_syntax::{Symbol, TypeNames};

use super::search::Folders;
use super::segment::Segment;
use super::{Header, HeaderRole, header_unit};
use crate::db::Db;
use crate::files::SourceFile;
use crate::{Config, Prelude, Rules};

const INSTALLED_FILES: [&str; 4] = ["gcc-builtins.cfa", "extras.cfa", "prelude.cfa", "builtins.cfa"];

#[salsa::interned(revisions = usize::MAX)]
struct InternedConfig<'db> {
    config: Arc<Config>,
}

/// In the order of reading: those of [`HeaderRole::Prelude`], and last the one of [`HeaderRole::Predefined`].
pub(crate) fn prelude_headers<'db>(db: &'db dyn Db, config: &Arc<Config>) -> &'db [Header<'db>] {
    read_prelude(db, InternedConfig::new(db, Arc::clone(config)))
}

/// The header whose macros and type names a main file starts with.
pub(super) fn start_of_file<'db>(db: &'db dyn Db, config: &Arc<Config>) -> Header<'db> {
    let headers = prelude_headers(db, config);
    headers[headers.len() - 1]
}

#[salsa::tracked(returns(deref))]
fn read_prelude<'db>(db: &'db dyn Db, config: InternedConfig<'db>) -> Vec<Header<'db>> {
    let config = config.config(db);
    let segment = |previous, folders, file: SourceFile| {
        Segment::new(db, previous, Changes::default(), folders, Found { file: file.id(db), next_folder: 0 })
    };
    // With no folders and no macros, these are the same under every configuration.
    let alone = |file| segment(None, Folders::of(db, &Config::default()), file);
    let ours = |name, text: &str| alone(SourceFile::built_in(db, name, || text.into()));
    let c_names = || ours("prelude-c.cfa", include_str!("../prelude/prelude-c.cfa"));
    let folders = Folders::of(db, config);
    let predefined = predefined_segment(db, config);
    let prelude = match &config.prelude {
        Prelude::BuiltIn => {
            vec![c_names(), ours("prelude-functions.cfa", include_str!("../prelude/prelude-functions.cfa"))]
        }
        Prelude::Checkout { builtins } => {
            vec![c_names(), segment(Some(predefined), folders, SourceFile::at(db, builtins))]
        }
        Prelude::Installed { folder } => {
            INSTALLED_FILES.map(|name| alone(SourceFile::at(db, &folder.join(name)))).into()
        }
    };

    let mut names = if config.rules == Rules::Proposal { TypeNames::proposal() } else { TypeNames::default() };
    let segments = prelude.into_iter().map(|segment| (HeaderRole::Prelude, segment));
    let read = |(role, segment)| {
        let header = Header::new(db, role, segment, names.clone());
        names = header_unit(db, header).names.clone();
        header
    };
    segments.chain([(HeaderRole::Predefined, predefined)]).map(read).collect()
}

pub(super) fn predefined_segment<'db>(db: &'db dyn Db, config: &Config) -> Segment<'db> {
    let found = Found { file: predefined_file(db, &config.predefined).id(db), next_folder: 0 };
    Segment::new(db, None, Changes::default(), Folders::of(db, config), found)
}

/// A built-in file keeps its first text, so each text gets a name of its own.
fn predefined_file(db: &dyn Db, text: &str) -> SourceFile {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let name = Symbol::new(&format!("predefined-{:016x}.h", hasher.finish()));
    SourceFile::built_in(db, name.as_str(), || text.into())
}

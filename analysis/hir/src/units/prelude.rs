//! The headers that are read before every file: the prelude, then the predefined macros and forced includes.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use cfa_base::{Config, Db, Folders, Inclusion, Prelude, Rules, SourceFile};
use cfa_syntax::preprocessor::{Changes, Found};
use cfa_syntax::{Symbol, TypeNames};

use super::{Header, HeaderRole, header_unit};

#[salsa::interned(revisions = usize::MAX)]
struct InternedConfig<'db> {
    config: Arc<Config>,
}

/// The headers before every file, in order: those of [`HeaderRole::Prelude`], then that of [`HeaderRole::Predefined`].
pub fn prelude_headers<'db>(db: &'db dyn Db, config: &Arc<Config>) -> &'db [Header<'db>] {
    read_prelude(db, InternedConfig::new(db, Arc::clone(config)))
}

/// The header whose macros and type names a main file starts with.
pub(super) fn start_of_file<'db>(db: &'db dyn Db, config: &Arc<Config>) -> Header<'db> {
    let headers = prelude_headers(db, config);
    headers[headers.len() - 1]
}

#[salsa::tracked(returns(deref))]
fn read_prelude<'db>(db: &'db dyn Db, config: InternedConfig<'db>) -> Vec<Header<'db>> {
    let _span = tracing::debug_span!("read_prelude").entered();
    let config = config.config(db);
    let inclusion = |previous, folders, file: SourceFile| {
        Inclusion::new(db, previous, Changes::default(), folders, Found { file: file.id(db), next_folder: 0 })
    };
    // A file that is read with no folders and no macros is the same under every configuration.
    let alone = |file| inclusion(None, Folders::of(db, &Config::default()), file);
    let ours = |name, text: &str| alone(SourceFile::built_in(db, name, || text.into()));
    let c_names = || ours("prelude-c.cfa", include_str!("prelude-c.cfa"));
    let folders = Folders::of(db, config);
    let predefined = predefined_inclusion(db, config);
    let mut prelude = match &config.prelude {
        Prelude::BuiltIn => {
            vec![c_names(), ours("prelude-functions.cfa", include_str!("prelude-functions.cfa"))]
        }
        Prelude::Checkout { builtins } => {
            vec![c_names(), inclusion(Some(predefined), folders, SourceFile::at(db, builtins))]
        }
        Prelude::Installed { folder } => {
            Prelude::FILES.map(|name| alone(SourceFile::at(db, &folder.join(name)))).into()
        }
    };
    if let Some(position) = config.prelude_position {
        // Each kind of prelude ends with builtins.cfa or its like, and prelude-c.cfa stands for all three before that.
        prelude.truncate(prelude.len().saturating_sub(Prelude::FILES.len().saturating_sub(position)));
    }

    let mut names = if config.rules == Rules::Proposal { TypeNames::proposal() } else { TypeNames::default() };
    let inclusions = prelude.into_iter().map(|inclusion| (HeaderRole::Prelude, inclusion));
    let read = |(role, inclusion)| {
        let header = Header::new(db, role, inclusion, names.clone());
        names = header_unit(db, header).names.clone();
        header
    };
    inclusions.chain([(HeaderRole::Predefined, predefined)]).map(read).collect()
}

fn predefined_inclusion<'db>(db: &'db dyn Db, config: &Config) -> Inclusion<'db> {
    let found = Found { file: predefined_file(db, &config.predefined).id(db), next_folder: 0 };
    Inclusion::new(db, None, Changes::default(), Folders::of(db, config), found)
}

/// A built-in file keeps its first text, so each text needs a name of its own. The text's hash suggests the name, and
/// the next number is tried if another text has it.
fn predefined_file(db: &dyn Db, text: &str) -> SourceFile {
    let mut number = BuildHasherDefault::<DefaultHasher>::default().hash_one(text);
    loop {
        let name = Symbol::new(&format!("predefined-{number:016x}.h"));
        let file = SourceFile::built_in(db, name.as_str(), || text.into());
        if file.text(db).is_some_and(|known| **known == *text) {
            return file;
        }
        number = number.wrapping_add(1);
    }
}

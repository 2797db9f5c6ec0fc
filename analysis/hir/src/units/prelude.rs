//! The headers that are read before every file: the prelude, then the predefined macros and forced includes.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use cfa_base::{Config, DataModel, Db, Folders, Inclusion, Prelude, Rules, SourceFile, found_at, preprocess_header};
use cfa_syntax::preprocessor::{Changes, Found};
use cfa_syntax::{Symbol, TypeNames};

use super::{Header, HeaderRole, header_unit};

const C_NAMES: &str = include_str!("prelude-c.cfa");

#[salsa::interned(revisions = usize::MAX)]
struct InternedConfig<'db> {
    config: Arc<Config>,
}

/// What is read before a main file.
#[derive(PartialEq, salsa::SalsaValue)]
pub(super) struct Preamble<'db> {
    headers: Vec<Header<'db>>,
    /// The inclusion whose macros the main file starts with.
    pub macros: Inclusion<'db>,
    /// The file of the prelude, or the forced include, that is the main file or leads to it. The preamble stops there.
    pub stop: Option<Found>,
}

impl Preamble<'_> {
    pub fn type_names(&self, db: &dyn Db) -> TypeNames {
        self.headers.last().map(|&header| header_unit(db, header).names.clone()).unwrap_or_default()
    }
}

/// The headers before every file, in order: the prelude, the predefined macros and the forced includes.
pub fn prelude_headers<'db>(db: &'db dyn Db, config: &Arc<Config>) -> &'db [Header<'db>] {
    &preamble(db, config).headers
}

pub(super) fn preamble<'db>(db: &'db dyn Db, config: &Arc<Config>) -> &'db Preamble<'db> {
    read_prelude(db, InternedConfig::new(db, Arc::clone(config)))
}

#[salsa::tracked]
fn read_prelude<'db>(db: &'db dyn Db, config: InternedConfig<'db>) -> Preamble<'db> {
    let _span = tracing::debug_span!("read_prelude").entered();
    let config = config.config(db);
    let main = config.header.as_ref().map(|path| SourceFile::at(db, path).id(db));
    let leads_to_main = |inclusion: Inclusion| main.is_some_and(|main| inclusion.has_read(db, main));
    let (mut forced, mut stop) = (forced_inclusions(db, config), None);
    if let Some(position) = forced.iter().position(|&(_, inclusion)| leads_to_main(inclusion)) {
        stop = Some(forced[position].1.found(db));
        // The predefined macros come first, and always stay.
        forced.truncate(position.max(1));
    }
    let macro_files = forced.iter().filter(|(role, _)| *role == HeaderRole::Macros).count();
    let mut prelude = prelude_inclusions(db, config, forced[macro_files - 1].1);
    if let Some(builtins) = prelude.pop_if(|last| stop.is_none() && leads_to_main(*last)) {
        stop = Some(builtins.found(db));
        forced.truncate(macro_files);
    }

    let macros = forced[forced.len() - 1].1;
    let mut names = if config.rules == Rules::Proposal { TypeNames::proposal() } else { TypeNames::default() };
    let inclusions = prelude.into_iter().map(|inclusion| (HeaderRole::Prelude, inclusion));
    let read = |(role, inclusion)| {
        let header = Header::new(db, role, inclusion, names.clone());
        names = header_unit(db, header).names.clone();
        header
    };
    Preamble { headers: inclusions.chain(forced).map(read).collect(), macros, stop }
}

/// The files of the prelude. Only a checkout's has not been preprocessed yet, and needs `macros`.
fn prelude_inclusions<'db>(db: &'db dyn Db, config: &Config, macros: Inclusion<'db>) -> Vec<Inclusion<'db>> {
    // A file that is read with no folders and no macros is the same under every configuration.
    let alone = |found| Inclusion::new(db, None, Changes::default(), Folders::of(db, &Config::default()), found);
    let ours = |name, text: &dyn Fn() -> Arc<str>| alone(Found::alone(SourceFile::built_in(db, name, text).id(db)));
    let c_names = || match config.data_model {
        DataModel::Lp64 => ours("prelude-c.cfa", &|| C_NAMES.into()),
        DataModel::Ilp32 => ours("prelude-c-32.cfa", &|| format!("#define __ILP32__\n{C_NAMES}").into()),
    };
    let mut prelude = match &config.prelude {
        Prelude::BuiltIn => {
            vec![c_names(), ours("prelude-functions.cfa", &|| include_str!("prelude-functions.cfa").into())]
        }
        Prelude::Checkout { builtins } => {
            let (folders, found) = (Folders::of(db, config), found_at(db, builtins));
            vec![c_names(), Inclusion::new(db, Some(macros), Changes::default(), folders, found)]
        }
        Prelude::Installed { folder } => Prelude::FILES.map(|name| alone(found_at(db, &folder.join(name)))).into(),
    };
    if let Some(position) = config.prelude_position {
        // Each kind of prelude ends with builtins.cfa or its like, and prelude-c.cfa stands for all three before that.
        prelude.truncate(prelude.len().saturating_sub(Prelude::FILES.len().saturating_sub(position)));
    }
    prelude
}

/// The predefined macros, and then each forced include that is found and that is not one to be read only once.
fn forced_inclusions<'db>(db: &'db dyn Db, config: &Config) -> Vec<(HeaderRole, Inclusion<'db>)> {
    let folders = Folders::of(db, config);
    let predefined = predefined_file(db, &[&*config.system_macros, &config.predefined].concat());
    let mut last = Inclusion::new(db, None, Changes::default(), folders, Found::alone(predefined.id(db)));
    let mut inclusions = vec![(HeaderRole::Macros, last)];
    for forced in &config.forced {
        if let Ok(found) = folders.find(db, &forced.name, forced.folder.as_deref(), 0)
            && !preprocess_header(db, last).end_state.is_once(found.file)
        {
            last = Inclusion::new(db, Some(last), Changes::default(), folders, found);
            inclusions.push((if forced.is_macros_only { HeaderRole::Macros } else { HeaderRole::Included }, last));
        }
    }
    inclusions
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

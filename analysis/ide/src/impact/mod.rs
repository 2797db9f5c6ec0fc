//! What a change does to the meaning of the code that it leaves alone.
//!
//! Two databases hold two versions of a file. [`pairing`] finds the expressions that both have, [`meaning`] compares
//! their resolutions, and [`faults`] the errors outside expressions. For each difference, [`leads`] finds the
//! declaration that is behind it, and [`edits`] follows that through macros, `#if`s and includes to what was edited.
//!
//! Whatever comes in an array of two is the old version's, then the new one's.

mod causes;
mod edits;
mod faults;
mod leads;
mod meaning;
mod pairing;
mod scopes;
mod side;
mod text;
mod version;

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use cfa_base::{Database, SourceFile};
pub use cfa_base::{FileSystem, MAX_FILE_SIZE, decode};
use cfa_syntax::{FileId, FileRange};
use rustc_hash::FxHashSet;

use self::causes::Tracer;
use self::pairing::Items;
use self::version::Version;
use crate::{Analysis, AnalysisHost, Cancelled, Declared, Verdict};

const OLD: usize = 0;
const NEW: usize = 1;

#[derive(Default)]
pub struct Impact {
    pub changes: Vec<Change>,
    /// For each version, why some of its code could not be compared.
    pub gaps: [Vec<String>; 2],
}

/// A use whose text is the same and whose meaning is not.
pub struct Change {
    /// The place in the new version.
    pub site: FileRange,
    pub text: String,
    pub is_call: bool,
    pub kind: ChangeKind,
    pub meanings: [Meaning; 2],
    pub cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum ChangeKind {
    Overload,
    Variable,
    Conversion,
    Binding,
    Witness,
    NewError,
    NoError,
}

/// What a use means in one version. Its sites are those of that version's snapshot.
pub struct Meaning {
    pub verdict: Verdict,
    /// The chosen declaration in short, such as `scale( double )`.
    pub brief: Option<String>,
    /// The witness that the other version does not take, whose assertion is the verdict's detail, or the declarations that tie.
    pub others: Vec<Declared>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Cause {
    /// A declaration or a directive was added, removed or changed.
    Edit([Option<Excerpt>; 2]),
    /// The use and this declaration are no longer in the same order, or in the same file.
    Moved([Excerpt; 2]),
    /// A header was added or deleted, or an `#include` leads to one header in place of another.
    Header([Option<FileId>; 2]),
    /// The flags changed, and with them this macro or else the search for headers.
    Flags(Option<&'static str>),
    Unknown,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Excerpt {
    pub site: FileRange,
    pub text: String,
}

/// Where the code of a file was in the old version.
#[derive(Clone, Default)]
pub struct Origins {
    /// The file itself, perhaps under another name.
    pub itself: Option<FileId>,
    /// Other files, from which whole functions may have been moved.
    pub donors: Vec<FileId>,
}

impl AnalysisHost {
    /// A host that reads `system` in place of the disk.
    pub fn over(system: Arc<dyn FileSystem>) -> AnalysisHost {
        AnalysisHost { db: Database::over(system) }
    }
}

impl Analysis {
    /// Compares a file and its project's headers with what they were in the snapshot `old`.
    pub fn impact(&self, file: FileId, old: &Analysis, origins: &Origins) -> Result<Impact, Cancelled> {
        let version = |file| Some(Version::new(&old.db, SourceFile::by_id(&old.db, file)?));
        self.with_file(file, |db, file| {
            let (itself, donors) = (origins.itself.and_then(version), origins.donors.iter().copied());
            impact(&Version::new(db, file), itself.as_ref(), &Vec::from_iter(donors.filter_map(version)))
        })
    }

    /// Whether two versions of a file differ in more than comments, white space and the bodies of their functions.
    pub fn declares_otherwise(&self, file: FileId, old: &Analysis, old_file: FileId) -> Result<bool, Cancelled> {
        let interface = |db, file| Some(version::interface(db, SourceFile::by_id(db, file)?));
        Cancelled::catch(AssertUnwindSafe(|| interface(&self.db, file) != interface(&old.db, old_file)))
    }
}

fn impact(new: &Version, itself: Option<&Version>, donors: &[Version]) -> Impact {
    let mut impact = Impact::default();
    if itself.map_or(donors.is_empty(), |old| old.reads_the_same_as(new)) {
        return impact;
    }
    let mut items = Items::of(new);
    for (old, is_donor) in itself.map(|it| (it, false)).into_iter().chain(donors.iter().map(|it| (it, true))) {
        let tracer = Tracer::new([old, new], is_donor);
        if !is_donor {
            impact = faults::compare(&tracer);
        }
        // With a header missing on one side, every call of its functions would seem to have changed.
        if old.view.unit.is_incomplete == new.view.unit.is_incomplete {
            for pair in items.pair_with(Items::of(old), is_donor) {
                impact.changes.extend(meaning::changes(&tracer, &pair));
            }
        }
    }
    // All the uses in a macro's body have the place of its call, and one for each declaration is enough.
    let mut seen = FxHashSet::default();
    impact.changes.retain(|change| seen.insert((change.site, change.meanings[NEW].brief.clone())));
    impact
}

/// Something that only one version has.
fn only<T: Copy>(side: usize, value: T) -> [Option<T>; 2] {
    [OLD, NEW].map(|at| (at == side).then_some(value))
}

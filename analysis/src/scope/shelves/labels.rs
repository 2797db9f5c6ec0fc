//! What a parameter's type says about the arguments that it can take.
//!
//! Nothing but an `S` converts to a struct `S`, and nothing but a `Box( S )` to a `Box( S )`. An enumeration also takes
//! those that it inlines, and one of C's takes numbers. Pointers and references are labelled as what they lead to.

use smallvec::{SmallVec, smallvec};

use crate::scope::Lookups;
use crate::types::{Tag, TagKind, Ty, TyKind};

/// Later parameters are not indexed.
const MOST_PARAMETERS: usize = 16;
/// An argument with more ways to go is taken to go everywhere.
const MOST_LEADS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::scope) enum Label {
    /// It tells nothing.
    Other,
    /// A generic one's is followed by an `Instance`, or by `Other`.
    Aggregate(Tag),
    Instance(Ty),
    /// Followed by an `Enumeration`.
    Enumerations(TagKind),
    Enumeration(Tag),
}

type Path = SmallVec<[Label; 2]>;

/// One way down from a shelf, for one argument.
pub(super) struct Lead {
    pub path: Path,
    /// The argument may fit anything below the end of the path.
    pub is_open: bool,
}

/// Where a declaration of this type lies. A tuple or a pack ends it, as the later parameters have no fixed position.
pub(super) fn path_of(ty: Ty) -> Path {
    let parameters = ty.signature().filter(|_| !ty.is_unknown()).into_iter().flat_map(|it| &it.parameters);
    let (mut path, mut telling) = (Path::new(), 0);
    for &parameter in parameters.take(MOST_PARAMETERS).take_while(|&&ty| !is_spread(ty)) {
        path.extend(labels(parameter));
        if innermost(parameter).tag().is_some() {
            telling = path.len();
        }
    }
    path.truncate(telling);
    path
}

/// To every parameter that an argument with readings of these types may fit. None leads to a shelf that another does.
pub(super) fn leads(scope: &Lookups, readings: impl IntoIterator<Item = Ty>) -> Vec<Lead> {
    let (mut closed, mut open): (Vec<Path>, Vec<Path>) = (vec![smallvec![Label::Other]], Vec::new());
    let add = |paths: &mut Vec<Path>, path: Path| paths.extend((!paths.contains(&path)).then_some(path));
    for ty in readings {
        let object = innermost(ty);
        if may_fit_anything(ty) || closed.len() + open.len() > MOST_LEADS {
            return vec![Lead { path: Path::new(), is_open: true }];
        }
        match *object.kind() {
            TyKind::Aggregate(tag, _) if object.contents().variable => add(&mut open, smallvec![Label::Aggregate(tag)]),
            TyKind::Aggregate(tag, ref arguments) if !arguments.is_empty() => {
                add(&mut closed, smallvec![Label::Aggregate(tag), Label::Other]);
            }
            TyKind::Enum(tag) if scope.is_inlined(tag) => {
                add(&mut open, smallvec![Label::Enumerations(TagKind::CEnum)]);
                add(&mut open, smallvec![Label::Enumerations(TagKind::CforallEnum)]);
            }
            TyKind::Basic(_) | TyKind::One if object == ty.without_references() => {
                add(&mut open, smallvec![Label::Enumerations(TagKind::CEnum)]);
            }
            _ => {}
        }
        add(&mut closed, labels(ty));
    }
    closed.retain(|path| !open.iter().any(|wider| path.starts_with(wider)));
    let lead = |is_open| move |path| Lead { path, is_open };
    closed.into_iter().map(lead(false)).chain(open.into_iter().map(lead(true))).collect()
}

fn labels(ty: Ty) -> Path {
    let object = innermost(ty);
    match *object.kind() {
        TyKind::Aggregate(tag, ref arguments) if arguments.is_empty() => smallvec![Label::Aggregate(tag)],
        TyKind::Aggregate(tag, _) if object.contents().loose => smallvec![Label::Aggregate(tag), Label::Other],
        TyKind::Aggregate(tag, _) => smallvec![Label::Aggregate(tag), Label::Instance(object.erased().unqualified())],
        TyKind::Enum(tag) => smallvec![Label::Enumerations(tag.kind), Label::Enumeration(tag)],
        _ => smallvec![Label::Other],
    }
}

fn may_fit_anything(argument: Ty) -> bool {
    is_spread(argument)
        || argument.is_unknown()
        || matches!(innermost(argument).kind(), TyKind::Variable(..) | TyKind::Zero | TyKind::Void)
}

fn is_spread(ty: Ty) -> bool {
    ty.without_references().is_pack() || ty.without_references().as_tuple().is_some()
}

fn innermost(ty: Ty) -> Ty {
    ty.referent().or(ty.pointee()).or(ty.element()).map_or(ty, innermost)
}

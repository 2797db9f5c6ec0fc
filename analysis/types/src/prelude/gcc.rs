//! Builds the declarations of GCC's built-in functions from their table.

use cfa_hir::{Basic, Quals, TypeParameterKind};
use cfa_syntax::{Symbol, sym};

use super::gcc_table::{FAMILIES, Repeat};
use crate::{Binder, BinderData, Decl, DeclKind, Length, Origin, Param, Signature, Tag, TagData, TagKind, Ty, TyKind};

/// The compiler has these two, and not GCC's `__FUNCTION__`.
const FUNCTION_NAMES: [&str; 2] = ["__PRETTY_FUNCTION__", "__func__"];

/// The suffix of each name that a row declares for one stem, with the type for `T`.
fn instances(repeat: Repeat) -> Vec<(&'static str, Option<Basic>)> {
    let integers = Basic::ALL.into_iter().filter(|basic| basic.is_integer()).map(|basic| ("", Some(basic)));
    match repeat {
        Repeat::Once => vec![("", Some(Basic::Int))],
        Repeat::Suffixes(suffixes) => suffixes.iter().map(|&(suffix, basic)| (suffix, Some(basic))).collect(),
        Repeat::Integers => integers.skip(1).collect(),
        Repeat::Scalars => integers.chain([("", None)]).collect(),
    }
}

pub(super) fn names() -> impl Iterator<Item = Symbol> {
    let mut names = Vec::new();
    for (prefix, rows) in FAMILIES {
        for &(repeat, _, stems) in rows {
            for stem in stems.split(' ') {
                names.extend(
                    instances(repeat).iter().map(|(suffix, _)| Symbol::new(&format!("{prefix}{stem}{suffix}"))),
                );
            }
        }
    }
    names.into_iter().chain(FUNCTION_NAMES.map(Symbol::new))
}

pub(super) fn named(name: Symbol) -> Vec<Decl> {
    let text = name.as_str();
    if FUNCTION_NAMES.contains(&text) {
        let ty = Ty::basic(Basic::Char).qualified(Quals::CONST).array(Length::Unspecified).decayed();
        return vec![Decl::new(name, ty, DeclKind::Variable, Origin::BuiltIn)];
    }
    let family = FAMILIES.iter().find_map(|&(prefix, rows)| Some((text.strip_prefix(prefix)?, rows)));
    let Some((text, rows)) = family else { return Vec::new() };
    let mut decls = Vec::new();
    for &(repeat, signature, stems) in rows {
        for wanted in stems.split(' ').filter_map(|stem| text.strip_prefix(stem)) {
            let types = instances(repeat).into_iter().filter(|&(suffix, _)| suffix == wanted);
            let signatures = types.filter_map(|(_, ty)| parse(signature, ty));
            decls.extend(signatures.map(|signature| Decl::function(name, signature, Origin::BuiltIn)));
        }
    }
    decls
}

/// Parses a signature from the table. If `repeated` is `None`, `T` is a pointer to any type.
fn parse(text: &str, repeated: Option<Basic>) -> Option<Signature> {
    let param = Param { name: sym!("T"), kind: TypeParameterKind::Data, sized: false };
    let word = |word: &str| {
        let letters = word.trim_end_matches('*');
        let (quals, letter) = letters.split_at(letters.len() - 1);
        let mut ty = match letter {
            "T" => repeated.map_or(Ty::new(TyKind::Parameter(param)).pointer(), Ty::basic),
            "Z" => Ty::basic(repeated?.complex()),
            "X" => Ty::basic(match repeated? {
                Basic::Long => Basic::LongLong,
                Basic::UnsignedLong => Basic::UnsignedLongLong,
                other => other,
            }),
            "V" => Ty::void(),
            "A" => Ty::new(TyKind::VaList),
            "S" => Ty::size(),
            "B" => Ty::basic(Basic::Bool),
            "C" => Ty::basic(Basic::Char),
            "H" => Ty::basic(Basic::Short),
            "I" => Ty::int(),
            "U" => Ty::basic(Basic::UnsignedInt),
            "L" => Ty::basic(Basic::Long),
            "Q" => Ty::basic(Basic::LongLong),
            "W" => Ty::basic(Basic::UnsignedLongLong),
            "E" => Ty::basic(Basic::LongDouble),
            "F" => stream(),
            _ => return None,
        };
        for qual in quals.chars() {
            ty = ty.qualified(if qual == 'c' { Quals::CONST } else { Quals::VOLATILE });
        }
        Some((letters.len()..word.len()).fold(ty, |ty, _| ty.pointer()))
    };
    let types: Vec<Ty> = text.trim_end_matches(" ...").split(' ').map(word).collect::<Option<_>>()?;
    let binder =
        repeated.is_none().then(|| Binder::intern(BinderData { params: [param].into(), ..BinderData::default() }));
    Some(Signature { binder, variadic: text.ends_with("..."), ..Signature::new(&types[1..], types[0]) })
}

/// The struct behind glibc's `FILE`.
fn stream() -> Ty {
    let tag = TagData { name: Some(sym!("_IO_FILE")), kind: TagKind::Struct, depth: 0, anonymous: None, parent: None };
    Ty::of_tag(Tag::intern(tag), [])
}

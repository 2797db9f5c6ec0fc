//! What a reader is told about a declaration: who wrote it, and which comment documents it.

use cfa_base::{SourceFile, comment_above};
use cfa_check::file_scope;
use cfa_hir::{Declaration, ItemId, ItemKind, Name, Part, Place, Span, TypeRefKind};
use cfa_syntax::{FileRange, Symbol, sym};
use cfa_types::scope::Scope;
use cfa_types::{Decl, Origin};

use crate::view::View;
use crate::{Author, Declared};

/// How many declarations of one overload are searched for a comment.
const REPEATS_READ: usize = 64;
/// How many overloads above a declaration are searched for the comment that heads their run.
const RUN_READ: usize = 256;

impl<'db> View<'db> {
    pub fn declared(self, scope: &Scope, decl: Decl) -> Declared {
        let author = match decl.origin {
            Origin::Written => Author::Written,
            Origin::Intrinsic | Origin::BuiltIn => Author::BuiltIn,
            // `thread` and its like declare a `main`, but it is the user who writes it.
            Origin::Generated(_) if decl.name == sym!("main") => {
                let file = &file_scope(self.db, self.file).scope;
                let mut redeclared = file.redeclarations(decl, 0).filter_map(|link| link.entry.decl());
                match redeclared.find(|it| it.origin == Origin::Written) {
                    Some(written) => return self.declared(file, written),
                    None => Author::Written,
                }
            }
            Origin::Automatic(tag) | Origin::Generated(tag) => Author::Generated(tag.to_string()),
        };
        Declared {
            signature: decl.to_string(),
            documentation: self.documentation_of(scope, decl),
            site: self.declaration_site(scope, decl),
            author,
        }
    }

    /// The comment on the first of an overload's declarations that has one, or else the one that heads their run.
    pub fn documentation_of(self, scope: &Scope, decl: Decl) -> Option<String> {
        if decl.origin != Origin::Written {
            return None;
        }
        let places = || scope.places(decl).take(REPEATS_READ);
        places().find_map(|it| self.documentation(it)).or_else(|| places().find_map(|it| self.run_comment(it)))
    }

    /// The comment on a declaration, which may start some lines above its name, as with `forall`.
    pub fn documentation(self, place: Place) -> Option<String> {
        let (source, lowered) = self.text_of(place.part)?;
        let above = self.item_declaring(place).and_then(|(item, _)| item.comment());
        above.or_else(|| source.doc_comment(self.db, lowered.tokens(place.item, place.span)?.start))
    }

    /// The comment above a run of overloads that no blank line breaks, or above the `forall` block that they open.
    fn run_comment(self, place: Place) -> Option<String> {
        let (item, name) = self.item_declaring(place)?;
        let run = std::iter::successors(Some(item), |item| item.previous_in_run(name));
        let mut comments = run.skip(1).take(RUN_READ).map(|item| item.comment()).skip_while(Option::is_none);
        // Where two overloads in a row have a comment each, neither comment speaks for others.
        match (comments.next()?, comments.next().flatten()) {
            (comment, None) => comment,
            (_, Some(_)) => None,
        }
    }

    /// The item that declares the name at a place, with that name. A parameter, a member or a local has none.
    fn item_declaring(self, place: Place) -> Option<(WrittenItem<'db>, Symbol)> {
        let item = WrittenItem { view: self, part: place.part, id: place.item };
        Some((item, item.names().into_iter().find(|name| name.span == place.span)?.text))
    }
}

/// An item at file scope, as it stands in the text.
#[derive(Clone, Copy)]
struct WrittenItem<'db> {
    view: View<'db>,
    part: Part,
    id: ItemId,
}

impl<'db> WrittenItem<'db> {
    fn kind(self) -> Option<&'db ItemKind> {
        Some(&self.view.text_of(self.part)?.1.item(self.id)?.kind)
    }

    fn names(self) -> Vec<Name> {
        match self.kind() {
            Some(ItemKind::Declaration(Declaration::Trait(definition))) => vec![definition.name],
            Some(ItemKind::Declaration(Declaration::Group(group))) => {
                let tag = if let TypeRefKind::Aggregate(aggregate) = &group.base.kind { aggregate.name } else { None };
                tag.into_iter().chain(group.declarators.iter().filter_map(|it| it.name)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn first_token(self) -> Option<u32> {
        Some(self.view.text_of(self.part)?.1.tokens(self.id, Span::default())?.start)
    }

    fn site_of(self, token: u32) -> Option<FileRange> {
        self.view.text_of(self.part)?.0.range(token..token + 1)
    }

    fn comment(self) -> Option<String> {
        comment_above(self.view.db, self.site_of(self.first_token()?)?)
    }

    /// The item just above, if it declares `name` too or opens a block, and no blank line is between them.
    fn previous_in_run(self, name: Symbol) -> Option<WrittenItem<'db>> {
        let first = self.first_token()?;
        let previous = WrittenItem { id: self.view.text_of(self.part)?.1.item_at(first.checked_sub(1)?)?.0, ..self };
        let (end, start) = (self.site_of(first - 1)?, self.site_of(first)?);
        let text = SourceFile::by_id(self.view.db, start.file)?.text(self.view.db)?;
        let gap = text.get(usize::from(end.range.end())..start.range.start().into());
        let belongs = matches!(previous.kind()?, ItemKind::EnterBlock { .. })
            || previous.names().iter().any(|declared| declared.text == name);
        (belongs && end.file == start.file && !gap.is_some_and(has_blank_line)).then_some(previous)
    }
}

/// Whether the text between two tokens holds a whole line of white space.
fn has_blank_line(gap: &str) -> bool {
    let gap = gap.replace("\r\n", "\n");
    let lines: Vec<&str> = gap.split(['\n', '\r']).collect();
    matches!(&lines[..], [_, whole @ .., _] if whole.iter().any(|line| line.trim().is_empty()))
}

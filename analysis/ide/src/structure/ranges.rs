//! Ranges to fold and to select.

use cfa_base::lexed;
use cfa_hir::{Unit, unit};

use cfa_syntax::{FileId, Lexed, Origin, Punct, TextRange, TextSize, TokenKind};

use crate::navigation::directives;
use crate::view::View;
use crate::{Analysis, Cancelled};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Fold {
    pub range: TextRange,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FoldKind {
    /// From an opening bracket or a conditional directive to the start of what closes it, whose line stays in view.
    Enclosed,
    Comment,
    Includes,
    Macro,
}

impl Analysis {
    /// Returns a file's folds in order, including those within one line.
    pub fn folds(&self, file: FileId) -> Result<Vec<Fold>, Cancelled> {
        self.with_file(file, |db, file| {
            let lexed = lexed(db, file);
            let mut folds = bracket_folds(unit(db, file));
            folds.extend(directive_folds(lexed));
            let starts_line = |it: &TextRange| {
                let before = lexed.text()[..it.start().into()].trim_end_matches([' ', '\t']);
                before.is_empty() || before.ends_with(['\n', '\r'])
            };
            folds.extend(runs(lexed, lexed.comments().iter().copied().filter(starts_line), FoldKind::Comment));
            folds.sort_by_key(|fold| (fold.range.start(), std::cmp::Reverse(fold.range.end())));
            folds
        })
    }

    /// The ranges around an offset, each inside the one before. The first is the whole file.
    pub fn selections(&self, file: FileId, offset: TextSize) -> Result<Vec<TextRange>, Cancelled> {
        self.with_file(file, |db, source| {
            let (unit, lexed) = (unit(db, source), lexed(db, source));
            let mut ranges = vec![TextRange::up_to(TextSize::of(&**lexed.text()))];
            ranges.extend(lexed.comments().iter().filter(|comment| comment.contains(offset)));
            ranges.extend(directives(lexed).iter().map(|it| it.range).filter(|it| it.contains(offset)));
            let records = &unit.source.records;
            let mut sites: Vec<_> =
                records.calls.iter().map(|it| it.site).chain(records.uses.iter().map(|it| it.site)).collect();
            let in_call = || records.calls.iter().find(|it| it.site.file == file && it.site.range.contains(offset));
            if let Some(token) = unit.tokens_at(offset).first().copied().or_else(|| Some(in_call()?.tokens.start)) {
                let path = View::new(db, source).path_to(token).into_iter();
                let spans = path.map(|node| node.tokens()).chain(std::iter::once(token..token + 1));
                sites.extend(spans.filter_map(|tokens| unit.source.range(tokens)));
            }
            let around = sites.into_iter().filter(|it| it.file == file && it.range.contains_inclusive(offset));
            ranges.extend(around.map(|site| site.range));
            ranges.sort_by_key(|range| std::cmp::Reverse(range.len()));
            ranges.dedup_by(|inner, outer| inner == outer || !outer.contains_range(*inner));
            ranges
        })
    }
}

fn bracket_folds(unit: &Unit) -> Vec<Fold> {
    let written = unit.source.tokens.iter().filter(|it| it.origin != Origin::MacroBody && it.site.file == unit.file);
    let (mut open, mut folds) = (Vec::<(Punct, TextSize)>::new(), Vec::new());
    for token in written {
        let (TokenKind::Punct(punct), at) = (token.kind, token.site.range.start()) else { continue };
        match punct {
            Punct::LBrace => open.push((Punct::RBrace, at)),
            Punct::LParen => open.push((Punct::RParen, at)),
            Punct::RBrace | Punct::RParen => {
                // A half-typed call must not cost its block the fold.
                while punct == Punct::RBrace && open.pop_if(|(closer, _)| *closer != punct).is_some() {}
                if let Some((_, start)) = open.pop_if(|(closer, _)| *closer == punct).filter(|&(_, start)| start <= at)
                {
                    folds.push(Fold { range: TextRange::new(start, at), kind: FoldKind::Enclosed });
                }
            }
            _ => {}
        }
    }
    folds
}

fn directive_folds(lexed: &Lexed) -> Vec<Fold> {
    let directives = directives(lexed);
    let includes = directives.iter().filter(|it| it.keyword.starts_with("include")).map(|it| it.range);
    let (mut folds, mut open) = (runs(lexed, includes, FoldKind::Includes), Vec::new());
    for directive in &directives {
        let (keyword, start) = (directive.keyword, directive.range.start());
        if keyword.starts_with("el") || keyword == "endif" {
            folds.extend(open.pop().map(|from| Fold { range: TextRange::new(from, start), kind: FoldKind::Enclosed }));
        }
        if keyword.starts_with("el") || keyword.starts_with("if") {
            open.push(start);
        } else if keyword == "define" {
            folds.push(Fold { range: directive.range, kind: FoldKind::Macro });
        }
    }
    folds
}

/// Joins the ranges that stand on successive lines.
fn runs(lexed: &Lexed, ranges: impl Iterator<Item = TextRange>, kind: FoldKind) -> Vec<Fold> {
    let mut folds: Vec<Fold> = ranges.map(|range| Fold { range, kind }).collect();
    folds.dedup_by(|next, run| {
        let gap = lexed.text().get(usize::from(run.range.end())..next.range.start().into());
        let follows = gap.is_some_and(|gap| matches!(gap.trim_matches([' ', '\t']), "\n" | "\r\n" | "\r"));
        if follows {
            run.range = run.range.cover(next.range);
        }
        follows
    });
    folds
}

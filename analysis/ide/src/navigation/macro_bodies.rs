//! What a name in a macro's body means. It has no meaning there, but has one in each of the macro's expansions.

use cfa_base::lexed;
use cfa_check::Subject;
use cfa_syntax::preprocessor::{Macro, MacroCall};
use cfa_syntax::{Origin, Punct, RawToken, Symbol, SyntaxKind, TextRange, TextSize, Token, TokenKind, sym};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Meaning, Names};

/// The most expansions of a name that are looked at.
const MAX_EXPANSIONS: usize = 256;
/// The most tokens on each side of a name that tell it from its namesakes.
const MAX_NEIGHBOURS: usize = 8;

impl<'db> Names<'db> {
    /// If the file does not expand the macro, as a header may not, the name has the meanings that it has at the end.
    pub(super) fn in_macro_body(self, offset: TextSize) -> Option<(TextRange, Vec<Meaning<'db>>)> {
        let unit = self.view.unit;
        let holds_it =
            |it: &Macro| it.site.is_some_and(|it| it.file == unit.file && it.range.contains_inclusive(offset));
        let definition = unit.source.records.definitions.iter().find(|it| holds_it(it))?;
        let body = self.body_of(definition);
        let at = body.iter().rposition(|it| it.kind == TokenKind::Identifier && it.range.contains_inclusive(offset))?;
        let run = Run::around(body, at, self.replaced_names(definition))?;

        let expansions =
            self.calls_reaching(definition).flat_map(|call| run.find_in(call, unit.source.slice(call.tokens.clone())));
        let pointed = expansions.take(MAX_EXPANSIONS).filter_map(|token| self.view.pointed_token(token));
        let mut meanings = Vec::from_iter(pointed.filter_map(|it| self.meanings_of(it)).flat_map(|(_, found)| found));
        if meanings.is_empty()
            && !matches!(body[..at], [.., RawToken { kind: TokenKind::Punct(Punct::Dot | Punct::Arrow), .. }])
        {
            meanings = self.at_file_scope(body[at].text);
        }
        let mut seen = FxHashSet::default();
        meanings.retain(|it| seen.insert(it.key));
        (!meanings.is_empty()).then_some((body[at].range, meanings))
    }

    fn at_file_scope(self, name: Symbol) -> Vec<Meaning<'db>> {
        let values = self.scope.overloads(name);
        let name_refs = cfa_check::file_scope_report(self.view.db, self.view.file).name_refs.iter();
        let types = name_refs.filter(|it| matches!(it.subject, Subject::Type(_) | Subject::Trait(_)));
        let types =
            types.filter_map(|it| self.meaning_of(it)).filter(|it| it.name == name && it.reach != super::Reach::File);
        values.iter().map(|it| self.used(self.scope, it.decl)).chain(types).collect()
    }

    /// The tokens of one of the main file's macros, after its name and parameters.
    fn body_of(self, definition: &Macro) -> &'db [RawToken] {
        let Some(site) = definition.site.filter(|site| site.file == self.view.unit.file) else { return &[] };
        let all = lexed(self.view.db, self.view.file).tokens();
        let [start, end] =
            [site.range.start(), site.range.end()].map(|at| all.partition_point(|it| it.range.start() < at));
        let head =
            definition.parameters.as_ref().and_then(|_| all[start..end].iter().position(|it| it.is(Punct::RParen)));
        all.get(start + head.unwrap_or(0) + 1..end).unwrap_or_default()
    }

    /// The names in a macro's body that something else takes the place of.
    fn replaced_names(self, definition: &Macro) -> FxHashSet<Symbol> {
        let unit = self.view.unit;
        let macros = unit.header_macros.macros().chain(&unit.source.records.definitions).map(|it| it.name);
        let parameters = definition.parameters.iter().flatten().copied();
        macros.filter(|&name| name != definition.name).chain(parameters).chain([sym!("__VA_OPT__")]).collect()
    }

    /// The outermost calls that expand a macro, themselves or through other macros of the file.
    fn calls_reaching(self, definition: &'db Macro) -> impl Iterator<Item = &'db MacroCall> {
        let (file, records) = (self.view.unit.file, &self.view.unit.source.records);
        let mut users = FxHashMap::<Symbol, Vec<Symbol>>::default();
        for user in &records.definitions {
            self.body_of(user).iter().for_each(|token| users.entry(token.text).or_default().push(user.name));
        }
        let (mut outer, mut pending) = (FxHashSet::default(), vec![definition.name]);
        while let Some(name) = pending.pop() {
            pending.extend(
                users.remove(&name).into_iter().flatten().filter(|&user| user != definition.name && outer.insert(user)),
            );
        }
        let reaches = |used: &Macro| used.site == definition.site || outer.contains(&used.name);
        let mut uses =
            Vec::from_iter(records.uses.iter().filter(|it| reaches(&it.definition)).map(|it| it.site.range.start()));
        uses.sort();
        records.calls.iter().filter(move |MacroCall { site, .. }| {
            let first = uses.get(uses.partition_point(|&start| start < site.range.start()));
            site.file == file && first.is_some_and(|&start| site.range.contains(start))
        })
    }
}

/// A name with the tokens around it that every expansion copies unchanged. An expanded token does not know where in a
/// body it came from, so this tells it from the other tokens of its spelling.
struct Run<'t> {
    tokens: &'t [RawToken],
    /// The name's position in `tokens`.
    name: usize,
    /// How often the body holds these tokens.
    count: usize,
    /// How often it does so before this run.
    nth: usize,
}

impl<'t> Run<'t> {
    /// Returns `None` for a keyword, and for a name that is replaced or pasted.
    fn around(body: &'t [RawToken], at: usize, replaced: FxHashSet<Symbol>) -> Option<Run<'t>> {
        let is_copied = |at: usize| {
            let is_pasted = body[at.saturating_sub(1)..body.len().min(at + 2)].iter().any(|it| it.is(Punct::HashHash));
            !is_pasted && !body[at].is(Punct::Hash) && !replaced.contains(&body[at].text)
        };
        if !is_copied(at) || SyntaxKind::of_word(body[at].text).is_keyword() {
            return None;
        }
        // The brackets and commas of a call of another macro are not copied either, and neither is their order kept.
        let calls_macro = body.windows(2).any(|it| it[1].is(Punct::LParen) && replaced.contains(&it[0].text));
        let is_neighbour = |&at: &usize| {
            is_copied(at)
                && !(calls_macro && [Punct::LParen, Punct::RParen, Punct::Comma].iter().any(|&it| body[at].is(it)))
        };
        let start = (0..at).rev().take(MAX_NEIGHBOURS).take_while(is_neighbour).last().unwrap_or(at);
        let end = (at + 1..body.len()).take(MAX_NEIGHBOURS).take_while(is_neighbour).last().unwrap_or(at);
        let tokens = &body[start..=end];
        let is_same = |window: &&[RawToken]| window.iter().map(|it| it.text).eq(tokens.iter().map(|it| it.text));
        let count_in = |part: &[RawToken]| part.windows(tokens.len()).filter(is_same).count();
        Some(Run { tokens, name: at - start, count: count_in(body), nth: count_in(&body[..end]) })
    }

    /// The indexes of the tokens that the name became in one call, which expanded to `expanded`.
    fn find_in(&self, call: &MacroCall, expanded: &[Token]) -> Vec<u32> {
        let is_copy =
            |(copy, original): (&Token, &RawToken)| copy.origin == Origin::MacroBody && copy.text == original.text;
        let windows = expanded.windows(self.tokens.len()).zip(call.tokens.start + self.name as u32..);
        let found =
            Vec::from_iter(windows.filter(|(window, _)| window.iter().zip(self.tokens).all(is_copy)).map(|(_, at)| at));
        if found.len() % self.count != 0 {
            return found;
        }
        found.into_iter().skip(self.nth).step_by(self.count).collect()
    }
}

//! The edits that may mend an undefined function. Whoever offers one tries it first.

use cfa_base::UnitSource;
use cfa_check::Subject;
use cfa_hir::{Declaration, FunctionRef, ItemId, ItemKind, Lowered, Span, TypeRefKind};
use cfa_syntax::{FileId, Origin, Symbol, TextRange, TextSize, Token, sym};
use cfa_types::{Decl, declaration_text};

use super::difference::{Difference, type_differences};
use super::object::{Function, own_declarations};
use crate::navigation::{Names, is_word_character};
use crate::{Analysis, Cancelled, Edit};

impl Function {
    /// The edit that adds an empty definition at the end of a text.
    pub fn empty_definition(self, text: &str) -> Edit {
        let names: Vec<_> = match self.decl.origin {
            cfa_types::Origin::Generated(_) => vec![Some(sym!("this"))],
            _ => self.decl.parameters.iter().map(|parameter| parameter.name).collect(),
        };
        let head = declaration_text(self.decl.ty, self.decl.name.as_str(), &names);
        let end = Edit::line_break(text);
        let gap = end.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
        Edit::insertion(TextSize::of(text), format!("{gap}{head} {{{end}}}{end}"))
    }
}

impl Analysis {
    /// The edits that give `written` the type of `model`. They are in its own file, which `file` is or includes. The
    /// parameters keep their names and defaults.
    pub fn redeclare(&self, file: FileId, written: Function, model: Function) -> Result<Option<Vec<Edit>>, Cancelled> {
        self.with_file(file, |db, file| Head::find(Names::new(db, file), written)?.edits(model.decl))
    }
}

/// The text of a function's declaration, without its body.
struct Head<'db> {
    decl: Decl,
    source: &'db UnitSource,
    lowered: &'db Lowered,
    item: ItemId,
    /// The span from the first specifier up to the name. It is `None` if other declarators share the specifiers.
    before_name: Option<Span>,
    name: Span,
    function: &'db FunctionRef,
}

impl<'db> Head<'db> {
    fn find(names: Names<'db>, Function { decl, spot }: Function) -> Option<Head<'db>> {
        let (_, place) = own_declarations(names).find(|&(subject, place)| {
            subject == Subject::Value(decl) && names.spot_of(place).is_some_and(|it| it.path == spot.path)
        })?;
        let (source, lowered) = names.view.text_of(place.part)?;
        let ItemKind::Declaration(Declaration::Group(group)) = &lowered.item(place.item)?.kind else { return None };
        let declarator = group.declarators.iter().find(|it| it.name.is_some_and(|name| name.span == place.span))?;
        let TypeRefKind::Function(function) = &declarator.ty.kind else { return None };
        let before_name = (group.declarators.len() == 1).then_some(Span { end: place.span.start, ..group.span });
        let head = Head { decl, source, lowered, item: place.item, before_name, name: place.span, function };
        // What a macro declares cannot be edited where it is used.
        head.tokens(place.span).iter().all(|it| matches!(it.origin, Origin::Source | Origin::Included)).then_some(head)
    }

    fn tokens(&self, span: Span) -> &'db [Token] {
        self.source.slice(self.lowered.tokens(self.item, span).unwrap_or_default())
    }

    fn replace(&self, span: Span, text: String) -> Option<Edit> {
        Some(Edit { range: self.source.range(self.lowered.tokens(self.item, span)?)?.range, text })
    }

    fn edits(&self, model: Decl) -> Option<Vec<Edit>> {
        let edit = |difference| match difference {
            Difference::Result => self.result(model),
            Difference::ParameterCount => self.parameters(model),
            Difference::Parameter(at) => self.parameter(model, at),
            Difference::Forall | Difference::Static | Difference::CLinkage => None,
        };
        let unhidden = self.without_static().map(Some);
        let edits: Vec<Edit> = unhidden
            .into_iter()
            .chain(type_differences(self.decl, model).into_iter().map(edit))
            .collect::<Option<_>>()?;
        (!edits.is_empty()).then_some(edits)
    }

    fn without_static(&self) -> Option<Edit> {
        let tokens = self.tokens(Span { end: self.name.end, ..self.before_name? });
        let pair = tokens.windows(2).find(|pair| pair[0].text == sym!("static") && pair[0].origin == Origin::Source)?;
        let (start, end) = (pair[0].site.range.start(), pair[1].site.range.start());
        (start < end).then(|| Edit { range: TextRange::new(start, end), text: String::new() })
    }

    fn result(&self, model: Decl) -> Option<Edit> {
        let mut span = self.before_name?;
        let (mut depth, mut is_in_clause) = (0, false);
        for token in self.tokens(span) {
            match token.text.as_str() {
                "forall" | "__attribute__" => is_in_clause = true,
                "(" if is_in_clause => depth += 1,
                ")" if is_in_clause => (depth, is_in_clause) = (depth - 1, depth > 1),
                word if is_in_clause || matches!(word, "static" | "extern" | "inline") => {}
                _ => break,
            }
            span.start += 1;
        }
        let text = model.result().to_string();
        let touches_name = !self.tokens(self.name).first()?.spaced && text.ends_with(is_word_character);
        self.replace(span, if touches_name { text + " " } else { text })
    }

    fn parameter(&self, model: Decl, at: usize) -> Option<Edit> {
        let (written, ty) = (self.function.parameters.get(at)?, *model.ty.as_function()?.parameters.get(at)?);
        let end = written.default.as_ref().map_or(written.span.end, |value| value.span.start.saturating_sub(1));
        let name = self.decl.parameter_name(at).map_or("", Symbol::as_str);
        self.replace(Span { end, ..written.span }, declaration_text(ty, name, &[]))
    }

    /// Replaces the whole list. A parameter whose position and type stay keeps its name.
    fn parameters(&self, model: Decl) -> Option<Edit> {
        let (old, new) = (&self.decl.ty.as_function()?.parameters, &model.ty.as_function()?.parameters);
        let name = |at: usize| match old.get(at) {
            Some(ty) if ty.erased() == new[at].erased() => self.decl.parameter_name(at),
            _ => model.parameter_name(at),
        };
        let list = (0..new.len()).map(|at| declaration_text(new[at], name(at).map_or("", Symbol::as_str), &[]));
        let text = if new.is_empty() { "()".to_owned() } else { format!("( {} )", Vec::from_iter(list).join(", ")) };
        let close = self.function.parameters.last().map_or(self.name.end + 1, |last| last.span.end);
        let span = Span { start: self.name.end, end: close + 1 };
        let (first, last) = (self.tokens(span).first()?.text, self.tokens(span).last()?.text);
        self.replace(span, text).filter(|_| first == sym!("(") && last == sym!(")"))
    }
}

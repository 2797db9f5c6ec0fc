//! `undeclared`: near spellings, and the header that declares the name.

use cfa_syntax::{Symbol, TextRange};

use super::checks::header_for;
use super::headers::declaring_headers;
use super::spelling::{Speller, nearest};
use super::{Complaint, Remedy};
use crate::check::{CheckDiagnostic, DiagnosticKind, Undeclared, file_scope};
use crate::ide::explain::{Study, words};
use crate::ide::view::View;
use crate::resolve::{Node, NodeId};
use crate::scope::Key;
use crate::types::Ty;

const MAX_SPELLINGS: usize = 3;
const MAX_HEADERS: usize = 2;

impl Study<'_> {
    pub(super) fn undeclared(&self, node: NodeId, speller: &mut Speller) -> Complaint {
        let (scope, is_call) = (&self.site.scope, self.expression(node) != node);
        let focus = self.focus(node);
        let name = match *self.term.node(node) {
            Node::Enumerator(tag, name) => {
                let mut complaint = Complaint::new(format!("`{tag}` has no enumerator named `{name}`"));
                let enumerators = scope.enumeration(tag).into_iter().flat_map(|it| &it.enumerators);
                suggest_spellings(name, focus, enumerators.map(|(decl, _)| decl.name), &mut complaint);
                return complaint;
            }
            Node::Name(name) => name,
            _ => return Complaint::new(format!("{} is not declared", self.quote(node))),
        };
        if is_call && (name.is_operator() || !self.is_written(node)) && !name.as_str().contains('`') {
            return self.failed_call(node).1;
        }
        let mut complaint = Complaint::new(match name.as_str().strip_prefix("?`") {
            Some(suffix) => format!("the suffix `{suffix}` is not declared"),
            None => format!("`{name}` is not declared"),
        });
        let hidden = scope.overloads(name).iter().find_map(|overload| overload.decl.ty.tag());
        let file_scope = &file_scope(self.view.db, self.view.file).scope;
        if let Some(tag) = hidden {
            complaint.say(format!("`{tag}` hides its enumerators, so write `{tag}.{name}`."));
            complaint.remedies.extend(focus.map(|range| Remedy::Replace { range, text: format!("{tag}.{name}") }));
        } else if let Some(later) = file_scope.newest(Key::Value(name)).and_then(|link| self.view.site_of(link.place?))
        {
            complaint.say("It is declared further down, and a name must be declared before it is used.");
            complaint.related.push(crate::Related { site: later, message: "declared here".to_owned() });
            complaint.remedies.extend(
                file_scope
                    .overloads(name)
                    .iter()
                    .filter(|it| it.decl.ty.is_function())
                    .map(|it| Remedy::Declare(vec![it.decl])),
            );
            return complaint;
        }
        self.view.suggest_headers(name, &mut complaint);
        let is_called = |other: &Symbol| scope.overloads(*other).iter().any(|it| it.decl.ty.signature().is_some());
        let near = speller.values(name, scope).into_iter().filter(|other| !is_call || is_called(other));
        offer_spellings(near.collect(), focus, &mut complaint);
        complaint.remedies.extend(is_call.then(|| self.wanted_declarations(node)).flatten().map(Remedy::Declare));
        complaint
    }

    pub(super) fn no_member(&self, node: NodeId, base: NodeId, name: Symbol) -> Complaint {
        let ty = self.ty(base).without_references();
        let fields = |ty: Ty| ty.tag().and_then(|tag| self.site.scope.aggregate(tag)).filter(|it| it.members.is_some());
        if ty.pointee().and_then(fields).is_some() {
            let mut complaint =
                Complaint::new(format!("{} is a pointer, so its members are reached with `->`", self.quote(base)));
            let dot = self.range(base).zip(self.focus(node)).filter(|(base, name)| base.end() <= name.start());
            let dot = dot.map(|(base, name)| TextRange::new(base.end(), name.start()));
            complaint.remedies.extend(dot.map(|range| Remedy::Replace { range, text: "->".to_owned() }));
            return complaint;
        }
        let Some(definition) = fields(ty) else {
            let (text, types) = (self.quote(base), self.type_list(base));
            return Complaint::new(match ty.tag().is_some_and(|tag| !tag.kind.is_enum()) {
                true => format!("`{ty}` is declared but not defined, so it has no members yet"),
                false => format!("{text} has type {types}, which has no members"),
            });
        };
        let mut complaint = Complaint::new(format!("`{ty}` has no member named `{name}`"));
        let names =
            || definition.fields().iter().filter_map(|field| field.name).filter(|&it| !words::is_internal_name(it));
        suggest_spellings(name, self.focus(node), names(), &mut complaint);
        if complaint.remedies.is_empty() && (1..=8).contains(&names().count()) {
            complaint.say(format!("It has {}.", words::list(names().map(words::code), "and")));
        }
        let site = self.site.scope.place_of_tag(definition.tag).and_then(|place| self.view.site_of(place));
        complaint.related.extend(site.map(|site| crate::Related { site, message: format!("`{ty}` is defined here") }));
        complaint
    }
}

impl View<'_> {
    pub(super) fn advise_on_finding(self, found: &CheckDiagnostic, speller: &mut Speller, complaint: &mut Complaint) {
        match found.kind {
            DiagnosticKind::NeedsHeader(feature) => complaint.remedies.push(Remedy::Include(header_for(feature))),
            DiagnosticKind::Undeclared(
                Undeclared::Type(name) | Undeclared::Trait(name) | Undeclared::Enumeration(name),
            ) => {
                self.suggest_headers(name, complaint);
                let types = speller.types(name, &file_scope(self.db, self.file).scope).into_iter();
                let keywords = ["int", "char", "long", "short", "float", "double", "unsigned", "void"].map(Symbol::new);
                suggest_spellings(
                    name,
                    self.range(found.place.item, found.place.span),
                    types.chain(keywords),
                    complaint,
                );
            }
            _ => {}
        }
    }

    fn suggest_headers(self, name: Symbol, complaint: &mut Complaint) {
        let headers = declaring_headers(self.db, self.file, name);
        let headers = &headers[..headers.len().min(MAX_HEADERS)];
        if !headers.is_empty() {
            let includes = headers.iter().map(|header| format!("`#include <{header}>`"));
            complaint.say(format!("{} declares it.", words::list(includes, "or")));
            complaint.remedies.extend(headers.iter().cloned().map(Remedy::Include));
        }
    }
}

fn suggest_spellings(
    name: Symbol,
    written: Option<TextRange>,
    known: impl Iterator<Item = Symbol>,
    complaint: &mut Complaint,
) {
    offer_spellings(nearest(name, known), written, complaint);
}

fn offer_spellings(mut near: Vec<Symbol>, written: Option<TextRange>, complaint: &mut Complaint) {
    near.truncate(MAX_SPELLINGS);
    if !near.is_empty() {
        complaint.say(format!("Did you mean {}?", words::list(near.iter().map(words::code), "or")));
        let text = |other: Symbol| other.as_str().trim_start_matches("?`").to_owned();
        complaint
            .remedies
            .extend(near.into_iter().filter_map(|other| Some(Remedy::Replace { range: written?, text: text(other) })));
    }
}

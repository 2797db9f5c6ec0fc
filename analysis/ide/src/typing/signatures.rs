//! The parameters of whatever is being given arguments: a function, a macro, an object or a generic type.

use std::ops::Range;

use cfa_resolve::Node;
use cfa_syntax::SyntaxKind::*;
use cfa_syntax::{FileId, TextSize, sym};
use cfa_types::scope::Key;
use cfa_types::{Decl, Origin, argument_text, declaration_text};

use super::calls::{Call, callable, exprs_near};
use super::caret::{Caret, OpenBracket, Written};
use super::members::{List, own_members};
use crate::inlay::with_parameter_names;
use crate::navigation::Names;
use crate::{Analysis, Cancelled};

/// How many of the open brackets are tried.
const MAX_BRACKETS: usize = 32;
const MAX_SIGNATURES: usize = 100;

pub struct SignatureHelp {
    /// The overloads. Those that fit the arguments so far come first, cheapest first.
    pub signatures: Vec<SignatureLabel>,
    /// The position of the argument at the cursor. A constructor's object is the first.
    pub argument: usize,
}

pub struct SignatureLabel {
    pub text: String,
    /// The byte range of each parameter in `text`, with one for `...`.
    pub parameters: Vec<Range<usize>>,
    /// The parameter at the cursor, or `None` if the cursor is past the last one.
    pub active: Option<usize>,
    pub documentation: Option<String>,
}

impl Analysis {
    pub fn signature_help(&self, file: FileId, offset: TextSize) -> Result<Option<SignatureHelp>, Cancelled> {
        self.with_file(file, |db, file| {
            let caret = Caret::new(Names::new(db, file), offset);
            caret.open_brackets().into_iter().take(MAX_BRACKETS).find_map(|bracket| help_for(&caret, bracket))
        })
    }
}

fn help_for(caret: &Caret, OpenBracket { at, commas }: OpenBracket) -> Option<SignatureHelp> {
    let (before, bracket) = (&caret.written[..at], caret.written[at]);
    let help = match (before, bracket.kind) {
        ([.., keyword, _], _) if keyword.text == sym!("define") && caret.is_in_directive => None,
        ([before @ .., name @ Written { kind: Identifier, .. }], LParen) => {
            let is_member = matches!(before, [.., Written { kind: Dot | Arrow, .. }]);
            let is_assertion = matches!(before, [.., Written { kind: Pipe, .. }]);
            let is_called = !is_member && !caret.ends_with_type(before);
            (of_macro(caret, *name, commas).or_else(|| of_call(caret, bracket, commas)))
                .or_else(|| of_trait(caret, *name, commas).filter(|_| is_assertion))
                .or_else(|| of_generic_type(caret, *name, commas))
                .or_else(|| is_called.then(|| of_unparsed_call(caret, *name, commas)))
        }
        (_, LParen) => of_call(caret, bracket, commas),
        (_, LBrace) => of_call(caret, bracket, commas).or_else(|| of_list(caret, bracket, commas)),
        _ => None,
    };
    help.filter(|help| !help.signatures.is_empty())
}

fn of_call(caret: &Caret, bracket: Written, commas: usize) -> Option<SignatureHelp> {
    let view = caret.names.view;
    exprs_near(caret.names, caret.expanded(bracket)?).find_map(|(unfinished, bracket)| {
        let (id, callee) = unfinished.nodes().find_map(|(id, node)| match *node {
            Node::Call { callee, .. } if view.opening_bracket(unfinished.expr, callee) == Some(bracket) => {
                Some((id, callee))
            }
            _ => None,
        })?;
        let chosen = unfinished.expr.resolved.pick(callee).map(|pick| pick.decl);
        Some(ranked(caret, &unfinished.call(id, commas)?, chosen)).filter(|help| !help.signatures.is_empty())
    })
}

fn ranked(caret: &Caret, call: &Call, chosen: Option<Decl>) -> SignatureHelp {
    let rank = |&decl: &Decl| {
        let has_room = has_parameter(decl, call.parameter());
        let is_empty = call.position == 0 && call.finished.is_empty();
        // What is past the cursor counts for less: it may be the next statement.
        let so_far = if has_room || is_empty { call.fit(decl, call.position) } else { None };
        let cost = so_far.and_then(|_| call.fit(decl, usize::MAX));
        // An empty call resolves to the overload without parameters, but its writer is about to give an argument.
        let is_chosen = Some(decl) == chosen && !is_empty;
        let is_supplied = decl.origin != Origin::Written;
        (so_far.is_none(), cost.is_none(), !is_chosen, is_empty && !has_room, cost.or(so_far), is_supplied)
    };
    let mut functions = Vec::from_iter(call.functions.iter().copied().filter(|&decl| call.suits_object(decl)));
    functions.sort_by_cached_key(rank);
    of_functions(caret, functions, call.parameter())
}

fn of_functions(caret: &Caret, functions: Vec<Decl>, argument: usize) -> SignatureHelp {
    let signatures = functions.into_iter().take(MAX_SIGNATURES).map(|decl| function_label(caret, decl, argument));
    SignatureHelp { signatures: signatures.collect(), argument }
}

/// Whether a function has a parameter at a position. `...` and a pack go on for ever.
fn has_parameter(function: Decl, position: usize) -> bool {
    function.ty.signature().is_some_and(|it| {
        position < it.parameters.len() || it.variadic || it.parameters.last().is_some_and(|last| last.is_pack())
    })
}

/// Lists the overloads of a call that the parser has not read, such as one in an unfinished call of a macro.
fn of_unparsed_call(caret: &Caret, name: Written, argument: usize) -> SignatureHelp {
    let mut functions = callable(&caret.scope.overloads(name.text));
    functions.sort_by_key(|&decl| !has_parameter(decl, argument));
    of_functions(caret, functions, argument)
}

fn of_macro(caret: &Caret, name: Written, argument: usize) -> Option<SignatureHelp> {
    // A name that is still there after expansion was no macro.
    let definition = caret.macros().find(|it| it.name == name.text).filter(|_| caret.expanded(name).is_none())?;
    let mut parameters = Vec::from_iter(definition.parameters.as_ref()?.iter().map(ToString::to_string));
    if let Some(last) = parameters.last_mut().filter(|_| definition.is_variadic) {
        *last = format!("{}...", last.trim_start_matches("__VA_ARGS__"));
    }
    let label =
        SignatureLabel::new(format!("#define {}(", name.text), &parameters, ")", definition.is_variadic, argument);
    let documentation = definition.site.and_then(|site| cfa_base::comment_on(caret.names.view.db, site));
    Some(SignatureHelp { signatures: vec![SignatureLabel { documentation, ..label }], argument })
}

fn of_generic_type(caret: &Caret, name: Written, argument: usize) -> Option<SignatureHelp> {
    let definition = caret.scope.aggregate(caret.type_named(name.text)?.tag()?)?;
    let text = |(at, param): (usize, &cfa_types::Param)| match definition.defaults.get(at) {
        Some(&Some(default)) => format!("{param} = {}", argument_text(default)),
        _ => param.to_string(),
    };
    let parameters = Vec::from_iter(definition.params().iter().enumerate().map(text));
    let is_open = definition.params().last()?.range() == cfa_types::Range::Pack;
    let label = SignatureLabel::new(format!("{}(", name.text), &parameters, ")", is_open, argument);
    let documentation = caret.scope.place_of_tag(definition.tag).and_then(|it| caret.names.view.documentation(it));
    Some(SignatureHelp { signatures: vec![SignatureLabel { documentation, ..label }], argument })
}

fn of_trait(caret: &Caret, name: Written, argument: usize) -> Option<SignatureHelp> {
    let parameters = Vec::from_iter(caret.scope.trait_named(name.text)?.params.iter().map(ToString::to_string));
    let label = SignatureLabel::new(format!("trait {}(", name.text), &parameters, ")", false, argument);
    let documentation =
        caret.scope.newest(Key::Trait(name.text)).and_then(|it| caret.names.view.documentation(it.place?));
    Some(SignatureHelp { signatures: vec![SignatureLabel { documentation, ..label }], argument })
}

/// Lists the members that braces fill when no constructor is called.
fn of_list(caret: &Caret, brace: Written, commas: usize) -> Option<SignatureHelp> {
    let list = List::opened_by(caret, brace)?;
    let fields = caret.scope.aggregate(list.ty.tag()?)?.fields().iter().filter(|field| !field.is_padding());
    let members = own_members(&caret.scope, list.ty);
    let mut named = members.iter();
    let field_text = |field: &cfa_types::scope::Field| match field.name.and_then(|_| named.next()) {
        Some(member) => (field.name, declaration_text(member.ty.unqualified(), member.name.as_str(), &[])),
        None => (None, format!("inline {}", field.ty)),
    };
    let (names, parameters): (Vec<_>, Vec<_>) = fields.map(field_text).unzip();
    let designated = list.designations().take_while(|&(position, ..)| position <= commas).last();
    let moved = |(position, _, name)| Some(names.iter().position(|&it| it == Some(name))? + commas - position);
    let argument = designated.and_then(moved).unwrap_or(commas);
    let label = SignatureLabel::new(format!("({}){{", list.ty.unqualified()), &parameters, "}", false, argument);
    Some(SignatureHelp { signatures: vec![label], argument })
}

fn function_label(caret: &Caret, decl: Decl, argument: usize) -> SignatureLabel {
    let decl = with_parameter_names(&caret.scope, decl);
    let signature = decl.ty.signature();
    let mut texts: Vec<String> = (signature.iter().flat_map(|it| it.parameters.iter().enumerate()))
        .map(|(at, &ty)| declaration_text(ty, decl.parameter_name(at).map_or("", |name| name.as_str()), &[]))
        .collect();
    texts.extend(signature.filter(|it| it.variadic).map(|_| "...".to_owned()));
    let is_open = has_parameter(decl, usize::MAX);
    let written = decl.to_string();
    let label = match written.rsplit_once(&format!("( {} )", texts.join(", "))) {
        _ if texts.is_empty() => SignatureLabel::new(written, &[], "", false, argument),
        Some((head, tail)) => SignatureLabel::new(format!("{head}("), &texts, &format!("){tail}"), is_open, argument),
        // A typedef can hide the parameters.
        None => SignatureLabel::new(format!("{}(", decl.name), &texts, ")", is_open, argument),
    };
    SignatureLabel { documentation: caret.names.view.documentation_of(&caret.scope, decl), ..label }
}

impl SignatureLabel {
    /// Puts parameters between a head and a tail. If the list `is_open`, its last one takes any number of arguments.
    fn new(mut text: String, texts: &[String], tail: &str, is_open: bool, argument: usize) -> SignatureLabel {
        let mut parameters = Vec::new();
        for parameter in texts {
            text += if parameters.is_empty() { " " } else { ", " };
            parameters.push(text.len()..text.len() + parameter.len());
            text += parameter;
        }
        text += if texts.is_empty() { "" } else { " " };
        text += tail;
        let active =
            if argument < texts.len() { Some(argument) } else { texts.len().checked_sub(1).filter(|_| is_open) };
        SignatureLabel { text, parameters, active, documentation: None }
    }
}

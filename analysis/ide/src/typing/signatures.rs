//! The overloads of the call that is being typed.

use std::ops::Range;

use cfa_resolve::{Node, NodeId};
use cfa_syntax::{FileId, Punct, TextSize, TokenKind, sym};
use cfa_types::{Decl, Lifecycle, Origin, declaration_text};

use super::calls::Unfinished;
use crate::navigation::Names;
use crate::typing::calls;
use crate::{Analysis, Cancelled};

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
            let names = Names::new(db, file);
            let mut brackets = open_brackets(names, names.view.tokens_before(offset)).into_iter();
            brackets.find_map(|(bracket, commas)| help_for(names, bracket, commas))
        })
    }
}

/// The brackets of a statement that are open before a token, innermost first, each with its count of commas so far.
fn open_brackets(names: Names, token: u32) -> Vec<(u32, usize)> {
    let (mut open, mut depth, mut commas) = (Vec::new(), 0_u32, 0);
    for (index, token) in names.view.unit.source.tokens.iter().enumerate().take(token as usize).rev() {
        let TokenKind::Punct(punct) = token.kind else { continue };
        match punct {
            Punct::RParen | Punct::RBracket | Punct::RBrace => depth += 1,
            Punct::LParen | Punct::LBracket | Punct::LBrace if depth > 0 => depth -= 1,
            Punct::LParen | Punct::LBracket | Punct::LBrace => open.push((index as u32, std::mem::take(&mut commas))),
            Punct::Comma if depth == 0 => commas += 1,
            Punct::Semicolon if depth == 0 => break,
            _ => {}
        }
    }
    open
}

fn help_for(names: Names, bracket: u32, commas: usize) -> Option<SignatureHelp> {
    let kind = names.view.unit.source.tokens.get(bracket as usize)?.kind;
    calls::exprs_near(names, bracket).find_map(|(unfinished, bracket)| {
        unfinished.nodes().find_map(|(_, node)| {
            let Node::Call { callee, arguments } = node else { return None };
            let focus = unfinished.expr.source(*callee).focus?;
            let constructs = *unfinished.expr.resolved.term.node(*callee) == Node::Name(sym!("?{}"));
            let is_word = |name: &cfa_syntax::Symbol| !name.is_operator() || focus.end - focus.start > 1;
            let is_named = !matches!(unfinished.expr.resolved.term.node(*callee), Node::Name(name) if !is_word(name));
            let argument = match kind {
                TokenKind::Punct(Punct::LParen) if focus.end == bracket && is_named => commas,
                // `S s{` has the brace as its focus, and `S s = {` the sign.
                TokenKind::Punct(Punct::LBrace) if constructs && (focus.start..=focus.end).contains(&bracket) => {
                    commas + 1
                }
                _ => return None,
            };
            rank_signatures(names, unfinished, *callee, arguments, argument)
        })
    })
}

fn rank_signatures(
    names: Names,
    unfinished: Unfinished,
    callee: NodeId,
    arguments: &[NodeId],
    argument: usize,
) -> Option<SignatureHelp> {
    let finished = unfinished.finished(arguments);
    let chosen = unfinished.expr.resolved.pick(callee).map(|pick| pick.decl);
    let rank = |decl: Decl| {
        let signature = decl.ty.signature()?;
        // Every type has constructors, and only those of the object's type are of use.
        if Lifecycle::of(decl.name).is_some() {
            unfinished.fit(signature, finished.get(..1).unwrap_or_default())?;
        }
        let label = signature_label(names, unfinished, decl, argument);
        let has_room = label.active.is_some() || argument == 0 && finished.is_empty();
        // What is past the cursor counts for less: it may be the next statement.
        let so_far = if has_room { unfinished.fit(signature, &finished[..argument.min(finished.len())]) } else { None };
        let cost = so_far.and_then(|_| unfinished.fit(signature, &finished));
        let is_supplied = decl.origin != Origin::Written;
        Some(((so_far.is_none(), cost.is_none(), Some(decl) != chosen, cost.or(so_far), is_supplied), label))
    };
    let mut ranked: Vec<_> = unfinished.functions(callee).into_iter().filter_map(rank).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    let signatures: Vec<_> = ranked.into_iter().map(|(_, label)| label).collect();
    (!signatures.is_empty()).then_some(SignatureHelp { signatures, argument })
}

fn signature_label(names: Names, unfinished: Unfinished, decl: Decl, argument: usize) -> SignatureLabel {
    let signature = decl.ty.signature();
    let mut texts: Vec<String> = (signature.iter().flat_map(|it| it.parameters.iter().enumerate()))
        .map(|(at, &ty)| declaration_text(ty, decl.parameter_name(at).map_or("", |name| name.as_str()), &[]))
        .collect();
    texts.extend(signature.filter(|it| it.variadic).map(|_| "...".to_owned()));
    let list = format!("( {} )", texts.join(", "));
    let written = decl.to_string();
    // A typedef can hide the parameters.
    let (text, mut start) = match written.rfind(&list) {
        Some(start) => (written, start),
        None if texts.is_empty() => (written, 0),
        None => (format!("{}{list}", decl.name), decl.name.as_str().len()),
    };
    let mut parameters = Vec::new();
    for parameter in &texts {
        start += ", ".len();
        parameters.push(start..start + parameter.len());
        start += parameter.len();
    }
    let is_open = signature.is_some_and(|it| it.variadic || it.parameters.last().is_some_and(|last| last.is_pack()));
    let active = if argument < texts.len() { Some(argument) } else { texts.len().checked_sub(1).filter(|_| is_open) };
    let documentation = names.view.documentation_of(&unfinished.expr.scope, decl);
    SignatureLabel { text, parameters, active, documentation }
}

//! `no-match`: the nearest candidates, and what fails in each.

use cfa_syntax::{Symbol, sym};

use super::{Complaint, MAX_LISTED, Remedy};
use crate::check::Role;
use crate::decl::{Decl, DeclKind, Lifecycle, Origin};
use crate::hir::AggregateKind;
use crate::ide::explain::{Contender, Outcome, Study, is_catch_all, words};
use crate::resolve::{CastManner, Goal, Node, NodeId, Rejection};
use crate::scope::Overload;
use crate::types::{Signature, Ty, TyKind};

const COMPARISONS: [&str; 7] = ["?<?", "?<=?", "?>?", "?>=?", "?==?", "?!=?", "!?"];

impl Study<'_> {
    pub(super) fn no_match(&self, node: NodeId) -> (NodeId, Complaint) {
        let has_readings = !self.types(node).is_empty();
        let cause = match *self.term.node(node) {
            _ if has_readings && self.term.goal != Goal::Any => {
                let wanted = if self.term.goal == Goal::Integral { "an integer" } else { "a struct or a union" };
                format!("{} has type {}, where {wanted} is needed", self.quote(node), self.type_list(node))
            }
            Node::Call { callee, .. } => return self.failed_call(callee),
            Node::Construct(call) => return self.no_match(call),
            Node::Member(base, name) => return (node, self.no_member(node, base, name)),
            Node::Element(base, index) => match self.ty(base).without_references().as_tuple() {
                Some(elements) => {
                    format!(
                        "{} has {}, counted from 0, so it has no `.{index}`",
                        self.quote(base),
                        words::count(elements.len(), "element")
                    )
                }
                None => format!("{} has type {}, which is not a tuple", self.quote(base), self.type_list(base)),
            },
            Node::Address(operand) => format!("{} is a temporary value, so it has no address", self.quote(operand)),
            Node::Cast(manner, ty, operand) => self.failed_cast(manner, ty, operand),
            Node::KeywordCast(kind, operand) => {
                let keyword = match kind {
                    AggregateKind::Generator => "generator",
                    AggregateKind::Coroutine => "coroutine",
                    AggregateKind::Monitor => "monitor",
                    _ => "thread",
                };
                format!("{} has type {}, which is not a `{keyword}`", self.quote(operand), self.type_list(operand))
            }
            Node::Initialize(ref targets, operand) => match targets.first() {
                Some(&target) => format!(
                    "{} cannot be this initial value: {}",
                    self.quote(operand),
                    self.no_conversion(operand, target)
                ),
                None => format!("{} cannot initialize an array, which needs braces", self.quote(operand)),
            },
            Node::Conditional { then, otherwise, .. } => {
                format!(
                    "the two branches have no common type: {} and {}",
                    self.type_list(then),
                    self.type_list(otherwise)
                )
            }
            Node::WaitFor { function, .. } => {
                format!("no overload of {} has `mutex` parameters that suit this `waitfor`", self.quote(function))
            }
            _ => format!("{} has no meaning here", self.quote(node)),
        };
        (node, Complaint::new(cause))
    }

    fn failed_cast(&self, manner: CastManner, ty: Ty, operand: NodeId) -> String {
        let (text, types) = (self.quote(operand), self.type_list(operand));
        match manner {
            CastManner::Select => {
                format!("no reading of {text} has type `{ty}`, only {types}; `(return …)` converts nothing")
            }
            CastManner::Explicit | CastManner::Virtual => {
                format!("{text} has type {types}, which cannot be cast to `{ty}`")
            }
            CastManner::Implicit if self.site.role == Role::Return => self.failed_return(operand, ty),
            CastManner::Implicit => format!("{text} cannot be used here: {}", self.no_conversion(operand, ty)),
        }
    }

    fn failed_return(&self, value: NodeId, result: Ty) -> String {
        let cause =
            if self.ty(value).is_void() { "it has no value".to_owned() } else { self.no_conversion(value, result) };
        format!("this function cannot return {}: {cause}", self.quote(value))
    }

    /// For a call that the language adds: what the user's own construct cannot do.
    pub(super) fn implied_failure(&self, callee: NodeId) -> Option<(NodeId, String)> {
        let (name, arguments) = (self.name(callee).filter(|_| !self.is_written(callee))?, self.arguments(callee));
        let first = arguments.first().copied().unwrap_or(callee);
        let (text, ty) = (self.quote(first), words::plain(self.ty(first)));
        Some(match (self.site.role, arguments) {
            (_, &[_, zero]) if name == sym!("?!=?") && self.text(zero) == self.text(first) => {
                (first, format!("{text} has type `{ty}`, which is neither true nor false"))
            }
            (Role::Return, &[_, value]) if name == sym!("?{}") => (value, self.failed_return(value, ty)),
            (Role::Construction(_), _) if name == sym!("?{}") => return None,
            (Role::Destruction(_), _) => (first, format!("{text} cannot be destroyed at the end of its life")),
            (Role::Throw, _) if words::is_internal_name(name) => {
                (first, format!("{text} cannot be thrown: `{ty}` is not an exception type"))
            }
            (Role::Range, [_, ..]) => (self.expression(callee), format!("this loop cannot count with `{ty}`")),
            _ => (
                self.expression(callee),
                format!("{} needs a type whose values can be counted", self.quote(self.expression(callee))),
            ),
        })
    }

    pub(super) fn failed_call(&self, callee: NodeId) -> (NodeId, Complaint) {
        if let Some((culprit, cause)) = self.implied_failure(callee) {
            let mut complaint = Complaint::new(cause);
            if self.name(callee).is_some_and(|name| name.is_operator() && Lifecycle::of(name).is_none()) {
                self.suggest_declaration(callee, &mut complaint);
            }
            return (culprit, complaint);
        }
        let is_callable = |it: &Overload| it.decl.ty.signature().is_some();
        let has_function = || {
            self.rejected(callee).any(|(it, _)| is_callable(&it) && !words::is_internal(it.decl))
                || !self.contenders_among(callee, is_callable).is_empty()
        };
        let Some(name) = self.name(callee).filter(|_| has_function()) else {
            return self.not_a_function(callee, &self.contenders(callee));
        };
        let (call, is_operator) = (self.expression(callee), name.is_operator());
        let is_listed = |it: &Overload| (!is_operator || self.is_plausible_operator(callee, it)) && is_callable(it);
        let contenders = self.contenders_among(callee, is_listed);
        if let ([only], false) = (&contenders[..], is_operator) {
            return self.only_candidate(callee, only);
        }
        let mut complaint = Complaint::new(self.nothing_takes(callee, name));
        let line = |it: &Contender| format!("{} {}", words::signature(it.overload.decl), self.reason(callee, it));
        complaint.list(contenders.iter().map(line), contenders.len());
        let links = contenders.iter().take(MAX_LISTED).map(|it| (it.overload.decl, self.reason(callee, it)));
        complaint.related.extend(links.filter_map(|(decl, reason)| self.related(decl, format!("this one {reason}"))));
        if is_operator {
            self.suggest_declaration(callee, &mut complaint);
        } else {
            complaint.remedies.extend(self.wanted_declarations(callee).map(Remedy::Declare));
        }
        (call, complaint)
    }

    /// Of an operator's many overloads, only those that were written with these operands in mind.
    fn is_plausible_operator(&self, callee: NodeId, &Overload { decl, deleted, .. }: &Overload) -> bool {
        let is_own = || decl.origin == Origin::Written && !is_catch_all(decl) && !self.is_stream_operator(callee);
        let is_live = deleted.is_none() && !decl.is_intrinsic();
        is_live && (decl.name == sym!("?{}") || is_own()) && self.shares_a_type(callee, decl)
    }

    fn is_stream_operator(&self, callee: NodeId) -> bool {
        let is_stream = |&first: &NodeId| {
            let name = self.ty(first).without_references().tag().and_then(|tag| tag.name);
            name.is_some_and(|name| name.as_str().ends_with("stream"))
        };
        self.name(callee) == Some(sym!("?|?")) && self.arguments(callee).first().is_some_and(is_stream)
    }

    fn nothing_takes(&self, callee: NodeId, name: Symbol) -> String {
        let arguments = self.arguments(callee);
        let types = |arguments: &[NodeId]| {
            let types: Vec<_> = arguments.iter().map(|&it| words::plain(self.ty(it)).to_string()).collect();
            if types.is_empty() { "no arguments".to_owned() } else { format!("`( {} )`", types.join(", ")) }
        };
        match (name.as_str(), arguments) {
            ("?{}", [object]) => format!("`{}` has no constructor without arguments", words::plain(self.ty(*object))),
            ("?{}", [object, rest @ ..]) => {
                format!("no constructor of `{}` takes {}", words::plain(self.ty(*object)), types(rest))
            }
            ("?=?", &[target, value]) => {
                let ty = words::plain(self.ty(target));
                match ty.quals().contains(crate::types::Quals::CONST) {
                    true => format!("{} is `const`, so it cannot be assigned to", self.quote(target)),
                    false => format!("cannot assign to {}: {}", self.quote(target), self.no_conversion(value, ty)),
                }
            }
            ("*?" | "?[?]", &[operand, ..]) if self.ty(operand).without_references().pointee().is_none() => {
                let wanted = if arguments.len() == 1 { "a pointer" } else { "an array or a pointer" };
                format!("{} has type {}, which is not {wanted}", self.quote(operand), self.type_list(operand))
            }
            (_, &[_, value]) if self.is_stream_operator(callee) => {
                format!(
                    "no `?|?` takes {}, so {} cannot go through this stream",
                    self.type_list(value),
                    self.quote(value)
                )
            }
            _ if name.is_operator() => format!("no {} takes {}", words::code(name), types(arguments)),
            _ => format!("no overload of `{name}` takes {}", types(arguments)),
        }
    }

    fn only_candidate(&self, callee: NodeId, only: &Contender) -> (NodeId, Complaint) {
        let decl = only.overload.decl;
        let mut complaint = Complaint::new(format!("`{}` {}", decl.name, self.reason(callee, only)));
        complaint.say(format!("It is declared as {}.", words::signature(decl)));
        complaint.related.extend(self.related(decl, format!("`{}` is declared here", decl.name)));
        let argument = match only.outcome {
            Outcome::Rejected(Rejection::Argument { index, .. }) => self.argument(callee, decl, index),
            _ => None,
        };
        (argument.unwrap_or(self.expression(callee)), complaint)
    }

    fn not_a_function(&self, callee: NodeId, contenders: &[Contender]) -> (NodeId, Complaint) {
        let (text, ty) = (self.quote(callee), self.ty(callee));
        let mut complaint = Complaint::new(match ty.signature() {
            Some(_) => format!("{text} has type `{ty}`, which does not take these arguments"),
            None => format!("{text} has type {}, which is not a function", self.type_list(callee)),
        });
        let links = contenders.iter().take(MAX_LISTED).filter_map(|it| self.related(it.overload.decl, "declared here"));
        complaint.related.extend(links);
        (self.expression(callee), complaint)
    }

    /// An operator is worth declaring only for a type of the user's.
    fn suggest_declaration(&self, callee: NodeId, complaint: &mut Complaint) {
        let is_own = |&argument: &NodeId| {
            matches!(
                words::plain(self.ty(argument)).kind(),
                TyKind::Aggregate(..) | TyKind::Parameter(_) | TyKind::Enum(_)
            )
        };
        let arguments = &self.arguments(callee)[usize::from(self.is_stream_operator(callee))..];
        let is_builtin_notion = matches!(self.name(callee).map(Symbol::as_str), Some("?=?" | "*?"));
        let judged =
            if self.name(callee) == Some(sym!("?{}")) { arguments.get(..1).unwrap_or_default() } else { arguments };
        if judged.iter().any(is_own)
            && !is_builtin_notion
            && let Some(wanted) = self.wanted_declarations(callee)
        {
            self.advise_declaring(wanted, complaint);
        }
    }

    /// What would take a call's arguments as they are.
    pub(super) fn wanted_declarations(&self, callee: NodeId) -> Option<Vec<Decl>> {
        let name = self.name(callee)?;
        let argument_ty = |&argument: &NodeId| match self.ty(argument) {
            zero if !self.is_written(callee) && zero == Ty::zero() => zero,
            ty => words::plain(ty).unqualified(),
        };
        let mut parameters: Vec<Ty> = self.arguments(callee).iter().map(argument_ty).collect();
        if parameters.iter().any(|ty| ty.is_void() || ty.is_unknown() || ty.contents().variable) {
            return None;
        }
        let text = name.as_str();
        let is_comparison = COMPARISONS.contains(&text);
        let assigns = !is_comparison && (text.ends_with("=?") || text.contains("++") || text.contains("--"));
        let own = parameters.iter().copied().find(|ty| ty.as_basic().is_none()).or(parameters.first().copied());
        let declare = |parameters: &[Ty], result| {
            Decl::new(name, Signature::new(parameters, result).into_ty(), DeclKind::Function, Origin::Written)
        };
        let result = match own {
            _ if is_comparison => Ty::int(),
            Some(own) if name.is_operator() && (assigns || Lifecycle::of(name).is_none()) => own,
            _ => self.wanted_result(self.expression(callee)),
        };
        if let (true, [stream, value]) = (self.is_stream_operator(callee), &mut parameters[..]) {
            let is_input = stream.to_string().starts_with('i');
            (*stream, *value) = (stream.reference(), if is_input { value.reference() } else { *value });
            let stream = *stream;
            // The one that returns nothing ends a statement, and with it the line.
            let results = [stream].into_iter().chain((!is_input).then(Ty::void));
            return Some(results.map(|result| declare(&parameters, result)).collect());
        }
        if let Some(object) = parameters.first_mut().filter(|_| assigns || Lifecycle::of(name).is_some()) {
            *object = object.reference();
        }
        Some(vec![declare(&parameters, result)])
    }

    /// The type that a call's context asks of it, or a guess.
    fn wanted_result(&self, call: NodeId) -> Ty {
        let asked = self.term.nodes.iter().find_map(|user| match user {
            Node::Cast(_, ty, operand) if *operand == call => Some(*ty),
            Node::Initialize(targets, operand) if *operand == call => targets.first().copied(),
            Node::Construct(operand) if *operand == call => Some(Ty::void()),
            Node::Call { callee, arguments } if arguments.get(1) == Some(&call) => {
                Lifecycle::of(self.name(*callee)?).map(|_| words::plain(self.ty(arguments[0])))
            }
            _ => None,
        });
        asked.filter(|ty| !ty.is_unknown()).map_or(Ty::int(), Ty::unqualified)
    }

    /// Inside a polymorphic function, what is missing for a type variable is an assertion.
    pub(super) fn advise_declaring(&self, wanted: Vec<Decl>, complaint: &mut Complaint) {
        let Some(&needed) = wanted.first() else { return };
        match type_variable(needed.ty) {
            Some(variable) => {
                complaint.say(format!("Add `| {{ {needed}; }}` to the `forall` that declares `{variable}`."));
                complaint.remedies.push(Remedy::Assume { variable, needed });
            }
            None => {
                complaint.say(format!("To allow it, define {}.", words::list(wanted.iter().map(words::code), "and")));
                complaint.remedies.push(Remedy::Declare(wanted));
            }
        }
    }
}

/// The first in it that belongs to an enclosing `forall`.
fn type_variable(ty: Ty) -> Option<Symbol> {
    match ty.kind() {
        _ if !ty.contents().parameter => None,
        TyKind::Parameter(param) => Some(param.name),
        kind => {
            let mut found = None;
            kind.for_each_part(|part| found = found.or_else(|| type_variable(part)));
            found
        }
    }
}

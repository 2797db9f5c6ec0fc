//! Labels, and where `break`, `continue`, `fallthrough`, `goto` and `return` may stand.

use cfa_syntax::Symbol;
use rustc_hash::FxHashMap;

use super::{Checker, Finding, Mention, Subject, code};
use crate::decl::Place;
use crate::hir::{JumpKind, Name, Span};

#[derive(Clone, Default, PartialEq)]
pub(super) struct Jumps {
    /// The statements around here, innermost last.
    enclosing: Vec<Enclosing>,
    /// The labels on the statement that is about to be read.
    pending: Vec<Symbol>,
    defined: FxHashMap<Symbol, Place>,
    /// Declared with `__label__`, so that they may be defined more than once.
    local: Vec<Symbol>,
    used: Vec<(Symbol, Place)>,
    /// Each `fallthrough` whose label, or `default`, is yet to come.
    falling: Vec<(Option<Symbol>, Place)>,
}

#[derive(Clone, PartialEq, Hash)]
enum Enclosing {
    Statement { kind: Construct, labels: Vec<Symbol> },
    Barrier(Barrier),
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum Construct {
    Loop,
    Switch,
    Other,
}

/// A block that the compiler moves into a function of its own, so that no jump can leave it.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum Barrier {
    Try,
    ResumeHandler,
    Finally,
}

impl Barrier {
    fn description(self) -> &'static str {
        match self {
            Barrier::Try => "a `try` block that has a `catch` clause",
            Barrier::ResumeHandler => "a `catchResume` clause",
            Barrier::Finally => "a `finally` clause",
        }
    }
}

impl Jumps {
    /// A nested function may jump to a label of the one around it.
    pub fn take_over(&mut self, nested: Jumps) {
        self.used.extend(nested.used);
    }

    fn barrier(&self) -> Option<Barrier> {
        self.enclosing
            .iter()
            .rev()
            .find_map(|it| if let Enclosing::Barrier(barrier) = it { Some(*barrier) } else { None })
    }
}

impl Checker<'_> {
    fn jumps(&mut self) -> Option<&mut Jumps> {
        self.function.as_mut().map(|function| &mut function.jumps)
    }

    fn enclosed_by(&mut self, enclosing: impl FnOnce(&mut Jumps) -> Enclosing, walk: impl FnOnce(&mut Self)) {
        if let Some(jumps) = self.jumps() {
            let enclosing = enclosing(jumps);
            jumps.enclosing.push(enclosing);
        }
        walk(self);
        self.jumps().map(|jumps| jumps.enclosing.pop());
    }

    pub(super) fn within(&mut self, kind: Construct, walk: impl FnOnce(&mut Self)) {
        self.enclosed_by(|jumps| Enclosing::Statement { kind, labels: std::mem::take(&mut jumps.pending) }, walk);
    }

    pub(super) fn behind(&mut self, barrier: Barrier, walk: impl FnOnce(&mut Self)) {
        self.enclosed_by(|_| Enclosing::Barrier(barrier), walk);
    }

    pub(super) fn local_labels(&mut self, labels: &[Name]) {
        self.jumps().into_iter().for_each(|jumps| jumps.local.extend(labels.iter().map(|label| label.text)));
    }

    pub(super) fn labelled(&mut self, label: Name, walk: impl FnOnce(&mut Self)) {
        let place = self.place(label.span);
        self.mention(label.span, Subject::Label(label.text), Some(place));
        self.reach(Some(label.text));
        let earlier = self.jumps().and_then(|jumps| {
            jumps.pending.push(label.text);

            jumps.defined.insert(label.text, place).filter(|_| !jumps.local.contains(&label.text))
        });
        if earlier.is_some() {
            self.error_beside(
                label.span,
                code::REDEFINITION,
                format!("the label `{}` is already defined", label.text),
                earlier,
            );
        }
        walk(self);
        if let Some(jumps) = self.jumps() {
            jumps.pending.clear();
        }
    }

    /// Notes a label, or a `default`.
    pub(super) fn reach(&mut self, label: Option<Symbol>) {
        self.jumps().into_iter().for_each(|jumps| jumps.falling.retain(|&(awaited, _)| awaited != label));
    }

    pub(super) fn use_label(&mut self, label: Name) {
        let place = self.place(label.span);
        self.jumps().into_iter().for_each(|jumps| jumps.used.push((label.text, place)));
    }

    pub(super) fn jump(&mut self, kind: JumpKind, label: Option<Name>, span: Span) {
        label.into_iter().for_each(|label| self.use_label(label));
        let (keyword, wanted, home): (_, &[Construct], _) = match (kind, label) {
            (JumpKind::Goto, _) => return,
            (JumpKind::Break, Some(_)) => {
                ("break", &[Construct::Loop, Construct::Switch, Construct::Other], "statement")
            }
            (JumpKind::Break, None) => ("break", &[Construct::Loop, Construct::Switch], "loop, `switch` or `choose`"),
            (JumpKind::Continue, _) => ("continue", &[Construct::Loop], "loop"),
            (JumpKind::Fallthrough | JumpKind::FallthroughDefault, _) => {
                ("fallthrough", &[Construct::Switch], "`switch` or `choose`")
            }
        };
        let (place, written) = (self.place(span), label.map(|label| label.text));
        let label = written.filter(|_| kind != JumpKind::Fallthrough);
        let Some(jumps) = self.jumps() else { return };
        let is_target = |enclosing: &Enclosing| match enclosing {
            Enclosing::Statement { kind, labels } => {
                wanted.contains(kind) && label.is_none_or(|it| labels.contains(&it))
            }
            Enclosing::Barrier(_) => false,
        };
        let message = match jumps.enclosing.iter().rposition(is_target) {
            Some(target) => match jumps.enclosing[target..].iter().rfind(|it| matches!(it, Enclosing::Barrier(_))) {
                Some(Enclosing::Barrier(barrier)) => format!("`{keyword}` cannot leave {}", barrier.description()),
                _ if kind == JumpKind::FallthroughDefault || label != written => {
                    return jumps.falling.push((written, place));
                }
                _ => return,
            },
            None => match label {
                Some(label) => format!("`{keyword} {label}` needs an enclosing {home} with that label"),
                None => format!("`{keyword}` is not inside a {home}"),
            },
        };
        self.error(span, code::INVALID_JUMP, message);
    }

    pub(super) fn check_return(&mut self, span: Span) {
        if let Some(barrier) = self.jumps().and_then(|jumps| jumps.barrier()) {
            self.error(span, code::INVALID_JUMP, format!("`return` cannot leave {}", barrier.description()));
        }
    }

    /// Matches the labels used with those defined. A nested function leaves the rest to the one around it.
    pub(super) fn finish_labels(&mut self, is_nested: bool) {
        let Some(function) = &mut self.function else { return };
        for (label, place) in std::mem::take(&mut function.jumps.falling) {
            let target = label.map_or("`default`".to_owned(), |label| format!("label `{label}`"));
            let message = format!("`fallthrough` can only go forwards, and no {target} follows it");
            self.report.findings.push(Finding { place, code: code::INVALID_JUMP, message, earlier: None });
        }
        for (label, place) in std::mem::take(&mut function.jumps.used) {
            match function.jumps.defined.get(&label) {
                Some(&declared) => self.report.mentions.push(Mention {
                    place,
                    subject: Subject::Label(label),
                    declared: Some(declared),
                }),
                None if is_nested => function.jumps.used.push((label, place)),
                None if self.report.findings.iter().any(|it| {
                    it.code == code::INVALID_JUMP
                        && it.place.span.end > place.span.start
                        && it.place.span.start <= place.span.start
                }) => {}
                None => {
                    let message = format!("this function has no label `{label}`");
                    self.report.findings.push(Finding { place, code: code::INVALID_JUMP, message, earlier: None });
                }
            }
        }
    }
}

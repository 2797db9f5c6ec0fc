//! Words the warning `undefined-function`.

use cfa_hir::Quals;
use cfa_types::prelude::keyword;
use cfa_types::{Decl, Ty};

use super::Undefined;
use super::difference::{Difference, differences};
use super::object::{Need, subject_of};
use crate::explain::words::{code, count, list, signature};
use crate::{Diagnostic, Severity, Spot};

const MAX_DIFFERENCES: usize = 3;

/// A warning in some file of the project.
pub struct LinkWarning {
    pub spot: Spot,
    pub message: String,
    pub related: Vec<(Spot, &'static str)>,
}

impl LinkWarning {
    /// The warning without its file and its related places.
    pub fn diagnostic(&self) -> Diagnostic {
        let (range, message) = (self.spot.range, self.message.clone());
        Diagnostic {
            range,
            code: "undefined-function",
            severity: Severity::Warning,
            message,
            related: Vec::new(),
            in_header: None,
        }
    }
}

impl Undefined {
    /// One warning at the prototype, and one at the near miss.
    pub fn warnings(&self) -> Vec<LinkWarning> {
        let Need { prototype, keyword: kind, call } = self.need;
        let wanted = signature(prototype.decl);
        let owner = kind.and_then(keyword).zip(subject_of(prototype.decl));
        let owner = owner.map(|(keyword, tag)| format!("the {} {}", keyword.word, code(tag)));
        let call = call.map(|spot| (spot, "it is needed here"));
        let Some(definition) = self.near_miss else {
            let message = match owner {
                Some(owner) => format!("{owner} has no `main`\nDefine {wanted}, or the program will not link."),
                None => format!("{wanted} is called but never defined\nDefine it, or the program will not link."),
            };
            return vec![LinkWarning { spot: prototype.spot, message, related: call.into_iter().collect() }];
        };
        let (near_miss, differences) = (definition.function, differences(prototype.decl, &definition));
        let phrases = differences.iter().filter_map(|&it| phrase(it, prototype.decl, near_miss.decl));
        let how = list(phrases.take(MAX_DIFFERENCES), "and");
        let why = match differences[..] {
            [Difference::Static] => "No other file can call a `static` function",
            [Difference::CLinkage] => "A function with C linkage has another name for the linker",
            _ if owner.is_some() => &format!("Anything but {wanted} is another overload"),
            _ => "A definition that differs from its prototype is another overload",
        };
        let (lacking, missed) = match &owner {
            Some(owner) => (format!("{owner} has no `main`"), format!("this is not the `main` of {owner}")),
            None => (format!("{wanted} is called but never defined"), format!("this does not define {wanted}")),
        };
        let warning = |spot, cause: String, other| LinkWarning {
            spot,
            message: format!("{cause} {how}\n{why}, so the program will not link."),
            related: [other].into_iter().chain(call).collect(),
        };
        let file = near_miss.spot.path.get().file_name().unwrap_or_default().display();
        vec![
            warning(prototype.spot, format!("{lacking}: the one in {file}"), (near_miss.spot, "this differs")),
            warning(near_miss.spot, format!("{missed}: it"), (prototype.spot, "declared here")),
        ]
    }
}

/// Says what the definition does and the prototype does not.
fn phrase(difference: Difference, prototype: Decl, definition: Decl) -> Option<String> {
    let (wanted, written) = (prototype.ty.as_function()?, definition.ty.as_function()?);
    Some(match difference {
        Difference::Forall => match (written.binder, wanted.binder) {
            (Some(written), Some(wanted)) => format!("has {} in place of {}", code(&*written), code(&*wanted)),
            (Some(written), None) => format!("adds {}", code(&*written)),
            (None, wanted) => format!("lacks {}", code(&*wanted?)),
        },
        Difference::Result => format!("returns {} in place of {}", code(written.result), code(wanted.result)),
        Difference::ParameterCount => {
            format!("takes {} in place of {}", count(written.parameters.len(), "parameter"), wanted.parameters.len())
        }
        Difference::Parameter(at) => {
            let name = definition.parameter_name(at).map_or_else(|| format!("parameter {}", at + 1), code);
            let (wanted, written) = (wanted.parameters[at], written.parameters[at]);
            let unlocked = |ty: Ty| ty.with_quals(ty.quals().without(Quals::MUTEX)).erased();
            match written.quals().contains(Quals::MUTEX) {
                _ if unlocked(wanted) != unlocked(written) => {
                    format!("takes {name} as {} in place of {}", code(written), code(wanted))
                }
                true => format!("adds `mutex` to {name}"),
                false => format!("lacks `mutex` on {name}"),
            }
        }
        Difference::Static => "is `static`".to_owned(),
        Difference::CLinkage => "is `extern \"C\"`".to_owned(),
    })
}

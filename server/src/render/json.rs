//! Accounts and diagnostics as JSON. These names are public: docs/command-line.md lists them.

use std::fmt::Write;

use cfa_ide::{Account, Author, Choice, CostParts, Declared, Diagnostic, FileId, FileRange, TextRange, Witness};
use serde_json::{Value, json};

use super::words::{self, MAX_SENTENCE, one_line};

pub struct JsonWriter<'a> {
    pub file: FileId,
    /// The command line and the protocol each have their own form of location.
    pub locate: &'a dyn Fn(FileRange) -> Value,
}

fn list<T>(items: &[T], item: impl Fn(&T) -> Value) -> Value {
    items.iter().map(item).collect()
}

impl JsonWriter<'_> {
    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        json!({
            "location": self.here(diagnostic.range),
            "severity": words::severity(diagnostic.severity),
            "code": diagnostic.code,
            "message": words::message(&diagnostic.message),
            "related": list(&diagnostic.related, |related| {
                json!({ "location": (self.locate)(related.site), "message": words::message(&related.message) })
            }),
        })
    }

    pub fn accounts(&self, accounts: &[Account]) -> Value {
        list(accounts, |account| self.account(account))
    }

    /// The parser limits how deep operands nest.
    pub fn account(&self, account: &Account) -> Value {
        let mut value = json!({
            "location": self.here(account.range),
            "focus": self.here(account.focus),
            "text": one_line(&account.text, MAX_SENTENCE),
            "type": account.ty,
            "choice": account.choice.as_ref().map(|choice| self.choice(choice)),
            "candidates": list(&account.candidates, |candidate| json!({
                "declaration": self.declaration(&candidate.declaration),
                "standing": words::standing(candidate.standing),
                "cost": candidate.cost.as_ref().map(cost),
                "reason": candidate.reason,
            })),
            "folded": list(&account.folded, |(reason, count)| json!({ "reason": reason, "count": count })),
        });
        // Not inside `json!`, which would copy the whole subtree at each level.
        value["operands"] = self.accounts(&account.operands);
        value
    }

    fn choice(&self, choice: &Choice) -> Value {
        json!({
            "declaration": self.declaration(&choice.chosen),
            "overloads": choice.overloads,
            "cost": cost(&choice.cost),
            "arguments": list(&choice.arguments, |argument| json!({
                "text": one_line(&argument.text, MAX_SENTENCE),
                "conversion": list(&argument.conversion, |step| {
                    json!({ "type": step.ty, "location": step.site.map(self.locate) })
                }),
                "cost": cost(&argument.cost),
            })),
            "bindings": list(&choice.bindings, |(name, ty)| json!({ "variable": name, "type": ty })),
            "witnesses": self.witnesses(&choice.witnesses),
        })
    }

    fn witnesses(&self, witnesses: &[Witness]) -> Value {
        list(witnesses, |witness| {
            json!({
                "assertion": witness.assertion,
                "impliedBy": witness.implied_by,
                "declaration": self.declaration(&witness.declaration),
                "witnesses": self.witnesses(&witness.nested),
            })
        })
    }

    pub fn declaration(&self, declared: &Declared) -> Value {
        let author = match declared.author {
            Author::Written => "written",
            Author::BuiltIn => "built-in",
            Author::Generated(_) => "generated",
        };
        json!({ "signature": declared.signature, "author": author, "location": declared.site.map(self.locate) })
    }

    fn here(&self, range: TextRange) -> Value {
        (self.locate)(FileRange { file: self.file, range })
    }
}

pub fn cost(cost: &CostParts) -> Value {
    json!({ "tuple": list(&cost.0, |&(_, value)| value.into()), "summary": words::cost_parts(cost) })
}

/// On one line, with the control characters that JSON allows escaped too, since it may be shown in a terminal.
pub fn to_line(value: &Value) -> String {
    let mut line = String::new();
    for character in value.to_string().chars() {
        if words::is_control(character) {
            _ = write!(line, "\\u{:04x}", character as u32);
        } else {
            line.push(character);
        }
    }
    line + "\n"
}

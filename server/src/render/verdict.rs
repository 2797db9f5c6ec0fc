//! What an expression resolves to, for the commands that show two answers side by side.

use cfa_ide::{Declared, Verdict};
use serde_json::{Value, json};

use super::json::{JsonWriter, cost};

use super::words::{self, MAX_SENTENCE, clip, one_line};

pub fn declaration(declared: &Declared, origin: &str) -> String {
    [&declared.signature, origin].map(|part| one_line(part, MAX_SENTENCE)).join(" · ")
}

pub fn text(verdict: &Verdict, with_cost: bool, origin: &dyn Fn(&Declared) -> String) -> String {
    match verdict {
        Verdict::Error { code, message } => format!("error[{code}]: {}", clip(message, MAX_SENTENCE)),
        Verdict::Resolved { chosen, cost, details } => {
            let chosen = chosen.iter().map(|it| declaration(it, &origin(it)));
            let cost = with_cost.then(|| format!("cost {}", words::cost_tuple(cost)));
            let details = details.iter().map(|detail| one_line(detail, MAX_SENTENCE));
            chosen.chain(cost).chain(details).collect::<Vec<_>>().join(" · ")
        }
    }
}

pub fn json(verdict: &Verdict, json: &JsonWriter) -> Value {
    match verdict {
        Verdict::Error { code, message } => json!({ "error": code, "message": words::message(message) }),
        Verdict::Resolved { chosen, cost: parts, details } => {
            json!({ "declaration": chosen.as_ref().map(|it| json.declaration(it)), "cost": cost(parts), "details": details })
        }
    }
}

//! What the user can set. A broken value gets a message that names it, and leaves the others in force.

use std::collections::BTreeMap;
use std::path::PathBuf;

use cfa_ide::{Diagnostic, InlayKind, Rules, Severity};
use serde_json::{Map, Value};

use crate::project::split_flags;

/// The name of our section in an editor's configuration.
pub const SECTION: &str = "cfa-analyzer";

const WARNING_CODES: [&str; 19] = [
    "converted-over-exact",
    "incomparable",
    "less-specific",
    "hidden-tie",
    "lossy-overload",
    "missing-return",
    "unused",
    "format",
    "self-assignment",
    "temporary-reference",
    "lost-across-suspend",
    "superfluous-else",
    "empty-declaration",
    "unnamed-member",
    "deprecated-trait",
    "constructor-priority",
    "undefined-function",
    "guessed-header",
    "compiler-warning",
];

const INLAY_KINDS: [(&str, InlayKind); 5] = [
    ("narrowingConversions", InlayKind::NarrowingConversion),
    ("wideningConversions", InlayKind::WideningConversion),
    ("typeVariables", InlayKind::TypeVariables),
    ("variableTypes", InlayKind::VariableType),
    ("parameterNames", InlayKind::ParameterName),
];

#[derive(Clone, PartialEq, Debug)]
pub struct Settings {
    pub toolchain: ToolchainChoice,
    /// The compiler's flags. If there are none, they come from the project's files.
    pub flags: Vec<String>,
    /// The includer that the user has chosen for each header. An empty path makes the header stand alone.
    pub includers: BTreeMap<PathBuf, PathBuf>,
    pub rules: Rules,
    /// The severity of each warning that the user has set. `None` turns it off.
    warnings: BTreeMap<String, Option<Severity>>,
    pub inlay_hints: Vec<InlayKind>,
    pub compile_on_save: CompileOnSave,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum CompileOnSave {
    Off,
    On,
    /// Off, whatever a later layer says. It is for editors that let a project write their configuration.
    Never,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub enum ToolchainChoice {
    /// The one that `cfa` on PATH belongs to.
    #[default]
    Discover,
    None,
    At(PathBuf),
}

impl From<&str> for ToolchainChoice {
    fn from(text: &str) -> ToolchainChoice {
        let home = || std::env::home_dir()?.into_os_string().into_string().ok();
        match text {
            "" => ToolchainChoice::Discover,
            "none" => ToolchainChoice::None,
            path => ToolchainChoice::At(shellexpand::tilde_with_context(path, home).as_ref().into()),
        }
    }
}

pub fn rules_name(rules: Rules) -> &'static str {
    match rules {
        Rules::Compiler => "compiler",
        Rules::Proposal => "proposal",
    }
}

pub fn parse_rules(name: &str) -> Result<Rules, &'static str> {
    let known = [Rules::Compiler, Rules::Proposal];
    known.into_iter().find(|&rules| rules_name(rules) == name).ok_or("it must be `compiler` or `proposal`")
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            toolchain: ToolchainChoice::Discover,
            flags: Vec::new(),
            includers: BTreeMap::new(),
            rules: Rules::Compiler,
            warnings: BTreeMap::new(),
            inlay_hints: vec![InlayKind::NarrowingConversion, InlayKind::ParameterName],
            compile_on_save: CompileOnSave::Off,
        }
    }
}

impl Settings {
    /// Each layer overrides the ones before it, key by key. A `null` sets nothing.
    pub fn from_layers<'a>(layers: impl IntoIterator<Item = &'a Value>, notices: &mut Vec<String>) -> Settings {
        let mut settings = Settings::default();
        for layer in layers.into_iter().filter(|layer| !layer.is_null()) {
            let Some(layer) = layer.get(SECTION).unwrap_or(layer).as_object() else {
                notices.push(format!("The `{SECTION}` settings are ignored: they must be an object."));
                continue;
            };
            for (name, value) in entries(layer) {
                if let Err(reason) = settings.set(&name, value) {
                    notices.push(format!("The setting `{name}` is ignored: {reason}."));
                }
            }
        }
        settings
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<(), String> {
        match name.split_once('.').unwrap_or((name, "")) {
            ("toolchain", "") => self.toolchain = value.as_str().ok_or("it must be a path or `none`")?.into(),
            ("flags", "") => self.flags = parse_flags(value).ok_or("it must be a list of strings")?,
            ("rules", "") => self.rules = parse_rules(value.as_str().unwrap_or_default())?,
            ("compileOnSave", "") => self.set_compile_on_save(value)?,
            ("warnings" | "inlayHints" | "includers", "") => return Err("it must be an object".into()),
            ("warnings", code) => self.set_warning(code, value)?,
            ("includers", header) => {
                let includer = value.as_str().ok_or("it must be a path, or empty for none")?;
                self.includers.insert(header.into(), includer.into());
            }
            ("inlayHints", kind) => self.set_inlay_hint(kind, value)?,
            // The editor's own part of the section.
            ("server" | "trace", _) => {}
            _ => {
                return Err(
                    "the settings are toolchain, flags, includers, rules, warnings, inlayHints and compileOnSave"
                        .into(),
                );
            }
        }
        Ok(())
    }

    fn set_compile_on_save(&mut self, value: &Value) -> Result<(), String> {
        self.compile_on_save = match value {
            _ if self.compile_on_save == CompileOnSave::Never || value == "never" => CompileOnSave::Never,
            Value::Bool(true) => CompileOnSave::On,
            Value::Bool(false) => CompileOnSave::Off,
            _ => return Err("it must be true or false".into()),
        };
        Ok(())
    }

    fn set_warning(&mut self, code: &str, value: &Value) -> Result<(), String> {
        if !WARNING_CODES.contains(&code) {
            return Err(format!("the warnings are {}", WARNING_CODES.join(", ")));
        }
        let severity = match value.as_str() {
            Some("off") => None,
            Some("hint") => Some(Severity::Hint),
            Some("warning") => Some(Severity::Warning),
            _ => return Err("it must be `off`, `hint` or `warning`".into()),
        };
        self.warnings.insert(code.to_owned(), severity);
        Ok(())
    }

    fn set_inlay_hint(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let Some(&(_, kind)) = INLAY_KINDS.iter().find(|(known, _)| *known == name) else {
            return Err(format!("the kinds are {}", INLAY_KINDS.map(|(known, _)| known).join(", ")));
        };
        let shown = value.as_bool().ok_or("it must be true or false")?;
        self.inlay_hints.retain(|&other| other != kind);
        self.inlay_hints.extend(shown.then_some(kind));
        Ok(())
    }

    /// The diagnostic at the severity that the user wants, or `None` if it is turned off.
    pub fn grade(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        match self.warnings.get(diagnostic.code) {
            Some(&severity) => Some(Diagnostic { severity: severity?, ..diagnostic }),
            None => Some(diagnostic),
        }
    }
}

/// The values that are set, with those of a nested object under dotted names.
fn entries(layer: &Map<String, Value>) -> Vec<(String, &Value)> {
    let mut entries = Vec::new();
    for (name, value) in layer {
        match (name.as_str(), value) {
            ("warnings" | "inlayHints" | "includers", Value::Object(inner)) => {
                entries.extend(inner.iter().map(|(key, value)| (format!("{name}.{key}"), value)));
            }
            _ => entries.push((name.clone(), value)),
        }
    }
    entries.retain(|(_, value)| !value.is_null());
    entries
}

fn parse_flags(value: &Value) -> Option<Vec<String>> {
    match value {
        Value::String(line) => split_flags(line),
        Value::Array(items) => items.iter().map(|item| item.as_str().map(str::to_owned)).collect(),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn later_layers_win_key_by_key() {
        let first = json!({ "rules": "proposal", "flags": "-DA '-I my folder'", "toolchain": "/old" });
        let second = json!({ "toolchain": "none", "rules": null, "inlayHints": { "narrowingConversions": false } });
        let mut notices = Vec::new();
        let settings = Settings::from_layers([&first, &Value::Null, &second], &mut notices);
        assert_eq!(notices, [""; 0]);
        assert_eq!((settings.toolchain, settings.rules), (ToolchainChoice::None, Rules::Proposal));
        assert_eq!(settings.flags, ["-DA", "-I my folder"]);
        assert_eq!(settings.inlay_hints, [InlayKind::ParameterName]);
    }

    #[test]
    fn a_broken_value_is_named_and_the_rest_apply() {
        let layer = json!({ "flags": [1], "rules": "proposal", "warnings": { "hidden-tie": "loud" } });
        let mut notices = Vec::new();
        let settings = Settings::from_layers([&layer], &mut notices);
        assert_eq!(settings, Settings { rules: Rules::Proposal, ..Settings::default() });
        assert_eq!(
            notices,
            [
                "The setting `flags` is ignored: it must be a list of strings.",
                "The setting `warnings.hidden-tie` is ignored: it must be `off`, `hint` or `warning`."
            ]
        );
    }
}

//! Changes of meaning: as text for a terminal, as JSON, as SARIF, and as the title of a code lens.

use std::fmt::Write;

use annotate_snippets::renderer::{AnsiColor, Style};
use cfa_ide::impact::{Cause, Change, ChangeKind, Excerpt, Meaning};
use cfa_ide::{Author, Declared, Diagnostic, FileName, FileRange, Related, Severity, TextRange, Verdict};
use serde_json::{Value, json};

use super::json::JsonWriter;
use super::sources::{Place, Sources};
use super::words::{self, MAX_SENTENCE, clip, one_line};
use super::{sarif, verdict};

const MAX_EXPRESSION: usize = 60;
const MAX_EXCERPT: usize = 160;

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();
const SIDES: [(&str, Style); 2] = [("was", AnsiColor::Red.on_default()), ("now", AnsiColor::Green.on_default())];

/// Words changes while both snapshots are at hand. The first is the revision's.
pub struct Writer<'a> {
    pub sources: [Sources<'a>; 2],
    pub flag_file: Option<&'a FlagFile>,
}

pub struct FlagFile {
    pub path: String,
    /// The text in the revision, and now.
    pub texts: [String; 2],
}

/// A change in words. Sorting puts those of one cause together, and among them those that read alike.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub cause: Heading,
    kind: ChangeKind,
    /// The lines of the old meaning and of the new one.
    meanings: [Vec<String>; 2],
    pub place: Point,
    text: String,
    costs: String,
    is_call: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Heading {
    /// An edit that was not found comes last.
    is_unknown: bool,
    place: Option<Point>,
    summary: String,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub path: String,
    line: u32,
    column: u32,
}

impl From<Place> for Point {
    fn from(Place { path, line, column, .. }: Place) -> Point {
        Point { path, line, column }
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}:{}", clip(&self.path, usize::MAX), self.line, self.column)
    }
}

/// The name of a kind in JSON and SARIF.
fn code(kind: ChangeKind) -> &'static str {
    match kind {
        ChangeKind::Overload => "other-overload",
        ChangeKind::Variable => "other-variable",
        ChangeKind::Conversion => "other-conversion",
        ChangeKind::Binding => "other-binding",
        ChangeKind::Witness => "other-witness",
        ChangeKind::NewError => "new-error",
        ChangeKind::NoError => "error-gone",
    }
}

/// Such as "3 calls take another overload".
fn sentence(kind: ChangeKind, subject: &str, is_one: bool) -> String {
    let (one, many) = match kind {
        ChangeKind::Overload => ("takes another overload", "take another overload"),
        ChangeKind::Variable => ("means another variable", "mean another variable"),
        ChangeKind::Conversion => ("converts differently", "convert differently"),
        ChangeKind::Binding => ("binds another type", "bind another type"),
        ChangeKind::Witness => ("satisfies an assertion differently", "satisfy an assertion differently"),
        ChangeKind::NewError => ("is now an error", "are now errors"),
        ChangeKind::NoError => ("is no longer an error", "are no longer errors"),
    };
    format!("{subject} {}", if is_one { one } else { many })
}

fn uses(count: usize, are_calls: bool) -> String {
    words::count(count, if are_calls { "call" } else { "use" })
}

impl Writer<'_> {
    pub fn entry(&self, change: &Change) -> Entry {
        let costs = change.meanings.each_ref().map(|meaning| match &meaning.verdict {
            Verdict::Resolved { cost, .. } if !cost.0.is_empty() => Some(words::cost_parts(cost)),
            _ => None,
        });
        let (place, summary) = self.cause(&change.cause);
        Entry {
            cause: Heading { is_unknown: place.is_none(), place: place.map(Point::from), summary },
            kind: change.kind,
            meanings: [0, 1].map(|side| lines(&change.meanings[side], &self.sources[side])),
            place: self.sources[1].place(change.site).into(),
            text: one_line(&change.text, MAX_EXPRESSION),
            costs: match costs {
                [Some(old), Some(new)] if old == new => format!("cost: {new}, as before"),
                [Some(old), Some(new)] => format!("cost: {old} → {new}"),
                [Some(old), None] => format!("cost was: {old}"),
                [None, Some(new)] => format!("cost: {new}"),
                [None, None] => String::new(),
            },
            is_call: change.is_call,
        }
    }

    /// The place of an edit, and what was done there. Only what was removed has its place in the revision.
    fn cause(&self, cause: &Cause) -> (Option<Place>, String) {
        let quote = |it: &Excerpt| format!("`{}`", one_line(&it.text, MAX_EXCERPT));
        let [old, new] = &self.sources;
        let start = |file| FileRange { file, range: TextRange::default() };
        let (place, summary) = match cause {
            Cause::Edit([None, Some(added)]) => (new.place(added.site), format!("added {}", quote(added))),
            Cause::Edit([Some(removed), None]) => (old.place(removed.site), format!("removed {}", quote(removed))),
            Cause::Edit([Some(a), Some(b)]) => (new.place(b.site), format!("changed {} to {}", quote(a), quote(b))),
            Cause::Moved([a, b]) => match old.place(a.site).path {
                from if from != new.place(b.site).path => {
                    (new.place(b.site), format!("moved {} from {}", quote(b), clip(&from, MAX_SENTENCE)))
                }
                _ => (new.place(b.site), format!("moved {} relative to its uses", quote(b))),
            },
            Cause::Header([Some(a), Some(b)]) => (
                new.place(start(*b)),
                format!("included in place of {}", clip(&old.place(start(*a)).path, MAX_SENTENCE)),
            ),
            Cause::Header([_, Some(added)]) => (new.place(start(*added)), "added this header".to_owned()),
            Cause::Header([Some(deleted), _]) => (old.place(start(*deleted)), "deleted this header".to_owned()),
            Cause::Flags(name) if let Some(file) = self.flag_file => file.edit(*name),
            _ => return (None, "no single edit was found".to_owned()),
        };
        (Some(place), summary)
    }

    pub fn cause_json(&self, cause: &Cause) -> Value {
        let (kind, excerpts) = match cause {
            Cause::Edit(it @ [None, _]) => ("added", it.each_ref().map(Option::as_ref)),
            Cause::Edit(it @ [_, None]) => ("removed", it.each_ref().map(Option::as_ref)),
            Cause::Edit(it) => ("changed", it.each_ref().map(Option::as_ref)),
            Cause::Moved(it) => ("moved", it.each_ref().map(Some)),
            Cause::Header(_) => ("header", [None; 2]),
            Cause::Flags(_) => ("flags", [None; 2]),
            Cause::Unknown => ("unknown", [None; 2]),
        };
        let [before, after] = [0, 1].map(|side| {
            excerpts[side].map(
                |it| json!({ "text": one_line(&it.text, MAX_SENTENCE), "location": self.sources[side].place(it.site) }),
            )
        });
        let (location, summary) = self.cause(cause);
        json!({ "kind": kind, "summary": summary, "location": location, "before": before, "after": after })
    }

    pub fn json(&self, change: &Change) -> Value {
        let [before, after] = [0, 1].map(|side| {
            let writer = JsonWriter { file: change.site.file, locate: &|site| json!(self.sources[side].place(site)) };
            let Meaning { verdict, others, .. } = &change.meanings[side];
            let mut value = verdict::json(verdict, &writer);
            if !others.is_empty() {
                let name = if matches!(verdict, Verdict::Error { .. }) { "tied" } else { "witnesses" };
                value[name] = others.iter().map(|it| writer.declaration(it)).collect();
            }
            value
        });
        let (location, text) = (self.sources[1].place(change.site), one_line(&change.text, MAX_SENTENCE));
        json!({ "location": location, "text": text, "kind": code(change.kind), "before": before, "after": after })
    }

    /// SARIF's locations are all in the working tree, so the message names those of the revision.
    pub fn sarif(&self, change: &Change) -> Value {
        let Entry { cause, kind, meanings: [old, new], text, costs, .. } = self.entry(change);
        let what = sentence(kind, &format!("`{text}`"), true);
        let lines = [
            what,
            format!("was: {}", old.join("; ")),
            format!("now: {}", new.join("; ")),
            costs,
            format!("cause: {cause}"),
        ];
        let edit = match &change.cause {
            Cause::Edit([_, Some(it)]) | Cause::Moved([_, it]) => {
                Some(Related { site: it.site, message: cause.summary })
            }
            _ => None,
        };
        let chosen = match &change.meanings[1].verdict {
            Verdict::Resolved { chosen: Some(it), .. } => {
                it.site.map(|site| Related { site, message: "now chosen".into() })
            }
            _ => None,
        };
        let diagnostic = Diagnostic {
            range: change.site.range,
            code: code(kind),
            severity: match kind {
                ChangeKind::NewError => Severity::Error,
                ChangeKind::NoError => Severity::Hint,
                _ => Severity::Warning,
            },
            message: Vec::from_iter(lines.into_iter().filter(|line| !line.is_empty())).join("\n"),
            related: edit.into_iter().chain(chosen).collect(),
            in_header: None,
        };
        sarif::result(change.site.file, &diagnostic, &self.sources[1])
    }
}

/// A meaning as it is shown after `was` or `now`.
fn lines(Meaning { verdict, others, .. }: &Meaning, sources: &Sources) -> Vec<String> {
    let declaration = |it| verdict::declaration(it, &origin(it, sources));
    match (verdict, &others[..]) {
        (Verdict::Resolved { chosen: None, details, .. }, []) if details.is_empty() => vec!["no error".to_owned()],
        (_, []) => vec![verdict::text(verdict, false, &|it| origin(it, sources))],
        // The message names the use, and would keep it from being listed with the others.
        (Verdict::Error { code, .. }, tied) => {
            let tied = tied.iter().map(|it| format!("  {}", declaration(it)));
            [format!("error[{code}]: a tie between")].into_iter().chain(tied).collect()
        }
        (Verdict::Resolved { details, .. }, [witness, ..]) => {
            vec![format!("{} · for {}", declaration(witness), one_line(&details.concat(), MAX_SENTENCE))]
        }
    }
}

/// Where a declaration comes from. A project's file has its folder too, since the cause may be a header's namesake.
fn origin(declared: &Declared, sources: &Sources) -> String {
    match declared.site.map(|site| (sources.name(site.file), sources.place(site))) {
        Some((FileName::Path(real), place)) if declared.author == Author::Written && real.starts_with(sources.base) => {
            format!("{}:{}", place.path, place.line)
        }
        _ => words::origin(declared, sources),
    }
}

impl FlagFile {
    /// The flags that only one text has, or those of them that name a macro.
    fn edit(&self, name: Option<&str>) -> (Place, String) {
        let split = |text: &'_ str| {
            Vec::from_iter(text.split(|it: char| it.is_whitespace() || "\",[]".contains(it)).map(str::to_owned))
        };
        let [old, new] = self.texts.each_ref().map(|text| split(text));
        let only = |own: &[String], other: &[String]| {
            let mut seen = rustc_hash::FxHashSet::from_iter(other);
            let is_about =
                |word: &&String| name.map_or(word.starts_with('-') || word.contains('/'), |it| word.contains(it));
            let words = own.iter().filter(is_about).filter(|&word| seen.insert(word));
            Vec::from_iter(words.take(8).cloned())
        };
        let (removed, added) = (only(&old, &new), only(&new, &old));
        let quote = |words: &[String]| format!("`{}`", clip(&words.join(" "), MAX_EXCERPT));
        let summary = match (&removed[..], &added[..]) {
            ([], []) => "changed the flags".to_owned(),
            ([], _) => format!("added {}", quote(&added)),
            (_, []) => format!("removed {}", quote(&removed)),
            _ => format!("changed {} to {}", quote(&removed), quote(&added)),
        };
        let (text, word) = added.first().map_or((&self.texts[0], removed.first()), |word| (&self.texts[1], Some(word)));
        let before = &text[..word.and_then(|word| text.find(word)).unwrap_or(0)];
        let line = before.matches('\n').count() as u32 + 1;
        let column = before.chars().rev().take_while(|&it| it != '\n').count() as u32 + 1;
        let end_column = column + word.map_or(0, |word| word.chars().count() as u32);
        (Place { path: self.path.clone(), line, column, end_line: line, end_column }, summary)
    }
}

impl std::fmt::Display for Heading {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.place.iter().try_for_each(|place| write!(f, "{place}: "))?;
        f.write_str(&self.summary)
    }
}

/// The changes of one cause, in order. The colour codes are dropped by the output stream where they are not wanted.
pub fn text(entries: &[&Entry]) -> String {
    let mut groups = Vec::from_iter(entries.chunk_by(|a, b| (a.kind, &a.meanings) == (b.kind, &b.meanings)));
    groups.sort_by_key(|group| &group[0].place);
    let mut text = entries.first().map(|it| format!("{BOLD}{}{BOLD:#}\n", it.cause)).unwrap_or_default();
    for group in groups {
        let subject = uses(group.len(), group.iter().all(|it| it.is_call));
        _ = writeln!(text, "\n  {}", sentence(group[0].kind, &subject, group.len() == 1));
        for ((label, style), lines) in SIDES.iter().zip(&group[0].meanings) {
            _ = writeln!(text, "    {style}{label}{style:#}  {}", lines.join("\n         "));
        }
        let rows = Vec::from_iter(group.iter().map(|it| format!("{}: {}", it.place, it.text)));
        let width = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0).min(MAX_EXCERPT);
        for (row, Entry { costs, .. }) in rows.iter().zip(group) {
            _ = match costs.is_empty() {
                true => writeln!(text, "    {row}"),
                false => writeln!(text, "    {row:width$}   {DIM}{costs}{DIM:#}"),
            };
        }
    }
    text + "\n"
}

/// What a declaration does to a use, which is what the uses under one code lens have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// The use has come to the declaration from this other one.
    Takes(String),
    Ambiguous,
    Other(ChangeKind),
}

impl Effect {
    pub fn of(change: &Change, edit: FileRange) -> Effect {
        let is_edit = |site: FileRange| site.file == edit.file && edit.range.contains_range(site.range);
        match (change.kind, &change.meanings[1].verdict, &change.meanings[0].brief) {
            (ChangeKind::NewError, Verdict::Error { code: "ambiguous", .. }, _) => Effect::Ambiguous,
            (ChangeKind::Overload | ChangeKind::Variable, Verdict::Resolved { chosen: Some(it), .. }, Some(old))
                if it.site.is_some_and(is_edit) =>
            {
                // Overloads that differ only in their results need their whole signatures.
                let old = match &change.meanings[0].verdict {
                    Verdict::Resolved { chosen: Some(whole), .. } if change.meanings[1].brief.as_ref() == Some(old) => {
                        &whole.signature
                    }
                    _ => old,
                };
                Effect::Takes(one_line(old, MAX_EXPRESSION))
            }
            (kind, ..) => Effect::Other(kind),
        }
    }

    pub fn title(&self, count: usize, are_calls: bool) -> String {
        let uses = uses(count, are_calls);
        match self {
            Effect::Takes(old) => format!("takes {uses} from `{old}`"),
            Effect::Ambiguous => format!("makes {uses} ambiguous"),
            Effect::Other(ChangeKind::Overload) => format!("changes the overload of {uses}"),
            Effect::Other(ChangeKind::Variable) => format!("changes the variable of {uses}"),
            Effect::Other(ChangeKind::Conversion) => format!("changes a conversion in {uses}"),
            Effect::Other(ChangeKind::Binding) => format!("changes a type binding in {uses}"),
            Effect::Other(ChangeKind::Witness) => format!("changes a witness in {uses}"),
            Effect::Other(ChangeKind::NewError) => format!("breaks {uses}"),
            Effect::Other(ChangeKind::NoError) => format!("mends {uses}"),
        }
    }
}

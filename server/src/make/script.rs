//! Rewrites a shell script so that it changes nothing.
//!
//! Each command goes through a function of run.sh, each output goes to /dev/null, and each loop is bounded. All else
//! stays, so the shell still expands the words and follows `cd`, `if`, `case` and `for`.

/// These words are followed by a command.
const OPENERS: [&str; 11] = ["!", "{", "}", "if", "then", "elif", "else", "fi", "do", "done", "esac"];

/// These builtins change only the shell's own state, and some would not work from within a function.
const BUILTINS: [&str; 16] = [
    ":", "[", "break", "continue", "exit", "export", "false", "local", "popd", "read", "return", "set", "shift",
    "true", "unset", "wait",
];

const BLANKS: [char; 2] = [' ', '\t'];
const MAX_NESTING: usize = 64;

/// `None` if the script uses syntax that is not known here, such as a here-document.
pub fn disarm(text: &str) -> Option<String> {
    disarm_nested(text, 0)
}

fn disarm_nested(text: &str, depth: usize) -> Option<String> {
    let mut scanner = Scanner { rest: text, depth };
    scanner.commands().filter(|_| scanner.rest.is_empty())
}

/// What the next word is.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Command,
    /// The name of a command, after an assignment or a redirection. It cannot be a reserved word.
    Name,
    Argument,
    LoopVariable,
    AfterLoopVariable,
    CaseSubject,
    CaseIn,
    Pattern,
}

struct Scanner<'a> {
    rest: &'a str,
    depth: usize,
}

impl Scanner<'_> {
    /// Reads to the end, or to a `)` that closes nothing.
    fn commands(&mut self) -> Option<String> {
        let (mut out, mut position) = (String::new(), Position::Command);
        loop {
            self.skip_blanks();
            let is_pattern = position == Position::Pattern;
            if self.rest.is_empty() || self.rest.starts_with(')') && !is_pattern {
                return Some(out);
            } else if self.rest.starts_with('#') {
                self.rest = self.rest.trim_start_matches(|it| it != '\n');
            } else if is_pattern && let Some(mark) = self.eat(&["(", "|", "\n", ")"]) {
                out += mark;
                position = if mark == ")" { Position::Command } else { position };
            } else if let Some(redirection) = self.redirection() {
                out += &redirection?;
                position = if position == Position::Command { Position::Name } else { position };
            } else if let Some(mark) = self.eat(&[";;", "&&", "||", ";", "|&", "|", "&", "\n"]) {
                // A command in the background could outlive the script.
                out += if mark == "&" { ";" } else { mark };
                position = if mark == ";;" { Position::Pattern } else { Position::Command };
            } else if self.eat(&["("]).is_some() {
                out += &format!("( {}", self.substitution()?);
                position = Position::Command;
            } else {
                let word = self.word()?;
                self.skip_blanks();
                let (before, after, next) = if position == Position::Command && self.eat(&["()"]).is_some() {
                    ("analyzer_function_", "()", Position::Command)
                } else {
                    treatment(&word, position)
                };
                out.extend([before, &word, after]);
                position = next;
            }
            out.push(' ');
        }
    }

    /// `None` if no redirection is next, and `Some(None)` if an unknown one is.
    fn redirection(&mut self) -> Option<Option<String>> {
        let start = self.rest;
        self.rest = start.trim_start_matches(|it: char| it.is_ascii_digit());
        let descriptor = &start[..start.len() - self.rest.len()];
        let Some(operator) = self.eat(&["<<", "<>", "<&", "<", ">>", ">|", ">&", ">", "&>>", "&>"]) else {
            self.rest = start;
            return None;
        };
        self.skip_blanks();
        Some(self.word().filter(|_| operator != "<<").map(|target| match operator {
            ">&" | "<&" if target == "-" || target.parse::<u8>().is_ok() => format!("{descriptor}{operator}{target}"),
            "<" => format!("{descriptor}<{target}"),
            "<>" | "<&" => format!("{descriptor}</dev/null"),
            _ => format!("{descriptor}>/dev/null"),
        }))
    }

    fn word(&mut self) -> Option<String> {
        self.text(" \t\n;&|<>()", false).filter(|word| !word.is_empty())
    }

    /// Copies text up to one of the `ends`, with the commands that it substitutes disarmed.
    fn text(&mut self, ends: &str, is_quoted: bool) -> Option<String> {
        let mut out = String::new();
        while self.rest.starts_with(|it| !ends.contains(it)) {
            match self.next()? {
                '\\' => match self.next()? {
                    '\n' => {}
                    escaped => out.extend(['\\', escaped]),
                },
                '\'' if !is_quoted => {
                    let quoted;
                    (quoted, self.rest) = self.rest.split_once('\'')?;
                    out.extend(["'", quoted, "'"]);
                }
                // Shells disagree on what a quote means in "${name:-'text'}", and on where $'text' ends.
                '\'' if ends == "}" => return None,
                '$' if !is_quoted && self.rest.starts_with('\'') => return None,
                '"' => out += &format!("\"{}", self.enclosed("\"", true)?),
                '`' => out += &format!("$( {} )", self.backquoted(is_quoted)?),
                '$' if self.eat(&["{"]).is_some() => out += &format!("${{{}", self.enclosed("}", is_quoted)?),
                '$' if self.eat(&["(("]).is_some() => out += &format!("$(({}", self.arithmetic()?),
                '$' if self.eat(&["("]).is_some() => out += &format!("$( {}", self.substitution()?),
                other => out.push(other),
            }
        }
        Some(out)
    }

    /// Copies text up to and with its closing mark.
    fn enclosed(&mut self, end: &'static str, is_quoted: bool) -> Option<String> {
        Some(self.nested(|scanner| scanner.text(end, is_quoted))? + self.eat(&[end])?)
    }

    /// Copies commands up to and with their `)`.
    fn substitution(&mut self) -> Option<String> {
        Some(self.nested(Scanner::commands)? + self.eat(&[")"])?)
    }

    fn arithmetic(&mut self) -> Option<String> {
        Some(self.nested(|scanner| scanner.text("()", true))? + self.eat(&["))"])?)
    }

    fn backquoted(&mut self, is_quoted: bool) -> Option<String> {
        let mut inner = String::new();
        loop {
            match self.next()? {
                '`' => return disarm_nested(&inner, self.depth + 1),
                '\\' => match self.next()? {
                    escaped @ ('`' | '$' | '\\') => inner.push(escaped),
                    '"' if is_quoted => inner.push('"'),
                    other => inner.extend(['\\', other]),
                },
                other => inner.push(other),
            }
        }
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        self.depth += 1;
        let text = if self.depth < MAX_NESTING { read(self) } else { None };
        self.depth -= 1;
        text
    }

    fn skip_blanks(&mut self) {
        while let Some(rest) = self.rest.strip_prefix(BLANKS).or_else(|| self.rest.strip_prefix("\\\n")) {
            self.rest = rest;
        }
    }

    fn eat(&mut self, marks: &[&'static str]) -> Option<&'static str> {
        let mark = marks.iter().find(|&mark| self.rest.starts_with(mark))?;
        self.rest = &self.rest[mark.len()..];
        Some(mark)
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }
}

/// What to put before and after a word, and the position of the word that follows.
fn treatment(word: &str, position: Position) -> (&'static str, &'static str, Position) {
    let next = match (position, word) {
        (Position::Command, "while") => return ("", " analyzer_may_loop &&", Position::Command),
        (Position::Command, "until") => return ("", " ! analyzer_may_loop ||", Position::Command),
        (Position::Command, "for") => Position::LoopVariable,
        (Position::Command, "case") => Position::CaseSubject,
        (Position::Command, _) if OPENERS.contains(&word) => Position::Command,
        (Position::Command | Position::Name, _) if assignment(word).is_some() => Position::Name,
        (Position::Command | Position::Name, _) if BUILTINS.contains(&word) => Position::Argument,
        (Position::Command | Position::Name, _) => return ("analyzer_run ", "", Position::Argument),
        (Position::LoopVariable, _) => Position::AfterLoopVariable,
        (Position::AfterLoopVariable, "do") | (Position::Pattern, "esac") => Position::Command,
        (Position::AfterLoopVariable | Position::Argument, _) => Position::Argument,
        (Position::CaseSubject, _) => Position::CaseIn,
        (Position::CaseIn | Position::Pattern, _) => Position::Pattern,
    };
    ("", "", next)
}

/// The name and the value of a word such as `LANG=C`.
pub fn assignment(word: &str) -> Option<(&str, &str)> {
    let is_name = |name: &str| {
        name.starts_with(|it: char| !it.is_ascii_digit())
            && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
    };
    word.split_once('=').filter(|(name, _)| is_name(name))
}

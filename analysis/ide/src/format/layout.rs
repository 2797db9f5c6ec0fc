//! Gives each line its column, from its role and the columns of the lines above it.
//!
//! A line is either *placed*, at a fixed distance from another, or *carried*: it moves as far as another has, and so
//! keeps its author's alignment. Where programmers differ, as on `case`, the old columns tell which way is meant.

use super::lines::{Conditional, Line, Start, advance};
use super::roles::{BlockKind, Entry, FILE, Role, Roles};
use super::style::{Indent, Style};

/// `None` for a line that keeps its indentation.
pub fn indents(lines: &[Line], roles: &Roles, old: Style, new: Style) -> Vec<Option<Indent>> {
    let mut next_code = vec![None; lines.len() + 1];
    for number in (0..lines.len()).rev() {
        next_code[number] = roles.of_line[number].map(|role| (number, role)).or(next_code[number + 1]);
    }
    let column = |line: Option<usize>| line.map(|line| lines[line].column);
    let is_indented = roles.blocks[FILE + 1..]
        .iter()
        .any(|it| it.kind == BlockKind::Plain && column(it.first_entry) > column(it.owner));
    let mut layout = Layout {
        lines,
        roles,
        old,
        new,
        is_indented,
        columns: Vec::new(),
        branches: Vec::new(),
        comment: Columns::default(),
        is_trailing: false,
    };
    (0..lines.len()).map(|number| layout.line(number, next_code[number])).collect()
}

#[derive(Clone, Copy, Default)]
struct Columns {
    old: usize,
    new: usize,
    /// The new column that the lines under this one count from. A label stands to the left of it.
    level: usize,
    /// The levels of this that open conditionals add.
    steps: usize,
}

impl Columns {
    fn old_level(self) -> usize {
        (self.old + self.level).saturating_sub(self.new)
    }

    /// Where another line goes if it moves with this one.
    fn carry(self, old: usize) -> usize {
        (old + self.new).saturating_sub(self.old)
    }
}

/// An `#if` that is open.
struct Branch {
    line: usize,
    /// How many of the open branches, this one included, indent what they hold.
    steps: usize,
}

struct Layout<'a> {
    lines: &'a [Line<'a>],
    roles: &'a Roles,
    old: Style,
    new: Style,
    /// Whether the author indents at all. If not, a flat block is no choice.
    is_indented: bool,
    /// The columns of the lines so far.
    columns: Vec<Columns>,
    branches: Vec<Branch>,
    /// Where the last comment starts.
    comment: Columns,
    /// Whether that comment ends the last line, and follows code or carries on a comment that does.
    is_trailing: bool,
}

impl Layout<'_> {
    /// `next` is the first line from this one on that has a role.
    fn line(&mut self, number: usize, next: Option<(usize, Role)>) -> Option<Indent> {
        let (line, old) = (&self.lines[number], self.lines[number].column);
        let closed = line.conditional.filter(|&it| it != Conditional::If).and_then(|_| self.branches.pop());
        let (next_line, role) = next.unwrap_or((usize::MAX, Role::Closer { block: FILE }));
        let is_level = self.lines.get(next_line).is_some_and(|next| next.start == Start::Code && next.column == old);
        let is_hanging = line.start == Start::Comment && self.is_trailing && old >= self.comment.old && !is_level;
        let place = match line.start {
            Start::Blank | Start::Fixed => Place::Kept,
            Start::InComment(_) => Place::Carried(self.comment.carry(old)),
            Start::InMacroCall { first, bracket } => {
                self.continuation(old, first, bracket, line.content.starts_with([')', ']', '}']))
            }
            Start::Directive => self.directive(old, closed.as_ref(), role),
            Start::Code if next_line == number => self.code(old, role),
            Start::Comment if is_hanging => match self.before(old, true, Entry::Plain, role) {
                place @ Place::At { column, .. } if column == self.comment.carry(old) => place,
                _ => Place::Carried(self.comment.carry(old)),
            },
            Start::Comment if old == 0 && is_disabled_code(line.content) => Place::Kept,
            Start::Comment => self.before(old, is_level, Entry::Plain, role),
            Start::Code => self.before(old, is_level, Entry::Guard, role),
        };
        let (new, level, indent) = match place {
            Place::Kept => (old, old, None),
            Place::At { column, level } => (column, level, Some(self.new.spell(column, column))),
            Place::Carried(column) => (column, column, self.spell_carried(line, column)),
        };
        let steps = self.steps_before(number);
        self.columns.push(Columns { old, new, level, steps });
        if line.conditional.is_some_and(|it| it != Conditional::Endif) {
            self.branches.push(Branch { line: number, steps: steps + usize::from(self.indents_branch(number, role)) });
        }
        if let Some(offset) = line.last_comment {
            let [old, new] = [old, new].map(|start| advance(start, &line.content[..offset], self.new.tab_width));
            self.comment = Columns { old, new, ..Columns::default() };
        } else if line.start == Start::Fixed {
            self.comment = Columns::default();
        }
        self.is_trailing = line.last_comment.is_some_and(|offset| offset > 0 || is_hanging);
        indent
    }

    /// The columns of a line that others count from. A conditional that has since ended indents no longer.
    fn anchor(&self, line: usize) -> Columns {
        let columns = self.columns.get(line).copied().unwrap_or_default();
        let ended = columns.steps.saturating_sub(self.steps_before(line));
        Columns { level: columns.level.saturating_sub(ended * self.new.unit), ..columns }
    }

    fn code(&self, old: usize, role: Role) -> Place {
        match role {
            Role::Entry { block, kind } => {
                let level = self.entry_level(block);
                Place::At { column: self.outdented(old, block, kind, level), level }
            }
            Role::Closer { block } => {
                let block = &self.roles.blocks[block];
                let owner = block.owner.map(|owner| self.anchor(owner));
                Place::at(
                    owner.map_or(0, |owner| if block.kind == BlockKind::OfCase { owner.new } else { owner.level }),
                )
            }
            Role::Body { owner } => Place::at(self.anchor(owner).level + self.new.unit),
            Role::Clause { owner } => Place::at(self.anchor(owner).level),
            Role::Continuation { statement, bracket, may_be_flush } => {
                self.continuation(old, statement, bracket, may_be_flush)
            }
        }
    }

    fn entry_level(&self, block: usize) -> usize {
        let block = &self.roles.blocks[block];
        let steps = (self.steps_before(usize::MAX) - self.steps_before(block.opened)) * self.new.unit;
        let Some(owner) = block.owner.map(|owner| self.anchor(owner)) else { return steps };
        let depth = |line: Option<usize>| line.map(|line| self.lines[line].column.saturating_sub(owner.old_level()));
        let levels = match block.kind {
            BlockKind::OfCase => 0,
            BlockKind::Linkage if depth(block.first_entry) == Some(0) => 0,
            BlockKind::Forall if depth(block.first_entry) == Some(0) && self.is_indented => 0,
            _ if depth(block.first_case) >= Some(self.old.unit) => 2,
            _ => 1,
        };
        owner.level + levels * self.new.unit + steps
    }

    /// The column of an entry that may stand to the left of its level.
    fn outdented(&self, old: usize, block: usize, kind: Entry, level: usize) -> usize {
        let block = &self.roles.blocks[block];
        let anchor = block.owner.map(|owner| self.anchor(owner)).unwrap_or_default();
        let (owner, whole) = match block.kind {
            BlockKind::OfCase => {
                (anchor.old_level().saturating_sub(self.old.unit), level.saturating_sub(self.new.unit))
            }
            _ => (anchor.old_level(), level.saturating_sub(self.new.unit).max(anchor.level)),
        };
        let depth = |line: Option<usize>| line.map(|line| self.lines[line].column.saturating_sub(owner));
        let half = level.min(whole + self.new.half());
        // The old column of the level before the entry's. A `case` or an `#if` may have added levels.
        let outer = owner + whole.saturating_sub(anchor.level) / self.new.unit * self.old.unit;
        let is_flat = depth(block.first_entry) == Some(0);
        match kind {
            Entry::Case => match depth(block.first_case) {
                Some(0) if is_flat => half,
                Some(depth) if (1..self.old.unit).contains(&depth) => half,
                _ => whole,
            },
            Entry::Label if is_flat || old > outer && old < outer + self.old.unit => half,
            Entry::Label if old == 0 => 0,
            Entry::Label if old <= outer => whole,
            // Cforall's own style marks exits with half a tab. Among spaces, that is as likely to be a slip.
            Entry::Guard if self.keeps_tabs() && old == outer + self.old.half() => half,
            _ => level,
        }
    }

    /// A line that its author has indented keeps its distance from the start of its statement.
    fn continuation(&self, old: usize, statement: usize, bracket: usize, may_be_flush: bool) -> Place {
        let (statement, bracket) = (self.anchor(statement), self.anchor(bracket));
        if old > statement.old {
            Place::Carried(statement.carry(old))
        } else if may_be_flush {
            Place::at(bracket.new.min(bracket.level))
        } else {
            Place::at(bracket.level + self.new.unit)
        }
    }

    /// A comment, or a macro call that gives nothing, goes with the code after it. `is_level` says that it did so.
    fn before(&self, old: usize, is_level: bool, kind: Entry, next: Role) -> Place {
        match next {
            Role::Entry { .. } if is_level => self.code(old, next),
            Role::Entry { block, .. } | Role::Closer { block } => self.code(old, Role::Entry { block, kind }),
            _ => self.code(old, next),
        }
    }

    /// A directive that stands to the left of the code around it stays there.
    fn directive(&self, old: usize, opener: Option<&Branch>, next: Role) -> Place {
        match (opener, next) {
            _ if old == 0 => Place::Kept,
            (Some(opener), _) => Place::at(self.columns[opener.line].new),
            (_, Role::Entry { block, .. } | Role::Closer { block }) => {
                let owner = self.roles.blocks[block].owner.map(|owner| self.anchor(owner));
                let outdented = owner.filter(|owner| old < owner.old_level() + self.old.unit).map(|it| it.carry(old));
                Place::at(self.entry_level(block).min(outdented.unwrap_or(usize::MAX)))
            }
            _ => self.code(old, next),
        }
    }

    /// Whether the conditional directive on this line is placed like code, and has its branch further in.
    fn indents_branch(&self, number: usize, next: Role) -> bool {
        let (Role::Entry { block, .. } | Role::Closer { block }) = next else { return false };
        let directive = self.columns[number];
        let first = (number + 1..self.lines.len()).find(|&line| self.lines[line].start != Start::Blank);
        directive.new == self.entry_level(block) && first.is_some_and(|first| self.lines[first].column > directive.old)
    }

    /// The levels that the open conditionals above a line add.
    fn steps_before(&self, line: usize) -> usize {
        let above = &self.branches[..self.branches.partition_point(|branch| branch.line < line)];
        above.last().map_or(0, |branch| branch.steps)
    }

    fn keeps_tabs(&self) -> bool {
        self.old.is_all_tabs() && self.new.is_all_tabs()
    }

    /// Among tabs, the spaces that the author aligned with stay spaces.
    fn spell_carried(&self, line: &Line, column: usize) -> Option<Indent> {
        if !self.keeps_tabs() {
            return Some(self.new.spell(column, column));
        }
        let spaces = line.indent.len() - line.indent.trim_end_matches(' ').len();
        (column != line.column).then(|| self.new.spell(column, column.saturating_sub(spaces)))
    }
}

enum Place {
    Kept,
    At { column: usize, level: usize },
    Carried(usize),
}

impl Place {
    fn at(column: usize) -> Place {
        Place::At { column, level: column }
    }
}

/// Whether a comment at the margin was made by putting `//` before a line of code, which kept its indentation.
fn is_disabled_code(comment: &str) -> bool {
    comment
        .strip_prefix("//")
        .is_some_and(|rest| rest.starts_with(['\t', '#']) || rest.starts_with("  ") || rest.starts_with(" \t"))
}

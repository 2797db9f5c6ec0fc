//! How a level of indentation is spelled: as the user asks, and otherwise as the file already does.

use std::fmt;

use super::lines::{Line, Start};
use super::roles::{Entry, Role, Roles};

/// Cforall's own sources are written with tabs of this width.
const TAB_WIDTH: usize = 4;
const MAX_WIDTH: usize = 16;

/// What an editor or a project asks for. The file's own style decides what it leaves open.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Options {
    pub uses_tabs: Option<bool>,
    /// The columns of one level.
    pub indent_size: Option<usize>,
    pub tab_width: Option<usize>,
    /// Whether to remove white space at the ends of lines, which is the default.
    pub trims_lines: Option<bool>,
    /// Whether to remove blank lines at the end of the file.
    pub trims_end: Option<bool>,
    pub ends_with_newline: Option<bool>,
}

impl Options {
    pub(super) fn tab_columns(self) -> usize {
        valid(self.tab_width).unwrap_or(TAB_WIDTH)
    }
}

fn valid(width: Option<usize>) -> Option<usize> {
    width.filter(|&width| width > 0).map(|width| width.min(MAX_WIDTH))
}

#[derive(Clone, Copy)]
pub struct Style {
    pub uses_tabs: bool,
    /// The columns of one level.
    pub unit: usize,
    pub tab_width: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Indent {
    pub tabs: usize,
    pub spaces: usize,
}

impl fmt::Display for Indent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", "\t".repeat(self.tabs), " ".repeat(self.spaces))
    }
}

impl Style {
    /// The style that the file has, and the one that it is to have.
    pub fn choose(options: Options, lines: &[Line], roles: &Roles) -> (Style, Style) {
        let (size, tab_width) = (valid(options.indent_size), options.tab_columns());
        let tabs = Style { uses_tabs: true, unit: tab_width, tab_width };
        let own = tabs.of_file(lines, roles);
        let uses_tabs = options.uses_tabs.or(own.map(|own| own.uses_tabs)).unwrap_or_else(|| has_more_tabs(lines));
        let own_unit = own.filter(|own| own.uses_tabs == uses_tabs).map(|own| own.unit);
        let new = Style { uses_tabs, unit: size.or(own_unit).unwrap_or(tab_width), tab_width };
        // Where a tab is two levels, as in GNU's style, a line with a tab does not show the width of one.
        let is_mixed = |own: &Style| own.uses_tabs && uses_tabs && !new.is_all_tabs();
        (own.filter(|own| !is_mixed(own)).unwrap_or(new), new)
    }

    /// Each entry of a block votes for the step by which it is indented.
    fn of_file(self, lines: &[Line], roles: &Roles) -> Option<Style> {
        let (mut tabs, mut steps) = (0, [0; MAX_WIDTH + 1]);
        let mut last_conditional = None;
        for (number, (line, role)) in lines.iter().zip(&roles.of_line).enumerate() {
            last_conditional = line.conditional.map_or(last_conditional, |_| Some(number));
            let Some(Role::Entry { block, kind: Entry::Plain | Entry::Guard }) = *role else { continue };
            let block = &roles.blocks[block];
            // The entries under a `case` or an `#if` may be two steps in.
            let is_plain = block.first_case.is_none() && last_conditional < Some(block.opened);
            let Some(owner) = block.owner.filter(|_| is_plain && line.start == Start::Code) else { continue };
            let step = line.column.saturating_sub(lines[owner].column);
            if line.indent.contains('\t') {
                tabs += 1;
            } else if let Some(votes) = steps.get_mut(step).filter(|_| step > 0) {
                *votes += 1;
            }
        }
        let spaces: usize = steps.iter().sum();
        let unit = (1..=MAX_WIDTH).max_by_key(|&step| (steps[step], step == TAB_WIDTH, MAX_WIDTH - step))?;
        if spaces > tabs { Some(Style { uses_tabs: false, unit, ..self }) } else { (tabs > 0).then_some(self) }
    }

    /// Whether each level is one tab.
    pub fn is_all_tabs(self) -> bool {
        self.uses_tabs && self.unit == self.tab_width
    }

    /// Half a level. Within a tab it is two spaces, however wide the tab is shown.
    pub fn half(self) -> usize {
        if self.uses_tabs { (self.unit / 2).min(2) } else { self.unit / 2 }
    }

    /// With tabs as far as a column, and then spaces.
    pub fn spell(self, width: usize, tabs_to: usize) -> Indent {
        let tabs = if self.uses_tabs { width.min(tabs_to) / self.tab_width } else { 0 };
        Indent { tabs, spaces: width - tabs * self.tab_width }
    }
}

/// A file without blocks shows its style only in the lines that it continues.
fn has_more_tabs(lines: &[Line]) -> bool {
    let count = |blank| lines.iter().filter(|line| line.start == Start::Code && line.indent.starts_with(blank)).count();
    count('\t') >= count(' ')
}

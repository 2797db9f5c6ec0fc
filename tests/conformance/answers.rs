//! Reads a file of recorded answers.

#[derive(Default)]
pub struct Case {
    pub path: String,
    pub flags: String,
    pub rules: Option<String>,
    pub partial: bool,
    pub edits: Vec<Edit>,
    /// Each rejected line with its code.
    pub errors: Vec<(u64, String)>,
    pub uses: Vec<Use>,
}

pub struct Edit {
    pub line: u64,
    pub column: u64,
    pub length: u64,
    pub text: String,
}

pub struct Use {
    pub metric: &'static str,
    pub line: u64,
    pub column: u64,
    /// Empty for a built-in or generated declaration.
    pub places: Vec<String>,
    pub cost: Option<String>,
}

pub fn read(text: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    for row in text.lines() {
        let cells: Vec<_> = row.split('\t').collect();
        let cell = |at: usize| cells.get(at).copied().unwrap_or_default().to_owned();
        let number = |at: usize| cell(at).parse().unwrap();
        if cells[0] == "case" {
            cases.push(Case { path: cell(1), flags: cell(2), ..Case::default() });
            continue;
        }
        let case = cases.last_mut().unwrap();
        match cells[0] {
            "rules" => case.rules = Some(cell(1)),
            "partial" => case.partial = true,
            "edit" => case.edits.push(Edit { line: number(1), column: number(2), length: number(3), text: cell(4) }),
            "error" => case.errors.push((number(1), cell(2))),
            "call" | "name" => {
                let in_full = |place: &str| format!("{}{place}", if place.starts_with(':') { &*case.path } else { "" });
                let places = cell(4).split_terminator(',').map(in_full).collect();
                let metric = if cells[0] == "call" { "calls" } else { "names" };
                let cost = Some(cell(5)).filter(|cost| !cost.is_empty());
                case.uses.push(Use { metric, line: number(1), column: number(2), places, cost });
            }
            other => panic!("unknown row `{other}`"),
        }
    }
    cases
}

//! Any program answers every question, and every range in an answer lies inside its file.

#![no_main]

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use cfa_fuzz::{Files, NAMES, assert_inside, on_a_large_stack};
use cfa_ide::{Account, Analysis, AnalysisHost, Cancelled, Config, FileId, FileRange, Rules, TextRange, TextSize};

/// How many places in a program are asked about.
const PLACES: usize = 3;

/// Each input is an edit of the last, which spares a reading of the prelude. A new host now and then keeps memory flat.
const RUNS_PER_HOST: usize = 200;

thread_local! {
    static HOST: RefCell<(AnalysisHost, usize)> = RefCell::default();
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    HOST.with_borrow_mut(|(host, runs)| {
        *runs += 1;
        if runs.is_multiple_of(RUNS_PER_HOST) {
            *host = AnalysisHost::default();
        }
        on_a_large_stack(|| run(host, input));
    });
});

fn run(host: &mut AnalysisHost, input: &[u8]) {
    let folder = Path::new("/no-such-folder");
    let Files(texts) = Files::new(input);
    let [file, _] = [0, 1].map(|nth| host.set_overlay(&folder.join(NAMES[nth]), confined(&texts[nth])));
    let rules = if input.first().is_some_and(|first| first % 4 == 0) { Rules::Proposal } else { Rules::Compiler };
    host.set_config(file, Arc::new(Config { rules, ..Config::default() }));
    Questions { analysis: host.snapshot(), file }.ask().unwrap();
}

/// Without slashes, an `#include` cannot name a file on the disk.
fn confined(text: &str) -> Arc<str> {
    let letters: String = text.chars().filter(char::is_ascii_alphabetic).collect();
    if letters.contains("include") || letters.contains("import") { text.replace('/', "%").into() } else { text.into() }
}

struct Questions {
    analysis: Analysis,
    file: FileId,
}

impl Questions {
    fn ask(&self) -> Result<(), Cancelled> {
        let Questions { analysis, file } = self;
        let text = analysis.text(*file)?.unwrap();
        let whole = TextRange::up_to(TextSize::of(&*text));
        let diagnostics = analysis.diagnostics(*file)?;
        for diagnostic in &diagnostics {
            self.assert_own(diagnostic.range);
            diagnostic.related.iter().for_each(|related| self.assert_site(related.site));
        }
        analysis.fixes(*file, whole)?.iter().flat_map(|fix| &fix.edits).for_each(|edit| self.assert_own(edit.range));
        analysis.inlay_hints(*file, whole)?.iter().for_each(|hint| self.assert_own(TextRange::empty(hint.offset)));
        analysis.explain(*file, whole)?.iter().for_each(|account| self.assert_account(account));
        analysis.folds(*file)?.iter().for_each(|fold| self.assert_own(fold.range));
        analysis.colours(*file)?.iter().for_each(|coloured| self.assert_own(coloured.range));
        analysis.outline(*file)?.iter().flat_map(|it| [it.range, it.focus]).for_each(|range| self.assert_own(range));
        analysis.summary(*file)?;
        analysis.meanings(*file)?;

        let spread = (1..=PLACES).map(|nth| TextSize::new(text.floor_char_boundary(text.len() * nth / PLACES) as u32));
        let faults = diagnostics.iter().take(PLACES).map(|diagnostic| diagnostic.range.start());
        spread.chain(faults).try_for_each(|offset| self.ask_at(offset))
    }

    fn ask_at(&self, offset: TextSize) -> Result<(), Cancelled> {
        let (analysis, file) = (&self.analysis, self.file);
        analysis.hover(file, offset)?.iter().for_each(|hover| self.assert_own(hover.range));
        analysis.explain(file, TextRange::empty(offset))?.iter().for_each(|account| self.assert_account(account));
        for find in [Analysis::definitions, Analysis::declarations, Analysis::type_definitions] {
            find(analysis, file, offset)?.iter().for_each(|destination| self.assert_site(destination.site));
        }
        analysis.highlights(file, offset)?.iter().for_each(|&(range, _)| self.assert_own(range));
        analysis.selections(file, offset)?.iter().for_each(|&range| self.assert_own(range));
        analysis.renamed(file, offset)?.iter().flatten().for_each(|renamed| self.assert_own(renamed.range));
        analysis.completions(file, offset)?.iter().for_each(|it| self.assert_own(it.edit.range));
        for signature in analysis.signature_help(file, offset)?.into_iter().flat_map(|help| help.signatures) {
            assert!(signature.parameters.into_iter().all(|range| signature.text.get(range).is_some()));
        }
        analysis.keys_at(file, offset)?;
        Ok(())
    }

    fn assert_account(&self, account: &Account) {
        self.assert_own(account.range);
        self.assert_own(account.focus);
        account.candidates.iter().filter_map(|it| it.declaration.site).for_each(|site| self.assert_site(site));
        account.operands.iter().for_each(|operand| self.assert_account(operand));
    }

    #[track_caller]
    fn assert_own(&self, range: TextRange) {
        self.assert_site(FileRange { file: self.file, range });
    }

    #[track_caller]
    fn assert_site(&self, site: FileRange) {
        assert_inside(&self.analysis.text(site.file).unwrap().unwrap(), site.range);
    }
}

//! Checks over every Cforall file in a checkout of the compiler. They need `gcc`:
//!
//! ```text
//! CFA_CHECKOUT=path/to/cforall cargo test --release -p cfa-ide corpus -- --ignored --nocapture
//! ```

use std::process::{Command, Output, Stdio};
use std::string::FromUtf8Error;

use cfa_base::{Db, Prelude};
use cfa_syntax::{Origin, Token, TokenKind};

use super::*;

const FLAGS: [&str; 9] = [
    "-xc",
    "-E",
    "-std=gnu11",
    "-D_GNU_SOURCE",
    "-D__cforall",
    "-D__CFA__",
    "-D__CFORALL__",
    "-D__CFA_DEBUG__",
    "-D__int8_t_defined",
];

struct Corpus {
    project: Project,
    files: Vec<PathBuf>,
    library: [PathBuf; 4],
}

impl Corpus {
    fn open() -> Corpus {
        let root = PathBuf::from(std::env::var_os("CFA_CHECKOUT").expect("CFA_CHECKOUT names the checkout"));
        let root = cfa_base::real_path(root.as_ref());
        let library = ["", "stdhdr", "concurrency", "collections"].map(|name| root.join("libcfa/src").join(name));
        let system = gcc(Command::new("gcc").args(["-dM", "-v", "-"]));
        let report = String::from_utf8(system.stderr).unwrap();
        let folders = report.lines().skip_while(|line| !line.starts_with("#include <...>")).skip(1);
        let folders = folders.map_while(|line| line.strip_prefix(' ')).map(PathBuf::from);
        let config = Config {
            include_folders: library.iter().cloned().chain(folders).collect(),
            predefined: String::from_utf8(system.stdout).unwrap() + "#include <stdbool.h>\n",
            prelude: Prelude::Checkout { builtins: root.join("libcfa/prelude/builtins.c") },
            ..Config::default()
        };
        let mut files = Vec::new();
        collect_files(&root, &mut files);
        files.sort();
        assert!(!files.is_empty(), "no Cforall files under {}", root.display());
        let (host, log) = QueryLog::with_host();
        Corpus { project: Project { host, log, config: Arc::new(config) }, files, library }
    }

    fn configure(&mut self, path: &Path) -> SourceFile {
        let file = SourceFile::at(self.project.db(), path);
        self.project.host.set_config(file.id(self.project.db()), Arc::clone(&self.project.config));
        file
    }
}

fn gcc(command: &mut Command) -> Output {
    command.args(FLAGS).stdin(Stdio::null()).output().expect("gcc runs")
}

fn collect_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        let path = entry.path();
        if entry.file_type().unwrap().is_dir() {
            collect_files(&path, files);
        } else if path.is_file() && path.extension().is_some_and(|it| it == "cfa" || it == "hfa") {
            files.push(path);
        }
    }
}

#[test]
#[ignore = "needs a checkout of the compiler"]
fn every_file_comes_back_from_its_tree() {
    let mut corpus = Corpus::open();
    let mut differing = Vec::new();
    for path in corpus.files.clone() {
        let file = corpus.configure(&path);
        if unit(corpus.project.db(), file).parse.written_text() != cfa_base::read_text(&path).unwrap() {
            differing.push(path);
        }
    }
    println!("{} of {} files come back exactly", corpus.files.len() - differing.len(), corpus.files.len());
    assert_eq!(differing, [""; 0].map(PathBuf::from));
}

#[test]
#[ignore = "needs a checkout of the compiler"]
fn every_file_gives_the_tokens_of_gcc() {
    let mut corpus = Corpus::open();
    let (mut compared, mut tokens, mut differing) = (0, 0, 0);
    for path in corpus.files.clone() {
        let file = corpus.configure(&path);
        let mut command = Command::new("gcc");
        command.args(corpus.library.iter().flat_map(|folder| [Path::new("-I"), folder]));
        let output = gcc(command.args(["-P", "-xc", "-imacros", "stdbool.h"]).arg(&path));
        let db = corpus.project.db();
        let ours = all_tokens(db, unit(db, file));
        if !output.status.success() {
            let sources = unit(db, file).headers.iter().map(|&header| &*header_unit(db, header).source);
            if sources.chain([&*unit(db, file).source]).all(|source| source.problems.is_empty()) {
                println!("{}: only gcc fails: {}", path.display(), String::from_utf8_lossy(&output.stderr));
                differing += 1;
            }
            continue;
        }
        // With no configuration there are no macros, so this only splits gcc's output into tokens.
        let mut plain = AnalysisHost::default();
        let latin1 = |error: FromUtf8Error| error.as_bytes().iter().copied().map(char::from).collect();
        plain.set_overlay(&path, String::from_utf8(output.stdout).unwrap_or_else(latin1).into());
        let theirs = &unit(&plain.db, SourceFile::at(&plain.db, &path)).source.tokens;
        let is_same = |at: usize| ours.get(at).zip(theirs.get(at)).is_some_and(|(a, b)| are_alike(a, b));
        if let Some(at) = (0..ours.len().max(theirs.len())).find(|&at| !is_same(at)) {
            let near = |tokens: &[Token]| tokens.iter().skip(at).take(8).map(|it| it.text).collect::<Vec<_>>();
            println!("{}: {:?}, but gcc has {:?}", path.display(), near(&ours), near(theirs));
            differing += 1;
        }
        compared += 1;
        tokens += theirs.len();
    }
    println!("gcc accepts {compared} of {} files, with {tokens} tokens; {differing} differ", corpus.files.len());
    assert_eq!(differing, 0);
}

fn all_tokens(db: &dyn Db, unit: &Unit<'_>) -> Vec<Token> {
    let mut headers = unit.headers.iter();
    let pieces = unit.source.tokens.iter().map(|token| match token.kind {
        TokenKind::Header => &header_unit(db, *headers.next().unwrap()).source.tokens[..],
        _ => std::slice::from_ref(token),
    });
    pieces.flatten().copied().collect()
}

/// Our `__FILE__` is the real path, where gcc's is as it was spelled, and our `__DATE__` and `__TIME__` are unknown.
fn are_alike(ours: &Token, theirs: &Token) -> bool {
    let content = |token: &Token| token.text.as_str().trim_matches('"');
    let is_computed = ours.kind == TokenKind::String && ours.origin == Origin::MacroBody;
    ours.text == theirs.text
        || is_computed && content(ours).starts_with("??")
        || is_computed && cfa_base::real_path(content(theirs).as_ref()) == Path::new(content(ours))
}

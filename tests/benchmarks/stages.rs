//! Each stage on its own, in process: `cargo bench --bench stages`. It needs no compiler and no checkout.

#[allow(dead_code, reason = "shared with the growth benchmark")]
mod programs;

use std::path::Path;
use std::sync::Arc;

use cfa_ide::{AnalysisHost, FileId};
use cfa_syntax::preprocessor::{Found, Host, NotFound, Preprocessed, Search, preprocess};
use cfa_syntax::{Lexed, TypeNames, parse};
use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};

/// As in the server.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const INCLUDE: &str = "#include \"library.hfa\"\n";

/// A header in the manner of Cforall's library: a stream whose operators macros declare, and many C functions.
fn library() -> String {
    let mut text = "\
forall( S & ) trait stream { void flush( S & ); int put( S &, const char * ); };
struct console; void flush( console & ); int put( console &, const char * ); extern console & sout;
#define PRINTS( T ) forall( S & | stream( S ) ) { S & ?|?( S &, T ); void ?|?( S &, T ); }
PRINTS( char ) PRINTS( int ) PRINTS( long ) PRINTS( double ) PRINTS( const char * )
"
    .to_owned();
    for n in 0..200 {
        text += &format!("// Record {n}.\nstruct record{n} {{ int key; char * name; }};\nPRINTS( record{n} )\n");
        for verb in ["read", "write", "find", "copy", "sort"] {
            text += &format!("extern \"C\" int {verb}{n}( struct record{n} * first, unsigned long count );\n");
        }
    }
    text
}

struct NoFiles;

impl Host for NoFiles {
    fn find(&mut self, _: &Search<'_>) -> Result<Found, NotFound> {
        Err(NotFound::Missing)
    }

    fn lexed(&mut self, _: FileId) -> Arc<Lexed> {
        Arc::default()
    }

    fn file_name(&mut self, _: FileId) -> String {
        String::new()
    }
}

fn expand(lexed: &Arc<Lexed>) -> Preprocessed {
    preprocess(&mut NoFiles, FileId(0), Arc::clone(lexed), Arc::default())
}

fn syntax(criterion: &mut Criterion) {
    let text: Arc<str> = (library() + &programs::statements(1000)).into();
    let lexed = Arc::new(Lexed::new(Arc::clone(&text)));
    let Preprocessed { tokens, raw_trivia, .. } = expand(&lexed);
    let parsed = || parse(&text, &tokens, &raw_trivia, TypeNames::default(), |_, names| names.clone());
    assert_eq!(parsed().problems(), []);

    let mut group = criterion.benchmark_group("syntax");
    group.throughput(Throughput::Bytes(text.len() as u64));
    group.bench_function("lexer", |bencher| bencher.iter(|| Lexed::new(Arc::clone(&text))));
    group.bench_function("preprocessor", |bencher| bencher.iter(|| expand(&lexed)));
    group.bench_function("parser", |bencher| bencher.iter(parsed));
}

fn host_with(library: &str) -> AnalysisHost {
    let mut host = AnalysisHost::default();
    host.set_overlay(Path::new("library.hfa"), library.into());
    host
}

fn check(host: &mut AnalysisHost, program: &str) {
    let file = host.set_overlay(Path::new("main.cfa"), format!("{INCLUDE}{program}").into());
    assert_eq!(host.snapshot().diagnostics(file).unwrap().len(), 0);
}

fn analysis(criterion: &mut Criterion) {
    let (library, program) = (library(), programs::statements(1000));
    let after = |program: &str| {
        let mut host = host_with(&library);
        check(&mut host, program);
        host
    };
    let mut group = criterion.benchmark_group("analysis");
    group.bench_function("preamble", |bencher| {
        bencher.iter_batched_ref(|| host_with(&library), |host| check(host, ""), BatchSize::PerIteration);
    });
    group.bench_function("body", |bencher| {
        bencher.iter_batched_ref(|| after(""), |host| check(host, &program), BatchSize::PerIteration);
    });
    let (mut host, mut operators) = (after(&program), ["v500 + 2", "v500 - 2", "v500 / 2"].into_iter().cycle());
    group.bench_function("edit", |bencher| {
        bencher.iter(|| check(&mut host, &program.replace("v500 * 2", operators.next().unwrap())));
    });
}

criterion_group!(benches, syntax, analysis);
criterion_main!(benches);

mod directives;
mod macros;

use super::*;

/// Files by path, the main one first. Headers are searched for in `one/` and then `two/`.
struct Files<'a> {
    files: &'a [(&'a str, &'a str)],
}

impl Host for Files<'_> {
    fn find(&mut self, search: &Search<'_>) -> Result<Found, NotFound> {
        let first = match search.start {
            SearchStart::Quoted(_) => 0,
            SearchStart::Angled => 1,
            SearchStart::Folder(folder) => folder as usize + 1,
        };
        let mut folders = ["", "one/", "two/"].into_iter().zip(0..).skip(first);
        let found = folders.find_map(|(folder, next_folder)| {
            let index = self.files.iter().position(|(path, _)| *path == format!("{folder}{}", search.name))?;
            Some(Found { next_folder: Some(next_folder), ..Found::alone(FileId(index as u32)) })
        });
        found.ok_or(NotFound::Missing)
    }

    fn lexed(&mut self, file: FileId) -> Arc<Lexed> {
        Arc::new(Lexed::new(self.files[file.0 as usize].1.into()))
    }

    fn file_name(&mut self, file: FileId) -> String {
        self.files[file.0 as usize].0.to_owned()
    }
}

/// Also checks that the trivia and the written tokens tile the main file.
fn run(files: &[(&str, &str)]) -> Preprocessed {
    let mut host = Files { files };
    let lexed = host.lexed(FileId(0));
    let output = preprocess(&mut host, FileId(0), lexed, Arc::default());
    let written = output.tokens.iter().filter(|token| token.origin == Origin::Source).map(|token| token.site.range);
    let trivia = crate::trivia(files[0].1, &output.tokens, &output.raw_trivia);
    let mut ranges: Vec<_> = written.chain(trivia.iter().map(|trivia| trivia.range)).collect();
    ranges.sort_by_key(|range| range.start());
    assert_eq!(ranges.into_iter().map(|range| &files[0].1[range]).collect::<String>(), files[0].1);
    output
}

/// The tokens with a space between each two, then a line for each problem.
fn show_files(files: &[(&str, &str)]) -> String {
    let output = run(files);
    let mut shown = output.tokens.iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ");
    for Problem { kind, site, message } in &output.problems {
        shown += &format!("\n{kind:?} at `{}`: {message}", &files[site.file.0 as usize].1[site.range]);
    }
    shown
}

fn show(text: &str) -> String {
    show_files(&[("main.cfa", text)])
}

#[test]
fn any_mixture_of_fragments_tiles_the_file() {
    #[rustfmt::skip]
    const FRAGMENTS: &[&str] = &[
        "\n", "\n", "\r", " ", " ", "\\\n", "(", ")", ",", "f", "f(", "g", "x", "1", "#", "##", "...", "/*", "*/", "//",
        "\"", "'", "\\", "“", "é", "\u{a0}", "R\"(", "<", ">", "?", ":", "/", "defined", "__VA_OPT__(", "__VA_ARGS__",
        "__LINE__", "_Pragma(", "__has_include(", "\n#define f(x,...) ", "\n#define g ", "\n#if ", "\n#else\n",
        "\n#endif\n", "\n#elif ", "\n#include ", "\n#include \"h\"\n", "\n#undef ", "\n#line ",
    ];
    let mut seed = 1_u64;
    let mut text = |length: usize| -> String {
        let mut next = || {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            FRAGMENTS[(seed >> 33) as usize % FRAGMENTS.len()]
        };
        (0..length).map(|_| next()).collect()
    };
    for _ in 0..5000 {
        let files = [("main.cfa", &*text(40)), ("h", &*text(8).replace("\"h\"", ""))];
        for Problem { site, .. } in run(&files).problems {
            assert!(files[site.file.0 as usize].1.get(std::ops::Range::<usize>::from(site.range)).is_some());
        }
    }
}

#[test]
fn pasted_typography_is_named() {
    expect_test::expect![[r#"
        f ( “a b” , 1 – 2 ) ; "open
        Syntax at `“a b”`: `“` is a curly quote; write the straight quote `"`
        Syntax at `–`: `–` is a typographic dash; write the minus sign `-`
        Syntax at `"open`: this string has no closing `"`
        Syntax at ` `: this is a no-break space (U+00A0); write a plain space
        Syntax at `/`: this comment has no closing `*/`"#]]
    .assert_eq(&show("f(\u{a0}“a b”, 1 – 2 );\n#if 0\n\u{a0}don’t 'x\n#endif\n\"open\n/* open"));
}

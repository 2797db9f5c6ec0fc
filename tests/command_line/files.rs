//! Files as people save them.

use crate::support::{DECLARATIONS, Project, program};

/// Every way to save a text that has only Latin-1's characters.
pub fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        latin_1(text),
    ]
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_report() {
    let project = Project::new();
    let main = "#include \"b.hfa\"\n\x0cvoid use( void ) { // é\n\t/* é */ widen( 3, 4 );\n\tpai\\\nnt( 1 );\n}\n";
    let mut reports = Vec::new();
    for (main, header) in savings(main).into_iter().zip(savings(&format!("// ñ\n{DECLARATIONS}"))) {
        project.write("a.cfa", main);
        project.write("b.hfa", header);
        let run = project.run(&["check", "a.cfa", "--format", "json"]);
        assert_eq!(run.codes(), ["ambiguous"]);
        reports.push(run.out + &project.run(&["check", "a.cfa"]).out.replace('\u{fffd}', "é"));
    }
    reports.dedup();
    assert_eq!(reports.len(), 1, "{reports:#?}");
}

#[test]
fn latin_1_in_a_comment_or_a_literal_changes_no_verdict() {
    let project = Project::new();
    let text = "/* é*/ void put( char ), put( const char * ), five( char (*)[5] ); // é\n\
        typeof( \"café\" ) word; void use( void ) { put( 'é' ); put( \"é\" ); five( &word ); put( größe ); }\n";
    let (before, after) = text.split_once("größe").unwrap();
    project.write(
        "a.cfa",
        [b"char gr\xc3\xb6\xc3\x9fe;", &latin_1(before)[..], "größe".as_bytes(), after.as_bytes()].concat(),
    );
    assert_eq!(project.check(&["a.cfa"]), [""; 0]);
}

#[test]
fn latin_1_anywhere_else_is_named() {
    let project = Project::with(&[("café.hfa", "")]);
    for text in ["int größe;", "int\u{a0}x;", "#include \"café.hfa\""] {
        project.write("a.cfa", latin_1(text));
        let run = project.run(&["check", "a.cfa"]);
        assert!(run.code == Some(1) && run.out.contains("UTF-8"), "{run:?}");
    }
}

#[test]
fn names_and_strings_may_be_outside_ascii() {
    let text = "void größe( const char * );\nvoid use( void ) { größe( \"😀\" ); größe( 2.5 ); }\n";
    let run = Project::with(&[("a.cfa", text)]).run(&["check", "a.cfa", "--format", "json"]);
    assert_eq!(run.codes(), ["no-match"]);
    assert!(run.json()["diagnostics"][0]["message"].as_str().unwrap().contains("größe"), "{run:?}");
}

#[test]
fn characters_pasted_from_a_document_are_named() {
    for (statement, name) in [("paint( “red” );", "curly"), ("paint(\u{a0}1 );", "no-break space")] {
        let run = Project::with(&[("a.cfa", &program(statement))]).run(&["check", "a.cfa"]);
        assert!(run.code == Some(1) && run.out.to_lowercase().contains(name), "{run:?}");
    }
}

#[test]
fn control_characters_in_source_never_reach_the_terminal() {
    let project =
        Project::with(&[("a.cfa", "void f( char * );\nvoid g() { f( \"\x1b[2J\u{9b}\x07\", 1 ); f( \"\x1b\" ); }\n")]);
    for arguments in
        [["check", "text"], ["check", "json"], ["check", "sarif"], ["explain", "text"], ["explain", "json"]]
    {
        let run = project.run(&[arguments[0], "a.cfa", "--format", arguments[1]]);
        assert!(run.out.contains("no-match"), "{run:?}");
        assert!(!(run.out + &run.err).contains(|c: char| c.is_control() && c != '\n'), "{arguments:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_or_an_oversized_file_is_refused_without_reading_it() {
    let project = Project::with(&[("a.cfa", "#include \"pipe.hfa\"\n")]);
    assert!(project.command_for("mkfifo".as_ref()).args(["pipe.hfa", "cfa_flags.txt"]).status().unwrap().success());
    std::fs::File::create(project.root.join("huge.cfa")).unwrap().set_len(1 << 30).unwrap();
    let run = project.run(&["check", "pipe.hfa", "huge.cfa", "a.cfa"]);
    for message in ["pipe.hfa: it is a device or a pipe", "cfa_flags.txt is ignored: it is a device", "limit of 32 MiB"]
    {
        assert!(run.err.contains(message), "{run:?}");
    }
    assert!(run.out.contains("a.cfa:1:"), "{run:?}");
}

//! `format`, and through it the rules of indentation.

use std::fs;

use crate::support::Project;

/// Every construct, as the formatter leaves it. With its indentation taken away, it comes back.
const PLAIN: &str = include_str!("format/plain.cfa");
/// The choices that the formatter leaves to the author.
const CHOICES: &str = include_str!("format/choices.cfa");

const FLAT: &str = "void f( void ) {\nreturn; \n}\n";
const INDENTED: &str = "void f( void ) {\n\treturn;\n}\n";

fn read(project: &Project, name: &str) -> String {
    fs::read_to_string(project.root.join(name)).unwrap()
}

/// Also checks that a second run finds nothing to do.
fn formatted_bytes(editorconfig: &str, content: &[u8]) -> Vec<u8> {
    let project = Project::with(&[(".editorconfig", &format!("root = true\n[*.cfa]\n{editorconfig}"))]);
    project.write("a.cfa", content);
    for arguments in [&["format", "a.cfa"][..], &["format", "--check", "a.cfa"]] {
        let run = project.run(arguments);
        assert_eq!(run.code, Some(0), "{run:?}");
    }
    fs::read(project.root.join("a.cfa")).unwrap()
}

fn formatted(editorconfig: &str, text: &str) -> String {
    String::from_utf8(formatted_bytes(editorconfig, text.as_bytes())).unwrap()
}

fn reindented(text: &str, mut indent: impl FnMut(&str) -> String) -> String {
    let line = |line: &str| {
        let content = line.trim_start_matches([' ', '\t']);
        format!("{}{content}\n", indent(&line[..line.len() - content.len()]))
    };
    text.lines().map(line).collect()
}

#[test]
fn indentation_comes_from_the_tree() {
    let flat = reindented(PLAIN, |_| String::new()).replace('\n', " \t\n");
    assert_eq!(formatted("", &flat), PLAIN);
    let with_spaces = reindented(PLAIN, |indent| indent.replace('\t', "    "));
    assert_eq!(formatted("indent_style = space", &flat), with_spaces);
    assert_eq!(formatted("indent_style = tab", &with_spaces), PLAIN);
}

#[test]
fn an_authors_choices_stand() {
    assert_eq!(formatted("", CHOICES), CHOICES);
}

#[test]
fn nothing_is_outdented_past_its_block() {
    let text = format!("#define DECLARE( name ) int name\n{INDENTED}extern \"C\" {{\nint i;\n  DECLARE( j );\n}}\n");
    assert_eq!(formatted("", &text), text.replace("  ", ""));
}

#[test]
fn aligned_lines_move_with_their_statement() {
    let text = "\
void f( int, int );
void g( void ) {
    f( 1, 2 );
/* one
 * two */
          f( 1,   // first
                  // and more
             2 );
    f( 1, 2 );
}
";
    let expected = "\
void f( int, int );
void g( void ) {
    f( 1, 2 );
    /* one
     * two */
    f( 1,   // first
            // and more
       2 );
    f( 1, 2 );
}
";
    assert_eq!(formatted("", text), expected);
}

#[test]
fn macros_strings_and_skipped_branches_stay() {
    let fixed = "  #define TWICE( x ) \\ \n        x; \\\n   x  \n#if 0\n     // why \n  { ( \n#endif\n";
    let text = format!("void f( void ) {{\n{fixed}const char * s = \"a \\\n   b\";\n// c \\\n   d\n}}\n");
    let expected = text.replace("const", "\tconst").replace("// c", "\t// c");
    assert_eq!(formatted("", &text), expected);
}

#[test]
fn a_file_keeps_its_own_style_unless_told() {
    let program = |unit: &str, slip: &str| {
        format!("void f() {{\n{unit}for () {{\n{unit}{unit};\n{unit}}}\n{unit};\n{slip};\n}}\n")
    };
    for unit in ["  ", "   ", "        ", "\t"] {
        assert_eq!(formatted("", &program(unit, " ")), program(unit, unit));
    }
    let cases = [
        ("indent_size = 3", "   "),
        ("indent_style = tab", "\t"),
        ("indent_style = space\nindent_size = tab\ntab_width = 5", "     "),
        ("indent_size = 3\n[a.*]\nindent_size = unset\nowner =", "  "),
        ("[*.c]\nindent_style = tab", "  "),
        ("indent_size = 0", "  "),
    ];
    for (editorconfig, unit) in cases {
        assert_eq!(formatted(editorconfig, &program("  ", "")), program(unit, unit), "{editorconfig}");
    }
    let ends = "trim_trailing_whitespace = false\ninsert_final_newline = true";
    assert_eq!(formatted(ends, "int i; \r\nint j;"), "int i; \r\nint j;\r\n");
}

#[test]
fn the_nearest_editorconfig_wins() {
    let project = Project::with(&[("sub/a.cfa", FLAT), ("own/a.cfa", FLAT), ("own/.editorconfig", "root = true")]);
    project.write(".editorconfig", b"\xef\xbb\xbf# caf\xe9\r\n[*]\r\nindent_style = space\r\nindent_size = 8\r\n");
    project.write("sub/.editorconfig", "[*.{cfa,hfa}]\nindent_size = 1\n");
    assert_eq!(project.run(&["format", "."]).code, Some(0));
    assert_eq!([read(&project, "sub/a.cfa"), read(&project, "own/a.cfa")], [&INDENTED.replace('\t', " "), INDENTED]);

    project.write("own/.editorconfig", "[*]\nindent_style\n");
    let run = project.run(&["format", "own"]);
    assert!(run.code == Some(2) && run.err.contains(".editorconfig:2"), "{run:?}");
}

#[test]
fn every_other_byte_is_kept() {
    let latin1 = |text: &str| text.chars().map(|it| it as u8).collect::<Vec<_>>();
    let little = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let marked = |text: &str| format!("\u{feff}{text} // \u{fffd}").into_bytes();
    for encode in [latin1, little, big, marked] as [fn(&str) -> Vec<u8>; 4] {
        let text = encode(" void f() { // \u{e9}\u{f0}\u{9f} \r\nchar * s = \"\u{ff}\";\t\r  ;\n\x0c\n }");
        let expected = encode("void f() { // \u{e9}\u{f0}\u{9f}\r\n\tchar * s = \"\u{ff}\";\r\t;\n\x0c\n}");
        assert_eq!(formatted_bytes("indent_style = tab", &text), expected);
    }
}

#[cfg(unix)]
#[test]
fn modes_and_links_are_kept() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    let project = Project::with(&[("real/a.cfa", FLAT), ("b.cfa", FLAT), ("right.cfa", INDENTED)]);
    let path = |name: &str| project.root.join(name);
    fs::set_permissions(path("real/a.cfa"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("real/a.cfa", path("link.cfa")).unwrap();
    fs::hard_link(path("b.cfa"), path("real/b.cfa")).unwrap();
    let inodes = || ["real/a.cfa", "right.cfa"].map(|name| path(name).metadata().unwrap().ino());
    let before = inodes();
    assert_eq!(project.run(&["format", "link.cfa", "b.cfa", "right.cfa"]).code, Some(0));
    assert_eq!(["real/a.cfa", "b.cfa", "real/b.cfa"].map(|name| read(&project, name)), [INDENTED; 3]);
    assert!(path("link.cfa").is_symlink());
    assert_eq!(path("real/a.cfa").metadata().unwrap().mode() & 0o777, 0o750);
    assert!(inodes()[0] != before[0] && inodes()[1] == before[1]);
    assert_eq!([&project.root, &path("real")].map(|folder| fs::read_dir(folder).unwrap().count()), [4, 2]);
}

#[test]
fn check_changes_nothing_and_broken_code_is_left_alone() {
    let broken = "void f( void ) {\nint i = ; \n}\n";
    let project = Project::with(&[("a.cfa", FLAT), ("b.cfa", INDENTED), ("broken.cfa", broken)]);
    let run = project.run(&["format", "--check", "a.cfa", "b.cfa"]);
    assert_eq!((run.code, &*run.out), (Some(1), "a.cfa:2: 1 line would change\n"));
    assert_eq!(read(&project, "a.cfa"), FLAT);

    let run = project.run(&["format", ".", "absent.cfa"]);
    assert_eq!((run.code, &*run.out), (Some(2), "a.cfa:2: 1 line changed\n"));
    assert!(run.err.contains("broken.cfa:2:9: the file is left alone") && run.err.contains("absent.cfa"), "{run:?}");
    assert_eq!([read(&project, "a.cfa"), read(&project, "broken.cfa")], [INDENTED, broken]);
}

#[test]
fn any_indentation_settles_in_one_run() {
    let mut random = fastrand::Rng::with_seed(1);
    let project = Project::new();
    let styles =
        ["unset", "tab", "tab\nindent_size = 4\ntab_width = 8", "space\nindent_size = 2", "space\nindent_size = 3"];
    let mut files = Vec::new();
    for (folder, style) in styles.iter().enumerate() {
        project.write(&format!("{folder}/.editorconfig"), format!("[*]\nindent_style = {style}\n"));
        for number in 0..24 {
            let mut slip = |indent: &str| match random.usize(..2 + number) {
                0 => "\t".repeat(random.usize(..3)) + &" ".repeat(random.usize(..9)),
                _ => indent.to_owned(),
            };
            let (name, text) = (format!("{folder}/{number}.cfa"), reindented([PLAIN, CHOICES][number % 2], &mut slip));
            project.write(&name, &text);
            files.push((name, text));
        }
    }
    assert_eq!(project.run(&["format", "."]).code, Some(0));
    let run = project.run(&["format", "--check", "."]);
    assert_eq!((run.code, &*run.out), (Some(0), ""));
    for (name, text) in files {
        assert_eq!(reindented(&read(&project, &name), |_| String::new()), reindented(&text, |_| String::new()));
    }
}

#[test]
fn only_a_files_own_braces_count() {
    let header = "int size;\nvoid f( T t ) {\n\tint values[] = {\n#include \"values.h\"\n\t\t3\n\t};\n}\n";
    let includer =
        "forall( T ) {\n#include \"a.hfa\"\n\tvoid g( T );\n}\nextern \"C\" {\n#include \"b.hfa\"\n\tint i;\n}\n";
    let project = Project::with(&[("a.cfa", includer), ("b.hfa", "int j;\n"), ("values.h", "1,\n2,\n")]);
    project.write("a.hfa", reindented(header, |_| String::new()));
    let run = project.run(&["format", "."]);
    assert_eq!((run.code, &*run.out), (Some(0), "a.hfa:3: 3 lines changed\n"), "{run:?}");
    assert_eq!(read(&project, "a.hfa"), header);
}

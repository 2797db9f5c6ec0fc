use cfa_syntax::TextSize;

use super::*;

#[test]
fn tokens_lead_back_to_what_is_written() {
    let text = "#define TWICE(x) (x) + (x)\nint v = 1 /* c */ * TWICE( a - b );";
    let project = Project::new(&[("main.cfa", text)]);
    let unit = project.unit("main.cfa");
    assert_eq!(unit.source.spelling(3..16), "1 * (a - b) + (a - b)");
    let written = |indexes| unit.source.text(project.db(), indexes);
    assert_eq!(written(3..10), Some("1 /* c */ * TWICE( a - b )"));
    assert_eq!(written(5..16), Some("TWICE( a - b )"));
    assert_eq!(written(6..9), Some("a - b"));
    assert_eq!(written(10..11), Some("TWICE"));
    assert_eq!(written(3..3), None);

    let at = |before: &str| unit.tokens_at(TextSize::new((text.rfind(before).unwrap() + before.len()) as u32));
    assert_eq!([at("a "), at("int v"), at("b )"), at("* TW")], [vec![7, 13], vec![1], vec![16], vec![]]);
}

#[test]
fn a_declaration_is_documented_from_above_or_from_its_line() {
    let header = "\
// A title.

//-----
// Two
/// lines.
int a; // Not this.
int b; // Beside.
int c /* within */;
/** A block
 * with a margin. */
int d;
";
    for header in [header.to_owned(), header.replace('\n', "\r\n"), header.replace('\n', "\r")] {
        let project = Project::new(&[("main.cfa", "#include \"h\""), ("h", &header)]);
        let source = &header_unit(project.db(), project.unit("main.cfa").headers[0]).source;
        let comments = [0, 3, 6, 9].map(|index| source.doc_comment(project.db(), index));
        let expected = [Some("Two\nlines."), Some("Beside."), None, Some("A block\nwith a margin.")];
        assert_eq!(comments.each_ref().map(Option::as_deref), expected);
    }
}

use expect_test::expect;

use super::grammar::TOUR;
use super::*;
use crate::{Element, Leaf};

/// A line for each leaf of the green tree but white space.
fn green_leaves(text: &str) -> String {
    let leaves = parse_text(text).syntax().descendants_with_tokens().filter_map(|element| element.into_token());
    let lines = leaves.filter(|leaf| leaf.kind() != SyntaxKind::Whitespace).map(|leaf| {
        let mark = if RawKind(leaf.green().kind()).is_expanded() { " expanded" } else { "" };
        format!("{:?} {:?}{mark}\n", leaf.kind(), leaf.text())
    });
    lines.collect()
}

#[test]
fn expansions_are_extra_leaves() {
    expect![[r##"
        Directive "#define TWICE( x ) x + x"
        IntKw "int"
        Identifier "?+?"
        LParen "("
        Identifier "S"
        RParen ")"
        Comment "/* sum */"
        Eq "="
        MacroCall "TWICE( 1 )"
        Number "1" expanded
        Plus "+" expanded
        Number "1" expanded
        Semicolon ";"
    "##]]
    .assert_eq(&green_leaves("#define TWICE( x ) x + x\nint ?+?( S ) /* sum */ = TWICE( 1 );\n"));
}

#[test]
fn a_lexeme_is_one_leaf_however_it_is_written() {
    expect![[r##"
        Directive "#define OP +"
        StandardAttribute "[[ /* c */ unused ]]"
        IntKw "int"
        MacroCall "?"
        MacroCall "OP"
        MacroCall "?"
        Identifier "?+?" expanded
        Comma ","
        Identifier "?\\\n-?"
        Semicolon ";"
    "##]]
    .assert_eq(&green_leaves("#define OP +\n[[ /* c */ unused ]] int ?OP?, ?\\\n-?;"));
}

#[test]
fn trivia_stand_outside_the_nodes_beside_them() {
    let root = parse_text("/* a */ int /* b */ x /* c */ ; /* d */").syntax();
    let texts: Vec<_> = root.descendants().skip(1).map(|node| node.text().to_string()).collect();
    assert_eq!(texts, ["int /* b */ x /* c */ ;", "int", "x", "x", "x"]);
}

#[test]
fn a_long_expansion_keeps_its_spelling_but_adds_little_text() {
    let string = format!("\"{}\"", "é".repeat(5000));
    let text = format!("#define S {string}\nchar * s = {};", "S ".repeat(100));
    let parse = parse_text(&text);
    assert!(usize::from(parse.syntax().text_range().len()) < 2 * text.len());
    assert_eq!(parse.root().node().spellings().filter(|spelling| spelling.as_str() == string).count(), 100);
}

/// Collects the leaves under a node, and checks that they make up the tokens of each node.
pub(super) fn collect_leaves(node: Node<'_>, leaves: &mut Vec<Leaf>) {
    let end = |leaves: &[Leaf]| leaves.last().map_or(0, |leaf| leaf.end);
    let start = end(leaves);
    for element in node.elements() {
        match element {
            Element::Node(child) => collect_leaves(child, leaves),
            Element::Leaf(leaf) => {
                assert_eq!(leaf.start, end(leaves));
                leaves.push(leaf);
            }
        }
    }
    assert_eq!(node.tokens(), start..end(leaves), "{node:?}");
}

#[test]
fn nodes_and_leaves_know_their_tokens() {
    let text = format!("{TOUR}\n#define M( x ) x /* c */ + 1\nmain() {{ M( a ); = b; c + ; }} // end");
    let tokens = expand(&text).tokens;
    for parse in [parse_text(&text), parse_header(&tokens, TypeNames::default(), &[])] {
        let mut leaves = Vec::new();
        collect_leaves(parse.root().node(), &mut leaves);
        assert_eq!(parse.root().node().tokens(), 0..tokens.len() as u32);
        for leaf in leaves.iter().filter(|leaf| leaf.end == leaf.start + 1) {
            assert_eq!(leaf.text, tokens[leaf.start as usize].text);
        }
    }
}

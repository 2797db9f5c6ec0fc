use super::grammar::TOUR;
use super::tree::collect_leaves;
use super::*;
use crate::ProblemKind;

fn on_a_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}

fn nest(before: &str, middle: &str, after: &str, depth: usize) -> String {
    format!("{}{middle}{}", before.repeat(depth), after.repeat(depth))
}

#[test]
fn too_deep_costs_one_statement() {
    on_a_large_stack(|| {
        let statements = [
            nest("(", "1", ")", 5000) + ";",
            nest("", "1", " + 1", 5000) + ";",
            nest("", "p", "->next", 5000) + ";",
            nest("a = ", "1;", "", 5000),
            nest("{", "", "}", 5000),
            nest("if ( a ) b; else ", "c;", "", 5000),
            format!("int {};", nest("*", "p", "", 5000)),
            format!("int a = {};", nest("{", "1", "}", 5000)),
            format!("[{}int] {}g();", "int, ".repeat(500), "f(), ".repeat(500)),
        ];
        for statement in statements {
            let parse = parse_text(&format!("void f() {{ {statement} last; }}"));
            let kinds: Vec<_> = parse.problems().iter().map(|problem| problem.kind).collect();
            assert_eq!(kinds, [ProblemKind::TooComplex], "{statement:.40}");
            assert_eq!(lines(last_body(&parse).skip(1)), "ExprStmt(NameExpr(last) ;)\n", "{statement:.40}");
        }
    });
}

#[test]
fn long_is_not_deep() {
    on_a_large_stack(|| {
        let (chain, calls) = (nest("", "sout", " | x", 1000), nest("f( ", "x", " )", 1000));
        let text = format!("int a[] = {{ {} }}; void f() {{ {chain}; {calls}; }}", "1,".repeat(100_000));
        assert_eq!(parse_text(&text).problems(), []);
    });
}

#[test]
fn any_damage_leaves_the_text_whole() {
    let mut seed = 1_usize;
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12_345);
        (seed >> 8) % limit
    };
    for _ in 0..200 {
        let mut text = TOUR[below(TOUR.len())..].to_owned();
        for _ in 0..10 {
            let (at, from) = (below(text.len() + 1), below(TOUR.len() - 8));
            text.replace_range(at..text.len().min(at + below(8)), &TOUR[from..from + below(8)]);
        }
        let parse = parse_text(&text);
        collect_leaves(parse.root().node(), &mut Vec::new());
        for problem in parse.problems() {
            assert!(!problem.message.is_empty() && usize::from(problem.site.range.end()) <= text.len(), "{text}");
        }
    }
}

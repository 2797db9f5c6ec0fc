use super::*;

fn leased(text: &str, lease: &Lease) -> Symbol {
    Interner::new(Some(lease)).intern(text)
}

#[test]
fn leases_one_after_another_use_the_same_numbers() {
    let round = |round| {
        let lease = Lease::default();
        let spellings = Vec::from_iter((0..100).map(|nth| format!("passing_{round}_{nth}")));
        let symbols = Vec::from_iter(spellings.iter().map(|text| leased(text, &lease)));
        assert_eq!(Vec::from_iter(symbols.iter().map(|symbol| symbol.as_str())), spellings);
        symbols
    };
    let numbers: rustc_hash::FxHashSet<Symbol> = (0..100).flat_map(round).collect();
    // Other tests take spare numbers meanwhile.
    assert!(numbers.len() < 5000, "{}", numbers.len());
}

#[test]
fn a_number_that_is_used_again_tells_of_its_new_spelling() {
    let kinds = ["?`passing", "__passing", "_passing", "__passing?"].map(|text| {
        let lease = Lease::default();
        let symbol = leased(text, &lease);
        assert_eq!(symbol.as_str(), text);
        (symbol.is_operator(), symbol.is_reserved())
    });
    assert_eq!(kinds, [(true, false), (false, true), (false, false), (true, true)]);
}

#[test]
fn a_symbol_that_anyone_else_asks_for_outlasts_its_lease() {
    let (lease, other) = (Lease::default(), Lease::default());
    let spellings = ["kept before", "kept after", "kept by another"];
    Symbol::new(spellings[0]);
    let symbols = spellings.map(|text| leased(text, &lease));
    assert_eq!([Symbol::new(spellings[1]), leased(spellings[2], &other)], symbols[1..]);
    drop((lease, other));

    let next = Lease::default();
    (0..1000).for_each(|nth| _ = leased(&format!("newcomer_{nth}"), &next));
    assert_eq!(symbols.map(Symbol::as_str), spellings);
    assert_eq!(spellings.map(Symbol::new), symbols);
}

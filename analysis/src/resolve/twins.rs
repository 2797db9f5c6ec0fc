//! One answer for terms that differ only in the names of their variables, as `a + 1` and `b + 2` do for two `int`s.

use std::sync::Arc;

use smallvec::SmallVec;

use super::budget::FREE_STEPS;
use super::{Goal, Node, Pick, Remarks, Resolved, Term};
use crate::decl::Decl;
use crate::intern::fingerprint;
use crate::scope::Scope;
use crate::weak_table::WeakTable;

/// How many answers with one likeness are tried, newest first.
const TWINS_TRIED: usize = 8;

#[derive(Default)]
pub(super) struct Twins(WeakTable<Resolved, TWINS_TRIED>);

/// All that the resolver makes of a term, with a type in place of each name that means one variable and nothing else.
pub(super) struct Likeness {
    digest: u64,
    /// Of the term itself and what its names stand for, which keeps it apart from its twins.
    pub identity: u64,
    /// By node.
    variables: SmallVec<[Option<Decl>; 16]>,
}

impl Likeness {
    pub fn of(nodes: &[Node], goal: Goal, scope: &Scope) -> Likeness {
        let (mut digest, mut identity, mut variables) = (fingerprint(&goal), 0, SmallVec::new());
        for node in nodes {
            let (meaning, variable) = node.key().map_or((0, None), |key| scope.meaning(key));
            match variable {
                Some(decl) => {
                    (digest, identity) = (fingerprint(&(digest, decl.likeness())), fingerprint(&(identity, meaning)))
                }
                None => digest = fingerprint(&(digest, node, meaning)),
            }
            variables.push(variable);
        }
        Likeness { digest, identity: fingerprint(&(digest, identity)), variables }
    }

    /// The nodes that a twin has too.
    pub fn common<'a>(&self, nodes: &'a [Node]) -> impl Iterator<Item = &'a Node> {
        nodes.iter().zip(&self.variables).filter_map(|(node, variable)| variable.is_none().then_some(node))
    }
}

impl Twins {
    pub fn find(&self, likeness: &Likeness, scope: &Scope) -> Option<Arc<Resolved>> {
        let nodes = likeness.variables.len();
        self.0.find(likeness.digest, |twin| twin.term.nodes.len() == nodes && twin.footprint.fits(scope))
    }

    /// A dear answer is left out. Its steps may have gone on searches that are now remembered, and each twin would count
    /// them against the file.
    pub fn add(&self, likeness: &Likeness, answer: &Arc<Resolved>) {
        if answer.steps_with_explanation() <= FREE_STEPS && likeness.variables.iter().any(Option::is_some) {
            self.0.file(likeness.digest, answer);
        }
    }
}

impl Resolved {
    pub(super) fn for_twin(&self, term: Term, likeness: &Likeness) -> Resolved {
        let renamed = |pick: &Pick| {
            let is_named = *self.term.node(pick.node) == Node::Name(pick.decl.name);
            let variable = likeness.variables[pick.node.index()].filter(|_| is_named);
            Pick { node: pick.node, decl: variable.unwrap_or(pick.decl), solution: pick.solution.clone() }
        };
        Resolved {
            term,
            picks: self.picks.iter().map(renamed).collect(),
            routes: self.routes.clone(),
            is_charged: false.into(),
            remarks: Remarks::default(),
            footprint: Arc::clone(&self.footprint),
            ..*self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rules;
    use crate::testing::resolutions;

    /// Of the calls of `take`.
    fn answers(program: &str) -> Vec<Arc<Resolved>> {
        let take = Node::Name(cfa_syntax::Symbol::new("take"));
        resolutions(program, Rules::default()).into_iter().filter(|it| it.term.nodes.contains(&take)).collect()
    }

    fn failures(program: &str) -> Vec<bool> {
        answers(program).iter().map(|it| it.gist.has_failure).collect()
    }

    #[test]
    fn twins_share_an_answer_and_each_names_its_own_variables() {
        let answers = answers(
            "void take( int, int ); void take( long, int );
            void f( int a, int b, long c ) { take( a, b ); take( b, b ); take( c, b ); }",
        );
        let picks = |it: &Arc<Resolved>| Vec::from_iter(it.picks.iter().map(|pick| pick.decl.to_string())).join("; ");
        let expected = [
            "int a; int b; void take( int, int )",
            "int b; int b; void take( int, int )",
            "long c; int b; void take( long, int )",
        ];
        assert_eq!(Vec::from_iter(answers.iter().map(picks)), expected);
        assert_eq!([1, 2].map(|nth| Arc::ptr_eq(&answers[0].footprint, &answers[nth].footprint)), [true, false]);
    }

    #[test]
    fn a_variable_that_has_a_namesake_or_is_deleted_is_no_twin_of_a_plain_one() {
        let program = "void take( int & ); void take( char & ); int a; char b; int b; int c = void;
            void f( void ) { take( a ); take( b ); take( c ); }";
        assert_eq!(failures(program), [false, true, true]);
    }

    #[test]
    fn a_variable_that_is_also_a_witness_has_no_twin_where_it_is_out_of_sight() {
        let program = "forall( T & | { T * spare; } ) void take( T * );
            void f( int * spare ) { take( spare ); }
            void g( int * other ) { take( other ); }";
        assert_eq!(failures(program), [false, true]);
    }
}

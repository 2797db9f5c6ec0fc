//! What was chosen and why, in the user's spelling. Sentences are plain text, with code between backquotes.

use cfa_syntax::{FileRange, TextRange};

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Hover {
    pub range: TextRange,
    pub subject: HoverSubject,
    /// Sentences to show under the subject.
    pub notes: Vec<String>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum HoverSubject {
    /// A call, an operator, an overloaded variable, or a declaration that runs a constructor.
    Choice(Box<Choice>),
    /// Any other name. A variable has no site, since its type and comment say all that there is to say.
    Declaration(Declared),
    /// An ambiguous use: the readings that tie, and the cost that they share.
    Tie { declarations: Vec<Declared>, cost: CostParts },
    /// A use that does not resolve: what it may mean, best first, each with why it does not fit, if that is known.
    Candidates(Vec<(Declared, String)>),
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Declared {
    /// Cforall text, such as `void paint( double shade )`.
    pub signature: String,
    /// The declaration's comment, without the comment marks.
    pub documentation: Option<String>,
    pub site: Option<FileRange>,
    pub author: Author,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Author {
    Written,
    BuiltIn,
    /// Generated for the type with this name.
    Generated(String),
}

/// The parts of a cost with their names, most significant first.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct CostParts(pub Vec<(&'static str, i32)>);

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Choice {
    pub chosen: Declared,
    /// How many declarations of that name are visible.
    pub overloads: usize,
    /// The cost of the whole call, arguments included.
    pub cost: CostParts,
    pub arguments: Vec<Argument>,
    /// Each type variable with its type.
    pub bindings: Vec<(String, String)>,
    pub witnesses: Vec<Witness>,
    pub runner_up: Option<RunnerUp>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Argument {
    pub text: String,
    /// The argument's type, then each type that it is converted to.
    pub conversion: Vec<ConversionStep>,
    pub cost: CostParts,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct ConversionStep {
    pub ty: String,
    /// The user-defined conversion that leads to this type.
    pub site: Option<FileRange>,
}

/// An assertion with the declaration that satisfies it.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Witness {
    /// The assertion with its type variables replaced, such as `int ?+?( int, int )`.
    pub assertion: String,
    /// The plain type variable that implies the assertion, if it is a constructor, destructor or assignment.
    pub implied_by: Option<String>,
    pub declaration: Declared,
    pub nested: Vec<Witness>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct RunnerUp {
    pub declaration: Declared,
    /// Why it lost, worded to follow the signature: "narrows `long` → `int`, and 1 unsafe outranks any safe cost".
    pub reason: String,
}

/// The full account of one call, operator or overloaded name, above those of its operands.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Account {
    pub range: TextRange,
    /// The name or the operator's token.
    pub focus: TextRange,
    pub text: String,
    /// The type of the chosen reading.
    pub ty: Option<String>,
    /// The winning overload, or `None` where the expression is an error.
    pub choice: Option<Choice>,
    /// The overloads that were considered, best first.
    pub candidates: Vec<Candidate>,
    /// The similar candidates that are left out of `candidates`: each reason, and how many share it.
    pub folded: Vec<(String, usize)>,
    pub operands: Vec<Account>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Candidate {
    pub declaration: Declared,
    pub standing: Standing,
    /// The candidate's cost, if it fits the arguments.
    pub cost: Option<CostParts>,
    /// Why the candidate lost or was rejected, worded to follow the signature. It is empty for the winner.
    pub reason: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Standing {
    Chosen,
    Tied,
    Lost,
    /// The candidate would have matched, but an inner declaration hides it.
    Hidden,
    Rejected,
}

//! Views of items, declarations and initializers.

use super::*;

choices! {
    Item {
        Header(HeaderItem),
        Linkage(LinkageBlock),
        Block(SpecifierBlock),
        Group(Declaration),
        Trait(TraitDefinition),
        StaticAssert(StaticAssert),
    }
    AnyDeclaration { Group(Declaration), Trait(TraitDefinition), StaticAssert(StaticAssert) }
    /// What follows a declarator.
    Definition { Deleted(Deletion), Initialized(Initialization), BitField(BitWidth) }
    Designator { Member(MemberDesignator), Index(IndexDesignator) }
    Assertion { Trait(TraitAssertion), Declarations(DeclarationAssertion) }
}

views! {
    Root { items: all Item }
    HeaderItem {}
    /// `extern "C" { ... }`, or `extern "C"` and one item.
    LinkageBlock { items: all Item }
    /// `forall( T ) static { ... }`.
    SpecifierBlock { specifiers: one Specifiers, items: all Item }
    /// Specifiers and their declarators. A function definition has one declarator and a body.
    Declaration {
        specifiers: one Specifiers,
        declarators: all InitDeclarator,
        old_style_parameters: one OldStyleParameters,
        body: one FunctionBody,
    }
    InitDeclarator { declarator: one Declarator, attributes: all Attribute, definition: one Definition }
    OldStyleParameters { declarations: all Declaration }
    /// The body of a function. In a header it is left unparsed, and has no children.
    FunctionBody { with: one WithClause, block: one BlockStmt }
    WithClause { operands: all TypeOrExpr }
    Deletion {}
    Initialization { initializer: one Initializer }
    BitWidth { width: one Expr }
    InitializerList {}
    Designation { designators: all Designator, value: one Initializer }
    MemberDesignator { name: one Name }
    IndexDesignator { index: one Expr, last: second Expr }
    StaticAssert { condition: one Expr }

    TraitDefinition {
        specifiers: one Specifiers,
        name: one Name,
        /// The parameters of the older `trait Name( T )`.
        forall: one Forall,
        members: all AnyDeclaration,
    }
    Forall { parameters: all TypeParameter, assertions: all Assertion }
    TypeParameter { name: one Name, default: one TypeName }
    TraitAssertion { name: one Name, arguments: one TypeArguments }
    DeclarationAssertion { declarations: all AnyDeclaration }

    Attribute {}
}

#[derive(Clone, Copy, Debug)]
pub enum Initializer<'t> {
    Single(Expr<'t>),
    List(InitializerList<'t>),
}

impl<'t> View<'t> for Initializer<'t> {
    fn cast(node: Node<'t>) -> Option<Self> {
        Expr::cast(node).map(Initializer::Single).or_else(|| InitializerList::cast(node).map(Initializer::List))
    }

    fn node(self) -> Node<'t> {
        match self {
            Initializer::Single(value) => value.node(),
            Initializer::List(list) => list.0,
        }
    }
}

impl<'t> InitializerList<'t> {
    pub fn elements(self) -> impl Iterator<Item = (Option<Designation<'t>>, Initializer<'t>)> {
        self.0.children().filter_map(|child| match Designation::cast(child) {
            Some(designation) => Some((Some(designation), designation.value()?)),
            None => Some((None, Initializer::cast(child)?)),
        })
    }
}

impl LinkageBlock<'_> {
    pub fn is_c(self) -> bool {
        !self.0.leaves().any(|leaf| leaf.text == crate::sym!("\"Cforall\""))
    }
}

//! Views of specifiers and declarators.

use super::*;

choices! {
    /// A type specifier other than a keyword. The last four are Cforall's left-to-right types, such as `* [3] int`.
    TypeSpecifier {
        Named(NamedType),
        Qualified(QualifiedType),
        Aggregate(AggregateType),
        Enum(EnumType),
        Typeof(TypeofType),
        Vtable(VtableType),
        Proposal(ProposalType),
        Pointer(PointerType),
        Array(ArrayType),
        Tuple(TupleType),
        Function(FunctionType),
    }
    TypePath { Named(NamedType), Qualified(QualifiedType) }
    Suffix { Array(Dimension), Function(ParameterList), OldStyleFunction(OldStyleNames) }
}

views! {
    /// What comes before the declarators of a declaration. The node's own leaves are the keywords.
    Specifiers {
        foralls: all Forall,
        attributes: all Attribute,
        by_reference: one ResultByReference,
        type_specifier: one TypeSpecifier,
    }
    /// The proposal's `lvalue`.
    ResultByReference {}
    /// A type without a name, as in a cast.
    TypeName { specifiers: one Specifiers, declarator: one Declarator }
    NamedType { name: one Name, arguments: one TypeArguments }
    /// `Outer.Inner`, or `.Inner`.
    QualifiedType { parts: all TypePath }
    TypeArguments { arguments: all TypeOrExpr }
    /// A tag that is already a type name is a `path`, and any other a `name`.
    AggregateType { name: one Name, path: one TypePath, members: one MemberList, arguments: one TypeArguments }
    MemberList { members: all AnyDeclaration }
    EnumType { base: one EnumBase, name: one Name, path: one TypePath, enumerators: all Enumerator }
    EnumBase { ty: one TypeName }
    Enumerator { name: one Name, value: one Initializer }
    /// `typeof`, `basetypeof` or `_Atomic`, with an operand.
    TypeofType { operand: one TypeOrExpr }
    VtableType { exception: one TypeName }
    /// `_zero_t` or `_unit_t`.
    ProposalType {}
    PointerType { target: one Specifiers }
    ArrayType { dimension: one Dimension, element: one Specifiers }
    TupleType { elements: all Parameter }
    FunctionType { result: one TupleType, parameters: one ParameterList }

    Declarator {
        pointers: all Pointer,
        name: one Name,
        inner: one Declarator,
        suffixes: all Suffix,
        attributes: all Attribute,
    }
    /// `*`, `&` or `&&`, with its qualifiers.
    Pointer { foralls: all Forall }
    Dimension { length: one TypeOrExpr }
    ParameterList { parameters: all Parameter }
    OldStyleNames { names: all Name }
    Parameter { specifiers: one Specifiers, declarator: one Declarator, default: one Expr }
}

#[derive(Clone, Copy, Debug)]
pub enum TypeOrExpr<'t> {
    Type(TypeName<'t>),
    Expr(Expr<'t>),
}

impl<'t> View<'t> for TypeOrExpr<'t> {
    fn cast(node: Node<'t>) -> Option<Self> {
        TypeName::cast(node).map(TypeOrExpr::Type).or_else(|| Expr::cast(node).map(TypeOrExpr::Expr))
    }

    fn node(self) -> Node<'t> {
        match self {
            TypeOrExpr::Type(ty) => ty.0,
            TypeOrExpr::Expr(value) => value.node(),
        }
    }
}

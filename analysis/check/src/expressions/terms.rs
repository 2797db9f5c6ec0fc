//! From an expression as written to a term for the resolver.

use cfa_hir::{Basic, CastKind, Expr, ExprKind, Literal, MeasureKind, Member, Name, Span, TypeOrExpr, TypeRef};
use cfa_resolve::{CastManner, Node, NodeId, Value, same_unqualified};
use cfa_syntax::{Symbol, sym};
use cfa_types::{Ty, TyKind};
use smallvec::SmallVec;

use super::literals::{LiteralType, literal_ty};
use super::{discarded, type_of};
use crate::bodies::statement_expression;
use crate::context::Context;
use crate::declarations::compound_literal;
use crate::library::exceptions;
use crate::types::{dimension, lower_operand, lower_type};
use crate::{DiagnosticKind, ExprFault, Role, Source, Subject, Undeclared, effort};

pub(crate) struct TermBuilder<'a, 'db> {
    cx: &'a mut Context<'db>,
    nodes: Vec<Node>,
    sources: Vec<Source>,
}

/// The nodes that the language adds.
impl<'a, 'db> TermBuilder<'a, 'db> {
    pub(super) fn new(cx: &'a mut Context<'db>) -> Self {
        const USUAL_NODES: usize = 8;
        TermBuilder { cx, nodes: Vec::with_capacity(USUAL_NODES), sources: Vec::with_capacity(USUAL_NODES) }
    }

    pub(super) fn finish(self) -> (Box<[Node]>, Box<[Source]>) {
        (self.nodes.into(), self.sources.into())
    }

    fn push(&mut self, node: Node, span: Span, focus: Option<Span>) -> NodeId {
        let base = self.cx.position.base;
        self.sources.push(Source { span: span.shifted(base), focus: focus.map(|focus| focus.shifted(base)) });
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Adds a node that has no token of its own to point at.
    pub fn implicit(&mut self, node: Node, span: Span) -> NodeId {
        self.push(node, span, None)
    }

    pub fn fixed(&mut self, value: Value, span: Span) -> NodeId {
        self.implicit(Node::Fixed(value), span)
    }

    pub fn cast(&mut self, ty: Ty, operand: NodeId, span: Span) -> NodeId {
        self.implicit(Node::Cast(CastManner::Implicit, ty, operand), span)
    }

    /// `focus` is a token to show the call on.
    pub fn call(&mut self, name: Symbol, arguments: &[NodeId], span: Span, focus: Option<Span>) -> NodeId {
        let callee = self.push(Node::Name(name), focus.unwrap_or(span), focus);
        self.implicit(Node::Call { callee, arguments: SmallVec::from_slice(arguments) }, span)
    }

    /// Adds a call whose result is thrown away.
    pub fn call_statement(&mut self, name: Symbol, arguments: &[NodeId], span: Span, focus: Option<Span>) -> NodeId {
        let call = self.call(name, arguments, span, focus);
        self.cast(Ty::void(), call, span)
    }

    /// Compares a value with zero.
    pub fn test(&mut self, value: NodeId, span: Span) -> NodeId {
        let zero = self.fixed(Value::rvalue(Ty::zero()), span);
        let test = self.call(sym!("?!=?"), &[value, zero], span, None);
        self.cast(Ty::int(), test, span)
    }

    /// Adds an object as its constructor gets it: by reference, and without its qualifiers.
    pub fn object(&mut self, ty: Ty, span: Span) -> NodeId {
        let object = self.fixed(Value::lvalue(ty), span);
        self.cast(ty.unqualified().reference(), object, span)
    }
}

/// The nodes that are written.
impl TermBuilder<'_, '_> {
    pub fn converted(&mut self, expr: &Expr, ty: Ty) -> NodeId {
        let node = self.expr(expr);
        self.cast(ty, node, expr.span)
    }

    pub fn condition(&mut self, expr: &Expr) -> NodeId {
        let value = self.expr(expr);
        self.test(value, expr.span)
    }

    pub fn exprs(&mut self, exprs: &[Expr]) -> SmallVec<[NodeId; 4]> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    pub fn expr(&mut self, expr: &Expr) -> NodeId {
        let (span, rvalue) = (expr.span, |ty| Node::Fixed(Value::rvalue(ty)));
        let node = match &expr.kind {
            ExprKind::Missing => rvalue(Ty::unknown()),
            ExprKind::Name(name) => return self.name(*name, span),
            ExprKind::Qualified { ty, name } => return self.enumerator(ty, *name, span),
            ExprKind::Literal(literal) => return self.literal(literal, span),
            ExprKind::Call { callee, arguments } => {
                let arguments = self.exprs(arguments);
                Node::Call { callee: self.expr(callee), arguments }
            }
            ExprKind::Operator { name, operands } => {
                let operands = self.exprs(operands);
                let call = self.call(name.text, &operands, span, Some(name.span));
                return if name.text == sym!("?{}") { self.implicit(Node::Construct(call), span) } else { call };
            }
            ExprKind::Member { base, member } => {
                let base = self.expr(base);
                return self.member(base, member, span);
            }
            ExprKind::Address(operand) if self.takes_label_address(operand) => rvalue(Ty::void().pointer()),
            ExprKind::Address(operand) => Node::Address(self.expr(operand)),
            ExprKind::Cast { kind, ty, operand } => {
                let manner = match kind {
                    CastKind::Convert => CastManner::Explicit,
                    CastKind::Select => CastManner::Select,
                    CastKind::Virtual => CastManner::Virtual,
                };
                let ty = lower_type(self.cx, ty);
                if manner == CastManner::Virtual && !exceptions::is_virtual(self.cx, ty) {
                    self.cx.error(span, DiagnosticKind::InvalidExpression(ExprFault::NotVirtual(ty)));
                }
                Node::Cast(manner, ty, self.expr(operand))
            }
            ExprKind::KeywordCast { kind, operand } => Node::KeywordCast(*kind, self.expr(operand)),
            ExprKind::CompoundLiteral { ty, initializer, raw } => {
                let ty = lower_type(self.cx, ty);
                Node::Fixed(Value::lvalue(compound_literal(self.cx, ty, initializer, *raw, span)))
            }
            ExprKind::Logical(_, first, second) => Node::Logical(self.condition(first), self.condition(second)),
            ExprKind::Conditional { condition, then, otherwise } => {
                let value = self.expr(condition);
                let condition = self.test(value, condition.span);
                let then = then.as_ref().map_or(value, |then| self.expr(then));
                Node::Conditional { condition, then, otherwise: self.expr(otherwise) }
            }
            // Lowering marks a damaged expression with a missing second operand. Its parts have hovers, but no errors.
            ExprKind::Comma(first, second) if second.kind == ExprKind::Missing => {
                Node::Cast(CastManner::Implicit, Ty::unknown(), self.expr(first))
            }
            ExprKind::Comma(first, second) => Node::Comma(self.converted(first, Ty::void()), self.expr(second)),
            ExprKind::Tuple(elements) => Node::Tuple(self.exprs(elements).into_boxed_slice()),
            ExprKind::Measure { kind, operand } => return self.measure(*kind, operand, span),
            ExprKind::Offsetof { ty, member } => {
                offset_member(self.cx, ty, *member);
                rvalue(self.cx.scope.size_type())
            }
            ExprKind::VaArg { list, ty } => {
                discarded(self.cx, Role::Operand, list);
                rvalue(lower_type(self.cx, ty))
            }
            ExprKind::Generic { control, associations } => match chosen_association(self.cx, control, associations) {
                Some(chosen) => return self.expr(chosen),
                None => rvalue(Ty::unknown()),
            },
            ExprKind::Statements(statements) => rvalue(statement_expression(self.cx, statements)),
        };
        self.implicit(node, span)
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> NodeId {
        match literal_ty(literal) {
            LiteralType::Plain(ty) => self.fixed(Value::rvalue(ty), span),
            LiteralType::Size => {
                let number = self.fixed(Value::rvalue(Ty::basic(Basic::UnsignedInt)), span);
                self.implicit(Node::Cast(CastManner::Explicit, self.cx.scope.size_type(), number), span)
            }
            LiteralType::Address(number) => {
                let number = self.fixed(Value::rvalue(Ty::basic(number)), span);
                let address = self.cast(Ty::basic(Basic::UnsignedLong), number, span);
                self.call(sym!("intptr"), &[address], span, Some(span))
            }
        }
    }

    fn name(&mut self, name: Symbol, span: Span) -> NodeId {
        if let Some(found) = dimension(self.cx, name) {
            self.cx.name_ref(span, Subject::Type(found.ty), found.place);
            return self.fixed(Value::rvalue(self.cx.scope.size_type()), span);
        }
        self.push(Node::Name(name), span, Some(span))
    }

    fn enumerator(&mut self, ty: &TypeRef, name: Name, span: Span) -> NodeId {
        let owner = lower_type(self.cx, ty);
        if let TyKind::Enum(tag) = owner.kind() {
            return self.qualified_name(Node::Enumerator(*tag, name.text), name, span);
        }
        if !owner.is_unknown() {
            self.cx.error(span, DiagnosticKind::Undeclared(Undeclared::Enumerator { owner, name: name.text }));
        }
        self.fixed(Value::rvalue(Ty::unknown()), span)
    }

    fn member(&mut self, base: NodeId, member: &Member, span: Span) -> NodeId {
        match member {
            Member::Named(name) => self.qualified_name(Node::Member(base, name.text), *name, span),
            Member::Index(index, token) => self.push(Node::Element(base, *index), span, Some(*token)),
            Member::Tuple(paths) => {
                let follow = |path: &Vec<Member>| path.iter().fold(base, |base, step| self.member(base, step, span));
                let elements = paths.iter().map(follow).collect();
                self.implicit(Node::Tuple(elements), span)
            }
        }
    }

    /// A half-typed `s.` keeps its node for completion, but gets no error: the parser has reported it.
    fn qualified_name(&mut self, node: Node, name: Name, span: Span) -> NodeId {
        let node = self.push(node, span, Some(name.span));
        if name.text.as_str().is_empty() { self.cast(Ty::unknown(), node, span) } else { node }
    }

    fn measure(&mut self, kind: MeasureKind, operand: &TypeOrExpr, span: Span) -> NodeId {
        if kind != MeasureKind::Count {
            crate::types::measured_type(self.cx, operand, span);
            return self.fixed(Value::rvalue(self.cx.scope.size_type()), span);
        }
        let ty = lower_operand(self.cx, operand);
        if matches!(ty.without_references().kind(), TyKind::Enum(_)) {
            return self.fixed(Value::rvalue(self.cx.scope.size_type()), span);
        }
        let first = self.call(sym!("lowerBound"), &[], span, None);
        let first = self.cast(ty, first, span);
        self.call(sym!("Countof"), &[first], span, None)
    }

    /// Whether `&operand` is `&&label`. It is not if a reference has that name.
    fn takes_label_address(&mut self, operand: &Expr) -> bool {
        let ExprKind::Address(inner) = &operand.kind else { return false };
        let (&ExprKind::Name(text), Some(function)) = (&inner.kind, &self.cx.function) else { return false };
        let (statement, overloads) = (function.statement, self.cx.scope.overloads(text));
        self.cx.afford(effort::of_lookup(overloads.declarations()));
        if overloads.iter().any(|overload| overload.decl.ty.is_reference()) {
            return false;
        }
        self.cx.report.label_addresses.extend(statement.map(|id| (id, Name { text, span: inner.span })));
        true
    }
}

/// Looks up the member that `offsetof` names.
fn offset_member(cx: &mut Context, ty: &TypeRef, Name { text: name, span }: Name) {
    let owner = lower_type(cx, ty);
    if owner.as_basic().is_some() || owner.pointee().is_some() {
        cx.error(span, DiagnosticKind::InvalidExpression(ExprFault::OffsetInScalar(owner)));
    }
    let Some(definition) = owner.tag().and_then(|tag| cx.scope.aggregate(tag)).cloned() else { return };
    let field = definition.fields_named(Some(name)).next();
    match field {
        Some(field) => cx.name_ref(span, Subject::Value(definition.decl_of(name, field)), field.place),
        None if definition.damaged => {}
        None => cx.error(span, DiagnosticKind::Undeclared(Undeclared::Member { owner, name })),
    }
}

/// The expression that a `_Generic` selects.
fn chosen_association<'e>(
    cx: &mut Context,
    control: &Expr,
    associations: &'e [(Option<TypeRef>, Expr)],
) -> Option<&'e Expr> {
    let control = type_of(cx, control).without_references().decayed();
    let types: Vec<Option<Ty>> = associations.iter().map(|(ty, _)| ty.as_ref().map(|ty| lower_type(cx, ty))).collect();
    if control.is_unknown() {
        return None;
    }
    let scope = cx.lookups();
    let exact = types.iter().position(|ty| ty.is_some_and(|ty| same_unqualified(&scope, ty, control)));
    Some(&associations[exact.or_else(|| types.iter().position(Option::is_none))?].1)
}

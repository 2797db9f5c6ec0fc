//! From an expression as written to a term for the resolver.

use cfa_syntax::{Symbol, sym};
use smallvec::SmallVec;

use super::full_expressions::TermBuilder;
use super::literals::{LiteralType, literal_ty};
use super::{Checker, Role, Subject, code};
use crate::hir::{CastKind, Expr, ExprKind, MeasureKind, Member, Name, Span, Stmt, StmtKind, TypeOrExpr, TypeRef};
use crate::resolve::{CastManner, Gist, Goal, Node, NodeId, Value, same_unqualified};
use crate::types::{Basic, Ty, TyKind};

impl Checker<'_> {
    pub(super) fn converted(&mut self, role: Role, expr: &Expr, ty: Ty) -> Gist {
        self.full_expression(role, Goal::Any, |checker, term| checker.cast_node(term, expr, ty))
    }

    pub(super) fn cast_node(&mut self, term: &mut TermBuilder, expr: &Expr, ty: Ty) -> NodeId {
        let node = self.node(term, expr);
        term.cast(ty, node, expr.span)
    }

    pub(super) fn discarded(&mut self, role: Role, expr: &Expr) -> Gist {
        self.converted(role, expr, Ty::void())
    }

    pub(super) fn test(&mut self, expr: &Expr) {
        self.full_expression(Role::Condition, Goal::Any, |checker, term| checker.condition_node(term, expr));
    }

    fn condition_node(&mut self, term: &mut TermBuilder, expr: &Expr) -> NodeId {
        let value = self.node(term, expr);
        term.condition(value, expr.span)
    }

    pub(super) fn node(&mut self, term: &mut TermBuilder, expr: &Expr) -> NodeId {
        let span = expr.span;
        let node = match &expr.kind {
            ExprKind::Missing => Node::Fixed(Value::rvalue(Ty::unknown())),
            ExprKind::Name(name) => return self.name_node(term, *name, span),
            ExprKind::Qualified { ty, name } => return self.enumerator_node(term, ty, *name, span),
            ExprKind::Literal(literal) => match literal_ty(literal) {
                LiteralType::Plain(ty) => return term.fixed(Value::rvalue(ty), span),
                LiteralType::Size => {
                    let number = term.fixed(Value::rvalue(Ty::basic(Basic::UnsignedInt)), span);
                    Node::Cast(CastManner::Explicit, Ty::size(), number)
                }
                LiteralType::Address(number) => {
                    let number = term.fixed(Value::rvalue(Ty::basic(number)), span);
                    let address = term.cast(Ty::basic(Basic::UnsignedLong), number, span);
                    return term.call(sym!("intptr"), &[address], span, Some(span));
                }
            },
            ExprKind::Call { callee, arguments } => {
                let arguments = self.nodes(term, arguments);
                Node::Call { callee: self.node(term, callee), arguments }
            }
            ExprKind::Operator { name, operands } => {
                let operands = self.nodes(term, operands);
                let call = term.call(name.text, &operands, span, Some(name.span));
                return if name.text == sym!("?{}") { term.implicit(Node::Construct(call), span) } else { call };
            }
            ExprKind::Member { base, member } => {
                let base = self.node(term, base);
                return member_node(term, base, member, span);
            }
            ExprKind::Address(operand) if let Some(label) = self.label_operand(operand) => {
                self.use_label(label);
                Node::Fixed(Value::rvalue(Ty::void().pointer()))
            }
            ExprKind::Address(operand) => Node::Address(self.node(term, operand)),
            ExprKind::Cast { kind, ty, operand } => {
                let manner = match kind {
                    CastKind::Convert => CastManner::Explicit,
                    CastKind::Select => CastManner::Select,
                    CastKind::Virtual => CastManner::Virtual,
                };
                Node::Cast(manner, self.ty(ty), self.node(term, operand))
            }
            ExprKind::KeywordCast { kind, operand } => Node::KeywordCast(*kind, self.node(term, operand)),
            ExprKind::CompoundLiteral { ty, initializer, raw } => {
                let ty = self.ty(ty);
                Node::Fixed(Value::lvalue(self.compound_literal(ty, initializer, *raw, span)))
            }
            ExprKind::Logical(first, second) => {
                Node::Logical(self.condition_node(term, first), self.condition_node(term, second))
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let value = self.node(term, condition);
                let condition = term.condition(value, condition.span);
                let then = then.as_ref().map_or(value, |then| self.node(term, then));
                Node::Conditional { condition, then, otherwise: self.node(term, otherwise) }
            }
            // The parser marks a damaged expression so. Its parts have hovers, but no errors.
            ExprKind::Comma(first, second) if second.kind == ExprKind::Missing => {
                Node::Cast(CastManner::Implicit, Ty::unknown(), self.node(term, first))
            }
            ExprKind::Comma(first, second) => {
                let value = self.node(term, first);
                Node::Comma(term.cast(Ty::void(), value, first.span), self.node(term, second))
            }
            ExprKind::Tuple(elements) => Node::Tuple(self.nodes(term, elements).into_boxed_slice()),
            ExprKind::Measure { kind, operand } => return self.measure_node(term, *kind, operand, span),
            ExprKind::Offsetof { ty, member } => Node::Fixed(Value::rvalue(self.offset_of(ty, *member))),
            ExprKind::VaArg { list, ty } => {
                self.discarded(Role::Operand, list);
                Node::Fixed(Value::rvalue(self.ty(ty)))
            }
            ExprKind::Generic { control, associations } => match self.association(control, associations) {
                Some(chosen) => return self.node(term, chosen),
                None => Node::Fixed(Value::rvalue(Ty::unknown())),
            },
            ExprKind::Statements(statements) => Node::Fixed(Value::rvalue(self.statement_expression(statements))),
        };
        term.implicit(node, span)
    }

    /// The rest of `&&label`, unless a reference has that name.
    fn label_operand(&mut self, operand: &Expr) -> Option<Name> {
        let ExprKind::Address(inner) = &operand.kind else { return None };
        let ExprKind::Name(text) = inner.kind else { return None };
        let overloads = self.scope.overloads(text);
        self.afford_list(overloads.declarations());
        let is_reference = overloads.iter().any(|overload| overload.decl.ty.is_reference());
        (self.function.is_some() && !is_reference).then_some(Name { text, span: inner.span })
    }

    #[inline(always)]
    fn name_node(&mut self, term: &mut TermBuilder, name: Symbol, span: Span) -> NodeId {
        if let Some(dimension) = self.is_dimension(name) {
            self.mention(span, Subject::Type(dimension), self.lookup_type(name).and_then(|(_, place)| place));
            return term.fixed(Value::rvalue(Ty::size()), span);
        }
        // GCC has hundreds more than our prelude declares.
        if name.is_reserved() && name.as_str().starts_with("__builtin_") && !self.scope.declares(name) {
            return term.fixed(Value::rvalue(Ty::unknown()), span);
        }
        term.push(Node::Name(name), span, Some(span))
    }

    fn enumerator_node(&mut self, term: &mut TermBuilder, ty: &TypeRef, name: Name, span: Span) -> NodeId {
        let ty = self.ty(ty);
        if let TyKind::Enum(tag) = ty.kind() {
            let enumerator = term.push(Node::Enumerator(*tag, name.text), span, Some(name.span));
            return if name.text.as_str().is_empty() { term.cast(Ty::unknown(), enumerator, span) } else { enumerator };
        }
        if !ty.is_unknown() {
            self.error(
                span,
                code::UNDECLARED,
                format!("`{ty}` is no enumeration, so it has no enumerator `{}`", name.text),
            );
        }
        term.fixed(Value::rvalue(Ty::unknown()), span)
    }

    fn nodes(&mut self, term: &mut TermBuilder, exprs: &[Expr]) -> SmallVec<[NodeId; 4]> {
        exprs.iter().map(|expr| self.node(term, expr)).collect()
    }

    fn measure_node(&mut self, term: &mut TermBuilder, kind: MeasureKind, operand: &TypeOrExpr, span: Span) -> NodeId {
        let ty = self.operand_ty(operand);
        if kind != MeasureKind::Count || matches!(ty.without_references().kind(), TyKind::Enum(_)) {
            return term.fixed(Value::rvalue(Ty::size()), span);
        }
        let first = term.call(sym!("lowerBound"), &[], span, None);
        let first = term.cast(ty, first, span);
        term.call(sym!("Countof"), &[first], span, None)
    }

    fn offset_of(&mut self, ty: &TypeRef, member: Name) -> Ty {
        let ty = self.ty(ty);
        let Some(definition) = ty.tag().and_then(|tag| self.scope.aggregate(tag)).cloned() else { return Ty::size() };
        match definition.fields().iter().find(|field| field.name == Some(member.text)) {
            Some(field) => {
                self.mention(member.span, Subject::Value(definition.decl_of(member.text, field)), field.place)
            }
            None if definition.damaged => {}
            None => self.error(member.span, code::UNDECLARED, format!("`{ty}` has no member named `{}`", member.text)),
        }
        Ty::size()
    }

    fn association<'e>(&mut self, control: &Expr, associations: &'e [(Option<TypeRef>, Expr)]) -> Option<&'e Expr> {
        let control = self.type_of(control).without_references().decayed();
        let types: Vec<Option<Ty>> = associations.iter().map(|(ty, _)| ty.as_ref().map(|ty| self.ty(ty))).collect();
        let scope = self.scope.environment(self.db).lookups(self.db);
        let exact = types.iter().position(|ty| ty.is_some_and(|ty| same_unqualified(&scope, ty, control)));
        let chosen = exact.or_else(|| types.iter().position(Option::is_none)).filter(|_| !control.is_unknown())?;
        Some(&associations[chosen].1)
    }

    /// Its value is that of its last statement.
    fn statement_expression(&mut self, statements: &[Stmt]) -> Ty {
        self.in_block(|checker| {
            let Some((last, others)) = statements.split_last() else { return Ty::void() };
            others.iter().for_each(|statement| checker.statement(statement));
            let StmtKind::Expr(value) = &*last.kind else {
                checker.statement(last);
                return Ty::void();
            };
            checker.at_statement(last, |checker| checker.discarded(Role::Statement, value).discarded)
        })
    }
}

fn member_node(term: &mut TermBuilder, base: NodeId, member: &Member, span: Span) -> NodeId {
    match member {
        // `s.`, half typed, keeps its base for completion. The parser has reported it.
        Member::Named(name) if name.text.as_str().is_empty() => {
            let member = term.push(Node::Member(base, name.text), span, Some(name.span));
            term.cast(Ty::unknown(), member, span)
        }
        Member::Named(name) => term.push(Node::Member(base, name.text), span, Some(name.span)),
        Member::Index(index, token) => term.push(Node::Element(base, *index), span, Some(*token)),
        Member::Tuple(paths) => {
            let follow = |path: &Vec<Member>| path.iter().fold(base, |base, step| member_node(term, base, step, span));
            let elements = paths.iter().map(follow).collect();
            term.implicit(Node::Tuple(elements), span)
        }
    }
}

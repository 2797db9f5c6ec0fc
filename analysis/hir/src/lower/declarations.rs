//! Declarations, function bodies, initializers, traits and `forall` clauses.

use std::sync::Arc;

use cfa_syntax::SyntaxKind;
use cfa_syntax::ast::{self, View};

use super::Lowerer;
use super::specifiers::{DeclSpecifiers, has_layout_attribute, plain};
use crate::*;

impl Lowerer {
    pub(super) fn declaration(&mut self, declaration: ast::AnyDeclaration<'_>) -> Declaration {
        match declaration {
            ast::AnyDeclaration::Group(group) => {
                let body = group.body().and_then(|body| self.body(body));
                Declaration::Group(Box::new(self.group(group, body)))
            }
            ast::AnyDeclaration::Trait(definition) => self.trait_definition(definition),
            ast::AnyDeclaration::StaticAssert(assertion) => self.static_assertion(assertion),
        }
    }

    pub(super) fn declarations<'t>(&mut self, list: impl Iterator<Item = ast::AnyDeclaration<'t>>) -> Vec<Declaration> {
        list.map(|declaration| self.declaration(declaration)).collect()
    }

    /// Lowers specifiers and their declarators. If they define a function, `body` goes into its declarator.
    pub(super) fn group(&mut self, group: ast::Declaration<'_>, body: Option<Arc<Body>>) -> Group {
        let mut specified = self.specifiers(group.specifiers());
        specified.storage.has_layout_attribute = has_layout_attribute(group.node());
        let names_register = || group.node().spellings().any(|word| word.as_str().trim_matches('_') == "asm");
        specified.storage.is_register = specified.storage.is_register && !names_register();
        let mut declarators = Vec::with_capacity(group.declarators().count());
        declarators.extend(group.declarators().map(|declarator| self.init_declarator(declarator, &mut specified)));
        let start = self.span(group.node()).start;
        let specifiers_end = group.specifiers().map_or(start, |specifiers| self.span(specifiers.node()).end);
        let span = Span { start, end: declarators.last().map_or(specifiers_end, |last| last.span.end) };
        let mut damaged = group.node().is_damaged();
        if let (Some(_), Some(function)) = (group.body(), declarators.first_mut()) {
            function.definition = Definition::Function(body);
            if let Some(declarations) = group.old_style_parameters() {
                self.type_old_style_parameters(&mut function.ty, declarations);
            }
            damaged = group.node().children().any(|part| part.is_damaged() && part.kind() != SyntaxKind::FunctionBody);
        }
        Group { storage: specified.storage, forall: specified.forall, base: specified.ty, declarators, damaged, span }
    }

    fn init_declarator(&mut self, node: ast::InitDeclarator<'_>, specified: &mut DeclSpecifiers) -> Declarator {
        let declared = self.declare(node.declarator(), plain(TypeRefKind::Base), specified);
        let definition = match node.definition() {
            None => Definition::None,
            Some(ast::Definition::Deleted(_)) => Definition::Deleted,
            Some(ast::Definition::BitField(width)) => Definition::BitField(self.operand(width.width(), width.node())),
            Some(ast::Definition::Initialized(initialization)) => {
                let first = initialization.node().first_leaf();
                let initializer = self.optional_initializer(initialization.initializer(), initialization.node());
                match first.kind {
                    SyntaxKind::AtEq => Definition::Raw(initializer),
                    _ => Definition::Constructed { token: self.leaf_span(first), initializer },
                }
            }
        };
        Declarator { name: declared.name, ty: declared.ty, definition, span: self.span(node.node()) }
    }

    /// Lowers a function's body. Returns `None` for a body that the parser skipped.
    pub(super) fn body(&mut self, body: ast::FunctionBody<'_>) -> Option<Arc<Body>> {
        let block = self.statement(ast::Stmt::Block(body.block()?));
        Some(Arc::new(Body { with: self.with_list(body.with()), block }))
    }

    pub(super) fn with_list(&mut self, clause: Option<ast::WithClause<'_>>) -> WithList {
        clause.into_iter().flat_map(ast::WithClause::operands).map(|operand| self.type_or_expr(operand)).collect()
    }

    pub(super) fn static_assertion(&mut self, assertion: ast::StaticAssert<'_>) -> Declaration {
        Declaration::StaticAssert(self.full_expr(assertion.condition(), assertion.node()))
    }

    pub(super) fn trait_definition(&mut self, definition: ast::TraitDefinition<'_>) -> Declaration {
        let mut forall = self.specifiers(definition.specifiers()).forall;
        if let Some(parameters) = definition.forall() {
            self.extend_forall(&mut forall, parameters);
        }
        let name = self.name_or_gap(definition.name(), definition.node());
        Declaration::Trait(Box::new(Trait { name, forall, members: self.declarations(definition.members()) }))
    }

    pub(super) fn extend_forall(&mut self, forall: &mut Forall, clause: ast::Forall<'_>) {
        forall.parameters.extend(clause.parameters().filter_map(|parameter| self.type_parameter(parameter)));
        forall.assertions.extend(clause.assertions().filter_map(|assertion| self.assertion(assertion)));
    }

    fn type_parameter(&mut self, parameter: ast::TypeParameter<'_>) -> Option<TypeParameter> {
        let kind = parameter.node().leaves().find_map(|leaf| match leaf.kind {
            SyntaxKind::LBracket => Some(TypeParameterKind::Dimension),
            SyntaxKind::Amp | SyntaxKind::DtypeKw => Some(TypeParameterKind::Data),
            SyntaxKind::Star => Some(TypeParameterKind::Sized),
            SyntaxKind::Ellipsis | SyntaxKind::TtypeKw => Some(TypeParameterKind::Pack),
            SyntaxKind::FtypeKw => Some(TypeParameterKind::Function),
            _ => None,
        });
        Some(TypeParameter {
            name: self.name(parameter.name()?),
            kind: kind.unwrap_or(TypeParameterKind::Object),
            default: parameter.default().map(|ty| self.type_name(Some(ty))),
        })
    }

    fn assertion(&mut self, assertion: ast::Assertion<'_>) -> Option<AssertionRef> {
        Some(match assertion {
            ast::Assertion::Trait(used) => {
                AssertionRef::Trait { name: self.name(used.name()?), arguments: self.type_arguments(used.arguments()) }
            }
            ast::Assertion::Declarations(list) => AssertionRef::Declarations(self.declarations(list.declarations())),
        })
    }

    pub(super) fn optional_initializer(
        &mut self,
        initializer: Option<ast::Initializer<'_>>,
        parent: cfa_syntax::Node<'_>,
    ) -> Initializer {
        match initializer {
            Some(initializer) => self.initializer(initializer),
            None => Initializer::Single(self.operand(None, parent)),
        }
    }

    pub(super) fn initializer(&mut self, initializer: ast::Initializer<'_>) -> Initializer {
        let list = match initializer {
            ast::Initializer::Single(value) => return Initializer::Single(self.full_expr(Some(value), value.node())),
            ast::Initializer::List(list) => list,
        };
        let elements = list.elements().map(|(designation, value)| {
            let designators = designation.into_iter().flat_map(ast::Designation::designators);
            let designators = designators.map(|designator| self.designator(designator)).collect();
            Designated { designators, value: self.initializer(value) }
        });
        Initializer::List { elements: elements.collect(), span: self.span(list.node()) }
    }

    fn designator(&mut self, designator: ast::Designator<'_>) -> Designator {
        match designator {
            ast::Designator::Member(member)
                if member.node().children().any(|part| ast::MemberTuple::cast(part).is_some()) =>
            {
                Designator::Members(self.span(member.node()))
            }
            ast::Designator::Member(member) => Designator::Member(self.name_or_gap(member.name(), member.node())),
            ast::Designator::Index(index) => {
                let first = self.operand(index.index(), index.node());
                match index.last() {
                    Some(last) => Designator::Range(first, self.expr(last)),
                    None => Designator::Index(first),
                }
            }
        }
    }
}

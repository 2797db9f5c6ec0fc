//! Lowers specifiers, which give the storage, the `forall` and the base type of a declaration.

use cfa_syntax::ast::{self, View};
use cfa_syntax::{Element, Node, SyntaxKind, sym};

use super::Lowerer;
use crate::{Basic, Quals, *};

pub(super) struct DeclSpecifiers {
    pub storage: Storage,
    pub forall: Forall,
    pub ty: TypeRef,
    /// The names in `ty`, if it is a bracketed list of results.
    pub result_names: Option<Vec<Option<Name>>>,
    /// Whether the proposal's `lvalue` is among the specifiers.
    pub returns_reference: bool,
}

pub(super) fn plain(kind: TypeRefKind) -> TypeRef {
    TypeRef { kind, quals: Quals::NONE }
}

pub(super) fn qualifier(keyword: SyntaxKind) -> Quals {
    match keyword {
        SyntaxKind::ConstKw => Quals::CONST,
        SyntaxKind::VolatileKw => Quals::VOLATILE,
        SyntaxKind::RestrictKw => Quals::RESTRICT,
        SyntaxKind::AtomicKw => Quals::ATOMIC,
        SyntaxKind::MutexKw => Quals::MUTEX,
        _ => Quals::NONE,
    }
}

pub(super) fn aggregate_kind(keyword: SyntaxKind) -> Option<AggregateKind> {
    Some(match keyword {
        SyntaxKind::StructKw => AggregateKind::Struct,
        SyntaxKind::UnionKw => AggregateKind::Union,
        SyntaxKind::ExceptionKw => AggregateKind::Exception,
        SyntaxKind::GeneratorKw => AggregateKind::Generator,
        SyntaxKind::CoroutineKw => AggregateKind::Coroutine,
        SyntaxKind::MonitorKw | SyntaxKind::MutexKw => AggregateKind::Monitor,
        SyntaxKind::ThreadKw => AggregateKind::Thread,
        _ => return None,
    })
}

/// Whether a node has an attribute that changes layout, outside any members, parameters or bodies.
pub(super) fn has_layout_attribute(node: Node<'_>) -> bool {
    const NAMES: [&str; 8] = ["Alignas", "alignas", "aligned", "packed", "mode", "vector_size", "ms_struct", "copy"];
    node.children().any(|child| match child.kind() {
        SyntaxKind::Attribute => child.spellings().any(|word| NAMES.contains(&word.as_str().trim_matches('_'))),
        SyntaxKind::Specifiers
        | SyntaxKind::InitDeclarator
        | SyntaxKind::Declarator
        | SyntaxKind::Pointer
        | SyntaxKind::AggregateType
        | SyntaxKind::EnumType => has_layout_attribute(child),
        _ => false,
    })
}

/// The keywords of a basic type, which may come in any order.
#[derive(Default)]
struct BasicKeywords {
    base: Option<SyntaxKind>,
    signed: bool,
    unsigned: bool,
    short: bool,
    longs: u32,
    complex: bool,
}

impl BasicKeywords {
    fn add(&mut self, keyword: SyntaxKind) {
        match keyword {
            SyntaxKind::SignedKw => self.signed = true,
            SyntaxKind::UnsignedKw => self.unsigned = true,
            SyntaxKind::ShortKw => self.short = true,
            SyntaxKind::LongKw => self.longs += 1,
            SyntaxKind::ComplexKw => self.complex = true,
            _ => self.base = Some(keyword),
        }
    }

    /// The type that the keywords name. With no keyword at all it is C's implicit `int`.
    fn kind(&self) -> TypeRefKind {
        use Basic::*;
        let by_sign = |signed, unsigned| if self.unsigned { unsigned } else { signed };
        let by_domain = |real, complex| if self.complex { complex } else { real };
        let default = if self.complex { SyntaxKind::DoubleKw } else { SyntaxKind::IntKw };
        TypeRefKind::Basic(match self.base.unwrap_or(default) {
            SyntaxKind::VoidKw => return TypeRefKind::Void,
            SyntaxKind::ZeroKw => return TypeRefKind::Zero,
            SyntaxKind::OneKw => return TypeRefKind::One,
            SyntaxKind::VaListKw => return TypeRefKind::VaList,
            SyntaxKind::AutoTypeKw => return TypeRefKind::Auto,
            SyntaxKind::BoolKw => Bool,
            SyntaxKind::CharKw => by_sign(if self.signed { SignedChar } else { Char }, UnsignedChar),
            SyntaxKind::IntKw if self.short => by_sign(Short, UnsignedShort),
            SyntaxKind::IntKw if self.longs == 0 => by_sign(Int, UnsignedInt),
            SyntaxKind::IntKw if self.longs == 1 => by_sign(Long, UnsignedLong),
            SyntaxKind::IntKw => by_sign(LongLong, UnsignedLongLong),
            SyntaxKind::Int128Kw => by_sign(Int128, UnsignedInt128),
            SyntaxKind::Uint128Kw => UnsignedInt128,
            SyntaxKind::FloatKw => by_domain(Float, FloatComplex),
            SyntaxKind::DoubleKw if self.longs == 0 => by_domain(Double, DoubleComplex),
            SyntaxKind::DoubleKw => by_domain(LongDouble, LongDoubleComplex),
            SyntaxKind::Float80Kw => Float80,
            SyntaxKind::GnuFloat128Kw => GnuFloat128,
            SyntaxKind::Float16Kw => by_domain(Float16, Float16Complex),
            SyntaxKind::Float32Kw => by_domain(Float32, Float32Complex),
            SyntaxKind::Float32xKw => by_domain(Float32x, Float32xComplex),
            SyntaxKind::Float64Kw => by_domain(Float64, Float64Complex),
            SyntaxKind::Float64xKw => by_domain(Float64x, Float64xComplex),
            SyntaxKind::Float128Kw => by_domain(Float128, Float128Complex),
            SyntaxKind::Float128xKw => by_domain(Float128x, Float128xComplex),
            _ => return TypeRefKind::Missing,
        })
    }
}

impl Lowerer {
    pub(super) fn specifiers(&mut self, specifiers: Option<ast::Specifiers<'_>>) -> DeclSpecifiers {
        let mut specified = DeclSpecifiers {
            storage: Storage::default(),
            forall: Forall::default(),
            ty: plain(TypeRefKind::Missing),
            result_names: None,
            returns_reference: false,
        };
        let Some(specifiers) = specifiers else { return specified };
        let (mut keywords, mut quals, mut needs_basic) = (BasicKeywords::default(), Quals::NONE, true);
        for element in specifiers.node().elements() {
            match element {
                Element::Leaf(leaf) => match leaf.kind {
                    SyntaxKind::TypedefKw => specified.storage.is_typedef = true,
                    SyntaxKind::ExternKw => specified.storage.is_extern = true,
                    SyntaxKind::StaticKw => specified.storage.is_static = true,
                    SyntaxKind::InlineKw => specified.storage.is_inline = true,
                    SyntaxKind::AutoKw => specified.storage.is_auto = true,
                    SyntaxKind::RegisterKw => specified.storage.is_register = true,
                    SyntaxKind::NoreturnKw => specified.storage.is_noreturn = true,
                    SyntaxKind::ThreadLocalKw => specified.storage.is_thread_local = true,
                    keyword if keyword.is_basic_type() => keywords.add(keyword),
                    keyword => quals |= qualifier(keyword),
                },
                Element::Node(node) => needs_basic &= !self.specifier(node, &mut specified),
            }
        }
        if needs_basic && !specifiers.node().is_damaged() {
            specified.ty.kind = keywords.kind();
        }
        specified.ty.quals |= quals;
        match &mut specified.ty.kind {
            TypeRefKind::Aggregate(it) => it.has_layout_attribute |= has_layout_attribute(specifiers.node()),
            TypeRefKind::Enum(it) => it.has_layout_attribute |= has_layout_attribute(specifiers.node()),
            _ => {}
        }
        specified
    }

    /// Adds a specifier that is not a keyword, and returns whether it is the type specifier.
    fn specifier(&mut self, node: Node<'_>, specified: &mut DeclSpecifiers) -> bool {
        if let Some(specifier) = ast::TypeSpecifier::cast(node) {
            specified.ty = self.type_specifier(specifier, specified);
            return true;
        }
        if let Some(clause) = ast::Forall::cast(node) {
            self.extend_forall(&mut specified.forall, clause);
        }
        specified.returns_reference |= ast::ResultByReference::cast(node).is_some();
        false
    }

    fn type_specifier(&mut self, specifier: ast::TypeSpecifier<'_>, specified: &mut DeclSpecifiers) -> TypeRef {
        let first = specifier.node().first_leaf();
        plain(match specifier {
            ast::TypeSpecifier::Named(named) => return self.type_path(Some(ast::TypePath::Named(named))),
            ast::TypeSpecifier::Qualified(path) => return self.type_path(Some(ast::TypePath::Qualified(path))),
            ast::TypeSpecifier::Aggregate(aggregate) => self.aggregate(aggregate),
            ast::TypeSpecifier::Enum(enumeration) => self.enumeration(enumeration),
            ast::TypeSpecifier::Typeof(of) => match of.operand().map(|operand| self.type_or_expr(operand)) {
                Some(operand) if first.kind == SyntaxKind::BasetypeofKw => TypeRefKind::BaseTypeof(Box::new(operand)),
                Some(TypeOrExpr::Type(ty)) => return TypeRef { quals: ty.quals | qualifier(first.kind), ..ty },
                Some(TypeOrExpr::Expr(value)) => TypeRefKind::Typeof(Box::new(value)),
                None => TypeRefKind::Missing,
            },
            ast::TypeSpecifier::Vtable(vtable) => TypeRefKind::Vtable(Box::new(self.type_name(vtable.exception()))),
            ast::TypeSpecifier::Proposal(_) if first.text == sym!("_zero_t") => TypeRefKind::Zero,
            ast::TypeSpecifier::Proposal(_) => TypeRefKind::One,
            ast::TypeSpecifier::Pointer(pointer) => {
                return super::declarators::point_to(self.specifiers(pointer.target()).ty, first.kind);
            }
            ast::TypeSpecifier::Array(array) => {
                let element = self.specifiers(array.element()).ty;
                return self.array_of(element, array.dimension());
            }
            ast::TypeSpecifier::Tuple(tuple) => {
                let (ty, names) = self.tuple_type(Some(tuple));
                specified.result_names = Some(names);
                return ty;
            }
            ast::TypeSpecifier::Function(function) => {
                let (result, result_names) = self.tuple_type(function.result());
                TypeRefKind::Function(Box::new(FunctionRef {
                    result_names,
                    ..self.function(result, function.parameters())
                }))
            }
        })
    }

    fn tuple_type(&mut self, tuple: Option<ast::TupleType<'_>>) -> (TypeRef, Vec<Option<Name>>) {
        let elements = tuple.into_iter().flat_map(ast::TupleType::elements).map(|element| self.parameter(element));
        let (types, names) = elements.map(|element| (element.ty, element.name)).unzip();
        (plain(TypeRefKind::Tuple(types)), names)
    }

    pub(super) fn type_path(&mut self, path: Option<ast::TypePath<'_>>) -> TypeRef {
        plain(match path {
            Some(ast::TypePath::Named(named)) => match named.name() {
                Some(name) => {
                    TypeRefKind::Named { name: self.name(name), arguments: self.type_arguments(named.arguments()) }
                }
                None => TypeRefKind::Missing,
            },
            Some(ast::TypePath::Qualified(qualified)) => {
                let mut parts = qualified.parts().map(|part| Box::new(self.type_path(Some(part))));
                match (parts.next(), parts.next()) {
                    (outer, Some(inner)) => TypeRefKind::Qualified { outer, inner },
                    (Some(inner), None) => TypeRefKind::Qualified { outer: None, inner },
                    (None, None) => TypeRefKind::Missing,
                }
            }
            None => TypeRefKind::Missing,
        })
    }

    pub(super) fn type_arguments(&mut self, list: Option<ast::TypeArguments<'_>>) -> Vec<TypeOrExpr> {
        list.into_iter().flat_map(ast::TypeArguments::arguments).map(|argument| self.type_or_expr(argument)).collect()
    }

    pub(super) fn type_or_expr(&mut self, operand: ast::TypeOrExpr<'_>) -> TypeOrExpr {
        match operand {
            ast::TypeOrExpr::Type(ty) => TypeOrExpr::Type(self.type_name(Some(ty))),
            ast::TypeOrExpr::Expr(value) => TypeOrExpr::Expr(self.expr(value)),
        }
    }

    /// Lowers a `struct`, a `union` or one of their kin. `struct Outer.Inner` is just the qualified name.
    fn aggregate(&mut self, aggregate: ast::AggregateType<'_>) -> TypeRefKind {
        let keyword = aggregate.node().first_leaf();
        let (name, arguments) = match aggregate.path() {
            Some(ast::TypePath::Named(named)) => (named.name(), named.arguments()),
            Some(qualified) => return self.type_path(Some(qualified)).kind,
            None => (aggregate.name(), aggregate.arguments()),
        };
        if name.is_none() && aggregate.members().is_none() {
            return TypeRefKind::Missing;
        }
        TypeRefKind::Aggregate(Box::new(AggregateRef {
            kind: aggregate_kind(keyword.kind).unwrap_or(AggregateKind::Struct),
            name: self.optional_name(name),
            members: aggregate.members().map(|list| self.declarations(list.members()).into()),
            arguments: self.type_arguments(arguments),
            has_layout_attribute: false,
            keyword: self.leaf_span(keyword),
        }))
    }

    fn enumeration(&mut self, enumeration: ast::EnumType<'_>) -> TypeRefKind {
        let node = enumeration.node();
        let name = match enumeration.path() {
            Some(ast::TypePath::Named(named)) => named.name(),
            Some(qualified) => return self.type_path(Some(qualified)).kind,
            None => enumeration.name(),
        };
        let is_defined = node.has(SyntaxKind::LBrace);
        if name.is_none() && !is_defined {
            return TypeRefKind::Missing;
        }
        let base = match enumeration.base().map(ast::EnumBase::ty) {
            None => EnumBase::C,
            Some(None) => EnumBase::Opaque,
            Some(ty) => EnumBase::Typed(self.type_name(ty)),
        };
        let enumerators = is_defined
            .then(|| enumeration.enumerators().filter_map(|enumerator| self.enumerator(enumerator)).collect());
        let (name, keyword) = (self.optional_name(name), self.leaf_span(node.first_leaf()));
        TypeRefKind::Enum(Box::new(EnumRef {
            name,
            base,
            hidden: node.has(SyntaxKind::Bang),
            enumerators,
            has_layout_attribute: false,
            keyword,
        }))
    }

    fn enumerator(&mut self, enumerator: ast::Enumerator<'_>) -> Option<EnumeratorRef> {
        let name = self.name(enumerator.name()?);
        let hidden = match enumerator.node().first_leaf().kind {
            SyntaxKind::InlineKw => return Some(EnumeratorRef::Inline(name)),
            SyntaxKind::Bang => Some(true),
            SyntaxKind::Caret => Some(false),
            _ => None,
        };
        Some(EnumeratorRef::Named { name, hidden, value: enumerator.value().map(|value| self.initializer(value)) })
    }
}

//! The types and functions that satisfy a trait, as far as one file and its headers tell.

use std::sync::Arc;

use cfa_base::{Db, SourceFile};
use cfa_check::{Subject, file_scope, reports};
use cfa_hir::{Declaration, ItemKind, Place};
use cfa_resolve::{Expression, Goal, Node, NodeId, Solution, Value, Witness, assertion_order};
use cfa_syntax::{FileId, Symbol, TextSize, sym};
use cfa_types::scope::{Assumed, CurrentScope, DeclaredValue, Key, Scope, TraitDefinition};
use cfa_types::{Assertion, AssertionSource, Binder, BinderData, Decl, DeclKind, Origin, Param, Range, Signature, Ty};
use rustc_hash::FxHashSet;

use super::{Spot, summary};
use crate::navigation::{Meaning, Meant, Names};
use crate::{Analysis, Cancelled, EntityKey, Usage};

/// A trait, or one of its members, in terms that hold in every file.
#[derive(Clone)]
pub struct TraitPart {
    name: Symbol,
    /// The place of the trait's name.
    pub declaration: Spot,
    member: Option<Spot>,
    /// The names that witnesses have.
    pub names: Vec<&'static str>,
}

/// A declaration that satisfies a member of a trait.
pub struct Implementation {
    pub key: EntityKey,
    pub signature: String,
    /// The places of its name. There are none if the compiler supplies it.
    pub declarations: Vec<Spot>,
    /// It is only an assertion of some other function, which hands its own witness on.
    pub is_assumed: bool,
}

#[derive(Default)]
pub struct Implementations {
    /// The definitions of the types. They are given only for a whole trait.
    pub types: Vec<Spot>,
    pub witnesses: Vec<Implementation>,
}

impl Analysis {
    pub fn trait_at(&self, file: FileId, offset: TextSize) -> Result<Option<TraitPart>, Cancelled> {
        self.with_file(file, |db, file| {
            let names = Names::new(db, file);
            trait_part(names, names.at(offset)?.1.first()?)
        })
    }

    /// Finds what satisfies the whole trait at the end of the file. For a member, the witnesses of calls count too.
    pub fn implementations(&self, file: FileId, part: &TraitPart) -> Result<Implementations, Cancelled> {
        self.with_file(file, |db, file| implementations(Names::new(db, file), part).unwrap_or_default())
    }
}

pub(super) fn trait_part(names: Names, meaning: &Meaning) -> Option<TraitPart> {
    let place = meaning.place?;
    let item = names.view.text_of(place.part)?.1.item(place.item)?;
    let ItemKind::Declaration(Declaration::Trait(written)) = &item.kind else { return None };
    let member = match meaning.meant {
        Meant::Subject(Subject::Trait(_)) => None,
        Meant::Subject(Subject::Value(_)) => Some(names.spot_of(place)?),
        _ => return None,
    };
    let (name, declaration) = (written.name.text, names.spot_of(Place { span: written.name.span, ..place })?);
    let mut part = TraitPart { name, declaration, member, names: Vec::new() };
    part.names = members(names, &part)?.iter().map(|it| it.assertion.name.as_str()).collect();
    (member.is_none() || !part.names.is_empty()).then_some(part)
}

/// The written members that are asked about, or `None` if this file does not have the trait.
fn members(names: Names, part: &TraitPart) -> Option<Vec<Assumed>> {
    let is_same = names.spot_of(names.scope.newest(Key::Trait(part.name))?.place?)? == part.declaration;
    let all = names.scope.trait_named(part.name)?.assertions.iter().filter(|it| it.written.is_some());
    let is_asked = |it: &&Assumed| part.member.is_none() || it.place.and_then(|it| names.spot_of(it)) == part.member;
    is_same.then(|| all.filter(is_asked).copied().collect())
}

fn implementations(names: Names, part: &TraitPart) -> Option<Implementations> {
    let (members, db, file) = (members(names, part)?, names.view.db, names.view.file);
    let (mut found, mut seen) = (Implementations::default(), FxHashSet::default());
    let mut add = |scope: &Scope, solution: &Solution| {
        for witness in solution.witnesses.iter().filter(|it| members.iter().any(|member| meets(scope, it, member))) {
            let meaning = names.used(scope, witness.overload.decl);
            if seen.insert(meaning.key) {
                found.witnesses.extend(implementation(names, &meaning));
            }
        }
    };
    let instances = instances(db, file, part.name);
    instances.iter().for_each(|(_, solution)| add(names.scope, solution));
    if part.member.is_some() {
        for expr in reports(db, file).flat_map(|report| &report.exprs) {
            expr.resolved.picks.iter().filter_map(|it| it.solution.as_ref()).for_each(|it| add(&expr.scope, it));
        }
    } else {
        let tags = instances.iter().flat_map(|(types, _)| types).filter_map(|ty| ty.tag());
        found.types = tags.filter_map(|tag| names.spot_of(names.scope.place_of_tag(tag)?)).collect();
    }
    Some(found)
}

fn implementation(names: Names, meaning: &Meaning) -> Option<Implementation> {
    let decl = meaning.decl()?;
    let sites = names.declarations(meaning).into_iter().map(|it| it.site).filter(|_| meaning.is_written());
    let spot = |site| {
        let range = summary::use_at(names, site, Usage::Declaration, meaning).range;
        Some(Spot { path: names.path_of(site.file)?, range })
    };
    let (declarations, is_assumed) = (sites.filter_map(spot).collect(), decl.kind == DeclKind::Assertion);
    // What a probe assumes is written nowhere.
    (!is_assumed || meaning.place.is_some()).then(|| Implementation {
        key: meaning.key,
        signature: decl.to_string(),
        declarations,
        is_assumed,
    })
}

/// Whether a witness was found for this member, through its own trait or one that names it.
fn meets(scope: &Scope, witness: &Witness, member: &Assumed) -> bool {
    let Assertion { name, ty, source: AssertionSource::Trait(source) } = witness.assertion else { return false };
    name == member.assertion.name
        && scope.trait_named(source).is_some_and(|it| it.assertions.iter().any(|it| it.place == member.place))
        && bind(member.assertion.ty, ty, &mut Vec::new())
}

/// Pairs the type variables of a pattern with the parts of a type that stand in their places. Returns whether the rest
/// agrees, apart from references and qualifiers.
fn bind(pattern: Ty, ty: Ty, bindings: &mut Vec<(Symbol, Ty)>) -> bool {
    let [pattern, ty] = [pattern, ty].map(|it| it.without_references().bare());
    if let Some(param) = pattern.param() {
        bindings.push((param.name, ty));
        return true;
    }
    let parts = |ty: Ty| {
        let mut parts = Vec::new();
        match ty.as_function() {
            Some(signature) => parts.extend(signature.parameters.iter().chain([&signature.result])),
            None => ty.kind().for_each_part(|part| parts.push(part)),
        }
        parts
    };
    let (patterns, parts) = (parts(pattern), parts(ty));
    let is_alike = std::mem::discriminant(pattern.kind()) == std::mem::discriminant(ty.kind())
        && (pattern.tag(), pattern.as_basic(), patterns.len()) == (ty.tag(), ty.as_basic(), parts.len());
    is_alike && patterns.into_iter().zip(parts).filter(|&(pattern, part)| !bind(pattern, part, bindings)).count() == 0
}

/// The types that satisfy a trait, each with its witnesses. The overloads of the members' names suggest the types, and
/// the resolver decides.
#[salsa::tracked(no_eq, lru = 8)]
fn instances(db: &dyn Db, file: SourceFile, name: Symbol) -> Vec<(Vec<Ty>, Arc<Solution>)> {
    let end = file_scope(db, file);
    let Some(definition) = end.scope.trait_named(name) else { return Vec::new() };
    let (mut found, mut tried) = (Vec::new(), FxHashSet::default());
    for member in definition.assertions.iter().filter(|it| it.written.is_some()).map(|it| it.assertion) {
        for overload in end.scope.overloads(member.name).iter().filter(|it| it.decl.origin == Origin::Written) {
            let mut bindings = Vec::new();
            bind(member.ty, overload.decl.ty, &mut bindings);
            let bound = |param: &Param| Some((*param, bindings.iter().find(|(name, _)| *name == param.name)?.1));
            let params = definition.params.iter().filter(|param| param.range() == Range::Data);
            let arguments: Vec<(Param, Ty)> = params.filter_map(bound).collect();
            if !arguments.is_empty() && tried.insert(arguments.clone()) {
                let solution =
                    satisfy(db, CurrentScope::new(db, end.environment), definition, &arguments, overload.decl);
                found.extend(solution.map(|solution| (arguments.iter().map(|&(_, ty)| ty).collect(), solution)));
            }
        }
    }
    found
}

/// Resolves a call of `forall( T & | Trait( T ) ) void probe( T * )`, as if in the body of the function `within`.
fn satisfy<'db>(
    db: &'db dyn Db,
    mut scope: CurrentScope<'db>,
    definition: &TraitDefinition,
    arguments: &[(Param, Ty)],
    within: Decl,
) -> Option<Arc<Solution>> {
    let _outer = scope.enter_block(db);
    for assumed in within.ty.signature().map_or(&[][..], Signature::assertions) {
        scope.declare(
            DeclaredValue::new(Decl::new(assumed.name, assumed.ty, DeclKind::Assertion, Origin::Written)),
            None,
        );
    }
    let source = AssertionSource::Trait(definition.name);
    let mut assertions: Box<[_]> =
        definition.assertions.iter().map(|it| Assertion { source, ..it.assertion }).collect();
    assertions.sort_by_cached_key(assertion_order);
    let binder = Binder::intern(BinderData { params: definition.params.clone(), assertions, traits: Box::default() });
    let parameters = arguments.iter().map(|&(param, _)| Ty::new(cfa_types::TyKind::Parameter(param)).pointer());
    let signature = Signature { binder: Some(binder), ..Signature::new(Vec::from_iter(parameters), Ty::void()) };
    scope.declare(DeclaredValue::new(Decl::function(sym!("<probe>"), signature, Origin::Written)), None);

    let count = arguments.len() as u32;
    let call = Node::Call { callee: NodeId(count), arguments: (0..count).map(NodeId).collect() };
    let operands = arguments.iter().map(|(_, ty)| Node::Fixed(Value::lvalue(ty.pointer())));
    let nodes = operands.chain([Node::Name(sym!("<probe>")), call]).collect();
    let resolved = Expression::in_scope(db, &mut scope, nodes, Goal::Any).resolve(db);
    resolved.pick(NodeId(count)).filter(|_| !resolved.expr_type.has_failure)?.solution.clone()
}

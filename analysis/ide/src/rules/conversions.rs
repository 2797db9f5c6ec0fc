//! The conversion graph in force at the end of a file, and cheapest paths in it.

use cfa_check::{FileScope, file_scope};
use cfa_resolve::{DeclaredArc, Follow, Path, RouteStep, built_in_arcs, conversion_path};
use cfa_syntax::{FileId, FileRange, Symbol};
use cfa_types::scope::{Entry, Key, Lookups, Overload, Scope};
use cfa_types::{ConversionKind, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::view::View;
use crate::{Analysis, Cancelled, ConversionStep, CostParts};

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct ConversionArc {
    pub from: String,
    pub to: String,
    pub kind: ConversionKind,
    /// The kinds of conversion that may follow this arc. There are none if it ends a path.
    pub followers: Vec<ConversionKind>,
    /// The cost of a conversion along this arc alone.
    pub cost: CostParts,
    pub is_deleted: bool,
    /// The arc's declaration, or `None` if it is built in.
    pub site: Option<FileRange>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct ConversionPath {
    /// The type that the path starts from, then each type that it leads to.
    pub steps: Vec<ConversionStep>,
    pub cost: CostParts,
    pub needs_cast: bool,
    pub is_deleted: bool,
    /// A path through other user-defined conversions that is as cheap, which makes a use ambiguous.
    pub rival: Option<Vec<ConversionStep>>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Conversions {
    Graph(Vec<ConversionArc>),
    /// The cheapest path for each pair of types that was asked about and has one.
    Paths(Vec<ConversionPath>),
}

impl Analysis {
    /// Returns paths, or the graph if no end is given. Returns `None` if an end names no typedef in the file.
    pub fn conversions(
        &self,
        file: FileId,
        from: Option<&str>,
        to: Option<&str>,
    ) -> Result<Option<Conversions>, Cancelled> {
        self.with_file(file, |db, file| {
            let FileScope { scope, environment, .. } = file_scope(db, file);
            let graph = Graph { view: View::new(db, file), scope, lookups: environment.lookups(db) };
            let end = |name: Option<&str>| name.map_or(Some(None), |name| graph.named(name).map(Some));
            Some(match (end(from)?, end(to)?) {
                (None, None) => Conversions::Graph(graph.arcs()),
                (from, to) => Conversions::Paths(graph.paths(from, to)),
            })
        })
    }
}

struct Graph<'db> {
    view: View<'db>,
    scope: &'db Scope,
    lookups: Lookups<'db>,
}

impl Graph<'_> {
    fn named(&self, name: &str) -> Option<Ty> {
        match self.scope.newest(Key::Type(Symbol::new(name)))?.entry {
            Entry::Type(ty) if !ty.is_unknown() => Some(ty.canonical().decayed()),
            _ => None,
        }
    }

    fn declared(&self) -> Vec<DeclaredArc> {
        let overloads = ConversionKind::ALL.map(|kind| self.scope.overloads(kind.function()));
        overloads
            .iter()
            .flat_map(|all| all.iter().copied())
            .filter_map(|it| DeclaredArc::in_force(it, &self.lookups))
            .collect()
    }

    fn site(&self, overload: Overload) -> Option<FileRange> {
        self.view.declaration_site(self.scope, overload.decl)
    }

    fn arcs(&self) -> Vec<ConversionArc> {
        let cost = |cost| CostParts::of(cost, self.scope.rules());
        let built_in = built_in_arcs(&self.lookups).into_iter().map(|(from, to, price)| ConversionArc {
            from: node_name(from),
            to: node_name(to),
            kind: ConversionKind::Safe,
            followers: vec![ConversionKind::Safe, ConversionKind::Unsafe],
            cost: cost(price),
            is_deleted: false,
            site: None,
        });
        let declared = self.declared().into_iter().map(|arc| ConversionArc {
            from: node_name(arc.from),
            to: node_name(arc.to),
            kind: arc.kind,
            followers: if let Follow::Only(kind) = arc.follow { vec![kind] } else { Vec::new() },
            cost: cost(arc.cost()),
            is_deleted: arc.overload.deleted.is_some(),
            site: self.site(arc.overload),
        });
        built_in.chain(declared).collect()
    }

    /// Finds cheapest paths. An end that is not given stands for every other type in the graph.
    fn paths(&self, from: Option<Ty>, to: Option<Ty>) -> Vec<ConversionPath> {
        let built_in = built_in_arcs(&self.lookups).into_iter().flat_map(|(from, to, _)| [from, to]);
        let mut types: Vec<Ty> =
            built_in.chain(self.declared().into_iter().flat_map(|arc| [arc.from, arc.to])).collect();
        let mut seen = FxHashSet::from_iter(from.or(to));
        types.retain(|ty| !ty.contents().variable && seen.insert(*ty));
        let pairs: Vec<(Ty, Ty)> = match from.zip(to) {
            Some(pair) => vec![pair],
            None => types.into_iter().map(|other| (from.unwrap_or(other), to.unwrap_or(other))).collect(),
        };
        let path = |(from, to)| conversion_path(&self.lookups, from, to);
        let mut paths: Vec<Path> = pairs.into_iter().filter_map(path).collect();
        paths.sort_by_key(|path| (path.needs_cast, path.cost));
        let mut sites = FxHashMap::default();
        let mut steps = |from: Ty, steps: &[RouteStep]| {
            let mut site = |via| *sites.entry(via).or_insert_with(|| self.site(via));
            let later =
                steps.iter().map(|step| ConversionStep { ty: step.to.to_string(), site: step.via.and_then(&mut site) });
            std::iter::once(ConversionStep { ty: from.to_string(), site: None }).chain(later).collect()
        };
        let shown = |Path { route, cost, needs_cast }| ConversionPath {
            steps: steps(route.from, &route.steps),
            cost: CostParts::of(cost, self.scope.rules()),
            needs_cast,
            is_deleted: route.conversions().any(|conversion| conversion.deleted.is_some()),
            rival: route.rival.as_ref().map(|rival| steps(route.from, rival)),
        };
        paths.into_iter().map(shown).collect()
    }
}

/// A node's name in the graph, where a basic type has its keyword: `_Bool`, not `bool`.
fn node_name(ty: Ty) -> String {
    ty.as_basic().map_or_else(|| ty.to_string(), |basic| basic.spelling().to_owned())
}

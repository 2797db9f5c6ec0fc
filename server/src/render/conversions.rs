//! The conversion graph and paths in it, as text and in Graphviz's language.

use cfa_ide::{ConversionArc, ConversionKind, ConversionPath, ConversionStep, Conversions};

use super::sources::Sources;
use super::words::{self, MAX_SENTENCE, one_line};

pub fn text(found: &Conversions, sources: &Sources) -> String {
    match found {
        Conversions::Graph(arcs) => graph_text(arcs, sources),
        Conversions::Paths(paths) => paths.iter().map(|path| path_text(path, paths.len() == 1, sources)).collect(),
    }
}

fn graph_text(arcs: &[ConversionArc], sources: &Sources) -> String {
    let ends = |arc: &ConversionArc| one_line(&format!("{} → {}", arc.from, arc.to), MAX_SENTENCE);
    let width = arcs.iter().map(|arc| ends(arc).chars().count()).filter(|&width| width <= 60).max().unwrap_or(0);
    let row = |arc: &ConversionArc| {
        let origin = arc.site.map(|site| format!("{} · {}", notes(arc).join(", "), sources.short_place(site)));
        let origin = one_line(origin.as_deref().unwrap_or("built in"), MAX_SENTENCE);
        format!("{:<width$}  {:<8}  {}  {origin}\n", ends(arc), arc.kind.name(), words::cost_tuple(&arc.cost))
    };
    let rows: String = arcs.iter().map(row).collect();
    rows + "\nAny other conversion between arithmetic types is one unsafe arc. \
            For pointers and enumerations, give --from and --to.\n"
}

/// What a declared arc allows.
fn notes(arc: &ConversionArc) -> Vec<String> {
    let follow = match arc.followers[..] {
        _ if arc.kind == ConversionKind::Explicit => "only in a cast".to_owned(),
        [only] => format!("{} may follow", only.name()),
        _ => "ends a path".to_owned(),
    };
    [follow].into_iter().chain(arc.is_deleted.then(|| "deleted".to_owned())).collect()
}

fn chain(steps: &[ConversionStep]) -> String {
    steps.iter().map(|step| one_line(&step.ty, MAX_SENTENCE)).collect::<Vec<_>>().join(" → ")
}

fn path_text(path: &ConversionPath, shows_sites: bool, sources: &Sources) -> String {
    let flags = [(path.needs_cast, " · only in a cast"), (path.is_deleted, " · deleted")];
    let flags: String = flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).collect();
    let (tuple, parts) = (words::cost_tuple(&path.cost), words::cost_parts(&path.cost));
    let mut text = format!("{} · cost {tuple}: {parts}{flags}\n", chain(&path.steps));
    for pair in path.steps.windows(2).filter(|_| shows_sites) {
        let place = pair[1].site.map(|site| one_line(&sources.short_place(site), MAX_SENTENCE));
        text.extend(place.map(|place| format!("  {} · {place}\n", chain(pair))));
    }
    text.extend(path.rival.as_ref().map(|rival| format!("  ambiguous with {}\n", chain(rival))));
    text
}

pub fn dot(found: &Conversions) -> String {
    let mut edges: Vec<String> = match found {
        Conversions::Graph(arcs) => arcs.iter().map(arc_edge).collect(),
        Conversions::Paths(paths) => paths.iter().flat_map(path_edges).collect(),
    };
    let mut seen = rustc_hash::FxHashSet::default();
    edges.retain(|edge| seen.insert(edge.clone()));
    let style = "  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];\n";
    format!("digraph conversions {{\n{style}{}}}\n", edges.concat())
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", one_line(text, MAX_SENTENCE).replace('\\', "\\\\").replace('"', "\\\""))
}

fn edge(from: &str, to: &str, attributes: impl IntoIterator<Item = Option<String>>) -> String {
    let attributes: Vec<String> = attributes.into_iter().flatten().collect();
    let attributes = if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(", ")) };
    format!("  {} -> {}{attributes};\n", quoted(from), quoted(to))
}

fn arc_edge(arc: &ConversionArc) -> String {
    let length = arc.cost.0.iter().find(|&&(name, length)| name == "safe" && length > 1);
    let label = match arc.site {
        Some(_) => Some(format!("{}, {}", arc.kind.name(), notes(arc).join(", "))),
        None => length.map(|(_, length)| length.to_string()),
    };
    let style = match arc.kind {
        ConversionKind::Safe => None,
        ConversionKind::Unsafe => Some("style=dashed".to_owned()),
        ConversionKind::Explicit => Some("style=dotted".to_owned()),
    };
    let colour = arc.site.map(|_| "color=blue".to_owned());
    edge(&arc.from, &arc.to, [label.map(|label| format!("label={}", quoted(&label))), style, colour])
}

fn path_edges(path: &ConversionPath) -> Vec<String> {
    let pairs = path.steps.windows(2).chain(path.rival.iter().flat_map(|rival| rival.windows(2)));
    let edges = pairs.map(|pair| {
        let style = path.needs_cast.then(|| "style=dotted".to_owned());
        edge(&pair[0].ty, &pair[1].ty, [style, pair[1].site.map(|_| "color=blue".to_owned())])
    });
    path.steps.first().map(|start| format!("  {};\n", quoted(&start.ty))).into_iter().chain(edges).collect()
}

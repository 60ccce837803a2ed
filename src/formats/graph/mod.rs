//! Graphs, one file for each format. Directions, weights and other attributes are ignored.

mod dimacs;
mod dot;
mod doubts;
mod edge_list;
mod ends;
mod gml;
pub mod graph6;
mod graphml;
mod lgl;
mod matrix_market;
mod named;
mod network;
pub mod node_link;

pub use dot::write as write_dot;
pub use edge_list::read_workbook;
pub use graphml::write as write_graphml;
pub use named::NamedGraph;
pub use network::Network;

use super::error::FormatError;
use super::format::Format;
use super::io::text;
use super::options::Options;

pub const FORMATS: &[Format] = &[
    Format::EdgeList,
    Format::Csv,
    Format::Xlsx,
    Format::Xls,
    Format::Ods,
    Format::Graph6,
    Format::Dimacs,
    Format::Dot,
    Format::GraphMl,
    Format::Gml,
    Format::Lgl,
    Format::MatrixMarket,
    Format::NodeLink,
];

/// Files that would pass for lists of edges, by how they start.
const OTHER_FORMATS: [(&str, &str); 5] = [
    ("<?xml", "XML other than GraphML"),
    ("*vertices", "Pajek's format"),
    ("*network", "Pajek's format"),
    ("leda.graph", "LEDA's format"),
    ("nodedef>", "GDF"),
];

/// `format` is `None` if the content is to tell.
pub fn read(
    format: Option<Format>,
    text: &str,
    options: &Options,
) -> Result<Vec<NamedGraph>, FormatError> {
    let guess = || {
        Some(format_of(text))
            .filter(|&guess| guess != Format::Lgl || options.columns == [None, None])
    };
    let read_as = match format.or_else(guess).unwrap_or(Format::EdgeList) {
        // That is what `.json` is taken for.
        Format::GeoJson => Format::NodeLink,
        // Network Repository calls some of its matrices `.edges`.
        Format::EdgeList if matrix_market::looks_like_matrix_market(text) => Format::MatrixMarket,
        Format::EdgeList | Format::Csv if is_json(text::after_comments(text)) => Format::NodeLink,
        format => format,
    };
    if !FORMATS.contains(&read_as) {
        return Err(not_a_graph());
    }
    if matches!(read_as, Format::EdgeList | Format::Csv) {
        let start = text::after_comments(text);
        if let Some((_, name)) =
            OTHER_FORMATS.iter().find(|other| text::starts_with(start, other.0))
        {
            return Err(FormatError::new(format!("{name} is not read; save the graph as GraphML")));
        }
        let mut graph = edge_list::read_text(text, options)?;
        if format.is_some() && lgl::looks_like_lgl(text) {
            graph.notes.push(
                "it is read as a list of edges, but may be LGL; if so, give --format lgl".into(),
            );
        }
        return Ok(vec![graph]);
    }
    options.refuse_columns()?;
    match read_as {
        Format::Graph6 => graph6::read(text),
        Format::Dimacs => Ok(vec![dimacs::read(text)?]),
        Format::MatrixMarket => Ok(vec![matrix_market::read(text)?]),
        Format::NodeLink => Ok(vec![node_link::read(text)?]),
        Format::Dot => dot::read(text),
        Format::GraphMl => graphml::read(text),
        Format::Gml => gml::read(text),
        _ => {
            let mut graph = lgl::read(text)?;
            if format.is_none() {
                graph.notes.push("it is read as LGL, in which \"# name\" starts a vertex; otherwise give --format edgelist".into());
            }
            Ok(vec![graph])
        }
    }
}

fn is_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
}

pub fn not_a_graph() -> FormatError {
    Format::not_among("graphs are read from", FORMATS)
}

pub fn format_of(text: &str) -> Format {
    let starts = || text::content_lines(text).map(|(_, line)| line.to_ascii_lowercase());
    let opens = |bracket: char| starts().take(50).any(|line| line.contains(bracket));
    let has_graph = starts().take(50).any(|line| {
        line.split([' ', '\t', '{', '['])
            .next()
            .is_some_and(|word| ["graph", "digraph", "strict"].contains(&word))
    });
    if text.trim_start().starts_with('<') && text.contains("<graphml") {
        Format::GraphMl
    } else if graph6::looks_like_graph6(text) {
        Format::Graph6
    } else if matrix_market::looks_like_matrix_market(text) {
        Format::MatrixMarket
    } else if is_json(text) {
        Format::NodeLink
    } else if has_graph && (opens('{') || opens('[')) {
        if opens('{') { Format::Dot } else { Format::Gml }
    } else if starts()
        .find(|line| !line.starts_with('c'))
        .is_some_and(|line| line.starts_with("p ") && line.split_whitespace().count() > 2)
    {
        Format::Dimacs
    } else if lgl::looks_like_lgl(text) {
        Format::Lgl
    } else {
        Format::EdgeList
    }
}

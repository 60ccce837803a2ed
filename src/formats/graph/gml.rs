//! The Graph Modelling Language: nested lists of keys and values. A vertex is named by its `id`.

use super::named::{Builder, NamedGraph};
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::text;

/// The next bracket, word or string with its quotes.
fn token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    *rest = rest.trim_start();
    while rest.starts_with('#') {
        *rest = rest.split_once('\n').map_or(&rest[rest.len()..], |parts| parts.1.trim_start());
    }
    let length = match rest.chars().next()? {
        '[' | ']' => 1,
        '"' => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
        _ => rest.find(|c: char| c.is_whitespace() || c == '[' || c == ']').unwrap_or(rest.len()),
    };
    let token;
    (token, *rest) = rest.split_at(length);
    Some(token)
}

pub fn read(text: &str) -> Result<Vec<NamedGraph>, FormatError> {
    let (mut rest, mut graphs, mut graph) = (text, Vec::new(), Builder::default());
    // The keys of the open lists, and the id, source and target of the open node or edge.
    let (mut open, mut fields): (Vec<&str>, [Option<&str>; 3]) = (Vec::new(), [None; 3]);
    let refuse = |at: &str, cause: String| FormatError::new(cause).on_line(text::line_of(text, at));
    let is = |word: &str, key: &str| word.eq_ignore_ascii_case(key);
    while let Some(key) = token(&mut rest) {
        if key == "]" {
            let list = open.pop().ok_or_else(|| refuse(key, "did not expect \"]\"".into()))?;
            match (&open[..], fields) {
                ([], _) if is(list, "graph") => graphs.push(std::mem::take(&mut graph).finish()?),
                ([top], [Some(id), ..]) if is(top, "graph") && is(list, "node") => {
                    _ = graph.vertex(id)
                }
                ([top], [_, Some(from), Some(to)]) if is(top, "graph") && is(list, "edge") => {
                    graph.edge(from, to)
                }
                ([top], _) if is(top, "graph") && (is(list, "node") || is(list, "edge")) => {
                    return Err(refuse(
                        list,
                        "a node needs an id, and an edge a source and a target".into(),
                    ));
                }
                _ => {}
            }
            continue;
        }
        match token(&mut rest).filter(|&value| {
            value != "]" && key.starts_with(|c: char| c.is_alphabetic() || c == '_')
        }) {
            Some("[") => {
                open.push(key);
                fields = if open.len() == 2 { [None; 3] } else { fields };
            }
            Some(value) => {
                let field = ["id", "source", "target"]
                    .iter()
                    .position(|field| open.len() == 2 && is(key, field));
                if let Some(field) = field {
                    fields[field] = Some(value.trim_matches('"'));
                }
            }
            None => return Err(refuse(key, format!("{} is not a key with a value", quoted(key)))),
        }
    }
    match open.last() {
        Some(list) => Err(refuse(list, "the file is cut short: this list is never closed".into())),
        None if graphs.is_empty() => Err(FormatError::new("there is no graph")),
        None => Ok(graphs),
    }
}

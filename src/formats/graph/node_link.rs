//! Node-link JSON, as networkx and D3 write it: `nodes` with an `id`, and `links` or `edges` with a `source` and a `target`.

use super::named::{Builder, NamedGraph};
use crate::formats::error::{FormatError, quoted};
use crate::formats::io::json::{Node, Object};

/// Whether the first key of some JSON, in any encoding, is one that a graph has. That spares others a second parsing.
pub fn may_be_node_link(bytes: &[u8]) -> bool {
    let start = Vec::from_iter(bytes.iter().take(256).copied().filter(|&byte| byte != 0));
    let first_key = start.split(|&byte| byte == b'"').nth(1).unwrap_or_default();
    matches!(first_key, b"directed" | b"multigraph" | b"graph" | b"nodes" | b"links" | b"edges")
}

pub fn is_node_link(text: &str) -> bool {
    Node::root_object(text)
        .is_some_and(|it| it.get("nodes").and(it.get("links").or(it.get("edges"))).is_some())
}

/// A string as it is, and a number or a tuple as it is written, without spaces.
fn name_of(value: Node<'_>) -> Result<String, FormatError> {
    if value.json.starts_with('"') {
        return value.string();
    }
    let parsed = serde_json::from_str::<serde_json::Value>(value.json);
    Ok(parsed.map_or_else(|_| value.json.into(), |parsed| parsed.to_string()))
}

pub fn read(text: &str) -> Result<NamedGraph, FormatError> {
    let root = Node::root(text)?;
    let object = root.is_object().then(|| root.object()).transpose()?;
    let lists = |it: &Object<'_>| it.get("nodes").is_some();
    let Some(object) = object.filter(lists) else {
        return Err(FormatError::new(
            "a graph in JSON is an object with \"nodes\", and \"links\" or \"edges\"",
        ));
    };
    let links = object
        .get("edges")
        .map_or_else(|| object.require("links"), Ok)?
        .items("a list of links")?;

    // Ends that are numbers are places in the list, unless some node is called by a number.
    let (mut builder, mut has_numbers) = (Builder::default(), false);
    for (place, node) in object.require("nodes")?.items("a list of nodes")?.into_iter().enumerate()
    {
        let id = if node.is_object() {
            let members = node.object()?;
            members.get("id").or(members.get("name"))
        } else {
            Some(node)
        };
        has_numbers |= id.is_some_and(|id| id.json.parse::<f64>().is_ok());
        let name = id.map_or_else(|| Ok(place.to_string()), name_of)?;
        if builder.vertex(&name) != place {
            return Err(
                node.locate(FormatError::new(format!("two nodes are called {}", quoted(&name))))
            );
        }
    }
    for link in links {
        let members = link.object()?;
        let end = |key: &str| {
            let value = members.require(key)?;
            // D3 replaces an end by its node.
            let value = if value.is_object() { value.object()?.require("id")? } else { value };
            let name = name_of(value)?;
            let place =
                value.json.parse().ok().filter(|&it| !has_numbers && it < builder.vertex_count());
            let unknown =
                || value.locate(FormatError::new(format!("there is no node {}", quoted(&name))));
            builder.number_of(&name).or(place).ok_or_else(unknown)
        };
        let ends = [end("source")?, end("target")?];
        builder.edges.push(ends);
    }
    builder.finish()
}

//! What the buttons do to a layer without coordinates.

use super::operators::Operator;
use super::{DUAL, Picks};
use crate::app::{Document, Failure, Input, MapLayer};
use crate::formats::{AnyMap, FLIPPED, MapFile, NAME, Value};
use crate::topology::{Element, HalfEdge, HalfEdgeId, Raw, stamp};

pub const BOUNDARY: &str = "boundary or face, at a";
pub const ORIENT: &str = "back to half-edges";
pub const BANDS: &str = "Band decomposition";
pub const CANONICAL: &str = "Canonical form";

/// In a map with names, a bare number could be taken for one of them.
fn name_the_new(file: &mut MapFile) -> Result<(), Failure> {
    let halves = file.map().ids().half_edges().map(HalfEdge::id);
    let (named, nameless): (Vec<_>, Vec<_>) =
        halves.partition(|&h| file.attribute(h, NAME).is_some());
    if named.is_empty() {
        return Ok(());
    }
    for h in nameless {
        let first = file.map().first_sheet(h);
        let mark = if h == first { String::new() } else { FLIPPED.into() };
        file.set_attribute(h, NAME, Value::Text(&format!("n{}{mark}", first.index())))?;
    }
    Ok(())
}

fn operated(
    file: &MapFile,
    operator: Operator,
    is_dual: bool,
    picks: &mut Picks,
) -> Result<MapFile, Failure> {
    if operator == Operator::InsertTwistedEdge && matches!(file.map(), AnyMap::Oriented(_)) {
        *picks = picks.renumbered(|h| HalfEdgeId::from_raw(2 * h.raw()));
        return operated(&file.on_quarters(file.map().to_quarters()?)?, operator, is_dual, picks);
    }
    if operator == Operator::Reduce && file.has_boundary() {
        return Err(format!("that would lose the boundary; \"{CANONICAL}\" keeps it").into());
    }
    let mut map = file.map().clone();
    if let Some(h) = operator.apply(&mut map, is_dual, *picks)? {
        picks.pick(h);
    }
    let mut file = file.with_map(map);
    name_the_new(&mut file)?;
    Ok(file)
}

fn changed(
    file: &MapFile,
    button: &str,
    is_dual: bool,
    picks: &mut Picks,
) -> Result<MapFile, Failure> {
    if let Some(operator) = Operator::labelled(button) {
        return operated(file, operator, is_dual, picks);
    }
    if button == ORIENT {
        *picks = picks.renumbered(|q| HalfEdgeId::from_raw(q.raw() / 2));
        return Ok(file.to_oriented().ok_or("the map is not orientable")?);
    }
    let a = file.map().ids().half_edge(picks.a()?)?;
    let window: Element = if is_dual { a.vertex().into() } else { a.window().into() };
    let mut file = file.clone();
    file.set_boundary(window, !file.is_boundary(window))?;
    Ok(file)
}

/// `file` is the map of the active layer. A refusal leaves `picks` as they were.
pub fn act(
    file: &MapFile,
    input: &Input<'_>,
    button: &str,
    picks: &mut Picks,
) -> Result<Document, Failure> {
    let mut document = input.document().clone();
    let is_dual = input.is_on(DUAL);
    if input.step().is_some() {
        return Err("close the timeline first".into());
    }
    if [BANDS, CANONICAL].contains(&button) {
        let made =
            if button == BANDS { file.band_decomposition()? } else { file.canonical_form()? };
        let name = format!("{button} of {}", document.active_layer().name);
        document.add(MapLayer::of_bare(&name, made));
        return Ok(document);
    }
    if document.active_layer().look.is_locked {
        return Err("the layer is locked".into());
    }
    let mut new_picks = *picks;
    let file = changed(file, button, is_dual, &mut new_picks)?;
    *picks = new_picks;
    let layer = document.active_mut();
    layer.bare = Some(file.into());
    layer.revision = stamp();
    Ok(document)
}

//! DXF, as text: pairs of lines, a group code and its value. Code 0 starts an entity.
//!
//! Points, lines, polylines, arcs, faces and the outlines of hatches are read from the model space.
//! A closed polyline is a polygon. All layers are read, unless one is named.
//!
//! The `dxf` crate is not used: it drops hatches, which is what GDAL writes polygons as.

mod arcs;
mod entities;
mod groups;

use std::collections::{BTreeMap, BTreeSet};

use crate::formats::builder::Builder;
use crate::formats::error::FormatError;
use crate::layer::Value;
use entities::Drawer;
use groups::Entity;

pub const BINARY_SIGNATURE: &[u8] = b"AutoCAD Binary DXF";

const HANDLE: i32 = 5;
const LAYER: i32 = 8;
const IN_PAPER_SPACE: i32 = 67;

pub fn looks_like_dxf(text: &str) -> bool {
    let mut groups =
        groups::of(text).map_while(Result::ok).filter(|group| group.code != groups::COMMENT);
    groups.next().is_some_and(|first| first.starts("SECTION"))
}

pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), FormatError> {
    let mut entities = groups::entities(text)?;
    let layer_of = |entity: &Entity<'_>| groups::unescaped(entity.text(LAYER).unwrap_or("0"));
    if builder.options.layer.is_some() {
        let names = Vec::from_iter(entities.iter().map(layer_of).collect::<BTreeSet<_>>());
        let wanted = &names[builder.options.pick_layer(&names, &mut Vec::new())?];
        entities.retain(|entity| layer_of(entity) == *wanted);
    }
    let (mut drawer, mut unread) = (Drawer::default(), BTreeMap::new());
    for entity in &entities {
        let place = format!("the {} on line {}", entity.name, entity.line);
        let locate = |error: FormatError| error.on_line(entity.line).within(&entity.name);
        let is_on_paper = entity.text(IN_PAPER_SPACE) == Some("1");
        let parts = if is_on_paper { None } else { drawer.draw(entity).map_err(locate)? };
        let Some(parts) = parts else {
            *unread
                .entry(if is_on_paper { "in paper space" } else { &entity.name })
                .or_insert(0) += 1;
            continue;
        };
        builder.layer.records.start_record();
        let values = [
            ("layer", Some(layer_of(entity))),
            ("entity", Some(entity.name.clone())),
            ("handle", entity.text(HANDLE).map(String::from)),
        ];
        for (name, value) in values {
            let column = builder.layer.records.name(name);
            builder.layer.records.trust(column);
            builder.layer.records.push(column, value.as_deref().map_or(Value::NULL, Value::Text));
        }
        builder.add_shape(parts, place).map_err(locate)?;
    }
    builder.drop_heights_if_flat();
    if !unread.is_empty() {
        let counts: Vec<_> = unread.iter().map(|(name, count)| format!("{count} {name}")).collect();
        let hint =
            if unread.contains_key("INSERT") { "; explode blocks to have them read" } else { "" };
        builder.note(format!("some entities are not read: {}{hint}", counts.join(", ")));
    }
    if drawer.has_drawn_arcs() {
        builder
            .note(format!("arcs are read as lines, with a corner every {}° or less", arcs::STEP));
    }
    Ok(())
}

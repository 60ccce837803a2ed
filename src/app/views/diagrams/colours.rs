//! The colours of the cells. They are kept through edits, so that no cell changes but those that are edited.

use std::collections::BTreeSet;

use super::SITES;
use super::space::Space;
use crate::app::document::{Row, Sort};
use crate::app::render::Dyes;
use crate::app::views::{NOTHING, chosen_column, point_columns};
use crate::app::{Input, MapLayer, Panel, Tone};
use crate::formats::picture::{Colouring, Legend};
use crate::topology::{Attribute, VertexId};

const COLOUR: &str = "Colour by";
const AREA: &str = "area";

/// Clipped cells, as far as their colours depend on them.
pub trait Colourable {
    fn sites(&self) -> Vec<VertexId>;
    fn row(&self, site: VertexId) -> Option<Row>;
    fn has_cell(&self, site: VertexId) -> bool;
    fn area_of(&self, site: VertexId) -> f64;
}

#[derive(Debug)]
enum Scheme {
    ByColumn(Dyes),
    ByArea(Colouring, Attribute<VertexId, Option<Tone>>),
}

/// What a scheme was chosen for.
#[derive(Debug, PartialEq)]
struct Purpose {
    birth: u64,
    column: String,
    space: Space,
    outline: Option<String>,
}

#[derive(Debug, Default)]
pub struct Colours(Option<(Scheme, Purpose)>);

impl Colours {
    pub fn offer(layer: &MapLayer, panel: &mut Panel) {
        let columns = point_columns(layer).filter(|&it| it != AREA);
        panel.choice(COLOUR, [NOTHING, AREA].into_iter().chain(columns));
    }

    /// The one that the user has picked.
    pub fn column<'a>(input: &Input<'a>) -> Option<&'a str> {
        chosen_column(input, COLOUR, input.taken(SITES))
            .or(input.choice(COLOUR).filter(|&it| it == AREA))
    }

    /// `outline` names what the cells are clipped to. With `changed`, no other cell has another area than before.
    pub fn follow(
        &mut self,
        input: &Input<'_>,
        space: Space,
        outline: Option<&str>,
        cells: Option<&impl Colourable>,
        mut changed: Option<BTreeSet<VertexId>>,
    ) {
        let (layer, earlier) = (input.taken(SITES), self.0.take());
        let Some((column, cells)) = Self::column(input).zip(cells) else { return };
        let outline = outline.map(String::from);
        let purpose = Purpose { birth: layer.birth, column: column.into(), space, outline };
        let mut scheme = match earlier {
            Some((scheme, own)) if own == purpose => scheme,
            _ => {
                changed = None;
                Scheme::new(input, column, space, cells)
            }
        };
        match &mut scheme {
            Scheme::ByColumn(dyes) => dyes.follow(layer),
            Scheme::ByArea(colouring, tones) => {
                for site in changed.map_or_else(|| cells.sites(), Vec::from_iter) {
                    tones[site] = Some(Tone::Fill(colouring.colour_of(cells.area_of(site))));
                }
            }
        }
        self.0 = Some((scheme, purpose));
    }

    pub fn are_used(&self) -> bool {
        self.0.is_some()
    }

    pub fn fill(&self, layer: &MapLayer, site: VertexId, row: Option<Row>) -> Option<Tone> {
        match &self.0.as_ref()?.0 {
            Scheme::ByColumn(dyes) => dyes.tone(layer, Sort::Point, row?),
            Scheme::ByArea(_, tones) => tones[site],
        }
    }

    /// The tone and width of the edges of clipped cells.
    pub fn edge_style(&self) -> (Tone, f32) {
        if self.are_used() { (Tone::Ink, 0.45) } else { (Tone::Dual, 0.8) }
    }

    pub fn legend(&self) -> Option<Legend> {
        Some(match &self.0.as_ref()?.0 {
            Scheme::ByColumn(dyes) => dyes.colouring.legend(),
            Scheme::ByArea(colouring, _) => colouring.legend(),
        })
    }
}

impl Scheme {
    fn new(input: &Input<'_>, column: &str, space: Space, cells: &impl Colourable) -> Self {
        let layer = input.taken(SITES);
        let shown = cells.sites().into_iter().filter(|&site| cells.has_cell(site));
        if chosen_column(input, COLOUR, layer).is_none() {
            let title = if space == Space::Sphere { "area in km²" } else { AREA };
            let areas = shown.map(|site| cells.area_of(site)).collect();
            return Self::ByArea(Colouring::of_amounts(title, areas), Attribute::default());
        }
        let text = |site| Some(layer.tables[Sort::Point].text(cells.row(site)?, column)?.into());
        Self::ByColumn(Dyes::new(Colouring::new(column, shown.map(text)).into()))
    }
}

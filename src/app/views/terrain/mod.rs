//! The view of heights, as colours and contours.

mod relief;
mod survey;

use super::{TERRAIN, numeric_columns, short};
use crate::app::document::Sort;
use crate::app::render::Edges;
use crate::app::{Construction, Failure, Input, LayerSlot, Number, Panel, Pen, Toggle, Tone};
use crate::formats::picture::round_step;
use crate::formats::{Figure, Layer};
use crate::geometry::{Bounds, Point};
use crate::overlay::Regions;
use crate::terrain::{Band, Grid, Method};
use relief::Relief;
use survey::Survey;

const POINTS: LayerSlot = LayerSlot::of_points("Points");
const BREAKLINES: LayerSlot = LayerSlot::of_edges("Breaklines").optional();
const COLOURS: Toggle = Toggle::new("Colours", true);
const CONTOURS: Toggle = Toggle::new("Contours", true);
const TRIANGLES: Toggle = Toggle::new("Triangles", false);
const LEVELS: Number = Number::new("Most levels", 15.0, 2.0..=100.0).whole();
const CELLS: Number = Number::new("Cells across", 500.0, 10.0..=4000.0).whole();
const HEIGHTS: &str = "Heights";
const METHOD: &str = "Between";
const METHODS: [(&str, Method); 3] = [
    ("linear", Method::Linear),
    ("natural neighbours", Method::Natural),
    ("nearest", Method::Nearest),
];
const RESULT: &str = "Result";
const RESULTS: [&str; 4] = ["contours", "bands", "triangles", "grid"];

/// Columns that are likely to hold heights, the likeliest first; and those that are not.
const LIKELY: [&str; 6] = ["z", "height", "elevation", "ele", "altitude", "depth"];
const UNLIKELY: [&str; 8] = ["x", "y", "lon", "lat", "longitude", "latitude", "id", "vertex"];

/// The revision of the points, their column, and the revision of the breaklines.
type Key = (u64, String, Option<u64>);

/// What is being exported.
#[derive(Debug)]
enum Export {
    Bands(Box<Regions<Band>>),
    Triangles(Box<Layer>),
    Grid(Grid),
}

#[derive(Debug, Default)]
pub struct Heights {
    survey: Option<(Survey, Key)>,
    relief: Option<Relief>,
    triangles: Option<Edges>,
    export: Option<Export>,
}

/// The columns of numbers, the likeliest first.
fn columns<'a>(input: &Input<'a>) -> Vec<&'a str> {
    let rank = |name: &&str| {
        let among = |names: &[&str]| names.iter().position(|it| it.eq_ignore_ascii_case(name));
        among(&LIKELY).unwrap_or(LIKELY.len() + usize::from(among(&UNLIKELY).is_some()))
    };
    let mut names: Vec<&str> = numeric_columns(input.taken(POINTS), Sort::Point).collect();
    names.sort_by_key(rank);
    names
}

fn method(input: &Input<'_>) -> Method {
    METHODS.iter().find(|it| Some(it.0) == input.choice(METHOD)).map_or(Method::Linear, |it| it.1)
}

impl Construction for Heights {
    fn name(&self) -> &'static str {
        TERRAIN
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let earlier = std::mem::take(self).survey;
        let (points, breaklines, columns) =
            (input.taken(POINTS), input.layer(BREAKLINES), columns(input));
        let picked = columns.iter().find(|&&column| Some(column) == input.choice(HEIGHTS));
        let Some(&column) = picked.or(columns.first()) else { return Ok(()) };
        let key = (points.revision, column.to_owned(), breaklines.map(|layer| layer.revision));
        let survey = match earlier.filter(|earlier| earlier.1 == key) {
            Some((survey, _)) => survey,
            None => Survey::new(points, column, breaklines)?,
        };
        let terrain = &self.survey.insert((survey, key)).0.terrain;

        let levels = match terrain.range() {
            Some([least, greatest]) if least < greatest => {
                terrain.levels_every(round_step((greatest - least) / input.number(LEVELS)))?
            }
            _ => Vec::new(),
        };
        let is_filled = input.is_on(COLOURS) && method(input) == Method::Linear;
        self.relief = Some(Relief::new(terrain, column, levels, is_filled)?);
        self.triangles =
            input.is_on(TRIANGLES).then(|| Edges::of(terrain.triangulation().subdivision()));
        Ok(())
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        let Some(((survey, _), relief)) = self.survey.as_ref().zip(self.relief.as_ref()) else {
            return;
        };
        if input.is_on(COLOURS) {
            relief.paint_colours(&survey.terrain, method(input), pen);
        }
        if let Some(edges) = &self.triangles {
            edges.paint(pen, |_| Some((Tone::Primal, 0.6)));
        }
        if input.is_on(CONTOURS) {
            relief.paint_contours(pen, input.is_on(COLOURS));
        }
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        panel.layer(POINTS);
        let columns = columns(input);
        if columns.is_empty() {
            return panel.fact("No heights", "give the points a column of numbers");
        }
        panel.choice(HEIGHTS, columns);
        panel.layer(BREAKLINES);
        panel.choice(METHOD, METHODS.map(|it| it.0));
        for toggle in [COLOURS, CONTOURS, TRIANGLES] {
            panel.toggle(toggle);
        }
        panel.number(LEVELS);
        panel.choice(RESULT, RESULTS);
        if input.choice(RESULT) == Some("grid") {
            panel.number(CELLS);
        }

        let Some(((survey, _), relief)) = self.survey.as_ref().zip(self.relief.as_ref()) else {
            return;
        };
        panel.heading("Figures");
        if let Some([least, greatest]) = survey.terrain.range() {
            panel.fact("Range", format_args!("{} to {}", short(least), short(greatest)));
        }
        if let [first, second, ..] = relief.levels[..] {
            panel.fact("Step", short(second - first));
        }
        panel.fact("Lines", relief.contours.len());
        if method(input) != Method::Linear && input.is_on(CONTOURS) {
            panel.fact("Contours", "follow the triangles");
        }
        if survey.left_out > 0 {
            panel.fact("Without a height", survey.left_out);
        }
        if !survey.terrain.clashes().is_empty() {
            panel.fact("Repeated with another height", survey.terrain.clashes().len());
        }
    }

    fn hover(&self, input: &Input<'_>, place: Point, _: &mut Pen) -> Option<String> {
        let (survey, (_, column, _)) = self.survey.as_ref()?;
        Some(format!("{column} {}", short(survey.terrain.height(place, method(input))?)))
    }

    fn figure(&mut self, input: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        let Some(((survey, _), relief)) = self.survey.as_ref().zip(self.relief.as_ref()) else {
            return Ok(None);
        };
        let terrain = &survey.terrain;
        let export = match input.choice(RESULT) {
            Some("bands") => Export::Bands(terrain.bands(&relief.levels)?.into()),
            Some("triangles") => Export::Triangles(survey.to_layer().into()),
            Some("grid") => {
                let side = Bounds::around(terrain.triangulation().subdivision().vertex_points())
                    .size()
                    .max();
                Export::Grid(terrain.grid(round_step(side / input.number(CELLS)), method(input))?)
            }
            _ => return Ok(Some(Figure::of_contours(&relief.contours))),
        };
        Ok(Some(match self.export.insert(export) {
            Export::Bands(bands) => Figure::of_bands(bands),
            Export::Triangles(layer) => match terrain.constrained() {
                Some(mesh) => Figure::of_mesh(mesh).with_input(layer),
                None => Figure::of_triangles(terrain.triangulation()).with_input(layer),
            },
            Export::Grid(grid) => Figure::of_grid(grid),
        }))
    }
}

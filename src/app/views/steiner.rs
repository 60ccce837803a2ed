//! The Steiner tree view: one tree for each net of a layer.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::tiles::Tiles;
use super::{NOTHING, Replay, STEINER, chosen_column, point_columns, short};
use crate::app::construction::Control;
use crate::app::document::{Difference, Row, Sites, Sort};
use crate::app::render::{Edges, Entry, Index};
use crate::app::{
    Construction, Document, Failure, Input, LayerSlot, MapLayer, Number, Panel, Pen, Stroke,
    Toggle, Tone,
};
use crate::delaunay::Rectilinear;
use crate::formats::{Figure, Value};
use crate::geometry::{Bounds, Metric, Point, Shape};
use crate::steiner::{Obstacles, Progress, Role, Solver, Tree, spanning_tree};

const PINS: LayerSlot = LayerSlot::of_points("Pins");
const OBSTACLES: LayerSlot = LayerSlot::of_faces("Obstacles");
const AVOIDS: Toggle = Toggle::new("Avoid polygons", false);
const BOUNDED: Toggle = Toggle::new("Bound the paths", false);
const STRETCH: Number = Number::new("Stretch", 1.2, 1.0..=3.0);
const PICK: &str = "Pick the driver";
const TREE: Toggle = Toggle::new("Tree", true);
const SPANNING: Toggle = Toggle::new("Spanning tree", false);
const HANAN: Toggle = Toggle::new("Hanan grid", false);
const CELLS: Toggle = Toggle::new("L1 cells of the pins", false);
const EXACT: Toggle = Toggle::new("Prove optimal", false);
const GROUP: &str = "Nets by";
const NET: &str = "Net";

/// The column that is true for the pin that a net hangs from. Without one, that is its first.
const DRIVER: &str = "driver";
const ALL: &str = "all nets";

/// A column of one of these names is taken to tell the nets apart, until the user says otherwise.
const NET_COLUMNS: [&str; 6] = ["net", "net_name", "netname", "net_id", "group", "instance"];

/// More pins than this, moved at once, are grouped anew.
const MOST_MOVES: usize = 256;

/// How near, in pixels, a click must be to a pin.
const REACH: f64 = 10.0;

/// Among more pins in view than this, they and the junctions are not marked.
const MOST_MARKED: usize = 5000;

const TONES: [Tone; 4] = [Tone::Primal, Tone::Dual, Tone::Accent, Tone::Warning];

#[derive(Debug)]
struct Net {
    name: String,
    /// In the order of their rows.
    pins: Vec<(Row, Point)>,
    /// The place among those of the pin that the tree hangs from.
    driver: usize,
    /// `None` until it is shown.
    solved: Option<(Tree, Edges)>,
}

impl Net {
    /// The driver first.
    fn points(&self) -> impl Iterator<Item = Point> + Clone {
        let (before, from_driver) = self.pins.split_at(self.driver);
        from_driver.iter().chain(before).map(|pin| pin.1)
    }
}

/// What the nets were made from, besides the places of the pins.
#[derive(Debug, PartialEq)]
struct Recipe {
    roster: u64,
    column: Option<String>,
    method: Method,
}

/// What a tree depends on, besides its pins.
#[derive(Debug, PartialEq)]
struct Method {
    is_exact: bool,
    stretch: Option<f64>,
    /// The polygons.
    obstacles: Vec<Shape>,
}

impl Method {
    fn of(input: &Input<'_>) -> Self {
        let stretch = input.is_on(BOUNDED).then(|| input.number(STRETCH));
        let layer = input.is_on(AVOIDS).then(|| input.taken(OBSTACLES));
        let polygons = layer.into_iter().flat_map(|layer| layer.lists().polygons.iter());
        Self {
            is_exact: input.is_on(EXACT) && stretch.is_none(),
            stretch,
            obstacles: polygons.cloned().map(Shape::from).collect(),
        }
    }
}

#[derive(Debug, Default)]
pub struct Wires {
    recipe: Option<Recipe>,
    sites: Sites,
    nets: Vec<Net>,
    net_of: HashMap<Row, usize>,
    /// Of the nets, by their places.
    index: Index,
    /// "all nets", and then their names.
    options: Arc<[String]>,
    picked: Option<usize>,
    /// Of the pins that are shown.
    tiles: Option<Tiles>,
    obstacles: Option<Obstacles>,
    replay: Replay,
}

fn usual_column(layer: &MapLayer) -> Option<&str> {
    point_columns(layer)
        .find(|column| NET_COLUMNS.iter().any(|usual| usual.eq_ignore_ascii_case(column)))
}

fn net_column<'a>(input: &Input<'_>, layer: &'a MapLayer) -> Option<&'a str> {
    let is_off = input.choice(GROUP) == Some(NOTHING);
    chosen_column(input, GROUP, layer).or_else(|| usual_column(layer).filter(|_| !is_off))
}

impl Wires {
    fn shown(&self) -> &[Net] {
        self.picked.map_or(&self.nets, |place| &self.nets[place..=place])
    }

    fn trees(&self) -> impl Iterator<Item = &Tree> + Clone {
        self.shown().iter().filter_map(|net| Some(&net.solved.as_ref()?.0))
    }

    fn entry(&self, place: usize) -> Option<Entry> {
        Some(Entry::between(place as u32, Bounds::extremes(self.nets[place].points())?))
    }

    /// Moves pins within their nets, unless more has happened than that.
    fn follow_moves(&mut self, sites: &Sites) -> Option<()> {
        let earlier = self.sites.clone();
        for Difference { before, after } in
            sites.differences(&earlier, MOST_MOVES, |site| site.row)?
        {
            let (_, site) = before.zip(after)?;
            let place = *self.net_of.get(&site.row)?;
            let net = &mut self.nets[place];
            let pin = net.pins.binary_search_by_key(&site.row, |pin| pin.0).ok()?;
            net.pins[pin].1 = site.at;
            net.solved = None;
            self.index.set(place as u32, self.entry(place));
        }
        Some(())
    }

    /// A net that has the same pins as before keeps its tree, since that may have taken long.
    fn group(&mut self, layer: &MapLayer, sites: &Sites, recipe: &Recipe) {
        let is_reusable = self.recipe.as_ref().is_some_and(|old| old.method == recipe.method);
        let old = self.nets.drain(..).filter(|_| is_reusable).map(|net| (net.name.clone(), net));
        let (mut old, mut places): (HashMap<_, _>, HashMap<_, _>) = (old.collect(), HashMap::new());
        self.net_of.clear();
        for site in sites.iter() {
            let name = recipe
                .column
                .as_ref()
                .and_then(|column| layer.tables[Sort::Point].text(site.row, column));
            let name = name
                .as_deref()
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .unwrap_or("(no name)");
            let place = *places.entry(name.to_owned()).or_insert(self.nets.len());
            if place == self.nets.len() {
                self.nets.push(Net {
                    name: name.into(),
                    pins: Vec::new(),
                    driver: 0,
                    solved: None,
                });
            }
            self.nets[place].pins.push((site.row, site.at));
            self.net_of.insert(site.row, place);
        }
        let is_driver =
            |row| layer.tables[Sort::Point].text(row, DRIVER).is_some_and(|text| text == "true");
        for net in &mut self.nets {
            net.driver = net.pins.iter().position(|pin| is_driver(pin.0)).unwrap_or(0);
            net.solved = old
                .remove(&net.name)
                .filter(|old| old.points().eq(net.points()))
                .and_then(|old| old.solved);
        }
        self.index = (0..self.nets.len()).filter_map(|place| self.entry(place)).collect();
        self.options =
            [ALL.into()].into_iter().chain(self.nets.iter().map(|net| net.name.clone())).collect();
    }

    fn paint_net(&self, input: &Input<'_>, pen: &mut Pen, place: usize, pins_in_view: usize) {
        let (net, radius) = (&self.nets[place], Pen::dot_radius(pins_in_view));
        let (Some((tree, edges)), is_marked) = (&net.solved, pins_in_view <= MOST_MARKED) else {
            return;
        };
        if input.is_on(HANAN) && is_marked {
            let [min, max] = Bounds::extremes(net.points()).unwrap_or_default();
            for pin in net.points() {
                pen.line([Point::new(min.x, pin.y), Point::new(max.x, pin.y)], Tone::Faint, 0.6);
                pen.line([Point::new(pin.x, min.y), Point::new(pin.x, max.y)], Tone::Faint, 0.6);
            }
        }
        if input.is_on(SPANNING) && is_marked {
            for ends in spanning_tree(net.points()).unwrap_or_default() {
                pen.dashes(ends, Tone::Dual, 1.2);
            }
        }
        if !input.is_on(TREE) {
            return;
        }
        let tone = if self.picked.is_some() { TONES[0] } else { TONES[place % TONES.len()] };
        edges.paint(pen, |_| Some((tone, (radius * 0.7).max(1.0))));
        if is_marked && (input.is_on(BOUNDED) || net.driver > 0) {
            pen.circle(net.pins[net.driver].1, 9.0 * pen.pixel(), Tone::Accent);
        }
        for (edge, _) in edges.in_view(pen, if is_marked { 3 * MOST_MARKED } else { 0 }) {
            for end in tree.subdivision().edge(edge).into_iter().flat_map(|edge| edge.ends()) {
                match tree.role(end.id()) {
                    Ok(Role::SteinerPoint) => pen.dot(end.point(), tone, radius),
                    Ok(Role::Terminal) if self.nets.len() > 1 => {
                        pen.dot(end.point(), tone, radius + 2.0)
                    }
                    _ => {}
                }
            }
        }
    }
}

impl Construction for Wires {
    fn name(&self) -> &'static str {
        STEINER
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let layer = input.taken(PINS);
        let (sites, column) = (&layer.lists().sites, net_column(input, layer).map(String::from));
        let recipe = Recipe { roster: layer.roster, column, method: Method::of(input) };
        let shapes = &recipe.method.obstacles;
        if self.recipe.as_ref().is_none_or(|old| old.method.obstacles != *shapes) {
            self.obstacles = (!shapes.is_empty()).then(|| Obstacles::new(shapes)).transpose()?;
        }
        if self.recipe.as_ref() != Some(&recipe) || self.follow_moves(sites).is_none() {
            self.group(layer, sites, &recipe);
        }
        let Method { is_exact, stretch, .. } = recipe.method;
        let solver = Solver::new().with_exact(is_exact).with_cancel_flag(input.cancel_flag());
        let solver = stretch.into_iter().fold(solver, Solver::with_stretch);
        let solver = self.obstacles.iter().fold(solver, Solver::with_obstacles);
        self.sites = sites.clone();
        self.recipe = Some(recipe);
        self.picked = self.nets.iter().position(|net| Some(net.name.as_str()) == input.choice(NET));

        let is_alone = self.shown().len() == 1;
        let report = |progress: Progress| {
            if is_alone {
                input.report(format!(
                    "length {}, at least {}",
                    short(progress.length),
                    short(progress.lower_bound)
                ));
            }
        };
        let shown = self.picked.map_or(0..self.nets.len(), |place| place..place + 1);
        let unsolved: Vec<_> =
            self.nets[shown].iter_mut().filter(|net| net.solved.is_none()).collect();
        unsolved.into_par_iter().try_for_each(|net| -> Result<(), Failure> {
            let tree = solver.with_progress(&report).solve(net.points())?;
            let edges = Edges::of(tree.subdivision());
            net.solved = Some((tree, edges));
            Ok(())
        })?;

        self.tiles = None;
        if input.is_on(CELLS) {
            let pins = || self.shown().iter().flat_map(Net::points);
            let cells = Rectilinear::new(pins(), Metric::L1)?.clip(Bounds::around(pins()))?;
            self.tiles = Some(Tiles::new(cells));
        }

        let first = self.nets.get(self.picked.unwrap_or(0));
        let pins = || first.into_iter().flat_map(Net::points);
        self.replay.seek_among(
            input,
            || Ok(pins().count()),
            || Ok(solver.with_journal(true).solve(pins())?.subdivision().clone()),
        )
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        if self.replay.paint(pen) {
            return;
        }
        if let Some(tiles) = &self.tiles {
            tiles.paint_fills(pen, |site| Some(Tone::Tint(site.index())));
            tiles.edges.paint(pen, |_| Some((Tone::Faint, 1.0)));
        }
        let mut places = Vec::from_iter(self.picked);
        if self.picked.is_none() {
            self.index.each(pen.view(), |entry| places.push(entry.id as usize));
        }
        places.sort_unstable();
        let solved = places.iter().filter_map(|&place| self.nets[place].solved.as_ref());
        // A tree has about two edges for each pin.
        let pins_in_view =
            solved.map(|(_, edges)| edges.0.count(pen.view(), 4 * MOST_MARKED)).sum::<usize>() / 2;
        for place in places {
            self.paint_net(input, pen, place, pins_in_view);
        }
    }

    fn describe(&self, input: &Input<'_>, panel: &mut Panel) {
        let layer = input.taken(PINS);
        panel.layer(PINS);
        let usual = usual_column(layer);
        let others = point_columns(layer).filter(|&column| Some(column) != usual);
        panel.choice(GROUP, usual.into_iter().chain([NOTHING]).chain(others));
        if self.nets.len() > 1 {
            panel.controls.push(Control::Choice(NET.into(), self.options.clone()));
        }
        panel.toggle(AVOIDS);
        if input.is_on(AVOIDS) {
            panel.layer(OBSTACLES);
        }
        panel.toggle(BOUNDED);
        if input.is_on(BOUNDED) {
            panel.number(STRETCH);
        } else {
            panel.toggle(EXACT);
        }
        panel.tool(PICK, "Click the pin that drives its net. Paths are measured from there.");
        for toggle in [TREE, SPANNING, HANAN, CELLS] {
            panel.toggle(toggle);
        }
        self.replay.describe(panel);

        let (trees, count) = (self.trees(), self.shown().len());
        let sum = |figure: fn(&Tree) -> f64| trees.clone().map(figure).sum::<f64>();
        let (length, spanning) = (sum(Tree::length), sum(Tree::spanning_length));
        let percent_below =
            |part: f64, whole: f64| if whole > 0.0 { 100.0 * (1.0 - part / whole) } else { 0.0 };
        panel.heading("Figures");
        if self.nets.len() > 1 {
            panel.fact("Nets", format!("{count} of {}", self.nets.len()));
        }
        panel.fact("Terminals", trees.clone().map(Tree::terminal_count).sum::<usize>());
        panel.fact("Length", short(length));
        if self.obstacles.is_none() {
            panel.fact("Spanning length", short(spanning));
            panel.fact("Saving", format!("{:.2}%", percent_below(length, spanning)));
        }
        if input.is_on(BOUNDED) || count == 1 {
            let paths = trees.clone().flat_map(|tree| tree.branches().path_lengths());
            panel.fact("Longest path", short(paths.fold(0.0, f64::max)));
        }
        let gap = percent_below(sum(Tree::lower_bound), length);
        let proof = match trees.filter(|tree| tree.is_optimal()).count() {
            proved if proved == count && count > 1 => "proved for each net".into(),
            proved if proved == count => "proved".into(),
            _ if count == 1 => format!("not proved; gap at most {gap:.3}%"),
            proved => format!("proved for {proved} nets; gap at most {gap:.3}%"),
        };
        panel.fact("Optimal", proof);
    }

    fn figure(&mut self, _: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        let is_grouped = self.recipe.as_ref().is_some_and(|recipe| recipe.column.is_some());
        let names = self.shown().iter().map(|net| Some(net.name.as_str()).filter(|_| is_grouped));
        Ok(Some(match &self.obstacles {
            Some(obstacles) => Figure::of_trees_among(self.trees().zip(names), obstacles),
            None => Figure::of_trees(self.trees().zip(names)),
        }))
    }

    fn use_tool(
        &mut self,
        input: &Input<'_>,
        _: &str,
        stroke: Stroke,
    ) -> Result<Option<Document>, Failure> {
        let away = |&(_, at): &(Row, Point)| (at - stroke.to).norm();
        let pins = self.shown().iter().flat_map(|net| net.pins.iter().map(move |pin| (net, pin)));
        let near = pins.filter(|(_, pin)| away(pin) <= REACH * stroke.pixel);
        let Some((net, &(picked, _))) = near.min_by(|a, b| away(a.1).total_cmp(&away(b.1))) else {
            return Ok(None);
        };
        let (layer, mut document) = (input.taken(PINS), input.document().clone());
        let has_flag = |row| layer.tables[Sort::Point].text(row, DRIVER).is_some();
        document.edit_layer(layer.id, |map| {
            for &(row, _) in net.pins.iter().filter(|pin| pin.0 == picked || has_flag(pin.0)) {
                let flag = if row == picked { "true" } else { "false" };
                map.tables_mut()[Sort::Point].set(row, DRIVER, Value::Json(flag));
            }
            Ok(())
        })?;
        Ok(Some(document))
    }
}

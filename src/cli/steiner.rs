//! `panework steiner`

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use panework::formats::{Figure, Layer, Source};
use panework::geometry::{GeometryError, Point};
use panework::steiner::{Branch, Branches, Obstacles, Progress, Solver, Tree, spanning_tree};
use serde_json::{Value, json};

use super::options::{self, Common};
use super::{Failure, Misuse, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework steiner pins.csv -o tree.svg
  panework steiner nets.csv --group net --exact --time-limit 10 --json
  panework steiner pins.csv --obstacles macros.wkt --stretch 1.2 -o tree.svg
  panework steiner chip.def --lef cells.lef --fast --branches --json")]
pub struct Arguments {
    /// Pins in any point format, TSPLIB or OR-Library, or a design in DEF or Bookshelf; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Go on until each tree is proved optimal
    #[arg(long)]
    exact: bool,

    /// Take trees that are usually a percent too long, in a small part of the time
    #[arg(long)]
    fast: bool,

    /// Find a lower bound within a few percent of the shortest tree without obstacles, for large nets too
    #[arg(long)]
    bound: bool,

    /// List each tree from its first pin: x, y and parent for each pin, then for each Steiner point
    #[arg(long)]
    branches: bool,

    /// Make no path from the first pin longer than this many times the shortest
    #[arg(long, value_name = "FACTOR", value_parser = parse_stretch)]
    stretch: Option<f64>,

    /// Keep the wires out of the rectilinear polygons of this file
    #[arg(long, value_name = "FILE")]
    obstacles: Option<PathBuf>,

    /// Keep the wires out of the design's macros, and move pins within one to its nearest side
    #[arg(long)]
    blockages: bool,

    /// A file with the cells of a DEF file [default: all .lef files beside it]
    #[arg(long, value_name = "FILE")]
    lef: Vec<PathBuf>,

    /// Stop searching each net after this long, and keep the best tree so far
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<Duration>,

    /// Make one net of the rows with the same value in this column
    #[arg(long, value_name = "COL")]
    group: Option<String>,

    #[command(flatten)]
    common: Common,
}

fn parse_seconds(text: &str) -> Result<Duration, Failure> {
    let limit = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    Ok(limit.ok_or("expected a number of seconds that is not negative, such as 10")?)
}

fn parse_stretch(text: &str) -> Result<f64, Failure> {
    let factor = text.parse().ok().filter(|factor| (1.0..=f64::MAX).contains(factor));
    Ok(factor.ok_or("expected a number from 1 up, such as 1.2")?)
}

/// What has been found for one net.
struct Solved {
    /// If it is to be written.
    tree: Option<Tree>,
    /// If they are to be listed.
    branches: Option<Branches>,
    terminals: usize,
    length: f64,
    spanning_length: f64,
    lower_bound: f64,
    time: Duration,
}

impl Arguments {
    fn check(&self) -> Result<(), Misuse> {
        if self.exact && self.fast {
            Err(Misuse("--exact and --fast ask for opposite things; choose one"))
        } else if self.exact && self.stretch.is_some() {
            Err(Misuse("--exact proves the shortest of all trees, which --stretch may forbid"))
        } else {
            Ok(())
        }
    }

    /// The pins, and the obstacles if any are asked for.
    fn read(&self, mut source: Source) -> Result<(Layer, Option<Obstacles>), Failure> {
        let (common, mut shapes) = (&self.common, Vec::new());
        if let Some(path) = &self.obstacles {
            shapes = common.polygons(common.open(path)?)?.shapes().to_vec();
            if shapes.iter().all(|shape| shape.polygons().is_empty()) {
                return Err(format!(
                    "{}: it has no polygon; lines, even closed ones, block nothing",
                    path.display()
                )
                .into());
            }
        }
        if self.blockages {
            let blockages = common.layer(source.clone().with_layer("blockages"))?;
            shapes.extend_from_slice(&blockages.shapes());
            source = source.with_layer("edge-pins");
        }
        let file = self.obstacles.as_ref().unwrap_or(&self.input).display();
        let obstacles = (!shapes.is_empty()).then(|| Obstacles::new(&shapes)).transpose();
        Ok((common.layer(source)?, obstacles.map_err(|error| format!("{file}: {error}"))?))
    }

    fn solver<'a>(&self, obstacles: Option<&'a Obstacles>) -> Solver<'a> {
        let solver =
            Solver::new().with_exact(self.exact).with_fast(self.fast).with_close_bound(self.bound);
        let solver = self.time_limit.into_iter().fold(solver, Solver::with_time_limit);
        let solver = self.stretch.into_iter().fold(solver, Solver::with_stretch);
        obstacles.into_iter().fold(solver, Solver::with_obstacles)
    }

    fn solve(&self, solver: &Solver<'_>, pins: &[Point]) -> Result<Solved, GeometryError> {
        let start = Instant::now();
        if self.common.output.is_some() {
            let tree = solver.solve(pins)?;
            return Ok(Solved {
                time: start.elapsed(),
                branches: self.branches.then(|| tree.branches()),
                terminals: tree.terminal_count(),
                length: tree.length(),
                spanning_length: tree.spanning_length(),
                lower_bound: tree.lower_bound(),
                tree: Some(tree),
            });
        }
        let branches = solver.branches(pins)?;
        let (time, links) = (start.elapsed(), spanning_tree(pins)?);
        Ok(Solved {
            time,
            terminals: pins.len().min(links.len() + 1),
            length: branches.length(),
            spanning_length: links.iter().fold(0.0, |sum, [a, b]| sum + (a - b).abs().sum()),
            lower_bound: branches.lower_bound(),
            branches: self.branches.then_some(branches),
            tree: None,
        })
    }
}

fn of_group(name: Option<&str>) -> Value {
    name.map_or(json!({}), |name| json!({"group": name}))
}

impl Solved {
    fn figures(&self, name: Option<&str>, as_json: bool) -> Value {
        let mut figures = of_group(name);
        figures["terminals"] = self.terminals.into();
        figures["length"] = self.length.into();
        figures["mst_length"] = self.spanning_length.into();
        figures["lower_bound"] = self.lower_bound.into();
        figures["optimal"] = (self.lower_bound >= self.length).into();
        if as_json && let Some(tree) = &self.branches {
            let triple = |node: &Branch| json!([node.point().x, node.point().y, node.parent()]);
            figures["branches"] = tree.nodes().iter().map(triple).collect();
            figures["path_lengths"] = tree.path_lengths().into();
        }
        figures
    }

    /// The branches for a person: a row for each node.
    fn list_nodes(&self, name: Option<&str>, rows: &mut Vec<Value>) {
        let Some(tree) = &self.branches else { return };
        let paths = tree.path_lengths();
        for (number, node) in tree.nodes().iter().enumerate() {
            let mut row = of_group(name);
            row["node"] = number.into();
            row["kind"] = if number < tree.pin_count() { "pin" } else { "point" }.into();
            row["x"] = node.point().x.into();
            row["y"] = node.point().y.into();
            row["parent"] = node.parent().into();
            row["path_length"] = paths.get(number).copied().into();
            rows.push(row);
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { input, group, lef, common, .. } = arguments;
    arguments.check()?;
    common.prepare(&options::without_meshes())?;
    let source = lef.iter().fold(common.source(input)?, Source::with_lef);
    let is_design = source.format().is_design();
    if !is_design && (arguments.blockages || !lef.is_empty()) {
        return Err(Misuse("--blockages and --lef are for a design in DEF or Bookshelf").into());
    }
    let group = group.as_deref().or(is_design.then_some("net"));
    let (layer, obstacles) = arguments.read(source)?;
    let nets = layer.groups(group).map_err(|error| format!("{}: {error}", input.display()))?;

    progress::stage("searching");
    let done = progress::Tally::new(nets.len(), "nets");
    let show = |Progress { length, lower_bound, .. }| {
        progress::stage(format_args!("{done}: length {length:.7}, at least {lower_bound:.7}"));
    };
    let mut solver = arguments.solver(obstacles.as_ref());
    if progress::is_shown() {
        solver = solver.with_progress(&show);
    }
    let solve = |(name, pins): &(String, Vec<_>)| {
        let solved = arguments.solve(&solver, pins).map_err(|error| {
            let net = if group.is_some() || nets.len() > 1 {
                format!("net {name:?}: ")
            } else {
                String::new()
            };
            format!("{}: {net}{error}", input.display())
        });
        done.count();
        solved
    };
    let all: Vec<Solved> = in_parallel(&nets, solve).into_iter().collect::<Result<_, _>>()?;

    let names = nets.iter().map(|net| group.map(|_| net.0.as_str()));
    let trees = all.iter().filter_map(|solved| solved.tree.as_ref()).zip(names.clone());
    common.save(|| {
        let figure = match &obstacles {
            Some(obstacles) => Figure::of_trees_among(trees.clone(), obstacles),
            None => Figure::of_trees(trees.clone()),
        };
        figure.with_input(&layer)
    })?;
    let named = || names.clone().zip(&all);
    common
        .report(named().map(|(name, solved)| (solved.figures(name, common.json), solved.time)))?;
    let mut rows = Vec::new();
    if !common.json {
        for (name, solved) in named() {
            solved.list_nodes(name, &mut rows);
        }
    }
    common.append_table(&rows)
}

/// Threads of their own take the nets in turn. Inside rayon, a thread that waits for part of one
/// net would start on another, whose time would count against the first one's limit.
fn in_parallel<T: Sync, R: Send>(nets: &[T], solve: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let work = || {
        let turns = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        turns.map_while(|i| Some((i, solve(nets.get(i)?)))).collect::<Vec<_>>()
    };
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> =
            (0..rayon::current_num_threads().min(nets.len())).map(|_| scope.spawn(work)).collect();
        threads
            .into_iter()
            .flat_map(|thread| {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
            .collect()
    });
    results.sort_unstable_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}

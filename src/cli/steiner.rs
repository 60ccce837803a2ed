//! `panework steiner`

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use panework::formats::Figure;
use panework::steiner::{Progress, Solver};
use serde_json::json;

use super::options::{self, Common};
use super::{Failure, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework steiner pins.csv -o tree.svg
  panework steiner nets.csv --group net --exact --time-limit 10 --json")]
pub struct Arguments {
    /// Pins in any point format, TSPLIB or OR-Library; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Go on until each tree is proved optimal
    #[arg(long)]
    exact: bool,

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

pub fn run(
    Arguments { input, exact, time_limit, group, common }: &Arguments,
) -> Result<(), Failure> {
    common.prepare(&options::without_meshes())?;
    let layer = common.layer(common.source(input)?)?;
    let nets =
        layer.groups(group.as_deref()).map_err(|error| format!("{}: {error}", input.display()))?;

    progress::stage("searching");
    let done = progress::Tally::new(nets.len(), "nets");
    let show = |Progress { length, lower_bound, .. }| {
        progress::stage(format_args!("{done}: length {length:.7}, at least {lower_bound:.7}"));
    };
    let mut solver =
        time_limit.iter().copied().fold(Solver::new().with_exact(*exact), Solver::with_time_limit);
    if progress::is_shown() {
        solver = solver.with_progress(&show);
    }
    let solve = |(_, pins): &(String, Vec<_>)| {
        let start = Instant::now();
        let solved = solver.solve(pins.iter().copied()).map(|tree| (tree, start.elapsed()));
        done.count();
        solved
    };
    let (trees, times): (Vec<_>, Vec<_>) =
        in_parallel(&nets, solve).into_iter().collect::<Result<_, _>>()?;

    let names = nets.iter().map(|net| group.as_ref().map(|_| net.0.as_str()));
    common.save(|| Figure::of_trees(trees.iter().zip(names.clone())).with_input(&layer))?;
    let figures = trees.iter().zip(names).map(|(tree, name)| {
        let mut figures = name.map_or(json!({}), |name| json!({"group": name}));
        figures["terminals"] = tree.terminal_count().into();
        figures["length"] = tree.length().into();
        figures["mst_length"] = tree.spanning_length().into();
        figures["lower_bound"] = tree.lower_bound().into();
        figures["optimal"] = tree.is_optimal().into();
        figures
    });
    common.report(figures.zip(times))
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

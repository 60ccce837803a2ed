//! Rectilinear Steiner trees: the default against the proved optimum, the tables and the fast method against
//! the general one, bounded paths against Prim and Dijkstra's trade-off, and obstacles.
//!
//! An argument picks one table: `default`, `nets`, `stretch` or `obstacles`. `PANEWORK_NETS` may name a table with the
//! columns net, x and y, to be used in place of the generated nets.

mod common;
#[path = "common/heap.rs"]
mod heap;

use common::{medians, seconds};
use heap::peak_bytes;
use panework::geometry::Shape;
use panework::steiner::{Obstacles, Solver};

fn uniform(count: usize, seed: u64) -> Vec<[f64; 2]> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| [random.f64(), random.f64()]).collect()
}

fn default() {
    const NETS: u64 = 5;
    println!("| Pins | exact, seconds | default, seconds | default's excess |\n|---|---|---|---|");
    for count in [10, 100, 500] {
        let [exact, default] = [true, false].map(|exact| {
            let mut length = 0.0;
            let solve = |seed| {
                Solver::new().with_exact(exact).solve(uniform(count, seed)).unwrap().length()
            };
            (seconds(|| length = (0..NETS).map(solve).sum()) / NETS as f64, length)
        });
        println!(
            "| {count} | {:.5} | {:.5} | {:.3}% |",
            exact.0,
            default.0,
            100.0 * (default.1 / exact.1 - 1.0)
        );
    }

    println!("\n| Pins | default, seconds | growth | peak MB |\n|---|---|---|---|");
    let mut before = None;
    for count in [10_000, 100_000, 1_000_000] {
        let (pins, mut peak) = (uniform(count, 1), 0);
        let time = seconds(|| peak = peak_bytes(|| Solver::new().solve(pins).unwrap()));
        let growth =
            before.replace(time).map_or(String::new(), |before| format!("{:.1}", time / before));
        println!("| {count} | {time:.2} | {growth} | {} |", peak / 1_000_000);
    }
}

type Net = Vec<[f64; 2]>;

/// As in a circuit, the share of nets with more than k pins falls nearly as the square of k.
fn circuit() -> Vec<Net> {
    let Some(path) = std::env::var_os("PANEWORK_NETS") else {
        let mut random = fastrand::Rng::with_seed(1);
        return (0..14_000)
            .map(|seed| uniform((2.0 * random.f64().powf(-0.58)).min(40.0) as usize, seed))
            .collect();
    };
    let text = std::fs::read_to_string(path).unwrap();
    let rows = Vec::from_iter(text.lines().skip(1).map(|line| Vec::from_iter(line.split(','))));
    let pins = |rows: &[Vec<&str>]| {
        rows.iter().map(|row| [1, 2].map(|k| row[k].parse().unwrap())).collect()
    };
    rows.chunk_by(|a, b| a[0] == b[0]).map(pins).collect()
}

fn nets() {
    let all = circuit();
    let small = Vec::from_iter(all.iter().filter(|net| net.len() <= 9).cloned());
    let (general, fast) = (Solver::new().with_tables(false), Solver::new().with_fast(true));
    println!(
        "| Nets | general, ms | tables or fast, ms | times as fast | excess | on all threads, ms |"
    );
    println!("|---|---|---|---|---|---|");
    for (name, nets) in [("of up to nine pins", small), ("in all", all)] {
        let slowly = || nets.iter().map(|net| general.solve(net).unwrap().length()).sum::<f64>();
        let quickly = || nets.iter().map(|net| fast.branches(net).unwrap().length()).sum::<f64>();
        let batch = || fast.branches_of_all(&nets);
        let [slow, quick, batch] =
            medians(15, [&|| seconds(slowly), &|| seconds(quickly), &|| seconds(batch)])
                .map(|it| 1e3 * it);
        let (count, excess) = (nets.len(), 100.0 * (quickly() / slowly() - 1.0).max(0.0));
        println!(
            "| {count} {name} | {slow:.1} | {quick:.2} | {:.1} | {excess:.3}% | {batch:.2} |",
            slow / quick
        );
    }
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).abs() + (a[1] - b[1]).abs()
}

/// At 1 itself, every shortest path would tie with a wire from the root.
const ALMOST_ONE: f64 = 1.0 - 1e-9;

/// The spanning tree of Alpert, Hu, Huang, Kahng and Karger (1995), in which a pin's path counts `alpha` times. Each pin is
/// then joined to the nearest point of its neighbour's wire, to share what it can. Returns the length and the paths.
fn prim_dijkstra(pins: &[[f64; 2]], alpha: f64) -> (f64, Vec<f64>) {
    let (mut paths, mut above) = (vec![0.0; pins.len()], vec![pins[0]; pins.len()]);
    let (mut joined, mut left, mut length) = (vec![0], Vec::from_iter(1..pins.len()), 0.0);
    while !left.is_empty() {
        let cost = |&(old, new): &(usize, usize)| {
            alpha.min(ALMOST_ONE) * paths[old] + distance(pins[old], pins[new])
        };
        let pairs = joined.iter().flat_map(|&old| left.iter().map(move |&new| (old, new)));
        let (old, new) = pairs.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap();
        let foot = [0, 1].map(|k| {
            pins[new][k].clamp(pins[old][k].min(above[old][k]), pins[old][k].max(above[old][k]))
        });
        length += distance(foot, pins[new]);
        paths[new] = paths[old] - distance(foot, pins[old]) + distance(foot, pins[new]);
        above[old] = foot;
        above[new] = foot;
        joined.push(new);
        left.retain(|&pin| pin != new);
    }
    (length, paths)
}

fn stretch() {
    let nets = Vec::from_iter((0..300).map(|seed| uniform(30, seed)));
    let shortest: f64 = nets.iter().map(|net| Solver::new().branches(net).unwrap().length()).sum();
    println!(
        "| 300 nets of 30 pins | length over the shortest | mean of the worst stretch | worst stretch |\n|---|---|---|---|"
    );
    let row = |name: String, solve: &dyn Fn(&Net) -> (f64, Vec<f64>)| {
        let (mut length, mut sum, mut worst) = (0.0, 0.0, 1f64);
        for net in &nets {
            let (own, paths) = solve(net);
            let stretches =
                net.iter().zip(paths).skip(1).map(|(&pin, path)| path / distance(pin, net[0]));
            let greatest = stretches.fold(1.0, f64::max);
            length += own;
            sum += greatest;
            worst = worst.max(greatest);
        }
        println!(
            "| {name} | {:.1}% | {:.2} | {worst:.2} |",
            100.0 * (length / shortest - 1.0),
            sum / nets.len() as f64
        );
    };
    for factor in [1.0, 1.1, 1.3, 2.0] {
        row(format!("stretch {factor}"), &|net| {
            let tree = Solver::new().with_stretch(factor).branches(net).unwrap();
            (tree.length(), tree.path_lengths())
        });
    }
    for alpha in [1.0, 0.8, 0.5, 0.3] {
        row(format!("Prim–Dijkstra {alpha}"), &|net| prim_dijkstra(net, alpha));
    }
}

fn obstacles() {
    println!("| Pins | rectangles | seconds | times that of 10,000 free pins |\n|---|---|---|---|");
    for (count, rectangles, side) in [(1000, 10_000, 0.002), (10_000, 500, 0.05)] {
        let blocks = uniform(rectangles, 2).into_iter().zip(uniform(rectangles, 3));
        let block = |([x, y], [w, h]): ([f64; 2], [f64; 2])| {
            Shape::polygon([
                [x, y],
                [x + w * side, y],
                [x + w * side, y + h * side],
                [x, y + h * side],
            ])
        };
        let obstacles = Obstacles::new(&Vec::from_iter(blocks.map(block))).unwrap();
        let solver = Solver::new().with_obstacles(&obstacles);
        let is_reached = |pin: &[f64; 2]| solver.with_fast(true).branches([*pin]).is_ok();
        let mut pins =
            Vec::from_iter(uniform(2 * count, 1).into_iter().filter(is_reached).take(count));
        while let Err(panework::geometry::GeometryError::WalledIn { index, .. }) =
            solver.with_fast(true).solve(&pins)
        {
            pins.remove(index);
        }
        let free = uniform(10_000, 1);
        let [among, free] = medians(
            3,
            [&|| seconds(|| solver.solve(&pins).unwrap()), &|| {
                seconds(|| Solver::new().solve(&free))
            }],
        );
        println!("| {} | {rectangles} | {among:.2} | {:.1} |", pins.len(), among / free);
    }
}

fn main() {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    for (name, table) in [
        ("default", default as fn()),
        ("nets", nets),
        ("stretch", stretch),
        ("obstacles", obstacles),
    ] {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            table();
            println!();
        }
    }
}

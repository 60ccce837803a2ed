//! The command line. It uses only the library's public API; `docs/cli.md` is its contract.

mod arrange;
mod bands;
mod canonical;
mod completions;
mod contour;
mod convert;
mod delaunay;
mod dissolve;
mod dual;
mod heights;
mod info;
mod interpolate;
mod maps;
mod mesh;
mod options;
mod overlay;
mod planarity;
mod polygons;
mod progress;
mod report;
mod space;
mod steiner;
mod voronoi;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand, error::ErrorKind};

/// Bad input, a failed write or a [`Misuse`]. Other bad usage is clap's to report.
type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Options that make no sense together, in a way that clap cannot see.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Misuse(&'static str);

/// Subdivisions of the plane and of surfaces. Without a command, opens the desktop app.
#[derive(Debug, Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Examples:
  panework wells.csv
  panework voronoi airports.csv -o cells.svg
  panework steiner pins.csv --json
  panework help voronoi")]
struct Arguments {
    /// A file to open in the app
    file: Option<PathBuf>,

    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Triangulate points, or mesh polygons
    Delaunay(delaunay::Arguments),
    /// Find the region nearest to each point
    Voronoi(voronoi::Arguments),
    /// Find heights between points: at other places, or on a grid
    Interpolate(interpolate::Arguments),
    /// Draw lines of equal height, or the bands between them
    Contour(contour::Arguments),
    /// Divide the plane by lines and polygons, from one file or several
    Arrange(arrange::Arguments),
    /// Intersect, unite or subtract two layers of polygons, with their attributes
    Overlay(overlay::Arguments),
    /// Merge the polygons that have the same value in a column
    Dissolve(dissolve::Arguments),
    /// Join pins by the shortest level and upright wires
    Steiner(steiner::Arguments),
    /// Tell whether a graph can be drawn without crossings, and draw it
    Planarity(planarity::Arguments),
    /// Count the parts of a mesh, a map or a planar graph, and name its surfaces
    Info(info::Arguments),
    /// Exchange the vertices and the windows of a map
    Dual(dual::Arguments),
    /// Widen the vertices of a map into discs, and its edges into bands
    Bands(bands::Arguments),
    /// Reduce each surface of a map to its canonical polygon
    Canonical(canonical::Arguments),
    /// Show how a file of shapes is read, or write it in another format
    Convert(convert::Arguments),
    /// Print a script that completes commands and options in a shell
    Completions(completions::Arguments),
}

pub fn run() -> ExitCode {
    hush_workbook_panics();
    refuse_mistyped_command();
    let arguments = Arguments::parse();
    let outcome = match arguments.command {
        Some(Command::Delaunay(arguments)) => delaunay::run(&arguments),
        Some(Command::Voronoi(arguments)) => voronoi::run(&arguments),
        Some(Command::Interpolate(arguments)) => interpolate::run(&arguments),
        Some(Command::Contour(arguments)) => contour::run(&arguments),
        Some(Command::Arrange(arguments)) => arrange::run(&arguments),
        Some(Command::Overlay(arguments)) => overlay::run(&arguments),
        Some(Command::Dissolve(arguments)) => dissolve::run(&arguments),
        Some(Command::Steiner(arguments)) => steiner::run(&arguments),
        Some(Command::Planarity(arguments)) => planarity::run(&arguments),
        Some(Command::Info(arguments)) => info::run(&arguments),
        Some(Command::Dual(arguments)) => dual::run(&arguments),
        Some(Command::Bands(arguments)) => bands::run(&arguments),
        Some(Command::Canonical(arguments)) => canonical::run(&arguments),
        Some(Command::Convert(arguments)) => convert::run(&arguments),
        Some(Command::Completions(arguments)) => completions::run(&arguments),
        None => open_app(arguments.file),
    };
    progress::finish();
    outcome.map_or_else(
        |failure| {
            let status = if failure.is::<Misuse>() { 2 } else { 1 };
            report::warn(failure);
            ExitCode::from(status)
        },
        |()| ExitCode::SUCCESS,
    )
}

/// The library turns a panic of the workbook parser into an error, but cannot keep it from being printed.
fn hush_workbook_panics() {
    let print = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("calamine")) {
            print(panic);
        }
    }));
}

/// Clap would take a mistyped command for a file to open, and complain about what follows it.
fn refuse_mistyped_command() {
    let Some(word) = std::env::args_os().nth(1).map(PathBuf::from) else { return };
    let is_bare =
        word.to_str().is_some_and(|word| word.chars().all(char::is_alphabetic) && word != "help");
    if is_bare && !word.exists() && Arguments::command().find_subcommand(&word).is_none() {
        let message = format!("'{}' is neither a command nor a file", word.display());
        Arguments::command().error(ErrorKind::InvalidSubcommand, message).exit();
    }
}

#[cfg_attr(not(feature = "gui"), expect(unused_variables))]
fn open_app(file: Option<PathBuf>) -> Result<(), Failure> {
    #[cfg(feature = "gui")]
    return Ok(panework::app::App::opening(file).run()?);
    #[cfg(not(feature = "gui"))]
    Err("this build has no desktop app; see --help for the commands".into())
}

//! Options that commands share, and the reading and writing that they govern.

use std::collections::HashSet;
use std::fs::File;
use std::io::{BufWriter, IsTerminal, Stdout};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use panework::formats::{
    Decimal, Encoding, Figure, Format, FormatError, GraphStream, Layer, MapFile, Source, Styling,
};
use panework::geometry::Bounds;
use panework::layer::Crs;
use serde_json::Value;

use super::polygons::{self, Rule};
use super::{Failure, Misuse, progress, report};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// Write the result; the extension picks the format; - for stdout
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,

    /// The format for stdout, with -o - [default: geojson, or panework for a map]
    #[arg(long, value_name = "F", requires = "output")]
    to: Option<Format>,

    /// Print the figures as one line of JSON
    #[arg(long)]
    pub json: bool,

    /// How many threads to use; the result does not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// The input format [default: by extension, or else by content]
    #[arg(long, value_name = "F")]
    format: Option<Format>,

    /// The input's encoding, such as windows-1250 or shift_jis [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    /// The layer of a GeoPackage, TopoJSON, KML, GPX, DXF or saved document, the file of an archive, or the number of a graph
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,

    /// The coordinate system of an input that states none: EPSG:25832, or a .prj file
    #[arg(long, value_name = "CRS", value_parser = parse_crs)]
    crs: Option<Crs>,

    /// What an invalid polygon covers [default: even-odd]
    #[arg(long, value_name = "RULE")]
    pub fill: Option<Rule>,

    /// The column that holds x, by name or by number
    #[arg(long, value_name = "COL", help_heading = "Tables")]
    x: Option<String>,

    /// The column that holds y, by name or by number
    #[arg(long, value_name = "COL", help_heading = "Tables")]
    y: Option<String>,

    /// The column that holds heights [default: the geometry's own]
    #[arg(long, value_name = "COL", help_heading = "Tables")]
    z: Option<String>,

    /// The first full row is a header [default: detected]
    #[arg(long, help_heading = "Tables")]
    header: bool,

    /// The first full row is data
    #[arg(long, conflicts_with = "header", help_heading = "Tables")]
    no_header: bool,

    /// Give columns of numbers, truths or dates those types; 007 stays text
    #[arg(long, help_heading = "Tables")]
    infer_types: bool,

    /// The decimal mark, point or comma [default: detected]
    #[arg(long, value_name = "MARK", help_heading = "Tables")]
    decimal: Option<Decimal>,

    /// The sheet of a workbook [default: the first with coordinates]
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    sheet: Option<String>,

    /// Leave out rows without coordinates, and count them
    #[arg(long, help_heading = "Tables")]
    skip_missing: bool,

    /// Colour the features by a column of the result, or by area, with a legend
    #[arg(
        long,
        alias = "color-by",
        value_name = "COL",
        requires = "output",
        help_heading = "Pictures"
    )]
    colour_by: Option<String>,

    /// Label the features with a column of the result
    #[arg(long, value_name = "COL", requires = "output", help_heading = "Pictures")]
    label: Option<String>,

    /// The longer side of the picture, in pixels
    #[arg(long, value_name = "PIXELS", requires = "output", help_heading = "Pictures",
        value_parser = clap::value_parser!(u32).range(16..=16_384))]
    size: Option<u32>,

    #[arg(skip)]
    seen: Mutex<Seen>,
}

/// Where a result goes.
enum Sink<'a> {
    Stdout(Format, BufWriter<Stdout>),
    File(&'a Path),
}

/// What the inputs so far have had.
#[derive(Debug, Default)]
struct Seen {
    notes: HashSet<String>,
    skipped: usize,
    degrees: Degrees,
}

/// What a command has to say of an input in longitude and latitude.
#[derive(Clone, Copy, Debug, Default)]
pub enum Degrees {
    #[default]
    ArePlanar,
    /// They are planar, but the command could do better.
    CouldBeSpherical,
    DoNotMatter,
}

fn parse_crs(text: &str) -> Result<Crs, Failure> {
    if Path::new(text).is_file() {
        return Ok(String::from_utf8_lossy(&std::fs::read(text)?).parse()?);
    }
    Ok(text.parse()?)
}

pub fn parse_box(text: &str) -> Result<Bounds, Failure> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(|word| word.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x0 @ 90.0..=180.0, _, x1 @ -180.0..0.0, _]) => Err(format!(
            "a box needs X0 < X1; on the sphere, one over the antimeridian runs from {x0} to {}",
            x1 + 360.0
        )
        .into()),
        Ok(&[x0, y0, x1, y1]) => Ok(Bounds::new([x0, y0], [x1, y1])?),
        _ => Err("expected four numbers, parted by commas".into()),
    }
}

/// Gives `layer` the coordinate system of `other` if it has none, and warns if the two conflict.
pub fn share_system(layer: &mut Layer, other: &Layer, paths: [&Path; 2]) {
    if let Some(conflict) = layer.share_system(other) {
        report::warn(format_args!("{} and {}: {conflict}", paths[0].display(), paths[1].display()));
    }
}

/// The formats of a result that is not all triangles.
pub fn without_meshes() -> Vec<Format> {
    Figure::FORMATS
        .iter()
        .copied()
        .filter(|format| !format.is_mesh() && !format.is_raster())
        .collect()
}

/// The formats of a result that is only shapes, and no map.
pub fn for_shapes() -> Vec<Format> {
    let mut formats = without_meshes();
    formats.retain(|format| ![Format::GraphMl, Format::Dot, Format::Panework].contains(format));
    formats
}

/// An input of graphs.
pub enum Graphs {
    Streamed(GraphStream<'static>),
    Loaded(Box<Source>),
}

fn stdin() -> std::io::StdinLock<'static> {
    if std::io::stdin().is_terminal() {
        // Somebody is about to type where the line would be.
        progress::finish();
    }
    progress::stage("reading stdin");
    std::io::stdin().lock()
}

impl Common {
    /// Sets up the threads, and refuses an output that is not `fitting` before any work is done.
    pub fn prepare(&self, fitting: &[Format]) -> Result<(), Failure> {
        if let Some(path) = self.output.as_ref().filter(|_| !self.writes_to_stdout()) {
            if self.to.is_some() {
                return Err(
                    "--to is for -o -; the format of a file is that of its extension".into()
                );
            }
            Format::for_output(path, fitting)?;
        }
        let format = self.to.or(self.output.as_ref().and_then(Format::of_path));
        if self.styling() != Styling::new() && !format.is_some_and(Format::is_picture) {
            return Err(
                Misuse("--colour-by, --label and --size are for .svg, .png and .pdf").into()
            );
        }
        let threads = self.threads.map_or(0, usize::from);
        Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?)
    }

    fn styling(&self) -> Styling {
        let styling = self.colour_by.iter().fold(Styling::new(), Styling::with_colours);
        let styling = self.label.iter().fold(styling, Styling::with_labels);
        self.size.into_iter().fold(styling, Styling::with_side)
    }

    fn writes_to_stdout(&self) -> bool {
        self.output.as_ref().is_some_and(|path| path == "-")
    }

    fn seen(&self) -> std::sync::MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    /// Opens a file, or stdin for `-`, unless the result would take its place.
    pub fn open(&self, path: &Path) -> Result<Source, Failure> {
        if path == "-" {
            return Ok(Source::from_reader("stdin", stdin())?);
        }
        progress::stage(format_args!("reading {}", path.display()));
        let source = Source::open(path)?;
        let Some(output) = &self.output else { return Ok(source) };
        for input in source.files_read() {
            let is_input = |other: &PathBuf| {
                other
                    .canonicalize()
                    .is_ok_and(|other| input.canonicalize().is_ok_and(|own| own == other))
            };
            let cause = if is_input(output) {
                "the result"
            } else if Format::files_written(output).iter().any(is_input) {
                "a file that is written together with the result"
            } else {
                continue;
            };
            let input = input.display();
            return Err(
                format!("{input}: {cause} would replace this input; choose another name").into()
            );
        }
        Ok(source)
    }

    /// Opens an input, to be read as the options say.
    pub fn source(&self, path: &Path) -> Result<Source, Failure> {
        self.source_at(path, self.layer.as_ref())
    }

    /// The same, at another layer than that of `--layer`.
    pub fn source_at(&self, path: &Path, layer: Option<&String>) -> Result<Source, Failure> {
        let source =
            layer.into_iter().fold(self.with_options(self.open(path)?), Source::with_layer);
        Ok(self.z.iter().fold(source, Source::with_z_column))
    }

    /// Opens an input of graphs. Lines of graph6 are streamed, unless all are to be drawn.
    pub fn graphs(&self, path: &Path) -> Result<Graphs, Failure> {
        let may_stream = self.output.is_none()
            && self.format.is_none_or(|format| format == Format::Graph6)
            && [&self.x, &self.y, &self.layer].iter().all(|option| option.is_none());
        let stream = if !may_stream || path.is_dir() {
            None
        } else if path == "-" {
            Some(GraphStream::new("stdin", stdin())?)
        } else {
            // A file that cannot be opened gets its usual message below.
            let name = path.display().to_string();
            File::open(path).ok().map(|file| GraphStream::new(name, file)).transpose()?
        };
        Ok(match stream {
            Some(stream) if stream.is_streamed() => Graphs::Streamed(stream),
            // What has been read from a pipe cannot be read again.
            Some(stream) if path == "-" || !path.is_file() => {
                Graphs::Loaded(Box::new(self.with_options(stream.into_source()?)))
            }
            _ => Graphs::Loaded(Box::new(self.source(path)?)),
        })
    }

    /// A second file, to which `--layer` and `--z` do not apply. It may be of another kind than the input,
    /// so the other options for reading count only if it can be read with them.
    pub fn second_layer(&self, path: &Path) -> Result<Layer, Failure> {
        let plain = self.open(path)?;
        self.layer(self.with_options(plain.clone())).or_else(|_| {
            self.layer(
                plain.with_missing_skipped(self.skip_missing).with_types_inferred(self.infer_types),
            )
        })
    }

    pub fn height_column(&self) -> Option<&str> {
        self.z.as_deref()
    }

    fn with_options(&self, source: Source) -> Source {
        let mut source =
            source.with_missing_skipped(self.skip_missing).with_types_inferred(self.infer_types);
        if self.header || self.no_header {
            source = source.with_header(self.header);
        }
        source = self.crs.iter().cloned().fold(source, Source::with_crs);
        source = self.format.into_iter().fold(source, Source::with_format);
        source = self.encoding.into_iter().fold(source, Source::with_encoding);
        source = self.decimal.into_iter().fold(source, Source::with_decimal);
        source = self.sheet.iter().fold(source, Source::with_sheet);
        source = self.x.iter().fold(source, Source::with_x_column);
        self.y.iter().fold(source, Source::with_y_column)
    }

    /// Tells the user each thing once, however many files it is true of.
    pub fn tell(&self, source: &Source, notes: &[String]) {
        let degrees = self.seen().degrees;
        for note in notes {
            let advice = match (note.contains("treated as planar"), degrees) {
                (true, Degrees::DoNotMatter) => continue,
                (true, Degrees::CouldBeSpherical) => "; --sphere works on the globe",
                _ => "",
            };
            if self.seen().notes.insert(note.clone()) {
                report::warn(format_args!("{}: {note}{advice}", source.name()));
            }
        }
    }

    /// For the inputs that are read from now on.
    pub fn regard(&self, degrees: Degrees) {
        self.seen().degrees = degrees;
    }

    pub fn layer(&self, source: Source) -> Result<Layer, Failure> {
        let layer = source.layer()?;
        self.tell(&source, layer.notes());
        self.seen().skipped += layer.skipped();
        Ok(layer)
    }

    /// A layer whose polygons will count as areas, so that it matters if they are invalid.
    pub fn polygons(&self, source: Source) -> Result<Layer, Failure> {
        let name = source.name().to_owned();
        let mut layer = self.layer(source)?;
        // Every algorithm fills even-odd by itself.
        let rule = self.fill.filter(|rule| !matches!(rule, Rule::EvenOdd));
        let otherwise = "filled even-odd; --fill nonzero also fills what a ring winds round twice";
        polygons::settle(&mut layer, &name, rule, otherwise)?;
        Ok(layer)
    }

    /// A reader that has gone away is no failure.
    fn stream<T: Default>(
        &self,
        write: impl FnOnce(BufWriter<Stdout>) -> Result<T, FormatError>,
    ) -> Result<T, Failure> {
        if std::io::stdout().is_terminal() {
            progress::finish();
        }
        match write(BufWriter::new(std::io::stdout())) {
            Err(error) if !error.is_closed_pipe() => Err(format!("stdout: {error}").into()),
            written => Ok(written.unwrap_or_default()),
        }
    }

    fn begin_writing(&self) {
        match &self.output {
            Some(_) if self.writes_to_stdout() => progress::stage("writing"),
            Some(path) => progress::stage(format_args!("writing {}", path.display())),
            None => {}
        }
    }

    /// Writes the result, if there is an output, and passes on the notes. `usual` is the format for stdout.
    fn put_out(
        &self,
        usual: Format,
        write: impl FnOnce(Sink<'_>) -> Result<Vec<String>, FormatError>,
    ) -> Result<(), Failure> {
        self.begin_writing();
        let (name, notes) = match &self.output {
            None => return Ok(()),
            Some(_) if self.writes_to_stdout() => {
                let format = self.to.unwrap_or(usual);
                (Path::new("stdout"), self.stream(|out| write(Sink::Stdout(format, out)))?)
            }
            Some(path) => (path.as_path(), write(Sink::File(path))?),
        };
        for note in notes {
            report::warn(format_args!("{}: {note}", name.display()));
        }
        Ok(())
    }

    pub fn save<'a>(&self, figure: impl FnOnce() -> Figure<'a>) -> Result<(), Failure> {
        self.put_out(Format::GeoJson, |sink| {
            let figure = figure().with_styling(self.styling());
            match sink {
                Sink::Stdout(format, out) => figure.write_noting(format, out),
                Sink::File(path) => figure.save_noting(path),
            }
        })
    }

    pub fn save_map(&self, file: &MapFile) -> Result<(), Failure> {
        self.put_out(Format::Panework, |sink| match sink {
            Sink::Stdout(format, out) => file.write_noting(format, out),
            Sink::File(path) => file.save_noting(path),
        })
    }

    /// Prints the figures and the time of each instance, unless stdout has had the result itself.
    pub fn report(
        &self,
        instances: impl IntoIterator<Item = (Value, Duration)>,
    ) -> Result<(), Failure> {
        let skipped = Some(self.seen().skipped).filter(|&count| count > 0 || self.skip_missing);
        let instances = instances.into_iter().map(|(mut figures, time)| {
            if let Some(count) = skipped {
                figures["skipped"] = count.into();
            }
            (figures, time)
        });
        if self.writes_to_stdout() { Ok(()) } else { report::print(instances, self.json) }
    }

    /// Prints objects as the rows of a table, below the figures.
    pub fn append_table(&self, rows: &[Value]) -> Result<(), Failure> {
        if rows.is_empty() || self.writes_to_stdout() {
            return Ok(());
        }
        report::to_stdout(format!("\n{}", report::table(rows)).as_bytes())
    }
}

//! Writing a figure in each format.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::surface::Surface;
use super::{Figure, Sort, maps};
use crate::formats::error::{FormatError, listed};
use crate::formats::format::Format;
use crate::formats::graph::{self, Network};
use crate::formats::io::atomic::{self, Drafts};
use crate::formats::mesh::{Indexed, gmsh, obj, ply, stl, triangle, vtk};
use crate::formats::native::sealed;
use crate::formats::picture::Plan;
use crate::formats::raster::{ascii, geotiff};
use crate::formats::table;
use crate::formats::vector::{flatgeobuf, geojson, geopackage, shapefile, topojson, wkt};
use crate::layer::{Batch, Crs, Feature, Provenance};

/// The name of a layer that is written to a stream.
const NAMELESS: &str = "layer";

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

impl Format {
    /// Every file that saving a [`Figure`] under `path` may replace, that one too.
    pub fn files_written(path: impl AsRef<Path>) -> Vec<PathBuf> {
        let path = path.as_ref();
        if has_extension(path, "shp") {
            return shapefile::files_beside(path);
        }
        if has_extension(path, "asc") {
            return vec![path.into(), path.with_extension("prj")];
        }
        [path.into()].into_iter().chain(Self::companion(path)).collect()
    }
}

impl<'a> Figure<'a> {
    /// Writes the format of the extension. If that fails, an existing file stays as it was.
    /// A path that ends in `.node` or in `.ele` gets both files, and a `.shp` those that go with it.
    pub fn save(self, path: impl AsRef<Path>) -> Result<(), FormatError> {
        self.save_noting(path).map(drop)
    }

    /// As [`Figure::save`]. Returns what the format could not hold as it was, for the user to be told.
    pub fn save_noting(self, path: impl AsRef<Path>) -> Result<Vec<String>, FormatError> {
        let path = path.as_ref();
        let saved =
            Writing::new(self, Format::of_path(path)).and_then(|writing| writing.save(path));
        saved.map_err(|error| error.in_file(path.display()))
    }

    /// Writes to a stream, which had best be buffered.
    pub fn write(self, format: Format, out: impl Write + Send) -> Result<(), FormatError> {
        self.write_noting(format, out).map(drop)
    }

    /// As [`Figure::write`], with the notes of [`Figure::save_noting`].
    pub fn write_noting(
        self,
        format: Format,
        mut out: impl Write + Send,
    ) -> Result<Vec<String>, FormatError> {
        Writing::new(self, Some(format))?.write(&mut out, Path::new(NAMELESS))
    }

    /// Why the figure does not fit a format that some figures do.
    fn obstacle(&self, format: Format) -> Option<&'static str> {
        let has_holes = |feature: Feature<'_>| {
            feature.geometry.shape.polygons().iter().any(|p| p.holes().len() > 0)
        };
        let is_mesh = self.outline.is_some();
        match format {
            Format::Obj if !is_mesh && self.features.iter().any(has_holes) => {
                Some("OBJ has no faces with holes")
            }
            Format::Node | Format::Ele if !is_mesh => Some(".node and .ele hold triangles"),
            _ if format.is_mesh() && !is_mesh => Some(".msh, .vtk, .ply and .stl hold triangles"),
            _ if format.is_raster() && self.grid.is_none() => Some(".tif and .asc hold grids"),
            Format::GraphMl | Format::Dot if self.networks.is_none() => {
                Some("GraphML and DOT hold graphs")
            }
            Format::Panework if self.map.is_none() => Some(".panework holds one plane map"),
            _ => None,
        }
    }
}

fn write_mesh(out: &mut impl Write, mesh: Indexed, format: Format) -> io::Result<()> {
    match format {
        Format::Node => triangle::write_nodes(out, &mesh),
        Format::Ele => triangle::write_triangles(out, &mesh),
        Format::Gmsh => gmsh::write(out, &mesh.without_unused()),
        Format::Vtk => vtk::write(out, &mesh.without_unused()),
        Format::Ply => ply::write(out, &mesh.without_unused()),
        Format::Stl => stl::write(out, &mesh),
        _ => {
            let mesh = mesh.without_unused();
            let positions: Vec<_> =
                (0..mesh.points.len()).map(|vertex| mesh.position(vertex)).collect();
            obj::write_mesh(out, &positions, &Vec::from_iter(mesh.triangles.iter().map(Vec::from)))
        }
    }
}

/// A figure that fits its format.
struct Writing<'a> {
    figure: Figure<'a>,
    format: Format,
    surface: Option<Arc<Surface>>,
    notes: Vec<String>,
}

impl<'a> Writing<'a> {
    /// Fails, with the formats that would do, unless the figure fits `format`.
    fn new(mut figure: Figure<'a>, format: Option<Format>) -> Result<Self, FormatError> {
        let format = format.filter(|format| Figure::FORMATS.contains(format));
        let (Some(format), None) = (format, format.and_then(|format| figure.obstacle(format)))
        else {
            let fitting =
                Figure::FORMATS.iter().copied().filter(|&format| figure.obstacle(format).is_none());
            let error = Format::unfit(&fitting.collect::<Vec<_>>());
            return Err(match format.and_then(|format| figure.obstacle(format)) {
                Some(reason) => error.within(reason),
                None => error,
            });
        };
        let (surface, notes) = (figure.surface.take(), std::mem::take(&mut figure.notes));
        let mut writing = Self { figure, format, surface: None, notes: Vec::new() };
        if format.is_picture() {
            if let Some(column) = writing.figure.usual_colours {
                writing.figure.styling = writing.figure.styling.or_ramp(column);
            }
            return Ok(writing);
        }
        writing.notes = notes;
        if let Some(surface) = surface {
            writing.drape(surface.into());
        }
        if format == Format::TopoJson
            && writing.figure.features.iter().any(|feature| !feature.geometry.heights.is_empty())
        {
            writing
                .notes
                .push("it is written without heights, as GDAL reads none in TopoJSON".into());
        }
        writing.note_system();
        Ok(writing)
    }

    /// Gives every position its height on `surface`.
    fn drape(&mut self, surface: Arc<Surface>) {
        self.surface = Some(surface.clone());
        let raise = move |batch: Batch<'a>| {
            let surface = surface.clone();
            Box::new(batch.map(move |mut feature| {
                feature.geometry.heights =
                    feature.geometry.shape.positions().map(|p| surface.height(p)).collect();
                feature
            })) as Batch<'a>
        };
        let batches = &mut self.figure.features.batches;
        let flat = std::mem::replace(batches, Box::new(|| Box::new(std::iter::empty())));
        *batches = Box::new(move || Box::new(flat().map(raise.clone())));
    }

    /// Readers take a file that names no system to be in WGS 84, if in any.
    fn note_system(&mut self) {
        let Some(crs) = self.figure.features.crs.as_ref().filter(|crs| !crs.is_wgs_84()) else {
            return;
        };
        match self.format {
            format
                if format.is_mesh()
                    || matches!(format, Format::Wkt | Format::Csv | Format::Obj | Format::Dot) =>
            {
                self.notes
                    .push(format!("the format has no place for the coordinate system, {crs}"));
            }
            Format::GeoJsonSequence | Format::TopoJson => {
                self.notes.push(format!("it names its coordinate system, {crs}, but many programs ignore that in this format"));
            }
            _ => {}
        }
    }

    fn networks(&mut self) -> Vec<Network> {
        let mut networks = self.figure.networks.take().map(|later| later()).unwrap_or_default();
        if let Some(surface) = &self.surface {
            for network in &mut networks {
                network.heights =
                    network.points.iter().map(|&point| surface.height(point)).collect();
            }
        }
        networks
    }

    fn indexed(&mut self) -> Indexed {
        match self.figure.outline.take().map(|later| later()) {
            Some(outline) if self.figure.sort == Sort::Closed => outline.mesh,
            Some(outline) => outline.completed(self.figure.input, self.surface.as_deref()),
            None => Indexed::default(),
        }
    }

    /// The grid, and its coordinate system beside it.
    fn save_ascii_grid(mut self, path: &Path) -> Result<Vec<String>, FormatError> {
        let (crs, beside) = (self.figure.features.crs.as_ref(), path.with_extension("prj"));
        let mut drafts = Drafts::default();
        if let Some(grid) = self.figure.grid {
            drafts.add(path, |out| ascii::write(out, grid).map_err(FormatError::of_writing))?;
        }
        match (crs, crs.and_then(Crs::old_wkt)) {
            (_, Some(text)) => drafts
                .add(&beside, |out| writeln!(out, "{text}").map_err(FormatError::of_writing))?,
            (Some(crs), None) => self
                .notes
                .push(format!("no definition of {crs} in WKT 1 is known, so no .prj is written")),
            (None, _) if beside.exists() => {
                self.notes
                    .push("the .prj beside it was there before, and may not be true of it".into());
            }
            (None, _) => {}
        }
        drafts.publish()?;
        Ok(self.notes)
    }

    fn save(mut self, path: &Path) -> Result<Vec<String>, FormatError> {
        if has_extension(path, "shp") {
            shapefile::save(path, &self.figure.features, &mut self.notes)?;
            return Ok(self.notes);
        }
        if self.format == Format::AsciiGrid {
            return self.save_ascii_grid(path);
        }
        if let Some(other) = Format::companion(path) {
            let [node, ele] =
                if self.format == Format::Node { [path, &other] } else { [&other, path] };
            let (mesh, mut drafts) = (self.indexed(), Drafts::default());
            drafts.add(node, |out| {
                triangle::write_nodes(out, &mesh).map_err(FormatError::of_writing)
            })?;
            drafts.add(ele, |out| {
                triangle::write_triangles(out, &mesh).map_err(FormatError::of_writing)
            })?;
            drafts.publish()?;
            return Ok(self.notes);
        }
        let layers = if self.format == Format::GeoPackage {
            geopackage::layer_names(path)
        } else {
            Vec::new()
        };
        if layers.len() > 1 {
            let cause = format!(
                "the result would replace its layers {}; choose another name",
                listed(layers)
            );
            return Err(FormatError::new(cause));
        }
        let mut notes = Vec::new();
        atomic::write(path, |out| {
            notes = self.write(out, path)?;
            Ok(())
        })?;
        Ok(notes)
    }

    /// The layer is named after `path`.
    fn write(
        mut self,
        out: &mut (impl Write + Send),
        path: &Path,
    ) -> Result<Vec<String>, FormatError> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let (name, features) = (stem.trim_end_matches(".shp"), &self.figure.features);
        match self.format {
            Format::GeoPackage => geopackage::write(out, features, name, &mut self.notes)?,
            Format::FlatGeobuf => flatgeobuf::write(out, features, name, &mut self.notes)?,
            Format::Shapefile => shapefile::write_zipped(out, features, name, &mut self.notes)?,
            Format::Panework => self.write_map(out)?,
            Format::GeoTiff | Format::AsciiGrid => self.write_grid(out)?,
            format
                if format.is_mesh()
                    || (format == Format::Obj
                        && matches!(self.figure.sort, Sort::Outlines | Sort::Closed)) =>
            {
                write_mesh(out, self.indexed(), format).map_err(FormatError::of_writing)?;
            }
            format if format.is_picture() => {
                let Figure { features, guides, page, styling, .. } = self.figure;
                let plan = Plan::new(&styling, &features)?;
                let printed = plan.print(format, out, page(), features.iter(), guides);
                self.notes.extend(printed.map_err(FormatError::of_writing)?);
            }
            _ => {
                let notes = std::mem::take(&mut self.notes);
                let written = self.write_plainly(out, name, has_extension(path, "geojsons"));
                return written
                    .and_then(|()| out.flush())
                    .map(|()| notes)
                    .map_err(FormatError::of_writing);
            }
        }
        out.flush().map_err(FormatError::of_writing)?;
        Ok(self.notes)
    }

    fn write_grid(&mut self, out: &mut impl Write) -> Result<(), FormatError> {
        let Some(grid) = self.figure.grid else { return Ok(()) };
        if self.format == Format::GeoTiff {
            return geotiff::write(out, grid, self.figure.features.crs.as_ref(), &mut self.notes);
        }
        ascii::write(out, grid).map_err(FormatError::of_writing)
    }

    fn write_map(&mut self, out: &mut impl Write) -> Result<(), FormatError> {
        let Some(map) = self.figure.map.take() else { return Ok(()) };
        let input = self.figure.input.filter(|_| self.figure.sort != Sort::Closed);
        // A globe in space is not in degrees.
        let is_true = |crs: &&Crs| self.figure.sort != Sort::Closed || !crs.is_geographic();
        let (provenance, crs) =
            (Provenance::new(input), self.figure.features.crs.as_ref().filter(is_true));
        let file = maps::completed(map()?, &provenance, self.surface.as_deref(), crs)?;
        sealed::write(out, &file).map_err(FormatError::of_writing)
    }

    /// The formats in which only the stream can fail. A sequence `is_marked` as RFC 8142 has it.
    fn write_plainly(
        mut self,
        out: &mut (impl Write + Send),
        name: &str,
        is_marked: bool,
    ) -> io::Result<()> {
        let is_network = matches!(self.format, Format::GraphMl | Format::Dot);
        let networks = if is_network { self.networks() } else { Vec::new() };
        let Figure { features, input, .. } = self.figure;
        match self.format {
            Format::Wkt => wkt::write(out, features.iter()),
            Format::Csv => table::write(out, &features),
            Format::Obj => obj::write(out, features.iter()),
            Format::GraphMl => {
                graph::write_graphml(out, &networks, &Provenance::new(input), features.crs.as_ref())
            }
            Format::Dot => graph::write_dot(out, &networks, &Provenance::new(input)),
            Format::TopoJson => topojson::write(out, &features, name),
            Format::GeoJsonSequence => {
                geojson::write_sequence(out, &features, if is_marked { "\x1e" } else { "" })
            }
            _ => geojson::write(out, &features),
        }
    }
}

//! The band decomposition of a map, with its boundary, its attributes and its positions.

use nalgebra::Point3;

use crate::formats::error::FormatError;
use crate::formats::native::{Cellular, MapFile, UNBOUNDED};
use crate::layer::Value;
use crate::topology::{Attribute, Element, HalfEdge, HalfEdgeId, Raw, WindowId};

/// The attribute that says what a window of the result stands for.
const KIND: &str = "kind";

/// How far a blade lies from its vertex along its edge, and towards the middle of its face, as
/// shares of the way. Any that are well under a half keep the three kinds of window visible.
const ALONG: f64 = 0.2;
const INWARDS: f64 = 0.2;

/// `None` unless its vertex and its neighbour are placed. `middles` are those of the faces.
fn blade_position(
    file: &MapFile,
    middles: &Attribute<WindowId, Option<Point3<f64>>>,
    q: HalfEdge<'_>,
) -> Option<Point3<f64>> {
    let [from, to] = file.map().ends(q).map(|vertex| file.position(vertex));
    let (from, to) = (from?.coords, to?.coords);
    // Beside a hole there is no face to move into.
    let middle = middles[file.map().window(q)].map_or(from, |middle| middle.coords);
    Some((from * (1.0 - ALONG - INWARDS) + to * ALONG + middle * INWARDS).into())
}

impl MapFile {
    /// The map on the same surface in which every vertex is a disc, every edge a band, and every
    /// window a little smaller: see [`QuarterMap::band_decomposition`](crate::topology::QuarterMap::band_decomposition).
    ///
    /// Each window has the attributes of what it stands for, and its `kind`: `vertex`, `edge` or
    /// `window`. Those of boundary windows and of punctures are boundary. If the vertices are
    /// placed, so are the new ones. Fails on a pinched or isolated vertex, or a window of several panes.
    pub fn band_decomposition(&self) -> Result<Self, FormatError> {
        let mut notes = Vec::new();
        let Cellular { map, file } = self.cellular("bands run between discs", &mut notes)?;
        if map.cover().half_edges().any(HalfEdge::is_isolated) {
            return Err(FormatError::new("an isolated vertex has no band decomposition"));
        }
        let mut middles = Attribute::new(None);
        for window in map.windows().filter(|&window| !file.is_outside(window)) {
            let corners = file.map().panes(window).flat_map(HalfEdge::pane);
            middles[window] = file.mean_position(corners.map(|q| file.map().vertex(q).into()));
        }

        let mut bands = Self::new(map.band_decomposition().map_err(FormatError::new)?);
        let mut is_described = Attribute::new(false);
        for (blade, q) in (0..).zip(map.cover().half_edges()) {
            // Each blade is a vertex now, with one corner in a window of each kind.
            let corner = |place: u32| bands.map().ids().at(HalfEdgeId::from_raw(6 * blade + place));
            let vertex = bands.map().vertex(corner(0));
            let windows = [0, 2, 4].map(|place| bands.map().window(corner(place)));
            let originals: [(&str, Element); 3] = [
                ("window", file.map().window(q).into()),
                ("vertex", file.map().vertex(q).into()),
                ("edge", file.map().first_sheet(q.whole()).into()),
            ];
            if let Some(position) = blade_position(&file, &middles, q) {
                bands.set_position(vertex, position)?;
            }
            for (window, (kind, original)) in windows.into_iter().zip(originals) {
                if std::mem::replace(&mut is_described[window], true) {
                    continue;
                }
                bands.set_boundary(window, file.is_outside(original))?;
                for name in file.attribute_names().filter(|&name| name != UNBOUNDED) {
                    if let Some(value) = file.attribute(original, name) {
                        bands.set_attribute(window, name, value)?;
                    }
                }
                bands.set_attribute(window, KIND, Value::Text(kind))?;
            }
        }
        let mut bands = bands.oriented_if_possible();
        bands.notes = notes;
        Ok(bands)
    }
}

//! The trait by which a construction reaches the app.

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use super::document::Outlook;
use super::{Document, LayerId, MapLayer, Pen};
use crate::formats::Figure;
use crate::geometry::{Bounds, Point};

/// Any error. The app shows its message.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Something that is made from a document and shown over it. The app's own views are these too.
///
/// All methods but `name` run on a worker thread, so they may take long. `examples/gabriel.rs` is a
/// whole one, and `examples/starburst.rs` one with a tool that edits a map.
///
/// ```no_run
/// use panework::app::{App, Construction, Failure, Input, Pen, Tone};
///
/// struct Halos;
///
/// impl Construction for Halos {
///     fn name(&self) -> &'static str {
///         "Halos"
///     }
///
///     fn build(&mut self, _: &Input<'_>) -> Result<(), Failure> {
///         Ok(())
///     }
///
///     fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
///         for point in input.document().points() {
///             pen.circle(point, 1.0, Tone::Accent);
///         }
///     }
/// }
///
/// App::opening(None).with(Halos).run()?;
/// # Ok::<(), Failure>(())
/// ```
pub trait Construction: Send + 'static {
    /// What the list of views calls it. Its settings are saved under this name.
    fn name(&self) -> &'static str;

    /// Brings it up to date, after the document, the active layer, a setting or the timeline's step has changed.
    /// One that keeps a copy of a layer can ask for [what has changed](MapLayer::changes_since) in that.
    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure>;

    /// Draws it. This is called again when the camera moves, and for exports.
    fn paint(&self, input: &Input<'_>, pen: &mut Pen);

    /// Lists its controls and figures. This is called even if `build` has failed.
    fn describe(&self, _input: &Input<'_>, _panel: &mut Panel) {}

    /// Follows a few [points](Document::points) that have moved, by local edits. `false` asks for a `build` instead.
    fn follow(&mut self, _input: &Input<'_>, _moved: &[usize]) -> Result<bool, Failure> {
        Ok(false)
    }

    /// Marks what is under the pointer, and says what it is.
    fn hover(&self, _input: &Input<'_>, _place: Point, _pen: &mut Pen) -> Option<String> {
        None
    }

    /// A click on the canvas, if its panel [takes the canvas](Panel::take_canvas).
    fn click(&mut self, _place: Point) {}

    /// A drag so far, if its panel [takes drags](Panel::take_drags). This is called whenever the pointer has moved,
    /// and `is_new` the first time. The documents that it returns for one drag become one step of the history.
    fn drag(
        &mut self,
        _input: &Input<'_>,
        _stroke: Stroke,
        _is_new: bool,
    ) -> Result<Option<Document>, Failure> {
        Ok(None)
    }

    /// A press of one of its buttons. A document that it returns becomes a step of the history.
    fn act(&mut self, _input: &Input<'_>, _button: &str) -> Result<Option<Document>, Failure> {
        Ok(None)
    }

    /// A click or a drag with one of its [tools](Panel::tool). A document that it returns becomes a step of the history.
    fn use_tool(
        &mut self,
        _input: &Input<'_>,
        _tool: &str,
        _stroke: Stroke,
    ) -> Result<Option<Document>, Failure> {
        Ok(None)
    }

    /// The result as data, for a file or for a new layer.
    fn figure(&mut self, _input: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        Ok(None)
    }
}

impl Debug for dyn Construction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// A setting that is on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Toggle {
    pub(super) name: &'static str,
    default: bool,
}

impl Toggle {
    /// A toggle with its label, and its state until the user changes it.
    pub const fn new(name: &'static str, default: bool) -> Self {
        Self { name, default }
    }
}

/// A setting that is a number within a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub(super) name: &'static str,
    default: f64,
    pub(super) least: f64,
    pub(super) greatest: f64,
    pub(super) is_whole: bool,
    pub(super) is_logarithmic: bool,
}

impl Number {
    /// A slider with its label, and its value until the user changes it.
    pub const fn new(name: &'static str, default: f64, range: RangeInclusive<f64>) -> Self {
        Self {
            name,
            default,
            least: *range.start(),
            greatest: *range.end(),
            is_whole: false,
            is_logarithmic: false,
        }
    }

    /// The same, for whole numbers alone.
    #[must_use]
    pub const fn whole(self) -> Self {
        Self { is_whole: true, ..self }
    }

    /// The same, for a positive range of several powers of ten.
    #[must_use]
    pub const fn logarithmic(self) -> Self {
        Self { is_logarithmic: true, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Need {
    Points,
    Edges,
    Faces,
}

/// A setting that names a layer which a construction takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LayerSlot {
    pub(super) name: &'static str,
    need: Need,
    pub(super) is_optional: bool,
}

impl LayerSlot {
    /// For a layer with points. Until the user picks one, that is the active layer if it has any, or else the
    /// top one that has, or else the active one all the same.
    pub const fn of_points(name: &'static str) -> Self {
        Self { name, need: Need::Points, is_optional: false }
    }

    /// The same, for one with edges.
    pub const fn of_edges(name: &'static str) -> Self {
        Self { name, need: Need::Edges, is_optional: false }
    }

    /// The same, for one with faces.
    pub const fn of_faces(name: &'static str) -> Self {
        Self { name, need: Need::Faces, is_optional: false }
    }

    /// The same, but empty until the user picks a layer.
    #[must_use]
    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    /// What it holds until the user picks a layer.
    pub(super) fn usual_layer(self, document: &Document) -> Option<&MapLayer> {
        let mut candidates =
            [document.active_layer()].into_iter().chain(document.layers().iter().rev());
        let layer =
            candidates.find(|layer| self.is_suited_by(layer)).unwrap_or(document.active_layer());
        (!self.is_optional).then_some(layer)
    }

    fn is_suited_by(self, layer: &MapLayer) -> bool {
        match self.need {
            Need::Points => layer.has_points(),
            Need::Edges => layer.has_edges(),
            Need::Faces => layer.has_faces(),
        }
    }
}

/// A click or a drag on the canvas.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// Where the button was pressed.
    pub from: Point,
    /// Where it was let go, or where the pointer is now: the same, for a click.
    pub to: Point,
    /// The size of a pixel in the document.
    pub pixel: f64,
}

impl Outlook {
    pub fn is_on(&self, toggle: Toggle) -> bool {
        self.setting(toggle.name).map_or(toggle.default, |value| value == "true")
    }

    pub fn number(&self, number: Number) -> f64 {
        let set = self.setting(number.name).and_then(|text| text.parse().ok());
        set.filter(|value| (number.least..=number.greatest).contains(value))
            .unwrap_or(number.default)
    }

    pub fn picked_layer<'a>(
        &self,
        slot: LayerSlot,
        document: &'a Document,
    ) -> Option<&'a MapLayer> {
        document.layer(LayerId(self.setting(slot.name)?.parse().ok()?))
    }
}

/// A place on the timeline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    pub step: usize,
    /// Which primitive of that step is being looked at, if any.
    pub primitive: Option<usize>,
}

/// What a construction works from.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub(super) document: &'a Document,
    pub(super) outlook: &'a Outlook,
    pub(super) moment: Option<Moment>,
    pub(super) cancel: &'a AtomicBool,
    pub(super) progress: &'a Mutex<String>,
}

impl<'a> Input<'a> {
    /// The document.
    pub fn document(&self) -> &'a Document {
        self.document
    }

    /// The state of a toggle.
    pub fn is_on(&self, toggle: Toggle) -> bool {
        self.outlook.is_on(toggle)
    }

    /// The value of a number.
    pub fn number(&self, number: Number) -> f64 {
        self.outlook.number(number)
    }

    /// The layer in a slot. Only an [optional](LayerSlot::optional) one can be empty.
    pub fn layer(&self, slot: LayerSlot) -> Option<&'a MapLayer> {
        self.outlook.picked_layer(slot, self.document).or_else(|| slot.usual_layer(self.document))
    }

    /// That in a slot which cannot be empty.
    pub(super) fn taken(&self, slot: LayerSlot) -> &'a MapLayer {
        self.layer(slot).unwrap_or(self.document.active_layer())
    }

    /// The option that the user has picked for a [choice](Panel::choice), if any.
    pub fn choice(&self, name: &str) -> Option<&'a str> {
        self.outlook.setting(name)
    }

    /// How many steps to show, while the timeline is open.
    pub fn step(&self) -> Option<usize> {
        self.moment.map(|moment| moment.step)
    }

    /// Is set when the user cancels, or the work is outdated. Long work should then end soon.
    pub fn cancel_flag(&self) -> &'a AtomicBool {
        self.cancel
    }

    /// Shows a line in the status bar while the work goes on.
    pub fn report(&self, progress: impl Display) {
        if let Ok(mut text) = self.progress.lock() {
            *text = progress.to_string();
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Control {
    Toggle(Toggle),
    Number(Number),
    Layer(LayerSlot),
    Choice(String, Arc<[String]>),
    /// With how it is used.
    Tool(String, String),
    Buttons(Vec<String>),
    Repeat(String),
    Heading(String),
    Fact(String, String),
    Text(String),
    Histogram(Histogram),
}

/// Counts in bars of one width, from 0 on.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Histogram {
    pub title: &'static str,
    pub counts: Vec<usize>,
    pub bar: f64,
    /// What lies below this is unwanted.
    pub limit: f64,
    pub unit: &'static str,
}

/// One primitive of the timeline's step, in words.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Splice {
    pub call: String,
    pub effect: &'static str,
    pub before: Vec<String>,
    pub after: Vec<String>,
}

/// The controls and figures of a construction, from the top down.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Panel {
    pub(super) controls: Vec<Control>,
    pub(super) timeline: Option<(usize, String)>,
    /// Whether the steps of the timeline are operators; and the primitives of the present one.
    pub(super) has_splices: bool,
    pub(super) splices: Vec<Splice>,
    /// The tool that is taken up when the view is shown.
    pub(super) first_tool: Option<&'static str>,
    pub(super) bounds: Option<Bounds>,
    pub(super) takes_canvas: bool,
    /// What a drag does, if the view takes those too.
    pub(super) drag_hint: Option<String>,
}

impl Panel {
    /// A check box.
    pub fn toggle(&mut self, toggle: Toggle) {
        self.controls.push(Control::Toggle(toggle));
    }

    /// A slider, whose value can also be typed.
    pub fn number(&mut self, number: Number) {
        self.controls.push(Control::Number(number));
    }

    /// A list of the layers.
    pub fn layer(&mut self, slot: LayerSlot) {
        self.controls.push(Control::Layer(slot));
    }

    /// A tool, with a line on how it is used. While it is in hand, the canvas calls [`Construction::use_tool`].
    pub fn tool(&mut self, name: &str, hint: &str) {
        self.controls.push(Control::Tool(name.into(), hint.into()));
    }

    /// A list to pick from. It shows the first option until the user picks one.
    pub fn choice(&mut self, name: &str, options: impl IntoIterator<Item: Into<String>>) {
        self.controls
            .push(Control::Choice(name.into(), options.into_iter().map(Into::into).collect()));
    }

    /// A row of buttons, which call [`Construction::act`].
    pub fn buttons(&mut self, names: &[&str]) {
        self.controls.push(Control::Buttons(names.iter().map(|&name| name.into()).collect()));
    }

    /// A button that acts again and again until it is pressed once more, as one step of the history.
    pub fn repeating_button(&mut self, name: &str) {
        self.controls.push(Control::Repeat(name.into()));
    }

    /// A heading over what follows.
    pub fn heading(&mut self, text: &str) {
        self.controls.push(Control::Heading(text.into()));
    }

    /// A figure with its name.
    pub fn fact(&mut self, name: &str, value: impl Display) {
        self.controls.push(Control::Fact(name.into(), value.to_string()));
    }

    /// Lines in a fixed-width font.
    pub fn text(&mut self, text: impl Display) {
        self.controls.push(Control::Text(text.to_string()));
    }

    /// Offers a timeline. While that is open, this gives its length and says what its step does.
    pub fn timeline(&mut self, steps: usize, caption: impl Display) {
        self.timeline = Some((steps, caption.to_string()));
    }

    /// What "Fit" shows, if that is not the document.
    pub fn fit_to(&mut self, bounds: Bounds) {
        self.bounds = Some(bounds);
    }

    /// Hides the layers and the tools, and has clicks sent to [`Construction::click`].
    pub fn take_canvas(&mut self) {
        self.takes_canvas = true;
    }

    /// Takes the canvas, and has drags sent to [`Construction::drag`] too. `hint` says what they do.
    pub fn take_drags(&mut self, hint: &str) {
        self.take_canvas();
        self.drag_hint = Some(hint.into());
    }
}

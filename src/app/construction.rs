//! The trait by which a construction reaches the app.

use std::fmt::{Debug, Display};
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use super::stored::Outlook;
use super::{Document, Pen};
use crate::formats::Figure;
use crate::geometry::{Bounds, Point};

/// Any error. The app shows its message.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Something that is made from a document and shown over it. The app's own views are these too.
///
/// All methods but `name` run on a worker thread, so they may take long. `examples/gabriel.rs` is a
/// whole one.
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
///         input.document().points().for_each(|point| pen.circle(point, 1.0, Tone::Accent));
///     }
/// }
///
/// App::opening(None).with(Halos).run()?;
/// # Ok::<(), Failure>(())
/// ```
pub trait Construction: Send + 'static {
    /// What the list of views calls it. Its settings are saved under this name.
    fn name(&self) -> &'static str;

    /// Makes it anew, after the document, a setting or the timeline's step has changed.
    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure>;

    /// Draws it. This is called again when the camera moves, and for exports.
    fn paint(&self, input: &Input<'_>, pen: &mut Pen);

    /// Lists its controls and figures. This is called even if `build` has failed.
    fn describe(&self, _input: &Input<'_>, _panel: &mut Panel) {}

    /// Follows a few points that have moved, by local edits. `false` asks for a `build` instead.
    fn follow(&mut self, _input: &Input<'_>, _moved: &[usize]) -> Result<bool, Failure> {
        Ok(false)
    }

    /// Marks what is under the pointer, and says what it is.
    fn hover(&self, _input: &Input<'_>, _place: Point, _pen: &mut Pen) -> Option<String> {
        None
    }

    /// A click on the canvas, if its panel [takes the canvas](Panel::take_canvas).
    fn click(&mut self, _place: Point) {}

    /// A press of one of its buttons. A document that it returns becomes a step of the history.
    fn act(&mut self, _input: &Input<'_>, _button: &str) -> Result<Option<Document>, Failure> {
        Ok(None)
    }

    /// The result as data, for GeoJSON.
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

impl Outlook {
    pub fn setting(&self, name: &str) -> Option<&str> {
        self.settings.get(&format!("{}/{name}", self.view)).map(String::as_str)
    }

    pub fn set(&mut self, name: &str, value: impl Display) {
        self.settings.insert(format!("{}/{name}", self.view), value.to_string());
    }

    pub fn is_on(&self, toggle: Toggle) -> bool {
        self.setting(toggle.name).map_or(toggle.default, |value| value == "true")
    }
}

/// What a construction works from.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub(super) document: &'a Document,
    pub(super) outlook: &'a Outlook,
    pub(super) step: Option<usize>,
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

    /// The option that the user has picked for a [choice](Panel::choice), if any.
    pub fn choice(&self, name: &str) -> Option<&'a str> {
        self.outlook.setting(name)
    }

    /// How many steps to show, while the timeline is open.
    pub fn step(&self) -> Option<usize> {
        self.step
    }

    /// Is set when the user cancels, or the work is outdated. Long work should then end soon.
    pub fn cancel_flag(&self) -> &'a AtomicBool {
        self.cancel
    }

    /// Shows a line in the status bar while the work goes on.
    pub fn report(&self, progress: impl Display) {
        self.progress.lock().into_iter().for_each(|mut text| *text = progress.to_string());
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Control {
    Toggle(Toggle),
    Choice(String, Vec<String>),
    Buttons(Vec<String>),
    Repeat(String),
    Heading(String),
    Fact(String, String),
    Text(String),
}

/// The controls and figures of a construction, from the top down.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Panel {
    pub(super) controls: Vec<Control>,
    pub(super) timeline: Option<(usize, String)>,
    pub(super) bounds: Option<Bounds>,
    pub(super) takes_canvas: bool,
}

impl Panel {
    /// A check box.
    pub fn toggle(&mut self, toggle: Toggle) {
        self.controls.push(Control::Toggle(toggle));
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

    /// Hides the document's geometry and the tools, and has clicks sent to [`Construction::click`].
    pub fn take_canvas(&mut self) {
        self.takes_canvas = true;
    }
}

//! The thread that builds and paints constructions. Of the orders that have piled up, it heeds the
//! last.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::camera::Camera;
use super::pen::Mark;
use super::picture::Picture;
use super::selection::Shown;
use super::snap::Grid;
use super::stored::Outlook;
use super::{Construction, Document, Failure, Input, Panel, Pen, Tone};
use crate::formats::write_whole;
use crate::geometry::{Bounds, Point, Vector};
use crate::layer::Crs;
use crate::voronoi::Edge;

/// More points than this, moved at once, are a new build.
const MOST_MOVES: usize = 64;

const FRAME: Duration = Duration::from_millis(16);

/// An exported PNG has this many pixels for each of the canvas's.
const EXPORT_SCALE: f32 = 2.0;

/// How the document is to be painted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Page {
    pub camera: Camera,
    pub size: Vector,
    pub scale: f32,
    pub dark: bool,
    pub shown: Shown,
    pub grid: bool,
}

#[derive(Clone, Debug)]
pub struct Order {
    pub document: Document,
    pub outlook: Outlook,
    pub step: Option<usize>,
    /// `None` until the canvas has been told what there is to show.
    pub page: Option<Page>,
    pub pointer: Option<Point>,
}

impl Order {
    pub fn has_the_settings_of(&self, other: &Self) -> bool {
        self.outlook == other.outlook && self.step == other.step
    }

    pub fn builds_the_same_as(&self, other: &Self) -> bool {
        self.document.revision == other.document.revision && self.has_the_settings_of(other)
    }
}

#[derive(Debug)]
pub enum Request {
    Show(Order),
    Click(Point),
    Act(String),
    /// One press of a button that is being pressed again and again.
    Repeat(String),
    Export(PathBuf),
}

#[derive(Debug)]
pub enum Reply {
    /// For the document of this revision and the view of this name.
    Described {
        revision: u64,
        view: String,
        panel: Panel,
        bounds: Bounds,
    },
    Built(Result<Duration, String>),
    Painted {
        page: Page,
        size: [usize; 2],
        rgba: Vec<u8>,
        labels: Vec<(Mark, Tone)>,
    },
    Hovered(Vec<(Mark, Tone)>, Option<String>),
    Edited {
        from: u64,
        document: Document,
        is_repeat: bool,
    },
    Told(Result<String, String>),
    /// This many requests have been seen to.
    Done(usize),
}

#[derive(Debug, Default)]
pub struct Shared {
    pub cancel: AtomicBool,
    pub progress: Mutex<String>,
}

struct Worker {
    constructions: Vec<Box<dyn Construction>>,
    shared: Arc<Shared>,
    replies: Sender<Reply>,
    /// What was built last, and whether that succeeded.
    built: Option<(Order, bool)>,
    is_animated: bool,
}

/// The thread ends when the sender is dropped. `wake` is called whenever there are replies.
pub fn spawn(
    constructions: Vec<Box<dyn Construction>>,
    shared: Arc<Shared>,
    wake: impl Fn() + Send + 'static,
) -> (Sender<Request>, Receiver<Reply>) {
    let ((requests, inbox), (replies, outbox)) = (channel(), channel());
    let mut worker = Worker { constructions, shared, replies, built: None, is_animated: false };
    std::thread::spawn(move || {
        loop {
            let first =
                match inbox.recv_timeout(if worker.is_animated { FRAME } else { Duration::MAX }) {
                    Err(RecvTimeoutError::Disconnected) => return,
                    other => other.ok(),
                };
            let batch: Vec<Request> = first.into_iter().chain(inbox.try_iter()).collect();
            let count = batch.len();
            if catch_unwind(AssertUnwindSafe(|| worker.serve(batch))).is_err() {
                worker.built.iter_mut().for_each(|built| built.1 = false);
                worker.is_animated = false;
                worker.send(Reply::Built(Err("this view has failed unexpectedly".into())));
            }
            worker.send(Reply::Done(count));
            wake();
        }
    });
    (requests, outbox)
}

impl Worker {
    fn send(&self, reply: Reply) {
        // The canvas may be gone already.
        let _ = self.replies.send(reply);
    }

    fn serve(&mut self, batch: Vec<Request>) {
        let latest = batch.iter().rev().find_map(|request| {
            if let Request::Show(order) = request { Some(order) } else { None }
        });
        let Some(order) = latest.or(self.built.as_ref().map(|built| &built.0)).cloned() else {
            return;
        };
        let Some(view) = self
            .constructions
            .iter()
            .position(|construction| construction.name() == order.outlook.view)
        else {
            return;
        };
        let shared = Arc::clone(&self.shared);
        let input = Input {
            document: &order.document,
            outlook: &order.outlook,
            step: order.step,
            cancel: &shared.cancel,
            progress: &shared.progress,
        };
        let before = self.built.replace((order.clone(), false));
        let mut has_changed =
            before.as_ref().is_none_or(|(before, _)| !order.builds_the_same_as(before));
        let is_sound = if has_changed {
            self.build(view, &input, &order, before.as_ref())
        } else {
            before.as_ref().is_some_and(|before| before.1)
        };
        self.built = Some((order.clone(), is_sound));

        for request in batch.into_iter().filter(|request| !matches!(request, Request::Show(_))) {
            has_changed = true;
            match self.obey(request, view, &input, order.page, is_sound) {
                Ok(reply) => reply.into_iter().for_each(|reply| self.send(reply)),
                Err(error) => self.send(Reply::Told(Err(error.to_string()))),
            }
        }
        if has_changed {
            let mut panel = Panel::default();
            self.constructions[view].describe(&input, &mut panel);
            let bounds = panel.bounds.unwrap_or_else(|| Bounds::around(order.document.positions()));
            self.send(Reply::Described {
                revision: order.document.revision,
                view: order.outlook.view.clone(),
                panel,
                bounds,
            });
        }
        let Some(page) = order.page else { return };
        if has_changed
            || self.is_animated
            || before.is_some_and(|(before, _)| before.page != order.page)
        {
            let mut pen = self.paint(view, &input, page, is_sound);
            self.is_animated = pen.is_animated;
            if let Some(pixmap) = picture(&pen, page).pixels(page.scale) {
                pen.marks.retain(|mark| matches!(mark.0, Mark::Label(..)));
                let size = [pixmap.width() as usize, pixmap.height() as usize];
                self.send(Reply::Painted { page, size, rgba: pixmap.take(), labels: pen.marks });
            }
        }
        let mut pen = Pen::new(page.camera, page.size);
        let text = order
            .pointer
            .filter(|_| is_sound)
            .and_then(|place| self.constructions[view].hover(&input, place, &mut pen));
        self.send(Reply::Hovered(pen.marks, text));
    }

    fn build(
        &mut self,
        view: usize,
        input: &Input<'_>,
        order: &Order,
        before: Option<&(Order, bool)>,
    ) -> bool {
        let (start, construction) = (Instant::now(), &mut self.constructions[view]);
        input.cancel.store(false, Ordering::Relaxed);
        input.report("");
        let before =
            before.filter(|(before, is_sound)| *is_sound && order.has_the_settings_of(before));
        let moved =
            before.and_then(|(before, _)| order.document.moves_since(&before.document, MOST_MOVES));
        let outcome = match moved.map(|moved| construction.follow(input, &moved)) {
            Some(Ok(true)) => Ok(()),
            _ => construction.build(input),
        };
        let is_sound = outcome.is_ok();
        self.send(Reply::Built(
            outcome.map(|()| start.elapsed()).map_err(|error| error.to_string()),
        ));
        is_sound
    }

    fn obey(
        &mut self,
        request: Request,
        view: usize,
        input: &Input<'_>,
        page: Option<Page>,
        is_sound: bool,
    ) -> Result<Option<Reply>, Failure> {
        let is_repeat = matches!(request, Request::Repeat(_));
        Ok(match request {
            _ if !is_sound => return Err("the view has not been built".into()),
            Request::Act(button) | Request::Repeat(button) => {
                let edited = self.constructions[view].act(input, &button)?;
                let from = input.document.revision;
                edited.map(|document| Reply::Edited { from, document, is_repeat })
            }
            Request::Export(path) => {
                let page = page.ok_or("there is nothing to export yet")?;
                let mut told = format!("Exported {}", path.display());
                for note in self.export(view, input, page, &path)? {
                    told += &format!("\nNote: {note}");
                }
                Some(Reply::Told(Ok(told)))
            }
            Request::Click(place) => {
                self.constructions[view].click(place);
                None
            }
            Request::Show(_) => None,
        })
    }

    /// Returns what the user is to be told of the file.
    fn export(
        &mut self,
        view: usize,
        input: &Input<'_>,
        page: Page,
        path: &Path,
    ) -> Result<Vec<String>, Failure> {
        let pen = || self.paint(view, input, Page { grid: false, ..page }, true);
        let bytes = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => picture(&pen(), page).svg()?.into_bytes(),
            Some("png") => picture(&pen(), page)
                .pixels(EXPORT_SCALE)
                .ok_or("the canvas is empty")?
                .encode_png()?,
            _ => {
                let figure = self.constructions[view]
                    .figure(input)?
                    .ok_or("this view has no geometry to write; export SVG or PNG")?;
                let crs = input.document.crs.as_deref().map(Crs::of_stored);
                return Ok(figure.with_system(crs).save_noting(path)?);
            }
        };
        write_whole(path, &bytes)?;
        Ok(Vec::new())
    }

    fn paint(&self, view: usize, input: &Input<'_>, page: Page, is_sound: bool) -> Pen {
        let (mut pen, document) = (Pen::new(page.camera, page.size), input.document);
        if page.grid {
            paint_grid(&mut pen, page);
        }
        if is_sound {
            self.constructions[view].paint(input, &mut pen);
        }
        let stressed: Vec<_> = pen.marks.extract_if(.., |mark| is_stressed(mark)).collect();
        document.strokes(page.shown).for_each(|(_, ends)| pen.line(ends, Tone::Ink, 1.4));
        pen.marks.extend(stressed);
        let radius = pen.dot_size(document.points());
        document
            .points()
            .filter(|_| page.shown[0])
            .for_each(|point| pen.dot(point, Tone::Ink, radius));
        pen
    }
}

/// Thick lines are drawn over the document's own, and thin ones under them.
fn is_stressed(mark: &(Mark, Tone)) -> bool {
    matches!(mark.0, Mark::Line { width: 2.0.., .. } | Mark::Dot(..))
}

fn picture(pen: &Pen, page: Page) -> Picture<'_> {
    Picture { marks: &pen.marks, size: page.size.map(|side| side as f32).into(), dark: page.dark }
}

fn paint_grid(pen: &mut Pen, page: Page) {
    let (grid, corner) = (
        Grid::for_pixel(pen.pixel()),
        page.camera.point_at(Vector::new(-page.size.x, page.size.y) / 2.0),
    );
    for (axis, direction) in [(0, Vector::y()), (1, Vector::x())] {
        for line in 0..=(page.size[axis] * pen.pixel() / grid.step()) as usize + 1 {
            let mut through = corner;
            through[axis] = grid.round(corner)[axis] + line as f64 * grid.step();
            pen.edge(Edge::Line { through, direction }, Tone::Faint, 0.4);
        }
    }
}

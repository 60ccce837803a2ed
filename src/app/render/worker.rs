//! The thread that builds and paints. Of the orders that have piled up, it heeds the last.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use eframe::egui::ColorImage;

use super::page::{Page, Stage};
use super::pen::{Label, Pen};
use super::print::print;
use super::raster::Raster;
use crate::app::construction::Moment;
use crate::app::document::{LayerId, MapLayer, Outlook};
use crate::app::{Construction, Document, Failure, Input, Panel, Stroke};
use crate::formats::picture::Legend;
use crate::formats::{Figure, Format, write_whole};
use crate::geometry::{Bounds, Point};
use crate::layer::Crs;

/// More points than this, moved at once, are a new build.
const MOST_MOVES: usize = 64;

const FRAME: Duration = Duration::from_millis(16);

#[derive(Clone, Debug)]
pub struct Order {
    pub document: Document,
    pub outlook: Outlook,
    pub moment: Option<Moment>,
    /// `None` until the canvas has been told what there is to show.
    pub page: Option<Page>,
    pub pointer: Option<Point>,
}

impl Order {
    fn has_the_settings_of(&self, other: &Self) -> bool {
        (&self.outlook, self.moment) == (&other.outlook, other.moment)
            && self.document.active_layer().id == other.document.active_layer().id
    }

    pub fn builds_the_same_as(&self, other: &Self) -> bool {
        self.document.revision == other.document.revision && self.has_the_settings_of(other)
    }
}

/// What is to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// With its width and height.
    Picture([u32; 2]),
    /// That of the view.
    Result,
    ActiveLayer,
}

#[derive(Debug)]
pub enum Request {
    Show(Box<Order>),
    Click(Point),
    Act(String),
    /// One press of a button that is being pressed again and again.
    Repeat(String),
    Use(String, Stroke),
    Drag {
        stroke: Stroke,
        is_new: bool,
    },
    /// Makes a layer of the view's result.
    Adopt,
    Export(Subject, PathBuf),
}

/// What there is to show of one state of a document, in one view.
#[derive(Debug)]
pub struct Extent {
    pub revision: u64,
    pub layer: LayerId,
    pub view: String,
    /// Whether the view has said what it is.
    pub is_own: bool,
    pub takes_canvas: bool,
    pub all: Bounds,
    pub active_layer: Bounds,
}

/// What an edit was asked for by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Press,
    Repeat,
    Drag,
}

#[derive(Debug)]
pub enum Reply {
    Described(Panel, Extent),
    Built(Result<Duration, String>),
    Painted {
        page: Page,
        image: ColorImage,
        labels: Vec<Label>,
        legends: Vec<Legend>,
    },
    Hovered(Box<Pen>, Option<String>),
    Edited {
        from: u64,
        document: Document,
        cause: Cause,
    },
    Told(Result<String, String>),
    /// This many requests have been seen to.
    Done(usize),
}

#[derive(Debug, Default)]
pub struct Shared {
    pub cancel: AtomicBool,
    pub progress: Mutex<String>,
    /// Whether an order for something else is waiting behind the work in hand.
    is_outdated: Mutex<bool>,
}

impl Shared {
    /// Held while such an order is sent, while requests are taken, and while outdated work is
    /// cancelled, so that the cancelling never strikes the newest order.
    pub fn is_outdated(&self) -> MutexGuard<'_, bool> {
        self.is_outdated.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Built {
    order: Order,
    is_sound: bool,
}

struct Worker {
    constructions: Vec<Box<dyn Construction>>,
    shared: Arc<Shared>,
    replies: Sender<Reply>,
    built: Option<Built>,
    /// That of the last description.
    takes_canvas: bool,
    is_animated: bool,
    stage: Stage,
    raster: Raster,
}

/// The thread ends when the sender is dropped. `wake` is called whenever there are replies.
pub fn spawn(
    constructions: Vec<Box<dyn Construction>>,
    shared: Arc<Shared>,
    wake: impl Fn() + Send + 'static,
) -> (Sender<Request>, Receiver<Reply>) {
    let ((requests, inbox), (replies, outbox)) = (channel(), channel());
    let mut worker = Worker {
        constructions,
        shared,
        replies,
        built: None,
        takes_canvas: false,
        is_animated: false,
        stage: Stage::default(),
        raster: Raster::default(),
    };
    std::thread::spawn(move || {
        loop {
            let first =
                match inbox.recv_timeout(if worker.is_animated { FRAME } else { Duration::MAX }) {
                    Err(RecvTimeoutError::Disconnected) => return,
                    other => other.ok(),
                };
            let batch: Vec<Request> = {
                let mut is_outdated = worker.shared.is_outdated();
                *is_outdated = false;
                first.into_iter().chain(inbox.try_iter()).collect()
            };
            let count = batch.len();
            if catch_unwind(AssertUnwindSafe(|| worker.serve(batch))).is_err() {
                if let Some(built) = &mut worker.built {
                    built.is_sound = false;
                }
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
        let latest = batch.iter().rev().find_map(|request| match request {
            Request::Show(order) => Some(order.as_ref()),
            _ => None,
        });
        let Some(order) = latest.or(self.built.as_ref().map(|built| &built.order)).cloned() else {
            return;
        };
        let Some(view) = self.constructions.iter().position(|it| it.name() == order.outlook.view)
        else {
            return;
        };
        let shared = Arc::clone(&self.shared);
        let input = Input {
            document: &order.document,
            outlook: &order.outlook,
            moment: order.moment,
            cancel: &shared.cancel,
            progress: &shared.progress,
        };
        let before = self.built.replace(Built { order: order.clone(), is_sound: false });
        let same = before.as_ref().filter(|before| order.builds_the_same_as(&before.order));
        let mut has_changed = same.is_none();
        let is_sound = match same {
            Some(same) => same.is_sound,
            None => self.build(view, &input, &order, before.as_ref()),
        };
        self.built = Some(Built { order: order.clone(), is_sound });

        for request in batch.into_iter().filter(|request| !matches!(request, Request::Show(_))) {
            has_changed = true;
            match self.obey(request, view, &input, order.page, is_sound) {
                Ok(Some(reply)) => self.send(reply),
                Ok(None) => {}
                Err(error) => self.send(Reply::Told(Err(error.to_string()))),
            }
        }
        if has_changed {
            self.describe(view, &input);
        }
        let Some(page) = order.page else { return };
        if has_changed
            || self.is_animated
            || before.is_some_and(|before| before.order.page != order.page)
        {
            let pen = self.paint(view, &input, &page, is_sound);
            let image = self.raster.paint(&pen.marks, &page);
            self.is_animated = pen.is_animated;
            self.send(Reply::Painted { page, image, labels: pen.labels, legends: pen.legends });
        }
        let (mut pen, place) = (page.pen(), order.pointer.filter(|_| is_sound));
        let text = place.and_then(|place| self.constructions[view].hover(&input, place, &mut pen));
        self.send(Reply::Hovered(Box::new(pen), text));
    }

    fn build(
        &mut self,
        view: usize,
        input: &Input<'_>,
        order: &Order,
        before: Option<&Built>,
    ) -> bool {
        let (start, construction) = (Instant::now(), &mut self.constructions[view]);
        input.cancel.store(false, Ordering::Relaxed);
        input.report("");
        let before =
            before.filter(|before| before.is_sound && order.has_the_settings_of(&before.order));
        let moved = before
            .and_then(|before| order.document.moves_since(&before.order.document, MOST_MOVES));
        let outcome = self.stage.follow(&order.document).map_err(Failure::from).and_then(|()| {
            match moved.map(|moved| construction.follow(input, &moved)) {
                Some(Ok(true)) => Ok(()),
                _ => construction.build(input),
            }
        });
        let is_sound = outcome.is_ok();
        self.send(Reply::Built(
            outcome.map(|()| start.elapsed()).map_err(|error| error.to_string()),
        ));
        is_sound
    }

    fn describe(&mut self, view: usize, input: &Input<'_>) {
        let (mut panel, document) = (Panel::default(), input.document);
        self.constructions[view].describe(input, &mut panel);
        self.takes_canvas = panel.takes_canvas;
        let bounds = |only| panel.bounds.unwrap_or_else(|| self.stage.bounds(document, only));
        let extent = Extent {
            revision: document.revision,
            layer: document.active_layer().id,
            view: input.outlook.view.clone(),
            is_own: panel.bounds.is_some(),
            takes_canvas: panel.takes_canvas,
            all: bounds(None),
            active_layer: bounds(Some(document.active_layer().id)),
        };
        self.send(Reply::Described(panel, extent));
    }

    fn obey(
        &mut self,
        request: Request,
        view: usize,
        input: &Input<'_>,
        page: Option<Page>,
        is_sound: bool,
    ) -> Result<Option<Reply>, Failure> {
        let construction = &mut self.constructions[view];
        let cause = match request {
            Request::Repeat(_) => Cause::Repeat,
            Request::Drag { .. } => Cause::Drag,
            _ => Cause::Press,
        };
        let edited = match request {
            Request::Export(subject, path) => {
                let mut told = format!("Exported {}", path.display());
                for note in self.export(subject, view, input, page, is_sound, &path)? {
                    told += &format!("\nNote: {note}");
                }
                return Ok(Some(Reply::Told(Ok(told))));
            }
            _ if !is_sound => return Err("the view has not been built".into()),
            Request::Act(button) | Request::Repeat(button) => construction.act(input, &button)?,
            Request::Use(tool, stroke) => construction.use_tool(input, &tool, stroke)?,
            Request::Drag { stroke, is_new } => construction.drag(input, stroke, is_new)?,
            Request::Adopt => {
                let (name, mut document) = (construction.name(), input.document.clone());
                document.add(MapLayer::of_figure(name, &result_of(construction.as_mut(), input)?)?);
                Some(document)
            }
            Request::Click(place) => {
                construction.click(place);
                None
            }
            Request::Show(_) => None,
        };
        Ok(edited.map(|document| Reply::Edited { from: input.document.revision, document, cause }))
    }

    /// Returns what the user is to be told of the file.
    fn export(
        &mut self,
        subject: Subject,
        view: usize,
        input: &Input<'_>,
        page: Option<Page>,
        is_sound: bool,
        path: &std::path::Path,
    ) -> Result<Vec<String>, Failure> {
        match subject {
            Subject::Picture(pixels) => {
                let page = page.ok_or("there is nothing to export yet")?.for_print(pixels);
                let pen = self.paint(view, input, &page, is_sound);
                let (bytes, note) =
                    print(&pen, &page, Format::of_path(path).unwrap_or(Format::Svg))?;
                write_whole(path, &bytes)?;
                Ok(Vec::from_iter(note))
            }
            Subject::Result if !is_sound => Err("the view has not been built".into()),
            Subject::Result => {
                Ok(result_of(self.constructions[view].as_mut(), input)?.save_noting(path)?)
            }
            Subject::ActiveLayer => {
                let layer = input.document.active_layer();
                Ok(match &layer.bare {
                    Some(file) => file.save_noting(path)?,
                    None => Figure::of_layer(&layer.to_layer()?).save_noting(path)?,
                })
            }
        }
    }

    fn paint(&self, view: usize, input: &Input<'_>, page: &Page, is_sound: bool) -> Pen {
        let (mut pen, construction) = (page.pen(), &self.constructions[view]);
        if is_sound {
            construction.paint(input, &mut pen);
        }
        if !self.takes_canvas {
            self.stage.paint(input.document, page, construction.name(), &mut pen);
        }
        pen
    }
}

/// In its own coordinate system, or else in that of the active layer, or of any.
fn result_of<'a>(
    construction: &'a mut dyn Construction,
    input: &Input<'_>,
) -> Result<Figure<'a>, Failure> {
    let figure = construction
        .figure(input)?
        .ok_or("this view has no geometry of its own; export a picture")?;
    let mut layers = [input.document.active_layer()].into_iter().chain(input.document.layers());
    let crs = figure
        .features()
        .crs
        .clone()
        .or_else(|| layers.find_map(|it| it.crs.as_deref().map(Crs::of_stored)));
    Ok(figure.with_system(crs))
}

//! Orders to the worker, and its replies.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use eframe::egui::{TextureOptions, Ui};

use super::Canvas;
use crate::app::construction::Control;
use crate::app::document::LayerId;
use crate::app::render::worker::{self, Cause, Order, Reply, Request, Shared};
use crate::app::render::{Backdrop, Page};
use crate::app::tools::Gesture;
use crate::app::{Construction, Document, Panel};
use crate::geometry::Vector;

/// Work that has taken this long is shown as such, and is cancelled when it is outdated.
const PATIENCE: Duration = Duration::from_millis(200);

#[derive(Debug, Default)]
pub struct Exchange {
    pub shared: Arc<Shared>,
    /// Until the first frame starts the worker.
    pub(super) constructions: Vec<Box<dyn Construction>>,
    channels: Option<(Sender<Request>, Receiver<Reply>)>,
    sent: Option<Order>,
    unanswered: usize,
    /// Since when the worker has been silent, while there is work.
    waiting_since: Option<Instant>,
    /// The thread that makes large layers quick to pick and to edit, and the last state that it was started for.
    preparing: Option<JoinHandle<()>>,
    prepared: Option<(u64, LayerId)>,
}

impl Exchange {
    pub(super) fn new(constructions: Vec<Box<dyn Construction>>) -> Self {
        let mut this = Self::default();
        this.constructions = constructions;
        this
    }

    pub(super) fn is_busy(&self) -> bool {
        self.unanswered > 0 || self.preparing.is_some()
    }

    pub fn is_slow(&self) -> bool {
        self.waiting_since.is_some_and(|since| since.elapsed() > PATIENCE)
    }

    pub fn cancel(&self) {
        self.shared.cancel.store(true, Ordering::Relaxed);
    }

    pub fn request(&mut self, request: Request) {
        if self.channels.as_ref().is_some_and(|channels| channels.0.send(request).is_ok()) {
            self.unanswered += 1;
            self.waiting_since.get_or_insert_with(Instant::now);
        }
    }

    /// The picture comes first, so this waits until the worker is idle.
    fn prepare(&mut self, document: &Document) {
        self.preparing.take_if(|thread| thread.is_finished());
        let (active, state) =
            (document.active_layer().id, Some((document.revision, document.active_layer().id)));
        if self.is_busy() || self.prepared == state {
            return;
        }
        self.prepared = state;
        let shown = document.layers().iter().filter(|layer| !layer.look.is_hidden);
        let unready: Vec<_> =
            shown.filter(|layer| !layer.is_prepared(layer.id == active)).cloned().collect();
        if !unready.is_empty() {
            self.preparing = Some(std::thread::spawn(move || {
                for layer in unready {
                    layer.prepare(layer.id == active);
                }
            }));
        }
    }
}

impl Drop for Exchange {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl Canvas {
    pub(super) fn take_replies(&mut self, ui: &Ui) {
        let exchange = &mut self.exchange;
        let (_, inbox) = exchange.channels.get_or_insert_with(|| {
            let (constructions, context) =
                (std::mem::take(&mut exchange.constructions), ui.ctx().clone());
            worker::spawn(constructions, Arc::clone(&exchange.shared), move || {
                context.request_repaint()
            })
        });
        for reply in Vec::from_iter(inbox.try_iter()) {
            self.take_reply(ui, reply);
        }
    }

    fn take_reply(&mut self, ui: &Ui, reply: Reply) {
        match reply {
            Reply::Described(panel, extent) if extent.view == self.outlook.view => {
                self.take_panel(panel);
                self.framing.learn(extent);
                ui.ctx().request_repaint();
            }
            Reply::Built(outcome) => self.built = outcome,
            Reply::Painted { page, image, labels, legends } => {
                let texture = match self.backdrop.take() {
                    Some(Backdrop { mut texture, .. }) => {
                        texture.set(image, TextureOptions::LINEAR);
                        texture
                    }
                    None => ui.ctx().load_texture("canvas", image, TextureOptions::LINEAR),
                };
                self.backdrop = Some(Backdrop { texture, page, labels, legends });
            }
            Reply::Hovered(pen, text) => self.hover = Some((pen, text)),
            // The run has stopped, and its step of history is closed. A press that was still
            // with the worker would become a step of its own.
            Reply::Edited { cause: Cause::Repeat, .. } if self.repeating.is_none() => {}
            // So with a drag that has been taken back.
            Reply::Edited { cause: Cause::Drag, .. }
                if !matches!(self.gesture, Gesture::Drag(_)) => {}
            Reply::Edited { from, document, .. } if from == self.document().revision => {
                self.notice = None;
                self.advance(document);
            }
            Reply::Told(notice) => {
                if notice.is_err() {
                    self.repeating = None;
                }
                self.notice = Some(notice);
            }
            Reply::Done(count) => {
                self.exchange.unanswered -= count;
                self.exchange.waiting_since = (self.exchange.unanswered > 0).then(Instant::now);
                if self.repeating.is_none() && !self.gesture.is_one_step() {
                    self.history.end_gesture();
                }
            }
            Reply::Described(..) | Reply::Edited { .. } => {}
        }
    }

    fn take_panel(&mut self, panel: Panel) {
        let offers = |tool: &String| {
            panel.controls.iter().any(|it| matches!(it, Control::Tool(name, _) if name == tool))
        };
        self.own_tool = self.own_tool.take().filter(offers);
        if panel.first_tool != self.panel.first_tool {
            self.own_tool = panel.first_tool.map(String::from);
        }
        self.panel = panel;
    }

    /// As the screen shows it.
    fn page(&self, ui: &Ui, size: Vector) -> Option<Page> {
        let (scale, is_dark) = (ui.pixels_per_point(), ui.visuals().dark_mode);
        Some(Page {
            camera: self.camera?,
            size,
            scale,
            is_dark,
            has_grid: self.snap.grid,
            is_for_print: false,
        })
    }

    pub(super) fn send_order(&mut self, ui: &Ui, size: Vector) {
        let page = self.page(ui, size);
        let pointer = self.pointer.filter(|_| matches!(self.gesture, Gesture::None));
        let (document, outlook) = (self.document().clone(), self.outlook.clone());
        let order = Order { document, outlook, moment: self.moment, page, pointer };

        let exchange = &mut self.exchange;
        let is_outdated = exchange.sent.as_ref().is_none_or(|sent| !order.builds_the_same_as(sent));
        let has_moved =
            exchange.sent.as_ref().is_some_and(|sent| (sent.page, sent.pointer) != (page, pointer));
        let repeat = self.repeating.clone().filter(|_| exchange.unanswered == 0);
        let was_idle = exchange.unanswered == 0;
        let shared = Arc::clone(&exchange.shared);
        let mut is_work_outdated = shared.is_outdated();
        *is_work_outdated |= is_outdated;
        if *is_work_outdated && exchange.is_slow() {
            exchange.cancel();
        }
        if is_outdated || has_moved {
            exchange.sent = Some(order.clone());
            exchange.request(Request::Show(Box::new(order)));
        }
        drop(is_work_outdated);
        if let Some(button) = repeat {
            exchange.request(Request::Repeat(button));
        }
        if was_idle {
            self.send_drag();
        }
        self.exchange.prepare(self.history.present());
        if self.exchange.is_busy() {
            ui.ctx().request_repaint_after(PATIENCE);
        }
    }
}

//! What the pointer and the keys do on the canvas.

use eframe::egui::{CursorIcon, Event, Key, Modifiers, PointerButton, Pos2, Response, Ui};

use super::canvas::vector;
use super::selection::{Item, Selection};
use super::snap::Snap;
use super::worker::Request;
use super::{Canvas, Document, Failure, Pen, Tone, stored};
use crate::formats::Source;
use crate::geometry::{GeometryError, Point, Polygon, Vector, ring};

/// How near, in pixels, the pointer must be to take hold of something.
const REACH: f64 = 8.0;

/// Scrolling this many pixels magnifies by e: one notch of a wheel, by about a fifth.
const SCROLL_PER_ZOOM: f32 = 220.0;

/// A paste that would land on points that are there is moved by this many pixels.
const PASTE_OFFSET: f64 = 16.0;

/// More of a selection than this is not marked, to keep a frame quick.
const MOST_MARKED: usize = 3000;

/// What a click or a drag with the main button does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tool {
    /// Picks, boxes and drags.
    Select,
    /// Adds points.
    Point,
    /// Adds a chain of segments.
    Segment,
    /// Adds a polygon.
    Polygon,
    /// Moves the view.
    Pan,
}

impl Tool {
    pub(super) const ALL: [Self; 5] =
        [Self::Select, Self::Point, Self::Segment, Self::Polygon, Self::Pan];

    /// Its name, its key, and how it is used.
    pub(super) fn about(self) -> (&'static str, Key, &'static str) {
        match self {
            Self::Select => (
                "Select",
                Key::V,
                "Click or drag a box to select, Shift to add. Drag to move. Right-drag pans.",
            ),
            Self::Point => ("Point", Key::P, "Click to add a point, or drag one to move it."),
            Self::Segment => {
                ("Segment", Key::S, "Click one end, then the next. Esc ends the chain.")
            }
            Self::Polygon => {
                ("Polygon", Key::G, "Click the corners. Enter, or the first corner, closes it.")
            }
            Self::Pan => ("Pan", Key::H, "Drag to pan, and scroll to zoom."),
        }
    }
}

/// What is in hand.
#[derive(Debug)]
pub(super) enum Gesture {
    None,
    Pan,
    Box(Point),
    /// `anchor` follows the pointer, at the distance `grip`.
    Move {
        from: Document,
        handles: Selection,
        anchor: Point,
        grip: Vector,
    },
    /// The last end of a chain, and its index if it is a point already.
    Chain(Point, Option<usize>),
    Corners(Vec<Point>),
}

impl Canvas {
    fn scale(&self) -> [f64; 2] {
        let pixel = self.camera.map_or(1.0, |camera| camera.pixel());
        [pixel, REACH * pixel]
    }

    fn snapped(&self, place: Point) -> (Point, Option<usize>) {
        // An edge needs to share its ends, whatever is switched off.
        let snap = Snap { vertex: self.snap.vertex || self.tool == Tool::Segment, ..self.snap };
        snap.apply(self.document(), place, self.scale(), self.shown(), &Selection::new())
    }

    pub(super) fn interact(&mut self, ui: &Ui, response: &Response) {
        if !ui.ctx().text_edit_focused() && ui.memory(|memory| memory.top_modal_layer().is_none()) {
            self.take_keys(ui);
        }
        let Some(camera) = &mut self.camera else { return };
        let offset = |position: Pos2| vector(position - response.rect.center());
        let factor =
            ui.input(|i| i.zoom_delta() * (i.smooth_scroll_delta.y / SCROLL_PER_ZOOM).exp());
        if let Some(position) = response.hover_pos().filter(|_| factor != 1.0) {
            camera.zoom(factor.into(), offset(position));
        }
        // A drag starts some pixels after the press, and is about what was under the press.
        let (position, press) = (
            response.interact_pointer_pos().or(response.hover_pos()),
            ui.input(|i| i.pointer.press_origin()),
        );
        let start = press.zip(position).filter(|_| response.drag_started());
        let (adds, is_main) =
            (ui.input(|i| i.modifiers.shift), response.dragged_by(PointerButton::Primary));
        if let Some((press, _)) = start.filter(|_| is_main) {
            let place = camera.point_at(offset(press));
            self.start_drag(place, adds);
        }
        let Some(camera) = &mut self.camera else { return };
        if response.dragged()
            && !(is_main && matches!(self.gesture, Gesture::Box(_) | Gesture::Move { .. }))
        {
            camera.pan(vector(start.map_or(response.drag_delta(), |(press, now)| now - press)));
            ui.set_cursor_icon(CursorIcon::Grabbing);
        } else if response.hovered() && !self.panel.takes_canvas && self.tool != Tool::Select {
            ui.set_cursor_icon(if self.tool == Tool::Pan {
                CursorIcon::Grab
            } else {
                CursorIcon::Crosshair
            });
        }
        self.pointer = position.map(|position| camera.point_at(offset(position)));
        let Some(place) = self.pointer else { return };
        if response.dragged() || response.drag_stopped() {
            self.drag(place, response.drag_stopped());
        } else if response.clicked() {
            self.click(place, adds);
        } else if response.secondary_clicked() {
            self.finish();
        }
    }

    fn start_drag(&mut self, place: Point, adds: bool) {
        let picked = self.document().pick(place, self.scale()[1], self.shown());
        let picked = picked.filter(|item| {
            self.tool == Tool::Select
                || (self.tool == Tool::Point && matches!(item, Item::Point(_)))
        });
        if !adds && picked.map_or(self.tool == Tool::Select, |item| !self.selection.contains(&item))
        {
            self.selection.clear();
        }
        match picked {
            Some(item) => {
                self.selection.insert(item);
                self.repeating = None;
                self.history.end_gesture();
                let from = self.document().clone();
                let anchor = from
                    .handles_of(&Selection::from([item]))
                    .first()
                    .and_then(|&handle| from.place_of(handle))
                    .unwrap_or(place);
                self.gesture = Gesture::Move {
                    handles: from.handles_of(&self.selection),
                    from,
                    anchor,
                    grip: anchor - place,
                };
            }
            None if self.tool == Tool::Select && !self.panel.takes_canvas => {
                self.gesture = Gesture::Box(place)
            }
            None if matches!(self.gesture, Gesture::None) => self.gesture = Gesture::Pan,
            None => {}
        }
    }

    fn drag(&mut self, place: Point, is_over: bool) {
        match &self.gesture {
            Gesture::Move { from, handles, anchor, grip } => {
                let (to, mut next) = (
                    self.snap.apply(from, place + grip, self.scale(), self.shown(), handles).0,
                    from.clone(),
                );
                let first = |document: &Document| {
                    handles.first().and_then(|&handle| document.place_of(handle))
                };
                match next.shift(handles, *anchor, to) {
                    Ok(()) if first(&next) != first(self.document()) => self.history.advance(next),
                    outcome => {
                        self.notice =
                            outcome.err().map(|error| Err(error.to_string())).or(self.notice.take())
                    }
                }
            }
            Gesture::Box(start) if is_over => self.selection.extend(
                self.history.present().within([start.inf(&place), start.sup(&place)], self.shown()),
            ),
            _ => {}
        }
        if is_over && matches!(self.gesture, Gesture::Move { .. } | Gesture::Box(_) | Gesture::Pan)
        {
            self.gesture = Gesture::None;
            self.history.end_gesture();
        }
    }

    fn click(&mut self, place: Point, adds: bool) {
        let (at, existing) = self.snapped(place);
        match (self.tool, &mut self.gesture) {
            _ if self.panel.takes_canvas => self.request(Request::Click(place)),
            (Tool::Select, _) => {
                let picked = self.document().pick(place, self.scale()[1], self.shown());
                self.selection.retain(|_| adds);
                picked
                    .filter(|item| !self.selection.remove(item))
                    .map(|item| self.selection.insert(item));
            }
            (Tool::Point, _) => {
                let index = existing.or_else(|| self.attempt(|document| document.add_point(at)));
                self.selection = index.map(Item::Point).into_iter().collect();
            }
            (Tool::Segment, &mut Gesture::Chain(last, _)) if last == at => self.finish(),
            (Tool::Segment, &mut Gesture::Chain(last, index)) => {
                let end = self.attempt(|document| -> Result<_, GeometryError> {
                    let ends = [
                        index.map_or_else(|| document.add_point(last), Ok)?,
                        existing.map_or_else(|| document.add_point(at), Ok)?,
                    ];
                    document.add_segment(ends).map(|()| ends[1])
                });
                self.gesture = end.map_or(Gesture::None, |end| Gesture::Chain(at, Some(end)));
            }
            (Tool::Segment, _) => self.gesture = Gesture::Chain(at, existing),
            (Tool::Polygon, Gesture::Corners(corners)) => {
                let reach = self.camera.map_or(0.0, |camera| REACH * camera.pixel());
                if [corners[0], corners[corners.len() - 1]]
                    .iter()
                    .any(|corner| (corner - place).norm() <= reach)
                {
                    self.finish();
                } else {
                    corners.push(at);
                }
            }
            (Tool::Polygon, _) => self.gesture = Gesture::Corners(vec![at]),
            (Tool::Pan, _) => {}
        }
    }

    /// Ends a chain, or closes a polygon.
    fn finish(&mut self) {
        if let Gesture::Corners(corners) = std::mem::replace(&mut self.gesture, Gesture::None)
            && corners.len() >= 3
        {
            self.attempt(|document| document.add_polygon(Polygon::new(corners, Vec::new())));
        }
    }

    fn take_keys(&mut self, ui: &Ui) {
        let pressed = |modifiers, key| ui.input_mut(|i| i.consume_key(modifiers, key));
        if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::COMMAND, Key::Y)
        {
            self.redo();
        } else if pressed(Modifiers::COMMAND, Key::Z) {
            self.undo();
        } else if pressed(Modifiers::COMMAND, Key::A) {
            self.select_all();
        } else if pressed(Modifiers::NONE, Key::Delete) || pressed(Modifiers::NONE, Key::Backspace)
        {
            self.delete();
        } else if ui.input(|i| i.key_pressed(Key::Escape)) {
            self.let_go();
        } else if pressed(Modifiers::NONE, Key::Enter) {
            self.finish();
        } else if pressed(Modifiers::NONE, Key::F) {
            self.fit();
        } else if let Some(tool) =
            Tool::ALL.into_iter().find(|tool| pressed(Modifiers::NONE, tool.about().1))
        {
            self.set_tool(tool);
        }
        for event in ui.input(|i| i.events.clone()) {
            match event {
                Event::Copy | Event::Cut => self.copy(ui, event == Event::Cut),
                Event::Paste(text) => self.paste(&text),
                _ => {}
            }
        }
    }

    pub(super) fn select_all(&mut self) {
        self.selection =
            self.document().within([[f64::MIN; 2].into(), [f64::MAX; 2].into()], self.shown());
    }

    pub(super) fn delete(&mut self) {
        let selection = std::mem::take(&mut self.selection);
        if !selection.is_empty() {
            self.let_go();
            self.attempt(|document| -> Result<_, Failure> {
                document.delete(&selection);
                Ok(())
            });
        }
    }

    pub(super) fn copy(&mut self, ui: &Ui, cuts: bool) {
        if !self.selection.is_empty() {
            let excerpt = self.document().excerpt(&self.selection);
            ui.ctx().copy_text(excerpt.to_wkt());
            self.copied = Some(excerpt);
        }
        if cuts {
            self.delete();
        }
    }

    /// Takes text in any format of geometry.
    fn paste(&mut self, text: &str) {
        let [pixel, _] = self.scale();
        let own = self.copied.clone().filter(|copied| copied.to_wkt().lines().eq(text.lines()));
        let pasted = self.attempt(|document| -> Result<_, Failure> {
            let read = || {
                stored::of_layer(&Source::from_reader("the clipboard", text.as_bytes())?.layer()?)
            };
            let other = own.map_or_else(read, Ok)?;
            let first = other.positions().next().ok_or("the clipboard holds no geometry")?;
            let shifts = (0..).map(|times| {
                first + Vector::new(1.0, -1.0) * (f64::from(times) * PASTE_OFFSET * pixel)
            });
            let to =
                shifts.take(100).find(|&to| document.positions().all(|p| p != to)).unwrap_or(first);
            let pasted = document.append(&other);
            document.shift(&document.handles_of(&pasted), first, to)?;
            Ok(pasted)
        });
        self.selection = pasted.unwrap_or_default();
    }

    pub(super) fn paint_gesture(&self, pen: &mut Pen) {
        let (document, ring_size) = (self.document(), 7.0 * pen.pixel());
        for &item in self.selection.iter().take(MOST_MARKED) {
            match item {
                Item::Segment(i) => {
                    pen.line(document.ends(document.segments[i]), Tone::Accent, 3.0)
                }
                Item::Polygon(i) => pen.outline(&document.polygons[i], Tone::Accent, 3.0),
                handle => document
                    .place_of(handle)
                    .into_iter()
                    .for_each(|at| pen.dot(at, Tone::Accent, 5.0)),
            }
        }
        let is_drawing = matches!(self.tool, Tool::Point | Tool::Segment | Tool::Polygon)
            && !self.panel.takes_canvas;
        let aim = self
            .pointer
            .filter(|_| is_drawing && !matches!(self.gesture, Gesture::Move { .. } | Gesture::Pan))
            .map(|place| self.snapped(place).0);
        aim.inspect(|&aim| pen.circle(aim, ring_size, Tone::Accent));
        let chain: Vec<Point> = match (&self.gesture, self.pointer) {
            (&Gesture::Box(a), Some(b)) => vec![a, Point::new(a.x, b.y), b, Point::new(b.x, a.y)],
            (Gesture::Chain(last, _), _) => [*last].into_iter().chain(aim).collect(),
            (Gesture::Corners(corners), _) => corners.iter().copied().chain(aim).collect(),
            _ => Vec::new(),
        };
        ring::sides(&chain)
            .take(if chain.len() == 2 { 1 } else { usize::MAX })
            .for_each(|side| pen.dashes(side.into(), Tone::Accent, 1.5));
    }
}

//! When the camera moves by itself.

use super::Canvas;
use crate::app::render::Camera;
use crate::app::render::worker::Extent;
use crate::app::tools::Gesture;
use crate::geometry::{Bounds, Vector};

/// What is to be brought into view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fit {
    All,
    ActiveLayer,
    Box(Bounds),
}

#[derive(Debug)]
pub struct Framing {
    /// It waits for the worker to tell what there is to show.
    pub wanted: Option<Fit>,
    /// What was fitted last, unless the user has moved the camera since. It stays in view when the canvas is resized.
    pub fitted: Option<Bounds>,
    extent: Option<Extent>,
}

impl Default for Framing {
    fn default() -> Self {
        Self { wanted: Some(Fit::All), fitted: None, extent: None }
    }
}

impl Framing {
    /// A view with bounds of its own is somewhere else than the document, so to enter or leave one is to go there.
    pub(super) fn learn(&mut self, extent: Extent) {
        let is_elsewhere = |old: &Extent| {
            let is_another = (&old.view, old.takes_canvas) != (&extent.view, extent.takes_canvas);
            old.is_own != extent.is_own || (old.is_own && is_another)
        };
        if self.extent.as_ref().is_some_and(is_elsewhere) {
            self.wanted = Some(Fit::All);
        }
        self.extent = Some(extent);
    }
}

impl Canvas {
    pub(super) fn frame(&mut self, size: Vector) {
        let (document, framing) = (self.history.present(), &mut self.framing);
        let is_current = |it: &&Extent| {
            (it.revision, it.layer, &it.view)
                == (document.revision, document.active_layer().id, &self.outlook.view)
        };
        if let Some(extent) = framing.extent.as_ref().filter(is_current) {
            let is_at_rest = matches!(self.gesture, Gesture::None);
            let has_outgrown = |fitted: Bounds| {
                let [min, max] = Camera::fitting(fitted, size).view(size);
                // A view leaves a margin round what it draws, and half of that may be out of sight.
                let slack = extent.all.size() / 30.0;
                !(min - slack <= extent.all.min() && extent.all.max() <= max + slack)
            };
            framing.fitted = match framing.wanted.take() {
                Some(Fit::All) => Some(extent.all),
                Some(Fit::ActiveLayer) => Some(extent.active_layer),
                Some(Fit::Box(bounds)) => Some(bounds),
                None if extent.is_own && is_at_rest && framing.fitted.is_some_and(has_outgrown) => {
                    Some(extent.all)
                }
                None => framing.fitted,
            };
        }
        if let Some(bounds) = framing.fitted {
            self.camera = Some(Camera::fitting(bounds, size));
        }
    }
}

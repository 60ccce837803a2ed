//! New layers from the faces of old ones.

use super::layer::MapLayer;
use crate::app::Failure;
use crate::formats::{Figure, Layer};
use crate::overlay::{Keep, Overlay};

#[derive(Clone, Debug)]
pub enum Operation {
    Overlay(Box<[MapLayer; 2]>, Keep),
    /// By a column, or else all into one.
    Dissolve(Box<MapLayer>, Option<String>),
}

fn faces_of(layer: &MapLayer) -> Result<Layer, Failure> {
    if !layer.has_faces() {
        return Err(format!("the layer {:?} has no faces", layer.name).into());
    }
    layer.to_layer()
}

impl Operation {
    /// With what the user should be told of it.
    pub fn run(&self, overlay: Overlay<'_>) -> Result<(MapLayer, Option<String>), Failure> {
        match self {
            Self::Overlay(layers, keep) => {
                let (mut first, second) = (faces_of(&layers[0])?, faces_of(&layers[1])?);
                let conflict = first.share_system(&second);
                let regions = overlay.combine(&first.shapes(), &second.shapes(), *keep)?;
                if regions.iter().len() == 0 {
                    return Err(conflict
                        .unwrap_or_else(|| "nothing is left to keep".into())
                        .into());
                }
                let figure = Figure::of_overlay(&regions, [&first, &second]);
                Ok((MapLayer::of_figure(&format!("{keep:?}"), &figure)?, conflict))
            }
            Self::Dissolve(source, by) => {
                let (layer, by) = (faces_of(source)?, Vec::from_iter(by.as_deref()));
                let groups = layer.shape_groups(&by)?;
                let regions = overlay.dissolve(&layer.shapes(), |shape| groups[shape])?;
                let figure = Figure::of_dissolved(&regions, &layer, &by)?;
                Ok((MapLayer::of_figure(&format!("{} dissolved", source.name), &figure)?, None))
            }
        }
    }
}

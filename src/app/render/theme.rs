//! Colours by what they are for. They are those of Okabe and Ito, and the cividis ramp, which suit
//! colour-blind readers.

use crate::formats::picture::{Rgb, along, mix, tint};

/// A colour with a shade for each theme.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tone {
    /// The ground.
    Paper,
    /// The document's own geometry, and text.
    Ink,
    /// Guides.
    Faint,
    /// Blue, for the main result.
    Primal,
    /// Orange, for a dual or a second result.
    Dual,
    /// Green, for what is selected or has just happened.
    Accent,
    /// Purple, for what is refused.
    Warning,
    /// One of six pale fills, by any number.
    Tint(usize),
    /// A fill on a scale from 0 to 1.
    Ramp(f32),
    /// A fill in red, green and blue, which is dimmed on a dark ground.
    Fill([u8; 3]),
}

const RAMP: [[u8; 3]; 5] =
    [[0, 34, 78], [67, 78, 108], [125, 124, 120], [188, 174, 108], [254, 232, 56]];

impl Tone {
    pub(crate) fn rgb(self, dark: bool) -> Rgb {
        let shades = match self {
            Self::Paper => [[255, 255, 255], [18, 20, 24]],
            Self::Ink => [[30, 38, 48], [232, 235, 240]],
            Self::Faint => [[190, 196, 204], [72, 78, 88]],
            Self::Primal => [[0, 114, 178], [70, 150, 200]],
            Self::Dual => [[213, 94, 0], [230, 159, 0]],
            Self::Accent => [[0, 158, 115], [40, 210, 160]],
            Self::Warning => [[170, 60, 130], [224, 131, 187]],
            Self::Tint(number) => return tint(number, Self::Paper.rgb(dark)),
            Self::Fill(colour) => [colour, mix(Self::Paper.rgb(true), colour, 0.62)],
            Self::Ramp(share) => return mix(Self::Paper.rgb(dark), along(&RAMP, share), 0.75),
        };
        shades[usize::from(dark)]
    }
}

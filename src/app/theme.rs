//! Colours by what they are for. They are those of Okabe and Ito, and the cividis ramp, which suit
//! colour-blind readers.

use eframe::egui::{Color32, Ui};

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
}

const TINTS: [[u8; 3]; 6] =
    [[230, 159, 0], [86, 180, 233], [0, 158, 115], [240, 228, 66], [213, 94, 0], [204, 121, 167]];
const RAMP: [[u8; 3]; 5] =
    [[0, 34, 78], [67, 78, 108], [125, 124, 120], [188, 174, 108], [254, 232, 56]];

fn mix(a: [u8; 3], b: [u8; 3], share: f32) -> [u8; 3] {
    std::array::from_fn(|i| (f32::from(a[i]) * (1.0 - share) + f32::from(b[i]) * share) as u8)
}

impl Tone {
    pub(super) fn rgb(self, dark: bool) -> [u8; 3] {
        let shades = match self {
            Self::Paper => [[255, 255, 255], [18, 20, 24]],
            Self::Ink => [[30, 38, 48], [232, 235, 240]],
            Self::Faint => [[190, 196, 204], [72, 78, 88]],
            Self::Primal => [[0, 114, 178], [70, 150, 200]],
            Self::Dual => [[213, 94, 0], [230, 159, 0]],
            Self::Accent => [[0, 158, 115], [40, 210, 160]],
            Self::Warning => [[170, 60, 130], [224, 131, 187]],
            Self::Tint(number) => {
                return mix(Self::Paper.rgb(dark), TINTS[number % TINTS.len()], 0.27);
            }
            Self::Ramp(share) => {
                let place = share.clamp(0.0, 0.999) * (RAMP.len() - 1) as f32;
                return mix(
                    Self::Paper.rgb(dark),
                    mix(RAMP[place as usize], RAMP[place as usize + 1], place.fract()),
                    0.75,
                );
            }
        };
        shades[usize::from(dark)]
    }
}

/// egui's own pure red is hard to read on a dark ground.
pub fn error_colour(ui: &Ui) -> Color32 {
    let [red, green, blue] = if ui.visuals().dark_mode { [255, 140, 120] } else { [180, 40, 20] };
    Color32::from_rgb(red, green, blue)
}

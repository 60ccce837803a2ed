//! From the values of a column to colours.

use std::borrow::Cow;
use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::legend::Legend;

pub type Rgb = [u8; 3];

pub const WHITE: Rgb = [255; 3];

/// The colours of Okabe and Ito, which suit colour-blind readers, and five more that differ from them.
const DISTINCT: [Rgb; 12] = [
    [230, 159, 0],
    [86, 180, 233],
    [0, 158, 115],
    [240, 228, 66],
    [213, 94, 0],
    [204, 121, 167],
    [0, 114, 178],
    [150, 200, 90],
    [130, 100, 200],
    [160, 115, 75],
    [110, 220, 205],
    [190, 45, 75],
];

/// Light for low and dark for high, so that the order shows in grey too.
const RAMP: [Rgb; 5] =
    [[252, 246, 190], [180, 222, 160], [95, 188, 180], [55, 135, 185], [65, 75, 160]];

/// For what has no value.
const MISSING: Rgb = [215, 215, 215];

/// Readers tell no more steps of one ramp apart.
const CLASSES: usize = 6;

/// More categories than this are not listed, and get their colours from their spelling.
const MOST_CATEGORIES: usize = 1000;

/// A longer legend would hide the picture.
const MOST_LISTED: usize = 14;

/// Up to so many heights each get a shade of their own. Side by side and in order, more can be told apart.
const MOST_STEPS: usize = 200;

/// `share` of `b`, and the rest of `a`.
pub fn mix(a: Rgb, b: Rgb, share: f32) -> Rgb {
    std::array::from_fn(|i| (f32::from(a[i]) * (1.0 - share) + f32::from(b[i]) * share) as u8)
}

/// How many tints there are: enough for a greedy choice to part most neighbours in a map.
pub const TINTS: usize = 6;

/// A pale fill on `paper`, for areas that only need to differ from their neighbours.
pub fn tint(number: usize, paper: Rgb) -> Rgb {
    mix(paper, DISTINCT[number % TINTS], 0.28)
}

fn category(number: usize) -> Rgb {
    if let Some(&colour) = DISTINCT.get(number) {
        return mix(WHITE, colour, 0.8);
    }
    // Steps of the golden angle never come back to a hue, and the lightness takes turns.
    let hue = (number as f64 * 0.381_966_011).fract() * std::f64::consts::TAU;
    let (light, swing) = [(190.0, 60.0), (150.0, 75.0), (210.0, 42.0)][number % 3];
    [0.0, 2.094, 4.189].map(|phase: f64| (light + swing * (hue - phase).cos()) as u8)
}

/// The colour at `share` of the way through evenly spaced `stops`.
pub fn along(stops: &[Rgb], share: f32) -> Rgb {
    let place = share.clamp(0.0, 0.999) * (stops.len() - 1) as f32;
    mix(stops[place as usize], stops[place as usize + 1], place.fract())
}

/// A code such as `007` is no amount.
fn amount(text: &str) -> Option<f64> {
    let text = text.trim();
    let is_code = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    text.parse().ok().filter(|number: &f64| number.is_finite() && !is_code)
}

/// To so many significant digits.
pub fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1).parse().unwrap_or(number)
}

/// The least of 1, 2 and 5 times a power of ten that is not below `least`, which is positive.
pub fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| rounded(factor * power, 1));
    steps.into_iter().find(|&step| step >= least).unwrap_or(least)
}

/// With an exponent only where it would be long without.
pub fn spelled(number: f64) -> String {
    if number == 0.0 || (1e-4..1e12).contains(&number.abs()) {
        (number + 0.0).to_string()
    } else {
        format!("{number:e}")
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Scale {
    /// In ascending order.
    Categories(Vec<String>),
    /// Where each class but the first begins, in ascending order.
    Classes(Vec<f64>),
}

/// A colour for every value that a column has, or may come to have. Once it is made, the colour of a
/// value depends on no other, so colours stay put while features come and go.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Colouring {
    column: String,
    scale: Scale,
    has_gaps: bool,
}

impl Colouring {
    /// Classes with about equally many values if all are amounts, and many; or else categories.
    pub fn new<'a>(column: &str, values: impl Iterator<Item = Option<Cow<'a, str>>>) -> Self {
        let (mut names, mut amounts) = (BTreeSet::new(), Some(Vec::new()));
        let mut has_gaps = false;
        for value in values {
            let Some(text) = value.filter(|text| !text.trim().is_empty()) else {
                has_gaps = true;
                continue;
            };
            match (&mut amounts, amount(&text)) {
                (Some(amounts), Some(number)) => amounts.push(number),
                _ => amounts = None,
            }
            if names.len() < MOST_CATEGORIES && !names.contains(text.as_ref()) {
                names.insert(text.into_owned());
            }
        }
        let scale = match amounts {
            Some(amounts) if names.len() > CLASSES + 2 => Scale::Classes(breaks(amounts)),
            _ => Scale::Categories(names.into_iter().collect()),
        };
        Self { column: column.into(), scale, has_gaps }
    }

    /// For amounts that are computed rather than read.
    pub fn of_amounts(title: &str, amounts: Vec<f64>) -> Self {
        Self { column: title.into(), scale: Scale::Classes(breaks(amounts)), has_gaps: false }
    }

    /// A class for each of a few heights, as of bands; or for many, classes of one width.
    pub fn of_heights(title: &str, mut heights: Vec<f64>) -> Self {
        heights.sort_unstable_by(f64::total_cmp);
        heights.dedup();
        let breaks = match heights[..] {
            [least, .., greatest] if heights.len() > MOST_STEPS => {
                let step = round_step((greatest - least) / MOST_LISTED as f64);
                let starts = (1..=MOST_LISTED).map(|k| ((least / step).floor() + k as f64) * step);
                starts.filter(|&start| start <= greatest).map(|start| rounded(start, 15)).collect()
            }
            _ => heights.into_iter().skip(1).collect(),
        };
        Self { column: title.into(), scale: Scale::Classes(breaks), has_gaps: false }
    }

    pub fn column(&self) -> &str {
        &self.column
    }

    pub fn colour(&self, value: Option<&str>) -> Rgb {
        let Some(text) = value.filter(|text| !text.trim().is_empty()) else { return MISSING };
        match &self.scale {
            Scale::Classes(_) => amount(text).map_or(MISSING, |number| self.colour_of(number)),
            Scale::Categories(names) => {
                let unlisted =
                    || MOST_CATEGORIES + crc32fast::hash(text.as_bytes()) as usize % 9973;
                let place = names.binary_search_by(|name| name.as_str().cmp(text));
                category(place.unwrap_or_else(|_| unlisted()))
            }
        }
    }

    /// That of an amount's class.
    pub fn colour_of(&self, amount: f64) -> Rgb {
        let Scale::Classes(breaks) = &self.scale else { return MISSING };
        let class = breaks.partition_point(|&start| start <= amount);
        along(&RAMP, class as f32 / breaks.len().max(1) as f32)
    }

    pub fn legend(&self) -> Legend {
        let mut legend = Legend::new(&self.column);
        match &self.scale {
            Scale::Categories(names) => {
                let listed = if names.len() > MOST_LISTED { DISTINCT.len() } else { names.len() };
                for name in &names[..listed] {
                    legend.add(Some(self.colour(Some(name))), name);
                }
                match names.len() - listed {
                    0 => {}
                    _ if names.len() >= MOST_CATEGORIES => legend.add(None, "and many more"),
                    more => legend.add(None, &format!("and {more} more")),
                }
            }
            Scale::Classes(breaks) => {
                let lowest = breaks.first().map(|&end| format!("under {}", spelled(end)));
                legend.add(Some(along(&RAMP, 0.0)), lowest.as_deref().unwrap_or("all alike"));
                let stride = breaks.len().div_ceil(MOST_LISTED).max(1);
                for (place, &start) in breaks.iter().enumerate().skip(stride - 1).step_by(stride) {
                    let words = match breaks.get(place + 1) {
                        Some(&end) => format!("{} to {}", spelled(start), spelled(end)),
                        None => format!("{} and over", spelled(start)),
                    };
                    legend.add(Some(self.colour_of(start)), &words);
                }
            }
        }
        if self.has_gaps {
            legend.add(Some(MISSING), "no value");
        }
        legend
    }
}

/// The quantiles, each with the fewest digits that keep it near its place among the others.
fn breaks(mut amounts: Vec<f64>) -> Vec<f64> {
    amounts.sort_unstable_by(f64::total_cmp);
    let Some(&least) = amounts.first() else { return Vec::new() };
    let slack = amounts.len() / (4 * CLASSES);
    let mut breaks = Vec::new();
    for class in 1..CLASSES {
        let place = class * amounts.len() / CLASSES;
        let last = breaks.last().copied().unwrap_or(least);
        // Where many values are equal, the class begins with the next that is not.
        let place = place.max(amounts.partition_point(|&amount| amount <= last));
        let Some(&quantile) = amounts.get(place) else { break };
        let low = amounts[place.saturating_sub(slack + 1)].max(last);
        let high = amounts[(place + slack).min(amounts.len() - 1)];
        let mut shortened = (1..=15).map(|digits| rounded(quantile, digits));
        breaks.push(shortened.find(|&it| low < it && it <= high).unwrap_or(quantile));
    }
    breaks
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(values: impl IntoIterator<Item: ToString>) -> Colouring {
        Colouring::new("v", values.into_iter().map(|value| Some(value.to_string().into())))
    }

    #[test]
    fn amounts_fall_into_even_classes_with_short_bounds() {
        let colouring = of((0..600).map(|i| f64::from(i) * 1.003));
        assert_eq!(colouring.scale, Scale::Classes(vec![100.0, 200.0, 300.0, 400.0, 500.0]));
        assert_eq!(colouring.colour(Some("100")), colouring.colour(Some("199.9")));
        assert_ne!(colouring.colour(Some("100")), colouring.colour(Some("99.9")));
        assert_eq!(colouring.colour(None), MISSING);
    }

    #[test]
    fn a_heap_of_equal_amounts_has_a_class_to_itself() {
        let colouring = of((0..100).map(|i: i32| (i - 90).max(0)));
        assert_ne!(colouring.colour(Some("0")), colouring.colour(Some("1")));
    }

    #[test]
    fn categories_and_codes_have_a_colour_each() {
        let names: Vec<String> = (0..200).map(|i| format!("{i:04}")).collect();
        let colouring = of(&names);
        let colours: BTreeSet<Rgb> = names.iter().map(|it| colouring.colour(Some(it))).collect();
        assert_eq!(colours.len(), names.len());
    }
}

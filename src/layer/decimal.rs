//! Numbers as spreadsheets write them.

/// What may part thousands in either style.
const GAPS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The mark before the fraction of a number. The other one may part thousands.
/// It parses from `point` and `comma`, and from the marks themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl Decimal {
    pub(crate) const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    pub(crate) fn mark(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The number as a program would write it, if it is one in this style.
    pub(crate) fn respell(self, word: &str) -> Option<String> {
        let word = word.trim().replace('−', "-");
        let (whole, fraction) = word.split_once(self.mark()).unwrap_or((&word, ""));
        let groups: Vec<&str> =
            whole.split(|c| c == self.other().mark() || GAPS.contains(&c)).collect();
        let lead = groups[0].trim_start_matches(['-', '+']);
        let are_thousands = (1..=3).contains(&lead.len())
            && !lead.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3)
            && lead.chars().chain(groups[1..].concat().chars()).all(|c| c.is_ascii_digit());
        let plain = groups.concat() + if fraction.is_empty() { "" } else { "." } + fraction;
        let has_digit = plain.contains(|c: char| c.is_ascii_digit());
        ((groups.len() == 1 || are_thousands) && has_digit && plain.parse::<f64>().is_ok())
            .then_some(plain)
    }
}

/// Whether a cell is a number in either style.
pub fn is_number(word: &str) -> bool {
    Decimal::BOTH.iter().any(|style| style.respell(word).is_some())
}

//! The well-known text of a coordinate system, in either version: `KEYWORD["name", 1, NODE[…]]`.

/// How deep brackets may nest. The parser recurses, and real definitions use six or seven levels.
const MAX_NESTING: usize = 32;

/// ESRI prints 15 digits. The ellipsoids of WGS 84 and GRS 80, which must be told apart, differ in
/// the ninth.
const RELATIVE_ERROR: f64 = 1e-11;

/// The names of WGS 84's datum, in lower case and without gaps.
const WGS_84_NAMES: [&str; 6] = [
    "wgs84",
    "wgs1984",
    "dwgs84",
    "dwgs1984",
    "worldgeodeticsystem1984",
    "worldgeodeticsystem1984ensemble",
];

const GEOGRAPHIC: &[&str] = &["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS"];
const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const DATUM: &[&str] = &["DATUM", "GEODETICDATUM", "ENSEMBLE"];
const UNIT: &[&str] = &["UNIT", "ANGLEUNIT", "LENGTHUNIT"];

#[derive(Debug)]
pub struct Definition<'a> {
    keyword: &'a str,
    /// Names without their quotes, numbers and bare words.
    values: Vec<&'a str>,
    children: Vec<Self>,
}

impl<'a> Definition<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let (keyword, mut rest) = text.trim().split_once(['[', '('])?;
        let is_keyword = keyword.trim().bytes().all(|c| c.is_ascii_alphabetic() || c == b'_');
        Self::parse_contents(keyword.trim(), &mut rest, 0).filter(|_| is_keyword)
    }

    /// `rest` starts after an opening bracket, and is left after the closing one.
    fn parse_contents(keyword: &'a str, rest: &mut &'a str, depth: usize) -> Option<Self> {
        if depth == MAX_NESTING {
            return None;
        }
        let mut node = Self { keyword, values: Vec::new(), children: Vec::new() };
        loop {
            *rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
            if let Some(after) = rest.strip_prefix([']', ')']) {
                *rest = after;
                return Some(node);
            }
            if let Some(inside) = rest.strip_prefix('"') {
                let (name, after) = inside.split_once('"')?;
                node.values.push(name);
                *rest = after;
                continue;
            }
            let (word, after) = rest.split_at(rest.find(['[', '(', ']', ')', ','])?);
            *rest = after;
            match after.strip_prefix(['[', '(']) {
                Some(inside) => {
                    *rest = inside;
                    node.children.push(Self::parse_contents(word.trim(), rest, depth + 1)?);
                }
                None => node.values.push(word.trim()),
            }
        }
    }

    fn is(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| child.is(keywords))
    }

    /// The first such node at any depth, this one included.
    fn find(&self, keywords: &[&str]) -> Option<&Self> {
        if self.is(keywords) {
            return Some(self);
        }
        self.children.iter().find_map(|child| child.find(keywords))
    }

    fn number(&self, place: usize) -> Option<f64> {
        self.values.get(place)?.parse().ok()
    }

    pub fn name(&self) -> Option<&'a str> {
        self.values.first().copied()
    }

    /// That of the whole system, not of its datum or its units.
    pub fn code(&self) -> Option<(&'a str, u32)> {
        let node = self.child(&["AUTHORITY", "ID"])?;
        Some((node.name()?, node.values.get(1)?.parse().ok()?))
    }

    /// Whether it is in the first version, whose keywords end in `CS` and not in `CRS`.
    pub fn is_old(&self) -> bool {
        !self.keyword.to_ascii_uppercase().ends_with("CRS")
    }

    pub fn is_projected(&self) -> bool {
        self.find(PROJECTED).is_some()
    }

    pub fn is_geographic(&self) -> bool {
        !self.is_projected() && self.find(GEOGRAPHIC).is_some()
    }

    /// In lower case and without gaps.
    fn datum(&self) -> String {
        let name = self.find(DATUM).and_then(Self::name).unwrap_or_default();
        name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "")
    }

    /// Degrees from Greenwich on that datum. Others mention it too: in their shift to it, or
    /// because they use its ellipsoid.
    pub fn is_wgs_84(&self) -> bool {
        let meridian = self.find(&["PRIMEM"]).and_then(|node| node.number(1));
        let unit = self.child(UNIT).and_then(|node| node.number(1));
        self.is(GEOGRAPHIC)
            && WGS_84_NAMES.contains(&self.datum().as_str())
            && meridian.is_none_or(|longitude| longitude == 0.0)
            && unit.is_none_or(|radians| (radians.to_degrees() - 1.0).abs() < 1e-6)
    }

    /// The sizes of the ellipsoid and the unit, the meridian, and the projection's parameters, in
    /// order of size. Dialects name and order those differently, and leave out a 0 or a 1.
    fn numbers(&self) -> Vec<f64> {
        let mut numbers = Vec::new();
        if let Some(ellipsoid) = self.find(&["SPHEROID", "ELLIPSOID"]) {
            numbers.extend([1, 2].into_iter().filter_map(|place| ellipsoid.number(place)));
        }
        numbers.extend(self.find(&["PRIMEM"]).and_then(|node| node.number(1)));
        if let Some(projected) = self.find(PROJECTED) {
            let owner = projected.child(&["CONVERSION"]).unwrap_or(projected);
            let parameters = owner.children.iter().filter(|child| child.is(&["PARAMETER"]));
            numbers
                .extend(parameters.chain(projected.child(UNIT)).filter_map(|node| node.number(1)));
        }
        numbers.retain(|&number| number != 0.0 && number != 1.0);
        numbers.sort_by(f64::total_cmp);
        numbers.dedup();
        numbers
    }

    /// Datums may share an ellipsoid, and dialects abbreviate their names, but keep the initial and
    /// the year: `D_ETRS_1989` is `European_Terrestrial_Reference_System_1989`.
    fn datum_signs(&self) -> (Option<char>, Option<u32>) {
        let name = self.find(DATUM).and_then(Self::name).unwrap_or_default();
        let initial = name.trim_start_matches("D_").chars().next().map(|c| c.to_ascii_lowercase());
        let mut years = name.split(|c: char| !c.is_ascii_digit()).filter_map(|d| d.parse().ok());
        (initial, years.next_back().map(|year: u32| year % 100))
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        let (own, theirs) = (self.numbers(), other.numbers());
        let are_close = |(a, b): (&f64, &f64)| (a - b).abs() <= RELATIVE_ERROR * a.abs();
        self.is_projected() == other.is_projected()
            && self.datum_signs() == other.datum_signs()
            && own.len() == theirs.len()
            && own.iter().zip(&theirs).all(are_close)
    }
}

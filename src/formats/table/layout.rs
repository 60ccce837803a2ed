//! Finding the table in a file: its delimiter, its header and its geometry.

use std::borrow::Cow;

use super::decimal::is_number;
use super::names;
use super::rows::{Row, Rows, unmarked};
use crate::formats::error::quoted;
use crate::formats::{FormatError, wkt};

/// How many rows are searched for the header, not counting comments.
const OPENING_ROWS: usize = 50;

/// And how many with them.
const OPENING_LINES: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub enum Place {
    Coordinates([usize; 2]),
    Wkt(usize),
}

#[derive(Debug)]
pub struct Layout<'a, R> {
    /// From the first row of data on.
    pub rows: R,
    /// Empty for a column without a name.
    pub names: Vec<Cow<'a, str>>,
    pub place: Place,
    pub notes: Vec<String>,
}

/// The first rows of a file under one delimiter.
struct Opening<'a, R> {
    rows: Vec<Row<'a>>,
    /// The reader before each row, and after the last.
    readers: Vec<R>,
    fault: Option<FormatError>,
}

type Found<'a, R> = Result<Option<Layout<'a, R>>, FormatError>;

type Search<'a, 'b, R> = dyn Fn(&Opening<'a, R>) -> Found<'a, R> + 'b;

/// Tries the surest signs first, each under every way of splitting the file.
pub fn find<'a, R: Rows<'a>>(
    splittings: impl IntoIterator<Item = R>,
    chosen: [Option<&str>; 2],
) -> Result<Layout<'a, R>, FormatError> {
    let openings: Vec<_> = splittings.into_iter().map(Opening::new).collect();
    let is_free = chosen == [None; 2];
    let searches: [&Search<'a, '_, R>; 6] = [
        &|opening| if is_free { Ok(opening.by_wkt()) } else { Ok(None) },
        &|opening| opening.by_names(chosen),
        &|opening| opening.by_comment(chosen),
        &|opening| Ok(opening.by_positions(chosen)),
        &|opening| Ok(opening.by_numbers(|row| is_free && row.cells.len() == 2)),
        &|opening| Ok(opening.by_numbers(|_| is_free)),
    ];
    for search in searches {
        if let Some(found) = openings.iter().find_map(|opening| search(opening).transpose()) {
            return found;
        }
    }
    let likeliest = openings.iter().rev().max_by_key(|opening| opening.likelihood());
    Err(likeliest.map_or_else(no_rows, |opening| opening.refusal(chosen)))
}

fn no_rows() -> FormatError {
    FormatError::new("there are no rows")
}

/// `,0,1`: what pandas writes for a header when columns have no names.
fn is_numbering(row: &Row<'_>) -> bool {
    row.cells.len() > 2
        && row.cells[0].is_empty()
        && (0..).zip(&row.cells[1..]).all(|(i, cell)| cell.parse() == Ok::<usize, _>(i))
}

fn numbers(row: &Row<'_>) -> Vec<usize> {
    (0..row.cells.len()).filter(|&i| is_number(&row.cells[i])).collect()
}

impl<'a, R: Rows<'a>> Opening<'a, R> {
    fn new(mut reader: R) -> Self {
        let mut this = Self { rows: Vec::new(), readers: vec![reader.clone()], fault: None };
        let (mut row, mut count) = (Row::default(), 0);
        while count < OPENING_ROWS && this.rows.len() < OPENING_LINES {
            match reader.advance(&mut row) {
                Ok(true) if this.rows.is_empty() && is_numbering(&row) => {
                    this.readers[0] = reader.clone();
                    continue;
                }
                Ok(true) => count += usize::from(!row.is_marked),
                end => return Self { fault: end.err(), ..this },
            }
            this.rows.push(row.clone());
            this.readers.push(reader.clone());
        }
        this
    }

    fn uncommented(&self) -> impl DoubleEndedIterator<Item = (usize, &Row<'a>)> {
        self.rows.iter().enumerate().filter(|(_, row)| !row.is_marked)
    }

    fn headed(&self, header: usize, names: Vec<Cow<'a, str>>, place: Place) -> Layout<'a, R> {
        let lost = self.uncommented().find(|&(i, row)| i < header && numbers(row).len() > 1);
        let note = |(_, row): (_, &Row<'_>)| {
            format!("line {} is above the header, and is not read", row.line)
        };
        let (rows, notes) = (self.readers[header + 1].clone(), Vec::from_iter(lost.map(note)));
        Layout { rows, names, place, notes }
    }

    /// The data starts at `first`, or at marked rows just before it.
    fn headless(&self, first: usize, place: Place) -> Layout<'a, R> {
        let mut names = vec![Cow::Borrowed(""); self.rows[first].cells.len()];
        if let Place::Coordinates([x, y]) = place {
            (names[x], names[y]) = ("x".into(), "y".into());
        }
        let start = self.rows[..first].iter().rposition(|row| !row.is_marked).map_or(0, |i| i + 1);
        Layout { rows: self.readers[start].clone(), names, place, notes: Vec::new() }
    }

    /// The layout of a table that has good geometry in row `good`. It starts with the first row
    /// that is as wide, which is its header if it has words in those columns.
    fn around(&self, good: usize, columns: &[usize], place: Place) -> Layout<'a, R> {
        let is_word = |cell: &str| cell.contains(char::is_alphabetic) && !is_number(cell);
        let wide =
            || self.uncommented().filter(|(_, row)| row.cells.len() == self.rows[good].cells.len());
        let header =
            wide().find(|(i, row)| *i < good && columns.iter().all(|&i| is_word(&row.cells[i])));
        match header {
            Some((i, row)) => self.headed(i, row.cells.clone(), place),
            None => self.headless(wide().next().map_or(good, |(i, _)| i), place),
        }
    }

    fn by_wkt(&self) -> Option<Layout<'a, R>> {
        let (good, column) = self.uncommented().find_map(|(i, row)| {
            Some((i, row.cells.iter().position(|cell| wkt::is_one_geometry(cell))?))
        })?;
        // The semicolon of `SRID=4326;POINT (1 2)` parts no cells.
        let before = self.rows[good].cells[..column].last();
        if self.readers[0].delimiter() == Some(b';')
            && before.is_some_and(|cell| cell.to_ascii_lowercase().contains("srid="))
        {
            return None;
        }
        let mut layout = self.around(good, &[column], Place::Wkt(column));
        if names::pairs(&layout.names, [None; 2]).is_ok_and(|pairs| !pairs.is_empty()) {
            let name = quoted(&layout.names[column]);
            let note = format!("the geometry is from {name}; for coordinates give --x and --y");
            layout.notes.push(note);
        }
        Some(layout)
    }

    /// The last row with the right names before the numbers begin: a title may have them too.
    fn by_names(&self, chosen: [Option<&str>; 2]) -> Found<'a, R> {
        let mut found = None;
        for (i, row) in self.uncommented() {
            if found.is_some() && !numbers(row).is_empty() {
                break;
            }
            found = self.named(i, row.cells.clone(), chosen)?.or(found);
        }
        Ok(found)
    }

    /// A header that is written as a comment, as by NumPy and gnuplot.
    fn by_comment(&self, chosen: [Option<&str>; 2]) -> Found<'a, R> {
        let Some((first, data)) = self.uncommented().next() else { return Ok(None) };
        for (i, row) in self.rows[..first].iter().enumerate().rev() {
            let mut names = row.cells.clone();
            names[0] = Some(unmarked(&names[0]).trim())
                .filter(|name| !name.is_empty() || names.len() > data.cells.len())
                .map_or(names[0].clone(), |name| name.to_owned().into());
            if names[0].is_empty() {
                names.remove(0);
            }
            if names.len() == data.cells.len()
                && let Some(layout) = self.named(i, names, chosen)?
            {
                return Ok(Some(layout));
            }
        }
        Ok(None)
    }

    fn named(&self, i: usize, names: Vec<Cow<'a, str>>, chosen: [Option<&str>; 2]) -> Found<'a, R> {
        let pairs = names::pairs(&names, chosen).map_err(|e| e.on_line(self.rows[i].line))?;
        // `--x 1 --y 2` does not make a header of the row `1,2`.
        let Some(&pair) = pairs.first().filter(|_| numbers(&self.rows[i]).len() < names.len())
        else {
            return Ok(None);
        };
        if pair.iter().any(|&i| is_number(&names[i])) {
            return Ok(None);
        }
        let note = pairs.get(1).map(|other| {
            let [[a, b], [c, d]] = [pair, *other].map(|pair| pair.map(|i| quoted(names[i].trim())));
            format!("the coordinates are {a} and {b}; for {c} and {d} give --x and --y")
        });
        let mut layout = self.headed(i, names, Place::Coordinates(pair));
        layout.notes.extend(note);
        Ok(Some(layout))
    }

    fn by_positions(&self, chosen: [Option<&str>; 2]) -> Option<Layout<'a, R>> {
        let [x, y] = chosen.map(|name| name?.parse::<usize>().ok()?.checked_sub(1));
        let pair = [x?, y.filter(|_| x != y)?];
        let has_numbers =
            |row: &Row<'_>| pair.iter().all(|&i| row.cells.get(i).is_some_and(|c| is_number(c)));
        let (good, _) = self.uncommented().find(|(_, row)| has_numbers(row))?;
        Some(self.around(good, &pair, Place::Coordinates(pair)))
    }

    /// No header, and just two numbers in a row. Only titles may be above it.
    fn by_numbers(&self, suits: impl Fn(&Row<'_>) -> bool) -> Option<Layout<'a, R>> {
        let (first, row) = self.uncommented().find(|(_, row)| !numbers(row).is_empty())?;
        let pair: [usize; 2] = numbers(row).try_into().ok().filter(|_| suits(row))?;
        let is_text = |cell: &str| cell.trim().is_empty() || cell.contains(char::is_alphabetic);
        let are_texts = (0..row.cells.len()).all(|i| pair.contains(&i) || is_text(&row.cells[i]));
        let mut above = self.uncommented().filter(|&(i, _)| i < first);
        if !are_texts || above.any(|(_, title)| title.cells.len() >= row.cells.len()) {
            return None;
        }
        let mut layout = self.headless(first, Place::Coordinates(pair));
        if row.cells.iter().filter(|cell| !cell.trim().is_empty()).count() > 2 {
            let [x, y] = pair.map(|i| i + 1);
            let note = format!("there is no header, so x and y are columns {x} and {y}");
            layout.notes.push(note + "; otherwise give --x and --y");
        }
        Some(layout)
    }

    /// Prose falls into many cells at its spaces, so numbers and rows of one width count before
    /// width itself does.
    fn likelihood(&self) -> (usize, usize, usize) {
        let last = self.uncommented().next_back();
        let is_spaced = self.readers[0].delimiter() == Some(b' ');
        last.map_or((0, 0, 0), |(_, row)| {
            let alike = self
                .uncommented()
                .filter(|other| other.1.cells.len() == row.cells.len().max(2))
                .count();
            (numbers(row).len(), alike, if is_spaced { 0 } else { row.cells.len() })
        })
    }

    fn refusal(&self, chosen: [Option<&str>; 2]) -> FormatError {
        let Some((_, last)) = self.uncommented().next_back() else {
            return self.fault.clone().unwrap_or_else(no_rows);
        };
        let first = self.uncommented().find(|(_, row)| row.cells.len() >= last.cells.len());
        let row = first.map_or(last, |(_, row)| row);
        let absent = chosen.into_iter().flatten().find(|c| names::column(&row.cells, c).is_none());
        let cause = match absent {
            Some(name) => format!("there is no column {}", quoted(name)),
            None if numbers(row).is_empty() => {
                "no x and y or longitude and latitude columns: name them with --x and --y".into()
            }
            None if numbers(row).len() == 1 && row.cells.len() == 2 => {
                let bad = row.cells.iter().find(|cell| !is_number(cell));
                format!("{} is not a number", quoted(bad.map_or("", |cell| cell.trim())))
            }
            None => "there is no header: number the columns, as in --x 1 --y 2".into(),
        };
        names::refusal(&row.cells, &cause).on_line(row.line)
    }
}

//! Finding the geometry in a table.

use std::borrow::Cow;

use super::cells::{self, is_quantity};
use super::names;
use super::opening::{Frame, Opening};
use super::rows::{Form, Row, Rows};
use crate::formats::error::{FormatError, quoted};
use crate::formats::options::Options;
use crate::layer::is_number;

#[derive(Clone, Copy, Debug)]
pub enum Place {
    Coordinates([usize; 2]),
    Geometry(usize),
}

#[derive(Debug)]
pub struct Layout<'a, R> {
    pub frame: Frame<'a, R>,
    pub place: Place,
    /// A line above the table that has just a number, and that number.
    pub count: Option<(usize, usize)>,
}

type Found<'a, R> = Result<Option<Layout<'a, R>>, FormatError>;

type Search<'a, 'b, R> = dyn Fn(&Opening<'a, R>) -> Found<'a, R> + 'b;

/// The pairs of columns in a header that could be x and y, the likeliest first.
type Naming<'b> = dyn Fn(&[Cow<'_, str>]) -> Result<Vec<[usize; 2]>, FormatError> + 'b;

/// Tries the surest signs first, each under every way of splitting the file.
pub fn find<'a, R: Rows<'a>>(
    splittings: impl IntoIterator<Item = R>,
    options: &Options,
) -> Result<Layout<'a, R>, FormatError> {
    let openings: Vec<_> =
        splittings.into_iter().map(|rows| Opening::new(rows, options.has_header)).collect();
    let chosen = options.chosen();
    let is_free = chosen == [None; 2];
    let plainly: &Naming<'_> = &|header| names::pairs(header, chosen);
    let searches: [&Search<'a, '_, R>; 9] = [
        &|opening| Ok(if is_free { by_geometry(opening, cells::is_geometry) } else { None }),
        &|opening| Ok(by_names(opening, plainly)?.filter(|layout| !is_torn(opening, layout))),
        &|opening| by_comment(opening, plainly),
        &|opening| if is_free { by_stems(opening) } else { Ok(None) },
        &|opening| by_names(opening, plainly),
        &|opening| {
            Ok(if is_free { by_geometry(opening, cells::is_meant_as_geometry) } else { None })
        },
        &|opening| Ok(by_positions(opening, chosen)),
        &|opening| Ok(by_numbers(opening, |row| is_free && row.cells.len() == 2)),
        &|opening| Ok(by_numbers(opening, |_| is_free)),
    ];
    for search in searches {
        if let Some(found) = openings.iter().find_map(|opening| search(opening).transpose()) {
            return found;
        }
    }
    let likeliest = openings.iter().rev().max_by_key(|opening| likelihood(opening));
    Err(likeliest.map_or_else(no_rows, |opening| refusal(opening, chosen)))
}

fn no_rows() -> FormatError {
    FormatError::new("there are no rows")
}

fn numbers(row: &Row<'_>) -> Vec<usize> {
    (0..row.cells.len()).filter(|&i| is_quantity(&row.cells[i])).collect()
}

/// `first` is the table's first row, its header or not.
fn layout<'a, R: Rows<'a>>(
    opening: &Opening<'a, R>,
    first: usize,
    mut frame: Frame<'a, R>,
    place: Place,
) -> Layout<'a, R> {
    if let Place::Coordinates(pair) = place {
        for (column, name) in pair.into_iter().zip(["x", "y"]) {
            if frame.names[column].is_empty() {
                frame.names[column] = name.into();
            }
        }
    }
    Layout { frame, place, count: opening.counts(first).pop() }
}

/// The table whose first full row is at `first`. pandas writes every real number with a mark, so
/// `0,1` above such numbers is unlike them.
fn unnamed<'a, R: Rows<'a>>(opening: &Opening<'a, R>, first: usize, place: Place) -> Layout<'a, R> {
    let is_real = |row: &Row<'_>| match place {
        Place::Coordinates(pair) => pair.iter().all(|&i| row.cell(i).contains(['.', ',', 'e'])),
        Place::Geometry(_) => true,
    };
    let mut later = opening.uncommented().filter(|&(i, _)| i > first).peekable();
    let is_unlike = later.peek().is_some() && later.all(|(_, row)| is_real(row));
    layout(opening, first, opening.unnamed(first, is_unlike), place)
}

/// The layout of a table that has good geometry in row `good`. It starts with the first row that is
/// as wide, which is its header if it has words in those columns.
fn around<'a, R: Rows<'a>>(
    opening: &Opening<'a, R>,
    good: usize,
    columns: &[usize],
    place: Place,
) -> Layout<'a, R> {
    let is_word = |cell: &str| cell.contains(char::is_alphabetic) && !is_quantity(cell);
    let width = opening.rows[good].cells.len();
    let mut wide = opening.uncommented().filter(|(_, row)| row.cells.len() == width);
    let header =
        wide.clone().find(|(i, row)| *i < good && columns.iter().all(|&i| is_word(&row.cells[i])));
    match header.filter(|_| opening.has_header != Some(false)) {
        Some((i, row)) => layout(opening, i, opening.headed(i, row.cells.clone()), place),
        None => unnamed(opening, wide.next().map_or(good, |(i, _)| i), place),
    }
}

fn by_geometry<'a, R: Rows<'a>>(
    opening: &Opening<'a, R>,
    suits: fn(&str) -> bool,
) -> Option<Layout<'a, R>> {
    let (good, column) = opening
        .uncommented()
        .find_map(|(i, row)| Some((i, row.cells.iter().position(|cell| suits(cell.trim()))?)))?;
    // The semicolon of `SRID=4326;POINT (1 2)` parts no cells.
    let before = opening.rows[good].cells[..column].last();
    if opening.delimiter() == Some(b';')
        && before.is_some_and(|cell| cell.to_ascii_lowercase().contains("srid="))
    {
        return None;
    }
    let mut layout = around(opening, good, &[column], Place::Geometry(column));
    let row = &opening.rows[good];
    if (column + 1..row.cells.len()).any(|other| suits(row.cell(other))) {
        layout.frame.notes.push(format!(
            "several columns have geometries, and the first is read: column {}",
            column + 1
        ));
    }
    let header = &layout.frame.names;
    let pairs = [names::pairs(header, [None; 2]), names::pair_by_stem(header)];
    if pairs.into_iter().flatten().any(|pairs| !pairs.is_empty()) {
        // Beside coordinates, a column of remarks may have one that happens to be a geometry.
        let mut data = opening
            .uncommented()
            .filter(|(_, row)| row.cells.len() == header.len() && row.cells != *header);
        let is_remark =
            |cell: &str| cell.len() > "null".len() && cells::Notation::of(cell).is_none();
        if data.any(|(_, row)| !row.is_rule() && is_remark(row.cell(column))) {
            return None;
        }
        let name = quoted(&header[column]);
        layout
            .frame
            .notes
            .push(format!("the geometry is from {name}; for coordinates give --x and --y"));
    }
    Some(layout)
}

/// The last row with the right names before the numbers begin: a title may have them too.
fn by_names<'a, R: Rows<'a>>(opening: &Opening<'a, R>, naming: &Naming<'_>) -> Found<'a, R> {
    let mut found = None;
    for (i, row) in opening.uncommented() {
        if found.is_some() && !numbers(row).is_empty() {
            break;
        }
        found = named(opening, i, row.cells.clone(), naming)?.or(found);
    }
    Ok(found)
}

/// Whether spaces may have torn the names of a header apart: `Mid X` gives a column `X` then. The
/// signs are rows that are narrower, or a name that is left with a delimiter.
fn is_torn<'a, R: Rows<'a>>(opening: &Opening<'a, R>, layout: &Layout<'a, R>) -> bool {
    let names = &layout.frame.names;
    let is_narrower =
        opening.uncommented().next_back().is_some_and(|(_, row)| row.cells.len() < names.len());
    opening.delimiter() == Some(b' ')
        && (is_narrower || names.iter().any(|name| name.contains([',', ';', '|'])))
}

fn by_comment<'a, R: Rows<'a>>(opening: &Opening<'a, R>, naming: &Naming<'_>) -> Found<'a, R> {
    for (i, names) in opening.commented_headers() {
        if let Some(layout) = named(opening, i, names, naming)? {
            return Ok(Some(layout));
        }
    }
    Ok(None)
}

/// `size_x` and `size_y` would pass too, so the user is told.
fn by_stems<'a, R: Rows<'a>>(opening: &Opening<'a, R>) -> Found<'a, R> {
    let found = by_names(opening, &names::pair_by_stem)?;
    let Some(mut layout) = found.or(by_comment(opening, &names::pair_by_stem)?) else {
        return Ok(None);
    };
    if let Place::Coordinates(pair) = layout.place {
        let [x, y] = pair.map(|i| quoted(layout.frame.names[i].trim()));
        layout
            .frame
            .notes
            .push(format!("the coordinates are {x} and {y}; otherwise give --x and --y"));
    }
    Ok(Some(layout))
}

fn named<'a, R: Rows<'a>>(
    opening: &Opening<'a, R>,
    i: usize,
    names: Vec<Cow<'a, str>>,
    naming: &Naming<'_>,
) -> Found<'a, R> {
    if opening.has_header == Some(false) {
        return Ok(None);
    }
    let pairs = naming(&names).map_err(|error| error.on_line(opening.rows[i].line))?;
    // `--x 1 --y 2` does not make a header of the row `1,2`.
    let Some(&pair) = pairs.first().filter(|pair| !pair.iter().any(|&i| is_number(&names[i])))
    else {
        return Ok(None);
    };
    let note = pairs.get(1).map(|other| {
        let [[a, b], [c, d]] = [pair, *other].map(|pair| pair.map(|i| quoted(names[i].trim())));
        format!("the coordinates are {a} and {b}; for {c} and {d} give --x and --y")
    });
    let mut frame = opening.headed(i, names);
    frame.notes.extend(note);
    Ok(Some(layout(opening, i, frame, Place::Coordinates(pair))))
}

fn by_positions<'a, R: Rows<'a>>(
    opening: &Opening<'a, R>,
    chosen: [Option<&str>; 2],
) -> Option<Layout<'a, R>> {
    let [x, y] = chosen.map(|name| name?.parse::<usize>().ok()?.checked_sub(1));
    let pair = [x?, y.filter(|_| x != y)?];
    let has_numbers = |row: &Row<'_>| {
        pair.iter().all(|&i| is_quantity(row.cell(i)) || row.form(i) == Form::Uncomputed)
    };
    let (good, _) = opening.uncommented().find(|(_, row)| has_numbers(row))?;
    Some(around(opening, good, &pair, Place::Coordinates(pair)))
}

/// No header, and just two numbers in a row, besides an index. Only titles and counts may be above it.
fn by_numbers<'a, R: Rows<'a>>(
    opening: &Opening<'a, R>,
    suits: impl Fn(&Row<'_>) -> bool,
) -> Option<Layout<'a, R>> {
    let is_count = |row: &Row<'_>| row.filled() == 1 && row.cell(0).parse::<usize>().is_ok();
    let (first, row) =
        opening.uncommented().find(|(_, row)| !numbers(row).is_empty() && !is_count(row))?;
    let columns = usize::from(opening.has_index)..row.cells.len();
    let found: Vec<usize> = numbers(row).into_iter().filter(|i| columns.contains(i)).collect();
    let pair: [usize; 2] = found.try_into().ok().filter(|_| suits(row))?;
    let is_text = |cell: &str| cell.is_empty() || cell.contains(char::is_alphabetic);
    if !columns.clone().all(|i| pair.contains(&i) || is_text(row.cell(i))) {
        return None;
    }
    let place = Place::Coordinates(pair);
    let mut layout =
        match opening.uncommented().find(|&(i, above)| i < first && above.filled() >= row.filled())
        {
            None => unnamed(opening, first, place),
            Some((header, above))
                if opening.has_header == Some(true) && above.cells.len() == row.cells.len() =>
            {
                unnamed(opening, header, place)
            }
            Some(_) => return None,
        };
    if row.filled() > 2 {
        let [x, y] = pair.map(|i| i + 1);
        let note = format!("there is no header, so x and y are columns {x} and {y}");
        layout.frame.notes.push(note + "; otherwise give --x and --y");
    }
    Some(layout)
}

/// Prose falls into many cells at its spaces, so numbers and rows of one width count before width
/// itself does.
fn likelihood<'a, R: Rows<'a>>(opening: &Opening<'a, R>) -> (usize, usize, usize) {
    let Some((_, last)) = opening.uncommented().next_back() else { return (0, 0, 0) };
    let alike = opening.uncommented().filter(|(_, row)| row.cells.len() == last.cells.len().max(2));
    let width = if opening.delimiter() == Some(b' ') { 0 } else { last.cells.len() };
    (numbers(last).len(), alike.count(), width)
}

fn refusal<'a, R: Rows<'a>>(opening: &Opening<'a, R>, chosen: [Option<&str>; 2]) -> FormatError {
    let Some((_, last)) = opening.uncommented().next_back() else {
        return opening.fault.clone().unwrap_or_else(no_rows);
    };
    let first = opening.uncommented().find(|(_, row)| row.cells.len() >= last.cells.len());
    let row = first.map_or(last, |(_, row)| row);
    let absent = chosen.into_iter().flatten().find(|c| names::column(&row.cells, c).is_none());
    let cause = match absent {
        Some(name) => format!("there is no column {}", quoted(name)),
        None if numbers(row).is_empty() => {
            "no x and y or longitude and latitude columns: name them with --x and --y".into()
        }
        None if numbers(row).len() == 1 && row.cells.len() == 2 => {
            let bad = row.cells.iter().find(|cell| !is_quantity(cell));
            format!("{} is not a number", quoted(bad.map_or("", |cell| cell.trim())))
        }
        None => "there is no header: number the columns, as in --x 1 --y 2".into(),
    };
    names::refusal(&row.cells, &cause).on_line(row.line)
}

//! Two names a row, or one for a vertex by itself; or a table with a column for each end.

use std::borrow::Cow;

use super::doubts;
use super::ends::{self, Layout, NOT_LISTS, REMEDY, is_whole};
use super::named::{Builder, NamedGraph};
use crate::formats::builder::Tally;
use crate::formats::error::{FormatError, quoted};
use crate::formats::options::Options;
use crate::formats::table::{
    COMMENT_MARKS, Delimited, Form, Marks, Row, Rows, Workbook, uncomputed,
};

/// Names may hold bars, so those count last.
const DELIMITERS: [u8; 5] = *b"\t;, |";

/// Lists have up to a weight and a time after the names.
const MOST_FIELDS: usize = 4;

/// What may stand between two names that are parted by spaces.
const ARROWS: [&str; 7] = ["-", "--", "->", "-->", "<->", "=>", "→"];

pub fn read_text(text: &str, options: &Options) -> Result<NamedGraph, FormatError> {
    if text.trim_start().starts_with('(') {
        return Err(FormatError::new(
            "a list of names in brackets is not read; save the graph as GraphML",
        ));
    }
    read(DELIMITERS.map(|delimiter| Delimited::new(text, delimiter).with_tails()), options)
}

/// The first sheet with a header that names the ends, or else the first with any rows.
pub fn read_workbook(mut book: Workbook<'_>, options: &Options) -> Result<NamedGraph, FormatError> {
    let (wanted, mut notes) = (options.sheet.as_deref(), Vec::new());
    let mut first_sheet = |must_name_ends: bool| {
        book.first_sheet(
            wanted,
            |sheet| match ends::find([sheet.rows()], options)? {
                Some(layout) if !(must_name_ends && layout.is_assumed) => Ok(()),
                _ => Err(FormatError::new("there are no rows")),
            },
            &mut notes,
        )
    };
    let (name, sheet) = first_sheet(true).or_else(|_| first_sheet(false))?;
    let graph = read([sheet.rows()], options);
    let mut graph = graph.map_err(|error| error.within(format_args!("sheet {}", quoted(&name))))?;
    graph.notes.append(&mut notes);
    Ok(graph)
}

fn read<'a, R: Rows<'a>>(
    splittings: impl IntoIterator<Item = R>,
    options: &Options,
) -> Result<NamedGraph, FormatError> {
    let Some(mut layout) = ends::find(splittings, options)? else {
        return Builder::default().finish();
    };
    let mut notes = std::mem::take(&mut layout.frame.notes);
    let mut list = List::new(&layout);
    let counts = if layout.is_assumed && !layout.frame.has_header && options.has_header.is_none() {
        doubts::leading_counts(layout.frame.rows.clone(), &mut notes)
    } else {
        0
    };
    let (mut rows, mut row) = (layout.frame.rows.clone(), Row::default());
    while rows.advance(&mut row)? {
        if row.line > counts {
            list.add(&mut row).map_err(|error| error.on_line(row.line))?;
        }
    }
    list.finish(notes, options.has_header.is_none())
}

/// A list while it is being read.
struct List<'a, 'l, R> {
    layout: &'l Layout<'a, R>,
    graph: Builder,
    /// The column with the name of a vertex that has a row to itself, as we write them.
    lone: Option<usize>,
    /// Whether a name may start as a comment does.
    has_marked_names: bool,
    marks: Marks,
    repeated_headers: Tally,
    overlong: Tally,
    /// Each number of fields that a row has had, with the first such line.
    widths: Vec<(usize, usize)>,
    /// An adjacency list ends in a lone name that an edge has had already.
    repeats_a_name: bool,
    first_edge_line: Option<usize>,
}

fn is_marked_name(cell: &str) -> bool {
    let mut names = COMMENT_MARKS.iter().filter_map(|mark| cell.strip_prefix(mark));
    names.any(|name| name.starts_with(char::is_alphanumeric))
}

impl<'a, 'l, R: Rows<'a>> List<'a, 'l, R> {
    fn new(layout: &'l Layout<'a, R>) -> Self {
        // Without a header, the sign of such names is that they stand second too.
        let (mut rows, mut row, mut signs) = (layout.frame.rows.clone(), Row::default(), 0);
        while !layout.frame.has_header && signs < 2 && rows.advance(&mut row) == Ok(true) {
            if !row.is_comment() && is_marked_name(row.cell(layout.ends[1])) {
                signs += if row.is_marked { 1 } else { 2 };
            }
        }
        Self {
            layout,
            graph: Builder::default(),
            lone: layout.frame.names.iter().position(|name| name == "name"),
            has_marked_names: layout.frame.has_header || signs >= 2,
            marks: Marks::default(),
            repeated_headers: Tally::default(),
            overlong: Tally::default(),
            widths: Vec::new(),
            repeats_a_name: false,
            first_edge_line: None,
        }
    }

    /// Whether a row that starts as a comment does is an edge.
    fn admits(&mut self, row: &Row<'_>) -> bool {
        let frame = &self.layout.frame;
        let is_spaced = frame.rows.delimiter() == Some(b' ');
        let has_ends = self.layout.ends.iter().all(|&end| !row.cell(end).is_empty());
        let fits = has_ends && row.cells.len() <= frame.names.len().max(2);
        // `# some words` is a comment beyond doubt, unless a header shows that it has the fields of a row.
        if !fits || (row.is_comment() && (is_spaced || !frame.has_header)) {
            return false;
        }
        self.marks.record(row, self.has_marked_names && !row.is_comment())
    }

    fn add(&mut self, row: &mut Row<'a>) -> Result<(), FormatError> {
        let frame = &self.layout.frame;
        if frame.rows.delimiter() == Some(b' ') && row.cells.len() > 2 {
            if ARROWS.contains(&Cow::as_ref(&row.cells[1])) {
                row.cells.remove(1);
            }
            // A comment may follow the names without a space after its mark.
            let comment = row
                .cells
                .iter()
                .skip(frame.names.len().min(2))
                .position(|cell| cell.starts_with('#'));
            if self.layout.is_assumed
                && let Some(place) = comment
            {
                row.cells.truncate(place + frame.names.len().min(2));
            }
        }
        if (row.is_marked && !self.admits(row)) || row.is_footer() {
            return Ok(());
        }
        if frame.has_header && row.cells == frame.names {
            self.repeated_headers.add(format_args!("line {}", row.line));
            return Ok(());
        }
        if frame.has_header && (frame.names.len()..row.cells.len()).any(|i| !row.cell(i).is_empty())
        {
            self.overlong.add(format_args!("line {}", row.line));
        }
        for end in self.layout.ends {
            match row.form(end) {
                Form::Uncomputed => return Err(uncomputed()),
                Form::Error => {
                    return Err(FormatError::new(format!(
                        "{} is an error, not a name",
                        quoted(row.cell(end))
                    )));
                }
                _ => {}
            }
        }
        match (self.layout.ends.map(|end| row.cell(end)), self.lone) {
            (["", ""], Some(lone)) => _ = self.graph.vertex(row.cell(lone)),
            (["", _], _) => return Err(FormatError::new("the first name is missing")),
            ([_, ""], _) if row.has_dictionary => {
                return Err(FormatError::new(format!(
                    "a dictionary follows one name, and {NOT_LISTS}"
                )));
            }
            ([name, ""], _)
                if row.cells.len() == 1
                    && !row.is_quoted
                    && row.forms.is_empty()
                    && name.contains([' ', '\t', ',', ';']) =>
            {
                return Err(FormatError::new("the names are not parted as on the other lines"));
            }
            ([name, ""], _) => {
                self.repeats_a_name |= self.graph.vertex_count() > self.graph.vertex(name)
            }
            ([from, to], _) => {
                self.first_edge_line.get_or_insert(row.line);
                self.graph.edge(from, to);
            }
        }
        if self.widths.iter().all(|&(width, _)| width != row.filled()) {
            self.widths.push((row.filled(), row.line));
        }
        Ok(())
    }

    fn finish(
        mut self,
        mut notes: Vec<String>,
        may_have_header: bool,
    ) -> Result<NamedGraph, FormatError> {
        let mut graph = std::mem::take(&mut self.graph).finish()?;
        if self.layout.is_assumed {
            notes.extend(self.check_plain(&graph)?);
        }
        if may_have_header && !self.layout.frame.has_header {
            notes.extend(self.doubt_first_edge(&graph));
        }
        notes.extend(doubts::of_names(&graph));
        notes.extend(self.marks.notes());
        notes.extend(
            self.repeated_headers
                .note("repeats the header, and is left out", "repeat the header, and are left out"),
        );
        notes.extend(self.overlong.note(
            "has more fields than the header; quote a name that holds the separator",
            "have more fields than the header; quote a name that holds the separator",
        ));
        graph.notes = notes;
        graph.has_named_ends = ends::columns(&self.layout.frame.names, [None; 2]).is_some();
        Ok(graph)
    }

    /// Refuses what only passes for a plain list, and tells of fields that are not read.
    fn check_plain(&self, named: &NamedGraph) -> Result<Option<String>, FormatError> {
        let (vertices, edges) = (named.graph().vertex_count(), named.graph().edges().len());
        let is_joined = |vertex| named.name(vertex).contains(['-', ':', '|', '>', '/']);
        if edges == 0 && vertices > 0 && (0..vertices).all(is_joined) {
            return Err(FormatError::new(format!(
                "{} is one name; part the ends of an edge by a space, tab, comma or semicolon",
                quoted(&named.name(0))
            )));
        }
        if edges > 0 && named.graph().edges().all(|[from, _]| named.name(from).ends_with(':')) {
            return Err(FormatError::new(format!(
                "every row starts with a name and a colon, and {NOT_LISTS}"
            )));
        }
        let wide: Vec<_> = self.widths.iter().filter(|&&(width, _)| width > 2).collect();
        let Some(&&(width, line)) = wide.iter().max() else { return Ok(None) };
        let is_matrix = width == edges && vertices <= 2;
        if width > MOST_FIELDS || wide.len() > 1 || self.repeats_a_name || is_matrix {
            let cause = format!(
                "the row has {width} fields, and {NOT_LISTS}; for a list of edges, {REMEDY}"
            );
            return Err(FormatError::new(cause).on_line(line));
        }
        Ok(Some(format!("line {line}: only the first two fields are read; otherwise {REMEDY}")))
    }

    /// A first edge of two words that no other edge has may be a header.
    fn doubt_first_edge(&self, named: &NamedGraph) -> Option<String> {
        let mut edges = named.graph().edges();
        let (line, first) = self.first_edge_line.zip(edges.next())?;
        let is_apart = edges.len() > 1 && edges.flatten().all(|end| !first.contains(&end));
        (is_apart && !is_whole(&named.name(first[0])))
            .then(|| format!("line {line} is read as an edge; if it is a header, give --header"))
    }
}

//! Rows of cells, from whatever source.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::formats::error::FormatError;

/// As many as a spreadsheet has.
pub const MAX_COLUMNS: usize = 16_384;

pub const COMMENT_MARKS: [&str; 3] = ["#", "%", "//"];

/// What the text of a cell stands for, in a file that has types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Blank,
    Text,
    /// A number, a truth, `null`, a list or an object.
    Json,
    /// A date, perhaps with a time.
    Moment,
    /// Such as `#DIV/0!`.
    Error,
    /// A formula whose value the file does not hold.
    Uncomputed,
}

#[derive(Clone, Debug, Default)]
pub struct Row<'a> {
    /// The line on which it starts.
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
    /// One for each cell; or none, in a text.
    pub forms: Vec<Form>,
    /// Whether it starts as a comment does. `#7,1,2` may still be data.
    pub is_marked: bool,
    /// Whether its first cell is in quotes.
    pub is_quoted: bool,
    /// Whether a dictionary follows its cells.
    pub has_dictionary: bool,
}

impl Row<'_> {
    /// Without the space round it. Past the end of the row it is empty.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    pub fn form(&self, column: usize) -> Form {
        self.forms.get(column).copied().unwrap_or(Form::Text)
    }

    /// The number of cells that are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.trim().is_empty()).count()
    }

    /// Whether a space follows the mark, which is how comments are written.
    pub fn is_comment(&self) -> bool {
        self.is_marked && unmarked(&self.cells[0]).chars().next().is_none_or(char::is_whitespace)
    }

    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.trim().is_empty())
    }

    /// Whether it is the line that databases and Markdown draw under a header.
    pub fn is_rule(&self) -> bool {
        let is_dashes = |cell: &str| cell.chars().all(|c| "-=+:| ".contains(c));
        self.cells.iter().all(|cell| is_dashes(cell))
            && self.cells.iter().any(|cell| cell.contains("--") || cell.contains("=="))
    }

    /// Whether it is the `(3 rows)` that psql ends a table with.
    pub fn is_footer(&self) -> bool {
        let is_count =
            |count: &str| count.strip_prefix('(').is_some_and(|n| n.parse::<u64>().is_ok());
        self.cells.len() == 1
            && matches!(self.cell(0).split_once(' '), Some((count, "rows)" | "row)")) if is_count(count))
    }
}

/// What follows the mark of a comment.
pub fn unmarked(cell: &str) -> &str {
    cell.trim_start().trim_start_matches(['#', '%', '/'])
}

pub fn uncomputed() -> FormatError {
    FormatError::new(
        "its formula has no stored value; open the workbook in a spreadsheet and save it",
    )
}

pub trait Rows<'a>: Clone + Send + Sync {
    /// Reads the next row that is not blank into `row`, unless there is none.
    fn advance(&mut self, row: &mut Row<'a>) -> Result<bool, FormatError>;

    /// What parts the cells, in text.
    fn delimiter(&self) -> Option<u8>;

    /// The remaining rows in one piece or more, which do not depend on the number of threads.
    fn pieces(&self) -> Vec<Self> {
        vec![self.clone()]
    }

    /// For a piece that has been read: the `next` one from where it truly starts, if that is not
    /// where it was thought to.
    fn resumed(&self, _next: &Self) -> Option<Self> {
        None
    }

    /// Reads all pieces at once. `read` must go on to the end of its piece, unless it fails. The
    /// error is the first in the file.
    fn read_pieces<T: Send>(
        &self,
        read: impl Fn(&mut Self) -> Result<T, FormatError> + Sync,
    ) -> Result<Vec<T>, FormatError> {
        let attempt = |mut piece: Self| (read(&mut piece), piece);
        let pieces = self.pieces();
        let attempts: Vec<_> = pieces.par_iter().with_max_len(1).cloned().map(attempt).collect();
        let (mut results, mut before) = (Vec::new(), None::<Self>);
        for (piece, first_attempt) in pieces.iter().zip(attempts) {
            let true_piece = before.and_then(|before| before.resumed(piece));
            let (result, finished) = true_piece.map_or(first_attempt, attempt);
            results.push(result?);
            before = Some(finished);
        }
        Ok(results)
    }
}

//! What went wrong with a file, and where.

use std::fmt::{self, Display};
use std::io;

/// A file could not be read or written. The message names the file, the line and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FormatError {
    file: Option<String>,
    line: Option<usize>,
    cause: String,
    is_closed_pipe: bool,
}

impl FormatError {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self { file: None, line: None, cause: cause.to_string(), is_closed_pipe: false }
    }

    pub(crate) fn of_writing(error: io::Error) -> Self {
        let is_closed_pipe = error.kind() == io::ErrorKind::BrokenPipe;
        Self { is_closed_pipe, ..Self::new(format_args!("cannot write: {error}")) }
    }

    pub(crate) fn cut_short() -> Self {
        Self::new("the file is cut short")
    }

    pub(crate) fn without_line(self) -> Self {
        Self { line: None, ..self }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    pub(crate) fn in_file(self, file: impl Display) -> Self {
        Self { file: self.file.or_else(|| Some(file.to_string())), ..self }
    }

    /// Says in which part of the file, such as a feature, the cause lies.
    pub(crate) fn within(self, part: impl Display) -> Self {
        Self { cause: format!("{part}: {}", self.cause), ..self }
    }

    pub(crate) fn followed_by(self, remark: impl Display) -> Self {
        Self { cause: format!("{}; {remark}", self.cause), ..self }
    }

    /// The line, from 1, where the fault has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// Whether writing ended because the reader of a pipe had gone.
    pub fn is_closed_pipe(&self) -> bool {
        self.is_closed_pipe
    }
}

impl Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)
    }
}

/// A user's text for a message: quoted, escaped, and cut if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Names for a message: quoted, and cut if they are many.
pub(crate) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 20;
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names.by_ref().take(SHOWN).map(|name| quoted(name.as_ref())).collect();
    if names.next().is_some() {
        shown.push("…".into());
    }
    shown.join(", ")
}

//! Options that commands share.

use std::path::{Path, PathBuf};

use panework::formats::{Figure, Format, FormatError, Layer, Source};

use super::Failure;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// Write the result; the extension picks the format
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,

    /// Print the figures as one line of JSON
    #[arg(long)]
    pub json: bool,

    /// How many threads to use; the result does not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// The input format [default: by extension, or else by content]
    #[arg(long, value_name = "F")]
    format: Option<Format>,

    /// The column of a table that holds x
    #[arg(long, value_name = "COL")]
    x: Option<String>,

    /// The column of a table that holds y
    #[arg(long, value_name = "COL")]
    y: Option<String>,
}

/// A file, or stdin for `-`.
pub fn open(path: &Path) -> Result<Source, FormatError> {
    if path == "-" {
        Source::from_reader("stdin", std::io::stdin().lock())
    } else {
        Source::open(path)
    }
}

impl Common {
    /// Sets up the threads, and refuses an output that `check` does not pass, before any work is done.
    pub fn prepare(&self, check: fn(&Path) -> Result<(), FormatError>) -> Result<(), Failure> {
        self.output.as_deref().map_or(Ok(()), check)?;
        let threads = self.threads.map_or(0, usize::from);
        Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?)
    }

    pub fn source(&self, path: &Path) -> Result<Source, Failure> {
        let mut source = open(path)?;
        source = self.format.into_iter().fold(source, Source::with_format);
        source = self.x.iter().fold(source, Source::with_x_column);
        Ok(self.y.iter().fold(source, Source::with_y_column))
    }

    pub fn layer(&self, path: &Path) -> Result<Layer, Failure> {
        Ok(self.source(path)?.layer()?)
    }

    pub fn save<'a>(&self, figure: impl FnOnce() -> Figure<'a>) -> Result<(), Failure> {
        Ok(self.output.as_ref().map_or(Ok(()), |path| figure().save(path))?)
    }
}

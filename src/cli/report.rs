//! The figures that a command prints.

use std::io::{self, Write};
use std::time::Duration;

use serde_json::Value;

use super::{Failure, progress};

/// How much of a list a person is shown.
const ITEMS_SHOWN: usize = 12;

/// Prints the members of each object of figures, and its time, for a script or for a person.
pub fn print(
    instances: impl Iterator<Item = (Value, Duration)>,
    as_json: bool,
) -> Result<(), Failure> {
    let instances = timed(instances, as_json);
    to_stdout(if as_json { json_lines(&instances) } else { table(&instances) }.as_bytes())
}

/// Prints instances as they come, as the lines of one table.
#[derive(Debug, Default)]
pub struct Running(Columns);

impl Running {
    /// `false` once nobody reads them any more.
    pub fn print(
        &mut self,
        instances: impl Iterator<Item = (Value, Duration)>,
        as_json: bool,
    ) -> Result<bool, Failure> {
        let instances = timed(instances, as_json);
        deliver(if as_json { json_lines(&instances) } else { self.0.lines(&instances) }.as_bytes())
    }
}

fn timed(instances: impl Iterator<Item = (Value, Duration)>, as_json: bool) -> Vec<Value> {
    let with_time = |(mut figures, time): (Value, Duration)| {
        let seconds = time.as_secs_f64();
        figures["seconds"] = if as_json { seconds.into() } else { format!("{seconds:.3}").into() };
        figures
    };
    instances.map(with_time).collect()
}

fn json_lines(instances: &[Value]) -> String {
    instances.iter().map(|figures| format!("{figures}\n")).collect()
}

/// A reader that has gone away is no failure.
pub fn to_stdout(bytes: &[u8]) -> Result<(), Failure> {
    deliver(bytes).map(drop)
}

/// Says whether there is still a reader.
fn deliver(bytes: &[u8]) -> Result<bool, Failure> {
    progress::finish();
    match io::stdout().lock().write_all(bytes) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(format!("stdout: {error}").into()),
    }
}

/// A line on stderr. With that closed, there is nobody left to tell.
pub fn warn(message: impl std::fmt::Display) {
    progress::aside(|| _ = writeln!(io::stderr(), "panework: {message}"));
}

/// A number with the words for one thing or for several.
pub fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

/// One instance as a column beside its keys, or several as rows below them.
pub fn table(instances: &[Value]) -> String {
    let [Value::Object(only)] = instances else { return Columns::default().lines(instances) };
    let rows = only.iter().map(|(key, value)| vec![key.replace('_', " "), plain(value)]);
    let (rows, mut widths) = (Vec::from_iter(rows), Vec::new());
    widen(&mut widths, &rows);
    aligned(&rows, &widths)
}

/// Those of a table so far.
#[derive(Debug, Default)]
struct Columns {
    keys: Vec<String>,
    widths: Vec<usize>,
}

impl Columns {
    /// A header comes first if there is a new key, or if a column has grown wider.
    fn lines(&mut self, instances: &[Value]) -> String {
        for key in instances.iter().filter_map(Value::as_object).flat_map(|figures| figures.keys())
        {
            if !self.keys.contains(key) {
                self.keys.push(key.clone());
            }
        }
        let mut rows = vec![Vec::from_iter(self.keys.iter().map(|key| key.replace('_', " ")))];
        for figures in instances {
            rows.push(self.keys.iter().map(|key| plain(&figures[key])).collect());
        }
        let before = self.widths.clone();
        widen(&mut self.widths, &rows);
        aligned(&rows[usize::from(self.widths == before)..], &self.widths)
    }
}

fn widen(widths: &mut Vec<usize>, rows: &[Vec<String>]) {
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().max(*width);
        }
    }
}

fn aligned(rows: &[Vec<String>], widths: &[usize]) -> String {
    let line = |row: &Vec<String>| {
        row.iter().zip(widths).map(|(cell, &width)| format!("{cell:width$}  ")).collect::<String>()
    };
    rows.iter().map(|row| format!("{}\n", line(row).trim_end())).collect()
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Bool(yes) => if *yes { "yes" } else { "no" }.into(),
        Value::Null => "-".into(),
        Value::Object(members) => {
            few(members.iter().map(|(key, value)| format!("{key} {}", plain(value))), ", ")
        }
        Value::Array(items) if items.iter().all(Value::is_string) => {
            format!("({})", few(items.iter().map(plain), " "))
        }
        Value::Array(items) => few(items.iter().map(plain), "; "),
        other => other.to_string(),
    }
}

/// The start of a list; `--json` has all of it.
fn few(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more =
        (items.len() > ITEMS_SHOWN).then(|| format!("and {} more", items.len() - ITEMS_SHOWN));
    items.take(ITEMS_SHOWN).chain(more).collect::<Vec<_>>().join(separator)
}

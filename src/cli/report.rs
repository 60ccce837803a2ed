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
    let timed = instances.map(|(mut figures, time)| {
        let seconds = time.as_secs_f64();
        figures["seconds"] = if as_json { seconds.into() } else { format!("{seconds:.3}").into() };
        figures
    });
    let instances: Vec<Value> = timed.collect();
    let text = if as_json {
        instances.iter().map(|figures| format!("{figures}\n")).collect()
    } else {
        table(&instances)
    };
    to_stdout(text.as_bytes())
}

/// A reader that has gone away is no failure.
pub fn to_stdout(bytes: &[u8]) -> Result<(), Failure> {
    progress::finish();
    match io::stdout().lock().write_all(bytes) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("stdout: {error}").into())
        }
        _ => Ok(()),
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
fn table(instances: &[Value]) -> String {
    let mut keys: Vec<&String> = Vec::new();
    for key in instances.iter().filter_map(Value::as_object).flat_map(|figures| figures.keys()) {
        keys.extend((!keys.contains(&key)).then_some(key));
    }
    let keys = keys.into_iter();
    let rows: Vec<Vec<String>> = match instances {
        [only] => keys.map(|key| vec![key.replace('_', " "), plain(&only[key])]).collect(),
        _ => {
            let values = instances
                .iter()
                .map(|figures| keys.clone().map(|key| plain(&figures[key])).collect());
            [keys.clone().map(|key| key.replace('_', " ")).collect()]
                .into_iter()
                .chain(values)
                .collect()
        }
    };
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  ")).collect::<String>()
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

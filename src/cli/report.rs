//! The figures that a command prints.

use std::io::{self, Write};
use std::time::Duration;

use serde_json::Value;

use super::Failure;

/// How much of a list a person is shown.
const ITEMS_SHOWN: usize = 6;

/// Prints the members of the object `figures`, and the time, for a script or for a person.
pub fn print(figures: Value, time: Duration, as_json: bool) -> Result<(), Failure> {
    print_all(vec![(figures, time)], as_json)
}

/// As [`print`], for each instance of a file. A person gets a table of several.
pub fn print_all(instances: Vec<(Value, Duration)>, as_json: bool) -> Result<(), Failure> {
    let timed = instances.into_iter().map(|(mut figures, time)| {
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
    match io::stdout().lock().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("stdout: {error}").into())
        }
        _ => Ok(()),
    }
}

/// A line on stderr. With that closed, there is nobody left to tell.
pub fn warn(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "panework: {message}");
}

/// One instance as a column beside its keys, or several as rows below them.
fn table(instances: &[Value]) -> String {
    let keys =
        instances.first().and_then(Value::as_object).into_iter().flat_map(|figures| figures.keys());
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
        Value::Object(members) => {
            let members = members.iter().map(|(key, value)| format!("{key} {}", plain(value)));
            members.collect::<Vec<_>>().join(", ")
        }
        Value::Array(items) => {
            let mut shown: Vec<_> = items.iter().take(ITEMS_SHOWN).map(plain).collect();
            if items.len() > ITEMS_SHOWN {
                shown.push(format!("and {} more", items.len() - ITEMS_SHOWN));
            }
            shown.join("; ")
        }
        other => other.to_string(),
    }
}

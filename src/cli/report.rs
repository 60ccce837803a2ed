//! The figures that a command prints.

use std::io::{self, Write};
use std::time::Duration;

use serde_json::Value;

use super::Failure;

/// How much of a list a person is shown.
const ITEMS_SHOWN: usize = 6;

/// Prints the members of the object `figures`, and the time, for a script or for a person.
pub fn print(mut figures: Value, time: Duration, as_json: bool) -> Result<(), Failure> {
    let text = if as_json {
        figures["seconds"] = time.as_secs_f64().into();
        format!("{figures}\n")
    } else {
        figures["seconds"] = format!("{:.3}", time.as_secs_f64()).into();
        let rows = || figures.as_object().into_iter().flatten();
        let width = rows().map(|(key, _)| key.len()).max().unwrap_or(0);
        rows()
            .map(|(key, value)| format!("{:width$}  {}\n", key.replace('_', " "), plain(value)))
            .collect()
    };
    match io::stdout().lock().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("stdout: {error}").into())
        }
        _ => Ok(()),
    }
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

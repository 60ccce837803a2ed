//! Running a peer that is written in Python.

use std::io::Write;
use std::process::{Command, Stdio};

/// Gives a script among the benchmarks its arguments and some JSON, and returns the two numbers that it
/// prints. `None` if Python or the peer is missing.
pub fn run(command: &[&str], input: &serde_json::Value) -> Option<[f64; 2]> {
    let mut python = Command::new("python3");
    python.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benches")).args(command);
    let mut child = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    let sent = child.stdin.take()?.write_all(input.to_string().as_bytes());
    let answer = child.wait_with_output().ok()?.stdout;
    sent.ok().and_then(|()| serde_json::from_slice(&answer).ok())
}

//! Building and running a peer that is a program of its own.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// The program of a file among the benchmarks, if it can be built here.
pub fn built(compiler: &str, file: &str, libraries: &[&str]) -> Option<PathBuf> {
    let program = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(file).with_extension("");
    let source = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("benches").join(file);
    let mut compiler = Command::new(compiler);
    compiler.args(["-O3", "-DNDEBUG"]).arg(source).args(libraries).arg("-o").arg(&program);
    compiler.output().is_ok_and(|output| output.status.success()).then_some(program)
}

/// The words that a program prints when it is given these bytes.
pub fn answer(command: &mut Command, input: &[u8]) -> Vec<String> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let text = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    text.split_whitespace().map(String::from).collect()
}

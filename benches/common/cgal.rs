//! Running CGAL as a peer.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// The program of `cgal.cpp`, if it can be built here.
static PROGRAM: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let program = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("cgal");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/cgal.cpp");
    let mut compiler = Command::new("c++");
    compiler.args(["-O3", "-DNDEBUG", source, "-lgmp", "-lmpfr", "-o"]).arg(&program);
    let is_built = compiler.output().is_ok_and(|output| output.status.success());
    if !is_built {
        println!("CGAL is left out: it needs a C++ compiler and libcgal-dev.\n");
    }
    is_built.then_some(program)
});

/// Builds it now, so that any complaint comes before a table.
pub fn prepare() {
    LazyLock::force(&PROGRAM);
}

/// How long it takes in the `plane`, on the `sphere` or on the unit `torus`. It must find so many triangles.
pub fn seconds(space: &str, points: &[[f64; 2]], triangles: usize) -> f64 {
    let Some(program) = &*PROGRAM else { return f64::NAN };
    let mut command = Command::new(program);
    let mut child =
        command.arg(space).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let bytes: Vec<u8> = points.as_flattened().iter().flat_map(|c| c.to_ne_bytes()).collect();
    child.stdin.take().unwrap().write_all(&bytes).unwrap();
    let answer = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let (count, time) = answer.trim().split_once(' ').unwrap();
    assert_eq!(count.parse(), Ok(triangles));
    time.parse().unwrap()
}

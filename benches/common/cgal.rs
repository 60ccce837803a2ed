//! Running CGAL as a peer.

#[path = "peer.rs"]
mod peer;

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

static PROGRAM: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let program = peer::built("c++", "cgal.cpp", &["-lgmp", "-lmpfr"]);
    if program.is_none() {
        println!("CGAL is left out: it needs a C++ compiler and libcgal-dev.\n");
    }
    program
});

/// Builds it now, so that any complaint comes before a table.
pub fn prepare() {
    LazyLock::force(&PROGRAM);
}

/// How long it takes in the `plane`, on the `sphere` or on the unit `torus`. It must find so many triangles.
pub fn seconds(space: &str, points: &[[f64; 2]], triangles: usize) -> f64 {
    let Some(program) = &*PROGRAM else { return f64::NAN };
    let bytes: Vec<u8> = points.as_flattened().iter().flat_map(|c| c.to_ne_bytes()).collect();
    let answer = peer::answer(Command::new(program).arg(space), &bytes);
    assert_eq!(answer[0].parse(), Ok(triangles));
    answer[1].parse().unwrap()
}

//! The binary, run as a user runs it.

mod foreign;
mod graph_files;
mod graphs;
mod guide;
mod inputs;
mod layers;
mod maps;
mod mesh_files;
mod meshes;
mod outputs;
mod overlays;
mod pictures;
mod points;
mod round_trips;
mod shapes;
mod spaces;
mod steiner;
mod surfaces;
mod tables;
mod terrain;

use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// A scratch folder to run in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn holding(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        let folder = Self::with(&[]);
        std::fs::write(folder.path(name), bytes).unwrap();
        folder
    }

    fn with_fixtures() -> Self {
        let folder = Self::with(&[]);
        for entry in
            std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures")).unwrap()
        {
            let entry = entry.unwrap();
            std::fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a command line. The file `stdin`, if there is one, is its standard input.
    fn call(&self, line: &str) -> Output {
        let stdin = std::fs::File::open(self.path("stdin")).map_or(Stdio::null(), Stdio::from);
        let mut command = Command::new(env!("CARGO_BIN_EXE_panework"));
        command.args(line.split(' ')).current_dir(self.0.path()).stdin(stdin).output().unwrap()
    }

    fn json(&self, line: &str) -> Value {
        let output = self.call(&format!("{line} --json"));
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    }

    /// What a run that succeeds says on stderr.
    fn notes(&self, line: &str) -> String {
        let output = self.call(line);
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{line}: {stderr}");
        stderr
    }

    fn features(&self, line: &str) -> Vec<Value> {
        self.json(&format!("{line} -o out.geojson"));
        let collection: Value = serde_json::from_str(&self.read("out.geojson")).unwrap();
        collection["features"].as_array().unwrap().clone()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    /// The geometries that an input is read as, in WKT.
    fn shapes(&self, input: &str) -> Vec<String> {
        self.json(&format!("convert {input} -o shapes.wkt"));
        self.read("shapes.wkt").lines().map(String::from).collect()
    }

    /// One property of each feature that a command writes.
    fn column(&self, line: &str, name: &str) -> Vec<Value> {
        self.features(line).iter().map(|feature| feature["properties"][name].clone()).collect()
    }

    #[track_caller]
    fn tells(&self, line: &str, note: &str) {
        let notes = self.notes(line);
        assert!(notes.contains(note), "{line}: {notes}");
    }

    #[track_caller]
    fn refuses(&self, line: &str, code: i32, message: &str) {
        let output = self.call(line);
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(code), "{line}: {stderr}");
        assert!(stderr.contains(message), "{line}: {stderr}");
    }
}

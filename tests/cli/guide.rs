//! The commands of the guide, as they stand there.

use std::path::Path;

use super::Folder;

#[test]
fn the_guides_commands_run_in_order() {
    let (folder, root) = (Folder::with(&[]), Path::new(env!("CARGO_MANIFEST_DIR")));
    std::fs::create_dir(folder.path("assets")).unwrap();
    let guide = std::fs::read_to_string(root.join("docs/guide.md")).unwrap();
    let commands = Vec::from_iter(guide.lines().filter_map(|line| line.strip_prefix("panework ")));
    assert!(commands.len() >= 8);
    for line in commands {
        for asset in line.split(' ').filter(|word| word.starts_with("assets/")) {
            std::fs::copy(root.join(asset), folder.path(asset)).unwrap();
        }
        let output = folder.call(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        if let Some((_, written)) = line.split_once(" -o ") {
            assert!(folder.path(written).metadata().unwrap().len() > 500, "{line}");
        }
    }
    assert!(folder.read("pieces.geojson").contains("\"name_2\":\"Alder\""));
}

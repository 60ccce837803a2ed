//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::FormatError;

/// Writes beside `path` and renames over it. An existing file keeps its permissions, and a
/// symbolic link to one stays a link.
pub fn write(
    path: &Path,
    contents: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<(), FormatError> {
    let attempt = || -> io::Result<()> {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        // Made like any new file: a plain temporary one would be private to its owner.
        let draft = tempfile::Builder::new()
            .prefix(".panework-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?;
        if let Ok(old) = fs::metadata(&target) {
            if old.permissions().readonly() {
                return Err(io::Error::other("the file is read-only"));
            }
            draft.as_file().set_permissions(old.permissions())?;
        }
        let mut out = BufWriter::with_capacity(1 << 16, draft.as_file());
        contents(&mut out)?;
        out.flush()?;
        drop(out);
        draft.as_file().sync_all()?;
        draft.persist(target).map(drop).map_err(|failure| failure.error)
    };
    attempt()
        .map_err(|error| FormatError::new(format!("cannot write: {error}")).in_file(path.display()))
}

/// [`write()`], for contents that are in memory.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), FormatError> {
    write(path, |out| out.write_all(bytes))
}

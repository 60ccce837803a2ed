//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::FormatError;

/// Most files are written in less, and are synced only once.
const SYNC_PAUSE: Duration = Duration::from_millis(100);

pub type Out<'a> = BufWriter<&'a File>;

/// Writes beside `path` and renames over it. An existing file keeps its permissions, and a
/// symbolic link to one stays a link. A pipe or a device is written to as it is.
pub fn write(
    path: &Path,
    contents: impl FnOnce(&mut Out<'_>) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        contents(&mut out)?;
        out.flush().map_err(FormatError::of_writing)
    };
    let old = fs::metadata(path).ok();
    let written = if old.as_ref().is_some_and(|old| !old.is_file()) {
        let file = File::options().write(true).open(path).map_err(FormatError::of_writing);
        file.and_then(|file| fill(&file))
            .or_else(|e| if e.is_closed_pipe() { Ok(()) } else { Err(e) })
    } else {
        replace(path, old, fill)
    };
    written.map_err(|error| error.in_file(path.display()))
}

fn replace(
    path: &Path,
    old: Option<fs::Metadata>,
    fill: impl FnOnce(&File) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let start = || {
        // Made like any new file: a plain temporary one would be private to its owner.
        let draft = tempfile::Builder::new()
            .prefix(".panework-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?;
        match old.map(|old| old.permissions()) {
            Some(old) if old.readonly() => Err(io::Error::other("the file is read-only")),
            Some(old) => draft.as_file().set_permissions(old).map(|()| draft),
            None => Ok(draft),
        }
    };
    let draft = start().map_err(FormatError::of_writing)?;
    fill_and_sync(draft.as_file(), fill)?;
    draft.persist(target).map(drop).map_err(|failure| FormatError::of_writing(failure.error))
}

/// Another thread keeps the disk at work meanwhile, so that little is left to wait for at the end.
fn fill_and_sync(
    file: &File,
    fill: impl FnOnce(&File) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    let (filling, is_filled) = mpsc::channel::<()>();
    let sync = move || {
        while is_filled.recv_timeout(SYNC_PAUSE) == Err(RecvTimeoutError::Timeout) {
            file.sync_data()?;
        }
        Ok(())
    };
    thread::scope(|scope| {
        let syncer = thread::Builder::new().spawn_scoped(scope, sync);
        let filled = fill(file);
        drop(filling);
        // The system reports a failure only once, so the other thread's must not be lost.
        let synced = syncer.ok().and_then(|syncer| syncer.join().ok()).unwrap_or(Ok(()));
        filled.and_then(|()| synced.and_then(|()| file.sync_all()).map_err(FormatError::of_writing))
    })
}

/// [`write()`], for contents that are in memory.
#[cfg(feature = "gui")]
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), FormatError> {
    write(path, |out| out.write_all(bytes).map_err(FormatError::of_writing))
}

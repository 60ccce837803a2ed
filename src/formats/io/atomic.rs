//! Writing files whole or not at all.
//!
//! A file is written without a name, so that nothing is left of it however the program ends. Only
//! when it is whole does it get a temporary name beside its place, and then the real one.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use tempfile::TempPath;

use crate::formats::error::FormatError;

/// Most files are written in less, and are synced only once.
const SYNC_PAUSE: Duration = Duration::from_millis(100);

/// How many symbolic links are followed, as on Linux.
const MAX_LINKS: usize = 40;

pub type Out<'a> = BufWriter<&'a File>;

/// Writes beside `path` and renames over it. An existing file keeps its permissions, and a
/// symbolic link stays a link. A pipe or a device is written to as it is.
pub fn write(
    path: &Path,
    contents: impl FnOnce(&mut Out<'_>) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    let mut drafts = Drafts::default();
    drafts.add(path, contents)?;
    drafts.publish()
}

/// Files that belong together. None replaces an old one until all have been written.
#[derive(Debug, Default)]
pub struct Drafts(Vec<Draft>);

#[derive(Debug)]
struct Draft {
    file: File,
    /// As the user knows it.
    path: PathBuf,
    /// Where that leads.
    target: PathBuf,
}

impl Drafts {
    pub fn add(
        &mut self,
        path: &Path,
        contents: impl FnOnce(&mut Out<'_>) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        let fill = |file: &File| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            contents(&mut out)?;
            out.flush().map_err(FormatError::of_writing)
        };
        let written = if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
            let file = File::options().write(true).open(path).map_err(FormatError::of_writing);
            file.and_then(|file| fill(&file))
                .or_else(|e| if e.is_closed_pipe() { Ok(()) } else { Err(e) })
        } else {
            Draft::start(path).map_err(FormatError::of_writing).and_then(|draft| {
                fill_and_sync(&draft.file, fill)?;
                self.0.push(draft);
                Ok(())
            })
        };
        written.map_err(|error| error.in_file(path.display()))
    }

    pub fn publish(self) -> Result<(), FormatError> {
        let failure =
            |draft: &Draft, error| FormatError::of_writing(error).in_file(draft.path.display());
        let mut names = Vec::new();
        for draft in &self.0 {
            names.push(draft.name().map_err(|error| failure(draft, error))?);
        }
        for (draft, name) in self.0.iter().zip(names) {
            name.persist(&draft.target).map_err(|refusal| failure(draft, refusal.error))?;
        }
        Ok(())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where a chain of symbolic links ends, whether or not there is a file yet.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

impl Draft {
    fn start(path: &Path) -> io::Result<Self> {
        let target = followed(path)?;
        if fs::metadata(&target).is_ok_and(|old| old.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        // Asked first, as the error of a temporary file would name that.
        fs::metadata(folder_of(&target))?;
        let file = tempfile::tempfile_in(folder_of(&target))?;
        Ok(Self { file, path: path.into(), target })
    }

    /// Gives the contents a temporary name: by a link where the system can, and else by a copy.
    fn name(&self) -> io::Result<TempPath> {
        let mut namer = tempfile::Builder::new();
        let (namer, folder) = (namer.prefix(".panework-"), folder_of(&self.target));
        let old = fs::metadata(&self.target).ok().map(|old| old.permissions());
        let keep_permissions =
            |file: &File| old.clone().map_or(Ok(()), |old| file.set_permissions(old));
        keep_permissions(&self.file)?;
        if let Ok(linked) = namer.make_in(folder, |name| link(&self.file, name)) {
            return Ok(linked.into_temp_path());
        }
        // Made like any new file: a plain temporary one would be private to its owner.
        let mut copy = namer.make_in(folder, |name| File::create_new(name))?;
        keep_permissions(copy.as_file())?;
        (&self.file).rewind()?;
        io::copy(&mut &self.file, copy.as_file_mut())?;
        copy.as_file().sync_all()?;
        Ok(copy.into_temp_path())
    }
}

#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;

    let open = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(linkat(CWD, open, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Lets the system forget what is on the disk already, but for the start. A file of gigabytes then
/// goes through the same few pages, and does not push everything else out of memory.
#[cfg(target_os = "linux")]
fn release_cache(file: &File) {
    /// Most files are smaller, and stay at hand for the program that reads them next.
    const KEPT: u64 = 256 << 20;
    // It is only advice, so a refusal does no harm.
    let _ = rustix::fs::fadvise(file, KEPT, None, rustix::fs::Advice::DontNeed);
}

#[cfg(not(target_os = "linux"))]
fn release_cache(_: &File) {}

/// Another thread keeps the disk at work meanwhile, so that little is left to wait for at the end.
fn fill_and_sync(
    file: &File,
    fill: impl FnOnce(&File) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    let (filling, is_filled) = mpsc::channel::<()>();
    let sync = move || {
        while is_filled.recv_timeout(SYNC_PAUSE) == Err(RecvTimeoutError::Timeout) {
            file.sync_data()?;
            release_cache(file);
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

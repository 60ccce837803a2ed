//! What outlives a run: the recent files, the theme, and a copy of unsaved work.
//!
//! Each run keeps a lock file locked beside its copy. A copy whose lock is free is from a run that
//! has crashed. None of this is worth interrupting the user for, so failures are passed over.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use serde::{Deserialize, Serialize};

use crate::app::Document;
use crate::app::document::{self, Outlook};

const MOST_RECENT: usize = 10;

/// The least time between two copies.
const AUTOSAVE_PAUSE: Duration = Duration::from_secs(3);

/// What a document was called and where it came from, which is kept beside its copy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub title: String,
    /// Where "Save" writes.
    pub path: Option<PathBuf>,
    pub sources: Vec<PathBuf>,
}

impl Origin {
    fn beside(copy: &Path) -> Self {
        let read = fs::read(copy.with_extension("json"))
            .ok()
            .and_then(|json| serde_json::from_slice(&json).ok());
        read.unwrap_or_else(|| Self { title: "Untitled".into(), path: None, sources: Vec::new() })
    }

    fn keep_beside(&self, copy: &Path) {
        if let Ok(json) = serde_json::to_vec(self) {
            let _ = fs::write(copy.with_extension("json"), json);
        }
    }
}

#[derive(Debug)]
pub struct Home {
    folder: PathBuf,
    copy: PathBuf,
    lock: Option<File>,
    /// The revision in the copy, and when that was begun.
    copied: Option<(u64, Instant)>,
    writer: Option<JoinHandle<()>>,
    pub recent: Vec<PathBuf>,
}

impl Home {
    /// `PANEWORK_HOME`, or else the system's place for such data.
    pub fn usual_folder() -> Option<PathBuf> {
        std::env::var_os("PANEWORK_HOME")
            .map(PathBuf::from)
            .or_else(|| Some(dirs::data_local_dir()?.join("panework")))
    }

    pub fn open(folder: PathBuf) -> Option<Self> {
        fs::create_dir_all(&folder).ok()?;
        let now = SystemTime::UNIX_EPOCH.elapsed().ok()?.as_nanos();
        let copy = folder.join(format!("unsaved-{now}-{}.panework", std::process::id()));
        let recent = fs::read_to_string(folder.join("recent.txt"))
            .unwrap_or_default()
            .lines()
            .map(PathBuf::from)
            .collect();
        Some(Self { folder, copy, lock: None, copied: None, writer: None, recent })
    }

    pub fn remember(&mut self, path: &Path) {
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
        let lines: String =
            self.recent.iter().map(|path| format!("{}\n", path.display())).collect();
        let _ = fs::write(self.folder.join("recent.txt"), lines);
    }

    /// By its name in the menu.
    pub fn theme(&self) -> Option<String> {
        fs::read_to_string(self.folder.join("theme.txt")).ok()
    }

    pub fn set_theme(&self, name: &str) {
        let _ = fs::write(self.folder.join("theme.txt"), name);
    }

    /// The newest copy that a crashed run has left.
    pub fn orphan(&self) -> Option<(PathBuf, Origin)> {
        let files = fs::read_dir(&self.folder).ok()?.flatten().map(|entry| entry.path());
        let is_copy = |path: &PathBuf| {
            path.file_name()
                .and_then(|name| name.to_str())
                .is_some_and(|name| name.starts_with("unsaved-") && name.ends_with(".panework"))
        };
        let is_free = |copy: &PathBuf| {
            File::open(copy.with_extension("lock")).ok().is_none_or(|lock| lock.try_lock().is_ok())
        };
        let copy = files.filter(is_copy).filter(is_free).max()?;
        let origin = Origin::beside(&copy);
        Some((copy, origin))
    }

    /// Makes an orphan this run's copy, so that it stays until its work is saved or given up.
    pub fn adopt(&mut self, orphan: &Path, revision: u64, origin: &Origin) {
        self.take_lock();
        origin.keep_beside(&self.copy);
        self.copied = fs::rename(orphan, &self.copy).ok().map(|()| (revision, Instant::now()));
        Self::discard(orphan);
    }

    pub fn discard(copy: &Path) {
        for extension in ["panework", "json", "lock"] {
            let _ = fs::remove_file(copy.with_extension(extension));
        }
    }

    fn take_lock(&mut self) {
        if self.lock.is_none() {
            self.lock = File::create(self.copy.with_extension("lock"))
                .ok()
                .filter(|lock| lock.try_lock().is_ok());
        }
    }

    /// Copies unsaved work on a thread of its own. Returns how soon to be asked again, if at all.
    pub fn keep(
        &mut self,
        document: &Document,
        outlook: &Outlook,
        origin: impl FnOnce() -> Origin,
    ) -> Option<Duration> {
        match self.copied {
            Some((revision, _)) if revision == document.revision => None,
            Some((_, when))
                if when.elapsed() < AUTOSAVE_PAUSE
                    || self.writer.as_ref().is_some_and(|writer| !writer.is_finished()) =>
            {
                Some(AUTOSAVE_PAUSE)
            }
            _ => {
                self.take_lock();
                origin().keep_beside(&self.copy);
                let (document, outlook, copy) =
                    (document.clone(), outlook.clone(), self.copy.clone());
                self.copied = Some((document.revision, Instant::now()));
                self.writer = Some(std::thread::spawn(move || {
                    drop(document::save(&document, &outlook, &copy))
                }));
                None
            }
        }
    }

    /// There is nothing unsaved any more.
    pub fn forget(&mut self) {
        if self.copied.take().is_some() {
            self.writer.take().map(JoinHandle::join);
            self.lock = None;
            Self::discard(&self.copy);
        }
    }
}

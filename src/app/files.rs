//! Opening, saving and exporting, and the questions that come with them.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use eframe::egui::{Ui, ViewportCommand};

use super::gallery::{Generator, Sample};
use super::home::Home;
use super::question::Question;
use super::reading::Reading;
use super::stored::{self, Outlook};
use super::worker::Request;
use super::{App, Document, Failure};
use crate::formats::{Format, Source};

/// Something that would put the present document away.
#[derive(Clone, Debug, PartialEq)]
pub enum Intent {
    New,
    Open(PathBuf, Reading),
    Restore(PathBuf),
    Sample(Sample),
    Generate(Generator, usize),
    Quit,
}

/// What a path is asked for.
#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    Open,
    /// With what is to follow.
    Save(Option<Intent>),
    /// With the extension.
    Export(&'static str),
}

#[derive(Debug)]
pub enum Done {
    /// With the reader's notes.
    Loaded(Box<(Document, Outlook)>, Intent, Vec<String>),
    Ambiguous(Question),
    Saved(PathBuf, u64, Option<Intent>),
}

/// File work on a thread of its own.
#[derive(Debug)]
pub struct Job {
    pub label: String,
    /// A save runs to its end.
    pub can_cancel: bool,
    result: Receiver<Result<Done, Failure>>,
}

/// On Linux the system's dialogs need a desktop session.
pub fn has_system_dialogs() -> bool {
    !cfg!(target_os = "linux") || std::env::var_os("XDG_CURRENT_DESKTOP").is_some()
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

impl App {
    fn start_job(
        &mut self,
        label: String,
        can_cancel: bool,
        work: impl FnOnce() -> Result<Done, Failure> + Send + 'static,
    ) {
        let (sender, result) = channel();
        std::thread::spawn(move || sender.send(work()).is_ok());
        self.job = Some(Job { label, can_cancel, result });
    }

    /// Carries out `intent`, after asking about unsaved work.
    pub(super) fn intend(&mut self, intent: Intent) {
        if self.canvas.history.is_unsaved() {
            self.question = Some(Question::Unsaved(intent))
        } else {
            self.proceed(intent)
        }
    }

    pub(super) fn proceed(&mut self, intent: Intent) {
        let outlook = self.canvas.outlook.clone();
        let label = match &intent {
            Intent::Quit => return self.is_leaving = true,
            Intent::Open(path, _) => format!("Opening {}…", file_name(path)),
            _ => "Loading…".into(),
        };
        self.job_began_at = self.canvas.document().revision;
        self.start_job(label, true, move || {
            let mut notes = Vec::new();
            let loaded = match &intent {
                Intent::Open(path, reading) => {
                    match reading
                        .open(path)
                        .map_err(Failure::from)
                        .and_then(|source| stored::load(&source, &mut notes))
                    {
                        Err(error) if Reading::may_settle(&error.to_string()) => {
                            return Ok(Done::Ambiguous(Question::Reading(
                                path.clone(),
                                reading.clone(),
                                error.to_string(),
                            )));
                        }
                        loaded => loaded?,
                    }
                }
                Intent::Restore(path) => stored::load(&Source::open(path)?, &mut notes)?,
                Intent::Sample(sample) => sample.load()?,
                Intent::Generate(generator, count) => generator.generate(*count, outlook)?,
                Intent::New | Intent::Quit => (Document::default(), Outlook::of(&outlook.view)),
            };
            Ok(Done::Loaded(Box::new(loaded), intent, notes))
        });
    }

    pub(super) fn save(&mut self, then: Option<Intent>) {
        match self.path.clone() {
            Some(path) => self.use_path(Purpose::Save(then), path),
            None => self.ask_for_path(Purpose::Save(then)),
        }
    }

    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        let extension = purpose.extension();
        let suggestion = extension.map(|extension| {
            format!(
                "{}{}.{extension}",
                Path::new(&self.title).file_stem().unwrap_or_default().display(),
                // An export is not to land on the file that it came from.
                if matches!(purpose, Purpose::Export(_)) { "-view" } else { "" }
            )
        });
        if !self.has_system_dialogs {
            return self.question = Some(Question::Path(purpose, suggestion.unwrap_or_default()));
        }
        let dialog = rfd::FileDialog::new();
        let path = match extension.zip(suggestion) {
            Some((extension, name)) => {
                dialog.add_filter(extension, &[extension]).set_file_name(name).save_file()
            }
            None => dialog.pick_file(),
        };
        path.into_iter().for_each(|path| self.use_path(purpose.clone(), path));
    }

    pub(super) fn use_path(&mut self, purpose: Purpose, path: PathBuf) {
        let path = purpose.completed(path);
        match purpose {
            Purpose::Open => self.intend(Intent::Open(path, Reading::default())),
            Purpose::Export(_) => self.canvas.request(Request::Export(path)),
            Purpose::Save(then) => {
                let (document, outlook) =
                    (self.canvas.document().clone(), self.canvas.outlook.clone());
                self.start_job(format!("Saving {}…", file_name(&path)), false, move || {
                    stored::save(&document, &outlook, &path)
                        .map(|()| Done::Saved(path, document.revision, then))
                });
            }
        }
    }

    /// Takes the result of file work, if there is one. A failure leaves the document alone.
    pub(super) fn finish_job(&mut self) {
        let outcome = match self.job.as_ref().map(|job| job.result.try_recv()) {
            None | Some(Err(TryRecvError::Empty)) => return,
            Some(outcome) => {
                outcome.unwrap_or_else(|_| Err("the file could not be worked on".into()))
            }
        };
        self.job = None;
        match outcome {
            Err(error) => self.canvas.notice = Some(Err(error.to_string())),
            Ok(Done::Saved(path, revision, then)) => {
                self.canvas.history.saved = Some(revision);
                self.canvas.notice = Some(Ok(format!("Saved {}", path.display())));
                self.name_after(&path);
                then.into_iter().for_each(|intent| self.intend(intent));
            }
            Ok(Done::Ambiguous(question)) => self.question = Some(question),
            // The user has gone on editing meanwhile.
            Ok(Done::Loaded(_, intent, _))
                if self.job_began_at != self.canvas.document().revision =>
            {
                self.intend(intent)
            }
            Ok(Done::Loaded(loaded, intent, mut notes)) => {
                self.canvas.load(loaded.0, loaded.1);
                if notes.iter().any(|note| note.contains(" --")) {
                    notes.push("These options are under File, in \"Reopen with options\".".into());
                }
                self.canvas.notice =
                    (!notes.is_empty()).then(|| Ok(format!("Note: {}", notes.join("\n"))));
                (self.title, self.path, self.opened) = ("Untitled".into(), None, None);
                self.home.iter_mut().for_each(Home::forget);
                match intent {
                    Intent::Open(path, reading) => {
                        self.name_after(&path);
                        self.opened = Some((path, reading));
                    }
                    Intent::Sample(sample) => self.title = sample.title.into(),
                    Intent::Restore(copy) => {
                        self.canvas.history.saved = None;
                        self.home
                            .iter_mut()
                            .for_each(|home| home.adopt(&copy, self.canvas.document().revision));
                    }
                    _ => {}
                }
            }
        }
    }

    fn name_after(&mut self, path: &Path) {
        // Another format cannot hold the whole document, so it is never saved over.
        self.path = (Format::of_path(path) == Some(Format::Panework)).then(|| path.into());
        self.title = file_name(path);
        self.home.iter_mut().for_each(|home| home.remember(path));
    }

    /// Asks before closing, and keeps a copy of unsaved work.
    pub(super) fn guard_work(&mut self, ui: &Ui) {
        let is_unsaved = self.canvas.history.is_unsaved() && !self.is_leaving;
        if ui.input(|i| i.viewport().close_requested()) && is_unsaved {
            ui.ctx().send_viewport_cmd(ViewportCommand::CancelClose);
            self.intend(Intent::Quit);
        }
        match &mut self.home {
            Some(home) if is_unsaved => home
                .keep(self.canvas.document(), &self.canvas.outlook)
                .into_iter()
                .for_each(|pause| ui.ctx().request_repaint_after(pause)),
            home => home.iter_mut().for_each(Home::forget),
        }
        if self.is_leaving {
            ui.ctx().send_viewport_cmd(ViewportCommand::Close);
        }
    }
}

impl Purpose {
    fn extension(&self) -> Option<&'static str> {
        match self {
            Self::Open => None,
            Self::Save(_) => Some("panework"),
            Self::Export(extension) => Some(extension),
        }
    }

    pub fn completed(&self, path: PathBuf) -> PathBuf {
        match self.extension().filter(|&wanted| {
            path.extension().is_none_or(|given| !given.eq_ignore_ascii_case(wanted))
        }) {
            Some(extension) => path.with_added_extension(extension),
            None => path,
        }
    }
}

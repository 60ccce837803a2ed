//! Opening, adding and saving, each on a thread of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use eframe::egui::{Ui, ViewportCommand};

use super::App;
use super::dialogs::Question;
use super::gallery::{Generator, Sample};
use super::home::Origin;
use super::paths::{Purpose, file_name};
use super::reading::Reading;
use crate::app::document::{self, Loaded, Outlook};
use crate::app::{Document, Failure, MapLayer};
use crate::formats::Format;
use crate::layer::Crs;

/// A file to read.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub path: PathBuf,
    pub reading: Reading,
    /// Whether it joins the document, rather than taking its place.
    is_added: bool,
}

impl Request {
    pub fn open(path: PathBuf) -> Self {
        Self { path, reading: Reading::default(), is_added: false }
    }

    pub fn add(path: PathBuf) -> Self {
        Self { is_added: true, ..Self::open(path) }
    }
}

/// Something that would put the present document away, or add a file to it.
#[derive(Clone, Debug, PartialEq)]
pub enum Intent {
    New,
    Read(Request),
    Restore(PathBuf, Origin),
    Sample(Sample),
    Generate(Generator, usize),
    Quit,
}

impl Intent {
    fn keeps_the_document(&self) -> bool {
        matches!(self, Self::Read(Request { is_added: true, .. }))
    }

    fn load(&self, outlook: Outlook) -> Result<Loaded, Failure> {
        let (document, outlook) = match self {
            Self::Read(Request { path, reading, .. }) => return reading.load(path),
            Self::Restore(path, _) => return Reading::default().load(path),
            Self::Sample(sample) => sample.load()?,
            Self::Generate(generator, count) => generator.generate(*count, outlook)?,
            Self::New | Self::Quit => (Document::default(), Outlook::of(&outlook.view)),
        };
        Ok(Loaded { document, outlook, notes: Vec::new() })
    }
}

#[derive(Debug)]
pub enum Done {
    Loaded(Box<Loaded>, Intent),
    Ambiguous(Request, String),
    Saved {
        path: PathBuf,
        revision: u64,
        then: Option<Intent>,
    },
    /// By an overlay, with what the user should know.
    Made(Box<MapLayer>, Option<String>),
}

#[derive(Debug)]
pub struct Job {
    pub label: String,
    /// A save runs to its end.
    pub can_cancel: bool,
    /// The revision of the document when it began.
    began_at: u64,
    result: Receiver<Result<Done, Failure>>,
}

/// Nothing is transformed, so layers in different systems do not line up.
fn conflict(document: &Document, added: &Document) -> Option<String> {
    let system = |document: &Document| {
        document.layers().iter().find_map(|it| it.crs.as_deref().map(Crs::of_stored))
    };
    let (old, new) = (system(document)?, system(added)?);
    (!old.is_same_as(&new)).then(|| {
        format!(
            "the new layer is in {new} and the others in {old}; coordinates are not transformed"
        )
    })
}

impl App {
    pub(super) fn start_job(
        &mut self,
        label: String,
        can_cancel: bool,
        work: impl FnOnce() -> Result<Done, Failure> + Send + 'static,
    ) {
        let (sender, result) = channel();
        std::thread::spawn(move || sender.send(work()).is_ok());
        self.job =
            Some(Job { label, can_cancel, began_at: self.canvas.document().revision, result });
    }

    /// Carries out `intent`, after asking about unsaved work.
    pub(super) fn intend(&mut self, intent: Intent) {
        if self.canvas.history.is_unsaved() && !intent.keeps_the_document() {
            self.question = Some(Question::Unsaved(intent));
        } else {
            self.proceed(intent);
        }
    }

    pub(super) fn proceed(&mut self, intent: Intent) {
        let label = match &intent {
            Intent::Quit => return self.is_leaving = true,
            Intent::Read(request) => format!("Opening {}…", file_name(&request.path)),
            _ => "Loading…".into(),
        };
        let outlook = self.canvas.outlook.clone();
        self.start_job(label, true, move || match (intent.load(outlook), intent) {
            (Err(error), Intent::Read(request)) if Reading::may_settle(&error.to_string()) => {
                Ok(Done::Ambiguous(request, error.to_string()))
            }
            (loaded, intent) => Ok(Done::Loaded(Box::new(loaded?), intent)),
        });
    }

    /// A file that is dropped joins the user's work as a layer. It is opened if it is a document, or if there is no
    /// such work.
    pub(super) fn take_dropped_files(&mut self, ui: &Ui) {
        self.dropped.extend(ui.input(|i| {
            Vec::from_iter(i.raw.dropped_files.iter().map(|file| file.path().to_owned()))
        }));
        if self.job.is_none()
            && self.question.is_none()
            && let Some(path) = self.dropped.pop_front()
        {
            let has_work =
                !self.sources.is_empty() || self.path.is_some() || self.canvas.history.is_unsaved();
            let is_layer = has_work && Format::of_path(&path) != Some(Format::Panework);
            self.use_path(if is_layer { Purpose::AddLayer } else { Purpose::Open }, path);
        }
    }

    pub(super) fn save(&mut self, then: Option<Intent>) {
        match self.path.clone() {
            Some(path) => self.save_as(path, then),
            None => self.ask_for_path(Purpose::Save(then)),
        }
    }

    pub(super) fn save_as(&mut self, path: PathBuf, then: Option<Intent>) {
        let (document, outlook) = (self.canvas.document().clone(), self.canvas.outlook.clone());
        self.start_job(format!("Saving {}…", file_name(&path)), false, move || {
            document::save(&document, &outlook, &path)?;
            Ok(Done::Saved { path, revision: document.revision, then })
        });
    }

    /// Takes the result of a job, if there is one. A failure leaves the document alone.
    pub(super) fn finish_job(&mut self) {
        let Some(job) = &self.job else { return };
        let outcome = match job.result.try_recv() {
            Err(TryRecvError::Empty) => return,
            outcome => outcome.unwrap_or_else(|_| Err("the work has failed unexpectedly".into())),
        };
        let has_gone_on_editing = job.began_at != self.canvas.document().revision;
        self.job = None;
        match outcome {
            Err(error) => self.canvas.notice = Some(Err(error.to_string())),
            Ok(Done::Saved { path, revision, then }) => {
                self.canvas.history.saved = Some(revision);
                self.canvas.notice = Some(Ok(format!("Saved {}", path.display())));
                self.name_after(&path);
                if let Some(intent) = then {
                    self.intend(intent);
                }
            }
            Ok(Done::Ambiguous(request, trouble)) => {
                self.question = Some(Question::Reading(request, trouble))
            }
            Ok(Done::Made(layer, note)) => {
                self.canvas.let_go();
                self.canvas.apply(|document| _ = document.add(*layer));
                self.tell(Vec::from_iter(note));
            }
            Ok(Done::Loaded(loaded, Intent::Read(request))) if request.is_added => {
                self.add_layers(*loaded, request)
            }
            Ok(Done::Loaded(_, intent)) if has_gone_on_editing => self.intend(intent),
            Ok(Done::Loaded(loaded, intent)) => self.start_over(*loaded, intent),
        }
    }

    fn add_layers(&mut self, Loaded { document, mut notes, .. }: Loaded, request: Request) {
        notes.extend(conflict(self.canvas.document(), &document));
        if self.canvas.framing.fitted.is_some() || self.canvas.document().is_empty() {
            self.canvas.fit();
        }
        self.canvas.let_go();
        self.canvas.apply(|own| own.append(document));
        self.tell(notes);
        self.note_source(request);
    }

    fn start_over(&mut self, Loaded { document, outlook, notes }: Loaded, intent: Intent) {
        self.canvas.load(document, outlook);
        self.tell(notes);
        self.title = "Untitled".into();
        self.path = None;
        self.last_read = None;
        self.sources = Vec::new();
        if let Some(home) = &mut self.home {
            home.forget();
        }
        match intent {
            Intent::Read(request) => {
                self.name_after(&request.path);
                self.note_source(request);
            }
            Intent::Sample(sample) => self.title = sample.title.into(),
            Intent::Restore(copy, origin) => {
                self.canvas.history.saved = None;
                if let Some(home) = &mut self.home {
                    home.adopt(&copy, self.canvas.document().revision, &origin);
                }
                Origin { title: self.title, path: self.path, sources: self.sources } = origin;
            }
            _ => {}
        }
    }

    fn tell(&mut self, mut notes: Vec<String>) {
        if notes.iter().any(|note| note.contains(" --")) {
            notes.push("These options are under File, in \"Reopen with options\".".into());
        }
        self.canvas.notice = (!notes.is_empty()).then(|| Ok(format!("Note: {}", notes.join("\n"))));
    }

    /// An export must not land on that file, nor on one that goes with it.
    fn note_source(&mut self, request: Request) {
        let files = Format::files_written(&request.path).into_iter().chain([request.path.clone()]);
        self.sources.extend(files.filter_map(|path| fs::canonicalize(path).ok()));
        self.last_read = Some(request);
    }

    fn name_after(&mut self, path: &Path) {
        // Another format cannot hold the whole document, so it is never saved over.
        let is_document = Format::of_path(path) == Some(Format::Panework);
        self.path = is_document.then(|| std::path::absolute(path).unwrap_or_else(|_| path.into()));
        self.title = file_name(path);
        if let Some(home) = &mut self.home {
            home.remember(path);
        }
    }

    /// Asks before closing, and keeps a copy of unsaved work.
    pub(super) fn guard_work(&mut self, ui: &Ui) {
        let is_unsaved = self.canvas.history.is_unsaved() && !self.is_leaving;
        if ui.input(|i| i.viewport().close_requested()) && is_unsaved {
            ui.ctx().send_viewport_cmd(ViewportCommand::CancelClose);
            self.intend(Intent::Quit);
        }
        match &mut self.home {
            // A copy that is being written holds a state of the map, and a drag would have to wait for another.
            Some(_) if ui.input(|i| i.pointer.any_down()) && is_unsaved => {}
            Some(home) if is_unsaved => {
                let origin = || Origin {
                    title: self.title.clone(),
                    path: self.path.clone(),
                    sources: self.sources.clone(),
                };
                if let Some(pause) = home.keep(self.canvas.document(), &self.canvas.outlook, origin)
                {
                    ui.ctx().request_repaint_after(pause);
                }
            }
            Some(home) => home.forget(),
            None => {}
        }
        if self.is_leaving {
            ui.ctx().send_viewport_cmd(ViewportCommand::Close);
        }
    }
}

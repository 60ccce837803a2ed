//! Asking for a path, in the system's dialog or in the app's own.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{Align, Layout, ScrollArea, TextEdit, Ui};

use super::App;
use super::dialogs::Question;
use super::files::{Intent, Request};
use crate::app::render::worker::{self, Subject};
use crate::formats::Format;

/// A system's dialog that fails answers as one that is cancelled, but sooner than a person could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(800);

const MOST_LISTED: usize = 300;

/// What a path is asked for.
#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    Open,
    AddLayer,
    /// With what is to follow.
    Save(Option<Intent>),
    /// With the extension.
    Export(Subject, &'static str),
}

impl Purpose {
    fn extension(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::AddLayer => None,
            Self::Save(_) => Some("panework"),
            Self::Export(_, extension) => Some(extension),
        }
    }

    fn completed(&self, path: PathBuf) -> PathBuf {
        let is_missing = |wanted: &&str| {
            path.extension().is_none_or(|given| !given.eq_ignore_ascii_case(wanted))
        };
        match self.extension().filter(is_missing) {
            Some(extension) => path.with_added_extension(extension),
            None => path,
        }
    }
}

/// On Linux the system's dialogs need a desktop session.
pub fn has_system_dialogs() -> bool {
    !cfg!(target_os = "linux") || std::env::var_os("XDG_CURRENT_DESKTOP").is_some()
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

/// The app's own dialog: a path to type, over what its folder holds.
#[derive(Debug)]
pub struct PathForm {
    purpose: Purpose,
    text: String,
    /// A folder, and the names in it. Those of folders end in a separator.
    listing: Option<(String, Vec<String>)>,
    /// Whether the text has been set for the user, who will type at its end.
    is_fresh: bool,
}

fn names_in(folder: &str) -> Vec<String> {
    let entries =
        fs::read_dir(if folder.is_empty() { "." } else { folder }).into_iter().flatten().flatten();
    let mut names: Vec<(bool, String)> =
        entries.map(|it| (!it.path().is_dir(), file_name(&it.path()))).collect();
    names.retain(|(_, name)| !name.starts_with('.'));
    names.sort_by_cached_key(|(is_file, name)| (*is_file, name.to_lowercase()));
    let marked = names
        .into_iter()
        .map(|(is_file, name)| if is_file { name } else { format!("{name}{MAIN_SEPARATOR}") });
    [format!("..{MAIN_SEPARATOR}")].into_iter().chain(marked).collect()
}

impl PathForm {
    fn new(purpose: Purpose, text: String) -> Self {
        Self { purpose, text, listing: None, is_fresh: true }
    }

    /// Returns the answers.
    pub fn show(&mut self, ui: &mut Ui) -> &'static [&'static str] {
        let label = ui.heading("Path of the file");
        let mut output = TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).show(ui);
        let id = output.response.id;
        output.response.response.clone().labelled_by(label.id).request_focus();
        if std::mem::take(&mut self.is_fresh) {
            output
                .state
                .cursor
                .set_char_range(Some(CCursorRange::one(CCursor::new(self.text.chars().count()))));
            output.state.store(ui.ctx(), id);
        }

        let start = self.text.rfind(std::path::is_separator).map_or(0, |place| place + 1);
        let (folder, typed) = (self.text[..start].to_owned(), self.text[start..].to_lowercase());
        let known = self.listing.take().filter(|listing| listing.0 == folder);
        let (_, names) =
            self.listing.insert(known.unwrap_or_else(|| (folder.clone(), names_in(&folder))));
        let is_new_file = self.purpose.extension().is_some();
        let wanted =
            names.iter().filter(|name| is_new_file || name.to_lowercase().starts_with(&typed));
        ScrollArea::vertical().max_height(180.0).auto_shrink(false).show(ui, |ui| {
            ui.with_layout(Layout::top_down_justified(Align::LEFT), |ui| {
                for name in wanted.take(MOST_LISTED) {
                    if ui.selectable_label(false, name).clicked() {
                        let kept = if is_new_file && name.ends_with(MAIN_SEPARATOR) {
                            self.text.get(start..)
                        } else {
                            None
                        };
                        self.text = format!("{folder}{name}{}", kept.unwrap_or_default());
                        self.is_fresh = true;
                    }
                }
            })
        });
        if is_new_file && self.purpose.completed(self.text.trim().into()).exists() {
            return &["Replace the existing file", "Cancel"];
        }
        &["OK", "Cancel"]
    }
}

impl App {
    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        let stem = Path::new(&self.title).file_stem().unwrap_or_default().display().to_string();
        let name = match purpose {
            Purpose::Open | Purpose::AddLayer => String::new(),
            Purpose::Save(_) => format!("{stem}.panework"),
            Purpose::Export(_, extension) => format!("{stem}-view.{extension}"),
        };
        let folder = self
            .path
            .as_ref()
            .or(self.sources.last())
            .and_then(|path| path.parent())
            .unwrap_or(Path::new(""));
        if self.has_system_dialogs {
            let (dialog, start) = (rfd::FileDialog::new().set_directory(folder), Instant::now());
            let path = match purpose.extension() {
                Some(extension) => {
                    dialog.add_filter(extension, &[extension]).set_file_name(&name).save_file()
                }
                None => dialog.pick_file(),
            };
            if let Some(path) = path {
                return self.use_path(purpose, path);
            }
            if start.elapsed() > QUICKEST_CANCEL {
                let advice = "No file was chosen. If no dialog came up, turn off \"System file dialogs\" under File.";
                self.canvas.notice = cfg!(target_os = "linux").then(|| Ok(advice.into()));
                return;
            }
        }
        let text = folder.join(name).display().to_string();
        self.question = Some(Question::Path(PathForm::new(purpose, text)));
    }

    /// A folder is entered, rather than taken.
    pub(super) fn take_path_form(&mut self, PathForm { purpose, text, .. }: PathForm) {
        let path = PathBuf::from(text.trim());
        if path.as_os_str().is_empty()
            || (path.is_dir() && (purpose.extension().is_none() || text.ends_with(MAIN_SEPARATOR)))
        {
            self.question =
                Some(Question::Path(PathForm::new(purpose, path.join("").display().to_string())));
        } else {
            self.use_path(purpose, path);
        }
    }

    pub(super) fn use_path(&mut self, purpose: Purpose, path: PathBuf) {
        let path = purpose.completed(path);
        match purpose {
            Purpose::Open => self.intend(Intent::Read(Request::open(path))),
            Purpose::AddLayer => self.intend(Intent::Read(Request::add(path))),
            Purpose::Save(then) => self.save_as(path, then),
            Purpose::Export(subject, _) => match self.source_among(&Format::files_written(&path)) {
                Some(source) => {
                    let refusal = format!(
                        "{} is a file that you have opened; export under another name",
                        source.display()
                    );
                    self.canvas.notice = Some(Err(refusal));
                }
                None => self.canvas.exchange.request(worker::Request::Export(subject, path)),
            },
        }
    }

    fn source_among(&self, paths: &[PathBuf]) -> Option<PathBuf> {
        let mut real = paths.iter().filter_map(|path| fs::canonicalize(path).ok());
        real.find(|path| self.sources.contains(path))
    }
}

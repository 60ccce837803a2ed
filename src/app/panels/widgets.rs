//! The look of the app, and the small parts that its panels share.

use eframe::egui::text::LayoutJob;
use eframe::egui::{
    Align, Color32, ComboBox, Context, CornerRadius, Grid, Key, Label, Layout, PopupCloseBehavior,
    RichText, ScrollArea, TextEdit, TextFormat, TextStyle, Ui, vec2,
};

use crate::app::{Document, LayerId};

/// A longer list than this can be searched.
const LONGEST_PLAIN: usize = 12;

/// The room for the name of a control, beside it.
const NAME_WIDTH: f32 = 84.0;

pub fn dress(context: &Context) {
    context.all_styles_mut(|style| {
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.spacing.button_padding = vec2(7.0, 3.0);
        style.spacing.interact_size.y = 20.0;
        let (visuals, corners) = (&mut style.visuals, CornerRadius::same(4));
        let (panel, text, selected) = match visuals.dark_mode {
            true => ([30, 33, 39], [205, 210, 218], [36, 86, 128]),
            false => ([246, 247, 249], [44, 50, 58], [196, 224, 246]),
        };
        let colour = |[red, green, blue]: [u8; 3]| Color32::from_rgb(red, green, blue);
        visuals.panel_fill = colour(panel);
        visuals.window_fill = colour(panel);
        visuals.selection.bg_fill = colour(selected);
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.fg_stroke.color = colour(text);
        widgets.inactive.fg_stroke.color = colour(text);
        for state in
            [&mut widgets.inactive, &mut widgets.hovered, &mut widgets.active, &mut widgets.open]
        {
            state.corner_radius = corners;
        }
        if !visuals.dark_mode {
            // A white field would hardly show on a pale panel.
            widgets.inactive.bg_stroke = (1.0, colour([214, 218, 224])).into();
        }
        visuals.weak_text_alpha = 0.72;
    });
}

/// egui's own pure red is hard to read on a dark ground.
pub fn error_colour(ui: &Ui) -> Color32 {
    let [red, green, blue] = if ui.visuals().dark_mode { [255, 140, 120] } else { [180, 40, 20] };
    Color32::from_rgb(red, green, blue)
}

/// Over a part of a panel.
pub fn section(ui: &mut Ui, text: &str) {
    ui.add_space(2.0);
    ui.add(Label::new(RichText::new(text).strong().size(14.0)).truncate());
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(6.0);
    ui.label(RichText::new(text).strong());
}

pub fn fact(ui: &mut Ui, name: &str, value: impl std::fmt::Display) {
    let (mut job, font) = (LayoutJob::default(), TextStyle::Body.resolve(ui.style()));
    job.append(
        &format!("{name}: "),
        0.0,
        TextFormat::simple(font.clone(), ui.visuals().weak_text_color()),
    );
    job.append(&value.to_string(), 0.0, TextFormat::simple(font, ui.visuals().strong_text_color()));
    ui.label(job);
}

/// A control with its name on the left.
fn named<T>(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui, eframe::egui::Id) -> T) -> T {
    let row = |ui: &mut Ui| {
        let room = vec2(NAME_WIDTH, ui.spacing().interact_size.y);
        let label = ui.allocate_ui_with_layout(room, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_width(NAME_WIDTH);
            ui.add(Label::new(name).truncate())
        });
        control(ui, label.inner.id)
    };
    ui.horizontal(row).inner
}

/// A text that is `current` until the user types. Returns what was typed, when the user leaves it.
pub fn field(ui: &mut Ui, name: &str, current: &str) -> Option<String> {
    let id = ui.make_persistent_id(("field", name));
    let mut draft = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_else(|| current.to_owned());
    let response = named(ui, name, |ui, label| {
        ui.add(TextEdit::singleline(&mut draft).id(id).desired_width(f32::INFINITY))
            .labelled_by(label)
    });
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, draft));
        return None;
    }
    let is_given_up = ui.input(|i| i.key_pressed(Key::Escape));
    (response.lost_focus() && !is_given_up && draft != current).then_some(draft)
}

/// A text that the caller keeps. Returns whether the user has pressed Enter in it.
pub fn entry(ui: &mut Ui, name: &str, text: &mut String) -> bool {
    let response = named(ui, name, |ui, label| {
        ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY)).labelled_by(label)
    });
    response.lost_focus() && ui.input(|i| i.key_pressed(Key::Enter))
}

/// A list of any length. Returns the place of the option that the user has just picked.
pub fn choice(
    ui: &mut Ui,
    name: &str,
    options: &[impl AsRef<str>],
    picked: usize,
) -> Option<usize> {
    named(ui, name, |ui, label| {
        let shown = options.get(picked).map_or("", AsRef::as_ref);
        let combo = ComboBox::from_id_salt(name)
            .selected_text(shown)
            .width(ui.available_width())
            .height(340.0);
        let combo = combo.truncate().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        let opened = combo.show_ui(ui, |ui| list(ui, options, picked));
        opened.response.labelled_by(label);
        opened.inner.flatten()
    })
}

fn list(ui: &mut Ui, options: &[impl AsRef<str>], picked: usize) -> Option<usize> {
    let id = ui.make_persistent_id("search");
    let mut search: String = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
    if options.len() > LONGEST_PLAIN {
        ui.add(TextEdit::singleline(&mut search).hint_text("Search")).request_focus();
    }
    let wanted = search.to_lowercase();
    let is_found = |&place: &usize| {
        wanted.is_empty() || options[place].as_ref().to_lowercase().contains(&wanted)
    };
    let places: Vec<usize> = (0..options.len()).filter(is_found).collect();

    let mut chosen = None;
    if !wanted.is_empty() && ui.input(|i| i.key_pressed(Key::Enter)) {
        let exact = places.iter().find(|&&place| options[place].as_ref().to_lowercase() == wanted);
        chosen = exact.or(places.first()).copied();
    }
    let height = ui.text_style_height(&TextStyle::Button) + 2.0 * ui.spacing().button_padding.y;
    let rows = ScrollArea::vertical().max_height(300.0);
    rows.show_rows(ui, height.max(ui.spacing().interact_size.y), places.len(), |ui, range| {
        for &place in &places[range] {
            if ui.selectable_label(place == picked, options[place].as_ref()).clicked() {
                chosen = Some(place);
            }
        }
    });
    match chosen {
        Some(_) => ui.close(),
        None => ui.data_mut(|data| _ = data.insert_temp(id, search)),
    }
    chosen
}

/// The layers from the top down, after an option for none if that has a name. Returns what has just been picked.
pub fn layer_choice(
    ui: &mut Ui,
    name: &str,
    document: &Document,
    picked: Option<LayerId>,
    none: Option<&str>,
) -> Option<Option<LayerId>> {
    let layers = document.layers().iter().rev().map(|layer| (Some(layer.id()), layer.name()));
    let (ids, names): (Vec<_>, Vec<_>) =
        none.map(|name| (None, name)).into_iter().chain(layers).unzip();
    let place = ids.iter().position(|&id| id == picked).unwrap_or(0);
    choice(ui, name, &names, place).map(|place| ids[place])
}

/// Names and what they mean, in two columns.
pub fn glossary(ui: &mut Ui, rows: &[(&str, &str)]) {
    Grid::new(rows).num_columns(2).striped(true).show(ui, |ui| {
        for (name, meaning) in rows {
            ui.strong(*name);
            ui.add(Label::new(*meaning).wrap());
            ui.end_row();
        }
    });
}

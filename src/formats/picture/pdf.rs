//! Pictures for print. Text can be searched and copied, and each group is a layer that viewers can hide.

use std::collections::BTreeMap;
use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{
    CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, TextRenderingMode, UnicodeCmap,
};
use pdf_writer::{Content, Filter, Name, Rect, Ref, Str, TextStr};

use super::colouring::Rgb;
use super::font;
use super::printer::{Line, Paint, Place, Printer, Sheet, Text};

/// A pixel is a 96th of an inch, and PDF counts in 72nds.
const POINTS_PER_PIXEL: f32 = 0.75;

/// How far along the tangent the control point of a quarter circle is.
const KAPPA: f32 = 0.552_284_8;

const CATALOGUE: Ref = Ref::new(1);
const PAGES: Ref = Ref::new(2);
const PAGE: Ref = Ref::new(3);
const CONTENT: Ref = Ref::new(4);
const FONT: Ref = Ref::new(5);
const GLYPHS: Ref = Ref::new(6);
const DESCRIPTOR: Ref = Ref::new(7);
const FONT_FILE: Ref = Ref::new(8);
const LETTERS: Ref = Ref::new(9);
const FIRST_GROUP: i32 = 10;

const FONT_NAME: Name<'_> = Name(b"F");
const IDENTITY: SystemInfo<'_> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub struct Pdf<'a> {
    out: &'a mut dyn Write,
    sheet: Sheet,
    content: Content,
    groups: Vec<String>,
    /// The letter of each glyph that is used.
    letters: BTreeMap<u16, char>,
    /// What the graphics state has, so that it is set only when it changes.
    fill: Option<Rgb>,
    line: Option<Line>,
}

fn deflated(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}

fn group_name(number: usize) -> String {
    format!("G{number}")
}

fn shares(colour: Rgb) -> [f32; 3] {
    colour.map(|part| f32::from(part) / 255.0)
}

impl<'a> Pdf<'a> {
    pub fn new(out: &'a mut dyn Write, sheet: Sheet) -> Self {
        let (mut content, scale) = (Content::new(), sheet.scale * POINTS_PER_PIXEL);
        content.transform([scale, 0.0, 0.0, -scale, 0.0, sheet.size[1] * scale]);
        content.set_line_join(LineJoinStyle::RoundJoin);
        let (groups, letters) = (Vec::new(), BTreeMap::new());
        Self { out, sheet, content, groups, letters, fill: None, line: None }
    }

    fn take_up(&mut self, paint: Paint<'_>) {
        if let Some(fill) = paint.fill.filter(|&fill| self.fill != Some(fill)) {
            let [red, green, blue] = shares(fill);
            self.content.set_fill_rgb(red, green, blue);
            self.fill = Some(fill);
        }
        if let Some(line) = paint.line.filter(|&line| self.line != Some(line)) {
            let [red, green, blue] = shares(line.colour);
            let cap = line.dash.map_or(LineCapStyle::RoundCap, |_| LineCapStyle::ButtCap);
            self.content.set_stroke_rgb(red, green, blue).set_line_width(line.width);
            self.content.set_dash_pattern(line.dash, 0.0).set_line_cap(cap);
            self.line = Some(line);
        }
    }

    fn draw(&mut self, paint: Paint<'_>) {
        match (paint.fill, paint.line) {
            (Some(_), Some(_)) => self.content.fill_even_odd_and_stroke(),
            (Some(_), None) => self.content.fill_even_odd(),
            (None, Some(_)) => self.content.stroke(),
            (None, None) => self.content.end_path(),
        };
    }

    fn set(&mut self, text: Text<'_>, mode: TextRenderingMode) {
        let mut glyphs = Vec::new();
        for letter in text.words.chars() {
            let glyph = font::glyph(letter).unwrap_or(0);
            self.letters
                .insert(glyph, if glyph == 0 { char::REPLACEMENT_CHARACTER } else { letter });
            glyphs.extend(glyph.to_be_bytes());
        }
        let [x, y] = text.origin();
        self.content.begin_text().set_font(FONT_NAME, text.size).set_text_rendering_mode(mode);
        self.content.set_text_matrix([1.0, 0.0, 0.0, -1.0, x, y]).show(Str(&glyphs)).end_text();
    }

    fn end_group(&mut self) {
        if !self.groups.is_empty() {
            self.content.end_marked_content();
        }
    }
}

impl Printer for Pdf<'_> {
    fn begin_group(&mut self, name: &str) -> io::Result<()> {
        self.end_group();
        let resource = group_name(self.groups.len());
        self.content
            .begin_marked_content_with_properties(Name(b"OC"))
            .properties_named(Name(resource.as_bytes()));
        self.groups.push(name.into());
        Ok(())
    }

    fn path(&mut self, runs: &[&[Place]], paint: Paint<'_>) -> io::Result<()> {
        self.take_up(paint);
        for run in runs {
            let Some((&[x, y], rest)) = run.split_first() else { continue };
            self.content.move_to(x, y);
            for &[x, y] in rest {
                self.content.line_to(x, y);
            }
            if paint.fill.is_some() {
                self.content.close_path();
            }
        }
        self.draw(paint);
        Ok(())
    }

    fn circle(&mut self, [x, y]: Place, radius: f32, paint: Paint<'_>) -> io::Result<()> {
        self.take_up(paint);
        self.content.move_to(x + radius, y);
        let [mut dx, mut dy] = [radius, 0.0];
        for _ in 0..4 {
            let [next_x, next_y] = [-dy, dx];
            let first = [x + dx + KAPPA * next_x, y + dy + KAPPA * next_y];
            let second = [x + next_x + KAPPA * dx, y + next_y + KAPPA * dy];
            self.content.cubic_to(first[0], first[1], second[0], second[1], x + next_x, y + next_y);
            [dx, dy] = [next_x, next_y];
        }
        self.draw(paint);
        Ok(())
    }

    fn text(&mut self, text: Text<'_>) -> io::Result<()> {
        let line = text.halo.map(|colour| Line { colour, width: text.halo_width(), dash: None });
        self.take_up(Paint { fill: Some(text.colour), line, title: None });
        if line.is_some() {
            // The halo stands for no text, so that the words are found and copied once.
            self.content
                .begin_marked_content_with_properties(Name(b"Span"))
                .properties()
                .actual_text(TextStr(""));
            self.set(text, TextRenderingMode::Stroke);
            self.content.end_marked_content();
        }
        self.set(text, TextRenderingMode::Fill);
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<bool> {
        self.end_group();
        let Self { out, sheet, content, groups, letters, .. } = *self;
        let mut file = pdf_writer::Pdf::new();
        write_page(&mut file, sheet, &groups, !letters.is_empty());
        file.stream(CONTENT, &deflated(&content.finish())?).filter(Filter::FlateDecode);
        if !letters.is_empty() {
            write_font(&mut file, &letters)?;
        }
        out.write_all(&file.finish())?;
        Ok(!letters.contains_key(&0))
    }
}

fn write_page(file: &mut pdf_writer::Pdf, sheet: Sheet, groups: &[String], has_text: bool) {
    let ids: Vec<Ref> = (FIRST_GROUP..).take(groups.len()).map(Ref::new).collect();
    for (&id, name) in ids.iter().zip(groups) {
        file.indirect(id)
            .dict()
            .pair(Name(b"Type"), Name(b"OCG"))
            .pair(Name(b"Name"), TextStr(name));
    }
    {
        let mut catalogue = file.catalog(CATALOGUE);
        catalogue.pages(PAGES);
        let mut layers = catalogue.insert(Name(b"OCProperties")).dict();
        layers.insert(Name(b"OCGs")).array().items(ids.iter().copied());
        let mut shown = layers.insert(Name(b"D")).dict();
        shown.insert(Name(b"Order")).array().items(ids.iter().rev().copied());
    }
    file.pages(PAGES).kids([PAGE]).count(1);

    let [width, height] = sheet.pixels().map(|side| side * POINTS_PER_PIXEL);
    let mut page = file.page(PAGE);
    page.parent(PAGES).media_box(Rect::new(0.0, 0.0, width, height)).contents(CONTENT);
    let mut resources = page.resources();
    if has_text {
        resources.fonts().pair(FONT_NAME, FONT);
    }
    let mut properties = resources.insert(Name(b"Properties")).dict();
    for (number, &id) in ids.iter().enumerate() {
        properties.pair(Name(group_name(number).as_bytes()), id);
    }
}

fn write_font(file: &mut pdf_writer::Pdf, letters: &BTreeMap<u16, char>) -> io::Result<()> {
    let (name, metrics) = (Name(font::NAME.as_bytes()), font::metrics());
    file.type0_font(FONT)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(GLYPHS)
        .to_unicode(LETTERS);
    {
        let mut glyphs = file.cid_font(GLYPHS);
        glyphs.subtype(CidFontType::Type2).base_font(name).system_info(IDENTITY);
        glyphs.font_descriptor(DESCRIPTOR).cid_to_gid_map_predefined(Name(b"Identity"));
        let mut widths = glyphs.widths();
        for &glyph in letters.keys() {
            widths.consecutive(glyph, [font::advance(glyph)]);
        }
    }
    let bounds = metrics.bounds.unwrap_or_default();
    file.font_descriptor(DESCRIPTOR)
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max))
        .italic_angle(0.0)
        .ascent(metrics.ascent)
        .descent(metrics.descent)
        .cap_height(metrics.cap_height.unwrap_or(metrics.ascent))
        // PDF asks for the width of a stem, which only matters to a viewer that must imitate the font.
        .stem_v(60.0)
        .font_file2(FONT_FILE);
    file.stream(FONT_FILE, &deflated(font::BYTES)?)
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), font::BYTES.len() as i32);

    let mut table = UnicodeCmap::new(Name(b"Letters"), IDENTITY);
    for (&glyph, &letter) in letters {
        table.pair(glyph, letter);
    }
    file.cmap(LETTERS, &table.finish());
    Ok(())
}

//! The page that explains the kernel's words, and the gestures.

use eframe::egui::{
    Align2, Color32, FontId, Painter, Pos2, Role, Sense, Shape, Ui, Vec2, WidgetInfo, vec2,
};

use super::widgets::{glossary, heading};
use crate::app::Tone;
use crate::app::render::colour;

const PICTURE: Vec2 = vec2(190.0, 130.0);

const HALF_EDGES: &str = "Every edge is two half-edges, one leaving each of its ends; mnext goes from one to the \
    other. A vertex without edges has one half-edge, which is its own mate. All else is cycles of half-edges.";

type Illustration = fn(&Sketch<'_>);

const WORDS: [(&str, &str, Illustration); 5] = [
    (
        "Origin",
        "The half-edges that leave one point, counter-clockwise. onext goes to the next: here it is (a b c).",
        origin,
    ),
    (
        "Pane",
        "The half-edges of one walk round a boundary, with their window on the right. pnext goes to the next: here it is (a b c d).",
        pane,
    ),
    (
        "Vertex",
        "A set of origins. In the plane it has one. Where two sheets of a surface are pinched together it has two: here (a b) and (c d).",
        vertex,
    ),
    (
        "Window",
        "A set of panes, which all bound one face. This one has three: its outline, an island, and an isolated vertex. The outside of a map is a window like any other.",
        window,
    ),
    (
        "Splice",
        "osplice(a, b) joins the origins of a and b if they are two, and parts them if they are one. psplice does that to panes. Every operator is made of these, as the timeline shows.",
        splice,
    ),
];

const GESTURES: [(&str, &str); 9] = [
    ("Move a border", "Drag a vertex or an edge. All its faces follow."),
    ("Split an edge", "Click it with the Point tool, or double-click it."),
    ("Cut a face", "Draw across it with the Segment tool."),
    ("Merge faces", "Delete an edge between them; or select them and press M."),
    ("Make an island", "Draw a ring with the Polygon tool, or with the Hole tool for a hole."),
    ("Move a face", "Select it, and then drag it."),
    ("Look round", "Drag with the right button, scroll to zoom, and press F to see all."),
    ("Take back", "Ctrl+Z takes back a corner or a step, and Esc the gesture in hand."),
    ("See half-edges", "Open the topology workbench, and click an edge."),
];

pub fn help(ui: &mut Ui) {
    ui.label(HALF_EDGES);
    for (word, meaning, draw) in WORDS {
        ui.add_space(6.0);
        ui.horizontal_top(|ui| {
            let (response, painter) = ui.allocate_painter(PICTURE, Sense::hover());
            response.widget_info(|| {
                WidgetInfo::labeled(Role::Image, true, format!("A picture of: {word}"))
            });
            painter.rect_filled(response.rect, 6.0, colour(Tone::Paper, ui));
            draw(&Sketch { ui, painter, corner: response.rect.min });
            ui.vertical(|ui| {
                heading(ui, word);
                ui.label(meaning);
            });
        });
    }
    heading(ui, "Gestures");
    glossary(ui, &GESTURES);
}

/// In pixels from its upper left corner.
struct Sketch<'a> {
    ui: &'a Ui,
    painter: Painter,
    corner: Pos2,
}

type Place = [f32; 2];

impl Sketch<'_> {
    fn at(&self, place: Place) -> Pos2 {
        self.corner + Vec2::from(place)
    }

    fn ink(&self, tone: Tone) -> Color32 {
        colour(tone, self.ui)
    }

    fn face(&self, corners: &[Place], fill: Tone) {
        let corners = corners.iter().map(|&corner| self.at(corner)).collect();
        self.painter.add(Shape::convex_polygon(
            corners,
            self.ink(fill),
            (1.0, self.ink(Tone::Ink)),
        ));
    }

    fn dot(&self, place: Place, tone: Tone) {
        self.painter.circle_filled(self.at(place), 4.0, self.ink(tone));
    }

    fn words(&self, at: Pos2, words: &str, tone: Tone) {
        self.painter.text(
            at,
            Align2::CENTER_CENTER,
            words,
            FontId::proportional(13.0),
            self.ink(tone),
        );
    }

    /// An edge, with its half that leaves `from` as an arrow on its right.
    fn half_edge(&self, from: Place, to: Place, name: &str, tone: Tone) {
        let (from, to) = (self.at(from), self.at(to));
        let (along, stroke) = ((to - from).normalized(), (1.8, self.ink(tone)));
        let right = vec2(-along.y, along.x);
        let [start, end] = [0.22, 0.7].map(|share| from.lerp(to, share) + right * 5.0);
        self.painter.line_segment([from, to], (1.0, self.ink(Tone::Ink)));
        self.painter.line(vec![start, end, end - along * 7.0 + right * 4.0], stroke);
        self.words(start.lerp(end, 0.6) + right * 11.0, name, tone);
    }

    fn ring(&self, corners: &[Place], names: &[&str], tone: Tone) {
        for (place, &corner) in corners.iter().enumerate() {
            self.half_edge(
                corner,
                corners[(place + 1) % corners.len()],
                names.get(place).unwrap_or(&""),
                tone,
            );
        }
    }

    fn star(&self, centre: Place, ends: &[(Place, &str)], tone: Tone) {
        for &(end, name) in ends {
            self.half_edge(centre, end, name, tone);
        }
        self.dot(centre, Tone::Ink);
    }
}

fn origin(sketch: &Sketch<'_>) {
    sketch.star(
        [95.0, 70.0],
        &[([175.0, 80.0], "a"), ([70.0, 8.0], "b"), ([30.0, 118.0], "c")],
        Tone::Dual,
    );
}

fn pane(sketch: &Sketch<'_>) {
    let corners = [[25.0, 20.0], [160.0, 12.0], [172.0, 112.0], [18.0, 118.0]];
    sketch.face(&corners, Tone::Tint(1));
    sketch.ring(&corners, &["a", "b", "c", "d"], Tone::Primal);
}

fn vertex(sketch: &Sketch<'_>) {
    let tip = [95.0, 65.0];
    for (x, [upper, lower], tone) in
        [(22.0, ["a", "b"], Tone::Dual), (168.0, ["c", "d"], Tone::Accent)]
    {
        // Two cones, tip to tip.
        let ends = [[x, 18.0], [x, 112.0]];
        sketch.painter.add(Shape::convex_polygon(
            [tip, ends[0], ends[1]].map(|it| sketch.at(it)).into(),
            sketch.ink(Tone::Tint(1)),
            (0.0, Color32::TRANSPARENT),
        ));
        let (centre, radii) = (sketch.at([x, 65.0]), vec2(11.0, 47.0));
        sketch.painter.add(Shape::ellipse_filled(centre, radii, sketch.ink(Tone::Paper)));
        sketch.painter.add(Shape::ellipse_stroke(centre, radii, (1.0, sketch.ink(Tone::Ink))));
        sketch.star(tip, &[(ends[0], upper), (ends[1], lower)], tone);
    }
}

fn window(sketch: &Sketch<'_>) {
    let outline = [[10.0, 10.0], [180.0, 10.0], [180.0, 120.0], [10.0, 120.0]];
    let island = [[75.0, 35.0], [40.0, 92.0], [110.0, 92.0]];
    sketch.face(&outline, Tone::Tint(1));
    sketch.face(&island, Tone::Paper);
    sketch.ring(&outline, &[], Tone::Primal);
    sketch.ring(&island, &[], Tone::Dual);
    sketch.dot([142.0, 60.0], Tone::Accent);
}

fn splice(sketch: &Sketch<'_>) {
    for (y, gap) in [(34.0, 12.0), (98.0, 0.0)] {
        sketch.star(
            [95.0 - gap, y],
            &[([20.0, y - 16.0], "a"), ([20.0, y + 22.0], "")],
            Tone::Dual,
        );
        sketch.star(
            [95.0 + gap, y],
            &[([170.0, y + 16.0], "b"), ([170.0, y - 22.0], "")],
            Tone::Accent,
        );
    }
    sketch.words(sketch.at([95.0, 66.0]), "osplice(a, b)", Tone::Ink);
}

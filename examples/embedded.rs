//! Panework's canvas as one widget of another eframe program.

use panework::app::{Canvas, Document, Failure, Tool, built_in, eframe, egui};

struct Host {
    canvas: Canvas,
}

impl eframe::App for Host {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        egui::Panel::left("host").show(ui, |ui| {
            ui.heading("Radio masts");
            ui.label(format!("{} so far. Click to add one.", self.canvas.document().point_count()));
            for (button, view) in
                [("Coverage", "Delaunay and Voronoi"), ("Cabling", "Steiner tree")]
            {
                if ui.button(button).clicked() {
                    self.canvas.set_view(view);
                }
            }
            if ui.button("Undo").clicked() {
                self.canvas.undo();
            }
        });
        egui::CentralPanel::no_frame().show(ui, |ui| self.canvas.show(ui));
    }
}

fn main() -> Result<(), Failure> {
    let mut canvas = Canvas::new(
        Document::of_points([[0.0, 0.0], [9.0, 1.0], [4.0, 7.0], [5.0, 3.0]])?,
        built_in(),
    );
    canvas.set_tool(Tool::Point);
    let host = Box::new(Host { canvas });
    Ok(eframe::run_native("Host", eframe::NativeOptions::default(), Box::new(|_| Ok(host)))
        .map_err(|error| error.to_string())?)
}

//! The row of tools.

use eframe::egui::Ui;

use super::icons;
use crate::app::tools::About;
use crate::app::{Canvas, Tool};

fn icon(tool: Tool) -> icons::Icon {
    match tool {
        Tool::Select => icons::SELECT,
        Tool::Point => icons::POINT,
        Tool::Segment => icons::SEGMENT,
        Tool::Polygon => icons::POLYGON,
        Tool::Hole => icons::HOLE,
        Tool::Pan => icons::PAN,
    }
}

pub fn toolbar(ui: &mut Ui, canvas: &mut Canvas, shows_table: &mut bool) {
    ui.spacing_mut().item_spacing.x = 2.0;
    let can_edit = !canvas.panel.takes_canvas;
    for tool in Tool::ALL {
        let About { name, key, hint } = tool.about();
        let (name, is_in_hand) =
            (format!("{name} ({})", key.name()), canvas.tool == tool && canvas.own_tool.is_none());
        if icon(tool)
            .button(&name)
            .on(is_in_hand && can_edit)
            .enabled(can_edit)
            .show(ui)
            .on_hover_text(hint)
            .clicked()
        {
            canvas.set_tool(tool);
        }
    }
    if icons::FIT.button("Fit (F)").show(ui).on_hover_text("Bring everything into view.").clicked()
    {
        canvas.fit();
    }

    ui.separator();
    if icons::UNDO
        .button("Undo the last step")
        .enabled(canvas.history.can_step(false))
        .show(ui)
        .clicked()
    {
        canvas.undo();
    }
    if icons::REDO
        .button("Redo the last step")
        .enabled(canvas.history.can_step(true))
        .show(ui)
        .clicked()
    {
        canvas.redo();
    }
    if icons::MERGE
        .button("Merge the selected faces (M)")
        .enabled(canvas.can_merge())
        .show(ui)
        .clicked()
    {
        canvas.merge();
    }
    if icons::BIN
        .button("Delete what is selected")
        .enabled(!canvas.selection.is_empty())
        .show(ui)
        .clicked()
    {
        canvas.delete();
    }

    ui.separator();
    ui.weak("Snap ");
    let snap = &mut canvas.snap;
    for (is_on, icon, name) in [
        (&mut snap.vertex, icons::VERTEX, "Snap to vertices"),
        (&mut snap.edge, icons::EDGE, "Snap to edges"),
        (&mut snap.crossing, icons::CROSSING, "Snap to crossings"),
        (&mut snap.grid, icons::GRID, "Snap to a grid"),
    ] {
        *is_on ^= icon.button(name).on(*is_on).enabled(can_edit).show(ui).clicked();
    }

    ui.separator();
    *shows_table ^= icons::TABLE.button("Attribute table").on(*shows_table).show(ui).clicked();
}

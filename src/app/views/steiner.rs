//! The Steiner tree view.

use super::{Replay, STEINER, short};
use crate::app::{Construction, Failure, Input, Panel, Pen, Toggle, Tone};
use crate::formats::Figure;
use crate::geometry::{Bounds, Point};
use crate::steiner::{Progress, Role, Solver, Tree, spanning_tree};

const TREE: Toggle = Toggle::new("Tree", true);
const SPANNING: Toggle = Toggle::new("Spanning tree", false);
const HANAN: Toggle = Toggle::new("Hanan grid", false);
const EXACT: Toggle = Toggle::new("Prove optimal", false);

#[derive(Debug, Default)]
pub struct Wires {
    /// With the revision and the exactness that it was solved for, since that may have taken long.
    tree: Option<(Tree, (u64, bool))>,
    spanning: Vec<[Point; 2]>,
    replay: Replay,
}

impl Construction for Wires {
    fn name(&self) -> &'static str {
        STEINER
    }

    fn build(&mut self, input: &Input<'_>) -> Result<(), Failure> {
        let (document, exact) = (input.document(), input.is_on(EXACT));
        let report = |progress: Progress| {
            input.report(format!(
                "length {}, at least {}",
                short(progress.length),
                short(progress.lower_bound)
            ))
        };
        let solver = Solver::new()
            .with_exact(exact)
            .with_cancel_flag(input.cancel_flag())
            .with_progress(&report);
        if self.tree.as_ref().is_none_or(|solved| solved.1 != (document.revision, exact)) {
            self.tree = Some((solver.solve(document.points())?, (document.revision, exact)));
            self.spanning = spanning_tree(document.points())?;
        }
        self.replay.seek(input, || {
            Ok(solver.with_journal(true).solve(document.points())?.subdivision().clone())
        })
    }

    fn paint(&self, input: &Input<'_>, pen: &mut Pen) {
        let Some((tree, _)) = self.tree.as_ref().filter(|_| !self.replay.paint(pen)) else {
            return;
        };
        let [min, max] = Bounds::extremes(input.document().points()).unwrap_or_default();
        let radius = pen.dot_size(input.document().points());
        for p in input.document().points().take_while(|_| input.is_on(HANAN)) {
            pen.line([Point::new(min.x, p.y), Point::new(max.x, p.y)], Tone::Faint, 0.6);
            pen.line([Point::new(p.x, min.y), Point::new(p.x, max.y)], Tone::Faint, 0.6);
        }
        self.spanning
            .iter()
            .take_while(|_| input.is_on(SPANNING))
            .for_each(|&ends| pen.dashes(ends, Tone::Dual, 1.2));
        if input.is_on(TREE) {
            let plane = tree.subdivision();
            tree.segments().for_each(|ends| pen.line(ends, Tone::Primal, (radius * 0.7).max(1.0)));
            let junctions = plane
                .map()
                .vertices()
                .filter(|&vertex| tree.role(vertex) == Ok(Role::SteinerPoint));
            junctions
                .flat_map(|vertex| plane.point(vertex))
                .for_each(|point| pen.dot(point, Tone::Dual, radius));
        }
    }

    fn describe(&self, _: &Input<'_>, panel: &mut Panel) {
        panel.heading("Show");
        [TREE, SPANNING, HANAN].into_iter().for_each(|toggle| panel.toggle(toggle));
        panel.heading("Build");
        panel.toggle(EXACT);
        self.replay.describe(panel);
        let Some((tree, _)) = &self.tree else { return };
        let percent_below =
            |part: f64, whole: f64| if whole > 0.0 { 100.0 * (1.0 - part / whole) } else { 0.0 };
        panel.heading("Figures");
        panel.fact("Terminals", tree.terminal_count());
        panel.fact("Length", short(tree.length()));
        panel.fact("Spanning length", short(tree.spanning_length()));
        panel.fact(
            "Saving",
            format!("{:.2}%", percent_below(tree.length(), tree.spanning_length())),
        );
        let gap = percent_below(tree.lower_bound(), tree.length());
        panel.fact(
            "Optimal",
            if tree.is_optimal() {
                "proved".into()
            } else {
                format!("not proved; gap at most {gap:.3}%")
            },
        );
    }

    fn figure(&mut self, _: &Input<'_>) -> Result<Option<Figure<'_>>, Failure> {
        Ok(self.tree.as_ref().map(|(tree, _)| Figure::of_trees([(tree, None)])))
    }
}

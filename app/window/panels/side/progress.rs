//! How far the robots have come at the cursor, and which of the paper's invariants the run breaks.

use egui::{RichText, Ui};
use engine::checks::Checks;
use engine::model::Goal;
use engine::run::Violations;

use crate::window::look::typeset;
use crate::window::look::widgets::{self, section};
use crate::window::panels::Scene;
use crate::window::panels::ring::Evidence;
use crate::window::state::Playing;
use crate::wording::checks::Check;
use crate::wording::{Statement, Tone, number};

/// Returns the quantity that the pointer is on.
pub fn show(ui: &mut Ui, scene: &mut Scene) -> Option<Evidence> {
    let now = scene.state.playback.now.as_ref().filter(|_| scene.state.scenario().goal == Goal::Gather)?;
    section(ui, "At the cursor");
    let pointed = at_the_cursor(ui, &now.picture.checks);
    section(ui, "In this run");
    monitors(ui, scene);
    pointed.map(Evidence::Now)
}

fn at_the_cursor(ui: &mut Ui, checks: &Checks) -> Option<Check> {
    let quantities = [
        ("Span M", checks.m(), Check::SpanParity, "The nodes from one border to the other, ends included."),
        ("Occupied O", Some(checks.o), Check::OccupiedParity, "The nodes that have a robot."),
        (
            "Distance D",
            checks.m().map(|m| m - 1),
            Check::Borders,
            "The distance between the borders, M − 1. A mega-cycle of Algorithm 1 ends when it falls.",
        ),
        (
            "Inner #O_W",
            Some(checks.white_inner_nodes),
            Check::Connected,
            "The nodes with a White robot, borders left out. A mega-cycle of Algorithm 2 ends when it falls.",
        ),
    ];
    let mut pointed = None;
    ui.columns(quantities.len(), |columns| {
        for (ui, (name, value, check, help)) in columns.iter_mut().zip(quantities) {
            let tile = ui.vertical_centered(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.label(RichText::new(value.map_or("–".into(), number)).heading());
                ui.add(
                    egui::Label::new(typeset(
                        name,
                        egui::FontId::proportional(10.5),
                        ui.visuals().weak_text_color(),
                    ))
                    .extend(),
                );
            });
            pointed = pointed.or(tile.response.on_hover_text(help).contains_pointer().then_some(check));
        }
    });
    let symmetry = checks.symmetry;
    let (tone, heading, check) = match (symmetry.edge_axis(), symmetry.period, symmetry.axis) {
        (Some(_), ..) => (Tone::Obstacle, "The ring has edge-view symmetry now", Check::Mirror),
        (_, Some(_), _) => (Tone::Obstacle, "The ring is periodic now", Check::Rotation),
        (.., Some(_)) => (Tone::Neutral, "The ring is mirrored through a node now", Check::Mirror),
        _ => (Tone::Neutral, "The ring has no symmetry now", Check::Mirror),
    };
    widgets::row(ui, &Statement::new(tone, heading, "")).contains_pointer().then_some(check).or(pointed)
}

fn monitors(ui: &mut Ui, scene: &mut Scene) {
    let Some(Violations { non_border_acts, disconnected, incautious_move, .. }) =
        scene.state.playback.session.analysis().map(|analysis| analysis.violations)
    else {
        widgets::hint(ui, "They follow when the run is recorded.");
        return;
    };
    for (invariant, violation) in [
        ("Only borders act", non_border_acts),
        ("Visibility stays connected", disconnected),
        ("Moves go toward robots in view", incautious_move),
    ] {
        widgets::marked(ui, if violation.is_some() { Tone::Bad } else { Tone::Good }, |ui| {
            widgets::prose(ui, invariant);
            if let Some(time) = violation {
                let link = ui.link(RichText::new(format!("First broken at event {}", number(time))).small());
                scene.offer(link.clicked().then_some(Playing::Seek(time)));
            }
        });
    }
}

//! The verdict on the start, each check behind it, and how things stand at the cursor.

use egui::{RichText, Ui};
use engine::checks::Checks;
use engine::run::Violations;
use engine::verify::Answer;

use super::verify;
use crate::scenario::AlgorithmChoice;
use crate::window::look::widgets::{self, section};
use crate::window::panels::Scene;
use crate::window::panels::ring::Evidence;
use crate::window::state::{Action, Command, Setting};
use crate::wording::checks::{Check, algorithm_name};
use crate::wording::{Statement, Tone, number};

fn definition(check: Check) -> &'static str {
    match check {
        Check::Mirror => {
            "A mirror axis that cuts two edges gives every robot a twin with the same view. If it cuts \
             only the span's middle edge, robots could meet in the hole, but cautious ones never go there."
        }
        Check::Rotation => {
            "A start is periodic if a rotation maps it to itself. Robots one period apart have the same view."
        }
        Check::Connected => {
            "Holes of φ or more empty nodes cut the robots into groups that cannot see each other. H_init \
             is the largest distance between neighbors in the span."
        }
        Check::Borders => {
            "With exactly one hole of φ or more nodes, the robots at its two ends are the borders. H_max \
             is the longest hole."
        }
        Check::SpanParity => "The span runs from one border to the other. M counts its nodes, ends included.",
        Check::OccupiedParity => "O counts the nodes that have a robot.",
        Check::Colors => "The paper's algorithms begin with every light White.",
        Check::Algorithm => "Whether a theorem says that the chosen algorithm gathers this start.",
    }
}

pub fn show(ui: &mut Ui, scene: &mut Scene) -> Option<Evidence> {
    let (subject, mut evidence) = (scene.state.subject(), None);
    widgets::card(ui, &subject.verdict(), |ui| {
        if subject.is_about_symmetry() {
            let may_fail = scene
                .state
                .searches
                .verification
                .latest()
                .is_none_or(|report| report.answer != Answer::Gathers);
            if may_fail
                && scene.state.preview.is_none()
                && scene.state.session.recording().is_some_and(|recording| recording.gathered_at().is_some())
            {
                widgets::hint(
                    ui,
                    "The run on show does gather. But an algorithm must win under every schedule, and the \
                     adversary need not pick this one.",
                );
            }
            scene.trigger(ui, Action::ShowSymmetry, egui::Button::new("Show me"));
        }
        if let Some(better) = subject.better_algorithm().filter(|_| subject.builtin.is_some()) {
            let label = format!("Switch to {}", algorithm_name(Some(better)));
            scene.command_button(ui, &label, || Setting::Algorithm(AlgorithmChoice::Builtin(better)).into());
        }
    });
    verify::summary(ui, scene);
    if subject.checks.o > 0 {
        section(ui, "The start");
    }
    for (check, statement) in subject.rows() {
        if widgets::row(ui, &statement).on_hover_text(definition(check)).contains_pointer() {
            evidence = Some(Evidence::Start(check));
        }
    }
    for note in subject.notes() {
        widgets::marked(ui, Tone::Neutral, |ui| drop(widgets::hint(ui, note)));
    }
    if let Some(now) = &scene.state.now {
        section(ui, "At the cursor");
        evidence = at_the_cursor(ui, &now.picture.checks).map(Evidence::Now).or(evidence);
        section(ui, "Invariants of this run");
        monitors(ui, scene);
    }
    evidence
}

fn at_the_cursor(ui: &mut Ui, checks: &Checks) -> Option<Check> {
    let quantities = [
        ("Span M", checks.m(), Check::SpanParity, definition(Check::SpanParity)),
        ("Occupied O", Some(checks.o), Check::OccupiedParity, definition(Check::OccupiedParity)),
        (
            "Distance D",
            checks.m().map(|m| m - 1),
            Check::Borders,
            "The distance between the borders, M − 1. A mega-cycle of Algorithm 1 ends when it falls.",
        ),
        (
            "White #O_W",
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
                ui.add(egui::Label::new(RichText::new(name).size(10.5).weak()).extend());
            });
            pointed = pointed.or(tile.response.on_hover_text(help).contains_pointer().then_some(check));
        }
    });
    let symmetry = checks.symmetry;
    let (tone, heading, check) = match (symmetry.edge_axis(), symmetry.period, symmetry.axis) {
        (Some(_), ..) => (Tone::Bad, "Edge-view symmetric now", Check::Mirror),
        (_, Some(_), _) => (Tone::Bad, "Periodic now", Check::Rotation),
        (.., Some(_)) => (Tone::Neutral, "A mirror through a node now", Check::Mirror),
        _ => (Tone::Neutral, "No symmetry now", Check::Mirror),
    };
    widgets::row(ui, &Statement::new(tone, heading, "")).contains_pointer().then_some(check).or(pointed)
}

fn monitors(ui: &mut Ui, scene: &mut Scene) {
    let Some(Violations { non_border_acts, disconnected, incautious_move, .. }) =
        scene.state.session.analysis().map(|analysis| analysis.violations)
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
            ui.label(invariant);
            if let Some(time) = violation {
                let link = ui.link(RichText::new(format!("First broken at time {}", number(time))).small());
                scene.offer(link.clicked().then_some(Command::Seek(time)));
            }
        });
    }
}

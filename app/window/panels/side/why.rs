//! Why the run fails, what the paper says of the start, and how things stand at the cursor.

use egui::{CollapsingHeader, RichText, Ui};
use engine::checks::Checks;
use engine::run::Violations;

use crate::figures::marks::is_doomed_by_symmetry;
use crate::scenario::AlgorithmChoice;
use crate::window::look::widgets::{self, section};
use crate::window::look::{strong_font, typeset};
use crate::window::panels::Scene;
use crate::window::panels::ring::Evidence;
use crate::window::state::{Action, Playing, Search, Setting};
use crate::wording::checks::{Check, algorithm_name};
use crate::wording::{Statement, Tone, number};
use engine::model::Goal;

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
    if subject.checks.o == 0 {
        return None;
    }
    explanation(ui, scene);
    if subject.checks.model.goal != Goal::Gather {
        widgets::hint(ui, subject.verdict().to_string());
        return None;
    }
    section(ui, "What the paper says of this start");
    let verdict = subject.verdict();
    ui.label(widgets::strong(verdict.heading));
    ui.label(verdict.reason);
    if is_doomed_by_symmetry(subject.checks) {
        scene.trigger(ui, Action::ShowSymmetry, egui::Button::new("Show me"));
    }
    if let Some(better) = subject.better_algorithm().filter(|_| subject.builtin.is_some()) {
        let label = format!("Switch to {}", algorithm_name(Some(better)));
        scene.command_button(ui, &label, || Setting::Algorithm(AlgorithmChoice::Builtin(better)));
    }
    ui.add_space(4.0);
    CollapsingHeader::new("The paper's checks").show_unindented(ui, |ui| {
        for (check, statement) in subject.rows() {
            if widgets::row(ui, &statement)
                .on_hover_text(widgets::notation(ui, definition(check)))
                .contains_pointer()
            {
                evidence = Some(Evidence::Start(check));
            }
        }
        for note in subject.notes() {
            widgets::marked(ui, Tone::Neutral, |ui| drop(widgets::hint(ui, note)));
        }
    });
    if let Some(now) = &scene.state.playback.now {
        CollapsingHeader::new("Quantities and invariants").show_unindented(ui, |ui| {
            section(ui, "At the cursor");
            evidence = at_the_cursor(ui, &now.picture.checks).map(Evidence::Now).or(evidence);
            section(ui, "In this run");
            monitors(ui, scene);
        });
    }
    evidence
}

/// Each sentence is a link to its event.
fn explanation(ui: &mut Ui, scene: &mut Scene) {
    let (state, playback) = (scene.state, &scene.state.playback);
    let Some(run) = playback.session.run.latest().filter(|run| {
        !run.explanation.is_empty() && playback.preview.is_none() && playback.session.rule_error.is_none()
    }) else {
        return;
    };
    section(ui, "Why this run fails");
    for clue in &run.explanation {
        let mut text =
            typeset(&format!("Event {}. ", number(clue.time)), strong_font(13.0), scene.ink.accent);
        let rest = widgets::notation(ui, &clue.text);
        rest.sections.iter().for_each(|piece| {
            text.append(
                &rest.text[piece.byte_range.start.0..piece.byte_range.end.0],
                0.0,
                piece.format.clone(),
            )
        });
        let link = egui::Button::selectable(state.time() == clue.time, text)
            .wrap()
            .right_text("")
            .min_size(egui::vec2(ui.available_width(), 0.0));
        if ui.add(link).on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
            scene.send(Playing::Seek(clue.time));
            scene.send(Playing::Point(clue.robot));
        }
    }
    if !scene.progress(ui, Search::Failures) && state.allows(Action::Another) {
        scene.button(ui, Action::Another);
    }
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
        (Some(_), ..) => (Tone::Bad, "Edge-view symmetric now", Check::Mirror),
        (_, Some(_), _) => (Tone::Bad, "Periodic now", Check::Rotation),
        (.., Some(_)) => (Tone::Neutral, "A mirror through a node now", Check::Mirror),
        _ => (Tone::Neutral, "No symmetry now", Check::Mirror),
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
            ui.label(invariant);
            if let Some(time) = violation {
                let link = ui.link(RichText::new(format!("First broken at time {}", number(time))).small());
                scene.offer(link.clicked().then_some(Playing::Seek(time)));
            }
        });
    }
}

//! Why the selected robot does what it does.

use egui::{Button, RichText, Sides, Ui};
use engine::model::{CountedView, Direction};
use engine::rules::Algorithm;
use engine::run::{Event, Robot};

use crate::figures::sighting::Sighting;
use crate::window::look::widgets::{self, hint, section, strong};
use crate::window::panels::{Scene, next_phase, strips};
use crate::window::state::{Action, Playing, Show, Switch};
use crate::wording::{self, abridged, color_name, direction_name, number, results};

fn heading(index: usize, robot: &Robot) -> RichText {
    strong(format!("Robot {index}, {}, on node {}", color_name(robot.color), robot.node))
}

pub fn folded(ui: &mut Ui, scene: &mut Scene) {
    let Some((index, robot)) = scene.state.playback.selected_robot() else { return };
    Sides::new().show(
        ui,
        |ui| ui.label(heading(index, robot)),
        |ui| {
            scene
                .command_button(ui, "Inspect", || Show::Toggle(Switch::InspectorAtStart))
                .on_hover_text("Show its view, and the rule that decides")
        },
    );
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let (Some((index, robot)), Some(now), Some(recording)) =
        (state.playback.selected_robot(), &state.playback.now, state.playback.session.recording())
    else {
        return;
    };
    let algorithm = recording.setup().algorithm();

    Sides::new().show(
        ui,
        |ui| ui.label(heading(index, robot)),
        |ui| {
            let close = scene.trigger(ui, Action::Deselect, Button::new("×").frame_when_inactive(false));
            if close.accessible_name("Close the inspector").clicked()
                && state.view.is_on(Switch::InspectorAtStart)
            {
                scene.send(Show::Toggle(Switch::InspectorAtStart));
            }
        },
    );
    let ended = state.playback.action_of(index).filter(|_| robot.pending.is_none());
    widgets::prose(
        ui,
        &match ended {
            Some(event) => ended_cycle(&event, algorithm),
            None => situation(robot, algorithm),
        },
    );
    if robot.has_crashed {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        next_phase::buttons(ui, scene);
        if !robot.can_act() {
            scene.button(ui, Action::MakeRule);
        }
    });

    // The sentence on the event speaks of the cycle that has just ended, so that comes before the next.
    if ended.is_some() {
        let before = now.moment_before(recording);
        if let Some(sighting) = Sighting::of(recording, before, index) {
            views(ui, scene, &before.robots()[index], &sighting, "What was there when it acted");
            deciding_rule(ui, algorithm, &sighting.seen, "The rule that decided");
        }
        ui.separator();
        section(ui, "Its next cycle");
        widgets::prose(ui, &situation(robot, algorithm));
    }
    let Some(sighting) = Sighting::of(recording, &now.moment, index) else { return };
    views(ui, scene, robot, &sighting, "What is there now");
    deciding_rule(ui, algorithm, &sighting.seen, "The rule that decides");
    other_rules(ui, algorithm, &sighting.seen, |position| sighting.nodes[position]);
}

/// The view that `robot` acts on. If that is outdated, the true one follows under the heading `truth`.
fn views(ui: &mut Ui, scene: &mut Scene, robot: &Robot, sighting: &Sighting, truth: &str) {
    let Some(recording) = scene.state.playback.session.recording() else { return };
    let algorithm = recording.setup().algorithm();
    if let Some(pending) = robot.pending {
        ui.horizontal(|ui| {
            section(ui, "What it saw");
            let link = ui.link(
                RichText::new(format!("Go to that Look, event {}", number(pending.looked_at + 1))).small(),
            );
            scene.offer(link.clicked().then_some(Playing::Seek(pending.looked_at + 1)));
        });
    } else {
        section(ui, "What it sees");
    }
    strips::sighting(ui, sighting, &sighting.seen, algorithm);
    if sighting.is_outdated() {
        section(ui, truth);
        strips::sighting(ui, sighting, &sighting.now, algorithm);
    }
}

fn ended_cycle(event: &Event, algorithm: &Algorithm) -> String {
    format!(
        "It has just ended a cycle with its {}, by {}{}.",
        results::phase_name(event.phase),
        wording::rules::label(algorithm, event.rule),
        if event.outdated { ", although its view was outdated" } else { "" }
    )
}

fn situation(robot: &Robot, algorithm: &Algorithm) -> String {
    let label = |rule: usize| abridged(algorithm.rules().list()[rule].label(), 40);
    let intention = |color, way| results::intention(Some(color).filter(|&color| color != robot.color), way);
    match (robot.pending, robot.decision) {
        _ if robot.has_crashed => {
            "It has crashed, and never acts again. To the others it looks like any robot.".into()
        }
        (Some(pending), _) => {
            let plan = intention(pending.color, pending.direction.map(direction_name));
            format!(
                "It has looked, and by {} it will {plan}{}.",
                label(pending.rule),
                if pending.outdated { ", although its view is outdated" } else { "" }
            )
        }
        (None, Some(decision)) if decision.acts => {
            format!(
                "It is idle. If it looks now, {} tells it to {}.",
                label(decision.rule),
                wording::rules::plan(&decision, robot.color)
            )
        }
        (None, Some(decision)) => {
            format!("It is disabled: {} decides, and changes nothing.", label(decision.rule))
        }
        (None, None) => "It is disabled: no rule matches its view.".into(),
    }
}

fn deciding_rule(ui: &mut Ui, algorithm: &Algorithm, view: &CountedView, heading: &str) {
    let Some(decision) = algorithm.decide_counted(view) else { return };
    let rule = decision.rule;
    let fit = &algorithm.explain_counted(view)[rule];
    let way = if fit.mirrored { Direction::Counterclockwise } else { Direction::Clockwise };
    section(ui, heading);
    let label = wording::rules::label_of_copy(algorithm, rule, fit);
    let action = wording::rules::action(algorithm, rule);
    ui.label(format!("{label} :: {action}, which here is to {}.", wording::rules::plan(&decision, view.own)));
    strips::guard(ui, algorithm, rule, Some((view, fit)));
    hint(ui, format!("Its guard matches with the view read {}.", direction_name(way)));
}

fn other_rules(ui: &mut Ui, algorithm: &Algorithm, view: &CountedView, node: impl Fn(usize) -> usize) {
    let fits = algorithm.explain_counted(view);
    let deciding = algorithm.decide_counted(view).map(|decision| decision.rule);
    let list = algorithm.rules().list();
    // The near misses come first.
    let mut others: Vec<usize> =
        (0..fits.len()).filter(|&rule| Some(rule) != deciding && algorithm.is_in_force(rule)).collect();
    others.sort_by_cached_key(|&rule| {
        (!list[rule].has_action(), wording::rules::distance(algorithm, rule, &fits[rule]))
    });
    if !others.is_empty() {
        section(ui, if deciding.is_some() { "The other rules" } else { "Where each rule fails" });
    }
    ui.spacing_mut().interact_size.y = 16.0;
    ui.spacing_mut().item_spacing.y = 0.0;
    for &rule in &others[widgets::page(ui, "other rules", others.len(), 40, None)] {
        let standing = fits[rule].fails_at.map_or("matches too, but comes later".into(), |position| {
            format!("fails at node {}", node(position))
        });
        let copy = fits[rule].k.map(|k| format!(", with k = {k}")).unwrap_or_default();
        let row =
            egui::CollapsingHeader::new(format!("{} {standing}{copy}", abridged(list[rule].label(), 20)))
                .id_salt(rule);
        row.show_unindented(ui, |ui| strips::guard(ui, algorithm, rule, Some((view, &fits[rule]))));
    }
}

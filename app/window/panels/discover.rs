//! The search for an algorithm: its question, its course, and its answer.

use std::sync::Arc;
use std::time::Duration;

use egui::{ComboBox, Frame, Grid, Margin, RichText, Role, ScrollArea, Sense, Ui, vec2};
use engine::classes::{Class, StartSet};
use engine::discover::{Actors, Discovery, Outcome, Scope};
use engine::limits;
use engine::model::{Ring, Timing};
use engine::run::Recording;

use super::{Scene, notice};
use crate::figures::drawing::Drawing;
use crate::figures::ring;
use crate::figures::ring_layout::{Distance, RingLayout};
use crate::figures::token::Tokens;
use crate::scenario::Keyword;
use crate::window::look::widgets::{self, hint, number_field, pick, section};
use crate::window::look::{GAP, paint};
use crate::window::state::searches::{Aim, Argument, DiscoveryOptions, DiscoveryRun, Soundness};
use crate::window::state::{
    Action, FileCommand, FoundRun, Middle, Purpose, SearchKind, SearchSettings, Searching, Show,
};
use crate::wording::{self, Statement, Tone, abridged, count, discovery, sentence};

/// A failure plays for about this long, and then rests before the next.
const PLAYS_FOR: f64 = 2.5;
const RESTS_FOR: f64 = 0.8;

#[derive(Default)]
pub struct DiscoverView {
    /// The failure that is playing, and since when.
    playing: Option<(Arc<Recording>, f64)>,
}

impl DiscoverView {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let foot = ui.available_rect_before_wrap().bottom();
        let job = &scene.state.searches.discovery;
        Frame::new().inner_margin(Margin::symmetric(12, 4)).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match job.latest() {
                Some(search) if job.is_running() => self.course(ui, scene, search),
                latest => {
                    self.playing = None;
                    certificate(ui, scene);
                    if let Some(refusal) = latest.and_then(|search| search.refusal.as_ref()) {
                        widgets::problem(ui, sentence(refusal));
                    }
                    if let Some((search, outcome)) =
                        latest.and_then(|search| Some((search, search.outcome.as_ref()?)))
                    {
                        answer(ui, scene, search, outcome);
                        ui.add_space(GAP);
                    }
                    if let Some(search) = latest
                        && let Some(argument) = &search.argument
                    {
                        answer_by_argument(ui, scene, search, argument);
                        ui.add_space(GAP);
                    }
                    if scene.state.offers(Action::Discover) {
                        question(ui, scene);
                    }
                }
            })
        });
        notice::show(ui, scene, foot);
    }

    fn course(&mut self, ui: &mut Ui, scene: &mut Scene, search: &DiscoveryRun) {
        let scope = search.question.scope;
        let goal = if search.aim == Aim::Fix { "a fix" } else { "an algorithm" };
        ui.label(widgets::strong(format!("Looking for {goal} with {}", count(scope.colors, "color"))));
        hint(ui, format!("It must gather {}.", discovery::starts(&search.question)));
        attempts(ui, search);
        let status = format!(
            "{}, {} in use, {} s",
            count(search.proposals, "proposal"),
            count(search.starts, "start"),
            scene.state.searches.discovery_began.elapsed().as_secs()
        );
        scene.cancellable(ui, SearchKind::Discovery, &status);
        let now = ui.input(|input| input.time);
        self.playing.take_if(|playing| now - playing.1 > PLAYS_FOR + RESTS_FOR);
        self.playing = self.playing.take().or(search.sample.clone().map(|sample| (sample, now)));
        let Some((run, since)) = &self.playing else { return };
        let moment = run.moment(((now - since) / PLAYS_FOR * run.len() as f64) as usize);
        let (area, response) = ui.allocate_exact_size(
            vec2(ui.available_width(), (ui.available_height() - 26.0).max(150.0)),
            Sense::hover(),
        );
        widgets::name(&response, Role::Canvas, || "How the latest proposal fails".into());
        let layout = RingLayout::fit(area, run.setup().ring().nodes(), 3.0, Distance::Near);
        let mut drawing = Drawing::default();
        ring::draw_track(&mut drawing, scene.ink, &layout);
        ring::draw_node_numbers(&mut drawing, scene.ink, &layout);
        for token in Tokens::of_moment(&moment, None).iter() {
            token.draw(&mut drawing, scene.ink, &layout, token.node as f64, token.level as f32);
        }
        paint(&ui.painter_at(area), &drawing);
        let end = if moment.time() < run.len() {
            "…".into()
        } else {
            format!(": {}", wording::results::outcome(run).heading.to_lowercase())
        };
        ui.vertical_centered(|ui| {
            hint(ui, format!("How a recent proposal fails on “{}”{end}", run.setup().ring()))
        });
        ui.ctx().request_repaint_after(Duration::from_millis(80));
    }
}

fn question(ui: &mut Ui, scene: &mut Scene) {
    let settings = scene.state.searches.settings;
    let scenario = scene.state.scenario();
    let mut options = settings.discovery_options;
    section(ui, "Is there a cautious algorithm?");
    hint(
        ui,
        format!(
            "At φ = {} under {}, as the start panel has it.",
            scenario.phi,
            wording::scope::model(scenario.model())
        ),
    );
    Grid::new("question").num_columns(2).show(ui, |ui| {
        ui.label("For starts with");
        options.class = starts_picker(ui, scene, options);
        ui.end_row();
        ui.label("Colors, at most");
        options.colors =
            number_field(ui, "Most colors", options.colors, 1..=limits::COLORS).unwrap_or(options.colors);
        ui.end_row();
        ui.label("Who acts")
            .on_hover_text("Only rules in which borders alone act can be proved for every ring.");
        options.actors = pick(ui, "Who acts", &options.actors, 130.0).unwrap_or(options.actors);
        ui.end_row();
        ui.label("Sight").on_hover_text(
            "Near is the next node, and whether anybody is beyond it. It is searched far sooner.",
        );
        options.sight = pick(ui, "Sight", &options.sight, 130.0).unwrap_or(options.sight);
        ui.end_row();
        ui.label("Seed").on_hover_text("The same seed gives the same answer.");
        options.seed = number_field(ui, "Seed of the search", options.seed as usize, 0..=1 << 30)
            .map_or(options.seed, |seed| seed as u64);
        ui.end_row();
    });
    ui.checkbox(&mut options.stays_close, "Stay close to the rules that run");
    scene.offer(
        (options != settings.discovery_options)
            .then_some(Searching::Configure(SearchSettings { discovery_options: options, ..settings })),
    );
    scene.command_button(ui, "Search", || Searching::Start(SearchKind::Discovery));
    let class = options.starts(scenario).class();
    if class.is_none() {
        hint(ui, "No proof covers this set, so the search keeps to the bounds of its map, under All starts.");
    }
    let is_wide = class == Some(Class::EitherOdd)
        || (class == Some(Class::EvenEven) && options.actors != Actors::Borders);
    if is_wide && scenario.phi > 1 && scenario.timing == Timing::Async && options.colors > 2 {
        hint(ui, "This search may run for hours. M odd and O odd, each alone, are much quicker.");
    }
}

/// `None` is the set that the rules claim.
fn starts_picker(ui: &mut Ui, scene: &Scene, options: DiscoveryOptions) -> Option<Class> {
    let scenario = scene.state.scenario();
    let label = |set: &StartSet| abridged(&wording::starts::label(set), 36).into_owned();
    let mut class = options.class;
    let list = ComboBox::from_id_salt("starts")
        .selected_text(label(&options.starts(scenario)))
        .width(130.0)
        .show_ui(ui, |ui| {
            if let Some(claim) = scenario.algorithm.claim() {
                ui.selectable_value(&mut class, None, format!("What the rules claim: {}", label(&claim)));
            }
            for &(choice, _, label) in Class::ALL {
                ui.selectable_value(&mut class, Some(choice), label);
            }
        });
    list.response.accessible_name("Class of starts");
    class
}

/// The check of a certificate that the user has opened.
fn certificate(ui: &mut Ui, scene: &mut Scene) {
    let job = &scene.state.searches.certificate;
    if job.is_running() {
        scene.cancellable(ui, SearchKind::Certificate, "Checking the certificate…");
    }
    let Some(Soundness { statement, starts, scope }) = job.latest() else { return };
    section(ui, "The certificate that you opened");
    widgets::card(ui, statement, |ui| {
        witnesses(ui, scene, starts, *scope);
        if statement.tone == Tone::Doubtful {
            scene.command_button(ui, "Check it again", || Searching::Start(SearchKind::Certificate));
        }
    });
    ui.add_space(GAP);
}

fn witnesses(ui: &mut Ui, scene: &mut Scene, starts: &[Ring], scope: Scope) {
    ui.horizontal_wrapped(|ui| {
        for ring in starts.iter().take(40) {
            let button =
                ui.button(RichText::new(ring.to_string()).monospace()).on_hover_text("Put it on the ring");
            if button.clicked() {
                scene.send(FoundRun {
                    phi: Some(scope.phi),
                    ..FoundRun::start(ring.clone(), scope.model.timing)
                });
            }
        }
    });
}

/// Says why the search has gone on to more colors.
pub fn attempts(ui: &mut Ui, search: &DiscoveryRun) {
    for attempt in &search.attempts {
        hint(ui, discovery::fewer_colors(&search.question, attempt.colors, attempt.is_ruled_out));
    }
}

fn answer_by_argument(ui: &mut Ui, scene: &mut Scene, search: &DiscoveryRun, argument: &Argument) {
    let scenario = scene.state.scenario();
    let is_current = scenario.algorithm == search.algorithm && scenario.phi == search.question.scope.phi;
    widgets::card(ui, &discovery::by_argument(&search.question), |ui| {
        if is_current && let Some(ring) = &argument.lopsided_start {
            let button = ui
                .button("Defeat the rules that run")
                .on_hover_text("Put such a start on the ring, under FSYNC");
            if button.clicked() {
                scene.send(FoundRun::start(ring.clone(), Timing::Fsync));
                scene.send(Show::Middle(Middle::Ring));
            }
        }
    });
}

fn answer(ui: &mut Ui, scene: &mut Scene, search: &DiscoveryRun, outcome: &Outcome) {
    let scope = search.question.scope;
    let mut statement = discovery::statement(outcome, &search.question);
    let is_found = matches!(outcome.discovery, Discovery::Found(_));
    if is_found && let Some(diff) = &search.diff {
        statement.heading =
            if diff.is_empty() { "These rules need no change" } else { "This change mends the rules" }.into();
    }
    for attempt in &search.attempts {
        statement.reason +=
            &format!(" {}", discovery::fewer_colors(&search.question, attempt.colors, attempt.is_ruled_out));
    }
    if is_found && search.aim == Aim::Fix && search.diff.is_none() {
        statement.reason += " These rules are written afresh, because no small change of yours was found.";
    }
    let scenario = scene.state.scenario();
    let is_in_use = search.is_in_use(scenario);
    let is_outdated = search.rules().is_some() && search.is_outdated(scenario);
    if is_outdated && !is_in_use {
        let subject = if search.question.from.is_some() { "other rules, " } else { "" };
        let reason = format!(
            "This was found for {subject}another range or another model than the scenario has now. Undo your edits to use it, or search again."
        );
        return widgets::card(ui, &Statement::new(Tone::Neutral, "Outdated by your edits", reason), |_| {});
    }
    widgets::card(ui, &statement, |ui| match &outcome.discovery {
        Discovery::None(_) => {
            witnesses(ui, scene, &outcome.starts, scope);
            scene.command_button(ui, "Save the certificate…", || {
                FileCommand::ChoosePath(Purpose::SaveCertificate)
            });
        }
        _ if search.rules().is_none() || search.diff.as_ref().is_some_and(String::is_empty) => {}
        _ if is_in_use => drop(hint(ui, "These rules are in the scenario, and they run.")),
        _ => {
            let label = match search.aim {
                Aim::Start => "Run these rules",
                _ if is_found && search.diff.is_some() => "Accept",
                _ => "Open in the rule editor",
            };
            scene.trigger(ui, Action::AcceptRules, egui::Button::new(label));
        }
    });
    let text = search.diff.as_deref().or(search.rules().map(|rules| rules.text())).unwrap_or_default();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for line in text.lines().take(200) {
            let color = match line.chars().next() {
                Some('+') if search.diff.is_some() => scene.ink.good,
                Some('-') if search.diff.is_some() => scene.ink.bad,
                Some(_) => scene.ink.weak,
                None => scene.ink.text,
            };
            ui.label(RichText::new(if line.starts_with("@@") { "…" } else { line }).monospace().color(color));
        }
    });
}

//! Random commands, clicks and drags through the real window.

use egui::{Event, Modifiers, MouseWheelUnit, PointerButton, Pos2, TouchPhase, pos2, vec2};
use engine::classes::Class;
use engine::model::{Goal, Timing};
use engine::run::Scheduler;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use ringlight::scenario::{AlgorithmChoice, Keyword, examples};
use ringlight::window::state::{
    Action, Command, Departure, Edit, FileCommand, Playing, Reply, RingEdit, Setting, Show, SideTab,
    TimelineTab,
};

use crate::driver::Window;
use egui_kittest::kittest::Queryable;

fn any<T: Keyword>(random: &mut Random) -> T {
    T::ALL.choose(random).unwrap().0.clone()
}

fn command(window: &Window, random: &mut Random) -> Command {
    match random.random_range(0..24) {
        0 => Setting::Phi(random.random_range(1..4)).into(),
        1 => Setting::Timing(any::<Timing>(random)).into(),
        2 => Setting::Algorithm(any::<AlgorithmChoice>(random)).into(),
        3 => Setting::Branch(Some(random.random_range(0..3))).into(),
        4 => RingEdit::Resize(random.random_range(0..16)).into(),
        5 => Edit::RandomStart(any::<Class>(random)).into(),
        6 => Playing::FinishWith(any::<Scheduler>(random)).into(),
        7 => [Setting::Goal(any::<Goal>(random)), Setting::Crashes(true)]
            .choose(random)
            .unwrap()
            .clone()
            .into(),
        8 => Show::Side(SideTab::ALL.choose(random).unwrap().0).into(),
        9 | 10 => Show::Timeline(TimelineTab::ALL.choose(random).unwrap().0).into(),
        11 => Playing::Seek(random.random_range(0..60)).into(),
        12 => {
            let doomed = window.state().rule_text().chars().nth(random.random_range(0..900)).unwrap_or('?');
            Setting::RuleText(window.state().rule_text().replacen(doomed, "", 1)).into()
        }
        13..=15 => Playing::Activate(random.random_range(0..8), None).into(),
        // These would replace the document, and its history with it, or may search for minutes.
        _ => Action::ALL
            .choose(random)
            .copied()
            .filter(|action| {
                ![Action::New, Action::Quit, Action::BuiltInDialog, Action::SuggestFix].contains(action)
            })
            .unwrap_or(Action::Undo)
            .into(),
    }
}

/// A node, or any point below the menus.
fn point(window: &Window, random: &mut Random) -> Pos2 {
    let (nodes, size) = (window.state().scenario().ring.nodes(), window.harness.ctx.content_rect().size());
    let node = format!("Node {}", random.random_range(0..nodes));
    let anywhere = pos2(random.random_range(0.0..size.x), random.random_range(0.0..size.y));
    let point = if window.harness.query_by_label(&node).is_some() && random.random() {
        window.place(&node)
    } else {
        anywhere
    };
    point.max(pos2(0.0, 40.0))
}

#[test]
fn nothing_panics_and_undo_returns_to_the_beginning() {
    let seeds = std::env::var("RINGLIGHT_MONKEYS").map_or(3, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let (mut window, mut random) = (Window::new(), Random::seed_from_u64(seed));
        window.harness.set_size(vec2(1024.0, 640.0));
        window.send(FileCommand::Depart(Departure::Example(seed as usize * 11 % examples::all().len())));
        let beginning = window.state().scenario().clone();
        for _ in 0..120 {
            let (from, to) = (point(&window, &mut random), point(&window, &mut random));
            match random.random_range(0..10) {
                0 | 1 => window.drag(from, to),
                2 | 3 => window.click_at(from, PointerButton::Primary),
                4 => {
                    window.click_at(from, PointerButton::Secondary);
                    window.click_at(
                        from + vec2(40.0, random.random_range(10.0..250.0)),
                        PointerButton::Primary,
                    );
                }
                5 => {
                    let modifiers = if random.random() { Modifiers::COMMAND } else { Modifiers::NONE };
                    window.harness.hover_at(from);
                    window.harness.event(Event::MouseWheel {
                        unit: MouseWheelUnit::Point,
                        delta: (to - from) / 2.0,
                        phase: TouchPhase::Move,
                        source: egui::MouseWheelSource::Unknown,
                        modifiers,
                    });
                    window.settle();
                }
                _ => window.send(command(&window, &mut random)),
            }
            if window.state().filing.prompt.is_some() {
                window.send(FileCommand::Reply(Reply::Cancel));
            }
        }
        // Either would lock the start against Undo.
        window.send(Playing::EndChallenge);
        if window.state().is_on(Action::Present) {
            window.send(Action::Present);
        }
        let mut undone = 0;
        while window.state().allows(Action::Undo) {
            window.harness.state_mut().state.apply(Action::Undo);
            undone += 1;
        }
        assert!(
            undone > 3 && *window.state().scenario() == beginning && !window.state().filing.is_unsaved,
            "seed {seed}, {undone} steps"
        );
    }
}

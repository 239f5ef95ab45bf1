//! Random commands, keys, clicks and drags through the real window.

use egui::{
    Event, Key, KeyboardShortcut, Modifiers, MouseWheelUnit, PointerButton, Pos2, TouchPhase, pos2, vec2,
};
use engine::classes::Class;
use engine::model::{Goal, Timing};
use engine::run::Scheduler;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use ringlight::scenario::{AlgorithmChoice, Keyword, Scenario, examples};
use ringlight::window::hold_messages;
use ringlight::window::state::{
    Action, Command, Departure, Edit, FileCommand, Playing, Reply, RingEdit, Setting, Show, SideTab, Switch,
    TimelineTab,
};

use crate::driver::Window;
use crate::gestures::cancelled_touch;
use egui_kittest::kittest::Queryable;

fn any<T: Keyword>(random: &mut Random) -> T {
    T::ALL.choose(random).unwrap().0.clone()
}

fn command(window: &Window, random: &mut Random) -> Command {
    match random.random_range(0..26) {
        0 => Setting::Phi(random.random_range(1..4)).into(),
        1 => Setting::Timing(any::<Timing>(random)).into(),
        2 => {
            let own = window.state().scenario().own_algorithms().choose(random).map(|&text| text.clone());
            let own = own.filter(|_| random.random()).map(AlgorithmChoice::Custom);
            Setting::Algorithm(own.unwrap_or_else(|| any(random))).into()
        }
        3 => Setting::Branch(Some(random.random_range(0..3))).into(),
        4 => RingEdit::Resize(random.random_range(0..16)).into(),
        5 => Edit::RandomStart(any::<Class>(random).into()).into(),
        6 => Playing::FinishWith(any::<Scheduler>(random)).into(),
        7 => [Setting::Goal(any::<Goal>(random)), Setting::Crashes(true), Setting::MaxCrashes(1)]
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
        16 => Playing::Compare(Some(any(random))).into(),
        17 => Show::Toggle(Switch::CostsOfAllStarts).into(),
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

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("RINGLIGHT_MONKEYS").map_or(3, |seeds| seeds.parse().unwrap())
}

fn window_for(seed: u64) -> Window {
    let mut window = Window::new();
    window.harness.set_size(vec2(1024.0, 640.0));
    window.send(FileCommand::Depart(Departure::Example(seed as usize * 11 % examples::all().len())));
    window
}

/// The shortcut of any action that neither opens a dialog nor replaces the document, or an arrow.
fn key(random: &mut Random) -> (Modifiers, Key) {
    use Action::*;
    let is_left_out =
        |action| matches!(action, New | Open | Save | SaveAs | Export | Quit | Examples | Keys | Model);
    let action = Action::ALL.choose(random).copied().filter(|&action| !is_left_out(action));
    match action.and_then(Action::shortcut) {
        Some(keys) => (keys.modifiers, keys.logical_key),
        None => (
            Modifiers::NONE,
            *[Key::ArrowDown, Key::ArrowRight, Key::A, Key::A, Key::B].choose(random).unwrap(),
        ),
    }
}

/// The document, and the number of its undo steps.
fn work(window: &Window) -> (Scenario, usize) {
    (window.state().scenario().clone(), window.state().document.history.steps())
}

/// Drags, and then takes it back or is interrupted.
fn abandon_a_drag(window: &mut Window, random: &mut Random, from: Pos2, to: Pos2) {
    window.hold(from, to);
    match random.random_range(0..4) {
        0 => window.move_to(from),
        1 => window.press(Modifiers::NONE, Key::Escape),
        2 => window.harness.event(cancelled_touch()),
        _ => {
            window.harness.event(Event::WindowFocused(false));
            window.harness.event(Event::WindowFocused(true));
        }
    }
    window.release_at(from);
}

fn click_drag_or_scroll(window: &mut Window, random: &mut Random, from: Pos2, to: Pos2) {
    match random.random_range(0..6) {
        0 | 1 => window.drag(from, to),
        2 | 3 => window.click_at(from, PointerButton::Primary),
        4 => {
            window.click_at(from, PointerButton::Secondary);
            window.click_at(from + vec2(40.0, random.random_range(10.0..250.0)), PointerButton::Primary);
        }
        _ => {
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
    }
}

/// Only an edit of the rules that ran may change them, and only deleting or undoing may shorten the list.
#[track_caller]
fn expect_algorithms_kept(before: &(Scenario, usize), window: &Window) {
    let history = &window.state().document.history;
    let last_step = history.previous().filter(|_| history.steps() > before.1).map(|step| step.name);
    let kept = window.state().scenario().own_algorithms();
    let lost: Vec<_> = before.0.own_algorithms().into_iter().filter(|text| !kept.contains(text)).collect();
    let is_the_running_one = lost == Vec::from_iter(before.0.algorithm.text());
    let is_as_asked = match last_step {
        Some("edit the rules" | "make a rule" | "rename the algorithm") => {
            is_the_running_one && kept.len() == before.0.own_algorithms().len()
        }
        Some("delete an algorithm") => is_the_running_one,
        _ => history.steps() < before.1,
    };
    assert!(lost.is_empty() || is_as_asked, "{last_step:?} has lost {lost:?}");
}

#[test]
fn no_input_panics_or_loses_work_and_undo_returns_to_the_beginning() {
    let mut all_steps = 0;
    for seed in seeds() {
        let (mut window, mut random) = (window_for(seed), Random::seed_from_u64(seed));
        let beginning = window.state().scenario().clone();
        for turn in 0..140 {
            let (from, to) = (point(&window, &mut random), point(&window, &mut random));
            let before = work(&window);
            match random.random_range(0..14) {
                0..=4 => click_drag_or_scroll(&mut window, &mut random, from, to),
                // A run that plays would be at another moment when the robot is picked up.
                5 | 6 if !window.state().playback.playhead.is_playing && from.distance(to) > 30.0 => {
                    abandon_a_drag(&mut window, &mut random, from, to);
                    assert_eq!(work(&window), before, "seed {seed}, turn {turn}");
                }
                7..=9 => {
                    let (modifiers, key) = key(&mut random);
                    window.press(modifiers, key);
                    assert!(work(&window).1.abs_diff(before.1) <= 1, "{key:?}: seed {seed}, turn {turn}");
                }
                _ => window.send(command(&window, &mut random)),
            }
            expect_algorithms_kept(&before, &window);
            window.harness.state_mut().state.apply(FileCommand::Reply(Reply::Cancel));
            if window.state().view.dialog.is_some() {
                window.send(Show::Dialog(None));
            }
        }
        // Either would lock the start against Undo.
        window.send(Playing::EndChallenge);
        if window.state().is_on(Action::Present) {
            window.send(Action::Present);
        }
        let steps = work(&window).1;
        for _ in 0..steps {
            window.harness.state_mut().state.apply(Action::Undo);
        }
        window.settle();
        assert!(
            *window.state().scenario() == beginning && !window.state().filing.is_unsaved,
            "seed {seed}, {steps} steps"
        );
        all_steps += steps;
    }
    assert!(all_steps > 4 * seeds().count(), "the input has made only {all_steps} edits");
}

#[derive(Debug, Clone)]
enum Input {
    Key(Modifiers, Key),
    Command(Command),
}

/// Playing moves the cursor by the clock, so each input ends with a pause. It also closes the dialog that it opens.
fn give(window: &mut Window, input: &Input) {
    let state = &mut window.harness.state_mut().state;
    match input.clone() {
        Input::Key(modifiers, key) => state.apply(Command::Key(KeyboardShortcut::new(modifiers, key))),
        Input::Command(command) => state.apply(command),
    }
    state.apply(Playing::Pause);
    state.apply(FileCommand::Reply(Reply::Cancel));
    state.apply(Show::Dialog(None));
}

#[test]
fn the_same_input_gives_the_same_document_when_work_answers_late() {
    for seed in seeds() {
        let (mut prompt, mut late) = (window_for(seed), window_for(seed));
        let mut random = Random::seed_from_u64(seed);
        let mut has_waited = false;
        for burst in 0..20 {
            let mut inputs = Vec::new();
            while inputs.len() < 8 {
                let (modifiers, key) = key(&mut random);
                let input = if random.random() {
                    Input::Key(modifiers, key)
                } else {
                    Input::Command(command(&prompt, &mut random))
                };
                // These search for as long as it takes, and an edit meanwhile cancels them.
                if !matches!(
                    input,
                    Input::Command(Command::Do(Action::Another | Action::FindAlgorithm | Action::Verify))
                        | Input::Key(_, Key::V)
                ) {
                    give(&mut prompt, &input);
                    prompt.settle();
                    inputs.push(input);
                }
            }
            for input in &inputs {
                hold_messages(random.random_bool(0.8));
                give(&mut late, input);
                has_waited |= late.state().is_behind();
                late.harness.step();
            }
            hold_messages(false);
            late.settle();
            assert_eq!(work(&late), work(&prompt), "seed {seed}, burst {burst}: {inputs:?}");
            assert_eq!(late.state().time(), prompt.state().time(), "seed {seed}, burst {burst}: {inputs:?}");
        }
        assert!(has_waited);
    }
}

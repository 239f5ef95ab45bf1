//! Every panel and every action, in every mode that restricts the user.

use egui::{Key, Modifiers, vec2};
use ringlight::scenario::Scenario;
use ringlight::window::state::{
    Action, Departure, FileCommand, Middle, Reply, SearchKind, Searching, Show, SideTab, TimelineTab,
};

use crate::driver::Window;

/// Words with which the window tells that these rules fail.
const VERDICT: [&str; 3] = ["Fails", "WHY THIS RUN FAILS", "would gather it"];
/// Words with which it shows how, or mends them.
const SOLUTION: [&str; 4] = ["It fails on", "Point of no return", "mends the rules", "Show me"];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Mode {
    HiddenVerdict,
    Challenge,
    Defeat,
    Mend,
    Presenting,
    Embedded,
    Small,
}

const MODES: [Mode; 7] = [
    Mode::HiddenVerdict,
    Mode::Challenge,
    Mode::Defeat,
    Mode::Mend,
    Mode::Presenting,
    Mode::Embedded,
    Mode::Small,
];

fn flawed() -> String {
    format!(
        r#"ring: "W.W...", phi: 2, rules: {:?}"#,
        include_str!("../../scenarios/rules/r5-keeps-color.rules")
    )
}

/// Outside an exercise, a fix has been found before the mode begins.
fn window_in(mode: Mode) -> Window {
    let flawed = flawed();
    let mut window = Window::on(&match mode {
        Mode::Defeat => format!(r#"{flawed}, exercise: (kind: "defeat")"#),
        Mode::Mend => format!(r#"{flawed}, exercise: (kind: "mend", class: "m-odd")"#),
        _ => flawed,
    });
    match mode {
        Mode::HiddenVerdict | Mode::Challenge => {
            window.send(Action::SuggestFix);
            assert!(window.state().allows(Action::AcceptRules));
            window.send(if mode == Mode::Challenge { Action::Challenge } else { Action::HideVerdict });
        }
        Mode::Presenting => window.send(Action::Present),
        Mode::Embedded => {
            window.send(FileCommand::Depart(Departure::Link("#ring=WW.W...&phi=2&embed".into())))
        }
        Mode::Small => {
            window.harness.set_size(vec2(390.0, 760.0));
        }
        Mode::Defeat | Mode::Mend => {}
    }
    window.settle();
    window
}

/// All of `secrets` that some panel shows.
fn shown_anywhere(window: &mut Window, secrets: &[&'static str]) -> Vec<&'static str> {
    let middles = [Middle::Editor, Middle::Discover, Middle::Diagram, Middle::Ring].map(Show::Middle);
    let sides = SideTab::ALL.map(|tab| Show::Side(tab.0));
    let timelines = TimelineTab::ALL.map(|tab| Show::Timeline(tab.0));
    let mut shown = Vec::new();
    // The first pass looks at the panel that was open when the mode began.
    for panel in [None].into_iter().chain(middles.into_iter().chain(sides).chain(timelines).map(Some)) {
        panel.into_iter().for_each(|panel| window.send(panel));
        shown.extend(secrets.iter().filter(|secret| window.shows(secret)));
    }
    shown
}

#[test]
fn no_panel_gives_away_what_a_mode_keeps_back() {
    let mut open = Window::on(&flawed());
    open.send(Action::SuggestFix);
    open.send(Action::ShowWhy);
    let secrets = [&VERDICT[..], &SOLUTION].concat();
    let shown = shown_anywhere(&mut open, &secrets);
    let unused: Vec<_> = secrets.iter().filter(|secret| !shown.contains(secret)).collect();
    assert!(unused.is_empty(), "without a mode the window never says {unused:?}");

    for mode in MODES {
        let kept_back = match mode {
            Mode::HiddenVerdict | Mode::Defeat | Mode::Mend | Mode::Embedded => &secrets[..],
            Mode::Challenge => &SOLUTION,
            Mode::Presenting | Mode::Small => &[],
        };
        assert_eq!(shown_anywhere(&mut window_in(mode), kept_back), [""; 0], "{mode:?}");
    }
}

#[test]
fn no_action_and_no_search_gets_past_a_lock() {
    // These end a mode, or open another scenario.
    let exits = [Action::New, Action::Quit, Action::Present, Action::Undo, Action::BuiltInDialog];
    for mode in MODES.into_iter().filter(|&mode| mode != Mode::HiddenVerdict) {
        let mut window = window_in(mode);
        let before = window.state().scenario().clone();
        let is_kept = |now: &Scenario| {
            now.has_the_start_of(&before) && (mode == Mode::Mend || now.algorithm == before.algorithm)
        };
        for &action in Action::ALL.iter().filter(|action| !exits.contains(action)) {
            window.harness.state_mut().state.apply(Action::SelectAll);
            window.send(action);
            assert!(is_kept(window.state().scenario()), "{action:?} in {mode:?}");
            if mode == Mode::Embedded {
                assert!(!window.state().is_covered(), "{action:?}");
            }
            window.harness.state_mut().state.apply(FileCommand::Reply(Reply::Cancel));
            window.harness.state_mut().state.apply(Show::Dialog(None));
        }
    }
    for mode in [Mode::HiddenVerdict, Mode::Challenge, Mode::Defeat, Mode::Mend] {
        let mut window = window_in(mode);
        for search in [Searching::Fix(None), Searching::Start(SearchKind::Discovery)] {
            window.harness.state_mut().state.apply(search);
            assert!(!window.state().searches.discovery.is_running(), "{search:?} in {mode:?}");
        }
    }
}

#[test]
fn an_embedded_run_plays_by_keys_and_opens_nothing() {
    let mut window = window_in(Mode::Embedded);
    window.press(Modifiers::NONE, Key::E);
    window.press(Modifiers::NONE, Key::Period);
    assert_eq!((window.state().view.dialog, window.state().time()), (None, 1));
}

//! An explanation names the real cause of a failure.

use ringlight::window::state::Action;

use crate::driver::Window;
use crate::program::Folder;

struct Story(Vec<(u64, String)>);

impl Story {
    /// Why the `rules`, a text or the name of a file or a built-in algorithm, fail with these options.
    fn of(rules: &str, options: &str) -> Self {
        let folder = Folder::new();
        let mut name = rules;
        if rules.contains("colors:") {
            name = "own.rules";
            folder.write(name, rules);
        } else if rules.ends_with(".rules") {
            folder.fetch(&format!("rules/{rules}"));
        }
        let printed = folder.run(&format!("verify --algorithm {name} {options} --json")).json();
        let clues = printed["explanation"].as_array().unwrap().iter();
        Self(
            clues
                .map(|clue| (clue["event"].as_u64().unwrap(), clue["text"].as_str().unwrap().into()))
                .collect(),
        )
    }

    fn event_of(&self, words: &str) -> Option<u64> {
        self.0.iter().find(|(_, text)| text.contains(words)).map(|(event, _)| *event)
    }

    #[track_caller]
    fn expect(&self, words: &str) -> u64 {
        self.event_of(words).unwrap_or_else(|| panic!("“{words}” is not in {:#?}", self.0))
    }
}

#[test]
fn a_light_that_shows_before_its_move_is_named_with_the_rule_that_it_defeats() {
    let story = Story::of("early-light.rules", "--ring W.W... --phi 2");
    story.expect("work on this start under SSYNC");
    for words in ["first Look that SSYNC could not have had", "already shows White", "held back by Wait"] {
        assert_eq!(story.expect(words), 6);
    }
    story.expect("robots 0 and 1 swap places between nodes 1 and 2");
    // A kind adversary can leave this loop at any time.
    assert_eq!([story.event_of("no return"), story.event_of("outdated")], [None, None]);
}

#[test]
fn rules_that_fail_under_ssync_too_do_not_blame_async() {
    let story = Story::of("walk-inward.rules", "--ring WWW.. --phi 1");
    assert_eq!(story.event_of("SSYNC"), None);
    Story::of("walk-inward.rules", "--ring WWW.. --phi 1 --timing ssync")
        .expect("work on this start under FSYNC");
}

#[test]
fn a_loop_says_what_it_does() {
    for (rules, ring, words) in [
        ("colors: W R\nA: * [[W]] * :: R\nB: * [[R]] * :: W", "WW...", "change color but never move"),
        ("colors: W R\nA: * [[W]] R :: →\nB: W [[R]] * :: →", "WR...", "walk clockwise around the ring"),
        (
            "colors: W R\nA: ∅ [W!] R :: →\nB: ∅ [R & [W]] R :: ←",
            "WRR...",
            "robot 0 moves back and forth on nodes 0 and 1",
        ),
    ] {
        Story::of(rules, &format!("--ring {ring} --phi 1 --timing fsync")).expect(words);
    }
}

#[test]
fn a_tower_that_moves_as_one_does_not_swap_places() {
    let rules = "colors: W R\nGo: ∅ [W] ? :: →\nLeave: ∅ [W] ∅ :: ↔";
    let story = Story::of(rules, "--ring WWW... --phi 1 --timing fsync");
    story.expect("must also stay");
    assert_eq!(story.event_of("swap"), None);
    let rules = "colors: W R\nA: * [[W]] R :: →\nB: W [[R]] * :: →";
    assert_eq!(
        Story::of(rules, "--ring WR....RW..... --phi 1 --timing fsync").event_of("back and forth"),
        None
    );
}

#[test]
fn a_stuck_end_is_told_from_both_of_its_nodes() {
    let story = Story::of("r5-keeps-color.rules", "--ring W2W2W2... --phi 1");
    let stuck: Vec<_> =
        story.0.iter().filter_map(|(_, text)| text.split_once(" on node ")?.1.chars().next()).collect();
    assert!(stuck.len() == 2 && stuck[0] != stuck[1], "{:#?}", story.0);
}

#[test]
fn the_nearest_rule_is_one_for_the_color_of_the_robot() {
    let rules = "colors: W R\nForWhite: ∅ [[W]] ? :: →\nForRed: W [W & [R]] W :: →";
    let story = Story::of(rules, "--ring RRR.. --phi 1");
    story.expect("ForRed comes nearest");
    assert_eq!(story.event_of("ForWhite"), None);
    assert_eq!(Story::of("colors: W R\nA: ∅ [W!] ? :: →", "--ring RRR.. --phi 1").event_of("nearest"), None);
}

#[test]
fn a_story_has_a_crash_or_an_outdated_look_and_not_both() {
    for (rules, ring) in
        [("odd-span", "W2.W.W..."), ("r5-keeps-color.rules", "W2.W..."), ("odd-occupied", "W2.WW2...")]
    {
        let story = Story::of(rules, &format!("--ring {ring} --phi 2 --crashes"));
        assert!(
            story.event_of("crashes").is_some() != story.event_of("outdated").is_some(),
            "{:#?}",
            story.0
        );
        assert_eq!(story.event_of("outside the class"), None);
    }
}

#[test]
fn a_start_outside_the_proved_class_is_said_first() {
    let unclaimed = engine::rules::Builtin::OddSpan.rules().text().replace("starts:", "# starts:");
    for (rules, ring, words) in [
        ("odd-span", "W.WW...", "in which M is odd. Here M = 4, O = 3 and R = 3."),
        ("three-colors", "W.W...", "in which O is odd. Here M = 3, O = 2"),
        ("odd-span", "R.W.B...", "Not all these robots are White"),
        ("odd-span", "WWW...W...", "do not form one group"),
        (&unclaimed, "W.WW...", "has M odd, but here M = 4 and O = 3"),
        (&unclaimed, "R.W.B...", "not all these robots are White"),
    ] {
        let story = Story::of(rules, &format!("--ring {ring} --phi 2"));
        assert!(story.0[0].1.contains(words), "{:#?}", story.0);
    }
}

#[test]
fn the_point_of_no_return_is_on_the_timeline_unless_the_verdict_is_hidden() {
    let mut window = Window::on_example("r5-keeps-color");
    window.click("Show me why");
    window.expect("no schedule can gather after this");
    window.expect("Point of no return at event");
    window.send(Action::HideVerdict);
    assert!(!window.shows("Point of no return"));
}

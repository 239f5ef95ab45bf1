//! The start with M and O even that defeats any rules in which only cautious borders act.

use rand::Rng;
use rand::seq::IndexedRandom;
use ringlight_engine::checks::Checks;
use ringlight_engine::classes::Class;
use ringlight_engine::discover::{Actors, Question, Scope, lopsided_failure};
use ringlight_engine::model::{Model, Timing};
use ringlight_engine::rules::{Algorithm, Rules};
use ringlight_engine::run::Recorder;
use ringlight_engine::verify::{Budget, Undecided};

use crate::support::{Random, named_rules, random, setup_of};

/// Borders that always go on, and carry along in their color something of what they have crossed.
fn walking_rules(random: &mut Random) -> Rules {
    let colors = &["W", "R", "B", "P", "G", "Y"][..random.random_range(1..=6)];
    let mut text = format!("colors: {}\n", colors.join(" "));
    for own in colors {
        for ahead in ["∅ ¬(∅^(φ-1))", "? ∅^(φ-1)", "? ? *^(φ-2)", "¬(∅^φ)"] {
            let step = if random.random_bool(0.95) { ", →" } else { "" };
            text += &format!("A: ∅^φ [[{own}]] {ahead} :: {}{step}\n", colors.choose(random).unwrap());
        }
    }
    text.parse().unwrap()
}

#[test]
fn random_rules_fail_on_a_start_that_is_not_its_own_mirror_image() {
    let mut random = random(91);
    let named = ["odd-span", "odd-occupied", "three-colors", "both-parities"].map(named_rules);
    let all: Vec<Rules> = named.into_iter().chain((0..300).map(|_| walking_rules(&mut random))).collect();
    let mut mirrored_ends = 0;
    for rules in all {
        let phi = random.random_range(2..5);
        let example =
            lopsided_failure(&Algorithm::new(rules.clone(), phi).unwrap(), &Budget::default()).unwrap();
        let checks = Checks::in_model(&example.ring, phi, Model::default());
        assert!(
            checks.m().unwrap().is_multiple_of(2) && checks.o.is_multiple_of(2) && !checks.span_is_palindrome,
            "{}",
            example.ring
        );
        let setup = setup_of(rules.clone(), phi, Timing::Fsync, example.ring.clone());
        let recorder = Recorder::replay(&setup, &example.schedule).unwrap();
        let run = recorder.recording();
        assert!(!run.outcome().unwrap().is_success(), "{} gathers with\n{rules}", example.ring);
        let end = Checks::in_model(&run.moment(run.len()).ring(), phi, Model::default());
        mirrored_ends += usize::from(end.span_is_palindrome);
    }
    assert!(mirrored_ends > 150, "only {mirrored_ends} runs need the second half of the argument");
}

#[test]
fn the_argument_keeps_to_its_scope() {
    let refusal =
        |name| lopsided_failure(&Algorithm::new(named_rules(name), 2).unwrap(), &Budget::default()).err();
    assert_eq!(refusal("majority"), Some(Undecided::RulesCount));
    assert!(refusal("back-away").is_some());
    for (class, phi, actors, is_ruled_out) in [
        (Class::EvenEven, 2, Actors::Borders, true),
        (Class::EvenEven, 1, Actors::Borders, false),
        (Class::EvenEven, 2, Actors::Everyone, false),
        (Class::EitherOdd, 2, Actors::Borders, false),
    ] {
        let mut scope = Scope::new(phi, 8, class).unwrap();
        scope.actors = actors;
        assert_eq!(Question::new(scope).is_ruled_out_by_argument(), is_ruled_out, "{scope:?}");
    }
}

//! Each example makes the point that its notes promise.

use engine::checks::{Checks, Verdict};
use engine::model::Model;
use engine::rules::Builtin;
use engine::run::{Outcome, Phase, Recording};
use engine::verify::{Answer, Budget, Towers, verify};
use ringlight::scenario::{AlgorithmChoice, Scenario, examples};

fn example(file: &str) -> Scenario {
    examples::all().iter().find(|example| example.file == file).unwrap().scenario.clone()
}

fn run(scenario: &Scenario) -> Recording {
    scenario.recorder(&scenario.setup().unwrap()).unwrap().finish()
}

fn is_verified(scenario: &Scenario) -> bool {
    verify(&scenario.setup().unwrap(), Towers::Given, &Budget::default()).answer == Answer::Gathers
}

#[test]
fn each_example_has_its_verdict_and_its_end() {
    use Verdict::*;
    type Point = fn(&Checks, &Scenario) -> bool;
    fn end(scenario: &Scenario) -> String {
        run(scenario).moment(usize::MAX).ring().to_string()
    }
    fn has_crashed(scenario: &Scenario) -> bool {
        run(scenario).events(0..usize::MAX).any(|event| event.crashes)
    }
    let has_a_crash: Point = |_, scenario| has_crashed(scenario);
    let points: [(&str, Verdict, &str, Point); 36] = [
        ("welcome", Guaranteed, "gathered", |_, scenario| {
            run(scenario).events(0..usize::MAX).any(|event| event.outdated)
        }),
        ("paper-example-1", Guaranteed, "gathered", |checks, _| checks.m() == Some(5)),
        ("paper-example-2", Guaranteed, "gathered", |checks, _| checks.m() == Some(6) && checks.o == 3),
        ("towers", Guaranteed, "gathered", |_, scenario| scenario.ring.towers()[0].height() == 12),
        ("range-one", Guaranteed, "gathered", |checks, scenario| {
            scenario.phi == 1 && checks.m() == Some(checks.o)
        }),
        ("across-node-zero", Guaranteed, "gathered", |checks, _| {
            checks.span.is_some_and(|span| (span.first, span.last(checks.n)) == (8, 2))
        }),
        ("odd-ring", Guaranteed, "gathered", |checks, _| {
            checks.symmetry.axis.is_some_and(|axis| axis.crossings() == [1.0, 3.5])
        }),
        ("hundreds", Guaranteed, "gathered", |checks, _| checks.robots > 300),
        ("three-colors", Guaranteed, "gathered", |checks, _| checks.m() == Some(6) && checks.o == 3),
        ("three-colors-towers", Guaranteed, "gathered", |_, scenario| {
            run(scenario)
                .events(0..usize::MAX)
                .any(|event| event.old_color != event.color && event.color.letter() == 'W')
        }),
        ("stand-up-two-colors", Open, "gathered", has_a_crash),
        ("stand-up-one-color", Open, "gathered", has_a_crash),
        ("stand-up-odd-occupied", Open, "gathered", has_a_crash),
        ("one-crash", Open, "stuck", has_a_crash),
        ("explore-and-stop", Open, "explored", |checks, _| checks.model.counts),
        ("explore-without-counts", Open, "livelock", |checks, _| !checks.model.counts),
        ("patrol", Open, "patrolling", |_, scenario| run(scenario).missed_nodes().is_empty()),
        ("patrol-without-rounds", Open, "stuck", |_, scenario| run(scenario).missed_nodes().len() == 6),
        ("two-pairs", Open, "patrolling", |_, scenario| {
            has_crashed(scenario)
                && is_verified(scenario)
                && !is_verified(&Scenario { max_crashes: 2, ..scenario.clone() })
        }),
        ("majority", Guaranteed, "gathered", |checks, _| checks.model.counts && checks.robots == 5),
        ("majority-of-four", Guaranteed, "stuck", |_, scenario| end(scenario).contains("W2W2")),
        ("even-robots", Open, "gathered", |checks, scenario| checks.robots == 6 && is_verified(scenario)),
        ("even-robots-even-hole", Guaranteed, "stuck", |_, scenario| {
            Checks::in_model(&end(scenario).parse().unwrap(), 3, Model::default()).span_is_palindrome
        }),
        ("compare-halves", Open, "gathered", |_, scenario| {
            let at = |bookmark: usize| {
                run(scenario).moment(scenario.bookmarks()[bookmark].time).ring().to_string()
            };
            [0, 1, 2, 3, 4].map(at)
                == ["BWW.W.WB...", "GBB.B.BG...", "GGG.G.GG...", ".B2B.Y.Y2....", ".G2B.P.Y2...."]
        }),
        ("edge-symmetry", Impossible, "stuck", |checks, scenario| {
            Checks::in_model(&end(scenario).parse().unwrap(), 2, Model::default()).symmetry.edge_axis()
                == checks.symmetry.axis
        }),
        ("periodic", Impossible, "stuck", |checks, scenario| {
            Checks::in_model(&end(scenario).parse().unwrap(), 2, Model::default()).symmetry.period
                == Some(checks.n / 3)
        }),
        ("no-border", Open, "stuck", |checks, scenario| checks.span.is_none() && run(scenario).is_empty()),
        ("two-groups", ImpossibleIfCautious, "stuck", |checks, scenario| {
            checks.groups.len() == 2
                && Checks::in_model(&end(scenario).parse().unwrap(), 2, Model::default()).o == 2
        }),
        ("theorem-26", Open, "stuck", |checks, scenario| {
            scenario.ring.to_string().starts_with("RWRWWR.") && checks.symmetry.axis.is_none()
        }),
        ("even-even", Open, "stuck", |checks, _| {
            checks.m() == Some(6) && checks.o == 4 && checks.symmetry.axis.is_none()
        }),
        ("two-groups-gather", ImpossibleIfCautious, "gathered", |checks, scenario| {
            checks.groups.len() == 2 && is_verified(scenario)
        }),
        ("even-even-gathers", Open, "gathered", |checks, scenario| {
            checks.m() == Some(6) && checks.o == 4 && is_verified(scenario)
        }),
        ("wrong-algorithm", Guaranteed, "stuck", |_, scenario| {
            let switched =
                Scenario { algorithm: AlgorithmChoice::Builtin(Builtin::OddOccupied), ..scenario.clone() };
            end(scenario).contains("R2R3") && run(&switched).outcome() == Some(Outcome::Gathered)
        }),
        ("literal-question-mark", Guaranteed, "stuck", |_, scenario| end(scenario) == "RW.WR..."),
        ("r5-keeps-color", Guaranteed, "stuck", |_, scenario| end(scenario) == ".RR..."),
        ("livelock", Guaranteed, "livelock", |_, scenario| run(scenario).moves() > 1),
    ];
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios")).unwrap();
    assert_eq!(files.filter(|entry| entry.as_ref().unwrap().path().is_file()).count(), points.len());
    for (file, verdict, outcome, point) in points {
        let scenario = example(file);
        assert!(!scenario.title.is_empty() && !scenario.notes.is_empty(), "{file}");
        assert_eq!(
            (scenario.checks().verdict(), run(&scenario).outcome().unwrap().name()),
            (verdict, outcome),
            "{file}"
        );
        assert!(point(&scenario.checks(), &scenario), "{file}");
    }
}

/// `steps` gives, for each bookmark, the ring and the rules that have decided since the one before.
fn check_steps(file: &str, steps: &[(&str, &str)]) {
    let (scenario, mut before) = (example(file), 0);
    let recording = run(&scenario);
    assert_eq!(scenario.bookmarks().len(), steps.len());
    for ((bookmark, &(ring, rules)), letter) in scenario.bookmarks().iter().zip(steps).zip('a'..) {
        let looks = recording.events(before..bookmark.time).filter(|event| event.phase == Phase::Look);
        let mut labels: Vec<&str> =
            looks.map(|event| recording.setup().algorithm().rules().list()[event.rule].label()).collect();
        labels.dedup();
        assert!(bookmark.name.starts_with(&format!("({letter}) ")));
        assert_eq!(
            (&*recording.moment(bookmark.time).ring().to_string(), &*labels.join(" ")),
            (ring, rules),
            "({letter})"
        );
        before = bookmark.time;
    }
    assert_eq!(recording.gathered_at(), Some(before));
}

#[test]
fn the_first_example_follows_the_paper() {
    #[rustfmt::skip]
    check_steps("paper-example-1", &[
        ("W3.W.W...", ""), ("R3.W.R...", "R1"), ("(R2B).W.R...", "R2a"), ("RB2W.R...", ""), ("RB2WB....", "R2a"),
        (".B3WB....", "R2a"), (".B(WR3).....", "R3b"), (".BR4.....", "R4a"), (".B5......", "R5"), (".B4R.....", ""),
        (".B5......", "R5"),
    ]);
    let scenario = example("paper-example-1");
    let at_i = run(&scenario).moment(scenario.bookmarks()[8].time);
    assert!(at_i.robots()[2].pending.is_some_and(|pending| pending.outdated && pending.direction.is_some()));
}

#[test]
fn the_second_example_follows_the_paper() {
    #[rustfmt::skip]
    check_steps("paper-example-2", &[
        ("W.W..W2....", ""), ("R.W..W2....", "R1"), (".RW..W2....", "R2a-1"), ("..(WB)..W2....", "R2b"),
        ("..B2..W2....", "R4b"), ("..BB.W2....", "R3a-1"), ("...B2.W2....", "R3a-2"), ("...B2.R2....", "R1"),
        ("...B(RB)R....", "R3a-1 R2a-1"), ("...B(R2B).....", "R2a-2"), ("...P(R2B).....", "R5b-2"), ("...(R2BP)......", "R5a"),
    ]);
}

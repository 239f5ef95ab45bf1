//! Scenario and rule files: as released, as people save them, and damaged.

use std::sync::Arc;

use engine::classes::Class;
use engine::model::{Color, Timing};
use engine::run::Scheduler;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use ringlight::scenario::{AlgorithmChoice, Bookmark, Keyword, Scenario, Source, examples, has_comments};

use crate::program::{Folder, scenario};

const VERSION_1: &str = include_str!("../formats/version-1.ron");

#[test]
fn a_file_of_version_1_opens_whole() {
    let opened = scenario(VERSION_1);
    assert_eq!(
        (&*opened.title, &*opened.notes),
        ("Every field of version 1: <é> & \"quotes\"", "Two lines,\nand φ.")
    );
    assert_eq!((opened.ring.to_string(), opened.phi, opened.seed), ("W2.(WR)..".into(), 2, u64::MAX));
    assert_eq!(
        (opened.timing, opened.scheduler, opened.branches.len()),
        (Timing::Ssync, Scheduler::RoundRobin, 2)
    );
    assert_eq!(opened.bookmarks()[1], Bookmark { time: 6, name: "After a round".into() });
    let recording = opened.recorder(&opened.setup().unwrap()).unwrap().recording().clone();
    assert_eq!(recording.moment(recording.len()).ring().to_string(), ".R2R.R");
    assert_eq!(scenario(&opened.to_text().unwrap()), opened);
}

#[test]
fn saving_then_opening_gives_the_same_scenario_and_run() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let pieces = ["\"", "#", "\"#", "\\", "\n", "\r", "\t", "\0", "é", "//", "/*", " ", "a", "\u{feff}", "'"];
    for seed in 0..300 {
        let mut text = || {
            (0..random.random_range(0..6)).map(|_| *pieces.choose(&mut random).unwrap()).collect::<String>()
        };
        let (title, notes, name) = (text(), text(), text());
        let mut saved = Scenario {
            title,
            notes,
            seed,
            ..Scenario::new(Class::All.random_start(12, 2, Color::WHITE, seed).unwrap(), 2)
        };
        saved.timing = Timing::ALL.choose(&mut random).unwrap().0;
        saved.scheduler = Scheduler::ALL.choose(&mut random).unwrap().0;
        saved.algorithm = AlgorithmChoice::ALL.choose(&mut random).unwrap().0.clone();
        let run = |scenario: &Scenario| scenario.recorder(&scenario.setup().unwrap()).unwrap().finish();
        let whole = run(&saved);
        saved.add_branch(
            &name,
            whole.schedule(whole.len() / 2),
            vec![Bookmark { time: 0, name: name.clone() }],
        );
        saved.current = saved.current.filter(|_| random.random());

        let written = saved.to_text().unwrap();
        let opened = scenario(&ringlight::files::decode(written.clone().into_bytes()).unwrap());
        assert_eq!(opened, saved);
        assert!(!has_comments(&written), "{written}");
        assert!(run(&opened).events(0..usize::MAX).eq(run(&saved).events(0..usize::MAX)));
    }
}

#[test]
fn unfinished_work_saves_and_opens_but_commands_refuse_it() {
    let (folder, start) = (Folder::new(), scenario(r#"(ring: "WWW..", phi: 1)"#));
    for (unfinished, expected) in [
        (Scenario { ring: Arc::new(".....".parse().unwrap()), ..start.clone() }, ["line 3", "no robot"]),
        (Scenario { ring: Arc::new("WG...".parse().unwrap()), ..start.clone() }, ["line 3", "color G"]),
        (
            Scenario { algorithm: AlgorithmChoice::Custom("colors: W\nA: [".into()), ..start },
            ["line 6", "expected"],
        ),
    ] {
        let text = unfinished.to_text().unwrap();
        assert_eq!(scenario(&text), unfinished);
        folder.write("unfinished.ron", text);
        folder.refuses("check unfinished.ron", &expected);
    }
}

/// The same text, as various editors would save it.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{text}");
    let mut variants = vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    variants.extend(
        [
            marked,
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.trim_end().into(),
            format!("\n\t\n{text}\n\n"),
        ]
        .map(String::into_bytes),
    );
    variants
}

#[test]
fn files_read_the_same_however_they_are_saved() {
    let folder = Folder::new();
    for bytes in variants(VERSION_1) {
        assert_eq!(
            scenario(&ringlight::files::read_text(&folder.write("start.ron", bytes)).unwrap()),
            scenario(VERSION_1)
        );
    }
    let rules = engine::rules::Builtin::OddSpan.rules().text().to_owned();
    let pasted = rules.replace('φ', "ϕ").replace('∅', "Ø").replace("-1", "−1").replace(' ', "\u{a0}");
    let run = |algorithm: &str| {
        folder.run(&format!("run --ring W3.W.W... --phi 2 --json --algorithm {algorithm}")).result()
    };
    for bytes in variants(&rules).into_iter().chain([pasted.into_bytes()]) {
        folder.write("mine.rules", bytes);
        assert_eq!(run("mine.rules"), run("odd-span"));
    }
    let typed = "// Mine\n(\n\tRing: \"www..\", /* why not */\n\tPHI: 1,\n\ttiming: SSYNC,\n\talgorithm: \"Odd-Span\",\n)";
    assert_eq!(
        scenario(typed),
        scenario(r#"(ring: "WWW..", phi: 1, timing: "ssync", algorithm: "odd-span")"#)
    );
    assert_eq!(
        scenario(
            &ringlight::files::decode(b"(title: \"Caf\xe9 \x93x\x94\", ring: \"W..\", phi: 1)".into())
                .unwrap()
        )
        .title,
        "Café “x”"
    );
}

#[test]
fn a_bad_file_is_refused_with_its_cause_and_place() {
    let folder = Folder::new();
    let with = |more: &str| format!("(\nring: \"WWW..\",\nphi: 1,\n{more}\n)");
    for (text, expected) in [
        (with("titel: \"x\""), &["line 4", "did you mean `title`"][..]),
        (with("phi: 2"), &["line 4", "twice"]),
        (with("timing: \"asink\""), &["line 4", "did you mean `async`"]),
        (with("version: 5, novelty: 1"), &["line 4", "newer Ringlight"]),
        (with("branches: [(schedule: \"0 1\")]"), &["line 4", "step 2", "robot 1 is disabled"]),
        (with("branches: [(schedule: \"0 | 0\")]"), &["line 4", "loop"]),
        (with("branches: [(schedule: \"0\", bookmarks: [(at: 2)])]"), &["line 4", "past"]),
        (with("current: 1"), &["line 4", "no branch 1"]),
        (with(&format!("title: {}", "[".repeat(100_000))), &["line 4", "nested"]),
        ("(ring: \"W.!\", phi: 1)".into(), &["line 1, column 11"]),
        ("(ring: \"W..\")".into(), &["`phi` is missing"]),
        (String::new(), &["expected fields"]),
    ] {
        folder.write("bad.ron", text);
        folder.refuses("check bad.ron", expected);
    }
}

#[test]
fn damaged_files_never_panic_and_what_opens_saves_again() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    let mut sources: Vec<String> = examples::all()
        .iter()
        .filter(|example| example.file != "hundreds")
        .map(|example| example.scenario.to_text().unwrap())
        .collect();
    sources.push(VERSION_1.into());
    let (splinters, mut opened): (Vec<char>, _) =
        ("()[]{}\"\\#^|,:!?*+-.019 \n\rWRφ∅¬é".chars().collect(), 0);
    for _ in 0..4000 {
        let mut text: Vec<char> = sources.choose(&mut random).unwrap().chars().collect();
        for _ in 0..random.random_range(1..4) {
            let at = random.random_range(0..text.len());
            text.splice(
                at..text.len().min(at + random.random_range(0..3)),
                splinters.choose(&mut random).copied().filter(|_| random.random()),
            );
        }
        let text: String = text.into_iter().collect();
        let source = Source { name: "damaged", text: &text };
        match source.read() {
            Ok(read) => {
                assert_eq!(scenario(&read.to_text().unwrap()), read);
                assert!(
                    read.setup()
                        .err()
                        .is_none_or(|problem| source.locate(&problem).render().contains("line"))
                );
                opened += 1;
            }
            Err(fault) => assert!(fault.render().contains("line"), "{fault}"),
        }
    }
    assert!(opened > 500, "only {opened} damaged files reached past the syntax");
}

#[test]
fn a_file_of_version_2_opens_whole() {
    const VERSION_2: &str = include_str!("../formats/version-2.ron");
    let opened = scenario(VERSION_2);
    let run = opened.recorder(&opened.setup().unwrap()).unwrap().recording().clone();
    assert_eq!((opened.goal, opened.crashes), (engine::model::Goal::Explore, true));
    assert_eq!((run.moment(run.len()).ring().to_string(), run.len()), ("(WR)(WR)...".into(), 7));
    assert_eq!(opened.to_text().unwrap(), VERSION_2);
}

#[test]
fn only_a_scenario_that_uses_something_new_is_written_in_a_newer_version() {
    assert!(scenario(VERSION_1).to_text().unwrap().contains("version: 1,"));
    for (fields, version) in [
        (r#"goal: "gather", crashes: false"#, 1),
        (r#"rules: "colors: W\nA: [""#, 1),
        (r#"rules: "name: Mine\ncolors: W""#, 4),
        (r#"other_algorithms: [(rules: "colors: W")]"#, 4),
        ("crashes: true", 2),
        (r#"goal: "patrol""#, 2),
        (r#"algorithm: "three-colors""#, 2),
        (r#"rules: "colors: W\nA: * [W=1] * :: W""#, 2),
        (r#"rules: "colors: W\nA: * [W] * :: W when phi = 1""#, 2),
    ] {
        let written = scenario(&format!(r#"(version: 2, ring: "W..", phi: 1, {fields})"#)).to_text().unwrap();
        assert!(written.contains(&format!("version: {version},")), "{written}");
    }
}

#[test]
fn all_valid_ron_is_read_and_a_pasted_blank_is_a_space() {
    let plain = "(title: \"a\u{a0}b\", ring: \"WWW..\", phi: 1, timing: \"fsync\", branches: [(schedule: \"[0 2]\", bookmarks: [(at: 0)])])";
    for (old, new) in [
        ("\"fsync\"", "r\"fsync\""),
        ("\"fsync\"", "r#\"fsync\"#"),
        ("\"fsync\"", r#""f\x73ync" /* " */"#),
        ("\"fsync\"", "r#fsync"),
        ("(schedule", "Branch(schedule"),
        ("(at: 0", "Bookmark(at: 0x0"),
        ("(title", "#![enable(implicit_some)]\nScenario(r#title"),
        (" ", "\u{a0}"),
        (": ", "\u{202f}:\u{2009}\u{200b}"),
    ] {
        assert_eq!(scenario(&plain.replace(old, new)), scenario(plain), "{new}");
    }
    assert_eq!(scenario(plain).title, "a\u{a0}b");
    let fault =
        Source { name: "pasted", text: "(\u{a0}ring:\u{a0}\"W.!\",\u{a0}phi:\u{a0}1)" }.read().unwrap_err();
    assert!(fault.to_string().contains("column 12"), "{fault}");
}

#[test]
fn a_certificate_of_each_version_is_read_whole_and_accepted() {
    for text in [include_str!("../formats/version-1.cert"), include_str!("../formats/version-2.cert")] {
        let certificate: engine::discover::Certificate = text.parse().unwrap();
        assert_eq!(certificate.check(&Default::default()), Ok(()));
        assert!(certificate.to_string().lines().eq(text.lines()));
    }
}

#[test]
fn a_file_of_version_4_opens_whole() {
    const VERSION_4: &str = include_str!("../formats/version-4.ron");
    let opened = scenario(VERSION_4);
    let names: Vec<_> = opened.own_algorithms().iter().map(|text| text.name().unwrap()).collect();
    assert_eq!((names, opened.algorithm.name()), (vec!["Unfinished", "Walk inward"], "Walk inward"));
    let other = opened.with_algorithm(AlgorithmChoice::from_keyword("odd-span").unwrap());
    assert_eq!((&*other.branches[0].bookmarks[0].name, other.current), ("One has", None));
    assert_eq!(other.with_algorithm(opened.algorithm.clone()), opened);
    assert_eq!(opened.to_text().unwrap(), VERSION_4);

    let folder = Folder::new();
    folder.write("misfit.ron", VERSION_4.replace("0 1", "0 7"));
    folder.refuses("check misfit.ron", &["line 20"]);
}

//! Certificates as people read them: as a tree of cases, and as clauses with named variables.

use std::collections::BTreeSet;

use ringlight_engine::discover::{Cases, Certificate, Flaw};
use ringlight_engine::verify::{Budget, Undecided};

fn shipped(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../scenarios/results/{name}.cert", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn cases_of(text: &str) -> Result<Option<Cases>, Flaw> {
    text.parse::<Certificate>().unwrap().cases(&Budget::default())
}

fn lines_of(cases: &Cases) -> BTreeSet<usize> {
    match cases {
        Cases::Split { branches, .. } => branches.iter().flat_map(|branch| lines_of(&branch.cases)).collect(),
        Cases::Fails { lines, .. } => lines.iter().copied().collect(),
        _ => panic!("unknown case {cases:?}"),
    }
}

#[test]
fn a_small_certificate_reads_as_a_tree() {
    assert_eq!(
        cases_of(&shipped("m-odd.1.ssync.1")).unwrap().unwrap().to_string(),
        "a robot of color W that sees .[W]W may
- wait: from “WWW..” the robots can get stuck (lines 3, 4)
- move right: from “WWW..” the robots can be kept mirrored about an edge (lines 3, 5, 6)
"
    );
}

#[test]
fn the_lines_of_a_tree_are_a_certificate_again() {
    for name in [
        "m-odd.1.async.2",
        "m-odd.2.async.2",
        "either-odd.3.async.2",
        "even-even.3.fsync.1",
        "o-odd.3.ssync.2",
    ] {
        let text = shipped(name);
        let used = lines_of(&cases_of(&text).unwrap().unwrap());
        let kept = (1..).zip(text.lines()).filter(|(line, _)| *line < 3 || used.contains(line));
        let kept: Vec<&str> = kept.map(|(_, text)| text).collect();
        assert_eq!(
            kept.join("\n").parse::<Certificate>().unwrap().check(&Budget::default()),
            Ok(()),
            "{name}"
        );
    }
}

#[test]
fn there_is_a_tree_exactly_if_the_solver_accepts() {
    let text = shipped("m-odd.2.async.2");
    for left_out in 2..text.lines().count() {
        let mut lines: Vec<&str> = text.lines().collect();
        lines.remove(left_out);
        let certificate: Certificate = lines.join("\n").parse().unwrap();
        let has_tree = certificate.cases(&Budget::default()).map(|cases| cases.is_some());
        assert_eq!(has_tree, certificate.check(&Budget::default()).map(|()| true), "without line {left_out}");
    }
}

#[test]
fn a_large_certificate_has_no_tree_and_the_search_can_be_cancelled() {
    let certificate: Certificate = shipped("o-odd.2.async.2").parse().unwrap();
    let budget = Budget::default();
    assert_eq!(certificate.cases(&budget), Ok(None));
    budget.progress.cancel();
    assert_eq!(certificate.cases(&budget), Err(Flaw::Undecided(Undecided::Cancelled)));
}

#[test]
fn dimacs_names_each_variable() {
    let dimacs = |text: &str| text.parse::<Certificate>().unwrap().to_dimacs(&Budget::default()).unwrap();
    let names = "c 1 reachable: 0W 1W 2W
c 2 a robot of color W that sees .[W]W may wait
c 3 a robot of color W that sees .[W]W may move right
c 4 a robot of color W that sees W[W]W may wait
c 5 reachable: 0W 0W 1W
p cnf 5 6
";
    assert!(dimacs(&shipped("m-odd.1.ssync.1")).starts_with(names));
    let near = dimacs(
        "ringlight certificate 1
        phi 3, colors 2, class all, timing async, actors everyone, sight near
        stuck 0W 1W 1R 3W",
    );
    assert!(near.contains(" a robot of color W that sees ..[W](WR)? may turn R and move right\n"), "{near}");
}

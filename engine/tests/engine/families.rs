//! Families, `@p` and `half-1` mean what they stand for when written out.

use rand::Rng;
use rand::seq::IndexedRandom;
use ringlight_engine::classes::{Class, Family, prove};
use ringlight_engine::model::{Color, CountedView, Tower};
use ringlight_engine::rules::{Algorithm, Builtin, Lints, Property, Rules};
use ringlight_engine::verify::Budget;

use crate::support::{Random, named_rules, random};

fn algorithm(rules: &str, phi: usize) -> Algorithm {
    Algorithm::new(format!("colors: W R\n{rules}").parse().unwrap(), phi).unwrap()
}

fn random_view(random: &mut Random, phi: usize) -> CountedView {
    let colors = ['W', 'R'].map(|letter| Color::from_letter(letter).unwrap());
    let mut towers = vec![Tower::default(); 2 * phi + 1];
    for _ in 0..random.random_range(0..5) {
        towers[random.random_range(0..=2 * phi)].add(*colors.choose(random).unwrap(), 1);
    }
    let own = *colors.choose(random).unwrap();
    towers[phi].add(own, 1);
    CountedView::new(own, towers, 6)
}

fn assert_alike(short: &str, written_out: &str, phi: usize) {
    let [short, long] = [short, written_out].map(|rules| algorithm(rules, phi));
    let mut random = random(40);
    let mut matches = 0;
    for _ in 0..2000 {
        let view = random_view(&mut random, phi);
        let [first, second] = [&short, &long].map(|algorithm| {
            algorithm.decide_counted(&view).map(|decision| (decision.color, decision.motion))
        });
        assert_eq!(first, second, "{} on {view:?}", short.rules());
        matches += usize::from(first.is_some());
    }
    assert!(matches > 10, "{} hardly ever matches", short.rules());
    let properties = |algorithm| {
        let lints = Lints::of(algorithm);
        [lints.cautious, lints.only_borders_act].map(|property| property == Property::Holds)
    };
    assert_eq!(properties(&short), properties(&long), "{}", short.rules());
    let printed = short.rules().value(0).unwrap();
    assert_eq!(
        Rules::build(short.rules().colors(), std::slice::from_ref(&printed)).unwrap().value(0),
        Some(printed)
    );
}

#[test]
fn the_nearest_node_is_found_on_either_side() {
    assert_alike("A: ∅^φ [?] @R! :: →", "A: ∅^φ [?] (R! * *, ∅ R! *, ∅ ∅ R!) :: →", 3);
    assert_alike("A: @¬R [?] *^φ :: ←", "A: (* * W!, * W! ∅, W! ∅ ∅) [?] *^φ :: ←", 3);
    assert_alike("A: (∅^φ, @W) [?] ¬@R :: R", "A: (∅ ∅, * W, W ∅) [?] ¬(R *, ∅ R) :: R", 2);
    assert_alike("A: * [?] @(W & R, R!) :: →", "A: * [?] R :: →", 1);
}

#[test]
fn a_family_is_its_copies_in_the_order_of_k() {
    // Where two copies match opposite ways, the first decides, and the adversary has no choice.
    let copies = "A: *^3 [?] R * * :: →\nB: *^3 [?] ∅ R * :: →\nC: *^3 [?] ∅ ∅ R :: →";
    assert_alike("A: *^φ [?] ∅^k R *^(φ-1-k) :: → for k = 0..φ-1", copies, 3);
    assert_alike(
        "A: *^φ [?] ∅^k R *^(φ-k-1) :: → when φ > 2 for odd k = 0-5+φ+2..φ-1",
        "A: *^3 [?] ∅ R * :: →",
        3,
    );
    assert_alike("A: ∅^φ [?] *^k R *^(2-k) :: for even k = 0..2", "A: ∅^3 [?] (R * *, * * R) ::", 3);
}

#[test]
fn a_count_may_be_compared_with_more_or_less_than_half() {
    assert_alike("A: * [?=half-1] * :: R", "A: * [?=2] * :: R", 1);
    assert_alike("A: * [?] W<half-2 :: →", "A: * [?] W<1 :: →", 1);
    assert_alike("A: * [?≥half+0] * :: R\nB: * [?<half+1] ? :: →", "A: * [?≥3] * :: R\nB: * [?<4] ? :: →", 1);
}

#[test]
fn a_proof_sees_through_the_nearest_node() {
    let text = Builtin::OddSpan.rules().text().replace("¬(∅^φ)", "@?");
    assert_ne!(text, Builtin::OddSpan.rules().text());
    for (text, verdict) in [(text.clone(), "gathers"), (text.replace("@?", "@R"), "fails")] {
        let family = Family::new(Class::MOdd, Some(text.parse().unwrap()), 3).unwrap();
        assert_eq!(prove(&family, &Budget::default()).answer.name(), verdict);
    }
}

#[test]
fn a_rule_is_in_force_where_it_has_a_copy() {
    let rules =
        "A: *^φ [?] *^φ :: R when φ ≥ 3\nB: *^φ [?] *^φ :: R for k = 2..φ\nC: *^φ [?] *^φ :: R when φ < 2";
    for (phi, expected) in [(1, [false, false, true]), (2, [false, true, false]), (3, [true, true, false])] {
        assert_eq!([0, 1, 2].map(|rule| algorithm(rules, phi).is_in_force(rule)), expected);
    }
    assert_eq!(algorithm(rules, 1).guard(1)[0].signs, "for k = 2..φ");
}

#[test]
fn an_explanation_names_the_copy_that_matches() {
    let algorithm = Algorithm::new(named_rules("even-robots"), 5).unwrap();
    let ring: ringlight_engine::model::Ring = "....W2W...WW2".parse().unwrap();
    let view = CountedView::new(Color::WHITE, ring.towers().to_vec(), 6);
    let rule = algorithm.decide_counted(&view).unwrap().rule;
    let fit = &algorithm.explain_counted(&view)[rule];
    assert_eq!((algorithm.rules().list()[rule].label(), fit.k, fit.fails_at), ("Lead", Some(3), None));
    assert_eq!(algorithm.guard_of_copy(rule, fit.k)[3].positions, 6..9);
}

#[test]
fn errors_name_their_cause_and_their_place() {
    for (line, place, message) in [
        ("A: *^k [?] *^φ :: R", "*^k", "k has no values"),
        ("A: *^φ [?] *^φ :: R for k = 1..k", "k", "and not k"),
        ("A: *^φ [?] *^φ :: R for j = 1..2", "j", "the values of k"),
        ("A: *^φ [?] *^k :: R for k = 2..3", "[?] *^k", "has 3, for k = 3"),
        (
            "A: *^φ [?] *^φ :: R for k = 1..99999999999999999999",
            "A: *^φ [?] *^φ :: R for k = 1..99999999999999999999",
            "over 1000 rules",
        ),
        ("A: *^φ [@W] *^φ :: R", "@", "a whole side"),
        ("A: *^φ [?] @(W W) :: R", "@(W W)", "one node, not of 2"),
        ("A: *^φ [?=half-] *^φ :: R", "]", "a number of robots"),
        ("starts: M odd and Q = 3", "Q", "a test begins with one of M, O"),
        ("starts: M odd O even", "O", "`and` or `or`"),
        ("starts: R = φ+k", "φ+k", "and not k"),
        ("starts: any size", "s", "`shape` or `colors`"),
        ("starts: \"WW.^k\", \"W-W\"", "-", "a color letter"),
        ("starts: \"WW.^k", "", "a closing quote"),
        ("starts: \"GW.^k\"", "\"GW.^k\"", "color G is not in"),
        ("starts: M odd\nstarts: O odd", "O odd", "already"),
    ] {
        let text = format!("colors: W R\n{line}");
        let error = text.parse().and_then(|rules| Algorithm::new(rules, 2)).unwrap_err();
        assert!(error.message.contains(message), "{line}: {error}");
        assert_eq!(&text[error.span.clone()], place, "{line}: {error}");
    }
}

#[test]
fn a_rule_may_have_the_label_starts() {
    let rules: Rules = "starts: R = 3\ncolors: W\nstarts: * [?] ? :: →".parse().unwrap();
    assert_eq!((rules.starts().unwrap().to_string().as_str(), rules.list()[0].label()), ("R = 3", "starts"));
}

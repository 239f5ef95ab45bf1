use ringlight_engine::TextError;
use ringlight_engine::model::Ring;
use ringlight_engine::rules::{Algorithm, Rules};

fn assert_error(error: TextError, line: usize, column: usize, words: &str) {
    assert_eq!((error.line, error.column), (line, column), "{error}");
    assert!(error.message.contains(words), "{error} should say {words:?}");
}

#[test]
fn ring_text_is_written_in_one_form() {
    for (text, written) in [
        ("W3.W.W...", "W3.W.W..."),
        (" w 3 . ( r2 w ) ", "W3.(WR2)"),
        ("(WW)W2^3.", "W2W2W2W2."),
        ("W.^40", "W.^40"),
        ("(WR)^21W^0.", "(WR)^21."),
        ("...", "..."),
    ] {
        assert_eq!(text.parse::<Ring>().unwrap().to_string(), written);
    }
}

#[test]
fn ring_errors_name_cause_and_place() {
    for (text, column, words) in [
        ("W.é.", 3, "found `é`"),
        ("W.(WR", 6, "or `)`"),
        ("W0..", 1, "starts at 1"),
        ("W.^", 4, "number of nodes"),
        ("W.", 1, "2 is 1 under the minimum of 3"),
        ("W.^99999999999", 2, "99999900000 over the limit of 100000"),
        ("..W99999999999999999999999^99999999999999999999999", 3, "over the limit"),
        ("W100001..", 1, "robots: 100001 is 1 over"),
        ("ABCDEFGHI", 1, "colors: 9 is 1 over"),
    ] {
        assert_error(text.parse::<Ring>().unwrap_err(), 1, column, words);
    }
}

fn rule_error(text: &str) -> TextError {
    text.parse::<Rules>().and_then(|rules| Algorithm::new(rules, 2)).unwrap_err()
}

#[test]
fn rule_errors_name_cause_and_place() {
    for (rule, column, words) in [
        ("A: ∅^φ [G] ∅^φ :: ⊥", 9, "color G is not in"),
        ("A: ∅^φ [W] ∅ :: ⊥", 8, "φ = 2 nodes right of the own node, and this one has 1"),
        ("A: ∅^φ W ∅^φ :: ⊥", 4, "exactly one own node"),
        ("A: ∅^φ [W W] ∅^φ :: ⊥", 8, "one node, not 2"),
        ("A: ∅^φ [W] (∅, ∅ ∅) ∅ :: ⊥", 16, "equally wide"),
        ("A: ∅^(φ-3) [W] ∅^φ :: ⊥", 4, "repeats -1 times"),
        ("A: ∅^99999999999 [W] ∅^φ :: ⊥", 4, "covers 99999999999 nodes"),
        ("A: ∅^φ [W] ∅^φ :: W up", 21, "a move"),
        ("A: ∅^φ [W] ∅^φ", 15, "`::`"),
        ("∅^φ [W] ∅^φ :: ⊥", 1, "label is missing"),
        (&format!("A: {}", "(".repeat(5000)), 36, "nesting: 33 is 1 over"),
        (&format!("A: {}", "~".repeat(5000)), 36, "nesting: 33 is 1 over"),
    ] {
        for newline in ["\n", "\r\n", "\r"] {
            assert_error(rule_error(&["colors: W R", "", rule].join(newline)), 3, column, words);
        }
    }
    assert_error(rule_error("# nothing"), 1, 1, "colors:");
    assert_error(rule_error("colors: WRB"), 1, 9, "one letter");
    assert_error(rule_error("colors: W w"), 1, 11, "twice");
    assert_error(rule_error("colors: A B C D E F G H I"), 1, 1, "9 is 1 over");
    let too_many = format!("colors: W\n{}", "A: * * [W] * * :: W\n".repeat(1005));
    assert_error(rule_error(&too_many), 1002, 1, "1005 is 5 over");
}

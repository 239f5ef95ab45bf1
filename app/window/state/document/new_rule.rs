//! Writes a rule for one view.

use engine::model::{ColorSet, View};
use engine::rules::Algorithm;

fn node_test(colors: ColorSet) -> String {
    let letters: Vec<String> = colors.iter().map(|color| color.to_string()).collect();
    match &letters[..] {
        [] => "∅".into(),
        [only] => format!("{only}!"),
        _ => format!("{{{}}}", letters.join(",")),
    }
}

fn side_test(nodes: &[ColorSet]) -> String {
    if nodes.iter().all(|node| node.is_empty()) {
        "∅^φ".into()
    } else {
        nodes.iter().copied().map(node_test).collect::<Vec<_>>().join(" ")
    }
}

/// The algorithm's text with one more rule, which decides on exactly `view`: move toward the robots in sight.
pub fn with_rule_for(algorithm: &Algorithm, view: &View) -> String {
    let (rules, phi, mut nodes) = (algorithm.rules(), algorithm.phi(), view.nodes.clone());
    if nodes[phi + 1..].iter().all(|node| node.is_empty()) {
        nodes.reverse();
    }
    let own = if nodes[phi].len() == 1 {
        node_test(nodes[phi])
    } else {
        format!("{} & [{}]", node_test(nodes[phi]), view.own)
    };
    let is_free = |label: &String| rules.list().iter().all(|rule| !rule.label().eq_ignore_ascii_case(label));
    let label = (1..).map(|number| format!("New{number}")).find(is_free).unwrap_or_default();
    let (left, right) = (side_test(&nodes[..phi]), side_test(&nodes[phi + 1..]));
    let rule = format!(
        "# Made from a view. Choose its color and its move.\n{label}: {left} [{own}] {right} :: {}, →\n",
        view.own
    );

    let text = rules.text();
    let Some(decision) = algorithm.decide(view) else { return format!("{}\n{rule}", text.trim_end()) };
    // The rule that decides now would hide the new one, which therefore goes above it and its comment.
    let line_start = |at: usize| text[..at].rfind('\n').map_or(0, |end| end + 1);
    let line = line_start(rules.list()[decision.rule].action_span().start);
    let above = line_start(line.saturating_sub(1));
    let at = if text[above..line].trim_start().starts_with('#') { above } else { line };
    [&text[..at], &rule, &text[at..]].concat()
}

#[cfg(test)]
mod tests {
    use engine::Setup;
    use engine::model::Timing;
    use engine::rules::Builtin;
    use engine::run::Recorder;

    use super::*;

    #[test]
    fn the_new_rule_decides_on_its_view_and_the_others_keep_their_sentences() {
        let old = Algorithm::new(Builtin::OddSpan.rules(), 2).unwrap();
        let setup = Setup::new("(WB)R.W...B...".parse().unwrap(), old.clone(), Timing::Async).unwrap();
        let moment = Recorder::new(&setup).recording().moment(0);
        for robot in 0..moment.robots().len() {
            let view = moment.view(robot);
            let new = Algorithm::new(with_rule_for(&old, &view).parse().unwrap(), 2).unwrap();
            let (made, kept): (Vec<_>, Vec<_>) =
                new.rules().list().iter().enumerate().partition(|rule| rule.1.label() == "New1");
            assert_eq!(new.decide(&view).unwrap().rule, made[0].0);
            assert!(
                kept.iter().map(|rule| rule.1.sentence()).eq(old
                    .rules()
                    .list()
                    .iter()
                    .map(|rule| rule.sentence()))
            );
        }
    }
}

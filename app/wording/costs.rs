//! What runs cost, in words.

use engine::run::{Analysis, Cost};

use super::{count, some_of};

/// "changes of color", where "changes" alone would not be understood.
pub fn name(cost: Cost) -> &'static str {
    if cost == Cost::Changes { "changes of color" } else { cost.name() }
}

/// "Most moves", for the branch of a best or worst run.
pub fn run_name(cost: Cost, end: &str) -> String {
    format!("{end} {}", cost.name())
}

/// "4 rounds, 6 moves and 1 change of color".
pub fn of_run(analysis: &Analysis) -> String {
    format!(
        "{}, {} and {} of color",
        count(analysis.cost(Cost::Rounds), "round"),
        count(analysis.cost(Cost::Moves), "move"),
        count(analysis.cost(Cost::Changes), "change")
    )
}

/// `None` if there are none, as for another goal.
pub fn gathering_nodes(nodes: &[usize]) -> Option<String> {
    let noun = if nodes.len() == 1 { "node" } else { "nodes" };
    let list = some_of(nodes.iter().map(usize::to_string));
    (!nodes.is_empty()).then(|| format!("These robots can gather on {noun} {list}."))
}

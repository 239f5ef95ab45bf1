//! What runs cost, in words.

use engine::run::{Analysis, Cost};
use engine::verify::Costs;

use super::{count, number, some_of};
use crate::scenario::Keyword;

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

/// Where the robots gather, and then each cost.
pub fn lines(costs: &Costs) -> Vec<String> {
    let line = |&cost: &Cost| match costs.range(cost) {
        Ok(range) => {
            let most = range.most.as_ref().map_or("no bound".into(), |most| number(most.value));
            format!("{}: fewest {}, most {most}.", cost.label(), number(range.fewest.value))
        }
        Err(why) => format!("{}: not known, because {why}.", cost.label()),
    };
    gathering_nodes(&costs.gathering_nodes).into_iter().chain(Cost::ALL.iter().map(line)).collect()
}

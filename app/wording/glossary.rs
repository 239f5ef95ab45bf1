//! The terms that the window uses, each with its meaning.

pub struct Term {
    pub name: &'static str,
    /// How it appears in a text. A spelling with a capital letter must match exactly.
    spellings: &'static [&'static str],
    pub meaning: &'static str,
}

const fn term(name: &'static str, spellings: &'static [&'static str], meaning: &'static str) -> Term {
    Term { name, spellings, meaning }
}

#[rustfmt::skip]
pub const TERMS: &[Term] = &[
    term("Adversary", &["adversary"], "Whoever decides which robot acts next. It must come back to every robot."),
    term("Algorithm 1", &["Algorithm 1"], "The paper's rules with three colors, for an odd span M."),
    term("Algorithm 2", &["Algorithm 2"], "The paper's rules with four colors, for an odd number O of occupied nodes."),
    term("ASYNC", &["ASYNC"], "The timing in which the phases of different robots interleave freely."),
    term("Bookmark", &["bookmark", "bookmarks"], "A named moment of a branch."),
    term("Border", &["border", "borders"], "A node at either end of the span. Its robots see others on exactly one side."),
    term("Branch", &["branch", "branches"], "A run that is saved with the scenario, choice by choice."),
    term("Cautious", &["cautious"], "Cautious robots move only toward robots that they see."),
    term("Certificate", &["certificate"], "A file with which anybody can check that no algorithm exists, without trusting the search."),
    term("Claim", &["claim", "claims"], "The set of starts that rules are meant for, from their line “starts:”. They are judged by it."),
    term("Class", &["class"], "All connected starts with two borders and one color whose M and O have given parities."),
    term("Compute", &["Compute"], "The second phase of a cycle: the robot sets its light."),
    term("Configuration", &["configuration", "configurations"], "Where the robots stand, and which lights they show."),
    term("Cursor", &["cursor"], "The event on the timeline that the ring shows."),
    term("Disabled", &["disabled"], "A robot is disabled if no rule matches its view, or if its rule changes nothing."),
    term("Distance D", &["D"], "The distance between the two borders, M − 1."),
    term("Edge-view symmetry", &["edge-view"], "A mirror axis that cuts two edges, so that no node lies on it to meet on."),
    term("Event", &["event", "events"], "One phase of one robot: a Look, a Compute or a Move."),
    term("Fair", &["fair"], "A schedule is fair if it activates every robot again and again."),
    term("FSYNC", &["FSYNC"], "The timing in which all robots do each cycle together."),
    term("Gathering", &["gathering", "gathers", "gathered", "gather"], "From some moment on, all robots are on one node and none moves again."),
    term("Group", &["group", "groups"], "Robots that are linked by a chain of robots that see each other."),
    term("Guard", &["guard", "guards"], "The part of a rule that says which views it is for."),
    term("H_init", &["H_init"], "The largest distance between neighboring occupied nodes of the span."),
    term("Hole", &["hole", "holes", "H_max"], "A run of empty nodes between robots. H_max is the length of the longest."),
    term("Livelock", &["livelock"], "A fair loop that the adversary can repeat for ever, short of the goal."),
    term("Look", &["Look", "looks"], "The first phase of a cycle: the robot takes its view, which fixes its decision."),
    term("Mega-cycle", &["mega-cycle", "mega-cycles"], "The paper's unit of progress. One ends when the span shrinks (Algorithm 1), or when an inner node loses its last White robot (Algorithm 2)."),
    term("Move", &["Move"], "The last phase of a cycle: the robot hops to a neighboring node."),
    term("Occupied nodes O", &["O"], "The number of nodes that have a robot."),
    term("#O_W", &["#O_W"], "The number of nodes with a White robot, the borders left out."),
    term("Outdated", &["outdated"], "A robot is outdated if others have changed what it saw since its Look. It acts on that view all the same."),
    term("Periodic", &["periodic"], "A start is periodic if a rotation maps it to itself."),
    term("Range φ", &["φ"], "How many nodes a robot sees each way."),
    term("Round", &["round", "rounds"], "Under FSYNC and SSYNC, one cycle that robots do together. As a measure of time, a stretch in which every robot has had its turn."),
    term("Schedule", &["schedule", "schedules"], "The adversary's choices: which robot acts when."),
    term("Sequential", &["Sequential"], "The timing in which one robot at a time does a whole cycle."),
    term("Span M", &["span", "M"], "The nodes from one border to the other, ends included. M is their number."),
    term("SSYNC", &["SSYNC"], "The timing in which any subset of the robots does a cycle together."),
    term("State", &["state", "states"], "A configuration together with every robot's pending decision. A search visits each once."),
    term("Stuck", &["stuck"], "No robot can act, and the goal is not met."),
    term("Sweep", &["sweep"], "The verification, one by one, of all starts of a set up to a size. It proves nothing of larger ones."),
    term("Theorems", &["Theorem", "Theorems", "Lemma", "Corollary"], "They are numbered as in the paper by Kamei, Lamani, Ooshita, Tixeuil and Wada."),
    term("Tower", &["tower", "towers"], "The robots on one node. Others see its colors, but not its height."),
    term("Twins", &["twin", "twins"], "Robots that a symmetry maps to each other. They see the same, and so decide the same."),
    term("Undecided", &["undecided"], "A search has reached a limit, or cannot treat these rules. Nothing is known to fail."),
    term("View", &["view", "views"], "What a robot sees: the colors on its own node, and on φ nodes each way."),
];

fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(at, _)| {
        let neighbors = [text[..at].chars().next_back(), text[at + word.len()..].chars().next()];
        neighbors
            .into_iter()
            .flatten()
            .all(|neighbor| !neighbor.is_alphanumeric() && !"-_#".contains(neighbor))
    })
}

/// The terms that `text` uses.
pub fn terms_in(text: &str) -> Vec<&'static Term> {
    let lowercase = text.to_lowercase();
    let is_used = |spelling: &&str| has_word(text, spelling) || has_word(&lowercase, spelling);
    TERMS.iter().filter(|term| term.spellings.iter().any(is_used)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_words_are_found() {
        for (text, names) in [
            ("Algorithm 1 · φ = 2 · ASYNC", &["Algorithm 1", "ASYNC", "Range φ"][..]),
            ("Mega-cycle", &["Mega-cycle"]),
            ("Move on an OUTDATED view.", &["Move", "Outdated", "View"]),
            ("Edge-view, spanning, O_W, move", &["Edge-view symmetry"]),
        ] {
            assert_eq!(terms_in(text).iter().map(|term| term.name).collect::<Vec<_>>(), names);
        }
    }
}

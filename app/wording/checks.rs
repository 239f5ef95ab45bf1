//! The verdict on a start, and the reason behind each check.

use engine::checks::{Axis, Checks, Verdict};
use engine::model::{Goal, Ring, Timing};
use engine::rules::{Builtin, Lints, Property};

use super::Tone::{Good, Neutral, Obstacle};
use super::{Statement, color_name, count, some_of};
use crate::scenario::{AlgorithmChoice, Keyword};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Check {
    Mirror,
    Rotation,
    Connected,
    Borders,
    SpanParity,
    OccupiedParity,
    Colors,
    Algorithm,
}

impl Check {
    /// Whether it can show that gathering is impossible. The others are what the theorems assume.
    pub fn is_for_impossibility(self) -> bool {
        matches!(self, Self::Mirror | Self::Rotation | Self::Connected)
    }
}

/// A start, and what is known of the algorithm that runs on it.
pub struct Subject<'a> {
    pub ring: &'a Ring,
    pub checks: &'a Checks,
    pub phi: usize,
    pub timing: Timing,
    pub builtin: Option<Builtin>,
    pub lints: Option<&'a Lints>,
}

pub fn builtin_name(builtin: Builtin) -> &'static str {
    AlgorithmChoice::Builtin(builtin).label()
}

fn theorem(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::OddSpan => "Theorem 9",
        Builtin::OddOccupied => "Theorem 19",
        _ => "a computer proof at this φ",
    }
}

fn parity(value: usize) -> &'static str {
    if value % 2 == 1 { "odd" } else { "even" }
}

fn crossings(axis: Axis, nodes: usize) -> String {
    let name = |place: f64| match place as usize % nodes {
        node if place.fract() == 0.0 => format!("node {node}"),
        node => format!("edge {node}–{}", (node + 1) % nodes),
    };
    axis.crossings().map(name).join(" and ")
}

impl Subject<'_> {
    pub fn verdict(&self) -> Statement {
        let checks = self.checks;
        match checks.verdict() {
            _ if checks.o == 0 => {
                Statement::new(Neutral, "No robots yet", "Drag a robot onto the ring, or click a node.")
            }
            _ if checks.model.goal != Goal::Gather => Statement::new(
                Neutral,
                "The paper does not apply",
                "Its results are about gathering, and the goal here is another.",
            ),
            Verdict::Gathered => Statement::new(Good, "Already gathered", "All robots stand on one node."),
            Verdict::Impossible => {
                let reason = match checks.symmetry.edge_axis() {
                    Some(_) => {
                        "Every robot has a mirror twin, and the adversary can keep the twins apart for \
                         ever (Theorem 21)."
                    }
                    None => {
                        "A rotation maps the ring to itself, and the adversary can keep it so for ever \
                         (as in Theorem 21)."
                    }
                };
                Statement::new(Obstacle, "Gathering is impossible", reason)
            }
            Verdict::ImpossibleIfCautious => {
                let cause = match checks.groups.len() {
                    1 => "The span is even and reads the same both ways, so the adversary can keep its \
                        halves apart (Theorem 21)."
                        .into(),
                    groups => format!("The {groups} groups cannot see each other (Lemma 24)."),
                };
                let ours = match self.lints.map(|lints| &lints.cautious) {
                    Some(Property::Holds) => {
                        "These rules are cautious: robots move only toward robots that they see."
                    }
                    Some(Property::Broken { .. }) => {
                        "These rules are not cautious, so they may still gather."
                    }
                    _ => "Cautious robots move only toward robots that they see.",
                };
                Statement::new(Obstacle, "Impossible for cautious robots", format!("{cause} {ours}"))
            }
            Verdict::Guaranteed => {
                let builtin = Builtin::for_span(checks.m());
                let odd = match checks.m() {
                    Some(m) if builtin == Builtin::OddSpan => format!("Span M = {m}"),
                    _ => format!("The number of occupied nodes O = {}", checks.o),
                };
                let reason = format!(
                    "{odd} is odd, so {} gathers under every schedule ({}).",
                    builtin_name(builtin),
                    theorem(builtin)
                );
                if self.better_algorithm().is_none() {
                    let reason = match self.builtin {
                        Some(Builtin::ThreeColors) => {
                            format!("{reason} So do the three colors that run now, by a computer proof.")
                        }
                        _ => reason,
                    };
                    return Statement::new(Good, "Gathering is guaranteed", reason);
                }
                let heading = format!("{} would gather it", builtin_name(builtin));
                Statement::new(Neutral, heading, format!("{reason} The rules that run now are others."))
            }
            _ => {
                let near = match checks.span {
                    _ if checks.model.has_crashes() => "Theorems 9 and 19 assume that no robot crashes.",
                    None => "Theorems 9 and 19 need two borders.",
                    Some(_) if !checks.all_white() => "Theorems 9 and 19 need all robots White.",
                    Some(_) => "Theorem 9 needs M odd, and Theorem 19 needs O odd.",
                };
                Statement::new(Neutral, "No theorem settles this start", near)
            }
        }
    }

    /// The headline for a start that defeats the rules that run, and all others of their kind.
    pub fn impossibility(&self) -> Option<Statement> {
        let is_cautious =
            self.builtin.is_some() || self.lints.is_some_and(|lints| lints.cautious == Property::Holds);
        let heading = match self.checks.verdict() {
            Verdict::Impossible => "No algorithm can gather this start",
            Verdict::ImpossibleIfCautious if is_cautious => "No cautious algorithm can gather this start",
            _ => return None,
        };
        Some(Statement::new(Obstacle, heading, ""))
    }

    /// A symmetry looks false where twins differ in height. `twin` gives the twin of each node.
    fn unseen_heights(&self, twin: impl Fn(usize) -> usize) -> String {
        let towers = self.ring.towers();
        match (0..towers.len()).find(|&node| towers[node] != towers[twin(node)]) {
            Some(node) => {
                format!(" Robots cannot see heights, so {} looks like {}.", towers[node], towers[twin(node)])
            }
            None => String::new(),
        }
    }

    /// Results that speak of a class to which the start belongs, and so are no verdict on it.
    pub fn notes(&self) -> Vec<&'static str> {
        let checks = self.checks;
        let even_even = checks.m().is_some_and(|m| m % 2 == 0) && checks.o.is_multiple_of(2);
        let keeps_colors = self.lints.is_some_and(|lints| lints.keeps_colors == Property::Holds);
        let notes = [
            (
                even_even,
                "Corollary 22: no one algorithm gathers all starts with M and O even, as some are their own mirror image.",
            ),
            (
                even_even && self.phi == 1,
                "Theorem 26: at φ = 1, no one cautious algorithm gathers all colored starts with M and O even that \
                 have no symmetry. Each may still have rules of its own.",
            ),
            (
                checks.o > 1 && checks.h_max < self.phi,
                "Lemma 25: no one cautious algorithm gathers all starts that have no border.",
            ),
            (
                checks.o == 2 && keeps_colors && self.timing != Timing::Fsync,
                "The corollary on two occupied nodes: under SSYNC or ASYNC, rules that never change \
                 color, like these, cannot gather every such start.",
            ),
        ];
        // They rest on robots that cannot count, on the goal of gathering, and on robots that may act together.
        if checks.model.goal != Goal::Gather || checks.model.counts || !checks.model.keeps_symmetry() {
            return Vec::new();
        }
        notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect()
    }

    /// A built-in algorithm that is proved to gather the start, if the chosen one is not.
    pub fn better_algorithm(&self) -> Option<Builtin> {
        let best = Builtin::for_span(self.checks.m());
        let is_covered = self.builtin.is_some_and(|builtin| self.checks.is_covered_by(builtin));
        (!is_covered && self.checks.is_covered_by(best)).then_some(best)
    }

    pub fn rows(&self) -> Vec<(Check, Statement)> {
        if self.checks.o == 0 || self.checks.model.goal != Goal::Gather {
            return Vec::new();
        }
        let mut rows = if self.checks.model.keeps_symmetry() {
            vec![(Check::Mirror, self.mirror()), (Check::Rotation, self.rotation())]
        } else {
            let reason = "Only one robot acts at a time, so the adversary cannot keep a symmetry.";
            vec![(Check::Mirror, Statement::new(Good, "Symmetry is no obstacle", reason))]
        };
        rows.extend([
            (Check::Connected, self.connected()),
            (Check::Borders, self.borders()),
            (Check::SpanParity, self.span_parity()),
            (Check::OccupiedParity, self.occupied_parity()),
            (Check::Colors, self.colors()),
            (Check::Algorithm, self.algorithm()),
        ]);
        rows
    }

    /// Whether a row stays in sight once the verdict is clear.
    pub fn matters(&self, check: Check, row: &Statement) -> bool {
        match self.checks.verdict() {
            Verdict::Open => true,
            Verdict::Impossible | Verdict::ImpossibleIfCautious => row.tone == Obstacle,
            _ => check.is_for_impossibility() || row.tone == Obstacle,
        }
    }

    fn mirror(&self) -> Statement {
        let Some(axis) = self.checks.symmetry.axis else {
            return Statement::new(Good, "The start has no mirror axis", "So Theorem 21 does not apply.");
        };
        let through = crossings(axis, self.checks.n);
        let heights = self.unseen_heights(|node| axis.mirror(node));
        if axis.cuts_two_edges() {
            let reason = format!(
                "It is mirrored through {through}, which defeats every algorithm (Theorem 21).{heights}"
            );
            Statement::new(Obstacle, "The start has edge-view symmetry", reason)
        } else if self.checks.span_is_palindrome && self.checks.m().is_some_and(|m| m % 2 == 0) {
            let reason = format!(
                "It is mirrored through {through}, which defeats cautious robots (Theorem 21). To defeat all robots, the axis must cut two edges, which takes an even N.{heights}"
            );
            Statement::new(Obstacle, "The span has edge-view symmetry", reason)
        } else {
            let reason =
                format!("It runs through {through}. Theorem 21 needs one through two edges.{heights}");
            Statement::new(Good, "The start's mirror axis does no harm", reason)
        }
    }

    fn rotation(&self) -> Statement {
        let Some(period) = self.checks.symmetry.period else {
            return Statement::new(
                Good,
                "The start is not periodic",
                "No rotation maps it to itself (see Theorem 21).",
            );
        };
        let heights = self.unseen_heights(|node| (node + period) % self.checks.n);
        let reason =
            format!("Turning it by {} changes no view (as in Theorem 21).{heights}", count(period, "node"));
        Statement::new(Obstacle, "The start is periodic", reason)
    }

    fn connected(&self) -> Statement {
        let groups = self.checks.groups.len();
        if groups != 1 {
            let reason =
                format!("They cannot see across holes of φ = {} or more nodes (Lemma 24).", self.phi);
            return Statement::new(Obstacle, format!("The robots form {groups} groups"), reason);
        }
        let reason = match self.checks.h_init {
            Some(step) => format!("The longest step is H_init = {step} ≤ φ = {} (Lemma 24).", self.phi),
            None => "Every robot sees the next, all round (Lemma 24).".into(),
        };
        Statement::new(Good, "The robots form one group", reason)
    }

    fn borders(&self) -> Statement {
        let checks = self.checks;
        let lemma = if checks.model.keeps_symmetry() { " (Lemma 25)" } else { "" };
        match checks.span {
            Some(span) if span.len == 1 => Statement::new(
                Good,
                "One node is occupied",
                format!("All robots are on node {}.", span.first),
            ),
            Some(span) => {
                let reason = format!(
                    "Nodes {} and {}, at a hole of H_max = {}{lemma}.",
                    span.first,
                    span.last(checks.n),
                    checks.h_max
                );
                Statement::new(Good, "There are two borders", reason)
            }
            None if checks.groups.len() > 1 => Statement::new(
                Neutral,
                "There is no single pair of borders",
                "Each group has borders of its own (Lemma 24).",
            ),
            None => Statement::new(
                Neutral,
                "There is no border",
                format!("The longest hole, H_max = {}, is shorter than φ{lemma}.", checks.h_max),
            ),
        }
    }

    fn span_parity(&self) -> Statement {
        match self.checks.m() {
            Some(m) => Statement::new(
                if m % 2 == 1 { Good } else { Neutral },
                format!("The span M = {m} is {}", parity(m)),
                "Algorithm 1 needs it odd (Theorem 9).",
            ),
            None => Statement::new(
                Neutral,
                "There is no span",
                "Theorem 9 needs exactly one hole of φ or more nodes.",
            ),
        }
    }

    fn occupied_parity(&self) -> Statement {
        let o = self.checks.o;
        Statement::new(
            if o % 2 == 1 { Good } else { Neutral },
            format!("The occupied nodes O = {o} are {}", parity(o)),
            "Algorithm 2 needs O odd (Theorem 19).",
        )
    }

    fn colors(&self) -> Statement {
        if self.checks.all_white() {
            return Statement::new(Good, "All robots start White", "Theorems 9 and 19 assume it.");
        }
        let names = some_of(self.checks.colors.iter().map(color_name).collect::<Vec<_>>().into_iter());
        Statement::new(
            Neutral,
            "Not all robots start White",
            format!("The start has {names}; Theorems 9 and 19 assume White alone."),
        )
    }

    fn algorithm(&self) -> Statement {
        let Some(builtin) = self.builtin else {
            let say = |property: Option<&Property>, holds, broken| match property {
                Some(Property::Holds) => holds,
                Some(Property::Broken { .. }) => broken,
                _ => "",
            };
            let cautious = say(
                self.lints.map(|lints| &lints.cautious),
                " They are cautious.",
                " They are not cautious.",
            );
            let borders = say(
                self.lints.map(|lints| &lints.only_borders_act),
                " Only borders act.",
                " Not only borders act.",
            );
            return Statement::new(
                Neutral,
                "No theorem covers these rules",
                format!("They are not built in, so verify them.{cautious}{borders}"),
            );
        };
        let name = builtin_name(builtin);
        if builtin == Builtin::CompareHalves {
            let reason =
                "It is checked within bounds, and not proved. The answer above is a search of this start.";
            return Statement::new(Neutral, format!("No theorem covers {name}"), reason);
        }
        if self.checks.is_covered_by(builtin) {
            return Statement::new(
                Good,
                format!("{name} covers this start"),
                format!("By {}.", theorem(builtin)),
            );
        }
        let heading = format!("{name} does not cover this start");
        match self.better_algorithm() {
            Some(better) => Statement::new(
                Obstacle,
                heading,
                format!("{} does ({}).", builtin_name(better), theorem(better)),
            ),
            None => Statement::new(Neutral, heading, "Neither Theorem 9 nor Theorem 19 applies."),
        }
    }
}

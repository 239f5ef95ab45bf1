//! Rule text, and the one definition of what a robot decides.

mod algorithm;
mod builtin;
mod count;
mod edit;
mod explain;
mod findings;
mod guard;
mod headers;
mod lint;
mod listing;
mod parse;
mod partial_view;
mod proviso;
mod sides;
mod value;
mod view_sets;
mod view_table;

use std::ops::Range;
use std::sync::Arc;

pub use algorithm::Algorithm;
pub(crate) use algorithm::BoundRule;
pub use builtin::Builtin;
pub use count::Bound;
pub(crate) use count::CountTest;
pub use explain::{GuardMatch, GuardPart};
pub use findings::{Lints, Property, Warning};
pub use guard::Exponent;
use guard::Form;
pub(crate) use guard::{Guard, NodeTest, Orientation};
pub use headers::{find_name, find_starts};
pub(crate) use partial_view::PartialNode;
pub use proviso::Proviso;
pub use value::{RuleValue, Term};
pub(crate) use view_table::{ViewId, ViewTable};

pub use crate::arithmetic::{Relation, Sum};
use crate::model::{Color, Light, Motion, Palette};
use crate::start_set::StartSet;

/// A rule set as written, for any φ. It parses from rule text, or is [built](Rules::build) from values.
#[derive(Debug, Clone)]
pub struct Rules(Arc<Parsed>);

#[derive(Debug)]
struct Parsed {
    text: String,
    name: Option<Range<usize>>,
    starts: Option<StartSet>,
    palette: Palette,
    colors_span: Range<usize>,
    rules: Vec<Rule>,
}

/// One line of a rule set.
#[derive(Debug)]
pub struct Rule {
    label: String,
    sentence: String,
    span: Range<usize>,
    action_span: Range<usize>,
    parts: Vec<guard::Pattern>,
    proviso: Proviso,
    proviso_span: Range<usize>,
    pub(crate) light: Option<Light>,
    /// Clockwise stands for the guard's right.
    pub(crate) motion: Motion,
}

impl Rules {
    /// The text that was parsed.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// What its line `name: …` calls it.
    pub fn name(&self) -> Option<&str> {
        self.0.name.clone().map(|name| &self.text()[name]).filter(|name| !name.is_empty())
    }

    /// The starts that its line `starts: …` claims. Rules without one claim nothing.
    pub fn starts(&self) -> Option<&StartSet> {
        self.0.starts.as_ref()
    }

    /// The declared colors. The first is the initial color.
    pub fn colors(&self) -> &[Color] {
        &self.0.palette.0
    }

    /// Whether any rule asks how many robots are on a node.
    pub fn count_robots(&self) -> bool {
        self.list().iter().any(Rule::counts)
    }

    /// The rules, in the order in which they are tried.
    pub fn list(&self) -> &[Rule] {
        &self.0.rules
    }
}

impl Rule {
    /// The name before the colon.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The comment on the rule's line, or else the one just above it. It may be empty.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// The one φ at which the rule is in force, if it names one.
    pub fn range(&self) -> Option<usize> {
        self.proviso.when.filter(|when| when.0 == Relation::Equal).map(|when| when.1)
    }

    /// What follows its action.
    pub fn proviso(&self) -> Proviso {
        self.proviso
    }

    /// Whether it compares φ with a number.
    pub(crate) fn names_ranges(&self) -> bool {
        self.proviso.when.is_some()
    }

    /// Whether its guard has `@`.
    pub(crate) fn looks_for_the_nearest(&self) -> bool {
        self.parts.iter().any(|part| part.find(&|form| matches!(form, Form::Nearest(_))).is_some())
    }

    /// Whether its guard asks how many robots are on a node.
    pub(crate) fn counts(&self) -> bool {
        self.parts
            .iter()
            .any(|part| part.find(&|form| matches!(form, Form::Node(NodeTest::Count(_)))).is_some())
    }

    /// Whether the rule names a new color or a move.
    pub fn has_action(&self) -> bool {
        self.light.is_some() || self.motion != Motion::Stay
    }

    /// Where the rule stands in [`Rules::text`], without its comment.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Where the new color and the move stand in [`Rules::text`].
    pub fn action_span(&self) -> Range<usize> {
        self.action_span.clone()
    }
}

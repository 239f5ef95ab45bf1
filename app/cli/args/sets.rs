//! The options that name a set of starts, and bound it.

use std::path::PathBuf;

use clap::Args;
use engine::classes::Class;
use engine::model::Timing;

use super::{Common, WiderModel, keyword};

#[derive(Args)]
pub struct SetOptions {
    /// A set such as "M odd and R <= 5" or "any shape, R = 3" [default: the line `starts:` of the rules]
    #[arg(long, value_name = "TEXT")]
    pub starts: Option<String>,
    /// A short name for a set, by the parities of the span M and of the number O of occupied nodes
    #[arg(long, value_parser = keyword::<Class>(), ignore_case = true, conflicts_with = "starts")]
    pub class: Option<Class>,
}

#[derive(Args)]
pub struct SizeOptions {
    /// The largest span, for a set of spans
    #[arg(long, value_name = "M")]
    pub max_span: Option<usize>,
    /// The largest ring, for `any shape` and for a list of rings
    #[arg(long, value_name = "N", conflicts_with = "max_span")]
    pub max_nodes: Option<usize>,
    /// The most robots on one node [default: 1, and 2 for the figure of a map]
    #[arg(long, value_name = "T")]
    pub max_tower: Option<usize>,
}

/// Some rules in a model, and the starts to try them on.
#[derive(Args)]
pub struct Subject {
    /// A scenario file or a link, for its rules, range and model; options override it
    pub scenario: Option<PathBuf>,
    #[command(flatten)]
    pub set: SetOptions,
    /// [default: async]
    #[arg(long, value_parser = keyword::<Timing>(), ignore_case = true)]
    pub timing: Option<Timing>,
    #[command(flatten)]
    pub model: WiderModel,
    #[command(flatten)]
    pub common: Common,
}

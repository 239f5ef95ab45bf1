//! Ring text in which an exponent may be `k`.

use std::fmt;
use std::ops::Range;

use crate::model::{ColorSet, Ring};
use crate::text::{TextError, is_blank};

const EXPONENT: &str = "^k";
/// With this k, a pattern that has one gives enough nodes for a ring. It is written with as many bytes as `k`.
const SAMPLE_K: usize = 3;

/// It stands for its rings with k = 1, 2 and so on.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct RingPattern {
    text: String,
    fixed_nodes: usize,
    nodes_per_k: usize,
    pub colors: ColorSet,
}

impl RingPattern {
    /// Reads the bytes `span` of `whole`.
    pub fn read(whole: &str, span: Range<usize>) -> Result<Self, TextError> {
        let typed = whole[span.clone()].replace("^K", EXPONENT);
        let sample: Ring = with_k(&typed, SAMPLE_K).parse().map_err(|error: TextError| {
            TextError::new(whole, span.start + error.span.start..span.start + error.span.end, error.message)
        })?;
        if sample.robots() == 0 {
            return Err(TextError::new(whole, span, "a start needs a robot"));
        }
        let nodes_per_k = typed.matches(EXPONENT).count();
        let is_joined_to_a_number =
            typed.split(EXPONENT).skip(1).any(|rest| rest.trim_start().starts_with(|c: char| c.is_numeric()));
        if is_joined_to_a_number {
            return Err(TextError::new(whole, span, "an exponent is a number or k, and not both"));
        }
        let text = if nodes_per_k == 0 { sample.to_string() } else { typed.replace(is_blank, "") };
        Ok(Self {
            text,
            fixed_nodes: sample.nodes() - SAMPLE_K * nodes_per_k,
            nodes_per_k,
            colors: sample.colors(),
        })
    }

    /// `None` if it has a `k`.
    pub fn only_size(&self) -> Option<usize> {
        (self.nodes_per_k == 0).then_some(self.fixed_nodes)
    }

    /// The nodes of its smallest ring.
    pub fn least_size(&self) -> usize {
        let sizes = (1..=SAMPLE_K).map(|k| self.fixed_nodes + k * self.nodes_per_k);
        sizes.filter(|&nodes| self.with_nodes(nodes).is_some()).min().unwrap_or(self.fixed_nodes)
    }

    /// Its ring with this many nodes, if it has one within the limits.
    pub fn with_nodes(&self, nodes: usize) -> Option<Ring> {
        with_k(&self.text, self.k_for(nodes)?).parse().ok()
    }

    pub fn has_size(&self, nodes: usize) -> bool {
        self.k_for(nodes).is_some()
    }

    fn k_for(&self, nodes: usize) -> Option<usize> {
        let k = nodes.checked_sub(self.fixed_nodes)?.checked_div(self.nodes_per_k).unwrap_or(1);
        (k > 0 && self.fixed_nodes + k * self.nodes_per_k == nodes).then_some(k)
    }
}

fn with_k(text: &str, k: usize) -> String {
    text.replace(EXPONENT, &format!("^{k}"))
}

impl fmt::Display for RingPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.text)
    }
}

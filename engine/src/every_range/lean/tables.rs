//! Writes a certificate as search trees, with the theorems that have the kernel check them.

use std::collections::BTreeMap;

use super::certificate::{Certificate, CertifiedState};
use super::number::Number;
use crate::every_range::sight::Ranges;

/// The kernel keeps all that it has worked out until the end of a theorem, so each checks only this many entries.
const ENTRIES_IN_A_THEOREM: usize = 255;
/// As `unpack` in `lean/Notation.lean` reads them.
const BITS_OF_A_MEMBER: u32 = 10;

/// One entry of a tree: the function that makes it, and its arguments between the two subtrees.
struct Row {
    function: &'static str,
    arguments: String,
}

impl Row {
    fn between(&self, below: &str, above: &str) -> String {
        format!("({} {below}\n  {} {above})", self.function, self.arguments)
    }
}

/// The definitions must all come before the theorems, which speak of the whole certificate.
#[derive(Default)]
struct Tables {
    weights: BTreeMap<Number, usize>,
    definitions: String,
    theorems: String,
}

/// A tree of the certificate: its name, the type of its values, and the check of each entry.
struct Tree {
    name: &'static str,
    values: &'static str,
    check: String,
}

/// Ends with the theorem `passes`, in a namespace that is named after `ranges`.
pub(super) fn tables(certificate: &Certificate, ranges: Ranges) -> String {
    let (title, namespace, far) = match ranges {
        Ranges::One => ("φ = 1", "One", false),
        Ranges::FromTwo => ("every φ ≥ 2", "FromTwo", true),
    };
    let mut tables = Tables::default();
    let views: Vec<Row> = certificate
        .views
        .iter()
        .map(|(key, action)| Row { function: ".node", arguments: format!("#{} #{action}", key.hashed()) })
        .collect();
    let ends = tables.rows(&certificate.ends);
    let spans = tables.rows(&certificate.spans);
    let views = tables.add(
        &Tree { name: "views", values: "Nat", check: format!("checkView rules {far}") },
        &views,
        1,
    );
    let check = format!("checkEnd inClass {far} certificate");
    let ends = tables.add(&Tree { name: "ends", values: "Entry", check }, &ends, 1);
    let check = format!("checkSpan {far} certificate");
    let spans = tables.add(&Tree { name: "spans", values: "Entry", check }, &spans, 1);
    let Tables { definitions, theorems, .. } = tables;
    format!(
        "/-! ## The certificate for {title} -/
namespace {namespace}
open Table Checker

{definitions}noncomputable def certificate : Certificate := ⟨{views}, {ends}, {spans}⟩

{theorems}theorem passes : Passes rules inClass {far} certificate :=
  ⟨by decide +kernel, by decide +kernel, {views}.pass, {ends}.pass, {spans}.pass⟩

end {namespace}
"
    )
}

impl Tables {
    fn rows(&mut self, entries: &BTreeMap<Number, CertifiedState>) -> Vec<Row> {
        let mut rows = Vec::new();
        for (key, entry) in entries {
            let key = key.hashed();
            let members = Number::of_digits(&entry.members, BITS_OF_A_MEMBER);
            rows.push(if let [level] = &entry.levels[..] {
                let weights = self.name(&level.weights);
                Row { function: "entry", arguments: format!("#{key} #{members} #{} {weights}", level.rank) }
            } else {
                let levels: Vec<String> = entry
                    .levels
                    .iter()
                    .map(|level| format!("⟨#{}, {}⟩", level.rank, self.name(&level.weights)))
                    .collect();
                Row { function: "entryWith", arguments: format!("#{key} #{members} [{}]", levels.join(", ")) }
            });
        }
        rows
    }

    /// Many components have the same weights, so these are written once and named.
    fn name(&mut self, weights: &[u8]) -> String {
        let fresh = self.weights.len();
        let number = Number::of_bytes(weights);
        let index = *self.weights.entry(number.clone()).or_insert(fresh);
        if index == fresh {
            self.definitions += &format!("noncomputable def w{index} : Nat := #{number}\n");
        }
        format!("w{index}")
    }

    /// Defines the subtree with these rows, and proves that they pass. The subtrees are numbered as in a heap.
    fn add(&mut self, tree: &Tree, rows: &[Row], number: usize) -> String {
        let Tree { values, check, .. } = tree;
        let name = format!("{}{number}", tree.name);
        let (body, proof) = if rows.len() <= ENTRIES_IN_A_THEOREM {
            (subtree(rows), "by decide +kernel".into())
        } else {
            let middle = rows.len() / 2;
            let below = self.add(tree, &rows[..middle], 2 * number);
            let above = self.add(tree, &rows[middle + 1..], 2 * number + 1);
            (
                rows[middle].between(&below, &above),
                format!("Tree.all_node {below}.pass (by decide +kernel) {above}.pass"),
            )
        };
        self.definitions += &format!("noncomputable def {name} : Tree {values} := {body}\n");
        self.theorems += &format!("theorem {name}.pass : {name}.all ({check}) := {proof}\n");
        name
    }
}

/// One entry to a line, in order.
fn subtree(rows: &[Row]) -> String {
    if rows.is_empty() {
        return ".leaf".into();
    }
    let middle = rows.len() / 2;
    rows[middle].between(&subtree(&rows[..middle]), &subtree(&rows[middle + 1..]))
}

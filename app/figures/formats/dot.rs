//! The whole of a state diagram, for Graphviz.

use std::fmt::Write;

use engine::Progress;
use engine::diagram::{Fate, Group};
use engine::every_range::Ground;
use engine::model::Direction;

use super::svg::hex;
use crate::figures::outline::{ProofOutline, hop_label, invariant};
use crate::figures::{Figure, Material, Options, diagram};
use crate::wording::results;
use crate::wording::results::DiagramOf;
use crate::wording::scope::ResultScope;

/// Graphviz takes no string of more than 16,384 bytes.
const LONGEST_LABEL: usize = 2000;

fn quoted(lines: &[&str]) -> String {
    let escape = |line: &&str| {
        crate::wording::abridged(line, LONGEST_LABEL)
            .replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace(char::is_control, " ")
    };
    format!(
        "\"{}\"",
        lines.iter().filter(|line| !line.is_empty()).map(escape).collect::<Vec<_>>().join(r"\n")
    )
}

/// As ring text, where `W›R→` is a White robot that will turn Red and move clockwise.
fn span(groups: &[Group]) -> String {
    let robots = |group: &Group| {
        let next =
            if group.next_color == group.color { String::new() } else { format!("›{}", group.next_color) };
        let sign = match group.direction {
            _ if group.has_crashed => "✗",
            Some(Direction::Clockwise) => "→",
            Some(Direction::Counterclockwise) => "←",
            None => "",
        };
        format!(
            "{}{}{next}{sign}",
            group.color,
            if group.count > 1 { group.count.to_string() } else { String::new() }
        )
    };
    let mut nodes = Vec::new();
    let mut next = 0;
    for tower in groups.chunk_by(|a, b| a.node == b.node) {
        match tower[0].node - std::mem::replace(&mut next, tower[0].node + 1) {
            hole @ ..=6 => nodes.resize(nodes.len() + hole, ".".into()),
            hole => nodes.push(format!(".^{hole}")),
        }
        let text = tower.iter().map(robots).collect::<Vec<_>>().join(" ");
        nodes.push(if tower.len() > 1 { format!("[{text}]") } else { text });
    }
    nodes.join(" ")
}

/// The beginning of a graph, with the title and the `legend` as its label.
fn opening(material: &Material, options: &Options, legend: &[String]) -> String {
    let ink = options.theme.ink();
    let legend = if options.legend { legend } else { &[] };
    let label = [options.title(&material.scenario)].into_iter().chain(legend.iter().map(String::as_str));
    let font = format!(r#"fontname="Helvetica", fontcolor="{}", color="{}""#, hex(ink.text), hex(ink.track));
    format!(
        "digraph ringlight {{\n  graph [label={}, bgcolor=\"{}\", {font}];\n  node [shape=box, style=\"rounded,filled\", fillcolor=\"{}\", {font}];\n  edge [{font}];\n",
        quoted(&label.collect::<Vec<_>>()),
        hex(ink.canvas),
        hex(ink.panel)
    )
}

/// The boxes and the hops. Graphviz has no use for the table of finishes.
fn of_outline(
    material: &Material,
    options: &Options,
    ProofOutline { outline, scope }: ProofOutline,
) -> String {
    let key =
        "Dashed hops are onto an empty node. d counts hops, and o the nodes on the way that were occupied.";
    let mut text = opening(material, options, &[key.into(), scope]);
    for (index, border) in outline.borders.iter().enumerate() {
        let colors: String = border.colors.iter().map(|color| color.letter()).collect();
        let _ =
            writeln!(text, "  {} [label={}];", index + 1, quoted(&[&colors, &invariant(border).join(", ")]));
    }
    for hop in &outline.hops {
        let style = if hop.onto == Ground::Empty { ", style=dashed" } else { "" };
        let _ = writeln!(
            text,
            "  {} -> {} [label={}{style}];",
            hop.from + 1,
            hop.to + 1,
            quoted(&[&hop_label(&outline, hop)])
        );
    }
    text + "}\n"
}

pub fn render(material: &Material, options: &Options, progress: &Progress) -> String {
    if options.figure == Figure::Border
        && let Ok(outline) = material.outline(options, progress)
    {
        return of_outline(material, options, outline);
    }
    let scenario = &material.scenario;
    let setup = material.recording.setup();
    let ink = options.theme.ink();
    let of = options.figure.diagram_of();
    let diagram = diagram::explore(setup, of, options.detail, diagram::MOST_STATES, progress);
    let run =
        if of == DiagramOf::Border { Vec::new() } else { diagram::visits(&diagram, &material.recording).0 };
    let lints = engine::rules::Lints::of(setup.algorithm());
    let legend = [
        results::diagram(&diagram, usize::MAX, of, setup.model(), Some(&lints)),
        match of {
            DiagramOf::Border => ResultScope::of_start(scenario, &scenario.checks()).rules_and_range(),
            DiagramOf::Start => ResultScope::of_start(scenario, &scenario.checks()).to_string(),
        },
    ];
    let mut text = opening(material, options, &legend);
    for (index, configuration) in diagram.configurations().iter().enumerate() {
        let name = diagram::fate_name(configuration.fate, scenario.goal).or((index == 0).then_some("start"));
        let tone = diagram::fate_color(configuration.fate, ink)
            .map(|tone| format!(r#", color="{}", fillcolor="{}""#, hex(tone), hex(ink.wash(tone))));
        let _ = writeln!(
            text,
            "  {} [label={}{}];",
            index + 1,
            quoted(&[&span(&configuration.groups), name.unwrap_or_default()]),
            tone.unwrap_or_default()
        );
    }
    for arrow in diagram.arrows() {
        let labels: Vec<&str> = arrow.rules.iter().map(|&rule| results::rule_label(setup, rule)).collect();
        let style = match [arrow.from, arrow.to] {
            ends if run.windows(2).any(|pair| pair == ends) => {
                format!(r#", color="{}", penwidth=2"#, hex(ink.accent))
            }
            ends if ends.iter().all(|&end| diagram.configurations()[end].fate == Fate::Looping) => {
                format!(r#", color="{}""#, hex(ink.bad))
            }
            _ => String::new(),
        };
        let _ = writeln!(
            text,
            "  {} -> {} [label={}{style}];",
            arrow.from + 1,
            arrow.to + 1,
            quoted(&[&labels.join(", ")])
        );
    }
    text + "}\n"
}

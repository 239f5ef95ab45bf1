use crate::program::Folder;

const AWKWARD: &str = r#"(
    title: "=a<b & 5% \\end{x}", ring: "WW..", phi: 1,
    rules: "colors: W\n=1+1: ∅ [W] ? :: →",
    branches: [(schedule: "0 0 0", bookmarks: [(at: 0, name: "<i>"), (at: 3, name: "50%")])],
)"#;

fn export(arguments: &str, output: &str) -> String {
    let folder = Folder::new();
    folder.write("awkward.ron", AWKWARD);
    folder.fetch("across-node-zero.ron");
    let result = folder.run(&format!("export {arguments} --output {output}"));
    assert_eq!(result.status, 0, "{}", result.err);
    folder.read(output)
}

#[test]
fn text_stays_text_in_every_format() {
    let svg = export("awkward.ron --figure strip", "strip.svg");
    for text in [r">=a&lt;b &amp; 5% \end{x}<", ">(a) &lt;i&gt;<", ">(b) 50%<"] {
        assert!(svg.contains(text), "{text}");
    }
    let tikz = export("awkward.ron --figure strip", "strip.TEX");
    for text in [r"{=a<{}b \& 5\% \textbackslash{}end\{x\}}", r"{(b) 50\%}"] {
        assert!(tikz.contains(text), "{text}");
    }
    let rows = export("awkward.ron", "events.csv");
    assert_eq!(
        rows.lines().collect::<Vec<_>>()[..2],
        ["event,robot,phase,node,rule,color,direction,outdated", "1,0,Look,0,'=1+1,W,clockwise,false"]
    );
    assert_eq!(rows.lines().count(), 4);
}

#[test]
fn a_ring_is_shown_at_the_moment_asked_for() {
    let red_robots = |at: usize| {
        export(&format!("--ring WWW.. --phi 1 --timing fsync --at {at}"), "ring.svg")
            .matches("#d93a3f\" stroke")
            .count()
    };
    assert_eq!([0, 4].map(red_robots), [0, 2]);
}

#[test]
fn the_space_time_diagram_keeps_a_span_across_node_zero_in_one_piece() {
    let svg = export("across-node-zero.ron --figure space-time", "diagram.svg");
    let labels = svg.lines().filter(|line| line.contains("text-anchor=\"end\""));
    let nodes: Vec<&str> = labels.map(|line| line.split(['>', '<']).nth(2).unwrap()).collect();
    assert_eq!(nodes, ["event", "node 8", "9", "10", "11", "0", "1", "2"]);
}

#[test]
fn promela_has_the_claim_that_spin_checks() {
    assert!(export("awkward.ron", "model.pml").contains("ltl "));
}

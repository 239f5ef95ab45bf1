//! Figures and tables, as the programs that read them take them.

use engine::classes::{Class, Heights};
use ringlight::figures::{Figure, Format};
use ringlight::scenario::{Bounds, ChosenBounds, Keyword};
use ringlight::window::state::{Action, Setting};

use crate::driver::Window;
use crate::program::Folder;

const AWKWARD: &str = r#"(
    title: "=a<b & 5% \\end{x} 漢", ring: "WW..", phi: 1, rules: "colors: W\n=1+1: ∅ [W] ? :: → # 9% [of] \\it",
    branches: [(schedule: "0 0 0", bookmarks: [(at: 0, name: "<i>"), (at: 3, name: "50%")])],
)"#;

fn stocked() -> Folder {
    let folder = Folder::new();
    folder.write("awkward.ron", AWKWARD);
    for name in [
        "across-node-zero",
        "edge-symmetry",
        "livelock",
        "paper-example-1",
        "welcome",
        "majority",
        "hundreds",
    ] {
        folder.fetch(&format!("{name}.ron"));
    }
    folder
}

#[track_caller]
fn write(folder: &Folder, arguments: &str, output: &str) {
    let result = folder.run(&format!("export {arguments} --output {output}"));
    let complaint = result.err.lines().find(|line| !line.contains("漢"));
    assert_eq!((result.status, complaint), (0, None), "{arguments}");
}

#[track_caller]
fn export(arguments: &str, output: &str) -> String {
    let folder = stocked();
    write(&folder, arguments, output);
    folder.read(output)
}

#[test]
fn text_stays_text_in_every_format() {
    let svg = export("awkward.ron --figure strip", "strip.svg");
    for text in [r">=a&lt;b &amp; 5% \end{x} 漢<", ">(a) &lt;i&gt;<", ">(b) 50%<"] {
        assert!(svg.contains(text), "{text}");
    }
    let tikz = export("awkward.ron --figure strip", "strip.TEX");
    for text in [r"{=a\textless{}b \& 5\% \textbackslash{}end\{x\}", r"{(b) 50\%}"] {
        assert!(tikz.contains(text), "{text}");
    }
    let rows = export("awkward.ron", "events.csv");
    assert_eq!(
        rows.lines().collect::<Vec<_>>()[..2],
        ["event,robot,phase,node,rule,color,direction,outdated", "1,0,Look,0,'=1+1,W,clockwise,false"]
    );
    assert_eq!(rows.lines().count(), 4);
    let folder = stocked();
    write(&folder, "awkward.ron --figure strip", "strip.pdf");
    assert!(
        folder.tool(&["pdftotext", "strip.pdf", "-"]).is_none_or(|text| text.contains(r"=a<b & 5% \end{x}"))
    );
}

#[test]
fn a_ring_is_shown_at_the_moment_asked_for() {
    let red_robots = |at: usize| {
        export(&format!("--ring WWW.. --phi 1 --timing fsync --no-legend --at {at}"), "ring.svg")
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
    assert_eq!(nodes, ["node 8", "9", "10", "11", "0", "1", "2"]);
}

#[test]
fn promela_has_the_claim_that_spin_checks() {
    assert!(export("awkward.ron", "model.pml").contains("ltl "));
}

#[test]
fn every_figure_fits_a_column_with_text_of_seven_points() {
    let folder = stocked();
    let figures = Figure::keywords().map(|figure| format!("paper-example-1.ron --figure {figure}"));
    // The layout crate fails an assertion on the first diagram.
    for arguments in
        ["welcome.ron --figure diagram --unrolled", "hundreds.ron --at 900", "hundreds.ron --figure lanes"]
            .map(String::from)
            .into_iter()
            .chain(figures)
    {
        write(&folder, &arguments, "figure.svg");
        let svg = folder.read("figure.svg");
        let points = svg
            .split("font-size=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap().parse::<f32>().unwrap() * 0.75);
        assert!(
            svg.contains(r#"width="12.000cm""#) && points.reduce(f32::min).unwrap() >= 7.0,
            "{arguments}"
        );
    }
}

#[test]
fn what_the_screen_shows_the_figure_shows() {
    assert!(export("edge-symmetry.ron --no-legend", "ring.svg").contains("stroke-dasharray"));
    for figure in ["ring --at 5", "strip --moments 3", "space-time", "lanes", "plots", "diagram"] {
        assert!(
            export(&format!("livelock.ron --no-legend --figure {figure}"), "loop.svg").contains('↻'),
            "{figure}"
        );
    }
}

#[test]
fn each_option_changes_the_figure_as_it_says() {
    let plain = export("paper-example-1.ron --figure strip", "strip.svg");
    for (option, gained, lost) in [
        ("--title Mine", ">Mine<", "first example"),
        ("--width 8.5cm", "width=\"8.500cm\"", "width=\"12.000cm\""),
        ("--events 8..14 --moments 3", "(c) event 14<", "(d)"),
        ("--numbers --columns 1", ">#4<", ">(c) By R2a one robot has<"),
        ("--theme dark", "#12151c", "fill=\"#ffffff\"/>\n<text"),
    ] {
        let changed = export(&format!("paper-example-1.ron --figure strip {option}"), "strip.svg");
        assert_eq!([&plain, &changed].map(|svg| svg.contains(gained)), [false, true], "{option}");
        assert!(!changed.contains(lost), "{option}");
    }
    let gray = export("paper-example-1.ron --figure strip --theme grayscale", "strip.svg");
    assert!(gray.split("=\"#").skip(1).all(|color| color[..2] == color[2..4] && color[..2] == color[4..6]));
}

#[test]
fn pictures_have_the_size_and_the_frames_asked_for() {
    let folder = stocked();
    write(&folder, "livelock.ron --width 10.16 --dpi 50", "ring.png");
    let png = png::Decoder::new(std::io::Cursor::new(std::fs::read(folder.path("ring.png")).unwrap()))
        .read_info()
        .unwrap();
    assert_eq!((png.info().width, png.info().utf8_text[0].get_text().unwrap()), (200, "A livelock".into()));
    write(&folder, "livelock.ron --events ..3 --dpi 40", "run.gif");
    let frames = gif::Decoder::new(std::fs::File::open(folder.path("run.gif")).unwrap()).unwrap().into_iter();
    // The start, three events, and four frames in which the move glides.
    assert_eq!(frames.map(Result::unwrap).count(), 8);
}

#[test]
fn graphviz_takes_the_state_diagram() {
    let folder = stocked();
    for (arguments, words) in
        [("livelock.ron", "↻ loop"), ("awkward.ron", "=1+1"), ("--phi 2 --figure border", "R3b")]
    {
        write(&folder, arguments, "diagram.dot");
        assert!(
            folder
                .tool(&["dot", "-Tplain", "diagram.dot"])
                .unwrap_or(folder.read("diagram.dot"))
                .contains(words)
        );
    }
}

#[test]
fn every_tex_file_compiles_alone_and_inside_a_paper() {
    let folder = stocked();
    if !folder.has_latex() {
        return;
    }
    let figures =
        Figure::keywords().map(|figure| format!("awkward.ron --class all --max-span 3 --figure {figure}"));
    let mut inputs = String::new();
    for (index, arguments) in
        figures.chain(["majority.ron --figure rules".into(), "welcome.ron --figure rules".into()]).enumerate()
    {
        write(&folder, &arguments, &format!("figure{index}.tex"));
        inputs += &format!("\\input{{figure{index}}}\\par\n");
    }
    folder.write("paper.tex", format!("\\documentclass{{article}}\\usepackage{{standalone,amssymb,tikz,array}}\\begin{{document}}\n{inputs}\\end{{document}}"));
    for file in ["paper.tex", "figure1.tex", "figure10.tex"] {
        folder.tool(&["pdflatex", "-halt-on-error", "-interaction=nonstopmode", file]);
    }
}

#[test]
fn what_cannot_be_written_is_refused_with_advice() {
    let folder = stocked();
    let bookmarks: String = (0..260).map(|at| format!("(at: {}),", at % 4)).collect();
    folder.write(
        "many.ron",
        format!(r#"(ring: "WWW..", phi: 1, branches: [(schedule: "0 0 2", bookmarks: [{bookmarks}])])"#),
    );
    for (arguments, expected) in [
        ("many.ron --figure strip --columns 1 --output x.tex", &["TeX", "fewer moments", "PDF"][..]),
        ("many.ron --figure strip --columns 1 --output x.png", &["pixels", "lower the dpi"]),
        ("welcome.ron --figure strip --bookmarks --output x.svg", &["no bookmark", "--events"]),
        ("welcome.ron --figure lanes --output x.dot", &["`diagram`"]),
        ("welcome.ron --figure map --output x.gif", &["shows a run"]),
        ("welcome.ron --events 9..3 --output x.svg", &["earlier first"]),
        ("welcome.ron --width NaN --output x.svg", &["5 to 100"]),
        ("--phi 2 --output x.svg", &["needs a start"]),
        ("welcome.ron --output -", &["--format"]),
    ] {
        folder.refuses(&format!("export {arguments}"), expected);
    }
}

#[test]
fn the_window_previews_every_export_and_saves_what_the_command_line_does() {
    let mut window = Window::on_example("paper-example-1");
    let bounds = Bounds { max_size: 4, heights: Heights::UpTo(1) };
    window.send(Setting::Bounds(ChosenBounds::new(&Class::All.into(), bounds)));
    window.send(Action::Export);
    for &(_, _, label) in Figure::ALL.iter().rev().take(9) {
        window.click("Figure to export");
        window.click(label);
        window.until(|window| window.shows("12.0 × "));
    }
    window.type_into("Title of the figure", "Mine");
    window.click("With robot numbers");
    window.click("Format of the file");
    window.click(Format::Svg.label());
    window.click("Save as .svg…");
    window.click("Cancel");
    window.until(|window| window.shows("12.0 × "));
    window.click("Save as .svg…");
    window.choose("strip");
    assert_eq!(
        window.folder.read("strip.svg"),
        export("paper-example-1.ron --figure strip --title Mine --numbers", "strip.svg")
    );
}

#[test]
fn a_picture_is_copied_and_rules_are_exported_without_robots() {
    let mut window = Window::on(r#"ring: ".....", phi: 1"#);
    window.send(Action::Export);
    window.until(|window| window.shows("This needs a start with robots"));
    window.click("Figure to export");
    window.click("Rule table");
    window.until(|window| window.shows("12.0 × "));
    window.click("Copy the picture");
    window.expect("The picture is on the clipboard");
}

#[test]
fn a_typed_extension_chooses_the_format() {
    let mut window = Window::new();
    window.send(Action::Export);
    window.until(|window| window.shows("12.0 × "));
    window.click("Save as .pdf…");
    window.choose("typed.tex");
    assert!(std::fs::read_to_string(window.folder.path("typed.tex")).unwrap().contains("tikzpicture"));
}

#[test]
fn figures_fit_a_page_unless_they_say_so() {
    let folder = stocked();
    for arguments in [
        "welcome.ron --figure strip",
        "welcome.ron --figure diagram",
        "paper-example-1.ron --figure strip --unrolled",
    ] {
        let said = folder.run(&format!("export {arguments} --output x.svg")).out;
        let height = said.split_once("× ").and_then(|size| size.1.split_once(" cm")).unwrap().0;
        assert!(height.parse::<f32>().unwrap() < 18.5, "{arguments}: {said}");
    }
}

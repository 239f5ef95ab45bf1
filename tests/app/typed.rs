//! Files and fields as people really type them. The samples are in `tests/typed/`.

use egui::{Key, Modifiers};
use engine::rules::{Builtin, Rules};
use ringlight::figures::fonts;
use ringlight::window::state::{Action, FileCommand};

use crate::driver::Window;
use crate::program::{Folder, MANUAL_PREAMBLE};
use crate::tools;

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/typed/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The colors, the claim, and each rule in the usual signs.
#[track_caller]
fn meaning(text: &str) -> Vec<String> {
    let rules: Rules = text.parse().unwrap_or_else(|error| panic!("{error} in {text}"));
    let list = (0..rules.list().len()).map(|index| rules.value(index).unwrap().to_string());
    [format!("{:?} {:?}", rules.colors(), rules.starts().map(ToString::to_string))]
        .into_iter()
        .chain(list)
        .collect()
}

#[test]
fn each_sample_of_rule_text_means_what_was_meant() {
    let hop = "R2a: ∅^φ [R!] (∅,B!) ¬(∅^(φ-1)) :: B, →";
    let light = "R1: ∅^φ [W!] ¬(∅^φ) :: R";
    for (name, plain) in [
        ("from-pdf", hop),
        ("from-latex", hop),
        ("full-width", light),
        ("paper-comment", light),
        ("color-name", "R1: ∅^φ [R!] ¬(∅^φ) :: B"),
        ("dead-caret", "R1: ∅^2 [W!] ¬(∅^2) :: R\nR2: ∅^φ [R!] ∅ ¬(∅^(φ-1)) :: →"),
    ] {
        assert_eq!(meaning(&sample(&format!("{name}.rules"))), meaning(&format!("colors: W R B\n{plain}")));
    }
}

#[test]
fn a_rule_table_can_be_copied_back_from_its_pdf() {
    let folder = Folder::new();
    let counting = include_str!("../../scenarios/rules/stand-up-one-color.rules");
    let families = include_str!("../../scenarios/rules/even-robots.rules");
    let built_in = [Builtin::OddOccupied, Builtin::ThreeColors, Builtin::CompareHalves].map(Builtin::rules);
    for rules in built_in.iter().map(Rules::text).chain([counting, families]) {
        folder.write("mine.rules", rules);
        folder.run("export --phi 5 --algorithm mine.rules --figure rules --title Mine --output table.pdf");
        for mode in ["-raw", "-layout", "-q"] {
            let Some(copied) = folder.tool(&["pdftotext", mode, "table.pdf", "-"]) else { return };
            assert_eq!(meaning(&copied), meaning(rules), "{mode}");
        }
    }
    if folder.has_latex() {
        folder.run("export --phi 2 --algorithm odd-occupied --figure rules --title Mine --output table.tex");
        folder.tool(&["pdflatex", "-interaction=batchmode", "table.tex"]);
        let copied = folder.tool(&["pdftotext", "-layout", "table.pdf", "-"]).unwrap();
        assert_eq!(meaning(&copied), meaning(Builtin::OddOccupied.rules().text()));
    }
}

#[test]
fn japanese_text_takes_a_font_of_the_system() {
    if !tools::is_available("a font with Japanese", fonts::face_with('集').is_some()) {
        return;
    }
    // The harness fails the test on any character that is drawn without a glyph.
    let mut window = Window::new();
    window.send(FileCommand::Open(window.folder.write("授業.ron", sample("japanese.ron"))));
    window.send(Action::EditRules);
    window.expect("三色での集合");
    let export = window.folder.run("export 授業.ron --output figure.pdf");
    assert_eq!((export.status, &*export.err), (0, ""));
    assert!(
        window
            .folder
            .tool(&["pdftotext", "figure.pdf", "-"])
            .is_none_or(|text| text.contains("三色での集合"))
    );
}

#[test]
fn an_export_that_lacks_a_glyph_says_so() {
    let folder = Folder::new();
    for (title, format, warning) in [
        ("三", "tex", "pdflatex cannot set 三 (U+4E09)"),
        ("三", "tex --figure rules", "pdflatex cannot set 三 (U+4E09)"),
        // Unicode has assigned nothing to this number.
        ("\u{378}", "pdf", "no font on this system has \u{378} (U+0378)"),
        ("\u{378}", "gif --events 0..1 --dpi 30", "(U+0378)"),
    ] {
        let export =
            folder.run(&format!("export --ring WWW.. --phi 1 --title {title} --output figure.{format}"));
        assert!(export.status == 0 && export.err.contains(warning), "{format}: {}", export.err);
    }
}

#[test]
fn whatever_latex_is_given_compiles_under_the_manuals_preamble() {
    assert!(include_str!("../../docs/figures.md").contains(MANUAL_PREAMBLE));
    let folder = Folder::new();
    let export = |title: &str, name: &str| {
        let arguments = format!("export --ring WWW.. --phi 1 --width 100 --output {name}.tex");
        String::from_utf8(folder.command(&arguments).args(["--title", title]).output().unwrap().stderr)
            .unwrap()
    };
    assert_eq!(export("Le « rassemblement » de Pająk: Θ(α) ∈ ⌊n⌋, e\u{301}", "title"), "");
    let mut inputs = String::from(r"\input{title}");
    let all: Vec<char> = ('\u{a1}'..='\u{3ff}').chain('\u{2010}'..='\u{27ff}').collect();
    for (index, part) in all.chunks(900).enumerate() {
        export(&String::from_iter(part), &format!("part{index}"));
        inputs += &format!(r"\input{{part{index}}}");
    }
    if folder.has_latex() {
        folder.write("paper.tex", format!(r"{MANUAL_PREAMBLE}\begin{{document}}{inputs}\end{{document}}"));
        folder.tool(&["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]);
    }
}

#[test]
fn a_backslash_that_is_read_as_an_escape_gets_a_warning() {
    let mut window = Window::new();
    window.send(FileCommand::Open(window.folder.write("typed.ron", sample("backslash-title.ron"))));
    window.expect(r"`\rightarrow` is read as a carriage return");
    let folder = &window.folder;
    let check = folder.run("check typed.ron");
    assert!(
        check.status == 0 && check.err.contains("column 38") && check.err.contains("raw string"),
        "{}",
        check.err
    );
    for fine in [r#"r"a \times b""#, r#""a \\times b""#, r#""one\nnext\tTab" /* "\times" */"#] {
        folder.write("fine.ron", format!(r#"(ring: "W.W...", phi: 2, title: {fine})"#));
        assert_eq!(folder.run("check fine.ron").err, "", "{fine}");
    }
    folder.write("phi.ron", r#"(ring: "W.W...", phi: 2, title: "\phi")"#);
    folder.refuses("check phi.ron", &["raw string"]);
}

#[test]
fn a_sweep_is_merged_after_a_spreadsheet_or_r_has_saved_it() {
    let folder = Folder::new();
    folder.run("sweep --phi 2 --max-span 5 --csv plain.csv");
    let plain = folder.read("plain.csv");
    let each_line = |change: fn(usize, &str) -> String| -> String {
        plain.lines().enumerate().map(|(number, line)| change(number, line) + "\r\n").collect()
    };
    for saved in [
        sample("semicolons.csv"),
        sample("row-names.csv"),
        plain.replace(',', "\t"),
        format!("sep=;\nMy sweep;;;;\n;;;;\n{}", plain.replace(',', ";")),
        plain.replace("gathers,", "gathers,NA").replace(",2,2,", ",2.0,2.0,"),
        plain.replace(",2,2,", ",2E+00,2E+00,"),
        each_line(|_, line| format!("{line},")),
        each_line(|_, line| line.trim_end_matches(',').into()),
        each_line(|_, line| format!("note,{}", line.rsplit(',').collect::<Vec<_>>().join(","))),
        each_line(|number, line| if number == 0 { line.into() } else { format!("{number},{line}") }),
    ] {
        folder.write("saved.csv", &saved);
        let merged = folder.run("merge saved.csv --csv -");
        assert_eq!((merged.status, &merged.out), (1, &plain), "{saved}{}", merged.err);
    }
}

#[test]
fn a_row_whose_ring_was_damaged_is_refused() {
    let folder = Folder::new();
    for (ring, cause) in [("", "`ring` is empty"), ("WW...\tMORE", "6 occupied nodes")] {
        folder.write("part.csv", format!("ring,m,o,verdict,reason\n{ring},2,2,fails,stuck\n"));
        folder.refuses("merge part.csv", &["line 2", cause]);
    }
}

#[test]
fn a_header_without_rows_is_no_success() {
    let folder = Folder::new();
    folder.write("empty.csv", "ring,m,o,verdict,reason\n");
    folder.refuses("merge empty.csv", &["a header and no rows"]);
    folder.run("sweep --phi 2 --max-span 3 --class m-odd --csv good.csv");
    assert_eq!([folder.run("merge good.csv").status, folder.run("merge good.csv empty.csv").status], [0, 3]);
}

#[test]
fn a_width_takes_a_decimal_comma_and_says_what_it_cannot_read() {
    let mut window = Window::new();
    window.send(Action::Export);
    for typed in ["8,5", "wide"] {
        window.type_into("Width in cm", typed);
        window.press(Modifiers::NONE, Key::Enter);
        assert_eq!(window.state().filing.export.options.centimeters, 8.5);
    }
    window.expect("“wide” is not a number");
    assert!(
        window.folder.run("export --ring WWW.. --phi 1 --width 8,5 --output a.svg").out.contains("8.5 ×")
    );
}

#[test]
fn ring_text_in_a_sentence_ends_before_the_full_stop_and_can_be_pasted_as_it_is() {
    let folder = Folder::new();
    let none = folder.run("discover --phi 2 --colors 1 --class even-even --timing fsync --json").json();
    let said = folder.run("discover --phi 2 --colors 1 --class even-even --timing fsync").out;
    let last = none["starts"].as_array().unwrap().last().unwrap().as_str().unwrap();
    assert!(said.contains(&format!("“{last}”.")), "{said}");
    assert_eq!(folder.run("check --ring “WW...” --phi 2 --json").json()["n"], 5);
}

//! Links, on the command line and in the window.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use ringlight::files::link::{self, Layout, Opening};
use ringlight::scenario::examples;
use ringlight::window::state::{Action, Departure, FileCommand, Playing, RingEdit, Switch};

use crate::driver::Window;
use crate::program::{Folder, scenario};

const VERSION_1: &str = include_str!("../formats/version-1.link");

fn refusal(text: &str) -> String {
    link::read(text).err().unwrap_or_else(|| panic!("{text} is accepted")).to_string()
}

fn open(window: &mut Window, link: &str) {
    window.send(FileCommand::Depart(Departure::Link(link.into())));
}

#[test]
fn a_link_of_version_1_opens_whole() {
    let link = link::read(VERSION_1).unwrap();
    assert_eq!(scenario(&link.scenario_text), scenario(include_str!("../formats/version-1.ron")));
    assert_eq!(link.opening, Opening { at: 6, layout: Layout::Present });
}

#[test]
fn every_example_comes_back_from_its_link() {
    for example in examples::all() {
        let opening = Opening { at: 3, layout: Layout::Embed };
        let text = link::write("https://example.org/a b/#old", &example.scenario, opening).unwrap();
        assert!(text.starts_with("https://example.org/a%20b/#v=1&at=3&embed&s="), "{text}");
        let link = link::read(&text).unwrap();
        assert_eq!((&scenario(&link.scenario_text), link.opening), (&example.scenario, opening));
    }
}

#[test]
fn a_link_that_is_cut_or_changed_anywhere_never_gives_another_scenario() {
    let whole = VERSION_1.trim();
    for end in 0..whole.len() {
        assert!(refusal(&whole[..end]).starts_with("the link "), "{end}");
    }
    let start = whole.find("&s=").unwrap() + 3;
    let expected = link::read(whole).unwrap().scenario_text;
    for at in start..whole.len() {
        let other = if &whole[at..=at] == "A" { "B" } else { "A" };
        match link::read(&[&whole[..at], other, &whole[at + 1..]].concat()) {
            Ok(link) => assert_eq!(link.scenario_text, expected),
            Err(fault) => assert!(fault.to_string().contains("cut off or damaged"), "{fault}"),
        }
    }
}

#[test]
fn a_link_survives_what_mail_does_to_it() {
    let whole = VERSION_1.trim();
    let expected = link::read(whole).unwrap().scenario_text;
    let wrapped = format!("{}\r\n {}", &whole[..80], &whole[80..]);
    for text in [wrapped, format!("<{whole}>"), format!("{whole})."), whole.replace('&', "&amp;")] {
        assert_eq!(link::read(&text).unwrap().scenario_text, expected, "{text}");
    }
}

#[test]
fn a_typed_link_has_the_options_of_the_command_line() {
    let link = link::read(
        "#ring=W%5E3%20...&PHI=2&timing=fsync&algorithm=odd-span&crashes&title=A+%26+B&at=2&embed",
    );
    let link = link.unwrap();
    let expected =
        r#"(ring: "W^3 ...", phi: 2, timing: "fsync", algorithm: "odd-span", crashes: true, title: "A+&+B")"#;
    assert_eq!(scenario(&link.scenario_text), scenario(expected));
    assert_eq!(link.opening, Opening { at: 2, layout: Layout::Embed });
    for (text, words) in [
        ("#ring=WW...", "add `&phi=2`"),
        ("#ring=W?W..&phi=1", "the link's ring, line 1, column 2"),
        ("#ring=WW...&phi=two", "`phi=two`, where a whole number"),
        ("#ring=WW...&phi=33", "32"),
        ("#ring=WW...&phi=1&timing=fast", "one of fsync, ssync, async"),
        ("#ring=WW...&phi=1&embedd", "`embedd`, which is none of"),
        ("#v=2&anything", "from a newer Ringlight"),
        ("https://example.org/", "from the `#` on is missing"),
    ] {
        assert!(refusal(text).contains(words), "{text}: {}", refusal(text));
    }
}

#[test]
fn a_link_that_would_unpack_past_the_limit_is_refused() {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    let mebibyte = vec![b' '; 1 << 20];
    for _ in 0..257 {
        encoder.write_all(&mebibyte).unwrap();
    }
    let text = format!("#v=1&s={}", URL_SAFE_NO_PAD.encode(encoder.finish().unwrap()));
    assert!(refusal(&text).contains("more than the limit of 256 MiB"));
}

#[test]
fn every_command_takes_a_link_or_a_file_that_holds_one() {
    let folder = Folder::new();
    folder.fetch("livelock.ron");
    let printed = folder.run("link livelock.ron --base https://example.org/ --at 2").out;
    assert!(printed.starts_with("https://example.org/#v=1&at=2&s=") && printed.lines().count() == 1);
    folder.write("mail.txt", format!("Hi, see #3 at <{}\r\n{}Ann\n\nR & D", &printed[..70], &printed[70..]));
    folder.write("two.txt", format!("{printed}\nor #ring=WWW...&phi=1"));
    folder.refuses("check two.txt", &["several links"]);
    for command in ["check", "run", "verify"] {
        let expected = folder.run(&format!("{command} livelock.ron --json"));
        for source in [printed.trim(), "mail.txt"] {
            let output = folder.run(&format!("{command} {source} --json"));
            assert_eq!((output.status, output.result()), (expected.status, expected.result()));
        }
    }
    let figure = |source: &str| folder.run(&format!("export {source} --output - --format svg")).out;
    assert_eq!(figure(&printed), figure("livelock.ron --at 2"));
    assert_ne!(figure(&printed), figure("livelock.ron"));
    assert!(folder.run("link --ring WWW... --phi 1 --embed").out.starts_with("#v=1&embed&s="));
    assert_eq!(folder.run("check #ring=W3.W.W...&phi=2 --json").json()["robots"], 5);
    folder.refuses("link livelock.ron --at 99999", &["--at"]);
    folder.refuses(&format!("check {}", &printed[..60]), &["cut off or damaged"]);
    folder.refuses("check #ring=X...&phi=1", &["the link", "color X"]);
}

#[test]
fn the_window_copies_a_link_to_the_moment_on_show_and_opens_a_pasted_one() {
    let mut window = Window::on_example("paper-example-1");
    window.send(Playing::Seek(17));
    let copied = window.clipboard_after_command(Action::CopyLink);
    window.click("Set the address…");
    window.type_into("Address", "https://example.org/ringlight/");
    window.click("Close");
    assert_eq!(
        window.clipboard_after_command(Action::CopyLink),
        format!("https://example.org/ringlight/{copied}")
    );

    let mut other = Window::new();
    other.paste(&copied);
    assert_eq!((other.state().scenario(), other.state().time()), (window.state().scenario(), 17));
}

#[test]
fn a_link_asks_before_it_replaces_unsaved_work_and_a_damaged_one_replaces_nothing() {
    let mut window = Window::on(r#"ring: "WW.W....", phi: 2"#);
    window.send(RingEdit::Mirror);
    let edited = window.ring();
    open(&mut window, "#ring=WWW...&phi=1");
    window.click("Cancel");
    assert_eq!(window.ring(), edited);
    open(&mut window, &VERSION_1[..90]);
    window.click("Discard it");
    window.expect("cut off or damaged");
    assert!(window.ring() == edited && window.state().filing.is_unsaved);
}

#[test]
fn a_link_can_embed_or_present() {
    let endings = ["&embed", "&amp;embed", "&Embed=true", "&embed&embed=0", "&present"];
    let embeds = endings.map(|ending| link::is_embedding(&format!("#ring=WWW...&phi=1{ending}")));
    assert_eq!(embeds, [true, true, true, false, false]);

    let mut window = Window::new();
    open(&mut window, "#ring=WWW...&phi=1&at=1&embed");
    assert!(window.harness.state().status().contains(" · this start · ASYNC. Robot "));
    window.expect("Robot");
    assert!(!window.shows("File") && !window.shows("Gathers") && !window.state().allows(Action::Mirror));
    window.click("Show the whole window");
    window.expect("File");
    open(&mut window, "#ring=WWW...&phi=1&present");
    assert!(window.state().view.is_on(Switch::Presenting));
}

#[test]
fn a_link_is_found_however_it_has_been_passed_on() {
    let whole = format!("https://example.org/{}", &VERSION_1.trim()[VERSION_1.find('#').unwrap()..]);
    let expected = link::read(&whole).unwrap().scenario_text;
    let encoded = |text: &str| {
        percent_encoding::utf8_percent_encode(text, percent_encoding::NON_ALPHANUMERIC).to_string()
    };
    let safe =
        |link: &str| format!("https://safelinks.example.com/?url={}&data=05%7C02&reserved=0", encoded(link));
    let defense_2 = encoded(&whole).replace("%2F", "_").replace('%', "-");
    let in_lines =
        |text: &str| Vec::from_iter(text.as_bytes().chunks(23).map(String::from_utf8_lossy)).join("\n");
    for text in [
        safe(&whole),
        safe(&safe(&whole)),
        in_lines(&safe(&whole)),
        format!("https://urldefense.example.com/v2/url?u={defense_2}&d=DwMFaQ&e="),
        format!("https://urldefense.example.com/v3/__{}__;Iw!!AbC$", whole.replace('#', "*")),
        whole.replace('#', "%23"),
        whole.replace('#', "##"),
        format!("{whole}?utm_source=course&fbclid=x"),
        format!("Try [this]({}), please!", whole.replace('_', "\\_")),
        format!("[{whole}]({whole})"),
        whole.replace('=', "=\u{200b}"),
        format!("It is at\n{}\nThanks", in_lines(&whole)),
        format!("{} is cut, and https://example.org/#top is foreign, but “{whole}&at=2”.", &whole[..70]),
    ] {
        assert_eq!(link::read(&text).map(|link| link.scenario_text).as_ref(), Ok(&expected), "{text}");
    }
    for text in ["See #ring=WW.W..&phi=2.", "(#phi=2&ring=WW.W.., say)", "#ring=WW.W..&phi=2?utm_source=x"] {
        assert!(link::read(text).unwrap().scenario_text.contains(r#""WW.W..""#), "{text}");
    }

    let mut window = Window::new();
    window.paste("Have a look at https://example.org/#ring=WW.W..&phi=2, and tell me.");
    assert_eq!(window.ring(), "WW.W..");
}

#[test]
fn no_new_link_ends_in_a_sign_that_autolinkers_drop() {
    for seed in 0..400 {
        let scenario = ringlight::scenario::Scenario { seed, ..examples::all()[0].scenario.clone() };
        let written = link::write("", &scenario, Opening::default()).unwrap();
        assert!(written.ends_with(char::is_alphanumeric), "{written}");
        assert_eq!(link::read(&written).unwrap().scenario_text, scenario.to_text().unwrap());
    }
}

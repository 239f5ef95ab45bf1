//! What Windows and macOS need, as far as any system can test it.

use egui::os::OperatingSystem;
use ringlight::window::state::Action;

use crate::driver::Window;
use crate::program::Folder;

#[test]
fn lists_of_files_take_wildcards_that_no_shell_has_expanded() {
    let folder = Folder::new();
    for part in 1..=2 {
        folder.run(&format!("sweep --phi 2 --max-span 4 --shard {part}/2 --save part[a]-{part}.sweep"));
    }
    let named = folder.run("merge part[a]-1.sweep part[a]-2.sweep --json");
    for pattern in ["*.sweep", "part[a]-?.sweep"] {
        assert_eq!(folder.run(&format!("merge {pattern} --json")).json(), named.json());
    }
    folder.refuses("merge missing-*.sweep", &["missing-*.sweep"]);

    folder.fetch("course/1-first-look.ron");
    std::fs::create_dir(folder.path("answers")).unwrap();
    for name in ["a.txt", "b.txt", ".hidden"] {
        folder.write(&format!("answers/{name}"), "No answer.");
    }
    let graded = folder.run("grade 1-first-look.ron answers/* --json").json();
    assert_eq!(graded["answers"].as_array().map(Vec::len), Some(2));
}

/// cmd.exe turns `W^4....` into `W4....`.
#[test]
fn every_answer_names_the_start_that_has_arrived() {
    let folder = Folder::new();
    for command in ["check", "run", "verify", "export --output a.svg", "discover --colors 1", "link"] {
        let output = folder.run(&format!("{command} --ring W4.W.... --phi 2"));
        assert!(format!("{}{}", output.out, output.err).contains("W4.W...."), "{command}: {}", output.out);
    }
}

#[test]
fn hints_on_a_mac_speak_of_cmd() {
    let mut window = Window::new();
    window.harness.ctx.set_os(OperatingSystem::Mac);
    window.send(Action::Keys);
    window.expect("Cmd+scroll");
    window.expect("Cmd+Z");
    assert!(!window.shows("Ctrl+Z") && !window.shows("Ctrl-drag"));
    // Cmd+Space belongs to the system.
    window.expect("Ctrl+Space");
}

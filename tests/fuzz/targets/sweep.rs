#![no_main]

use ringlight::scenario::Source;
use ringlight::sweeps::table::{Layout, Table, Writer};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut table = Table::default();
    if let Err(fault) = table.read(&Source { name: "typed", text }) {
        return assert!(fault.render().contains("line"));
    }
    let Some(plan) = &table.plan else { return };
    let (mut saved, mut again) = (Vec::new(), Table::default());
    let mut writer = Writer::sweep_file(&mut saved, plan, None, Layout::WithCosts).unwrap();
    table.rows().iter().for_each(|row| writer.add(row).unwrap());
    drop(writer);
    again.read(&Source { name: "saved", text: str::from_utf8(&saved).unwrap() }).unwrap();
    assert!(again.plan == table.plan && again.rows().len() == table.rows().len());
});

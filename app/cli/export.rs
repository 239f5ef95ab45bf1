//! The command that writes figures, animations, tables and models: `export`.

use std::io::{self, IsTerminal};

use engine::Progress;
use engine::classes::Class;
use engine::every_range::Claim;
use engine::rules::Builtin;
use engine::verify::Budget;
use serde_json::json;

use super::args::Export;
use super::inputs::NamedInput;
use super::{Reply, Status, provenance, remark, sets};
use crate::costs::{self, CostPlot};
use crate::fault::Fault;
use crate::figures::{self, Figure, Format, Material, Options};
use crate::files::{self, Kind};
use crate::scenario::AlgorithmChoice;
use crate::scenario::{Bounds, Keyword, Scenario, Source};
use crate::sweeps::table::Table;
use crate::sweeps::{Map, Plan};
use crate::wording::quoted;

/// A figure of one ring looks this far into the run, to learn whether it ends in a loop.
const LOOKAHEAD: usize = 200_000;
/// A start that needs more states than this gets a lower bound in a plot of costs.
const STATES_FOR_COSTS: usize = 3_000_000;

impl Export {
    fn format(&self) -> Result<Format, Fault> {
        let named = self.output.extension().and_then(|extension| Format::from_keyword(extension.to_str()?));
        let format = self.format.or(named).ok_or_else(|| {
            let extensions = Format::keywords().collect::<Vec<_>>().join(", .");
            Fault::on_file(
                "export to",
                &self.output,
                format!("its name must end in .{extensions}, unless --format names one of these"),
            )
        })?;
        if format.is_binary() && files::is_standard_output(&self.output) && io::stdout().is_terminal() {
            return Err(Fault::new(format!(
                "a {} file would garble the terminal; redirect the output, or name a file",
                format.keyword()
            )));
        }
        Ok(format)
    }

    fn class_to_outline(&self) -> Option<Class> {
        let set = self.starts.set.named().ok()??;
        Some(Claim::of_set(set, None).class).filter(|&class| class != Class::All)
    }

    fn settings(&self, format: Format, sweep: Option<&Map>, linked_event: usize) -> figures::Export {
        let content = &self.content;
        let looks = &self.looks;
        let usual = match format {
            _ if sweep.is_some() => Figure::Map,
            Format::Dot => Figure::Diagram,
            _ => Figure::Ring,
        };
        let options = Options {
            figure: content.figure.unwrap_or(usual),
            at: content.at.unwrap_or(linked_event),
            events: content.events.clone().or(content.moments.map(|_| 0..usize::MAX)),
            bookmarks: content.bookmarks,
            moments: content.moments.unwrap_or(Options::default().moments),
            columns: looks.columns,
            centimeters: looks.width,
            title: looks.title.clone(),
            legend: !looks.no_legend,
            symmetry: !looks.no_symmetry,
            numbers: looks.numbers,
            unrolled: looks.unrolled,
            theme: looks.theme,
            detail: content.detail,
            class: self.class_to_outline(),
            cost: content.cost,
            against: content.against,
            steps_per_second: looks.steps_per_second,
        };
        figures::Export { format, options, dpi: looks.dpi }
    }

    fn map(&self, scenario: &Scenario, export: &figures::Export) -> Result<Option<Map>, Fault> {
        if export.options.figure != Figure::Map || !export.format.is_a_figure() {
            return Ok(None);
        }
        let set = self.starts.set.to_sweep(&scenario.algorithm)?;
        sets::refuse_if_empty(&set, Some(scenario.phi))?;
        let usual =
            if set.class().is_some() { Bounds::default() } else { Plan::usual(scenario, set.clone()).bounds };
        let bounds = self.starts.sizes.bounds(&set, scenario.bounds_for(&set).or(Some(usual)))?;
        Map::sweep(Plan::within(scenario, set, Some(bounds)), &Budget::default(), &drop).map(Some)
    }

    fn costs(&self, scenario: &Scenario, export: &figures::Export) -> Result<Option<CostPlot>, Fault> {
        if export.options.figure != Figure::Costs || !export.shows_the_figure() {
            return Ok(None);
        }
        if !costs::has_costs(scenario.goal) {
            return Err(Fault::new("a patrol never ends, and so has no costs"));
        }
        let set = self.starts.set.or_claim_of(&scenario.algorithm)?;
        sets::refuse_if_empty(&set, Some(scenario.phi))?;
        let saved = scenario.bounds_for(&set);
        let bounds =
            self.starts.sizes.are_given().then(|| self.starts.sizes.bounds(&set, saved)).transpose()?;
        let mut budget = Budget::default();
        budget.max_states = STATES_FOR_COSTS;
        Ok(Some(CostPlot::sweep(scenario, set, bounds.or(saved), &budget, &drop)))
    }

    fn material(&self, source: Option<&Source>, export: &figures::Export) -> Result<Material, Fault> {
        if let (None, None, Some(phi)) = (source, &self.start.ring, self.start.phi) {
            if export.needs_start() {
                return Err(Fault::new("this needs a start: give a scenario file, or --ring"));
            }
            let model = self.start.model.over(self.start.timing.unwrap_or_default());
            let mut scenario = self.start.common.without_start(phi, model)?;
            let needs_algorithm_2 = matches!(self.class_to_outline(), Some(Class::OOdd | Class::MEvenOOdd));
            if export.options.figure == Figure::Border
                && scenario.algorithm == AlgorithmChoice::Auto
                && needs_algorithm_2
            {
                scenario.algorithm = AlgorithmChoice::Builtin(Builtin::OddOccupied);
            }
            return Material::without_start(&scenario, self.map(&scenario, export)?);
        }
        let (mut scenario, setup) = self.start.load_from(source)?;
        let mut recorder = self.scheduling.recorder(&mut scenario, &setup)?;
        if scenario.branch().is_none() {
            recorder.advance(match (export.format, export.options.figure) {
                (Format::Pml, _) | (_, Figure::Costs) => 0,
                (Format::Gif | Format::Csv, _) => usize::MAX,
                (_, Figure::Ring | Figure::Diagram) => export.options.at.max(LOOKAHEAD),
                (_, figure) => {
                    if figure.is_of_a_run() {
                        usize::MAX
                    } else {
                        0
                    }
                }
            });
        }
        let map = self.map(&scenario, export)?;
        Ok(Material::new(scenario, recorder.recording().clone(), map))
    }
}

pub fn export(args: &Export) -> Result<Reply, Fault> {
    let format = args.format()?;
    args.starts.set.named()?;
    let file = args.start.read(&[Kind::Scenario, Kind::Sweep])?;
    let source = file.as_ref().map(NamedInput::source);
    let map = source
        .as_ref()
        .filter(|source| Kind::of(source.text) == Some(Kind::Sweep))
        .map(Table::map)
        .transpose()?;
    let export = args.settings(format, map.as_ref(), file.as_ref().map_or(0, |file| file.opening.at));
    let mut material = match map {
        Some(map) => Material::without_start(&map.plan.scenario.clone(), Some(map))?,
        None => args.material(source.as_ref(), &export)?,
    };
    material.costs = args.costs(&material.scenario, &export)?;
    let progress = Progress::default();
    let rendered = export.render(&material, &progress)?;
    files::write_atomically(&args.output, |out| rendered.write_to(out))?;
    let measure = rendered.measure;
    if let Some(warning) = rendered.warning {
        remark(&format!("warning: {warning}"));
    }
    let output = args.output.display().to_string();
    let mut line = format!(
        "Wrote {output}{}",
        measure.as_ref().map(|measure| format!(" ({measure})")).unwrap_or_default()
    );
    if material.has_start && args.start.ring.is_some() {
        line += &format!(" for {}", quoted(&material.scenario.ring));
    }
    let origin =
        match material.costs.as_ref().map(|plot| &plot.plan).or(material.map.as_ref().map(|map| &map.plan)) {
            Some(plan) => provenance::of_plan(plan),
            None if material.has_start => provenance::of_run(&material.scenario),
            None => provenance::of_set(
                &material.scenario,
                &args.starts.set.to_sweep(&material.scenario.algorithm)?,
            ),
        };
    let lines = Vec::from_iter((!files::is_standard_output(&args.output)).then_some(line));
    Ok(Reply::new(Status::Success, lines, json!({ "output": output, "size": measure, "provenance": origin })))
}

//! The points of the plot of costs, for all three costs.

use engine::run::Cost;

use crate::costs::{Axis, CostPlot};
use crate::fault::Fault;
use crate::scenario::Keyword;
use crate::wording::spreadsheet_text;

pub fn render(plot: &CostPlot, axis: Axis) -> Result<String, Fault> {
    let axis = axis.for_set(&plot.plan.starts);
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(["algorithm", "cost", axis.keyword(), "most", "exact", "ring"]).map_err(Fault::new)?;
    for curve in &plot.curves {
        let name = spreadsheet_text(&curve.algorithm.title());
        for &cost in Cost::ALL {
            for (size, point) in curve.points(cost, axis) {
                let row =
                    (&name, cost.name(), size, point.case.value, point.is_exact, point.ring.to_string());
                table.serialize(row).map_err(Fault::new)?;
            }
        }
    }
    String::from_utf8(table.into_inner().map_err(Fault::new)?).map_err(Fault::new)
}

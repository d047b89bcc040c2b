//! Checking `exponential` once for all n, beside unrolling and checking one instance.

use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

use crate::rig::{Rig, example, table_head};

const LARGEST: u32 = 22;

pub fn run(rig: &Rig, plot: Option<&Path>) -> Result<()> {
    let (schema, instance) = (rig.path("exponential.bin"), rig.path("instance.bin"));
    rig.succeed(&rig.silk(&["build", &example("exponential.silk"), "-o", &schema]))?;
    table_head(&["n", "Inferences", "Direct check", "Unroll", "Check the instance"]);
    let mut points = Vec::new();
    for n in (0..=LARGEST).step_by(2) {
        let unroll = rig.silk(&[
            "unroll",
            &schema,
            "--at",
            &n.to_string(),
            "-o",
            &instance,
            "--max-memory",
            "4G",
        ]);
        let jobs = [rig.verify(&[&schema]), unroll, rig.verify(&[&instance])];
        let [direct, unroll, check] = rig.in_turn(jobs)?.map(|usage| usage.seconds * 1e3);
        println!(
            "| {n} | {} | {direct:.2} ms | {unroll:.1} ms | {check:.1} ms |",
            rig.inferences(&instance)?
        );
        points.push((n, [direct, unroll + check, check]));
    }
    plot.map_or(Ok(()), |path| draw(path, &points))
}

fn draw(path: &Path, points: &[(u32, [f64; 3])]) -> Result<()> {
    let area = SVGBackend::new(path, (720, 400)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(40)
        .y_label_area_size(64)
        .build_cartesian_2d(0..LARGEST, (0.1..20_000.0).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .x_desc("n")
        .y_desc("milliseconds, whole process")
        .y_label_formatter(&|value| format!("{value}"))
        .label_style(("sans-serif", 15))
        .draw()?;
    let series = [
        ("check the schema, for all n", RGBColor(0, 114, 178)),
        ("unroll one instance and check it", RGBColor(213, 94, 0)),
        ("check that instance alone", RGBColor(120, 120, 120)),
    ];
    for (column, (name, colour)) in series.into_iter().enumerate() {
        let style = colour.stroke_width(2);
        chart
            .draw_series(LineSeries::new(
                points.iter().map(|(n, times)| (*n, times[column])),
                style,
            ))?
            .label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .background_style(WHITE)
        .label_font(("sans-serif", 15))
        .draw()?;
    Ok(area.present()?)
}

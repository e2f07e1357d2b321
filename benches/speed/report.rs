//! Printing ratios as tables, and saying whether they meet their targets.

use std::ops::RangeInclusive;

use crate::measure::Sample;

/// The ratios that are good enough.
pub type Goal = RangeInclusive<f64>;

const NO_GOAL: Goal = at_least(0.0);

pub const fn at_most(limit: f64) -> Goal {
    0.0..=limit
}

pub const fn at_least(limit: f64) -> Goal {
    limit..=f64::INFINITY
}

/// A column of ratios, with the targets for each of them and for their geometric mean.
pub struct Column {
    pub heading: &'static str,
    pub each: Goal,
    pub mean: Goal,
}

impl Column {
    pub const PLAIN: Self = Self { heading: "Ratio", each: NO_GOAL, mean: NO_GOAL };

    pub const fn each(goal: Goal) -> Self {
        Self { each: goal, ..Self::PLAIN }
    }
}

/// What was measured of one workload. A ratio is missing if a contender is, or if it failed.
pub struct Row<const COUNT: usize> {
    pub name: String,
    /// Text for the cells before the ratios.
    pub details: Vec<String>,
    pub ratios: [Option<f64>; COUNT],
}

/// The first time over the second.
pub fn time_ratio(samples: Option<&[Sample; 2]>) -> Option<f64> {
    samples.map(|[first, second]| first.seconds / second.seconds)
}

pub fn milliseconds(sample: Option<&Sample>) -> String {
    sample.map(|it| format!("{:.1} ms", it.seconds * 1e3)).unwrap_or_default()
}

/// A table of the times of two contenders, and of the first over the second.
pub fn times(
    title: &str,
    sides: [&str; 2],
    column: Column,
    races: impl IntoIterator<Item = (String, Option<[Sample; 2]>)>,
) {
    let rows = races.into_iter().map(|(name, samples)| Row {
        name,
        details: [0, 1].map(|side| milliseconds(samples.as_ref().map(|it| &it[side]))).into(),
        ratios: [time_ratio(samples.as_ref())],
    });
    table(title, &sides, [column], rows);
}

/// Prints each row of a Markdown table as soon as it is measured, and then a line for each target.
pub fn table<const COUNT: usize>(
    title: &str,
    details: &[&str],
    columns: [Column; COUNT],
    rows: impl IntoIterator<Item = Row<COUNT>>,
) {
    let headings = [details, &columns.each_ref().map(|it| it.heading)].concat();
    println!("\n## {title}\n\n| Workload | {} |", headings.join(" | "));
    println!("|---|{}", "--:|".repeat(headings.len()));
    let rows: Vec<_> = rows.into_iter().inspect(print_row).collect();
    let means = std::array::from_fn(|index| {
        let logarithms: Vec<_> =
            rows.iter().filter_map(|it| it.ratios[index]).map(f64::ln).collect();
        let sum = logarithms.iter().copied().reduce(|a, b| a + b)?;
        Some((sum / logarithms.len() as f64).exp())
    });
    let details = vec![String::new(); details.len()];
    let mean = Row::<COUNT> { name: "**geometric mean**".into(), details, ratios: means };
    if rows.len() > 1 {
        print_row(&mean);
    }
    println!();
    for (index, Column { heading, each, mean: for_mean }) in columns.into_iter().enumerate() {
        for (what, goal, rows) in
            [("each", each, &rows[..]), ("the mean", for_mean, std::slice::from_ref(&mean))]
        {
            let ratios = rows.iter().filter_map(|it| Some((it.name.as_str(), it.ratios[index]?)));
            if goal != NO_GOAL {
                println!(
                    "- {heading}, for {what}, {}",
                    verdict(&goal, &ratios.collect::<Vec<_>>())
                );
            }
        }
    }
}

fn print_row<const COUNT: usize>(row: &Row<COUNT>) {
    let ratios =
        row.ratios.map(|it| it.map_or("missing or failed".into(), |it| format!("{it:.2}")));
    let cells = [&row.details[..], &ratios].concat();
    println!("| {} | {} |", row.name.replace('|', "\\|"), cells.join(" | "));
}

fn verdict(goal: &Goal, ratios: &[(&str, f64)]) -> String {
    let target = match (goal.start(), goal.end()) {
        (0.0, limit) => format!("at most {limit}"),
        (limit, _) => format!("at least {limit}"),
    };
    let misses = ratios.iter().filter(|(_, ratio)| !goal.contains(ratio));
    let misses: Vec<_> = misses.map(|(name, ratio)| format!("{name} ({ratio:.2})")).collect();
    match (ratios, &*misses) {
        ([], _) => format!("{target}: not measured"),
        (_, []) => format!("{target}: met"),
        _ => format!("{target}: MISSED by {}", misses.join(", ")),
    }
}

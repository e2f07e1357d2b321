//! What `eggc conform` prints: a lesson for one Egg, a table for a class, or JSON.

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::conform::{Expected, Finding, Findings, Section, Status};
use crate::diagnostic::printable;

pub fn lesson(name: &str, findings: &Findings, sections: &[Section]) -> String {
    if findings.never_ran {
        return trouble(name, findings);
    }
    let with_hint =
        |status| findings.all.iter().filter(move |it| it.status == status && it.hint.is_some());
    let explained = with_hint(Status::Fail).chain(with_hint(Status::Pass)).map(explain);
    let totals = sections.iter().map(|&it| format!("{:<13}{}\n", it.name(), total(findings, it)));
    let has_skipped = findings.all.iter().any(|it| it.status == Status::Skipped);
    let skipped = has_skipped
        .then(|| "Cases that rely on a failed one are skipped until it passes.\n\n".to_owned());
    explained.chain(skipped).chain(totals).collect()
}

fn explain(Finding { case, status, got, hint }: &Finding) -> String {
    let got = got.as_deref().filter(|it| !it.is_empty()).unwrap_or("[nothing]");
    [
        format!(
            "{} {}: {}\n",
            if *status == Status::Fail { "FAIL" } else { "note" },
            case.section.name(),
            case.name
        ),
        labelled("  program   ", &case.program.replace('\r', "")),
        labelled("  the book  ", &expected(&case.expected)),
        labelled("  yours     ", got),
        labelled("  ", hint.as_deref().unwrap_or_default()),
        format!("  See {} in the chapter.\n\n", case.section.in_chapter()),
    ]
    .concat()
}

fn expected(Expected { output, fails }: &Expected) -> String {
    output.clone() + if *fails { "[stops with an error]" } else { "" }
}

/// Later lines start below the first.
fn labelled(label: &str, text: &str) -> String {
    let lines: Vec<_> = text.lines().map(printable).collect();
    format!("{label}{}\n", lines.join(&format!("\n{}", " ".repeat(label.width()))))
}

fn trouble(name: &str, findings: &Findings) -> String {
    let advice = findings.all.iter().find_map(|it| it.hint.as_deref()).unwrap_or_default();
    format!("{} could not be checked:\n{}", printable(name), labelled("  ", advice))
}

fn count(findings: &Findings, section: Section, status: Status) -> usize {
    findings.all.iter().filter(|it| it.case.section == section && it.status == status).count()
}

fn total(findings: &Findings, section: Section) -> String {
    let words = [(Status::Pass, "passed"), (Status::Fail, "failed"), (Status::Skipped, "skipped")];
    let counts = words.map(|(status, word)| (count(findings, section, status), word));
    let parts: Vec<_> =
        counts.iter().filter(|it| it.0 > 0).map(|(n, word)| format!("{n} {word}")).collect();
    if parts.is_empty() { "not attempted".into() } else { parts.join(", ") }
}

pub fn table(results: &[(String, Findings)], sections: &[Section]) -> String {
    let cell = |findings: &Findings, section| match [Status::Pass, Status::Fail, Status::Skipped]
        .map(|it| count(findings, section, it))
    {
        _ if findings.never_ran => "?".into(),
        [0, 0, 0] => "-".into(),
        [_, 0, 0] => "ok".into(),
        [_, 0, _] => "partly".into(),
        [_, failed, _] => format!("{failed} failed"),
    };
    let mut rows = vec![
        ["file".into()].into_iter().chain(sections.iter().map(|it| it.name())).collect::<Vec<_>>(),
    ];
    rows.extend(results.iter().map(|(name, findings)| {
        [printable(name).to_string()]
            .into_iter()
            .chain(sections.iter().map(|&it| cell(findings, it)))
            .collect()
    }));
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0) + 2;
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .enumerate()
            .map(|(column, it)| it.clone() + &" ".repeat(width(column) - it.width()));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    let legend = "\n-: not attempted. partly: some cases rely on one that failed. Name one file to see why.\n";
    let troubles = results
        .iter()
        .filter(|it| it.1.never_ran)
        .map(|(name, it)| format!("\n{}", trouble(name, it)));
    rows.iter().map(line).chain([legend.into()]).chain(troubles).collect()
}

pub fn json(results: &[(String, Findings)]) -> String {
    let line = |file: &str, Finding { case, status, got, hint }: &Finding| {
        let object = json!({
            "file": file,
            "section": case.section,
            "name": case.name,
            "status": status,
            "program": case.program,
            "expected": expected(&case.expected),
            "got": got,
            "hint": hint,
        });
        object.to_string() + "\n"
    };
    results
        .iter()
        .flat_map(|(file, findings)| findings.all.iter().map(|it| line(file, it)))
        .collect()
}

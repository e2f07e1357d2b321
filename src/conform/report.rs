//! What `eggc conform` prints: a lesson for one Egg, a table for a class, or JSON.

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::runs::shortened;
use super::{Finding, Findings, Section, Status};
use crate::diagnostic::printable;

pub fn lesson(name: &str, findings: &Findings, sections: &[Section]) -> String {
    if findings.never_ran {
        return trouble(name, findings);
    }
    let paragraph = |lines: String| if lines.is_empty() { lines } else { lines + "\n" };
    let remarks = paragraph(findings.remarks.iter().map(|it| labelled("", it)).collect());
    let failures = findings.all.iter().filter(|it| it.status == Status::Fail);
    let notes = findings.all.iter().filter(|it| it.status == Status::Pass && it.hint.is_some());
    let totals = sections.iter().map(|&it| format!("{:<13}{}\n", it.name(), total(findings, it)));
    let has_skipped = findings.all.iter().any(|it| it.status == Status::Skipped);
    let skipped = has_skipped
        .then(|| "A case is skipped when a failure above explains its own.\n\n".to_owned());
    let next = findings.next.iter().map(|it| format!("\nNext: {it}\n"));
    [remarks]
        .into_iter()
        .chain(failures.chain(notes).map(explain))
        .chain(skipped)
        .chain(totals)
        .chain(next)
        .collect()
}

fn explain(
    Finding { case, status, program, expected, got, javascript, hint, .. }: &Finding,
) -> String {
    let verdict = if *status == Status::Fail { "FAIL" } else { "note" };
    let mut text = format!("{verdict} {}: {}\n", case.section.name(), case.name);
    if let Some(got) = got {
        text += &labelled("  program   ", &program.replace('\r', ""));
        text.extend(javascript.iter().map(|it| labelled("  compiled  ", &own_part(it))));
        text += &labelled("  the book  ", expected);
        text += &labelled("  yours     ", if got.is_empty() { "[nothing]" } else { got });
    }
    text.extend(hint.iter().map(|it| labelled("  ", it)));
    text.extend(
        got.iter().map(|_| format!("  See {} in the chapter.\n", case.section.in_chapter())),
    );
    text + "\n"
}

/// A compiler's helpers usually come first, and the program last.
fn own_part(code: &str) -> String {
    const LINES: usize = 6;
    let lines: Vec<_> = code.lines().filter(|it| !it.trim().is_empty()).collect();
    let cut = lines.len().saturating_sub(LINES);
    let last = lines[cut..]
        .iter()
        .map(|line| if line.len() > 600 { shortened(&[line]) } else { format!("{line}\n") });
    (cut > 0).then(|| "…\n".into()).into_iter().chain(last).collect()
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

fn count(findings: &Findings, sections: &[Section], status: Status) -> usize {
    findings
        .all
        .iter()
        .filter(|it| sections.contains(&it.case.section) && it.status == status)
        .count()
}

fn total(findings: &Findings, section: Section) -> String {
    let words = [
        (Status::Pass, "passed"),
        (Status::Fail, "failed"),
        (Status::Skipped, "skipped"),
        (Status::NotAttempted, "not attempted"),
    ];
    let counts = words.map(|(status, word)| (count(findings, &[section], status), word));
    match &*counts.into_iter().filter(|it| it.0 > 0).collect::<Vec<_>>() {
        [(_, word @ "not attempted")] => (*word).into(),
        parts => parts.iter().map(|(n, word)| format!("{n} {word}")).collect::<Vec<_>>().join(", "),
    }
}

pub fn table(results: &[(String, Findings)], sections: &[Section]) -> String {
    const STATUSES: [Status; 4] =
        [Status::Pass, Status::Fail, Status::Skipped, Status::NotAttempted];
    let cell =
        |findings: &Findings, section| match STATUSES.map(|it| count(findings, &[section], it)) {
            _ if findings.never_ran => "?".into(),
            [_, failed @ (1..), ..] => format!("{failed} failed"),
            [_, _, skipped @ (1..), _] => format!("{skipped} skipped"),
            [0, ..] => "-".into(),
            [.., 0] => "ok".into(),
            _ => "begun".into(),
        };
    let row = |first: &str, cell: &dyn Fn(Section) -> String, last: String| -> Vec<_> {
        [first.into()]
            .into_iter()
            .chain(sections.iter().map(|&it| cell(it)))
            .chain([last])
            .collect()
    };
    let mut rows = vec![row("file", &Section::name, "passed".into())];
    rows.extend(results.iter().map(|(name, findings)| {
        let counts = STATUSES.map(|it| count(findings, sections, it));
        let passed = format!("{} of {}", counts[0], counts.iter().sum::<usize>());
        row(&printable(name), &|it| cell(findings, it), passed)
    }));
    let with_ok = |section| results.iter().filter(|it| cell(&it.1, section) == "ok").count();
    rows.push(row(
        &format!("ok, of {}", results.len()),
        &|it| with_ok(it).to_string(),
        String::new(),
    ));
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0) + 2;
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .enumerate()
            .map(|(column, it)| it.clone() + &" ".repeat(width(column) - it.width()));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    let legend = "\n-: not attempted. begun: right so far. skipped: a failure elsewhere explains them.\nName one alone to see why.\n";
    let troubles = results
        .iter()
        .filter(|it| it.1.never_ran)
        .map(|(name, it)| format!("\n{}", trouble(name, it)));
    rows.iter().map(line).chain([legend.into()]).chain(troubles).collect()
}

pub fn json(results: &[(String, Findings)]) -> String {
    let lines = results.iter().flat_map(|(file, findings)| {
        findings.all.iter().enumerate().map(move |(index, it)| {
            let next = findings.next.iter().map(|it| format!("Next: {it}"));
            let remarks: Vec<_> =
                findings.remarks.iter().cloned().chain(next).filter(|_| index == 0).collect();
            let object = json!({
                "file": file,
                "section": it.case.section,
                "name": it.case.name,
                "status": it.status,
                "program": it.program,
                "expected": it.expected,
                "got": it.got,
                "hint": it.hint,
                "javascript": it.javascript,
                "remarks": remarks,
            });
            object.to_string() + "\n"
        })
    });
    lines.collect()
}

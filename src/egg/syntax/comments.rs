//! What each comment is about. The parser skips them, so they are found between the tokens.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::egg::syntax::{Application, Form, LINE_ENDS, Node, tokens};
use crate::js::Comment;
use crate::source::{SourceFile, is_space};

/// The comments of a file, in order. Those above the `root` of an entry file are about the program.
pub fn all(file: &SourceFile, root: &Node, is_entry: bool) -> Vec<Comment> {
    let (text, file_end) = (file.text(), file.span().end);
    if !text.contains('#') {
        return Vec::new();
    }
    let (mut comments, mut last, mut line_start) = (Vec::new(), (0, ""), 0);
    for (at, token) in tokens(text).chain([(text.len(), "")]) {
        let gap_start = last.0 + last.1.len();
        let (gap, previous) = (&text[gap_start..at], std::mem::replace(&mut last, (at, token)).1);
        let earlier_line_start = line_start;
        line_start = if gap.contains(LINE_ENDS) { at } else { line_start };
        if !gap.as_bytes().contains(&b'#') {
            continue;
        }
        let mut lines = gap.split(LINE_ENDS).peekable();
        // In `do(# Why.`, the comment is above the first argument and not beside `do`.
        let beside = lines
            .next_if(|line| if gap_start == 0 { line.starts_with("#!") } else { previous != "(" });
        if let Some(line) = beside.filter(|_| gap_start > 0).and_then(words) {
            let subject = Some(file.span_of(earlier_line_start..gap_start));
            comments.push(Comment { lines: vec![line.into()], subject, whole: None, file_end });
        }
        let lines = paragraphs(lines);
        if !lines.is_empty() {
            let subject = (gap_start > 0 || !is_entry).then(|| file.span_of(at..at));
            comments.push(Comment { lines, subject, whole: None, file_end });
        }
    }
    widen_subjects(&mut comments, root);
    find_wholes(&mut comments, root);
    comments
}

/// With one empty line for each run of blank ones.
fn paragraphs<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut kept: Vec<String> = (lines.skip_while(|line| !line.contains('#')))
        .map(|line| words(line).map_or("", |it| if it.is_empty() { " " } else { it }).into())
        .collect();
    // The last line is where the code goes on.
    kept.pop_if(|line| line.is_empty());
    kept.dedup_by(|line, before| line.is_empty() && before.is_empty());
    kept
}

fn words(line: &str) -> Option<&str> {
    let comment = line.split_once('#')?.1.trim_start_matches('#');
    Some(comment.strip_prefix(' ').unwrap_or(comment).trim_end_matches(is_space))
}

/// A comment above an expression is about all of it.
fn widen_subjects(comments: &mut [Comment], root: &Node) {
    let subjects = comments.iter_mut().filter_map(|it| it.subject.as_mut());
    let mut waiting: FxHashMap<_, _> =
        subjects.filter(|it| it.start == it.end).map(|it| (it.start, it)).collect();
    let mut widen = |start, span| waiting.remove(&start).into_iter().for_each(|it| *it = span);
    widen(root.span.start, root.span);
    for node in root.descendants() {
        if let Some(application) = node.as_application() {
            let is_path = application.form == Some(Form::Path);
            application
                .args
                .iter()
                .for_each(|arg| widen(arg.span.start, if is_path { node.span } else { arg.span }));
        }
    }
}

/// Notes the application around each subject that starts with a word, a value or a `)`. The branches
/// and steps of a form are no mere parts: each can be removed by itself.
fn find_wholes(comments: &mut [Comment], root: &Node) {
    let starts = comments.iter().filter_map(|it| it.subject).map(|it| (it.start, None));
    let mut wholes: FxHashMap<_, _> = starts.collect();
    for node in root.descendants() {
        let Some(Application { args, form, .. }) = node.as_application() else { continue };
        let has_branches =
            matches!(form, Some(Form::If | Form::Do | Form::And | Form::Or | Form::Otherwise));
        let atoms = args.iter().filter(|it| !has_branches && it.as_application().is_none());
        for start in atoms.map(|it| it.span.start).chain([node.span.end - 1]) {
            wholes.entry(start).and_modify(|whole| *whole = Some(node.span));
        }
    }
    for comment in comments {
        comment.whole = comment.subject.and_then(|it| *wholes.get(&it.start)?);
    }
}

/// Where the expressions start that have a comment above or beside them. For `do(define(...`,
/// that is the first step too.
pub fn described(comments: &[Comment], root: &Node) -> impl Iterator<Item = u32> {
    let start = |it: &Comment| it.subject.unwrap_or(root.span).start;
    let mut starts: FxHashSet<_> = comments.iter().map(start).collect();
    for node in root.descendants().take_while(|_| !comments.is_empty()) {
        if let Some(first) = node.steps().first().filter(|_| starts.contains(&node.span.start)) {
            starts.insert(first.span.start);
        }
    }
    starts.into_iter()
}

/// The comment lines directly above `offset`, if only openings such as `do(` come before it.
pub fn above(file: &SourceFile, offset: u32) -> String {
    const LOOKED_BACK: usize = 1 << 13;
    let end = file.local(offset);
    let before = &file.text()[file.text().ceil_char_boundary(end.saturating_sub(LOOKED_BACK))..end];
    let only_opens = |code: &str| {
        let code = code.trim_end_matches(is_space);
        code.is_empty() || code.ends_with('(') && !code.contains([',', ')', '"'])
    };
    let comment = |line| {
        let (code, comment) = str::split_once(line, '#').filter(|_| !line.starts_with("#!"))?;
        only_opens(code).then(|| comment.trim_start_matches('#').trim())
    };
    let mut lines = before.rsplit('\n');
    let is_first = lines.next().is_some_and(only_opens);
    let mut comments: Vec<_> = lines.map_while(comment).take_while(|_| is_first).collect();
    comments.reverse();
    comments.join("\n")
}

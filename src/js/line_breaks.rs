//! Where a long line of printed code breaks: at its loosest joint first, and never in a short list.

use std::ops::Range;

const WIDTH: usize = 100;
const STEP: usize = 2;

/// A list that is no longer than this stays on its line.
const SHORT_LIST: usize = 40;

/// Items up to this long share lines.
const SHORT_ITEM: usize = 24;

/// Deeper parts stay as they are, which keeps the work and the output linear.
const MAX_DEPTH: usize = 13;

/// A new line takes the place of the spaces in `range`.
pub struct Break {
    pub range: Range<usize>,
    pub indent: usize,
}

/// The breaks, in order, for a line that is moved right by `shift`. If it `is_in_chain`, it ends one of
/// several calls that each have a line.
pub fn find(line: &str, shift: usize, is_in_chain: bool) -> Vec<Break> {
    let is_long = shift + line.len() > WIDTH && !line.trim_start().starts_with("//");
    let Some(joints) = (is_long || is_in_chain).then(|| joints(line)).flatten() else {
        return Vec::new();
    };
    let indent = line.len() - line.trim_start().len();
    let mut breaker = Breaker { line, joints, breaks: Vec::new() };
    let mut links =
        if is_in_chain { breaker.outer_joints(&(indent..line.len())) } else { Vec::new() };
    links.retain(|it| it.1 == Kind::Link);
    let links: Vec<_> = links.into_iter().map(|it| it.0).collect();
    breaker.split(indent..line.len(), &links, [indent + shift; 2], 0);
    breaker.breaks.sort_by_key(|it| it.range.start);
    breaker.breaks
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// An opening bracket, with the offset of its partner, or its own if that is on another line.
    List(usize),
    Comma,
    Arrow,
    Then,
    Else,
    Or,
    And,
    Plus,
    /// The dot of a call that follows a call.
    Link,
}

/// `None` if the line has a regular expression, which could hide anything.
fn joints(line: &str) -> Option<Vec<(usize, Kind)>> {
    let (mut joints, mut open, mut quote) = (Vec::<(_, _)>::new(), Vec::<usize>::new(), None);
    let mut bytes = line.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        let (before, after) = line.as_bytes().split_at(at);
        let kind = match (quote, byte) {
            (Some(_), b'\\') => bytes.next().and(None),
            (Some(opener), _) => quote.take_if(|_| byte == opener).and(None),
            (_, b'"' | b'\'') => quote.replace(byte).and(None),
            (_, b'`') => skip_template(&mut bytes.by_ref().map(|it| it.1)).map(|()| None)?,
            (_, b'/') if !matches!(after, [_, b' ' | b'=' | b'*', ..]) => return None,
            (_, b'(' | b'[' | b'{') => {
                open.push(joints.len());
                Some(Kind::List(at))
            }
            (_, b')' | b']' | b'}') => {
                open.pop().into_iter().for_each(|it| joints[it].1 = Kind::List(at));
                None
            }
            (_, b'.') if before.ends_with(b")") => Some(Kind::Link),
            (_, b' ') if before.ends_with(b",") => Some(Kind::Comma),
            (_, b' ') if before.ends_with(b" =>") => Some(Kind::Arrow),
            (_, b' ') if before.ends_with(b" ||") => Some(Kind::Or),
            (_, b' ') if before.ends_with(b" &&") => Some(Kind::And),
            (_, b' ') if before.ends_with(b" +") => Some(Kind::Plus),
            (_, b' ') if after.starts_with(b" ? ") => Some(Kind::Then),
            (_, b' ') if after.starts_with(b" : ") => Some(Kind::Else),
            _ => None,
        };
        joints.extend(kind.map(|kind| (at, kind)));
    }
    Some(joints)
}

/// Goes past the end of a template, if that is on this line. One with another or a string inside it
/// is not followed.
fn skip_template(bytes: &mut impl Iterator<Item = u8>) -> Option<()> {
    let (mut previous, mut is_in_code) = (b'`', false);
    loop {
        let byte = bytes.next()?;
        match byte {
            b'`' | b'"' | b'\'' | b'{' if is_in_code => return None,
            b'`' => return Some(()),
            b'\\' => drop(bytes.next()),
            b'{' => is_in_code = previous == b'$',
            b'}' => is_in_code = false,
            _ => {}
        }
        previous = byte;
    }
}

struct Breaker<'a> {
    line: &'a str,
    joints: Vec<(usize, Kind)>,
    breaks: Vec<Break>,
}

impl Breaker<'_> {
    /// `part` starts a line that has this `indent`.
    fn fit(&mut self, part: Range<usize>, indent: usize, depth: usize) {
        if indent + part.len() <= WIDTH || depth == MAX_DEPTH {
            return;
        }
        let outer = self.outer_joints(&part);
        let places = |kinds: &[Kind]| -> Vec<usize> {
            outer.iter().filter(|it| kinds.contains(&it.1)).map(|it| it.0).collect()
        };
        let (hanging, has_logic) =
            (indent + STEP, !places(&[Kind::Then, Kind::Or, Kind::And]).is_empty());
        let has_own_line = |arrow: &usize| {
            !self.line[arrow + 1..].starts_with('{')
                && (has_logic || hanging + part.end - arrow <= WIDTH)
        };
        let is_chain = places(&[Kind::Then]).len() > 1;
        let loosest = [
            Vec::from_iter(places(&[Kind::Arrow]).into_iter().find(has_own_line)),
            places(if is_chain { &[Kind::Else] } else { &[Kind::Then, Kind::Else] }),
            places(&[Kind::Or]),
            places(&[Kind::And]),
            Self::filled(places(&[Kind::Plus]), &part, hanging),
            Some(places(&[Kind::Link])).filter(|links| links.len() > 1).unwrap_or_default(),
        ];
        let lists = outer.iter().filter_map(|&(at, kind)| match kind {
            Kind::List(end) if end > at + SHORT_LIST => Some(at + 1..end),
            _ => None,
        });
        if let Some(places) = loosest.into_iter().find(|places| !places.is_empty()) {
            self.split(part, &places, [indent, hanging], depth);
        } else if let Some(items) = lists.max_by_key(ExactSizeIterator::len) {
            self.open_list(part, items, indent, depth);
        } else if part.len() > 2 * WIDTH {
            let commas = Self::filled(places(&[Kind::Comma]), &part, hanging);
            self.breaks
                .extend(commas.into_iter().map(|at| Break { range: at..at + 1, indent: hanging }));
        }
    }

    /// The items go on lines of their own, between the brackets.
    fn open_list(&mut self, part: Range<usize>, padded: Range<usize>, indent: usize, depth: usize) {
        let padding = usize::from(self.line[padded.clone()].starts_with(' '));
        let (items, hanging) = (padded.start + padding..padded.end - padding, indent + STEP);
        let outer = self.outer_joints(&items);
        // In `f([` and `f({`, the two brackets share a line.
        if let [(at, Kind::List(end))] = *outer
            && (at..end + 1) == items
        {
            return self.open_list(part, at + 1..end, indent, depth);
        }
        if outer.is_empty() && hanging + items.len() > WIDTH {
            return;
        }
        let mut commas: Vec<_> =
            outer.iter().filter(|it| it.1 == Kind::Comma).map(|it| it.0).collect();
        let are_short = commas.windows(2).all(|pair| pair[1] - pair[0] <= SHORT_ITEM);
        let is_object = padding > 0 && self.line[items.clone()].contains(": ");
        if !is_object && (hanging + items.len() <= WIDTH || are_short && commas.len() > 4) {
            commas = Self::filled(commas, &items, hanging);
        }
        self.breaks.push(Break { range: padded.start..items.start, indent: hanging });
        self.breaks.push(Break { range: items.end..padded.end, indent });
        self.fit(part.start..padded.start, indent, depth + 1);
        self.split(items, &commas, [hanging; 2], depth);
        self.fit(padded.end..part.end, indent, depth + 1);
    }

    /// `indents` are those of the first piece, and of the others.
    fn split(&mut self, part: Range<usize>, places: &[usize], indents: [usize; 2], depth: usize) {
        let (mut start, mut indent) = (part.start, indents[0]);
        for &at in places {
            self.fit(start..at, indent, depth + 1);
            (start, indent) = (at + usize::from(self.line[at..].starts_with(' ')), indents[1]);
            self.breaks.push(Break { range: at..start, indent });
        }
        self.fit(start..part.end, indent, depth + 1);
    }

    /// Only those of `places` that are needed for each line to fit.
    fn filled(mut places: Vec<usize>, part: &Range<usize>, indent: usize) -> Vec<usize> {
        let mut ends = places.clone().into_iter().skip(1).chain([part.end]);
        let mut start = part.start;
        places.retain(|&at| {
            let is_full = ends.next().is_some_and(|end| indent + end - start > WIDTH);
            start = if is_full { at + 1 } else { start };
            is_full
        });
        places
    }

    /// Those that no list inside `part` hides.
    fn outer_joints(&self, part: &Range<usize>) -> Vec<(usize, Kind)> {
        let from = |offset| self.joints.partition_point(|it| it.0 < offset);
        let (mut outer, mut next) = (Vec::new(), from(part.start));
        while let Some(&(at, kind)) = self.joints.get(next).filter(|it| it.0 < part.end) {
            next += 1;
            match kind {
                Kind::List(end) if end >= part.end => continue,
                Kind::List(end) => next = next.max(from(end)),
                _ => {}
            }
            outer.push((at, kind));
        }
        outer
    }
}

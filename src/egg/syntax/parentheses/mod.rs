//! Finds where a `)` is missing, or one too many, by trying every place and keeping the best fit.
//!
//! A new `)` changes only the lists around it: each hands its remaining arguments and its own `)` to
//! the next one out. Deleting a `)` makes each take them from there instead. What that does to the
//! outer lists is the same for every place inside, so it is worked out once, and the search is linear.
//! A `)` too many may also be a missing `(`. Few places look like that, and each is tried in full.

mod misfit;
mod openers;
mod outline;

use std::cmp::Reverse;
use std::ops::Range;

use misfit::{Judge, Misfit, Run};
use openers::openings;
use outline::{List, Token, depths, lists, placed_tokens};

/// More than this is an unfinished program and not a slip.
const MAX_SLIPS: usize = 4;

/// Most slips are in the run of `)` that ends a line, where they are hard to count.
const RARE_PLACE: Misfit = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slip {
    /// Where a parenthesis is missing, or where the extra one is.
    pub at: usize,
    pub kind: SlipKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SlipKind {
    MissingCloser {
        opener: usize,
    },
    ExtraCloser,
    /// A missing `(`, which takes the place of the spaces up to `end`.
    MissingOpener {
        end: usize,
    },
}

/// In the order of the text. There are none if its parentheses balance.
pub(super) fn find_slips(text: &str) -> Vec<Slip> {
    let mut tokens = placed_tokens(text);
    let unclosed = depths(&tokens).last().unwrap_or(0);
    let count = Some(unclosed.unsigned_abs()).filter(|&count| count <= MAX_SLIPS).unwrap_or(0);
    let as_written = (unclosed > 1 && count > 0).then(|| tokens.clone());
    let repair =
        |_| if unclosed > 0 { insert(text, &mut tokens) } else { delete_or_open(&mut tokens) };
    let mut slips: Vec<_> = (0..count).map_while(repair).collect();
    if let Some((misfit, together)) = as_written.and_then(|it| insert_together(text, &it, count))
        && misfit < Search::new(&tokens).total()
    {
        slips = together;
    }
    slips.sort_unstable();
    slips
}

fn insert(text: &str, tokens: &mut Vec<Token>) -> Option<Slip> {
    // Of equally good places, such as those in `)))`, the last reads best.
    let is_vacated = |after: usize| vacated_line(&text[tokens[after].end()..]).is_some();
    let places = Search::new(tokens).insertions().into_iter();
    let best = places.min_by_key(|it| (it.change, !is_vacated(it.after), Reverse(it.after)))?;
    Some(close(text, tokens, best.after, best.opener))
}

/// The first `)` of a missing `))` may fit badly until the second is there. So all are also tried
/// at once, in the few places that do most for the innermost list.
fn insert_together(text: &str, tokens: &[Token], count: usize) -> Option<(Misfit, Vec<Slip>)> {
    const TRIED: usize = 4;
    let search = Search::new(tokens);
    let mut places = search.insertions();
    places.sort_unstable_by_key(|it| (it.own_change, Reverse(it.after)));
    let attempt = |place: &Insertion| {
        let lists = std::iter::successors(Some(&search.lists[place.list]), |it| {
            Some(&search.lists[it.parent?.0])
        });
        let (mut tokens, openers) = (tokens.to_vec(), lists.map_while(|it| it.opener).take(count));
        let slips: Vec<_> = (place.after..)
            .zip(openers)
            .map(|(after, it)| close(text, &mut tokens, after, it))
            .collect();
        (slips.len() == count)
            .then(|| (Search::new(&tokens).total() + search.rarity(place.after + 1), slips))
    };
    places.iter().take(TRIED).filter_map(attempt).min_by_key(|(misfit, _)| *misfit)
}

fn close(text: &str, tokens: &mut Vec<Token>, after: usize, opener: usize) -> Slip {
    let end = tokens[after].end();
    let slip = Slip {
        at: end + vacated_line(&text[end..]).unwrap_or(0),
        kind: SlipKind::MissingCloser { opener: tokens[opener].at },
    };
    // It ends where it is inserted, so that another can follow it there.
    tokens.insert(after + 1, Token::inserted(")", slip.at - 1));
    slip
}

/// How far on the next line is indented, if it has nothing else but perhaps a comma. Some people
/// give a `)` a line of its own.
fn vacated_line(rest: &str) -> Option<usize> {
    let line = rest.strip_prefix('\n')?.lines().next()?;
    let code = line.trim_start();
    (!line.is_empty() && matches!(code, "" | ",")).then_some(1 + line.len() - code.len())
}

/// Mends a text that has a `)` too many, by deleting one or by giving one its `(`.
fn delete_or_open(tokens: &mut Vec<Token>) -> Option<Slip> {
    const TRIED: usize = 16;
    let search = Search::new(tokens);
    let deletion = search.deletions().min_by_key(|&(misfit, at)| (misfit, Reverse(at)));
    let (change, closer) = deletion.unwrap_or((Misfit::MAX / 2, tokens.len()));

    let mut places = openings(tokens, &search.judge);
    places.sort_by_key(|it| (Reverse(it.evidence), it.token.abs_diff(closer), Reverse(it.length)));
    let attempts = places.iter().take(TRIED);
    let attempts = attempts.map(|it| (Search::new(&it.applied(tokens)).total() - it.evidence, it));
    match attempts.min_by_key(|(misfit, _)| *misfit) {
        Some((misfit, opening)) if misfit < search.total() + change => {
            let Range { start, end } = opening.place(tokens);
            *tokens = opening.applied(tokens);
            Some(Slip { at: start, kind: SlipKind::MissingOpener { end } })
        }
        _ => deletion.map(|_| Slip { at: tokens.remove(closer).at, kind: SlipKind::ExtraCloser }),
    }
}

/// A place for a `)`.
struct Insertion {
    /// The change in the misfit of the whole text, and in that of the list that the `)` would close.
    change: Misfit,
    own_change: Misfit,
    list: usize,
    /// The token before it, and the list's `(`.
    after: usize,
    opener: usize,
}

struct Search<'a> {
    tokens: &'a [Token<'a>],
    judge: Judge<'a>,
    lists: Vec<List>,
    /// For each list and each count of arguments, the run of arguments up to there and the run of the rest.
    splits: Vec<Vec<(Run, Run)>>,
}

impl<'a> Search<'a> {
    fn new(tokens: &'a [Token<'a>]) -> Self {
        let split = |list: &List| {
            let mut splits = vec![(Run::default(), Run::default()); list.args.len() + 1];
            for (head, tail) in (0..list.args.len()).zip((0..list.args.len()).rev()) {
                splits[head + 1].0 = splits[head].0 + Run::of(list.args[head], tokens);
                splits[tail].1 = Run::of(list.args[tail], tokens) + splits[tail + 1].1;
            }
            splits
        };
        let lists = lists(tokens);
        Self { tokens, judge: Judge::new(tokens), splits: lists.iter().map(split).collect(), lists }
    }

    fn total(&self) -> Misfit {
        (0..self.lists.len()).map(|index| self.as_written(index)).sum()
    }

    fn as_written(&self, index: usize) -> Misfit {
        self.judge.misfit(&self.lists[index], self.splits[index][0].1, self.lists[index].closer)
    }

    fn insertions(&self) -> Vec<Insertion> {
        // What it does to the lists around `list` when that ends after `count` arguments.
        let handing_out = |list: usize, count: usize, further_out: &[Misfit]| {
            self.lists[list].parent.map_or(0, |(parent, position)| {
                let run = self.splits[parent][position + 1].0 + self.splits[list][count].1;
                self.change(parent, run, self.lists[list].closer) + further_out[list]
            })
        };
        let mut further_out = Vec::new();
        for list in &self.lists {
            let change =
                list.parent.map(|(it, position)| handing_out(it, position + 1, &further_out));
            further_out.push(change.unwrap_or(0));
        }

        // Before this, a new `)` would leave a later one with nothing to close.
        let balanced = depths(self.tokens).enumerate().filter(|it| it.1 == 0).last();
        let (first_place, mut places) = (balanced.map_or(0, |it| it.0), Vec::new());
        for (index, list) in self.lists.iter().enumerate() {
            let Some(opener) = list.opener.filter(|&it| it >= first_place) else { continue };
            // An argument that is still open at the end of the text has no place after it.
            let ends = list.args.iter().map(|argument| argument.last);
            let is_open = |&(_, end): &(usize, usize)| {
                end != opener && self.tokens.get(end + 1).is_some_and(|next| next.text == "(")
            };
            for (count, end) in
                [opener].into_iter().chain(ends).enumerate().filter(|it| !is_open(it))
            {
                let run = self.splits[index][count].0;
                let own_change = self.change(index, run, None)
                    + self.judge.stray_link(list, run, end + 1)
                    + self.rarity(end + 1);
                let change = own_change + handing_out(index, count, &further_out);
                places.push(Insertion { change, own_change, list: index, after: end, opener });
            }
        }
        places
    }

    /// For each `)`, the change in misfit and its token.
    fn deletions(&self) -> impl Iterator<Item = (Misfit, usize)> {
        // What it does to `list` when that goes on after `count` arguments, with its parent's rest.
        let taking_in = |list: usize, count: usize| {
            self.lists[list].parent.map_or(0, |(parent, position)| {
                let run = self.splits[list][count].0 + self.splits[parent][position + 1].1;
                self.change(list, run, self.lists[parent].closer)
            })
        };
        let mut further_out: Vec<Misfit> = Vec::new();
        for list in &self.lists {
            let change =
                list.parent.map(|(it, position)| taking_in(it, position + 1) + further_out[it]);
            further_out.push(change.unwrap_or(0));
        }
        let first_stray = depths(self.tokens).position(|depth| depth < 0).unwrap_or(usize::MAX);
        self.lists.iter().enumerate().filter_map(move |(index, list)| {
            // A link needs a `)` before it. Of `)).then`, the first is tried.
            let is_needed =
                |closer: usize| self.tokens.get(closer + 1).is_some_and(|it| it.is_link);
            let closer = list.closer.filter(|&it| it <= first_stray && !is_needed(it))?;
            let change = taking_in(index, list.args.len());
            let rarity =
                if self.tokens[closer].starts_line { RARE_PLACE } else { self.rarity(closer) };
            Some((change + further_out[index] + rarity, closer))
        })
    }

    /// How much worse a list would fit with these arguments and this `)` than it does.
    fn change(&self, index: usize, run: Run, closer: Option<usize>) -> Misfit {
        self.judge.misfit(&self.lists[index], run, closer) - self.as_written(index)
    }

    fn rarity(&self, next: usize) -> Misfit {
        const LOOKED_AT: usize = 32;
        let ahead = self.tokens[next..].iter().take(LOOKED_AT);
        let mut rest_of_line = ahead.take_while(|token| !token.starts_line);
        if rest_of_line.all(|token| matches!(token.text, ")" | ",")) { 0 } else { RARE_PLACE }
    }
}

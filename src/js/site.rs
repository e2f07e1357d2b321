//! How a place in the source travels through the swc tree to the printed code.

use rustc_hash::FxHashMap;
use swc_common::{BytePos, Span as SwcSpan};

use super::Atom;
use crate::source::Span;

/// Where a piece of JavaScript comes from: a source offset, or an entry of [`InlinedCalls`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Site(u32);

/// What a node's span tells the writer besides its site.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// An identifier that stands for a name in the source.
    Name,
    /// A call. Engines report it at its opening parenthesis, which needs a mapping of its own.
    Call,
    /// Where a debugger stops for the line that starts at the site.
    Stop,
}

impl Site {
    /// Source offsets are below this.
    pub const OFFSET_LIMIT: u32 = 1 << 29;

    /// No site of its own: the code belongs to whatever was printed before it.
    pub const NONE: Self = Self(0);

    /// Code that belongs to no part of the source.
    pub const GENERATED: Self = Self(1);

    const FIRST_OFFSET: u32 = 2;

    pub fn at(offset: u32) -> Self {
        Self(offset + Self::FIRST_OFFSET)
    }

    pub fn or(self, other: Self) -> Self {
        if self == Self::NONE { other } else { self }
    }

    /// Nothing for an entry of [`InlinedCalls`].
    pub(super) fn offset(self) -> Option<u32> {
        self.0.checked_sub(Self::FIRST_OFFSET).filter(|&it| it < Self::OFFSET_LIMIT)
    }

    /// swc hands a span's ends to the writer untouched, so both carry the site and the role.
    pub(super) fn span(self, role: Role) -> SwcSpan {
        let packed = if self == Self::NONE { 0 } else { self.0 << 2 | role as u32 };
        SwcSpan { lo: BytePos(packed), hi: BytePos(packed) }
    }

    pub(super) fn plain(self) -> SwcSpan {
        self.span(Role::Plain)
    }

    pub(super) fn unpack(position: BytePos) -> (Self, Role) {
        let role = match position.0 & 3 {
            1 => Role::Name,
            2 => Role::Call,
            3 => Role::Stop,
            _ => Role::Plain,
        };
        (Self(position.0 >> 2), role)
    }
}

impl From<Span> for Site {
    fn from(span: Span) -> Self {
        Self::at(span.start)
    }
}

/// The calls that inlining removed, so that an error can still show them. An entry can also
/// stand for a place with a name other than the word there.
#[derive(Debug, Clone, Default)]
pub struct InlinedCalls(Vec<(u32, u32)>, FxHashMap<u32, Atom>);

impl InlinedCalls {
    /// A span for the copy of the code at `inner` that replaces the call at `call`.
    pub fn record(&mut self, inner: Span, call: Span) -> Span {
        self.0.push((inner.start, call.start));
        Span::at(Site::OFFSET_LIMIT + self.0.len() as u32 - 1)
    }

    /// A copy of `site`, to which a source map gives this name.
    pub fn named(&mut self, site: Site, name: Atom) -> Site {
        let Some(place) = site.offset().map(Span::at) else { return site };
        let copy = Site::from(self.record(place, place));
        self.1.insert(copy.0, name);
        copy
    }

    pub(super) fn name(&self, site: Site) -> Option<&str> {
        self.1.get(&site.0).map(Atom::as_str)
    }

    /// The source offsets that a site stands for, innermost first.
    pub(super) fn offsets(&self, site: Site) -> Vec<u32> {
        let mut pending = Vec::from_iter(site.0.checked_sub(Site::FIRST_OFFSET));
        let mut offsets = Vec::new();
        while let Some(offset) = pending.pop() {
            match offset.checked_sub(Site::OFFSET_LIMIT) {
                Some(entry) => {
                    let (inner, call) = self.0[entry as usize];
                    pending.extend([call, inner]);
                }
                None => offsets.push(offset),
            }
        }
        offsets
    }
}

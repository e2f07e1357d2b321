//! Places in the list of words.

/// A word's place. That of a `{` also stands for its block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordId(pub usize);

impl WordId {
    pub const FIRST: Self = Self(0);

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    pub fn previous(self) -> Self {
        Self(self.0 - 1)
    }

    /// The words from this one up to, but without, `end`.
    pub fn until(self, end: Self) -> WordRange {
        WordRange { start: self, end }
    }
}

#[derive(Debug, Clone)]
pub struct WordRange {
    pub start: WordId,
    pub end: WordId,
}

impl WordRange {
    pub fn is_empty(&self) -> bool {
        self.start >= self.end
    }

    pub fn contains(&self, word: WordId) -> bool {
        (self.start..self.end).contains(&word)
    }
}

impl Iterator for WordRange {
    type Item = WordId;

    fn next(&mut self) -> Option<WordId> {
        let next = self.start.next();
        (!self.is_empty()).then(|| std::mem::replace(&mut self.start, next))
    }
}

impl DoubleEndedIterator for WordRange {
    fn next_back(&mut self) -> Option<WordId> {
        (!self.is_empty()).then(|| {
            self.end = self.end.previous();
            self.end
        })
    }
}

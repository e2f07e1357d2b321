//! How the lines of a file ended, before they all became LF.

pub struct LineEnds(Vec<&'static str>);

impl LineEnds {
    pub fn of(text: &str) -> Self {
        let ending = |(at, found)| match found {
            "\r" if text[at..].starts_with("\r\n") => Some("\r\n"),
            "\r" => Some("\r"),
            _ => (!text[..at].ends_with('\r')).then_some("\n"),
        };
        Self(text.match_indices(['\r', '\n']).filter_map(ending).collect())
    }

    /// The line end that most lines have.
    pub fn usual(&self) -> &'static str {
        let count = |ending: &&str| self.0.iter().filter(|it| *it == ending).count();
        ["\r", "\r\n", "\n"].into_iter().max_by_key(count).unwrap_or("\n")
    }

    /// How many of the lines before `line` end in two characters.
    #[cfg(feature = "commands")]
    pub fn pairs_before(&self, line: usize) -> usize {
        self.0.iter().take(line).filter(|ending| **ending == "\r\n").count()
    }

    /// A piece of the file that starts on `line`, as it was.
    pub fn restore(&self, piece: &str, line: usize) -> String {
        let endings = std::iter::once("").chain(self.0[line..].iter().copied());
        endings.zip(piece.split('\n')).flat_map(<[_; 2]>::from).collect()
    }
}

//! A string whose characters can be counted and indexed in constant time.

use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Debug)]
pub struct Text {
    string: Box<str>,
    /// The characters, found when first needed. `None` for ASCII, whose bytes are its characters.
    characters: OnceCell<Option<Box<[char]>>>,
}

impl std::ops::Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.string
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.string == other.string
    }
}

impl Text {
    pub fn new(string: &str) -> Rc<Self> {
        Rc::new(Self { string: string.into(), characters: OnceCell::new() })
    }

    pub fn length(&self) -> usize {
        self.characters().map_or(self.string.len(), <[char]>::len)
    }

    pub fn character(&self, index: usize) -> Option<char> {
        match self.characters() {
            Some(characters) => characters.get(index).copied(),
            None => self.string.as_bytes().get(index).map(|&byte| byte.into()),
        }
    }

    fn characters(&self) -> Option<&[char]> {
        let decode = || (!self.string.is_ascii()).then(|| self.string.chars().collect());
        self.characters.get_or_init(decode).as_deref()
    }
}

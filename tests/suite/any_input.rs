//! Whatever the bytes, the compiler gives a result or a diagnostic, and never panics.

use eggc::{CompileOptions, Error, Format, ParseOptions, Program, Source};
use proptest::prelude::*;
use proptest::sample::select;

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "(", ")", "(", ")", ",", ",", " ", " ", "\n", "\r", "\t", "\"", "\\", "#", "'", "“", "（", "\u{200b}", "\u{1b}", "\0",
    "do(", "if(", "fun(", "define(", "set(", "while(", "import(", "and(", "def(", "print", "a", "b", "🥚", "1", "1.5", "-", "+", "=",
    " { ", " } ", " ** ", " let ", " get ", " run ", " loop ", " if ", " var ", " add ", "e",
    ";", ":", "|", "?", "[", "]", "->", "/*", "//", "0x", " const ", " def ", " match ", " for ", " do ",
];

fn check(bytes: &[u8], name: &str, encoding: Option<&str>) {
    let mut no_files = |_: &str, _: &str| Err(Error::Usage("no such file".into()));
    let mut options = CompileOptions::default();
    (options.format, options.source_map, options.declarations) = (Format::Esm, true, true);
    let compiled = Source::decode(name, bytes, encoding)
        .and_then(|source| Program::parse(source, &ParseOptions::default(), &mut no_files))
        .and_then(|program| eggc::compile(&program, &options));
    let diagnostics = match compiled {
        Ok(compiled) => compiled.warnings,
        Err(Error::Rejected(errors)) if !errors.is_empty() => errors,
        Err(other) => panic!("{other:?}"),
    };
    for text in diagnostics.iter().map(ToString::to_string) {
        assert!(text.contains(&format!("--> {name}:")), "{text}");
        assert!(!text.contains(|c: char| c.is_control() && !c.is_ascii_whitespace()), "{text:?}");
    }
}

fn names() -> impl Strategy<Value = &'static str> {
    select(&["a.egg", "a.wt", "a.tas"])
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::with_cases(5000) })]

    #[test]
    fn any_bytes(bytes: Vec<u8>, name in names(), encoding in select(&[None, Some("gbk"), Some("utf-16be"), Some("latin1")])) {
        check(&bytes, name, encoding);
    }

    #[test]
    fn any_fragments(fragments in prop::collection::vec(select(FRAGMENTS), 0..14), name in names()) {
        check(fragments.concat().as_bytes(), name, None);
    }

    #[test]
    fn any_damaged_sample(name in select(crate::samples::all()), at: prop::sample::Index, cut in 0..12_usize, fragment in select(FRAGMENTS)) {
        let mut bytes = std::fs::read(crate::support::repository("samples").join(&name)).unwrap();
        let at = at.index(bytes.len());
        bytes.splice(at..bytes.len().min(at + cut), fragment.bytes());
        check(&bytes, &name, None);
    }
}

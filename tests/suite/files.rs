//! Files as people save them.

use crate::support::Folder;

const CLEAN: &str = "do(define(şeker, \"iki\nsatır\"),\n   print(array(şeker)))\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_form_gives_the_result_of_the_clean_file() {
    let marked = format!("\u{feff}{CLEAN}");
    let forms: [Vec<u8>; 11] = [
        CLEAN.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        format!("#!/usr/bin/env -S eggc run\n{CLEAN}").into(),
        CLEAN.replace(' ', "\u{a0}\u{3000}").into(),
    ];
    let folder = Folder::with(&[]);
    for bytes in forms {
        folder.write("a.egg", &bytes);
        assert_eq!(folder.eggc(&["run", "a.egg"]).ok(), "[ 'iki\\nsatır' ]\n", "{bytes:?}");
    }
}

#[test]
fn another_encoding_must_be_named() {
    let folder = Folder::with(&[]);
    folder.write("tr.egg", b"do(\r\n  print(\"\xfeeker\"))");
    folder.write("zh.egg", b"print(\"\xb5\xb0\")");
    folder
        .eggc(&["run", "tr.egg"])
        .fails(1, "tr.egg:2:10")
        .fails(1, "0xFE")
        .fails(1, "--encoding LABEL");
    assert_eq!(folder.eggc(&["run", "--encoding", "windows-1254", "tr.egg"]).ok(), "şeker\n");
    assert_eq!(folder.eggc(&["run", "--encoding", "gbk", "zh.egg"]).ok(), "蛋\n");
    folder.eggc(&["run", "--encoding", "shift_jis", "tr.egg"]).fails(1, "not valid Shift_JIS");
    folder.eggc(&["run", "--encoding", "klingon", "tr.egg"]).fails(2, "unknown encoding");
}

#[test]
fn any_file_name_works() {
    let folder = Folder::with(&[("ödev 1/第一.EGG", "print(1)")]);
    assert!(folder.eggc(&["verify", "ödev 1"]).ok().contains("第一.EGG"));
    folder.eggc(&["build", "ödev 1/第一.EGG", "--source-map"]).ok();
    assert!(folder.read("ödev 1/第一.js").ends_with("sourceMappingURL=第一.js.map\n"));
}

#[test]
fn source_text_cannot_control_the_terminal() {
    let folder = Folder::with(&[
        ("a.egg", "do(\u{1b}[2J\u{9b}\u{202e}, \u{7}"),
        ("b.egg", "\u{1b}]0;x\u{7}"),
    ]);
    for args in [["run", "a.egg"], ["run", "b.egg"], ["verify", "."], ["run", "\u{1b}[2J.egg"]] {
        let ended = folder.eggc(&args);
        let said = ended.stdout + &ended.stderr;
        assert!(said.contains("\\u{1b}"), "{said}");
        assert!(!said.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\u{7}']), "{said:?}");
    }
}

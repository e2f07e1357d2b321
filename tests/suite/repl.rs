//! `eggc repl` on a pipe, and what needs a real terminal.

use crate::support::{EGGC, Ended, Folder};

fn piped(entries: &str) -> Ended {
    let folder = Folder::with(&[("lib.egg", "do(define(double, fun(n, *(n, 2))), \"loaded\")")]);
    Ended::of(folder.command(EGGC, &["repl"]), entries.as_bytes())
}

#[test]
fn a_pipe_gets_only_results() {
    let ended = piped(
        "+(1,\n  2)\n\n# nothing\n\"two\nlines\"\n:=(x, print(\"hi\"))\nreadLine()\nnot an entry\n",
    );
    assert_eq!(ended.stderr, "");
    assert_eq!(ended.ok(), "3\n'two\\nlines'\nhi\n'hi'\n'not an entry'\n");
}

#[test]
fn bindings_have_the_books_meaning_across_entries() {
    let entries = "define(f, fun(+(g(), 3)))\nf()\ndefine(g, fun(2))\nf()\ndefine(+, *)\nf()\n)\ndefine(or, -)\nor(5, 1)\n";
    let ended = piped(entries)
        .fails(0, "Undefined binding: g")
        .fails(0, "in f, at <entry 1>:1:17")
        .fails(0, "SyntaxError");
    let values: Vec<_> =
        ended.stdout.lines().filter(|line| !line.starts_with("[Function")).collect();
    assert_eq!(values, ["5", "6", "4"]);
}

#[test]
fn commands() {
    let ended = piped(
        ":load lib.egg\ndouble(4)\ndefine(a, 1)\n:js *(+(a, 2), 3)\n:ast f(1)\n:load gone.egg\n:nope\n:quit\n9\n",
    );
    let ended = ended.fails(0, "cannot read gone.egg").fails(0, "no command :nope");
    assert_eq!(ended.stdout, "'loaded'\n8\n1\n(a + 2) * 3;\napply\n├─ word f\n└─ value 1\n");
    assert!(piped(":help").ok().contains(":load FILE"));
}

#[cfg(unix)]
mod terminal {
    use rexpect::session::{PtySession, spawn_command};

    use super::{EGGC, Folder};

    fn spawn(folder: &Folder, args: &[&str], no_color: &str) -> PtySession {
        let mut command = folder.command(EGGC, args);
        command.env("TERM", "xterm").env("HOME", folder.path("")).env("NO_COLOR", no_color);
        spawn_command(command, Some(60_000)).unwrap()
    }

    /// Types at the next prompt, and waits for `answer`.
    fn enter(session: &mut PtySession, keys: &str, answer: &str) {
        session.exp_string("egg> ").unwrap();
        session.send(keys).unwrap();
        session.flush().unwrap();
        session.exp_string(answer).unwrap();
    }

    #[test]
    fn editing_completion_history_and_ctrl_c() {
        let folder = Folder::with(&[]);
        let mut session = spawn(&folder, &["repl"], "1");
        enter(&mut session, "define(omelette,\r*(6, 7))\r", "\n42\r\n");
        enter(&mut session, "+(omel\t, 1\x01-(\x05), 3)\r", "\n40\r\n");
        enter(&mut session, "set(omelette, *(omelette, 2))\r", "\n84\r\n");
        enter(&mut session, "\x1b[A\r", "\n168\r\n");
        enter(&mut session, "do(print(*(11, 11)), while(true, 0))\r", "\n121\r\n");
        session.send_control('c').unwrap();
        session.exp_string("stopped by Ctrl-C").unwrap();
        enter(&mut session, "half(\x03", "\n");
        enter(&mut session, "omelette\r", "\n168\r\n");
        enter(&mut session, "\x04", "\n");
        session.exp_eof().unwrap();
        assert!(folder.read(".eggc_history").contains("set(omelette"));
    }

    #[test]
    fn pasted_and_typed_ahead_lines_are_each_evaluated() {
        let folder = Folder::with(&[]);
        let mut session = spawn(&folder, &["repl"], "1");
        let paste = "\x1b[200~define(a,\n  *(6, 7))\n)\n+(a, 1)\x1b[201~\r";
        enter(&mut session, paste, "\n42\r\n");
        session.exp_string("43\r\n").unwrap();
        enter(&mut session, "+(a, 2)\r+(a,\r3)\r+(a, 4)\r", "\n44\r\n");
        for answer in ["\n45\r\n", "\n46\r\n"] {
            session.exp_string(answer).unwrap();
        }
    }

    #[test]
    fn lines_are_indented_and_the_matching_parenthesis_is_shown() {
        let folder = Folder::with(&[]);
        let mut session = spawn(&folder, &["repl"], "");
        enter(&mut session, "define(f, fun(n,\rarray(\"a)\rb\",\rn)", "array\x1b[1;4;33m(\x1b[0m");
        session.send("))\r").unwrap();
        session.flush().unwrap();
        session.exp_string("[Function").unwrap();
        let entry = "define(f, fun(n,\\n       array(\"a)\\nb\",\\n             n)))";
        assert_eq!(folder.read(".eggc_history"), format!("#V2\n{entry}\n"));
    }

    #[test]
    fn history_in_the_first_format_opens() {
        let folder = Folder::with(&[(".eggc_history", "#V2\n*(6,\\n  7)\nlength(\"a\\\\b\")\n")]);
        let mut session = spawn(&folder, &["repl"], "1");
        enter(&mut session, "\x1b[A\r", "\n3\r\n");
        enter(&mut session, "\x1b[A\x1b[A\r", "\n42\r\n");
    }

    #[test]
    fn colour_honours_no_color() {
        let said = |no_color| {
            spawn(&Folder::with(&[]), &["check", "-e", "print("], no_color).exp_eof().unwrap()
        };
        let (coloured, plain) = (said(""), said("1"));
        assert!(coloured.contains("\x1b[") && !coloured.contains(":::"), "{coloured:?}");
        assert!(plain.contains("SyntaxError") && !plain.contains('\x1b'), "{plain:?}");
    }
}

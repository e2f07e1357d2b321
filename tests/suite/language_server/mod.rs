//! `eggc lsp`.

#![cfg(unix)]

mod client;
mod editor;

use std::io::Write;

use serde_json::{Value, json};

use crate::support::{EGGC, Ended, Folder, has_neovim, repository};
use editor::Editor;

#[test]
fn diagnostics_follow_edits_in_the_file_and_in_its_imports() {
    let mut editor = Editor::new(&[("my lib/ö.egg", "define(a, 1)")]);
    editor.open(
        "main.egg",
        "do(import(\"./my lib/ö.egg\", a),\r\n   \"🥚\", prnt(a), fun(idle, _, 1))",
    );
    let unused = "idle: `idle` is never used";
    assert_eq!(editor.diagnostics("main.egg"), ["prnt: `prnt` is not defined", unused]);
    assert_eq!(editor.client.diagnostics[&editor.uri("main.egg")][1]["tags"], json!([1]));

    editor.open("my lib/ö.egg", "define(a, 1");
    let in_import = "\"./my lib/ö.egg\": in an imported file: SyntaxError: Expected ',' or ')'";
    assert_eq!(editor.diagnostics("main.egg"), [in_import]);
    let at = |character| json!({ "line": 0, "character": character });
    let library = editor.uri("my lib/ö.egg");
    editor
        .client
        .change(&library, &json!({ "range": { "start": at(7), "end": at(99) }, "text": "b, 1)" }));
    assert!(editor.diagnostics("main.egg")[0].starts_with("a: `./my lib/ö.egg` does not define"));
    assert_eq!(editor.diagnostics("my lib/ö.egg"), [""; 0]);
    editor.client.notify("textDocument/didClose", &json!({ "textDocument": { "uri": library } }));
    assert_eq!(editor.diagnostics("main.egg").len(), 2);

    assert_eq!(editor.open("a.wt", "print { 1").diagnostics("a.wt").len(), 1);
    assert!(editor.open("a.tas", "print(x);").diagnostics("a.tas")[0].starts_with("x: "));
}

#[test]
fn quick_fixes_mend() {
    for (marked, mended) in [
        ("do(\"🥚\", pr|nt(1), lenght(2))", "do(\"🥚\", print(1), lenght(2))"),
        ("do(f(1,\n |    2,\n   f(3))", "do(f(1,\n     2),\n   f(3))"),
        ("print(|“a b”)", "print(\"a b\")"),
    ] {
        let mut editor = Editor::at(marked);
        let actions = editor.ask("codeAction");
        assert_eq!(actions.as_array().unwrap().len(), 1, "{marked}");
        assert_eq!(editor.edited(&actions[0]["edit"]), mended);
    }
}

#[test]
fn definitions_and_references_are_the_resolvers() {
    for (method, marked, expected) in [
        (
            "definition",
            "do(define(x, 1), fun(do(|x, define(x, 2))))",
            "do(define(@, 1), fun(do(x, define(x, 2))))",
        ),
        (
            "definition",
            "do(define(f, fun(g|())), define(g, 1))",
            "do(define(f, fun(g())), define(@, 1))",
        ),
        (
            "definition",
            "fun(x, fun(do(if(c, define(x, 1), 0), |x)))",
            "fun(@, fun(do(if(c, define(@, 1), 0), x)))",
        ),
        (
            "references",
            "fun(|x, do(x, \"x\", fun(x, x), set(x, 1))) # x",
            "fun(@, do(@, \"x\", fun(x, x), set(@, 1))) # x",
        ),
        ("references", "do(|print(1), fun(print, print), print)", "do(@(1), fun(print, print), @)"),
        (
            "references",
            "do(define(a, 1),\n   if(|a, f(a,\n   print(a))",
            "do(define(@, 1),\n   if(@, f(@,\n   print(@))",
        ),
        (
            "references",
            "do(def(a, 1),\n   f(\"x),\n   g(\"y\", |a))",
            "do(def(@, 1),\n   f(\"x),\n   g(\"y\", @))",
        ),
    ] {
        let mut editor = Editor::at(marked);
        let locations = editor.ask(method);
        assert_eq!(editor.marked(&locations), expected);
    }
}

#[test]
fn rename_reaches_saved_and_unsaved_importers() {
    let mut editor = Editor::new(&[
        ("a.egg", "define(f, 1)"),
        ("b/ö.egg", "import(\"../a.egg\", f)"),
        ("c.egg", "do(import(\"./b/ö.egg\", f), define(g, f))"),
        ("other.egg", "do(import(\"node:x\", f), f)"),
    ]);
    editor.open("a.egg", "do(0, define(f, 1))").open("d.egg", "do(import(\"./a.egg\", f), |f)");
    let definition = editor.ask("definition");
    assert_eq!(editor.marked(&definition), "do(0, define(@, 1))");
    let edit = editor.ask_with("rename", "newName", "h?");
    assert_eq!(
        editor.edited(&edit),
        "do(0, define(h?, 1))\nimport(\"../a.egg\", h?)\n\
         do(import(\"./b/ö.egg\", h?), define(g, h?))\ndo(import(\"./a.egg\", h?), h?)"
    );
    assert!(
        editor.ask_with("rename", "newName", "g").as_str().unwrap().ends_with("line 1 of c.egg")
    );
}

#[test]
fn a_name_from_as_is_renamed_apart_from_the_exported_one() {
    let library = [("a.egg", "do(export(f), define(f, fun(x, x)), define(hidden, 2))")];
    let renamed = |marked| {
        let mut editor = Editor::new(&library);
        let edit = editor.open("b.egg", marked).ask_with("rename", "newName", "h");
        editor.edited(&edit)
    };
    assert_eq!(
        renamed("do(import(\"./a.egg\", as(f, g)), |g)"),
        "do(import(\"./a.egg\", as(f, h)), h)"
    );
    assert_eq!(
        renamed("do(import(\"node:x\", as(f, g)), |g)"),
        "do(import(\"node:x\", as(f, h)), h)"
    );
    assert_eq!(
        renamed("do(import(\"./a.egg\", as(|f, g)), g)"),
        "do(export(h), define(h, fun(x, x)), define(hidden, 2))\ndo(import(\"./a.egg\", as(h, g)), g)"
    );
    let mut editor = Editor::new(&library);
    let offered = editor.open("b.egg", "import(\"./a.egg\", |)").ask("completion").to_string();
    assert!(offered.contains("\"f\"") && !offered.contains("hidden"), "{offered}");
    let hover =
        editor.open("c.egg", "do(import(\"./a.egg\", as(f, g)), |g)").ask("hover").to_string();
    assert!(hover.contains("g(x)"), "{hover}");
}

#[test]
fn rename_leaves_no_importer_behind() {
    let import = "import(\"./a.egg\", f)";
    let script = format!("#!/usr/bin/env -S eggc run\n{import}");
    let files = [("lib/a.egg", "define(f, 1)"), ("lib/b.egg", import), ("lib/tool", &script)];
    for root in [Some(""), None] {
        let mut editor = Editor::start(&files, root, &json!({}));
        editor.folder.write("lib/unrelated.egg", b"do(import(\"node:x\", f), \"\xe9\")");
        let edit = editor.open("main.egg", "import(\"./lib/a.egg\", |f)").ask("rename");
        assert_eq!(editor.edited(&edit).matches("renamed").count(), 4);

        editor.folder.write("lib/old.egg", [b"# \xe9\n", import.as_bytes()].concat());
        assert!(editor.ask("rename").as_str().unwrap().contains("lib/old.egg may use `f`"));
    }
    let mut editor = Editor::new(&[("node_modules/p/a.egg", "define(f, 1)")]);
    let refusal = editor.open("main.egg", "import(\"./node_modules/p/a.egg\", |f)").ask("rename");
    assert!(refusal.as_str().unwrap().contains("node_modules/p/a.egg"));
}

#[test]
fn a_file_and_a_link_to_it_are_two_documents() {
    let mut editor = Editor::new(&[("a.egg", "print( 1)\n")]);
    std::os::unix::fs::symlink("a.egg", editor.folder.path("link.egg")).unwrap();
    editor.open("link.egg", "print( 1)\n").open("a.egg", "print( 1)\n");
    let start = json!({ "line": 0, "character": 0 });
    let change = json!({ "range": { "start": start, "end": start }, "text": "# New.\n" });
    let [file, link] = ["a.egg", "link.egg"].map(|name| editor.uri(name));
    editor.client.change(&file, &change);
    editor.client.change(&link, &change);
    editor.client.notify("textDocument/didClose", &json!({ "textDocument": { "uri": link } }));
    assert_eq!(editor.ask("formatting")[0]["newText"], "# New.\nprint(1)\n");
}

#[test]
fn an_edit_may_join_a_cr_and_an_lf() {
    let mut editor = Editor::at("do(1,\r2,\r\n3)");
    let (uri, at) = (editor.uri("main.egg"), |line| json!({ "line": line, "character": 0 }));
    for (line, text) in [(1, "\n"), (1, "4, "), (2, "5, ")] {
        let range = json!({ "start": at(line), "end": at(line) });
        editor.client.change(&uri, &json!({ "range": range, "text": text }));
    }
    assert_eq!(editor.ask("formatting")[0]["newText"], "do(1, 4, 2, 5, 3)\r\n");
}

#[test]
fn a_plain_client_gets_only_what_it_can_take() {
    let watches =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut editor = Editor::start(&[], None, &watches);
    editor.client.notify("initialized", &json!({}));
    let watchers =
        &editor.client.reply()["params"]["registrations"][0]["registerOptions"]["watchers"];
    assert_eq!(watchers[0]["globPattern"], "**/*.egg");

    editor.open("a.egg", "# a*b*c\ndo(define(f, fun(n, n)), f(|f), prnt)");
    assert_eq!(
        editor.ask("hover")["contents"],
        json!({ "kind": "plaintext", "value": "f(n)\nfun(any) → any\na*b*c" })
    );
    let signature = &editor.ask("signatureHelp")["signatures"][0];
    assert_eq!([&signature["parameters"][0]["label"], &signature["documentation"]], ["n", "a*b*c"]);
    let command = editor.ask("codeAction")[0].take();
    let request = editor.client.request("workspace/executeCommand", &command);
    assert_eq!(request["method"], "workspace/applyEdit");
    assert!(editor.edited(&request["params"]["edit"]).ends_with("print)"));
}

#[test]
fn rename_refuses_to_change_a_meaning() {
    for (marked, name, reason) in [
        ("fun(a, fun(|b, +(a, b)))", "a", "what `a` means"),
        ("fun(|a, fun(b, +(a, b)))", "b", "what `a` means"),
        ("do(define(|a, 1), define(b, 2))", "b", "what `b` means"),
        ("do(define(|a, 1), print(a))", "print", "what `print` means"),
        ("do(fun(|a, 1), or(1, 2))", "or", "would change"),
        ("do(fun(|or, 1), or(1, 2))", "a", "would change"),
        ("do(if(c, define(|print, 1), 0), print)", "a", "what `print` means"),
        ("fun(|a, unbound)", "unbound", "what `unbound` means"),
        ("fun(|a, a(1))", "while", "is a form"),
        ("fun(|a, a)", "-1.5", "not a name"),
        ("fun(|a, a)", "b c", "not a name"),
        ("|print(1)", "say", "not a name that this program defines"),
        ("do(import(\"node:path\", join), |join)", "a", "is imported"),
    ] {
        let refusal = Editor::at(marked).ask_with("rename", "newName", name);
        assert!(refusal.as_str().is_some_and(|it| it.contains(reason)), "{marked}: {refusal}");
    }
    let mut editor = Editor::at("do(fun(|a, a), fun(b, print(b)))");
    let edit = editor.ask_with("rename", "newName", "print");
    assert_eq!(editor.edited(&edit), "do(fun(print, print), fun(b, print(b)))");
}

#[test]
fn hover_and_signatures_describe() {
    let program = "#!eggc\n# Adds.\n# Twice.\ndo(define(add, fun(a, ab, 1)), # Not this.\n   define(n, 1),\n   ";
    let hover =
        |rest| Editor::at(&format!("{program}{rest}")).ask("hover")["contents"]["value"].clone();
    assert_eq!(hover("ad|d("), "```egg\nadd(a, ab)\nfun(any, any) → number\n```\nAdds.\nTwice.");
    assert_eq!(hover("|n)"), "```egg\nn: number\n```\n");
    assert_eq!(
        hover("\n# a*b*c, or <none>\n# 1. `x`\ndefine(|m, 1))"),
        "```egg\nm: number\n```\na\\*b\\*c, or \\<none\\>\n1\\. \\`x\\`"
    );
    assert!(hover("|push)").as_str().unwrap().contains("push(items, value)\n```\nAppends"));
    assert!(hover("whi|le(").as_str().unwrap().contains("while(condition, body)"));
    assert_eq!([hover("\"pri|nt\")"), hover("# pri|nt")], [Value::Null, Value::Null]);

    let help = Editor::at(&format!("{program}add(print(\",(\"), |")).ask("signatureHelp");
    assert_eq!(
        (&help["signatures"][0]["label"], &help["activeParameter"]),
        (&json!("add(a, ab)"), &json!(1))
    );
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], json!([7, 9]));
}

#[test]
fn completion_offers_what_is_in_scope() {
    let mut editor = Editor::new(&[("lib.egg", "do(define(one, 1), define(two, fun(x, x)))")]);
    let mut offered = |marked: &str| -> Vec<String> {
        let items = editor.open("main.egg", marked).ask("completion");
        items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap().into()).collect()
    };
    for typed in ["|", "pa|", "+(1, |", "if(|", "do(1, pa| 2)", "set(|"] {
        let words = offered(&format!(
            "do(define(f, fun(param,\n     {typed}\n   define(g, fun(other, 1)))"
        ));
        let has = ["param", "f", "g", "print", "while", "other", "_"]
            .map(|it| words.contains(&it.into()));
        assert_eq!(has, [true, true, true, true, true, false, false], "{typed}");
    }
    assert_eq!(offered("do(import(\"./lib.egg\", t|), 1)"), ["one", "two"]);
    assert_eq!(
        [offered("f(\"a|\")"), offered("1 # a|"), offered("define(|, 1)")].concat(),
        [""; 0]
    );
    let items = editor.open("main.egg", "fun(is-even?, is-e|)").ask("completion");
    assert_eq!(items[0]["textEdit"]["range"]["start"]["character"], 14);
}

#[test]
fn a_path_starts_with_a_name_and_goes_on_with_keys() {
    let program = "do(define(p, object(\"x\", 1, \"a b\", 2)), set(p.next.y, try(|p.x, print)), ";
    let mut editor = Editor::at(&format!("{program}p)"));
    assert_eq!(
        editor.ask("hover")["contents"]["value"],
        "```egg\np: { x: number, \"a b\": number }\n```\n"
    );
    let edit = editor.ask_with("rename", "newName", "q");
    assert_eq!(
        editor.edited(&edit),
        format!("{program}p)").replace("|p", "q").replace("(p", "(q").replace(" p)", " q)")
    );
    assert!(editor.ask_with("rename", "newName", "a.b").is_string());

    let items =
        editor.open("main.egg", &format!("{}p.|", program.replace('|', ""))).ask("completion");
    assert_eq!(items.as_array().unwrap().iter().map(|it| &it["label"]).collect::<Vec<_>>(), ["x"]);
}

#[test]
fn hover_gives_types() {
    let program = r#"do(define(parse, fun(text, object("major", number(text), "tags", split(text, "-")))),
        define(twice, fun(x, array(x, x))), define(v, parse("1")), define(line, readLine()), twice(v.major), "#;
    for (rest, expected) in [
        ("pa|rse)", "parse(text)\nfun(string) → { major: number, tags: string[] }"),
        ("|twice)", "twice(x)\nfun(number) → number[]"),
        ("|line)", "line: string | false"),
        ("if(line, |line, 0))", "line: string"),
        ("v.ta|gs.length)", "tags: string[]"),
        ("fun(n, do(floor(n), define(|m, n))))", "m: number"),
    ] {
        let hover = Editor::at(&format!("{program}{rest}")).ask("hover");
        assert_eq!(hover["contents"]["value"], format!("```egg\n{expected}\n```\n"), "{rest}");
    }
}

#[test]
fn completion_after_a_dot_offers_the_keys_of_that_value() {
    let program = r#"do(define(point, fun(object("x", 1, "y", 2))), define(user, object("name", "a", "at", point())), "#;
    for (rest, expected) in [
        ("user.|", &["name", "at"][..]),
        ("print(user.at.|))", &["x", "y"]),
        ("point().y|)", &["x", "y"]),
        ("set(user.n|, 1))", &["name", "at"]),
        ("user.name.|)", &["length"]),
        ("map(array(user.at), fun(p, p.|)))", &["x", "y"]),
        ("fun(unknown, unknown.|))", &["at", "name", "x", "y"]),
    ] {
        let items = Editor::at(&format!("{program}{rest}")).ask("completion");
        let labels = items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap());
        assert_eq!(labels.collect::<Vec<_>>(), expected, "{rest}");
    }
}

#[test]
fn symbols_formatting_and_indentation() {
    let mut editor = Editor::at(
        "do(define(f, fun(x, define(y, x))), define(n, 1),\r\n\r\ndefine(n, fun(\r\n|1)))",
    );
    let symbols = editor.ask("documentSymbol");
    assert_eq!(
        [&symbols[0]["detail"], &symbols[0]["children"][0]["name"], &symbols[1]["name"]],
        ["f(x)", "y", "n"]
    );
    assert_eq!(symbols[2], Value::Null);
    let formatted =
        "do(define(f, fun(x, define(y, x))),\r\n   define(n, 1),\r\n\r\n   define(n, fun(1)))\r\n";
    assert_eq!(editor.ask("formatting")[0]["newText"], formatted);
    assert_eq!(editor.ask("onTypeFormatting")[0]["newText"], "  ");
    assert_eq!(Editor::at("f(").ask("formatting"), Value::Null);
}

#[test]
fn every_request_is_answered_in_any_half_typed_text() {
    const METHODS: [&str; 11] = [
        "codeAction",
        "completion",
        "definition",
        "documentHighlight",
        "documentSymbol",
        "formatting",
        "hover",
        "onTypeFormatting",
        "references",
        "rename",
        "signatureHelp",
    ];
    let pieces = "( ( ) ) , , \n \" # x y x.y . try( object( 🥚 1 1.5 do( fun( define( set( if( while( or( ->( def( import( \
                  import(\"./lib.egg\", import(\"./main.egg\", print \u{feff} \u{2028}";
    let pieces: Vec<_> = pieces.split(' ').chain([" "]).collect();
    let (mut editor, mut random) =
        (Editor::new(&[("lib.egg", "do(define(x, 1)")]), fastrand::Rng::with_seed(0));
    let sample = std::fs::read_to_string(repository("samples/queens.egg")).unwrap();
    let mut answered = 0;
    for round in 0..3000 {
        let (cut, gap) = (random.usize(..sample.len()), random.usize(..40));
        let mut noise = || {
            (0..random.usize(..12))
                .map(|_| pieces[random.usize(..pieces.len())])
                .collect::<String>()
        };
        let (before, after) = if round % 3 == 0 {
            (&sample[..cut], sample.get(cut + gap..).unwrap_or(""))
        } else {
            ("", "")
        };
        editor.open("main.egg", &format!("{before}{}|{}{after}", noise(), noise()));
        answered += METHODS.iter().filter(|method| !editor.ask(method).is_null()).count();
    }
    assert!(answered > 3000 * 7);
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let mut editor = Editor::at("|x");
    let uri = editor.uri("main.egg");
    let client = &mut editor.client;
    for (body, code) in [
        ("{", -32700),
        ("[]", -32600),
        (r#"{"id":1,"method":5}"#, -32600),
        (r#"{"id":1,"method":"what"}"#, -32601),
        (r#"{"id":1,"method":"textDocument/hover","params":{"textDocument":3}}"#, -32602),
        (r#"{"id":1,"method":"initialize"}"#, -32600),
    ] {
        client.send(body);
        assert_eq!(client.reply()["error"]["code"], code, "{body}");
    }
    client.server.stdin.as_mut().unwrap().write_all(b"Content-Length: x\r\n\r\n{}").unwrap();
    assert_eq!(client.reply()["error"]["code"], -32700);
    client.notify("textDocument/didChange", &json!(null));

    let document =
        json!({ "uri": uri, "languageId": "egg", "version": 1, "text": "f(\"HALF🥚\", y)" });
    let opening =
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    client.send(&opening.to_string().replace("HALF", "\\ud83d"));
    assert_eq!(client.request("shutdown", &Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.diagnostics[&uri][1]["range"]["start"]["character"], 9);
    client.notify("exit", &Value::Null);
    assert!(client.server.wait().unwrap().success());
}

#[test]
fn neovim_is_served_as_the_manual_sets_it_up() {
    if !has_neovim() {
        return;
    }
    let manual = std::fs::read_to_string(repository("docs/editors.md")).unwrap();
    let setup = manual.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let folder = Folder::with(&[
        ("init.lua", &setup.replace("\"eggc\", \"lsp\"", &format!("{EGGC:?}, \"lsp\""))),
        ("lib.egg", "define(one, 1)\n"),
        ("main.egg", "do(import(\"./lib.egg\", one),\n \"🥚\", prnt(  one))\n"),
    ]);
    let script = format!("luafile {}", repository("tests/editors/neovim.lua").display());
    let mut neovim = folder.command(
        "nvim",
        &["--headless", "-n", "-i", "NONE", "-u", "init.lua", "main.egg", "-c", &script],
    );
    neovim.env("HOME", folder.path("home"));
    Ended::of(neovim, b"").ok();
    assert_eq!(folder.read("main.egg"), "do(import(\"./lib.egg\", uno), \"🥚\", print(uno))\n");
    assert_eq!(folder.read("lib.egg"), "define(uno, 1)\n");
}

//! What the library does with any features, even none. `.ci/run` runs it with none.

use eggc::{CompileOptions, Engine, Input, Outcome, Program, RunOptions};

fn interpreter() -> RunOptions {
    let mut options = RunOptions::default();
    (options.engine, options.input) = (Engine::Interp, Input::Bytes(b"egg\n"[..].into()));
    options
}

#[test]
fn checks_compiles_and_interprets() {
    let program =
        Program::from_text("do(print(readLine()), define(f, fun(+(1, f()))), f(), prnt)").unwrap();
    assert!(program.warnings()[0].to_string().contains("did you mean `print`?"));
    assert!(eggc::compile(&program, &CompileOptions::default()).unwrap().code.contains("1 + f()"));

    let mut output = Vec::new();
    let outcome = eggc::run(&program, &interpreter(), &mut output).unwrap();
    assert_eq!(output, b"egg\n");
    assert!(matches!(outcome, Outcome::Failed(error) if error.class() == "RangeError"));
}

#[test]
#[cfg(not(feature = "engines"))]
fn says_what_needs_the_engines() {
    let mut limited = interpreter();
    limited.max_memory = Some(64);
    for options in [RunOptions::default(), limited] {
        let result = eggc::run(&Program::from_text("1").unwrap(), &options, &mut std::io::sink());
        assert!(result.unwrap_err().to_string().contains("`engines` feature"));
    }
}

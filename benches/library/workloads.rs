//! The library's workloads, for the benchmark and for the tests.
//!
//! Each line of the files beside this is `name | case | set-up | step`. The step runs `n` times, with
//! `i` counting, unless it starts with `once`. The program then prints `t`. It has lines of input, and a
//! file `input.txt`. An indented line has the `set-up | step` of the line above in JavaScript.

pub struct Workload {
    /// The built-in or the operator.
    pub name: &'static str,
    pub case: &'static str,
    pub file: &'static str,
    set_up: &'static str,
    step: &'static str,
    runs_once: bool,
    /// The set-up and the step in JavaScript.
    by_hand: Option<[&'static str; 2]>,
}

/// Where the steps stand.
#[derive(Clone, Copy)]
pub enum Setting {
    /// At the top level, where the compiler knows every value.
    Script,
    /// In a module's function, which gets `n`, `i`, `t` and the set-up's variables from any caller.
    Exported,
}

pub fn of_egg() -> Vec<Workload> {
    read(include_str!("egg.txt"), "workload.egg")
}

pub fn of_tasarim() -> Vec<Workload> {
    read(include_str!("tasarim.txt"), "workload.tas")
}

pub fn of_strings() -> Vec<Workload> {
    read(include_str!("strings.txt"), "workload.egg")
}

fn read(text: &'static str, file: &'static str) -> Vec<Workload> {
    let mut all: Vec<Workload> = Vec::new();
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        if line.starts_with(' ') {
            all.last_mut().expect(line).by_hand = Some(fields(line));
            continue;
        }
        let (name, rest) = line.split_once(" |").expect(line);
        let [case, set_up, step] = fields(rest);
        let (runs_once, step) = step.strip_prefix("once ").map_or((false, step), |it| (true, it));
        all.push(Workload { name, case, file, set_up, step, runs_once, by_hand: None });
    }
    all
}

fn fields<const COUNT: usize>(line: &str) -> [&str; COUNT] {
    let mut fields = line.splitn(COUNT, '|').map(str::trim);
    [(); COUNT].map(|()| fields.next().expect(line))
}

impl Workload {
    /// In Egg it prints `ready` after its set-up, and `time.mjs` counts from there.
    pub fn program(&self, n: usize, setting: Setting) -> String {
        let Self { set_up, step, .. } = self;
        if self.file == "workload.tas" {
            return format!(
                "var t = 0; {set_up} for var i = 0 : i < {n} : i = i + 1 do {{ {step} }} print(t);"
            );
        }
        let mut work = (*step).to_owned();
        if !self.runs_once {
            work = format!("while(<(i, n), do({step}, set(i, +(i, 1))))");
        }
        let work = match (setting, self.variables()) {
            (Setting::Script, _) => format!("{work}, print(t)"),
            (Setting::Exported, all) => {
                format!("export(run), define(run, fun({all}, do({work}, t))), print(run({all}))")
            }
        };
        format!(
            r#"do(define(n, {n}), define(i, 0), define(t, 0), do({set_up}), print("ready"), {work})"#
        )
    }

    /// The same program in JavaScript. There `range(n)` counts from 0.
    pub fn by_hand(&self, n: usize, setting: Setting) -> String {
        let [set_up, step] = self.by_hand.expect(self.name);
        let head = if self.runs_once { "" } else { "for (; i < n; i++)" };
        let work = match (setting, self.variables()) {
            (Setting::Script, _) => format!("{head} {{ {step} }} console.log(t);"),
            (Setting::Exported, all) => format!(
                "function run({all}) {{ {head} {{ {step} }} return t; }} console.log(run({all}));"
            ),
        };
        format!(
            r#"(() => {{
              "use strict";
              function range(n) {{ const all = []; for (let i = 0; i < n; i++) all.push(i); return all; }}
              const n = {n};
              let i = 0, t = 0;
              {set_up}
              console.log("ready");
              {work}
            }})();"#
        )
    }

    /// As a list of parameters or arguments, in either language.
    fn variables(&self) -> String {
        let defined = self.set_up.split("define(").skip(1).filter_map(|it| it.split(',').next());
        ["n", "i", "t"].into_iter().chain(defined).collect::<Vec<_>>().join(", ")
    }
}

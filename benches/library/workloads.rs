//! The library's workloads, for the benchmark and for the tests.
//!
//! Each line of the files beside this is `name | case | set-up | step`. The step runs `n` times, with
//! `i` counting, and the program then prints `t`. It has lines of input, and a file `input.txt`.

pub struct Workload {
    /// The built-in or the operator.
    pub name: &'static str,
    pub case: &'static str,
    pub file: &'static str,
    set_up: &'static str,
    step: &'static str,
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
    let workload = |line: &'static str| {
        let (name, rest) = line.split_once(" |").expect(line);
        let mut fields = rest.splitn(3, '|').map(str::trim);
        let [case, set_up, step] = [(); 3].map(|()| fields.next().expect(line));
        Workload { name, case, file, set_up, step }
    };
    text.lines().filter(|line| !line.starts_with('#')).map(workload).collect()
}

impl Workload {
    pub fn program(&self, n: usize) -> String {
        let Self { set_up, step, .. } = self;
        if self.file == "workload.tas" {
            return format!(
                "var t = 0; {set_up} for var i = 0 : i < {n} : i = i + 1 do {{ {step} }} print(t);"
            );
        }
        let repeat = if step.is_empty() {
            ""
        } else {
            &format!("while(<(i, n), do({step}, set(i, +(i, 1))))")
        };
        format!(
            "do(define(n, {n}), define(i, 0), define(t, 0), do({set_up}), do({repeat}), print(t))"
        )
    }
}

//! What an Egg prints besides a program's output: demonstrations before it, a prompt in front of each
//! line, or the program's value after it. Two programs that differ in one digit show which is which.

use crate::driver::runners::command::Captured;

pub const PROBES: [&str; 2] = ["print(7)", "print(8)"];

#[derive(Default)]
pub struct Habits {
    prints_to_stderr: bool,
    lines_before: usize,
    prompt: String,
    /// The lines that end every run.
    farewell: Vec<String>,
    /// How many come before those, and differ from run to run.
    value_lines: usize,
}

pub struct Printed {
    pub lines: Vec<String>,
    /// How many of the last lines may be the program's value, and not its output.
    pub value_lines: usize,
    /// What went to the other stream.
    pub aside: Vec<String>,
}

impl Habits {
    /// `None` if the [`PROBES`] did not print their digits.
    pub fn learn(seven: &Captured, eight: &Captured) -> Option<Self> {
        [false, true].into_iter().find_map(|prints_to_stderr| {
            let raw = Self { prints_to_stderr, ..Self::default() };
            let [seven, eight] = [seven, eight].map(|it| raw.read(it).lines);
            let is_the_digit = |(a, b): (&String, &String)| {
                a != b && a.replace('7', "8") == b.replace('7', "8") && !a.contains("print")
            };
            let lines_before = seven.iter().zip(&eight).position(is_the_digit)?;
            let line = &seven[lines_before];
            let prompt = line.strip_suffix(".0").unwrap_or(line).strip_suffix('7');
            let trailer = &seven[lines_before + 1..];
            let alike = trailer.iter().rev().zip(eight.iter().rev()).take_while(|(a, b)| a == b);
            let value_lines = trailer.len() - alike.count();
            let (prompt, farewell) = (prompt.unwrap_or("").into(), trailer[value_lines..].to_vec());
            Some(Self { prints_to_stderr, lines_before, prompt, farewell, value_lines })
        })
    }

    pub fn read(&self, run: &Captured) -> Printed {
        let mut streams = [&run.stdout, &run.stderr].map(|it| lines(it));
        streams.rotate_left(usize::from(self.prints_to_stderr));
        let [lines, aside] = streams;
        let without_prompt = |line: &String| line.strip_prefix(&self.prompt).unwrap_or(line).into();
        let lines = lines.strip_suffix(&*self.farewell).unwrap_or(&lines);
        let lines = lines.iter().skip(self.lines_before).map(without_prompt).collect();
        Printed { lines, value_lines: self.value_lines, aside }
    }
}

/// Without blank lines and a terminal's colours.
fn lines(text: &str) -> Vec<String> {
    let mut pieces = text.split("\x1b[");
    let start = pieces.next().unwrap_or_default().to_owned();
    let plain = pieces.fold(start, |plain, piece| {
        plain + piece.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |it| it.1)
    });
    plain.lines().map(|it| it.trim_end().to_owned()).filter(|it| !it.is_empty()).collect()
}

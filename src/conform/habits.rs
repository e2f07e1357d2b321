//! What an Egg prints besides a program's output: a banner, a prompt in front of each line, its tokens or
//! its tree as it goes, or the program's value at the end. A few probes show which it does.
//!
//! A line counts as the program's only if the program could have printed it. The others are the Egg's own.

use super::runs::{Run, lines};

/// A word that no Egg binds.
pub const UNKNOWN: &str = "zzz";

/// In the order of [`Probes`].
pub const PROBES: [&str; 6] = ["print(7)", "print(8)", "zzz(7)", "zzz", "7", "print(\n7)"];

#[derive(Clone)]
pub struct Probes {
    pub seven: Run,
    pub eight: Run,
    /// The run of a program that has the tokens of the first, but prints nothing. So any 7 here is an echo.
    pub unknown_call: Run,
    pub unknown_word: Run,
    pub bare: Run,
    pub two_lines: Run,
}

impl Probes {
    pub fn new(runs: Vec<Run>) -> Option<Self> {
        let [seven, eight, unknown_call, unknown_word, bare, two_lines] = runs.try_into().ok()?;
        Some(Self { seven, eight, unknown_call, unknown_word, bare, two_lines })
    }
}

#[derive(Clone, Default)]
pub struct Habits {
    prints_to_stderr: bool,
    /// How each of its prompts ends. A REPL has another for a line that goes on.
    prompts: Vec<String>,
    /// What its `print` puts before a value.
    label: String,
    /// Lines that look like values, and start or end every run.
    banner: Vec<String>,
    farewell: Vec<String>,
    /// The other lines that every run has.
    usual: Vec<String>,
    pub shows_value: bool,
    /// Whether it shows a program's numbers on lines of their own, as a list of tokens does.
    pub echoes_literals: bool,
    /// One of the lines that it writes about the program, if it does.
    pub chatter: Option<String>,
}

pub struct Printed {
    /// The lines that the program printed.
    pub lines: Vec<String>,
    /// The program's lines, and whatever else is worth showing.
    pub shown: Vec<String>,
    /// Whether anything looks like the report of an error.
    pub complains: bool,
}

impl Habits {
    /// The habits that the probes show, or `None` if the first two did not print their digits.
    pub fn learn(probes: &Probes) -> Option<Self> {
        let mut habits = [false, true].into_iter().find_map(|prints_to_stderr| {
            let raw = Self { prints_to_stderr, ..Self::default() };
            let in_bare = raw.before_sevens(&probes.bare);
            let (prompts, labels): (Vec<_>, Vec<_>) =
                raw.before_sevens(&probes.seven).into_iter().partition(|it| is_prompt(it));
            let prompted =
                prompts.iter().map(|it| Self { prompts: vec![ending(it)], ..raw.clone() });
            // What also comes before the 7 of a program without `print` is a trace.
            let labels = labels.into_iter().filter(|it| !in_bare.contains(it));
            let labelled = labels.map(|label| Self { label, ..raw.clone() });
            prompted.chain([raw.clone()]).chain(labelled).find(|it| {
                it.count(&probes.seven, "7") > it.count(&probes.unknown_call, "7")
                    && it.count(&probes.eight, "8") > it.count(&probes.seven, "8")
            })
        })?;
        if !habits.prompts.is_empty() {
            let going_on = habits.before_sevens(&probes.two_lines);
            let going_on = going_on.iter().filter(|it| !it.trim().is_empty());
            habits
                .prompts
                .extend(going_on.map(|it| ending(it)).filter(|it| !it.contains(['(', '-'])));
        }

        let echoes = habits.count(&probes.unknown_call, "7");
        habits.shows_value = habits.count(&probes.bare, "7") > echoes;
        habits.echoes_literals = echoes > habits.count(&probes.unknown_word, "7");
        let [seven, eight, unknown] =
            [&probes.seven, &probes.eight, &probes.unknown_word].map(|it| habits.values(it));
        let alike =
            seven.iter().zip(&eight).zip(&unknown).take_while(|((a, b), c)| a == b && b == c);
        habits.banner = seven[..alike.count()].to_vec();
        let alike = seven.iter().rev().zip(eight.iter().rev()).take_while(|(a, b)| a == b);
        habits.farewell = seven[seven.len() - alike.count()..].to_vec();
        let (seven, eight) = (probes.seven.said(), probes.eight.said());
        let is_chatter = |line: &&String| {
            line.contains("print") || !eight.contains(line) && !is_value(habits.unprompted(line))
        };
        habits.chatter = seven.iter().find(is_chatter).cloned();
        habits.usual = seven.into_iter().filter(|it| eight.contains(it)).collect();
        Some(habits)
    }

    /// Picks out what the program printed in `run`. `texts` are the strings that it may print. `echo`
    /// is a run of the same program with no `print`, for an Egg that echoes literals.
    pub fn read(&self, run: &Run, texts: &[String], echo: Option<&Run>) -> Printed {
        let could_be_programs = |line: &str| is_value(line) || texts.iter().any(|it| it == line);
        let own = |run: &Run| -> Vec<_> {
            let [lines, _] = self.streams(run);
            lines
                .iter()
                .map(|it| plain(self.unprompted(it)).to_owned())
                .filter(|it| could_be_programs(it))
                .collect()
        };
        let (all, echoed) = (own(run), echo.map_or_else(|| self.banner.clone(), own));
        let skipped = all.iter().zip(&echoed).take_while(|(a, b)| a == b).count();
        let lines =
            all[skipped..].strip_suffix(&*self.farewell).unwrap_or(&all[skipped..]).to_vec();

        let is_complaint = |line: &str| line.to_lowercase().contains("error");
        let [main, aside] = self.streams(run).map(|lines| -> Vec<_> {
            let unusual =
                lines.iter().filter(|it| !self.usual.contains(it)).map(|it| self.unprompted(it));
            let notable = unusual.filter(|it| self.chatter.is_none() || is_complaint(it));
            notable.filter(|it| !it.is_empty()).map(str::to_owned).collect()
        });
        let others = main.into_iter().filter(|it| !could_be_programs(plain(it)));
        let shown: Vec<_> = lines.iter().cloned().chain(others).chain(aside.clone()).collect();
        let complains =
            run.facts.threw || !aside.is_empty() || shown.iter().any(|it| is_complaint(it));
        Printed { lines, shown, complains }
    }

    /// The lines of the stream that the Egg prints to, and then those of the other stream.
    fn streams(&self, run: &Run) -> [Vec<String>; 2] {
        let mut streams = [&run.stdout, &run.stderr].map(|it| lines(it));
        streams.rotate_left(usize::from(self.prints_to_stderr));
        streams
    }

    fn unprompted<'a>(&self, line: &'a str) -> &'a str {
        let after = |line: &'a str, prompt: &String| match line.rsplit_once(prompt) {
            Some((_, rest)) => rest,
            None if line.ends_with(prompt.trim_end()) => "",
            None => line,
        };
        let line = self.prompts.iter().fold(line, after);
        line.strip_prefix(&self.label).unwrap_or(line)
    }

    fn values(&self, run: &Run) -> Vec<String> {
        let [lines, _] = self.streams(run);
        lines
            .iter()
            .map(|it| plain(self.unprompted(it)))
            .filter(|it| is_value(it))
            .map(Into::into)
            .collect()
    }

    fn count(&self, run: &Run, digit: &str) -> usize {
        self.values(run).iter().filter(|it| *it == digit).count()
    }

    fn before_sevens(&self, run: &Run) -> Vec<String> {
        let [lines, _] = self.streams(run);
        let before = |line: &String| {
            Some(line.strip_suffix(".0").unwrap_or(line).strip_suffix('7')?.to_owned())
        };
        lines.iter().filter_map(before).filter(|it| !it.is_empty()).collect()
    }
}

fn is_prompt(text: &str) -> bool {
    text.trim_end().ends_with(['>', '$', '%', '»', '❯', 'λ'])
}

/// The last mark of a prompt with the space after it, since the rest may count the lines.
fn ending(prompt: &str) -> String {
    let start = prompt.trim_end().char_indices().next_back().map_or(0, |it| it.0);
    prompt[start..].into()
}

/// Other languages print `True` and `3.0`, which is no mistake about Egg.
fn plain(line: &str) -> &str {
    match line {
        "True" => "true",
        "False" => "false",
        _ => line.strip_suffix(".0").filter(|it| is_number(it)).unwrap_or(line),
    }
}

pub fn is_number(text: &str) -> bool {
    text.parse::<f64>().is_ok()
}

fn is_value(line: &str) -> bool {
    is_number(line) || ["true", "false", "undefined", "null", "None", "nil"].contains(&plain(line))
}

//! Programs of several files, most of which also import `tests/js/awkward.cjs`.

use super::Type::{self, Data, Function, List, Number, Record, Text};
use super::{Choices, Generator, apply};
use crate::random::FILE_BREAK;

const JAVASCRIPT: &str =
    "import(\"awkward\", poke, keep, hold, adopt, watch, convert, freeze, same, make, loud)";

/// The entry file comes last. The others are called `0.egg`, `1.egg` and so on.
pub fn generate(choices: &mut Choices) -> String {
    let (count, javascript) = (1 + choices.below(3), choices.percent(80));
    let (mut files, mut exports) = (Vec::new(), Vec::<Vec<(String, Type)>>::new());
    for file in 0..count {
        let mut generator = Generator::new(choices, true);
        generator.javascript = javascript;
        // No interpreter can try such a program first, to see whether it would fill the memory.
        let mut steps = vec!["define(fuel, 12)".to_owned()];
        steps.extend(javascript.then(|| JAVASCRIPT.to_owned()));
        for (earlier, names) in exports.iter().enumerate() {
            let mut args = vec![format!("\"./{earlier}.egg\"")];
            for (name, found) in names {
                let is_new = generator.scope.iter().all(|it| it.0 != *name);
                if is_new && generator.choices.percent(60) {
                    args.push(name.clone());
                    generator.scope.push((name.clone(), *found));
                }
            }
            steps.push(apply("import", &args));
        }
        if file + 1 < count {
            // A mistake may drop a `define` that another file then asks for.
            generator.mischief = 0;
        }
        files.push(generator.file(steps, 8));
        // Functions that spend no fuel count on what the operators mean.
        generator.scope.retain(|(name, _)| !["+", "*", "==", ">", "/"].contains(&name.as_str()));
        exports.push(generator.scope);
    }
    files.join(FILE_BREAK)
}

impl Generator<'_> {
    pub(super) fn foreign_statement(&mut self, depth: usize) -> String {
        let (form, wanted) = self.choices.pick(&[
            ("poke(@)", Number),
            ("keep(@)", Function(1)),
            ("hold(@)", List),
            ("remove(@, 0)", List),
            ("put(@, \"length\", 3)", List),
            ("adopt(@)", Record),
            ("watch(@)", Record),
            ("convert(@)", Record),
            ("freeze(@)", Data),
            ("-(@, 1)", Data),
            ("put(@, length(\"\"), 1)", Data),
        ]);
        if self.choices.percent(20) {
            return format!("keep(fun(_, {}))", self.maybe(Self::quiet_assignment));
        }
        form.replace('@', &self.expression(wanted, depth))
    }

    fn quiet_assignment(&mut self) -> String {
        let wanted = self.choices.pick(&[Number, Text, List]);
        self.set(wanted, 0)
    }

    pub(super) fn foreign_expression(&mut self, wanted: Type, depth: usize) -> String {
        let forms: &[&str] = match wanted {
            Number => {
                &["make.number()", "make.hen().x", "poke()", "loud", "*(make.big(), make.big())"]
            }
            Text => &["same(@)", "+(make.text(), @)"],
            List => &["make.holes()", "make.spyList()", "hold(@)", "concat(@, make.holes())"],
            Record => &["make.spyRecord()", "make.hen()", "make.bare()", "adopt(@)", "watch(@)"],
            Function(1) => &["same", "keep(@)"],
            Data => &["make.nothing()", "make.big()", "make.text()", "make.symbol()", "same(@)"],
            _ => &["same(@)"],
        };
        let form = self.choices.pick(forms);
        if form.contains('@') {
            form.replace('@', &self.expression(wanted, depth))
        } else {
            form.into()
        }
    }
}

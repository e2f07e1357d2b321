//! The shapes that get special treatment on Boa. Each counts down by itself, and spends no fuel.

use super::Generator;
use super::Type::{Data, Text};

impl Generator<'_> {
    pub(super) fn hot_spot(&mut self, depth: usize) -> String {
        self.names_made += 1;
        let [name, counter, carried] =
            ["hot", "left", "carried"].map(|it| format!("{it}{}", self.names_made));
        // With the larger, a string gets long enough to grow in place.
        let passes = self.choices.pick(&[2, 533]);
        let piece = self.choices.pick(&["\"ab\"", "\"\"", "array(1, 2)", counter.as_str()]);
        match self.choices.below(3) {
            0 => {
                let (start, text) = match self.target(Text) {
                    Some(text) => ("0".into(), text),
                    None => (format!("define({name}, \"s\")"), name),
                };
                self.scope.push((text.clone(), Text));
                let near_the_end = self.maybe(|it| it.statement(depth));
                let late_piece = self.maybe(|it| it.expression(Data, depth));
                let ways = [
                    "+(@, #)",
                    "+(#, @)",
                    "+(+(@, #), 0)",
                    "if(<(3, ?), +(@, #), @)",
                    "+(@, if(<(?, 2), !, #))",
                ];
                let longer = self.choices.pick(&ways).replace('?', &counter).replace('#', piece);
                let longer = longer.replace('@', &text).replace('!', &late_piece);
                format!(
                    "do({start}, define({counter}, {passes}), while(<(0, {counter}), do(define({counter}, -({counter}, 1)), \
                     set({text}, {longer}), if(<({counter}, 2), {near_the_end}, 0))))"
                )
            }
            1 => {
                let [last, late_piece] = self.with_parameter(&carried, Text, depth);
                format!(
                    "do(define({name}, fun({counter}, {carried}, if(<({counter}, 1), array({carried}, {last}), \
                     {name}(-({counter}, 1), +({carried}, if(<({counter}, 3), {late_piece}, {piece})))))), \
                     print({name}({passes}, \"t\")))"
                )
            }
            _ => {
                let [base, first, second] = self.with_parameter(&carried, Data, depth);
                format!(
                    "do(define({name}, fun({counter}, {carried}, if(<({counter}, 1), {base}, \
                     array({name}(-({counter}, 1), {first}), {name}(-({counter}, 2), {second}))))), \
                     print({name}(3, {})))",
                    self.atom(Data)
                )
            }
        }
    }

    /// Small expressions for the inside of a function.
    fn with_parameter<const COUNT: usize>(
        &mut self,
        name: &str,
        wanted: super::Type,
        depth: usize,
    ) -> [String; COUNT] {
        let outer = (self.scope.len(), self.itself.take());
        self.scope.push((name.into(), wanted));
        let parts = [(); COUNT].map(|()| self.maybe(|it| it.expression(Data, depth.min(1))));
        self.scope.truncate(outer.0);
        self.itself = outer.1;
        parts
    }
}

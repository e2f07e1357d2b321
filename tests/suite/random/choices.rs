//! The random decisions behind a generated program.
//!
//! Shrinking edits this list and generates again. Zero is always the simplest decision, so a
//! shorter list of smaller numbers gives a smaller program that is still sure to end.

pub struct Choices {
    pub made: Vec<usize>,
    used: usize,
    /// Without it, the decisions past the end of `made` are all zero.
    random: Option<fastrand::Rng>,
}

impl Choices {
    pub fn seeded(seed: u64) -> Self {
        Self { made: Vec::new(), used: 0, random: Some(fastrand::Rng::with_seed(seed)) }
    }

    pub fn replay(made: Vec<usize>) -> Self {
        Self { made, used: 0, random: None }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.made.extend(self.random.as_mut().map(|random| random.usize(..bound)));
        self.used += 1;
        self.made.get(self.used - 1).map_or(0, |choice| choice % bound)
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) >= 100 - chance
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }
}

/// The smallest program that still fails, among those that simpler choices give.
pub fn shrink(
    mut made: Vec<usize>,
    generate: fn(&mut Choices) -> String,
    fails: impl Fn(&str) -> bool,
) -> String {
    let mut best = generate(&mut Choices::replay(made.clone()));
    loop {
        let length_before = best.len();
        for width in [64, 32, 16, 12, 8, 6, 5, 4, 3, 2, 1] {
            for start in (0..made.len()).rev() {
                let lower = made.get(start).map(|choice| choice / 2);
                for replacement in [None, Some(0), lower] {
                    let mut simpler = made.clone();
                    let run = start.min(made.len())..(start + width).min(made.len());
                    simpler.splice(run, replacement);
                    let program = generate(&mut Choices::replay(simpler.clone()));
                    if program.len() < best.len() && fails(&program) {
                        (made, best) = (simpler, program);
                    }
                }
            }
        }
        if best.len() == length_before {
            return best;
        }
    }
}

#[test]
fn shrinking_keeps_only_what_fails() {
    let generate = |choices: &mut Choices| {
        (0..choices.below(50)).map(|_| choices.pick(&["a", "b", "c"])).collect()
    };
    let mut choices = Choices::replay(vec![9, 0, 1, 1, 0, 2, 0, 1, 0, 0]);
    assert_eq!(generate(&mut choices), "abbacabaa");
    assert_eq!(shrink(choices.made, generate, |program| program.contains('b')), "b");
}

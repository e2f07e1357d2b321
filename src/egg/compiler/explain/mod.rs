//! The program after each pass, for people to read.

mod labels;
mod notation;
mod types;

use super::passes::{Compilation, Pass};
use crate::front_end::Stage;
use labels::Labels;

/// `compilation` is fresh from the resolver. A pass that changes nothing gets no stage.
pub fn stages(
    mut compilation: Compilation,
    passes: impl Iterator<Item = &'static Pass>,
) -> Vec<Stage> {
    let summary = "Each name becomes a variable, and each check of the interpreter is spelt out.";
    let mut labels = Labels::new(&compilation.program);
    let text = notation::print(&compilation.program, &labels);
    let mut stages = vec![Stage { name: "resolve", summary, text }];
    for pass in passes {
        compilation.run(pass);
        labels.add_new(&compilation.program);
        let text = notation::print(&compilation.program, &labels);
        if stages.last().is_some_and(|before| before.text != text) {
            stages.push(Stage { name: pass.name, summary: pass.summary, text });
        }
    }
    let found = compilation.types.map(|found| types::print(&compilation.program, &labels, &found));
    let summary = "What the flow analysis found that each variable can hold.";
    stages.extend(found.filter(|text| !text.is_empty()).map(|text| Stage {
        name: "types",
        summary,
        text,
    }));
    stages
}

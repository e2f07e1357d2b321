//! The names that a scope declares, and that a file takes and offers.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use super::{Node, NodeKind, Shape};
use crate::source::Span;

/// Of `join` or `as(join, joinPath)`: the other file's name and this one's, each with its place.
pub fn imported_names(names: &[Node]) -> impl Iterator<Item = [(&Atom, Span); 2]> {
    names.iter().filter_map(|node| {
        let [original, local] = match node.as_application() {
            Some(it) if it.operator.as_word()? == "as" => it.args.as_array()?.each_ref(),
            _ => [node; 2],
        };
        // Only a word that the file binds is kept from being read as a path.
        let (NodeKind::Word(name) | NodeKind::Path(name)) = &original.kind else { return None };
        Some([(name, original.span), (local.as_word()?, local.span)])
    })
}

/// The names in a file's `export`s, if it has any.
pub fn exported_names(root: &Node) -> Option<Vec<(&Atom, Span)>> {
    let mut found: Option<Vec<_>> = None;
    for step in root.steps().iter().filter_map(Node::as_application) {
        if let Shape::Export(names) = step.shape() {
            found
                .get_or_insert_default()
                .extend(names.iter().filter_map(|it| Some((it.as_word()?, it.span))));
        }
    }
    found
}

/// Each top-level name of a file, and where it is first defined.
pub fn top_level_names(root: &Node) -> FxHashMap<Atom, Span> {
    let mut names = FxHashMap::default();
    declared_names(root, &mut |name, at, _| _ = names.entry(name.clone()).or_insert(at));
    names
}

/// Those of them that another file may import.
pub fn offered_names(root: &Node) -> FxHashMap<Atom, Span> {
    let all = top_level_names(root);
    let Some(exported) = exported_names(root) else { return all };
    exported.into_iter().filter_map(|(name, _)| Some((name.clone(), *all.get(name)?))).collect()
}

/// Reports each `define` and import of the scope whose body is `node`: the name, where it is
/// written, and the first offset at which it may have been defined.
///
/// Egg runs in the order it is written, so that offset is the end of the definition, unless a loop
/// can lead back to an earlier place.
pub fn declared_names<'a>(node: &'a Node, report: &mut impl FnMut(&'a Atom, Span, u32)) {
    fn walk<'a>(
        mut node: &'a Node,
        mut in_loop: Option<u32>,
        report: &mut impl FnMut(&'a Atom, Span, u32),
    ) {
        while let Some(application) = node.as_application() {
            let from = in_loop.unwrap_or(node.span.end);
            match application.shape() {
                Shape::Fun { .. } | Shape::Malformed { .. } => return,
                Shape::Define { name, at, value } => {
                    walk(value, in_loop, report);
                    return report(name, at, from);
                }
                Shape::Import { names, .. } => {
                    return imported_names(names)
                        .for_each(|[_, (name, at)]| report(name, at, from));
                }
                Shape::While { .. } => in_loop = in_loop.or(Some(node.span.start)),
                _ => {}
            }
            walk(&application.operator, in_loop, report);
            let Some((last, others)) = application.args.split_last() else { return };
            others.iter().for_each(|arg| walk(arg, in_loop, report));
            node = last;
        }
    }
    walk(node, None, report);
}

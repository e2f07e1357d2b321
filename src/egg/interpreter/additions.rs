//! The forms that eggc adds to the book's, and the error for each form that is malformed.

use boa_gc::Gc;

use super::calls::Role;
use super::{Evaluation, Interpreter, Scope, Unwind, Value, fail_at, top_level, unbound};
use crate::egg::builtins::Builtin;
use crate::egg::syntax::modules::Imported;
use crate::egg::syntax::{Application, Form, Node, Shape, Start, imported_names};

impl Interpreter<'_, '_> {
    pub(super) fn added_or_malformed(
        &mut self,
        form: Form,
        node: &Node,
        application: &Application,
        scope: &Gc<Scope>,
    ) -> Evaluation {
        match (form, &*application.args) {
            (Form::Try, [body, handler]) => match self.operand(body, scope) {
                Err(Unwind::Throw(thrown)) if thrown.is_catchable() => {
                    self.recover(node, handler, thrown, scope)
                }
                result => result,
            },
            (Form::Become, _) if let Shape::Become(call) = application.shape() => {
                self.enter(call, scope, Role::Successor)
            }
            (Form::Path, _) => self.path(node, scope),
            (Form::Set, [target, value]) if target.as_path().is_some() => {
                let mut args = self.holder_and_key(target, scope)?;
                args.push(self.operand(value, scope)?);
                self.call_builtin(Builtin::Put, args).map_err(|error| error.at(node))
            }
            (Form::Import, [specifier, names @ ..])
                if let Some(&Imported::Egg(file)) =
                    self.modules.imports.get(&specifier.span.start) =>
            {
                self.import(file, names, scope)
            }
            (Form::Export, _) if self.modules.exports.contains(&node.span.start) => {
                Ok(Value::Boolean(false))
            }
            (_, args) => fail_at(node, "SyntaxError", complaint(form, args)),
        }
    }

    pub(super) fn path(&mut self, node: &Node, scope: &Gc<Scope>) -> Evaluation {
        let place = self.holder_and_key(node, scope)?;
        self.call_builtin(Builtin::Get, place).map_err(|error| error.at(node))
    }

    /// Of `a.b.c`, these are the values of `a.b` and `"c"`.
    fn holder_and_key(&mut self, node: &Node, scope: &Gc<Scope>) -> Result<Vec<Value>, Unwind> {
        let path = node.as_path().expect("the caller has found a path");
        let start = match path.start {
            Start::Name(name, _) => {
                let name = name.into();
                scope.get(&name).map_or_else(|| unbound(node.span, &name), Ok)?
            }
            Start::Value(value) => self.operand(value, scope)?,
        };
        let mut keys = path.keys().map(Value::text);
        let last = keys.next_back();
        let holder =
            keys.try_fold(start, |holder, key| self.call_builtin(Builtin::Get, vec![holder, key]));
        Ok([holder.map_err(|error| error.at(node))?].into_iter().chain(last).collect())
    }

    fn import(&mut self, file: usize, names: &[Node], scope: &Scope) -> Evaluation {
        if !self.imported.contains_key(&file) {
            let top_level = top_level(self.modules.book_only);
            self.operand(&self.modules.roots[file], &top_level)?;
            self.imported.insert(file, top_level);
        }
        for [(name, at), (local, _)] in imported_names(names) {
            scope.define(
                local,
                self.imported[&file].own(name).map_or_else(|| unbound(at, name), Ok)?,
            );
        }
        Ok(Value::Boolean(false))
    }
}

fn complaint(form: Form, args: &[Node]) -> &'static str {
    match form {
        Form::If => "Wrong number of args to if",
        Form::While => "Wrong number of args to while",
        Form::Define => "Incorrect use of define",
        Form::Set => "Incorrect use of set",
        Form::Fun if args.is_empty() => "Functions need a body",
        Form::Fun => "Parameter names must be words",
        Form::Otherwise => "Wrong number of args to ??",
        Form::Try => "Wrong number of args to try",
        // A well-formed one needs JavaScript, which no program here imports.
        Form::Await => "Wrong number of args to await",
        Form::Become => "Incorrect use of become",
        Form::Import => "Incorrect use of import",
        Form::Export => "Incorrect use of export",
        Form::As => "Incorrect use of as",
        Form::Do | Form::And | Form::Or | Form::Path => unreachable!("these take any arguments"),
    }
}

//! The built-in functions, for the interpreter.

use super::value::Value;
use super::{Evaluation, Interpreter, raise};
use crate::system::SYSTEM;
use crate::tasarim::builtins::Builtin;

impl Interpreter<'_, '_> {
    #[inline(never)]
    pub(super) fn call_builtin(&self, builtin: Builtin, args: &[Value]) -> Evaluation {
        Ok(match (builtin, args) {
            (Builtin::Print, _) => {
                let mut line = String::new();
                Value::show_all(args, ' ', &mut line)?;
                self.world.write(&(line + "\n"))?;
                Value::Null
            }
            (Builtin::Input, [] | [Value::Text(_)]) => {
                if let [Value::Text(prompt)] = args {
                    self.world.write(prompt)?;
                }
                self.world.read_line()?.map_or(Value::Null, |line| Value::text(&line))
            }
            (Builtin::Length, [Value::List(items)]) => Value::Integer(items.len().into()),
            (Builtin::Length, [Value::Text(text)]) => Value::Integer(text.length().into()),
            (Builtin::Cons, [head, Value::List(tail)]) => {
                Value::list([std::slice::from_ref(head), tail].concat())
            }
            (Builtin::Uncons, [Value::List(items)]) => match items.split_first() {
                Some((head, tail)) => Value::list(vec![head.clone(), Value::list(tail.to_vec())]),
                None => Value::Null,
            },
            (Builtin::Assert, _) => match args
                .iter()
                .position(|arg| !matches!(arg, Value::Boolean(true)))
            {
                Some(index) => {
                    return raise("AssertionFailed", format!("argument {} is not true", index + 1));
                }
                None => Value::Null,
            },
            (Builtin::Abort, []) => return raise("Abort", "the program aborted"),
            (Builtin::Read, [Value::Text(path)]) => Value::text(&self.world.read_file(path)?),
            (Builtin::Time, []) => {
                self.world.remarks.borrow_mut().met_unspecified = true;
                Value::Integer((SYSTEM.since(self.started).as_nanos() * 1000).into())
            }
            (Builtin::Input | Builtin::Length | Builtin::Uncons | Builtin::Read, [wrong])
            | (Builtin::Cons, [_, wrong]) => {
                return raise(
                    "WrongTypeOfArguments",
                    format!("{} cannot take {}", builtin.name(), wrong.type_name()),
                );
            }
            _ => {
                return raise(
                    "WrongNumberOfArguments",
                    format!("{} cannot take {}", builtin.name(), args.len()),
                );
            }
        })
    }
}

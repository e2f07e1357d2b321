//! The built-ins that go through a whole array, for the interpreter.

use std::cmp::Ordering;

use super::arguments::Arguments;
use super::value::Value;
use super::{Evaluation, Interpreter, Unwind, fail};
use crate::egg::builtins::Builtin;
use crate::values::{MAX_STRING_LENGTH, TextError};

impl Interpreter<'_, '_> {
    /// `map` and its like visit the items that were there at the start and still are.
    pub(super) fn iterate(&mut self, builtin: Builtin, args: &Arguments) -> Evaluation {
        let (array, function) = (args.array(0)?, args.function(1)?);
        let (mut results, mut total) = (Vec::new(), args.get(2).clone());
        let count = array.borrow().len();
        for item in (0..count).map_while(|index| array.borrow().get(index).cloned()) {
            match builtin {
                Builtin::Reduce => total = self.call(function, vec![total, item])?,
                Builtin::Map => results.push(self.call(function, vec![item])?),
                Builtin::ForEach => drop(self.call(function, vec![item])?),
                _ if self.call(function, vec![item.clone()])?.is_true() => results.push(item),
                _ => {}
            }
        }
        Ok(match builtin {
            Builtin::Reduce => total,
            Builtin::ForEach => Value::Boolean(false),
            _ => Value::array(results),
        })
    }

    /// Merges runs of 1, 2, 4 and so on. A program can see the order of the calls.
    pub(super) fn sort(&mut self, args: &Arguments) -> Evaluation {
        let mut items = args.array(0)?.borrow().clone();
        if let Value::Undefined = args.get(1) {
            return sort_by_value(items, args);
        }
        let (compare, mut width) = (args.function(1)?, 1);
        while width < items.len() {
            let mut merged = Vec::with_capacity(items.len());
            for pair in items.chunks(2 * width) {
                let (mut left, mut right) = pair.split_at(width.min(pair.len()));
                while let ([earlier, ..], [later, ..]) = (left, right) {
                    let order = self.call(compare, vec![later.clone(), earlier.clone()])?;
                    let run = if comes_first(&order, args)? { &mut right } else { &mut left };
                    merged.extend(run.split_off_first().cloned());
                }
                merged.extend(left.iter().chain(right).cloned());
            }
            (items, width) = (merged, 2 * width);
        }
        Ok(Value::array(items))
    }
}

fn comes_first(order: &Value, args: &Arguments) -> Result<bool, Unwind> {
    match order {
        Value::Boolean(is_first) => Ok(*is_first),
        Value::Number(number) => Ok(*number < 0.0),
        other => args.refuse(other, "number"),
    }
}

fn sort_by_value(mut items: Vec<Value>, args: &Arguments) -> Evaluation {
    let wanted = if let Some(Value::Text(_)) = items.first() { "string" } else { "number" };
    if let Some(other) = items.iter().find(|item| item.type_name() != wanted) {
        return args.refuse(other, wanted);
    }
    items.sort_by(|a, b| match (a, b) {
        (Value::Text(a), Value::Text(b)) => a.cmp(b),
        (Value::Number(a), Value::Number(b)) => {
            a.partial_cmp(b).unwrap_or(a.is_nan().cmp(&b.is_nan()))
        }
        _ => Ordering::Equal,
    });
    Ok(Value::array(items))
}

pub(super) fn range(from: f64, to: f64) -> Evaluation {
    const MAX_COUNT: usize = 100_000_000;
    let count = (to - from).ceil() as usize;
    if count > MAX_COUNT {
        return fail("RangeError", format!("range: more than {MAX_COUNT} numbers"));
    }
    Ok(Value::array((0..count).map(|step| Value::Number(from + step as f64)).collect()))
}

pub(super) fn concat(args: &Arguments) -> Evaluation {
    match args.get(0) {
        Value::Array(items) => {
            Ok(Value::array([&items.borrow()[..], &args.array(1)?.borrow()].concat()))
        }
        Value::Text(units) => joined(units, args.text(1)?),
        _ => args.mismatch(0, "array or string"),
    }
}

pub(super) fn joined(start: &[u16], rest: &[u16]) -> Evaluation {
    if start.len() + rest.len() > MAX_STRING_LENGTH {
        return Err(TextError::TooLong.into());
    }
    Ok(Value::units(&[start, rest].concat()))
}

pub(super) fn index_of(args: &Arguments) -> Evaluation {
    let index = match args.get(0) {
        Value::Array(items) => items.borrow().iter().position(|item| item.is(args.get(1))),
        Value::Text(units) => {
            let part = args.text(1)?;
            (0..=units.len()).find(|&start| units[start..].starts_with(part))
        }
        _ => return args.mismatch(0, "array or string"),
    };
    Ok(Value::Number(index.map_or(-1.0, |index| index as f64)))
}

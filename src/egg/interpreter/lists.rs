//! The built-ins that go through a whole array, for the interpreter.

use std::cmp::Ordering;

use super::arguments::Arguments;
use super::value::Value;
use super::{Evaluation, Interpreter, Unwind, fail};
use crate::egg::builtins::Builtin;
use crate::values::{MAX_STRING_LENGTH, TextError, find, math, merge_sort, number_order};

impl Interpreter<'_, '_> {
    /// `map` and its like visit the items that were there at the start and still are.
    pub(super) fn iterate(&mut self, builtin: Builtin, args: &Arguments) -> Evaluation {
        let (array, function) = (args.array(0)?, args.function(1)?);
        let (mut results, mut total) = (Vec::new(), args.get(2).clone());
        let count = array.borrow().len();
        for item in (0..count).map_while(|index| array.borrow().get(index).cloned()) {
            match builtin {
                Builtin::Reduce => total = self.call_back(function, vec![total, item])?,
                Builtin::Map => results.push(self.call_back(function, vec![item])?),
                Builtin::ForEach => drop(self.call_back(function, vec![item])?),
                _ if self.call_back(function, vec![item.clone()])?.is_true() => results.push(item),
                _ => {}
            }
        }
        Ok(match builtin {
            Builtin::Reduce => total,
            Builtin::ForEach => Value::Boolean(false),
            _ => Value::array(results),
        })
    }

    pub(super) fn string(&mut self, args: &Arguments) -> Evaluation {
        let mut text = Vec::new();
        for part in &args.values {
            text.extend(self.conversions.text(part)?.iter());
            if text.len() > MAX_STRING_LENGTH {
                return Err(TextError::TooLong.into());
            }
        }
        Ok(Value::units(&text))
    }

    pub(super) fn sort(&mut self, args: &Arguments) -> Evaluation {
        let items = args.array(0)?.borrow().clone();
        if let Value::Undefined = args.get(1) {
            return sort_by_value(items, args);
        }
        let compare = args.function(1)?;
        let sorted = merge_sort(items, |a, b| {
            comes_first(&self.call_back(compare, vec![a.clone(), b.clone()])?, args)
        });
        sorted.map(Value::array)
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
        (Value::Number(a), Value::Number(b)) => number_order(*a, *b),
        _ => Ordering::Equal,
    });
    Ok(Value::array(items))
}

pub(super) fn range(from: f64, to: f64) -> Evaluation {
    match math::range(from, to) {
        Some(numbers) => Ok(Value::array(numbers.map(Value::Number).collect())),
        None => fail("RangeError", format!("range: more than {} numbers", math::MAX_RANGE)),
    }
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
        Value::Text(units) => find(units, args.text(1)?),
        _ => return args.mismatch(0, "array or string"),
    };
    Ok(Value::Number(index.map_or(-1.0, |index| index as f64)))
}

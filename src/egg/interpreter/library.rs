//! The built-in functions, for the interpreter.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::arguments::Arguments;
use super::value::{Value, Values};
use super::{Evaluation, Interpreter, Unwind, fail};
use crate::egg::builtins::Builtin;
use crate::host::Thrown;
use crate::values::{MAX_STRING_LENGTH, TextError, log_text, number_to_text, split};

impl Interpreter<'_, '_> {
    /// Kept out of line so that its many locals do not weigh on every level of a recursion.
    #[inline(never)]
    pub(super) fn call_builtin(&mut self, builtin: Builtin, values: Vec<Value>) -> Evaluation {
        use Value::{Boolean, Number};
        let args = Arguments { caller: builtin.row().name, values };
        let (first, second) = (args.get(0), args.get(1));
        Ok(match builtin {
            Builtin::Add if first.is_textual() || second.is_textual() => {
                let (start, rest) = (self.conversions.text(first)?, self.conversions.text(second)?);
                if start.len() + rest.len() > MAX_STRING_LENGTH {
                    return Err(TextError::TooLong.into());
                }
                Value::units(&[start, rest].concat())
            }
            Builtin::Add => Number(first.to_number()? + second.to_number()?),
            Builtin::Subtract => Number(first.to_number()? - second.to_number()?),
            Builtin::Multiply => Number(first.to_number()? * second.to_number()?),
            Builtin::Divide => Number(first.to_number()? / second.to_number()?),
            Builtin::Remainder => Number(first.to_number()? % second.to_number()?),
            Builtin::Equal => Boolean(self.conversions.equal(first, second)?),
            Builtin::NotEqual => Boolean(!self.conversions.equal(first, second)?),
            Builtin::Less | Builtin::Greater | Builtin::AtMost | Builtin::AtLeast => {
                Boolean(matches!(
                    (builtin, self.conversions.compare(first, second)?),
                    (Builtin::Less | Builtin::AtMost, Some(Less))
                        | (Builtin::Greater | Builtin::AtLeast, Some(Greater))
                        | (Builtin::AtMost | Builtin::AtLeast, Some(Equal))
                ))
            }
            Builtin::Not => Boolean(!first.is_true()),
            Builtin::Print => {
                self.host.write(&(log_text(&mut Values, first) + "\n"))?;
                first.clone()
            }
            Builtin::Array => Value::array(args.values),
            Builtin::Length => self.length(first)?,
            Builtin::Element => self.element(first, second)?,
            Builtin::Floor => Number(args.number(0)?.floor()),
            Builtin::Abs => Number(args.number(0)?.abs()),
            Builtin::Sqrt => Number(args.number(0)?.sqrt()),
            Builtin::Min | Builtin::Max => Number(extreme(&args, builtin == Builtin::Min)?),
            Builtin::Push => {
                let mut items = args.array(0)?.borrow_mut();
                items.push(second.clone());
                Number(items.len() as f64)
            }
            Builtin::Pop => args.array(0)?.borrow_mut().pop().unwrap_or(Value::Undefined),
            Builtin::SetElement => set_element(&args)?,
            Builtin::Slice => match first {
                Value::Text(units) => Value::units(&units[args.range(units.len())?]),
                Value::Array(items) => {
                    let part = items.borrow()[args.range(items.borrow().len())?].to_vec();
                    Value::array(part)
                }
                _ => return args.mismatch(0, "array or string"),
            },
            Builtin::Split => Value::array(
                split(args.text(0)?, args.text(1)?).into_iter().map(Value::units).collect(),
            ),
            Builtin::Join => {
                args.array(0)?;
                Value::units(&self.conversions.join(first, args.text(1)?)?)
            }
            Builtin::Map | Builtin::Filter | Builtin::Reduce => self.iterate(builtin, &args)?,
            Builtin::TypeOf => Value::text(first.type_name()),
            Builtin::Error => {
                return fail("Error", String::from_utf16_lossy(&self.conversions.text(first)?));
            }
            Builtin::ReadLine => {
                self.host.read_line()?.map_or(Boolean(false), |line| Value::text(&line))
            }
        })
    }

    fn length(&mut self, value: &Value) -> Evaluation {
        Ok(match value {
            Value::Undefined => return Err(Thrown::reading_undefined(Some("length")).into()),
            Value::Boolean(_) | Value::Number(_) => Value::Undefined,
            Value::Text(units) => Value::Number(units.len() as f64),
            Value::Array(items) => Value::Number(items.borrow().len() as f64),
            Value::Closure(_) | Value::Builtin(_) => {
                self.conversions.met_unspecified = true;
                Value::Number(0.0)
            }
        })
    }

    fn element(&mut self, value: &Value, key: &Value) -> Evaluation {
        let name = || -> Result<String, TextError> {
            Ok(String::from_utf16_lossy(&crate::values::to_text(&mut Values, key)?.units))
        };
        let index = match (value, key) {
            (Value::Undefined, _) => return Err(Thrown::reading_undefined(Some(&name()?)).into()),
            (_, Value::Number(number)) => as_index(*number),
            _ => match name()? {
                name if name == "length" => return self.length(value),
                name => name.parse::<usize>().ok().filter(|index| index.to_string() == name),
            },
        };
        let item = index.and_then(|index| match value {
            Value::Text(units) => units.get(index).map(|&unit| Value::units(&[unit])),
            Value::Array(items) => items.borrow().get(index).cloned(),
            _ => None,
        });
        Ok(item.unwrap_or(Value::Undefined))
    }

    /// `map`, `filter` and `reduce` visit the items that were there at the start and still are.
    fn iterate(&mut self, builtin: Builtin, args: &Arguments) -> Evaluation {
        let (array, function) = (args.array(0)?, args.get(1));
        if function.type_name() != "function" {
            return args.mismatch(1, "function");
        }
        let (mut results, mut total) = (Vec::new(), args.get(2).clone());
        let count = array.borrow().len();
        for item in (0..count).map_while(|index| array.borrow().get(index).cloned()) {
            match builtin {
                Builtin::Reduce => total = self.call(function, vec![total, item])?,
                Builtin::Map => results.push(self.call(function, vec![item])?),
                _ if self.call(function, vec![item.clone()])?.is_true() => results.push(item),
                _ => {}
            }
        }
        Ok(if builtin == Builtin::Reduce { total } else { Value::array(results) })
    }
}

fn as_index(number: f64) -> Option<usize> {
    (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
}

/// Unlike Rust's, JavaScript's `min` and `max` keep a `NaN` and put -0 below 0.
fn extreme(args: &Arguments, is_min: bool) -> Result<f64, Unwind> {
    (1..args.values.len()).try_fold(args.number(0)?, |best, index| {
        let number = args.number(index)?;
        let is_better = number.total_cmp(&best) == if is_min { Less } else { Greater };
        Ok(if number.is_nan() || (is_better && !best.is_nan()) { number } else { best })
    })
}

fn set_element(args: &Arguments) -> Evaluation {
    let (mut items, index, value) = (args.array(0)?.borrow_mut(), args.number(1)?, args.get(2));
    match as_index(index) {
        Some(index) if index < items.len() => items[index] = value.clone(),
        Some(index) if index == items.len() => items.push(value.clone()),
        _ => {
            let (index, length) = (number_to_text(index), items.len());
            return fail(
                "RangeError",
                format!("setElement: index {index} is not from 0 to {length}"),
            );
        }
    }
    Ok(value.clone())
}

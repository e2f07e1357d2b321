//! The built-in functions, for the interpreter.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::arguments::Arguments;
use super::objects::number_key;
use super::value::{Value, Values};
use super::{Evaluation, Interpreter, Unwind, fail, lists};
use crate::egg::builtins::Builtin;
use crate::values::math::{self, as_index};
use crate::values::{TextError, log_text, note_allocation, number_to_text, split};
use crate::world::Thrown;

impl Interpreter<'_, '_> {
    /// Kept out of line so that its many locals do not weigh on every level of a recursion.
    #[inline(never)]
    pub(super) fn call_builtin(&mut self, builtin: Builtin, values: Vec<Value>) -> Evaluation {
        use Value::{Boolean, Number};
        if let Some(onlooker) = &mut self.onlooker {
            onlooker.call(&Value::Builtin(builtin), &values, self.depth.now)?;
        }
        let args = Arguments { caller: builtin.row().name, values };
        let (first, second) = (args.get(0), args.get(1));
        Ok(match builtin {
            Builtin::Add if first.is_textual() || second.is_textual() => {
                lists::joined(&self.conversions.text(first)?, &self.conversions.text(second)?)?
            }
            Builtin::Add => Number(first.to_number()? + second.to_number()?),
            Builtin::Subtract => Number(first.to_number()? - second.to_number()?),
            Builtin::Multiply => Number(first.to_number()? * second.to_number()?),
            Builtin::Divide => Number(first.to_number()? / second.to_number()?),
            Builtin::Remainder => Number(first.to_number()? % second.to_number()?),
            Builtin::Equal => Boolean(self.conversions.equal(first, second)?),
            Builtin::NotEqual => Boolean(!self.conversions.equal(first, second)?),
            Builtin::Same => Boolean(first.is(second)),
            Builtin::NotSame => Boolean(!first.is(second)),
            Builtin::String => self.string(&args)?,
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
                self.world.write(&(log_text(&mut Values, first) + "\n"))?;
                first.clone()
            }
            Builtin::Array => Value::array(args.values),
            Builtin::Length => self.length(first)?,
            Builtin::Element => self.element(first, second)?,
            Builtin::Floor => Number(args.number(0)?.floor()),
            Builtin::Abs => Number(args.number(0)?.abs()),
            Builtin::Sqrt => Number(args.number(0)?.sqrt()),
            Builtin::Min => Number(extreme(&args, Less)?),
            Builtin::Max => Number(extreme(&args, Greater)?),
            Builtin::Push => {
                let mut items = args.array(0)?.borrow_mut();
                append(&mut items, second.clone());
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
            Builtin::Map | Builtin::Filter | Builtin::Reduce | Builtin::ForEach => {
                self.iterate(builtin, &args)?
            }
            Builtin::Object
            | Builtin::Get
            | Builtin::Put
            | Builtin::Has
            | Builtin::Remove
            | Builtin::Keys => self.object_builtin(builtin, &args)?,
            Builtin::Args => {
                Value::array(self.world.args.iter().map(|it| Value::text(it)).collect())
            }
            Builtin::New => return args.mismatch(0, "imported class"),
            Builtin::Sort => self.sort(&args)?,
            Builtin::Range => lists::range(args.number(0)?, args.number(1)?)?,
            Builtin::Concat => lists::concat(&args)?,
            Builtin::IndexOf => lists::index_of(&args)?,
            Builtin::Round => Number(math::round(args.number(0)?)),
            Builtin::Pow => Number(self.power(args.number(0)?, args.number(1)?)),
            Builtin::Number => Number(Value::units(args.text(0)?).to_number()?),
            Builtin::CharCode => Number(char_code(args.text(0)?, args.number(1)?)),
            Builtin::FromCharCode => Value::units(&[math::as_unit(args.number(0)?)]),
            Builtin::TypeOf => Value::text(first.type_name()),
            Builtin::Error => return self.raise(first),
            Builtin::ReadLine => {
                self.world.read_line()?.map_or(Boolean(false), |line| Value::text(&line))
            }
        })
    }

    fn read_undefined(&self, key: &str) -> Evaluation {
        self.world.remarks.borrow_mut().read_undefined = true;
        Err(Thrown::reading_undefined(Some(key)).into())
    }

    fn length(&mut self, value: &Value) -> Evaluation {
        Ok(match value {
            Value::Undefined => return self.read_undefined("length"),
            Value::Boolean(_) | Value::Number(_) => Value::Undefined,
            Value::Text(units) => Value::Number(units.len() as f64),
            Value::Array(items) => Value::Number(items.borrow().len() as f64),
            Value::Object(object) => {
                object.borrow().get(&"length".encode_utf16().collect::<Vec<_>>())
            }
            Value::Closure(_) | Value::Builtin(_) => {
                self.conversions.met_unspecified = true;
                Value::Number(0.0)
            }
        })
    }

    pub(super) fn element(&mut self, value: &Value, key: &Value) -> Evaluation {
        let name = || -> Result<String, TextError> {
            Ok(String::from_utf16_lossy(&crate::values::to_text(&mut Values, key)?.units))
        };
        let index = match (value, key) {
            (Value::Undefined, _) => {
                let key = String::from_utf16_lossy(&self.conversions.text(key)?);
                return self.read_undefined(&key);
            }
            (Value::Object(object), Value::Number(number)) => {
                return Ok(object.borrow().get(&number_key(*number)));
            }
            (_, Value::Number(number)) => as_index(*number),
            _ => match name()? {
                name if name == "length" => return self.length(value),
                name => name
                    .parse::<u32>()
                    .ok()
                    .filter(|it| it.to_string() == name)
                    .map(|it| it as usize),
            },
        };
        let item = index.and_then(|index| match value {
            Value::Text(units) => units.get(index).map(|&unit| Value::units(&[unit])),
            Value::Array(items) => items.borrow().get(index).cloned(),
            Value::Object(object) => Some(object.borrow().get(&number_key(index as f64))),
            _ => None,
        });
        Ok(item.unwrap_or(Value::Undefined))
    }

    fn power(&self, base: f64, exponent: f64) -> f64 {
        let power = math::power(base, exponent);
        if power.is_finite() && (power.fract() != 0.0 || power.abs() > 2f64.powi(53)) {
            self.world.remarks.borrow_mut().rounded_power = true;
        }
        power
    }
}

fn char_code(units: &[u16], index: f64) -> f64 {
    math::as_position(index).and_then(|at| units.get(at)).map_or(f64::NAN, |&unit| f64::from(unit))
}

fn extreme(args: &Arguments, side: Ordering) -> Result<f64, Unwind> {
    (1..args.values.len())
        .try_fold(args.number(0)?, |best, index| Ok(math::extreme(side, best, args.number(index)?)))
}

fn append(items: &mut Vec<Value>, item: Value) {
    // A full vector doubles.
    if items.len() == items.capacity() {
        note_allocation(size_of_val(&**items));
    }
    items.push(item);
}

fn set_element(args: &Arguments) -> Evaluation {
    let (mut items, index, value) = (args.array(0)?.borrow_mut(), args.number(1)?, args.get(2));
    match as_index(index) {
        Some(index) if index < items.len() => items[index] = value.clone(),
        Some(index) if index == items.len() => append(&mut items, value.clone()),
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

//! Methods of arrays and strings that replace Boa's own. Like a shortcut, each declines the arguments
//! that it was not written for, and then Boa's own runs.

use boa_engine::object::FunctionObjectBuilder;
use boa_engine::object::builtins::JsArray;
use boa_engine::{Context, JsObject, JsResult, JsString, JsValue, NativeFunction, js_string};

use super::shortcuts::{Arguments, Attempt, Stop};
use super::{arrays, strings};
use crate::values;

type Method = fn(&JsValue, Arguments, &mut Context) -> Attempt;

pub(super) fn replace(context: &mut Context) -> JsResult<()> {
    let constructors = context.intrinsics().constructors();
    let replacements: [(_, &str, Method); 5] = [
        // Boa's own are slow.
        (constructors.array().prototype(), "concat", concat),
        (constructors.array().prototype(), "slice", slice),
        (constructors.array().prototype(), "push", push),
        // Boa's own recurses for ever on arrays that contain each other. `toString` calls this.
        (constructors.array().prototype(), "join", join),
        // Boa's own goes back to the start of the text for each piece.
        (constructors.string().prototype(), "split", split),
    ];
    for (prototype, name, method) in replacements {
        let own = prototype.get(JsString::from(name), context)?.to_object(context)?;
        let native = NativeFunction::from_copy_closure_with_captures(
            move |this, args, own: &JsObject, context| match method(this, Arguments(args), context)
            {
                Ok(value) => Ok(value),
                Err(Stop::Failed(error)) => Err(error),
                Err(Stop::Declined) => own.call(this, args, context),
            },
            own,
        );
        let function = FunctionObjectBuilder::new(context.realm(), native).build();
        prototype.set(JsString::from(name), function, true, context)?;
    }
    Ok(())
}

fn as_array(value: &JsValue) -> Attempt<JsArray> {
    arrays::of(value).ok_or(Stop::Declined)
}

fn concat(this: &JsValue, args: Arguments, context: &mut Context) -> Attempt {
    let [other] = args.0 else { return Err(Stop::Declined) };
    Ok(arrays::joined(&as_array(this)?, &as_array(other)?, context)?)
}

fn slice(this: &JsValue, args: Arguments, context: &mut Context) -> Attempt {
    let (array, from, to) = (as_array(this)?, args.number_if_any(0)?, args.number_if_any(1)?);
    let range = values::slice_range(from.unwrap_or(0.0), to, arrays::length(&array, context)?);
    Ok(arrays::new(arrays::part(&array, range, context)?, context))
}

fn push(this: &JsValue, args: Arguments, context: &mut Context) -> Attempt {
    Ok(arrays::push(&as_array(this)?, args.0, context)?)
}

fn join(this: &JsValue, args: Arguments, context: &mut Context) -> Attempt {
    as_array(this)?;
    let given = args.get(0);
    let separator =
        if given.is_undefined() { js_string!(",") } else { given.to_string(context)? };
    Ok(strings::from_units(&values::join(context, this, &separator.to_vec())?.units).into())
}

fn split(this: &JsValue, args: Arguments, context: &mut Context) -> Attempt {
    let (Some(text), [_]) = (this.as_string(), args.0) else { return Err(Stop::Declined) };
    Ok(arrays::new(strings::split(&text, &args.text(0)?).into_iter().map(Into::into), context))
}

#[cfg(test)]
mod tests {
    use boa_engine::{Context, Source};

    #[test]
    fn each_gives_what_boas_own_gives() {
        let calls = [
            "[1].concat([2], [3], 4)",
            "[1].concat(2)",
            "[1].concat()",
            "[1].concat([[2]])",
            "[1, 2, 3].slice('1', true + 1)",
            "[1, 2, 3].slice(1, null)",
            "[1, 2, 3].slice(-2)",
            "[].slice.call('ab')",
            "[1].push(2, 3)",
            "[].push.call({ length: 4 }, 1)",
            "[1, 2].join(0)",
            "[1, 2].join(null)",
            "[].join.call('ab')",
            "'a,b,c'.split(',', 2)",
            "'a1b'.split(/[0-9]/)",
            "'a undefined b'.split()",
        ];
        let (mut own, mut replaced) = (Context::default(), Context::default());
        super::replace(&mut replaced).unwrap();
        for call in calls {
            let code = format!("JSON.stringify({call})");
            let [expected, actual] =
                [&mut own, &mut replaced].map(|it| it.eval(Source::from_bytes(&code)).unwrap());
            assert_eq!(actual, expected, "{call}");
        }
    }
}

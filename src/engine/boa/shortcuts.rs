//! Shortcuts: Rust functions that stand in for the helpers of a prelude, since Boa runs JavaScript
//! many times slower than Rust. Code for Boa asks for one like this:
//!
//! ```js
//! $sqrt = eggcHost.shortcut("egg", "$sqrt", $sqrt);
//! ```
//!
//! A shortcut does only what succeeds. Given anything else it declines, and the helper runs after
//! all. So the prelude words the errors, unless a callback has already run.

use std::cell::RefCell;

use boa_engine::object::FunctionObjectBuilder;
use boa_engine::object::builtins::JsArray;
use boa_engine::{
    Context, JsArgs, JsData, JsError, JsNativeError, JsObject, JsResult, JsString, JsValue,
    NativeFunction, js_string,
};
use boa_gc::{Finalize, Trace};

use super::{collector, objects};
use crate::values::TextError;
use crate::world::{CallDepth, Thrown};

pub type Shortcut = fn(Arguments, &mut Context) -> Attempt;

/// Finds a shortcut by the names of its language and its helper.
#[derive(Clone, Copy, Trace, Finalize, JsData)]
#[boa_gc(empty_trace)]
pub struct Shortcuts(pub fn(&str, &str) -> Option<Shortcut>);

pub type Attempt<T = JsValue> = Result<T, Stop>;

pub enum Stop {
    /// Nothing has happened yet, and the helper must take over.
    Declined,
    Failed(JsError),
}

impl<Error: Into<JsError>> From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error.into())
    }
}

impl From<TextError> for JsError {
    fn from(error: TextError) -> Self {
        Thrown::from(error).into()
    }
}

/// Each method declines an argument of another type.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a [JsValue]);

impl<'a> Arguments<'a> {
    pub fn get(self, index: usize) -> &'a JsValue {
        self.0.get_or_undefined(index)
    }

    pub fn number(self, index: usize) -> Attempt<f64> {
        self.get(index).as_number().ok_or(Stop::Declined)
    }

    pub fn number_if_any(self, index: usize) -> Attempt<Option<f64>> {
        (!self.get(index).is_undefined()).then(|| self.number(index)).transpose()
    }

    pub fn text(self, index: usize) -> Attempt<JsString> {
        self.get(index).as_string().ok_or(Stop::Declined)
    }

    pub fn array(self, index: usize) -> Attempt<JsArray> {
        super::arrays::of(self.get(index)).ok_or(Stop::Declined)
    }
}

/// Boa is fast only with a whole number that is stored as an integer, and does not look for itself.
pub fn number(value: f64) -> JsValue {
    let double = JsValue::from(value);
    double.as_i32().map_or(double, JsValue::from)
}

/// A JavaScript function that Rust can call, by its shortcut if it has one.
#[derive(Clone, Trace, Finalize, JsData)]
pub struct Callee {
    #[unsafe_ignore_trace]
    shortcut: Option<Shortcut>,
    function: JsObject,
}

impl Callee {
    pub fn of(value: &JsValue) -> Attempt<Self> {
        let function = value.as_callable().ok_or(Stop::Declined)?;
        let mark =
            objects::get(&function, &js_string!("shortcut").into()).and_then(|it| it.as_object());
        let known = mark.and_then(|mark| mark.downcast_ref::<Self>().map(|it| it.clone()));
        Ok(known.unwrap_or(Self { shortcut: None, function }))
    }

    pub fn has_shortcut(&self) -> bool {
        self.shortcut.is_some()
    }

    pub fn call(&self, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
        thread_local! {
            /// A call from Rust nests the native stack, which Boa does not watch.
            static DEPTH: RefCell<CallDepth> = RefCell::default();
        }
        DEPTH.with_borrow_mut(CallDepth::enter)?;
        let result = self.call_from_boa(args, context);
        DEPTH.with_borrow_mut(CallDepth::leave);
        result
    }

    fn call_from_boa(&self, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
        collector::look();
        match self.shortcut.map_or(Err(Stop::Declined), |it| it(Arguments(args), context)) {
            Ok(value) => Ok(value),
            Err(Stop::Failed(error)) => Err(error),
            Err(Stop::Declined) => {
                CallDepth::check_stack()?;
                self.function.call(&JsValue::undefined(), args, context)
            }
        }
    }
}

/// `eggcHost.shortcut`. The new function has the helper's members, and one called `shortcut`.
pub(super) fn stand_in(_: &JsValue, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    let [language, name] = [0, 1].map(|index| {
        args.get_or_undefined(index).as_string().unwrap_or_default().to_std_string_lossy()
    });
    let shortcut = context.get_data::<Shortcuts>().and_then(|it| it.0(&language, &name));
    let helper = args.get_or_undefined(2);
    let (Some(_), Some(function)) = (shortcut, helper.as_callable()) else {
        return Err(JsNativeError::typ().with_message(format!("{name} has no shortcut")).into());
    };
    let callee = Callee { shortcut, function };
    let native = NativeFunction::from_copy_closure_with_captures(
        |_, args, callee: &Callee, context| callee.call_from_boa(args, context),
        callee.clone(),
    );
    let made = FunctionObjectBuilder::new(context.realm(), native).build();
    made.copy_data_properties::<JsString>(helper, Vec::new(), context)?;
    made.set(js_string!("shortcut"), JsObject::from_proto_and_data(None, callee), true, context)?;
    Ok(made.into())
}

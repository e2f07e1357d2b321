//! What is known of the host's own functions: what they give, and what they do with a callback.

use swc_atoms::Atom;

use super::host_values::{HostValue, HostValues};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Check, Expr, ExprKind, Types};

/// These only call the functions that they are given, and only after they have returned.
const CALL_LATER: &str = "addEventListener addListener catch createServer finally listen nextTick on once \
    queueMicrotask requestAnimationFrame setImmediate setInterval setTimeout then";

/// These do no more with a function than to call it now, or to forget it.
const CALL_NOW: &str = "Promise every filter find findIndex findLast findLastIndex flatMap forEach from map off \
    reduce reduceRight removeEventListener removeListener replace replaceAll some sort toSorted";

/// Of those, the ones that give their further arguments to the first.
const PASS_THE_REST_ON: &str = "nextTick reduce reduceRight setImmediate setInterval setTimeout";

/// What a call of a host's function gives.
#[derive(Clone, Copy)]
pub enum Gives {
    /// A value that has these types when it is new.
    Types(Types),
    /// A new array, with no holes.
    Array { of_strings: bool },
    /// These types if the method's holder is a string, or for `toFixed` a number.
    IfHolderIs(Types, Types),
}

const NUMBER: Gives = Gives::Types(Types::NUMBER);
const BOOLEAN: Gives = Gives::Types(Types::BOOLEAN);
const STRING: Gives = Gives::Types(Types::STRING);

/// By the global that they are members of, which is `new Map` for an instance and empty for a global itself.
const RESULTS: [(&str, &str, Gives); 16] = [
    ("", "Number parseFloat parseInt", NUMBER),
    ("", "String decodeURIComponent encodeURIComponent", STRING),
    ("", "Boolean isFinite isNaN", BOOLEAN),
    (
        "Math",
        "abs acos asin atan atan2 cbrt ceil cos exp floor hypot imul log log10 log2 max min pow random \
         round sign sin sqrt tan trunc",
        NUMBER,
    ),
    ("Date", "now parse", NUMBER),
    ("Number", "isFinite isInteger isNaN", BOOLEAN),
    ("Array", "isArray", BOOLEAN),
    ("Array", "from", Gives::Array { of_strings: false }),
    ("Object", "entries values", Gives::Array { of_strings: false }),
    ("Object", "keys", Gives::Array { of_strings: true }),
    ("Object", "hasOwn is", BOOLEAN),
    ("JSON", "stringify", Gives::Types(Types::STRING.with(Types::UNDEFINED))),
    // With a second argument it could give anything, but then nothing is sure of the host.
    (
        "JSON",
        "parse",
        Gives::Types(Types::ANY.without(Types::FUNCTION.with(Types::HOLDS_FUNCTION))),
    ),
    ("new Map", "delete has", BOOLEAN),
    ("new Set", "delete has", BOOLEAN),
    ("new RegExp", "test", BOOLEAN),
];

const METHOD_RESULTS: [(Types, &str, Types); 4] = [
    (
        Types::STRING,
        "charAt padEnd padStart repeat slice substring toLowerCase toUpperCase trim trimEnd trimStart",
        Types::STRING,
    ),
    (Types::STRING, "endsWith includes startsWith", Types::BOOLEAN),
    (Types::STRING, "charCodeAt indexOf lastIndexOf localeCompare", Types::NUMBER),
    (Types::NUMBER, "toFixed toPrecision", Types::STRING),
];

fn lists(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it == name)
}

impl HostValues {
    pub fn result(&self, callee: &Expr) -> Option<Gives> {
        let (owner, name) = match (self.value(callee), self.member(callee)) {
            (Some(HostValue::Global(name)), _) => (String::new(), name),
            (_, Some((holder, key))) => match self.value(holder) {
                Some(HostValue::Global(owner)) => (owner.to_string(), key.clone()),
                Some(HostValue::Instance(class)) => (format!("new {class}"), key.clone()),
                _ => {
                    let method = METHOD_RESULTS.iter().find(|it| lists(it.1, key))?;
                    return Some(Gives::IfHolderIs(method.0, method.2));
                }
            },
            _ => return None,
        };
        RESULTS.iter().find(|it| it.0 == owner && lists(it.1, &name)).map(|it| it.2)
    }

    /// How many of its arguments the host only calls, so that they cannot come back to Egg's checks.
    pub fn callbacks_only_called(&self, call: &Expr) -> usize {
        match self.called_name(call) {
            Some(name) if lists(PASS_THE_REST_ON, &name) => 1,
            Some(name) if lists(CALL_LATER, &name) || lists(CALL_NOW, &name) => usize::MAX,
            _ => 0,
        }
    }

    /// Whether a call of one of the host's functions leaves its callbacks for later.
    pub fn calls_later(&self, call: &Expr) -> bool {
        let ExprKind::Call(_, parts) = &call.kind else { return false };
        let method = self.member(&parts[0]).map(|(_, key)| key.clone());
        method.or_else(|| self.called_name(call)).is_some_and(|name| lists(CALL_LATER, &name))
    }

    /// Which argument is a callback whose result this callee ignores, as `setTimeout` does.
    ///
    /// In Egg every function gives a value, and a handler often happens to end with one of the
    /// program's objects. If that counted as handed to the host, every use of it would need a check.
    pub fn callback_without_result(&self, callee: &Expr) -> Option<usize> {
        if let Some((holder, key)) = self.member(callee)
            && matches!(self.value(holder), Some(HostValue::Instance(it)) if it == "EventEmitter")
        {
            return matches!(key.as_str(), "on" | "once").then_some(1);
        }
        let name = match self.value(callee)? {
            HostValue::Global(name) => name,
            HostValue::OfNode(name) if name == "createServer" => name,
            HostValue::OfPage => callee.as_member()?[1].as_text()?.clone(),
            _ => return None,
        };
        match name.as_str() {
            "setTimeout"
            | "setInterval"
            | "requestAnimationFrame"
            | "queueMicrotask"
            | "createServer" => Some(0),
            "addEventListener" | "removeEventListener" => Some(1),
            _ => None,
        }
    }

    /// The name of what a call or a `new` calls, if that is sure to be the host's own.
    fn called_name(&self, call: &Expr) -> Option<Atom> {
        match &call.kind {
            ExprKind::Call(Check::HostMethod, parts) => Some(self.member(&parts[0])?.1.clone()),
            ExprKind::Call(_, parts) | ExprKind::Primitive(Builtin::New, parts) => {
                match self.value(parts.first()?)? {
                    HostValue::Global(name) => Some(name),
                    // Other names of Node's may mean something else, as `setTimeout` of `node:timers/promises` does.
                    HostValue::OfNode(name) if name == "createServer" => Some(name),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

//! Which calls can be left to JavaScript, because only the host can have supplied the callee.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::{CallId, Cell, Name, Object, Origin, Record, Solution, Solver};
use crate::egg::compiler::ir::Types;

/// The methods of ES2022. Calling any other member of one of Egg's own values must fail in Egg's words.
const METHODS: [(Types, &str); 3] = [
    (
        Types::STRING,
        "at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf localeCompare \
         match matchAll normalize padEnd padStart repeat replace replaceAll search slice split \
         startsWith substring toLocaleLowerCase toLocaleUpperCase toLowerCase toString toUpperCase \
         trim trimEnd trimStart",
    ),
    (
        Types::ARRAY,
        "at concat copyWithin entries every fill filter find findIndex flat flatMap forEach includes \
         indexOf join keys lastIndexOf map pop push reduce reduceRight reverse shift slice some sort \
         splice toString unshift values",
    ),
    (Types::NUMBER, "toExponential toFixed toLocaleString toPrecision toString"),
];

/// The members that are older or newer than those, which a host may or may not have.
const OTHER_MEMBERS: [(Types, &str); 3] = [
    (
        Types::STRING,
        "anchor big blink bold fixed fontcolor fontsize isWellFormed italics link small strike sub \
         substr sup toWellFormed trimLeft trimRight",
    ),
    (Types::ARRAY, "findLast findLastIndex toReversed toSorted toSpliced with"),
    (
        Types::KINDS,
        "__proto__ constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString \
         toString valueOf",
    ),
];

/// Egg's functions also have `arity`, and on Boa the built-ins have `shortcut`.
const OF_FUNCTIONS_AND_SYMBOLS: [(Types, &str); 2] = [
    (Types::FUNCTION, "apply arguments arity bind call caller name prototype shortcut"),
    (Types::EXOTIC, "description"),
];

/// What JavaScript gives to values of some of these types, apart from `length` and the items.
pub fn standard_members<'a>(types: Types) -> impl Iterator<Item = &'a str> {
    usual_methods(types).chain(names_for(types, &OTHER_MEMBERS))
}

/// The keys that `$isHidden` may hide: the members of `Object.prototype`, and `prototype`.
#[rustfmt::skip]
const INHERITED: [&str; 13] = [
    "__defineGetter__", "__defineSetter__", "__lookupGetter__", "__lookupSetter__", "__proto__", "constructor",
    "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "prototype", "toLocaleString", "toString", "valueOf",
];

pub fn is_inherited(key: &str) -> bool {
    INHERITED.contains(&key)
}

/// The kinds of value, other than objects, that have such a member without being given it.
pub fn kinds_with_member(key: &str) -> Types {
    static KINDS: LazyLock<FxHashMap<&str, Types>> = LazyLock::new(|| {
        let mut kinds = FxHashMap::<_, Types>::default();
        for &(types, names) in METHODS.iter().chain(&OTHER_MEMBERS).chain(&OF_FUNCTIONS_AND_SYMBOLS)
        {
            for name in names.split(' ') {
                let known = kinds.entry(name).or_default();
                *known = *known | types;
            }
        }
        kinds
    });
    KINDS.get(key).copied().unwrap_or_default().without(Types::OBJECT)
}

pub fn usual_methods<'a>(types: Types) -> impl Iterator<Item = &'a str> {
    names_for(types, &METHODS)
}

fn names_for<'a>(types: Types, lists: &[(Types, &'a str)]) -> impl Iterator<Item = &'a str> {
    lists.iter().filter(move |it| types.may_be(it.0)).flat_map(|(_, names)| names.split(' '))
}

/// The keys under which JavaScript itself gives back a value, as an iterator and a promise do.
const KEYS_OF_VALUES: [&str; 2] = ["value", "reason"];

impl Solver {
    pub(super) fn is_of_host(&self, cell: Cell) -> bool {
        let contents = self.contents(cell);
        contents.origin == Origin::Host && contents.objects.is_empty()
    }

    /// The keys under which the host may hand back one of the program's functions. `None` is any key.
    pub(super) fn keys_of_own_methods(&self) -> FxHashSet<Option<Name>> {
        let records = self.objects.iter().zip(0..).filter_map(|(object, index)| match object {
            Object::Record(record) if self.is_astray(index) => Some(record),
            _ => None,
        });
        let stores = records.flat_map(Record::members).chain(self.foreign_stores.iter().copied());
        let is_function = |&object: &u32| self.objects[object as usize].types() == Types::FUNCTION;
        stores
            .filter(|it| self.contents(it.1).objects.iter().any(is_function))
            .map(|it| it.0)
            .collect()
    }
}

impl Solution<'_> {
    pub fn is_of_host(&self, cell: Cell) -> bool {
        self.solver.is_of_host(cell)
    }

    pub fn is_host_method(&self, call: CallId, holder: Cell, key: &Atom) -> bool {
        let own_keys = self.keys_of_own_methods.get_or_init(|| self.solver.keys_of_own_methods());
        let (name, holder) = (self.solver.names.get(key).copied(), self.solver.contents(holder));
        let may_be_own = own_keys.contains(&None)
            || own_keys.contains(&name)
            || name.is_some_and(Name::is_of_list)
            || KEYS_OF_VALUES.contains(&key.as_str())
            || self.solver.uses_reflection && !holder.types.is(Types::PRIMITIVE);
        // Reading a member of `undefined` fails before any call.
        let having = (METHODS.iter().filter(|(_, names)| names.split(' ').any(|it| it == key)))
            .fold(Types::UNDEFINED, |all, (types, _)| all | *types);
        let has_it = match holder.origin {
            Origin::Nobody => holder.types.is(having),
            Origin::Host => {
                holder.objects.iter().all(|&it| self.solver.objects[it as usize].types().is(having))
            }
            Origin::Anyone => false,
        };
        has_it && !may_be_own && self.is_of_host(self.solver.calls[call.0 as usize].callee)
    }
}

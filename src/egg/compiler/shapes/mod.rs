//! The types of a program's values, for editors and for exact declarations.
//!
//! What a function gives comes from the flow analysis. What it takes is what its comment says, or
//! else what its [`parameters`] must be.

mod annotations;
mod early_keys;
mod need;
mod parameters;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::analysis::flow::{Spot, Survey, Thing, Values, kinds_of};
use super::analysis::usage;
use super::ir::{FunctionId, Program, Types, VariableId};
use crate::diagnostic::Problem;
use crate::js::types::{Slot, Type};
use crate::source::Sources;
use early_keys::EarlyKeys;

/// Beyond these, a part of a type is `any`.
const MAX_DEPTH: usize = 6;
const MAX_PARTS: usize = 200;
const MAX_KINDS: usize = 4;
const MAX_FUNCTIONS: usize = 3;

/// What functions are declared to take and to give, where that is not just anything.
#[derive(Default)]
struct Signatures {
    parameters: FxHashMap<VariableId, Slot>,
    /// The parameters whose types come from comments.
    commented: FxHashSet<VariableId>,
    /// The type of each function's result. For a function that waits, this is the value of its promise.
    results: FxHashMap<FunctionId, Type>,
}

pub struct Shapes<'a> {
    pub survey: &'a Survey<'a>,
    signatures: Signatures,
    early_keys: EarlyKeys,
    /// The things that are being described, outermost first.
    open: Vec<u32>,
    parts_left: usize,
}

/// Also gives the warnings about comments whose types cannot be read, or are wrong.
pub fn with_shapes<T>(
    program: &Program,
    sources: &Sources,
    ask: impl FnOnce(Shapes) -> T,
) -> (T, Vec<Problem>) {
    let usage = usage::count(program);
    let mut signatures = Signatures::default();
    for (parameter, needed) in parameters::needed(program, &usage) {
        let is_optional = needed.alternatives().iter().any(|it| it.is("undefined"));
        let name = program.variables[parameter].name.clone();
        signatures.parameters.insert(parameter, Slot { name, holds: needed, is_optional });
    }
    let mut warnings = annotations::read(program, sources, &mut signatures);
    let declared = signatures.parameters.iter().map(|(&parameter, it)| (parameter, it.values()));
    let survey = Survey::with_types(program, &usage, declared);
    let early_keys = early_keys::find(&survey);
    let mut shapes =
        Shapes { survey: &survey, signatures, early_keys, open: Vec::new(), parts_left: 0 };
    annotations::correct_results(&mut shapes, &mut warnings);
    (ask(shapes), warnings)
}

impl<'a> Shapes<'a> {
    /// The type that a comment gives a parameter.
    pub fn commented(&self, parameter: VariableId) -> Option<Type> {
        let Signatures { parameters, commented, .. } = &self.signatures;
        commented.contains(&parameter).then(|| parameters[&parameter].values())
    }

    /// The type of whatever is in any of these places.
    pub fn type_of(&mut self, places: &[Values<'a>]) -> Type {
        self.parts_left = MAX_PARTS;
        self.merged(places, 0)
    }

    fn merged(&mut self, places: &[Values<'a>], depth: usize) -> Type {
        let kinds = places.iter().fold(Types::NONE, |all, it| all | it.kinds());
        let is_unknown = |kind| places.iter().any(|it| it.is_unknown() && it.kinds().may_be(kind));
        let mut things: Vec<_> = places.iter().flat_map(|it| it.things()).collect();
        things.sort_by_key(|it| it.number);
        things.dedup_by_key(|it| it.number);
        self.parts_left = self.parts_left.saturating_sub(1);
        // A list or a tree holds its own kind, which a type with no name cannot say.
        let is_too_much = things.iter().any(|it| self.open.contains(&it.number))
            || !things.is_empty() && (depth > MAX_DEPTH || self.parts_left == 0);
        if is_too_much || is_unknown(Types::EXOTIC) || kinds.names().count() > MAX_KINDS {
            return Type::any();
        }

        let outer = self.open.len();
        self.open.extend(things.iter().map(|it| it.number));
        let mut all = Vec::new();
        for kind in [Types::ARRAY, Types::OBJECT, Types::FUNCTION]
            .into_iter()
            .filter(|&it| kinds.may_be(it))
        {
            let known: Vec<_> = things.iter().copied().filter(|it| it.kind() == kind).collect();
            all.push(match kind {
                _ if is_unknown(kind) || known.is_empty() => any_of(kind),
                Types::ARRAY => self.array(&known, depth + 1),
                Types::OBJECT => self.record(&known, depth + 1),
                _ if known.len() > MAX_FUNCTIONS => any_of(kind),
                _ => Type::union(known.into_iter().map(|it| self.function(it, depth + 1))),
            });
        }
        self.open.truncate(outer);
        // Only arithmetic gives an exotic value that is not unknown.
        let big_integer = kinds.may_be(Types::EXOTIC).then(|| Type::named("bigint"));
        Type::union(all.into_iter().chain([primitives(kinds)]).chain(big_integer))
    }

    fn array(&mut self, arrays: &[Thing<'a>], depth: usize) -> Type {
        let fixed: Option<Vec<_>> = arrays.iter().map(|it| it.fixed_items()).collect();
        if let Some(fixed) = fixed.filter(|all| all.iter().all(|it| it.len() == all[0].len())) {
            let column = |index| fixed.iter().map(|items| items[index]).collect::<Vec<_>>();
            let kinds = |index| {
                column(index).into_iter().fold(Types::NONE, |all, it: Values| all | it.kinds())
            };
            if (1..fixed[0].len()).any(|index| !kinds(index).may_be(kinds(0))) {
                return Type::Tuple(
                    (0..fixed[0].len()).map(|it| self.merged(&column(it), depth)).collect(),
                );
            }
        }
        Type::array(self.contents(arrays, depth))
    }

    fn contents(&mut self, collections: &[Thing<'a>], depth: usize) -> Type {
        let contents =
            self.merged(&collections.iter().map(|it| it.contents()).collect::<Vec<_>>(), depth);
        if contents.is("never") { Type::any() } else { contents }
    }

    /// One record type for all of `records`. With a union of several, TypeScript would refuse each key
    /// that one lacks.
    fn record(&mut self, records: &[Thing<'a>], depth: usize) -> Type {
        let mut by_key: Vec<(&Atom, Vec<Values>, usize)> = Vec::new();
        let members_of = |record: &Thing<'a>| {
            let number = record.number;
            record.members().into_iter().map(move |member| (number, member))
        };
        for (number, member) in records.iter().flat_map(members_of) {
            let Some(key) = member.key.filter(|_| by_key.len() < MAX_PARTS) else {
                return Type::dictionary(self.contents(records, depth));
            };
            let index = by_key.iter().position(|it| it.0 == key).unwrap_or(by_key.len());
            by_key.extend((index == by_key.len()).then_some((key, Vec::new(), 0)));
            by_key[index].1.push(member.values);
            let is_certain = member.is_original || self.early_keys.contains(&(number, key.clone()));
            by_key[index].2 += usize::from(is_certain);
        }
        if by_key.is_empty() {
            return Type::dictionary(self.contents(records, depth));
        }
        let has_others = records.iter().any(|it| it.is_astray() || it.is_foreign());
        let member = |(key, mut places, made_with): (&Atom, Vec<Values<'a>>, usize)| {
            let lacking = records.iter().filter(|it| it.is_astray() || it.is_foreign());
            places.extend(lacking.filter(|it| !it.is_given(key)).map(|it| it.contents()));
            let holds = self.merged(&places, depth);
            // A key that is removed holds `undefined`, as far as the analysis can tell.
            let is_optional = made_with < records.len()
                || holds.alternatives().iter().any(|it| it.is("undefined"));
            Slot { name: key.clone(), holds, is_optional }
        };
        Type::Record {
            members: by_key.into_iter().map(member).collect(),
            others: has_others.then(|| Type::any().into()),
        }
    }

    fn function(&mut self, thing: Thing<'a>, depth: usize) -> Type {
        let Some((id, _)) = thing.as_function() else { return Type::any_function() };
        let (spot, function) = self.survey.function(id);
        let mut parameter = |&variable: &VariableId| {
            let (name, declared) = (
                &self.survey.program.variables[variable].name,
                self.signatures.parameters.get(&variable).cloned(),
            );
            // Of a function that only this program calls, it says more what it is really passed.
            let passed = if thing.is_handed_out() || thing.is_astray() {
                Type::any()
            } else {
                self.merged(&[self.survey.variable(variable)], depth)
            };
            match declared {
                Some(declared) if passed.is("any") || passed.is("never") => declared,
                _ => Slot::new(name, if passed.is("never") { Type::any() } else { passed }),
            }
        };
        let parameters = Some(function.parameters.iter().map(&mut parameter).collect());
        let body: Vec<_> = spot.children().map(Spot::values).collect();
        let result = match (self.signatures.results.get(&id).cloned(), function.waits) {
            (Some(declared), true) => Type::promise(declared),
            (Some(declared), false) => declared,
            (None, true) => promised(self.merged(&body, depth)),
            (None, false) => self.merged(&body, depth),
        };
        Type::Function { parameters, result: result.into() }
    }
}

/// A promise takes on the value of whatever has a `then`.
fn promised(value: Type) -> Type {
    let may_have_then = |it: &Type| {
        let Type::Record { members, others } = it else { return false };
        let then = members.iter().find(|it| it.name == "then").map(|it| &it.holds);
        then.or(others.as_deref()).is_some_and(|it| kinds_of(it).may_be(Types::FUNCTION))
    };
    Type::promise(if value.alternatives().iter().any(may_have_then) { Type::any() } else { value })
}

fn primitives(kinds: Types) -> Type {
    let kinds_here = kinds & Types::PRIMITIVE;
    // `false` beside something else stands for nothing, as in `string | false`.
    let stands_for_nothing = kinds & Types::BOOLEAN == Types::FALSE && kinds != Types::FALSE;
    Type::union(kinds_here.names().map(|name| {
        Type::named(if name == "boolean" && stands_for_nothing { "false" } else { name })
    }))
}

fn any_of(kind: Types) -> Type {
    match kind {
        Types::ARRAY => Type::array(Type::any()),
        Types::OBJECT => Type::dictionary(Type::any()),
        _ => Type::any_function(),
    }
}

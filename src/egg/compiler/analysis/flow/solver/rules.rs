//! What each rule does with the types, the objects and the unknown values that reach its cell.

use smallvec::SmallVec;

use super::{Call, CallId, Cell, Name, Object, Origin, Solver};
use crate::egg::compiler::analysis::flow::library::apply_indirectly;
use crate::egg::compiler::ir::Types;

/// What to do with the values that reach a cell.
#[derive(Debug, Clone, Copy)]
pub enum Rule {
    /// The values of these types go on to another cell.
    FlowTo(Cell, Types),
    Escape(Origin),
    /// The values go to code that keeps to their types.
    HandOut,
    /// The values are called.
    Call(CallId),
    /// The values are handlers, which get both of these if they have two parameters.
    Handle {
        message: Cell,
        thrown: Cell,
        result: Cell,
    },
    /// The values are called as a member of this cell's, which JavaScript's functions can see.
    This(Cell),
    /// The values' items are read; with an `index`, only that one.
    Load {
        index: Option<u8>,
        result: Cell,
    },
    /// `value` becomes an item of each array.
    Store {
        value: Cell,
    },
    /// The last item of each array is taken away.
    Shorten,
    /// A member of each value is read. Without a `key`, it may be any.
    Get {
        key: Option<Name>,
        result: Cell,
    },
    Put {
        key: Option<Name>,
        value: Cell,
    },
    /// The values are operands. Only `+` `joins` strings.
    Arithmetic {
        joins: bool,
        other: Cell,
        result: Cell,
    },
    Length {
        result: Cell,
    },
    /// If a value has one of these types, `then` reaches `result`.
    When {
        types: Types,
        then: Cell,
        result: Cell,
    },
    /// The values are keys of `element`, where `"length"` gives a number.
    Key {
        result: Cell,
    },
}

impl Solver {
    pub(super) fn apply_to_types(&mut self, rule: Rule, types: Types) {
        let when = |condition, types| if condition { types } else { Types::NONE };
        let (result, types) = match rule {
            Rule::FlowTo(to, kept) => return self.widen(to, types & kept, Origin::Nobody),
            Rule::Load { index, result } => {
                let may_miss = index.is_some() && !types.is(Types::ANY_LIST | Types::UNDEFINED);
                (result, types & Types::STRING | when(may_miss, Types::UNDEFINED))
            }
            Rule::Key { result } => (result, when(!types.is(Types::NUMERIC), Types::NUMBER)),
            Rule::Length { result } => {
                let has_none = types.may_be(Types::NUMBER | Types::BOOLEAN | Types::OBJECT);
                (result, Types::NUMBER | when(has_none, Types::UNDEFINED))
            }
            Rule::Arithmetic { joins, other, result } => {
                let both = [types, self.cells[other.0 as usize].types];
                // JavaScript can give an object a `valueOf`, which may give a big integer.
                let is_foreign = |it: Types| self.is_open && !it.is(Types::PRIMITIVE);
                let is_numeric = |it: Types| it.may_be(Types::NUMERIC) || is_foreign(it);
                let number = when(!joins || both.into_iter().all(is_numeric), Types::NUMBER);
                let text = when(joins && !types.is(Types::NUMERIC | Types::EXOTIC), Types::STRING);
                (result, number | text | when(both.into_iter().all(is_foreign), Types::EXOTIC))
            }
            Rule::Get { key, result } => {
                return self.flow(self.member_of_others(types, key), result);
            }
            Rule::When { types: wanted, then, result } if types.may_be(wanted) => {
                return self.flow(then, result);
            }
            Rule::Escape(_)
            | Rule::HandOut
            | Rule::When { .. }
            | Rule::Call(_)
            | Rule::Handle { .. }
            | Rule::This(_)
            | Rule::Store { .. }
            | Rule::Shorten
            | Rule::Put { .. } => return,
        };
        self.start(result, types, Origin::Nobody);
    }

    pub(super) fn apply_to_object(&mut self, rule: Rule, object: u32) {
        match (rule, &self.objects[object as usize]) {
            (Rule::FlowTo(to, kept), it) if kept.may_be(it.types()) => self.add_object(to, object),
            (Rule::Escape(to), _) => self.escape_object(object, to),
            (Rule::HandOut, _) => self.hand_out_object(object),
            (Rule::Load { index, result }, Object::Array { items, fields, .. }) => {
                let field = index.and_then(|index| fields.get(usize::from(index))).copied();
                self.flow(field.unwrap_or(*items), result);
                if index.is_some() && field.is_none() {
                    self.flow(Cell::of(Types::UNDEFINED), result);
                }
            }
            (Rule::Store { value }, array @ Object::Array { .. }) => {
                array.inputs().into_iter().for_each(|input| self.flow(value, input));
            }
            (Rule::Shorten, Object::Array { items, fields, .. }) => {
                // A field then reads as `undefined`. The fields of pooled arrays follow the pool's items.
                let of_pool = self.pools.contains(&object).then_some(*items);
                let emptied: Vec<_> = fields.iter().copied().chain(of_pool).collect();
                emptied.into_iter().for_each(|it| self.flow(Cell::of(Types::UNDEFINED), it));
            }
            (
                Rule::Put { key, value },
                Object::Array { .. } | Object::Function { .. } | Object::Builtin(_),
            ) if self.imports_javascript => {
                self.escape_object(object, Origin::Host);
                self.apply_to_unknown(Rule::Put { key, value }, Origin::Host);
            }
            (
                Rule::Get { key: Some(key), result },
                Object::Function { .. } | Object::Builtin(_),
            ) if key.is_of_list() && self.imports_javascript => {
                // JavaScript may have given it such a member.
                self.escape_object(object, Origin::Host);
                self.flow(Cell::HOST, result);
            }
            (Rule::Get { key, .. }, Object::Array { .. } | Object::Function { .. })
                if self.imports_javascript && !key.is_some_and(Name::is_of_list) =>
            {
                self.escape_object(object, Origin::Host);
            }
            (
                Rule::Get { key: Some(key), result },
                Object::Array { .. } | Object::Function { .. } | Object::Builtin(_),
            ) if self.is_open && !self.imports_javascript && !key.is_of_list() => {
                let added = self.added_members(object);
                self.flow(added, result);
            }
            (Rule::Get { key: Some(key), result }, Object::Array { .. })
                if key.small_index().is_some() =>
            {
                self.apply_to_object(Rule::Load { index: key.small_index(), result }, object);
            }
            (Rule::Get { key, result }, &Object::Array { items, .. })
                if key.is_none_or(|key| key.is_of_list() && key != Name::LENGTH) =>
            {
                self.flow(items, result);
            }
            (Rule::Get { key, result }, Object::Record(_)) => self.read_member(object, key, result),
            (Rule::Load { result, .. } | Rule::Length { result }, Object::Record(record)) => {
                self.flow(record.values, result);
            }
            (Rule::Put { key, value }, Object::Record(_)) => self.write_member(object, key, value),
            (
                Rule::Handle { message, thrown, result },
                Object::Function { parameters, result: given, .. },
            ) if let [first, second] = **parameters => {
                let flows = [(message, first), (thrown, second), (*given, result)];
                flows.into_iter().for_each(|(from, to)| self.flow(from, to));
            }
            (Rule::Call(call), &Object::Builtin(builtin)) => {
                let Call { args, result, .. } = &self.calls[call.0 as usize];
                let (args, result) = (args.clone(), *result);
                let value = apply_indirectly(self, builtin, &args);
                self.flow(value, result);
            }
            (Rule::Call(call), Object::Function { parameters, result, .. }) => {
                let call = &self.calls[call.0 as usize];
                if call.args.len() == parameters.len() {
                    let passed = call.args.iter().copied().zip(parameters.iter().copied());
                    let flows: SmallVec<[_; 8]> = passed.chain([(*result, call.result)]).collect();
                    flows.into_iter().for_each(|(from, to)| self.flow(from, to));
                }
            }
            _ => {}
        }
    }

    pub(super) fn apply_to_unknown(&mut self, rule: Rule, origin: Origin) {
        match rule {
            Rule::FlowTo(to, kept) if !kept.is(Types::PRIMITIVE) => {
                self.widen(to, Types::NONE, origin);
            }
            // The `length` of a JavaScript object can be anything.
            Rule::Load { result, .. } | Rule::Length { result } | Rule::Get { result, .. } => {
                self.flow(origin.cell(), result);
            }
            Rule::Put { key, value } => {
                self.foreign_stores.push((key, value));
                self.escape(value, origin);
            }
            Rule::Store { value } | Rule::This(value) | Rule::Handle { thrown: value, .. } => {
                self.escape(value, origin);
            }
            Rule::Call(call) => {
                let Call { args, result, .. } = &self.calls[call.0 as usize];
                let (args, result) = (args.clone(), *result);
                args.into_iter().for_each(|arg| self.escape(arg, origin));
                self.flow(origin.cell(), result);
            }
            Rule::FlowTo(..)
            | Rule::Escape(_)
            | Rule::HandOut
            | Rule::Shorten
            | Rule::When { .. }
            | Rule::Arithmetic { .. }
            | Rule::Key { .. } => {}
        }
    }
}

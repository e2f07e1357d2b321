//! Objects: a literal, `p.x` or `p.x = 1` where that means the same as the helper.

use super::{Attempt, Lowering};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{is_inherited, kinds_with_member};
use crate::egg::compiler::ir::{Effects, Expr, ExprKind, Literal, Proof, Types};
use crate::js::block::Operands;
use crate::js::{self, Atom, BinaryOp, Site, expr};
use crate::values::number_to_text;

impl Lowering {
    /// Gives `args` back if the helper is needed.
    pub(super) fn object_operation(
        &mut self,
        builtin: Builtin,
        args: Vec<Expr>,
        site: Site,
    ) -> Attempt<js::Expr> {
        match (builtin, &*args) {
            (Builtin::Get | Builtin::Has, [holder, key]) | (Builtin::Put, [holder, key, _])
                if self.is_dictionary(holder.proof)
                    && fits_dictionary(builtin, holder, key, args.get(2)) =>
            {
                Ok(self.dictionary_entry(builtin, args, site))
            }
            // V8 is several times as fast at `in` as at `hasOwn`, with a number or a written key.
            (Builtin::Has, [holder, key])
                if (key.types.is(Types::NUMBER) || is_own_name(key))
                    && self.may_swap(holder, key) =>
            {
                let types = holder.types;
                let mut values = self.operands(Operands::default(), args);
                let (key, holder) = (values.remove(1), values.remove(0));
                Ok(expr::binary(key, BinaryOp::In, holder_for_has(holder, types, site), site))
            }
            // A literal has no place for a stop at a key.
            (Builtin::Object, _)
                if self.debugging.is_none()
                    && let Some(keys) = literal_keys(&args) =>
            {
                let needs_text = args
                    .iter()
                    .step_by(2)
                    .any(|key| key.names_conversion() && !key.has(Proof::NeverMadeText));
                let values = self
                    .operands(Operands::default(), args.into_iter().skip(1).step_by(2).collect());
                let record = expr::record(keys.iter().map(Atom::as_str).zip(values), site);
                Ok(if needs_text { expr::invoke("$keepText", [record], site) } else { record })
            }
            (Builtin::Get, [holder, key]) | (Builtin::Put, [holder, key, _])
                if self.is_direct(builtin, holder.types, key) =>
            {
                Ok(access(self.operands(Operands::default(), args), site))
            }
            (Builtin::Get | Builtin::Has, [holder, _]) | (Builtin::Put, [holder, _, _])
                if holder.types.is(Types::OWN_OBJECT) =>
            {
                Ok(self.own_member(builtin, args, site))
            }
            // `$members(p).name`, not `$get(p, "name")`. V8 speeds up each read by remembering which kind of
            // object it has met there, and a read inside a helper meets every kind.
            (Builtin::Get, [_, key]) | (Builtin::Put, [_, key, _])
                if !self.imports_javascript
                    && (is_own_name(key) && key.as_index().is_none() && !is_length(key)
                        || key.types.is(Types::NUMBER)) =>
            {
                let helper = if builtin == Builtin::Get { "$members" } else { "$target" };
                let mut values = self.operands(Operands::default(), args);
                values[0] = expr::invoke(helper, [std::mem::take(&mut values[0])], site);
                Ok(access(values, site))
            }
            _ => Err(args),
        }
    }

    /// Boa has its own way with the objects that get computed keys.
    pub(super) fn is_dictionary(&self, proof: Option<Proof>) -> bool {
        proof == Some(Proof::Dictionary) && !self.layout.for_boa
    }

    pub(super) fn dictionary(&mut self, args: Vec<Expr>, site: Site) -> js::Expr {
        let keys = literal_keys(&args).expect("a dictionary's keys are written out");
        if keys.is_empty() {
            return expr::method(expr::ident("Object"), "create", [expr::null()], site);
        }
        let values =
            self.operands(Operands::default(), args.into_iter().skip(1).step_by(2).collect());
        expr::without_prototype(expr::record(keys.iter().map(Atom::as_str).zip(values), site))
    }

    /// `table[key]`, `table[key] = value` or `key in table`.
    fn dictionary_entry(&mut self, builtin: Builtin, args: Vec<Expr>, site: Site) -> js::Expr {
        // V8 is slow at `in` with a string that has just been made.
        let is_in = self.may_swap(&args[0], &args[1]) && !is_made_here(&args[1]);
        let mut values = self.holder_and_checked_key(builtin, args, site);
        match builtin {
            Builtin::Has if is_in => {
                expr::binary(values.remove(1), BinaryOp::In, values.remove(0), site)
            }
            Builtin::Has => expr::method(expr::ident("Object"), "hasOwn", values, site),
            _ => access(values, site),
        }
    }

    /// Whether the key may be evaluated before its holder, as `in` does.
    fn may_swap(&self, holder: &Expr, key: &Expr) -> bool {
        let is_steady = |it: &Expr, other: &Expr| {
            it.children().is_empty()
                && it.effects() == Effects::None
                && (self.is_fixed(it) || other.effects() < Effects::Writes)
        };
        is_steady(holder, key) || is_steady(key, holder)
    }

    fn holder_and_checked_key(
        &mut self,
        builtin: Builtin,
        args: Vec<Expr>,
        site: Site,
    ) -> Vec<js::Expr> {
        let needs_check = !is_key(&args[1]);
        let mut values = self.operands(Operands::default(), args);
        if needs_check {
            let checked = [expr::string(builtin.row().name), std::mem::take(&mut values[1])];
            values[1] = expr::invoke("$key", checked, site);
        }
        values
    }

    /// For an object that Egg made, and any key.
    fn own_member(&mut self, builtin: Builtin, args: Vec<Expr>, site: Site) -> js::Expr {
        if !may_check_key_first(&args[1], args.get(2)) {
            let store =
                if self.is_dictionary(args[0].proof) { "$setEntry" } else { "$checkedStore" };
            return expr::invoke(store, self.operands(Operands::default(), args), site);
        }
        let is_never_text = matches!(args[0].proof, Some(Proof::NeverMadeText | Proof::Dictionary));
        let store = if is_never_text { "$setMember" } else { "$store" };
        let values = self.holder_and_checked_key(builtin, args, site);
        match builtin {
            Builtin::Has => expr::method(expr::ident("Object"), "hasOwn", values, site),
            Builtin::Get => expr::invoke("$member", values, site),
            _ => expr::invoke(store, values, site),
        }
    }

    /// Whether JavaScript's own `holder[key]` finds just what Egg's would.
    pub fn is_direct(&self, builtin: Builtin, holder: Types, key: &Expr) -> bool {
        let is_own_name = is_own_name(key) || key.has(Proof::KeyIsPresent);
        let is_item = key.types.is(Types::NUMBER) || is_length(key) || key.as_index().is_some();
        let objects = Types::ANY_OBJECT | Types::UNDEFINED;
        match builtin {
            Builtin::Put if self.imports_javascript => {
                let is_path = matches!(key.kind, ExprKind::Literal(Literal::Key(_)));
                let has_members = holder.is(objects | Types::ANY_LIST | Types::FUNCTION);
                (is_item || is_own_name) && (is_path || has_members)
            }
            _ if self.imports_javascript => is_item || is_own_name,
            // `"egg".next` is `undefined` in JavaScript as in Egg, but `"egg".trim` would lead to the host.
            Builtin::Get => {
                let may_find_more =
                    || key.as_text().is_some_and(|it| holder.may_be(kinds_with_member(it)));
                is_item || is_own_name && (holder.is(objects) || !may_find_more())
            }
            _ => (is_item || is_own_name) && holder.is(objects),
        }
    }
}

fn is_key(key: &Expr) -> bool {
    key.types.is(Types::SUM) || key.has(Proof::KeyIsChecked)
}

/// `p[$key("put", k)] = value` checks the key before it evaluates the value. If both can fail, that
/// would give the wrong error.
fn may_check_key_first(key: &Expr, value: Option<&Expr>) -> bool {
    is_key(key) || value.is_none_or(Expr::cannot_fail)
}

/// `has` of `undefined` fails in Egg's words, and the other two in JavaScript's.
fn fits_dictionary(builtin: Builtin, holder: &Expr, key: &Expr, value: Option<&Expr>) -> bool {
    may_check_key_first(key, value)
        && !(builtin == Builtin::Has && holder.types.may_be(Types::UNDEFINED))
}

fn is_made_here(key: &Expr) -> bool {
    key.types.is(Types::STRING) && !key.children().is_empty()
}

fn is_own_name(key: &Expr) -> bool {
    key.as_text().is_some_and(|name| !is_inherited(name))
}

fn is_length(key: &Expr) -> bool {
    key.as_text().is_some_and(|name| name == "length")
}

/// From a holder, a key and perhaps a new value.
pub fn access(mut values: Vec<js::Expr>, site: Site) -> js::Expr {
    let (holder, key) = (values.remove(0), values.remove(0));
    let member = match key.as_lit().and_then(|it| it.as_str()?.value.as_str()) {
        Some(name) => expr::property(holder, name, site),
        None => expr::subscript(holder, key, site),
    };
    values.into_iter().fold(member, |member, value| expr::assign(member, value, site))
}

fn literal_keys(args: &[Expr]) -> Option<Vec<Atom>> {
    let key = |pair: &[Expr]| match pair {
        [key, _] if let ExprKind::Literal(Literal::Number(number)) = key.kind => {
            Some(number_to_text(number).into())
        }
        [key, _] => key.as_text().cloned(),
        _ => None,
    };
    args.chunks(2).map(key).collect()
}

/// The holder, with as much of a check as its types need.
fn holder_for_has(holder: js::Expr, types: Types, site: Site) -> js::Expr {
    let checked = |it| expr::invoke("$holder", [expr::string("has"), it], site);
    if types.is(Types::OWN_OBJECT) {
        holder
    } else if types.is(Types::OWN_OBJECT | Types::UNDEFINED) {
        expr::binary(holder, BinaryOp::NullishCoalescing, checked(expr::undefined()), site)
    } else {
        checked(holder)
    }
}

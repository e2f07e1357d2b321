//! Built-ins: JavaScript's own operation where the types allow, and a helper otherwise.

use smallvec::SmallVec;

use super::errors::Raising;
use super::{Attempt, Destination, Lowering};
use crate::egg::builtins::{Builtin, Plain};
use crate::egg::compiler::ir::{Effects, Expr, Literal, Proof, Types, own_effects};
use crate::js::block::Operands;
use crate::js::{self, Site, UnaryOp, expr, stmt};

impl Lowering {
    pub(super) fn primitive(
        &mut self,
        builtin: Builtin,
        mut args: Vec<Expr>,
        site: Site,
    ) -> js::Expr {
        if builtin == Builtin::Not && args.len() == 1 {
            return expr::not(self.condition(args.remove(0)));
        }
        let args = match self.in_its_own_way(builtin, args, site) {
            // Egg's `forEach` gives `false`, and JavaScript's `undefined`.
            Ok(value) if builtin == Builtin::ForEach => {
                self.block.push(stmt::evaluate(value));
                return expr::boolean(false);
            }
            Ok(value) => return value,
            Err(args) => args,
        };
        let is_ordered = args.first().is_some_and(|it| it.has(Proof::Ordered));
        let (values, types) = self.arguments(builtin, args);
        let value = self.operation(builtin, values, &types, site);
        if is_ordered { expr::ordered(value) } else { value }
    }

    pub(super) fn primitive_statement(&mut self, builtin: Builtin, args: Vec<Expr>, site: Site) {
        if own_effects(builtin, &args) == Effects::None {
            return args.into_iter().for_each(|arg| self.lower(arg, Destination::Discard));
        }
        let args = match self.dialect.statement(self, builtin, args, site) {
            Ok(statement) => return self.block.push(statement),
            Err(args) => args,
        };
        let args = match self.in_its_own_way(builtin, args, site) {
            Ok(value) => return self.block.push(stmt::evaluate(expr::anywhere(value))),
            Err(args) => args,
        };
        let stores_in_place = builtin == Builtin::SetElement && may_check_index_first(&args);
        let (mut values, types) = self.arguments(builtin, args);
        let statement = match builtin {
            Builtin::Print => {
                let shown = printable(values.remove(0), types[0], site);
                stmt::evaluate(expr::method(expr::ident("console"), "log", [shown], site))
            }
            // V8 is slower to store from inside a helper.
            Builtin::SetElement if stores_in_place && values[0].is_ident() => {
                let slot = expr::invoke("$slot", values[..2].to_vec(), site);
                stmt::assign(expr::subscript(values.remove(0), slot, site), values.remove(1), site)
            }
            _ => stmt::evaluate(self.operation(builtin, values, &types, site)),
        };
        self.block.push(statement);
    }

    /// For the built-ins that look at how their arguments are written. Gives `args` back otherwise.
    fn in_its_own_way(
        &mut self,
        builtin: Builtin,
        args: Vec<Expr>,
        site: Site,
    ) -> Attempt<js::Expr> {
        if builtin == Builtin::New
            && args.first().is_some_and(|class| class.has(Proof::ClassOfHost))
        {
            let mut values = self.operands(Operands::default(), args);
            return Ok(expr::construct(values.remove(0), values, site));
        }
        (self.dialect.value(self, builtin, args, site))
            .or_else(|args| self.object_operation(builtin, args, site))
            .or_else(|args| self.array_method(builtin, args, site))
            .or_else(|args| self.template(builtin, args, site))
            .or_else(|args| match self.debugging {
                None => self.comparison(builtin, args, site),
                // It would skip the stop at a literal.
                Some(_) => Err(args),
            })
    }

    /// As many arguments as the built-in looks at, with their types.
    pub fn arguments(
        &mut self,
        builtin: Builtin,
        mut args: Vec<Expr>,
    ) -> (Vec<js::Expr>, SmallVec<[Types; 4]>) {
        let arity = &builtin.row().arity;
        let extra = args.split_off(args.len().min(*arity.end()));
        let mut types: SmallVec<[Types; 4]> = args.iter().map(|arg| arg.types).collect();
        // Extra arguments still run, after the others.
        if let Some(span) = extra.first().map(|first| first.span) {
            let effects = extra.into_iter().chain([Expr::literal(Literal::Undefined, span)]);
            args.push(Expr::sequence(effects.collect(), span));
        }
        let mut values = self.operands(Operands::default(), args);
        values.truncate(types.len());
        while values.len() < *arity.start() {
            values.push(expr::undefined());
            types.push(Types::UNDEFINED);
        }
        (values, types)
    }

    pub fn operation(
        &self,
        builtin: Builtin,
        mut values: Vec<js::Expr>,
        types: &[Types],
        site: Site,
    ) -> js::Expr {
        match builtin {
            Builtin::Array => expr::array(values, site),
            Builtin::Length => expr::property(values.remove(0), "length", site),
            Builtin::Print if !shows_function(types[0]) => expr::invoke("$log", values, site),
            Builtin::Element if types[1].is(self.plain_indexes(types[0])) => {
                expr::subscript(values.remove(0), values.remove(0), site)
            }
            Builtin::Element
                if is_likely_number(types[1]) && values.iter().all(expr::is_atomic) =>
            {
                let direct = expr::subscript(values[0].clone(), values[1].clone(), site);
                let is_number = expr::has_type(values[1].clone(), "number");
                expr::conditional(is_number, direct, expr::invoke("$element", values, site), site)
            }
            Builtin::TypeOf if !types[0].may_be(Types::ARRAY) => {
                expr::unary(UnaryOp::TypeOf, values.remove(0))
            }
            _ => {
                let plain = if builtin.row().accepts(types) {
                    plain_call(builtin, values, site)
                } else {
                    Err(values)
                };
                plain.or_else(|values| extreme(builtin, values, site)).unwrap_or_else(|values| {
                    let helper = match builtin {
                        Builtin::Error
                            if types[0].is(Types::STRING)
                                && self.raising == Raising::OtherValues =>
                        {
                            "$error"
                        }
                        _ => self.helper(builtin),
                    };
                    expr::invoke(helper, values, site)
                })
            }
        }
    }

    /// The types of key for which `element(a, key)` is `a[key]`. With `true` both give `undefined`,
    /// unless `a` is an object that has a member called "true".
    fn plain_indexes(&self, holder: Types) -> Types {
        let objects = if self.has_objects { Types::OBJECT } else { Types::NONE };
        if holder.may_be(objects | Types::SHARED) { Types::NUMBER } else { Types::NUMERIC }
    }
}

/// JavaScript's own spelling, for arguments that are sure to be right. Gives them back if there is none.
pub(super) fn plain_call(
    builtin: Builtin,
    mut values: Vec<js::Expr>,
    site: Site,
) -> Result<js::Expr, Vec<js::Expr>> {
    Ok(match builtin.row().plain {
        Plain::Operator(operator) => {
            expr::binary(values.remove(0), operator, values.remove(0), site)
        }
        Plain::Method(name) => expr::method(values.remove(0), name, values, site),
        Plain::Static(global) => {
            expr::method(expr::ident(global), builtin.row().name, values, site)
        }
        Plain::Call(name) => expr::invoke(name, values, site),
        Plain::Special => return Err(values),
    })
}

/// `$maxOfTwo($maxOfTwo(a, b), c)`, which checks `a` before it has `c`. So that must be a name or a literal.
fn extreme(builtin: Builtin, values: Vec<js::Expr>, site: Site) -> Result<js::Expr, Vec<js::Expr>> {
    let is_simple = |later: &[js::Expr]| later.len() <= 2 && later.iter().all(expr::is_atomic);
    let Some(helper) = helper_for_two(builtin).filter(|_| values.get(2..).is_some_and(is_simple))
    else {
        return Err(values);
    };
    Ok(values.into_iter().reduce(|a, b| expr::invoke(helper, [a, b], site)).unwrap_or_default())
}

/// A faster helper for exactly two arguments, where the usual one takes any number.
pub(super) fn helper_for_two(builtin: Builtin) -> Option<&'static str> {
    match builtin {
        Builtin::Min => Some("$minOfTwo"),
        Builtin::Max => Some("$maxOfTwo"),
        _ => None,
    }
}

/// Whether `items[$slot(items, i)] = value` will do, which checks the index before it has the value.
/// In `setElement(items, -1, floor("a"))`, it is `floor` that must fail.
fn may_check_index_first(args: &[Expr]) -> bool {
    let [items, index, value] = args else { return false };
    items.types.is(Types::ANY_LIST)
        && index.types.is(Types::NUMBER)
        && value.cannot_fail()
        && !any_writes(args)
}

pub fn any_writes(args: &[Expr]) -> bool {
    args.iter().any(|arg| arg.effects() >= Effects::Writes)
}

/// Node would print a function's name, which Egg's functions do not have.
fn printable(value: js::Expr, types: Types, site: Site) -> js::Expr {
    if shows_function(types) { expr::invoke("$anonymous", [value], site) } else { value }
}

fn shows_function(types: Types) -> bool {
    types.may_be(Types::FUNCTION | Types::HOLDS_FUNCTION)
}

fn is_likely_number(types: Types) -> bool {
    types.may_be(Types::NUMBER) && !Types::ANY_OF_EGG.is(types)
}

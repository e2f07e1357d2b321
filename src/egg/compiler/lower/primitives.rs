//! Built-ins: JavaScript's own operation where the types allow, and a helper otherwise.

use smallvec::SmallVec;

use super::{Destination, Lowering};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::for_boa::conversions::{doubtful_operands, guarded};
use crate::egg::compiler::ir::{
    Effects, Expr, ExprKind, Literal, Proof, Types, may_throw, own_effects, passes_checks,
};
use crate::js::block::Operands;
use crate::js::{self, BinaryOp, Site, UnaryOp, expr, stmt};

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
            // JavaScript's gives `undefined`.
            Ok(value) if builtin == Builtin::ForEach => {
                self.block.push(stmt::evaluate(value));
                return expr::boolean(false);
            }
            Ok(value) => return value,
            Err(args) => args,
        };
        if let (Builtin::Floor, [number], true) = (builtin, &*args, self.layout.for_boa)
            && number.types.is(Types::NUMBER)
            && let Some(spare) = self.spare_temporaries.checked_sub(1)
        {
            self.spare_temporaries = spare;
            return floor_without_call(&self.shared(args)[0], site);
        }
        let doubtful = self.layout.for_boa.then(|| doubtful_operands(builtin, &args));
        let (values, types) = self.arguments(builtin, args);
        match doubtful.filter(|it| it.contains(&true)).zip(binary_operator(builtin)) {
            Some((doubtful, operator)) => {
                guarded(builtin.row().helper, operator, values, doubtful, site)
            }
            None => self.operation(builtin, values, &types, site),
        }
    }

    pub(super) fn primitive_statement(&mut self, builtin: Builtin, args: Vec<Expr>, site: Site) {
        if own_effects(builtin, &args) == Effects::None {
            return args.into_iter().for_each(|arg| self.lower(arg, Destination::Discard));
        }
        let args = match self.in_its_own_way(builtin, args, site) {
            Ok(value) => return self.block.push(stmt::evaluate(expr::anywhere(value))),
            Err(args) => args,
        };
        let args_write = args.iter().any(|arg| arg.effects() >= Effects::Writes);
        let stores_in_place = builtin == Builtin::SetElement
            && !self.layout.for_boa
            && !args_write
            && may_check_index_first(&args);
        let (mut values, types) = self.arguments(builtin, args);
        let temporaries = values.iter().filter(|value| !expr::is_atomic(value)).count();
        let statement = match builtin {
            Builtin::Print => {
                let shown = printable(values.remove(0), types[0], site);
                stmt::evaluate(expr::method(expr::ident("console"), "log", [shown], site))
            }
            Builtin::SetElement
                if self.layout.for_boa
                    && is_array_access(&types)
                    && !args_write
                    && temporaries <= self.spare_temporaries =>
            {
                self.spare_temporaries -= temporaries;
                self.store(values, types[0], site)
            }
            // V8 is slower to store from inside a helper.
            Builtin::SetElement if stores_in_place && values[0].is_ident() => {
                let slot = expr::invoke("$slot", values[..2].to_vec(), site);
                stmt::assign(expr::subscript(values.remove(0), slot, site), values.remove(1), site)
            }
            // Boa is slow to call a method.
            Builtin::Push
                if self.layout.for_boa
                    && types[0].is(Types::ANY_LIST)
                    && values[0].is_ident()
                    && !args_write =>
            {
                let end = expr::property(values[0].clone(), "length", site);
                stmt::assign(expr::subscript(values.remove(0), end, site), values.remove(0), site)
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
    ) -> Result<js::Expr, Vec<Expr>> {
        if builtin == Builtin::New
            && args.first().is_some_and(|class| class.has(Proof::ClassOfHost))
        {
            let mut values = self.operands(Operands::default(), args);
            return Ok(expr::construct(values.remove(0), values, site));
        }
        self.object_operation(builtin, args, site)
            .or_else(|args| self.array_method(builtin, args, site))
            .or_else(|args| self.comparison(builtin, args, site))
    }

    /// As many arguments as the built-in looks at, with their types.
    fn arguments(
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

    fn operation(
        &self,
        builtin: Builtin,
        mut values: Vec<js::Expr>,
        types: &[Types],
        site: Site,
    ) -> js::Expr {
        if let Some(operator) = binary_operator(builtin) {
            // Boa is slow to find that two strings need no conversion.
            let is_strict = self.layout.for_boa
                && types.iter().all(|it| it.is(Types::STRING | Types::UNDEFINED));
            let operator = match operator {
                BinaryOp::EqEq if is_strict => BinaryOp::EqEqEq,
                BinaryOp::NotEq if is_strict => BinaryOp::NotEqEq,
                other => other,
            };
            return expr::binary(values.remove(0), operator, values.remove(0), site);
        }
        match builtin {
            Builtin::Array => expr::array(values, site),
            Builtin::Length | Builtin::Element
                if self.words_its_errors && types[0].may_be(Types::UNDEFINED) =>
            {
                read_or_refuse(builtin, values, types, site)
            }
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
            _ if passes_checks(builtin, types) => self.unchecked(builtin, values, site),
            Builtin::Min if values.len() == 2 => expr::invoke("$minOfTwo", values, site),
            Builtin::Max if values.len() == 2 => expr::invoke("$maxOfTwo", values, site),
            _ => expr::invoke(builtin.row().helper, values, site),
        }
    }

    /// What JavaScript has for a built-in whose arguments are sure to be right.
    fn unchecked(&self, builtin: Builtin, mut values: Vec<js::Expr>, site: Site) -> js::Expr {
        use Builtin as B;
        let name = builtin.row().name;
        match builtin {
            B::Floor | B::Abs | B::Sqrt | B::Min | B::Max | B::Round | B::Pow => {
                expr::method(expr::ident("Math"), name, values, site)
            }
            B::Push | B::Pop | B::IndexOf | B::Concat | B::Join | B::Split | B::Slice => {
                expr::method(values.remove(0), name, values, site)
            }
            B::CharCode => expr::method(values.remove(0), "charCodeAt", values, site),
            B::Keys => expr::method(expr::ident("Object"), name, values, site),
            B::Range => expr::invoke("$range", values, site),
            // Boa gets these two wrong.
            B::FromCharCode if !self.layout.for_boa => {
                expr::method(expr::ident("String"), name, values, site)
            }
            B::Number if !self.layout.for_boa => expr::invoke("Number", values, site),
            _ => expr::invoke(builtin.row().helper, values, site),
        }
    }

    /// The keys that `element` may use as they are. An object may have one called "true".
    fn plain_indexes(&self, holder: Types) -> Types {
        let objects = if self.has_objects { Types::OBJECT } else { Types::NONE };
        if holder.may_be(objects | Types::SHARED) { Types::NUMBER } else { Types::NUMERIC }
    }

    /// An item that is there proves the index good. The helper looks into every other case.
    fn store(&mut self, values: Vec<js::Expr>, array_types: Types, site: Site) -> js::Stmt {
        let values: Vec<_> = values.into_iter().map(|value| self.block.share(value)).collect();
        let item = expr::subscript(values[0].clone(), values[1].clone(), site);
        let old = if array_types.may_be(Types::UNDEFINED) {
            expr::optional(item.clone())
        } else {
            item.clone()
        };
        let exists = expr::binary(old, BinaryOp::NotEq, expr::null(), site);
        let replace = stmt::assign(item, values[2].clone(), site);
        let checked = stmt::evaluate(expr::invoke("$setElement", values, site));
        stmt::if_else(exists, vec![replace], vec![checked], site)
    }
}

/// Whether `items[$slot(items, i)] = value` will do, which checks the index before it has the value.
/// In `setElement(items, -1, floor("a"))`, it is `floor` that must fail.
fn may_check_index_first(args: &[Expr]) -> bool {
    let [items, index, value] = args else { return false };
    items.types.is(Types::ANY_LIST) && index.types.is(Types::NUMBER) && cannot_fail(value)
}

pub(super) fn cannot_fail(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Primitive(builtin, args) => {
            own_effects(*builtin, args) < Effects::Writes
                && !may_throw(*builtin, args)
                && args.iter().all(cannot_fail)
        }
        _ => value.effects() == Effects::None,
    }
}

fn floor_without_call(number: &js::Expr, site: Site) -> js::Expr {
    let with = |operator, other| expr::binary(number.clone(), operator, expr::number(other), site);
    let is_small = expr::binary(
        with(BinaryOp::Gt, 0.0),
        BinaryOp::LogicalAnd,
        with(BinaryOp::Lt, f64::from(i32::MAX)),
        site,
    );
    expr::conditional(
        is_small,
        with(BinaryOp::BitOr, 0.0),
        expr::invoke("$floor", [number.clone()], site),
        site,
    )
}

/// `(items ?? $cannotRead(i))[i]`, where that is simple.
fn read_or_refuse(
    builtin: Builtin,
    mut values: Vec<js::Expr>,
    types: &[Types],
    site: Site,
) -> js::Expr {
    let key = match values.get(1) {
        None => expr::string("length"),
        Some(key) if types[1].is(Types::NUMBER) && expr::is_atomic(key) => key.clone(),
        Some(_) => return expr::invoke(builtin.row().helper, values, site),
    };
    let refusal = expr::invoke("$cannotRead", [key.clone()], site);
    expr::subscript(
        expr::binary(values.remove(0), BinaryOp::NullishCoalescing, refusal, site),
        key,
        site,
    )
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

fn is_array_access(types: &[Types]) -> bool {
    types[0].is(Types::ANY_LIST | Types::UNDEFINED) && types[1].is(Types::NUMERIC)
}

pub(super) fn binary_operator(builtin: Builtin) -> Option<BinaryOp> {
    Some(match builtin {
        Builtin::Add => BinaryOp::Add,
        Builtin::Subtract => BinaryOp::Sub,
        Builtin::Multiply => BinaryOp::Mul,
        Builtin::Divide => BinaryOp::Div,
        Builtin::Remainder => BinaryOp::Mod,
        Builtin::Equal => BinaryOp::EqEq,
        Builtin::NotEqual => BinaryOp::NotEq,
        Builtin::Less => BinaryOp::Lt,
        Builtin::Greater => BinaryOp::Gt,
        Builtin::AtMost => BinaryOp::LtEq,
        Builtin::AtLeast => BinaryOp::GtEq,
        _ => return None,
    })
}

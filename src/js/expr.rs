//! Builders for expressions. swc prints no parentheses of its own, so these add them.

use swc_common::source_map::PURE_SP;
use swc_common::{BytePos, DUMMY_SP, EqIgnoreSpan, Spanned};
use swc_ecma_ast as ast;
use swc_ecma_visit::{Visit, VisitWith};

use super::site::Role;
use super::{Atom, BinaryOp, Expr, Site, Stmt, UnaryOp};

/// Node refuses a call or a function with more than 65,535 arguments.
const MAX_ARGUMENTS: usize = 65_000;

/// A helper, a global or a temporary.
pub fn ident(name: impl Into<Atom>) -> Expr {
    Expr::Ident(identifier(name))
}

/// A variable that the source names at `site`.
pub fn variable(name: Atom, site: Site) -> Expr {
    Expr::Ident(ast::Ident::new_no_ctxt(name, site.span(Role::Name)))
}

pub fn undefined() -> Expr {
    ident("undefined")
}

pub fn this() -> Expr {
    ast::ThisExpr { span: DUMMY_SP }.into()
}

pub fn null() -> Expr {
    ast::Null { span: DUMMY_SP }.into()
}

pub fn boolean(value: bool) -> Expr {
    ast::Bool { span: DUMMY_SP, value }.into()
}

pub fn number(value: f64) -> Expr {
    if value.is_nan() {
        ident("NaN")
    } else if value.is_sign_negative() {
        unary(UnaryOp::Minus, number(-value))
    } else if value.is_infinite() {
        ident("Infinity")
    } else {
        ast::Number { span: DUMMY_SP, value, raw: None }.into()
    }
}

/// A `BigInt`, from its bytes in two's complement with the lowest first.
pub fn big_integer(bytes: &[u8]) -> Expr {
    let literal = |value| {
        ast::Lit::BigInt(ast::BigInt { span: DUMMY_SP, value: Box::new(value), raw: None }).into()
    };
    match ast::BigIntValue::from_signed_bytes_le(bytes) {
        negative if negative < 0.into() => unary(UnaryOp::Minus, literal(-negative)),
        value => literal(value),
    }
}

pub fn string(value: &str) -> Expr {
    string_literal(value).into()
}

/// The parts as one text. Those that are strings are written out in it.
pub fn template(parts: Vec<Expr>, site: Site) -> Expr {
    let (mut texts, mut exprs) = (vec![String::new()], Vec::new());
    for part in parts {
        if let Some(text) = part.as_lit().and_then(|it| it.as_str()?.value.as_str()) {
            texts.last_mut().into_iter().for_each(|last| last.push_str(text));
        } else {
            exprs.push(part.into());
            texts.push(String::new());
        }
    }
    if exprs.is_empty() {
        return placed(string(&texts[0]), site);
    }
    let element = |text: &String| {
        let quoted = serde_json::json!(text).to_string();
        let escapes = [
            (r#"\""#, "\""),
            ("`", r"\`"),
            ("${", r"\${"),
            ("</", r"<\/"),
            ("<!", r"<\!"),
            ("\u{2028}", r"\u2028"),
            ("\u{2029}", r"\u2029"),
        ];
        let inner = quoted[1..quoted.len() - 1].to_owned();
        let raw = escapes.iter().fold(inner, |raw, (from, to)| raw.replace(from, to));
        ast::TplElement {
            span: DUMMY_SP,
            tail: false,
            cooked: Some(text.as_str().into()),
            raw: raw.into(),
        }
    };
    ast::Tpl { span: site.plain(), exprs, quasis: texts.iter().map(element).collect() }.into()
}

pub fn array(items: Vec<Expr>, site: Site) -> Expr {
    let elems = items.into_iter().map(|item| Some(item.into())).collect();
    ast::ArrayLit { span: site.plain(), elems }.into()
}

pub fn object<'a>(properties: impl IntoIterator<Item = (&'a str, Expr)>) -> Expr {
    let property = |(key, value): (&str, Expr)| {
        let key = match key {
            // Written plainly, it would set the prototype.
            "__proto__" => {
                ast::ComputedPropName { span: DUMMY_SP, expr: string(key).into() }.into()
            }
            _ if super::names::is_identifier(key) => ast::PropName::Ident(key.into()),
            _ => string_literal(key).into(),
        };
        ast::Prop::KeyValue(ast::KeyValueProp { key, value: value.into() }).into()
    };
    ast::ObjectLit { span: DUMMY_SP, props: properties.into_iter().map(property).collect() }.into()
}

/// `{ name: name }` as `{ name }`, and placed at `site`.
pub fn record<'a>(properties: impl IntoIterator<Item = (&'a str, Expr)>, site: Site) -> Expr {
    let mut record = object(properties).expect_object();
    for property in record.props.iter_mut().filter_map(ast::PropOrSpread::as_mut_prop) {
        if let ast::Prop::KeyValue(ast::KeyValueProp { key: ast::PropName::Ident(key), value }) =
            &**property
            && let Some(name) = value.as_ident().filter(|name| name.sym == key.sym)
        {
            **property = ast::Prop::Shorthand(name.clone());
        }
    }
    placed(record.into(), site)
}

/// Puts `__proto__: null` first in a [`record`].
pub fn without_prototype(mut record: Expr) -> Expr {
    let property =
        ast::KeyValueProp { key: ast::PropName::Ident("__proto__".into()), value: null().into() };
    if let Expr::Object(record) = &mut record {
        record.props.insert(0, ast::Prop::KeyValue(property).into());
    }
    record
}

pub fn unary(op: UnaryOp, operand: Expr) -> Expr {
    let arg = at_least(UNARY, operand, Site::NONE);
    ast::UnaryExpr { span: DUMMY_SP, op, arg }.into()
}

pub fn wait(promise: Expr, site: Site) -> Expr {
    ast::AwaitExpr { span: site.plain(), arg: at_least(UNARY, promise, site) }.into()
}

/// The negation of a boolean.
pub fn not(test: Expr) -> Expr {
    match test {
        Expr::Lit(ast::Lit::Bool(literal)) => boolean(!literal.value),
        Expr::Unary(negation) if negation.op == UnaryOp::Bang => unparenthesized(*negation.arg),
        Expr::Bin(comparison) if let Some(op) = opposite(&comparison) => {
            ast::BinExpr { op, ..comparison }.into()
        }
        other => unary(UnaryOp::Bang, other),
    }
}

/// Marks a comparison whose operands are never `NaN`. Only then is `<` the opposite of `>=`.
///
/// Both ends of a span are its site, and swc maps only a comparison's start. So the mark is a span with no end.
pub fn ordered(mut comparison: Expr) -> Expr {
    comparison.as_mut_bin().into_iter().for_each(|it| it.span.hi = BytePos::DUMMY);
    comparison
}

fn opposite(comparison: &ast::BinExpr) -> Option<BinaryOp> {
    use BinaryOp::{EqEq, EqEqEq, Gt, GtEq, Lt, LtEq, NotEq, NotEqEq};
    let pairs = [[EqEq, NotEq], [EqEqEq, NotEqEq], [Lt, GtEq], [Gt, LtEq]];
    let pairs = if comparison.span.hi == comparison.span.lo { &pairs[..2] } else { &pairs[..] };
    let pair = pairs.iter().find(|it| it.contains(&comparison.op))?;
    pair.iter().copied().find(|&it| it != comparison.op)
}

pub fn binary(left: Expr, op: BinaryOp, right: Expr, site: Site) -> Expr {
    let own = binary_precedence(op);
    let (left_needs, right_needs) = match op {
        // JavaScript forbids mixing `??` with `||`, and `**` with a prefix operator.
        BinaryOp::NullishCoalescing => (UNARY, UNARY),
        BinaryOp::Exp => (PRIMARY, PRIMARY),
        BinaryOp::LogicalAnd => (own, own),
        // `a || (b && c)` needs no parentheses either, but a linter would ask for them.
        BinaryOp::LogicalOr => {
            let needs =
                |it: &Expr| if it.as_bin().is_some_and(|it| it.op == op) { own } else { own + 2 };
            (needs(&left), needs(&right))
        }
        // `(a > b) == c` needs no parentheses, but is hard to read without.
        BinaryOp::EqEq | BinaryOp::NotEq | BinaryOp::EqEqEq | BinaryOp::NotEqEq => {
            (own + 2, own + 2)
        }
        _ => (own, own + 1),
    };
    let (left, right) = (at_least(left_needs, left, site), at_least(right_needs, right, site));
    ast::BinExpr { span: site.plain(), op, left, right }.into()
}

/// `typeof operand === name`.
pub fn has_type(operand: Expr, name: &str) -> Expr {
    binary(unary(UnaryOp::TypeOf, operand), BinaryOp::EqEqEq, string(name), Site::NONE)
}

pub fn conditional(test: Expr, then: Expr, otherwise: Expr, site: Site) -> Expr {
    let test = at_least(CONDITIONAL + 1, test, site);
    let cons = at_least(CONDITIONAL + 1, then, site);
    let alt = at_least(CONDITIONAL, otherwise, site);
    ast::CondExpr { span: site.plain(), test, cons, alt }.into()
}

pub fn call(mut callee: Expr, arguments: Vec<Expr>, site: Site) -> Expr {
    // V8 reports a call at the callee's last name, when it has one.
    match &mut callee {
        Expr::Ident(name) if Site::unpack(name.span.lo).0 != site => name.span = site.plain(),
        Expr::Member(ast::MemberExpr { prop: ast::MemberProp::Ident(name), .. }) => {
            name.span = site.plain();
        }
        _ => {}
    }
    let callee = ast::Callee::Expr(at_least(PRIMARY, callee, site));
    let args = if arguments.len() > MAX_ARGUMENTS {
        vec![ast::ExprOrSpread { spread: Some(DUMMY_SP), expr: array(arguments, site).into() }]
    } else {
        arguments.into_iter().map(Into::into).collect()
    };
    ast::CallExpr { span: site.span(Role::Call), callee, args, ..Default::default() }.into()
}

/// A call of a helper or a global function.
pub fn invoke(name: &str, arguments: impl Into<Vec<Expr>>, site: Site) -> Expr {
    call(ident(name), arguments.into(), site)
}

/// Marks a call as one that a bundler may drop when nothing uses its result.
pub fn pure(mut call: Expr) -> Expr {
    call.set_span(PURE_SP);
    call
}

pub fn method(object: Expr, name: &str, arguments: impl Into<Vec<Expr>>, site: Site) -> Expr {
    call(property(object, name, site), arguments.into(), site)
}

pub fn construct(class: Expr, arguments: Vec<Expr>, site: Site) -> Expr {
    // Parentheses keep a call inside `class` from being taken for the `new`'s own.
    let first = std::iter::successors(Some(&class), |it| Some(&it.as_member()?.obj)).last();
    let class = if first.is_some_and(Expr::is_ident) { class } else { parenthesized(class) };
    let (callee, args) = (class.into(), Some(arguments.into_iter().map(Into::into).collect()));
    ast::NewExpr { span: site.plain(), callee, args, ..Default::default() }.into()
}

/// The index of an array that a key stands for. `"7"` is one, and `"07"` is not.
pub fn as_index(key: &str) -> Option<u32> {
    key.parse().ok().filter(|index: &u32| index.to_string() == key)
}

/// `object.name`, or `object["name"]` or `object[0]` where it must be.
pub fn property(object: Expr, name: &str, site: Site) -> Expr {
    if !super::names::is_identifier(name) {
        let key = as_index(name).map_or_else(|| string(name), |index| number(index.into()));
        return subscript(object, key, site);
    }
    let prop = ast::MemberProp::Ident(ast::IdentName::new(name.into(), site.plain()));
    ast::MemberExpr { span: site.plain(), obj: at_least(PRIMARY, object, site), prop }.into()
}

pub fn subscript(object: Expr, key: Expr, site: Site) -> Expr {
    let prop = ast::ComputedPropName { span: site.plain(), expr: key.into() }.into();
    ast::MemberExpr { span: site.plain(), obj: at_least(PRIMARY, object, site), prop }.into()
}

/// Turns the `.` or `[` of a [`property`] or a [`subscript`] into `?.`.
pub fn optional(member: Expr) -> Expr {
    let Expr::Member(member) = member else { return member };
    let (span, base) = (member.span, Box::new(ast::OptChainBase::Member(member)));
    ast::OptChainExpr { span, optional: true, base }.into()
}

/// `target = value`, or `target += rest` and the like when `value` is `target + rest`.
pub fn assign(target: Expr, value: Expr, site: Site) -> Expr {
    let (op, target, right) = match value {
        Expr::Bin(operation)
            if let Some(op) = compound_operator(operation.op)
                && is_same_place(&target, &operation.left) =>
        {
            // It is the read of a member that can fail, so that keeps its site.
            let target = if target.is_member() { *operation.left } else { target };
            (op, target, unparenthesized(*operation.right))
        }
        value => (ast::AssignOp::Assign, target, value),
    };
    let left = match target {
        Expr::Member(member) => member.into(),
        // swc maps an assignment only through its parts, and a debugger stops at the first.
        other => {
            let name = if other.span().is_dummy() { placed(other, site) } else { other };
            ast::BindingIdent::from(name.expect_ident()).into()
        }
    };
    ast::AssignExpr { span: site.plain(), op, left, right: right.into() }.into()
}

/// Whether both are one variable, or one member of a variable.
fn is_same_place(target: &Expr, read: &Expr) -> bool {
    let is_simple = |it: &ast::MemberExpr| {
        it.obj.is_ident() && it.prop.as_computed().is_none_or(|key| is_atomic(&key.expr))
    };
    (target.is_ident() || target.as_member().is_some_and(is_simple)) && target.eq_ignore_span(read)
}

/// A left operand that Boa reads in time even if `right` assigns it: `[a][0] + (a = 5)`.
pub fn read_before(left: Expr, right: &Expr) -> Expr {
    struct Search<'a>(&'a Atom, bool);

    impl Visit for Search<'_> {
        fn visit_binding_ident(&mut self, target: &ast::BindingIdent) {
            self.1 |= target.sym == *self.0;
        }
    }

    let is_assigned = |name: &ast::Ident| {
        let mut search = Search(&name.sym, false);
        right.visit_with(&mut search);
        search.1
    };
    match &left {
        Expr::Ident(name) if is_assigned(name) => {
            subscript(array(vec![left], Site::NONE), number(0.0), Site::NONE)
        }
        _ => left,
    }
}

/// `(first, value)`.
pub fn after(first: Expr, value: Expr) -> Expr {
    parenthesized(ast::SeqExpr { span: DUMMY_SP, exprs: vec![first.into(), value.into()] }.into())
}

/// Keeps a function from being read as a declaration, and an object as a block.
pub fn anywhere(expr: Expr) -> Expr {
    if expr.is_fn_expr() || expr.is_object() { parenthesized(expr) } else { expr }
}

pub(super) fn parenthesized(expr: Expr) -> Expr {
    ast::ParenExpr { span: DUMMY_SP, expr: expr.into() }.into()
}

/// `target++` or `target--`.
pub fn step(target: Expr, upwards: bool, site: Site) -> Expr {
    let op = if upwards { ast::UpdateOp::PlusPlus } else { ast::UpdateOp::MinusMinus };
    ast::UpdateExpr { span: site.plain(), op, prefix: false, arg: target.into() }.into()
}

/// An arrow function, with an expression for its body if `body` only returns.
pub fn arrow(parameters: Vec<Atom>, mut body: Vec<Stmt>, site: Site) -> Expr {
    let body = match body.as_mut_slice() {
        [Stmt::Return(ast::ReturnStmt { arg: arg @ Some(_), .. })] => {
            let value = arg.take().unwrap_or_default();
            ast::ArrowFunctionBody::Expr(if value.is_object() {
                parenthesized(*value).into()
            } else {
                value
            })
        }
        _ => {
            let stmts = super::stmt::sealed(body);
            ast::ArrowFunctionBody::FunctionBody(ast::FunctionBody { span: DUMMY_SP, stmts })
        }
    };
    let params = parameter_list(parameters);
    ast::ArrowExpr { span: site.plain(), params, body: body.into(), ..Default::default() }.into()
}

/// A function with a `this` of its own, whose body can refer to it as `name`.
pub fn function(name: Option<Atom>, parameters: Vec<Atom>, body: Vec<Stmt>, site: Site) -> Expr {
    let params = parameter_list(parameters).into_iter().map(Into::into).collect();
    let body = Some(ast::FunctionBody { span: DUMMY_SP, stmts: super::stmt::sealed(body) });
    let function = ast::Function { span: site.plain(), params, body, ..Default::default() }.into();
    ast::FnExpr { ident: name.map(identifier), function }.into()
}

/// Makes either kind of function `async`.
pub fn asynchronous(mut function: Expr) -> Expr {
    function.as_mut_arrow().into_iter().for_each(|it| it.is_async = true);
    function.as_mut_fn_expr().into_iter().for_each(|it| it.function.is_async = true);
    function
}

/// Puts a [`variable`] in the place of the function's parameter of that name, if it has one.
pub fn replace_parameter(function: &mut Expr, variable: Expr) {
    let parameters: Vec<_> = match function {
        Expr::Arrow(arrow) => arrow.params.iter_mut().collect(),
        Expr::Fn(it) => it.function.params.iter_mut().map(|it| &mut it.pat).collect(),
        _ => Vec::new(),
    };
    let variable = variable.expect_ident();
    let mut names = parameters.into_iter().filter_map(ast::Pat::as_mut_ident);
    if let Some(parameter) = names.find(|it| it.sym == variable.sym) {
        parameter.id = variable;
    }
}

fn parameter_list(names: Vec<Atom>) -> Vec<ast::Pat> {
    let parameters: Vec<ast::Pat> = names.into_iter().map(|name| identifier(name).into()).collect();
    if parameters.len() <= MAX_ARGUMENTS {
        return parameters;
    }
    let elems = parameters.into_iter().map(Some).collect();
    let all = ast::ArrayPat { span: DUMMY_SP, elems, optional: false, type_ann: None };
    vec![
        ast::RestPat {
            span: DUMMY_SP,
            dot3_token: DUMMY_SP,
            arg: Box::new(all.into()),
            type_ann: None,
        }
        .into(),
    ]
}

/// Gives a literal the site that it was written at.
pub fn placed(mut literal: Expr, site: Site) -> Expr {
    literal.set_span(site.plain());
    literal
}

/// Whether evaluating it twice costs nothing and gives the same value.
pub fn is_atomic(expr: &Expr) -> bool {
    matches!(expr, Expr::Ident(_) | Expr::Lit(_))
}

pub fn as_boolean(expr: &Expr) -> Option<bool> {
    expr.as_lit()?.as_bool().map(|literal| literal.value)
}

pub(super) fn identifier(name: impl Into<Atom>) -> ast::Ident {
    ast::Ident::new_no_ctxt(name.into(), DUMMY_SP)
}

pub(super) fn string_literal(value: &str) -> ast::Str {
    ast::Str { span: DUMMY_SP, value: value.into(), raw: None }
}

const ASSIGNMENT: u8 = 0;
const CONDITIONAL: u8 = 1;
const NULLISH: u8 = 2;
const LOGICAL: u8 = 3;
const UNARY: u8 = 20;
const PRIMARY: u8 = 21;

fn binary_precedence(op: BinaryOp) -> u8 {
    if op == BinaryOp::NullishCoalescing { NULLISH } else { LOGICAL + op.precedence() }
}

/// Puts `expr` in parentheses unless it binds at least as tightly as `needed`.
#[expect(clippy::unnecessary_box_returns, reason = "swc's nodes hold their operands in boxes")]
fn at_least(needed: u8, expr: Expr, site: Site) -> Box<Expr> {
    let precedence = match &expr {
        // `function` needs parentheses only at the start of a statement, where it may end up.
        Expr::Assign(_) | Expr::Arrow(_) | Expr::Fn(_) => ASSIGNMENT,
        Expr::Cond(_) => CONDITIONAL,
        // So does an object, which as a branch of `?:` cannot end up there.
        Expr::Object(_) => NULLISH,
        Expr::Bin(operation) => binary_precedence(operation.op),
        Expr::Unary(_)
        | Expr::Await(_)
        | Expr::Update(_)
        | Expr::Lit(ast::Lit::Num(_) | ast::Lit::BigInt(_)) => UNARY,
        _ => PRIMARY,
    };
    let expr = Box::new(expr);
    if precedence >= needed { expr } else { ast::ParenExpr { span: site.plain(), expr }.into() }
}

fn unparenthesized(expr: Expr) -> Expr {
    match expr {
        // Without them, `(a, b)` would be two arguments.
        Expr::Paren(inner) if !inner.expr.is_seq() => *inner.expr,
        other => other,
    }
}

fn compound_operator(op: BinaryOp) -> Option<ast::AssignOp> {
    match op {
        BinaryOp::Add => Some(ast::AssignOp::AddAssign),
        BinaryOp::Sub => Some(ast::AssignOp::SubAssign),
        BinaryOp::Mul => Some(ast::AssignOp::MulAssign),
        BinaryOp::Div => Some(ast::AssignOp::DivAssign),
        BinaryOp::Mod => Some(ast::AssignOp::ModAssign),
        _ => None,
    }
}

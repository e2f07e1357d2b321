//! Builders for values that are written out: numbers, strings, arrays and objects.

use swc_common::DUMMY_SP;
use swc_ecma_ast as ast;

use super::{ident, unary};
use crate::js::{Expr, Site, UnaryOp, names};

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
            _ if names::is_identifier(key) => ast::PropName::Ident(key.into()),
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

/// Gives a literal the site that it was written at.
pub fn placed(mut literal: Expr, site: Site) -> Expr {
    literal.set_span(site.plain());
    literal
}

pub fn as_boolean(expr: &Expr) -> Option<bool> {
    expr.as_lit()?.as_bool().map(|literal| literal.value)
}

pub(in crate::js) fn string_literal(value: &str) -> ast::Str {
    ast::Str { span: DUMMY_SP, value: value.into(), raw: None }
}

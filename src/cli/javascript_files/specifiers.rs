//! The modules that a JavaScript file asks for.

use std::collections::BTreeSet;

use swc_common::BytePos;
use swc_ecma_ast as ast;
use swc_ecma_parser::{EsSyntax, Parser, StringInput, Syntax};
use swc_ecma_visit::{Visit, VisitWith};

use crate::source::limits::with_deep_stack;

/// In a file that cannot be parsed, every string that looks like a path counts.
pub fn find(text: &str) -> BTreeSet<String> {
    let parsed = (!may_nest_deeply(text)).then(|| with_deep_stack(|| by_parsing(text)));
    parsed.flatten().unwrap_or_else(|| {
        let is_path = |it: &&str| it.starts_with(['.', '/', '#']) && !it.contains('\n');
        text.split(['"', '\'', '`']).filter(is_path).map(str::to_owned).collect()
    })
}

fn by_parsing(text: &str) -> Option<BTreeSet<String>> {
    let syntax = EsSyntax { allow_return_outside_function: true, ..EsSyntax::default() };
    let input = StringInput::new(text, BytePos(1), BytePos(1 + text.len() as u32));
    let mut found = Specifiers(BTreeSet::new());
    Parser::new(Syntax::Es(syntax), input, None).parse_program().ok()?.visit_with(&mut found);
    Some(found.0)
}

/// The parser has no limit of its own, and would overflow the stack. Each token may start a level
/// of the tree, and most levels end at a `,`, a `;` or a closing bracket. One that may be in a
/// string, a comment or a regular expression ends nothing.
fn may_nest_deeply(text: &str) -> bool {
    const MAX_LEVELS: usize = 1000;
    const LEVELS_IN_A_BRACKET: usize = 4;
    let (mut levels, mut floor, mut outer) = (0, 0, Vec::new());
    let mut quote = None;
    for token in text.split_inclusive(|c: char| !c.is_alphanumeric()) {
        floor += usize::from(token.starts_with("else"));
        let last = token.chars().next_back();
        quote = match last {
            _ if last == quote || last == Some('\n') => None,
            Some('/') => quote.or(Some('\n')),
            Some('"' | '\'' | '`') => quote.or(last),
            _ => quote,
        };
        match last {
            Some(')' | ']' | '}' | ',' | ';') if quote.is_some() => {}
            Some('(' | '[' | '{') => {
                outer.push((levels + 1, floor));
                levels += LEVELS_IN_A_BRACKET;
                floor = levels;
            }
            Some(')' | ']' | '}') => (levels, floor) = outer.pop().unwrap_or((levels, floor)),
            Some(',' | ';') => levels = floor,
            _ => levels += usize::from(!token.trim().is_empty()),
        }
        if levels > MAX_LEVELS {
            return true;
        }
    }
    false
}

struct Specifiers(BTreeSet<String>);

impl Specifiers {
    fn add(&mut self, specifier: &ast::Str) {
        self.0.extend(specifier.value.as_str().map(str::to_owned));
    }
}

impl Visit for Specifiers {
    fn visit_module_decl(&mut self, declaration: &ast::ModuleDecl) {
        match declaration {
            ast::ModuleDecl::Import(ast::ImportDecl { src, .. })
            | ast::ModuleDecl::ExportAll(ast::ExportAll { src, .. })
            | ast::ModuleDecl::ExportNamed(ast::NamedExport { src: Some(src), .. }) => {
                self.add(src);
            }
            _ => declaration.visit_children_with(self),
        }
    }

    /// Notes a call's specifier. `require` may have been given any name, so only methods such as
    /// `console.log` are ruled out.
    fn visit_call_expr(&mut self, call: &ast::CallExpr) {
        let method = call.callee.as_expr().and_then(|it| it.as_member()?.prop.as_ident());
        if method.is_none_or(|name| name.sym == "require" || name.sym == "resolve") {
            self.0.extend(first_text(&call.args));
        }
        call.visit_children_with(self);
    }

    /// Notes the path in the likes of `new Worker("w.js")` and `new URL("w.js", import.meta.url)`.
    fn visit_new_expr(&mut self, new: &ast::NewExpr) {
        self.0.extend(new.args.as_deref().and_then(first_text).map(|path| format!("./{path}")));
        new.visit_children_with(self);
    }
}

fn first_text(args: &[ast::ExprOrSpread]) -> Option<String> {
    let text = match args.first()?.expr.unwrap_parens() {
        ast::Expr::Lit(ast::Lit::Str(text)) => &text.value,
        ast::Expr::Tpl(template) if template.exprs.is_empty() => {
            template.quasis[0].cooked.as_ref()?
        }
        _ => return None,
    };
    text.as_str().map(str::to_owned)
}

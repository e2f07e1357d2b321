//! What surrounds a program in each kind of JavaScript file.

use swc_common::DUMMY_SP;
use swc_ecma_ast as ast;
use swc_ecma_visit::VisitWith;

use super::body::{Body, Spacing};
use super::expr::{self, ident, identifier, string_literal};
use super::{Atom, Export, Expr, Holder, Import, Site, Stmt, Unit, names, prelude, stmt};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wrapper {
    /// A function that is called at once. It hides every name, and Boa runs locals fastest.
    Script,
    EsModule,
    CommonJs,
    /// Nothing: the statements and then the value, for a person to read.
    Bare,
}

/// The whole file, with a placeholder for the unit's body.
pub(super) fn wrap(unit: &mut Unit) -> ast::Module {
    let (shortcuts, waits) = (unit.shortcuts, unit.waits_at.is_some());
    let Unit { body, value, imports, exports, prelude, shared_runtime, guards_output, .. } = unit;
    let (wrapper, mut value) = (body.writer.layout.wrapper, value.take());
    value.iter().for_each(|value| value.visit_with(&mut body.mentions));
    let mut head = Vec::new();
    if matches!(wrapper, Wrapper::Script | Wrapper::CommonJs) {
        head.push(stmt::evaluate(expr::string("use strict")));
    }
    // An ES module can export only what it declares.
    let globals =
        exports.iter().filter(|it| it.holder == Holder::Global && wrapper == Wrapper::EsModule);
    let globals: Vec<_> = globals.map(|it| (it.local.clone(), it.local.clone())).collect();
    head.extend((!globals.is_empty()).then(|| stmt::take_apart(&globals, ident("globalThis"))));
    for statement in imports.iter().flat_map(|import| import.statements(wrapper)) {
        statement.visit_with(&mut body.mentions);
        head.push(statement);
    }
    let (mut helpers, mut runtime_import) = (Vec::new(), None);
    match shared_runtime.as_ref().map(|it| (it, it.names(prelude, &body.mentions))) {
        None => helpers = prelude::link(prelude, std::mem::take(&mut body.mentions)),
        Some((_, names)) if names.is_empty() => {}
        Some((runtime, names)) if wrapper == Wrapper::EsModule => {
            runtime_import = Some(runtime.import(&names));
        }
        // After "use strict".
        Some((runtime, names)) => head.insert(1, runtime.require(&names)),
    }
    if let Some(shortcuts) = shortcuts {
        shortcuts.ask_for(&mut helpers);
    }
    // Nobody reads Boa's code.
    let functions =
        if body.writer.layout.for_boa { Vec::new() } else { prelude::take_functions(&mut helpers) };
    head.extend(helpers);
    head.extend(guards_output.then(prelude::output_guard).into_iter().flatten());
    head.retain(|it| !(body.writer.layout.minify && stmt::is_comment(it)));
    let mut tail = Vec::from_iter(stmt::keep_off_stack(&body.declared));
    match wrapper {
        Wrapper::Script => {
            tail.extend(value.take().map(|value| stmt::return_value(value, Site::NONE)));
        }
        Wrapper::CommonJs => tail.extend(common_js_exports(value.take(), exports)),
        Wrapper::Bare => tail.extend(value.take().map(expr::anywhere).map(stmt::evaluate)),
        Wrapper::EsModule => {}
    }

    let (mut statements, helpers) = (spaced(head, body, tail), under_heading(functions));
    let items = match wrapper {
        Wrapper::Script => {
            statements.extend(helpers);
            let main = expr::arrow(Vec::new(), statements, Site::NONE);
            let main = if waits { expr::asynchronous(main) } else { main };
            vec![stmt::evaluate(expr::call(main, Vec::new(), Site::GENERATED)).into()]
        }
        Wrapper::CommonJs | Wrapper::Bare => {
            statements.into_iter().chain(helpers).map(Into::into).collect()
        }
        Wrapper::EsModule => {
            let statements = statements.into_iter().map(Into::into);
            // The runtime is first, so that it has loaded even in a cycle of imports.
            (runtime_import.into_iter())
                .chain(imports.iter().filter(|import| !import.is_global()).map(Import::declaration))
                .chain(statements)
                .chain((!body.is_empty()).then(|| stmt::blank_line().into()))
                .chain(module_exports(value, exports))
                .chain(helpers.into_iter().map(Into::into))
                .collect()
        }
    };
    ast::Module { span: DUMMY_SP, body: items, shebang: None }
}

fn spaced(head: Vec<Stmt>, body: &Body, tail: Vec<Stmt>) -> Vec<Stmt> {
    let (mut spaced, mut spacing) = (Vec::new(), Spacing::default());
    // A comment in the head is not about the body.
    let has_comment = head.iter().any(stmt::is_comment);
    for statement in head.into_iter().chain([stmt::placeholder()]).chain(tail) {
        let is_body = statement.is_debugger();
        if is_body && body.is_empty() {
            spaced.push(statement);
            continue;
        }
        let wants_gap = if is_body {
            spacing.wants_gap(body.starts_tall || has_comment)
        } else {
            spacing.wants_gap_before(&statement)
        };
        if wants_gap {
            spaced.push(stmt::blank_line());
        }
        if is_body {
            spacing = body.spacing.clone();
        }
        spaced.push(statement);
    }
    spaced
}

fn under_heading(functions: Vec<Stmt>) -> Vec<Stmt> {
    let heading = (!functions.is_empty()).then(stmt::placeholder);
    heading.into_iter().chain(functions).flat_map(|it| [stmt::blank_line(), it]).collect()
}

fn common_js_exports(value: Option<Expr>, exports: &[Export]) -> Vec<Stmt> {
    let site = Site::GENERATED;
    let define = |name: &str, descriptor: Expr| {
        let arguments = [ident("exports"), expr::string(name), descriptor];
        stmt::evaluate(expr::method(ident("Object"), "defineProperty", arguments, site))
    };
    let assign =
        |name: &str, value| stmt::assign(expr::property(ident("exports"), name, site), value, site);

    let mut statements = Vec::from_iter(value.map(|value| assign("default", value)));
    statements.extend(exports.iter().map(|export| {
        let local = ident(export.local.clone());
        // Assigning to `__proto__` would replace the prototype.
        if !export.is_live && export.name != "__proto__" {
            return assign(&export.name, local);
        }
        // Node finds the names of a CommonJS module by pattern, and this getter is one it knows.
        let body =
            ast::FunctionBody { span: DUMMY_SP, stmts: vec![stmt::return_value(local, site)] };
        let getter = ast::Function { body: Some(body), ..Default::default() };
        let getter = ast::FnExpr { ident: None, function: getter.into() }.into();
        define(&export.name, expr::object([("enumerable", expr::boolean(true)), ("get", getter)]))
    }));
    if exports.iter().all(|export| export.name != "__esModule") {
        statements.push(define("__esModule", expr::object([("value", expr::boolean(true))])));
    }
    statements
}

fn module_exports(value: Option<Expr>, exports: &[Export]) -> Vec<ast::ModuleItem> {
    let mut declarations = Vec::from_iter(value.map(|value| {
        ast::ModuleDecl::from(ast::ExportDefaultExpr {
            span: DUMMY_SP,
            expr: expr::anywhere(value).into(),
        })
    }));
    let specifiers = exports.iter().map(|export| {
        ast::ExportSpecifier::Named(ast::ExportNamedSpecifier {
            span: DUMMY_SP,
            orig: identifier(export.holder_name().clone()).into(),
            exported: outer_name(&export.name, export.holder_name()),
            is_type_only: false,
        })
    });
    // With no declaration at all, Node may take the file for CommonJS.
    if !exports.is_empty() || declarations.is_empty() {
        let (span, specifiers) = (Site::GENERATED.plain(), specifiers.collect());
        let named = ast::NamedExport { span, specifiers, src: None, type_only: false, with: None };
        declarations.push(named.into());
    }
    declarations.into_iter().map(Into::into).collect()
}

/// The other side of an `as`, when one is needed.
pub(super) fn outer_name(name: &Atom, local: &Atom) -> Option<ast::ModuleExportName> {
    (name != local).then(|| {
        if names::is_identifier(name) {
            identifier(name.clone()).into()
        } else {
            string_literal(name).into()
        }
    })
}

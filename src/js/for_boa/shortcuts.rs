//! Has each helper that Boa also has in Rust ask for that version. `engine/boa/shortcuts.rs` answers.

use swc_ecma_ast::Decl;

use crate::js::prelude::declared_name;
use crate::js::{Site, Stmt, expr, stmt};

#[derive(Clone, Copy)]
pub struct Shortcuts {
    pub language: &'static str,
    pub exists_for: fn(&str) -> bool,
}

impl Shortcuts {
    pub(in crate::js) fn ask_for(self, helpers: &mut Vec<Stmt>) {
        let mut assignments = Vec::new();
        for helper in helpers.iter_mut() {
            let Some(name) = declared_name(helper).filter(|it| (self.exists_for)(it)).cloned()
            else {
                continue;
            };
            let request = |function| {
                let arguments = [expr::string(self.language), expr::string(&name), function];
                expr::method(expr::ident("eggcHost"), "shortcut", arguments, Site::NONE)
            };
            if let Stmt::Decl(Decl::Var(constant)) = helper {
                let value = &mut constant.decls[0].init;
                *value = value.take().map(|function| request(*function).into());
            } else {
                let function = expr::ident(name.clone());
                assignments.push(stmt::assign(function.clone(), request(function), Site::NONE));
            }
        }
        helpers.extend(assignments);
    }
}

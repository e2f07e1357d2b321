//! Functions.

use super::tail_loops::as_loop;
use super::{Destination, Lowering, SPARE_TEMPORARIES};
use crate::egg::compiler::ir::{Function, FunctionId};
use crate::js::block::Emit;
use crate::js::{self, Atom, Site, expr, stmt};

impl Lowering {
    pub(super) fn function(&mut self, function: Function, site: Site) -> js::Expr {
        let Function {
            id,
            parameters,
            own_name,
            body,
            needs_arity,
            loops,
            waits,
            result_is_used,
            ..
        } = function;
        let mut names: Vec<Atom> =
            parameters.iter().map(|&it| self.declarations.names[it].clone()).collect();
        let outer = (std::mem::replace(&mut self.function, id), std::mem::take(&mut self.restart));
        let outer_spare = std::mem::replace(&mut self.spare_temporaries, SPARE_TEMPORARIES);
        let (outer_waits, needs_this) =
            (std::mem::replace(&mut self.waits, waits), !waits && body.becomes());
        let mut body = self.function_body(|it| {
            if loops {
                it.restart =
                    parameters.iter().zip(&mut names).map(|(&p, name)| it.slot(p, name)).collect();
            }
            it.declare_hoisted(site);
            let unused = if loops { Destination::Exit } else { Destination::Discard };
            it.lower(body, if result_is_used { Destination::Return } else { unused });
        });
        (self.function, self.restart) = outer;
        (self.spare_temporaries, self.waits) = (outer_spare, outer_waits);
        if loops {
            body = as_loop(body, site);
        }

        let function = match own_name.map(|it| self.declarations.names[it].clone()) {
            None if !needs_this => expr::arrow(names, body, site),
            name => expr::function(name, names, body, site),
        };
        let function = if waits { expr::asynchronous(function) } else { function };
        let function = self.with_names(function, id, &parameters, site);
        if !needs_arity {
            return function;
        }
        let counted = expr::invoke("$fun", [expr::number(parameters.len() as f64), function], site);
        let may_be_bundled = self.layout.wrapper == js::Wrapper::EsModule;
        if may_be_bundled && self.function == FunctionId::MAIN && self.debugging.is_none() {
            expr::pure(counted)
        } else {
            counted
        }
    }

    pub(super) fn declare_hoisted(&mut self, site: Site) {
        let hoisted = std::mem::take(&mut self.declarations.hoisted[self.function.0]);
        if hoisted.is_empty() {
            return;
        }
        let bindings = hoisted.into_iter().map(|variable| {
            let unset = self.usage[variable].is_tested.then(|| expr::ident("$unset"));
            (self.mention(variable, site), unset)
        });
        let declaration = stmt::variables(bindings, Site::NONE);
        self.block.push(declaration);
    }
}

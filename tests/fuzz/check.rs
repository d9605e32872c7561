//! What must hold of any source text. The fuzz target in `.fuzz` checks the same.

use effcat::calculus::{AnyTerm, Checked, Computation, Variable};
use effcat::surface::{ItemKind, Program, parse};

/// Whether `source` is accepted. Panics if it shows a fault.
pub fn check(source: &str) -> bool {
    match parse(source) {
        Ok(program) => {
            for item in program.items() {
                assert_eq!(source.get(item.span()), Some(item.source()));
                match item.kind() {
                    // The text of a generic def mentions variables, which are in scope only inside it.
                    ItemKind::Def { definition, .. } if definition.name() != item.name() => {}
                    ItemKind::Def { body, .. } => reads_back(&program, body),
                    ItemKind::Equation { left, right, .. } => {
                        assert_eq!(left.ty(), right.ty());
                        reads_back(&program, left);
                        reads_back(&program, right);
                    }
                    _ => {}
                }
            }
            true
        }
        Err(errors) => {
            assert_eq!(errors.file(), None, "the standard library has an error");
            for error in &errors {
                assert!(source.get(error.span()).is_some(), "{error} is not in the source");
                // This is how the elaborator reports a term of its own that the core checker refuses.
                assert!(!error.message().starts_with("the elaborated term"), "{error}");
            }
            let place = format!("fuzz.leff:{}:{}", errors[0].line(), errors[0].column());
            assert!(errors.render("fuzz.leff", false).contains(&place), "{errors:?}");
            false
        }
    }
}

/// `term` passes the core checker, and its text elaborates to it again.
fn reads_back(program: &Program, term: &Checked<Computation>) {
    assert_eq!(&term.term().clone().check(term.context(), term.signature()).unwrap(), term);
    let named = term.context().iter().zip(term.context_names());
    let context: Vec<Variable> = named.map(|(x, name)| Variable::new(&name, x.ty().clone())).collect();
    let text = term.to_string();
    let read = program.expression(&text, &context, Some(&term.ty())).unwrap();
    // The wrappers of an effect that mentions itself do not print, so reading adds them again.
    let is_hidden = |part: AnyTerm| part.ty().as_data().is_some_and(|data| &*data.constructors()[0] == "·");
    assert!(read == *term || term.to_any().term().subterms().any(is_hidden), "{text}\nreads back as\n{read}");
}

//! A generated program as a whole `.leff` file.

use super::pool::{ABSTRACT, data, effect, operations};
use crate::budget::deep;
use crate::calculus::{
    AnyTerm, Checked, Computation, Data, Definition, Term, Type, Value, ValueKind, Variable,
};

/// A file whose `main` is the closed `program`, with the declarations that it needs and no others.
///
/// Its `data` types are those of a generator with primitives.
pub(crate) fn source(program: &Checked<Computation>) -> String {
    let mut recursive = Vec::new();
    definitions(&program.any(), &mut recursive);
    let mut text: String = recursive.iter().filter_map(def_rec).collect();
    text += &def("main()", &plain(program));
    // A declaration mentions only those before it, so one pass from the last finds all that are needed.
    for (names, declaration) in declarations().into_iter().rev() {
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        if words.any(|word| names.iter().any(|name| name == word)) {
            text.insert_str(0, &declaration);
        }
    }
    text.trim_end().to_owned()
}

/// `term` with its variables renamed, since the generator's names are chosen to confuse.
fn plain<T: Term>(term: &Checked<T>) -> Checked<T> {
    let check = |new: AnyTerm| Checked::new(term.context(), &new.into_sort(), term.signature()).ok();
    renamed(&term.any()).and_then(check).unwrap_or_else(|| term.clone())
}

/// Each continuation is `k`, each other function `f`, and the rest `x`. The printer numbers them.
fn renamed(term: &AnyTerm) -> Option<AnyTerm> {
    let mut parts = term.parts();
    for part in &mut parts {
        for (position, old) in part.binders.iter_mut().enumerate().rev() {
            let name = match (term, position) {
                (AnyTerm::Handler(_), 1) => "k",
                _ if old.ty().as_function().is_some() => "f",
                _ => "x",
            };
            let new = Variable::new(name, old.ty().clone());
            part.term = part.term.substitute(&[(old.clone(), Value::variable(&new))]);
            *old = new;
        }
        part.term = deep(|| renamed(&part.term))?;
    }
    term.with_parts(parts)
}

/// Adds the definitions that `term` uses to `found`, each after those that it uses itself.
fn definitions(term: &AnyTerm, found: &mut Vec<Definition>) {
    for part in term.subterms() {
        if let AnyTerm::Value(value) = part
            && let ValueKind::Definition(definition) = value.kind()
            && found.iter().all(|known| known.key() != definition.key())
        {
            definitions(&definition.value().clone().into(), found);
            found.push(definition.clone());
        }
    }
}

fn def_rec(definition: &Definition) -> Option<String> {
    let function = plain(&definition.unfold().check(&[]).ok()?);
    let ValueKind::Lambda(x, signature, body) = function.term().kind() else { return None };
    let body = body.check(std::slice::from_ref(x), signature).ok()?;
    Some(def(&format!("rec {}({} : {})", definition.name(), body.context_names()[0], x.ty()), &body))
}

fn def(head: &str, body: &Checked<Computation>) -> String {
    format!("def {head} : {} =\n  {}\n", body.ty(), format!("{body:80}").replace('\n', "\n  "))
}

/// Each declaration that a program may need, with the names that it brings.
fn declarations() -> Vec<(Vec<String>, String)> {
    let types = ABSTRACT.map(|name| (vec![name.to_owned()], format!("type {name}\n")));
    let data = data(&Type::int());
    let data = data.iter().filter_map(Type::as_data).map(|data| {
        let constructors = data.constructors().iter().map(ToString::to_string);
        (constructors.chain([data.name().to_owned()]).collect(), data_declaration(data))
    });
    let effects = operations().into_iter().map(|op| (vec![op.name().to_owned()], effect(&op)));
    types.into_iter().chain(data).chain(effects).collect()
}

fn data_declaration(data: &Data) -> String {
    let mut constructors = Vec::new();
    for (name, payload) in data.constructors().iter().zip(data.unrolled().summands().unwrap_or_default()) {
        let fields = payload.factors().unwrap_or(std::slice::from_ref(payload));
        let fields: Vec<String> = fields.iter().map(Type::to_string).collect();
        let fields = if fields.is_empty() { String::new() } else { format!("({})", fields.join(", ")) };
        constructors.push(format!("{name}{fields}"));
    }
    format!("data {} = {}\n", data.name(), constructors.join(" | "))
}

#[cfg(feature = "parser")]
#[cfg(test)]
mod tests {
    use crate::budget::Budget;
    use crate::generate::{Generator, Recursion};
    use crate::run::run_by_reduction;

    #[test]
    fn a_file_runs_as_its_program_does() {
        for seed in 0..300 {
            let mut generator = match seed % 3 {
                0 => Generator::new(seed).primitives(false),
                1 => Generator::new(seed).data(true),
                _ => Generator::new(seed).data(true).recursion(Recursion::Terminating),
            }
            .size(6);
            let program = generator.program();
            let text = super::source(&program);
            let file = crate::surface::parse(&text).unwrap_or_else(|errors| panic!("{text}\n{errors}"));
            let [read, made] = [file.call("main", &[]).unwrap(), program]
                .map(|main| run_by_reduction(&main, &Budget::default()).unwrap().to_string());
            assert_eq!(read, made, "{text}");
        }
    }
}

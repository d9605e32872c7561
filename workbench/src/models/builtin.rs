//! The built-in models, and how the syntactic ones print.

use effcat::calculus::{AnyTerm, Checked, ComputationType};
use effcat::category::Category;
use effcat::compare::Compare;
use effcat::run::Run;
use effcat::set::Set;
use effcat_models::{Combinators, Cps, Free, Machine, TermModel, Ticking};
use serde_json::json;

use super::entry::{AnyModel, Entry, Printed};
use crate::report::indent;
use crate::subject::type_of;

/// The default for running, the one whose trees are drawn, and the default for denoting.
pub const MACHINE: &str = "machine";
pub const FREE: &str = "free";
pub const COMBINATORS: &str = "combinators";
/// One of each kind, for a page to show side by side.
pub const EXHIBITS: [&str; 4] = [FREE, "term", "cps", COMBINATORS];

pub fn all() -> Vec<AnyModel> {
    let ticking = |name, about, model| whole(name, about, Set::new(model)).finds_witnesses().erase();
    vec![
        whole(MACHINE, "Code for an abstract machine: the fastest", Machine).erase(),
        whole(FREE, "Free monads on Rust values: a computation is a tree of operations", Set::new(Free))
            .finds_witnesses()
            .erase(),
        whole("cps", "Continuation-passing style, over System F terms", Cps).prints_fields(cps).erase(),
        whole("term", "The calculus itself, modulo its equations", TermModel).prints_fields(term).erase(),
        ticking(
            "ticking",
            "Free monads with a hidden tick that `handle` doubles: it tells apart what `free` cannot",
            Ticking::Double,
        ),
        ticking("ticking-drop", "The same, where `handle` drops a tick", Ticking::Drop),
        ticking(
            "ticking-echo",
            "The same, where `handle` repeats a tick once the rest has run",
            Ticking::Echo,
        ),
        Entry::new(
            COMBINATORS,
            "The categorical expression, in the paper's notation. It does not run programs",
            Combinators,
        )
        .compares()
        .only_by_name()
        .prints_fields(combinators)
        .erase(),
    ]
}

fn whole<M: Run + Compare + 'static>(name: &str, description: &str, model: M) -> Entry<M> {
    Entry::new(name, description, model).runs().compares()
}

type Morphism<M> = <M as Category>::Morphism;

fn combinators(f: &Morphism<Combinators>, _: &Checked<AnyTerm>, width: usize) -> Printed {
    f.check().map_err(|mismatch| mismatch.to_string())?;
    let [expression, domain, codomain] =
        [format!("{f:width$}"), f.domain().to_string(), f.codomain().to_string()];
    let (mut text, mut definitions) = (format!("{expression}\n  : {domain} → {codomain}"), Vec::new());
    for (name, body) in f.definitions() {
        let body = format!("{body:0$}", width - 2);
        text += &format!("\nwhere ⟦{name}⟧ =\n{}", indent(&body));
        definitions.push(json!({ "name": name, "denotation": body }));
    }
    Ok((
        text,
        json!({ "denotation": expression, "domain": domain, "codomain": codomain, "definitions": definitions }),
    ))
}

fn cps(f: &Morphism<Cps>, term: &Checked<AnyTerm>, width: usize) -> Printed {
    let judgement = f.read_back(term.context()).map_err(|error| error.to_string())?;
    let [text, ty] = [format!("{judgement:width$}"), judgement.ty().to_string()];
    Ok((format!("{text}\n  : {ty}"), json!({ "denotation": text, "type": ty })))
}

fn term(f: &Morphism<TermModel>, term: &Checked<AnyTerm>, width: usize) -> Printed {
    let (context, signature) = (term.context(), term.signature());
    let denoted: AnyTerm = match term.term() {
        AnyTerm::Value(_) => f.value(context).into(),
        AnyTerm::Computation(_) => f.computation(context).into(),
        AnyTerm::Handler(h) => {
            let result = ComputationType { value: h.ty().clone(), signature: signature.clone() };
            f.handler(context, h.handled(), &result).into()
        }
    };
    let denoted = denoted.check(context, signature).map_err(|error| error.to_string())?;
    let text = format!("{denoted:width$}");
    Ok((text.clone(), json!({ "denotation": text, "type": type_of(term) })))
}

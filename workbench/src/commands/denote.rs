//! `effcat denote`

use effcat::calculus::{AnyTerm, Checked, Computation, ComputationType, Datum, Type};
use effcat::run::samples;
use effcat_models::{Combinators, Cps, TermModel};
use serde_json::{Value as Json, json};

use super::run::tree_json;
use super::terms::{Subject, type_of};
use crate::arguments::Limits;
use crate::failure::Failure;
use crate::models::ModelName;
use crate::report::{Report, indent};

type Shown = Result<(String, Json), Failure>;

pub fn denote(subject: &Subject, model: ModelName, limits: &Limits) -> Result<Report, Failure> {
    in_columns(subject, model, 100, limits)
}

/// The same, laid out in `width` columns.
pub fn in_columns(
    subject: &Subject,
    model: ModelName,
    width: usize,
    limits: &Limits,
) -> Result<Report, Failure> {
    let printing = limits.printing();
    let mut report = subject.report(|term| match (model, term.term()) {
        (ModelName::Combinators, _) => printing.run(|| combinators(term, width))?,
        (ModelName::Cps, _) => printing.run(|| cps(term, width))?,
        (ModelName::Term, _) => printing.run(|| term_model(term, width))?,
        (_, AnyTerm::Computation(m)) => trees(term, m, model, limits),
        (_, _) => Err(Failure::NoTree(model, subject.name.clone())),
    })?;
    report.json["model"] = model.to_string().into();
    Ok(report)
}

fn combinators(term: &Checked<AnyTerm>, width: usize) -> Shown {
    let model = ModelName::Combinators;
    let f = effcat::denote(&Combinators, term).map_err(|error| Failure::in_model(model, error))?;
    f.check().map_err(|mismatch| Failure::IllTyped(model, mismatch.to_string()))?;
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

fn cps(term: &Checked<AnyTerm>, width: usize) -> Shown {
    let model = ModelName::Cps;
    let f = effcat::denote(&Cps, term).map_err(|error| Failure::in_model(model, error))?;
    let judgement =
        f.read_back(term.context()).map_err(|error| Failure::IllTyped(model, error.to_string()))?;
    let [text, ty] = [format!("{judgement:width$}"), judgement.ty().to_string()];
    Ok((format!("{text}\n  : {ty}"), json!({ "denotation": text, "type": ty })))
}

fn term_model(term: &Checked<AnyTerm>, width: usize) -> Shown {
    let (model, context, signature) = (ModelName::Term, term.context(), term.signature());
    let f = effcat::denote(&TermModel, term).map_err(|error| Failure::in_model(model, error))?;
    let denoted: AnyTerm = match term.term() {
        AnyTerm::Value(_) => f.value(context).into(),
        AnyTerm::Computation(_) => f.computation(context).into(),
        AnyTerm::Handler(h) => f
            .handler(
                context,
                h.handled(),
                &ComputationType { value: h.ty().clone(), signature: signature.clone() },
            )
            .into(),
    };
    let denoted =
        denoted.check(context, signature).map_err(|error| Failure::IllTyped(model, error.to_string()))?;
    let text = format!("{denoted:width$}");
    Ok((text.clone(), json!({ "denotation": text, "type": type_of(term) })))
}

/// A function into trees, as a table over a few values of the parameters.
fn trees(term: &Checked<AnyTerm>, body: &Computation, model: ModelName, limits: &Limits) -> Shown {
    let (context, names) = (term.context(), term.context_names());
    let inputs = samples(&Type::product(context.iter().map(|x| x.ty().clone())));
    if let Some(x) = context.iter().find(|x| !inputs.complete && samples(x.ty()).elements.is_empty()) {
        return Err(Failure::NoSamples(model, format!("{} : {}", x.name(), x.ty())));
    }
    let (mut texts, mut rows) = (Vec::new(), Vec::new());
    for input in &inputs.elements {
        let values = match input {
            Datum::Tuple(items) if context.len() != 1 => items.to_vec(),
            only => vec![only.clone()],
        };
        let substitution: Vec<_> =
            context.iter().cloned().zip(values.iter().filter_map(Datum::to_value)).collect();
        let program = body.substitute(&substitution).check(&[], term.signature());
        let tree =
            model.run(&program.map_err(|error| Failure::IllTyped(model, error.to_string()))?, limits)?;
        let (shown, tree) = limits.printing().run(|| (format!("{tree:#}"), tree_json(&tree)))?;
        let bindings: Vec<String> =
            names.iter().zip(&values).map(|(name, value)| format!("{name} = {value}")).collect();
        texts.push(if bindings.is_empty() {
            shown
        } else {
            format!("{}:\n{}", bindings.join(", "), indent(&shown))
        });
        rows.push(
            json!({ "arguments": values.iter().map(Datum::to_string).collect::<Json>(), "tree": tree }),
        );
    }
    if !term.signature().theories().is_empty()
        && !rows.iter().any(|row| ["outcomes", "transformer"].map(Json::from).contains(&row["tree"]["kind"]))
    {
        texts.push("(one tree of its class: these axioms have no known canonical form)".to_owned());
    }
    texts.extend((!inputs.complete).then(|| "…".to_owned()));
    Ok((texts.join("\n"), json!({ "table": rows, "complete": inputs.complete })))
}

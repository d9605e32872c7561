//! `effcat denote`

use effcat::calculus::{AnyTerm, Checked, Computation, Datum, Type};
use effcat::run::samples;
use serde_json::{Value as Json, json};

use super::run::tree_json;
use crate::failure::Failure;
use crate::models::{ALL, AnyModel, Models};
use crate::options::Limits;
use crate::report::{Report, indent};
use crate::subject::Subject;

type Shown = Result<(String, Json), Failure>;

const WIDTH: usize = 100;

pub fn denote(subject: &Subject, models: &Models, choice: &str, limits: &Limits) -> Result<Report, Failure> {
    if choice != ALL {
        return in_columns(subject, models.named(choice)?, WIDTH, limits);
    }
    let (mut all, mut entries) = (String::new(), Vec::new());
    for model in models.iter() {
        let (text, json) = match in_columns(subject, model, WIDTH, limits) {
            Ok(report) => (report.text, report.json),
            Err(failure) => (failure.to_string(), failure.report().json),
        };
        all += &format!("{}:\n{}\n", model.name, indent(&text));
        entries.push(json);
    }
    Ok(Report::new(all, json!({ "denotations": entries })))
}

/// The denotation in one model, laid out in `width` columns.
pub fn in_columns(
    subject: &Subject,
    model: &AnyModel,
    width: usize,
    limits: &Limits,
) -> Result<Report, Failure> {
    let mut report = subject.report(|term| match (model.printer(), term.term()) {
        (Some(print), _) => limits.printing().run(|| print(term, width))?,
        _ if !model.runs() => Err(Failure::CannotShow(model.name.clone())),
        (None, AnyTerm::Computation(m)) => trees(term, m, model, limits),
        (None, _) => Err(Failure::NoTree(model.name.clone(), subject.name.clone())),
    })?;
    report.json["model"] = model.name.as_str().into();
    Ok(report)
}

/// A function into trees, as a table over a few values of the parameters.
fn trees(term: &Checked<AnyTerm>, body: &Computation, model: &AnyModel, limits: &Limits) -> Shown {
    let (context, names) = (term.context(), term.context_names());
    let inputs = samples(&Type::product(context.iter().map(|x| x.ty().clone())));
    if let Some(x) = context.iter().find(|x| !inputs.complete && samples(x.ty()).elements.is_empty()) {
        return Err(Failure::NoSamples(model.name.clone(), format!("{} : {}", x.name(), x.ty())));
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
        let tree = model.run(
            &program.map_err(|error| Failure::IllTyped(model.name.clone(), error.to_string()))?,
            limits,
        )?;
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

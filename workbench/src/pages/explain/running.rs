//! The reduction, and the trees of the handlers that it meets.

use effcat::budget::Budget;
use effcat::calculus::{AnyTerm, Checked, Computation, ComputationKind, Datum, Signature, Value, Variable};
use effcat::run::samples;
use effcat::surface::Item;

use super::WIDE;
use crate::failure::Failure;
use crate::file::File;
use crate::models::AnyModel;
use crate::options::Limits;
use crate::pages::code::Code;
use crate::pages::document::{Block, Section, Step, section, text};
use crate::pages::tree::Drawing;

/// The steps that are shown, those that are searched for handlers, and the work allowed for either.
const SHOWN: usize = 200;
const SEARCHED: usize = 2_000;
const WORK: u64 = 3_000_000;
/// The most handlers that are drawn.
const HANDLERS: usize = 8;

pub fn sections(
    file: &File,
    item: &Item,
    body: &Checked<Computation>,
    arguments: &[String],
    free: &AnyModel,
    limits: &Limits,
) -> Result<[Option<Section>; 2], Failure> {
    let (start, about) = match (arguments, with_samples(body.term(), body.signature())) {
        ([_, ..], _) => (file.call(item.name(), arguments)?, String::new()),
        (_, Some((closed, values))) => (closed, values),
        (_, None) => {
            (body.clone(), " The parameters stay unknown, so it stops where it needs one.".to_owned())
        }
    };
    Ok([Some(reduction(&start, &about)), handlers(&start, body, free, limits)])
}

/// `m` with a sample for each free variable, if each has one, and a sentence that names them.
fn with_samples(m: &Computation, signature: &Signature) -> Option<(Checked<Computation>, String)> {
    let sample = |x: Variable| Some((x.clone(), samples(x.ty()).elements.last().and_then(Datum::to_value)?));
    let free = AnyTerm::from(m.clone()).free_variables();
    let names = m.check(&free, signature).ok()?.context_names();
    let values: Vec<(Variable, Value)> = free.into_iter().map(sample).collect::<Option<_>>()?;
    let named: Vec<String> = names
        .iter()
        .zip(&values)
        .take(12)
        .map(|(name, (_, value))| format!("`{name} = {value:.40}`"))
        .collect();
    let sentence = if named.is_empty() { String::new() } else { format!(" Here {}.", named.join(", ")) };
    Some((m.substitute(&values).check(&[], signature).ok()?, sentence))
}

fn reduction(start: &Checked<Computation>, about: &str) -> Section {
    let (mut steps, mut term) = (Vec::new(), start.clone());
    let finished = Budget::steps(WORK).run(|| {
        while let Some(step) = term.reduce() {
            if steps.len() == SHOWN {
                return false;
            }
            let (text, redex) = term.locate(step.redex(), WIDE);
            steps.push(Step { term: Code::marked(&text, redex), rule: Some(step.rule().to_string()) });
            term = step.result().clone();
        }
        true
    });
    let cut = (finished != Ok(true))
        .then(|| Block::Note(format!("The reduction goes on, and is cut off after {} steps.", steps.len())));
    let last = Budget::steps(WORK).run(|| format!("{term:WIDE$}")).unwrap_or_else(|_| "…".to_owned());
    steps.push(Step { term: Code::new(&last), rule: None });
    section(
        "Reduction",
        [text(format!("Each step marks its redex and names its rule.{about}")), Block::Steps(steps)]
            .into_iter()
            .chain(cut),
    )
}

/// A `handle`, closed, with a remark on where its variables' values came from.
struct Instance {
    /// The variable of its `to` clause, which stays the same through reduction.
    key: Variable,
    closed: Option<(Checked<Computation>, String)>,
    written: Computation,
}

fn handlers(
    start: &Checked<Computation>,
    body: &Checked<Computation>,
    free: &AnyModel,
    limits: &Limits,
) -> Option<Section> {
    let mut found: Vec<Instance> = Vec::new();
    // What was found is kept if the work runs out.
    let _ = Budget::steps(WORK).run(|| {
        let terms = [start.clone()]
            .into_iter()
            .chain(start.reductions().take(SEARCHED).map(|step| step.result().clone()));
        terms.for_each(|term| about_to_run(term.term(), term.signature(), &mut found));
    });
    let _ = Budget::steps(WORK).run(|| never_run(&body.to_any(), &mut found));
    let more = found.len().saturating_sub(HANDLERS);
    let blocks: Vec<Block> =
        found.iter().take(HANDLERS).flat_map(|instance| before_and_after(instance, free, limits)).collect();
    let about = text(
        "In the free model a computation is a tree of operations, with a branch for each answer, and `handle` folds it.",
    );
    let cut = (more > 0).then(|| Block::Note("Further handlers are not drawn.".to_owned()));
    (!blocks.is_empty()).then(|| section("Handling", [about].into_iter().chain(blocks).chain(cut)))
}

fn note(m: &Computation, signature: &Signature, found: &mut Vec<Instance>) {
    if let ComputationKind::Handle(_, _, key, _) = m.kind()
        && found.len() <= HANDLERS
        && found.iter().all(|known| known.key != *key)
    {
        found.push(Instance { key: key.clone(), closed: with_samples(m, signature), written: m.clone() });
    }
}

/// Notes each `handle` around the redex of `m`, the first time that it is met.
fn about_to_run<'a>(mut m: &'a Computation, mut signature: &'a Signature, found: &mut Vec<Instance>) {
    loop {
        note(m, signature, found);
        match m.kind() {
            ComputationKind::Let(_, first, _) => m = first,
            ComputationKind::Handle(body, handler, ..) => (m, signature) = (body, handler.handled()),
            _ => return,
        }
    }
}

/// Notes each `handle` that is written in `body` and that the reduction did not reach.
fn never_run(body: &Checked<AnyTerm>, found: &mut Vec<Instance>) {
    let mut pending = vec![(body.term().clone(), body.signature().clone())];
    while let Some((term, signature)) = pending.pop() {
        if let AnyTerm::Computation(m) = &term {
            note(m, &signature, found);
        }
        pending.extend(
            term.parts()
                .into_iter()
                .rev()
                .map(|part| (part.term, part.signature.unwrap_or_else(|| signature.clone()))),
        );
    }
}

fn before_and_after(
    Instance { closed, written, .. }: &Instance,
    free: &AnyModel,
    limits: &Limits,
) -> Vec<Block> {
    let shown = Block::Code(Code::new(&format!("{written:WIDE$}")));
    let Some((closed, values)) = closed else {
        return vec![
            shown,
            Block::Note(
                "Not drawn: it depends on an unknown function, and the reduction does not reach it."
                    .to_owned(),
            ),
        ];
    };
    let ComputationKind::Handle(body, handler, ..) = closed.term().kind() else {
        unreachable!("only a `handle` is noted")
    };
    let draw = |heading: &str, m: &Checked<Computation>| {
        let tree = free.run(m, limits);
        section(
            heading,
            [tree.map_or_else(
                |failure| Block::Note(format!("Not drawn: {failure}.")),
                |tree| Block::Tree(Drawing::new(&tree)),
            )],
        )
    };
    let body = body.check(&[], handler.handled()).expect("a part of a checked term");
    let values = (!values.is_empty()).then(|| text(values.trim_start()));
    [shown]
        .into_iter()
        .chain(values)
        .chain([Block::Columns(vec![draw("Before", &body), draw("After", closed)])])
        .collect()
}

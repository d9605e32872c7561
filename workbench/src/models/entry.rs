//! One model, and what the commands may ask of it.

use std::rc::Rc;

use effcat::budget::Budget;
use effcat::calculus::{AnyTerm, Checked, Computation};
use effcat::category::Model;
use effcat::compare::Compare;
use effcat::equality::Prover;
use effcat::laws::{self, Check};
use effcat::run::{Run, RunError, Tree};
use serde_json::{Value as Json, json};

use crate::failure::Failure;
use crate::options::Limits;
use crate::subject::type_of;

/// The default steps for a run.
const STEPS: u64 = 1_000_000_000;

/// A model with a name, and what it can do. A command that needs what it lacks says so.
///
/// ```
/// use effcat_models::Combinators;
/// use effcat_workbench::{Entry, Options, Source, Workbench};
///
/// let entry = Entry::new("domain", "Where a denotation starts", Combinators);
/// let workbench = Workbench::new().with(entry.prints(|_, f, _| f.domain().to_string()))?;
///
/// let mut options = Options::default();
/// options.model = Some("domain".to_owned());
/// let source = Source::new("example", "def main() : int = 1");
/// assert_eq!(workbench.denote(&source, "main", &options).text, "1");
/// assert!(workbench.run(&source, &[], &options).notices[0].to_string().contains("does not run"));
/// # Ok::<(), effcat_workbench::BadName>(())
/// ```
#[must_use]
pub struct Entry<M> {
    model: Rc<M>,
    any: AnyModel,
}

/// An [`Entry`], without its type.
#[derive(Clone)]
pub struct AnyModel {
    pub name: String,
    pub description: String,
    pub in_all: bool,
    run: Option<Rc<Runner>>,
    print: Option<Rc<Printer>>,
    laws: Option<Rc<dyn Lawful>>,
    witnesses: Option<Rc<dyn Fn(Prover) -> Prover>>,
}

type Runner = dyn Fn(&Checked<Computation>, &Budget) -> Result<Tree, RunError>;
type Printer = dyn Fn(&Checked<AnyTerm>, usize) -> Result<(String, Json), Failure>;
/// A morphism as text and as the fields of a JSON object, or else why it is ill-typed.
pub type Printed = Result<(String, Json), String>;

trait Lawful {
    fn laws(&self) -> Check<'_>;
}

impl<M: Compare> Lawful for M {
    fn laws(&self) -> Check<'_> {
        laws::model(self)
    }
}

impl<M: Model + 'static> Entry<M> {
    /// `model`, which `--model name` chooses. So far it is only listed.
    pub fn new(name: &str, description: &str, model: M) -> Self {
        let (name, description) = (name.to_owned(), description.to_owned());
        let any =
            AnyModel { name, description, in_all: true, run: None, print: None, laws: None, witnesses: None };
        Self { model: Rc::new(model), any }
    }

    /// Lets it run programs, for `run` and `laws --against`. Unless it [prints](Self::prints), `denote` shows the trees of its runs.
    pub fn runs(mut self) -> Self
    where
        M: Run,
    {
        let model = self.model.clone();
        self.any.run = Some(Rc::new(move |program, budget| effcat::run::run(&*model, program, budget)));
        self
    }

    /// Lets `laws` check it.
    pub fn compares(mut self) -> Self
    where
        M: Compare,
    {
        self.any.laws = Some(self.model.clone());
        self
    }

    /// Lets `equiv` look for witnesses in it, after the models before it. It must be lawful: `distinct` trusts it.
    pub fn finds_witnesses(mut self) -> Self
    where
        M: Compare,
    {
        let (name, model) = (self.any.name.clone(), self.model.clone());
        self.any.witnesses = Some(Rc::new(move |prover| prover.witnesses_in_shared(&name, model.clone())));
        self
    }

    /// Has `denote` and `explain` show `print(model, ⟦term⟧, term)`. The term tells the morphism's context and type.
    ///
    /// It is called inside a [`Budget`].
    pub fn prints(self, print: impl Fn(&M, &M::Morphism, &Checked<AnyTerm>) -> String + 'static) -> Self {
        let model = self.model.clone();
        self.prints_fields(move |f, term, _| {
            let text = print(&model, f, term);
            Ok((text.clone(), json!({ "denotation": text, "type": type_of(term) })))
        })
    }

    /// Leaves it out of `run --model all` and `laws --model all`.
    pub fn only_by_name(mut self) -> Self {
        self.any.in_all = false;
        self
    }

    /// [`Entry::prints`], in a given width and with its own JSON.
    pub(crate) fn prints_fields(
        mut self,
        print: impl Fn(&M::Morphism, &Checked<AnyTerm>, usize) -> Printed + 'static,
    ) -> Self {
        let (name, model) = (self.any.name.clone(), self.model.clone());
        self.any.print = Some(Rc::new(move |term, width| {
            let f = effcat::denote(&*model, term).map_err(|error| Failure::in_model(&name, error))?;
            print(&f, term, width).map_err(|why| Failure::IllTyped(name.clone(), why))
        }));
        self
    }

    pub(crate) fn erase(self) -> AnyModel {
        self.any
    }
}

impl AnyModel {
    pub fn runs(&self) -> bool {
        self.run.is_some()
    }

    pub fn compares(&self) -> bool {
        self.laws.is_some()
    }

    pub fn printer(&self) -> Option<&Printer> {
        self.print.as_deref()
    }

    /// The value or the tree of a closed program.
    pub fn run(&self, program: &Checked<Computation>, limits: &Limits) -> Result<Tree, Failure> {
        self.runner()?(program, &limits.budget(STEPS)).map_err(|error| Failure::in_model(&self.name, error))
    }

    fn runner(&self) -> Result<&Runner, Failure> {
        let lacking = || Failure::CannotRun { model: self.name.clone(), prints: self.print.is_some() };
        self.run.as_deref().ok_or_else(lacking)
    }

    /// The check that generated programs run here as they do in `other`.
    pub fn against<'a>(&'a self, other: &'a Self) -> Result<Check<'a>, Failure> {
        if self.name == other.name {
            return Err(Failure::AgainstItself(self.name.clone()));
        }
        Ok(laws::against_with((&self.name, self.runner()?), (&other.name, other.runner()?)))
    }

    pub fn laws(&self) -> Result<Check<'_>, Failure> {
        let model = self.laws.as_ref().ok_or_else(|| Failure::CannotCompare(self.name.clone()))?;
        Ok(model.laws().named(&self.name))
    }

    /// `prover`, which also looks for witnesses in this model if it is one to look in.
    pub fn assist(&self, prover: Prover) -> Prover {
        match &self.witnesses {
            Some(add) => add(prover),
            None => prover,
        }
    }
}

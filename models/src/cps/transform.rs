//! The paper's typed CPS transformation `⌈−⌉`, by recursion on terms. It makes no use of the model.

use effcat::budget::{deep, spend};
use effcat::calculus::{
    self, AnyTerm, Checked, Clause, Computation, ComputationKind, ComputationType, Definition, Handler,
    Signature, Value, ValueKind,
};
use rustc_hash::FxHashMap;

use crate::system_f::{Judgement, Term, Translation, Type, TypeError, Variable};

/// The CPS transformation of a term. Theories are forgotten.
///
/// | Term | In System F |
/// | --- | --- |
/// | `Γ ⊢ V : A` | `⌈Γ⌉ ⊢ ⌈V⌉ : ⌈A⌉` |
/// | `Γ ⊢ M : A ! Σ` | `⌈Γ⌉ ⊢ ⌈M⌉ : D_Σ ⌈A⌉` |
/// | `Γ ⊢ H : Σ ⇒ A ! Σ'` | `⌈Γ⌉ ⊢ ⌈H⌉ : H_Σ[D_Σ' ⌈A⌉]` |
///
/// The result is type-checked at that type, so an error would be a counterexample to the table.
pub fn transform<T: calculus::Term>(term: &Checked<T>) -> Result<Judgement, TypeError> {
    let (mut t, sigma) = (Transformer::default(), term.signature());
    let context: Vec<_> = term.context().iter().map(|x| t.variable(x)).collect();
    t.variables.extend(term.context().iter().cloned().zip(context.iter().map(Variable::term)));
    let (term, ty) = match &term.term().clone().into() {
        AnyTerm::Value(v) => (t.value(v), t.types.value(v.ty())),
        AnyTerm::Computation(m) => (t.computation(m, sigma), t.computation_type(m.ty(), sigma)),
        AnyTerm::Handler(h) => {
            let answer = t.computation_type(h.ty(), sigma);
            (t.handler(h, sigma), t.types.handler(h.handled(), &answer))
        }
    };
    Judgement::new(context, term)?.at(ty)
}

#[derive(Default)]
struct Transformer {
    types: Translation,
    variables: FxHashMap<calculus::Variable, Term>,
    definitions: FxHashMap<usize, Term>,
}

impl Transformer {
    fn value(&mut self, v: &Value) -> Term {
        spend(1);
        deep(|| match v.kind() {
            ValueKind::Variable(x) => self.variables[x].clone(),
            ValueKind::Lambda(x, sigma, m) => self.lambda(x, |t| t.computation(m, sigma)),
            ValueKind::Tuple(items) => self.values(items),
            ValueKind::Project(index, w) => self.value(w).project(*index),
            ValueKind::Inject(index, w) => self.value(w).inject(&self.types.value(v.ty()), *index),
            ValueKind::Constant(constant) => Term::constant(constant),
            ValueKind::Primitive(f, arguments) => Term::primitive(f, self.values(arguments)),
            ValueKind::Definition(definition) => self.definition(definition),
        })
    }

    fn computation(&mut self, whole: &Computation, sigma: &Signature) -> Term {
        spend(1);
        let a = whole.ty();
        deep(|| match whole.kind() {
            // ⌈V⌉ ⌈W⌉
            ComputationKind::Apply(v, w) => self.value(v).apply(self.value(w)),
            // Λβ. λk. λh. k ⌈V⌉
            ComputationKind::Return(v) => self.abstraction(a, sigma, |t, _, k, _| k.apply(t.value(v))),
            // Λβ. λk. λh. ⌈M⌉ [β] (λx. ⌈N⌉ [β] k h) h
            ComputationKind::Let(x, m, n) => self.abstraction(a, sigma, |t, beta, k, h| {
                let rest = t.lambda(x, |t| t.computation(n, sigma).at(beta).apply(k).apply(h.clone()));
                t.computation(m, sigma).at(beta).apply(rest).apply(h)
            }),
            // Λβ. λk. λh. π_op h ⟨⌈V⌉, k⟩
            ComputationKind::Perform(op, v) => self.abstraction(a, sigma, |t, _, k, h| {
                let op = sigma.position(op.name()).expect("the term is checked");
                h.project(op).apply(Term::tuple([t.value(v), k]))
            }),
            // ⌈M⌉ [⌈A ! Σ⌉] (λx. ⌈N⌉) ⌈H⌉, where N : A ! Σ
            ComputationKind::Handle(m, h, x, n) => self
                .computation(m, h.handled())
                .at(&self.computation_type(a, sigma))
                .apply(self.lambda(x, |t| t.computation(n, sigma)))
                .apply(self.handler(h, sigma)),
            // case ⌈V⌉ of { inᵢ x → ⌈Mᵢ⌉ }
            ComputationKind::Case(v, arms) => {
                let (v, result) = (self.value(v), self.computation_type(a, sigma));
                let arm = |(x, m): &(_, _)| {
                    let y = self.variable(x);
                    let m = self.with(x, y.term(), |t| t.computation(m, sigma));
                    (y, m)
                };
                v.case(arms.iter().map(arm), &result)
            }
        })
    }

    /// `⟨λ⟨x, k⟩. ⌈M_op⌉⟩`, where the pattern is a variable `p` and its projections.
    fn handler(&mut self, h: &Handler, sigma: &Signature) -> Term {
        Term::tuple(h.clauses().iter().map(|Clause { argument: x, continuation: k, body, .. }| {
            let pair = Type::product([x, k].map(|x| self.types.value(x.ty())));
            Term::lambda("p", &pair, |p| {
                self.with(x, p.project(0), |t| t.with(k, p.project(1), |t| t.computation(body, sigma)))
            })
        }))
    }

    /// `Λβ. λk : ⌈A⌉ → β. λh : H_Σ[β]. body`
    fn abstraction(
        &mut self,
        a: &calculus::Type,
        sigma: &Signature,
        body: impl FnOnce(&mut Self, &Type, Term, Term) -> Term,
    ) -> Term {
        Term::generalize(|beta| {
            let (k, h) = (self.types.value(a).to(beta), self.types.handler(sigma, beta));
            Term::lambda("k", &k, |k| Term::lambda("h", &h, |h| body(self, beta, k, h)))
        })
    }

    fn definition(&mut self, definition: &Definition) -> Term {
        if let Some(known) = self.definitions.get(&definition.key()) {
            return known.clone();
        }
        let (name, ty, value) = (definition.name(), &self.types.value(definition.ty()), definition.value());
        let term = match definition.itself() {
            Some(f) => Term::fixed_point(name, ty, |itself| self.with(f, itself, |t| t.value(value))),
            None => Term::definition(name, ty, self.value(value)),
        };
        self.definitions.insert(definition.key(), term.clone());
        term
    }

    /// `⟨⌈V₁⌉, …, ⌈Vₙ⌉⟩`, or `⌈V⌉` for one value.
    fn values(&mut self, values: &[Value]) -> Term {
        if let [only] = values { self.value(only) } else { Term::tuple(values.iter().map(|v| self.value(v))) }
    }

    /// `λx : ⌈A⌉. body`
    fn lambda(&mut self, x: &calculus::Variable, body: impl FnOnce(&mut Self) -> Term) -> Term {
        Term::lambda(x.name(), &self.types.value(x.ty()), |y| self.with(x, y, body))
    }

    /// `body`, in which `x` becomes `image`.
    fn with(&mut self, x: &calculus::Variable, image: Term, body: impl FnOnce(&mut Self) -> Term) -> Term {
        let shadowed = self.variables.insert(x.clone(), image);
        let term = body(self);
        self.variables.extend(shadowed.map(|outer| (x.clone(), outer)));
        term
    }

    fn variable(&mut self, x: &calculus::Variable) -> Variable {
        Variable::new(x.name(), &self.types.value(x.ty()))
    }

    fn computation_type(&mut self, a: &calculus::Type, sigma: &Signature) -> Type {
        self.types.computation(&ComputationType { value: a.clone(), signature: sigma.clone() })
    }
}

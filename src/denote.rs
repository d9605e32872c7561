//! The one interpreter: the paper's `⟦−⟧`, into any model.

use rustc_hash::FxHashMap;

use crate::budget::{deep, spend};
use crate::calculus::{
    AnyTerm, Checked, Clause, Computation, ComputationKind, Definition, Handler, Signature, Term, Type,
    TypeKind, Value, ValueKind, Variable,
};
use crate::category::{Model, Unsupported};

type Result<T> = std::result::Result<T, Unsupported>;

/// The denotation of a term in `model`.
///
/// | Term | Morphism |
/// | --- | --- |
/// | `Γ ⊢ V : A` | `⟦Γ⟧ → ⟦A⟧` |
/// | `Γ ⊢ M : A ! Σ` | `⟦Γ⟧ → T_⟦Σ⟧ ⟦A⟧` |
/// | `Γ ⊢ H : Σ ⇒ A ! Σ'` | `⟦Γ⟧ → H_⟦Σ⟧(⟦A⟧)` |
///
/// The empty context is `1`, and `⟦Γ, x : A⟧` is `⟦Γ⟧ × ⟦A⟧`.
pub fn denote<M: Model, T: Term>(model: &M, term: &Checked<T>) -> Result<M::Morphism> {
    Interpreter::new(model).term(term)
}

/// The same, where only the theories of the term's own signature have to hold.
pub(crate) fn denote_to_run<M: Model>(model: &M, program: &Checked<Computation>) -> Result<M::Morphism> {
    program.signature().theories().iter().try_for_each(|theory| model.satisfies(theory))?;
    Interpreter { axioms: false, ..Interpreter::new(model) }.term(program)
}

/// `⟦A⟧`
pub fn denote_type<M: Model>(model: &M, ty: &Type) -> Result<M::Object> {
    Interpreter::new(model).ty(ty)
}

/// `⟦Σ⟧`
pub fn denote_signature<M: Model>(model: &M, signature: &Signature) -> Result<Signature<M::Object>> {
    Interpreter::new(model).signature(signature)
}

struct Interpreter<'a, M: Model> {
    model: &'a M,
    /// Whether the model has to satisfy each theory that occurs.
    axioms: bool,
    context: Context<M::Object>,
    types: FxHashMap<Type, M::Object>,
    signatures: FxHashMap<Signature, Signature<M::Object>>,
    definitions: FxHashMap<usize, M::Morphism>,
}

/// `⟦Γ⟧`, with the two factors of each of its prefixes and the prefix that ends in each variable.
struct Context<O> {
    object: O,
    prefixes: Vec<[O; 2]>,
    levels: FxHashMap<Variable, usize>,
}

impl<'a, M: Model> Interpreter<'a, M> {
    fn value(&mut self, v: &Value) -> Result<M::Morphism> {
        let (c, gamma) = (self.model, &self.context.object.clone());
        let closed = |f: M::Morphism| c.compose(f, c.tuple(gamma, Vec::new()));
        spend(1);
        deep(|| {
            Ok(match v.kind() {
                // π₂ ∘ π₁ⁿ
                ValueKind::Variable(x) => {
                    let level = self.context.levels[x];
                    c.variable(&self.context.prefixes[level], &self.context.prefixes[level + 1..])
                }
                // Λ⟦M⟧
                ValueKind::Lambda(x, signature, m) => {
                    let s = &self.signature(signature)?;
                    c.curry(s, [gamma, &self.ty(x.ty())?, &self.ty(m.ty())?], self.under(x, m, s)?)
                }
                // ⟨⟦V₁⟧, …, ⟦Vₙ⟧⟩
                ValueKind::Tuple(items) => self.values(items)?,
                // πᵢ ∘ ⟦V⟧
                ValueKind::Project(i, w) => {
                    c.compose(c.projection(&self.components(w.ty())?, *i), self.value(w)?)
                }
                // ιᵢ ∘ ⟦V⟧
                ValueKind::Inject(i, w) => {
                    c.compose(c.injection(&self.components(v.ty())?, *i), self.value(w)?)
                }
                // ⟦c⟧ ∘ !
                ValueKind::Constant(constant) => closed(c.constant(constant, &self.ty(v.ty())?)?),
                // ⟦f⟧ ∘ ⟨⟦V₁⟧, …, ⟦Vₙ⟧⟩
                ValueKind::Primitive(f, arguments) => {
                    let domain = self.ty(&Type::product(f.parameters()))?;
                    c.compose(c.primitive(f, &domain, &self.ty(v.ty())?)?, self.values(arguments)?)
                }
                // ⟦d⟧ ∘ !
                ValueKind::Definition(definition) => closed(self.definition(definition)?),
            })
        })
    }

    fn computation(&mut self, m: &Computation, s: &Signature<M::Object>) -> Result<M::Morphism> {
        let (c, gamma, b) = (self.model, &self.context.object.clone(), &self.ty(m.ty())?);
        let with_context = |f: M::Morphism| c.tuple(gamma, vec![c.identity(gamma), f]);
        spend(1);
        deep(|| {
            Ok(match m.kind() {
                // ev ∘ ⟨⟦V⟧, ⟦W⟧⟩
                ComputationKind::Apply(v, w) => c.compose(
                    c.evaluation(s, &self.ty(w.ty())?, b),
                    c.tuple(gamma, vec![self.value(v)?, self.value(w)?]),
                ),
                // η ∘ ⟦V⟧
                ComputationKind::Return(v) => c.compose(c.unit(s, b), self.value(v)?),
                // ⟦N⟧♯ ∘ ⟨id, ⟦M⟧⟩
                ComputationKind::Let(x, m, n) => {
                    let (m, n) = (self.computation(m, s)?, self.under(x, n, s)?);
                    c.compose(c.extension(s, [gamma, &self.ty(x.ty())?, b], n), with_context(m))
                }
                // ⟦op⟧ ∘ ⟦V⟧
                ComputationKind::Perform(op, v) => c.compose(
                    c.operation(s, s.position(op.name()).expect("the term is checked")),
                    self.value(v)?,
                ),
                // handle ∘ ⟨⟦H⟧, T⟦N⟧ ∘ st ∘ ⟨id, ⟦M⟧⟩⟩
                ComputationKind::Handle(m, h, x, n) => {
                    let handled = &self.signature(h.handled())?;
                    let (m, h, n) =
                        (self.computation(m, handled)?, self.handler(h, s)?, self.under(x, n, s)?);
                    let then = c.strong_map(handled, [gamma, &self.ty(x.ty())?, &c.monad(s, b)], n);
                    c.compose(
                        c.handle(handled, s, b),
                        c.tuple(gamma, vec![h, c.compose(then, with_context(m))]),
                    )
                }
                // [⟦M₁⟧, …, ⟦Mₙ⟧] ∘ ⟨id, ⟦V⟧⟩
                ComputationKind::Case(v, arms) => {
                    let arms = arms.iter().map(|(x, m)| self.under(x, m, s)).collect::<Result<_>>()?;
                    c.compose(
                        c.case(s, gamma, &self.components(v.ty())?, b, arms),
                        with_context(self.value(v)?),
                    )
                }
            })
        })
    }

    /// `⟨Λ(⟦M_op⟧ ∘ α⁻¹)⟩`, over the operations.
    fn handler(&mut self, h: &Handler, s: &Signature<M::Object>) -> Result<M::Morphism> {
        let (c, gamma, b) = (self.model, &self.context.object.clone(), &self.ty(h.ty())?);
        let clause = |Clause { argument: x, continuation: k, body, .. }: &Clause| {
            let m = self.binding(x, |this| this.under(k, body, s))?;
            let (x, k) = (&self.ty(x.ty())?, &self.ty(k.ty())?);
            Ok(c.curry(s, [gamma, &c.pair(x, k), b], c.compose(m, c.associator_inverse(gamma, x, k))))
        };
        Ok(c.tuple(gamma, h.clauses().iter().map(clause).collect::<Result<_>>()?))
    }

    fn ty(&mut self, ty: &Type) -> Result<M::Object> {
        if let Some(known) = self.types.get(ty) {
            return Ok(known.clone());
        }
        let c = self.model;
        let object = deep(|| {
            Ok(match ty.kind() {
                TypeKind::Base(base) => c.base_type(base)?,
                TypeKind::Product(_) => c.product(&self.components(ty)?),
                TypeKind::Sum(_) => c.coproduct(&self.components(ty)?),
                TypeKind::Function(a, b) => {
                    c.exponential(&self.signature(&b.signature)?, &self.ty(a)?, &self.ty(&b.value)?)
                }
            })
        })?;
        Ok(self.types.entry(ty.clone()).or_insert(object).clone())
    }

    fn signature(&mut self, signature: &Signature) -> Result<Signature<M::Object>> {
        if let Some(known) = self.signatures.get(signature) {
            return Ok(known.clone());
        }
        signature
            .theories()
            .iter()
            .filter(|_| self.axioms)
            .try_for_each(|theory| self.model.satisfies(theory))?;
        let s = signature.try_map(|ty| self.ty(ty))?;
        Ok(self.signatures.entry(signature.clone()).or_insert(s).clone())
    }

    /// `⟦d⟧ : 1 → ⟦A⟧`, worked out once.
    fn definition(&mut self, definition: &Definition) -> Result<M::Morphism> {
        if let Some(known) = self.definitions.get(&definition.key()) {
            return Ok(known.clone());
        }
        let (c, name, a) = (self.model, definition.name(), &self.ty(definition.ty())?);
        let outer = std::mem::replace(&mut self.context, Context::new(c.terminal()));
        let f = match (definition.itself(), definition.value().kind()) {
            // fix ⟦M⟧, in the context that is ⟦f⟧ itself rather than 1 × ⟦f⟧
            (Some(f), ValueKind::Lambda(x, signature, m)) => {
                let (s, y, z) = (&self.signature(signature)?, &self.ty(x.ty())?, &self.ty(m.ty())?);
                let m = self.binding(f, |this| this.under(x, m, s))?;
                let into_context =
                    c.parallel(a, y, c.tuple(a, vec![c.tuple(a, Vec::new()), c.identity(a)]), c.identity(y));
                c.fixed_point(name, s, [y, z], c.compose(m, into_context))?
            }
            _ => c.definition(name, a, self.value(definition.value())?),
        };
        self.context = outer;
        Ok(self.definitions.entry(definition.key()).or_insert(f).clone())
    }

    fn new(model: &'a M) -> Self {
        let (types, signatures, definitions) = Default::default();
        Self { model, axioms: true, context: Context::new(model.terminal()), types, signatures, definitions }
    }

    fn term<T: Term>(&mut self, term: &Checked<T>) -> Result<M::Morphism> {
        for x in term.context() {
            self.push(x)?;
        }
        let s = &self.signature(term.signature())?;
        match &term.any() {
            AnyTerm::Value(v) => self.value(v),
            AnyTerm::Computation(m) => self.computation(m, s),
            AnyTerm::Handler(h) => self.handler(h, s),
        }
    }

    /// `⟨⟦V₁⟧, …, ⟦Vₙ⟧⟩`, or `⟦V⟧` for one value.
    fn values(&mut self, values: &[Value]) -> Result<M::Morphism> {
        if let [only] = values {
            return self.value(only);
        }
        let components = values.iter().map(|v| self.value(v)).collect::<Result<_>>()?;
        Ok(self.model.tuple(&self.context.object, components))
    }

    /// The factors of a product, or the summands of a sum.
    fn components(&mut self, ty: &Type) -> Result<Vec<M::Object>> {
        ty.factors().or(ty.summands()).into_iter().flatten().map(|component| self.ty(component)).collect()
    }

    /// `⟦Γ, x ⊢ M⟧`
    fn under(&mut self, x: &Variable, m: &Computation, s: &Signature<M::Object>) -> Result<M::Morphism> {
        self.binding(x, |this| this.computation(m, s))
    }

    fn binding<T>(&mut self, x: &Variable, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let shadowed = self.push(x)?;
        let result = inside(self)?;
        self.context.pop(x, shadowed);
        Ok(result)
    }

    /// Extends the context, and gives the level at which `x` was bound before.
    fn push(&mut self, x: &Variable) -> Result<Option<usize>> {
        let factors = [self.context.object.clone(), self.ty(x.ty())?];
        self.context.object = self.model.product(&factors);
        self.context.prefixes.push(factors);
        Ok(self.context.levels.insert(x.clone(), self.context.prefixes.len() - 1))
    }
}

impl<O> Context<O> {
    fn new(terminal: O) -> Self {
        Self { object: terminal, prefixes: Vec::new(), levels: FxHashMap::default() }
    }

    fn pop(&mut self, x: &Variable, shadowed: Option<usize>) {
        if let Some([shorter, _]) = self.prefixes.pop() {
            self.object = shorter;
        }
        match shadowed {
            Some(level) => self.levels.insert(x.clone(), level),
            None => self.levels.remove(x),
        };
    }
}

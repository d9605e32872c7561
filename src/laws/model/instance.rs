//! The objects, signatures and morphisms at which a law is tried.

use std::cell::{Cell, RefCell};

use super::theory::{TestHandler, respecting_handlers};
use crate::calculus::{Operation, Signature, Theory, Type};
use crate::category::Unsupported;
use crate::compare::{Choices, Compare};
use crate::{denote_signature, denote_type};

/// An instance before it is denoted.
#[derive(Clone)]
pub(super) struct Types {
    /// `X`, `Y`, `Z` and `W`
    pub objects: [Type; 4],
    /// `S` and `S'`
    pub signatures: [Signature; 2],
    /// Handlers from `S` to `S'` that respect the theory of `S`, if it has one.
    pub respecting: Vec<TestHandler>,
}

/// The kinds of signature that [`signature`] makes.
pub(super) const SIGNATURES: usize = 5;

/// A signature of the given kind over `a` and `b`. Its operations' names end in `mark`.
fn signature(kind: usize, a: &Type, b: &Type, mark: &str) -> Signature {
    let op = |name: &str, argument: &Type, result: &Type| {
        Operation::new(&format!("{name}{mark}"), argument.clone(), result.clone())
    };
    let (unit, function) = (&Type::unit(), |s: Signature| Type::function(a.clone(), b.clone(), s));
    Signature::new(match kind {
        0 => vec![],
        1 => vec![op("op", a, b)],
        2 => vec![op("get", unit, a), op("put", a, unit)],
        3 => vec![op("left", a, b), op("right", a, b), op("fail", unit, &Type::empty())],
        _ => vec![
            op("call", &function(signature(1, a, b, mark)), b),
            op("make", unit, &function(Signature::empty())),
        ],
    })
}

impl Types {
    /// Abstract objects, and signatures of the given kinds over further abstract objects.
    pub fn generic([inner, outer]: [usize; 2]) -> Self {
        let [a, b, c, d] = ["A", "B", "C", "D"].map(Type::named);
        let signatures = [signature(inner, &a, &b, ""), signature(outer, &c, &d, "'")];
        Self { objects: ["X", "Y", "Z", "W"].map(Type::named), signatures, respecting: Vec::new() }
    }

    /// Abstract objects, with `S` the signature of `theory`, and `S'` the same with one more operation.
    pub fn of_theory(theory: &Theory) -> Self {
        let generic = Self::generic([0, 0]);
        let other = Operation::new("other'", Type::bool(), Type::bool());
        let larger = Signature::new(theory.signature().operations().iter().cloned().chain([other]));
        let signatures =
            [theory.signature(), &larger].map(|signature| signature.with_theories([theory.clone()]));
        Self { respecting: respecting_handlers(&signatures), signatures, ..generic }
    }

    /// `ty` as each object, with one operation from `ty` to `ty` in each signature.
    pub fn uniform(ty: &Type) -> Self {
        let signatures = ["", "'"].map(|mark| signature(1, ty, ty, mark));
        Self { objects: std::array::from_fn(|_| ty.clone()), signatures, respecting: Vec::new() }
    }

    /// The name and the operations of each of the first `count` signatures.
    pub fn shown(&self, count: usize) -> Vec<(String, String)> {
        let typed = |op: &Operation| format!("{} : {} ⇾ {}", op.name(), op.argument(), op.result());
        let shown = |(name, signature): (&str, &Signature)| {
            let operations: Vec<String> = signature.operations().iter().map(typed).collect();
            (name.to_owned(), format!("{{{}}}", operations.join(", ")))
        };
        ["S", "S′"].into_iter().zip(&self.signatures).take(count).map(shown).collect()
    }

    pub fn for_display() -> Self {
        let generic = Self::generic([1, 1]);
        let [inner, outer] = &generic.signatures;
        Self { signatures: [inner.aliased("S"), outer.aliased("S′")], ..generic }
    }

    /// Random objects, from `base` types that the model accepts, and random signatures over them.
    pub fn random(base: &Type, choices: &Choices) -> Self {
        let [inner, outer] = [(0, ""), (1, "'")].map(|(key, mark)| {
            let choices = choices.child(key);
            signature(choices.weighted(&[1, 3, 2, 3, 2]), base, &ty(base, None, &choices.child(0)), mark)
        });
        Self {
            objects: [2, 3, 4, 5].map(|key| ty(base, Some(&inner), &choices.child(key))),
            signatures: [inner, outer],
            respecting: Vec::new(),
        }
    }
}

/// A type with some elements. It may be a function type only if there is a `signature` for that.
fn ty(base: &Type, signature: Option<&Signature>, choices: &Choices) -> Type {
    let larger = usize::from(choices.size() > 2);
    match (choices.weighted(&[8, 2, 1, larger, larger, larger]), signature) {
        (1, _) => Type::bool(),
        (2, _) => Type::unit(),
        (3, _) => Type::product([base.clone(), Type::bool()]),
        (4, _) => Type::sum([base.clone(), Type::unit(), base.clone()]),
        (5, Some(signature)) => Type::function(base.clone(), base.clone(), signature.clone()),
        _ => base.clone(),
    }
}

/// What a law is stated over, in the model `c`.
pub(super) struct Instance<'a, M: Compare> {
    pub c: &'a M,
    pub types: Types,
    pub x: M::Object,
    pub y: M::Object,
    pub z: M::Object,
    pub w: M::Object,
    pub s: Signature<M::Object>,
    pub outer: Signature<M::Object>,
    pub choices: Choices,
    pub given: RefCell<Vec<Given<M>>>,
    /// The position of the diagram that is being compared, once there is one.
    pub diagram: Cell<Option<usize>>,
    /// Whether only the objects of its diagrams will be looked at.
    pub outlining: bool,
}

/// A variable of a law, and the value that it was given.
pub(super) struct Given<M: Compare> {
    pub name: String,
    /// Its domain and its codomain, if it is a morphism.
    pub objects: Option<[M::Object; 2]>,
    pub value: Choices,
}

impl<'a, M: Compare> Instance<'a, M> {
    pub fn new(c: &'a M, types: Types, choices: &Choices) -> Result<Self, Unsupported> {
        let [x, y, z, w] = types.objects.each_ref().map(|ty| denote_type(c, ty));
        let [s, outer] = types.signatures.each_ref().map(|signature| denote_signature(c, signature));
        Ok(Self {
            c,
            types,
            x: x?,
            y: y?,
            z: z?,
            w: w?,
            s: s?,
            outer: outer?,
            choices: choices.clone(),
            given: RefCell::default(),
            diagram: Cell::new(None),
            outlining: false,
        })
    }

    /// A value for the law's variable `name : X → Y`.
    pub fn any(&self, name: &str, x: &M::Object, y: &M::Object) -> Option<M::Morphism> {
        let choices = self.variable(name, Some([x.clone(), y.clone()]));
        if self.outlining { Some(self.c.identity(x)) } else { self.c.arbitrary(name, [x, y], &choices) }
    }

    /// A morphism that is at least `f` and at least `g`.
    pub fn above(&self, objects: [&M::Object; 2], f: &M::Morphism, g: &M::Morphism) -> Option<M::Morphism> {
        if self.outlining { Some(f.clone()) } else { self.c.upper_bound(objects, f, g) }
    }

    /// One of `options`, of which there are some, for the law's variable `name`.
    pub fn pick<T>(&self, name: &str, mut options: Vec<T>, show: fn(&T) -> String) -> T {
        let choices = self.variable(name, None);
        let chosen = options.swap_remove(choices.below(options.len()));
        let text = show(&chosen);
        choices.describe(move || text.clone());
        chosen
    }

    fn variable(&self, name: &str, objects: Option<[M::Object; 2]>) -> Choices {
        let choices = self.choices.child(self.variables() as u64);
        self.given.borrow_mut().push(Given { name: name.to_owned(), objects, value: choices.clone() });
        choices
    }

    /// The number of variables that were given a value so far.
    pub fn variables(&self) -> usize {
        self.given.borrow().len()
    }

    /// `T_S X`
    pub fn t(&self, x: &M::Object) -> M::Object {
        self.c.monad(&self.s, x)
    }

    /// `η : X → T_S X`
    pub fn eta(&self, x: &M::Object) -> M::Morphism {
        self.c.unit(&self.s, x)
    }

    /// `id × f : X × Y → X × Y'`
    pub fn id_times(&self, x: &M::Object, y: &M::Object, f: M::Morphism) -> M::Morphism {
        self.c.parallel(x, y, self.c.identity(x), f)
    }

    /// `f × id : X × Y → X' × Y`
    pub fn times_id(&self, x: &M::Object, y: &M::Object, f: M::Morphism) -> M::Morphism {
        self.c.parallel(x, y, f, self.c.identity(y))
    }
}

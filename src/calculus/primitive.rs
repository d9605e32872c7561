//! Primitives `f : A₁ × … × Aₙ → B`: pure, total functions that may appear in values.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::{Builtin, Data, Datum, Native, Signature, Type};

/// A primitive `f : A₁ × … × Aₙ → B`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, derive_more::From)]
#[non_exhaustive]
pub enum Primitive {
    /// Arithmetic, comparison and the like.
    #[from]
    Builtin(Builtin),
    /// `roll : A₁ + … + Aₙ → d`
    Roll(Data),
    /// `unroll : d → A₁ + … + Aₙ`
    Unroll(Data),
    /// One made by [`Primitive::new`] or [`Primitive::uninterpreted`].
    Custom(Custom),
}

/// A primitive of the user's own. It equals only its clones.
#[derive(Clone)]
pub struct Custom(Rc<Inner>);

type Meaning = dyn Fn(&Datum) -> Option<Datum>;

struct Inner {
    name: Rc<str>,
    parameters: Vec<Type>,
    result: Type,
    meaning: Option<Box<Meaning>>,
    /// Whether it is [`Primitive::value_of`].
    runs: bool,
}

impl Primitive {
    /// The primitive that computes `function`, which must be pure and total. A tuple is several parameters.
    ///
    /// ```
    /// use effcat::calculus::{Base, Constant, Integer, Primitive, Type};
    ///
    /// #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, derive_more::Display)]
    /// struct Letter(char);
    ///
    /// impl Base for Letter {
    ///     const NAME: &'static str = "letter";
    /// }
    ///
    /// let code = Primitive::new("code", |Letter(c)| Integer::from(c as i64));
    /// assert_eq!(code.parameters(), [Type::native::<Letter>()]);
    /// assert_eq!(code.apply(&[Constant::native(Letter('a')).into()]), Some(97.into()));
    /// ```
    pub fn new<A: Native, B: Native>(name: &str, function: impl Fn(A) -> B + 'static) -> Self {
        let argument = A::native_type();
        let parameters = argument.factors().map_or_else(|| vec![argument.clone()], <[Type]>::to_vec);
        let meaning = move |datum: &Datum| Some(function(A::from_datum(datum)?).into_datum());
        Self::custom(name, parameters, B::native_type(), Some(Box::new(meaning)))
    }

    /// A primitive of which only the type is known. Syntactic models keep it as a symbol, so an
    /// equation that they prove holds whatever it means. Models that compute decline it.
    pub fn uninterpreted(name: &str, parameters: impl IntoIterator<Item = Type>, result: Type) -> Self {
        Self::custom(name, parameters.into_iter().collect(), result, None)
    }

    pub(crate) fn custom(
        name: &str,
        parameters: Vec<Type>,
        result: Type,
        meaning: Option<Box<Meaning>>,
    ) -> Self {
        Self::Custom(Custom(Rc::new(Inner { name: name.into(), parameters, result, meaning, runs: false })))
    }

    /// `(unit -> A) → A`: the value of a pure computation that is known to end. It occurs only in proofs, and
    /// prints as that computation.
    pub(crate) fn value_of(result: Type) -> Self {
        let parameters = vec![Type::function(Type::unit(), result.clone(), Signature::empty())];
        Self::Custom(Custom(Rc::new(Inner {
            name: "".into(),
            parameters,
            result,
            meaning: None,
            runs: true,
        })))
    }

    pub(crate) fn is_value_of(&self) -> bool {
        matches!(self, Self::Custom(custom) if custom.0.runs)
    }

    /// Its name or operator in source text.
    pub fn name(&self) -> &str {
        match self {
            Self::Builtin(builtin) => builtin.name(),
            Self::Roll(_) => "roll",
            Self::Unroll(_) => "unroll",
            Self::Custom(custom) => &custom.0.name,
        }
    }

    /// `A₁, …, Aₙ`
    pub fn parameters(&self) -> Vec<Type> {
        match self {
            Self::Builtin(builtin) => builtin.parameters(),
            Self::Roll(data) => vec![data.unrolled()],
            Self::Unroll(data) => vec![data.ty()],
            Self::Custom(custom) => custom.0.parameters.clone(),
        }
    }

    /// `B`
    pub fn result(&self) -> Type {
        match self {
            Self::Builtin(builtin) => builtin.result(),
            Self::Roll(data) => data.ty(),
            Self::Unroll(data) => data.unrolled(),
            Self::Custom(custom) => custom.0.result.clone(),
        }
    }

    /// Whether it was made by [`Primitive::uninterpreted`].
    pub fn is_uninterpreted(&self) -> bool {
        matches!(self, Self::Custom(custom) if custom.0.meaning.is_none())
    }

    /// Its value at `arguments`, unless it is uninterpreted or they do not fit its parameters.
    pub fn apply(&self, arguments: &[Datum]) -> Option<Datum> {
        match (self, arguments) {
            (Self::Builtin(builtin), _) => builtin.apply(arguments),
            (Self::Roll(_) | Self::Unroll(_), [Datum::Inject(_, index, payload)]) => {
                Some(Datum::Inject(self.result(), *index, payload.clone()))
            }
            (Self::Custom(custom), _) => custom.0.meaning.as_ref()?(&Datum::tuple(arguments.iter().cloned())),
            _ => None,
        }
    }
}

impl PartialEq for Custom {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.0.runs && other.0.runs && self.0.result == other.0.result
    }
}

impl Eq for Custom {}

impl Hash for Custom {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.name.hash(state);
    }
}

impl fmt::Debug for Custom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.name)
    }
}

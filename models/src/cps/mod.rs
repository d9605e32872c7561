//! The paper's CPS semantics: a model in [System F](crate::system_f), and the transformation that it explains.
//!
//! A computation of type `X` is a term of type `D_S X = ∀β. (X → β) → H_S[β] → β`. It is given a
//! continuation `k` for its result and a tuple `h` with a clause for each operation, and calls one of them.
//! To handle it is to choose `β`.
//!
//! [`Cps`] is the model and [`transform`] is the syntactic transformation. The paper's theorem is that they
//! agree up to βη:
//!
//! ```
//! use effcat::budget::Budget;
//! use effcat::calculus::{Computation, Operation, Signature, Type, Value, Variable};
//! use effcat_models::cps::{Cps, transform};
//!
//! let print = Operation::new("print", Type::int(), Type::unit());
//! let n = Variable::new("n", Type::int());
//! let program = Computation::perform(&print, Value::variable(&n)).check(&[n], &Signature::new([print]))?;
//!
//! let denotation = effcat::denote(&Cps, &program)?.read_back(program.context())?;
//! assert_eq!(denotation.to_string(), "Λβ. λk : 1 → β. λh : H_{print}[β]. π_print h ⟨n, k⟩");
//! assert_eq!(denotation.ty().to_string(), "D_{print} 1");
//! assert!(denotation.compare(&transform(&program)?, &Budget::default())?.is_equal());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compare;
mod model;
mod morphism;
mod run;
mod transform;

pub use model::Cps;
pub use morphism::Morphism;
pub use transform::transform;

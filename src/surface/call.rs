//! Calling a def with arguments given as text, as on a command line.

use std::error::Error;
use std::fmt;

use super::report::{Problem, brief, count, nearest};
use super::source::{Source, Span};
use super::{Diagnostics, Item, ItemKind, Program};
use crate::calculus::{Checked, Computation, ComputationKind, ComputationType, Signature, Type, Value};

/// Why [`Program::call`] failed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum CallError {
    /// The program has no def of this name.
    #[non_exhaustive]
    NoSuchDef {
        /// The name asked for.
        name: String,
        /// A def with a similar name.
        suggestion: Option<String>,
    },
    /// The number of arguments is not the number of parameters.
    #[non_exhaustive]
    Arity {
        /// The def.
        name: String,
        /// Its parameters, each as `x : A`.
        parameters: Vec<String>,
        /// The number of arguments.
        found: usize,
    },
    /// An argument is not a value of its parameter's type.
    #[non_exhaustive]
    Argument {
        /// The parameter's name.
        parameter: String,
        /// Its type.
        ty: String,
        /// The argument.
        text: String,
        /// What is wrong with the argument, which is the source of these errors.
        cause: Diagnostics,
    },
}

impl fmt::Display for CallError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchDef { name, suggestion } => {
                write!(f, "there is no def called `{name}`")?;
                suggestion.iter().try_for_each(|other| write!(f, "; did you mean `{other}`?"))
            }
            Self::Arity { name, parameters, found } => {
                let (list, expected) = (parameters.join(", "), count(parameters.len(), "argument"));
                write!(f, "`{name}({list})` takes {expected}, but is given {found}")
            }
            Self::Argument { parameter, ty, text, cause } => {
                let (text, cause) = (brief(text), &cause[0]);
                write!(
                    f,
                    "the argument `{text}` does not fit the parameter `{parameter} : {ty}`: {}",
                    cause.message()
                )?;
                cause.help().iter().try_for_each(|help| write!(f, "; {help}"))
            }
        }
    }
}

impl Error for CallError {}

impl Program {
    /// The closed term `name(ARGUMENT, …)`, at the signature of the def `name`.
    ///
    /// Each argument is read as a value of its parameter's type. For a `string`, text that is not a
    /// string literal stands for itself.
    ///
    /// ```
    /// let program = effcat::surface::parse("def greet(who : string, n : int) : string = who ++ show(n)")?;
    /// assert_eq!(program.call("greet", &["world", "-3"])?.to_string(), r#"greet("world", -3)"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn call(&self, name: &str, arguments: &[&str]) -> Result<Checked<Computation>, CallError> {
        let Some(ItemKind::Def { definition, body, .. }) = self.get(name).map(Item::kind) else {
            let defs = self.items().iter().filter(|item| matches!(item.kind(), ItemKind::Def { .. }));
            let suggestion = nearest(name, defs.map(Item::name)).map(str::to_owned);
            return Err(CallError::NoSuchDef { name: name.into(), suggestion });
        };
        if arguments.len() != body.context().len() {
            let parameters = body.context().iter().map(|x| format!("{} : {}", x.name(), brief(x.ty())));
            return Err(CallError::Arity {
                name: name.into(),
                parameters: parameters.collect(),
                found: arguments.len(),
            });
        }
        let values = body.context().iter().zip(arguments).map(|(x, &text)| {
            self.argument(text, x.ty()).map_err(|cause| CallError::Argument {
                parameter: x.name().into(),
                ty: brief(x.ty()),
                text: text.into(),
                cause,
            })
        });
        let argument = Value::tuple(values.collect::<Result<Vec<_>, _>>()?);
        let call = Computation::apply(Value::definition(definition), argument);
        Ok(call.check(&[], body.signature()).expect("each argument is closed and has its parameter's type"))
    }

    fn argument(&self, text: &str, ty: &Type) -> Result<Value, Diagnostics> {
        if *ty == Type::string() {
            return Ok(Value::constant(super::parse::string_literal(text).as_deref().unwrap_or(text)));
        }
        let expected = ComputationType { value: ty.clone(), signature: Signature::empty() };
        match self.expression(text, &[], Some(&expected))?.term().kind() {
            ComputationKind::Return(value) => Ok(value.clone()),
            _ => {
                let report = Problem::NotAValue.at(Span { start: 0, end: text.len() });
                Err(Diagnostics::new(&Source::new(text), vec![report]))
            }
        }
    }
}

//! Recursion. The calculus has only closed definitions that call themselves.

use rustc_hash::FxHashMap;

use super::lets::gather;
use super::{Builder, Built};
use crate::calculus::generic::{Applied, Argument};
use crate::calculus::{AnyTerm, Computation, Definition, Signature, Type, Value, Variable};
use crate::surface::draft::{Abstraction, Local};
use crate::surface::report::Problem;
use crate::surface::routine::{Instance, Term};
use crate::surface::source::Span;

/// What follows the name of the first of some defs that call each other, in that of the def behind them.
const GROUP: &str = "group";

/// The argument, the result and the signature of `f`.
fn function(f: &Variable) -> (&Type, &Type, &Signature) {
    let (argument, result) = f.ty().as_function().expect("it is a function");
    (argument, &result.value, &result.signature)
}

/// `fun x -> call(x)`, at the type of `f`.
fn like(f: &Variable, call: impl FnOnce(Value) -> Computation) -> Value {
    let (argument, _, signature) = function(f);
    let x = Variable::new("x", argument.clone());
    Value::lambda(&x, signature.clone(), call(Value::variable(&x)))
}

/// `term`, with the `values` of its free variables. The time does not depend on how many others there are.
fn closed<T: crate::calculus::Term>(term: &T, values: &FxHashMap<Variable, Value>) -> T {
    let term: AnyTerm = term.clone().into();
    let free = term.free_variables().into_iter().filter_map(|x| Some((x.clone(), values.get(&x)?.clone())));
    term.substitute(&free.collect::<Vec<_>>()).into_sort()
}

/// Gives each def among `instances` its definition, which then takes the place of its variable in `defs`.
pub fn tie(defs: &[Variable], recursive: bool, instances: &mut [Instance]) -> Result<(), Problem> {
    let bodies = instances.iter().filter_map(|instance| match &instance.term {
        Term::Def(_, body) => Some(gather(&instance.parameters, body.clone())),
        Term::Handler(..) => None,
    });
    let definitions = match (defs, &bodies.collect::<Vec<_>>()[..]) {
        ([], _) => return Ok(()),
        ([f], [(x, body)]) if recursive => vec![Definition::recursive(f, x, body.clone())?],
        ([f], [(x, body)]) => {
            vec![Definition::new(f.name(), Value::lambda(x, function(f).2.clone(), body.clone()))?]
        }
        (_, bodies) => {
            let (group, definitions) = mutual(defs, bodies)?;
            let first = instances.iter_mut().find(|instance| matches!(instance.term, Term::Def(..)));
            first.into_iter().for_each(|first| first.lifted.push(group.clone()));
            definitions
        }
    };
    let values = defs.iter().cloned().zip(definitions.iter().map(Value::definition)).collect();
    let mut definitions = definitions.into_iter();
    for instance in instances {
        match &mut instance.term {
            Term::Def(definition, body) => {
                *definition = definitions.next();
                if recursive {
                    *body = closed(body, &values);
                }
            }
            Term::Handler(handler, then) => {
                *handler = closed(handler, &values);
                then.iter_mut().for_each(|(_, body)| *body = closed(body, &values));
            }
        }
        for claimant in instance.claimants.iter_mut().chain(&mut instance.passed_on).filter(|_| recursive) {
            claimant.handler = closed(&claimant.handler, &values);
        }
    }
    Ok(())
}

/// Defs that call each other, through one recursive def. If they have one result type it takes the argument of
/// any of them. Otherwise it returns them all.
fn mutual(
    defs: &[Variable],
    bodies: &[(Variable, Computation)],
) -> Result<(Definition, Vec<Definition>), Problem> {
    let (_, result, signature) = function(&defs[0]);
    let alike = defs.iter().all(|f| function(f).1 == result && function(f).2 == signature);
    let ty = match alike {
        true => Type::function(
            Type::sum(defs.iter().map(|f| function(f).0.clone())),
            result.clone(),
            signature.clone(),
        ),
        false => Type::function(
            Type::unit(),
            Type::product(defs.iter().map(|f| f.ty().clone())),
            Signature::empty(),
        ),
    };
    let (stem, arguments) = defs[0].name().split_at(defs[0].name().find('[').unwrap_or(defs[0].name().len()));
    let all = Variable::new(&format!("{stem}·{GROUP}{arguments}"), ty);
    let (argument, result, _) = function(&all);
    let member = |index: usize, group: Value| {
        like(&defs[index], |x| {
            if alike {
                return Computation::apply(group, Value::inject(argument.clone(), index, x));
            }
            let members = Variable::new("defs", result.clone());
            let call = Computation::apply(Value::project(index, Value::variable(&members)), x);
            Computation::bind(
                &members,
                super::widen::pure_call(group, Value::unit(), function(&defs[index]).2),
                call,
            )
        })
    };
    let values =
        defs.iter().enumerate().map(|(index, f)| (f.clone(), member(index, Value::variable(&all)))).collect();
    let (p, arms) = (
        Variable::new("p", argument.clone()),
        bodies.iter().map(|(x, body)| (x.clone(), closed(body, &values))),
    );
    let body = match alike {
        true => Computation::case(Value::variable(&p), arms, result.clone()),
        false => Computation::ret(Value::tuple(
            arms.zip(defs).map(|((x, body), f)| Value::lambda(&x, function(f).2.clone(), body)),
        )),
    };
    let group = Definition::recursive(&all, &p, body)?;
    let members = defs
        .iter()
        .enumerate()
        .map(|(index, f)| Definition::new(f.name(), member(index, Value::definition(&group))));
    Ok((group.clone(), members.collect::<Result<_, _>>()?))
}

impl Builder<'_> {
    /// The function of a `let rec`. It is lifted to a def, which also takes the variables that it needs.
    pub(super) fn recursive(
        &mut self,
        local: Local,
        name: &str,
        ty: Type,
        abstraction: &Abstraction,
        span: Span,
    ) -> Built<Value> {
        let f = Variable::new(name, ty);
        self.variables.insert(local.0, f.clone());
        let (argument, result, signature) = function(&f);
        let (x, body) = self.at(signature, |this| this.abstraction(abstraction, argument))?;
        let mut free = AnyTerm::from(body.clone()).free_variables();
        free.retain(|y| *y != f && *y != x);
        self.grow(2 * free.len() as u64, span)?;

        let parameters: Vec<Variable> = free.iter().map(Variable::fresh).chain([x.clone()]).collect();
        let whole = Type::product(parameters.iter().map(|y| y.ty().clone()));
        let itself =
            Variable::new(&self.lifted_name(name), Type::function(whole, result.clone(), signature.clone()));
        let given = |lifted: Value, captured: &[Variable]| match captured {
            [] => lifted,
            _ => like(&f, |x| {
                Computation::apply(lifted, Value::tuple(captured.iter().map(Value::variable).chain([x])))
            }),
        };
        let mut values: Vec<_> = free.iter().cloned().zip(parameters.iter().map(Value::variable)).collect();
        let inner = given(Value::variable(&itself), &parameters[..free.len()]);
        let body = if free.is_empty() {
            values.push((f.clone(), inner));
            body.substitute(&values)
        } else {
            Computation::bind(&f, Computation::ret(inner), body.substitute(&values))
        };
        let (p, body) = gather(&parameters, body);
        let definition =
            Definition::recursive(&itself, &p, body).map_err(|error| Problem::from(error).at(span))?;
        self.lifted.push(definition.clone());
        Ok(given(Value::definition(&definition), &free))
    }

    /// `owner·name`, with a number if that is taken, and with the arguments of the copy.
    fn lifted_name(&mut self, name: &str) -> String {
        let count = self.lifted_names.entry(name.to_owned()).or_insert(usize::from(name == GROUP));
        *count += 1;
        let number = if *count == 1 { String::new() } else { format!("·{count}") };
        let name = format!("{}·{name}{number}", self.setting.name).into();
        let extra = self.setting.extra.cloned().map(Argument::Effects);
        Applied { name, arguments: extra.into_iter().chain(self.setting.arguments.iter().cloned()).collect() }
            .to_string()
    }
}

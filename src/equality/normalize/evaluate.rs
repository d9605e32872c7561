//! Evaluation of open terms, up to the point where they are stuck.

use super::domain::{Closure, Control, Handling, Head, Installed, Let, Lets, Sem, Stack, State};
use super::environment::Environment;
use super::pure::Total;
use super::unknowns::Evaluator;
use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{Clause, Computation, ComputationKind, Definition, Type, Value, ValueKind, Variable};

impl Evaluator {
    pub fn value(&mut self, v: &Value, environment: &Environment) -> Sem {
        let mut value = |part: &Value| deep(|| self.value(part, environment));
        spend(1);
        match v.kind() {
            ValueKind::Variable(x) => environment.get(x).clone(),
            ValueKind::Lambda(x, _, body) => Sem::Closure(Shared::new(closure(x, body, environment))),
            ValueKind::Tuple(items) => Sem::Tuple(items.iter().map(value).collect()),
            ValueKind::Project(index, tuple) => value(tuple).items()[*index].clone(),
            ValueKind::Inject(index, payload) => Sem::Inject(*index, Shared::new(value(payload))),
            ValueKind::Constant(constant) => Sem::Constant(constant.clone()),
            ValueKind::Primitive(f, arguments) => {
                let arguments = arguments.iter().map(value).collect();
                self.primitive(f, arguments)
            }
            ValueKind::Definition(definition) if definition.itself().is_some() => {
                Sem::Recursive(definition.clone())
            }
            ValueKind::Definition(definition) => {
                deep(|| self.value(definition.value(), &Environment::default()))
            }
        }
    }

    fn visit<'a>(&mut self, m: &'a Computation) -> &'a ComputationKind {
        self.site = Some(m.clone());
        m.kind()
    }

    /// Whether a recursive call is made. If recursion is folded, that takes an argument that is known
    /// and could drive the recursion to an end.
    fn unfolds(&mut self, definition: &Definition, argument: &Sem) -> bool {
        let argument = match self.total.as_deref() {
            _ if !self.folded => return true,
            // A proof about what may diverge has to account for each unfolding itself.
            Some(Total::Only(_)) => return false,
            Some(Total::All) => &self.force_all(argument, &mut false),
            None => argument,
        };
        let drives =
            |(ty, _): (&Type, _)| ty.is_ground() && *ty != Type::unit() && argument.to_datum(ty).is_some();
        definition.ty().as_function().is_some_and(drives)
    }

    /// The call of a recursive definition, one level down.
    pub fn unfold(&mut self, definition: &Definition, argument: Sem) -> Control {
        let itself = definition.itself().expect("it is recursive");
        let environment = Environment::default().with(itself, Sem::Recursive(definition.clone()));
        Control::Apply(self.value(definition.value(), &environment), argument)
    }

    /// Runs a computation until it returns, performs an unhandled operation, or needs an unknown.
    pub fn run(&mut self, State { mut control, mut stack }: State) -> Head {
        loop {
            spend(1);
            control = match control {
                Control::Return(value) => match (stack.lets.take(), &stack.handlers) {
                    (Some(next), _) => {
                        stack.lets = next.outer.clone();
                        next.rest.enter(value)
                    }
                    (None, Some(_)) => stack.leave().1.then.enter(value),
                    (None, None) => return Head::Return(value),
                },
                Control::Apply(function, argument) => match self.force(&function) {
                    Sem::Closure(closure) => closure.enter(argument),
                    Sem::Recursive(definition) if self.unfolds(&definition, &argument) => {
                        self.unfold(&definition, argument)
                    }
                    Sem::Resume(lets, handling) => {
                        stack.install(handling);
                        stack.lets = lets;
                        Control::Return(argument)
                    }
                    f @ (Sem::Unknown(_) | Sem::Recursive(_)) => {
                        let Some(next) = self.pure_call(&f, &argument, &stack) else {
                            return Head::Call(f, argument, stack);
                        };
                        stack = next.stack;
                        next.control
                    }
                    Sem::Constant(_) | Sem::Tuple(_) | Sem::Inject(..) => unreachable!("the term is checked"),
                },
                Control::Perform(op, argument) if stack.handlers.is_none() => {
                    return Head::Perform(op, argument, stack);
                }
                Control::Perform(op, argument) => {
                    let (lets, handling) = stack.leave();
                    let position =
                        handling.handler.handled().position(op.name()).expect("the term is checked");
                    let (clause, outside) =
                        (&handling.handler.clauses()[position], &handling.then.environment);
                    enter_clause(clause, outside, argument, Sem::Resume(lets, handling.clone()))
                }
                Control::Evaluate(m, environment) => match self.visit(&m) {
                    ComputationKind::Apply(v, w) => {
                        Control::Apply(self.value(v, &environment), self.value(w, &environment))
                    }
                    ComputationKind::Return(v) => Control::Return(self.value(v, &environment)),
                    ComputationKind::Let(x, first, rest) => {
                        stack.lets = Some(Shared::new(Let {
                            rest: closure(x, rest, &environment),
                            outer: stack.lets,
                        }));
                        Control::Evaluate(first.clone(), environment)
                    }
                    ComputationKind::Handle(body, handler, x, then) => {
                        stack.install(Shared::new(Handling {
                            handler: handler.clone(),
                            then: closure(x, then, &environment),
                        }));
                        Control::Evaluate(body.clone(), environment)
                    }
                    ComputationKind::Perform(op, v) => {
                        Control::Perform(op.clone(), self.value(v, &environment))
                    }
                    ComputationKind::Case(v, arms) => {
                        let scrutinee = self.value(v, &environment);
                        match self.force(&scrutinee) {
                            Sem::Inject(index, payload) => {
                                self.cases += 1;
                                let (x, arm) = &arms[index];
                                Control::Evaluate(arm.clone(), environment.with(x, Sem::clone(&payload)))
                            }
                            Sem::Unknown(sum) => {
                                let (sum, again) = (self.blocker(&sum), Control::Evaluate(m, environment));
                                if self.total.is_none() || !self.settle(&sum) {
                                    return Head::Split(sum, again.within(stack));
                                }
                                again
                            }
                            _ => unreachable!("the term is checked"),
                        }
                    }
                },
            }
        }
    }
}

fn closure(x: &Variable, body: &Computation, environment: &Environment) -> Closure {
    Closure { x: x.clone(), body: body.clone(), environment: environment.clone() }
}

pub fn enter_clause(clause: &Clause, environment: &Environment, argument: Sem, continuation: Sem) -> Control {
    let environment = environment.with(&clause.argument, argument).with(&clause.continuation, continuation);
    Control::Evaluate(clause.body.clone(), environment)
}

impl Sem {
    /// The items of a value of a product type.
    pub fn items(&self) -> &[Self] {
        if let Self::Tuple(items) = self {
            items
        } else {
            unreachable!("a value of a product type is a tuple")
        }
    }
}

impl Stack {
    fn install(&mut self, handling: Shared<Handling>) {
        self.handlers =
            Some(Shared::new(Installed { handling, lets: self.lets.take(), outer: self.handlers.take() }));
    }

    /// Steps outside the nearest handler, and gives the `let`s inside it and the handler.
    fn leave(&mut self) -> (Lets, Shared<Handling>) {
        let installed = self.handlers.take().expect("there is a handler");
        self.handlers = installed.outer.clone();
        (std::mem::replace(&mut self.lets, installed.lets.clone()), installed.handling.clone())
    }
}

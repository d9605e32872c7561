//! An axiom as a report words it: as one would write it, without the steps that the core calculus spells out.

use crate::calculus::{
    Axiom, Checked, Computation, ComputationKind, Datum, Signature, Type, Value, ValueKind, Variable,
};

pub(super) struct Wording<'a> {
    axiom: &'a Axiom,
    /// The results that are written `A`, `B`, `C`, ….
    lettered: Vec<Datum>,
}

impl<'a> Wording<'a> {
    /// With each result as it is.
    pub fn literal(axiom: &'a Axiom) -> Self {
        Self { axiom, lettered: Vec::new() }
    }

    /// With letters for the results, if they are injections that serve only to tell the leaves apart.
    pub fn lettered(axiom: &'a Axiom) -> Self {
        let ty = axiom.left().term().ty();
        let summands = ty.summands().unwrap_or_default();
        let is_enumeration =
            (3..=26).contains(&summands.len()) && summands.iter().all(|ty| *ty == Type::unit());
        let only_leaves = [axiom.left(), axiom.right()].iter().all(|side| {
            let parts = side.any().subterms().filter_map(|part| Value::try_from(part).ok());
            parts.filter(|value| value.ty() == ty).all(|value| matches!(value.kind(), ValueKind::Inject(..)))
        });
        let operations = axiom.left().signature().operations();
        let in_operation = operations.iter().any(|op| op.argument() == ty || op.result() == ty);
        let count = if is_enumeration && only_leaves && !in_operation { summands.len() } else { 0 };
        let injection = |index| Datum::from_value(&Value::inject(ty.clone(), index, Value::unit()));
        Self { axiom, lettered: (0..count).filter_map(injection).collect() }
    }

    /// `M ~ N`
    pub fn statement(&self) -> String {
        let [left, right] = [self.axiom.left(), self.axiom.right()].map(|side| self.side(side));
        format!("{left}{}~ {right}", if left.len() + right.len() < 88 { ' ' } else { '\n' })
    }

    pub fn side(&self, side: &Checked<Computation>) -> String {
        self.computation(side.term(), side.context(), side.signature()).unwrap_or_else(|| side.to_string())
    }

    pub fn result(&self, result: &Datum) -> String {
        let letter = self.lettered.iter().zip('A'..).find(|(known, _)| *known == result);
        letter.map_or_else(|| result.to_string(), |(_, letter)| letter.to_string())
    }

    fn computation(&self, m: &Computation, context: &[Variable], signature: &Signature) -> Option<String> {
        let whole = |m: &Computation| Some(m.check(context, signature).ok()?.to_string());
        // There is none of these if `m` uses a variable that is not in `context`.
        let part = |m: &Computation| crate::budget::deep(|| self.computation(m, context, signature));
        let bracketed = |m: &Computation| {
            let is_simple =
                |text: &String| !["if ", "let ", "case ", ";"].iter().any(|word| text.contains(word));
            part(m).map(|text| if is_simple(&text) { text } else { format!("({text})") })
        };
        let (x, first, rest) = match m.kind() {
            ComputationKind::Return(value) if let Some(result) = Datum::from_value(value) => {
                return Some(format!("return {}", self.result(&result)));
            }
            ComputationKind::Let(x, first, rest) => (x, first, rest),
            _ => return whole(m),
        };
        if let ComputationKind::Case(tested, arms) = rest.kind()
            && *tested == Value::variable(x)
        {
            match &arms[..] {
                [] => return part(first),
                [(_, yes), (_, no)]
                    if *x.ty() == Type::bool()
                        && let (Some(yes), Some(no)) = (bracketed(yes), bracketed(no)) =>
                {
                    return Some(format!("if {} then {yes} else {no}", bracketed(first)?));
                }
                _ => {}
            }
        }
        if *x.ty() == Type::unit()
            && let Some(rest) = part(rest)
        {
            return Some(format!("{}; {rest}", bracketed(first)?));
        }
        let longer = [context, std::slice::from_ref(x)].concat();
        let name = rest.check(&longer, signature).ok()?.context_names().pop()?;
        let rest = crate::budget::deep(|| self.computation(rest, &longer, signature))?;
        Some(format!("let {name} = {} in {rest}", bracketed(first)?))
    }
}

//! The typing derivation.

use effcat::calculus::{AnyTerm, ComputationKind, ValueKind, Variable};

use super::outline::Outline;
use crate::pages::document::{self, Block, Inference, Section, text};
use crate::pages::math::{Math, Token, numbered, word};
use crate::subject::type_of;

/// The characters of a term that a judgement shows, and the variables that a context does.
const TERM: usize = 34;
const VARIABLES: usize = 12;

pub fn section(outline: &Outline) -> Section {
    let about = text("Each line concludes a judgement from those above it. Long terms are shortened.");
    let cut =
        (!outline.is_whole()).then(|| Block::Note("The derivation is cut off where it shows ⋮.".to_owned()));
    document::section(
        "Typing derivation",
        [about, Block::Derivation(inference(outline, 0, TERM), contexts(outline))].into_iter().chain(cut),
    )
}

fn contexts(outline: &Outline) -> Vec<Math> {
    let contexts = outline.contexts.iter().enumerate().map(|(number, (outer, added))| {
        let declaration = |x: &Variable| {
            Math::of([word(x.name()), Token::Operator(':')]).then(Math::ty(&x.ty().to_string()).0).0
        };
        let mut entries: Vec<Vec<Token>> = outer
            .iter()
            .map(|outer| vec![numbered('Γ', *outer)])
            .chain(added.iter().take(VARIABLES).map(declaration))
            .collect();
        entries.extend((added.len() > VARIABLES).then(|| vec![Token::Mark('…')]));
        let entries = if entries.is_empty() {
            vec![Token::Mark('∅')]
        } else {
            entries.join(&[Token::Mark(','), Token::Space, Token::Break][..])
        };
        Math::of([numbered('Γ', number), Token::Operator('=')]).then(entries)
    });
    contexts.collect()
}

/// The derivation of the subterm at `position`, with the first `shown` characters of each term.
fn inference(outline: &Outline, position: usize, shown: usize) -> Inference {
    let subterm = &outline.subterms[position];
    let term = &subterm.term;
    let ty = if let AnyTerm::Value(v) = term.term() { v.ty().to_string() } else { type_of(term) };
    let judgement = [
        numbered('Γ', subterm.context),
        Token::Operator('⊢'),
        Token::Code(format!("{term:.shown$}")),
        Token::Break,
        Token::Operator(':'),
    ];
    Inference {
        rule: rule(term.term()),
        conclusion: Math::of(judgement).then(Math::ty(&ty).0),
        premises: subterm
            .parts
            .as_ref()
            .map(|parts| parts.iter().map(|part| inference(outline, *part, shown)).collect()),
    }
}

fn rule(term: &AnyTerm) -> &'static str {
    match term {
        AnyTerm::Value(v) => match v.kind() {
            ValueKind::Variable(_) => "Var",
            ValueKind::Lambda(..) => "Abs",
            ValueKind::Tuple(_) => "Tuple",
            ValueKind::Project(..) => "Proj",
            ValueKind::Inject(..) => "Inj",
            ValueKind::Constant(_) => "Const",
            ValueKind::Primitive(..) => "Prim",
            ValueKind::Definition(_) => "Def",
        },
        AnyTerm::Computation(m) => match m.kind() {
            ComputationKind::Apply(..) => "App",
            ComputationKind::Return(_) => "Return",
            ComputationKind::Let(..) => "Let",
            ComputationKind::Perform(..) => "Op",
            ComputationKind::Handle(..) => "Handle",
            ComputationKind::Case(..) => "Case",
        },
        AnyTerm::Handler(_) => "Handler",
    }
}

#[cfg(test)]
mod tests {
    use effcat::surface::Program;

    use super::*;
    use crate::subject::Subject;

    /// `tokens` as source text, with each `Γₙ` written out.
    fn source(tokens: &[Token], contexts: &[Math]) -> String {
        let piece = |token: &Token| match token {
            Token::Script(_, number, _) => {
                source(&contexts[source(number, &[]).parse::<usize>().unwrap()].0[2..], contexts)
            }
            Token::Word(text) | Token::Code(text) => text.clone(),
            Token::Mark('∅') => "_ : unit".to_owned(),
            Token::Letter(c) | Token::Mark(c) => c.to_string(),
            Token::Operator(c) => format!(" {c} "),
            Token::Space | Token::Break => " ".to_owned(),
        };
        tokens.iter().map(piece).collect()
    }

    /// Declares each judgement of a derivation, as it is printed, and counts them.
    fn declare(program: &Program, step: &Inference, contexts: &[Math]) -> usize {
        let [context, term, ty] =
            [0..1, 2..3, 5..step.conclusion.0.len()].map(|part| source(&step.conclusion.0[part], contexts));
        let declaration = match (step.rule, ty.split_once('⇒')) {
            (_, Some((_, result))) => {
                format!(
                    "def judged({context}, void : empty) : {result} = handle (case void of {{}}) with {term}"
                )
            }
            ("App" | "Return" | "Let" | "Op" | "Handle" | "Case", _) => {
                format!("def judged({context}) : {ty} = {term}")
            }
            _ => format!("def judged({context}) : ({ty}) = {term}"),
        };
        program.load(&declaration).unwrap();
        1 + step.premises.iter().flatten().map(|premise| declare(program, premise, contexts)).sum::<usize>()
    }

    #[test]
    fn each_printed_judgement_holds_in_its_printed_context() {
        let clashes = "
            effect State { get : unit -> int, put : int -> unit }
            handler h : State => (int -> int) = { get(_, k) -> fun s -> k(s)(s) | put(s, k) -> fun _ -> k()(s) }
            def x(_ : string, _ : bool, x : int) : int = x
            def hides_a_def(n : int) : int = x(\"\", true, 1) + x(\"\", false, n)
            def keywords(to : int, data : bool) : int = let type = to in if data then type else 0
            def numbered(y1 : bool, y : int) : string = let y = show(y) in if y1 then y else y
            def unwritten(n : int) : (int -> int) = abs";
        let examples =
            ["state", "choice", "cell", "meter", "equations", "nondeterminism", "proofs"].map(|name| {
                std::fs::read_to_string(format!("{}/../examples/{name}.leff", env!("CARGO_MANIFEST_DIR")))
                    .unwrap()
            });
        let mut judgements = 0;
        for text in examples.iter().map(String::as_str).chain([clashes]) {
            let program = effcat::surface::parse(text).unwrap();
            for term in program.items().iter().flat_map(Subject::of).flat_map(|subject| subject.terms) {
                let outline = Outline::new(&term);
                judgements += declare(&program, &inference(&outline, 0, 10_000), &contexts(&outline));
            }
        }
        assert!(judgements > 500, "{judgements}");
    }
}

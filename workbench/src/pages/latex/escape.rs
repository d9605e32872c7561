//! Text and formulas for pdflatex. Whatever a name or a string holds, it stays text.

use crate::pages::math::{Math, Token};

/// Characters that pdflatex can only set in math mode.
const SYMBOLS: &str = r"→\to ⇒\Rightarrow ⇾\rightarrowtriangle ↦\mapsto ×\times ∘\circ ⊢\vdash ⟨\langle ⟩\rangle
    ⟦\llbracket ⟧\rrbracket ⦇\llparenthesis ⦈\rrparenthesis ⌊\lfloor ⌋\rfloor ♯\sharp ∅\emptyset ∀\forall ∼\sim ⋮\vdots
    …\ldots ·\cdot −- ′{}' ∏\Pi ∐\amalg α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
    μ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta
    Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 ᵢ{}_i ⱼ{}_j
    ₙ{}_n ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8 ⁹{}^9 ⁻{}^-";

/// The letters beyond ASCII that the default fonts can build.
const ACCENTED: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ–";

/// A line may end after this many characters without a space.
const RUN: usize = 24;

fn symbol(c: char) -> Option<&'static str> {
    SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(c))
}

fn character(c: char, typewriter: bool) -> String {
    match c {
        ' ' => if typewriter { r"\ " } else { " " }.to_owned(),
        _ if c.is_ascii_alphanumeric() || ".,;:()/+*=".contains(c) || ACCENTED.contains(c) => c.to_string(),
        // In braces these make no ligature, and cannot be read as an optional argument.
        '-' | '!' | '?' | '[' | ']' | '\'' => format!("{{{c}}}"),
        _ if c.is_ascii_graphic() && typewriter => format!("\\symbol{{{}}}", u32::from(c)),
        _ if c.is_ascii_graphic() => format!("{{\\normalfont\\ttfamily\\symbol{{{}}}}}", u32::from(c)),
        '│' => character('|', typewriter),
        '├' | '└' => "+".to_owned(),
        '─' => character('-', typewriter),
        _ => symbol(c).map_or_else(
            || format!("{{[U+{:04X}]}}", u32::from(c)),
            |symbol| format!("\\ensuremath{{{symbol}}}"),
        ),
    }
}

fn escaped(text: &str, typewriter: bool) -> String {
    let mut run = 0;
    let next = |c: char| {
        run = if c == ' ' { 0 } else { run + if c.is_ascii() || symbol(c).is_some() { 1 } else { 8 } };
        let full = run >= RUN;
        run %= RUN;
        character(c, typewriter) + if full { "\\allowbreak{}" } else { "" }
    };
    text.chars().map(next).collect()
}

/// For text that is set in the typewriter font, with its spaces kept.
pub fn monospace(text: &str) -> String {
    escaped(text, true)
}

/// The same, underlined piece by piece so that it can still be broken.
pub fn underlined(text: &str) -> String {
    let letters: Vec<char> = text.chars().collect();
    let pieces = letters.split_inclusive(|c| *c == ' ').flat_map(|word| word.chunks(RUN));
    pieces
        .map(|piece| {
            format!(
                "\\underline{{\\smash{{{}}}}}\\allowbreak{{}}",
                monospace(&piece.iter().collect::<String>())
            )
        })
        .collect()
}

/// For running text, in which backticks mark code.
pub fn prose(text: &str) -> String {
    let piece = |(position, piece): (usize, &str)| {
        if position % 2 == 1 { format!("\\texttt{{{}}}", monospace(piece)) } else { escaped(piece, false) }
    };
    text.split('`').enumerate().map(piece).collect()
}

pub fn formula(math: &Math) -> String {
    row(&math.0)
}

fn row(tokens: &[Token]) -> String {
    tokens.iter().map(token).collect::<Vec<_>>().join(" ")
}

fn token(token: &Token) -> String {
    let plain = |c: char| match c {
        '{' | '}' => format!("\\{c}"),
        _ => symbol(c).map_or_else(|| c.to_string(), str::to_owned),
    };
    match token {
        Token::Letter(c) => plain(*c),
        Token::Mark(c) => format!("{{{}}}", plain(*c)),
        Token::Operator(c @ ('!' | '/')) => format!("\\mathbin{{{c}}}"),
        Token::Operator(c) => plain(*c),
        Token::Word(word) => format!("\\textup{{{}}}", escaped(word, false)),
        Token::Code(text) => format!("\\texttt{{{}}}", monospace(text)),
        Token::Script(base, below, above) => {
            let script = |sign: char, tokens: &[Token]| {
                if tokens.is_empty() { String::new() } else { format!("{sign}{{{}}}", row(tokens)) }
            };
            format!("{{{}}}{}{}", self::token(base), script('_', below), script('^', above))
        }
        Token::Space => r"\,".to_owned(),
        Token::Break => r"\allowbreak".to_owned(),
    }
}

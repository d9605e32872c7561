//! Text as people save it, and errors as they are shown.

use effcat::surface::{parse, starts_declaration};

use super::{expression, run};

#[test]
fn any_line_ending_space_and_script_is_read() {
    for newline in ["\n", "\r\n", "\r"] {
        let source = "\u{feff}// note\ndef\u{a0}größe(数 : int)\t: int =\u{2003}// more\n  数 + 1"
            .replace('\n', newline);
        assert_eq!(run(&parse(&source).unwrap().call("größe", &["1"]).unwrap()), "2");
        let errors = parse(&format!("{source}{newline}def f() : string = \"é\"\t++ ξ")).unwrap_err();
        assert_eq!((errors[0].line(), errors[0].column()), (4, 27));
    }
    assert_eq!(parse("\u{feff}def f() : int = x").unwrap_err()[0].column(), 17);
    assert!(parse("").unwrap().items().is_empty());
}

#[test]
fn the_unicode_spellings_are_the_ascii_ones() {
    assert_eq!(
        expression("(λp ↦ ⟨p.2, 2 × 3⟩ : int × int → int × int)"),
        expression("fun (p : int * int) -> (p.2, 2 * 3)")
    );
    let program = parse("effect E {} handler h : E ⇒ int = {} equation e(aλ : int) : int = aλ ∼ 1").unwrap();
    assert_eq!(program.items().len(), 3);
}

#[test]
fn escapes_are_read() {
    assert_eq!(run(&expression(r#""\"\\\n\t\r\0\'\u{e9}//""#)), r#""\"\\\n\t\r\u{0}'é//""#);
}

#[test]
fn an_error_shows_its_place_its_line_and_its_help() {
    let errors = parse("def f(count : int) : int =\r\n  cuont + 1\r\n").unwrap_err();
    let expected = "\
error: unknown name `cuont`
 --> a.leff:2:3
  |
2 |   cuont + 1
  |   ^^^^^
  |
  = help: did you mean `count`?";
    assert_eq!(errors.render("a.leff", false), expected);
    let coloured = errors.render("a.leff", true);
    assert!(coloured.contains('\u{1b}') && coloured.contains("a.leff:2:3"));
}

#[test]
fn long_lines_and_long_lists_are_cut() {
    let sum = "1 + ".repeat(10_000);
    let text = parse(&format!("def f() : int = {sum}oops + {sum}1")).unwrap_err().render("f", false);
    assert!(text.contains("f:1:40017") && text.contains("oops + 1") && text.len() < 600, "{text}");

    let errors = parse(&format!("def f() : int = {}1", "oops + ".repeat(25))).unwrap_err();
    let text = errors.render("f", false);
    assert_eq!((errors.len(), text.matches("error: ").count()), (25, 20));
    assert!(text.ends_with("and 5 more errors"));
}

#[test]
fn a_prompt_can_tell_unfinished_input() {
    for unfinished in
        ["def f() : int =", "def f() : int = let x = 1 in\n", "effect E {", "def f() : int = (1 // )"]
    {
        assert!(parse(unfinished).unwrap_err().is_incomplete(), "{unfinished}");
    }
    for wrong in ["def f() : int = )", "def f() : int = x", "def f() : string = \"a"] {
        assert!(!parse(wrong).unwrap_err().is_incomplete(), "{wrong}");
    }
    assert!(starts_declaration("// note\nhandler h") && starts_declaration("def"));
    assert!(!starts_declaration("handler(1)") && !starts_declaration(""));
}

/// Every prefix, and every text with one word left out or swapped with the next, is accepted or
/// refused in the user's terms.
#[test]
fn damaged_text_is_an_error_and_never_a_panic() {
    let source = "type t = int * int
        effect E { op : t -> bool , stop : unit -> empty }
        data d = A | B ( d , unit -> d )
        theory T on E { axiom a ( x : t ) : bool = op ( x ) ~ not ( op ( x ) ) }
        handler h : E / T => int = { op ( ( a , b ) , k ) -> k ( a < b ) | stop ( _ , _ ) -> - 1 }
        def rec f ( x : d , s : string ) : int ! E =
          case x of { A -> case stop ( ) of { } | B ( y , g ) -> f ( g ( ) , s ++ \"é\" ) }
        def g ( ) : int ! E = let p = ( fun q -> q . 1 , in2 ( 3 ) ) in
          handle ( if op ( 1 , 2 ) && true then f ( A , \"\" ) else p . 1 ( 1 , 2 ) )
          with { op ( _ , k ) -> k ( false ) | .. } respects T to r -> ( ) ; handle r with h
        equation e : bool = 1 == 2 ~ false";
    parse(source).unwrap();
    let words: Vec<&str> = source.split(' ').filter(|word| !word.is_empty()).collect();
    let prefixes = source.char_indices().map(|(end, _)| source[..end].to_owned());
    let edits = (1..words.len()).flat_map(|at| {
        let (mut without, mut swapped) = (words.clone(), words.clone());
        without.remove(at);
        swapped.swap(at - 1, at);
        [without.join(" "), swapped.join(" ")]
    });
    for errors in prefixes.chain(edits).filter_map(|damaged| parse(&damaged).err()) {
        let text = errors.render("f", false);
        assert!(text.contains("--> f:") && !text.contains("elaborated"), "{text}");
    }
}

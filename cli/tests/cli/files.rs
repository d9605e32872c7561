//! Files as people save them, and files that are not programs.

use encoding_rs::WINDOWS_1252;

use super::{effcat, line};

const CLEAN: &str =
    "// The “size”\ndef größe(n : int) : string =\n  \"€é\" ++ show(n)\ndef main() : string = größe(1)\n";
const RESULT: &str = "\"€é1\"";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// `text` in each encoding that is read.
fn encodings(text: &str) -> [Vec<u8>; 7] {
    let marked = format!("\u{feff}{text}");
    [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        WINDOWS_1252.encode(text).0.into_owned(),
        marked.into(),
        text.into(),
    ]
}

#[test]
fn every_encoding_and_layout_gives_the_same_result() {
    for text in [CLEAN.into(), CLEAN.replace('\n', "\r\n"), CLEAN.trim_end().replace(' ', "\u{a0}")] {
        encodings(&text).iter().for_each(|bytes| line("run -", bytes).prints(RESULT));
    }
    for text in [CLEAN.replace(' ', "\t"), CLEAN.replace('\n', "\r"), CLEAN.replace("größe", "размер_大小")]
    {
        line("run -", text).prints(RESULT);
    }
}

#[test]
fn only_a_code_page_is_a_guess() {
    let warnings: Vec<String> = encodings(CLEAN).iter().map(|bytes| line("run -", bytes).err).collect();
    assert_eq!(
        warnings.concat(),
        "warning: `<stdin>` is read as Windows-1252, because `“` at line 1, column 8 is not in UTF-8\n"
    );
}

#[test]
fn an_accent_may_follow_its_letter() {
    let source = CLEAN.replacen('ö', "o\u{308}", 1);
    line("run -", &source).prints(RESULT);
    line("core - gro\u{308}ße", &source).prints(line("core - größe", CLEAN).out.trim_end());
    line("run -", "def main() : bool = \"é\" == \"e\u{301}\"").prints("false");
}

#[test]
fn the_prompt_loads_any_encoding() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for bytes in encodings(CLEAN) {
        std::fs::write(&file, bytes).unwrap();
        let done = line("repl", format!(":load {}\nmain()\n", file.path().display()));
        assert!(done.status == 0 && done.out.contains(RESULT), "{done:?}");
    }
}

#[test]
fn errors_have_the_same_place_in_every_encoding() {
    for bytes in encodings("// é\r\ndef main() : string =\t\"é€\" ++ “b”") {
        line("run -", bytes).fails(2, &["curly quote", "<stdin>:2:31"]);
    }
    // Under the line, a tab is four cells wide and `数` is two.
    let done = line("run -", "def main() : string =\n\t\"数\" ++ oops");
    done.fails(2, &["<stdin>:2:9", "2 |     \"数\" ++ oops\n  |             ^^^^\n"]);
}

#[test]
fn a_damaged_byte_is_placed() {
    let mut bytes = CLEAN.as_bytes().to_vec();
    bytes[CLEAN.find('é').unwrap() + 1] = b'x';
    line("run -", bytes).fails(2, &["0xC3 at line 3, column 5 is not valid UTF-8", "damaged"]);
    line("run -", b"\xef\xbb\xbf// \xe9").fails(2, &["UTF-8", "0xE9 at line 1, column 4"]);
    line("run -", b"\r\n// \x81").fails(2, &["0x81 at line 2, column 4"]);
    let (japanese, ..) = encoding_rs::SHIFT_JIS.encode("// 山田、東京");
    line("run -", japanese).fails(2, &["line 1, column 4", "another encoding"]);
    let whole = utf16("\u{feff}def\nmain", u16::to_le_bytes);
    line("run -", &whole[..whole.len() - 1]).fails(2, &["UTF-16LE", "damaged", "line 2, column 4"]);
}

#[test]
fn what_is_not_source_is_named() {
    line("run docs/handling.png", "").fails(2, &["handling.png", "binary"]);
    line("run -", [0; 64]).fails(2, &["binary"]);
    line("run -", b"\xff\xfe\0\0d\0\0\0").fails(2, &["UTF-32"]);
    line("run -", "\x1b[1mdef\x1b[0m main() : int = 1").fails(2, &["colour code"]);
    line("run docs", "").fails(2, &["`docs`", "a directory"]);
    for nothing in ["", "\u{feff}", "// to do\n"] {
        line("run -", nothing).fails(2, &["empty", "`main`"]);
    }
}

#[test]
fn a_missing_main_and_a_wrong_argument_are_named() {
    line("run -", "def f() : int = 1").fails(2, &["nothing called `main`", "def main()"]);
    line("run -", "def mian() : int = 1").fails(2, &["did you mean `mian`?"]);
    let source = "def main(n : int) : int = n";
    line("run -", source).fails(2, &["`main(n : int)` takes 1 argument, but is given 0"]);
    line("run - true", source).fails(2, &["`true`", "`n : int`"]);
    line("run - 1.5", source).fails(2, &["no fractional part"]);
    effcat(&["run", "-", "\u{a0}7 "], source).prints("7");
}

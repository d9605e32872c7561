//! Fuzzes the parser and the elaborator.

#![no_main]

#[path = "../tests/fuzz/check.rs"]
mod check;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check::check(&String::from_utf8_lossy(bytes));
});

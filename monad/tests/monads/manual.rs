//! The manual's code is code that runs. Its report is checked by the example that prints it.

#[test]
fn each_block_of_rust_is_from_a_tested_file() {
    let files = [
        include_str!("../../../examples/check_monad.rs"),
        include_str!("../../../models/src/monads/state.rs"),
        include_str!("../../../examples/read_failure.rs"),
    ];
    let page = include_str!("../../../docs/monads.md");
    let blocks: Vec<&str> =
        page.split("```rust\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert_eq!(blocks.len(), files.len());
    for (block, file) in blocks.into_iter().zip(files) {
        assert!(file.contains(block), "this is not in its file:\n{block}");
    }
}

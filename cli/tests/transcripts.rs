//! Every `console` block in the README and the docs, run in the workspace's root.

use std::path::Path;

#[test]
fn transcripts_are_true() {
    std::env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap();
    trycmd::TestCases::new()
        .register_bin("effcat", Path::new(env!("CARGO_BIN_EXE_effcat")))
        .case("README.md")
        .case("docs/**/*.md");
}

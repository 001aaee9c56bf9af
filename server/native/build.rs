//! Compiles the generated tree-sitter parser and its scanner into the module.

const GRAMMAR: &str = "../grammar/src";

fn main() {
    println!("cargo:rerun-if-changed={GRAMMAR}");
    cc::Build::new()
        .std("c11")
        .include(GRAMMAR)
        .files(["parser.c", "scanner.c"].map(|name| format!("{GRAMMAR}/{name}")))
        .flag_if_supported("-utf-8")
        .warnings(false)
        .compile("tree-sitter-luau");
}

//! `luau_ls._native`: the tree-sitter grammar, and Luau's compiler and VM. `_native.pyi` documents the functions.

mod data;
mod machine;
mod meter;

use std::ffi::c_void;
use std::ptr::NonNull;

use mlua::chunk::Compiler;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::data::Data;
use crate::meter::{Meter, Report};

unsafe extern "C" {
    safe fn tree_sitter_luau() -> NonNull<c_void>;
}

const LARGE_BLOCK: usize = 2 << 20;

type Fault = (usize, String);

#[derive(IntoPyObject)]
enum Compiled {
    Bytecode(Vec<u8>),
    Fault(Fault),
}

fn compile_with(py: Python<'_>, compiler: Compiler, source: &[u8]) -> Result<Vec<u8>, Fault> {
    py.detach(move || {
        compiler.compile(source).map_err(|error| {
            let text = match error {
                mlua::Error::SyntaxError { message, .. } => message,
                other => other.to_string(),
            };
            let located = text.split_once(": ").and_then(|(line, rest)| Some((line.parse().ok()?, rest.to_owned())));
            located.unwrap_or((1, text))
        })
    })
}

#[pyfunction]
fn language(py: Python<'_>) -> PyResult<Bound<'_, PyCapsule>> {
    // SAFETY: the pointer is to a static, which outlives the capsule.
    unsafe { PyCapsule::new_with_pointer(py, tree_sitter_luau(), c"tree_sitter.Language") }
}

#[pyfunction]
fn compile_error(py: Python<'_>, source: &[u8]) -> Option<Fault> {
    compile_with(py, Compiler::new(), source).err()
}

#[pyfunction]
fn compile(py: Python<'_>, source: &[u8], trusted: bool) -> Compiled {
    let compiler = if trusted { Compiler::new().set_optimization_level(2).set_debug_level(0) } else { Compiler::new() };
    compile_with(py, compiler, source).map_or_else(Compiled::Fault, Compiled::Bytecode)
}

#[pyfunction]
fn run(
    py: Python<'_>,
    modules: Vec<(String, Data)>,
    argument: Data,
    steps: u64,
    memory: usize,
    host: Py<PyAny>,
) -> PyResult<Report> {
    py.detach(move || machine::run(modules, argument, Meter::new(steps, memory, host)))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    // Once glibc has freed a block this large, it stops returning each VM's memory to the system, only to fault it in
    // again for the next. That is a third of a short run.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGE_BLOCK)));
    module.add_function(wrap_pyfunction!(language, module)?)?;
    module.add_function(wrap_pyfunction!(compile_error, module)?)?;
    module.add_function(wrap_pyfunction!(compile, module)?)?;
    module.add_function(wrap_pyfunction!(run, module)?)
}

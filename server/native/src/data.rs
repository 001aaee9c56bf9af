//! The plain values that cross between Python and the VM.

use mlua::{IntoLua, Lua, Value};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyInt, PyString, PyTuple};

/// Messages are flat, apart from a configuration, whose own limit is lower.
const MAX_DEPTH: usize = 200;

pub enum Data {
    Boolean(bool),
    Integer(i64),
    Number(f64),
    Text(Vec<u8>),
    List(Vec<Data>),
}

impl Data {
    /// Copies a value out of the VM. The copy may take `room` bytes: a small table can name a huge string many times.
    pub fn copy(value: Value, mut room: usize) -> mlua::Result<Self> {
        Self::copy_within(value, &mut room, 0)
    }

    /// Roughly the bytes that it takes.
    pub fn size(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Text(bytes) => bytes.len(),
                Self::List(items) => items.iter().map(Self::size).sum(),
                _ => 0,
            }
    }

    fn copy_within(value: Value, room: &mut usize, depth: usize) -> mlua::Result<Self> {
        let size = size_of::<Self>() + value.as_string().map_or(0, |text| text.as_bytes().len());
        *room = room.checked_sub(size).ok_or_else(|| mlua::Error::MemoryError("a value is too large".into()))?;
        Ok(match value {
            Value::Boolean(flag) => Self::Boolean(flag),
            Value::Integer(number) => Self::Integer(number),
            Value::Number(number) => Self::Number(number),
            Value::String(text) => Self::Text(text.as_bytes().to_vec()),
            Value::Table(table) if depth < MAX_DEPTH => Self::List(
                table
                    .sequence_values()
                    .map(|item| Self::copy_within(item?, room, depth + 1))
                    .collect::<Result<_, _>>()?,
            ),
            other => return Err(mlua::Error::runtime(format!("a {} cannot leave the VM", other.type_name()))),
        })
    }
}

impl IntoLua for Data {
    fn into_lua(self, lua: &Lua) -> mlua::Result<Value> {
        Ok(match self {
            Self::Boolean(flag) => Value::Boolean(flag),
            Self::Integer(number) => Value::Number(number as f64),
            Self::Number(number) => Value::Number(number),
            Self::Text(bytes) => Value::String(lua.create_string(bytes)?),
            Self::List(items) => Value::Table(lua.create_sequence_from(items)?),
        })
    }
}

impl FromPyObject<'_, '_> for Data {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(flag) = object.cast::<PyBool>() {
            Ok(Self::Boolean(flag.is_true()))
        } else if object.is_instance_of::<PyInt>() {
            object.extract().map(Self::Integer)
        } else if let Ok(bytes) = object.cast::<PyBytes>() {
            Ok(Self::Text(bytes.as_bytes().to_vec()))
        } else if let Ok(text) = object.cast::<PyString>() {
            Ok(Self::Text(text.to_str()?.into()))
        } else if let Ok(items) = object.cast::<PyTuple>() {
            items.iter().map(|item| item.extract()).collect::<PyResult<_>>().map(Self::List)
        } else {
            Err(PyTypeError::new_err(format!("a {} cannot enter the VM", object.get_type().name()?)))
        }
    }
}

impl<'py> IntoPyObject<'py> for Data {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::Boolean(flag) => flag.into_bound_py_any(py),
            Self::Integer(number) => number.into_bound_py_any(py),
            Self::Number(number) => number.into_bound_py_any(py),
            Self::Text(bytes) => Ok(PyBytes::new(py, &bytes).into_any()),
            Self::List(items) => Ok(PyTuple::new(py, items)?.into_any()),
        }
    }
}

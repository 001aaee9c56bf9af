//! One run in a VM of its own, so nothing can outlive it.

use std::ffi::c_int;
use std::rc::Rc;
use std::sync::OnceLock;

use mlua::chunk::ChunkMode;
use mlua::{Function, Lua, LuaOptions, LuaString, StdLib, Table, Value, VmState, ffi};
use pyo3::PyResult;
use pyo3::exceptions::PyRuntimeError;

use crate::data::Data;
use crate::meter::{Meter, Report};

pub fn run(modules: Vec<(String, Data)>, argument: Data, meter: Meter) -> PyResult<Report> {
    let meter = Rc::new(meter);
    meter.cross(&argument);
    let lua = Lua::new_with(StdLib::ALL_SAFE ^ StdLib::OS, LuaOptions::new())
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    let (status, value) = match execute(&lua, modules, argument, &meter) {
        Ok(value) => ("ok", value),
        Err(error) if is_out_of_memory(&error) => ("memory", Data::Boolean(false)),
        Err(error) => ("broken", Data::Text(error.to_string().into())),
    };
    meter.stop(&lua, status, value);
    meter.report()
}

fn execute(lua: &Lua, modules: Vec<(String, Data)>, argument: Data, meter: &Rc<Meter>) -> mlua::Result<Data> {
    // Most runs end before they make enough garbage to repay a collection of the library.
    lua.gc_stop();
    let loaded = lua.create_table()?;
    loaded.raw_set("./host", host_module(lua, meter)?)?;
    let globals = lua.globals();
    // The environment that users' code gets is built from a list of names, and this is not among them.
    let known = loaded.clone();
    globals.raw_set("require", lua.create_function(move |_, name: LuaString| known.raw_get::<Value>(name))?)?;
    globals.set_safeenv(true);

    let mut last = Value::Nil;
    for (name, bytecode) in modules {
        let Data::Text(bytecode) = bytecode else { return Err(mlua::Error::runtime("a module is not bytecode")) };
        last = lua.load(bytecode).set_name("=luau-ls").set_mode(ChunkMode::Binary).call(())?;
        loaded.raw_set(name, &last)?;
    }
    let main: Function = lua.unpack(last)?;

    lua.gc_restart();
    lua.set_memory_limit(lua.used_memory().saturating_add(meter.memory))?;
    count_steps(lua, meter)?;
    Data::copy(main.call(argument)?, meter.memory)
}

type Interrupt = unsafe extern "C-unwind" fn(*mut ffi::lua_State, c_int);

/// mlua's own interrupt, which calls the closure that it was given. It is the same function for every VM.
static FULL_INTERRUPT: OnceLock<Interrupt> = OnceLock::new();

/// A call through mlua costs many times what a step does, so most steps are counted before they reach it.
fn count_steps(lua: &Lua, meter: &Rc<Meter>) -> mlua::Result<()> {
    let counting = Rc::clone(meter);
    lua.set_interrupt(move |lua| counting.spend(lua, 1).map(|()| VmState::Continue));
    // SAFETY: the state is valid, and the closure above keeps the meter alive for as long as the VM is.
    unsafe {
        lua.exec_raw((), |state| {
            let callbacks = ffi::lua_callbacks(state);
            if let Some(full) = (*callbacks).interrupt {
                FULL_INTERRUPT.get_or_init(|| full);
                ffi::lua_setthreaddata(state, Rc::as_ptr(meter).cast_mut().cast());
                (*callbacks).interrupt = Some(quick_interrupt);
            }
        })
    }
}

unsafe extern "C-unwind" fn quick_interrupt(state: *mut ffi::lua_State, gc_phase: c_int) {
    // The collector calls this too, and its work is no step.
    if gc_phase >= 0 {
        return;
    }
    // SAFETY: a thread's data is the meter that `count_steps` set, or null in a coroutine.
    unsafe {
        let meter = ffi::lua_getthreaddata(state).cast::<Meter>().as_ref();
        if !meter.is_some_and(Meter::try_quick_step)
            && let Some(full) = FULL_INTERRUPT.get()
        {
            full(state, gc_phase);
        }
    }
}

/// What `host.luau` declares.
fn host_module(lua: &Lua, meter: &Rc<Meter>) -> mlua::Result<Table> {
    let host = lua.create_table()?;

    let asking = Rc::clone(meter);
    let ask = move |lua: &Lua, question: Value| asking.ask(lua, Data::copy(question, asking.memory)?);
    host.raw_set("ask", lua.create_function(ask)?)?;

    let spending = Rc::clone(meter);
    host.raw_set("spend", lua.create_function(move |lua, steps: f64| spending.spend(lua, steps as u64))?)?;

    let stopping = Rc::clone(meter);
    let stop = move |lua: &Lua, (status, value): (String, Value)| -> mlua::Result<()> {
        Err(stopping.stop(lua, &status, Data::copy(value, stopping.memory)?))
    };
    host.raw_set("stop", lua.create_function(stop)?)?;

    let load = |lua: &Lua, (bytecode, name, environment): (LuaString, String, Table)| {
        // Loading resolves names against the thread's globals, whatever environment the chunk is given.
        environment.set_safeenv(true);
        lua.set_globals(environment.clone())?;
        let bytecode = bytecode.as_bytes();
        let chunk = lua.load(&*bytecode).set_mode(ChunkMode::Binary);
        chunk.set_name(format!("={name}")).set_environment(environment).into_function()
    };
    host.raw_set("load", lua.create_function(load)?)?;

    // SAFETY: these follow Luau's calling convention, and hold nothing that an error would have to drop.
    unsafe {
        host.raw_set("userdata", lua.create_c_function(new_userdata)?)?;
        host.raw_set("argument", lua.create_c_function(argument_at)?)?;
    }
    Ok(host)
}

/// An empty userdata with the given metatable. Unlike one from `newproxy`, it shows its `__type` to `typeof`.
unsafe extern "C-unwind" fn new_userdata(state: *mut ffi::lua_State) -> c_int {
    // SAFETY: Luau passes a valid state, with room for the two values pushed.
    unsafe {
        ffi::luaL_checktype(state, 1, ffi::LUA_TTABLE);
        ffi::lua_newuserdatatagged(state, 0, 0);
        ffi::lua_pushvalue(state, 1);
        ffi::lua_setmetatable(state, -2);
    }
    1
}

/// `argument(level, position)`: what a parameter of a running function holds now, or nothing if it has no such one.
unsafe extern "C-unwind" fn argument_at(state: *mut ffi::lua_State) -> c_int {
    // SAFETY: Luau passes a valid state, with room for the value pushed, and checks the level and the position.
    unsafe {
        let (level, position) = (ffi::luaL_checkinteger(state, 1), ffi::luaL_checkinteger(state, 2));
        if position < 1 { 0 } else { ffi::lua_getargument(state, level as c_int, position as c_int) }
    }
}

fn is_out_of_memory(error: &mlua::Error) -> bool {
    match error {
        mlua::Error::MemoryError(_) => true,
        mlua::Error::CallbackError { cause, .. } => is_out_of_memory(cause),
        _ => false,
    }
}

//! Counts what a run spends, and ends it.
//!
//! The first reason to stop is kept, and every later step raises again. So no `pcall` can keep a run going.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use mlua::Lua;
use pyo3::intern;
use pyo3::prelude::*;

use crate::data::Data;

/// How often a run takes the GIL to ask whether it is cancelled or out of time.
const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// Reading the clock costs ten times what a step does. After this many steps, an alarm says when to read it.
const STEPS_BEFORE_ALARM: u64 = 10_000;
const ALARM_INTERVAL: Duration = Duration::from_millis(4);
/// A question to the host costs steps, so the step limit also bounds what the host keeps of a run.
const STEPS_PER_QUESTION: u64 = 50;
const BYTES_PER_STEP: usize = 16;
/// How far up the stack to look for the user's code.
const MAX_FRAMES: usize = 64;

/// The status, its value, the steps taken, the bytes that crossed, and the chunk and line where the run stopped.
pub type Report = (String, Data, u64, usize, String, usize);

pub struct Meter {
    pub memory: usize,
    limit: u64,
    steps: Cell<u64>,
    /// Steps below this count need not read the clock. It is 0 until the alarm runs, and again once the run has ended.
    quick_until: Cell<u64>,
    is_alarm_due: Arc<AtomicBool>,
    crossed: Cell<usize>,
    next_poll: Cell<Instant>,
    host: Py<PyAny>,
    ending: RefCell<Option<PyResult<Report>>>,
}

impl Meter {
    pub fn new(limit: u64, memory: usize, host: Py<PyAny>) -> Self {
        Self {
            memory,
            limit,
            steps: Cell::new(0),
            quick_until: Cell::new(0),
            is_alarm_due: Arc::default(),
            crossed: Cell::new(0),
            next_poll: Cell::new(Instant::now() + POLL_INTERVAL),
            host,
            ending: RefCell::new(None),
        }
    }

    /// Counts one step, unless it needs the checks of `spend`.
    #[inline]
    pub fn try_quick_step(&self) -> bool {
        let steps = self.steps.get() + 1;
        let is_quick = steps < self.quick_until.get() && !self.is_alarm_due.load(Ordering::Relaxed);
        if is_quick {
            self.steps.set(steps);
        }
        is_quick
    }

    /// The alarm's thread ends by itself once the meter is dropped. Without a thread, every step reads the clock.
    fn start_alarm(&self) {
        let alarm = Arc::downgrade(&self.is_alarm_due);
        let ring = move || {
            while alarm.upgrade().map(|is_due| is_due.store(true, Ordering::Relaxed)).is_some() {
                thread::sleep(ALARM_INTERVAL);
            }
        };
        self.quick_until.set(if thread::Builder::new().spawn(ring).is_ok() { self.limit } else { 1 });
    }

    pub fn spend(&self, lua: &Lua, steps: u64) -> mlua::Result<()> {
        if self.ending.borrow().is_some() {
            return Err(ended());
        }
        self.steps.set(self.steps.get().saturating_add(steps).min(self.limit));
        if self.steps.get() == self.limit {
            return Err(self.stop(lua, "steps", Data::Boolean(false)));
        }
        if self.quick_until.get() == 0 && self.steps.get() >= STEPS_BEFORE_ALARM {
            self.start_alarm();
        }
        self.is_alarm_due.store(false, Ordering::Relaxed);
        // One step can copy megabytes, so a count of steps cannot stand in for the clock.
        if Instant::now() >= self.next_poll.get() {
            let has_time = self.call_host(|host| {
                host.py().check_signals()?;
                host.call_method0(intern!(host.py(), "poll"))?.is_truthy()
            })?;
            if !has_time {
                return Err(self.stop(lua, "time", Data::Boolean(false)));
            }
            self.next_poll.set(Instant::now() + POLL_INTERVAL);
        }
        Ok(())
    }

    pub fn ask(&self, lua: &Lua, question: Data) -> mlua::Result<Data> {
        self.spend(lua, STEPS_PER_QUESTION + self.cross(&question))?;
        let answer = self.call_host(|host| host.call_method1(intern!(host.py(), "ask"), (question,))?.extract())?;
        self.spend(lua, self.cross(&answer))?;
        Ok(answer)
    }

    /// Counts a value that crosses, and returns its cost in steps.
    pub fn cross(&self, value: &Data) -> u64 {
        let size = value.size();
        self.crossed.set(self.crossed.get() + size);
        (size / BYTES_PER_STEP) as u64
    }

    /// Records why the run ends, unless it has ended already, and returns the error that unwinds it.
    pub fn stop(&self, lua: &Lua, status: &str, value: Data) -> mlua::Error {
        self.quick_until.set(0);
        self.ending.borrow_mut().get_or_insert_with(|| {
            let (chunk, line) = locate(lua).unwrap_or_default();
            self.cross(&value);
            Ok((status.to_owned(), value, self.steps.get(), self.crossed.get(), chunk, line))
        });
        ended()
    }

    pub fn report(&self) -> PyResult<Report> {
        self.ending.take().expect("every run ends with `stop`")
    }

    /// An exception in Python, such as a cancellation, ends the run and is raised again by `report`.
    fn call_host<T>(&self, call: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> mlua::Result<T> {
        Python::attach(|py| call(self.host.bind(py))).map_err(|error| {
            self.quick_until.set(0);
            self.ending.replace(Some(Err(error)));
            ended()
        })
    }
}

fn ended() -> mlua::Error {
    mlua::Error::runtime("the run has ended")
}

/// The innermost frame with a line. Trusted code is compiled without lines.
fn locate(lua: &Lua) -> Option<(String, usize)> {
    (0..MAX_FRAMES).find_map(|level| {
        lua.inspect_stack(level, |frame| {
            let line = frame.current_line().filter(|&line| line > 0)?;
            Some((frame.source().source?.trim_start_matches('=').to_owned(), line))
        })?
    })
}

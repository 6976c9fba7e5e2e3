//! The bound on the memory that images take between being read and being written.

use std::sync::{Condvar, Mutex, PoisonError};

use crate::vocabulary::lock;

/// Beside the largest image so far, there is room for two more for each thread, within these bounds.
const LEAST_ROOM: u64 = 8 << 20;
const MOST_ROOM: u64 = 96 << 20;
/// What a file costs beside its texels.
const OVERHEAD: u64 = 4 << 10;

pub(crate) struct Budget {
    threads: u64,
    state: Mutex<State>,
    released: Condvar,
}

#[derive(Default)]
struct State {
    used: u64,
    largest: u64,
}

/// Bytes that count against a budget until this is dropped.
pub(crate) struct Reservation<'a> {
    budget: &'a Budget,
    bytes: u64,
}

impl Budget {
    pub fn new(threads: usize) -> Self {
        Self { threads: threads as u64, state: Mutex::default(), released: Condvar::new() }
    }

    /// Waits until there is room, which there always is once all else has been written.
    pub fn reserve(&self, bytes: u64) -> Reservation<'_> {
        let bytes = bytes + OVERHEAD;
        let mut state = lock(&self.state);
        state.largest = state.largest.max(bytes);
        let limit = state.largest + (2 * self.threads * state.largest).clamp(LEAST_ROOM, MOST_ROOM);
        let is_full = |state: &mut State| state.used + bytes > limit;
        self.released.wait_while(state, is_full).unwrap_or_else(PoisonError::into_inner).used +=
            bytes;
        Reservation { budget: self, bytes }
    }
}

impl Reservation<'_> {
    pub fn bytes(&self) -> u64 {
        self.bytes
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        lock(&self.budget.state).used -= self.bytes;
        self.budget.released.notify_all();
    }
}

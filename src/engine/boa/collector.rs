//! Runs Boa's garbage collector when memory grows.
//!
//! Left to itself it counts only its own small boxes, not the strings and the items that they own,
//! so a few thousand dead arrays can hold on to gigabytes.

use std::cell::Cell;
use std::pin::pin;
use std::task::{Poll, Waker};
use std::time::Instant;

use boa_engine::{Context, JsResult, JsValue, Script};

use crate::engine::meter::held_bytes;

/// About a hundred instructions, in Boa's measure of their cost.
const WORK_BETWEEN_LOOKS: u32 = 512;

/// Memory may double, and grow by this much besides, before a collection.
const SLACK_BYTES: isize = 16 << 20;

/// Where memory cannot be measured, the program runs this many times as long as the collector.
const TIME_PER_COLLECTION: u32 = 40;

thread_local! {
    /// The bytes and the time at which the next collection is due, if memory is being watched.
    static DUE: Cell<Option<(isize, Instant)>> = const { Cell::new(None) };
}

pub(super) fn evaluate(script: &Script, context: &mut Context) -> JsResult<JsValue> {
    let mut evaluation = pin!(script.evaluate_async_with_budget(context, WORK_BETWEEN_LOOKS));
    let mut task = std::task::Context::from_waker(Waker::noop());
    plan_next(Instant::now());
    loop {
        if let Poll::Ready(result) = evaluation.as_mut().poll(&mut task) {
            return result;
        }
        look();
    }
}

/// Boa does not pause inside a native function, so one that calls back must look for itself.
pub(super) fn look() {
    let Some((limit, deadline)) = DUE.get() else { return };
    if held_bytes().map_or_else(|| Instant::now() > deadline, |bytes| bytes > limit) {
        let started = Instant::now();
        boa_gc::force_collect();
        plan_next(started + TIME_PER_COLLECTION * started.elapsed());
    }
}

fn plan_next(deadline: Instant) {
    DUE.set(Some((2 * held_bytes().unwrap_or(0).max(0) + SLACK_BYTES, deadline)));
}

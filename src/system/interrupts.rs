//! Makes Ctrl-C wait while files are being written, so that it leaves none half done.

use std::sync::{PoisonError, RwLock};

/// Each thread that writes files holds it to read. An interrupt takes it whole, and so waits for them.
static WORK: RwLock<()> = RwLock::new(());

/// In the binary this needs [`watch`] first.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _held = WORK.read().unwrap_or_else(PoisonError::into_inner);
    #[cfg(target_family = "wasm")]
    let _ = super::bridge::ask::<()>("holdInterrupts", [true]);
    let result = work();
    #[cfg(target_family = "wasm")]
    let _ = super::bridge::ask::<()>("holdInterrupts", [false]);
    result
}

/// Call it before any other thread starts, and only in a command that starts no process: both
/// inherit what it blocks.
#[cfg(all(feature = "cli", unix))]
pub fn watch() {
    use nix::sys::signal::Signal::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use nix::sys::signal::{SigSet, raise};

    // With the last one blocked, a write past `ulimit -f` is an ordinary error.
    let signals = SigSet::from_iter([SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ]);
    let deliver = move || {
        while let Ok(signal) = signals.wait() {
            let _all_work = WORK.write();
            // It now does what it would have done, which under `nohup` may be nothing.
            let _ = (signals.thread_unblock(), raise(signal), signals.thread_block());
        }
    };
    if signals.thread_block().is_ok() && std::thread::Builder::new().spawn(deliver).is_err() {
        let _ = signals.thread_unblock();
    }
}

#[cfg(all(feature = "cli", windows))]
pub fn watch() {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    let _ = ctrlc::set_handler(|| {
        let _all_work = WORK.write();
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    });
}

/// The npm package's main thread is always watching.
#[cfg(not(feature = "cli"))]
pub fn watch() {}

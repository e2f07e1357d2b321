//! Lends the terminal, and signals such as Ctrl-C, to a child process.

use std::io::{self, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{ChildStdin, ExitStatus};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use nix::sys::signal::Signal::{self, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR2};
use nix::sys::signal::{SigSet, raise};
use nix::sys::termios::{SetArg, Termios, tcgetattr, tcsetattr};

const INTERRUPTS: [Signal; 5] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR2];

/// Both are taken back when this is dropped.
pub struct Loan {
    /// The terminal's settings to put back, since a child that is killed cannot undo its changes.
    settings: Option<Termios>,
    has_signals: bool,
}

/// Where the names of signals are written.
fn receiver() -> MutexGuard<'static, Option<ChildStdin>> {
    static RECEIVER: Mutex<Option<ChildStdin>> = Mutex::new(None);
    RECEIVER.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Loan {
    /// Starts the loan. Call it before the child starts.
    pub fn new(has_terminal: bool) -> Self {
        let settings = has_terminal.then(|| tcgetattr(io::stdin()).ok()).flatten();
        Self { settings, has_signals: false }
    }

    /// Passes interrupts on to `guard`. Call it after the child has started and before any other thread
    /// does: both inherit what it blocks.
    pub fn pass_signals_to(&mut self, guard: Option<ChildStdin>) {
        static LISTENER: Once = Once::new();
        self.has_signals = guard.is_some() && SigSet::from_iter(INTERRUPTS).thread_block().is_ok();
        *receiver() = guard;
        if self.has_signals {
            LISTENER.call_once(|| drop(std::thread::spawn(listen)));
        }
    }

    /// Ends the loan. If an interrupt has ended the child, it ends this process too, so that a shell can tell.
    pub fn end_as(self, child: ExitStatus) {
        let signal = INTERRUPTS.into_iter().find(|&it| child.signal() == Some(it as i32));
        let signal = signal.filter(|_| self.has_signals);
        drop(self);
        let _ = signal.map(raise);
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        // A process in the background is stopped if it sets them.
        if let Some(settings) = &self.settings
            && tcgetattr(io::stdin()).is_ok_and(|now| now != *settings)
            && nix::unistd::tcgetpgrp(io::stdin()) == Ok(nix::unistd::getpgrp())
        {
            let _ = tcsetattr(io::stdin(), SetArg::TCSANOW, settings);
        }
        if self.has_signals {
            *receiver() = None;
            let _ = SigSet::from_iter(INTERRUPTS).thread_unblock();
        }
    }
}

fn listen() {
    let signals = SigSet::from_iter(INTERRUPTS);
    while let Ok(signal) = signals.wait() {
        let line = format!("{}\n", signal.as_str().trim_start_matches("SIG"));
        if receiver().as_mut().is_none_or(|it| it.write_all(line.as_bytes()).is_err()) {
            let _ = (signals.thread_unblock(), raise(signal), signals.thread_block());
        }
    }
}

//! Fills a [`Body`]. A long one is printed on another thread, while this one lowers what comes next.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use super::{Body, Layout, Stmt};
use crate::source::limits::with_deep_stack;

/// The statements go over this many at a time. A program with fewer gets no thread.
const BATCH: usize = 128;

/// Lowering may get this many batches ahead.
const QUEUE: usize = 4;

pub struct Printer {
    layout: Layout,
    batch: Vec<Stmt>,
    destination: Option<Destination>,
}

enum Destination {
    Thread(SyncSender<Vec<Stmt>>, JoinHandle<Body>),
    /// The statements are printed at once, where there are no threads.
    Direct(Box<Body>),
}

impl Printer {
    pub fn new(layout: Layout) -> Self {
        Self { layout, batch: Vec::new(), destination: None }
    }

    pub fn extend(&mut self, statements: Vec<Stmt>) {
        self.batch.extend(statements);
        if self.batch.len() < BATCH {
            return;
        }
        let batch = std::mem::take(&mut self.batch);
        match self.destination.get_or_insert_with(|| Destination::new(self.layout)) {
            // This fails only if the thread has panicked, which `finish` passes on.
            Destination::Thread(sender, _) => _ = sender.send(batch),
            Destination::Direct(body) => body.extend(batch),
        }
    }

    pub fn finish(self) -> Body {
        let mut body = match self.destination {
            None => Body::new(self.layout),
            Some(Destination::Direct(body)) => *body,
            Some(Destination::Thread(sender, thread)) => {
                drop(sender);
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
        };
        body.extend(self.batch);
        body
    }
}

impl Destination {
    fn new(layout: Layout) -> Self {
        let on_thread = || {
            let (sender, batches) = sync_channel(QUEUE);
            let print = move || {
                let mut body = Body::new(layout);
                with_deep_stack(|| batches.iter().for_each(|batch| body.extend(batch)));
                body
            };
            Some(Self::Thread(sender, thread::Builder::new().spawn(print).ok()?))
        };
        let thread = cfg!(feature = "engines").then(on_thread).flatten();
        thread.unwrap_or_else(|| Self::Direct(Body::new(layout).into()))
    }
}

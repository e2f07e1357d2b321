//! The progress bar of a command that takes long. It draws itself, so the npm package has it too.

use std::io::Write;
use std::sync::Mutex;
use std::time::Duration;

use super::parallel::lock;
use crate::system::{SYSTEM, Stream};
use crate::world::streams::Stderr;

const WIDTH: usize = 30;

pub struct Progress(Mutex<Bar>);

struct Bar {
    done: usize,
    tasks: usize,
    /// The time when the bar is next due to be drawn, or `None` where there is no terminal to draw on.
    next_drawing: Option<Duration>,
    shown_length: usize,
}

impl Progress {
    pub fn new(tasks: usize) -> Self {
        const PATIENCE: Duration = Duration::from_millis(300);
        let is_seen = tasks > 1 && SYSTEM.is_terminal(Stream::Error);
        let next_drawing = is_seen.then(|| SYSTEM.now() + PATIENCE);
        Self(Mutex::new(Bar { done: 0, tasks, next_drawing, shown_length: 0 }))
    }

    /// Counts a task, and lets `report` write without disturbing the bar.
    pub fn advance(&self, has_report: bool, report: impl FnOnce()) {
        let mut bar = lock(&self.0);
        if has_report {
            bar.show("");
            report();
        }
        bar.done += 1;
        if bar.next_drawing.is_some_and(|due| SYSTEM.now() >= due) {
            bar.draw();
        }
    }

    /// Draws at once, for work that may then be silent for long.
    pub fn show(&self, done: usize) {
        let mut bar = lock(&self.0);
        bar.done = done;
        if bar.next_drawing.is_some() {
            bar.draw();
        }
    }
}

impl Bar {
    fn draw(&mut self) {
        if self.done < self.tasks {
            let filled = "#".repeat(WIDTH * self.done / self.tasks);
            self.show(&format!("[{filled:-<WIDTH$}] {}/{}", self.done, self.tasks));
            self.next_drawing = Some(SYSTEM.now() + Duration::from_millis(50));
        }
    }

    fn show(&mut self, text: &str) {
        if self.shown_length + text.len() > 0 {
            let _ = Stderr.write_all(format!("{text:0$}\r", self.shown_length).as_bytes());
        }
        self.shown_length = text.len();
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.show("");
    }
}

//! The progress bar of a build that takes long.

#[cfg(feature = "cli")]
pub struct Progress(indicatif::ProgressBar);

#[cfg(feature = "cli")]
impl Progress {
    pub fn new(tasks: usize) -> Self {
        let bar = indicatif::ProgressBar::hidden();
        bar.set_length(tasks as u64);
        Self(bar)
    }

    /// Counts a task, and lets `report` write without disturbing the bar.
    pub fn advance(&self, has_report: bool, report: impl FnOnce()) {
        const PATIENCE: std::time::Duration = std::time::Duration::from_millis(300);
        if has_report {
            self.0.suspend(report);
        }
        self.0.inc(1);
        if self.0.is_hidden()
            && self.0.elapsed() > PATIENCE
            && self.0.length() > Some(self.0.position())
        {
            self.0.set_draw_target(indicatif::ProgressDrawTarget::stderr());
        }
    }
}

/// Without a terminal library there is no bar.
#[cfg(not(feature = "cli"))]
pub struct Progress;

#[cfg(not(feature = "cli"))]
impl Progress {
    pub fn new(_: usize) -> Self {
        Self
    }

    #[expect(clippy::unused_self, reason = "it stands in for the one with a bar")]
    pub fn advance(&self, _: bool, report: impl FnOnce()) {
        report();
    }
}

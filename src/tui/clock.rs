//! The time, as the explorer shows it.

use jiff::Timestamp;
use jiff::tz::TimeZone;

/// The runtime sets the time with each event, so that nothing else reads the system's clock.
#[derive(Clone, Debug)]
pub(crate) struct Clock {
    pub(crate) now: Timestamp,
    pub(crate) zone: TimeZone,
}

impl Clock {
    /// `time` in the user's zone, as in `14:02:11`.
    pub(crate) fn time_of_day(&self, time: Timestamp) -> String {
        let local = time.to_zoned_datetime(self.zone.clone());
        local.strftime("%H:%M:%S").to_string()
    }

    /// How long ago `time` was, as in `45s old` or `3m old`.
    pub(crate) fn age(&self, time: Timestamp) -> String {
        let seconds = self.now.as_second() - time.as_second();
        if seconds < 120 {
            format!("{seconds}s old")
        } else {
            format!("{}m old", seconds / 60)
        }
    }
}

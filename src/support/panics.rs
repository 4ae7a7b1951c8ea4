//! Turning a panic in a dependency into an error, without the report that a panic prints.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and returns the message of its panic if it has one. Nothing that `work` changes may
/// be used after that.
pub(crate) fn contain<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !is_contained() {
                report(panic);
            }
        }));
    });

    let was_contained = IS_CONTAINED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINED.set(was_contained);

    result.map_err(|payload| match payload.downcast_ref::<&str>() {
        Some(message) => (*message).to_owned(),
        None => payload.downcast_ref().cloned().unwrap_or_default(),
    })
}

/// Whether a panic on this thread would become an error. A panic hook must then do nothing.
pub(crate) fn is_contained() -> bool {
    IS_CONTAINED.get()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_its_message_and_later_ones_are_reported_again() {
        let empty: Vec<u8> = Vec::new();

        assert_eq!(contain(is_contained), Ok(true));
        assert_eq!(contain::<()>(|| panic!("fixed")), Err("fixed".to_owned()));
        assert!(contain(|| empty[3]).unwrap_err().contains("the index is 3"));
        assert!(!is_contained());
    }
}

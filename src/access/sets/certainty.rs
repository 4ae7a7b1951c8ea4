//! The four answers to a question of yes or no.

use crate::support::word::words;

words! {
    /// How surely something holds, from the least to the most.
    Certainty, "verdict" {
        Never = "no" "no",
        /// It rests on something that no source describes.
        Unknown = "unknown" "unknown",
        OnSomeRequests = "conditional" "on some requests",
        Always = "yes" "yes",
    }
}

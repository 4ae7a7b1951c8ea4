//! The triggers of a link or filter, under the other names that people know them by.

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use crate::model::{Name, Trigger};
use crate::support::word::Word;

/// Names from Developer Studio and from exports. Running from a guide takes no trigger.
const SYNONYMS: [(&str, Option<Trigger>); 10] = [
    ("query", Some(Trigger::Search)),
    ("copy_submit", Some(Trigger::CopyToNew)),
    ("on_interval", Some(Trigger::Interval)),
    ("on_event", Some(Trigger::Event)),
    ("hover_on_field_label", Some(Trigger::HoverOnLabel)),
    ("hover_on_field_data", Some(Trigger::HoverOnData)),
    ("expand", Some(Trigger::PanelExpand)),
    ("collapse", Some(Trigger::PanelCollapse)),
    ("un_display", Some(Trigger::Undisplay)),
    ("guide", None),
];

/// One item of `on`.
struct TriggerWord(Option<Trigger>);

impl<'de> Deserialize<'de> for TriggerWord {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let word = Name::deserialize(deserializer)?
            .trim()
            .replace([' ', '-'], "_");
        for (synonym, trigger) in SYNONYMS {
            if synonym.eq_ignore_ascii_case(&word) {
                return Ok(Self(trigger));
            }
        }
        let trigger = Trigger::parse(&word).map_err(D::Error::custom)?;
        Ok(Self(Some(trigger)))
    }
}

pub(super) fn list<'de, D: Deserializer<'de>>(list: D) -> Result<Vec<Trigger>, D::Error> {
    let words = Vec::<TriggerWord>::deserialize(list)?;
    Ok(words.into_iter().filter_map(|word| word.0).collect())
}

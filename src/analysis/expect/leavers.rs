//! The value of `no_access`: some logins, or the file that lists them.

use std::fmt;
use std::path::PathBuf;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::source::document::Scalar;

/// The people who should have no account.
pub(super) enum Leavers {
    Listed(Vec<String>),
    /// A CSV, by its path from the folder of the policy file.
    File(PathBuf),
}

impl<'de> Deserialize<'de> for Leavers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(LeaversVisitor)
    }
}

struct LeaversVisitor;

impl<'de> Visitor<'de> for LeaversVisitor {
    type Value = Leavers;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of logins, or the path of a CSV")
    }

    fn visit_str<E: Error>(self, path: &str) -> Result<Leavers, E> {
        if path.trim().is_empty() {
            return Err(E::custom("the path in \"no_access\" is empty"));
        }
        Ok(Leavers::File(path.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Leavers, A::Error> {
        let mut logins = Vec::new();
        while let Some(Scalar(login)) = items.next_element()? {
            if login.trim().is_empty() {
                return Err(Error::custom("a login in \"no_access\" is empty"));
            }
            logins.push(login.to_string());
        }
        if logins.is_empty() {
            return Err(Error::custom(
                "\"no_access\" lists no login, so nothing would be checked",
            ));
        }
        Ok(Leavers::Listed(logins))
    }
}

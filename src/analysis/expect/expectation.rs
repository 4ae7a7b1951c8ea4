//! One expectation as it is written, and what its keys add up to. Nothing here looks at a model.

use serde::{Deserialize, Deserializer};

use super::leavers::Leavers;
use crate::access::{Operation, Perspective, SubjectKind};
use crate::model::lookup::NotFound;
use crate::model::{Grant, Level, Name};
use crate::source::document::Scalar;

/// One expectation as it is written. The keys that are given decide its [kind](Self::kind).
#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an expectation: an object with \"form\" and what is expected, \"never_both\" or \"no_access\""
)]
pub(super) struct Expectation {
    pub(super) why: Option<String>,
    form: Option<Name>,
    #[serde(default, deserialize_with = "given")]
    field: Option<Scalar>,
    user: Option<Name>,
    group: Option<Scalar>,
    at_least: Option<Level>,
    at_most: Option<Level>,
    exactly: Option<Level>,
    only: Option<Vec<Scalar>>,
    can: Option<Grant>,
    op: Option<Operation>,
    request: Option<Scalar>,
    view: Option<Name>,
    #[serde(default)]
    screen: bool,
    #[serde(default)]
    api: bool,
    never_both: Option<Vec<DutyEntry>>,
    no_access: Option<Leavers>,
    column: Option<Name>,
    except: Option<Vec<Scalar>>,
}

/// One side of `never_both` as it is written.
#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a side: an object with \"group\", or with \"form\", \"field\" and \"can\""
)]
struct DutyEntry {
    group: Option<Scalar>,
    application: Option<Name>,
    form: Option<Name>,
    #[serde(default, deserialize_with = "given")]
    field: Option<Scalar>,
    can: Option<Grant>,
    op: Option<Operation>,
}

/// Refuses `null`, which would silently turn a question about a field into one about its form.
fn given<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Scalar>, D::Error> {
    Scalar::deserialize(deserializer).map(Some)
}

/// What an expectation claims.
pub(super) enum ExpectationKind<'a> {
    /// One user, group or role has one of some levels.
    Level {
        question: ObjectQuestion<'a>,
        subject_kind: SubjectKind,
        name: &'a str,
    },
    /// Nobody outside of some groups and roles can view something, or can change it.
    Only {
        question: ObjectQuestion<'a>,
        groups: &'a [Scalar],
        can: Grant,
    },
    /// Nobody has two duties, apart from the holders of some groups and roles.
    NeverBoth {
        duties: [Duty<'a>; 2],
        except: &'a [Scalar],
    },
    /// Some people have no enabled account. The logins in `except` belong to others.
    NoAccess {
        leavers: &'a Leavers,
        column: Option<&'a str>,
        except: &'a [Scalar],
    },
}

/// The fields or forms that are asked about, and under which circumstances.
#[derive(Clone, Copy)]
pub(super) struct ObjectQuestion<'a> {
    pub(super) form: &'a str,
    /// Without a field, the question is about the form's requests.
    pub(super) field: Option<&'a str>,
    pub(super) operation: Operation,
    pub(super) request: Option<&'a str>,
    pub(super) view: Option<&'a str>,
    pub(super) perspective: Perspective,
}

/// One side of `never_both`.
pub(super) enum Duty<'a> {
    Group {
        name: &'a str,
        application: Option<&'a str>,
    },
    Access {
        question: ObjectQuestion<'a>,
        can: Grant,
    },
}

/// The levels that a subject is expected to have.
#[derive(Clone, Copy)]
pub(super) enum ExpectedLevels {
    Exactly(Level),
    AtLeast(Level),
    AtMost(Level),
    Between { lowest: Level, highest: Level },
}

/// Why an expectation cannot be judged: its keys do not go together, or it names something missing.
pub(super) struct InvalidExpectation(pub(super) String);

impl From<&str> for InvalidExpectation {
    fn from(cause: &str) -> Self {
        Self(cause.to_owned())
    }
}

impl From<NotFound> for InvalidExpectation {
    fn from(NotFound(cause): NotFound) -> Self {
        Self(cause)
    }
}

impl Expectation {
    pub(super) fn kind(&self) -> Result<ExpectationKind<'_>, InvalidExpectation> {
        let except = self.except.as_deref().unwrap_or_default();
        if let Some(sides) = &self.never_both {
            self.refuse_keys_besides("never_both", &["except"])?;
            let [first, second] = &sides[..] else {
                return Err("\"never_both\" needs exactly two sides".into());
            };
            let duties = [first.duty()?, second.duty()?];
            return Ok(ExpectationKind::NeverBoth { duties, except });
        }

        if let Some(leavers) = &self.no_access {
            match leavers {
                Leavers::File(_) => self.refuse_keys_besides("no_access", &["except", "column"])?,
                Leavers::Listed(_) => self.refuse_keys_besides("no_access", &["except"])?,
            }
            return Ok(ExpectationKind::NoAccess {
                leavers,
                column: self.column.as_deref(),
                except,
            });
        }
        self.kind_about_a_form()
    }

    /// A key that would have no effect could be taken for one that narrows the expectation.
    fn refuse_keys_besides(&self, own: &str, allowed: &[&str]) -> Result<(), InvalidExpectation> {
        for key in self.given_keys() {
            if key != own && !allowed.contains(&key) {
                let cause = format!("\"{key}\" cannot go with this \"{own}\"");
                return Err(InvalidExpectation(cause));
            }
        }
        Ok(())
    }

    /// The keys that are given, apart from `why`.
    fn given_keys(&self) -> Vec<&'static str> {
        let Self {
            why: _,
            form,
            field,
            user,
            group,
            at_least,
            at_most,
            exactly,
            only,
            can,
            op,
            request,
            view,
            screen,
            api,
            never_both,
            no_access,
            column,
            except,
        } = self;
        let keys = [
            ("form", form.is_some()),
            ("field", field.is_some()),
            ("user", user.is_some()),
            ("group", group.is_some()),
            ("at_least", at_least.is_some()),
            ("at_most", at_most.is_some()),
            ("exactly", exactly.is_some()),
            ("only", only.is_some()),
            ("can", can.is_some()),
            ("op", op.is_some()),
            ("request", request.is_some()),
            ("view", view.is_some()),
            ("screen", *screen),
            ("api", *api),
            ("never_both", never_both.is_some()),
            ("no_access", no_access.is_some()),
            ("column", column.is_some()),
            ("except", except.is_some()),
        ];
        let given = keys.into_iter().filter(|(_, is_given)| *is_given);
        given.map(|(key, _)| key).collect()
    }

    fn kind_about_a_form(&self) -> Result<ExpectationKind<'_>, InvalidExpectation> {
        let Some(form) = &self.form else {
            return Err("an expectation needs \"form\", \"never_both\" or \"no_access\"".into());
        };
        if self.can.is_some() && self.only.is_none() {
            return Err("\"can\" goes with \"only\"".into());
        }
        if self.except.is_some() {
            return Err("\"except\" goes with \"never_both\" or \"no_access\"".into());
        }
        if self.column.is_some() {
            return Err("\"column\" goes with \"no_access\"".into());
        }

        let question = ObjectQuestion {
            form,
            field: text_of(self.field.as_ref()),
            operation: self.op.unwrap_or_default(),
            request: text_of(self.request.as_ref()),
            view: self.view.as_deref(),
            perspective: self.perspective()?,
        };
        match (&self.user, &self.group, &self.only) {
            (Some(login), None, None) => Ok(ExpectationKind::Level {
                question,
                subject_kind: SubjectKind::Users,
                name: login,
            }),
            (None, Some(group), None) => Ok(ExpectationKind::Level {
                question,
                subject_kind: SubjectKind::Groups,
                name: &group.0,
            }),
            (None, None, Some(groups)) => {
                if self.at_least.is_some() || self.at_most.is_some() || self.exactly.is_some() {
                    return Err("\"only\" takes its level from \"can\"".into());
                }
                let can = self.can.unwrap_or(Grant::View);
                Ok(ExpectationKind::Only {
                    question,
                    groups,
                    can,
                })
            }
            _ => Err("an expectation needs exactly one of \"user\", \"group\" and \"only\"".into()),
        }
    }

    pub(super) fn names_a_form(&self) -> bool {
        self.form.is_some()
    }

    /// Which of the three answers the expectation is about.
    fn perspective(&self) -> Result<Perspective, InvalidExpectation> {
        if self.screen && self.api {
            return Err("give \"screen\" or \"api\", but not both".into());
        }
        if self.api && self.view.is_some() {
            return Err("an API client uses no view, so \"api\" cannot go with \"view\"".into());
        }

        Ok(if self.screen {
            Perspective::Screen
        } else if self.api {
            Perspective::Api
        } else {
            Perspective::Permissions
        })
    }

    /// The levels of an expectation of the kind [`ExpectationKind::Level`].
    pub(super) fn levels(&self) -> Result<ExpectedLevels, InvalidExpectation> {
        match (self.at_least, self.at_most, self.exactly) {
            (None, None, Some(level)) => Ok(ExpectedLevels::Exactly(level)),
            (Some(lowest), None, None) => Ok(ExpectedLevels::AtLeast(lowest)),
            (None, Some(highest), None) => Ok(ExpectedLevels::AtMost(highest)),
            (Some(lowest), Some(highest), None) => Ok(ExpectedLevels::Between { lowest, highest }),
            _ => Err("give \"at_least\", \"at_most\" or both, or else \"exactly\"".into()),
        }
    }
}

impl DutyEntry {
    fn duty(&self) -> Result<Duty<'_>, InvalidExpectation> {
        let Self {
            group,
            application,
            form,
            field,
            can,
            op,
        } = self;
        match (group, form) {
            (Some(group), None) if field.is_none() && can.is_none() && op.is_none() => {
                Ok(Duty::Group {
                    name: &group.0,
                    application: application.as_deref(),
                })
            }
            (None, Some(form)) if application.is_none() => Ok(Duty::Access {
                question: ObjectQuestion {
                    form,
                    field: text_of(field.as_ref()),
                    operation: op.unwrap_or_default(),
                    request: None,
                    view: None,
                    perspective: Perspective::Permissions,
                },
                can: can.unwrap_or(Grant::View),
            }),
            _ => Err(
                "a side of \"never_both\" has either \"group\", or \"form\" with \"field\" and \"can\"".into(),
            ),
        }
    }
}

fn text_of(value: Option<&Scalar>) -> Option<&str> {
    value.map(|value| value.0.as_str())
}

impl ExpectedLevels {
    pub(super) fn lowest(self) -> Level {
        match self {
            Self::Exactly(lowest) | Self::AtLeast(lowest) | Self::Between { lowest, .. } => lowest,
            Self::AtMost(_) => Level::None,
        }
    }

    pub(super) fn highest(self) -> Level {
        match self {
            Self::Exactly(highest) | Self::AtMost(highest) | Self::Between { highest, .. } => {
                highest
            }
            Self::AtLeast(_) => Level::Change,
        }
    }
}

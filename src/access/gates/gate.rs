//! What every gate can do.

use crate::access::context::{FormContext, SubjectContext};
use crate::access::reasons::GateWording;
use crate::access::sets::Answers;
use crate::edit::Edit;
use crate::model::{ErrorNumber, Field, Level, Name};

/// What a gate is called. Each gate's file has its own, as `NAME`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GateName {
    /// The spelling in JSON and CSV. Scripts rely on it, so it never changes.
    pub(crate) key: &'static str,
    /// The spelling in a heading.
    pub(crate) label: &'static str,
}

/// One rule that limits access.
///
/// [`Self::allows`] is the rule itself, and answers for a whole population at once. The other
/// methods are about one subject, and never decide a level.
pub(crate) trait Gate<'a> {
    fn name(&self) -> GateName;

    /// What the gate lets through, or `None` where it does not apply.
    fn allows(&self, context: &FormContext<'a>) -> Option<Answers>;

    /// Whether it allows the same for all [`Siblings`](crate::access::context::Siblings), so that
    /// it needs evaluating only once for them.
    fn is_shared_by_siblings(&self) -> bool {
        false
    }

    /// The name of what the gate looks at. It is empty if there is no such thing.
    fn object(&self, context: &SubjectContext<'a>) -> Name;

    /// The gate's heading in an explanation.
    fn title(&self) -> String {
        self.name().label.to_owned()
    }

    /// The container that the gate stands for, if it stands for one.
    fn container(&self) -> Option<&'a Field> {
        None
    }

    /// Finds the reason for what the gate allows this subject, and puts it into words.
    fn wording(&self, context: &SubjectContext<'a>) -> GateWording;

    /// The errors that a server is likely to give a user whom the gate allows at most `up_to`.
    /// Which one it gives when several gates apply is not documented.
    fn likely_errors(
        &self,
        _context: &SubjectContext<'a>,
        _up_to: Level,
    ) -> &'static [ErrorNumber] {
        &[]
    }

    /// Single edits that might get the subject through with the level that they `need`. The search
    /// for fixes applies each one to see whether it does.
    fn remedies(&self, _context: &SubjectContext<'a>, _need: Level) -> Vec<Edit> {
        Vec::new()
    }
}

/// Gates in the order in which an explanation lists them.
pub(crate) type Gates<'a> = Vec<Box<dyn Gate<'a> + 'a>>;

/// The lowest that any of `gates` allows.
pub(crate) fn lowest<'a>(context: &FormContext<'a>, gates: &Gates<'a>) -> Answers {
    lowest_where(context, gates, |_| true)
}

/// The lowest that any of `gates` allows, among those that `counts` picks.
pub(crate) fn lowest_where<'a>(
    context: &FormContext<'a>,
    gates: &Gates<'a>,
    counts: impl Fn(&dyn Gate<'a>) -> bool,
) -> Answers {
    let mut lowest: Option<Answers> = None;
    for gate in gates {
        if counts(gate.as_ref())
            && let Some(allowed) = gate.allows(context)
        {
            lowest = Some(match lowest {
                Some(so_far) => so_far.lowest(&allowed),
                None => allowed,
            });
        }
    }
    lowest.unwrap_or(Answers::CHANGE)
}

/// What `gate` allows by itself. One that does not apply sets no limit.
pub(crate) fn allowed_by<'a>(context: &FormContext<'a>, gate: &dyn Gate<'a>) -> Answers {
    gate.allows(context).unwrap_or(Answers::CHANGE)
}

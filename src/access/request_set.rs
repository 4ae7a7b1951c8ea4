//! The requests behind a conditional answer.
//!
//! `View?` says that a subject has a field on some requests, but not on which. A request decides
//! only which row-level groups the subject is in, and any one such group can get them through a
//! gate. So the requests are known once it is known, for each gate, what each group does alone.

use std::rc::Rc;

use super::column_source::ColumnSource;
use super::context::{FormContext, RowLevelGroup, Siblings};
use super::gates::gate::{Gate, allowed_by};
use super::protected::WayIn;
use super::sets::Answers;
use crate::model::{FieldKind, Form};
use crate::support::Map;

/// The requests on which each subject gets through one list of gates.
pub(crate) struct RequestSet<'a> {
    /// What the gates allow together.
    pub(crate) answers: Answers,
    /// The gates at which the request makes a difference.
    pub(crate) gates: Vec<Rc<ConditionalGate>>,
    /// The form that a column's rows come from.
    pub(crate) source_form: Option<&'a Form>,
}

/// A gate that allows more on some requests than on others.
#[derive(PartialEq)]
pub(crate) struct ConditionalGate {
    /// What it allows on a request that puts the subject in no row-level group.
    pub(crate) without_group: Answers,
    /// What it allows on a request that puts the subject in just one, for each that matters.
    pub(crate) with_group: Vec<(RowLevelGroup, Answers)>,
}

/// The conditional gates that siblings share, so that they are worked out only once.
pub(super) type SharedGateCache = Map<Option<Siblings>, Vec<Rc<ConditionalGate>>>;

impl<'a> RequestSet<'a> {
    pub(super) fn of(
        context: &FormContext<'a>,
        way: WayIn<'a>,
        cache: &mut SharedGateCache,
    ) -> Self {
        let mut source_form = None;
        if let Some(field) = way.field
            && field.kind == FieldKind::Column
            && let ColumnSource::Form(form, _) =
                ColumnSource::of(context.model(), context.form(), field)
        {
            source_form = Some(form);
        }

        let mut groups = Vec::new();
        for &group in context.row_level_groups() {
            groups.push(RowLevelGroup::OnRequest(group));
        }
        if let Some(form) = source_form {
            for &group in context.on_other_form(form).row_level_groups() {
                groups.push(RowLevelGroup::OnSourceRow(group));
            }
        }

        let is_cached = cache.contains_key(&way.siblings);
        let shared = cache.entry(way.siblings).or_default();
        let mut gates = Vec::new();
        for gate in &way.gates {
            if !gate.is_shared_by_siblings() {
                gates.extend(ConditionalGate::of(context, gate.as_ref(), &groups).map(Rc::new));
            } else if !is_cached {
                shared.extend(ConditionalGate::of(context, gate.as_ref(), &groups).map(Rc::new));
            }
        }
        gates.extend(shared.iter().cloned());
        Self {
            answers: way.answers,
            gates,
            source_form,
        }
    }
}

impl ConditionalGate {
    /// Returns `None` if the gate allows the same on every request.
    pub(super) fn of<'a>(
        context: &FormContext<'a>,
        gate: &dyn Gate<'a>,
        groups: &[RowLevelGroup],
    ) -> Option<Self> {
        if allowed_by(context, gate).is_certain() {
            return None;
        }
        let without_group = allowed_by(&context.supposing(None), gate);
        let mut with_group = Vec::new();
        for &group in groups {
            let allowed = allowed_by(&context.supposing(Some(group)), gate);
            if allowed != without_group {
                with_group.push((group, allowed));
            }
        }
        if with_group.is_empty() {
            return None;
        }
        Some(Self {
            without_group,
            with_group,
        })
    }

    /// Whether nothing that it allows rests on what is not loaded.
    pub(crate) fn is_known(&self) -> bool {
        let mut with_group = self.with_group.iter();
        self.without_group.is_certain() && with_group.all(|(_, allowed)| allowed.is_certain())
    }

    /// What the gate allows on a request that puts the subject in `group` alone.
    pub(crate) fn with(&self, group: RowLevelGroup) -> &Answers {
        match self.with_group.iter().find(|(other, _)| *other == group) {
            Some((_, allowed)) => allowed,
            None => &self.without_group,
        }
    }
}

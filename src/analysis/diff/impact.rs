//! Who gained and lost what, summed up.

use super::FieldChange;
use crate::access::{Subject, SubjectKind, SubjectSet};
use crate::model::{FieldId, Name};
use crate::support::{Map, Set, text};

/// A form's summary spells out this many combinations of subjects and fields.
const LINES_PER_FORM: usize = 8;
const NAMED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shift {
    GainsChange,
    GainsView,
    GainsOnSome,
    LosesAll,
    LosesChange,
    LosesOnSome,
}

impl Shift {
    const ALL: [Self; 6] = [
        Self::GainsChange,
        Self::GainsView,
        Self::GainsOnSome,
        Self::LosesAll,
        Self::LosesChange,
        Self::LosesOnSome,
    ];

    fn is_gain(self) -> bool {
        matches!(
            self,
            Self::GainsChange | Self::GainsView | Self::GainsOnSome
        )
    }

    /// What stands between `subjects` subjects and the fields.
    fn phrase(self, subjects: usize) -> String {
        let verb = if self.is_gain() {
            text::agree(subjects, "gains", "gain")
        } else {
            text::agree(subjects, "loses", "lose")
        };
        let what = match self {
            Self::GainsChange | Self::LosesChange => "Change on",
            Self::GainsView => "View on",
            Self::LosesAll => "all access to",
            Self::GainsOnSome | Self::LosesOnSome => "access, on some requests, to",
        };
        format!("{verb} {what}")
    }

    /// Who gains at all, who loses at all, and who shifts in each way, in the order of [`Self::ALL`].
    fn crowds(
        FieldChange { old, new, .. }: &FieldChange,
    ) -> (SubjectSet, SubjectSet, [SubjectSet; 6]) {
        let (gained, lost) = (new.above(old), old.above(new));
        let (gainers, losers) = (SubjectSet::union(&gained), SubjectSet::union(&lost));
        let ([gains_view, gains_change, ..], [loses_view, loses_change, loses_any_view, _]) =
            (gained, lost);
        let loses_all = loses_view.and(&loses_any_view);
        let gains_on_some = gainers.clone().without(&gains_change).without(&gains_view);
        let loses_on_some = losers.clone().without(&loses_all).without(&loses_change);
        let (gains_view, loses_change) = (
            gains_view.without(&gains_change),
            loses_change.without(&loses_all),
        );
        (
            gainers,
            losers,
            [
                gains_change,
                gains_view,
                gains_on_some,
                loses_all,
                loses_change,
                loses_on_some,
            ],
        )
    }
}

#[derive(Clone, Debug)]
pub(crate) struct FormImpact {
    pub(crate) form: Name,
    /// A changed cell to start at.
    pub(crate) first: (FieldId, Subject),
    pub(crate) fields: usize,
    /// Whether each line is a gain, and its words: `alice and omar gain Change on Status`.
    pub(crate) lines: Vec<(bool, String)>,
    /// Some changes are not in `lines`.
    pub(crate) has_more: bool,
}

/// A count over forms that share a population.
#[derive(Default)]
pub(super) struct Tally {
    shifts: [(SubjectSet, usize); 6],
    gainers: SubjectSet,
    totals: Totals,
    forms: Vec<FormImpact>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Totals {
    pub(crate) cells_gained: usize,
    pub(crate) cells_lost: usize,
    pub(crate) fields_gained: usize,
    columns_filled: usize,
    columns_emptied: usize,
}

impl std::ops::AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.cells_gained += other.cells_gained;
        self.cells_lost += other.cells_lost;
        self.fields_gained += other.fields_gained;
        self.columns_filled += other.columns_filled;
        self.columns_emptied += other.columns_emptied;
    }
}

impl Tally {
    pub(super) fn with_form<'a>(
        mut self,
        is_downstream: bool,
        changes: impl Iterator<Item = FieldChange<'a>>,
        subjects: &[Subject],
    ) -> Self {
        let size = subjects.len();
        let mut summary: Option<FormImpact> = None;
        let mut lines: Vec<(Shift, SubjectSet, Vec<&Name>)> = Vec::new();
        for change in changes {
            let (gainers, losers, crowds) = Shift::crowds(&change);
            let (gained, lost) = (
                usize::from(!gainers.is_empty()),
                usize::from(!losers.is_empty()),
            );
            self.totals += Totals {
                cells_gained: gainers.count(size),
                cells_lost: losers.count(size),
                fields_gained: gained,
                columns_filled: gained * usize::from(is_downstream),
                columns_emptied: lost * usize::from(is_downstream),
            };
            self.gainers.add(&gainers);
            let summary = summary.get_or_insert_with(|| {
                let first = gainers
                    .members(size)
                    .chain(losers.members(size))
                    .next()
                    .unwrap_or(0);
                let first = (change.field.id, subjects[first].clone());
                FormImpact {
                    form: change.form.clone(),
                    first,
                    fields: 0,
                    lines: Vec::new(),
                    has_more: false,
                }
            });
            summary.fields += 1;
            let shifted = Shift::ALL.into_iter().zip(crowds).zip(&mut self.shifts);
            for ((shift, crowd), (all, fields)) in
                shifted.filter(|((_, crowd), _)| !crowd.is_empty())
            {
                if !is_downstream {
                    all.add(&crowd);
                    *fields += 1;
                }
                match lines
                    .iter()
                    .position(|line| (line.0, &line.1) == (shift, &crowd))
                {
                    Some(at) => lines[at].2.push(&change.field.name),
                    None if lines.len() < LINES_PER_FORM => {
                        lines.push((shift, crowd, vec![&change.field.name]))
                    }
                    None => summary.has_more = true,
                }
            }
        }
        let words = |(shift, crowd, fields): (Shift, SubjectSet, Vec<&Name>)| {
            let count = crowd.count(size);
            let who = text::some_of(
                crowd.members(size).map(|at| subjects[at].label()),
                count,
                NAMED,
            );
            (
                shift.is_gain(),
                format!(
                    "{who} {} {}",
                    shift.phrase(count),
                    text::some(&fields, NAMED)
                ),
            )
        };
        self.forms.extend(summary.map(|summary| FormImpact {
            lines: lines.into_iter().map(words).collect(),
            ..summary
        }));
        self
    }

    pub(super) fn merge(mut self, mut other: Self) -> Self {
        for (own, (crowd, fields)) in self.shifts.iter_mut().zip(&other.shifts) {
            own.0.add(crowd);
            own.1 += fields;
        }
        self.gainers.add(&other.gainers);
        self.totals += other.totals;
        self.forms.append(&mut other.forms);
        self
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Impact {
    by: SubjectKind,
    shifts: [(Set<Name>, usize); 6],
    pub(crate) gainers: Set<Name>,
    pub(crate) totals: Totals,
    pub(crate) forms: Vec<FormImpact>,
}

impl Impact {
    pub(super) fn new(by: SubjectKind) -> Self {
        Self {
            by,
            shifts: Default::default(),
            gainers: Set::default(),
            totals: Totals::default(),
            forms: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, tally: Tally, subjects: &[Subject]) {
        let extend = |labels: &mut Set<Name>, crowd: &SubjectSet| {
            labels.extend(
                crowd
                    .members(subjects.len())
                    .map(|at| Name::from(subjects[at].label())),
            );
        };
        for (own, (crowd, fields)) in self.shifts.iter_mut().zip(&tally.shifts) {
            extend(&mut own.0, crowd);
            own.1 += fields;
        }
        extend(&mut self.gainers, &tally.gainers);
        self.totals += tally.totals;
        // A form's columns and its other fields can come in different batches.
        let known: Map<Name, usize> = self
            .forms
            .iter()
            .map(|form| form.form.clone())
            .zip(0..)
            .collect();
        for mut form in tally.forms {
            match known.get(&form.form).map(|&at| &mut self.forms[at]) {
                Some(earlier) => {
                    earlier.fields += form.fields;
                    earlier.has_more |= form.has_more;
                    earlier.lines.append(&mut form.lines);
                }
                None => self.forms.push(form),
            }
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.forms.is_empty()
    }

    pub(crate) fn by(&self) -> SubjectKind {
        self.by
    }

    /// `4 users gain Change on 1 field; 2 columns on other forms fill in`.
    pub(crate) fn sentence(&self) -> String {
        let shifts = Shift::ALL
            .into_iter()
            .zip(&self.shifts)
            .filter(|(_, (_, fields))| *fields > 0);
        let shifts = shifts.map(|(shift, (subjects, fields))| {
            let who = text::count(subjects.len(), &self.by.to_string());
            format!(
                "{who} {} {}",
                shift.phrase(subjects.len()),
                text::count(*fields, "field")
            )
        });
        let columns = [
            (self.totals.columns_filled, "fills in", "fill in"),
            (self.totals.columns_emptied, "goes blank", "go blank"),
        ];
        let columns = columns
            .into_iter()
            .filter(|&(n, ..)| n > 0)
            .map(|(n, one, many)| {
                format!(
                    "{} on {} {}",
                    text::count(n, "column"),
                    text::agree(n, "another form", "other forms"),
                    text::agree(n, one, many)
                )
            });
        let clauses: Vec<_> = shifts.chain(columns).collect();
        if clauses.is_empty() {
            "nobody's access to a field changes".to_owned()
        } else {
            clauses.join("; ")
        }
    }
}

//! What the blocks of active links and of filters have in common.
//!
//! A value that cannot be read here costs a warning and itself, never the link or the filter.

use std::fmt::Display;

use super::block::ClauseKind;
use super::key::DefKey;
use super::section::DefSection;
use super::{qualification, set_field};
use crate::model::{Name, OtherWrites, SetField, Trigger, WorkflowAction, WorkflowBranch};
use crate::source::document::{Flaw, Flaws, ParsedSource, RunIf};
use crate::source::formats::export::conditions;
use crate::source::formats::export::workflow::{self, TriggerTable};
use crate::source::io::charset::Charset;
use crate::source::io::lines::NumberedLine;
use crate::source::notes::ReadError;

/// Reads the parts of one link or filter, and warns in its name.
pub(super) struct WorkflowReader<'a> {
    pub(super) name: &'a str,
    pub(super) parsed: &'a mut ParsedSource,
    /// What could not be read so far.
    pub(super) flaws: Flaws,
}

/// The forms of a link or filter, with those that an overlay adds to its origin's.
pub(super) fn forms(block: DefSection) -> Vec<Name> {
    let mut forms = block.texts(DefKey::FormName);
    forms.append(&mut block.texts(DefKey::AddedForm));
    forms
}

/// Each action of `block`, with the list that it is in.
pub(super) fn actions(
    block: DefSection<'_>,
) -> impl Iterator<Item = (WorkflowBranch, DefSection<'_>)> {
    let if_actions = block.clauses(ClauseKind::Action);
    let else_actions = block.clauses(ClauseKind::ElseAction);
    let if_actions = if_actions.map(|action| (WorkflowBranch::If, action));
    if_actions.chain(else_actions.map(|action| (WorkflowBranch::Else, action)))
}

impl WorkflowReader<'_> {
    /// `None` if the key is absent, or after a warning if its value is no number.
    pub(super) fn number(&mut self, section: DefSection, key: DefKey) -> Option<u32> {
        section.number(key).unwrap_or_else(|error| {
            if let ReadError::Invalid { line, cause, .. } = error {
                let warning = format!("a value of {} is left out: {cause}", self.name);
                self.parsed.warn(line, warning);
            }
            self.flaws.add(Flaw::UnreadAction);
            None
        })
    }

    /// An absent mask means no triggers, while a damaged one means some that are not known.
    pub(super) fn triggers(
        &mut self,
        block: DefSection,
        key: DefKey,
        table: &TriggerTable,
    ) -> Vec<Trigger> {
        match self.number(block, key) {
            Some(mask) => {
                let triggers = table.of_mask(mask);
                if triggers.contains(&Trigger::Other) {
                    let warning = format!(
                        "a trigger in the {key} of {} is not known, and counts as another event",
                        self.name
                    );
                    self.parsed.warn(Some(block.line), warning);
                }
                triggers
            }
            None if block.number(key).is_err() => vec![Trigger::Other],
            None => Vec::new(),
        }
    }

    pub(super) fn run_if(&mut self, block: DefSection, key: DefKey) -> Option<RunIf> {
        let mut values = block.all(key);
        let value = values.next()?;
        // Decoding only the first piece could give half of a condition that looks whole.
        if let Some(stray) = values.next() {
            let cause = "other lines come between its pieces";
            return Some(conditions::undecoded(
                self.name,
                stray.number,
                cause,
                self.parsed,
            ));
        }

        match qualification::parse(value.bytes, block.charset) {
            Ok(decoded) => {
                if decoded.had_wrong_length {
                    self.warn_of_wrong_length("the Run If", value.number);
                }
                decoded.value.map(RunIf::Decoded)
            }
            Err(error) => Some(conditions::undecoded(
                self.name,
                value.number,
                error,
                self.parsed,
            )),
        }
    }

    /// The action, if it is a message of the type Error.
    pub(super) fn error(&mut self, action: DefSection) -> Option<WorkflowAction> {
        const ERROR: u32 = 2;

        if self.number(action, DefKey::MessageType)? != ERROR {
            return None;
        }
        let number = self.number(action, DefKey::MessageNumber);
        let text = action.text(DefKey::MessageText).unwrap_or_default();
        Some(workflow::error(number.unwrap_or(0), &text))
    }

    /// The assignments of the action, if it is a Set Fields. Whatever else the action fills is
    /// added to `writes`, and so is the target of a value that cannot be decoded.
    pub(super) fn assignments(
        &mut self,
        action: DefSection,
        list: WorkflowBranch,
        writes: &mut OtherWrites,
    ) -> Vec<SetField> {
        self.add_outputs(action, writes);
        self.check_for_lock(action, writes);

        let mut assignments = Vec::new();
        for value in action.all(DefKey::SetField) {
            assignments.extend(self.assignment(value, action.charset, writes));
        }

        // A flag field is taken to be set when its link's Run If holds.
        if list == WorkflowBranch::Else {
            for assignment in &mut assignments {
                assignment.confirms_group = None;
            }
        }
        assignments
    }

    /// A locked part of a block or of one of its actions may write any field.
    pub(super) fn check_for_lock(&mut self, section: DefSection, writes: &mut OtherWrites) {
        if section.all(DefKey::Encrypted).next().is_some() {
            self.flaws.add(Flaw::Locked);
            *writes = OtherWrites::AnyField;
        }
    }

    fn assignment(
        &mut self,
        value: NumberedLine,
        charset: &Charset,
        writes: &mut OtherWrites,
    ) -> Option<SetField> {
        let what = "a Set Fields value";
        let target = set_field::target(value.bytes);
        match set_field::parse(value.bytes, charset) {
            Ok(decoded) => {
                if decoded.had_wrong_length {
                    self.warn_of_wrong_length(what, value.number);
                }
                if decoded.value.is_some() {
                    return decoded.value;
                }
            }
            Err(error) if target.is_none() => {
                self.add_unknown_write(what, value.number, error, writes);
            }
            Err(error) => {
                let warning = format!("{what} of {} is left out: {error}", self.name);
                self.parsed.warn(Some(value.number), warning);
                self.flaws.add(Flaw::UnreadAction);
            }
        }
        writes.add(target?);
        None
    }

    /// Adds the fields that receive the results of a dialog, a service or a guide.
    fn add_outputs(&mut self, action: DefSection, writes: &mut OtherWrites) {
        for key in [
            DefKey::OpenOutput,
            DefKey::ServiceOutput,
            DefKey::CallOutput,
        ] {
            for value in action.all(key) {
                match set_field::parse_mapping(value.bytes, action.charset) {
                    Ok(mapping) => {
                        if mapping.had_wrong_length {
                            self.warn_of_wrong_length(&format!("the {key}"), value.number);
                        }
                        for assignment in mapping.value {
                            writes.add(assignment.target);
                        }
                    }
                    Err(error) => {
                        self.add_unknown_write(&format!("the {key}"), value.number, error, writes);
                    }
                }
            }
        }
    }

    fn add_unknown_write(
        &mut self,
        what: &str,
        line: usize,
        cause: impl Display,
        writes: &mut OtherWrites,
    ) {
        let name = self.name;
        let warning =
            format!("{what} of {name} cannot be read, so it may write any field: {cause}");
        self.parsed.warn(Some(line), warning);
        self.flaws.add(Flaw::UnreadAction);
        *writes = OtherWrites::AnyField;
    }

    pub(super) fn warn_of_wrong_length(&mut self, what: &str, line: usize) {
        let value = format!("{what} of {}", self.name);
        self.parsed.tally.add_mended(line, value);
    }
}

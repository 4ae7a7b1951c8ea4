//! Judging the expectation that the accounts of some people are disabled or gone.

use indexmap::IndexMap;

use super::expectation::InvalidExpectation;
use super::namesakes::Namesakes;
use super::verdict::{SubjectAtFault, Verdict};
use crate::access::{Subject, SubjectSet};
use crate::model::{Model, User};
use crate::source::LoginList;
use crate::source::document::Scalar;
use crate::support::{OrderedSet, Set, suggest, text};

/// A sentence names this many users, and counts the rest.
const MAX_NAMED: usize = 6;

const NEEDS_USERS: &str = "\"no_access\" needs users, and none are loaded: everybody would seem \
    to be gone; add an export of the User form";

const NOBODY_MATCHES: &str = "no entry is a loaded user, and no header says that the entries \
    are logins; if they are, head their column Login Name, or name it with \"column\"";

/// What stands for other characters in a pattern here, in a shell or in a search on the server.
const WILDCARDS: [char; 3] = ['*', '?', '%'];

/// What has become of the people on a list.
struct LeaverAccounts<'a> {
    users: Vec<&'a User>,
    namesakes: Namesakes<'a>,
    /// The users who are known not to be the people whom they resemble.
    excepted: Set<usize>,
    disabled: usize,
    absent: usize,
    /// The enabled users who are listed by their very login.
    live: OrderedSet<usize>,
    /// The enabled users whom an entry may mean, each with that entry.
    perhaps_live: IndexMap<usize, &'a str>,
}

/// Fails if anybody on `list` has an enabled account, or may. `source` is the list's file.
pub(super) fn judge(
    model: &Model,
    list: &LoginList,
    source: Option<&str>,
    except: &[Scalar],
) -> Result<Verdict, InvalidExpectation> {
    if model.users.is_empty() {
        return Err(NEEDS_USERS.into());
    }

    let mut accounts = LeaverAccounts::new(model, except)?;
    let entries: OrderedSet<&str> = list.logins.iter().map(String::as_str).collect();
    for entry in &entries {
        if entry.contains(WILDCARDS) && accounts.namesakes.exact(entry).is_none() {
            return Err(InvalidExpectation(format!(
                "\"{entry}\" is nobody's login, and \"no_access\" takes no patterns; write each login in full"
            )));
        }
        accounts.add(entry);
    }
    for row in &list.details {
        accounts.add_details(&row.login, &row.cells);
    }
    // A line that was wrongly taken for a title or a header must not hide an account.
    for cell in &list.other_cells {
        accounts.add_doubtful(cell);
    }
    for cell in &list.header_cells {
        if accounts.namesakes.exact(cell).is_some() {
            accounts.add_doubtful(cell);
        }
    }

    let mut verdict = Verdict::passed(accounts.statement(entries.len(), source));
    verdict.matched = entries.len();
    verdict.notes.clone_from(&list.notes);
    accounts.add_failure(model, &mut verdict);

    // A list of employee numbers would pass on any server.
    if let Some(file) = source
        && !list.is_headed_as_logins
        && accounts.absent == entries.len()
        && verdict.failure.is_none()
    {
        return Err(InvalidExpectation(format!("{file}: {NOBODY_MATCHES}")));
    }
    accounts.add_notes(model, &mut verdict);
    Ok(verdict)
}

impl<'a> LeaverAccounts<'a> {
    fn new(model: &'a Model, except: &[Scalar]) -> Result<Self, InvalidExpectation> {
        let namesakes = Namesakes::new(model);
        let mut excepted = Set::default();
        for Scalar(login) in except {
            let Some(user) = namesakes.exact(login) else {
                let hint = suggest::hint(login, model.users.iter().map(|user| &user.login));
                let cause = format!("\"except\" has \"{login}\", which is nobody's login{hint}");
                return Err(InvalidExpectation(cause));
            };
            excepted.insert(user);
        }

        Ok(Self {
            users: model.users.iter().collect(),
            namesakes,
            excepted,
            disabled: 0,
            absent: 0,
            live: OrderedSet::default(),
            perhaps_live: IndexMap::new(),
        })
    }

    fn add(&mut self, entry: &'a str) {
        let exact = self.namesakes.exact(entry);
        if let Some(user) = exact
            && !self.users[user].disabled
        {
            self.live.insert(user);
            return;
        }

        let mut candidates = self.namesakes.resembling(entry);
        candidates.retain(|user| !self.excepted.contains(user));
        candidates.extend(exact);
        if candidates.is_empty() {
            self.absent += 1;
        } else if candidates.iter().all(|&user| self.users[user].disabled) {
            self.disabled += 1;
        } else {
            self.add_doubtful(entry);
        }
    }

    /// Where `login` is nobody's, it may be some other number or name of the person, so the other
    /// `cells` of its row say who is meant.
    fn add_details(&mut self, login: &str, cells: &'a [String]) {
        if self.namesakes.exact(login).is_some() {
            return;
        }
        for cell in cells {
            self.add_candidates(cell, self.namesakes.named_by_detail(cell));
        }
    }

    /// Notes the enabled users whom `entry` may mean.
    fn add_doubtful(&mut self, entry: &'a str) {
        let mut candidates = self.namesakes.resembling(entry);
        candidates.extend(self.namesakes.exact(entry));
        self.add_candidates(entry, candidates);
    }

    fn add_candidates(&mut self, entry: &'a str, candidates: Vec<usize>) {
        for user in candidates {
            if !self.users[user].disabled && !self.excepted.contains(&user) {
                self.perhaps_live.entry(user).or_insert(entry);
            }
        }
    }

    fn statement(&self, listed: usize, source: Option<&str>) -> String {
        let logins = text::count(listed, "login");
        let place = match source {
            Some(file) => format!("in {file}"),
            None => "listed".to_owned(),
        };
        format!(
            "no enabled account belongs to the {logins} {place} ({} disabled, {} absent)",
            text::number(self.disabled),
            text::number(self.absent)
        )
    }

    fn add_failure(&self, model: &Model, verdict: &mut Verdict) {
        let mut positions = Vec::new();
        let mut logins = Vec::new();
        for &user in &self.live {
            let label = self.users[user].login.clone();
            positions.push(user);
            logins.push(label.clone());
            let how = "is listed, and still enabled".to_owned();
            verdict.at_fault.push(SubjectAtFault { label, how });
        }

        let mut guesses = Vec::new();
        for (&user, entry) in &self.perhaps_live {
            if self.live.contains(&user) {
                continue;
            }
            let label = self.users[user].login.clone();
            positions.push(user);
            guesses.push(format!("{label} (listed as \"{entry}\")"));
            let how = format!("is still enabled, and may be the listed \"{entry}\"");
            verdict.at_fault.push(SubjectAtFault { label, how });
        }

        let mut clauses = Vec::new();
        if !logins.is_empty() {
            let count = text::count(logins.len(), "account");
            let verb = text::agree(logins.len(), "is", "are");
            let names = text::some(&logins, MAX_NAMED);
            clauses.push(format!("{count} {verb} still enabled: {names}"));
        }
        if !guesses.is_empty() {
            let count = text::count(guesses.len(), "enabled account");
            let names = text::some(&guesses, MAX_NAMED);
            clauses.push(format!("{count} may be meant: {names}"));
            verdict.notes.push(
                "If an account that may be meant is somebody else's, put its login in \"except\"."
                    .to_owned(),
            );
        }
        if !clauses.is_empty() {
            verdict.failure = Some(clauses.join("; "));
            verdict.users_at_fault = SubjectSet::of(Subject::users(model).len(), positions);
        }
    }

    fn add_notes(&self, model: &Model, verdict: &mut Verdict) {
        if self.absent == verdict.matched && verdict.failure.is_none() {
            verdict.notes.push(
                "No loaded user is on the list. Make sure that it holds logins, and that all users were exported."
                    .to_owned(),
            );
        }
        if self.absent > 0 && model.settings.allow_guests {
            verdict.notes.push(
                "Guests are allowed, so somebody without an account can still log in as a guest."
                    .to_owned(),
            );
        }
    }
}

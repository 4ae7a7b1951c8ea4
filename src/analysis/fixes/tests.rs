use crate::access::explain;
use crate::access::{FormAccess, Operation, Population, Scenario, Subject, SubjectKind};
use crate::analysis::fixes::{self, Fix, FixGoal};
use crate::edit::{self, Edit};
use crate::model::{GridRow, Level, Model, lookup};
use crate::support::progress::Progress;
use crate::testing::{model, random_json, sample};

fn offered(user: &str, form: &str, field: &str, need: Option<Level>) -> Vec<String> {
    let model = sample();
    let form = lookup::form(&model, form).unwrap();
    let (subject, field) = (
        SubjectKind::Users.find(&model, form, user).unwrap(),
        Some(lookup::field(form, field).unwrap().id),
    );
    let wish = FixGoal {
        subject,
        form: form.name.clone(),
        row: GridRow::field_or_form(field),
        scenario: Scenario::default(),
        need,
    };
    fixes::find(&model, &wish, &Progress::default())
        .unwrap()
        .iter()
        .map(|fix| format!("{} ({})", fix.summary(), fix.effect))
        .collect()
}

fn gives_access(model: &Model, wish: &FixGoal, fix: &Fix, edits: &[Edit]) -> bool {
    edit::applied(model, edits).is_ok_and(|edited| {
        let (form, subject) = (
            edited.forms.get(&wish.form).unwrap(),
            wish.subject.as_in(&edited),
        );
        explain::with_explainer(&edited, form, &wish.scenario, &subject, |it| {
            it.row(fix.row).answer.access >= fix.gives
        })
    })
}

fn forms_administered(model: &Model, subject: &Subject) -> usize {
    let subjects = [subject.as_in(model)];
    let population = Population::new(model, &subjects);
    model
        .forms
        .iter()
        .filter(|form| {
            !FormAccess::any_request(&population, form)
                .admins()
                .possibly
                .is_empty()
        })
        .count()
}

#[test]
fn every_offered_fix_gives_the_access_needs_all_of_its_edits_and_makes_no_administrator() {
    let (mut checked, mut longest) = (0, 0);
    for seed in 0..120 {
        let (model, mut rng) = (model(&random_json(seed)), fastrand::Rng::with_seed(seed));
        let form = rng.choice(model.forms.shared()).unwrap();
        let kind = if seed % 5 == 0 {
            SubjectKind::Groups
        } else {
            SubjectKind::Users
        };
        let scenario = match seed % 4 {
            0 => Scenario::of(Operation::Submit),
            1 => Scenario {
                request: form.requests.first().cloned(),
                ..Scenario::default()
            },
            _ => Scenario::default(),
        };
        let (subject, field) = (
            rng.choice(kind.subjects(&model, form)).unwrap(),
            rng.choice(form.fields()).map(|it| it.id),
        );
        let wish = FixGoal {
            subject,
            form: form.name.clone(),
            row: GridRow::field_or_form(field.filter(|_| seed % 9 != 0)),
            scenario,
            need: None,
        };
        let found = fixes::find(&model, &wish, &Progress::default()).unwrap();
        let grants_public = |fix: &Fix| fix.summary().contains("grant Public ");
        assert!(
            found.is_sorted_by_key(|fix| (grants_public(fix), fix.other_cells)),
            "seed {seed}"
        );
        for fix in &found {
            assert!(
                gives_access(&model, &wish, fix, &fix.edits),
                "seed {seed}: {}",
                fix.summary()
            );
            for spared in 0..fix.edits.len() {
                let fewer = [&fix.edits[..spared], &fix.edits[spared + 1..]].concat();
                assert!(
                    !gives_access(&model, &wish, fix, &fewer),
                    "seed {seed}: {}",
                    fix.summary()
                );
            }
            let edited = edit::applied(&model, &fix.edits).unwrap();
            assert!(
                forms_administered(&edited, &wish.subject)
                    <= forms_administered(&model, &wish.subject),
                "seed {seed}"
            );
            (checked, longest) = (checked + 1, longest.max(fix.edits.len()));
        }
    }
    assert!(
        checked > 150 && longest >= 4,
        "only {checked} fixes of up to {longest} edits were tried"
    );
}

#[test]
fn the_fix_that_opens_least_comes_first_and_says_what_it_opens() {
    let fixes = offered("rick", "Ticket", "Internal Cost", None);
    assert_eq!(
        fixes[0],
        "grant Browser View on Internal (opens 2 fields, also to tom)"
    );
    assert_eq!(
        fixes[3],
        "add rick to Finance (also opens 13 other fields on 3 forms to rick)"
    );
}

#[test]
fn the_shortest_fix_is_offered_even_where_longer_ones_open_less() {
    let fixes = offered("maria", "Ticket", "Short Description", None);
    assert!(
        fixes
            .iter()
            .any(|fix| fix.starts_with("add maria to CS Staff and give maria a Floating licence")),
        "{fixes:#?}"
    );
}

#[test]
fn a_grant_to_public_comes_after_every_other_fix() {
    let fixes = offered("rick", "Ticket", "Internal Cost", Some(Level::Change));
    assert!(fixes[0].starts_with("add rick to Finance"), "{fixes:#?}");
    assert!(
        fixes.is_sorted_by_key(|fix| fix.contains("grant Public")),
        "{fixes:#?}"
    );
}

#[test]
fn a_dormant_administrator_is_not_woken() {
    assert!(
        offered("tom", "Employee", "Health Notes", Some(Level::Change))
            .iter()
            .all(|fix| !fix.contains("Fixed"))
    );
}

#[test]
fn what_no_grant_can_mend_has_no_fix() {
    assert_eq!(offered("john", "Ticket", "Create Date", None), [""; 0]);
    assert_eq!(offered("dana", "Ticket", "Status", None), [""; 0]);
    assert_eq!(offered("john", "Ticket", "Case", None), [""; 0]);
}

#[test]
fn a_blank_table_is_fixed_by_filling_a_column() {
    assert!(
        offered("rick", "Ticket", "Related Assets", None)[0].starts_with("add rick to Sales Staff")
    );
}

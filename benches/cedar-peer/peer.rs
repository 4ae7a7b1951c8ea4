//! Time to fill one form's grid, beside the Cedar policy engine, on the rules that both express:
//! form, Request ID and field. Cedar answers a sample of the cells, and every answer must agree.

#[allow(dead_code)]
#[path = "../large/generate.rs"]
mod generate;

use std::time::Instant;

use anyhow::{Result, ensure};
use cedar_policy::{Authorizer, Context, Decision, Entities, EntityUid, PolicySet, Request};
use fieldlens::bench::Model;
use serde_json::{Value, json};

const SAMPLED_CELLS: usize = 200_000;

const POLICIES: &str = r#"
    permit(principal, action == Action::"view", resource) when {
        principal.groups.containsAny(resource.form) && principal.groups.containsAny(resource.rows)
        && principal.groups.containsAny(resource.viewers) };
    permit(principal, action == Action::"change", resource) when {
        principal.groups.containsAny(resource.form) && principal.groups.containsAny(resource.rows)
        && principal.groups.containsAny(resource.changers) };
"#;

fn grantees(object: &Value, is_wanted: impl Fn(&Value) -> bool) -> Vec<i64> {
    let entries = object["permissions"].as_object().into_iter().flatten();
    entries
        .filter(|(_, level)| is_wanted(level))
        .filter_map(|(id, _)| id.parse().ok())
        .collect()
}

fn entities(form: &Value, users: &[Value], fields: &[Value]) -> Result<Entities> {
    let entity = |kind: &str, id: usize, attrs: Value| json!({ "uid": { "type": kind, "id": id.to_string() }, "attrs": attrs, "parents": [] });
    let users = users.iter().enumerate().map(|(id, user)| {
        let groups: Vec<_> = user["groups"]
            .as_array()
            .into_iter()
            .flatten()
            .cloned()
            .chain([0.into()])
            .collect();
        entity("User", id, json!({ "groups": groups }))
    });
    let (openers, rows) = (grantees(form, |_| true), grantees(&fields[0], |_| true));
    let fields = fields.iter().enumerate().map(|(id, field)| {
        let is_system = field["id"] == 1 || field["id"] == 3;
        let changers = grantees(field, |level| level == "change" && !is_system);
        entity("Field", id, json!({ "form": openers, "rows": rows, "viewers": grantees(field, |_| true), "changers": changers }))
    });
    Ok(Entities::from_json_value(
        users.chain(fields).collect(),
        None,
    )?)
}

fn main() -> Result<()> {
    let json = generate::Server::json(1.0, true);
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let (users, fields) = (list(&json["users"]), list(&json["forms"][0]["fields"]));
    let model = Model::parse(json.to_string().as_bytes())?;
    let fill = |_| {
        let (start, _grid) = (Instant::now(), std::hint::black_box(model.fill_grid()));
        start.elapsed().as_secs_f64()
    };
    let mut times: Vec<_> = (0..5).map(fill).collect();
    times.sort_by(f64::total_cmp);
    let (ours, grid) = (times[2], model.fill_grid());

    // Entities and requests are built beforehand, so that only Cedar's decisions are timed.
    let (entities, policies) = (
        entities(&json["forms"][0], &users, &fields)?,
        POLICIES.parse::<PolicySet>()?,
    );
    let uid = |kind: &str, id: &dyn std::fmt::Display| -> Result<EntityUid> {
        Ok(format!("{kind}::\"{id}\"").parse()?)
    };
    let mut rng = fastrand::Rng::with_seed(1);
    let cells: Vec<_> = (0..SAMPLED_CELLS)
        .map(|_| (rng.usize(..fields.len()), rng.usize(..users.len())))
        .collect();
    let request = |&(field, user): &(usize, usize), action: &str| -> Result<Request> {
        Ok(Request::new(
            uid("User", &user)?,
            uid("Action", &action)?,
            uid("Field", &field)?,
            Context::empty(),
            None,
        )?)
    };
    let requests = cells
        .iter()
        .map(|cell| Ok((request(cell, "view")?, request(cell, "change")?)))
        .collect::<Result<Vec<_>>>()?;
    let authorizer = Authorizer::new();
    let allows = |request| {
        authorizer
            .is_authorized(request, &policies, &entities)
            .decision()
            == Decision::Allow
    };
    let start = Instant::now();
    // Change is asked about only where View is allowed.
    let answers: Vec<_> = requests
        .iter()
        .map(|(view, change)| {
            if allows(view) {
                (true, allows(change))
            } else {
                (false, false)
            }
        })
        .collect();
    let theirs = start.elapsed().as_secs_f64() * grid.cells() as f64 / SAMPLED_CELLS as f64;

    ensure!(
        cells
            .iter()
            .zip(&answers)
            .all(|(&(field, user), answer)| grid.allows(field, user) == *answer),
        "the answers differ"
    );
    let count = |wanted| answers.iter().filter(|answer| **answer == wanted).count();
    println!(
        "{SAMPLED_CELLS} sampled cells agree: {} none, {} view, {} change",
        count((false, false)),
        count((true, false)),
        count((true, true))
    );
    println!(
        "{} cells: fieldlens {:.1} ms, Cedar {theirs:.0} s (extrapolated), {:.0} times",
        grid.cells(),
        ours * 1e3,
        theirs / ours
    );
    Ok(())
}

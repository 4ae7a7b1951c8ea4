//! The time to fill one form's grid, beside that of the Cedar policy engine.
//!
//! The model has only the rules that both express: form, Request ID and field. Cedar answers a
//! sample of the cells, and every answer must agree with ours.

#[allow(dead_code, reason = "the other benchmark uses the rest")]
#[path = "../large/generate.rs"]
mod generate;

use std::fmt::Display;
use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use cedar_policy::{Authorizer, Context, Decision, Entities, EntityUid, PolicySet, Request};
use fastrand::Rng;
use fieldlens::bench::LoadedModel;
use serde_json::{Value, json};

const SAMPLED_CELLS: usize = 200_000;
const RUNS: usize = 5;

const POLICIES: &str = r#"
    permit(principal, action == Action::"view", resource) when {
        principal.groups.containsAny(resource.form) && principal.groups.containsAny(resource.rows)
        && principal.groups.containsAny(resource.viewers) };
    permit(principal, action == Action::"change", resource) when {
        principal.groups.containsAny(resource.form) && principal.groups.containsAny(resource.rows)
        && principal.groups.containsAny(resource.changers) };
"#;

/// A cell of the grid, by the positions of its field and its user.
struct SampledCell {
    field: usize,
    user: usize,
}

/// The two questions that Cedar is asked about a cell.
struct CellRequests {
    view: Request,
    change: Request,
}

/// What a user can do with a field.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    None,
    View,
    Change,
}

fn main() -> Result<()> {
    let json = generate::plain_model();
    let form = &json["forms"][0];
    let users = items(&json["users"]);

    let model = LoadedModel::parse(json.to_string().as_bytes())?;
    let our_seconds = median_seconds_to_fill(&model);
    let grid = model.fill_grid();

    // Entities and requests are built beforehand, so that only Cedar's decisions are timed.
    let entities = entities(form, users)?;
    let policies: PolicySet = POLICIES.parse()?;
    let cells = sample_cells(items(&form["fields"]).len(), users.len());
    let requests = cells.iter().map(requests_for).collect::<Result<Vec<_>>>()?;
    let cedar = Cedar {
        authorizer: Authorizer::new(),
        policies,
        entities,
    };

    let start = Instant::now();
    let answers: Vec<Access> = requests.iter().map(|cell| cedar.access(cell)).collect();
    let sample_seconds = start.elapsed().as_secs_f64();
    let cedar_seconds = sample_seconds * grid.cells() as f64 / SAMPLED_CELLS as f64;

    for (cell, &answer) in cells.iter().zip(&answers) {
        let (can_view, can_change) = grid.allows(cell.field, cell.user);
        ensure!(
            can_view == (answer != Access::None) && can_change == (answer == Access::Change),
            "the answers differ"
        );
    }
    println!(
        "{SAMPLED_CELLS} sampled cells agree: {} none, {} view, {} change",
        count(&answers, Access::None),
        count(&answers, Access::View),
        count(&answers, Access::Change)
    );
    println!(
        "{} cells: fieldlens {:.1} ms, Cedar {cedar_seconds:.0} s (extrapolated), {:.0} times",
        grid.cells(),
        our_seconds * 1e3,
        cedar_seconds / our_seconds
    );
    Ok(())
}

/// Dropping the grid is not counted.
fn median_seconds_to_fill(model: &LoadedModel) -> f64 {
    let mut times = Vec::new();
    for _ in 0..RUNS {
        let start = Instant::now();
        let grid = black_box(model.fill_grid());
        times.push(start.elapsed().as_secs_f64());
        drop(grid);
    }
    times.sort_by(f64::total_cmp);
    times[RUNS / 2]
}

/// Cedar, with the model's policies and entities loaded.
struct Cedar {
    authorizer: Authorizer,
    policies: PolicySet,
    entities: Entities,
}

impl Cedar {
    /// Change is asked about only where View is allowed.
    fn access(&self, cell: &CellRequests) -> Access {
        if !self.allows(&cell.view) {
            Access::None
        } else if self.allows(&cell.change) {
            Access::Change
        } else {
            Access::View
        }
    }

    fn allows(&self, request: &Request) -> bool {
        let response = self
            .authorizer
            .is_authorized(request, &self.policies, &self.entities);
        response.decision() == Decision::Allow
    }
}

/// An entity for each user and for each field of `form`. Its ID is its position.
fn entities(form: &Value, users: &[Value]) -> Result<Entities> {
    let mut entities = Vec::new();
    for (position, user) in users.iter().enumerate() {
        let mut groups = items(&user["groups"]).to_vec();
        // Everybody is in Public.
        groups.push(json!(0));
        entities.push(entity("User", position, json!({ "groups": groups })));
    }

    let fields = items(&form["fields"]);
    let on_form = grantees(form, |_| true);
    let on_request_id = grantees(&fields[0], |_| true);
    for (position, field) in fields.iter().enumerate() {
        // Nobody can change Request ID or Create Date, whatever their lists say.
        let is_system = field["id"] == 1 || field["id"] == 3;
        let attributes = json!({
            "form": on_form,
            "rows": on_request_id,
            "viewers": grantees(field, |_| true),
            "changers": grantees(field, |level| level == "change" && !is_system),
        });
        entities.push(entity("Field", position, attributes));
    }
    Ok(Entities::from_json_value(Value::Array(entities), None)?)
}

fn entity(kind: &str, position: usize, attributes: Value) -> Value {
    json!({
        "uid": { "type": kind, "id": position.to_string() },
        "attrs": attributes,
        "parents": [],
    })
}

/// The IDs in the list of a form or a field whose level `is_wanted`.
fn grantees(object: &Value, is_wanted: impl Fn(&Value) -> bool) -> Vec<i64> {
    let Some(permissions) = object["permissions"].as_object() else {
        return Vec::new();
    };
    permissions
        .iter()
        .filter(|(_, level)| is_wanted(level))
        .filter_map(|(id, _)| id.parse().ok())
        .collect()
}

fn sample_cells(field_count: usize, user_count: usize) -> Vec<SampledCell> {
    let mut rng = Rng::with_seed(1);
    let mut cells = Vec::new();
    for _ in 0..SAMPLED_CELLS {
        let field = rng.usize(..field_count);
        let user = rng.usize(..user_count);
        cells.push(SampledCell { field, user });
    }
    cells
}

fn requests_for(cell: &SampledCell) -> Result<CellRequests> {
    Ok(CellRequests {
        view: request(cell, "view")?,
        change: request(cell, "change")?,
    })
}

fn request(cell: &SampledCell, action: &str) -> Result<Request> {
    Ok(Request::new(
        uid("User", cell.user)?,
        uid("Action", action)?,
        uid("Field", cell.field)?,
        Context::empty(),
        None,
    )?)
}

fn uid(kind: &str, id: impl Display) -> Result<EntityUid> {
    Ok(format!("{kind}::\"{id}\"").parse()?)
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn count(answers: &[Access], wanted: Access) -> usize {
    answers.iter().filter(|&&answer| answer == wanted).count()
}

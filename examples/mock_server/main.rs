//! A pretend AR System server on loopback, for trying `fieldlens URL` without a real one.
//!
//! `cargo run --example mock_server [MODEL.json] [PORT]` serves the bundled sample, or a model file
//! whose changes it picks up. It plays our reading of BMC's documentation, and nothing more.

#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
mod mock;

use std::error::Error;
use std::time::Duration;
use std::{env, fs, thread};

use mock::{LOGIN, Mock, PASSWORD};

const SAMPLE: &str = include_str!("../../samples/service-desk.json");

/// How often the model file is read again.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

fn main() -> Result<(), Box<dyn Error>> {
    let mut file = None;
    let mut port = 0;
    for argument in env::args().skip(1) {
        match argument.parse() {
            Ok(number) => port = number,
            Err(_) => file = Some(argument),
        }
    }

    let text = match &file {
        Some(file) => fs::read_to_string(file)?,
        None => SAMPLE.to_owned(),
    };
    let mock = Mock::start(&serde_json::from_str(&text)?, port);

    let url = &mock.url;
    println!("Serving invented data. In another terminal:\n");
    println!("  FIELDLENS_PASSWORD='{PASSWORD}' fieldlens {url} --login {LOGIN} --interval 2\n");

    if let Some(file) = file {
        println!("Edit {file} to change grants.");
        follow(&mock, &file, text);
    }
    println!("Give a model file to change grants while it runs.");
    loop {
        thread::park();
    }
}

/// Serves each new version of `file`, for ever. `last_text` is what the file holds at the start.
fn follow(mock: &Mock, file: &str, mut last_text: String) -> ! {
    loop {
        thread::sleep(POLL_INTERVAL);
        let Ok(text) = fs::read_to_string(file) else {
            continue;
        };
        if text == last_text {
            continue;
        }

        match serde_json::from_str(&text) {
            Ok(model) => mock.state().model = model,
            Err(error) => eprintln!("Still serving the earlier model: {error}"),
        }
        last_text = text;
    }
}

//! A pretend AR System server on loopback, for trying `fieldlens URL` without a real one.
//!
//! `cargo run --example mock_server [MODEL.json] [PORT]` serves the bundled sample, or a model file
//! whose changes it picks up. It plays our reading of BMC's documentation, and nothing more.

#[allow(dead_code, reason = "the tests use the rest")]
mod mock;

use std::error::Error;
use std::time::Duration;

use mock::server::{LOGIN, Mock, PASSWORD};

fn main() -> Result<(), Box<dyn Error>> {
    let (mut file, mut port) = (None, 0);
    for argument in std::env::args().skip(1) {
        match argument.parse() {
            Ok(number) => port = number,
            Err(_) => file = Some(argument),
        }
    }
    let read = || {
        file.as_ref().map_or(
            Ok(include_str!("../../samples/service-desk.json").to_owned()),
            std::fs::read_to_string,
        )
    };
    let mut served = read()?;
    let mock = Mock::start(&serde_json::from_str(&served)?, port);
    println!("Serving invented data. In another terminal:\n");
    println!(
        "  FIELDLENS_PASSWORD='{PASSWORD}' fieldlens {} --login {LOGIN} --interval 2\n",
        mock.url
    );
    println!(
        "{}",
        file.as_ref().map_or(
            "Give a model file to change grants while it runs.".to_owned(),
            |file| format!("Edit {file} to change grants.")
        )
    );
    loop {
        std::thread::sleep(Duration::from_millis(500));
        let Some(text) = read().ok().filter(|text| *text != served) else {
            continue;
        };
        match serde_json::from_str(&text) {
            Ok(model) => mock.state().model = model,
            Err(error) => eprintln!("Still serving the earlier model: {error}"),
        }
        served = text;
    }
}

//! The mock's socket, and the thread that serves it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use serde_json::Value;
use tiny_http::Server;

use super::api::MockState;

/// A mock that serves on loopback until it is dropped.
pub struct Mock {
    pub url: String,
    state: Arc<Mutex<MockState>>,
    server: Arc<Server>,
}

impl Mock {
    /// Serves the model file `model`. Port 0 takes any free port.
    pub fn start(model: &Value, port: u16) -> Self {
        let server = Arc::new(Server::http(("127.0.0.1", port)).expect("the port is free"));
        let state = Arc::new(Mutex::new(MockState::new(model.clone())));
        let mock = Self {
            url: format!("http://{}", server.server_addr()),
            state: Arc::clone(&state),
            server: Arc::clone(&server),
        };

        thread::spawn(move || {
            for request in server.incoming_requests() {
                lock(&state).serve(request);
            }
        });
        mock
    }

    /// The model, the switches and the log. No request is answered while this is held.
    pub fn state(&self) -> MutexGuard<'_, MockState> {
        lock(&self.state)
    }
}

impl Drop for Mock {
    fn drop(&mut self) {
        self.server.unblock();
    }
}

/// A test that fails while it holds the state must not take the serving thread with it.
fn lock(state: &Mutex<MockState>) -> MutexGuard<'_, MockState> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

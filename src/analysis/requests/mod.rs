//! Who sees which of a form's loaded requests, and through what.

mod request_access;
mod subjects;

#[cfg(test)]
mod tests;

pub(crate) use request_access::RequestAccess;
pub(crate) use subjects::subjects_for_requests;

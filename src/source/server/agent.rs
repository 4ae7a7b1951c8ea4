//! Setting up the HTTP client: whom it trusts, which proxy it uses and how long it waits.

use std::sync::Arc;
use std::time::Duration;

use ureq::tls::{PemItem, RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

use super::address::Address;

/// A client for `address`. It never follows a redirect, which could send a password elsewhere.
/// `authorities` are certificates in PEM, to trust instead of the public authorities.
pub(super) fn new(
    address: &Address,
    authorities: Option<&[u8]>,
    timeout: Duration,
) -> Result<Agent, String> {
    let proxy = if address.may_use_proxy() {
        Proxy::try_from_env()
    } else {
        None
    };

    let config = Agent::config_builder()
        .tls_config(tls_config(authorities)?)
        .proxy(proxy)
        .max_redirects(0)
        .http_status_as_error(false)
        .timeout_global(Some(timeout))
        .user_agent(concat!("fieldlens/", env!("CARGO_PKG_VERSION")));
    Ok(config.build().into())
}

fn tls_config(authorities: Option<&[u8]>) -> Result<TlsConfig, String> {
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but builds in seconds, not minutes"
    )]
    let provider = Arc::new(rustls::crypto::ring::default_provider());

    let mut tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider);
    if let Some(pem) = authorities {
        tls = tls.root_certs(root_certificates(pem)?);
    }
    Ok(tls.build())
}

fn root_certificates(pem: &[u8]) -> Result<RootCerts, String> {
    let mut certificates = Vec::new();
    for item in ureq::tls::parse_pem(pem) {
        if let Ok(PemItem::Certificate(certificate)) = item {
            certificates.push(certificate);
        }
    }

    if certificates.is_empty() {
        return Err("--ca-cert holds no certificate in PEM form (BEGIN CERTIFICATE)".to_owned());
    }
    Ok(RootCerts::new_with_certs(&certificates))
}

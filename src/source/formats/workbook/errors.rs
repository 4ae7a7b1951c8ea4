//! Why a workbook cannot be read.

use std::collections::TryReserveError;
use std::fmt::Display;

use crate::source::io::limits;
use crate::source::notes::ReadError;

pub(super) fn damaged(error: impl Display) -> ReadError {
    ReadError::new(format!("this workbook is damaged ({error})"))
}

pub(super) fn too_large() -> ReadError {
    ReadError::new(limits::exceeded(
        "the workbook's text",
        limits::WORKBOOK_BYTES,
    ))
}

pub(super) fn out_of_memory(_: TryReserveError) -> ReadError {
    ReadError::new(limits::out_of_memory("the workbook's text"))
}

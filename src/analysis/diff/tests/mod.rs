mod cells;
mod every_request;

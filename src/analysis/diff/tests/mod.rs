mod cells;
mod every_request;
mod screen;

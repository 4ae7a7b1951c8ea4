mod cells;
mod every_request;
mod screen;
mod web_services;

mod audit;
mod diff;
mod expect;
mod filter;

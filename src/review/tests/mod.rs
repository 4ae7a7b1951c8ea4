mod audit;
mod diff;
mod edits;
mod expect;
mod fixes;
mod save;
mod sieve;
